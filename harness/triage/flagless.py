"""Looking for a way to show a bug of the optimiser that needs none of the VM's flags. Users can meet such a bug."""

from collections.abc import Iterator

from harness.backends import Backend, Runner, native_build_beside
from harness.compare import kind_of_difference
from harness.model.finding import Finding
from harness.signature import family
from harness.subjects import Subject, written
from machine.outcome import Outcome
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

    def command_that_shows_it(backend: Backend, subject: Subject, expected: Outcome) -> str | None:
        """It may go wrong at another line, since the code is optimised at another moment."""
        with written([subject]) as (source,):
            kind = kind_of_difference(expected, backend.observe_alone(source, runner))
            is_shown = kind and family(kind) == family(finding.kind)
            return backend.report_command(source, runner) if is_shown else None

    is_usable = expected and expected.ending.kind == "normal" and len(expected.lines) <= _MOST_LINES
    if hot and expected and is_usable and (command := command_that_shows_it(plain, hot, expected)):
        yield f"It also shows with plain `{command}`, if the code in `main` runs in a loop of {_TURNS:,} turns."
    if release and (command := command_that_shows_it(release, finding.subject, finding.expected)):
        yield f"It also shows with `{command}`."
