"""Where the library promises nothing, or the machine cannot know, it must say so and not guess."""

from dataclasses import replace

import pytest

from harness import load
from harness.sdk.internals import embedded_components
from machine import run
from machine.hidden_classes import has_a_hidden_class
from machine.kernel.storage.dill.component import ComponentReader, read_with
from machine.kernel.storage.dill.stream import MODELLED_LIBRARIES
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.type_system.hierarchy import Hierarchy

OPEN = [
    ("final l = [1, 2, 3]; l.setAll(1, l.getRange(0, 2));", "copied into it"),
    (
        "final l = [1]; try { for (final _ in l) l.add(0); } on ConcurrentModificationError catch (e) { e.modifiedObject; }",
        "was modified",
    ),
    (r"RegExp('s', caseSensitive: false).hasMatch('\u017f');", "irregular case"),
    ("print(Uint8List(0).buffer);", "class of a built-in"),
    ("print((1, BigInt.one).runtimeType);", "class of a built-in"),
    ("[2, 1].sort((a, b) { print(a); return a - b; });", "which elements `sort` compares"),
    ("var n = 0; [2, 1].sort((a, b) { n++; return a - b; });", "which elements `sort` compares"),
    ("[2, 1].sort((a, b) => 1);", "order of equal elements"),
    ("<Object>[2, 'a'].sort();", "a comparison throws"),
    ("(Uint16List(0) as List<num>).indexOf(0.0);", "`indexOf` checks"),
    ("(<int>[1] as List<Object>).indexOf('a');", "`indexOf` checks"),
    ("(<int>[1] as List<Object>).lastIndexOf('a');", "`indexOf` checks"),
    ("final l = [1]; l.insertAll(0, l);", "copied into it"),
    ("({Loud()}).length;", "calls `hashCode` and `==`"),
    ("final m = [1, 2].map(print); m.take(1).length; m.toList();", "`map` converts"),
    ("[1].map(print).indexed.length;", "`map` converts"),
    ("Iterable.generate(2, print).last;", "`map` converts"),
    ("[1].reversed.lastWhere((x) { print(x); return true; });", "`lastWhere` tests"),
    ("[1].setAll(0, [2, 3]);", "do not all fit"),
    ("[1].insertAll(0, [2].map((_) => throw 0));", "new elements throw"),
    ("try { [1][1]; } on RangeError catch (e) { e.end; }", "details of a built-in"),
    ("({1, 2}).map(print).skip(1).toList();", "`map` converts"),
    ("(Loud() as dynamic).m(b: 1, a: 2);", "named arguments"),
    ("[1].setRange(0, 1, [2].where((x) { print(x); return true; }));", "`setRange` reads"),
]
SETTLED = """
    final words = ['bb', 'a'];
    words.remove(1);
    () async { await null; }();
    words.sort((a, b) { var d = a.length; d -= b.length; return d; });
    words.map(print).take(1).toList();
    words.where((word) { print(word); return true; }).map((word) => word.length).skip(1).length;
"""
LOUD = "class Loud { int get hashCode { print(0); return 0; } noSuchMethod(call) => print(call.namedArguments); }"


@pytest.fixture(scope="module")
def run_as_main(tmp_path_factory):
    """All of the statements are compiled at once."""
    bodies, source = (
        [*(statements for statements, _ in OPEN), SETTLED],
        tmp_path_factory.mktemp("open") / "p.dart",
    )
    functions = "".join(f"void f{index}() {{ {body} }}\n" for index, body in enumerate(bodies))
    source.write_text(f"import 'dart:typed_data';\n{LOUD}\n{functions}void main() {{}}")
    program = load(source)
    by_name = {procedure.name: procedure for procedure in program.procedures}

    def run_one(statements):
        main = replace(by_name[f"f{bodies.index(statements)}"], name="main")
        return run(replace(program, procedures=(main,)))

    return run_one


@pytest.mark.parametrize(("statements", "reason"), OPEN)
def test_it_is_named(statements, reason, run_as_main):
    result = run_as_main(statements)
    assert reason in " ".join([*result.unspecified, result.outcome.ending.text])


def test_a_callback_is_not_named_where_its_calls_are_settled_or_have_no_effect(run_as_main):
    result = run_as_main(SETTLED)
    assert (result.outcome.lines, result.unspecified) == (("a", "a", "bb"), frozenset())


def test_no_object_is_promised_a_class_that_is_abstract_in_dart(pinned):
    _, platform = read_with(ComponentReader, next(embedded_components(pinned)))
    public = [uri for uri in MODELLED_LIBRARIES if not uri.startswith("dart:_")]
    real = {c.name: c for uri in public for c in platform.libraries[uri].classes if "::_" not in c.name}
    ours = [
        name for name, c in Hierarchy(n.Program(())).classes.items() if name in real and not c.is_abstract
    ]
    hidden = {name for name in ours if has_a_hidden_class(t.InterfaceType(name))}
    assert hidden == {name for name in ours if real[name].is_abstract}
    assert "core::ByteBuffer" in hidden
