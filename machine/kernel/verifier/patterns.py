"""Patterns, and the statements and expressions that switch on or destructure a value."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.verifier.constants import check_constant, check_distinct, is_atom, is_computed
from machine.kernel.verifier.expressions import join_branches
from machine.kernel.verifier.members import find
from machine.kernel.verifier.scope import (
    Scope,
    check,
    check_value,
    checks,
    require,
    value_type,
)
from machine.kernel.verifier.statements import check_nested, with_case_labels


@dataclass
class Match:
    """Only in a case may a pattern fail. `variables` collects what it declares or assigns."""

    scope: Scope
    context: Literal["case", "declaration", "assignment"]
    variables: dict[str, t.DartType] = field(default_factory=dict)

    def require_type(self, matched: t.DartType, required: t.DartType) -> None:
        self.scope.check_type(required)
        if self.context != "case":
            self.scope.expect(matched, required)

    def may_fail(self) -> None:
        require(self.context == "case", "this pattern can only stand in a case")

    def add(self, name: str, type_: t.DartType) -> None:
        require(name not in self.variables, f"`{name}` stands twice in the pattern")
        self.variables[name] = type_


def _check_pattern(pattern: n.Pattern, matched: t.DartType, match: Match) -> None:
    match.scope.expected_types[id(pattern)] = matched
    check(pattern, matched, match)


def declare_pattern(
    pattern: n.Pattern, matched: t.DartType, scope: Scope, context: Literal["case", "declaration"]
) -> Scope:
    require(
        context == "case" or matched not in (t.DYNAMIC, t.NEVER), "cast the matched value to another type"
    )
    _check_pattern(pattern, matched, match := Match(scope, context))
    for name, type_ in match.variables.items():
        scope = scope.declare(name, type_)
    return scope


@checks
def _compared(p: s.ConstantPattern | s.RelationalPattern, matched: t.DartType, match: Match) -> None:
    match.may_fail()
    check_constant(p.expression, match.scope)
    type_ = value_type(p.expression, match.scope)
    if is_computed(p.expression, match.scope):
        # With `double` for a context, Dart would read its integers as doubles.
        match.scope.expect(type_, t.nullable(matched))
    if isinstance(p.expression, n.IntLiteral) and abs(p.expression.value) > 2**53:
        require(t.non_nullable(matched) == t.INT, "Dart may read so large a literal as a double here")
    if isinstance(p, s.RelationalPattern) and p.operator not in ("==", "!="):
        match.scope.expect(matched, t.NUM)
        match.scope.expect(type_, t.NUM)


@checks
def _wildcard(p: s.WildcardPattern, matched: t.DartType, match: Match) -> None:
    if p.type is not None:
        require(match.context != "assignment", "a wildcard in an assignment cannot have a type")
        match.require_type(matched, p.type)


@checks
def _variable(p: s.VariablePattern, matched: t.DartType, match: Match) -> None:
    require(match.context != "assignment", "an assignment cannot declare a variable")
    match.require_type(matched, p.type)
    match.add(p.name, p.type)


@checks
def _assigned(p: s.AssignedVariablePattern, matched: t.DartType, match: Match) -> None:
    variable = match.scope.variable(p.name)
    require(match.context == "assignment" and variable.is_assignable, f"`{p.name}` cannot be assigned here")
    match.require_type(matched, variable.type)
    match.add(p.name, variable.type)


@checks
def _cast(p: s.CastPattern, matched: t.DartType, match: Match) -> None:
    match.scope.check_type(p.type)
    _check_pattern(p.pattern, p.type, match)


@checks
def _non_null(p: s.NullCheckPattern | s.NullAssertPattern, matched: t.DartType, match: Match) -> None:
    if isinstance(p, s.NullCheckPattern):
        match.may_fail()
    _check_pattern(p.pattern, t.non_nullable(matched), match)


@checks
def _and(p: s.AndPattern, matched: t.DartType, match: Match) -> None:
    _check_pattern(p.left, matched, match)
    _check_pattern(p.right, matched, match)


@checks
def _or(p: s.OrPattern, matched: t.DartType, match: Match) -> None:
    match.may_fail()
    left, right = Match(match.scope, "case"), Match(match.scope, "case")
    _check_pattern(p.left, matched, left)
    _check_pattern(p.right, matched, right)
    require(left.variables == right.variables, "both sides must declare the same variables")
    for name, type_ in left.variables.items():
        match.add(name, type_)


@checks
def _list(p: s.ListPattern, matched: t.DartType, match: Match) -> None:
    match.require_type(matched, list_type := t.core_type("List", p.type_argument))
    require(p.rest or not p.tail, "a tail needs a rest element before it")
    for element in p.head + p.tail:
        _check_pattern(element, p.type_argument, match)
    if p.rest is not None and p.rest.pattern is not None:
        _check_pattern(p.rest.pattern, list_type, match)


@checks
def _map(p: s.MapPattern, matched: t.DartType, match: Match) -> None:
    match.require_type(matched, t.core_type("Map", p.key_type, p.value_type))
    require(p.entries, "it needs an entry")
    check_distinct([entry.key for entry in p.entries], match.scope)
    for entry in p.entries:
        check_value(entry.key, p.key_type, match.scope)
        _check_pattern(entry.pattern, p.value_type, match)


@checks
def _record(p: s.RecordPattern, matched: t.DartType, match: Match) -> None:
    shape = t.RecordType(
        tuple(t.ANYTHING for f in p.fields if not f.name),
        t.sorted_by_name(t.NamedType(f.name, t.ANYTHING) for f in p.fields if f.name),
    )
    match.require_type(matched, shape)
    known = matched if match.scope.subtyping.holds(matched, shape) and matched != t.NEVER else shape
    for getter, part in zip(p.getters, p.fields, strict=True):
        require(not part.extension, "only an object pattern can use an extension")
        _check_pattern(part.pattern, find(known, getter, match.scope).type, match)


def _field_type(owner: t.DartType, part: s.NamedPattern, scope: Scope) -> t.DartType:
    if not part.extension:
        return find(owner, part.name, scope).type
    receiver = n.AsExpression(n.NullLiteral(), owner)
    getter = s.ExtensionInvocation(part.extension, receiver, part.name, type_arguments=part.type_arguments)
    return value_type(getter, scope.apart())


@checks
def _object(p: s.ObjectPattern, matched: t.DartType, match: Match) -> None:
    match.require_type(matched, p.type)
    require(len({part.name for part in p.fields}) == len(p.fields), "a getter stands twice in the pattern")
    for part in p.fields:
        _check_pattern(part.pattern, _field_type(p.type, part, match.scope), match)


def _check_head(head: s.PatternGuard, matched: t.DartType, scope: Scope) -> Scope:
    inner = declare_pattern(head.pattern, matched, scope, "case")
    if head.guard is not None:
        check_value(head.guard, t.BOOL, inner)
    return inner


def _always_passes(type_: t.DartType, required: t.DartType, scope: Scope) -> bool:
    """Exhaustiveness looks through extension types."""
    return scope.subtyping.holds(type_, required) or scope.subtyping.holds(type_.erased, required.erased)


def _accepts_all(pattern: n.Pattern, type_: t.DartType, scope: Scope) -> bool:
    match pattern:
        case s.WildcardPattern(None):
            return True
        case s.WildcardPattern(t.DartType() as required) | s.VariablePattern(_, required):
            return _always_passes(type_, required, scope)
        case s.ObjectPattern(required, parts):
            return _always_passes(type_, required, scope) and all(
                _accepts_all(part.pattern, _field_type(required, part, scope), scope) for part in parts
            )
        case s.OrPattern(left, right):
            return _accepts_all(left, type_, scope) or _accepts_all(right, type_, scope)
    return False


def _alternatives(type_: t.DartType, scope: Scope) -> list[t.DartType | n.Expression] | None:
    """The values or subtypes that make up a type, if Dart knows them all."""
    if type_ == t.BOOL:
        return [n.BoolLiteral(True), n.BoolLiteral(False)]
    if type_ == t.NULL:
        return [n.NullLiteral()]
    if isinstance(type_, t.NullableType):
        return [type_.inner, t.NULL]
    if isinstance(type_, t.InterfaceType) and (declaration := scope.declaration(type_.name)).kind == "enum":
        return [n.StaticGet(f"{type_.name}.{value.name}") for value in declaration.enum_values]
    if isinstance(type_, t.InterfaceType) and declaration.kind == "sealed":
        below = ((c, parent) for c in scope.hierarchy.classes.values() for parent in c.supertypes)
        return [_widest_below(type_, c, parent) for c, parent in below if parent.name == type_.name]
    return None


def _widest_below(sealed: t.InterfaceType, subclass: n.Class, parent: t.InterfaceType) -> t.DartType:
    """Dart knows a subclass's type arguments only if it just passes them on."""
    if parent.arguments == subclass.this_type.arguments and all(
        p.bound == t.ANYTHING for p in subclass.type_parameters
    ):
        return t.InterfaceType(subclass.name, sealed.arguments)
    return t.InterfaceType(subclass.name, tuple(p.default for p in subclass.type_parameters))


