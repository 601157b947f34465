"""Generative constructors and their initializers."""

from dataclasses import replace

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.verifier.constants import check_constant, check_potentially_constant
from machine.kernel.verifier.members import (
    check_call,
    check_constructor_call,
    constructor_named,
)
from machine.kernel.verifier.scope import (
    Scope,
    check_identifier,
    check_statement,
    check_value,
    fail,
    require,
)
from machine.kernel.verifier.statements import check_body, declare_parameters


def check_constructor(constructor: n.Constructor, declaration: n.Class, scope: Scope) -> None:
    function, initializers = constructor.function, constructor.initializers
    if constructor.name:
        check_identifier(constructor.name)
    is_plain = (
        function.return_type == t.VOID and function.async_marker == "sync" and not function.type_parameters
    )
    require(
        is_plain and not function.has_covariance,
        "a constructor returns void, and is neither generic, async nor covariant",
    )
    inner = declare_parameters(function, scope)
    check_body(function, replace(inner, this=declaration.this_type))
    if len(initializers) == 1 and isinstance(redirection := initializers[0], n.RedirectingInitializer):
        require(function.body == n.Block(), "a redirecting constructor has an empty body")
        target = constructor_named(declaration, redirection.name)
        check_call(target.function.type, redirection.arguments, inner)
        require(
            not any(isinstance(step, n.RedirectingInitializer) for step in target.initializers),
            "its target redirects again",
        )
        if constructor.is_const:
            require(target.is_const, "a const constructor redirects to a const one")
            check_potentially_constant(redirection.arguments, inner)
        return
    has_super = initializers and isinstance(initializers[-1], n.SuperInitializer)
    *steps, super_call = initializers if has_super else (*initializers, n.SuperInitializer())
    assert isinstance(super_call, n.SuperInitializer) and declaration.supertype is not None
    require(not (has_super and declaration.kind == "enum"), "an enum cannot call a super constructor")
    check_constructor_call(declaration.supertype, super_call.name, super_call.arguments, inner)
    open_fields = {
        f.name: f for f in declaration.fields if not f.is_static and not (f.is_final and f.initializer)
    }
    for step in steps:
        if isinstance(step, n.FieldInitializer):
            field = open_fields.pop(step.field, None) or fail(
                f"the field `{step.field}` cannot be initialized here"
            )
            check_value(step.value, field.type, inner)
        else:
            require(
                isinstance(step, n.AssertStatement),
                "before the super call, only field initializers and assertions may stand",
            )
            check_statement(step, inner)
    for field in open_fields.values():
        is_optional = (
            field.initializer or field.is_late or (t.accepts_null(field.type) and not field.is_final)
        )
        require(is_optional, f"it leaves the field `{field.name}` without a value")
    if constructor.is_const:
        _check_const_constructor(constructor, declaration, super_call, inner)


def _check_const_constructor(
    constructor: n.Constructor, declaration: n.Class, super_call: n.SuperInitializer, scope: Scope
) -> None:
    fields = [field for field in declaration.fields if not field.is_static]
    require(
        all(field.is_final and not field.is_late for field in fields)
        and all(
            field.is_static for mixin in declaration.mixins for field in scope.declaration(mixin.name).fields
        )
        and constructor.function.body == n.Block(),
        "a const constructor has an empty body, in a class with only final fields and no mixin that has any",
    )
    assert declaration.supertype is not None
    is_const_above = (
        declaration.supertype == t.OBJECT
        or constructor_named(scope.declaration(declaration.supertype.name), super_call.name).is_const
    )
    require(is_const_above, "a const constructor calls a const one")
    for step in constructor.initializers:
        require(
            not isinstance(step, n.AssertStatement),
            "an assertion in a const constructor may fail the compilation",
        )
        check_potentially_constant(step, scope)
    for field in fields:
        if field.initializer is not None:
            check_constant(field.initializer, scope)
