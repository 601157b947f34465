from dataclasses import replace

import pytest

from generators.reduction import reduce
from harness import assert_conforms, to_dart
from harness.backends import in_mode
from harness.bugs.store import add_case, new_case, read_case
from harness.emitter import as_listing, to_files
from harness.subjects import Tree
from machine import dumps, run
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.spellings import SPELLINGS
from tests.support import block, call, generated, lift, op, program, run_trees, script, show, summary_in

SPREAD = ("libraries", "parts", "private-names", "deferred-imports")


def returning(name, value):
    return n.Procedure(name, n.FunctionNode(n.ReturnStatement(lift(value)), t.INT))


def many_functions():
    names = [f"f{number}" for number in range(12)]
    procedures = [returning(name, number) for number, name in enumerate(names)]
    return program(
        *(show(call(name)) for name in names), procedures=procedures, spellings=SPREAD, language="3.0"
    )


@pytest.mark.parametrize(
    "others", [(), ("prefixes", "class-modifiers", "mixin-applications", "static-members", "class-aliases")]
)
def test_a_program_means_the_same_in_several_libraries(others, pinned, runner):
    trees = [replace(sample.generated.program, spellings=()) for sample in generated(12, seed=11, size=4)]
    spread = [replace(tree, spellings=(*SPREAD, *others)) for tree in trees]
    assert sum(len(to_files(tree, "p")) >= 4 for tree in spread) >= 6
    outcomes = run_trees(runner, [*trees, *spread], in_mode(pinned))
    # Dart has bugs that keep a program or two from compiling.
    pairs = [
        pair
        for pair in zip(outcomes[: len(trees)], outcomes[len(trees) :], strict=True)
        if pair[0].ending.is_answer
    ]
    assert len(pairs) >= 10
    assert [whole for whole, _ in pairs] == [parted for _, parted in pairs]


def test_private_members_of_two_libraries_share_a_name_and_override_nothing():
    def layer(number):
        own = n.InstanceInvocation(n.ThisExpression(), f"own{number}")
        procedures = (returning(f"own{number}", number), returning(f"shown{number}", own))
        above = t.InterfaceType(f"C{number - 1}") if number else t.OBJECT
        return n.Class(f"C{number}", above, constructors=(n.IMPLICIT_CONSTRUCTOR,), procedures=procedures)

    last = n.ConstructorInvocation(t.InterfaceType("C5"))
    calls = (show(op(last, f"shown{number}")) for number in range(6))
    tree = program(*calls, classes=tuple(map(layer, range(6))), spellings=("libraries", "private-names"))
    assert sum("int _p0()" in text for text in to_files(tree, "p").values()) >= 2
    assert assert_conforms(tree).lines == tuple("012345")


def test_to_dart_gives_one_file_whatever_the_spellings(pinned, runner, tmp_path):
    tree = replace(
        many_functions(),
        spellings=tuple(name for name, since in SPELLINGS.items() if since <= (3, 7)),
        language="3.7",
    )
    (tmp_path / "p.dart").write_text(to_dart(tree))
    assert in_mode(pinned).observe_alone(tmp_path / "p.dart", runner) == run(tree).outcome


def test_a_finding_reduces_to_one_file_unless_it_needs_more():
    tree = many_functions()
    assert len(to_files(tree, "p")) == 5
    small = reduce(tree, lambda candidates: ["print" in to_dart(c) for c in candidates])
    assert list(to_files(small, "p")) == ["p.dart"]
    needing = reduce(tree, lambda candidates: ["part of" in as_listing(to_files(c, "p")) for c in candidates])
    assert needing.spellings == ("parts",)


def test_a_finding_in_several_files_is_a_folder_that_runs(cli, pinned, runner, tmp_path):
    (tmp_path / "p.json").write_text(dumps(many_functions()))
    faulty = script(
        tmp_path / "faulty", f'"{pinned.executable}" "$1" && if grep -q "^part " "$1"; then echo wrong; fi'
    )
    result = cli("check", "p.json", "--target", f"faulty={faulty} {{file}}", "--no-reduce", "--out", "out")
    assert result.returncode == 1, result.stdout + result.stderr
    (finding,) = summary_in(tmp_path / "out")["findings"]
    source = tmp_path / "out" / finding["source"]
    assert in_mode(pinned).observe_alone(source, runner) == run(many_functions()).outcome
    assert "Save this as `repro.part.dart`" in source.with_name("report.md").read_text()


def test_a_case_keeps_its_libraries_beside_it(pinned, runner, tmp_path):
    path = add_case(tmp_path, new_case(Tree(many_functions()), "a test"), "spread")
    assert in_mode(pinned).observe_alone(path.with_suffix(".dart"), runner) == read_case(path).expected


def test_names_that_the_core_library_has_gained_stay_free():
    getter = n.Procedure("buffer", n.FunctionNode(block(n.ReturnStatement(lift(1))), t.INT), "getter")
    tree = program(
        show(n.TypeLiteral(t.InterfaceType("Endian"))),
        classes=(n.Class("Endian"), n.Class("BigInt")),
        extensions=(n.Extension("X", t.INT, (getter,)),),
    )
    assert assert_conforms(tree).lines == ("Endian",)
