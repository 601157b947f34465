"""Passes that take one part of the program for the whole."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from generators.reduction.editing import apply
from generators.reduction.inspection import Edit, Inspected, code_nodes, declared_names
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.syntax.walk import children

_MAX_NODES_TO_TRY_EACH_EXPRESSION = 300


def _as_main(tree: Inspected, statements: Sequence[n.Statement]) -> Edit:
    body = n.Block(tuple(statements))
    waits = any(
        isinstance(node, n.AwaitExpression) or getattr(node, "is_async", False) for node in code_nodes(body)
    )
    function = (
        n.FunctionNode(body, t.core_type("Future", t.VOID), async_marker="async")
        if waits
        else n.FunctionNode(body)
    )
    return {id(tree.main.function): function}


def keep_one_call(tree: Inspected) -> Iterator[Edit]:
    """main() { a; repeat { b; c; } }  ->  main() { repeat { c; } }"""
    body = tree.main.function.body
    for statement in reversed(body.statements) if isinstance(body, n.Block) else ():
        if isinstance(statement, s.RepeatStatement) and isinstance(statement.body, n.Block):
            for inner in statement.body.statements:
                yield _as_main(tree, [inner])
            for inner in statement.body.statements:
                yield _as_main(tree, [replace(statement, body=n.Block((inner,)))])
        else:
            yield _as_main(tree, [statement])


def in_a_loop(program: n.Program, turns: int) -> n.Program | None:
    """main() { a; b; }  ->  main() { repeat { a; b; } }; a loop that it has gets that many turns. No pass, since it grows."""
    body = Inspected(program).main.function.body
    if not isinstance(body, n.Block):
        return None
    if loop := next((part for part in body.statements if isinstance(part, s.RepeatStatement)), None):
        return apply(program, {id(loop): replace(loop, count=turns)}) if loop.count < turns else None
    return apply(program, {id(body): n.Block((s.RepeatStatement(turns, replace(body)),))})


def _closed(tree: Inspected, statement: n.Statement, turn: int) -> list[n.Statement] | None:
    """The statement after declarations of its free variables, holding values that they had."""
    bound, declarations = declared_names(statement), dict[str, n.Statement]()
    for node in code_nodes(statement):
        if (
            isinstance(node, n.VariableGet | n.VariableSet)
            and node.name not in bound
            and node.name not in declarations
        ):
            type_, values = tree.types.get(id(node), t.DYNAMIC), tree.values_of(node)
            if turn and not values:
                return None
            value = values[min(turn, len(values) - 1)] if values else tree.simplest(type_)
            if value is None:
                return None
            declarations[node.name] = n.VariableDeclaration(node.name, type_, value)
    returns = {
        id(node): print_(node.expression or n.NullLiteral())
        for node in code_nodes(statement)
        if node is statement and isinstance(node, n.ReturnStatement)
    }
    return [*declarations.values(), returns.get(id(statement), statement)]


def isolate_statement(tree: Inspected) -> Iterator[Edit]:
    """f(int x) { a; print(x % 2); b; } main() { f(-3); }  ->  main() { int x = -3; print(x % 2); }"""
    listed = [
        inner
        for node in tree.nodes
        if isinstance(node, n.Block)
        for inner in node.statements
        if tree.ran(inner)
    ]
    for turn in range(2):
        for statement in sorted(listed, key=lambda inner: sum(1 for _ in code_nodes(inner))):
            declared = [statement.name] if isinstance(statement, n.VariableDeclaration) else []
            closed = _closed(tree, statement, turn)
            if closed is not None and (turn == 0 or len(closed) > 1):
                yield _as_main(tree, [*closed, *(print_(n.VariableGet(name)) for name in declared)])


def function_as_main(tree: Inspected) -> Iterator[Edit]:
    """int f(int x) { a; return x; } main() { f(3); }  ->  main() { int x = 3; a; print(x); }"""
    for function in tree.nodes:
        if (
            not isinstance(function, n.FunctionNode)
            or function is tree.main.function
            or not isinstance(function.body, n.Block)
        ):
            continue
        edit: dict[int, t.Node | None] = {}
        nested = {
            id(inner)
            for node in code_nodes(function.body)
            if isinstance(node, n.FunctionNode)
            for inner in code_nodes(node)
        }
        for node in code_nodes(function.body):
            if (
                id(node) not in nested
                and isinstance(node, n.ReturnStatement | n.YieldStatement)
                and node.expression is not None
            ):
                is_last = node is function.body.statements[-1] or isinstance(node, n.YieldStatement)
                edit[id(node)] = (
                    print_(node.expression)
                    if is_last
                    else n.Block((print_(node.expression), n.ReturnStatement()))
                )
        for turn in range(2):
            if closed := _closed(tree, function.body, turn):
                body = apply(function.body, edit)
                yield _as_main(tree, [*closed[:-1], *body.statements])


def isolate_expression(tree: Inspected) -> Iterator[Edit]:
    """f(int x) => g(x ~/ 7); main() { f(-2); }  ->  main() { int x = -2; print(x ~/ 7); }"""
    if len(tree.nodes) > _MAX_NODES_TO_TRY_EACH_EXPRESSION:
        return
    for node in tree.nodes:
        if isinstance(node, n.Expression) and tree.ran(node) and children(node):
            statement = n.ExpressionStatement(node) if tree.types.get(id(node)) == t.VOID else print_(node)
            yield from (
                _as_main(tree, closed) for turn in range(2) if (closed := _closed(tree, statement, turn))
            )
