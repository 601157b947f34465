import re

import pytest
from click.testing import CliRunner

from harness.backends.front_end import compile_file
from harness.cli import cli as group
from machine import dumps, to_text
from tests.support import (
    assert_one_clear_error,
    finally_on_break,
    program,
    script,
    show,
    throw,
    var,
)


@pytest.mark.parametrize("command", sorted(group.commands))
def test_each_command_has_help(command):
    result = CliRunner().invoke(group, [command, "--help"])
    assert result.exit_code == 0
    assert group.commands[command].help.splitlines()[0][:30] in result.output


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ('{"format": ', "broken JSON at line 1"),
        (
            dumps(program(show(1))).replace('"value":1', '"value":[]'),
            "schema violation at program.procedures[0]",
        ),
        (dumps(program(show(var("x")))), "at VariableGet `x`"),
        (re.sub(r'"version":\d', '"version":9', dumps(program())), "unknown format version 9"),
    ],
    ids=["broken", "schema", "scope", "version"],
)
@pytest.mark.parametrize("command", ["run", "check"])
def test_a_bad_file_gives_one_clear_message(cli, tmp_path, command, text, phrase):
    (tmp_path / "bad.json").write_text(text)
    assert_one_clear_error(cli(command, "bad.json"), "bad.json", phrase)


def test_a_missing_or_unusable_dart_gives_one_clear_message(cli, tmp_path):
    assert_one_clear_error(cli("fuzz", "--dart", "nowhere/dart"), "there is no Dart at", "sdk install")
    assert_one_clear_error(
        cli("fuzz", "--dart", script(tmp_path / "dart", "echo no; exit 1")), "not a working Dart"
    )
    assert_one_clear_error(cli("fuzz", "--dart", "3.0.0"), "cannot download", "Check the version")


def test_run_prints_and_exits_as_dart_does(cli, saved, tmp_path):
    result = cli("run", saved(program(show("é\ud83d"), throw("oops"))))
    assert (result.returncode, result.stdout, result.stderr) == (
        255,
        "é\ufffd\n",
        "Unhandled exception:\noops\n",
    )
    (tmp_path / "wrong.dart").write_text("void main() { int x = ''; }")
    result = cli("run", "wrong.dart")
    assert result.returncode == 254
    assert "wrong.dart:1:23: Error: A value of type 'String'" in result.stderr


def test_run_names_what_is_unsupported(cli, tmp_path):
    (tmp_path / "io.dart").write_text("import 'dart:io'; void main() { print('first'); print(pid); }")
    result = cli("run", "io.dart")
    assert_one_clear_error(result, "unsupported: dart:io::pid")
    assert result.stdout == "first\n"


def test_show_and_trace(cli, saved):
    path = saved(finally_on_break())
    assert cli("show", path).stdout == to_text(finally_on_break())
    assert cli("show", "--dart", path).stdout.startswith(
        "// @dart=3.0\nvoid main() {\n  print('start');\n  L: {\n    try {"
    )
    assert "recv" in cli("show", "--blocks", path).stdout
    assert re.search(r"\d+ breakCont +finally_break +FinallyBreak", cli("trace", path).stdout)


def test_a_trace_has_source_lines_sections_output_and_derivations(cli, tmp_path):
    (tmp_path / "p.dart").write_text(
        "Object made() => <int>[];\nvoid main() {\n  print('é');\n  print(made() is Iterable<num?>);\n}\n"
    )
    trace = cli("trace", "--types", "p.dart").stdout
    assert re.search(r"is_k .*\[spec: Type Test\]\n +_GrowableList<int> <: Iterable<num\?> holds", trace)
    assert [line.strip() for line in trace.splitlines() if not re.match(r" *\d+ ", line)][1:-1] == [
        "p.dart:3: print('é');",
        "output: é",
        "p.dart:4: print(made() is Iterable<num?>);",
        "p.dart:1: Object made() => <int>[];",
        "p.dart:4: print(made() is Iterable<num?>);",
        "_GrowableList<int> <: Iterable<num?> holds by super_interface",
        "int <: num? holds by right_nullable",
        "int <: num holds by super_interface",
        "output: true",
    ]


def test_check_tabulates_a_folder_of_every_kind_of_file(cli, saved, tmp_path, pinned):
    for folder in ("good", "odd"):
        (tmp_path / "suite" / folder).mkdir(parents=True)
    saved(finally_on_break(), "suite/good/tree.json")
    (tmp_path / "suite/good/source.dart").write_text("void main() { assert(false); }")
    (tmp_path / "suite/odd/negative.dart").write_text("void main() { int x = ''; }")
    (tmp_path / "suite/odd/helper.dart").write_text("int x = 0;")
    (tmp_path / "suite/odd/uri.dart").write_text("void main() { UriData.parse('data:,'); }")
    assert (
        compile_file(pinned, tmp_path / "suite/good/source.dart", tmp_path / "suite/good/kernel.dill") is None
    )
    result = cli("check", "suite", "--enable-asserts", "--mode", "plain", "--out", "o")
    assert result.returncode == 0, result.stderr
    assert re.search(r"suite/good +3 +0 +0 +0\nsuite/odd +0 +0 +1 +2\n", result.stdout)
    assert "not compared: suite/odd/uri.dart: core::UriData.parse" in result.stdout


def test_mutants_scores_the_generators(cli):
    result = cli(
        "mutants",
        "or-without-short-circuit",
        "do-tests-first",
        "--features",
        "strings",
        "--programs",
        100,
        "--jobs",
        1,
    )
    assert result.returncode == 1
    assert re.search(
        r"or-without-short-circuit +\d+\ndo-tests-first +not noticed\n1 of 2 faults", result.stdout
    )
