"""Patterns. They follow the shape of the matched type and use few constants, so cases are alike and often match."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal

from generators import atoms, calls, typegen
from generators.operations import Bindings, Operation, match
from generators.scope import Variable
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t

_COMPARISONS: list[Literal["==", "!=", "<", "<=", ">", ">="]] = ["==", "!=", "<", "<=", ">", ">="]


def matched_type(site: Site) -> t.DartType:
    def part() -> t.DartType:
        return (
            site.pick([t.INT, t.INT, t.nullable(t.INT), t.NUM, t.ANYTHING])
            if not site.chance(30)
            else typegen.printable_type(site, 1)
        )

    options: list[tuple[int, Callable[[], t.DartType]]] = [
        (4, lambda: typegen.printable_type(site)),
        (4, lambda: typegen.list_of(part())),
        (3, lambda: typegen.record_type(site, part)),
        (3, lambda: t.core_type("Map", site.pick([t.INT, t.STRING]), part())),
        (4 * bool(site.builder.types), lambda: typegen.declared_type(site)),
    ]
    return site.weighted(options)()


def _getters(site: Site, type_: t.InterfaceType) -> list[tuple[Operation, t.DartType]]:
    getters = {}
    for operation in calls.visible(site) + site.builder.core_operations:
        receiver = operation.receiver
        if (
            operation.kind == "getter"
            and not operation.extension
            and isinstance(receiver, t.InterfaceType)
            and calls.is_callable(site, operation)
        ):
            instance, found = site.builder.hierarchy.as_instance_of(type_, receiver.name), Bindings()
            is_own = receiver.name == type_.name or not receiver.name.startswith("core::")
            if (
                is_own
                and instance
                and match(receiver, instance, {v.name: None for v in operation.variables}, found)
            ):
                getters[operation.name] = operation, t.substitute(operation.result, found)
    return list(getters.values())


def _type_arguments(operation: Operation, type_: t.DartType) -> Bindings | None:
    """Those that Dart infers for an extension's getter on that type, if it is declared on just that."""
    found, variables = Bindings(), {variable.name: None for variable in operation.variables}
    applies = operation.receiver and match(operation.receiver, type_, variables, found)
    return found if applies and found.keys() == variables.keys() else None


def _extension_getters(site: Site, type_: t.DartType) -> list[tuple[Operation, t.DartType]]:
    return [
        (operation, t.substitute(operation.result, found))
        for operation in calls.visible(site)
        if operation.kind == "getter" and operation.extension
        if (found := _type_arguments(operation, type_)) is not None
        and all(
            site.subtyping.holds(found[v.name], t.substitute(v.bound, found)) for v in operation.variables
        )
    ]


