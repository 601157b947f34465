"""Did my change break anything? Named builds, the baseline and bisection, on the real VM."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, assert_one_clear_error, script, source_of_case, summary_in

PLAINLY = ("--mode", "plain", "--out", "o")
FRAGILE = "void main() {\n  print('spare');\n  print('fragile');\n}\n"
# Both builds get its first line wrong, by a known bug.
SHARED = "void main() {\n  print(int.parse('9007199254740993') == 9007199254740992.0);\n}\n"


@pytest.fixture
def patched(pinned, only_the_pinned_dart, tmp_path):
    """The pinned SDK after a bad change."""
    run = f'{pinned.executable} "$@" | sed -u s/fragile/broken/'
    return script(tmp_path / "patched" / "dart", f'exec bash -o pipefail -c {shlex.quote(run)} - "$@"')


@pytest.fixture
def files(tmp_path):
    (tmp_path / "t").mkdir()
    for name, text in {"fragile": FRAGILE, "shared": SHARED, "fine": "void main() {}"}.items():
        (tmp_path / "t" / f"{name}.dart").write_text(text)
    return tmp_path / "t"


def test_a_report_names_the_build_that_failed(cli, pinned, patched, files, tmp_path):
    builds = ("--dart", f"before={pinned.executable}", "--dart", f"after={patched}")
    result = cli("check", files / "fragile.dart", *builds, *PLAINLY)
    summary = summary_in(tmp_path / "o")
    (finding,) = summary["findings"]
    assert {name: counts["differed"] for name, counts in summary["targets"].items()} == {
        "before/plain": 0,
        "after/plain": 1,
    }
    assert (finding["target"], finding["versions"]) == ("after/plain", {"after": True, pinned.version: False})
    report = (tmp_path / "o" / finding["source"]).with_name("report.md").read_text()
    assert f"Run:\n\n```sh\n{patched} repro.dart" in report
    replay = re.search("replay: dartconform (.*)", result.stdout)[1]
    assert cli(*shlex.split(replay), "--no-reduce").returncode == 1


def test_two_builds_of_one_version_are_told_apart_without_names(cli, pinned, patched, files, tmp_path):
    cli("check", files / "fragile.dart", "--dart", pinned.version, "--dart", patched, "--no-reduce", *PLAINLY)
    differed = {name: counts["differed"] for name, counts in summary_in(tmp_path / "o")["targets"].items()}
    assert differed == {f"{pinned.version}+1/plain": 0, f"{pinned.version}+2/plain": 1}


def test_one_name_for_two_builds_is_refused(cli, pinned, patched):
    result = cli("fuzz", "--dart", f"mine={pinned.executable}", "--dart", f"mine={patched}")
    assert_one_clear_error(result, "two builds are called `mine`")
    assert_one_clear_error(
        cli("fuzz", "--baseline", pinned.version, "--dart", pinned.version), "the very Dart under test"
    )


def test_only_what_the_baseline_gets_right_is_reported(cli, pinned, patched, files, tmp_path):
    result = cli("check", files, "--dart", f"mine={patched}", "--baseline", pinned.version, *PLAINLY)
    summary = summary_in(tmp_path / "o")
    (finding,) = summary["findings"]
    assert (result.returncode, Path(finding["origin"]).name, finding["lines"]) == (1, "fragile.dart", 3)
    assert (summary["agreed"], summary["shared_with_baseline"]) == (1, 1)
    assert "shared.dart goes wrong on the baseline too" in result.stdout
    assert (
        cli("check", files / "shared.dart", "--dart", patched, "--baseline", pinned.version).returncode == 0
    )


def test_a_change_is_reported_before_a_bug_that_both_have_and_where_the_machine_cannot_run(
    cli, pinned, patched, tmp_path
):
    (tmp_path / "before.dart").write_text(SHARED.replace("{", "{ print('fragile');"))
    (tmp_path / "beyond.dart").write_text("import 'dart:io'; void main() { stdout.writeln('fragile'); }")
    cli(
        "check",
        "before.dart",
        "beyond.dart",
        "--dart",
        patched,
        "--baseline",
        pinned.version,
        "--no-reduce",
        *PLAINLY,
    )
    findings = summary_in(tmp_path / "o")["findings"]
    assert sorted((finding["origin"], finding["basis"]) for finding in findings) == [
        ("before.dart", "lowering"),
        ("beyond.dart", "witness"),
    ]


def test_a_known_bug_that_the_baseline_lacks_is_new(cli, pinned, old_dart, only_two_darts, tmp_path):
    options = (source_of_case("contains-cuts-the-string"), "--dart", old_dart.version, "--no-reduce")
    assert cli("check", *options).returncode == 0
    assert cli("check", *options, "--baseline", pinned.version).returncode == 1


def test_a_campaign_against_a_baseline_needs_no_corpus_and_resumes(cli, pinned, patched, tmp_path):
    options = ("--dart", f"mine={patched}", "--baseline", pinned.version, "--seed", 1, "--size", 1, "-n", 30)
    # Under this semantics both builds go wrong alike on some programs.
    result = cli("fuzz", *options, "--semantics", "mutant:division-floors", "--features", "loops", *PLAINLY)
    summary = summary_in(tmp_path / "o")
    assert (result.returncode, summary["findings"]) == (0, [])
    assert summary["shared_with_baseline"] == summary["differed"] > 0
    assert cli("fuzz", "--resume", "--out", "o").returncode == 0


def test_the_recipe_finds_the_commit_that_brought_a_bug(pinned, old_dart, only_two_darts, tmp_path):
    """Each commit of this SDK builds a real VM, nothing at all, or a broken one. The bug is a known one."""
    good, bad = (f"ln -s {dart.executable.parents[1]} $out" for dart in (pinned, old_dart))
    builds = [good, good, "exit 1", "mkdir $out", good, bad, bad]
    (sdk := tmp_path / "sdk").mkdir()
    (tmp_path / "bug.dart").write_text(source_of_case("contains-cuts-the-string").read_text())
    environment = os.environ | {
        "HOME": str(tmp_path),
        "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
    }

    def shell(text):
        return subprocess.run(text, shell=True, cwd=sdk, env=environment, capture_output=True, text=True)

    shell("git init && git config user.name test && git config user.email test@localhost")
    for number, build in enumerate(builds):
        place = "out=out/ReleaseX64/dart-sdk; rm -rf out; mkdir -p out/ReleaseX64"
        script(sdk / "tools" / "build.py", f"{place}\n{build} # {number}")
        shell(f"git add tools && git commit -m 'change {number}'")
    recipe = re.search(
        r"```sh\n(git bisect start.*?)```", (ROOT / "docs" / "your-change.md").read_text(), re.DOTALL
    )[1]
    result = shell(recipe.replace("BAD GOOD", "HEAD HEAD~6"))
    assert re.search(r"is the first bad commit.*?change (\d)", result.stdout, re.DOTALL)[1] == "5"
    assert "skipped: there is no Dart" in result.stdout + result.stderr
    assert sorted(path.name for path in (sdk / "out").iterdir()) == ["ReleaseX64"]


@pytest.mark.parametrize("mistake", [["absent.dart"], ["--no-such-option"]])
def test_a_mistake_in_the_command_stops_a_bisection(mistake, cli):
    assert cli("check", "--bisect", *mistake).returncode == 128


def test_a_file_that_must_be_rejected(cli, only_the_pinned_dart, tmp_path):
    (tmp_path / "bad.dart").write_text("void main() { int x = ''; }")
    (tmp_path / "good.dart").write_text("void main() {}")
    assert cli("check", "bad.dart", "--rejected").returncode == 0
    assert cli("check", "good.dart", "--rejected", *PLAINLY).returncode == 1
    assert sorted((f["kind"], f["blame"]) for f in summary_in(tmp_path / "o")["findings"]) == [
        ("accepted", "analyzer"),
        ("accepted", "front-end"),
    ]
    assert cli("corpus", "add", "o").returncode == 0
    assert "2 fails as expected" in cli("corpus", "verify").stdout
