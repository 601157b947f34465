"""A finding as a test for the SDK's own suite, which checks itself with `package:expect`."""

from harness.backends.driver import dart_string
from harness.model.finding import Finding
from harness.source.files import MAIN
from harness.source.grammar import DIRECTIVES, text_of
from harness.source.reduction.editing import Change, File, applied

TEST = "repro_test.dart"

_IMPORTS = """import 'dart:async' as $async;
import 'dart:isolate' as $isolate;

import 'package:expect/expect.dart' as $expect;
"""
# In an isolate of its own, the program has ended just when it would have as a process.
_MAIN = """
void $report($isolate.SendPort port) {{
  final printing = $async.ZoneSpecification(print: (_, __, ___, line) => line.split('\\n').forEach(port.send));
  $async.runZoned(() {{ $program({arguments}); }}, zoneSpecification: printing);
}}

void main() async {{
  final port = $isolate.ReceivePort(), sender = port.sendPort;
  await $isolate.Isolate.spawn($report, sender, onExit: sender, onError: sender);
  final seen = await port.takeWhile((message) => message != null).toList();
  $expect.Expect.listEquals([{expected}], [for (final line in seen) line is String ? line : {uncaught}]);
}}
"""
_UNCAUGHT = "<uncaught exception>"


def _options(finding: Finding) -> str:
    words = finding.command.split()
    experiments = [word for word in words if word.startswith("--enable-experiment")]
    flags = [*finding.backend.flags, *(word for word in words if word == "--enable-asserts")]
    lines = [f"// VMOptions={' '.join(flags)}", *(f"// SharedOptions={flag}" for flag in experiments)]
    if finding.blame == "aot":
        lines.append("// It fails only in a precompiled configuration.")
    return "\n".join(lines) + "\n"


def regression_test(finding: Finding) -> str | None:
    """None where no test could fail: for a broken claim, an open outcome, a rejection, and without a source that has its own `main`."""
    file = File(MAIN, finding.subject.files[MAIN])
    mains = file.mentions.get(b"main", [])
    header = next((name.parent for name in mains if name.parent and name.parent.parent == file.root), None)
    if (
        finding.actual.ending.kind == "unsound"
        or not finding.backend.has_isolates
        or finding.expected.ending.kind in ("open", "rejected")
        or header is None
        or header.type != "function_signature"
    ):
        return None
    first = next(node for node in file.root.children if node.type not in ("comment", "library_name"))
    changes = [file.replacing([name], b"$program") for name in mains if name.parent == header]
    spacing = "" if first.type in DIRECTIVES else "\n"
    changes.append(Change(MAIN, first.start_byte, first.start_byte, (_IMPORTS + spacing).encode()))
    expected = [*finding.expected.lines, *[_UNCAUGHT] * (finding.expected.ending.kind != "normal")]
    main = _MAIN.format(
        arguments="" if text_of(header).replace(b" ", b"").endswith(b"()") else "<String>[]",
        expected="".join(f"\n    {dart_string(line)}," for line in expected) + "\n  " * bool(expected),
        uncaught=dart_string(_UNCAUGHT),
    )
    text = applied([file], tuple(changes))[MAIN]
    return f"// Regression test for https://github.com/dart-lang/sdk/issues/NUMBER.\n{_options(finding)}\n{text}{main}"
