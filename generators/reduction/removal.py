"""Passes that remove things."""

from collections.abc import Iterator, Sequence
from dataclasses import MISSING, fields, replace

from generators.reduction.inspection import Edit, Inspected, code_nodes
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.node import field_names


def _lists(tree: Inspected, of: type | tuple[type, ...]) -> Iterator[tuple[t.Node, ...]]:
    for node in tree.nodes:
        node_class: type = type(node)
        for name in field_names(node_class):
            value = getattr(node, name)
            if isinstance(value, tuple) and value and isinstance(value[0], of):
                yield value


def _removing(nodes: Sequence[t.Node]) -> Edit:
    return dict.fromkeys(map(id, nodes))


def remove_all_spellings(tree: Inspected) -> Iterator[Edit]:
    """Most bugs need none."""
    yield {id(tree.program): replace(tree.program, spellings=())}


def remove_spellings(tree: Inspected) -> Iterator[Edit]:
    """All but one, or just one. Options go too."""
    program = tree.program
    for name in program.spellings:
        yield {id(program): replace(program, spellings=(name,))}
        yield {id(program): replace(program, spellings=tuple(s for s in program.spellings if s != name))}
    for name in program.options:
        yield {id(program): replace(program, options=tuple(o for o in program.options if o != name))}


def remove_unexecuted(tree: Inspected) -> Iterator[Edit]:
    """if (false) { a; b; }  ->  if (false) {}"""
    dead = [
        [item for item in items if not tree.ran(item) and not isinstance(item, n.ReturnStatement)]
        for items in _lists(tree, n.Statement)
    ]
    yield _removing([item for items in dead for item in items if not isinstance(item, n.VariableDeclaration)])


def remove_statements(tree: Inspected) -> Iterator[Edit]:
    """{ a; b; c; d; }  ->  { a; b; }  ->  { b; }"""
    lists = [
        items
        for items in _lists(tree, n.Statement)
        if not isinstance(items[0], n.VariableDeclaration) or len(items) > 1
    ]
    # A statement of `main` takes with it all that only it calls, and what another function holds may all be needed.
    in_main = set(map(id, code_nodes(tree.main)))
    yield from _shortening([items for items in lists if id(items[0]) in in_main])
    yield from _shortening([items for items in lists if id(items[0]) not in in_main])


