"""`leave_one_out` for the bugs that have no specimen: those of the web compilers and the analyzer, and those that variations found.

Each bug is left out, and triage is given its first case. Then it is kept in, and triage is given that case buried in a generated program.
"""

import re
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib import import_module
from itertools import islice
from pathlib import Path

import click

from ci.benchmarks.burying import buried_text, buried_tree, set_apart
from ci.benchmarks.leave_one_out import NEW, specimens
from generators.program import samples
from generators.registry import select_features
from harness.backends import Backend, Runner, backend_for_case, in_mode
from harness.bugs.catalogue import Form, read_forms
from harness.bugs.known import KnownBugs
from harness.bugs.replaying import outcome_of
from harness.bugs.store import SHIPPED
from harness.emitter import to_dart
from harness.files import scratch_folder
from harness.inputs.files import GivenFiles
from harness.model.difference import Difference
from harness.model.settings import Settings
from harness.oracle import Oracle
from harness.pool import process_pool
from harness.report.cases import expectation_of
from harness.sdk import Dart, find_dart
from harness.sdk.dart import release_of
from harness.source.files import MAIN, write_files
from harness.triage.comparing import Comparer
from harness.triage.pipeline import Triage
from machine import run
from machine.errors import DartconformError
from machine.kernel.storage.codec import dumps
from machine.kernel.syntax.nodes import Program
from machine.variants.web import WEB

_FEATURES = ("basics", "classes", "closures", "exceptions", "generics")
_FILLER_LINES = range(60, 120)
# Another is tried only if the bug does not show at all.
_MOST_FILLERS = 8
_MODES = {"dart2wasm": "wasm", "dart2js": "js", "ddc": "ddc", "formatter": "format", "analyzer": "analyzer"}


def _cause(form: Form) -> str:
    return form.failure.same_cause_as or form.bug


def _left_out(form: Form, forms: Sequence[Form], vm: Backend, runner: Runner) -> tuple[str, ...]:
    """The other bugs that its case is known as."""
    failure, case = form.failure, form.case
    backend = backend_for_case(failure, vm)
    assert backend is not None
    without = [other.bug for other in forms if _cause(other) == _cause(form)]
    known = KnownBugs([SHIPPED], Oracle(runner), without)
    expectation, actual = expectation_of(case, True).on(backend), outcome_of(case, vm, runner)
    if not expectation.mismatch(actual):
        raise DartconformError(f"{form.name} no longer fails; run `dartconform corpus verify`")
    difference = Difference(
        form.name, case.origin, case.subject, backend, expectation, actual, (backend.name,)
    )
    machine = known.oracle.machine(case.subject.tree, backend) if case.subject.tree else None
    return known.recognise_reduced(difference, machine, failure.blame).known_as


def _fillers(seed: int) -> Iterator[Program]:
    """They end normally, even with the numbers of JavaScript, so that what follows them is compared.

    They import nothing, since a directive cannot follow a reproducer's declarations.
    """
    for sample in samples(seed, select_features(_FEATURES, (3, 0)), size=2, dart_release=(3, 0)):
        text = to_dart(program := replace(sample.generated.program, spellings=()))
        is_fit = text.count("\n") in _FILLER_LINES and not re.search(r"\d{16}|\nimport ", text)
        if is_fit and run(program, WEB).outcome.ending.kind == sample.run.outcome.ending.kind == "normal":
            yield set_apart(program)


def _write_buried(form: Form, filler: Program, folder: Path) -> Path:
    subject = form.case.subject
    if subject.tree:
        (path := folder / "buried.json").write_text(dumps(buried_tree(subject.tree, filler)))
        return path
    text = buried_text(subject.files[MAIN], filler)
    return write_files({**subject.files, MAIN: text}, folder / "buried.dart")


def _kept_in(form: Form, filler: Program, dart: Dart, runner: Runner) -> list[str]:
    """What `check` makes of each difference in the buried case. There is none if the filler masks the bug."""
    failure = form.failure
    default = "analyzer" if failure.component == "front-ends" and form.case.subject.tree else ""
    mode = " ".join([_MODES.get(failure.component, default), *failure.flags]).strip() or "plain"
    comparer = Comparer(KnownBugs([SHIPPED], Oracle(runner)))
    with scratch_folder() as scratch:
        files = (_write_buried(form, filler, scratch),)
        settings = Settings(
            (dart,), (mode,), files=files, roots=files, must_be_rejected=failure.kind == "accepted"
        )
        differences = GivenFiles(settings).compare(0, 1, comparer).differences
        triage = Triage(comparer)
        return [name for d in differences for name in d.known_as or [triage.finding(d).known_as or NEW]]


def _both_verdicts(name: str) -> tuple[tuple[str, ...], list[str]]:
    """On the newest Dart that has the bug."""
    forms = read_forms([SHIPPED])
    (form,) = (form for form in forms if form.name == name)
    dart = find_dart(
        max((version for version, fails in form.failure.versions.items() if fails), key=release_of)
    )
    with Runner() as runner:
        fillers = islice(_fillers(zlib.crc32(name.encode())), _MOST_FILLERS)
        verdicts = (_kept_in(form, filler, dart, runner) for filler in fillers)
        return _left_out(form, forms, in_mode(dart), runner), next(filter(None, verdicts), [])


@click.command(help=__doc__)
@click.argument("bugs", nargs=-1)
@click.option("--jobs", default=2, show_default=True)
def main(bugs: tuple[str, ...], jobs: int) -> None:
    forms, covered = read_forms([SHIPPED]), {specimen.bug for specimen in specimens()}
    cause_of = {form.name: _cause(form) for form in forms}
    names = bugs or [form.name for form in forms if form.name == form.bug and form.bug not in covered]
    new = shown = known = 0
    with process_pool(jobs) as pool:
        for name, (left_out, kept_in) in zip(names, pool.map(_both_verdicts, names), strict=True):
            new += not left_out
            shown += bool(kept_in)
            known += NEW not in kept_in and cause_of[name] in map(cause_of.get, kept_in)
            print(
                f"{name}: left out, {' '.join(left_out) or NEW}; kept in, {' '.join(kept_in) or 'does not show'}",
                flush=True,
            )
    print(f"left out: {new} of {len(names)} bugs are new")
    print(f"kept in: {known} of the {shown} programs that show a difference are known as their bug")


if __name__ == "__main__":
    # The pool's processes find a function by the name of its module.
    import_module("ci.benchmarks.leave_case_out").main()
