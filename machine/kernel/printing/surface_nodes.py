"""Kernel's text form. It is close to Dart, so the Dart emitter extends it and overrides what differs."""

from machine.kernel.printing.kernel_nodes import KernelPrinter
from machine.kernel.printing.layout import Level, Text, braces, words
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import room_for_nesting


def to_text(node: t.Node) -> str:
    with room_for_nesting():
        return Printer().text(node)


class Printer(KernelPrinter):
    """Adds the nodes of `surface.py`."""

    ifs = (n.IfStatement, s.IfCaseStatement)

    def scrutinee(self, node: n.Expression) -> str:
        return self.text(node)

    # Patterns

    def outer_pattern(self, pattern: n.Pattern) -> str:
        is_delimited = isinstance(pattern, s.RecordPattern | s.ListPattern | s.MapPattern | s.ObjectPattern)
        return self.text(pattern) if is_delimited else f"({self.text(pattern)})"

    def ConstantPattern(self, node: s.ConstantPattern) -> str:
        return self.text(node.expression)

    def RelationalPattern(self, node: s.RelationalPattern) -> Text:
        return f"{node.operator} {self.text(node.expression, Level.BIT_OR)}", Level.RELATIONAL

    def WildcardPattern(self, node: s.WildcardPattern) -> Text:
        return "_" if node.type is None else (f"{self.text(node.type)} _", Level.UNARY)

    def VariablePattern(self, node: s.VariablePattern) -> Text:
        return f"{self.text(node.type)} {self.local(node.name)}", Level.UNARY

    def AssignedVariablePattern(self, node: s.AssignedVariablePattern) -> str:
        return self.local(node.name)

    def CastPattern(self, node: s.CastPattern) -> Text:
        return f"{self.text(node.pattern, Level.UNARY)} as {self.text(node.type)}", Level.RELATIONAL

    def NullCheckPattern(self, node: s.NullCheckPattern) -> Text:
        return f"{self.text(node.pattern, Level.UNARY)}?", Level.RELATIONAL

    def NullAssertPattern(self, node: s.NullAssertPattern) -> Text:
        return f"{self.text(node.pattern, Level.UNARY)}!", Level.RELATIONAL

    def AndPattern(self, node: s.AndPattern) -> Text:
        return f"{self.text(node.left, Level.AND)} && {self.text(node.right, Level.EQUALITY)}", Level.AND

    def OrPattern(self, node: s.OrPattern) -> Text:
        return f"{self.text(node.left, Level.OR)} || {self.text(node.right, Level.AND)}", Level.OR

    def RestPattern(self, node: s.RestPattern) -> str:
        return "..." if node.pattern is None else f"...{self.text(node.pattern, Level.UNARY)}"

    def pattern_types(self, pattern: n.Pattern, types: tuple[t.DartType, ...]) -> str:
        return self.angled(types)

    def ListPattern(self, node: s.ListPattern) -> str:
        rest = () if node.rest is None else (node.rest,)
        return f"{self.pattern_types(node, (node.type_argument,))}[{self.listed((*node.head, *rest, *node.tail))}]"

    def MapPatternEntry(self, node: s.MapPatternEntry) -> str:
        return f"{self.text(node.key)}: {self.text(node.pattern)}"

    def MapPattern(self, node: s.MapPattern) -> str:
        return f"{self.pattern_types(node, (node.key_type, node.value_type))}{{{self.listed(node.entries)}}}"

    def NamedPattern(self, node: s.NamedPattern) -> str:
        return words(node.name and f"{node.name}:", self.text(node.pattern))

    def RecordPattern(self, node: s.RecordPattern) -> str:
        return f"({self.listed(node.fields)}{',' * (len(node.fields) == 1 and not node.fields[0].name)})"

    def ObjectPattern(self, node: s.ObjectPattern) -> str:
        tested = (
            self.class_type(node.type) if isinstance(node.type, t.InterfaceType) else self.text(node.type)
        )
        return f"{tested}({self.listed(node.fields)})"

    def PatternGuard(self, node: s.PatternGuard) -> str:
        if node.guard is None:
            return self.text(node.pattern)
        # After `as T`, `when` could be read as a name.
        level = Level.UNARY if " as " in self.text(node.pattern) else Level.ANY
        return f"{self.text(node.pattern, level)} when {self.text(node.guard, Level.IF_NULL)}"

    def SwitchExpressionCase(self, node: s.SwitchExpressionCase) -> str:
        return f"{self.text(node.head)} => {self.text(node.expression)},"

    def SwitchExpression(self, node: s.SwitchExpression) -> Text:
        return f"switch ({self.scrutinee(node.expression)}) {braces(map(self.text, node.cases))}", Level.ANY

    def PatternSwitchCase(self, node: s.PatternSwitchCase) -> str:
        heads = [f"case {self.text(head)}:" for head in node.heads] or ["default:"]
        return words(node.label and f"{node.label}:", *heads) + self.case_body(node.body)

    def PatternSwitchStatement(self, node: s.PatternSwitchStatement) -> str:
        return f"switch ({self.scrutinee(node.expression)}) {braces(map(self.text, node.cases))}"

    def if_case_header(self, node: s.IfCaseStatement) -> str:
        return f"if ({self.scrutinee(node.expression)} case {self.text(node.head)})"

    def IfCaseStatement(self, node: s.IfCaseStatement) -> str:
        return f"{self.if_case_header(node)} {self.branch(node.then)}{self.otherwise(node.otherwise)}"

    def PatternVariableDeclaration(self, node: s.PatternVariableDeclaration) -> str:
        return f"{self.declared_pattern(node.pattern)} = {self.scrutinee(node.initializer)};"

    def PatternAssignment(self, node: s.PatternAssignment) -> Text:
        return f"{self.outer_pattern(node.pattern)} = {self.scrutinee(node.expression)}", Level.ANY

    # Collections

    def Collection(self, node: s.Collection) -> str:
        elements = ", ".join(map(self.element, node.elements))
        return self.literal_types(node, node.type.arguments) + (
            f"[{elements}]" if node.type.name == "core::List" else f"{{{elements}}}"
        )

    def element(self, node: n.Statement, needs_else: bool = False) -> str:
        """`needs_else`: an `else` follows, which an `if` without one would take for its own."""
        match node:
            case n.IfStatement() | s.IfCaseStatement():
                header = (
                    f"if ({self.text(node.condition)})"
                    if isinstance(node, n.IfStatement)
                    else self.if_case_header(node)
                )
                if node.otherwise is None and not needs_else:
                    return f"{header} {self.element(node.then)}"
                otherwise = "...?null" if node.otherwise is None else self.element(node.otherwise, needs_else)
                return f"{header} {self.element(node.then, True)} else {otherwise}"
            case n.ForStatement():
                return f"{self.for_header(node)} {self.element(node.body, needs_else)}"
            case n.ForInStatement():
                return f"{self.for_in_header(node)} {self.element(node.body, needs_else)}"
        return self.text(node)

    def Element(self, node: s.Element) -> str:
        return self.text(node.value if node.key is None else n.MapLiteralEntry(node.key, node.value))

    def NullAwareElement(self, node: s.NullAwareElement) -> str:
        value = "?" * node.checks_value + self.text(node.value, Level.CONDITIONAL)
        return (
            value
            if node.key is None
            else f"{'?' * node.checks_key}{self.text(node.key, Level.IF_NULL)}: {value}"
        )

    def Spread(self, node: s.Spread) -> str:
        return f"...{'?' * node.is_null_aware}{self.operand(node.expression)}"

    # Shorthands

    def IfNull(self, node: s.IfNull) -> Text:
        return self.binary(node.left, "??", node.right, Level.IF_NULL)

    def NullAwareAccess(self, node: s.NullAwareAccess) -> Text:
        return f"let {self.variable(node.variable)} unless null in {self.text(node.access)}", Level.ANY

    def Cascade(self, node: s.Cascade) -> Text:
        head = f"let {self.variable(node.variable)}{' unless null' * node.is_null_aware}"
        return f"{head} in cascade ({self.listed(node.sections)})", Level.ANY

    def CompoundAssignment(self, node: s.CompoundAssignment) -> Text:
        return (
            f"{self.text(node.target)} {node.operator}= {self.text(node.value, Level.CONDITIONAL)}",
            Level.ANY,
        )

    def Increment(self, node: s.Increment) -> Text:
        target, operator = self.text(node.target), node.operator * 2
        return target + operator if node.is_postfix else operator + target, Level.UNARY

    def ImplicitCast(self, node: s.ImplicitCast) -> Text:
        return self.binary(node.operand, "as{implicit}", node.type, Level.RELATIONAL)

    def extension_override(self, node: s.ExtensionInvocation | s.ExtensionTearOff) -> str:
        return (
            f"{self.reference(node.extension)}{self.angled(node.type_arguments)}({self.text(node.receiver)})"
        )

    def ExtensionInvocation(self, node: s.ExtensionInvocation) -> Text:
        arguments = "" if node.arguments is None else self.text(node.arguments)
        return f"{self.extension_override(node)}.{node.name}{arguments}"

    def ExtensionTearOff(self, node: s.ExtensionTearOff) -> Text:
        return f"{self.extension_override(node)}.{node.name}"

    def ExtensionTypeCreation(self, node: s.ExtensionTypeCreation) -> str:
        return f"{self.text(node.type)}({self.text(node.operand)})"

    def InferredType(self, node: s.InferredType) -> str:
        checks = [f"if ({self.text(n.Not(assumption))}) throw 0;" for assumption in node.assumptions]
        variables = f"({self.parameter(node.first)}, {self.parameter(node.second)})"
        return f"returnType({variables} {braces([*checks, *map(self.text, (*node.steps, n.ReturnStatement(node.operand)))])})"

    def RepeatStatement(self, node: s.RepeatStatement) -> str:
        return f"repeat {node.count} {self.nested(node.body)}"
