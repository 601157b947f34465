"""Calls to operations."""

from collections.abc import Sequence

from generators import typegen
from generators.operations import Bindings, ExtensionUse, Maker, Operation, match
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t


def interleave(
    site: Site, positional: Sequence[n.Expression], named: Sequence[n.NamedExpression]
) -> tuple[n.Expression | n.NamedExpression, ...]:
    """Named arguments in any order, and anywhere if the program uses shorthands."""
    values: list[n.Expression | n.NamedExpression] = list(positional)
    for argument in named:
        earliest = 0 if site.has("shorthands") else len(positional)
        values.insert(len(values) - site.between(0, len(values) - earliest), argument)
    return tuple(values)


def argument(site: Site, type_: t.DartType) -> n.Expression:
    """For a place whose type Dart knows, where a `dynamic` would be cast implicitly."""
    if site.has("dynamic") and typegen.is_printable(type_) and site.chance(12 if site.catches else 3):
        fails = site.catches and site.chance(40)
        return s.ImplicitCast(site.expression(typegen.primitive_type(site) if fails else type_), type_)
    return site.expression(type_)


def arguments(
    site: Site, signature: t.FunctionType, types: tuple[t.DartType, ...] = (), make: Maker = argument
) -> n.Arguments:
    count = signature.required_count + site.between(0, signature.optional_count)
    positional = [make(site, type_) for type_ in signature.positional[:count]]
    named = [
        n.NamedExpression(p.name, make(site, p.type))
        for p in signature.named
        if p.is_required or site.chance(60)
    ]
    return n.Arguments(interleave(site, positional, named), types)


def is_callable(site: Site, operation: Operation) -> bool:
    if (operation.may_throw and not site.catches) or (operation.is_async and not site.is_async):
        return False
    return site.affords(operation.cost, operation.calls_values)


def declared(site: Site) -> list[Operation]:
    """What the program itself declares, constructors too. An extension type can also inherit built-in methods."""
    built_in = {operation.name for operation in site.builder.core_operations if operation.name.isalnum()}
    return [op for op in visible(site) + site.builder.creators if not (op.receiver and op.name in built_in)]


def visible(site: Site) -> list[Operation]:
    """The program's own operations that may be called here."""
    return [
        operation
        for operation in (*site.builder.operations, *site.local_operations)
        if is_callable(site, operation)
    ]


def giving(site: Site, operations: Sequence[Operation], type_: t.DartType) -> n.Expression | None:
    """A call to one of the operations whose result can have exactly this type."""
    candidates = []
    for operation in operations:
        found: Bindings = {}
        if operation.variables:
            if match(
                operation.result, type_, {variable.name: None for variable in operation.variables}, found
            ):
                candidates.append((operation, found))
        elif operation.result == type_:
            candidates.append((operation, found))
    if not candidates:
        return None
    operation, found = site.pick(candidates)
    bindings = instantiate(site, operation, found)
    return (
        None
        if bindings is None or t.substitute(operation.result, bindings) != type_
        else call(site, operation, bindings)
    )


def instantiate(site: Site, operation: Operation, known: Bindings | None = None) -> Bindings | None:
    """A variable named `K` is for keys of the core library's collections."""
    known = dict(known or {})
    has_keys = any(variable.name == "K" for variable in operation.variables)
    if has_keys and not typegen.is_key(site, known.setdefault("K", typegen.key_type(site))):
        return None
    return typegen.type_arguments(site, operation.variables, known)


def call(
    site: Site, operation: Operation, bindings: Bindings, receiver: n.Expression | None = None
) -> n.Expression:
    site.spend(operation.cost, operation.calls_values)
    signature = t.substitute(operation.signature, bindings)
    assert isinstance(signature, t.FunctionType)
    if receiver is None and operation.receiver is not None:
        receiver = (site.expression if operation.accepts_subtype else site.exact)(
            t.substitute(operation.receiver, bindings)
        )
    types = tuple(
        bindings[variable.name]
        for variable in operation.variables[len(operation.variables) - operation.explicit :]
    )
    if operation.makers:
        makers = zip(operation.makers, signature.positional, strict=True)
        passed = n.Arguments(
            tuple(maker(site, type_) if maker else site.expression(type_) for maker, type_ in makers), types
        )
    else:
        passed = arguments(site, signature, types)
    if operation.extension is None or receiver is None:
        result = _invocation(operation, signature, receiver, passed)
    else:
        result = s.ExtensionInvocation(
            operation.extension.name,
            receiver,
            operation.name,
            None if operation.kind == "getter" else passed,
            is_explicit(site, operation.extension),
            owner_arguments(operation, bindings),
        )
    return operation.finish(site, result) if operation.finish else result


def call_any_instance(site: Site, operation: Operation) -> n.Expression:
    return call(site, operation, instantiate(site, operation) or {})


def is_explicit(site: Site, use: ExtensionUse) -> bool:
    return not use.is_type and (not use.may_be_implicit or site.chance(30))


def owner_arguments(operation: Operation, bindings: Bindings) -> tuple[t.DartType, ...]:
    return tuple(bindings[variable.name] for variable in operation.owner_variables)


def _invocation(
    operation: Operation,
    signature: t.FunctionType,
    receiver: n.Expression | None,
    passed: n.Arguments,
) -> n.Expression:
    name = operation.name
    if operation.kind == "constructor":
        assert isinstance(signature.return_type, t.InterfaceType)
        return n.ConstructorInvocation(signature.return_type, name, passed)
    if operation.kind == "local":
        return n.FunctionInvocation(n.VariableGet(name), passed)
    if receiver is None:
        return n.StaticGet(name) if operation.kind == "getter" else n.StaticInvocation(name, passed)
    return (
        n.InstanceGet(receiver, name)
        if operation.kind == "getter"
        else n.InstanceInvocation(receiver, name, passed)
    )


def creation(site: Site, type_: t.InterfaceType) -> n.Expression:
    """An object of exactly this static type; within its own hierarchy, that can only be `this`."""
    if (made := giving(site, site.builder.creators, type_)) is not None:
        return made
    subtypes = [
        c.result for c in site.builder.creators if not c.variables and site.subtyping.holds(c.result, type_)
    ]
    if not subtypes:
        return n.AsExpression(n.ThisExpression(), type_)
    return n.AsExpression(site.leaf(site.pick(subtypes)), type_)
