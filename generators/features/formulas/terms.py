"""Expressions that are chosen by their form, so that each form is about as likely within each other.

The other productions choose by what is useful to compute, which makes most pairs of forms too rare to meet.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from generators import atoms, helpers
from generators.features.core.sequences import counter
from generators.features.core.uses import place
from generators.features.formulas.wrappers import wrapped
from generators.features.object_model.constant_values import constant, constant_type
from generators.registry import WEB
from generators.site import Site
from generators.typegen import is_printable
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke
from machine.kernel.syntax.walk import copy_of

FORMULAS = "formulas"
# By precedence, so that each level is as likely as any other.
OPERATOR_LEVELS = (
    ("*", "/", "~/", "%"),
    ("+", "-"),
    ("<<", ">>", ">>>"),
    ("&",),
    ("^",),
    ("|",),
    ("<", "<=", ">", ">="),
)
_DEEPEST = 3

Term = tuple[n.Expression, t.DartType]
Form = Callable[[], n.Expression | None]


@dataclass(frozen=True)
class Terms:
    """`operand` is a class whose operators take any value. With `has_super`, the site is in a subclass of it.

    `sink` is a top-level variable that takes any value.
    """

    site: Site
    operand: t.InterfaceType | None = None
    has_super: bool = False
    sink: str | None = None
    depth: int = 0

    @property
    def _inner(self) -> "Terms":
        return replace(self, depth=self.depth + 1)

    def _is_leaf(self) -> bool:
        self.site.spend(2)
        return self.depth >= _DEEPEST or self.site.chance((12, 50, 75)[self.depth])

    def some_type(self) -> t.DartType:
        operands = [self.operand] * 5 if self.operand else []
        return self.site.pick([t.INT, t.INT, t.INT, t.BOOL, t.BOOL, t.BOOL, t.STRING, t.DOUBLE, *operands])

    def of(self, type_: t.DartType) -> n.Expression:
        """Of exactly this type, which is one that `some_type` gives."""
        if self._is_leaf():
            return self._leaf(type_)
        own = self._inner._forms_of(type_)
        forms = own if self.site.chance(55) else self._inner._forms_of_any_type(type_)
        return self.site.pick(forms)() or self.site.pick(own)() or self._leaf(type_)

    def printable(self) -> Term:
        receivers = [
            variable
            for variable in self.site.variables
            if variable.name == "this" and is_printable(variable.type)
        ]
        if receivers and self.site.chance(10):
            return n.ThisExpression(), receivers[0].type
        if self.site.chance(35):
            return self._inner._of_its_own_type()
        return self.of(type_ := self.some_type()), type_

    def anything(self) -> Term:
        """It may be a function."""
        return self._inner._function() if self.site.chance(8) else self.printable()

    def _leaf(self, type_: t.DartType) -> n.Expression:
        site = self.site
        if self.has_super and type_ in (t.INT, t.STRING) and site.chance(40):
            return n.SuperPropertyGet(self._field) if type_ == t.INT else n.SuperMethodInvocation("toString")
        variables = [variable for variable in site.variables if variable.type == type_]
        if variables and site.chance(50):
            return site.pick(variables).read()
        if type_ != self.operand:
            return site.literal(site, type_)
        assert self.operand is not None
        creation = n.ConstructorInvocation(self.operand, "", n.Arguments((n.IntLiteral(site.between(0, 9)),)))
        return n.ConstantExpression(creation) if site.chance(40) else creation

    # The forms that give one type

    def _forms_of(self, type_: t.DartType) -> list[Form]:
        site, of = self.site, self.of
        if type_ == t.INT:
            return [
                *[lambda: invoke(of(t.INT), site.pick(["+", "-", "*", "&", "^", "|"]), of(t.INT))] * 5,
                *[lambda: invoke(of(t.INT), site.pick(["~/", "%", "<<", ">>", ">>>"]), self._positive())] * 2,
                *[lambda: invoke(of(t.INT), site.pick(["unary-", "~"]))] * 2,
                *[lambda: self._update(t.INT)] * 2,
                *[lambda: self._chain(t.INT, ["*", "+-", "&", "^", "|"])] * 3,
                lambda: n.InstanceGet(of(t.STRING), "length"),
            ]
        if type_ == t.BOOL:
            return [
                *[lambda: n.LogicalExpression(of(t.BOOL), "&&" if site.chance(50) else "||", of(t.BOOL))] * 3,
                *[self._equality] * 3,
                *[lambda: n.IsExpression(self.anything()[0], self.some_type())] * 2,
                lambda: invoke(of(t.INT), site.pick(OPERATOR_LEVELS[-1]), of(site.pick([t.INT, t.DOUBLE]))),
                lambda: n.Not(of(t.BOOL)),
                lambda: self._chain(t.BOOL, [["&&"], ["||"]]),
            ]
        if type_ == t.STRING:
            return [
                lambda: invoke(of(t.STRING), "+", of(t.STRING)),
                lambda: n.StringConcatenation((n.StringLiteral("="), self.printable()[0])),
            ]
        if type_ == t.DOUBLE:
            return [
                lambda: invoke(
                    of(t.DOUBLE), site.pick(["+", "-", "*", "/"]), of(site.pick([t.INT, t.DOUBLE]))
                ),
                lambda: invoke(of(t.DOUBLE), "unary-"),
            ]
        return [
            *[lambda: self._operation(site.pick(site.pick(OPERATOR_LEVELS)), 1)] * 10,
            lambda: self._operation(site.pick(["unary-", "~"]), 0),
            *[lambda: self._chain(type_, OPERATOR_LEVELS[:-1])] * 3,
            lambda: self._operation("[]", 1),
            lambda: self._update(type_),
        ]

    def _positive(self) -> n.Expression:
        """And small, so that it can be a divisor or the width of a shift."""
        one, other = (n.IntLiteral(self.site.between(1, 5)) for _ in range(2))
        return one if self.site.chance(60) else invoke(one, self.site.pick(["+", "*", "|"]), other)

    def _operation(self, name: str, operands: int) -> n.Expression:
        assert self.operand is not None
        self.site.spend(12)
        receiver = (
            self.site.pick([None, None, n.ThisExpression()])
            if self.has_super and self.site.chance(55)
            else self.of(self.operand)
        )
        arguments = n.Arguments(tuple(self._right_operand() for _ in range(operands)))
        if receiver is None:
            return n.SuperMethodInvocation(name, arguments)
        return n.InstanceInvocation(receiver, name, arguments)

    def _right_operand(self) -> n.Expression:
        return atoms.integer(self.site) if self.site.chance(20) else self.anything()[0]

    def _chain(self, type_: t.DartType, levels: Sequence[Sequence[str]]) -> n.Expression:
        """Several operators in a row, grouped as they are without parentheses. `levels` has the tightest first."""
        operators = [self.site.between(0, len(levels) - 1) for _ in range(self.site.between(2, 3))]
        operands = [replace(self, depth=max(2, self.depth)).of(type_) for _ in range(len(operators) + 1)]
        while operators:
            level = operators.pop(at := operators.index(min(operators)))
            left, right, name = operands[at], operands.pop(at + 1), self.site.pick(levels[level])
            is_logical = name in ("&&", "||")
            operands[at] = (
                n.LogicalExpression(left, "&&" if name == "&&" else "||", right)
                if is_logical
                else invoke(left, name, right)
            )
            self.site.spend(12)
        return operands[0]

    def _equality(self) -> n.Expression:
        if self.has_super and self.site.chance(25):
            return n.SuperMethodInvocation("==", n.Arguments((self.of(self.some_type()),)))
        left, right = self.site.builder.choices.shuffled([self.anything, self.printable])
        test = n.EqualsCall(left()[0], right()[0])
        return n.Not(test) if self.site.chance(50) else test

    def _update(self, type_: t.DartType) -> n.Expression | None:
        site = self.site
        if (target := place(site, lambda candidate: candidate == type_)) is None:
            return None
        if site.chance(60):
            return s.Increment(target.read, "+" if site.chance(50) else "-", is_postfix=site.chance(50))
        if type_ == t.INT:
            return s.CompoundAssignment(target.read, site.pick(["+", "-", "&", "^", "|"]), self.of(t.INT))
        return s.CompoundAssignment(
            target.read, site.pick(site.pick(OPERATOR_LEVELS[:-1])), self.anything()[0]
        )

    # The forms that give any

    def _forms_of_any_type(self, type_: t.DartType) -> list[Form]:
        site, of = self.site, self.of
        return [
            *[lambda: self._conditional(type_)] * 4,
            *[lambda: self._if_null(type_)] * 2,
            *[lambda: self._assignment(type_)] * 3,
            *[lambda: self._switch(type_)] * 3,
            *[lambda: n.AsExpression(of(type_), type_)] * 2,
            *[lambda: self._cascade(type_)] * 2,
            *[lambda: n.FunctionInvocation(self._function_giving(type_))] * 2,
            *[lambda: self._awaited(replace(self, depth=self.depth - 1).of(type_), type_)]
            * 4
            * site.is_async,
            lambda: helpers.say(site, of(type_), type_),
            lambda: n.NullCheck(of(type_)),
        ]

    @property
    def _field(self) -> str:
        assert self.operand is not None
        return self.site.builder.hierarchy.classes[self.operand.name].fields[0].name

    def _or_throw(self, type_: t.DartType) -> n.Expression:
        return (
            n.Throw(self.of(self.some_type()))
            if self.site.catches and self.site.chance(15)
            else self.of(type_)
        )

    def _conditional(self, type_: t.DartType) -> n.Expression:
        branches = self.site.builder.choices.shuffled([self.of, self._or_throw])
        return n.ConditionalExpression(self.of(t.BOOL), branches[0](type_), branches[1](type_), type_)

    def _if_null(self, type_: t.DartType) -> n.Expression:
        left = self._perhaps_null(type_)
        return s.IfNull(left, self.of(type_) if left == n.NullLiteral() else self._or_throw(type_), type_)

    def _perhaps_null(self, type_: t.DartType) -> n.Expression:
        """Of the nullable form of the type, or one of its two halves."""
        match self.site.between(0, 3):
            case 0:
                return self.of(type_)
            case 1:
                return n.NullLiteral()
        return self._nullable(type_)

    def _nullable(self, type_: t.DartType) -> n.Expression:
        site, nullable = self.site, t.nullable(type_)
        if type_ in (t.INT, t.STRING) and site.chance(50):
            receiver = n.VariableDeclaration(
                site.builder.fresh("r"), t.nullable(t.INT), site.leaf(t.nullable(t.INT))
            )
            return s.NullAwareAccess(
                receiver, invoke(n.VariableGet(receiver.name), "abs" if type_ == t.INT else "toString")
            )
        if site.chance(25):
            return s.IfNull(self._perhaps_null(type_), self._nullable(type_), nullable)
        then, otherwise = site.builder.choices.shuffled([self.of(type_), n.NullLiteral()])
        return n.ConditionalExpression(self.of(t.BOOL), then, otherwise, nullable)

    def _assignment(self, type_: t.DartType) -> n.Expression | None:
        """Not of a string, which could double in every turn of a loop."""
        target = None if type_ == t.STRING else place(self.site, lambda candidate: candidate == type_)
        match target and target.read:
            case n.VariableGet(name) if self.site.chance(25):
                return s.PatternAssignment(s.AssignedVariablePattern(name), self.of(type_))
            case n.VariableGet() | n.StaticGet() | n.InstanceGet() if target:
                return target.write(self.of(type_))
        return None

    def _switch(self, type_: t.DartType) -> n.Expression:
        value = self.of(matched := self.site.pick([t.INT, t.BOOL, t.STRING]))
        constant_ = atoms.small_atom(self.site, matched)
        assert constant_ is not None
        cases = (
            s.SwitchExpressionCase(s.PatternGuard(s.ConstantPattern(constant_)), self._or_throw(type_)),
            s.SwitchExpressionCase(s.PatternGuard(s.WildcardPattern()), self.of(type_)),
        )
        return s.SwitchExpression(value, cases, type_)

    def _cascade(self, type_: t.DartType) -> n.Expression:
        site = self.site
        variable = n.VariableDeclaration(site.builder.fresh("r"), type_, self.of(type_))

        def section() -> n.Expression:
            target: n.Expression = n.VariableGet(variable.name)
            if type_ != self.operand:
                text = invoke(target, "toString")
                return n.InstanceGet(text, "length") if site.chance(30) else text
            target = invoke(target, "[]", self._inner.anything()[0]) if site.chance(30) else target
            return invoke(target, "[]=", self._inner.anything()[0], self.anything()[0])

        return s.Cascade(variable, tuple(section() for _ in range(site.between(1, 2))))

    def _awaited(self, value: n.Expression, type_: t.DartType) -> n.Expression:
        return n.AwaitExpression(value, t.core_type("Future", type_))

    def _within_function(self, function: n.FunctionNode) -> "Terms":
        body = self.site.inner("closure")
        body.function, body.jumps, body.extras = function, (), ()
        body.declare_types(function.type_parameters)
        for parameter in function.parameters:
            body.declare(parameter.name, parameter.type, is_assignable=True)
        return replace(self, site=body, depth=self.depth - 1)

    def _function_giving(self, type_: t.DartType) -> n.Expression:
        header = n.FunctionNode(None, type_)
        return n.FunctionExpression(
            replace(header, body=n.ReturnStatement(self._within_function(header).of(type_)))
        )

    # The forms that have a type of their own

    def _function(self) -> Term:
        site = self.site
        if site.chance(25):
            argument = self.some_type()
            return n.Instantiation(helpers.say_function(site), (argument,)), t.FunctionType(
                argument, (argument,)
            )
        generic = (t.TypeParameter(site.builder.fresh("T")),) * site.chance(25)
        optional = (
            n.VariableDeclaration(site.builder.fresh("p"), t.INT, atoms.integer(site)),
        ) * site.chance(30)
        header = n.FunctionNode(None, t.VOID, optional, len(optional), (), generic)
        result, type_ = self._within_function(header).anything()
        statements = (n.ExpressionStatement(n.IntLiteral(0)),) * site.chance(50)
        function = replace(header, body=n.Block((*statements, n.ReturnStatement(result))), return_type=type_)
        return n.FunctionExpression(function), function.type

    def _of_its_own_type(self) -> Term:
        site = self.site
        leaves: list[tuple[int, Callable[[], Term | None]]] = [
            (5, lambda: (n.NullLiteral(), t.NULL)),
            (not site.has(WEB), lambda: (site.literal(site, t.SYMBOL), t.SYMBOL)),
            (
                not site.has(WEB),
                lambda: (n.TypeLiteral(site.pick([t.INT, t.core_type("List", t.INT)])), t.TYPE),
            ),
            (site.is_async, lambda: (self._awaited(n.NullLiteral(), t.NULL), t.NULL)),
        ]
        composites: list[tuple[int, Callable[[], Term | None]]] = [
            (4, lambda: self._collection("List")),
            (2, lambda: self._collection("Set")),
            (2, lambda: self._collection("Map")),
            (2, self._record),
            (1, lambda: (constant(site, type_ := constant_type(site)), type_)),
            (3, lambda: (self._nullable(type_ := self.some_type()), t.nullable(type_))),
            (1, lambda: (n.AsExpression(self.printable()[0], t.ANYTHING), t.ANYTHING)),
            (3, self.pattern_assignment),
            (3, self._assignment_of_anything),
        ]
        return site.weighted(leaves + composites * (self.depth < _DEEPEST))() or (n.NullLiteral(), t.NULL)

    def _assignment_of_anything(self) -> Term | None:
        """Nothing reads what it stores, so no value can come to hold itself."""
        if self.sink is None:
            return None
        value, type_ = self.printable()
        return n.StaticSet(self.sink, value), type_

    def _record(self) -> Term:
        positional = [self.printable() for _ in range(self.site.between(0, 2))]
        named = [self.printable() for _ in range(self.site.chance(35))]
        values: tuple[n.Expression | n.NamedExpression, ...] = (
            *(value for value, _ in positional),
            *(n.NamedExpression("a", value) for value, _ in named),
        )
        shape = t.RecordType(
            tuple(type_ for _, type_ in positional), tuple(t.NamedType("a", type_) for _, type_ in named)
        )
        return n.RecordLiteral(n.Arguments(values)), shape

    def pattern_assignment(self) -> Term | None:
        """The value of one may be that of another."""
        targets = [
            v
            for v in self.site.variables
            if v.is_assignable and v.type in (t.INT, t.BOOL, t.DOUBLE, self.operand)
        ]
        if not targets:
            return None
        target = self.site.pick(targets)
        made = wrapped(self.site, self.of(target.type), target.type, s.AssignedVariablePattern(target.name))
        value = made.value
        for _ in range(self.site.weighted([(6, 1), (2, 2), (1, 3)])):
            value = s.PatternAssignment(copy_of(made.pattern), value)
        return value, made.type

    def _collection(self, name: str) -> Term:
        element = self.some_type() if self.site.chance(40) else t.ANYTHING
        type_ = t.core_type(name, *[element] * (1 + (name == "Map")))
        count = self.site.between(0, 2)
        if self.site.chance(30):
            return s.Collection(type_, tuple(self._element(type_) for _ in range(count))), type_
        if name == "Map":
            entries = (n.MapLiteralEntry(self._part(element), self._part(element)) for _ in range(count))
            return n.MapLiteral(element, element, tuple(entries)), type_
        parts = tuple(self._part(element) for _ in range(count))
        return (n.ListLiteral if name == "List" else n.SetLiteral)(element, parts), type_

    def _part(self, type_: t.DartType) -> n.Expression:
        return self.printable()[0] if type_ == t.ANYTHING else self.of(type_)

    def _element(self, type_: t.InterfaceType, nesting: int = 0) -> n.Statement:
        site = self.site
        match site.pick(["one"] * (1 + 3 * nesting) + ["if", "if", "for", "for", "count"] * (nesting < 2)):
            case "if":
                condition, then = self.of(t.BOOL), self._element(type_, nesting + 1)
                return n.IfStatement(
                    condition, then, self._element(type_, nesting + 1) if site.chance(40) else None
                )
            case "count":
                return self.counting(lambda terms: terms._element(type_, nesting + 1))
            case "for":
                return self.for_in(lambda terms: terms._element(type_, nesting + 1))
        key = self._part(type_.arguments[0]) if len(type_.arguments) == 2 else None
        return s.Element(self._part(type_.arguments[-1]), key)

    def counting(self, body: Callable[["Terms"], n.Statement]) -> n.Statement:
        """A `for` loop of one turn, with any expression among its updates."""
        inner, turns = replace(self, site=self.site.inner("loop")), counter(self.site)
        inner.site.declare(turns.name, t.INT)
        update, _ = (self.site.chance(40) and inner.pattern_assignment()) or inner.anything()
        step = s.Increment(n.VariableGet(turns.name), "+", is_postfix=True)
        return n.ForStatement(
            (turns,), invoke(n.VariableGet(turns.name), "<", n.IntLiteral(1)), (step, update), body(inner)
        )

    def for_in(self, body: Callable[["Terms"], n.Statement]) -> n.Statement:
        """It takes one turn, and binds a variable by a pattern."""
        site, type_, name = self.site.inner("loop"), self.some_type(), self.site.builder.fresh("b")
        made = wrapped(site, self._inner.of(type_), type_, s.VariablePattern(name, type_))
        site.declare(name, type_)
        is_async = site.is_async and site.chance(50)
        source: n.Expression = n.ListLiteral(made.type, (made.value,))
        if is_async:
            source = n.StaticInvocation("core::Stream.fromIterable", n.Arguments((source,), (made.type,)))
        return n.ForInStatement(made.pattern, source, body(replace(self, site=site)), is_async)
