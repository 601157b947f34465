"""Looking for a way to show a bug of the optimiser that needs none of the VM's flags. Users can meet such a bug."""

from collections.abc import Iterator
from pathlib import Path

from harness.backends import Runner, native_build_beside
from harness.compare import kind_of_difference
from harness.model.finding import Finding
from harness.signature import family, goes_wrong_alike
from harness.source.files import MAIN
from harness.subjects import written
from machine.semantics import SPECIFICATION

# The VM optimises a function after 30,000 calls, on another thread.
_TURNS = 200_000
# More would pass the limit on output.
_MOST_LINES = 2_000_000


def ways_without_flags(finding: Finding, runner: Runner) -> Iterator[str]:
    """Each as a sentence for its report."""
    if finding.blame != "optimizer" or not finding.backend.flags:
        return
    plain, release = finding.backend.plainest(), native_build_beside(finding.backend)
    hot = finding.subject.heated(_TURNS)
    expected = hot.prediction(SPECIFICATION) if hot else None
    if hot and expected and expected.ending.kind == "normal" and len(expected.lines) <= _MOST_LINES:
        with written([hot]) as (source,):
            kind = kind_of_difference(expected, plain.observe_alone(source, runner))
            command = plain.command(Path(MAIN), runner.flags_for(source))
        if kind and family(kind) == family(finding.kind):
            yield f"It also shows with plain `{command}`, if the code in `main` runs in a loop of {_TURNS:,} turns."
    if release:
        with written([finding.subject]) as (source,):
            if goes_wrong_alike(finding.expected, release.observe_alone(source, runner), finding.actual):
                yield f"It also shows with `{release.command(Path(MAIN), runner.flags_for(source))}`."
