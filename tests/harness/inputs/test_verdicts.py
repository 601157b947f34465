"""Under the default settings, `check` neither passes a wrong Dart nor raises a false alarm."""

import shlex
import subprocess
from pathlib import Path

import pytest

from harness import to_dart
from harness.backends import command_named
from harness.backends.command import filled
from harness.compare import kind_of_difference
from machine import Ending, Outcome
from tests.support import (
    after_the_trial,
    assert_one_clear_error,
    program,
    script,
    show,
    source_of_case,
    summary_in,
    target_command,
)

pytestmark = pytest.mark.usefixtures("only_the_pinned_dart")

QUICKLY = ("--no-reduce", "--jobs", 1, "--out", "o")
TOTAL = "print('total ${6 * 7}');"


@pytest.fixture
def check(cli, tmp_path):
    """Saves the files in a folder, and checks that. Gives the command's result and its summary."""

    def run(files, *options):
        for name, text in files.items():
            (tmp_path / "given" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "given" / name).write_text(text)
        return cli("check", "given", *options), summary_in(tmp_path / "o")

    return run


def results_of(summary):
    return {Path(result["file"]).name: result for result in summary["results"]}


def editing_output(pinned, tmp_path, edit):
    """A Dart whose output goes through `sed`."""
    command = f'set -o pipefail; {pinned.executable} "$@" | sed -u {shlex.quote(edit)}'
    return script(tmp_path / "sdk" / "dart", f'exec bash -c {shlex.quote(command)} dart "$@"')


def test_no_file_of_a_folder_is_passed_over_and_output_before_an_open_question_is_compared(
    check, pinned, tmp_path
):
    files = {
        "config.dart": f"void main() {{ {TOTAL} }}",
        "config.json": '{"port": 8080}',
        "caught.dart": f"void main() {{ {TOTAL} try {{ int.parse('x'); }} catch (e) {{ print(e); }} }}",
        "outside.dart": f"import 'dart:io'; void main() {{ {TOTAL} print(pid); }}",
        "after.dart": f"void main() {{ print(Object().hashCode); {TOTAL} }}",
        "typo.dart": "void main() { print(1) }",
        "notes.txt": "",
        ".hidden/p.dart": "",
    }
    result, summary = check(
        files, "--dart", editing_output(pinned, tmp_path, "s/total 42/total 43/"), *QUICKLY
    )
    differing = [name for name, each in results_of(summary).items() if each["status"] == "differ"]
    assert (result.returncode, differing) == (1, ["caught.dart", "config.dart", "outside.dart"])
    assert result.stdout.count("at line 1 of the output:\n  machine: total 42\n  dart:    total 43") == 3
    named = dict(
        line.split(": ", 2)[1:] for line in result.stdout.splitlines() if line.startswith("not compared:")
    )
    assert list(named) == [
        f"given/{name}" for name in (".hidden", "after.dart", "config.json", "notes.txt", "typo.dart")
    ]
    assert "Error: Expected ';' after this." in named["given/typo.dart"]
    assert "5 not compared" in result.stdout.splitlines()[-1]


def test_the_source_beside_a_program_is_checked_once_it_has_been_edited(check, saved, tmp_path):
    (tmp_path / "given").mkdir()
    for name in ("same", "edited"):
        saved(program(show(1)), f"given/{name}.json")
    _, summary = check({"same.dart": to_dart(program(show(1))), "edited.dart": "void main() {}"}, *QUICKLY)
    assert list(results_of(summary)) == ["edited.dart", "edited.json", "same.json"]


OPEN = {
    "depth of the stack": """
        class Link { final Link? next; Link(this.next); }
        int count(Link? link, [int a = 0, int b = 0]) {
          if (link == null) return 0;
          var x = a + 1, y = x + b;
          return [x].fold(0, (_, one) => one + count(link.next, x - x, y - y));
        }
        void main() { Link? head; for (var i = 0; i < 7000; i++) head = Link(head); print(count(head)); }""",
    "longer than --timeout": """
        void main() async { print('start'); await Future.delayed(Duration(seconds: 30)); print('done'); }""",
    "equal `BigInt`s": "void main() { print(identical(BigInt.from(1), BigInt.one)); }",
    "which public class": "import 'dart:collection'; void main() { print([1] is ListBase); }",
    "fields of a built-in error": """
        void main() { try { List.copyRange([], 0, [1]); } on ArgumentError catch (e) { print(e.message); } }""",
}


