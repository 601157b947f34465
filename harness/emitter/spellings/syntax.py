"""Spellings that concern the syntax alone."""

from collections.abc import Sequence
from dataclasses import replace

from harness.emitter.spellings.inference import Omitting
from harness.emitter.spellings.spelling import Spelling
from machine.kernel.printing.layout import Text, braces, words
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import descendants
from machine.kernel.verifier.constants import is_atom

_SIMPLE = (
    n.ExpressionStatement,
    n.ReturnStatement,
    n.BreakStatement,
    n.ContinueSwitchStatement,
    n.YieldStatement,
    n.AssertStatement,
)


class OldStyle(Spelling):
    """`C(f)`  ->  `new C.new(f,)`, and `int Function(bool) f`  ->  `int f(bool a0)` for a parameter"""

    def ConstructorInvocation(self, node: n.ConstructorInvocation) -> str:
        if self.is_in_constant:
            return super().ConstructorInvocation(node)
        return f"new {self.class_type(node.type)}{self.member(node.name or 'new')}{self.text(node.arguments)}"

    def Arguments(self, node: n.Arguments) -> str:
        text = super().Arguments(node)
        return f"{text[:-1]},)" if len(node.values) > 1 else text

    def parameter(self, node: n.VariableDeclaration) -> str:
        type_ = t.non_nullable(node.type)
        if (
            not isinstance(type_, t.FunctionType)
            or type_.type_parameters
            or node.is_covariant
            or node.initializer
        ):
            return super().parameter(node)
        self.note(node)
        positional = [f"{self.text(part)} a{index}$" for index, part in enumerate(type_.positional)]
        formals = self.formals(positional, type_.optional_count, list(map(self.text, type_.named)))
        declaration = (
            f"{self.text(type_.return_type)} {self.local(node.name)}{formals}{'?' * (type_ != node.type)}"
        )
        return words(node.is_required and "required", declaration)


class Terse(Spelling):
    """`if (c) { f(); }`  ->  `if (c) f();`, `while (c) {}`  ->  `while (c) ;`, and `void g() { f(); }`  ->  `void g() => f();`"""

    def branch(self, node: n.Statement) -> str:
        match node:
            case n.Block(()):
                return ";"
            case n.Block((statement,)) if isinstance(statement, _SIMPLE):
                return self.text(statement)
        return super().branch(node)

    def body(self, node: n.FunctionNode, is_literal: bool = False) -> str:
        match node.body:
            case n.Block(
                (n.ExpressionStatement(n.StaticInvocation() | n.InstanceSet() | n.StaticSet() as effect),)
            ):
                if (
                    node.return_type == t.VOID
                    and node.async_marker == "sync"
                    and not is_literal
                    and self.is_procedure(node)
                ):
                    return f" => {self.text(effect)};"
        return super().body(node, is_literal)

    def is_procedure(self, function: n.FunctionNode) -> bool:
        """A constructor has no such short form."""
        return self.owner is None or all(
            function is not constructor.function for constructor in self.owner.constructors
        )


class PatternLoops(Spelling):
    """`for (int i = 0, j = 1; …)`  ->  `for (var (int i, int j) = (0, 1); …)`"""

    def loop_variables(self, variables: Sequence[n.VariableDeclaration]) -> str:
        values = tuple(variable.initializer for variable in variables if variable.initializer)
        names = {variable.name for variable in variables}
        uses_own = any(
            getattr(part, "name", None) in names for value in values for part in descendants(value)
        )
        if (
            not variables
            or len(values) < len(variables)
            or uses_own
            or any(isinstance(v, s.ImplicitCast) for v in values)
        ):
            return super().loop_variables(variables)
        fields = tuple(
            s.NamedPattern("", s.VariablePattern(variable.name, variable.type)) for variable in variables
        )
        pattern = self.text(s.RecordPattern(fields))
        for variable in variables:
            self.note(variable)
        return f"{'final' if variables[0].is_final else 'var'} {pattern} = {self.text(n.RecordLiteral(n.Arguments(values)))}"


class OuterLoopVariables(Spelling):
    """`for (int x in xs) …`  ->  `{ int x; for (x in xs) … }`, where nothing could tell that the turns share it"""

    _outer: frozenset[int] = frozenset()

    def _is_shareable(self, loop: n.Statement, variables: Sequence[n.VariableDeclaration]) -> bool:
        deferred = (
            part
            for part in descendants(loop)
            if isinstance(part, n.FunctionNode) or getattr(part, "is_late", False)
        )
        return not any(deferred) and all(self.local(variable.name) != "_" for variable in variables)

    def breakable(self, node: n.Statement, break_label: str | None) -> str:
        match node:
            case n.ForInStatement(n.VariableDeclaration() as variable) if self._is_shareable(
                node, [variable]
            ):
                self._outer |= {id(node)}
                declarations = [self.variable(replace(variable, is_final=False)) + ";"]
            case n.ForStatement(variables) if variables and self._is_shareable(node, variables):
                declarations = [self.variable(variable) + ";" for variable in variables]
                node = replace(node, variables=())
            case _:
                return super().breakable(node, break_label)
        return braces([*declarations, super().breakable(node, break_label)])

    def for_in_header(self, node: n.ForInStatement) -> str:
        if id(node) not in self._outer or not isinstance(node.variable, n.VariableDeclaration):
            return super().for_in_header(node)
        return (
            f"{'await ' * node.is_async}for ({self.local(node.variable.name)} in {self.text(node.iterable)})"
        )


class ImplicitCalls(Omitting):
    """`o.call(x)`  ->  `o(x)`, `f(x)`  ->  `f.call(x)`, `(o.f)(1)`  ->  `o.f(1)`, and `F f = o.call;`  ->  `F f = o;`"""

    def InstanceGet(self, node: n.InstanceGet) -> str:
        return self.operand(node.receiver) if self.omits(node) else super().InstanceGet(node)

    def InstanceInvocation(self, node: n.InstanceInvocation) -> Text:
        if node.name == "call" and not self.is_hole(node.receiver):
            return super().FunctionInvocation(n.FunctionInvocation(node.receiver, node.arguments))
        return super().InstanceInvocation(node)

    def FunctionInvocation(self, node: n.FunctionInvocation) -> str:
        if isinstance(node.receiver, n.VariableGet):
            return f"{self.operand(node.receiver)}.call{self.text(node.arguments)}"
        # With arguments that have no effects, it cannot matter whether they are evaluated before `f` is read.
        are_inert = all(is_atom(value, self.facts.scope) for value in node.arguments.expressions)
        if are_inert and isinstance(node.receiver, n.InstanceGet | n.SuperPropertyGet | n.StaticGet):
            return self.operand(node.receiver) + self.text(node.arguments)
        return super().FunctionInvocation(node)


class GettersAsMethods(Spelling):
    """`(o.f)(g())`  ->  `o.f(g())`, whatever the arguments"""

    def FunctionInvocation(self, node: n.FunctionInvocation) -> str:
        if isinstance(node.receiver, n.InstanceGet | n.SuperPropertyGet | n.StaticGet):
            return self.operand(node.receiver) + self.text(node.arguments)
        return super().FunctionInvocation(node)


class ReversedNames(Spelling):
    """`f({int a = 0, int b = 0})`  ->  `f({int b = 0, int a = 0})`, and likewise in function types and record types"""

    def formals(self, positional: Sequence[str], optional_count: int = 0, named: Sequence[str] = ()) -> str:
        return super().formals(positional, optional_count, named[::-1])
