"""Where the library promises nothing, or the machine cannot know, it must say so and not guess."""

from dataclasses import replace
from functools import partial

import pytest

from harness import load
from harness.sdk.internals import embedded_components
from machine import SPECIFICATION, Ending, Outcome, run
from machine.hidden_classes import has_a_hidden_class
from machine.kernel.storage.dill.component import ComponentReader, read_with
from machine.kernel.storage.dill.stream import MODELLED_LIBRARIES
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.type_system.hierarchy import Hierarchy
from machine.variants.open_questions import with_questions_noted
from tests.support import generated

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
    ("[1] is ListBase;", "which public class"),
    ("({1: 2},) is (MapBase?,);", "which public class"),
    ("final q = Queue.of([1, 2]); for (final _ in q) q.add(q.removeFirst());", "keeps a queue's length"),
    ("Timer.periodic(Duration.zero, (timer) => (timer..cancel()).tick);", "tick of a periodic timer"),
    ("String.fromEnvironment('a');", "outside a constant"),
    ("[1].setRange(0, 1, [2].where((x) { print(x); return true; }));", "`setRange` reads"),
]
# Those that show only when the program is run again with the other choice, after a line that is settled.
OPEN_ON_A_SECOND_RUN = [
    ("var n = 0; [2, 1, 3].sort((a, b) { n++; return a - b; }); print(n);", "which elements `sort` compares"),
    ("({Counting()}).length; print(calls);", "calls `hashCode` and `==`"),
    ("[1].map((x) => calls++).length; print(calls);", "`map` converts"),
    ("(Said(1), Said(2)) == (Said(1), Said(2));", "compares the fields of records"),
    ("print(identical(BigInt.one, BigInt.one));", "equal `BigInt`s"),
    ("print(identical(Symbol('a'), #a));", "symbols or types"),
    ("print(identical(1.runtimeType, int));", "symbols or types"),
    ("var a = 'a'; print(identical('${a}b', 'ab'));", "equal strings"),
    ("print(sin(1));", "last digit"),
    ("print(pow(1.1, 7));", "last digit"),
    (
        "try { [].first; } on StateError catch (e) { print(e.message.contains('empty')); }",
        "fields of a built-in error",
    ),
    (
        "try { 1.clamp(2, 1); } on ArgumentError catch (e) { print((e as dynamic).name); }",
        "fields of a built-in error",
    ),
    ("Own().toList(); print(calls);", "a program's collection"),
    (
        "Stream.value(1).first.then(print); Future.value(2).then((x) => x).then(print);",
        "microtasks a stream takes",
    ),
    ("Timer(Duration(milliseconds: 1), () => print(1)); Timer.run(() => print(2));", "order of timers"),
]
SETTLED_ON_A_SECOND_RUN = """
    print([identical(#a, #a), identical(int, int), identical('ab', 'ab'), (1, 2) == (1, 2), Own().toList()]);
    print([sin(1).toStringAsFixed(6), cos(0), pow(2.0, 10), pow(9, 0.5), sqrt(2), {Counting()}.length]);
    print([[2, 1]..sort((a, b) => a - b), ArgumentError('own').message, {1} is ListBase, Own() is ListBase]);
    try { assert(false, 'own'); } on AssertionError catch (e) { print(e.message); }
    Stream.fromIterable([1, 2]).map((x) => x + 1).toList().then(print);
"""
SETTLED = """
    final words = ['bb', 'a'];
    words.remove(1);
    () async { await null; }();
    words.sort((a, b) { var d = a.length; d -= b.length; return d; });
    words.map(print).take(1).toList();
    words.where((word) { print(word); return true; }).map((word) => word.length).skip(1).length;
"""
LOUD = "class Loud { int get hashCode { print(0); return 0; } noSuchMethod(call) => print(call.namedArguments); }"
DECLARATIONS = """
    import 'dart:async'; import 'dart:collection'; import 'dart:math'; import 'dart:typed_data';
    var calls = 0;
    class Counting { int get hashCode => 0 * calls++; }
    class Said { final int n; Said(this.n); operator ==(other) { print(n); return true; } }
    class Own extends ListBase<int> { var length = 1; operator [](i) => 0 * calls++; operator []=(i, value) {} }
"""


@pytest.fixture(scope="module")
def run_as_main(tmp_path_factory):
    """All of the statements are compiled at once."""
    bodies, source = (
        [*(statements for statements, _ in OPEN + OPEN_ON_A_SECOND_RUN), SETTLED, SETTLED_ON_A_SECOND_RUN],
        tmp_path_factory.mktemp("open") / "p.dart",
    )
    functions = "".join(
        f"void f{index}() {{ print('settled'); {body} }}\n" for index, body in enumerate(bodies)
    )
    source.write_text(f"{DECLARATIONS}\n{LOUD}\n{functions}void main() {{}}")
    program = load(source)
    by_name = {procedure.name: procedure for procedure in program.procedures}

    def run_one(statements, semantics=SPECIFICATION):
        main = replace(by_name[f"f{bodies.index(statements)}"], name="main")
        return run(replace(program, procedures=(main,)), semantics, enable_asserts=True)

    return run_one


@pytest.mark.parametrize(("statements", "reason"), OPEN)
def test_it_is_named(statements, reason, run_as_main):
    result = run_as_main(statements)
    assert reason in " ".join([*result.unspecified, result.outcome.ending.text])
    assert result.settled == Outcome(("settled",), Ending("open"))


def with_second_runs(run_as_main, statements):
    return with_questions_noted(
        run_as_main(statements), SPECIFICATION, partial(run_as_main, statements), True
    )


@pytest.mark.parametrize(("statements", "reason"), OPEN_ON_A_SECOND_RUN)
def test_it_is_named_once_the_other_choice_is_tried(statements, reason, run_as_main):
    result = with_second_runs(run_as_main, statements)
    assert reason in " ".join(result.unspecified)
    assert result.settled == Outcome(("settled",), Ending("open"))


def test_a_question_is_not_named_where_the_other_choice_changes_nothing(run_as_main):
    result = with_second_runs(run_as_main, SETTLED_ON_A_SECOND_RUN)
    assert (result.unspecified, len(result.settled.lines), result.settled.ending) == (
        frozenset(),
        6,
        Ending(),
    )


def test_no_generated_program_depends_on_the_other_choice():
    for sample in generated(12, seed=8, size=3):
        result = with_questions_noted(
            sample.run, SPECIFICATION, partial(run, sample.generated.program), False
        )
        assert not result.unspecified, sample.number


def test_a_callback_is_not_named_where_its_calls_are_settled_or_have_no_effect(run_as_main):
    result = run_as_main(SETTLED)
    assert (result.outcome.lines, result.unspecified) == (("settled", "a", "a", "bb"), frozenset())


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
