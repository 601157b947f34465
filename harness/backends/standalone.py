"""Running one program without a driver, as a person would."""

from harness.backends.front_end import COMPILE_ERROR, failed_compilation, failed_to_write_kernel
from harness.process import CommandLine, Finished, Limits, crash, lines_of, run_to_end
from harness.sdk import SdkError
from machine.outcome import Ending, Outcome

_UNCAUGHT_EXCEPTION = 255
# The VM exits on these as it does on an uncaught exception.
_BAD_FLAGS = "Setting VM flags failed"


def run_process(command: CommandLine, limits: Limits) -> Finished:
    # The allowance is for starting up and compiling.
    return run_to_end(command, limits.seconds + 5, limits.output_bytes)


def exception_text(stderr: str) -> str:
    """What stands between the VM's heading and the stack trace. Warnings may come first."""
    return stderr.split("Unhandled exception:\n", 1)[-1].partition("\n#0 ")[0].removesuffix("\n")


def outcome_of_process(result: Finished) -> Outcome:
    if result.cut is not None or result.status == 0:
        ending = result.cut or Ending()
    elif result.status == COMPILE_ERROR or failed_to_write_kernel(result.stderr):
        ending = failed_compilation(result.stderr)
    elif result.stderr.startswith(_BAD_FLAGS):
        raise SdkError(f"Dart did not start: {result.stderr.strip()[:500]}\nTry another mode or Dart.")
    elif result.status == _UNCAUGHT_EXCEPTION:
        ending = Ending("uncaught", exception_text(result.stderr).partition("\n")[0])
    else:
        ending = crash(result.status, result.stderr)
    return Outcome(lines_of(result.stdout), ending)
