"""Using extensions and extension types."""

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import OPERATORS, is_core
from machine.kernel.verifier.members import check_call, declarations_of
from machine.kernel.verifier.scope import Scope, check_value, checks, fail, require


def _extension(
    e: s.ExtensionInvocation | s.ExtensionTearOff, scope: Scope
) -> tuple[n.Extension, dict[str, t.DartType]]:
    """With what its type variables stand for. Checks the receiver."""
    extension = scope.hierarchy.extensions.get(e.extension) or fail(f"there is no extension `{e.extension}`")
    scope.check_type_arguments(extension.type_parameters, e.type_arguments)
    bindings = t.bind(extension.type_parameters, e.type_arguments)
    expected = t.substitute(extension.this_type, bindings)
    receiver = check_value(e.receiver, expected, scope)
    require(
        receiver not in (t.NEVER, t.DYNAMIC) and not (extension.is_type and e.is_explicit),
        "the extension cannot be applied like this",
    )
    if extension.is_type:
        require(
            receiver == expected or not (bindings or e.name in OPERATORS),
            "cast the receiver to the extension type",
        )
    elif not e.is_explicit:
        require(
            is_found_unnamed(extension, e.name, scope),
            "Dart may not find the extension here; make the use explicit",
        )
    return extension, bindings


def is_found_unnamed(extension: n.Extension, name: str, scope: Scope) -> bool:
    """Whether Dart picks this member, and infers the type arguments, from a receiver of just the type that it is on."""
    on_type, variables = (
        extension.on_type,
        tuple(t.TypeParameterType(p.name) for p in extension.type_parameters),
    )
    if (
        variables
        and (on_type,) != variables
        and not (isinstance(on_type, t.InterfaceType) and on_type.arguments == variables)
    ):
        return False
    if name not in OPERATORS:
        return True
    # Unlike other names, an operator can have rivals. `[]` and `[]=` are looked up as one.
    rivals = {name, *(("[]", "[]=") if name.startswith("[") else ())}
    others = (
        other for other in scope.hierarchy.extensions.values() if other is not extension and not other.is_type
    )
    if any(other.member(rival) for other in others for rival in rivals):
        return False
    if isinstance(on_type, t.InterfaceType) and not is_core(on_type.name):
        return not any(True for rival in rivals for _ in declarations_of(on_type, rival, scope))
    return isinstance(on_type, t.RecordType)


def member_type(
    e: s.ExtensionInvocation | s.ExtensionTearOff, selector: str, scope: Scope
) -> tuple[n.Procedure, t.FunctionType]:
    extension = scope.hierarchy.extensions[e.extension]
    member = extension.member(selector) or fail(f"`{e.extension}` has no member `{selector}`")
    signature = t.substitute(member.function.type, t.bind(extension.type_parameters, e.type_arguments))
    assert isinstance(signature, t.FunctionType)
    return member, signature


@checks
def _invocation(e: s.ExtensionInvocation, scope: Scope) -> t.DartType:
    extension, bindings = _extension(e, scope)
    if extension.is_type and e.name == s.REPRESENTATION and e.arguments is None:
        return t.substitute(extension.on_type, bindings)
    member, signature = member_type(e, e.name, scope)
    require(
        (member.kind == "getter") == (e.arguments is None),
        "a getter, and nothing else, goes without arguments",
    )
    return signature.return_type if e.arguments is None else check_call(signature, e.arguments, scope)


@checks
def _tear_off(e: s.ExtensionTearOff, scope: Scope) -> t.DartType:
    _extension(e, scope)
    member, signature = member_type(e, e.name, scope)
    require(member.kind == "method" and e.name not in OPERATORS, "only a method can be torn off")
    return signature


@checks
def _creation(e: s.ExtensionTypeCreation, scope: Scope) -> t.DartType:
    scope.check_type(e.type)
    check_value(e.operand, e.type.representation, scope)
    return e.type
