"""What generated code can call, from the core library or from the program itself."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t

Bindings = dict[str, t.DartType]
# These take a `Site`, which is of a later layer.
Maker = Callable[[Any, t.DartType], n.Expression]
Finisher = Callable[[Any, n.Expression], n.Expression]


@dataclass(frozen=True)
class ExtensionUse:
    name: str
    is_type: bool
    may_be_implicit: bool


@dataclass(frozen=True, eq=False)
class Operation:
    """`signature` and `receiver` may use `variables`, the last `explicit` of which are written at the call.

    `cost` bounds the work of a call. `calls_values` is set if it may call a function value; no
    function value does that, so no call can come back to where it started. One that `may_throw`
    does so readily, and is mostly called where that is caught. It `accepts_subtype` as its receiver
    unless that changes its signature, as when an override `is_narrowed`. `makers` make its
    arguments and `finish` wraps the call; for an async function that awaits its `future`.
    """

    name: str
    kind: Literal["static", "local", "constructor", "method", "getter"]
    signature: t.FunctionType
    receiver: t.DartType | None = None
    variables: tuple[t.TypeParameter, ...] = ()
    explicit: int = 0
    cost: int = 1
    calls_values: bool = False
    is_async: bool = False
    may_throw: bool = False
    accepts_subtype: bool = False
    is_narrowed: bool = False
    future: t.DartType | None = None
    extension: ExtensionUse | None = None
    makers: tuple[Maker | None, ...] = ()
    finish: Finisher | None = None

    @property
    def result(self) -> t.DartType:
        return self.signature.return_type

    @property
    def owner_variables(self) -> tuple[t.TypeParameter, ...]:
        """Those of its class or extension."""
        return self.variables[: len(self.variables) - self.explicit]

    @property
    def function_type(self) -> t.FunctionType:
        """As it would be torn off, apart from its class's type variables."""
        own = self.variables[len(self.variables) - self.explicit :]
        signature = self.signature
        return t.FunctionType(
            signature.return_type, signature.positional, signature.optional_count, signature.named, own
        )


@dataclass(frozen=True)
class Property:
    """A field or a getter and setter pair that can be assigned. Without a receiver it is top-level."""

    name: str
    type: t.DartType
    receiver: t.DartType | None = None
    variables: tuple[t.TypeParameter, ...] = ()
    cost: int = 1


@dataclass(frozen=True)
class Accessor:
    """Anything else that can be read and written, such as an index or a member of `super`. `read` takes a `Site`."""

    type: t.DartType
    cost: int
    read: Callable[[Any], n.Expression]


def match(pattern: t.DartType, target: t.DartType, variables: Mapping[str, object], found: Bindings) -> bool:
    """Whether `pattern` becomes `target` when its variables are bound, which it notes in `found`."""
    if pattern.free_variables.isdisjoint(variables):
        return pattern == target
    if isinstance(pattern, t.TypeParameterType):
        return found.setdefault(pattern.name, target) == target
    if (
        isinstance(pattern, t.InterfaceType | t.ExtensionType)
        and isinstance(target, t.InterfaceType | t.ExtensionType)
        and pattern.name == target.name
    ):
        return all(
            match(a, b, variables, found) for a, b in zip(pattern.arguments, target.arguments, strict=True)
        )
    if isinstance(pattern, t.NullableType) and isinstance(target, t.NullableType):
        return match(pattern.inner, target.inner, variables, found)
    return False
