import shutil
from dataclasses import replace

import pytest

from harness.backends import Runner, in_mode
from harness.backends.batching import Unit
from harness.backends.front_end import failed_compilation
from harness.backends.kernel import kernel_of
from harness.backends.vm_flags import IGNORE_UNKNOWN_FLAGS, OPTIMIZED, SOUND_FLAGS
from harness.process import Limits
from harness.sdk import Dart, SdkError, find_dart
from harness.signature import Symptom
from machine import Ending, Outcome
from tests.support import script, source_of_case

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


@pytest.mark.parametrize("mode", ["plain", "optimized"])
@pytest.mark.slow
def test_a_program_that_misbehaves_is_singled_out(dart, tmp_path, mode):
    with Runner(Limits(seconds=4, heap_megabytes=256, output_bytes=2**20)) as runner:
        outcomes = runner.run(
            files(tmp_path, [*MISBEHAVING.values(), MISBEHAVING["normal"]]), in_mode(dart, mode)
        )
    assert [outcome.ending.kind for outcome in outcomes] == [*MISBEHAVING, "normal"]
    assert [outcome.lines for outcome in outcomes[:4]] == [
        ("fine",),
        ("last words",),
        ("a", "b"),
        ("spinning",),
    ]
    assert (outcomes[2].ending.text, outcomes[6].ending.text) == ("x\ufffd", "OutOfMemoryError")
    assert "can't be assigned" in outcomes[4].ending.text


def test_a_program_cannot_forge_an_ending_or_reach_into_the_next(dart, runner, tmp_path):
    forger = """import 'dart:async'; void main(List<String> arguments) {
      print('${arguments.join()} ["normal",""]'); Timer(Duration(milliseconds: 50), () => print('late')); throw 1; }"""
    waiter = "void main() async { await Future.delayed(Duration(milliseconds: 200)); print('own'); }"
    outcomes = runner.run(files(tmp_path, [forger, waiter, "int notMain = 0;"]), in_mode(dart))
    assert outcomes[:2] == [Outcome((' ["normal",""]',), Ending("value", "1")), Outcome(("own",))]
    assert outcomes[2].ending.kind == "rejected"


def outcomes_in(modes, dart, runner, folder):
    with runner.batch(sources := files(folder, [MISBEHAVING["normal"]])) as batch:
        return list(batch.row(sources[0], [in_mode(dart, mode) for mode in modes]).values())


@pytest.mark.slow
def test_the_vm_accepts_every_mode_and_flag(dart, runner, tmp_path):
    modes = ["deopt", *(flag for row in SOUND_FLAGS for flag in row)]
    assert outcomes_in(modes, dart, runner, tmp_path) == [Outcome(("fine",))] * len(modes)
    with pytest.raises(SdkError, match="--no-such-flag did not start"):
        outcomes_in(["--no-such-flag"], dart, runner, tmp_path)


@pytest.mark.release
def test_the_oldest_dart_runs_under_each_random_flag(tmp_path):
    modes = [" ".join([*OPTIMIZED, IGNORE_UNKNOWN_FLAGS, flag]) for row in SOUND_FLAGS for flag in row]
    with Runner() as runner:
        assert outcomes_in(modes, find_dart("3.0.7"), runner, tmp_path) == [Outcome(("fine",))] * len(modes)


def test_a_dart_that_runs_nothing_is_an_error_and_no_finding(tmp_path):
    broken = Dart(script(tmp_path / "dart", "exit 3"), "3.7.3", is_full_sdk=False)
    with Runner() as runner, pytest.raises(SdkError, match="cannot run a one-line program"):
        outcomes_in(["plain"], broken, runner, tmp_path)


@pytest.mark.parametrize("fault", ["shift", "exit 3"], ids=["writes no kernel", "dies"])
@pytest.mark.slow
def test_without_a_resident_front_end_the_compiler_is_run_as_a_command(old_dart, tmp_path, fault):
    text = f'case "$1" in -DDFE*) touch {tmp_path}/tried; {fault};; esac\nexec {old_dart.executable} "$@"'
    backend = in_mode(replace(old_dart, executable=script(tmp_path / "dart", text)))
    with Runner() as runner:
        fine, rejected = runner.run(
            files(tmp_path, [MISBEHAVING["normal"], MISBEHAVING["rejected"]]), backend
        )
    assert (fine, rejected.ending.kind) == (Outcome(("fine",)), "rejected")
    assert (tmp_path / "tried").exists()


def test_the_resident_front_end_sees_a_file_change(old_dart, runner, tmp_path):
    for word in ("before", "after"):
        source = files(tmp_path, [f"void main() {{ print('{word}'); }}"])
        assert runner.run(source, in_mode(old_dart)) == [Outcome((word,))]


def units_and_failures(sources, dart, runner):
    """How many programs each unit holds, and the failures by the number of their program."""
    with runner.batch(sources) as batch:
        build = kernel_of(batch, dart)
    units = {unit for unit in build.values() if isinstance(unit, Unit)}
    failures = {
        sources.index(source): ending for source, ending in build.items() if isinstance(ending, Ending)
    }
    return [len(unit.sources) for unit in units], failures


def test_a_diagnostic_tells_which_program_to_leave_out(dart, runner, tmp_path):
    sources = files(tmp_path, [MISBEHAVING[name] for name in ("normal", "rejected", "normal", "normal")])
    units, failures = units_and_failures(sources, dart, runner)
    assert (units, list(failures)) == ([3], [1])


def test_so_does_a_diagnostic_without_a_line(old_dart, runner, tmp_path):
    rejected = """class C<T> { C(T t); }
    typedef A<T> = C<T>;
    C<C<bool>>? make() => A(A(0 as dynamic));
    void main() {}"""
    units, failures = units_and_failures(
        files(tmp_path, [*[MISBEHAVING["normal"]] * 6, rejected]), old_dart, runner
    )
    assert units == [6]
    assert ".dart: Error: A value of type" in failures[6].text


def test_a_crash_in_an_imported_file_tells_which_program_to_leave_out(old_dart, runner, tmp_path):
    shutil.copy(source_of_case("wildcard-loop-element-crash"), tmp_path / "imported.dart")
    texts = [MISBEHAVING["normal"]] * 7
    texts[2] = "import 'imported.dart' as other; void main() => other.main();"
    units, failures = units_and_failures(files(tmp_path, texts), old_dart, runner)
    assert (units, {number: ending.kind for number, ending in failures.items()}) == ([6], {2: "crash"})


def test_back_ends_share_what_a_batch_has_compiled(pinned, runner, tmp_path):
    logging = script(tmp_path / "dart", f'echo "$1" >> {tmp_path}/calls; exec {pinned.executable} "$@"')
    assert (
        len(outcomes_in(["plain", "optimized"], replace(pinned, executable=logging), runner, tmp_path)) == 2
    )
    assert (tmp_path / "calls").read_text().split().count("compile") == 1


def test_warnings_do_not_crowd_the_frames_out_of_a_crash():
    warning = (
        "p.dart:4:5: Warning: Operand of null-aware operation has a type.\n - A note.\n  v ??= 1;\n  ^\n"
    )
    trace = "Invalid argument(s): not indexed\n#0      Indexer.[] (package:kernel/binary/ast_to_binary.dart:3:8)\n"
    symptom = Symptom.of(Outcome(()), Outcome((), failed_compilation(warning * 100 + trace, 252)))
    assert symptom.frames == ("Indexer.[]",)
