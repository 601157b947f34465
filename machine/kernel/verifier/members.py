"""The types of member accesses and calls."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from machine.kernel.printing.surface_nodes import to_text
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import OPERATORS, setter_name
from machine.kernel.type_system.hierarchy import substitute_interface
from machine.kernel.verifier.scope import (
    Problem,
    Scope,
    check_identifier,
    check_value,
    checks,
    fail,
    require,
    value_type,
)

# The static type of their result depends on their operands.
_ARITHMETIC = ("+", "-", "*", "%", "remainder", "clamp")


@dataclass(frozen=True)
class Found:
    """A member, with what its class's type variables stand for."""

    member: n.Field | n.Procedure
    bindings: dict[str, t.DartType]

    @property
    def is_method(self) -> bool:
        return isinstance(self.member, n.Procedure) and self.member.kind in ("method", "factory")

    @property
    def type(self) -> t.DartType:
        """What reading it gives, or what writing it takes."""
        if isinstance(self.member, n.Field):
            return t.substitute(self.member.type, self.bindings)
        signature = self.member.function.type
        if self.is_method:
            return t.substitute(signature, self.bindings)
        return t.substitute(
            signature.return_type if self.member.kind == "getter" else signature.positional[0], self.bindings
        )


def declarations_of(type_: t.InterfaceType, selector: str, scope: Scope) -> Iterable[Found]:
    """Nearest first. `Object` comes last, so that an interface's override of its members wins."""
    hierarchy = scope.hierarchy
    for ancestor in sorted(
        hierarchy.ancestors(type_.name).values(), key=lambda ancestor: ancestor == t.OBJECT
    ):
        if (member := hierarchy.classes[ancestor.name].instance_members.get(selector)) is not None:
            yield Found(member, hierarchy.bindings(substitute_interface(ancestor, hierarchy.bindings(type_))))


def find(receiver: t.DartType, selector: str, scope: Scope) -> Found:
    bound = scope.upper_bound(receiver)
    if bound in (t.DYNAMIC, t.NEVER):
        fail(f"the receiver has the type `{to_text(bound)}`; cast it or use a dynamic access")
    if isinstance(bound, t.RecordType) and selector in bound.field_types:
        return Found(n.Field(selector, bound.field_types[selector]), {})
    if isinstance(bound, t.ExtensionType) and (interfaces := scope.hierarchy.interfaces_of(bound)):
        require(not scope.hierarchy.extensions[bound.name].member(selector), "use an ExtensionInvocation")
        require(
            selector not in _ARITHMETIC or not scope.subtyping.holds(bound, t.NUM),
            "cast the receiver to its number type",
        )
        return _narrowest(interfaces, selector, scope)
    interface = bound if isinstance(bound, t.InterfaceType) else t.OBJECT
    found = None if "@" in selector else next(iter(declarations_of(interface, selector, scope)), None)
    return found or fail(f"`{to_text(receiver)}` has no member `{selector}`")


def _narrowest(interfaces: Sequence[t.DartType], selector: str, scope: Scope) -> Found:
    """The combined member signature."""
    candidates = []
    for interface in interfaces:
        with suppress(Problem):
            candidates.append(find(interface, selector, scope))
    for found in candidates:
        if all(scope.subtyping.holds(found.type, other.type) for other in candidates):
            return found
    fail(f"its interfaces have no one member `{selector}`")


def implementation(
    type_: t.InterfaceType, selector: str, scope: Scope, skip_own: bool = False
) -> Found | None:
    """The member that an object of exactly this class would use."""
    declaration, bindings = scope.declaration(type_.name), scope.hierarchy.bindings(type_)
    for source in [*([] if skip_own else [declaration.this_type]), *reversed(declaration.mixins)]:
        member = scope.hierarchy.classes[source.name].instance_members.get(selector)
        if isinstance(member, n.Field) or (member is not None and not member.is_abstract):
            return Found(member, scope.hierarchy.bindings(substitute_interface(source, bindings)))
    supertype = t.OBJECT if declaration.kind == "enum" else declaration.supertype
    return (
        None
        if supertype is None
        else implementation(substitute_interface(supertype, bindings), selector, scope)
    )


