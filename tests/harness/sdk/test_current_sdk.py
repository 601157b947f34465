"""The main jobs, through a wrapper that behaves as a current full SDK is said to."""

import json
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from generators.program import samples
from generators.registry import select_features
from harness import load, to_dart
from harness.backends import in_mode
from harness.backends.front_end import compile_file
from harness.bugs.replaying import replay
from harness.bugs.store import SHIPPED, case_named, read_case
from harness.sdk import DEFAULT_VERSION, find_dart
from machine import Program, run
from machine.kernel.storage.dill import read_component
from tests.current_sdk import current_sdk
from tests.current_sdk.wrapper import MODIFIED_PARAMETER
from tests.support import (
    RELEASED,
    ROOT,
    assert_one_clear_error,
    generated,
    nightly,
    readme_example,
    summary_in,
)


@pytest.fixture
def awkward_project(tmp_path, monkeypatch):
    """Puts everything inside a project on language 3.13, which has build hooks, and `@` in each scratch path."""
    (tmp_path / "hook").mkdir()
    (tmp_path / "hook" / "build.dart").touch()
    make_project(tmp_path, "3.13")
    (tmp_path / "me@work").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "me@work"))


@pytest.fixture
def sdk(awkward_project, pinned, tmp_path):
    return current_sdk(tmp_path / "sdk", pinned)


def make_project(folder, language):
    package = {"name": "app", "rootUri": "../", "packageUri": "lib/", "languageVersion": language}
    (folder / ".dart_tool").mkdir()
    (folder / ".dart_tool" / "package_config.json").write_text(
        json.dumps({"configVersion": 2, "packages": [package]})
    )


def test_the_wrapper_refuses_what_the_first_release_wrote(pinned, tmp_path):
    source = RELEASED / "corpus" / "dynamic-call-unchecked.dart"
    result = subprocess.run([current_sdk(tmp_path, pinned), "run", source], capture_output=True, text=True)
    assert (result.returncode, "Can't have modifier 'final' here" in result.stderr) == (254, True)


def test_every_emitted_file_names_its_language_and_avoids_what_later_ones_ban():
    # Patterns may still have `var` and `final`, and the expression cannot tell them from parameters.
    emitted = [
        to_dart(
            replace(made, spellings=tuple(name for name in made.spellings if name != "inferred-patterns"))
        )
        for made in (sample.generated.program for sample in generated(40, size=3))
    ]
    stored = [path.read_text() for path in [*SHIPPED.rglob("*.dart"), *(ROOT / "harness").rglob("*.dart")]]
    assert [text[:80] for text in emitted + stored if not re.match(r"// @dart=\d\.\d+\n", text)] == []
    assert [found[0] for text in emitted + stored if (found := MODIFIED_PARAMETER.search(text))] == []


@pytest.mark.release
def test_fuzz(cli, sdk, tmp_path):
    result = cli("fuzz", "--dart", sdk, "--programs", 12, "--seed", 2, "--size", 2, "--jobs", 1, "--out", "o")
    assert result.returncode == 0, result.stdout + result.stderr
    assert summary_in(tmp_path / "o")["targets"]["3.14.0/optimized"]["programs"] == 12


def test_a_newer_dart_gets_its_own_language_and_primary_constructors_without_a_flag():
    release = (3, 14, 0)
    features = select_features(["classes", "primary-constructors"], release)
    assert "primary-constructors" in select_features(None, release)
    texts = [
        to_dart(sample.generated.program) for sample in samples(1, features, stop=6, dart_release=release)
    ]
    assert all(text.startswith("// @dart=3.14\n") and "Run with" not in text for text in texts)
    assert any(re.search(r"class C\d+\(", text) for text in texts)


@pytest.mark.parametrize("name", ["wildcard-loop-element-crash", "release-constant-switch-continue-crash"])
@pytest.mark.slow
def test_a_crash_whose_frames_are_renamed_is_still_there(name, pinned, runner, tmp_path):
    later = find_dart(current_sdk(tmp_path, pinned, "--renamed-frames"))
    failure = read_case(path := case_named(name)).failure
    if failure.blame == "front-end":
        assert "Renamed" in in_mode(later).observe_alone(path.with_suffix(".dart"), runner).ending.text
        assert replay(path, in_mode(later), runner).status == "still there"
    (stored, *_) = failure.symptoms
    cause = stored.causes[0].replace(stored.frames[0], "Other.name")
    renamed = replace(stored, causes=(cause,), frames=("Other.name", "main"))
    assert (failure.is_shown_by(renamed, later.label), failure.is_shown_by(renamed, pinned.label)) == (
        True,
        False,
    )
    assert not failure.is_shown_by(replace(renamed, causes=("another cause",)), later.label)


