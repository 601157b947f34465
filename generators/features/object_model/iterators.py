"""A program's own `Iterable`. It is used only where the specification says which of its members are called."""

from dataclasses import replace

from generators import definitions, typegen
from generators.coverage import TOP
from generators.features.core.basics import add_entry
from generators.features.core.sequences import for_in
from generators.registry import declaration
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke, print_

_BUDGET = 25


def _iterator(top: Site, element: t.DartType) -> n.Class:
    builder = top.builder
    header = n.Class(builder.fresh("C"), interfaces=(t.core_type("Iterator", element),))
    turns = n.Field(builder.fresh("a"), t.INT, n.IntLiteral(0))
    step = n.InstanceSet(
        n.ThisExpression(),
        turns.name,
        invoke(n.InstanceGet(n.ThisExpression(), turns.name), "+", n.IntLiteral(1)),
    )
    advance = n.Block(
        (print_("moveNext"), n.ReturnStatement(invoke(step, "<=", n.IntLiteral(top.between(1, 3)))))
    )
    body = definitions.enter(top, n.FunctionNode(None, element), TOP, _BUDGET)
    body.offer(t.INT, n.InstanceGet(n.ThisExpression(), turns.name))
    current = n.Procedure("current", definitions.fill(body, 0, [print_("current")]), "getter")
    return replace(
        header,
        fields=(turns,),
        procedures=(builder.procedure("moveNext", n.FunctionNode(advance, t.BOOL)), current),
    )


@declaration("collections", 1)
def own_iterable(top: Site) -> None:
    builder, element = top.builder, typegen.printable_type(top, 1)
    builder.add_class(iterator := _iterator(top, element))
    fresh = n.Block((print_("iterator"), n.ReturnStatement(n.ConstructorInvocation(iterator.this_type))))
    getter = n.Procedure(
        "iterator", n.FunctionNode(fresh, top.pick([iterator.this_type, *iterator.interfaces])), "getter"
    )
    builder.add_class(
        iterable := n.Class(builder.fresh("C"), t.core_type("Iterable", element), procedures=(getter,))
    )
    body = definitions.enter(top, n.FunctionNode(None), TOP, 10 * _BUDGET)
    uses = [for_in(body, n.ConstructorInvocation(iterable.this_type), element)]
    if top.has("collection-elements"):
        spread = s.Spread(n.ConstructorInvocation(iterable.this_type))
        uses.append(
            print_(s.Collection(typegen.list_of(element), (s.Element(body.expression(element)), spread)))
        )
    body.spend(6 * _BUDGET)
    add_entry(top, n.FunctionNode(n.Block(tuple(uses))), body)
