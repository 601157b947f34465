"""Features, and the productions that belong to each."""

import difflib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from machine.errors import DartconformError
from machine.kernel.syntax.nodes import Expression, Statement
from machine.kernel.syntax.options import (
    ASSERTIONS,
    NULL_AWARE_ELEMENTS,
    OPTIONS,
    PRIMARY_CONSTRUCTORS,
    RELEASES,
)
from machine.kernel.syntax.types import DartType

BASICS = "basics"
EVERYDAY = "everyday"
WEB = "web"


@dataclass(frozen=True)
class Feature:
    """A program has it switched on `percent` of the time, if the Dart under test is at least `since`.

    One that `is_opt_in` must be asked for: it narrows the programs, or plain `dart FILE` does not run them as they
    mean. That ends with the Dart of `released_in`.
    """

    name: str
    percent: int
    description: str
    since: tuple[int, ...] = (3, 0)
    is_opt_in: bool = False
    released_in: tuple[int, ...] | None = None

    def is_default_for(self, dart_version: tuple[int, ...] | None) -> bool:
        if self.released_in and dart_version:
            return dart_version >= self.released_in
        return not self.is_opt_in


FEATURES = {
    feature.name: feature
    for feature in (
        Feature(BASICS, 100, "variables, `!`, `&&`, `||`, `?:`, `let`, interpolation, top-level functions"),
        Feature(
            EVERYDAY,
            100,
            "integer arithmetic, `==`, `if`, early exits, `Object`, optional and named parameters",
        ),
        Feature("doubles", 60, "`double` and `num`, conversions and number formatting"),
        Feature("strings", 60, "string members, interpolation, symbols"),
        Feature("collections", 70, "lists, sets, maps and lazy iterables"),
        Feature("nullability", 60, "nullable types, `!`, `??` and `?.`"),
        Feature("loops", 75, "every loop, labels, `break` and `continue`"),
        Feature("switch", 50, "`switch` on constants, with `continue` to any case"),
        Feature("exceptions", 70, "nested `try`, `catch` and `finally` around calls that throw"),
        Feature("closures", 60, "function values, local and recursive functions, closures that escape loops"),
        Feature("globals", 50, "lazy top-level fields, getters and setters"),
        Feature("classes", 70, "hierarchies, interfaces, accessors, constructors of every kind, `super`"),
        Feature("mixins", 50, "mixins in class hierarchies"),
        Feature("sealed", 40, "sealed hierarchies and exhaustive switches"),
        Feature("operators", 50, "user-defined operators, `==` and `hashCode`"),
        Feature("late", 45, "late variables and fields"),
        Feature("enums", 40, "plain and enhanced enums"),
        Feature("records", 50, "record types, literals and fields"),
        Feature("patterns", 60, "every pattern, in every construct that takes one"),
        Feature(
            "generics", 55, "generic classes and functions, bounds and F-bounds, covariance, instantiation"
        ),
        Feature("type-tests", 55, "`is`, `as` and `==` between related types, `FutureOr` included"),
        Feature("inference", 30, "static types after promotion, seen through inferred type arguments"),
        Feature("flow", 55, "values, narrowed types and first assignments along the edges of control flow"),
        Feature("formulas", 45, "every form of expression, in every place that takes one"),
        Feature("overrides", 30, "members of every kind that override, implement and forward to each other"),
        Feature(
            "odd-types", 30, "`void`, `Never`, `Null`, `dynamic` and generic function types in every position"
        ),
        Feature("simd", 12, "`Float32x4`, `Int32x4`, `Float64x2` and their lists"),
        Feature("dynamic", 45, "dynamic calls, implicit casts and `noSuchMethod`"),
        Feature("shorthands", 55, "compound assignment, `++`, cascades, named arguments anywhere"),
        Feature("collection-elements", 45, "`if`, `for` and spreads in collections"),
        Feature(
            "constants",
            45,
            "the same expression as a constant and at run time; const collections and objects",
        ),
        Feature(
            "extensions", 40, "extensions, generic too, with methods, accessors, operators and tear-offs"
        ),
        Feature(
            "extension-types",
            35,
            "extension types, generic too, with constructors and `implements`",
            since=(3, 3),
        ),
        Feature("generators", 35, "`sync*` functions"),
        Feature(
            "async",
            30,
            "`async` and `async*` functions, awaited at once or taking turns; subscriptions, microtasks and own `Future`s",
        ),
        Feature(
            "closed-world",
            35,
            "conditions that cannot be folded, classes seldom or never allocated, fields only written, constant parameters",
        ),
        Feature("typed-data", 20, "`dart:typed_data` lists, and views that alias"),
        Feature(
            "library",
            25,
            "chains of iterables, changes to collections, text, numerals, dates, `Uri`, zones and `dart:math`",
        ),
        Feature("heap", 30, "objects, lists and closures that alias, with nothing printed in between"),
        Feature("quiet", 20, "most values are not printed, which frees the optimiser"),
        Feature("big-integers", 10, "`BigInt` arithmetic"),
        Feature(
            WEB,
            100,
            "keeps to the integers that JavaScript can hold, and prints no type or symbol",
            is_opt_in=True,
        ),
        Feature(ASSERTIONS, 50, "assertions that are switched on", is_opt_in=True),
        Feature(
            NULL_AWARE_ELEMENTS,
            50,
            "`[?x]` and `{?k: ?v}`",
            OPTIONS[NULL_AWARE_ELEMENTS],
            is_opt_in=True,
            released_in=RELEASES[NULL_AWARE_ELEMENTS],
        ),
        Feature(
            PRIMARY_CONSTRUCTORS,
            50,
            "`class C(final int x);` and `new name()`",
            OPTIONS[PRIMARY_CONSTRUCTORS],
            is_opt_in=True,
            released_in=RELEASES[PRIMARY_CONSTRUCTORS],
        ),
        Feature(
            "spellings", 75, "source as people write it, with inference, promotion, aliases and reused names"
        ),
        Feature(
            "hot",
            92,
            "calls repeated until they are optimised, then made with other values; inlining pragmas",
        ),
    )
}


