"""Passes that put something simpler in a node's place."""

from collections.abc import Iterator
from dataclasses import replace

from generators.reduction.editing import apply
from generators.reduction.inspection import Edit, Inspected, code_nodes
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.syntax.walk import children, copy_of, descendants

_LITERALS = (n.IntLiteral, n.DoubleLiteral, n.BoolLiteral, n.StringLiteral, n.NullLiteral)


def _nearest(node: t.Node, kind: type) -> Iterator[t.Node]:
    """The nodes of that kind below it that have no other in between."""
    for child in children(node):
        if isinstance(child, kind):
            yield child
        elif not isinstance(child, t.DartType):
            yield from _nearest(child, kind)


def unwrap_statements(tree: Inspected) -> Iterator[Edit]:
    """while (c) { a; }  ->  a;      int x = f();  ->  print(f());      { a; { b; } }  ->  { a; b; }"""
    for block in tree.nodes:
        for index, statement in enumerate(block.statements if isinstance(block, n.Block) else ()):
            assert isinstance(block, n.Block)
            parts = [
                inner
                for inner in _nearest(statement, n.Statement)
                if not isinstance(inner, n.VariableDeclaration)
            ]
            for part in [statement] if isinstance(statement, n.Block) else parts:
                assert isinstance(part, n.Statement)
                inserted = part.statements if isinstance(part, n.Block) else (part,)
                yield {
                    id(block): n.Block((*block.statements[:index], *inserted, *block.statements[index + 1 :]))
                }
            if (
                isinstance(statement, n.ForInStatement)
                and isinstance(statement.variable, n.VariableDeclaration)
                and isinstance(statement.iterable, n.ListLiteral)
            ):
                for element in statement.iterable.expressions:
                    yield {
                        id(statement): n.Block(
                            (replace(statement.variable, initializer=element), statement.body)
                        )
                    }
            if isinstance(statement, n.ForStatement):
                yield {id(statement): n.Block((*statement.variables, statement.body))}
            if not isinstance(statement, n.Block):
                for value in _nearest(statement, n.Expression):
                    if isinstance(value, n.Expression) and not isinstance(value, _LITERALS):
                        yield {id(statement): print_(value)}
    for node in tree.nodes:
        if isinstance(node, n.LabeledStatement | n.TryFinally):
            yield {id(node): node.body}
        elif isinstance(node, s.Collection):
            for inner in (
                found
                for element in node.elements
                for found in code_nodes(element)
                if isinstance(found, n.Statement)
            ):
                yield from (
                    {id(inner): part}
                    for part in _nearest(inner, n.Statement)
                    if not isinstance(part, n.VariableDeclaration)
                )


def replace_statements(tree: Inspected) -> Iterator[Edit]:
    """try { a; } catch (_) { b; }  ->  { a; }. Unlike `unwrap_statements`, it leaves the block around it alone."""
    for node in tree.nodes:
        if isinstance(node, n.Statement) and not isinstance(node, n.Block):
            yield from ({id(node): inner} for inner in _nearest(node, n.Statement))


def fold_expressions(tree: Inspected) -> Iterator[Edit]:
    """f(x) + 1  ->  7, the value that it had; or the simplest value of its type"""
    for node in tree.nodes:
        if isinstance(node, n.Expression) and id(node) in tree.types and tree.types[id(node)] != t.VOID:
            type_ = tree.types[id(node)]
            if isinstance(node, _LITERALS):
                options = [
                    tree.simplest(type_),
                    *(map(n.IntLiteral, (1, -1, 2, -2)) if type_ == t.INT else []),
                ]
            else:
                options = [*tree.values_of(node)[:2], tree.simplest(type_)]
            yield from (
                {id(node): option}
                for option in dict.fromkeys(options)
                if option is not None and option != node
            )


def hoist_expressions(tree: Inspected) -> Iterator[Edit]:
    """say(a + b)  ->  a + b  ->  a      `P1 && P2`  ->  `P1`  ->  `_`"""
    for node in tree.nodes:
        if isinstance(node, n.Expression):
            for inner in _nearest(node, n.Expression):
                yield {id(node): inner}
                yield from (
                    {id(node): deeper}
                    for deeper in _nearest(inner, n.Expression)
                    if not isinstance(deeper, _LITERALS)
                )
            if (
                isinstance(node, n.StaticInvocation)
                and len(node.arguments.values) == 1
                and node.target != "core::print"
            ):
                yield {id(node): n.StaticInvocation("core::print", n.Arguments(node.arguments.values))}
            if isinstance(node, s.ImplicitCast):
                yield {id(node): n.AsExpression(node.operand, node.type)}
        elif isinstance(node, n.Pattern):
            yield {id(node): s.WildcardPattern()}
            yield from ({id(node): inner} for inner in _nearest(node, n.Pattern))


def inline(tree: Inspected) -> Iterator[Edit]:
    """int x = 1; print(x);  ->  print(1);      f(x) => x + 1; f(2)  ->  2 + 1"""
    for node in tree.nodes:
        if isinstance(node, n.VariableDeclaration | n.Field) and node.initializer is not None:
            reads = [use for use in tree.nodes if use in (n.VariableGet(node.name), n.StaticGet(node.name))]
            yield {id(node): None, **{id(use): copy_of(node.initializer) for use in reads}}
        elif (
            isinstance(node, n.StaticInvocation)
            and not node.target.startswith("core::")
            and not node.arguments.names
        ):
            callee = tree.hierarchy.statics.get(node.target)
            if isinstance(callee, n.Procedure) and len(node.arguments.values) == len(
                callee.function.parameters
            ):
                yield from _inlined(tree, node, copy_of(callee.function))


def _inlined(tree: Inspected, call: n.StaticInvocation, function: n.FunctionNode) -> Iterator[Edit]:
    values = dict(zip((p.name for p in function.parameters), call.arguments.expressions, strict=True))
    body = apply(
        function,
        {
            id(use): copy_of(values[use.name])
            for use in code_nodes(function)
            if isinstance(use, n.VariableGet) and use.name in values
        },
    ).body
    match body:
        case n.ReturnStatement(n.Expression() as result) | n.Block(
            (n.ReturnStatement(n.Expression() as result),)
        ):
            yield {id(call): result}
        case n.Block():
            yield from (
                {id(node): body}
                for node in tree.nodes
                if isinstance(node, n.ExpressionStatement) and node.expression is call
            )


def simplify_types(tree: Inspected) -> Iterator[Edit]:
    """List<C?>  ->  List<C>  ->  List<int>  ->  int, everywhere at once"""
    occurrences: dict[t.DartType, list[t.Node]] = {}
    for node in descendants(tree.program):
        if isinstance(node, t.DartType) and node not in (t.INT, t.VOID, t.DYNAMIC):
            occurrences.setdefault(node, []).append(node)
    for type_, nodes in occurrences.items():
        parents = (
            tree.hierarchy.classes[type_.name].supertypes[-1:]
            if isinstance(type_, t.InterfaceType) and not type_.name.startswith("core::")
            else ()
        )
        for simpler in dict.fromkeys([t.INT, *t.components(type_), *parents]):
            edit: dict[int, t.Node | None] = dict.fromkeys(map(id, nodes), simpler)
            if (value := tree.simplest(simpler)) is not None:
                made = [
                    node
                    for node in tree.nodes
                    if tree.types.get(id(node)) == type_ and not isinstance(node, n.VariableGet)
                ]
                yield edit | {
                    id(node): copy_of(value)
                    for node in made
                    if not isinstance(node, n.StaticInvocation | n.InstanceInvocation | n.InstanceGet)
                }
            yield edit
