"""What a compiler can claim of a running program, and how each claim is judged."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from enum import IntEnum

from machine.classes import Instance, Member
from machine.configurations import Context
from machine.kernel.printing.surface_nodes import to_text
from machine.kernel.storage.dill.metadata import ClosureName, DirectCall, InferredType, MemberName, Unboxed
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import CORE, is_core, source_name
from machine.rules.calls import actual_types, bind_arguments, covariant_arguments_fit
from machine.store import Store
from machine.values import (
    Env,
    FunctionValue,
    Location,
    Record,
    Symbol,
    TypeValue,
    Value,
    Values,
    identity,
    resolve,
)


class Verdict(IntEnum):
    """A claim that is met several times keeps the highest. One that is `SKIPPED` is about something that the machine
    models in its own way."""

    NOTHING_TO_CHECK = 0
    SKIPPED = 1
    HOLDS = 2
    BROKEN = 3

    @staticmethod
    def of(holds: bool) -> Verdict:
        return Verdict.HOLDS if holds else Verdict.BROKEN


class Assertion(ABC):
    @abstractmethod
    def judge(self, values: Values, env: Env, cx: Context) -> Verdict:
        """`values` is one value, or the receiver and the arguments of a call."""


@dataclass(eq=False, slots=True)
class Claim:
    """An assertion at an offset in one of the component's files. `kind` is what it is counted under."""

    kind: str
    assertion: Assertion
    file: int
    offset: int
    verdict: Verdict = Verdict.NOTHING_TO_CHECK


@dataclass(frozen=True)
class NumberedFunction(n.FunctionNode):
    """A closure that the analysis has given a name."""

    closure: ClosureName | None = None


@dataclass(frozen=True)
class DeclaredCovariant(n.VariableDeclaration):
    """A parameter that its function checks at every entry."""


def _is_of_platform(name: str) -> bool:
    return name.startswith((CORE, "dart:"))


def _is_of_program(value: Value) -> bool:
    return type(value) is Instance and not is_core(value.cls.type.name)


def _is_modelled(type_: t.DartType, store: Store) -> bool:
    if isinstance(type_, t.InterfaceType) and (
        type_.name not in store.hierarchy.classes or type_.name.startswith(f"{CORE}_")
    ):
        return False
    return all(_is_modelled(part, store) for part in t.components(type_))


@dataclass
class HasType(Assertion):
    type: t.DartType
    _is_modelled: bool | None = field(default=None, init=False)

    def __str__(self) -> str:
        return f"always of the type {to_text(self.type)}"

    def judge(self, values: Values, env: Env, cx: Context) -> Verdict:
        if self._is_modelled is None:
            self._is_modelled = _is_modelled(self.type, cx.store)
        if not self._is_modelled:
            return Verdict.SKIPPED
        return Verdict.of(cx.store.is_instance(values[0], resolve(self.type, env)))


# The VM's classes for the values that are Python's own. Which of two it uses is not modelled.
_REPRESENTATIONS: dict[str, type] = {
    f"{CORE}{name}": representation
    for name, representation in {
        "Null": type(None),
        "bool": bool,
        "_Smi": int,
        "_Mint": int,
        "_Double": float,
        "_OneByteString": str,
        "_TwoByteString": str,
        "_Closure": FunctionValue,
        "_Record": Record,
    }.items()
}


def _full_name(member: MemberName) -> str:
    return ".".join(part for part in member if part is not None)


def _spelled(member: MemberName) -> str:
    return ".".join(source_name(part) for part in member if part is not None)


def _is_function_named(value: Value, name: str) -> Verdict:
    if type(value) is not FunctionValue:
        return Verdict.BROKEN
    if _is_of_platform(value.name):
        return Verdict.SKIPPED
    return Verdict.of(value.name == name)


def _is_closure(value: Value, closure: ClosureName) -> Verdict:
    member, number = closure
    if number == 0 or type(value) is not FunctionValue or _is_of_platform(value.name):
        return _is_function_named(value, _full_name(member))
    return Verdict.of(isinstance(value.function, NumberedFunction) and value.function.closure == closure)


def _is_constant(value: Value, constant: n.Expression, store: Store) -> Verdict:
    match constant:
        case n.NullLiteral():
            return Verdict.of(value is None)
        case n.DoubleLiteral(number) if math.isnan(number):
            return Verdict.of(type(value) is float and math.isnan(value))
        case n.BoolLiteral(held) | n.IntLiteral(held) | n.DoubleLiteral(held) | n.StringLiteral(held):
            return Verdict.of(identity(value) == identity(held))
        case n.SymbolLiteral(name):
            return Verdict.of(value == Symbol(name))
        case n.TypeLiteral(type_):
            return Verdict.of(value == TypeValue(t.normalize(type_.erased)))
        case n.StaticTearOff(target):
            return _is_function_named(value, target)
    if id(constant) in store.constants_by_node:
        return Verdict.of(identity(value) == identity(store.constants_by_node[id(constant)]))
    # The program has not yet mentioned it, so only the library can have made it.
    return Verdict.BROKEN if _is_of_program(value) else Verdict.SKIPPED


def _has_class(value: Value, name: str) -> Verdict:
    if name in _REPRESENTATIONS:
        return Verdict.of(type(value) is _REPRESENTATIONS[name])
    if not _is_of_platform(name):
        return Verdict.of(type(value) is Instance and value.cls.type.name == name)
    is_known_otherwise = _is_of_program(value) or type(value) in _REPRESENTATIONS.values()
    return Verdict.BROKEN if is_known_otherwise else Verdict.SKIPPED