def test_what_dart_leaves_open_is_no_finding(check):
    files = {f"p{index}.dart": text for index, text in enumerate(OPEN.values())}
    _, summary = check(files, "--timeout", "4s", "--mode", "plain", *QUICKLY)
    assert summary["findings"] == []
    assert [reason in result["cause"] for reason, result in zip(OPEN, summary["results"], strict=True)] == [
        True
    ] * 5


def test_the_last_digit_of_a_sine_is_open_and_its_first_digits_are_not(check, pinned, tmp_path):
    files = {
        "whole.dart": "import 'dart:math'; void main() { print(sin(1)); }",
        "rounded.dart": "import 'dart:math'; void main() { print(sin(1).toStringAsFixed(3)); }",
        "deep.dart": "int down(int n) => n == 0 ? 0 : down(n - 1); void main() { print(down(2000) + 0.841); }",
    }
    wrong = editing_output(pinned, tmp_path, r"s/^0.841$/0.842/; s/^0.8414709848078965$/0.8414709848078966/")
    _, summary = check(files, "--dart", wrong, "--mode", "plain", *QUICKLY)
    statuses = {name: result["status"] for name, result in results_of(summary).items()}
    assert statuses == {"deep.dart": "differ", "rounded.dart": "differ", "whole.dart": "unsupported"}


def test_the_platforms_mathematics_is_no_finding_on_an_old_vm(check, only_two_darts):
    text = "import 'dart:math'; void main() { for (var x = 0.1; x < 50; x += 0.1) print([tan(x), exp(x), pow(x, 1.5)]); }"
    _, summary = check({"p.dart": text}, "--dart", "3.7.3", "--mode", "plain", *QUICKLY)
    assert (summary["findings"], "last digit" in summary["results"][0]["cause"]) == ([], True)


def test_a_test_that_fails_its_own_check_is_a_finding_and_agreeing_by_throwing_is_said(check):
    expect = "class ExpectException { toString() => 'no throw'; }"
    files = {
        "cast_test.dart": f"""{expect}
            void main() {{ try {{ int _ = 'a' as dynamic; }} on TypeError {{ return; }} throw ExpectException(); }}""",
        "throws.dart": "void main() { throw FormatException('bad'); }",
    }
    result, summary = check(files, *QUICKLY)
    (finding,) = summary["findings"]
    assert (result.returncode, finding["basis"], finding["blame"]) == (1, "self-check", "front-end")
    assert "  machine:" not in result.stdout
    assert "given/throws.dart agrees by throwing (uncaught error: FormatException)" in result.stdout


def test_the_users_lines_are_not_called_the_machines(cli, tmp_path):
    (tmp_path / "p.dart").write_text(
        "void main() { print([1, ?null]); try { int _ = '' as dynamic; print('passed'); } on TypeError { print('threw'); } }"
    )
    (tmp_path / "p.expected").write_text("[1]\nthrew\n")
    result = cli("check", "p.dart", "--expected", "p.expected", *QUICKLY)
    assert (result.returncode, "  expected: threw\n  dart:     passed\n" in result.stdout) == (1, True)


def test_the_sdks_option_lines_are_honoured(check):
    files = {
        "experiment.dart": """// SharedOptions=--enable-experiment=primary-constructors -Dword=set
            class Point(var int x);
            void main() { if (Point(1).x != 1 || const String.fromEnvironment('word') != 'set') throw 0; }""",
        "flags.dart": """// VMOptions=--enable_asserts --no-use-osr\n// VMOptions=--deterministic
            void main() { var isOn = false; assert(isOn = true); if (!isOn) throw 0; }""",
        "product.dart": "void main() { if (const bool.fromEnvironment('dart.vm.product')) throw 0; }",
    }
    result, summary = check(files, *QUICKLY)
    assert (summary["agreed"], summary["agreed_by_throwing"]) == (3, 0), result.stdout
    assert any(name.endswith(" --no-use-osr") for name in summary["targets"])
    assert "flags.dart is not run with --deterministic" in result.stdout


