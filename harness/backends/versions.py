"""What other Darts do with a given file, and whether they can be held to the same as one another."""

import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness.backends.base import Backend, Row, Runner
from harness.backends.kernel import has_readable_kernel
from harness.backends.missing_names import missing_from_library
from harness.backends.sdk_backend import SdkBackend
from harness.backends.vm import Vm
from harness.backends.web.compilers import Dart2Wasm
from harness.emitter.flags import EXPERIMENT, flags_of
from harness.sdk import DEFAULT_VERSION, SdkError, installed
from harness.sdk.dart import probe
from harness.signature import Blame
from harness.source.files import in_language, read_files, written_files
from machine.kernel.syntax.language import spelled
from machine.outcome import Outcome

_AT_ONCE = 2
_EXPERIMENT_REFUSED = re.compile(
    r"(?:Unknown experiment|This requires the (?:experimental )?'[\w-]+' language feature).*"
)


def counterparts(source: Path, backend: Backend) -> list[Backend]:
    """The same back end on each other installed Dart that can run the source, oldest first."""
    if not isinstance(backend, SdkBackend) or source.suffix != ".dart":
        return []
    own = backend.dart
    darts = (
        d for d in map(probe, installed().values()) if d.label != own.label and d.executable != own.executable
    )
    return [other for other in map(backend.on, darts) if other and not other.why_unsupported(source)]


def sibling_of(backend: Backend, source: Path) -> Backend | None:
    """For a Dart whose Kernel we cannot read: another implementation with its front end and its numbers."""
    if not isinstance(backend, SdkBackend) or has_readable_kernel(backend.dart):
        return None
    sibling = Dart2Wasm(backend.dart, flags=("-O0",))
    is_fit = sibling.is_available and not (
        sibling.why_unsupported(source) or sibling.doubt_about_kernel(source)
    )
    return sibling if is_fit else None


def observed_once(source: Path, backend: Backend, runner: Runner) -> Outcome:
    """With a runner of its own, so that no compiler of that Dart stays alive."""
    with Runner(runner.limits, runner.enable_asserts) as own:
        return backend.observe_alone(source, own)


def on_other_darts(source: Path, backend: Backend, runner: Runner) -> Row:
    def outcome(other: Backend) -> Outcome | None:
        try:
            return observed_once(source, other, runner)
        except SdkError:
            # It lacks one of the mode's flags, so it has not run the program.
            return None

    others = counterparts(source, backend)
    with ThreadPoolExecutor(_AT_ONCE) as pool:
        return {other: said for other, said in zip(others, pool.map(outcome, others), strict=True) if said}


def excuse(source: Path, backend: Backend, outcome: Outcome, witness: Backend, runner: Runner) -> str | None:
    """Why it need not do with a file what the witness does: it has another language, or another library."""
    if not (isinstance(backend, SdkBackend) and isinstance(witness, SdkBackend)) or backend.semantics is None:
        return None
    dart = backend.dart
    if dart.language == witness.dart.language:
        return None
    older, newer = sorted((dart, witness.dart), key=lambda each: each.language)
    if reason := Vm(older).why_unsupported(source):
        return reason
    experiments = [flag for flag in flags_of(source) if flag.startswith(EXPERIMENT)]
    if experiments and (refused := _EXPERIMENT_REFUSED.search(outcome.ending.text)):
        return f"Dart {dart.version} does not take its {experiments[0]} ({refused[0]})"
    files = read_files(source)
    if outcome.ending.kind == "rejected" and (
        name := missing_from_library(outcome.ending.text, files, dart, witness.dart)
    ):
        return f"the library of Dart {dart.version} lacks `{name}`; pass a --dart that has it"
    if (as_older := in_language(files, older.language)) == files:
        return None
    with written_files([files, as_older]) as both:
        own, old = runner.run(both, Vm(newer))
    if (own.lines, own.ending.kind) == (old.lines, old.ending.kind):
        return None
    language = spelled(older.language)
    return (
        f"it means something else in the language {language} than in {spelled(newer.language)}; "
        f"say which is meant in a first line such as `// @dart={language}`"
    )


def doubt_about_blame(backend: Backend, blame: Blame) -> str:
    """Only its Kernel tells a Dart's front end from its runtime."""
    if not isinstance(backend, SdkBackend) or has_readable_kernel(backend.dart):
        return ""
    unread = f"The Kernel of Dart {backend.version} cannot be read"
    if blame == "unknown":
        return f"{unread}, so its front end and its runtime cannot be told apart."
    is_borrowed = blame in ("front-end", "runtime")
    return is_borrowed * (
        f"{unread}. The blame is that on Dart {DEFAULT_VERSION}, if that goes wrong alike. Otherwise it is the front "
        "end's, or the shared library's, if dart2wasm does."
    )
