"""What other Darts do with a given file, and whether they can be held to the same as one another."""

import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness.emitter.flags import EXPERIMENT, flags_of
from harness.lab import Lab, Target
from harness.runner.modes import PLAIN
from harness.sdk import Dart, SdkError, installed
from harness.sdk.dart import probe
from harness.sdk.packages import marked_language
from harness.source.files import in_language, read_files, written_files
from harness.triage.confirmation import outcome_alone
from harness.triage.missing_names import missing_from_library
from machine.kernel.syntax.language import OLDEST, spelled
from machine.outcome import Outcome

_AT_ONCE = 2
_EXPERIMENT_REFUSED = re.compile(
    r"(?:Unknown experiment|This requires the (?:experimental )?'[\w-]+' language feature).*"
)


def other_darts(source: Path, target: Target) -> list[Dart]:
    """The installed ones, as far as they have the mode, and the language that the source names."""
    if target.dart is None or source.suffix != ".dart":
        return []
    language = marked_language(source.read_bytes()) or OLDEST
    darts = [d for d in map(probe, installed().values()) if Target(d, target.mode).is_possible]
    return [dart for dart in darts if dart.version != target.dart.version and dart.language >= language]


def outcome_on(target: Target, source: Path, lab: Lab) -> Outcome:
    """In a lab of its own, so that no front end of that version stays running."""
    with Lab(lab.limits, lab.enable_asserts) as other:
        return outcome_alone(source, target, other)


def testimony(source: Path, target: Target, lab: Lab) -> dict[Dart, Outcome]:
    """What each of the other Darts does in the target's mode."""

    def outcome(dart: Dart) -> Outcome | None:
        try:
            return outcome_on(Target(dart, target.mode), source, lab)
        except SdkError:
            # It lacks one of the mode's flags, so it has not run the program.
            return None

    darts = other_darts(source, target)
    with ThreadPoolExecutor(_AT_ONCE) as pool:
        return {dart: said for dart, said in zip(darts, pool.map(outcome, darts), strict=True) if said}


def excuse(source: Path, dart: Dart, outcome: Outcome, witness: Dart, lab: Lab) -> str | None:
    """Why a Dart need not do with a file what the witness does: its language, or its library, is another."""
    if dart.language == witness.language:
        return None
    older, newer = sorted((dart, witness), key=lambda each: each.language)
    language, marked = spelled(older.language), marked_language(source.read_bytes())
    if marked and marked > older.language:
        return f"it is written in Dart {spelled(marked)}; pass a --dart that new"
    experiments = [flag for flag in flags_of(source) if flag.startswith(EXPERIMENT)]
    if experiments and (refused := _EXPERIMENT_REFUSED.search(outcome.ending.text)):
        return f"Dart {dart.version} does not take its {experiments[0]} ({refused[0]})"
    files = read_files(source)
    if outcome.ending.kind == "rejected" and (
        name := missing_from_library(outcome.ending.text, files, dart, witness)
    ):
        return f"the library of Dart {dart.version} lacks `{name}`; pass a --dart that has it"
    if (as_older := in_language(files, older.language)) == files:
        return None
    target = Target(newer, PLAIN)
    with written_files([files, as_older]) as both:
        own, old = (row[target] for row in lab.run(both, [target]))
    if (own.lines, own.ending.kind) == (old.lines, old.ending.kind):
        return None
    return (
        f"it means something else in the language {language} than in {spelled(newer.language)}; "
        f"say which is meant in a first line such as `// @dart={language}`"
    )
