"""Is `corpus add` enough? Each bug is left out, found again in one program and added, and then sought in a second.

The second programs are the first that campaigns of b99a7ae and of f3dd19d gave for each bug without a deviation. Those commits
labelled them, by rewrites of their own. Fit nothing on them.
"""

from functools import partial
from importlib import import_module
from pathlib import Path

import click

from ci.benchmarks.leave_one_out import RememberingTriage, differences_in, specimens, verdict
from harness.backends import Runner
from harness.bugs.known import KnownBugs
from harness.bugs.store import SHIPPED, add_case, new_case
from harness.files import scratch_folder
from harness.oracle import Oracle
from harness.pool import process_pool
from harness.triage.comparing import Comparer

SECOND_PROGRAMS = Path(__file__).with_name("second_programs.json.gz")
_ADDED = "added"


def _is_known_once_added(reductions: Path, index: int) -> bool:
    second = specimens(SECOND_PROGRAMS)[index]
    first = next(specimen for specimen in specimens() if specimen.bug == second.bug)
    with Runner() as runner, scratch_folder() as corpus:

        def new_triage() -> RememberingTriage:
            known = KnownBugs([SHIPPED, corpus], Oracle(runner), without=[second.bug])
            return RememberingTriage(Comparer(known), folder=reductions)

        triage = new_triage()
        finding = triage.with_signature(triage.finding(differences_in(first, triage.comparer)[0]))
        add_case(corpus, new_case(finding.subject, finding.origin, finding.failure, finding.expected), _ADDED)
        taken_for, is_at_once = verdict(second, new_triage())
    print(f"{second.bug} ({second.origin}): {taken_for}{' at once' * is_at_once}", flush=True)
    return _ADDED in taken_for.split()


@click.command(help=__doc__)
@click.option("--jobs", default=2, show_default=True)
@click.option("--reductions", type=click.Path(path_type=Path), help="As for `leave_one_out`.")
def main(jobs: int, reductions: Path | None) -> None:
    count = len(specimens(SECOND_PROGRAMS))
    with scratch_folder() as scratch, process_pool(jobs) as pool:
        known = sum(pool.map(partial(_is_known_once_added, reductions or scratch), range(count)))
    print(f"the second program is known for {known} of {count} bugs")


if __name__ == "__main__":
    # The pool's processes find a function by the name of its module.
    import_module("ci.benchmarks.second_programs").main()
