"""`check` on files that someone has sent. Those in `failing/` show bugs that the corpus does not have."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from harness.backends import in_mode
from harness.backends.versions import excuse
from harness.bugs.store import case_named, read_case
from harness.report.markdown import bug_report
from harness.sdk import DEFAULT_VERSION, find_dart
from harness.triage.pipeline import Triage
from machine import Ending, Outcome
from tests.current_sdk import current_sdk
from tests.support import assert_one_clear_error, comparer_for, difference_on, summary_in

FAILING = Path(__file__).with_name("failing")
VERSIONS = ["3.0.7", "3.1.5", "3.2.4", "3.3.0", "3.4.4", "3.5.4", "3.6.1", "3.7.3"]
PLAINLY = ("--mode", "plain", "--no-reduce", "--jobs", 1, "--out", "o")


@pytest.fixture
def every_dart():
    for version in VERSIONS:
        find_dart(version)


@pytest.mark.release
@pytest.mark.usefixtures("every_dart")
@pytest.mark.parametrize(
    ("name", "dart", "mode", "kind", "blame", "first", "last"),
    [
        ("default-of-redirection", "3.7.3", "plain", "unsound", "front-end", "3.6.1", "3.7.3"),
        ("forwarder-in-application", "3.1.5", "plain", "wrong-output", "front-end", "3.0.7", "3.2.4"),
        ("aliased-factory-in-enum", "3.3.0", "plain", "rejected", "front-end", "3.0.7", "3.3.0"),
        ("field-promoted-by-if-null", "3.6.1", "plain", "wrong-output", "front-end", "3.2.4", "3.6.1"),
        ("switch-on-a-double", "3.7.3", "aot", "wrong-output", "aot", "3.3.0", DEFAULT_VERSION),
    ],
)
def test_a_real_bug_gets_its_blame_and_just_its_versions(
    cli, tmp_path, name, dart, mode, kind, blame, first, last
):
    result = cli(
        "check", FAILING / f"{name}.dart", "--dart", dart, "--mode", mode, "--no-reduce", "--out", "o"
    )
    (finding,) = summary_in(tmp_path / "o")["findings"]
    assert (result.returncode, finding["kind"], finding["blame"]) == (1, kind, blame)
    failing = [version for version, fails in finding["versions"].items() if fails]
    tried = [*VERSIONS, DEFAULT_VERSION]
    assert failing == tried[tried.index(first) : tried.index(last) + 1]


def test_a_known_bug_is_recognised_in_another_form_than_its_case(cli, old_dart, only_two_darts):
    result = cli("check", FAILING / "contains-from-an-index.dart", "--dart", old_dart.version, *PLAINLY)
    assert (result.returncode, "known: contains-cuts-the-string (1x)" in result.stdout) == (0, True)


@pytest.mark.release
@pytest.mark.usefixtures("every_dart")
def test_other_versions_are_heard_and_an_older_language_is_no_bug(cli, tmp_path):
    file = FAILING / "field-promoted-by-if-null.dart"
    result = cli("check", file, *PLAINLY)
    assert result.returncode == 0
    assert "does something else on Dart 3.2.4, 3.3.0, 3.4.4, 3.5.4, 3.6.1." in result.stdout
    assert_one_clear_error(cli("check", file, "--dart", "3.1.5", "--mode", "plain"), "// @dart=3.1")


@pytest.mark.release
@pytest.mark.parametrize(
    ("dart", "text", "phrase"),
    [
        ("3.1.5", "extension type E(int i) {} void main() {}", "means something else in the language 3.1"),
        ("3.1.5", "void main() { int i = null; }", "does not compile it"),
        ("3.1.5", "import 'dart:typed_data'; void main() { Uint8List(1).asUnmodifiableView(); }", "lacks"),
        ("3.1.5", "void main() { Stream<int>.empty(broadcast: false); }", "lacks `Stream.empty(broadcast:)`"),
        ("3.7.3", "void main() { Future.syncValue(1); }", "lacks `Future.syncValue`"),
        ("3.6.1", "void main() { var _ = 1; print(_); }", "means something else in the language 3.6"),
    ],
)
def test_a_rejection_for_the_language_or_the_library_is_no_finding(cli, tmp_path, dart, text, phrase):
    (tmp_path / "p.dart").write_text(text)
    assert_one_clear_error(cli("check", "p.dart", "--dart", dart, *PLAINLY), phrase)


@pytest.mark.parametrize(
    "diagnostic",
    [
        "The getter 'length' isn't defined for the class 'Object'.",
        "The getter 'length' isn't defined for the class 'String'.",
        "Undefined name 'absent'.",
        "Method not found: 'print'.",
    ],
)
def test_a_rejection_is_not_excused_unless_the_library_does_lack_the_name(
    diagnostic, pinned, runner, tmp_path
):
    (source := tmp_path / "p.dart").write_text(
        "void main() { Object o = ''; if (o is String) print(o.length); }"
    )
    rejection = Outcome((), Ending("rejected", f"p.dart:1:1: Error: {diagnostic}"))
    assert (
        excuse(source, in_mode(replace(pinned, version="3.11.0")), rejection, in_mode(pinned), runner) is None
    )


@pytest.mark.usefixtures("only_the_pinned_dart")
class TestWithOneDart:
    def test_what_the_specification_leaves_open_is_unsupported(self, cli):
        result = cli("check", FAILING / "zone-after-own-future.dart", "--out", "o")
        assert_one_clear_error(result, "calls back in another zone")
        assert "compared only with each other" in result.stdout

    def test_agreeing_does_not_vouch_for_the_front_end_and_the_user_can_say_what_is_right(
        self, cli, tmp_path
    ):
        (tmp_path / "p.dart").write_text("void main() { print('é'); print(2); }")
        result = cli("check", "p.dart", "--mode", "plain")
        assert (result.returncode, "does not vouch" in result.stdout) == (0, True)
        assert "\n1 program in" in result.stdout
        (tmp_path / "p.expected").write_text("é\n3\n")
        result = cli("check", "p.dart", "--mode", "plain", "--expected", "p.expected", "--out", "o")
        (finding,) = summary_in(tmp_path / "o")["findings"]
        assert (result.returncode, finding["basis"]) == (1, "user")
        report = (tmp_path / "o" / finding["source"]).with_name("report.md").read_text()
        assert "by the file that was given with it" in report
        assert "It is not reduced" in report

    @pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
    def test_files_as_people_save_them_get_the_same_verdict(self, cli, tmp_path, encoding):
        texts = {
            "p.dart": "import 'q.dart';\nvoid main() {\n  print(word);\n}",
            "q.dart": "const word = '''é\n€''';",
            "p.expected": "é \n€\n\n",
        }
        for name, text in texts.items():
            (tmp_path / name).write_text(text, encoding=encoding, newline="\r\n")
        result = cli("check", "p.dart", "--expected", "p.expected", *PLAINLY)
        assert (result.returncode, summary_in(tmp_path / "o")["agreed"]) == (0, 1), result.stderr

    def test_a_legacy_encoding_is_named(self, cli, tmp_path):
        (tmp_path / "p.dart").write_text("void main() {\n  print('café');\n}", encoding="cp1252")
        assert_one_clear_error(cli("check", "p.dart"), "line 2", "Windows-1252", "save it as UTF-8")
        (tmp_path / "p.dart").write_text("// café\nvoid main() { print(1); }", encoding="cp1252")
        assert_one_clear_error(cli("run", "p.dart"), "line 1", "save it as UTF-8")

    @pytest.mark.release
    def test_modes_are_compared_where_the_machine_cannot_run_the_file(self, cli, pinned, tmp_path):
        (tmp_path / "p.dart").write_text("void main() { print(UriData.parse('data:,fragile').contentText); }")
        sdk = current_sdk(tmp_path / "sdk", pinned, "--faulty-release")
        result = cli("check", "p.dart", "--dart", sdk, "--mode", "aot", *PLAINLY)
        (finding,) = summary_in(tmp_path / "o")["findings"]
        assert (result.returncode, finding["basis"], finding["blame"]) == (1, "witness", "aot")
        assert "compares Dart with itself" in result.stdout

    def test_output_that_changes_by_itself_is_not_compared(self, cli, tmp_path):
        (tmp_path / "p.dart").write_text("import 'dart:io'; void main() { print(pid); }")
        assert_one_clear_error(cli("check", "p.dart"), "dart:io::pid")

    def test_a_crash_of_the_pinned_front_end_is_a_finding(self, cli, tmp_path):
        (tmp_path / "p.dart").write_text("void main() { print([for (int _ = 0; false; ) 'other']); }")
        result = cli("check", "p.dart", *PLAINLY)
        (finding,) = summary_in(tmp_path / "o")["findings"]
        assert (finding["kind"], finding["blame"], finding["basis"]) == ("crash", "front-end", "no-crash"), (
            result.stdout
        )

    @pytest.mark.release
    def test_kernel_that_cannot_be_read_takes_the_blame_of_a_dart_that_fails_alike(
        self, pinned, runner, tmp_path
    ):
        target = in_mode(find_dart(current_sdk(tmp_path / "sdk", pinned)))
        case = read_case(case_named("number-tear-offs-unequal"))
        finding = Triage(comparer_for(runner), 0).finding(difference_on(target, case.subject.tree, runner))
        assert finding.blame == "runtime"
        assert "The Kernel of Dart 3.14.0 cannot be read" in bug_report(finding)

    def test_a_known_bugs_report_points_to_its_case(self, cli, tmp_path):
        (tmp_path / "p.dart").write_text(
            "void main() { print(int.parse('9007199254740993') == 9007199254740992.0); }"
        )
        assert cli("check", "p.dart", *PLAINLY).returncode == 0
        (report,) = (tmp_path / "o").glob("findings/*/report.md")
        assert "corpus case `int-double-comparison.dart`" in report.read_text()
        assert "An `int` is rounded before it is compared" in report.read_text()
        assert "https://github.com/dart-lang/sdk/issues/" in report.read_text()
        assert case_named("int-double-comparison").with_suffix(".dart").read_text() in report.read_text()

    def test_the_regression_test_fails_just_where_dart_is_wrong(
        self, cli, old_dart, only_two_darts, runner, tmp_path
    ):
        (tmp_path / "p.dart").write_text(
            "main(List<String> _) { Future(() => print('ab'.contains(RegExp('^b'), 1))); print(r'$'); }"
        )
        cli("check", "p.dart", "--dart", old_dart.version, "--mode", "optimized", "--no-reduce", "--out", "o")
        (test,) = (tmp_path / "o").glob("findings/*/repro_test.dart")
        # The bug shows in plain mode too, so the test needs no flags.
        assert "VMOptions" not in test.read_text()
        (tmp_path / "expect").mkdir()
        (tmp_path / "expect" / "expect.dart").write_text(
            "class Expect { static listEquals(List a, List b) => '$a' == '$b' ? null : throw 'expected $a'; }"
        )
        (tmp_path / ".dart_tool").mkdir()
        config = {"configVersion": 2, "packages": [{"name": "expect", "rootUri": "../expect/"}]}
        (tmp_path / ".dart_tool" / "package_config.json").write_text(json.dumps(config))
        mended = shutil.copy(test, tmp_path / "mended_test.dart")
        mended.write_text(
            test.read_text().replace("contains(RegExp('^b'), 1)", "indexOf(RegExp('^b'), 1) >= 0")
        )
        target = in_mode(old_dart)
        assert target.observe_alone(test, runner).ending.text == "expected [$, false]"
        assert target.observe_alone(mended, runner).ending.kind == "normal"


@pytest.mark.slow
def test_whether_copies_are_identical_is_no_finding_but_another_wrong_result_beside_it_is(cli, tmp_path):
    start = "void main() { var a = 'a'; var big = 9007199254740993;"
    (tmp_path / "copies.dart").write_text(f"{start} print(identical('${{a}}b', 'ab')); }}")
    (tmp_path / "wrong.dart").write_text(
        f"{start} print(identical('ab', 'ab')); print(big == 9007199254740992.0); }}"
    )
    cli("check", "copies.dart", "wrong.dart", *PLAINLY)
    copies, wrong = summary_in(tmp_path / "o")["results"]
    assert (copies["status"], wrong["status"]) == ("unsupported", "differ")
    assert "identical" in copies["cause"]
