"""The mode aot, and findings of the kind `unsound`."""

import pytest

from harness import load
from harness.backends import Runner, in_mode
from harness.backends.base import SOUND
from harness.backends.monitors import StaticTypes
from harness.backends.release import Release, TypeFlow
from harness.backends.release_compilers import failed_release
from harness.backends.versions import counterparts
from harness.bugs.replaying import record, replay
from harness.bugs.store import case_named
from harness.campaign.folder import read_finding
from harness.process import Limits
from harness.sdk import Dart, install
from harness.signature import Symptom
from harness.triage.blame import symptoms_by_version
from machine import InvalidProgram, Outcome
from machine.outcome import Ending
from tests.current_sdk import current_sdk
from tests.support import assert_one_clear_error, program, script, show, summary_in

# 7.0 == 7, so the case matches. The analysis takes a constant that is not identical for one that is not equal.
WRONG_IN_RELEASE = """// @dart=3.3
void main() {
  const Object seven = 7.0;
  switch (seven) {
    case 7:
      print('equal');
    default:
      print('unequal');
  }
}
"""

# The default is inferred before the parameter's type is, so the literal stays an int.
UNSOUND = """// @dart=3.3
class Cup {
  factory Cup({double litres}) = Mug;
}

class Mug<T> implements Cup {
  final double litres;
  Mug({this.litres = 1});
}

void main() {
  print(Mug<int>().litres);
}
"""


@pytest.mark.release
@pytest.mark.usefixtures("only_two_darts")
def test_a_bug_of_the_pipeline_is_blamed_on_it_and_can_be_kept(cli, old_dart, runner, tmp_path):
    (tmp_path / "p.dart").write_text(WRONG_IN_RELEASE)
    modes = ("--mode", "plain", "--mode", "aot")
    result = cli("check", "p.dart", "--dart", old_dart.version, *modes, "--no-reduce", "--out", "o")
    summary = summary_in(tmp_path / "o")
    (finding,) = summary["findings"]
    assert (result.returncode, finding["blame"], finding["target"]) == (1, "aot", "3.7.3/aot")
    assert {name: counts["differed"] for name, counts in summary["targets"].items()} == {
        "3.7.3/plain": 0,
        "3.7.3/aot": 1,
    }
    folder = (tmp_path / "o" / finding["source"]).parent
    for text in (
        result.stdout,
        (folder / "report.md").read_text(),
        (tmp_path / "o" / "report.html").read_text(),
    ):
        assert "dart compile exe" in text
        assert "leaves out the native back end" in text
    assert cli("corpus", "add", folder, "--name", "kept").returncode == 0
    assert replay(tmp_path / "corpus" / "kept.json", in_mode(old_dart), runner).status == "fails as expected"


@pytest.mark.usefixtures("only_two_darts")
def test_unsound_kernel_is_the_front_ends_fault_and_no_measure_of_the_output(cli, old_dart, tmp_path):
    (tmp_path / "p.dart").write_text(UNSOUND)
    result = cli("check", "p.dart", "--dart", old_dart.version, "--no-reduce", "--out", "o")
    (finding,) = summary_in(tmp_path / "o")["findings"]
    assert (result.returncode, finding["kind"], finding["blame"]) == (1, "unsound", "front-end")
    folder = (tmp_path / "o" / finding["source"]).parent
    report = (folder / "report.md").read_text()
    assert (
        "p.dart:8: claimed to be always of the type double, but it is the int 1\nMug({this.litres = 1});"
        in report
    )
    assert "Expected" not in report
    assert read_finding(folder).expected.lines == ()
    assert [file["dart_ending"] for file in summary_in(tmp_path / "o")["results"]] == ["crash"]


@pytest.mark.release
@pytest.mark.usefixtures("only_two_darts")
def test_a_crash_on_unsound_kernel_is_the_front_ends_fault_on_a_later_dart_too(cli, old_dart, tmp_path):
    (tmp_path / "p.dart").write_text(UNSOUND)
    sdk = current_sdk(tmp_path / "sdk", old_dart)
    cli("check", "p.dart", "--dart", sdk, "--mode", "plain", "--no-reduce", "--out", "o")
    (finding,) = summary_in(tmp_path / "o")["findings"]
    assert (finding["kind"], finding["blame"]) == ("crash", "front-end")


def test_a_forwarding_stub_checks_its_arguments_without_a_cast(pinned, runner, tmp_path):
    (source := tmp_path / "p.dart").write_text("""
        abstract class A { void foo(covariant Object x); }
        class C { void foo(String x) => print(x); }
        class B extends C implements A {}
        void main() { A a = B(); a.foo('a'); try { a.foo(1); } on TypeError { print('checked'); } }
    """)
    assert in_mode(pinned, "aot").observe_alone(source, runner) == Outcome(("a", "checked"))
    assert TypeFlow(pinned).observe_alone(source, runner) == SOUND


