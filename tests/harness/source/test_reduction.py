"""Shrinking text: each pass by itself, and `reduce` on the real VM."""

import json
import signal
import subprocess
import sys

import pytest

from generators.reduction.engine import reduced
from harness.backends import in_mode
from harness.model.difference import Difference
from harness.model.expectation import Prints
from harness.source.files import read_files, renamed
from harness.source.grammar import parse
from harness.source.reduction import removal, simplification
from harness.source.reduction.editing import applied, parsed
from harness.source.reduction.texts import EditableText
from harness.source.reduction.tidying import laid_out, without_unused
from harness.subjects import Text
from harness.triage.shrinking import Shrinker
from machine.outcome import Outcome
from tests.support import ROOT, comparer_for, summary_in, wait_for

LIBRARY = """
extension Halving on int {
  int get half => this ~/ 2;
}

bool startsLater(String text, {required int from, bool isLoud = false}) {
  // The bug: with a start, `^` matches there.
  final anchored = RegExp('^b+');
  if (isLoud) print('looking');
  return text.contains(anchored, from);
}
"""

MAIN = """
import 'lib/words.dart' as words;

sealed class Shape {}
class Disc extends Shape {
  final int radius;
  Disc(this.radius);
}

int size(Shape shape) => switch (shape) { Disc(:var radius) => radius * 2 };

void main() {
  final sizes = [for (var i = 0; i < 3; i++) size(Disc(i))];
  for (final (index, each) in sizes.indexed) {
    print('$index: $each');
  }
  if (sizes case [_, var second, ...]) {
    print(words.startsLater('ab', from: 1));
  }
}
"""


def squeezed(text):
    return "".join(text.split())


@pytest.mark.parametrize(
    ("reduction_pass", "before", "after"),
    [
        (removal.comments, "// @dart=3.0\nvoid main() { /* why */ }", "// @dart=3.0\nvoid main() {}"),
        (removal.top_level_declarations, "@a int x = 1; main() {}", "main() {}"),
        (removal.members, "enum E { a; int f() => 1; final x = 1; }", "enum E { a; final x = 1; }"),
        (removal.some_statements, "main() { var (a, b) = f(); g(b); h(); }", "main() { h(); }"),
        (removal.names_with_their_uses, "int n = 0; f() { n++; g([n, 1]); }", "f() { g([1]); }"),
        (removal.list_items, "var x = f([1, 2], b: 3);", "var x = f([1, 2]);"),
        (removal.list_items, "f() { try {} on A catch (e) {} finally {} }", "f() { try {} finally {} }"),
        (removal.list_items, "f() { if (x case 1 when y) {} }", "f() { if (x case 1) {} }"),
        (removal.parameters, "f(a, {required b}) {} var x = f(1, b: 2);", "f(a) {} var x = f(1);"),
        (
            removal.parameters,
            "class C { C(a, b); } var x = const C(1, 2);",
            "class C { C(b); } var x = const C(2);",
        ),
        (removal.modifiers, "late List<int> x;", "late List x;"),
        (simplification.unwrapped_statements, "f() { if (c) { g(); } else { h(); } }", "f() { h(); }"),
        (
            simplification.inlined_functions,
            "f(int x) { return x; } g() { h(f(1)); }",
            "g() { int x = 1; h(x); }",
        ),
        (
            simplification.inlined_functions,
            "f({a, b = 2}) => a; g() { f(a: 1); }",
            "g() { var a = 1; var b = 2; a; }",
        ),
        (simplification.inlined_variables, "f() { var x = g(); h('$x', x); }", "f() { h('${g()}', g()); }"),
        (simplification.simpler_expressions, "var x = f(a + b).c;", "var x = a + b;"),
        (simplification.simpler_expressions, "var x = f(a).c;", "var x = f(a);"),
        (simplification.simpler_types, "class B extends A {} B b = B();", "A b = A();"),
        (simplification.shorter_names, "class Invoice {} Invoice? i;", "class A {} A? i;"),
    ],
)
def test_a_pass_offers_its_edit(reduction_pass, before, after):
    files = parsed({"repro.dart": before})
    assert squeezed(after) in [squeezed(applied(files, edit)["repro.dart"]) for edit in reduction_pass(files)]


def test_an_extension_is_used_by_the_names_of_its_members():
    text = "extension on int { get a => f; } extension on int { get b => g; } var f, h; var g; main() => 1.a;"
    kept = "extension on int { get a => f; } var f, h; main() => 1.a;"
    assert squeezed(without_unused({"repro.dart": text})["repro.dart"]) == squeezed(kept)


def test_layout_leaves_the_inside_of_a_string_alone():
    text = "main() {\n\n      switch (x) {\ncase 1:\nf('''a  \n\n   b''');\n}\n   if (y) {\n\n}\n}"
    tidy = "main() {\n  switch (x) {\n    case 1:\n      f('''a  \n\n   b''');\n  }\n  if (y) {}\n}\n"
    assert laid_out("repro.dart", text) == tidy


