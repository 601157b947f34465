"""Whether a back end works at all. One that does not would turn every program into a bug of Dart's."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from harness.backends import Backend, Row, Runner
from harness.backends.batching import TRIAL_OUTCOME, write_trial
from harness.backends.kernel import has_readable_kernel
from harness.files import scratch_folder
from harness.model.settings import Settings
from harness.sdk import pinned_dart
from machine.errors import DartconformError
from machine.outcome import Outcome

_SHOWN_CHARACTERS = 2000
# It takes this many rejections to condemn a back end. A few given files may well all be reproducers of one.
FEWEST_GENERATED, FEWEST_GIVEN = 2, 5
_SMALL_BATCH = 10
_TRIALS_AT_ONCE = 2


class UnusableBackend(DartconformError):
    """Nothing that the campaign has found on it can be trusted."""


def _require(backend: Backend, outcome: Outcome, must_be_right: bool) -> None:
    if outcome.ending.kind not in ("normal", "sound", "accepted"):
        said = str(outcome.ending)
    elif must_be_right and backend.semantics and outcome != TRIAL_OUTCOME:
        said = f"it printed {list(outcome.lines)} instead of {list(TRIAL_OUTCOME.lines)}"
    else:
        return
    raise UnusableBackend(
        f"{backend.name} fails a one-line program, so nothing was compared. Mend it, or choose another with "
        f"--dart, --mode or --target.\n{said[:_SHOWN_CHARACTERS]}"
    )


def try_backends(settings: Settings) -> None:
    """Before a campaign. On given files, a wrong answer is what the user has asked about, so it need only run."""
    backends = settings.backends()
    if old := settings.baseline:
        counterparts = {backend: backend.on(old) for backend in backends}
        if lacking := next((backend for backend, other in counterparts.items() if other is None), None):
            raise UnusableBackend(
                f"the baseline has nothing like {lacking.name}; give a full SDK, or leave that mode out"
            )
        backends += dict.fromkeys(filter(None, counterparts.values()))
    if not all(map(has_readable_kernel, settings.darts)) or any(
        f.suffix.lower() == ".dart" for f in settings.files
    ):
        # Blame and the machine will need it, and a failed install must not end the campaign hours later.
        pinned_dart()

    def outcome_on(backend: Backend) -> Outcome:
        with Runner(settings.limits, settings.enable_asserts) as runner, scratch_folder() as scratch:
            return backend.observe_alone(write_trial(scratch), runner)

    with ThreadPoolExecutor(_TRIALS_AT_ONCE) as pool:
        for backend, outcome in zip(backends, pool.map(outcome_on, backends), strict=True):
            _require(backend, outcome, must_be_right=not settings.files)


def check_acceptance(rows: Sequence[Row], fewest: int) -> None:
    """Of a batch of well-formed programs. `fewest` rejections can be too many."""
    for backend in dict.fromkeys(backend for row in rows for backend in row):
        endings = [row[backend].ending for row in rows if backend in row]
        rejections = [ending for ending in endings if ending.kind == "rejected"]
        # An old Dart has bugs enough to reject most of a few by chance.
        is_small = len(endings) < _SMALL_BATCH and fewest == FEWEST_GENERATED
        if len(rejections) >= max(fewest, len(endings) if is_small else len(endings) // 2 + 1):
            raise UnusableBackend(
                f"{backend.name} rejects {len(rejections)} of a batch of {len(endings)} programs, so the campaign was "
                f"stopped. If that Dart is sound, dartconform writes what it does not accept: upgrade dartconform, or "
                f"report this. The first diagnostic:\n{rejections[0].text[:_SHOWN_CHARACTERS]}"
            )
