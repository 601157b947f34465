import pytest

from harness.bugs.store import read_case
from tests.support import readme_example

pytestmark = pytest.mark.slow


def test_the_readmes_property_passes(pytester, dart):
    pytester.makepyfile(readme_example())
    pytester.runpytest_subprocess("--programs", "3", "--dart", dart.executable).assert_outcomes(passed=1)


def test_a_missing_vm_is_a_failure_and_no_skip(pytester):
    pytester.makepyfile(readme_example())
    result = pytester.runpytest_subprocess("--programs", "1", "--dart", "nowhere")
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["*there is no Dart at nowhere*"])


def test_a_failing_property_shrinks_and_leaves_a_case(pytester):
    pytester.makepyfile(
        """
        from generators import programs
        from harness import assert_conforms, dart_property
        from machine import SPECIFICATION

        def off_by_one(literal, env, cx, k):
            return k, literal.value if cx.is_in_library else literal.value ^ 1

        @dart_property(programs(["basics"], size=1))
        def test_literals(program):
            assert_conforms(program, semantics=SPECIFICATION.override({"int_literal": off_by_one}))
        """
    )
    result = pytester.runpytest_subprocess(
        "--programs", "30", "--cases-out", "found", "--hypothesis-seed", "1"
    )
    result.assert_outcomes(failed=1)
    (path,) = (pytester.path / "found").glob("*.json")
    result.stdout.fnmatch_lines([f"*dartconform corpus add found/{path.name}"])
    assert read_case(path).failure is None
    assert path.with_suffix(".dart").read_text().count("\n") <= 6


def test_with_ci_set_each_run_tries_other_programs(pytester, monkeypatch):
    monkeypatch.setenv("CI", "true")
    pytester.makepyfile(
        """
        from generators import programs
        from harness import dart_property, to_dart

        @dart_property(programs(size=1))
        def test_nothing(program):
            with open("tried", "a") as file:
                file.write(to_dart(program))
        """
    )
    tried = []
    for _ in range(2):
        pytester.runpytest_subprocess("--programs", "5").assert_outcomes(passed=1)
        tried.append((pytester.path / "tried").read_text())
        (pytester.path / "tried").unlink()
    assert tried[0] != tried[1]


def test_another_exception_fails_a_property_with_its_own_short_traceback(pytester):
    pytester.makepyfile(
        """
        from generators import programs
        from harness import assert_conforms, dart_property, to_dart
        from machine import SPECIFICATION

        faulty = SPECIFICATION.override({"not_k": lambda k, value: (k.k, value)})

        @dart_property(programs(["patterns", "exceptions"]))
        def test_planted(program):
            assert_conforms(program, semantics=faulty)

        @dart_property(programs(["loops"], size=1))
        def test_own_mistake(program):
            {}[len(to_dart(program))]
        """
    )
    result = pytester.runpytest_subprocess("--programs", "8", "--hypothesis-seed", "1")
    result.assert_outcomes(failed=2)
    result.stdout.fnmatch_lines(
        ["E *the machine*", "> *len(to_dart(program))*", "E *KeyError*", "*dartconform show --dart *"]
    )
    assert ("Flaky" in result.stdout.str(), len(result.outlines) < 120) == (False, True)