def test_the_pinned_sdk_is_installed_before_a_campaign_on_a_later_one(cli, pinned, tmp_path, monkeypatch):
    monkeypatch.setenv("DARTCONFORM_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("DARTCONFORM_CONDA_CHANNEL", (tmp_path / "empty").as_uri())
    result = cli("fuzz", "--dart", current_sdk(tmp_path / "sdk", pinned), "--out", "o")
    assert_one_clear_error(result, "cannot download", DEFAULT_VERSION)
    assert not (tmp_path / "o").exists()


def test_a_known_bug_is_said_once_to_be_still_there(cli, awkward_project, pinned, tmp_path):
    sdk = current_sdk(tmp_path / "sdk", pinned)
    forms = [case_named(f"or-pattern-skips-{form}") for form in ("getter", "late-field")]
    result = cli("check", *forms, "--dart", sdk, "--no-reduce", "--out", "o")
    assert result.returncode == 0, result.stdout + result.stderr
    assert re.findall("still there: .*", result.stdout) == ["still there: or-pattern-skips-getter on 3.14.0"]


@pytest.mark.release
def test_a_property(pytester, sdk):
    pytester.makepyfile(readme_example())
    pytester.runpytest_subprocess("--programs", "2", "--dart", sdk).assert_outcomes(passed=1)


@pytest.mark.release
def test_the_nightly_run_and_recording_its_version(cli, sdk, tmp_path):
    (tmp_path / "corpus").mkdir()
    for path in (RELEASED / "corpus").glob("[ad]*"):
        shutil.copy(path, tmp_path / "corpus")
    before = sorted((tmp_path / "corpus").iterdir())
    result = nightly(tmp_path, "--size", "1", "--jobs", "1", DART=sdk)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "3 cases on Dart 3.14.0: 1 now passes, 1 passes, 1 still there" in result.stdout
    assert sorted((tmp_path / "corpus").iterdir()) == before
    assert "dynamic-call-unchecked: fails on 3.14.0" in cli("corpus", "record", "--dart", sdk).stdout
    assert "1 fails as expected" in cli("corpus", "verify", "--dart", sdk).stdout


@pytest.mark.parametrize("options", [(), ("--old-cli",)])
def test_the_kernel_of_a_full_sdk_is_without_the_platform(pinned, tmp_path, options):
    (source := tmp_path / "p.dart").write_text("void main() { print(1); }")
    assert (
        compile_file(find_dart(current_sdk(tmp_path, pinned, *options)), source, tmp_path / "p.dill") is None
    )
    assert run(read_component((tmp_path / "p.dill").read_bytes()).program()).outcome.lines == ("1",)


def test_a_file_in_a_project_on_a_newer_language_runs_if_its_syntax_allows(cli, tmp_path):
    make_project(tmp_path, "3.13")
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "word.dart").write_text("const word = 'hello';")
    (tmp_path / "old.dart").write_text("import 'package:app/word.dart'; void main() { print(word); }")
    assert isinstance(load(tmp_path / "old.dart"), Program)
    assert (
        "1 agreed"
        in cli(
            "check",
            "old.dart",
        ).stdout
    )


@pytest.mark.parametrize(
    ("project", "text"),
    [
        ("3.13", "class Point(var int x); void main() {}"),
        (None, "// A header.\n// @dart=3.13\nvoid main() {}"),
        (None, "class Point(var int x); void main() {}"),
    ],
    ids=["project", "comment", "experiment"],
)
def test_newer_syntax_is_blamed_on_the_pinned_front_end(cli, tmp_path, project, text):
    if project:
        make_project(tmp_path, project)
    (tmp_path / "new.dart").write_text(text)
    for arguments in (("run", "new.dart"), ("check", ".")):
        result = cli(*arguments)
        assert_one_clear_error(result, f"the pinned front end, Dart {DEFAULT_VERSION}, is too old")
        assert "mend" not in result.stderr
