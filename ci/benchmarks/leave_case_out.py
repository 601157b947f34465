"""Would an unknown bug be hidden? Leaves each bug of the corpus out in turn, and gives triage its first case.

`leave_one_out` does so with unreduced programs, which only the bugs of the VM and of release builds have.
"""

from importlib import import_module

import click

from ci.benchmarks.leave_one_out import specimens
from harness.backends import Runner, backend_for_case, in_mode
from harness.bugs.catalogue import Form, read_forms
from harness.bugs.known import KnownBugs
from harness.bugs.replaying import outcome_of
from harness.bugs.store import SHIPPED
from harness.model.difference import Difference
from harness.oracle import Oracle
from harness.pool import process_pool
from harness.report.cases import expectation_of
from harness.sdk import find_dart
from harness.sdk.dart import release_of
from machine.errors import DartconformError


def _cause(form: Form) -> str:
    return form.failure.same_cause_as or form.bug


def _taken_for(name: str) -> tuple[str, ...]:
    """The other bugs that its case is known as, on the newest Dart that has it."""
    forms = read_forms([SHIPPED])
    (form,) = (form for form in forms if form.name == name)
    failure, case = form.failure, form.case
    vm = in_mode(
        find_dart(max((version for version, fails in failure.versions.items() if fails), key=release_of))
    )
    backend = backend_for_case(failure, vm)
    assert backend is not None
    with Runner() as runner:
        known = KnownBugs(
            [SHIPPED], Oracle(runner), [other.bug for other in forms if _cause(other) == _cause(form)]
        )
        expectation, actual = expectation_of(case, True).on(backend), outcome_of(case, vm, runner)
        if not expectation.mismatch(actual):
            raise DartconformError(f"{name} no longer fails; run `dartconform corpus verify`")
        difference = Difference(
            name, case.origin, case.subject, backend, expectation, actual, (backend.name,)
        )
        machine = known.oracle.machine(case.subject.tree, backend) if case.subject.tree else None
        return known.recognise_reduced(difference, machine, failure.blame).known_as


@click.command(help=__doc__)
@click.option("--jobs", default=2, show_default=True)
def main(jobs: int) -> None:
    covered = {specimen.bug for specimen in specimens()}
    names = [form.name for form in read_forms([SHIPPED]) if form.name == form.bug and form.bug not in covered]
    hidden = 0
    with process_pool(jobs) as pool:
        for name, others in zip(names, pool.map(_taken_for, names), strict=True):
            hidden += bool(others)
            print(f"{name}: {' '.join(others) or 'new'}", flush=True)
    print(f"left out: {len(names) - hidden} of {len(names)} bugs are new")


if __name__ == "__main__":
    # The pool's processes find a function by the name of its module.
    import_module("ci.benchmarks.leave_case_out").main()