class Patterns:
    """`mode` "case" may fail; "declare" and "assign" may not. `binds` is off where variables would be lost."""

    def __init__(self, site: Site, mode: Literal["case", "declare", "assign"], binds: bool = True) -> None:
        self.site, self.mode, self.binds = site, mode, binds
        self.variables: list[Variable] = []

    def make(self, static: t.DartType, likely: t.DartType, depth: int = 0) -> n.Pattern:
        """`static` is the matched value's static type, and `likely` the subtype that it probably has."""
        site, may_fail, nests = self.site, self.mode == "case", depth < 3
        site.spend(2)
        is_nullable = isinstance(likely, t.NullableType)
        options: list[tuple[int, Callable[[], n.Pattern | None]]] = [
            ((4 if may_fail else 9) if depth else 1, lambda: self._variable(static, likely)),
            (3 if depth else 0, s.WildcardPattern),
            ((4 if depth else 20) * nests, lambda: self.destructuring(static, likely, depth)),
            (6 * may_fail, lambda: self._constant(likely)),
            (5 * may_fail, lambda: self._relational(static, likely)),
            (
                5 * (may_fail and is_nullable and nests),
                lambda: s.NullCheckPattern(
                    self.make(t.non_nullable(static), t.non_nullable(likely), depth + 1)
                ),
            ),
            (
                (3 if site.catches else 1) * (nests and (site.catches or not is_nullable)),
                lambda: s.NullAssertPattern(
                    self.make(t.non_nullable(static), t.non_nullable(likely), depth + 1)
                ),
            ),
            ((1 + 3 * site.catches) * nests, lambda: self._cast(likely, depth)),
            (
                2 * nests,
                lambda: s.AndPattern(
                    self.make(static, likely, depth + 1), self.make(static, likely, depth + 1)
                ),
            ),
            (2 * (may_fail and nests), lambda: self._either(static, likely, depth)),
        ]
        return site.weighted(options)() or self._variable(static, likely)

    def _variable(self, static: t.DartType, likely: t.DartType) -> n.Pattern:
        site = self.site
        if self.mode == "assign":
            free = [
                v for v in site.variables if v.is_assignable and v.type == static and v not in self.variables
            ]
            self.variables += [site.pick(free)] if free else []
            return s.AssignedVariablePattern(self.variables[-1].name) if free else s.WildcardPattern()
        type_ = (
            static
            if self.mode == "declare"
            else typegen.narrower(site, likely)
            if site.chance(55)
            else likely
        )
        if not self.binds or type_ == t.NULL or site.chance(10):
            return s.WildcardPattern(type_)
        self.variables.append(Variable(site.builder.fresh("b"), type_))
        return s.VariablePattern(self.variables[-1].name, type_)

    def _constant_for(self, likely: t.DartType) -> n.Expression | None:
        site, narrower = self.site, typegen.narrower(self.site, likely)
        if narrower == t.NULL:
            return n.NullLiteral()
        made = atoms.small_atom(site, narrower)
        if made is None and isinstance(narrower, t.InterfaceType):
            declared = site.builder.hierarchy.classes[narrower.name]
            first = next(iter(declared.constructors), n.IMPLICIT_CONSTRUCTOR)
            if not narrower.name.startswith("core::") and first.is_const and first.function.positional:
                stored = atoms.small_atom(
                    site,
                    t.substitute(
                        first.function.positional[0].type,
                        site.builder.hierarchy.bindings(narrower),
                    ),
                )
                made = stored and n.ConstantExpression(
                    n.ConstructorInvocation(narrower, "", n.Arguments((stored,)))
                )
        return None if isinstance(made, n.SymbolLiteral) else made

    def _constant(self, likely: t.DartType) -> n.Pattern | None:
        constant = self._constant_for(likely)
        return None if constant is None else s.ConstantPattern(constant)

    def _relational(self, static: t.DartType, likely: t.DartType) -> n.Pattern | None:
        is_ordered = static in (t.INT, t.DOUBLE, t.NUM)
        constant = self._constant_for(likely)
        return (
            None
            if constant is None
            else s.RelationalPattern(
                self.site.pick(_COMPARISONS if is_ordered else _COMPARISONS[:2]), constant
            )
        )

    def _cast(self, likely: t.DartType, depth: int) -> n.Pattern:
        narrower = typegen.narrower(self.site, likely) if self.site.catches else likely
        target = likely if narrower == t.NULL else narrower
        return s.CastPattern(self.make(target, target, depth + 1), target)

    def _either(self, static: t.DartType, likely: t.DartType, depth: int) -> n.Pattern:
        silent = Patterns(self.site, self.mode, binds=False)
        left, right = silent.make(static, likely, depth + 1), silent.make(static, likely, depth + 1)
        if self.binds and typegen.is_core(likely, "List") and self.site.chance(50):
            # One variable, bound to a different element on each side.
            element = t.components(likely)[0]
            self.variables.append(Variable(self.site.builder.fresh("b"), element))
            bound = (s.VariablePattern(self.variables[-1].name, element),)
            left = s.AndPattern(left, s.ListPattern(element, bound, s.RestPattern()))
            right = s.AndPattern(right, s.ListPattern(element, (), s.RestPattern(), bound))
        return s.OrPattern(left, right)

    def destructuring(self, static: t.DartType, likely: t.DartType, depth: int) -> n.Pattern | None:
        site = self.site

        def part(type_: t.DartType) -> n.Pattern:
            return self.make(type_, type_, depth + 1)

        if self.mode == "case":
            likely = t.non_nullable(likely)
        elif static != likely:
            return None
        match likely:
            case t.RecordType(positional, named):
                is_known = static == likely
                fields = [("", type_) for type_ in positional]
                for entry in named:
                    fields.insert(site.between(0, len(fields)), (entry.name, entry.type))
                return s.RecordPattern(
                    tuple(
                        s.NamedPattern(name, self.make(type_ if is_known else t.ANYTHING, type_, depth + 1))
                        for name, type_ in fields
                    )
                )
            case t.InterfaceType("core::List", (element,)) if not site.chance(10):
                site.spend(10)
                if not site.chance(70):
                    return s.ListPattern(element, tuple(part(element) for _ in range(site.between(0, 3))))
                head = tuple(part(element) for _ in range(site.between(0, 2)))
                rest = s.RestPattern(
                    self.make(likely, likely, max(2, depth + 1)) if site.chance(65) else None
                )
                return s.ListPattern(
                    element, head, rest, tuple(part(element) for _ in range(site.chance(35)))
                )
            case t.InterfaceType("core::Map", (key, value)) if key in (t.INT, t.STRING):
                site.spend(25)
                keys = dict.fromkeys(
                    filter(None, (atoms.small_atom(site, key) for _ in range(site.between(1, 3))))
                )
                return s.MapPattern(
                    key,
                    value,
                    tuple(
                        s.MapPatternEntry(constant, s.WildcardPattern() if site.chance(25) else part(value))
                        for constant in keys
                    ),
                )
            case t.InterfaceType():
                tested = typegen.narrower(site, likely) if self.mode == "case" and site.chance(40) else likely
                return self.object(tested, depth) if isinstance(tested, t.InterfaceType) else None
            case t.ExtensionType():
                return self.object(likely, depth)
        return None

    def object(self, type_: t.InterfaceType | t.ExtensionType, depth: int) -> n.Pattern:
        own = _getters(self.site, type_) if isinstance(type_, t.InterfaceType) else []
        fields, getters = [], self.site.builder.choices.shuffled(own + _extension_getters(self.site, type_))
        if self.site.chance(70):
            # A getter with a body logs, which shows how often and in what order it is called.
            getters.sort(key=lambda getter: getter[0].cost <= 2)
        for operation, result in getters[: self.site.between(1, 2)]:
            self.site.spend(operation.cost)
            field = s.NamedPattern(operation.name, self.make(result, result, depth + 1))
            if operation.extension:
                arguments = calls.owner_arguments(operation, _type_arguments(operation, type_) or {})
                field = replace(field, extension=operation.extension.name, type_arguments=arguments)
            fields.append(field)
        return s.ObjectPattern(type_, tuple(fields))


def head(site: Site, static: t.DartType, likely: t.DartType, binds: bool = True) -> s.PatternGuard:
    """Declares the pattern's variables in `site`."""
    patterns = Patterns(site, "case", binds)
    pattern = patterns.make(static, likely)
    site.variables += tuple(patterns.variables)
    guard = site.inner("case")
    guard.depth = max(guard.depth, 1)
    return s.PatternGuard(pattern, guard.condition() if site.chance(25) else None)
