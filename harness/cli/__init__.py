"""The `dartconform` command."""

import os
import signal
import sys
import traceback

import click

from harness.cli import campaigns, cases, programs, reducing, scoring, sdks
from harness.wording import printable
from machine.errors import DartconformError

COULD_NOT = 2
# `git bisect run` would take 2 for a bad commit. With this it stops.
STOP_BISECTING = 128


@click.group(
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110, "show_default": True}
)
@click.version_option(package_name="dartconform")
def cli() -> None:
    """Holds the Dart SDK to an executable semantics of Dart Kernel."""


for _command in (
    campaigns.fuzz, campaigns.check, campaigns.triage, campaigns.report, programs.generate, programs.run, programs.show,
    programs.trace, reducing.reduce, cases.corpus, scoring.mutants, sdks.sdk,
):  # fmt: skip
    cli.add_command(_command)


def main() -> None:
    """Exit status 1 means new findings, so no failure of our own may end with it."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    try:
        sys.exit(cli.main(standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
    except click.Abort:
        print("interrupted", file=sys.stderr)
    except DartconformError as error:
        print(f"error: {printable(str(error))}", file=sys.stderr)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        place = f" ({error.filename})" if error.filename else ""
        print(
            f"error: {error.strerror or error}{place}. Mend that and try again; a campaign goes on with --resume.",
            file=sys.stderr,
        )
    except Exception:
        traceback.print_exc()
        print("error: this is a bug in dartconform; please report it with the lines above", file=sys.stderr)
    sys.exit(STOP_BISECTING if "--bisect" in sys.argv else COULD_NOT)