def _covers(patterns: list[n.Pattern], space: t.DartType | n.Expression, scope: Scope) -> bool:
    if isinstance(space, n.Expression):
        return s.ConstantPattern(space) in patterns
    if any(_accepts_all(pattern, space, scope) for pattern in patterns):
        return True
    alternatives = _alternatives(space, scope)
    return alternatives is not None and all(
        _covers(patterns, alternative, scope) for alternative in alternatives
    )


def _check_exhaustive(
    heads: Iterable[s.PatternGuard], type_: t.DartType, scope: Scope, is_statement: bool
) -> None:
    bound = t.non_nullable(scope.upper_bound(type_))
    is_open = isinstance(bound, t.InterfaceType) and _alternatives(bound, scope) is None
    patterns = [head.pattern for head in heads if head.guard is None]
    require(
        (is_statement and is_open) or _covers(patterns, type_, scope),
        "its cases may not cover every value; add a default",
    )


@checks
def _switch_expression(e: s.SwitchExpression, scope: Scope) -> t.DartType:
    matched = value_type(e.expression, scope)
    branches = [value_type(case.expression, _check_head(case.head, matched, scope)) for case in e.cases]
    _check_exhaustive([case.head for case in e.cases], matched, scope, is_statement=False)
    return join_branches(branches, e.static_type, scope)


