"""Whether a target works at all. One that does not would turn every program into a bug of Dart's."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from harness.campaign.settings import Settings
from harness.files import scratch_folder
from harness.lab import Lab, Target, has_readable_kernel
from harness.runner.batch import TRIAL_OUTCOME, write_trial
from harness.sdk import pinned_dart
from machine.errors import DartconformError
from machine.outcome import Outcome

_SHOWN_CHARACTERS = 2000
# A few files that someone gives us may well all be reproducers of a rejection.
FEWEST_GENERATED, _FEWEST_GIVEN = 2, 5
_SMALL_BATCH = 10
_TRIALS_AT_ONCE = 2


class UnfitTarget(DartconformError):
    """Nothing that the campaign has found on it can be trusted."""


def _require(target: Target, outcome: Outcome, must_be_right: bool) -> None:
    if outcome.ending.kind != "normal":
        said = str(outcome.ending)
    elif must_be_right and outcome != TRIAL_OUTCOME:
        said = f"it printed {list(outcome.lines)} instead of {list(TRIAL_OUTCOME.lines)}"
    else:
        return
    raise UnfitTarget(
        f"{target.name} fails a one-line program, so nothing was compared. Mend it, or choose another with "
        f"--dart, --mode or --target.\n{said[:_SHOWN_CHARACTERS]}"
    )


def try_targets(settings: Settings) -> None:
    """Before a campaign. On given files, a wrong answer is what the user has asked about, so it need only run."""
    targets = settings.targets()
    if not all(map(has_readable_kernel, settings.darts)) or any(
        f.suffix.lower() == ".dart" for f in settings.files
    ):
        # Blame and the machine will need it, and a failed install must not end the campaign hours later.
        pinned_dart()

    def outcome_on(target: Target) -> Outcome:
        with Lab(settings.limits, settings.enable_asserts) as lab, scratch_folder() as scratch:
            return lab.run_alone(write_trial(scratch), target)

    with ThreadPoolExecutor(_TRIALS_AT_ONCE) as pool:
        for target, outcome in zip(targets, pool.map(outcome_on, targets), strict=True):
            _require(target, outcome, must_be_right=not settings.files)


def _are_too_many(rejections: int, programs: int, settings: Settings) -> bool:
    if programs < _SMALL_BATCH and not settings.files:
        # An old Dart has bugs enough to reject most of a few by chance.
        return rejections == programs
    return 2 * rejections > programs


def check_acceptance(outcomes: Sequence[dict[Target, Outcome]], settings: Settings) -> None:
    """Of a batch of well-formed programs, each with its outcome on the targets that apply."""
    fewest = _FEWEST_GIVEN if settings.files else FEWEST_GENERATED
    for target in dict.fromkeys(target for row in outcomes for target in row if not target.mode.monitor):
        endings = [row[target].ending for row in outcomes if target in row]
        rejections = [ending for ending in endings if ending.kind == "rejected"]
        if len(rejections) >= fewest and _are_too_many(len(rejections), len(endings), settings):
            raise UnfitTarget(
                f"{target.name} rejects {len(rejections)} of a batch of {len(endings)} programs, so the campaign was "
                f"stopped. If that Dart is sound, dartconform writes what it does not accept: upgrade dartconform, or "
                f"report this. The first diagnostic:\n{rejections[0].text[:_SHOWN_CHARACTERS]}"
            )
