"""What a class inherits: each member is implemented, and is a valid override."""

from dataclasses import replace

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.verifier.members import (
    Found,
    declarations_of,
    implementation,
)
from machine.kernel.verifier.scope import (
    Scope,
    fail,
    require,
)


def covariant_places(found: Found) -> set[int | str]:
    if isinstance(found.member, n.Field):
        return {0} if found.member.is_covariant else set()
    function = found.member.function
    return {i for i, p in enumerate(function.positional) if p.is_covariant} | {
        p.name for p in function.named if p.is_covariant
    }


def _signature(found: Found, selector: str) -> t.DartType:
    """As a function type, so that overriding is subtyping for every kind of member."""
    if found.is_method:
        return found.type
    is_setter = selector.endswith("=")
    return t.FunctionType(t.VOID, (found.type,)) if is_setter else t.FunctionType(found.type)


def _check_override(own: Found, inherited: Found, selector: str, scope: Scope) -> None:
    require(own.is_method == inherited.is_method, f"`{selector}` overrides a member of another kind")
    covariant = covariant_places(own) if own.is_method or selector.endswith("=") else set()
    if selector.endswith("=") or own.is_method:
        require(
            covariant_places(inherited) <= covariant,
            f"`{selector}` must keep its inherited parameters covariant",
        )
    mine, theirs = _signature(own, selector), _signature(inherited, selector)
    assert isinstance(mine, t.FunctionType) and isinstance(theirs, t.FunctionType)
    positional = list(mine.positional)
    for index, expected in enumerate(theirs.positional[: len(positional)]):
        if (
            index in covariant
            and not mine.type_parameters
            and scope.subtyping.holds(positional[index], expected)
        ):
            positional[index] = expected
    require(
        scope.subtyping.holds(replace(mine, positional=tuple(positional)), theirs),
        f"`{selector}` is not a valid override",
    )


def check_overrides(declaration: n.Class, scope: Scope) -> None:
    this, variables = declaration.this_type, {parameter.name for parameter in declaration.type_parameters}
    for member in declaration.instance_members.values():
        if isinstance(member, n.Field):
            places = [(member.type, member.is_covariant)] * member.has_setter
        else:
            places = [(p.type, p.is_covariant) for p in member.function.parameters]
            places += [(p.bound, p.is_covariant) for p in member.function.type_parameters]
        is_marked = all(
            is_covariant or variables.isdisjoint(type_.free_variables) for type_, is_covariant in places
        )
        require(is_marked, f"`{member.name}` takes a type variable of its class, so mark it covariant")
    ancestors = [scope.hierarchy.classes[name] for name in scope.hierarchy.ancestors(declaration.name)]
    selectors = {
        selector
        for c in ancestors
        if c.name != t.OBJECT.name
        for selector in c.instance_members
        if "@" not in selector
    }
    require(
        selectors.isdisjoint(declaration.static_members), "a static member has the name of an instance member"
    )
    is_concrete = declaration.kind in ("class", "enum") and not declaration.is_abstract
    for selector in sorted(selectors - {"index"} if declaration.kind == "enum" else selectors):
        candidates = list(declarations_of(this, selector, scope))
        own = implementation(this, selector, scope) if is_concrete else candidates[0]
        if own is None:
            fail(f"it does not implement `{selector}`")
        for inherited in candidates:
            if inherited.member is not own.member:
                _check_override(own, inherited, selector, scope)