def check_initializer(expression: n.Expression, expected: t.DartType, scope: Scope) -> t.DartType:
    """A place whose type Dart knows exactly, so that an implicit cast can stand there."""
    if not isinstance(expression, s.ImplicitCast):
        return check_value(expression, expected, scope)
    value_type(expression.operand, scope)
    require(expression.type == expected, f"an implicit cast here must be to `{to_text(expected)}`")
    return expected


def check_call(callee: t.DartType, arguments: n.Arguments, scope: Scope) -> t.DartType:
    if not isinstance(callee, t.FunctionType):
        fail(f"`{to_text(callee)}` is not a function type")
    scope.expected_types[id(arguments)] = callee
    if callee.type_parameters or arguments.types:
        scope.check_type_arguments(callee.type_parameters, arguments.types)
        callee = t.instantiate(callee, arguments.types)
    positional = [value for value in arguments.values if isinstance(value, n.Expression)]
    if not callee.required_count <= len(positional) <= len(callee.positional):
        fail(f"{len(positional)} positional arguments do not suit `{to_text(callee)}`")
    for value, expected in zip(positional, callee.positional, strict=False):
        check_initializer(value, expected, scope)
    unused = {parameter.name: parameter for parameter in callee.named}
    for named in arguments.values:
        if isinstance(named, n.NamedExpression):
            parameter = unused.pop(named.name, None) or fail(
                f"the named argument `{named.name}` is unknown or repeated"
            )
            check_initializer(named.value, parameter.type, scope)
    if missing := [name for name, parameter in unused.items() if parameter.is_required]:
        fail(f"the named argument `{missing[0]}` is required")
    return callee.return_type


def _static(selector: str, scope: Scope) -> Found:
    return Found(scope.static(selector), {})


@checks
def _static_get(e: n.StaticGet | n.StaticTearOff, scope: Scope) -> t.DartType:
    found = _static(e.target, scope)
    require(
        found.is_method == isinstance(e, n.StaticTearOff),
        "use StaticTearOff for a function, and StaticGet otherwise",
    )
    return found.type


@checks
def _static_set(e: n.StaticSet, scope: Scope) -> t.DartType:
    return check_value(e.value, _static(setter_name(e.target), scope).type, scope)


@checks
def _static_invocation(e: n.StaticInvocation, scope: Scope) -> t.DartType:
    found = _static(e.target, scope)
    require(found.is_method, "the target is not a function; use FunctionInvocation")
    return check_call(found.type, e.arguments, scope)


def constructor_named(declaration: n.Class, name: str) -> n.Constructor:
    implied = None if name or declaration.constructors else n.IMPLICIT_CONSTRUCTOR
    found = None if "@" in name else declaration.constructor(name) or implied
    return found or fail(f"`{declaration.name}` has no generative constructor `{name or 'new'}`")


def check_constructor_call(type_: t.InterfaceType, name: str, arguments: n.Arguments, scope: Scope) -> None:
    signature = constructor_named(scope.declaration(type_.name), name).function.type
    check_call(t.substitute(signature, scope.hierarchy.bindings(type_)), arguments, scope)


def _instantiable(name: str, scope: Scope) -> n.Class:
    declaration = scope.declaration(name)
    require(declaration.kind == "class" and not declaration.is_abstract, f"`{name}` cannot be instantiated")
    return declaration


@checks
def _constructor_invocation(e: n.ConstructorInvocation, scope: Scope) -> t.DartType:
    scope.check_type(e.type)
    _instantiable(e.type.name, scope)
    check_constructor_call(e.type, e.name, e.arguments, scope)
    return e.type


@checks
def _constructor_tear_off(e: n.ConstructorTearOff, scope: Scope) -> t.DartType:
    declaration = _instantiable(e.class_name, scope)
    return n.tear_off_function(declaration, constructor_named(declaration, e.name)).type


def _target(e: n.Expression, selector: str, scope: Scope) -> Found:
    if isinstance(e, n.InstanceGet | n.InstanceSet | n.InstanceInvocation):
        return find(value_type(e.receiver, scope), selector, scope)
    return inherited(selector, scope)


def inherited(selector: str, scope: Scope) -> Found:
    if not isinstance(scope.owner, n.Class) or scope.this is None:
        fail("there is no `super` here")
    found = implementation(scope.owner.this_type, selector, scope, skip_own=True)
    return found or fail(f"no superclass implements `{selector}`")


