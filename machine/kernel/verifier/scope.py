"""What is known at a point of the program, and the entry points for checking a node there."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NoReturn, TypeVar, get_type_hints

from machine.errors import Unsupported
from machine.kernel.printing.surface_nodes import to_text
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import MATH_NAMES, gain_of, is_core
from machine.kernel.syntax.walk import names_in
from machine.kernel.type_system.hierarchy import Hierarchy
from machine.kernel.type_system.subtyping import Subtyping

F = TypeVar("F", bound=Callable[..., Any])

_IDENTIFIER = re.compile(r"(?!_$)[A-Za-z_][A-Za-z0-9_]*")
# Dart's keywords, and the names that emitted source uses for itself.
_RESERVED = frozenset(
    """abstract as assert async await break case catch class const continue covariant default deferred do
    dynamic else enum export extends extension external factory false final finally for get if implements
    import in interface is late library mixin new null operator part required rethrow return set static
    super switch this throw true try typedef var void when while with yield
    FutureOr Never math pragma returnType turn typeOf""".split()  # noqa: SIM905
)


class Problem(Exception):
    def __init__(self, text: str) -> None:
        self.text = text
        self.node: t.Node | None = None
        self.places: list[str] = []

    def describe(self) -> str:
        where = f"in {'.'.join(self.places)}, " if self.places else ""
        if self.node is not None:
            source = " ".join(to_text(self.node).split())
            where += f"at {type(self.node).__name__} `{source[:70]}{'…' * (len(source) > 70)}`: "
        return f"ill-formed program: {where}{self.text}"


def fail(text: str) -> NoReturn:
    raise Problem(text)


def require(condition: object, text: str) -> None:
    if not condition:
        raise Problem(text)


def check_identifier(name: str) -> None:
    if not _IDENTIFIER.fullmatch(name) or name in _RESERVED:
        fail(f"`{name}` cannot be a name in Dart source; rename it")


@dataclass(frozen=True)
class Variable:
    type: t.DartType
    is_assignable: bool = False
    is_usable: bool = True


@dataclass(slots=True)
class Scope:
    """`owner` is the enclosing class or extension; `this` is None where there is no receiver.

    By the `id` of a node, `expected_types` has what an expression must be assignable to, what a pattern matches,
    and for arguments the type of their callee. Dart casts each of the `uncast_tear_offs` to its static type unasked,
    which the machine cannot do.
    """

    program: n.Program
    hierarchy: Hierarchy
    subtyping: Subtyping
    variables: Mapping[str, Variable] = field(default_factory=dict)
    owner: n.Class | n.Extension | None = None
    this: t.DartType | None = None
    function: n.FunctionNode | None = None
    labels: frozenset[str] = frozenset()
    case_labels: frozenset[str] = frozenset()
    in_catch: bool = False
    collection: t.InterfaceType | None = None
    static_types: dict[int, t.DartType] = field(default_factory=dict)
    expected_types: dict[int, t.DartType] = field(default_factory=dict)
    uncast_tear_offs: set[int] = field(default_factory=set)
    valid_types: set[t.DartType] = field(default_factory=set)

    @staticmethod
    def of(program: n.Program) -> Scope:
        hierarchy = Hierarchy(program)
        return Scope(program, hierarchy, Subtyping(hierarchy))

    def apart(self) -> Scope:
        """For checking a node that is not in the program, whose `id` another may get later."""
        return replace(self, static_types={}, expected_types={})

    def is_global(self, name: str) -> bool:
        hierarchy, core = self.hierarchy, f"core::{name}"
        if name in hierarchy.classes or name in hierarchy.extensions or name in hierarchy.statics:
            return True
        is_built_in = name not in MATH_NAMES and (core in hierarchy.classes or core in hierarchy.statics)
        return is_built_in and self.reserves_names_of(core)

    def reserves_names_of(self, declaration: str) -> bool:
        gain = gain_of(declaration)
        return gain is None or gain in map(gain_of, names_in(self.program))

    def check_fresh(self, name: str) -> None:
        check_identifier(name)
        if name in self.variables or name in self.subtyping.bounds or self.is_global(name):
            fail(f"`{name}` is already declared, and no name may hide another; rename it")

    def declare(self, name: str, type_: t.DartType, is_assignable: bool = False) -> Scope:
        self.check_fresh(name)
        return replace(self, variables={**self.variables, name: Variable(type_, is_assignable)})

    def declare_types(self, parameters: tuple[t.TypeParameter, ...]) -> Scope:
        scope = self
        for parameter in parameters:
            scope.check_fresh(parameter.name)
            # A bound may use earlier parameters, and its own only as the argument of a class. That rules out cycles.
            if not parameter.is_f_bounded:
                scope.check_type(parameter.bound)
            bounds = {**scope.subtyping.bounds, parameter.name: parameter.bound}
            scope = replace(scope, subtyping=Subtyping(self.hierarchy, bounds))
            if parameter.is_f_bounded:
                scope.check_type(parameter.bound)
        return scope

    def reserve(self, name: str) -> Scope:
        """Where the name is taken, but the variable cannot be used yet."""
        self.check_fresh(name)
        return replace(self, variables={**self.variables, name: Variable(t.NEVER, is_usable=False)})

    def variable(self, name: str) -> Variable:
        if name not in self.variables or not self.variables[name].is_usable:
            fail(f"the variable `{name}` is not in scope; declare it before this use")
        return self.variables[name]

    def declaration(self, name: str) -> n.Class:
        if name not in self.hierarchy.classes or name.startswith("core::_"):
            hint = (
                f"; the built-in one is `core::{name}`"
                if f"core::{name}" in self.hierarchy.classes
                else "; declare it"
            )
            fail(f"there is no class `{name}`{hint}")
        return self.hierarchy.classes[name]

    def expect(self, actual: t.DartType, expected: t.DartType) -> None:
        if not self.subtyping.holds(actual, expected):
            fail(
                f"`{to_text(actual)}` is not a subtype of `{to_text(expected)}`; change a type or add a cast"
            )

    def check_type(self, type_: t.DartType) -> None:
        if type_.free_variables:
            self._check_type(type_)
        elif type_ not in self.valid_types:
            self._check_type(type_)
            self.valid_types.add(type_)

    def _check_type(self, type_: t.DartType) -> None:
        match type_:
            case t.InterfaceType(name, arguments):
                parameters = self.declaration(name).type_parameters
                if arguments or parameters:
                    self.check_type_arguments(parameters, arguments)
                return
            case t.TypeParameterType(name):
                require(
                    name in self.subtyping.bounds, f"the type variable `{name}` is not in scope; declare it"
                )
            case t.ExtensionType(name, _, arguments):
                declared = self.hierarchy.extensions.get(name) or fail(f"there is no extension type `{name}`")
                self.check_type_arguments(declared.type_parameters, arguments)
                instance = t.substitute(declared.this_type, t.bind(declared.type_parameters, arguments))
                return require(
                    declared.is_type and instance == type_, f"there is no such extension type `{name}`"
                )
            case t.NullableType(inner):
                require(t.nullable(inner) == type_, "the type under `?` is nullable already; drop the `?`")
            case t.FunctionType() | t.RecordType():
                names = [entry.name for entry in type_.named]
                require(
                    names == sorted(set(names)),
                    "the named parts of a type must be distinct and sorted by name",
                )
                for name in names:
                    check_identifier(name)
        inner_scope = self
        if isinstance(type_, t.FunctionType):
            check_optional(type_.optional_count, len(type_.positional), len(type_.named))
            # Its own type variables may hide others: they are bound within the type alone.
            bounds = {**self.subtyping.bounds, **{p.name: p.bound for p in type_.type_parameters}}
            inner_scope = replace(self, subtyping=Subtyping(self.hierarchy, bounds))
        for part in t.components(type_):
            inner_scope.check_type(part)

    def check_type_arguments(
        self, parameters: tuple[t.TypeParameter, ...], arguments: tuple[t.DartType, ...]
    ) -> None:
        require(
            len(parameters) == len(arguments),
            f"expected {len(parameters)} type arguments, found {len(arguments)}",
        )
        bindings = t.bind(parameters, arguments)
        for parameter, argument in zip(parameters, arguments, strict=True):
            self.check_type(argument)
            self.expect(argument, t.substitute(parameter.bound, bindings))

    def upper_bound(self, type_: t.DartType) -> t.DartType:
        while isinstance(type_, t.TypeParameterType):
            type_ = self.subtyping.bounds[type_.name]
        return type_

    def as_instance_of(self, type_: t.DartType, core_class: str) -> t.InterfaceType:
        bound = self.upper_bound(type_)
        found = (
            self.hierarchy.as_instance_of(bound, f"core::{core_class}")
            if isinstance(bound, t.InterfaceType)
            else None
        )
        return found or fail(f"expected a kind of {core_class}, found `{to_text(type_)}`")

    def static(self, selector: str) -> n.Field | n.Procedure:
        member = self.hierarchy.statics.get(selector)
        if member is None or "@" in selector or "|" in selector or (is_core(selector) and "::_" in selector):
            hint = (
                f"the built-in one is `core::{selector}`"
                if f"core::{selector}" in self.hierarchy.statics
                else "declare it"
            )
            fail(f"there is no static member `{selector}`; {hint}")
        return member


def check_optional(optional_count: int, positional_count: int, named_count: int) -> None:
    require(
        0 <= optional_count <= positional_count,
        "`optional_count` must be between 0 and the number of positional parameters",
    )
    require(not (optional_count and named_count), "optional positional and named parameters cannot be mixed")


_CHECKS: dict[type, Callable[..., Any]] = {}


def checks(function: F) -> F:
    """Enters the check of the node classes that its first parameter is annotated with."""
    annotation = next(iter(get_type_hints(function).values()))
    for node_class in getattr(annotation, "__args__", (annotation,)):
        _CHECKS[node_class] = function
    return function


def check(node: t.Node, *context: Any) -> Any:
    try:
        if (function := _CHECKS.get(type(node))) is None:
            fail("it cannot stand here, or only the front end makes it; remove it")
        return function(node, *context)
    except Unsupported as unsupported:
        problem = Problem(f"{unsupported} is not supported")
        problem.node = node
        raise problem from None
    except Problem as problem:
        problem.node = problem.node or node
        raise


def type_of(expression: n.Expression, scope: Scope) -> t.DartType:
    """The static type, which may be `void`."""
    result: t.DartType = check(expression, scope)
    scope.static_types[id(expression)] = result
    return result


def value_type(expression: n.Expression, scope: Scope) -> t.DartType:
    result = type_of(expression, scope)
    if type(result) is t.VoidType:
        fail("it uses a value of type void; make that expression a statement")
    return result


def _holds_a_value(e: n.Expression, scope: Scope) -> bool:
    """Even if its type is `void`. What a function that is declared `void` returns depends on how it is written."""
    if isinstance(e, n.StaticInvocation):
        callee = scope.hierarchy.statics.get(e.target)
        return isinstance(callee, n.Procedure) and isinstance(
            callee.function.return_type, t.TypeParameterType
        )
    return isinstance(e, n.VariableGet)


def check_value(expression: n.Expression, expected: t.DartType, scope: Scope) -> t.DartType:
    may_be_void = expected == t.VOID and _holds_a_value(expression, scope)
    actual = (type_of if may_be_void else value_type)(expression, scope)
    scope.expect(actual, expected)
    scope.expected_types[id(expression)] = expected
    return actual


def check_statement(statement: n.Statement, scope: Scope) -> Scope:
    """Returns the scope of what follows."""
    result: Scope | None = check(statement, scope)
    return result or scope