def _shared(heads: list[Scope], outer: Scope, is_target: bool) -> Scope:
    """The scope of a case's body. It cannot use a variable that some way into it lacks, but the name is taken."""
    variables = dict(outer.variables)
    for name, variable in (entry for head in heads for entry in head.variables.items()):
        is_shared = not is_target and all(head.variables.get(name) == variable for head in heads)
        variables.setdefault(name, variable if is_shared else replace(variable, is_usable=False))
    return replace(outer, variables=variables)


@checks
def _pattern_switch(statement: s.PatternSwitchStatement, scope: Scope) -> None:
    matched, cases = value_type(statement.expression, scope), statement.cases
    scope = with_case_labels([case.label for case in cases], scope)
    require(all(case.heads for case in cases[:-1]), "the default must be the last case")
    for case in cases:
        scopes = [_check_head(head, matched, scope) for head in case.heads]
        check_nested(case.body, _shared(scopes, scope, is_target=case.label is not None))
    if not cases or cases[-1].heads:
        _check_exhaustive([head for case in cases for head in case.heads], matched, scope, is_statement=True)


@checks
def _switch(statement: n.SwitchStatement, scope: Scope) -> None:
    matched, cases = value_type(statement.expression, scope), statement.cases
    scope = with_case_labels([case.label for case in cases], scope)
    require(not any(case.is_default for case in cases[:-1]), "the default must be the last case")
    heads = []
    for case in cases:
        require(case.expressions or case.is_default, "a case needs a constant or must be the default")
        for constant in case.expressions:
            require(
                is_atom(constant, scope) and not isinstance(constant, n.DoubleLiteral),
                "a case must be a literal or an enum value, and no double",
            )
            heads.append(s.PatternGuard(s.ConstantPattern(constant)))
            _check_head(heads[-1], matched, scope)
        check_nested(case.body, scope)
    if not cases or not cases[-1].is_default:
        _check_exhaustive(heads, matched, scope, is_statement=True)


@checks
def _if_case(statement: s.IfCaseStatement, scope: Scope) -> None:
    check_nested(statement.then, _check_head(statement.head, value_type(statement.expression, scope), scope))
    check_nested(statement.otherwise, scope)


@checks
def _declaration(statement: s.PatternVariableDeclaration, scope: Scope) -> Scope:
    return declare_pattern(statement.pattern, value_type(statement.initializer, scope), scope, "declaration")


@checks
def _assignment(e: s.PatternAssignment, scope: Scope) -> t.DartType:
    _check_pattern(e.pattern, matched := value_type(e.expression, scope), Match(scope, "assignment"))
    return matched


@checks
def _for_in(statement: n.ForInStatement, scope: Scope) -> None:
    if statement.is_async:
        require(
            scope.function and scope.function.async_marker.startswith("async"),
            "`await for` needs an async function",
        )
    source = scope.as_instance_of(
        value_type(statement.iterable, scope), "Stream" if statement.is_async else "Iterable"
    )
    variable = statement.variable
    if isinstance(variable, n.VariableDeclaration):
        require(
            variable == n.VariableDeclaration(variable.name, variable.type, is_final=variable.is_final),
            "its variable must be a plain one",
        )
        scope.check_type(variable.type)
        scope.expect(source.arguments[0], variable.type)
        inner = scope.declare(variable.name, variable.type, not variable.is_final)
    else:
        inner = declare_pattern(variable, source.arguments[0], scope, "declaration")
    check_nested(statement.body, inner)