@checks
def _get(e: n.InstanceGet | n.SuperPropertyGet, scope: Scope) -> t.DartType:
    require(e.name not in OPERATORS, "an operator cannot be torn off")
    found = _target(e, e.name, scope)
    if isinstance(e, n.InstanceGet) and isinstance(found.member, n.Procedure):
        bounds = (parameter.bound for parameter in found.member.function.type_parameters)
        if any(not bound.free_variables.isdisjoint(found.bindings) for bound in bounds):
            scope.uncast_tear_offs.add(id(e))
    return found.type


@checks
def _set(e: n.InstanceSet | n.SuperPropertySet, scope: Scope) -> t.DartType:
    return check_value(e.value, _target(e, setter_name(e.name), scope).type, scope)


def _numeric_result(name: str, operands: Sequence[t.DartType]) -> t.DartType | None:
    """The operations on numbers whose static type depends on their operands."""
    if name == "clamp":
        return operands[0] if len(set(operands)) == 1 and operands[0] in (t.INT, t.DOUBLE) else None
    if name not in _ARITHMETIC:
        return None
    return t.DOUBLE if t.DOUBLE in operands else t.INT if set(operands) == {t.INT} else None


def invocation_type(receiver: t.DartType, name: str, arguments: n.Arguments, scope: Scope) -> t.DartType:
    require(name != "==", "use EqualsCall")
    found = find(receiver, name, scope)
    require(found.is_method, f"`{name}` is not a method; use FunctionInvocation on its value")
    signature = found.type
    is_arithmetic = (
        isinstance(signature, t.FunctionType) and signature.return_type == t.NUM and not arguments.names
    )
    if is_arithmetic and scope.subtyping.holds(receiver, t.NUM):
        operands = [value_type(value, scope) for value in arguments.expressions]
        # Stand-ins, so that long chains of arithmetic are not checked over and over.
        check_call(
            signature,
            n.Arguments(tuple(n.AsExpression(n.NullLiteral(), type_) for type_ in operands), arguments.types),
            scope,
        )
        return (
            _numeric_result(name, [scope.upper_bound(operand) for operand in (receiver, *operands)]) or t.NUM
        )
    result = check_call(signature, arguments, scope)
    return t.VOID if name == "[]=" else result


@checks
def _invocation(e: n.InstanceInvocation, scope: Scope) -> t.DartType:
    return invocation_type(value_type(e.receiver, scope), e.name, e.arguments, scope)


@checks
def _super_invocation(e: n.SuperMethodInvocation, scope: Scope) -> t.DartType:
    found = _target(e, e.name, scope)
    require(found.is_method, f"`{e.name}` is not a method; use FunctionInvocation on its value")
    return check_call(found.type, e.arguments, scope)


@checks
def _function_invocation(e: n.FunctionInvocation, scope: Scope) -> t.DartType:
    return check_call(scope.upper_bound(value_type(e.receiver, scope)), e.arguments, scope)


@checks
def _dynamic(e: n.DynamicGet | n.DynamicSet | n.DynamicInvocation, scope: Scope) -> t.DartType:
    value_type(e.receiver, scope)
    if isinstance(e, n.DynamicInvocation) and e.name in OPERATORS:
        is_plain = not e.arguments.names and not e.arguments.types and e.name not in ("==", "[]=")
        require(
            is_plain and len(e.arguments.values) == OPERATORS[e.name],
            "these arguments do not suit the operator",
        )
    else:
        check_identifier(e.name.replace("$", "S"))
        require(
            e.name not in scope.hierarchy.classes[t.OBJECT.name].instance_members,
            "a member of Object is never accessed dynamically",
        )
    if isinstance(e, n.DynamicSet):
        return value_type(e.value, scope)
    if isinstance(e, n.DynamicInvocation):
        names = [name for name in e.arguments.names if name]
        require(len(set(names)) == len(names), "a named argument is repeated")
        for name in names:
            check_identifier(name)
        for type_ in e.arguments.types:
            scope.check_type(type_)
        for value in e.arguments.expressions:
            value_type(value, scope)
    return t.DYNAMIC
