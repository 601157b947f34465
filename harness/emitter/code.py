"""Prints expressions and statements as Dart source with the same meaning, leaving nothing to inference.

Dart infers where the tree is explicit, so a few casts that cannot fail are added. They keep a
variable from being promoted, and give a function literal its declared return type.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from harness.emitter.constants import Constants
from machine.kernel.printing.layout import Level, Text, braces, escape, words
from machine.kernel.printing.surface_nodes import Printer
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import through_record
from machine.kernel.syntax.names import MATH_NAMES, OPERATORS, is_core, library_of, source_name
from machine.kernel.type_system.hierarchy import Hierarchy
from machine.kernel.type_system.redirection import takes_const

_LEVELS = {
    **dict.fromkeys(("*", "/", "~/", "%"), Level.MULTIPLICATIVE),
    **dict.fromkeys(("+", "-"), Level.ADDITIVE),
    **dict.fromkeys(("<<", ">>", ">>>"), Level.SHIFT),
    **dict.fromkeys(("<", "<=", ">", ">="), Level.RELATIONAL),
    "&": Level.BIT_AND,
    "^": Level.BIT_XOR,
    "|": Level.BIT_OR,
    "==": Level.EQUALITY,
}
# In a list, `a < b, c > (d)` would be one call with type arguments. So would `a < b, c < d, e >> .f`.
_END_OF_TYPE_ARGUMENTS = re.compile(r" >+ (\(|\.\D)")
_MATH_IMPORT = "import 'dart:math' as math;"
_TYPE_OF = "Type typeOf<T>() => T;"
_RETURN_TYPE = "Type returnType<R>(R Function(Never, Never) function) => R;"
_EXACT_LITERALS: dict[type, t.DartType] = {
    n.IntLiteral: t.INT,
    n.DoubleLiteral: t.DOUBLE,
    n.BoolLiteral: t.BOOL,
    n.StringLiteral: t.STRING,
    n.StringConcatenation: t.STRING,
}
_LEAVES = (t.INT, t.DOUBLE, t.BOOL, t.STRING)
_LOOSE = (t.NUM, t.OBJECT)
_LOOPS_AND_SWITCHES = (*n.LOOPS, n.SwitchStatement, s.PatternSwitchStatement)


def is_private_read(node: t.Node) -> bool:
    """From Dart 3.2 on, a private field may be promoted as a variable is."""
    return isinstance(node, n.InstanceGet) and node.name.startswith("_")


def arrow_body(function: n.FunctionNode) -> n.Expression | None:
    match function.body:
        case n.ReturnStatement(result) | n.Block((n.ReturnStatement(result),)):
            return result
    return None


@dataclass
class _Target:
    """An enclosing loop or switch, which is where a jump without a label goes."""

    break_label: str | None
    continue_label: str | None
    is_loop: bool


class CodeEmitter(Printer):
    # What may follow `=>` without parentheses.
    arrow_level = Level.CONDITIONAL

    def __init__(self, program: n.Program) -> None:
        self.program = program
        self.imports: set[str] = set()
        self.helpers: set[str] = set()
        self.hierarchy = Hierarchy(program)
        self.constants = Constants(program)
        self.owner: n.Class | None = None
        self._declared: dict[str, tuple[t.DartType, bool]] = {}
        self._literal: n.FunctionNode | None = None
        self._targets: list[_Target] = []
        self._named_labels: set[str] = set()
        self._holes: dict[str, str] = {}
        self.is_in_constant = False
        self._in_probe = False

    def name(self, name: str) -> str:
        return source_name(name) if is_core(name) else name

    def reference(self, name: str) -> str:
        if not is_core(name):
            return name
        plain = source_name(name)
        head = plain.partition(".")[0]
        if head in MATH_NAMES:
            self.imports.add(_MATH_IMPORT)
            return f"math.{plain}"
        if (library := library_of(head)) != "core":
            self.imports.add(f"import 'dart:{library}';")
        return plain

    # Keeping inference out of the way

    def note(self, node: n.VariableDeclaration) -> None:
        self._declared[node.name] = node.type, node.is_final

    def variable(self, node: n.VariableDeclaration) -> str:
        self.note(node)
        is_implied = node.is_covariant and self.is_covariant_by_class(node.type)
        return super().variable(replace(node, is_covariant=False) if is_implied else node)

    def parameter(self, node: n.VariableDeclaration) -> str:
        """Dart 3.13 bans `final` here, and the verifier has already seen to what it promises."""
        text = self.variable(replace(node, is_final=False))
        self.note(node)
        return text

    def is_covariant_by_class(self, type_: t.DartType) -> bool:
        return self.owner is not None and any(
            p.name in type_.free_variables for p in self.owner.type_parameters
        )

    def VariablePattern(self, node: s.VariablePattern) -> Text:
        self._declared[node.name] = node.type, True
        return super().VariablePattern(node)

    def Catch(self, node: n.Catch) -> str:
        if node.exception:
            self._declared[node.exception] = node.guard, True
        return super().Catch(node)

    def unpromoted(self, node: n.Expression, is_switched_on: bool) -> n.Expression:
        """Promotion could change which member is called, or make `1` a double. Where it can do neither, it stays."""
        if is_private_read(node) and not self.is_in_constant:
            return through_record(node)
        if not isinstance(node, n.VariableGet) or node.name not in self._declared or self._in_probe:
            return node
        type_, is_final = self._declared[node.name]
        core = t.non_nullable(type_)
        is_harmless = core in _LEAVES or (is_final and core in _LOOSE and not is_switched_on)
        return node if is_harmless else n.AsExpression(node, type_)

    def scrutinee(self, node: n.Expression) -> str:
        return self.text(self.unpromoted(node, is_switched_on=True))

    def IsExpression(self, node: n.IsExpression, operator: str = "is") -> Text:
        return self.type_test(self.unpromoted(node.operand, False), operator, node.type)

    def type_test(self, operand: n.Expression, operator: str, type_: t.DartType) -> Text:
        text = self.binary(operand, operator, type_, Level.RELATIONAL)
        # Dart's parser takes a closing `?` for the start of a conditional before many tokens.
        return f"({text[0]})" if isinstance(type_, t.NullableType) else text

    def AsExpression(self, node: n.AsExpression) -> Text:
        operand = node.operand
        declared = self._declared.get(operand.name) if isinstance(operand, n.VariableGet) else None
        is_narrowing = declared and node.type not in (declared[0], t.DYNAMIC, t.ANYTHING, t.OBJECT)
        if is_narrowing or is_private_read(operand):
            operand = self.unpromoted(operand, False)
        return self.type_test(operand, "as", node.type)

    def _returned(self, node: n.Expression) -> n.Expression:
        if self._literal is None or self._in_probe:
            return node
        type_ = self._literal.return_type
        if self._literal.async_marker != "async":
            return self._with_type(node, type_)
        result = t.emitted_type(type_, "Future")
        return node if self.is_known_to_have(node, result) else n.AsExpression(node, t.FutureOrType(result))

    def _with_type(self, node: n.Expression, type_: t.DartType) -> n.Expression:
        return node if self.is_known_to_have(node, type_) else n.AsExpression(node, type_)

    def YieldStatement(self, node: n.YieldStatement) -> str:
        if self._literal is None:
            return super().YieldStatement(node)
        sequence = self._literal.return_type
        type_ = sequence if node.is_yield_star else t.components(sequence)[0]
        return super().YieldStatement(replace(node, expression=self._with_type(node.expression, type_)))

    def ReturnStatement(self, node: n.ReturnStatement) -> str:
        return super().ReturnStatement(n.ReturnStatement(node.expression and self._returned(node.expression)))

    def body(self, node: n.FunctionNode, is_literal: bool = False) -> str:
        outer, self._literal = self._literal, node if is_literal else None
        if result := arrow_body(node):
            marker = node.async_marker != "sync" and node.async_marker
            text = (
                " "
                + words(marker, "=>", self.text(self._returned(result), self.arrow_level))
                + ";" * (not is_literal)
            )
        else:
            text = super().body(node)
        self._literal = outer
        return text

    def FunctionExpression(self, node: n.FunctionExpression) -> Text:
        return self.signature(node.function) + self.body(node.function, is_literal=True), Level.ANY

    def FunctionDeclaration(self, node: n.FunctionDeclaration) -> str:
        self._declared[node.name] = node.function.type, True
        return super().FunctionDeclaration(node)

    def InferredType(self, node: s.InferredType) -> str:
        self.helpers.add(_RETURN_TYPE)
        outer, self._literal, self._in_probe = self._literal, None, True
        text = super().InferredType(node)
        self._literal, self._in_probe = outer, False
        return text

    # Expressions

    def SymbolLiteral(self, node: n.SymbolLiteral) -> Text:
        return f"#{node.value}", Level.UNARY if node.value[0].isalpha() else Level.ANY

    def TypeLiteral(self, node: n.TypeLiteral) -> Text:
        if isinstance(node.type, t.TypeParameterType) or (
            isinstance(node.type, t.InterfaceType) and not node.type.arguments
        ):
            return self.text(node.type), Level.UNARY
        self.helpers.add(_TYPE_OF)
        return f"typeOf<{self.text(node.type)}>()"

    def within_constant(self, node: n.Expression) -> str:
        outer, self.is_in_constant = self.is_in_constant, True
        text = self.text(node)
        self.is_in_constant = outer
        return text

    def ConstantExpression(self, node: n.ConstantExpression) -> Text:
        inner = self.within_constant(node.expression)
        if self.is_in_constant:
            return inner if isinstance(node.expression, n.StaticGet) else (inner, Level.ANY)
        if takes_const(node.expression, self.hierarchy):
            return f"const {inner}"
        return (inner, Level.ANY) if id(node) in self.constants.required else f"const ({inner},).$1"

    def ConstantPattern(self, node: s.ConstantPattern) -> str:
        match node.expression:
            case n.ConstantExpression(n.StaticGet() as name):
                return self.within_constant(name)
            case n.ConstantExpression(value) if not takes_const(value, self.hierarchy):
                return f"const ({self.within_constant(value)})"
        return super().ConstantPattern(node)

    def is_name(self, node: n.Expression) -> bool:
        return isinstance(node, n.VariableGet)

    def StringConcatenation(self, node: n.StringConcatenation) -> str:
        text = ""
        for part in reversed(node.expressions):
            if isinstance(part, n.StringLiteral):
                text = escape(part.value) + text
            elif self.is_name(part) and not re.match(r"\w", text):
                text = f"${self.text(part)}{text}"
            else:
                text = f"${{{self.text(part)}}}{text}"
        return f"'{text}'"

    def Not(self, node: n.Not) -> Text:
        match node.operand:
            case n.EqualsCall(left, right):
                return self.binary(left, "!=", right, Level.EQUALITY)
            case n.EqualsNull(operand):
                return self.binary(operand, "!=", n.NullLiteral(), Level.EQUALITY)
            case n.IsExpression():
                return self.IsExpression(node.operand, "is!")
        return super().Not(node)

    def Let(self, node: n.Let) -> Text:
        assert node.variable.initializer is not None
        value = self.scrutinee(node.variable.initializer)
        return (
            f"switch ({value}) {{ {self.variable(replace(node.variable, initializer=None))} => {self.text(node.body)} }}",
            Level.ANY,
        )

    def ImplicitCast(self, node: s.ImplicitCast) -> Text:
        return self.AsExpression(n.AsExpression(node.operand, t.DYNAMIC))

    def _invocation(self, receiver: n.Expression, name: str, arguments: n.Arguments) -> Text:
        if name not in OPERATORS:
            return self.access(receiver, name) + self.text(arguments)
        operands = arguments.expressions
        if not operands:
            return self.prefixed(name.removeprefix("unary"), receiver)
        if name in ("[]", "[]="):
            indexed = f"{self.operand(receiver)}[{self.text(operands[0])}]"
            return indexed if name == "[]" else self.assignment(indexed, operands[1])
        text = self.binary(receiver, name, operands[0], _LEVELS[name])
        could_end_type_arguments = name.startswith(">") and _END_OF_TYPE_ARGUMENTS.search(text[0])
        return f"({text[0]})" if could_end_type_arguments else text

    def InstanceInvocation(self, node: n.InstanceInvocation) -> Text:
        return self._invocation(node.receiver, node.name, node.arguments)

    def SuperMethodInvocation(self, node: n.SuperMethodInvocation) -> Text:
        return self._invocation(n.VariableGet("super"), node.name, node.arguments)

    def DynamicInvocation(self, node: n.DynamicInvocation) -> Text:
        receiver = n.AsExpression(node.receiver, t.DYNAMIC)
        if node.name == "call":
            return self.operand(receiver) + self.text(node.arguments)
        return self._invocation(receiver, node.name, node.arguments)

    def DynamicGet(self, node: n.DynamicGet) -> str:
        return self.InstanceGet(n.InstanceGet(n.AsExpression(node.receiver, t.DYNAMIC), node.name))

    def DynamicSet(self, node: n.DynamicSet) -> Text:
        return self.InstanceSet(
            n.InstanceSet(n.AsExpression(node.receiver, t.DYNAMIC), node.name, node.value)
        )

    def FunctionInvocation(self, node: n.FunctionInvocation) -> str:
        # `o.f(x)` would evaluate `x` before it reads `f`.
        is_plain = isinstance(node.receiver, n.VariableGet | n.FunctionInvocation | n.StaticTearOff)
        return (self.text(node.receiver) if is_plain else f"({self.text(node.receiver)})") + self.text(
            node.arguments
        )

    def StaticGet(self, node: n.StaticGet | n.StaticTearOff) -> str:
        return self.reference(node.target) + "new" * node.target.endswith(".")

    def Instantiation(self, node: n.Instantiation) -> Text:
        match node.expression:
            case n.ConstructorTearOff(owner, name):
                pass
            case n.StaticTearOff(target) if self.is_factory(target):
                owner, _, name = target.partition(".")
            case _:
                return super().Instantiation(node)
        if owner in self.hierarchy.extensions:
            return self.reference(owner) + self.angled(node.type_arguments) + self.member(name)
        return self.class_type(t.InterfaceType(owner, node.type_arguments)) + self.member(name or "new")

    def is_factory(self, target: str) -> bool:
        return getattr(self.hierarchy.statics.get(target), "kind", None) == "factory"

    def StaticInvocation(self, node: n.StaticInvocation) -> Text:
        owner, _, name = node.target.partition(".")
        if self.is_factory(node.target) and owner in self.hierarchy.extensions:
            arguments = n.Arguments(node.arguments.values)
            return (
                self.reference(owner)
                + self.angled(node.arguments.types)
                + self.member(name)
                + self.text(arguments)
            )
        if self.is_factory(node.target):
            creation = n.ConstructorInvocation(
                t.InterfaceType(owner, node.arguments.types), name, n.Arguments(node.arguments.values)
            )
            return self.ConstructorInvocation(creation)
        return super().StaticInvocation(node)

    def _extension_receiver(self, node: s.ExtensionInvocation | s.ExtensionTearOff) -> n.Expression:
        """Dart picks an operator's extension, and infers type arguments, from the receiver's static type."""
        extension = self.hierarchy.extensions[node.extension]
        if node.is_explicit:
            # Like `super`, it is no expression, and is written as a name would be.
            return n.VariableGet(self.extension_override(node))
        if extension.is_type or not (node.type_arguments or node.name in OPERATORS):
            return node.receiver
        on_type = t.substitute(extension.on_type, t.bind(extension.type_parameters, node.type_arguments))
        return self._with_type(node.receiver, on_type)

    def is_known_to_have(self, node: n.Expression, type_: t.DartType) -> bool:
        return _EXACT_LITERALS.get(type(node)) == type_ or (
            isinstance(node, n.AsExpression) and node.type == type_
        )

    def ExtensionInvocation(self, node: s.ExtensionInvocation) -> Text:
        receiver = self._extension_receiver(node)
        if node.arguments is None:
            return self.access(receiver, node.name)
        if node.name.endswith("=") and node.name not in OPERATORS:
            return self.assignment(self.access(receiver, node.name[:-1]), node.arguments.expressions[0])
        return self._invocation(receiver, node.name, node.arguments)

    def ExtensionTearOff(self, node: s.ExtensionTearOff) -> Text:
        return self.access(self._extension_receiver(node), node.name)

    def is_hole(self, node: n.Expression) -> bool:
        """Whether it starts with the receiver that a cascade or a null-aware access leaves unwritten."""
        while isinstance(node, n.InstanceGet | n.InstanceInvocation):
            node = node.receiver
        return isinstance(node, n.VariableGet) and node.name in self._holes

    def VariableGet(self, node: n.VariableGet) -> str:
        return self._holes[node.name] if node.name in self._holes else self.local(node.name)

    def assignment(self, target: str, value: n.Expression) -> Text:
        return f"{target} = {self.text(value, Level.CONDITIONAL if self._holes else Level.ANY)}", Level.ANY

    def _selectors(self, variable: n.VariableDeclaration, access: n.Expression) -> str:
        """The access without its innermost receiver: `.a.b` or `[0]`."""
        self._holes[variable.name] = ""
        text = self.text(access)
        del self._holes[variable.name]
        return text

    def NullAwareAccess(self, node: s.NullAwareAccess) -> Text:
        assert node.variable.initializer is not None
        return (
            f"{self.operand(node.variable.initializer)}?{self._selectors(node.variable, node.access)}",
            Level.ANY,
        )

    def Cascade(self, node: s.Cascade) -> Text:
        assert node.variable.initializer is not None
        target = self.operand(node.variable.initializer)
        sections = "".join(
            ".." + self._selectors(node.variable, section).removeprefix(".") for section in node.sections
        )
        # Always in parentheses: after `x =` or `throw`, a cascade would take in what precedes it.
        return f"({target}{'?' * node.is_null_aware}{sections})"

    # Statements

    def ExpressionStatement(self, node: n.ExpressionStatement) -> str:
        text = self.text(node.expression)
        return f"({text});" if text.startswith(("switch", "{")) else f"{text};"

    def loop_variables(self, variables: Sequence[n.VariableDeclaration]) -> str:
        texts = [self.variable(variable) for variable in variables]
        return ", ".join(
            [*texts[:1], *(self.initialized(self.local(v.name), v.initializer) for v in variables[1:])]
        )

    def text(self, node: t.Node, at_least: int = Level.ANY) -> str:
        if isinstance(node, _LOOPS_AND_SWITCHES):
            return self.breakable(node, None)
        return super().text(node, at_least)

    def breakable(self, node: n.Statement, break_label: str | None) -> str:
        body = getattr(node, "body", None)
        continue_label = body.label if isinstance(body, n.LabeledStatement) else None
        self._targets.append(_Target(break_label, continue_label, is_loop=body is not None))
        text = super().text(node)
        self._targets.pop()
        named = [label for label in (break_label, continue_label) if label in self._named_labels]
        self._named_labels.difference_update(named)
        return "".join(f"{label}: " for label in named) + text

    def loop_body(self, node: n.Statement) -> str:
        return self.branch(node.body if isinstance(node, n.LabeledStatement) else node)

    def LabeledStatement(self, node: n.LabeledStatement) -> str:
        if isinstance(node.body, _LOOPS_AND_SWITCHES):
            return self.breakable(node.body, node.label)
        return f"{node.label}: {self.nested(node.body)}"

    def BreakStatement(self, node: n.BreakStatement) -> str:
        loops = [target for target in self._targets if target.is_loop]
        if self._targets and self._targets[-1].break_label == node.label:
            return "break;"
        if loops and loops[-1].continue_label == node.label:
            return "continue;"
        self._named_labels.add(node.label)
        return f"{'continue' if any(loop.continue_label == node.label for loop in loops) else 'break'} {node.label};"

    def SwitchStatement(self, node: n.SwitchStatement) -> str:
        return f"switch ({self.scrutinee(node.expression)}) {braces(map(self.text, node.cases))}"

    def RepeatStatement(self, node: s.RepeatStatement) -> str:
        self._targets.append(_Target(None, None, is_loop=True))
        text = f"for (var turn = 0; turn < {node.count}; turn++) {self.nested(node.body)}"
        self._targets.pop()
        return text
