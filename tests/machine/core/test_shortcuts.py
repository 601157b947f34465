"""Each shortcut against the Dart code that it stands in for."""

from dataclasses import replace
from itertools import islice

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from generators.program import samples
from generators.registry import select_features
from machine import SPECIFICATION, Program, run
from machine import nodes as n
from machine import types as t
from machine.kernel.syntax.building import invoke, print_
from machine.kernel.type_system.hierarchy import Hierarchy

DEFINITION = replace(SPECIFICATION, shortcuts={})
CORE = Hierarchy(Program(()))
OWN = t.InterfaceType("Own")
RECEIVER, RESULT = n.VariableGet("receiver"), n.VariableGet("result")


def _saying(name, result, kind="method", parameters=()):
    body = n.Block((print_(n.StringLiteral(name)), n.ReturnStatement(result)))
    return n.Procedure(name, n.FunctionNode(body, t.DYNAMIC, parameters), kind)


# Its members print, so a shortcut that passes over a call to one shows.
OWN_CLASS = n.Class(
    OWN.name,
    procedures=(
        _saying("==", n.BoolLiteral(True), parameters=(n.VariableDeclaration("other", t.OBJECT),)),
        _saying("hashCode", n.IntLiteral(1), "getter"),
        _saying("toString", n.StringLiteral("own")),
    ),
)


def call(name, *values, types=()):
    return n.StaticInvocation(f"core::{name}", n.Arguments(values, types))


def few(items):
    return either(*[st.tuples(*[items] * count) for count in (1, 2, 3, 4, 0)])


@st.composite
def _drawn_from(draw, strategies):
    return draw(draw(strategies))


def either(*strategies):
    """Each as often as the others, which `|` does not give for nested choices."""
    return _drawn_from(st.sampled_from(strategies))


ints = st.sampled_from([0, 0, 0, 1, 1, 2, 3, -1, 300]).map(n.IntLiteral)
doubles = st.sampled_from([0.0, -0.0, 1.0, 2.5, float("nan")]).map(n.DoubleLiteral)
strings = st.text("ab", max_size=4).map(n.StringLiteral)
bools = st.booleans().map(n.BoolLiteral)
others = st.sampled_from([n.NullLiteral(), n.ConstructorInvocation(OWN), n.ConstructorInvocation(t.OBJECT)])
scalars = either(ints, ints, doubles, strings, bools, others)
records = st.tuples(scalars, scalars).map(
    lambda pair: n.RecordLiteral(n.Arguments((pair[0], n.NamedExpression("x", pair[1]))))
)
keys = either(scalars, scalars, scalars, records)
values = either(keys, keys, keys, keys, few(keys).map(lambda items: n.ListLiteral(t.ANYTHING, items)))


def lists_of(element, items):
    growable = few(items).map(lambda chosen: n.ListLiteral(element, chosen))
    fixed = items.map(lambda item: call("List.filled", n.IntLiteral(2), item, types=(element,)))
    return either(growable, growable, growable, growable.map(n.ConstantExpression), fixed)


def _hashed(literals, unordered, by_identity, types):
    return either(
        *[literals] * 4,
        literals.map(n.ConstantExpression),
        literals.map(lambda literal: call(unordered, literal, types=types)),
        st.just(call(by_identity, types=types)),
    )


int_lists = lists_of(t.INT, ints)
arrays = either(lists_of(t.ANYTHING, values), int_lists)
set_literals = few(keys).map(lambda items: n.SetLiteral(t.ANYTHING, items))
map_literals = few(st.builds(n.MapLiteralEntry, keys, values)).map(
    lambda entries: n.MapLiteral(t.ANYTHING, t.ANYTHING, entries)
)
sets = _hashed(set_literals, "HashSet.of", "LinkedHashSet.identity", (t.ANYTHING,))
maps = _hashed(map_literals, "HashMap.of", "LinkedHashMap.identity", (t.ANYTHING, t.ANYTHING))
typed = either(
    st.builds(call, st.sampled_from(["Int8List.fromList", "Uint8ClampedList.fromList"]), int_lists),
    int_lists.map(
        lambda items: call("Int16List.sublistView", call("Int32List.fromList", items), n.IntLiteral(1))
    ),
    lists_of(t.DOUBLE, doubles).map(lambda items: call("Float32List.fromList", items)),
)
lists = either(arrays, arrays, typed)
map_views = st.builds(n.InstanceGet, maps, st.sampled_from(["keys", "values", "entries"]))
list_views = either(
    st.builds(invoke, lists, st.sampled_from(["take", "skip"]), ints),
    lists.map(lambda whole: n.InstanceGet(whole, "reversed")),
)
iterables = either(lists, sets, map_views, list_views)
buffers = few(keys).map(lambda items: n.InstanceGet(n.ListLiteral(t.ANYTHING, items + items), "_items@core"))


def iterators(sources):
    """Some have moved, and some have had their source grow or shrink."""

    def prepared(source, moves, change):
        held, iterator = n.VariableGet("source"), n.VariableGet("iterator")
        steps = [
            n.VariableDeclaration(held.name, initializer=source),
            n.VariableDeclaration(iterator.name, initializer=n.InstanceGet(held, "iterator")),
            *[n.ExpressionStatement(invoke(iterator, "moveNext"))] * moves,
        ]
        if change:
            steps.append(attempt(n.DynamicInvocation(held, change, n.Arguments((n.IntLiteral(0),)))))
        return n.BlockExpression(tuple(steps), iterator)

    return st.builds(prepared, sources, st.integers(0, 3), st.sampled_from(["", "", "", "add", "remove"]))