def test_every_candidate_parses_and_the_result_is_one_that_was_judged():
    def judge(programs):
        assert not any(parse(files["repro.dart"].encode()).has_error for files in programs)
        return ["radius * 2" in files["repro.dart"] for files in programs]

    (small,) = reduced(EditableText({"repro.dart": MAIN}), judge, 120, lambda _: None).values()
    assert "radius * 2" in small
    assert small.count("\n") <= 4


def test_a_file_that_the_grammar_cannot_parse_reduces_by_lines_and_brackets():
    text = """// @dart=3.13
class const Point(final int x, @deprecated final int y, {final String name = 'é'}) {
  this : assert(x > 0);
  new origin() : this(1, 0);
  int sum() {
    return x + y;
  }
}
enum Unit(final int size) { small(1), large(2) }
void main() {
  print(Point(1, 2).sum());
}
"""
    assert parse(text.encode()).has_error

    def judge(programs):
        texts = [files["repro.dart"] for files in programs]
        is_balanced = [all(text.count(a) == text.count(b) for a, b in ("()", "{}")) for text in texts]
        needed = ("// @dart=3.13", "class const Point(", "@deprecated final int y", "void main(")
        return [
            is_whole and all(part in text for part in needed)
            for text, is_whole in zip(texts, is_balanced, strict=True)
        ]

    (small,) = reduced(EditableText({"repro.dart": text}), judge, 60, lambda _: None).values()
    assert squeezed(small) == squeezed(
        "// @dart=3.13 class const Point(@deprecated final int y) {} void main() {}"
    )


def test_files_of_packages_and_other_folders_come_to_lie_side_by_side(tmp_path):
    texts = {
        "bin/tool.dart": "#!/usr/bin/env dart\nimport 'package:own/a.dart';\nimport 'dart:math';\nmain() {}",
        "lib/a.dart": "part 'src/a.dart';",
        "lib/src/a.dart": "part of '../a.dart';",
        ".dart_tool/package_config.json": json.dumps(
            {"packages": [{"name": "own", "rootUri": "../", "packageUri": "lib/", "languageVersion": "3.2"}]}
        ),
    }
    for name, text in texts.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert renamed(read_files(tmp_path / "bin" / "tool.dart"), "x") == {
        "x.dart": "// @dart=3.2\nimport 'x.a.dart';\nimport 'dart:math';\nmain() {}\n",
        "x.a.dart": "// @dart=3.2\npart 'x.a1.dart';\n",
        "x.a1.dart": "// @dart=3.2\npart of 'x.a.dart';\n",
    }


@pytest.fixture
def project(tmp_path, only_two_darts):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "words.dart").write_text(LIBRARY)
    (tmp_path / "bug.dart").write_text(MAIN)
    return "--dart", "3.7.3", "--mode", "plain"


@pytest.mark.release
def test_a_program_of_two_files_reduces_to_one_that_is_known_once_it_is_kept(cli, project, tmp_path):
    result = cli("reduce", "bug.dart", *project, "--out", "small")
    assert result.returncode == 0, result.stderr
    assert [path.name for path in (tmp_path / "small").glob("repro.*dart")] == ["repro.dart"]
    text = (tmp_path / "small" / "repro.dart").read_text()
    assert text.count("\n") <= 4, text
    assert "contains(RegExp('^b+'), 1)" in text
    assert cli("corpus", "add", "small", "--name", "kept").returncode == 0
    assert "1 fails as expected" in cli("corpus", "verify", "--dart", "3.7.3").stdout
    again = cli("check", "small/repro.dart", *project, "--corpus", "corpus", "--no-reduce", "--out", "o")
    assert (again.returncode, summary_in(tmp_path / "o")["findings"][0]["known_as"]) == (0, "kept")


@pytest.mark.slow
def test_the_smallest_so_far_survives_an_interruption(project, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    command = [sys.executable, "-m", "harness", "reduce", "bug.dart", *project, "--out", "small"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        wait_for((tmp_path / "small" / "repro.dart").exists)
        process.send_signal(signal.SIGTERM)
        assert "The smallest so far is in small" in process.stderr.read()
    kept = "".join(read_files(tmp_path / "small" / "repro.dart").values())
    assert "text.contains" in kept
    assert len(kept) < len(MAIN + LIBRARY)


def test_a_source_that_is_no_tree_can_be_a_case(cli, project):
    assert cli("corpus", "add", "bug.dart", "--name", "kept").returncode == 0
    assert cli("run", "corpus/kept.json").stdout == "0: 0\n1: 2\n2: 4\nfalse\n"
    assert cli("corpus", "verify").stdout.startswith("kept: passes\n")


@pytest.mark.slow
def test_reducing_cannot_slide_from_a_wrong_result_to_whether_copies_are_identical(runner, pinned):
    wrong = "void main() { var big = 9007199254740993; print(big == 9007199254740992.0); }"
    copies = "void main() { var a = 'a'; print(identical('${a}b', 'ab')); }"
    subject, expectation = Text({"repro.dart": wrong}), Prints(Outcome(("false",)), "lowering")
    shrinker = Shrinker(
        comparer_for(runner), Difference("p", "p", subject, in_mode(pinned), expectation, Outcome(("true",)))
    )
    assert shrinker.shown_by(subject).expectation == expectation
    assert shrinker.shown_by(Text({"repro.dart": copies})) is None