def test_calls_into_the_platform_keep_their_arguments(old_dart, pinned, runner, tmp_path):
    """Each has one caller and a constant argument, which signature shaking would move into the platform's code."""
    text = "void main() { print(Duration(hours: 2).inMinutes); print(BigInt.from(6).toSigned(3)); }"
    (source := tmp_path / "p.dart").write_text(text)
    assert in_mode(old_dart, "aot").observe_alone(source, runner) == Outcome(("120", "-2"))
    assert Release(old_dart).compile_alone(source, tmp_path / "p.dill", runner) is None
    assert TypeFlow(pinned).observe_alone(source, runner) == SOUND
    with pytest.raises(InvalidProgram, match="it is a release build"):
        load(tmp_path / "p.dill")


@pytest.mark.release
def test_a_campaign_counts_the_claims_of_both_monitors(cli, old_dart, tmp_path):
    result = cli(
        "fuzz", "--dart", old_dart.version, "--mode", "aot", "-n", 10, "--seed", 1, "--size", 2, "--out", "o"
    )
    summary = summary_in(tmp_path / "o")
    assert result.returncode == 0, result.stdout + result.stderr
    assert summary["targets"]["3.7.3/aot"]["programs"] == 10
    assert summary["claims"]["checked"].keys() >= {"variable", "argument", "direct call", "unboxing"}
    assert summary["claims"]["stopped"] == {}


def test_a_full_sdk_makes_a_native_build_even_within_a_project_with_hooks(cli, old_dart, saved, tmp_path):
    (tmp_path / "hook").mkdir()
    (tmp_path / "hook" / "build.dart").touch()
    sdk = current_sdk(tmp_path / "sdk", old_dart, "--faulty-release")
    files = [saved(program(show(word), language="3.7"), f"{word}.json") for word in ("plain", "fragile")]
    result = cli("check", *files, "--dart", sdk, "--mode", "aot", "--no-reduce", "--out", "o")
    summary = summary_in(tmp_path / "o")
    assert (result.returncode, summary["agreed"], [f["blame"] for f in summary["findings"]]) == (
        1,
        1,
        ["aot"],
    )
    assert "native back end" not in result.stdout


def test_a_program_that_asks_for_its_kind_of_build_is_not_compared_across_them(cli, old_dart, tmp_path):
    (tmp_path / "p.dart").write_text("void main() { print(const bool.fromEnvironment('dart.vm.product')); }")
    result = cli("check", "p.dart", "--dart", current_sdk(tmp_path / "sdk", old_dart), "--mode", "aot")
    assert_one_clear_error(result, "means something else in a release build")


def test_a_dart_without_a_release_pipeline_is_refused(cli, old_dart, tmp_path):
    bare = script(tmp_path / "dart", f'exec {old_dart.executable} "$@"')
    assert not Release(Dart(bare, old_dart.version, False)).is_available
    assert_one_clear_error(
        cli("fuzz", "--dart", bare, "--mode", "aot"), "lacks the tools for the mode aot", "--dart"
    )


@pytest.mark.slow
def test_a_native_build_runs_under_the_heap_limit(pinned, tmp_path):
    (source := tmp_path / "p.dart").write_text(
        "void main() { print([for (var i = 0; i < 40; i++) List.filled(1 << 20, i)].length); }"
    )
    with Runner(Limits(heap_megabytes=100)) as small:
        assert small.run([source], in_mode(pinned, "aot"))[0].ending.text == "OutOfMemoryError"


def test_a_crash_of_the_pipeline_is_named_by_its_place():
    def symptom(name):
        said = f"Unhandled exception:\nBad state: no member {name}\n#0      Shaker.visit (package:vm/a.dart:3)\n#1      main (b.dart:1)"
        return Symptom.of(Outcome(()), Outcome((), failed_release(said)))

    assert symptom("first") == symptom("second")
    assert (symptom("first").is_compile_failure, symptom("first").frames) == (True, ("Shaker.visit", "main"))


def _case_that_stops_the_monitor(folder):
    """The machine does not model `UriData`, so it never gets to the broken claim."""
    shipped = case_named("null-assert-pattern-cache-unsound")
    (path := folder / shipped.name).write_text(shipped.read_text())
    source = shipped.with_suffix(".dart").read_text()
    path.with_suffix(".dart").write_text(
        source.replace("void main() {", "void main() { UriData.parse('data:,');")
    )
    return path


def test_a_monitor_that_stops_early_does_not_clear_a_version(old_dart, runner, tmp_path):
    path = _case_that_stops_the_monitor(tmp_path)
    before = path.read_text()
    assert replay(path, in_mode(old_dart), runner).status == "not applicable"
    assert "stopped early" in record(path, in_mode(old_dart), runner)
    assert path.read_text() == before


@pytest.mark.release
def test_a_version_whose_monitor_stops_early_is_not_listed(old_dart, runner, tmp_path):
    source = _case_that_stops_the_monitor(tmp_path).with_suffix(".dart")
    target = StaticTypes(old_dart)
    install("3.6.1")
    assert counterparts(source, target)
    broken = Outcome((), Ending("unsound", "a claim"))
    assert list(symptoms_by_version(source, SOUND, broken, target, runner)) == [old_dart.version]