def test_a_target_that_ends_in_another_exception_differs(check, pinned):
    target = after_the_trial(
        pinned, r"echo a; printf 'Unhandled exception:\nBad state: other\n' >&2; exit 255"
    )
    files = {"p.dart": "void main() { print('a'); throw FormatException('bad'); }"}
    result, summary = check(files, "--target", target, *QUICKLY)
    assert (result.returncode, summary["findings"][0]["kind"]) == (1, "wrong-exception")


@pytest.mark.parametrize(
    ("thrown", "redirection", "ending"),
    [
        ("throw Own()", "", Ending("error", "ArgumentError")),
        ("1 as String", "2> /dev/null", Ending("error", "TypeError")),
        (r"throw 'Bad state: one\ntwo'", "", Ending("value", "Bad state: one\ntwo")),
    ],
)
def test_a_target_need_not_word_an_exception_as_dart_does(
    thrown, redirection, ending, pinned, runner, tmp_path
):
    (source := tmp_path / "a b.dart").write_text(
        f"class Own extends ArgumentError {{ toString() => 'own'; }} void main() {{ print(1); {thrown}; }}"
    )
    target = command_named(f"other={target_command(pinned)} {redirection}".replace("{file}", '"{file}"'))
    assert target.observe_alone(source, runner) == Outcome(("1",), ending)


@pytest.mark.parametrize(
    ("expected", "text", "kind"),
    [
        (Ending("error", "StateError"), "Bad state: No element", None),
        (Ending("error", "StateError"), "FormatException: bad", "wrong-exception"),
        (Ending("value", "one\ntwo"), "one", None),
        (Ending("value", "one"), "two", "wrong-exception"),
    ],
)
def test_an_exception_seen_from_outside_is_told_by_its_text(expected, text, kind):
    assert kind_of_difference(Outcome((), expected), Outcome((), Ending("uncaught", text))) == kind


@pytest.mark.parametrize(
    "template",
    [
        "printf %s {file}",
        'printf %s "{file}"',
        "printf %s '{file}'",
        'sh -c "printf %s {file}"',
        """sh -c 'printf %s "{file}"'""",
    ],
)
def test_a_path_stays_text_however_the_command_quotes_it(template):
    path = """/a b/it's "$(echo x)" `y` \\.dart"""
    assert subprocess.check_output(filled(template, Path(path)), shell=True, text=True) == path


@pytest.mark.parametrize(
    ("body", "phrase"),
    [
        ("final kept = []; while (true) kept.add(List.filled(1000000, 0));", "512 MiB of memory"),
        ("RegExp(r'^(a+)+$').hasMatch('a' * 40 + 'b');", "a regular expression that takes over"),
    ],
)
def test_a_run_past_a_limit_of_the_machine_is_refused(cli, tmp_path, body, phrase):
    (tmp_path / "p.dart").write_text(f"void main() {{ {body} }}")
    assert_one_clear_error(cli("run", "p.dart"), phrase)


def test_a_long_sort_and_the_newest_syntax_run(cli, tmp_path):
    (tmp_path / "p.dart").write_text(
        """enum Light { on, off }
        var numbers = List.generate(20000, (i) => i * 7919 % 100003);
        void main() { Light light = .off; numbers.sort((a, b) => a - b); print([numbers.first, light.name, ?null]); }"""
    )
    assert cli("run", "p.dart").stdout == "[0, off]\n"


def test_a_converter_may_cut_its_output_anywhere_but_must_close_its_sink_once(cli, tmp_path):
    (tmp_path / "given").mkdir()
    twice = source_of_case("utf8-encoder-closes-twice").read_text()
    (tmp_path / "given/twice.dart").write_text(twice)
    (tmp_path / "given/cut.dart").write_text(twice.replace("addSlice('a', 0, 1, true)", "add('')"))
    cli("check", "given", *QUICKLY)
    summary = summary_in(tmp_path / "o")
    assert results_of(summary)["cut.dart"]["status"] != "differ"
    assert [(found["kind"], found["blame"]) for found in summary["findings"]] == [("wrong-output", "runtime")]
