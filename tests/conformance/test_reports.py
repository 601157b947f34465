"""Each report of the corpus is followed as a maintainer would: its files are saved, and its command is run in a shell."""

import json
import os
import re
import signal
import subprocess

import pytest

from harness.backends import in_mode
from harness.bugs.catalogue import read_forms
from harness.bugs.store import SHIPPED, case_files
from harness.report.cases import case_report
from harness.sdk import DEFAULT_VERSION
from harness.sdk.node import find_node
from harness.wording import printable

pytestmark = pytest.mark.slow

BLOCK = r"\n\n(`{3,})\w*\n(.*?)\n?\1\n"
HANG_SECONDS = 5


def failing_cases():
    failures = {path: json.loads(path.read_bytes()).get("failure") for path in case_files(SHIPPED)}
    return [
        pytest.param(path, id=path.stem)
        for path, failure in failures.items()
        if failure and failure["versions"].get(DEFAULT_VERSION)
    ]


def block_after(words, text):
    found = re.search(re.escape(words) + BLOCK, text, re.DOTALL)
    return found and found[2]


def run_in_shell(command, folder, dart, seconds):
    """The status, which is None if it does not end in time, and the output."""
    path = os.pathsep.join([str(dart.executable.resolve().parent), str(find_node().parent), os.defpath])
    with subprocess.Popen(
        ["sh", "-c", command],
        cwd=folder,
        env={"PATH": path, "HOME": str(folder), "CI": "true"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
    ) as shell:
        try:
            output = shell.communicate(timeout=seconds)[0]
        except subprocess.TimeoutExpired:
            os.killpg(shell.pid, signal.SIGKILL)
            return None, ""
    return shell.returncode, output.decode(errors="replace")


def is_printed(block, output):
    """A report marks an empty line, and escapes a control character."""
    lines = (line.replace("<empty line>", "") for line in block.split("\n") if not line.startswith("..."))
    return "\n".join(lines) + "\n" in printable(output)


def first_message(diagnostics):
    return re.search(r"Error: (?:\[\w+\] )?(.*)", diagnostics)[1]


def crash_site(trace):
    """The topmost function of a compiler's stack, or else what the process says first, up to any number in it."""
    frame = re.search(r"^#\d+ +(\S+) \(package:", trace, re.MULTILINE)
    first = next(line for line in trace.splitlines() if re.search("[a-z]", line))
    return frame[1] if frame else re.split(r"\d|\S*\.dart", first)[0]


def what_is_not_as_reported(report, status, output):
    actual = report.partition("**Actual:** ")[2].partition("Found by dartconform")[0]
    if shown := block_after("The command gives:", report):
        lines = shown.rpartition("\n")[0]
        printed = re.sub(r"(?m)^Generat.*\n", "", output)
        return not (is_printed(lines, printed) if lines else not printed) and "the output"
    if (lines := block_after("it prints", actual)) and not is_printed(lines, output):
        return "the output"
    if who := re.match(r"only the (analyzer|front end) rejects it:", actual):
        errors = {"analyzer": "  error - " in output, "front end": ": Error: " in output}
        is_shown = first_message(block_after(who[0], actual)) in output
        return not (is_shown and errors.pop(who[1]) and not any(errors.values())) and "the disagreement"
    if diagnostics := block_after("a compile-time error:", actual):
        return not (status and first_message(diagnostics) in output) and "the error"
    if trace := block_after("crashes:", actual):
        return not (status and crash_site(trace) in output) and "the crash"
    if killed := re.search(r"crashes without a message \(signal (\d+)\)", actual):
        return status not in (128 + int(killed[1]), -int(killed[1])) and "the signal"
    if block_after("throws", actual) is not None:
        return not (status and re.search("Unhandled exception|Node.js v", output)) and "the exception"
    if actual.startswith("no error."):
        return bool(re.search("  error - |Error: ", output)) and "the acceptance"
    return (status is not None if "does not end." in actual else status != 0) and "the ending"


@pytest.fixture(scope="module")
def forms():
    return read_forms([SHIPPED])


@pytest.mark.parametrize("path", failing_cases())
def test_the_command_of_a_report_shows_what_the_report_says(path, pinned, runner, forms, tmp_path):
    report = case_report(path, in_mode(pinned), runner.impatient(), forms)
    assert report is not None
    for name in re.findall(r"Save this as `(.*?)`:", report):
        (tmp_path / name).write_text(block_after(f"Save this as `{name}`:", report) + "\n")
    seconds = HANG_SECONDS if "does not end." in report else 120
    status, output = run_in_shell(block_after("Run:", report), tmp_path, pinned, seconds)
    assert not what_is_not_as_reported(report, status, output), (
        f"{report}\nThe command gave {status}:\n{output}"
    )
