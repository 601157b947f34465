"""dart2wasm, dart2js and DDC, on the real compilers and Node."""

import os
import subprocess
import sys
from dataclasses import replace

import psutil
import pytest

from generators.program import samples
from generators.registry import select_features
from harness.backends import Runner, in_mode, modes_of
from harness.bugs.store import case_named, read_case
from harness.campaign.work import Worker
from harness.model.expectation import Prints
from harness.model.settings import Settings
from harness.process import Limits
from harness.sdk import SdkError, node
from harness.subjects import Tree, written
from harness.triage import blame
from harness.triage.pipeline import Triage
from machine import DartconformError, Ending, InvalidProgram, Outcome, run
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.variants.web import WEB
from tests.support import ROOT, program, script, source_of_case, summary_in, wait_for

pytestmark = pytest.mark.usefixtures("only_the_pinned_dart")

QUICKLY = ("--no-reduce", "--jobs", 1, "--out", "o")
PROGRAMS = {
    "void main() async { await null; Future.delayed(Duration(milliseconds: 5), () => print('%s late')); print(''); }": Outcome(
        ("", "%s late")
    ),
    """import 'dart:async';
    void spin() => scheduleMicrotask(spin);
    void main() { spin(); Timer.periodic(Duration(), (_) => print('no')); print(1); throw StateError(''); }""": Outcome(
        ("1",), Ending("error", "StateError")
    ),
    "void main() { int x = 'a'; }": "rejected",
    "import 'dart:io'; void main() {}": "unsupported",
    "void main() { while (true) {} }": "hang",
    "import 'dart:math' deferred as m; void main() async { await m.loadLibrary(); print(m.max(1, 2)); }": Outcome(
        ("2",)
    ),
}


def saved_sources(folder, texts):
    sources = [folder / f"a b{index}.dart" for index in range(len(texts))]
    for source, text in zip(sources, texts, strict=True):
        source.write_text(text)
    return sources


@pytest.mark.parametrize("mode", ["wasm -O0", "js", "ddc"])
def test_each_program_of_a_batch_gets_its_own_outcome(mode, pinned, runner, tmp_path):
    outcomes = runner.with_seconds(3).run(saved_sources(tmp_path, PROGRAMS), in_mode(pinned, mode))
    assert [o if o.ending.is_answer else o.ending.kind for o in outcomes] == list(PROGRAMS.values())