@dataclass
class IsAsInferred(Assertion):
    inferred: InferredType

    @property
    def says_anything(self) -> bool:
        return (
            not self.inferred.is_nullable or self.inferred.is_int or self.inferred.concrete_class is not None
        )

    def __str__(self) -> str:
        inferred = self.inferred
        if inferred.constant is not None:
            return f"always the constant {to_text(inferred.constant)}"
        if inferred.closure is not None:
            what = f"closure {inferred.closure[1]} of {_spelled(inferred.closure[0])}"
        elif inferred.exact_type is not None:
            what = f"of the class {to_text(inferred.exact_type)}"
        elif inferred.concrete_class is not None:
            what = f"of the class {source_name(inferred.concrete_class)}"
        elif inferred.is_int:
            what = "an int"
        else:
            return "never null"
        return f"always {what}, {'or null' if inferred.is_nullable else 'never null'}"

    def judge(self, values: Values, env: Env, cx: Context) -> Verdict:
        value, inferred = values[0], self.inferred
        if value is None:
            return Verdict.of(inferred.is_nullable)
        if inferred.is_int and type(value) is not int:
            return Verdict.BROKEN
        if inferred.concrete_class is None:
            return Verdict.HOLDS
        verdict = _has_class(value, inferred.concrete_class)
        if verdict is Verdict.BROKEN:
            return verdict
        if inferred.exact_type is not None and _is_of_program(value):
            exact, actual, subtyping = inferred.exact_type.erased, cx.store.type_of(value), cx.store.subtyping
            if _is_modelled(exact, cx.store) and not (
                subtyping.holds(exact, actual) and subtyping.holds(actual, exact)
            ):
                return Verdict.BROKEN
        if inferred.constant is not None:
            return _is_constant(value, inferred.constant, cx.store)
        return verdict if inferred.closure is None else _is_closure(value, inferred.closure)


@dataclass
class IsUnboxed(Assertion):
    shape: Unboxed

    def __str__(self) -> str:
        what = self.shape if isinstance(self.shape, str) else f"record with the fields {self.shape}"
        return f"always an unboxed {what}"

    def judge(self, values: Values, env: Env, cx: Context) -> Verdict:
        if isinstance(self.shape, str):
            return Verdict.of(type(values[0]) is (int if self.shape == "int" else float))
        return Verdict.of(type(values[0]) is Record and tuple(values[0].fields) == self.shape)


class NeverReached(Assertion):
    def __str__(self) -> str:
        return "never reached"

    def judge(self, values: Values, env: Env, cx: Context) -> Verdict:
        return Verdict.BROKEN


class ReceiverIsNotInt(Assertion):
    def __str__(self) -> str:
        return "never called on an int"

    def judge(self, values: Values, env: Env, cx: Context) -> Verdict:
        return Verdict.of(type(values[0]) is not int)


def _target(selector: str, values: Values, store: Store) -> Member | None:
    return store.class_of(values[0]).members[selector]


def _is_settled_by_null(selector: str, values: Values) -> bool:
    return selector == "==" and (values[0] is None or values[1] is None)


@dataclass
class HasOneTarget(Assertion):
    selector: str
    call: DirectCall

    def __str__(self) -> str:
        closure = "" if self.call.closure_number is None else f"closure {self.call.closure_number} of "
        return f"always a call of {closure}{_spelled(self.call.target)}"

    def judge(self, values: Values, env: Env, cx: Context) -> Verdict:
        call, receiver = self.call, values[0]
        if _is_settled_by_null(self.selector, values) or (receiver is None and call.checks_for_null):
            return Verdict.NOTHING_TO_CHECK
        if call.closure_number is not None:
            return _is_closure(receiver, (call.target, call.closure_number))
        member, owner = _target(self.selector, values, cx.store), call.target[0] or ""
        if member is not None and not is_core(member.name):
            return Verdict.of(member.owner.declaration.name == owner)
        # A class that mixes in one of the platform's has its code from the machine's library.
        declaration = None if _is_of_platform(owner) else cx.store.hierarchy.classes.get(owner)
        is_programs = declaration is not None and self.selector in declaration.instance_members
        return Verdict.BROKEN if is_programs else Verdict.SKIPPED


@dataclass
class NeedsNoCheck(Assertion):
    """The call enters its target past the checks of parameters that are covariant through a type variable."""

    selector: str
    arguments: n.Arguments

    def __str__(self) -> str:
        return f"always with arguments that {source_name(self.selector)} accepts"

    def judge(self, values: Values, env: Env, cx: Context) -> Verdict:
        member = _target(self.selector, values, cx.store)
        if member is None or _is_settled_by_null(self.selector, values):
            return Verdict.NOTHING_TO_CHECK
        if isinstance(member.declaration, n.Field):
            # The VM checks a field that is declared `covariant` even so, and the tree does not tell that kind apart.
            return Verdict.SKIPPED if member.declaration.is_covariant else Verdict.NOTHING_TO_CHECK
        function = member.declaration.function
        if not function.has_covariance:
            return Verdict.NOTHING_TO_CHECK
        types = t.bind(function.type_parameters, actual_types(self.arguments.types, env))
        inner = member.owner.env | {name: Location(type_) for name, type_ in types.items()}
        omitted = bind_arguments(function, inner, values[1:], self.arguments.names)
        checked_anyway = tuple(p for p in function.parameters if isinstance(p, DeclaredCovariant))
        return Verdict.of(covariant_arguments_fit(function, inner, omitted + checked_anyway, cx))