def _shortening(lists: Sequence[tuple[t.Node, ...]]) -> Iterator[Edit]:
    for items in lists:
        body = items[:-1] if isinstance(items[-1], n.ReturnStatement) else items
        if len(body) > 2:
            yield from map(_removing, (body, body[len(body) // 2 :], body[: len(body) // 2]))
            yield _removing([item for item in body if not isinstance(item, n.VariableDeclaration)])
    for items in lists:
        yield from (_removing([item]) for item in reversed(items))


def remove_items(tree: Inspected) -> Iterator[Edit]:
    """switch (x) { case 1: a; case 2: b; }  ->  switch (x) { case 2: b; }, and so for any list of parts"""
    for items in _lists(tree, t.Node):
        if not isinstance(items[0], t.DartType):
            if len(items) > 2:
                yield _removing(items[1:])
                yield _removing(items[:-1])
            yield from (_removing([item]) for item in items if item is not tree.main)
    for declaration in tree.program.classes:
        yield from (
            {id(declaration): replace(declaration, mixins=tuple(m for m in declaration.mixins if m != mixin))}
            for mixin in declaration.mixins
        )
    for owner in tree.program.classes + tree.program.extensions:
        if owner.interfaces:
            yield {id(owner): replace(owner, interfaces=())}


def remove_members(tree: Inspected) -> Iterator[Edit]:
    """class A { m() {} } class B extends A { m() {} }  ->  class A {} class B extends A {}"""
    members = [member for c in tree.program.classes for member in c.fields + c.procedures]
    initializers = [node for node in tree.nodes if isinstance(node, n.FieldInitializer)]
    for name in dict.fromkeys(member.name for member in members):
        yield _removing(
            [*(m for m in members if m.name == name), *(i for i in initializers if i.field == name)]
        )


def reset_options(tree: Inspected) -> Iterator[Edit]:
    """if (c) a; else b;  ->  if (c) a;, and so for anything that has a default: `final`, a guard, a pragma"""
    for node in tree.nodes[1:]:
        for field in fields(node):
            value = getattr(node, field.name)
            if (
                field.default is not MISSING
                and not isinstance(value, tuple)
                and value != field.default
                and field.default != t.DYNAMIC
            ):
                yield {id(node): replace(node, **{field.name: field.default})}
        if isinstance(node, s.RepeatStatement) and node.count > 1:
            yield {id(node): node.body}


def _calls_of(tree: Inspected, owner: t.Node) -> list[n.Arguments]:
    """The arguments of each call that names this function, method or constructor."""
    name, found = getattr(owner, "name", None), []
    for node in tree.nodes:
        if isinstance(owner, n.Constructor):
            is_call = (
                isinstance(node, n.ConstructorInvocation | n.SuperInitializer | n.RedirectingInitializer)
                and node.name == name
            ) or (isinstance(node, n.EnumValue) and not name)
        elif isinstance(node, n.FunctionInvocation):
            is_call = node.receiver == n.VariableGet(name or "")
        else:
            is_call = (
                not isinstance(node, n.Procedure)
                and getattr(node, "target", getattr(node, "name", None)) == name
            )
        if is_call and isinstance(arguments := getattr(node, "arguments", None), n.Arguments):
            found.append(arguments)
    return found


def remove_parameters(tree: Inspected) -> Iterator[Edit]:
    """f(int x, int y) => y; f(1, 2)  ->  f(int y) => y; f(2)"""
    owners = [
        node for node in tree.nodes if isinstance(node, n.Procedure | n.Constructor | n.FunctionDeclaration)
    ]
    for owner in owners:
        calls = _calls_of(tree, owner)
        for index, parameter in enumerate(owner.function.parameters):
            is_positional = index < len(owner.function.positional)
            edit: dict[int, t.Node | None] = {}
            for twin in (other.function for other in owners if other.name == owner.name):
                if index < len(twin.parameters) and twin.parameters[index].name == parameter.name:
                    edit[id(twin.parameters[index])] = None
                    if twin.optional_count and len(twin.positional) - twin.optional_count <= index:
                        edit[id(twin)] = replace(twin, optional_count=twin.optional_count - 1)
            for arguments in calls:
                positional = [value for value in arguments.values if isinstance(value, n.Expression)]
                named = [
                    value
                    for value in arguments.values
                    if isinstance(value, n.NamedExpression) and value.name == parameter.name
                ]
                edit |= _removing(positional[index : index + 1] if is_positional else named)
            yield edit
        is_generator = owner.function.async_marker.endswith("*")
        if not isinstance(owner, n.Constructor) and not is_generator and owner.function.return_type != t.VOID:
            yield _without_result(tree, owner.function, calls)


def _without_result(tree: Inspected, function: n.FunctionNode, calls: list[n.Arguments]) -> Edit:
    edit: dict[int, t.Node | None] = {id(function): replace(function, return_type=t.VOID)}
    if isinstance(function.body, n.Block) and function.body.statements:
        edit[id(function.body.statements[-1])] = None
    edit |= {
        id(node): n.ReturnStatement()
        for node in code_nodes(function)
        if isinstance(node, n.ReturnStatement) and id(node) not in edit
    }
    for node in tree.nodes:
        if (
            isinstance(node, n.StaticInvocation)
            and node.target == "core::print"
            and any(getattr(node.arguments.values[0], "arguments", None) is call for call in calls)
        ):
            edit[id(node)] = node.arguments.values[0]
    return edit