RECEIVERS = {
    "Iterable": iterables,
    "List": lists,
    "_ArrayList": arrays,
    "_GrowableList": arrays,
    "TypedDataList": typed,
    "ByteBuffer": typed.map(lambda data: n.InstanceGet(data, "buffer")),
    "_ArrayIterator": iterators(arrays),
    "_IndexIterator": iterators(list_views),
    "_TableIterator": iterators(either(sets, map_views)),
    **dict.fromkeys(["Set", "_TableSet", "_Set"], sets),
    **dict.fromkeys(["Map", "_TableMap"], maps),
    "_Record": records,
    "String": strings,
    "bool": bools,
    "Null": st.just(n.NullLiteral()),
    "int": ints,
    "num": either(ints, ints, doubles),
}
ARGUMENTS = {
    "core::int": ints,
    "core::num": either(ints, ints, doubles),
    "core::String": strings,
    "core::Pattern": strings,
    "core::Iterable": iterables,
    "core::_Buffer": buffers,
    "core::Object": either(iterables, maps, records),
}


def attempt(expression):
    """Prints its value, or its error."""
    error = n.VariableGet("error")
    return n.TryCatch(print_(expression), (n.Catch(print_(error), exception=error.name),))


def arguments_for(function):
    def argument(type_):
        inner = t.non_nullable(type_)
        if isinstance(inner, t.TypeParameterType) or type_ == t.ANYTHING:
            return either(ints, values)
        return ARGUMENTS[inner.name] if inner == type_ else ARGUMENTS[inner.name] | st.just(n.NullLiteral())

    most = len(function.positional)
    return st.integers(most - function.optional_count, most).flatmap(
        lambda count: st.tuples(*[argument(parameter.type) for parameter in function.positional[:count]])
    )


def inspection(variable):
    def if_it_is(name, *expressions):
        test = n.IsExpression(variable, t.core_type(name, t.ANYTHING))
        return n.IfStatement(test, n.Block(tuple(map(attempt, expressions))))

    return [
        if_it_is("List", invoke(variable, "add", n.IntLiteral(7))),
        if_it_is("Iterator", n.InstanceGet(variable, "current"), invoke(variable, "moveNext")),
        if_it_is(
            "_Buffer",
            n.ConstructorInvocation(t.core_type("_List", t.ANYTHING), "_@core", n.Arguments((variable,))),
        ),
        attempt(variable),
    ]


@st.composite
def programs_calling(draw, name):
    """Shows the result, the receiver and the arguments afterwards, and whether the result shares their storage."""
    owner, _, selector = name.removeprefix("core::").partition(".")
    member = CORE.statics.get(name) or CORE.classes[f"core::{owner}"].instance_members[selector]
    held = {f"a{index}": value for index, value in enumerate(draw(arguments_for(member.function)))}
    passed = tuple(map(n.VariableGet, held))
    if name in CORE.statics:
        use = n.StaticInvocation(
            name, n.Arguments(passed, (t.ANYTHING,) * len(member.function.type_parameters))
        )
    else:
        held[RECEIVER.name] = draw(RECEIVERS[owner])
        is_getter = member.kind == "getter"
        use = n.InstanceGet(RECEIVER, selector) if is_getter else invoke(RECEIVER, selector, *passed)
    if selector == "[]=":
        # Dart has no way to see what this returns.
        use = n.BlockExpression((n.ExpressionStatement(use),), n.NullLiteral())
    statements = [n.VariableDeclaration(variable, initializer=value) for variable, value in held.items()]
    statements += [n.VariableDeclaration(RESULT.name), attempt(n.VariableSet(RESULT.name, use))]
    statements.append(attempt(n.InstanceGet(RESULT, "runtimeType")))
    for variable in map(n.VariableGet, [RESULT.name, *held]):
        statements += inspection(variable)
    main = n.Procedure("main", n.FunctionNode(n.Block(tuple(statements))))
    return Program((main,), classes=(OWN_CLASS,))


def seen(result):
    return result.outcome, result.unspecified


@pytest.mark.parametrize("name", SPECIFICATION.shortcuts)
def test_a_shortcut_does_what_the_dart_code_does(name):
    taken = []

    def noting(*arguments):
        result = SPECIFICATION.shortcuts[name](*arguments)
        taken.append(name)
        return result

    with_it = replace(DEFINITION, shortcuts={name: noting})

    def check(examples):
        @settings(
            max_examples=examples, deadline=None, suppress_health_check=list(HealthCheck), database=None
        )
        @given(programs_calling(name))
        def each(program):
            assert seen(run(program, with_it)) == seen(run(program, DEFINITION))

        each()

    check(30)
    if not taken:
        # Some decline most of what they are given.
        check(500)
    assert taken


def test_shortcuts_together_change_only_the_number_of_steps():
    steps = steps_by_definition = 0
    for sample in islice(samples(1, select_features(None, None)), 30):
        by_definition = run(sample.generated.program, DEFINITION)
        assert seen(sample.run) == seen(by_definition)
        steps, steps_by_definition = steps + sample.run.steps, steps_by_definition + by_definition.steps
    assert steps < steps_by_definition
