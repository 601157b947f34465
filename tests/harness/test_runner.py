import shutil

import pytest

from harness.corpus import SHIPPED, Symptom
from harness.runner.batch import Runner
from harness.runner.compiler import failed_compilation
from harness.runner.modes import DEOPT, IGNORE_UNKNOWN_FLAGS, OPTIMIZED, PLAIN, SOUND_FLAGS, Mode
from harness.runner.process import Limits
from harness.sdk import Dart, SdkError, find_dart
from machine import Ending, Outcome
from tests.support import script

MISBEHAVING = {
    "normal": "void main() { print('fine'); }",
    "crash": "import 'dart:io'; void main() { print('last words');"
    " Process.killPid(pid, ProcessSignal.sigkill); sleep(Duration(seconds: 9)); }",
    "value": "void main() { print('a\\nb'); throw 'x\\ud83d'; }",
    "hang": "void main() { print('spinning'); while (true) {} }",
    "rejected": "void main() { int x = ''; }",
    "flood": "void main() { while (true) print('x' * 1000); }",
    "error": "void main() { final kept = []; while (true) kept.add(List.filled(1 << 22, 0)); }",
}


def files(folder, texts):
    paths = [folder / f"p {index}$.dart" for index in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    return paths


@pytest.mark.parametrize("mode", [PLAIN, OPTIMIZED], ids=lambda mode: mode.name)
@pytest.mark.slow
def test_a_program_that_misbehaves_is_singled_out(dart, tmp_path, mode):
    with Runner(dart, Limits(seconds=4, heap_megabytes=256, output_bytes=2**20)) as runner:
        rows = runner.run(files(tmp_path, [*MISBEHAVING.values(), MISBEHAVING["normal"]]), [mode])
    outcomes = [outcome for (outcome,) in rows]
    assert [outcome.ending.kind for outcome in outcomes] == [*MISBEHAVING, "normal"]
    assert [outcome.lines for outcome in outcomes[:4]] == [
        ("fine",),
        ("last words",),
        ("a", "b"),
        ("spinning",),
    ]
    assert (outcomes[2].ending.text, outcomes[6].ending.text) == ("x\ufffd", "OutOfMemoryError")
    assert "can't be assigned" in outcomes[4].ending.text


def test_a_program_cannot_forge_an_ending_or_reach_into_the_next(dart, lab, tmp_path):
    forger = """import 'dart:async'; void main(List<String> arguments) {
      print('${arguments.join()} ["normal",""]'); Timer(Duration(milliseconds: 50), () => print('late')); throw 1; }"""
    waiter = "void main() async { await Future.delayed(Duration(milliseconds: 200)); print('own'); }"
    rows = lab.runner(dart).run(files(tmp_path, [forger, waiter, "int notMain = 0;"]))
    assert rows[0] == [Outcome((' ["normal",""]',), Ending("value", "1"))]
    assert rows[1] == [Outcome(("own",))]
    assert rows[2][0].ending.kind == "rejected"


@pytest.mark.slow
def test_the_vm_accepts_every_mode_and_flag(dart, tmp_path):
    modes = [DEOPT, *(Mode(flag, (flag,)) for row in SOUND_FLAGS for flag in row)]
    with Runner(dart) as runner:
        assert runner.run(files(tmp_path, [MISBEHAVING["normal"]]), modes) == [
            [Outcome(("fine",))] * len(modes)
        ]
        with pytest.raises(SdkError, match="did not start in mode"):
            runner.run(files(tmp_path, [MISBEHAVING["normal"]]), [Mode("odd", ("--no-such-flag",))])


@pytest.mark.release
def test_the_oldest_dart_runs_under_each_random_flag(tmp_path):
    modes = [OPTIMIZED.with_flags((IGNORE_UNKNOWN_FLAGS, flag)) for row in SOUND_FLAGS for flag in row]
    with Runner(find_dart("3.0.7")) as runner:
        (outcomes,) = runner.run(files(tmp_path, [MISBEHAVING["normal"]]), modes)
    assert outcomes == [Outcome(("fine",))] * len(modes)


def test_a_dart_that_runs_nothing_is_an_error_and_no_finding(tmp_path):
    broken = Dart(script(tmp_path / "dart", "exit 3"), "3.7.3", is_full_sdk=False)
    for mode in (PLAIN, OPTIMIZED):
        with Runner(broken) as runner, pytest.raises(SdkError, match="cannot run a one-line program"):
            runner.run(files(tmp_path, [MISBEHAVING["normal"]]), [mode])


@pytest.mark.parametrize("fault", ["shift", "exit 3"], ids=["writes no kernel", "dies"])
@pytest.mark.slow
def test_without_a_resident_front_end_the_compiler_is_run_as_a_command(old_dart, tmp_path, fault):
    text = f'case "$1" in -DDFE*) touch {tmp_path}/tried; {fault};; esac\nexec {old_dart.executable} "$@"'
    with Runner(Dart(script(tmp_path / "dart", text), old_dart.version, old_dart.is_full_sdk)) as runner:
        fine, rejected = runner.run(files(tmp_path, [MISBEHAVING["normal"], MISBEHAVING["rejected"]]))
    assert (fine, rejected[0].ending.kind) == ([Outcome(("fine",))], "rejected")
    assert (tmp_path / "tried").exists()


def test_the_resident_front_end_sees_a_file_change(dart, lab, tmp_path):
    for word in ("before", "after"):
        source = files(tmp_path, [f"void main() {{ print('{word}'); }}"])
        assert lab.runner(dart).run(source) == [[Outcome((word,))]]


def test_a_diagnostic_tells_which_program_to_leave_out(dart, lab, tmp_path):
    sources = files(tmp_path, [MISBEHAVING[name] for name in ("normal", "rejected", "normal", "normal")])
    build = lab.runner(dart).compile(sources, tmp_path)
    (unit,), failures = build.units, build.failures
    assert (len(unit.sources), list(failures)) == (3, [sources[1]])


def test_so_does_a_diagnostic_without_a_line(old_dart, lab, tmp_path):
    rejected = """class C<T> { C(T t); }
    typedef A<T> = C<T>;
    C<C<bool>>? make() => A(A(0 as dynamic));
    void main() {}"""
    sources = files(tmp_path, [*[MISBEHAVING["normal"]] * 6, rejected])
    build = lab.runner(old_dart).compile(sources, tmp_path)
    assert [len(unit.sources) for unit in build.units] == [6]
    assert ".dart: Error: A value of type" in build.failures[sources[6]].text


def test_a_crash_in_an_imported_file_tells_which_program_to_leave_out(old_dart, lab, tmp_path):
    shutil.copy(SHIPPED / "wildcard-loop-element-crash.dart", tmp_path / "imported.dart")
    texts = [MISBEHAVING["normal"]] * 7
    texts[2] = "import 'imported.dart' as other; void main() => other.main();"
    sources = files(tmp_path, texts)
    build = lab.runner(old_dart).compile(sources, tmp_path)
    assert [len(unit.sources) for unit in build.units] == [6]
    assert {source: ending.kind for source, ending in build.failures.items()} == {sources[2]: "crash"}


def test_warnings_do_not_crowd_the_frames_out_of_a_crash():
    warning = (
        "p.dart:4:5: Warning: Operand of null-aware operation has a type.\n - A note.\n  v ??= 1;\n  ^\n"
    )
    trace = "Invalid argument(s): not indexed\n#0      Indexer.[] (package:kernel/binary/ast_to_binary.dart:3:8)\n"
    symptom = Symptom.of(Outcome(()), Outcome((), failed_compilation(warning * 100 + trace, 252)))
    assert symptom.frames == ("Indexer.[]",)
