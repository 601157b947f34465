"""Terms in every place that takes an expression: in statements, and in the members of every kind of declaration."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from generators import calls, definitions, helpers, typegen
from generators.coverage import TOP
from generators.features.asynchrony.coroutines import awaited
from generators.features.core.basics import add_entry
from generators.features.core.sequences import count_up, counter
from generators.features.core.uses import local
from generators.features.formulas.operator_classes import operator_class
from generators.features.formulas.terms import FORMULAS, Term, Terms
from generators.features.formulas.wrappers import wrapped
from generators.operations import Property
from generators.registry import declaration, statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.syntax.options import ASSERTIONS

_BUDGET = 60


def _shown(value: n.Expression, type_: t.DartType) -> n.Statement:
    return print_(value if typegen.is_printable(type_) else n.IsExpression(value, t.FUNCTION))


def _term_or_throw(terms: Terms) -> Term:
    if terms.site.catches and terms.site.chance(25):
        return n.Throw(replace(terms, depth=2).of(terms.some_type())), terms.some_type()
    return terms.anything()


def _arrow(terms: Terms, is_async: bool = False, is_getter: bool = False) -> n.FunctionNode:
    """It prints nothing itself. An async one is for awaiting at once."""
    site, types = terms.site, [] if is_getter else [t.INT, terms.some_type()]
    parameters = tuple(n.VariableDeclaration(site.builder.fresh("p"), type_) for type_ in types)
    header = n.FunctionNode(None, t.VOID, parameters, async_marker="async" if is_async else "sync")
    body = definitions.enter(site, header, "closure", _BUDGET)
    body.catches = site.catches
    value, type_ = _term_or_throw(replace(terms, site=body))
    site.spend(body.account.spent)
    return replace(
        header, body=n.ReturnStatement(value), return_type=t.core_type("Future", type_) if is_async else type_
    )


def _arguments_for(terms: Terms, function: n.FunctionNode) -> n.Arguments:
    return calls.arguments(terms.site, function.type, make=lambda _, type_: replace(terms, depth=3).of(type_))


def _result_shown(call: n.Expression, function: n.FunctionNode) -> n.Statement:
    if function.async_marker == "sync":
        return _shown(call, function.return_type)
    return _shown(n.AwaitExpression(call), t.components(function.return_type)[0])


def _in_variable(terms: Terms) -> list[n.Statement]:
    value, type_ = _term_or_throw(terms)
    variable = n.VariableDeclaration(terms.site.builder.fresh("v"), type_, value, terms.site.chance(30))
    other = replace(variable, name=terms.site.builder.fresh("v"))
    if type_ in (t.INT, t.BOOL, t.STRING, t.DOUBLE, terms.operand) and terms.site.chance(40):
        other = replace(other, initializer=terms.of(type_))
        return [
            variable,
            other,
            print_(n.ListLiteral(type_, (n.VariableGet(variable.name), n.VariableGet(other.name)))),
        ]
    return [variable, _shown(n.VariableGet(variable.name), type_)]


def _in_local_function(terms: Terms) -> list[n.Statement]:
    name, function = (
        terms.site.builder.fresh("g"),
        _arrow(terms, terms.site.is_async and terms.site.chance(50)),
    )
    call = n.FunctionInvocation(n.VariableGet(name), _arguments_for(terms, function))
    return [n.FunctionDeclaration(name, function), _result_shown(call, function)]


def _in_function_literal(terms: Terms) -> list[n.Statement]:
    function = _arrow(terms)
    if isinstance(function.body, n.ReturnStatement) and isinstance(function.body.expression, n.Throw):
        function = replace(function, return_type=t.NEVER)
    return [
        _result_shown(
            n.FunctionInvocation(n.FunctionExpression(function), _arguments_for(terms, function)), function
        )
    ]


def _in_assertion(terms: Terms) -> list[n.Statement]:
    site = terms.site
    made = n.AssertStatement(terms.of(t.BOOL), terms.anything()[0] if site.chance(50) else None)
    return [helpers.guarded(site, made) if site.has(ASSERTIONS) else made]


def _in_loop(terms: Terms) -> list[n.Statement]:
    site, turns = terms.site, counter(terms.site)
    inner, label = replace(terms, site=site.inner("loop", 2)), site.builder.fresh("L")
    if site.chance(50):
        return [terms.counting(lambda _: n.Block((print_(label),)))]
    body = n.Block((n.IfStatement(n.Not(count_up(turns.name, 1)), n.BreakStatement(label)), print_(label)))
    condition = inner.of(t.BOOL)
    return [
        turns,
        n.LabeledStatement(
            label, n.WhileStatement(condition, body) if site.chance(50) else n.DoStatement(body, condition)
        ),
    ]


def _in_pattern_declaration(terms: Terms) -> list[n.Statement]:
    (value, type_), name = terms.printable(), terms.site.builder.fresh("b")
    made = wrapped(terms.site, value, type_, s.VariablePattern(name, type_))
    return [s.PatternVariableDeclaration(made.pattern, made.value), print_(n.VariableGet(name))]


def _in_conditions(terms: Terms, count: int = 2) -> list[n.Statement]:
    site = terms.site
    otherwise = _in_conditions(terms, count - 1)[0] if count and site.chance(60) else None
    if site.chance(50):
        return [n.IfStatement(terms.of(t.BOOL), n.Block((print_(site.builder.fresh("then ")),)), otherwise)]
    (value, type_), name = terms.printable(), site.builder.fresh("b")
    made = wrapped(site, value, type_, s.VariablePattern(name, type_), may_fail=True)
    head = s.PatternGuard(made.pattern, terms.of(t.BOOL) if site.chance(40) else None)
    return [s.IfCaseStatement(made.value, head, n.Block((print_(n.VariableGet(name)),)), otherwise)]


def _in_for_in(terms: Terms) -> list[n.Statement]:
    return [terms.for_in(lambda inner: n.Block((print_(inner.site.variables[-1].read()),)))]


_STATEMENTS: list[tuple[int, Callable[[Terms], list[n.Statement]]]] = [
    (8, lambda terms: [n.ExpressionStatement(terms.anything()[0])]),
    (2, lambda terms: [_shown(*_term_or_throw(terms))]),
    (3, _in_variable),
    (2, _in_local_function),
    (2, _in_function_literal),
    (1, _in_assertion),
    (2, _in_loop),
    (1, _in_pattern_declaration),
    (2, _in_conditions),
    (1, _in_for_in),
]


def _placed(terms: Terms) -> list[n.Statement]:
    """A term throws only under a `try` of its own, so that no code after it is dead."""
    site, place = terms.site, terms.site.weighted(_STATEMENTS)
    if site.has("exceptions") and site.chance(15):
        return [helpers.guarded(site, *place(replace(terms, site=helpers.trying(site))))]
    inner = site.inner()
    inner.catches = False
    return place(replace(terms, site=inner))


@statement(FORMULAS, 10)
def formula(site: Site) -> list[n.Statement] | None:
    return _placed(Terms(site)) if site.affords(_BUDGET // 2) else None


class _Members:
    """Declarations whose members are terms. `uses` has the statements that show each."""

    def __init__(self, top: Site, driver: Site) -> None:
        self.top, self.builder, self.driver = top, top.builder, driver
        self.operand = operator_class(top)
        self.sink = self.builder.fresh("s")
        self.builder.fields.append(n.Field(self.sink, t.ANYTHING))
        self.builder.resets.append(n.ExpressionStatement(n.StaticSet(self.sink, n.NullLiteral())))
        self.uses: list[n.Statement] = []

    def _terms(self, this: t.DartType | None = None, has_super: bool = False) -> Terms:
        site = self.top.body_of(None, "initializer", 4 * _BUDGET, may_call_values=False)
        site.catches = site.has("exceptions") and site.chance(25)
        if this is not None:
            site.declare("this", this)
        return Terms(site, self.operand, has_super, self.sink)

    def _use(self, terms: Terms, use: n.Statement) -> None:
        self.driver.spend(terms.site.account.spent + 5)
        self.uses.append(helpers.guarded(self.driver, use) if terms.site.catches else use)

    def field(self, read: Callable[[str], n.Expression], is_static: bool = False) -> n.Field:
        terms, name = self._terms(), self.builder.fresh("s")
        value, type_ = _term_or_throw(terms)
        self._use(terms, _shown(read(name), type_))
        return n.Field(name, type_, value, self.top.chance(50), self.top.chance(20), is_static)

    def member(self, terms: Terms, access: Callable[[str, n.Arguments | None], n.Expression]) -> n.Procedure:
        """`access` takes its name, and its arguments unless it is a getter."""
        name, is_getter = self.builder.fresh("m"), self.top.chance(25)
        function = _arrow(terms, self.driver.is_async and self.top.chance(30), is_getter)
        if self.top.chance(50) and isinstance(function.body, n.ReturnStatement):
            body = definitions.enter(terms.site, function, TOP, _BUDGET)
            function = replace(function, body=n.Block((*_placed(replace(terms, site=body)), function.body)))
            terms.site.spend(body.account.spent)
        arguments = None if is_getter else _arguments_for(Terms(self.driver, self.operand), function)
        self._use(terms, _result_shown(access(name, arguments), function))
        return replace(self.builder.procedure(name, function), kind="getter" if is_getter else "method")

    def _on(self, receiver: Callable[[], n.Expression]) -> Callable[[str, n.Arguments | None], n.Expression]:
        return lambda name, passed: (
            n.InstanceInvocation(receiver(), name, passed) if passed else n.InstanceGet(receiver(), name)
        )

    def add_top_level(self) -> None:
        for _ in range(2):
            self.builder.fields.append(self.field(n.StaticGet))
        for _ in range(3):
            self.builder.procedures.append(
                self.member(
                    self._terms(),
                    lambda name, passed: n.StaticInvocation(name, passed) if passed else n.StaticGet(name),
                )
            )

    def add_subclass(self) -> None:
        builder, type_ = self.builder, t.InterfaceType(self.builder.fresh("C"))
        header = n.Class(type_.name, self.operand)
        builder.hierarchy.add(header)
        terms, parameter = self._terms(), n.VariableDeclaration(builder.fresh("p"), t.INT)
        terms.site.catches = False
        own, own_type = terms.anything()
        terms.site.declare(parameter.name, t.INT)
        passed, passed_type = terms.anything()
        stored = (
            n.Field(builder.fresh("a"), own_type, own),
            n.Field(builder.fresh("a"), passed_type, is_final=True),
        )
        steps = (
            n.FieldInitializer(stored[1].name, passed),
            n.SuperInitializer("", n.Arguments((n.VariableGet(parameter.name),))),
        )
        holder = n.VariableDeclaration(
            builder.fresh("v"), type_, n.ConstructorInvocation(type_, "", n.Arguments((n.IntLiteral(1),)))
        )
        self._use(terms, holder)
        self.uses += [
            _shown(n.InstanceGet(n.VariableGet(holder.name), field.name), field.type) for field in stored
        ]
        static = self.field(lambda name: n.StaticGet(f"{type_.name}.{name}"), is_static=True)
        methods = [
            self.member(self._terms(type_, has_super=True), self._on(lambda: n.VariableGet(holder.name)))
            for _ in range(4)
        ]
        constructor = n.Constructor("", n.FunctionNode(n.Block(), t.VOID, (parameter,)), steps)
        builder.add_class(
            replace(header, fields=(*stored, static), constructors=(constructor,), procedures=tuple(methods))
        )

    def add_enum(self) -> None:
        builder = self.builder
        header = n.Class(builder.fresh("E"), kind="enum", enum_values=(n.EnumValue(builder.fresh("k")),))
        builder.hierarchy.add(header)
        static = self.field(lambda name: n.StaticGet(f"{header.name}.{name}"), is_static=True)
        access = self._on(lambda: n.StaticGet(f"{header.name}.{header.enum_values[0].name}"))
        methods = [self.member(self._terms(), access) for _ in range(2)]
        builder.add_class(replace(header, fields=(static,), procedures=tuple(methods)))

    def add_extension(self) -> None:
        name, on_type = self.builder.fresh("X"), self._terms().some_type()

        def access(member: str, passed: n.Arguments | None) -> n.Expression:
            return s.ExtensionInvocation(
                name, Terms(self.driver, self.operand, depth=3).of(on_type), member, passed
            )

        methods = [self.member(self._terms(on_type), access) for _ in range(2)]
        self.builder.extensions.append(made := n.Extension(name, on_type, tuple(methods)))
        self.builder.hierarchy.extensions[name] = made


@declaration(FORMULAS, 9)
def formulas_in_members(top: Site) -> None:
    builder, is_async = top.builder, top.has("async") and top.chance(70)
    header = (
        n.FunctionNode(None, t.core_type("Future", t.INT), async_marker="async")
        if is_async
        else n.FunctionNode(None)
    )
    driver = definitions.enter(top, header, TOP, 10**4)
    members = _Members(top, driver)
    for type_ in (t.INT, members.operand):
        start = Terms(driver, members.operand, depth=3)
        builder.fields.append(field := n.Field(builder.fresh("s"), type_, start.of(type_)))
        builder.resets.append(n.ExpressionStatement(n.StaticSet(field.name, start.of(type_))))
        builder.properties.append(Property(field.name, type_))
    for add in builder.choices.shuffled(
        [members.add_top_level, members.add_subclass, members.add_enum, members.add_extension]
    )[:2]:
        add()
    terms = Terms(driver, members.operand, sink=members.sink)
    variables = [local(driver, type_, driver.leaf(type_)) for type_ in (t.INT, t.BOOL, members.operand)]
    placed = [made for _ in range(6) for made in _placed(terms)]
    body = n.Block(
        (
            *members.uses,
            *variables,
            *placed,
            *driver.report(driver.variables),
            *[n.ReturnStatement(n.IntLiteral(0))] * is_async,
        )
    )
    add_entry(
        top,
        replace(header, body=body),
        driver,
        partial(awaited, t.INT) if is_async else lambda operation: operation,
    )
