"""What only a full SDK has, on the pinned one."""

import re
import subprocess
from dataclasses import replace

import pytest

from generators.program import samples
from generators.registry import select_features
from harness import assert_conforms, to_dart
from harness.backends import in_mode
from harness.backends.front_end import compile_file
from harness.backends.kernel import lowered
from harness.bugs.replaying import replay
from harness.bugs.store import case_named, read_case
from harness.sdk import DEFAULT_VERSION
from harness.sdk.dart import environment
from machine import run
from machine.kernel.storage.dill import read_component
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from tests.support import (
    ROOT,
    call,
    nightly,
    op,
    program,
    readme_example,
    run_trees,
    show,
    source_of_case,
    summary_in,
    var,
)

pytestmark = pytest.mark.release


def test_every_recorded_offset_of_its_platform_matches(pinned):
    platform = pinned.executable.parents[1] / "lib" / "_internal" / "vm_platform.dill"
    assert read_component(platform.read_bytes()).offsets_checked > 10_000


def test_its_kernel_is_without_the_platform(pinned, tmp_path):
    (source := tmp_path / "p.dart").write_text("void main() {}")
    assert compile_file(pinned, source, tmp_path / "p.dill") is None
    component = read_component((tmp_path / "p.dill").read_bytes())
    assert list(component.libraries) == [source.as_uri()]


def test_a_campaign_in_each_mode(cli, pinned, tmp_path):
    modes = [f"--mode={mode}" for mode in ("plain", "optimized", "deopt", "random", "aot")]
    result = cli("fuzz", "--dart", pinned.version, *modes, "-n", 10, "--seed", 1, "--size", 2, "--out", "o")
    summary = summary_in(tmp_path / "o")
    assert result.returncode == 0, result.stdout + result.stderr
    assert [counts["programs"] for counts in summary["targets"].values()] == [10] * 5
    assert summary["claims"]["checked"].keys() >= {"variable", "direct call", "unboxing"}
    assert not summary["lacks_native_back_end"]


def test_a_native_build_shows_a_bug_of_the_pipeline(pinned, runner):
    case = case_named("release-restores-assigned-receiver")
    assert replay(case, in_mode(pinned), runner).status == "fails as expected"
    assert in_mode(pinned).observe_alone(case.with_suffix(".dart"), runner) == read_case(case).expected


def test_the_analyzer_runs(pinned, tmp_path):
    (tmp_path / "p.dart").write_text("void main() { int x = ''; }")
    result = subprocess.run(
        [pinned.executable, "analyze", "p.dart"], cwd=tmp_path, capture_output=True, env=environment()
    )
    assert b"invalid_assignment" in result.stdout


def test_a_property_and_a_night_in_the_mode_aot(pytester, pinned, tmp_path):
    pytester.makepyfile(readme_example())
    options = ("--programs", "2", "--dart", pinned.executable, "--mode", "aot", "--hypothesis-seed=0")
    pytester.runpytest_subprocess(*options).assert_outcomes(passed=1)
    result = nightly(tmp_path, "--size", "1", "--jobs", "1", "--mode", "aot", DART=pinned.executable)
    assert result.returncode == 0, result.stdout + result.stderr
    assert summary_in(tmp_path / "out")["targets"][f"{DEFAULT_VERSION}/aot"]["programs"] > 0


def with_shorthands(tree):
    return replace(tree, language="3.10", spellings=("dot-shorthands",))


def test_a_dot_shorthand_is_written_only_where_the_context_names_the_class(pinned):
    def declared(type_, value):
        return with_shorthands(program(n.VariableDeclaration("x", type_, value), show(var("x"))))

    chain = declared(t.nullable(t.INT), op(call("core::int.parse", "-1"), "abs"))
    assert "int? x = .parse('-1').abs();" in to_dart(chain)
    assert assert_conforms(chain, dart=DEFAULT_VERSION).lines == ("1",)
    assert "num x = int.parse" in to_dart(declared(t.NUM, call("core::int.parse", "1")))
    assert "int x = int.parse" in to_dart(declared(t.INT, op(call("core::int.parse", "1"), "+", 1)))


def test_dot_shorthands_do_not_change_what_dart_makes_of_a_program(pinned, runner):
    features = select_features(["classes", "enums", "generics", "switch", "extension-types"], pinned.release)
    trees = [
        sample.generated.program for sample in samples(0, features, stop=15, dart_release=pinned.release)
    ]
    shortened = [with_shorthands(tree) for tree in trees]
    assert sum(len(re.findall(r"[ (]\.[a-z]", to_dart(tree))) for tree in shortened) > 50
    assert run_trees(runner, shortened, in_mode(pinned)) == run_trees(runner, trees, in_mode(pinned))


def test_a_broken_claim_is_found_in_a_file_of_a_recent_language(cli, pinned, tmp_path):
    text = (source_of_case("null-aware-cascade-promotes-scrutinee")).read_text()
    (tmp_path / "p.dart").write_text(text.replace("other", "renamed"))
    result = cli("check", "p.dart", "--dart", pinned.version, "--no-reduce", "--out", "o")
    assert "known: null-aware-cascade-promotes-scrutinee" in result.stdout, result.stdout + result.stderr
    assert [finding["kind"] for finding in summary_in(tmp_path / "o")["findings"]] == ["unsound"]


def test_its_kernel_means_what_it_prints(pinned, runner):
    sources = sorted((ROOT / "tests" / "conformance" / "programs").glob("[clm]*.dart"))
    with runner.batch(sources) as batch:
        on_the_machine = {source: run(program).outcome for source, program in lowered(batch).items()}
        assert on_the_machine == batch.outcomes(in_mode(pinned))
