"""Another implementation, given as a shell command that runs `{file}` and exits as `dart` does."""

import json
import re
import secrets
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from harness.backends.base import Backend, Runner
from harness.backends.driver import ending_from, write_driver
from harness.backends.standalone import exception_text, outcome_of_process, run_process
from harness.backends.vm import Vm
from harness.backends.web.compilers import Dart2Js
from harness.backends.web.portability import doubt_about_constants, doubt_about_platform, unfit_for_javascript
from harness.compare import error_worded_as
from harness.emitter.flags import flags_of
from harness.files import scratch_folder
from harness.process import Finished, Limits, lines_of
from harness.sdk import Dart
from harness.signature import Failure
from machine.outcome import Ending, Outcome
from machine.variants.web import WEB

PLACEHOLDER = "{file}"
_NAMES_THE_EXCEPTION = Path(__file__).with_name("uncaught.dart")
_LANGUAGE_TOO_NEW = re.compile(r"Error: The specified language version.* is too high")
# Shell text in which every quotation is closed.
_BALANCED = re.compile(r"""(?:\\.|'[^']*'|"(?:\\.|[^"\\])*"|[^'"\\])*""", re.DOTALL)


def _quoted(path: str, before: str) -> str:
    """The path as it must be written after that part of a shell command."""
    quotation = _BALANCED.sub("", before, count=1)
    if not quotation:
        return shlex.quote(path)
    if " " in quotation:
        # As in `sh -c "dart {file}"`, the quotation is a command of its own.
        path = _quoted(path, quotation[1:].replace('\\"', '"'))
    return path.replace("'", "'\\''") if quotation[0] == "'" else re.sub(r'(?=[\\"$`])', r"\\", path)


def filled(template: str, file: Path) -> str:
    return re.sub(
        re.escape(PLACEHOLDER), lambda found: _quoted(str(file), template[: found.start()]), template
    )


def _run(template: str, file: Path, limits: Limits) -> Finished:
    return run_process(["/bin/sh", "-c", filled(template, file.absolute())], limits)


@dataclass(frozen=True)
class Command(Backend):
    label: str
    template: str

    # It stands in for `dart FILE`, so it may have the VM's bugs.
    component = "vm"
    blame = "unknown"
    flags = ()

    @property
    def name(self) -> str:
        return self.label

    @property
    def implementation(self) -> str:
        return self.label

    def why_unsupported(self, source: Path) -> str | None:
        missing = [flag for flag in flags_of(source) if flag not in self.template]
        return f"it needs {missing[0]}, which the command lacks" if missing else None

    def observe_alone(self, source: Path, runner: Runner) -> Outcome:
        outcome = outcome_of_process(result := _run(self.template, source, runner.limits))
        if outcome.ending.kind == "rejected" and _LANGUAGE_TOO_NEW.search(outcome.ending.text):
            return Outcome((), Ending("unsupported", "it is written in a later Dart than the command has"))
        if outcome.ending.kind != "uncaught" or source.suffix.lower() != ".dart":
            return outcome
        text = exception_text(result.stderr)
        ending = _ending_under_a_driver(self.template, source, result, runner.limits) or error_worded_as(text)
        return replace(outcome, ending=ending or Ending("value", text))

    def command(self, file: Path, flags: Sequence[str] = ()) -> str:
        return filled(self.template, file)

    def options(self) -> list[str]:
        return ["--target", f"{self.label}={self.template}"]

    def on(self, dart: Dart) -> Backend | None:
        return Vm(dart)

    def could_have(self, failure: Failure) -> bool:
        return super().could_have(failure) and failure.blame != "optimizer"


@dataclass(frozen=True)
class WebCommand(Command):
    """One whose numbers are JavaScript's."""

    component = Dart2Js.component
    semantics = WEB
    has_isolates = False

    def why_unsupported(self, source: Path) -> str | None:
        return unfit_for_javascript(source) or super().why_unsupported(source)

    def doubt_about_kernel(self, source: Path) -> str:
        return doubt_about_platform(source) or doubt_about_constants(source)

    def options(self) -> list[str]:
        return ["--target", f"{self.label}:web={self.template}"]

    def on(self, dart: Dart) -> Backend | None:
        return Dart2Js(dart).on(dart)


def _ending_under_a_driver(template: str, source: Path, alone: Finished, limits: Limits) -> Ending | None:
    """Each implementation words its errors in its own way, so Dart code has to tell which one it is.

    That counts only if it fits what the command has said of the program alone.
    """
    secret = secrets.token_hex(12)
    with scratch_folder() as scratch:
        driver = write_driver([source], scratch, _NAMES_THE_EXCEPTION, f"const secret = '{secret}';")
        output, found, frame = _run(template, driver, limits).stdout.partition(f"{secret} ".encode())
    if not found or output != alone.stdout:
        return None
    text, *ending = json.loads(lines_of(frame)[0])
    has_heading = "Unhandled exception:\n" in alone.stderr
    fits = (
        ending_from("value", text).text == exception_text(alone.stderr)
        if has_heading
        else text in alone.stderr
    )
    return ending_from(*ending) if fits or not alone.stderr.strip() else None
