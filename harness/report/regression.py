"""A finding as a test for the SDK's own suite, written as the regression tests there are."""

import re

from tree_sitter import Node

from harness.backends.driver import dart_string
from harness.model.finding import Finding
from harness.source.files import MAIN
from harness.source.grammar import DIRECTIVES, text_of
from harness.source.reduction.editing import Change, File, applied
from machine.outcome import Outcome

TEST = "repro_test.dart"

_EXPECT = "import 'package:expect/expect.dart';\n"
_ASYNCHRONOUS = re.compile(
    r"\b(async|await|Future|Stream\w*|Timer|Completer|scheduleMicrotask|Zone|runZoned\w*)\b"
)
_PRINT = re.compile(r"print\((.*)\);", re.DOTALL)
_ERROR_MARKS = "// [analyzer] unspecified\n// [cfe] unspecified"

_COLLECTING = """
final output = <String>[];

void print(Object? object) => output.addAll('$object'.split('\\n'));

void main() {{
  {call};
  Expect.listEquals([{expected}], output);
}}
"""
_ISOLATE_IMPORTS = """import 'dart:async' as $async;
import 'dart:isolate' as $isolate;

"""
# In an isolate of its own, the program has ended just when it would have as a process.
_IN_AN_ISOLATE = """
void $report($isolate.SendPort port) {{
  final printing = $async.ZoneSpecification(print: (_, __, ___, line) => line.split('\\n').forEach(port.send));
  $async.runZoned(() {{ {call}; }}, zoneSpecification: printing);
}}

void main() async {{
  final port = $isolate.ReceivePort(), sender = port.sendPort;
  await $isolate.Isolate.spawn($report, sender, onExit: sender, onError: sender);
  final seen = await port.takeWhile((message) => message != null).toList();
  Expect.listEquals([{expected}], [for (final line in seen) line is String ? line : {uncaught}]);
}}
"""
_UNCAUGHT = "<uncaught exception>"


def _options(finding: Finding) -> str:
    words, backend = finding.command.split(), finding.backend
    experiments = dict.fromkeys(word for word in words if word.startswith("--enable-experiment"))
    flags = [*backend.flags, *dict.fromkeys(word for word in words if word == "--enable-asserts")]
    option = "VMOptions" if backend.has_isolates else f"{backend.component}Options"
    lines = [f"// {option}={' '.join(flags)}"] * bool(flags)
    lines += [f"// SharedOptions={flag}" for flag in experiments]
    if finding.blame == "aot":
        lines.append("// It fails only in a precompiled configuration.")
    return "".join(f"{line}\n" for line in lines)


def _listed(lines: list[str]) -> str:
    return "".join(f"\n    {dart_string(line)}," for line in lines) + "\n  " * bool(lines)


def _importing(file: File, imports: str) -> Change:
    first = next(node for node in file.root.children if node.type not in ("comment", "library_name"))
    spacing = "" if first.type in DIRECTIVES else "\n"
    return Change(MAIN, first.start_byte, first.start_byte, (imports + spacing).encode())


def _checks_in_place(file: File, header: Node, expected: Outcome) -> list[Change] | None:
    """`print(e);` becomes `Expect.equals(...)`, if each line is printed by a statement of `main`'s own block."""
    block = header.next_sibling.named_children[-1:] if header.next_sibling else []
    statements = [
        (node, _PRINT.fullmatch(text_of(node).decode())) for body in block for node in body.children
    ]
    printing = [(node, found[1]) for node, found in statements if found]
    is_each_printed_once = len(printing) == len(expected.lines) == len(file.mentions.get(b"print", []))
    if expected.ending.kind != "normal" or not is_each_printed_once:
        return None
    return [
        file.replacing([node], f"Expect.equals({dart_string(line)}, '${{{shown}}}');".encode())
        for (node, shown), line in zip(printing, expected.lines, strict=True)
    ]


def _checking_output(finding: Finding) -> str | None:
    """In the plainest of three ways that fits the program."""
    text, expected = finding.subject.files[MAIN], finding.expected
    file = File(MAIN, text)
    mains = file.mentions.get(b"main", [])
    header = next((name.parent for name in mains if name.parent and name.parent.parent == file.root), None)
    if header is None or header.type != "function_signature":
        return None
    is_simple = len(finding.subject.files) == 1 and not _ASYNCHRONOUS.search(text)
    if is_simple and (checks := _checks_in_place(file, header, expected)) is not None:
        return applied([file], (*checks, _importing(file, _EXPECT)))[MAIN]
    # The test's own `print` and `output` must neither hide nor be hidden by a name of the program's.
    is_simple &= not re.search(r"\b(output|test)\b|\.print\b", text)
    if not (is_simple or finding.backend.has_isolates):
        return None
    name, throws = "test" if is_simple else "$program", expected.ending.kind != "normal"
    call = f"{name}({'' if text_of(header).replace(b' ', b'').endswith(b'()') else '<String>[]'})"
    if is_simple:
        call = f"Expect.throws(() => {call})" if throws else call
        imports, main = _EXPECT, _COLLECTING.format(call=call, expected=_listed([*expected.lines]))
    else:
        lines = _listed([*expected.lines, *[_UNCAUGHT] * throws])
        imports = _ISOLATE_IMPORTS + _EXPECT
        main = _IN_AN_ISOLATE.format(call=call, expected=lines, uncaught=dart_string(_UNCAUGHT))
    renaming = [file.replacing([mention], name.encode()) for mention in mains if mention.parent == header]
    return applied([file], (*renaming, _importing(file, imports)))[MAIN] + main


def _with_error_marks(finding: Finding) -> str | None:
    """None if the place of the error is not known."""
    wrong = finding.original and finding.original.line_with_error()
    lines = finding.subject.files[MAIN].splitlines()
    places = [number for number, line in enumerate(lines) if line == wrong]
    if len(places) != 1:
        return None
    # The SDK's test runner matches an unspecified error by its line alone.
    marks = f"// [error column 1]\n{_ERROR_MARKS}"
    return "\n".join([*lines[: places[0] + 1], marks, *lines[places[0] + 1 :], ""])


def regression_test(finding: Finding) -> str | None:
    """None where no test could fail, as for a broken claim, or where it is not known what a test should expect."""
    expected, actual = finding.expected, finding.actual
    if actual.ending.kind in ("unsound", "disagreement", "misformatted") or expected.ending.kind == "open":
        return None
    if expected.ending.kind == "rejected":
        text = _with_error_marks(finding)
    elif not finding.backend.semantics or (expected == Outcome(()) and not actual.lines):
        # It passes by compiling, and by running to its end.
        text = finding.subject.files[MAIN]
    else:
        text = _checking_output(finding)
    heading = "// Regression test for https://github.com/dart-lang/sdk/issues/NUMBER.\n"
    return text and f"{heading}{_options(finding)}\n{text}"
