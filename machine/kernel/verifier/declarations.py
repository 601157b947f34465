"""The program, its classes and its members."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.language import LANGUAGES, language_of, needed_language, spelled
from machine.kernel.syntax.names import BASE_CLASSES, OPERATORS, is_core, setter_name
from machine.kernel.syntax.options import OPTIONS
from machine.kernel.syntax.spellings import SPELLINGS
from machine.kernel.type_system.subtyping import Subtyping
from machine.kernel.verifier.constants import check_constant
from machine.kernel.verifier.constructors import check_constructor
from machine.kernel.verifier.members import (
    check_call,
    check_initializer,
    constructor_named,
    implementation,
)
from machine.kernel.verifier.overrides import check_overrides
from machine.kernel.verifier.scope import (
    Problem,
    Scope,
    fail,
    require,
)
from machine.kernel.verifier.statements import check_body, check_defaults, declare_parameters

# What a program may extend or implement of the core library, where its model has every member.
_OPEN_CORE_CLASSES = frozenset(
    f"core::{name}"
    for name in ("Object", "Comparable", "Exception", "Error", "Iterator", "Iterable", "Future")
)


@contextmanager
def _within(name: str) -> Iterator[None]:
    try:
        yield
    except Problem as problem:
        problem.places.insert(0, name)
        raise


def _check_unique(names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        require(count == 1, f"`{name}` is declared twice; rename one")


def _selectors(fields: Iterable[n.Field], procedures: Iterable[n.Procedure]) -> list[str]:
    names = [setter_name(p.name) if p.kind == "setter" else p.name for p in procedures]
    return names + [name for f in fields for name in (f.name, *[setter_name(f.name)] * f.has_setter)]


def _check_language(program: n.Program) -> None:
    require(
        program.language is None or program.language in LANGUAGES,
        f"its language is `{program.language}`; choose one of {', '.join(LANGUAGES)}",
    )
    for name in program.spellings:
        require(name in SPELLINGS, f"there is no spelling `{name}`; choose from {', '.join(SPELLINGS)}")
    for name in program.options:
        require(name in OPTIONS, f"there is no option `{name}`; choose from {', '.join(OPTIONS)}")
    needed = needed_language(program)
    require(
        needed <= language_of(program),
        f"its constructs need the language {spelled(needed)}; raise `language` to that",
    )


def check_program(program: n.Program, scope: Scope) -> None:
    _check_language(program)
    types = [declaration.name for declaration in program.classes + program.extensions]
    _check_unique(types + _selectors(program.fields, program.procedures))
    # An extension's member applies wherever no other has its name.
    extended = [
        name
        for extension in program.extensions
        for name in dict.fromkeys(p.name for p in extension.procedures)
        if not extension.is_type and name not in OPERATORS
    ]
    rivals = {
        name
        for c in scope.hierarchy.classes.values()
        for name in extended
        if name in c.instance_members and not c.name.startswith("core::_") and scope.reserves_names_of(c.name)
    }
    _check_unique([*extended, *rivals])
    empty = replace(Scope.of(n.Program(())), program=program)
    for name in types + [member.name for member in program.fields + program.procedures]:
        empty.check_fresh(name)
    main = scope.hierarchy.statics.get("main")
    if (
        not isinstance(main, n.Procedure)
        or main.kind != "method"
        or main.function.parameters
        or main.function.type_parameters
    ):
        fail("the program needs a function `main` without parameters")
    _check_inheritance(program, scope)
    for declaration in program.classes:
        with _within(declaration.name):
            _check_class(declaration, scope)
    for extension in program.extensions:
        with _within(extension.name):
            _check_extension(extension, scope)
    for member in program.fields + program.procedures:
        require(not member.is_static, f"`{member.name}` is not in a class and cannot be marked static")
        _check_member(member, scope)


def _check_inheritance(program: n.Program, scope: Scope) -> None:
    """What must hold before any subtype test can be made."""
    for declaration in program.classes:
        with _within(declaration.name):
            require(declaration.supertype is not None, "a class needs a supertype")
            _check_unique(supertype.name for supertype in declaration.supertypes)
            for supertype in declaration.supertypes:
                parent = scope.declaration(supertype.name)
                require(
                    len(parent.type_parameters) == len(supertype.arguments),
                    f"`{parent.name}` has the wrong number of type arguments",
                )
                _check_use_of(parent, supertype, declaration)
    try:
        TopologicalSorter(
            {c.name: [supertype.name for supertype in c.supertypes] for c in program.classes}
        ).prepare()
    except CycleError as error:
        fail(f"`{error.args[1][0]}` inherits from itself")


def _check_use_of(parent: n.Class, supertype: t.InterfaceType, heir: n.Class) -> None:
    if parent.name in BASE_CLASSES:
        return require(
            supertype == heir.supertype and heir.kind == "class", f"`{parent.name}` can only be extended"
        )
    is_open = parent.name in _OPEN_CORE_CLASSES if is_core(parent.name) else parent.kind != "enum"
    require(is_open, f"`{parent.name}` cannot be extended or implemented")
    if parent.kind == "mixin":
        return require(supertype != heir.supertype or heir.kind == "mixin", "a mixin is applied with `with`")
    is_mixable = (
        (parent.kind, parent.supertype, parent.mixins) == ("class", t.OBJECT, ())
        and parent.constructors in ((), (n.IMPLICIT_CONSTRUCTOR,))
        and not is_core(parent.name)
        and not any(procedure.is_forwarder for procedure in parent.procedures)
    )
    return require(
        is_mixable or supertype not in heir.mixins,
        "a class that is applied with `with` has no superclass, no forwarder, and no constructor that does anything",
    )


def _check_interfaces(extension: n.Extension, scope: Scope) -> None:
    """What several of them declare must be one member, or instance members of classes, of which Dart takes the narrowest."""
    owners: dict[str, set[str]] = {}
    instances: dict[str, set[t.DartType]] = {}
    pending: list[t.DartType] = list(extension.interfaces)
    while pending:
        type_ = pending.pop()
        if isinstance(type_, t.ExtensionType):
            names = [p.name for p in scope.hierarchy.extensions[type_.name].procedures if not p.is_static]
            own = dict.fromkeys(names, type_.name)
            pending += scope.hierarchy.interfaces_of(type_)
        else:
            assert isinstance(type_, t.InterfaceType)
            declared = scope.declaration(type_.name)
            own = dict.fromkeys((member.name for member in declared.instance_members.values()), "")
            pending += [
                t.substitute(parent, scope.hierarchy.bindings(type_)) for parent in declared.supertypes
            ]
        instances.setdefault(type_.name, set()).add(type_)
        for name, owner in own.items():
            owners.setdefault(name, set()).add(owner)
    for ways in (owners, instances):
        for name in ways:
            require(len(ways[name]) == 1, f"its interfaces have `{name}` in two ways; drop one of them")


def _check_extension(extension: n.Extension, outer: Scope) -> None:
    static = replace(outer, owner=extension)
    generic = static.declare_types(extension.type_parameters)
    check_defaults(extension.type_parameters)
    generic.check_type(extension.on_type)
    _check_unique([*_selectors((), extension.procedures), s.REPRESENTATION])
    require(extension.is_type or not extension.interfaces, "only an extension type has interfaces")
    _check_unique(interface.name for interface in extension.interfaces)
    for interface in extension.interfaces:
        generic.check_type(interface)
        if isinstance(interface, t.ExtensionType):
            names = list(outer.hierarchy.extensions)
            require(
                names.index(interface.name) < names.index(extension.name),
                "its interface must be declared before it",
            )
        generic.expect(
            extension.on_type,
            interface.representation if isinstance(interface, t.ExtensionType) else interface,
        )
    if len(extension.interfaces) > 1:
        _check_interfaces(extension, generic)
    for procedure in extension.procedures:
        require(
            procedure.name != "==" and not procedure.is_external,
            "an extension has no `==`, and no external member",
        )
        if procedure.name not in OPERATORS:
            generic.check_fresh(procedure.name)
        _check_member(
            procedure, static if procedure.is_static else replace(generic, this=extension.this_type)
        )


def _check_class(declaration: n.Class, outer: Scope) -> None:
    static = replace(outer, owner=declaration)
    generic = static.declare_types(declaration.type_parameters)
    check_defaults(declaration.type_parameters)
    instance = replace(generic, this=declaration.this_type)
    for supertype in declaration.supertypes:
        generic.check_type(supertype)
        for ancestor in outer.hierarchy.ancestors(supertype.name):
            one, other = (
                outer.hierarchy.as_instance_of(type_, ancestor)
                for type_ in (supertype, declaration.this_type)
            )
            require(one == other, f"it inherits `{ancestor}` with different type arguments")
    _check_kind(declaration, generic)
    values = [value.name for value in declaration.enum_values]
    _check_unique(
        _selectors(declaration.fields, declaration.procedures)
        + [c.name for c in declaration.constructors]
        + values
    )
    for member in declaration.fields + declaration.procedures:
        is_factory = isinstance(member, n.Procedure) and member.kind == "factory"
        if member.name not in OPERATORS and (member.name or not is_factory):
            generic.check_fresh(member.name)
        _check_member(member, static if member.is_static else instance)
    is_default = not declaration.constructors and declaration.kind != "mixin"
    require(
        not (is_default and any(p.kind == "factory" for p in declaration.procedures)),
        "a class with a factory must declare a constructor",
    )
    for constructor in (constructor_named(declaration, ""),) if is_default else declaration.constructors:
        with _within(constructor.name or "new"):
            check_constructor(constructor, declaration, generic)
    check_overrides(declaration, generic)


def _check_kind(declaration: n.Class, scope: Scope) -> None:
    assert declaration.supertype is not None
    applied = [declaration.supertype]
    for mixin in declaration.mixins:
        needed = scope.declaration(mixin.name).supertype or t.OBJECT
        needed_type = t.substitute(needed, scope.hierarchy.bindings(mixin))
        require(
            any(scope.subtyping.holds(type_, needed_type) for type_ in applied),
            f"`{mixin.name}` is only for a `{needed.name}`",
        )
        applied.append(mixin)
    require(
        bool(declaration.enum_values) == (declaration.kind == "enum"),
        "an enum, and nothing else, has enum values",
    )
    if declaration.kind == "mixin":
        require(
            not declaration.constructors and not declaration.mixins, "a mixin has no constructors or mixins"
        )
        require(
            not any(
                f.initializer is None and not f.is_late and not t.accepts_null(f.type)
                for f in declaration.fields
            ),
            "its fields need initializers",
        )
    elif declaration.kind == "enum":
        _check_enum(declaration, scope)


def _check_enum(declaration: n.Class, scope: Scope) -> None:
    require(
        declaration.supertype == t.OBJECT and all(c.is_const for c in declaration.constructors),
        "an enum has only const constructors, and no superclass",
    )
    if not declaration.constructors:
        check_constructor(replace(n.IMPLICIT_CONSTRUCTOR, is_const=True), declaration, scope)
    static = replace(scope, subtyping=Subtyping(scope.hierarchy))
    for value in declaration.enum_values:
        static.check_fresh(value.name)
        constructor = constructor_named(declaration, value.constructor)
        check_call(n.tear_off_function(declaration, constructor).type, value.arguments, static)
        for argument in value.arguments.expressions:
            check_constant(argument, static)


def _check_member(member: n.Field | n.Procedure, scope: Scope) -> None:
    with _within(member.name or "new"):
        if isinstance(member, n.Field):
            _check_field(member, scope)
        else:
            _check_procedure(member, scope)


def _check_field(field: n.Field, scope: Scope) -> None:
    scope.check_type(field.type)
    require(
        not field.is_covariant or (scope.this and field.has_setter),
        "only an instance field with a setter can be covariant",
    )
    if field.initializer is not None:
        check_initializer(
            field.initializer, field.type, scope if field.is_late else replace(scope, this=None)
        )
    elif scope.this is None and not field.is_late:
        require(t.accepts_null(field.type) and not field.is_final, "it needs an initializer")


def _check_procedure(procedure: n.Procedure, scope: Scope) -> None:
    function, owner = procedure.function, scope.owner
    is_virtual = isinstance(owner, n.Class) and scope.this is not None
    require(
        is_virtual or not function.has_covariance,
        "only the parameters of an instance member can be covariant",
    )
    arity = {"getter": 0, "setter": 1}.get(procedure.kind, OPERATORS.get(procedure.name))
    if arity is not None:
        is_plain = not (function.optional_count or function.named or function.type_parameters)
        require(
            is_plain and len(function.positional) == arity, f"it must have exactly {arity} plain parameters"
        )
    if procedure.kind == "setter" or procedure.name == "[]=":
        require(function.return_type == t.VOID and function.async_marker == "sync", "it must return void")
    require(
        procedure.name not in OPERATORS or (scope.this is not None and procedure.kind == "method"),
        "an operator must be an instance method",
    )
    if procedure.kind == "factory":
        has_factories = owner.kind != "mixin" if isinstance(owner, n.Class) else owner and owner.is_type
        if owner is None or not has_factories or not procedure.is_static:
            fail("a factory must be a static member of a class or an extension type")
        is_like_class = (function.type_parameters, function.return_type) == (
            owner.type_parameters,
            owner.this_type,
        )
        require(
            is_like_class and function.async_marker == "sync",
            "a factory has the type parameters of its class, and returns it",
        )
    inner = declare_parameters(function, scope)
    if procedure.is_external:
        is_bare = function.body is None and function.async_marker == "sync" and not procedure.is_forwarder
        return require(
            is_bare and procedure.name != "main", "an external member has no body, and is not `main`"
        )
    if function.body is not None or not is_virtual:
        require(not procedure.is_forwarder, "a forwarder has no body")
        return check_body(function, inner)
    assert isinstance(owner, n.Class)
    is_concrete = owner.kind in ("class", "enum") and not owner.is_abstract
    require(
        procedure.is_forwarder == is_concrete,
        "a member without a body is a forwarder in a concrete class, and only there",
    )
    if procedure.is_forwarder:
        handler = implementation(owner.this_type, "noSuchMethod", scope)
        require(
            handler and handler.member not in scope.hierarchy.classes[t.OBJECT.name].procedures,
            "the class needs its own `noSuchMethod`",
        )
        selector = _selectors([], [procedure])[0]
        require(
            not implementation(owner.this_type, selector, scope, skip_own=True),
            "it is implemented by a superclass",
        )
    return None