def select_features(names: Iterable[str] | None, dart_version: tuple[int, ...] | None) -> tuple[str, ...]:
    """The features that programs may use. A name after `-` is left out and one after `+` added; with only such, the default ones are in.

    `basics` is always in, and `everyday` unless it is left out.
    """
    requested = list(names or ())
    for name in (name.lstrip("+-") for name in requested):
        if name not in FEATURES:
            guess = difflib.get_close_matches(name, FEATURES, 1)
            raise DartconformError(
                f"there is no feature `{name}`; "
                + (f"did you mean `{guess[0]}`?" if guess else f"choose from {', '.join(FEATURES)}")
            )
    included = [name for name in requested if not name.startswith(("+", "-"))]
    added = [name[1:] for name in requested if name.startswith("+")]
    available = [
        name for name, feature in FEATURES.items() if dart_version is None or feature.since <= dart_version
    ]
    if too_new := [name for name in included + added if name not in available]:
        needed = ".".join(map(str, FEATURES[too_new[0]].since))
        raise DartconformError(
            f"the feature `{too_new[0]}` needs Dart {needed} or later; drop it or choose a later Dart"
        )
    defaults = [name for name in available if FEATURES[name].is_default_for(dart_version)]
    wanted = {EVERYDAY, *(included or defaults), *added}
    return tuple(
        name for name in available if name == BASICS or (name in wanted and f"-{name}" not in requested)
    )


@dataclass(frozen=True, eq=False)
class Production:
    """`make` returns None where it does not apply. `gives` says which types an expression can have."""

    name: str
    feature: str
    weight: int
    make: Callable[..., Any]
    gives: Callable[[DartType], bool] | None = None


EXPRESSIONS: list[Production] = []
STATEMENTS: list[Production] = []
DECLARATIONS: list[Production] = []

# Each takes a `Site`, which is of a later layer.
E = TypeVar("E", bound=Callable[[Any, Any], Expression | None])
S = TypeVar("S", bound=Callable[[Any], Statement | list[Statement] | None])
D = TypeVar("D", bound=Callable[[Any], None])


def _enter(
    table: list[Production], feature: str, weight: int, gives: Callable[[DartType], bool] | None = None
) -> Callable[[Any], Any]:
    def enter(function: Any) -> Any:
        table.append(Production(function.__name__, FEATURES[feature].name, weight, function, gives))
        # Sorted, so that a seed's program does not depend on the order of imports.
        table.sort(key=lambda production: (production.feature != BASICS, -production.weight, production.name))
        return function

    return enter


def expression(
    feature: str, weight: int, gives: DartType | Callable[[DartType], bool] | None = None
) -> Callable[[E], E]:
    """Enters a maker of expressions whose static type is exactly the one asked for."""
    return _enter(
        EXPRESSIONS, feature, weight, (lambda type_: type_ == gives) if isinstance(gives, DartType) else gives
    )


def statement(feature: str, weight: int) -> Callable[[S], S]:
    return _enter(STATEMENTS, feature, weight)


def declaration(feature: str, weight: int) -> Callable[[D], D]:
    """Enters a maker of top-level declarations, which adds them to the program."""
    return _enter(DECLARATIONS, feature, weight)