@pytest.mark.parametrize("mode", ["js", "ddc"])
def test_programs_that_share_a_library_do_not_share_its_variables(mode, pinned, runner, tmp_path):
    (tmp_path / "shared.dart").write_text("int count = 0;")
    sources = saved_sources(tmp_path, ["import 'shared.dart'; void main() { print(++count); }"] * 2)
    assert runner.run(sources, in_mode(pinned, mode)) == [Outcome(("1",))] * 2


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["wasm", "js -O2", "ddc"])
def test_a_program_alone_and_by_the_command_of_its_report(mode, pinned, runner, tmp_path):
    (source := tmp_path / "repro.dart").write_text(
        "import 'later.dart' deferred as later;\n"
        "void main() async { print(1); await later.loadLibrary(); later.show(2); throw 'a'; }"
    )
    (tmp_path / "later.dart").write_text("void show(int value) { print(value); }")
    backend = in_mode(pinned, mode)
    assert backend.observe_alone(source, runner) == Outcome(("1", "2"), Ending("value", "a"))
    path = os.pathsep.join(map(str, [pinned.executable.parent, node.find_node().parent, os.environ["PATH"]]))
    command = backend.report_command(source, runner)
    result = subprocess.run(
        command,
        shell=True,
        cwd=tmp_path,
        env={"PATH": path, "CI": "true", "HOME": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert (result.returncode, "1\n2\n" in result.stdout) == (1, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mode", "name"), [("js", "js-switch-continue-in-try-crash"), ("wasm -O0", "wasm-switch-range-overflow")]
)
def test_a_crash_of_the_compiler_costs_the_others_nothing(mode, name, pinned, tmp_path):
    sources = saved_sources(
        tmp_path, ["void main() { print(1); }", source_of_case(name).read_text(), "void main() {}"]
    )
    with Runner(Limits(tool_megabytes=700)) as runner:
        first, crash, last = runner.run(sources, in_mode(pinned, mode))
    assert (first, crash.ending.kind, last) == (Outcome(("1",)), "crash", Outcome(()))


@pytest.mark.parametrize(
    ("mode", "name", "kind", "culprit", "shown"),
    [
        ("wasm", "wasm-null-takes-default", "wrong-output", "dart2wasm", "-O0"),
        ("wasm", "wasm-switch-range-overflow", "crash", "dart2wasm", "-O0"),
        ("js", "js-switch-continue-in-try-crash", "crash", "dart2js", "-O0"),
        ("js", "js-interpolation-drops-sign-of-zero", "wrong-output", "dart2js", "-O0"),
        ("ddc", "ddc-constant-loses-sign-of-zero", "wrong-output", "ddc", "dartdevc"),
        ("analyzer", "analyzer-identical-in-enum-value-crash", "crash", "analyzer", "dart analyze"),
    ],
)
@pytest.mark.slow
def test_a_bug_gets_its_verdict_and_its_lowest_level_without_the_corpus(
    mode, name, kind, culprit, shown, pinned
):
    file = source_of_case(name)
    settings = Settings((pinned,), (mode,), files=(file,), roots=(file,), limits=Limits(tool_megabytes=1000))
    with (worker := Worker(settings, [])).runner:
        (difference,) = worker.input.compare(0, 1, worker.comparer).differences
        finding = Triage(worker.comparer, reduce_seconds=0).finding(difference)
    assert (finding.kind, finding.blame, finding.confirmed, shown in finding.command) == (
        kind,
        culprit,
        "alone",
        True,
    )


def test_what_the_vm_gets_wrong_alike_is_known_as_its_bug_and_a_bug_is_known_only_for_its_component(
    cli, tmp_path
):
    names = [
        "or-pattern-skips-getter",
        "js-interpolation-drops-sign-of-zero",
        "ddc-constant-loses-sign-of-zero",
    ]
    result = cli(
        "check", *(source_of_case(name).with_suffix(".json") for name in names), "--mode", "js", *QUICKLY
    )
    assert result.returncode == 0, result.stdout
    assert [(r["status"], r["cause"]) for r in summary_in(tmp_path / "o")["results"]] == [
        ("differ", names[1]),
        ("agree", ""),
        ("differ", names[0]),
    ]


def test_a_file_that_is_written_for_the_vm_is_no_finding(cli, tmp_path):
    texts = {
        "folded": "const mask = -1 >> 1; void main() { print(mask); }",
        "joined": "void main() { print('${1.0}'); }",
        "wrapped": "void main() { print(0x8000000000000000); }",
        "imported": "import 'helper.dart'; void main() { print(isWeb); }",
        "helper": "const isWeb = identical(1, 1.0); const isJs = bool.fromEnvironment('dart.tool.dart2js');",
        "defined": "import 'helper.dart'; void main() { print(isJs); }",
        "test": "class ExpectException {} void main() { if (int.parse('1') << 32 == 0) throw ExpectException(); }",
        "bodiless": "external void f(); void main() { print(1); }",
        "wide": "void main() { print(9007199254740993); }",
    }
    (tmp_path / "given").mkdir()
    for name, text in texts.items():
        (tmp_path / "given" / f"{name}.dart").write_text(text)
    cli("check", "given", "--mode", "js", *QUICKLY)
    summary = summary_in(tmp_path / "o")
    statuses = {result["file"][6:-5]: result["status"] for result in summary["results"]}
    assert summary["findings"] == []
    assert [name for name, status in statuses.items() if status == "agree"] == ["defined", "test"]
    assert (statuses["wide"], statuses["folded"]) == ("not-applicable", "unsupported")


def test_run_and_a_target_take_web_numbers(cli, pinned, tmp_path):
    (tmp_path / "p.dart").write_text("void main() { print([int.parse('2') / 2, -int.parse('1') >> 0]); }")
    assert cli("run", "p.dart", "--semantics", "web").stdout == "[1, 4294967295]\n"
    command = f"{pinned.executable} compile js -o p.js {{file}} >&2 && {node.find_node()} p.js"
    statuses = [
        cli("check", "p.dart", "--target", f"{name}={command}", "--no-reduce").returncode
        for name in ("own:web", "own")
    ]
    assert statuses == [0, 1]


def test_a_campaign_varies_the_level_and_a_check_does_not(pinned, tmp_path):
    def levels(settings):
        return {backend.flags for batch in range(0, 3000, 100) for backend in settings.backends(batch)}

    assert levels(Settings((pinned,), ("js",))) == {("-O0",), ("-O1",), ("-O2",)}
    assert levels(Settings((pinned,), ("js",), files=(tmp_path,))) == {("-O1",)}
    assert levels(Settings((pinned,), ("js -O2",))) == {("-O2",)}


@pytest.mark.parametrize(
    ("mode", "phrase"),
    [("js -O4", "-O0, -O1, -O2"), ("ddc -O1", "give none"), ("format -x", "takes no flags")],
)
def test_flags_that_a_mode_cannot_take_are_refused(mode, phrase, pinned):
    with pytest.raises(DartconformError, match=phrase):
        in_mode(pinned, mode)


def test_all_takes_the_modes_that_a_dart_has(pinned, old_dart):
    assert modes_of(pinned, ["all"])[-5:] == ["wasm", "js", "ddc", "analyzer", "format"]
    assert modes_of(old_dart, ["all"]) == ["plain", "optimized", "deopt", "random", "aot"]
    with pytest.raises(SdkError, match="lacks the tools for the mode js"):
        in_mode(old_dart, "js")


def test_a_campaign_runs_in_every_mode(cli, tmp_path):
    result = cli("fuzz", "--mode", "all", "--programs", 6, "--size", 1, "--seed", 1, "--out", "o")
    targets = summary_in(tmp_path / "o")["targets"]
    assert (result.returncode, len(targets)) == (0, 10), result.stdout + result.stderr


def test_programs_for_the_web_hold_only_what_it_can(pinned):
    made = list(samples(2, select_features(["+web"], pinned.release), stop=40, dart_release=pinned.release))
    with written([Tree(sample.generated.program) for sample in made]) as sources:
        assert set(map(in_mode(pinned, "js").why_unsupported, sources)) == {None}
    runs = [run(sample.generated.program, WEB) for sample in made]
    assert sum(result.settled == result.outcome for result in runs) >= 36


def test_a_negative_number_in_hex_is_never_a_positive_one_for_javascript(pinned):
    values = [-(2**bits) for bits in range(8, 64)]
    declared = (n.VariableDeclaration("x", t.INT, n.IntLiteral(value)) for value in values)
    trees = [Tree(replace(program(each), spellings=("wrapping-hex",))) for each in declared]
    with written(trees) as sources:
        in_hex = [source for source in sources if "0x" in source.read_text()]
        assert in_hex
        assert all(map(in_mode(pinned, "js").why_unsupported, in_hex))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "culprit"), [("or-pattern-skips-getter", "front-end"), ("record-equals-itself", "runtime")]
)
def test_dart2wasm_gives_the_blame_where_the_kernel_cannot_be_read(
    name, culprit, pinned, runner, monkeypatch
):
    later, case = replace(pinned, version="3.14.0"), read_case(case_named(name))
    monkeypatch.setattr(blame, "pinned_dart", lambda: later)
    monkeypatch.setattr("harness.backends.kernel.read_component", unreadable)
    with written([case.subject]) as (source,):
        actual = in_mode(later).observe_alone(source, runner)
        assert blame.blame(source, Prints(case.expected), actual, in_mode(later), runner) == culprit


def unreadable(_):
    raise InvalidProgram("a later format")


def test_a_node_that_is_too_old_is_passed_over(tmp_path, monkeypatch):
    for version, is_taken in (("v20.1.0", False), ("v25.0.0", True)):
        fake = script(tmp_path / version / "node", f"echo {version}")
        monkeypatch.setenv("PATH", f"{fake.parent}{os.pathsep}{os.defpath}")
        assert (node.find_node.__wrapped__() == fake) == is_taken


def test_what_a_tool_starts_dies_with_its_worker():
    start = "from harness.process import *; Child(Confined(['sh', '-c', 'sleep 987 & wait'], 100)).read_until(None, 99, 9)"
    with subprocess.Popen([sys.executable, "-c", start], cwd=ROOT) as worker:
        family = psutil.Process(worker.pid).children
        (sleeper,) = wait_for(lambda: [child for child in family(recursive=True) if child.name() == "sleep"])
        worker.kill()
    assert wait_for(lambda: not sleeper.is_running() or sleeper.status() == psutil.STATUS_ZOMBIE)
