"""The text of types, and of the nodes in `nodes`. `surface_nodes.py` adds the rest."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from machine.kernel.printing.layout import Level, Text, braces, escape, indent, words
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t


class KernelPrinter:
    """One method for each node, named after it."""

    # These follow `else` without braces.
    ifs: tuple[type, ...] = (n.IfStatement,)

    def name(self, name: str) -> str:
        return name.removeprefix("core::")

    def reference(self, name: str) -> str:
        """To a top-level declaration or a static member."""
        return self.name(name)

    def local(self, name: str) -> str:
        return name

    def access(self, receiver: n.Expression, name: str) -> str:
        return self.operand(receiver) + self.member(name)

    def text(self, node: t.Node, at_least: int = Level.ANY) -> str:
        method: Callable[[Any], Text] = getattr(self, type(node).__name__)
        result = method(node)
        if isinstance(result, str):
            return result
        return result[0] if result[1] >= at_least else f"({result[0]})"

    def listed(self, nodes: Iterable[t.Node]) -> str:
        return ", ".join([self.text(node) for node in nodes])

    def angled(self, nodes: Sequence[t.Node]) -> str:
        return f"<{self.listed(nodes)}>" if nodes else ""

    def operand(self, node: n.Expression) -> str:
        return self.text(node, Level.POSTFIX)

    def binary(self, left: n.Expression, operator: str, right: t.Node, level: Level) -> Text:
        chains = level not in (Level.EQUALITY, Level.RELATIONAL)
        return f"{self.text(left, level + (not chains))} {operator} {self.text(right, level + 1)}", level

    def prefixed(self, operator: str, operand: n.Expression) -> Text:
        return operator + self.operand(operand), Level.UNARY

    def assignment(self, target: str, value: n.Expression) -> Text:
        return f"{target} = {self.text(value)}", Level.ANY

    def member(self, name: str) -> str:
        return f".{self.name(name)}" if name else ""

    # Types

    def DynamicType(self, _: t.DynamicType) -> str:
        return "dynamic"

    def VoidType(self, _: t.VoidType) -> str:
        return "void"

    def NeverType(self, _: t.NeverType) -> str:
        return "Never"

    def NullType(self, _: t.NullType) -> str:
        return "Null"

    def InterfaceType(self, node: t.InterfaceType) -> str:
        return self.class_type(node)

    def class_type(self, node: t.InterfaceType) -> str:
        """Where type arguments that are left out would be inferred, this is called and not `InterfaceType`."""
        return self.reference(node.name) + self.angled(node.arguments)

    def literal_types(self, literal: n.Expression, types: tuple[t.DartType, ...]) -> str:
        return self.angled(types)

    def NullableType(self, node: t.NullableType) -> str:
        return self.text(node.inner) + "?"

    def FutureOrType(self, node: t.FutureOrType) -> str:
        return f"{self.reference('core::FutureOr')}<{self.text(node.inner)}>"

    def TypeParameterType(self, node: t.TypeParameterType) -> str:
        return node.name

    def ExtensionType(self, node: t.ExtensionType) -> str:
        return self.reference(node.name) + self.angled(node.arguments)

    def TypeParameter(self, node: t.TypeParameter) -> str:
        return node.name if node.bound == t.ANYTHING else f"{node.name} extends {self.text(node.bound)}"

    def NamedType(self, node: t.NamedType) -> str:
        return words(node.is_required and "required", self.text(node.type), node.name)

    def formals(self, positional: Sequence[str], optional_count: int = 0, named: Sequence[str] = ()) -> str:
        required_count = len(positional) - optional_count
        groups = list(positional[:required_count])
        if optional_count:
            groups.append(f"[{', '.join(positional[required_count:])}]")
        if named:
            groups.append(f"{{{', '.join(named)}}}")
        return f"({', '.join(groups)})"

    def type_formals(self, node: t.FunctionType) -> str:
        positional, named = [self.text(p) for p in node.positional], [self.text(p) for p in node.named]
        return self.angled(node.type_parameters) + self.formals(positional, node.optional_count, named)

    def FunctionType(self, node: t.FunctionType) -> str:
        return f"{self.text(node.return_type)} Function{self.type_formals(node)}"

    def RecordType(self, node: t.RecordType) -> str:
        if len(node.positional) == 1 and not node.named:
            return f"({self.text(node.positional[0])},)"
        return self.formals(
            [self.text(field) for field in node.positional], 0, [self.text(f) for f in node.named]
        )

    # Literals

    def IntLiteral(self, node: n.IntLiteral) -> Text:
        return str(node.value), Level.UNARY if node.value < 0 else Level.POSTFIX

    def DoubleLiteral(self, node: n.DoubleLiteral) -> Text:
        if math.isnan(node.value):
            return "double.nan"
        if math.isinf(node.value):
            return "double.infinity" if node.value > 0 else "double.negativeInfinity"
        text = repr(node.value)
        return text, Level.UNARY if text.startswith("-") else Level.POSTFIX

    def BoolLiteral(self, node: n.BoolLiteral) -> str:
        return "true" if node.value else "false"

    def StringLiteral(self, node: n.StringLiteral) -> str:
        return f"'{escape(node.value)}'"

    def NullLiteral(self, _: n.NullLiteral) -> str:
        return "null"

    def SymbolLiteral(self, node: n.SymbolLiteral) -> Text:
        return f"#{node.value}"

    def TypeLiteral(self, node: n.TypeLiteral) -> Text:
        return self.text(node.type)

    def ListLiteral(self, node: n.ListLiteral) -> str:
        return f"{self.literal_types(node, (node.type_argument,))}[{self.listed(node.expressions)}]"

    def SetLiteral(self, node: n.SetLiteral) -> str:
        return f"{self.literal_types(node, (node.type_argument,))}{{{self.listed(node.expressions)}}}"

    def MapLiteral(self, node: n.MapLiteral) -> str:
        return f"{self.literal_types(node, (node.key_type, node.value_type))}{{{self.listed(node.entries)}}}"

    def MapLiteralEntry(self, node: n.MapLiteralEntry) -> str:
        return f"{self.text(node.key, Level.IF_NULL)}: {self.text(node.value)}"

    def NamedExpression(self, node: n.NamedExpression) -> str:
        return f"{self.name(node.name)}: {self.text(node.value)}"

    def Arguments(self, node: n.Arguments) -> str:
        return f"{self.angled(node.types)}({self.listed(node.values)})"

    def RecordLiteral(self, node: n.RecordLiteral) -> str:
        is_single = len(node.fields.values) == 1 and not node.fields.names
        return f"({self.listed(node.fields.values)}{',' * is_single})"

    def ConstantExpression(self, node: n.ConstantExpression) -> Text:
        return f"const {self.operand(node.expression)}"

    def InstanceCreation(self, node: n.InstanceCreation) -> str:
        return f"{self.text(node.type)}{{{self.listed(node.fields.values)}}}"

    # Variables and operators

    def VariableGet(self, node: n.VariableGet) -> str:
        return self.local(node.name)

    def VariableSet(self, node: n.VariableSet) -> Text:
        return self.assignment(self.local(node.name), node.value)

    def ThisExpression(self, _: n.ThisExpression) -> str:
        return "this"

    def Not(self, node: n.Not) -> Text:
        return self.prefixed("!", node.operand)

    def LogicalExpression(self, node: n.LogicalExpression) -> Text:
        return self.binary(
            node.left, node.operator, node.right, Level.AND if node.operator == "&&" else Level.OR
        )

    def ConditionalExpression(self, node: n.ConditionalExpression) -> Text:
        # After `x is T`, a `?` would be read as part of the type.
        is_test = isinstance(node.condition, n.IsExpression | n.AsExpression | n.LogicalExpression)
        condition = self.text(node.condition, Level.POSTFIX if is_test else Level.IF_NULL)
        then, otherwise = self.text(node.then, Level.BIT_OR), self.text(node.otherwise, Level.CONDITIONAL)
        return f"{condition} ? {then} : {otherwise}", Level.CONDITIONAL

    def Let(self, node: n.Let) -> Text:
        return f"let {self.variable(node.variable)} in {self.text(node.body)}", Level.ANY

    def BlockExpression(self, node: n.BlockExpression) -> Text:
        return f"block {braces(map(self.text, node.statements))} => {self.text(node.value)}", Level.ANY

    def StringConcatenation(self, node: n.StringConcatenation) -> str:
        parts = [
            escape(e.value) if isinstance(e, n.StringLiteral) else f"${{{self.text(e)}}}"
            for e in node.expressions
        ]
        return f"'{''.join(parts)}'"

    def EqualsCall(self, node: n.EqualsCall) -> Text:
        return self.binary(node.left, "==", node.right, Level.EQUALITY)

    def EqualsNull(self, node: n.EqualsNull) -> Text:
        return self.binary(node.operand, "==", n.NullLiteral(), Level.EQUALITY)

    def NullCheck(self, node: n.NullCheck) -> str:
        return f"{self.operand(node.operand)}!"

    def IsExpression(self, node: n.IsExpression) -> Text:
        return self.binary(node.operand, "is", node.type, Level.RELATIONAL)

    def AsExpression(self, node: n.AsExpression) -> Text:
        return self.binary(node.operand, "as", node.type, Level.RELATIONAL)

    def Throw(self, node: n.Throw) -> Text:
        return f"throw {self.text(node.expression)}", Level.ANY

    def Rethrow(self, _: n.Rethrow) -> str:
        return "rethrow"

    def AwaitExpression(self, node: n.AwaitExpression) -> Text:
        return self.prefixed("await ", node.operand)

    def LoadLibrary(self, node: n.LoadLibrary) -> str:
        return f"LoadLibrary({node.prefix})"

    def CheckLibraryIsLoaded(self, node: n.CheckLibraryIsLoaded) -> str:
        return f"CheckLibraryIsLoaded({node.prefix})"

    # Member access and calls

    def StaticGet(self, node: n.StaticGet | n.StaticTearOff) -> str:
        return self.reference(node.target)

    def StaticTearOff(self, node: n.StaticTearOff) -> str:
        return self.StaticGet(node)

    def StaticSet(self, node: n.StaticSet) -> Text:
        return self.assignment(self.reference(node.target), node.value)

    def StaticInvocation(self, node: n.StaticInvocation) -> Text:
        return self.reference(node.target) + self.text(node.arguments)

    def ConstructorInvocation(self, node: n.ConstructorInvocation) -> str:
        return self.class_type(node.type) + self.member(node.name) + self.text(node.arguments)

    def ConstructorTearOff(self, node: n.ConstructorTearOff) -> str:
        return self.class_type(t.InterfaceType(node.class_name)) + self.member(node.name or "new")

    def InstanceGet(self, node: n.InstanceGet) -> str:
        return self.access(node.receiver, node.name)

    def InstanceSet(self, node: n.InstanceSet) -> Text:
        return self.assignment(self.access(node.receiver, node.name), node.value)

    def InstanceInvocation(self, node: n.InstanceInvocation) -> Text:
        return self.access(node.receiver, node.name) + self.text(node.arguments)

    def DynamicGet(self, node: n.DynamicGet) -> str:
        return f"{self.operand(node.receiver)}{{dynamic}}.{node.name}"

    def DynamicSet(self, node: n.DynamicSet) -> Text:
        return self.assignment(f"{self.operand(node.receiver)}{{dynamic}}.{node.name}", node.value)

    def DynamicInvocation(self, node: n.DynamicInvocation) -> Text:
        return f"{self.operand(node.receiver)}{{dynamic}}.{node.name}{self.text(node.arguments)}"

    def SuperPropertyGet(self, node: n.SuperPropertyGet) -> str:
        return "super" + self.member(node.name)

    def SuperPropertySet(self, node: n.SuperPropertySet) -> Text:
        return self.assignment("super" + self.member(node.name), node.value)

    def SuperMethodInvocation(self, node: n.SuperMethodInvocation) -> Text:
        return "super" + self.member(node.name) + self.text(node.arguments)

    def FunctionInvocation(self, node: n.FunctionInvocation) -> str:
        return self.operand(node.receiver) + self.text(node.arguments)

    def FunctionExpression(self, node: n.FunctionExpression) -> Text:
        function = node.function
        return (
            f"{self.signature(function)} -> {self.text(function.return_type)}{self.body(function)}",
            Level.ANY,
        )

    def Instantiation(self, node: n.Instantiation) -> Text:
        return self.operand(node.expression) + self.angled(node.type_arguments), Level.ANY

    # Statements

    def initialized(self, declaration: str, initializer: n.Expression | None) -> str:
        return declaration if initializer is None else f"{declaration} = {self.text(initializer)}"

    def variable(self, node: n.VariableDeclaration) -> str:
        modifiers = words(
            node.is_required and "required",
            node.is_covariant and "covariant",
            node.is_late and "late",
            node.is_final and "final",
        )
        return self.initialized(
            words(modifiers, self.text(node.type), self.local(node.name)), node.initializer
        )

    def nested(self, node: n.Statement) -> str:
        """The body of a compound statement."""
        return self.text(node) if isinstance(node, n.Block) else braces([self.text(node)])

    def branch(self, node: n.Statement) -> str:
        """A body that need not be a block."""
        return self.nested(node)

    def VariableDeclaration(self, node: n.VariableDeclaration) -> str:
        return f"{self.variable(node)};"

    def FunctionDeclaration(self, node: n.FunctionDeclaration) -> str:
        return f"{self.text(node.function.return_type)} {self.local(node.name)}{self.text(node.function)}"

    def ExpressionStatement(self, node: n.ExpressionStatement) -> str:
        return f"{self.text(node.expression)};"

    def sequence(self, statements: Sequence[n.Statement]) -> list[str]:
        return [self.text(statement) for statement in statements]

    def Block(self, node: n.Block) -> str:
        return braces(self.sequence(node.statements))

    def otherwise(self, node: n.Statement | None) -> str:
        if node is None:
            return ""
        return f" else {self.text(node) if isinstance(node, self.ifs) else self.branch(node)}"

    def IfStatement(self, node: n.IfStatement) -> str:
        return f"if ({self.text(node.condition)}) {self.branch(node.then)}{self.otherwise(node.otherwise)}"

    def ReturnStatement(self, node: n.ReturnStatement) -> str:
        return "return;" if node.expression is None else f"return {self.text(node.expression)};"

    def loop_body(self, node: n.Statement) -> str:
        return self.nested(node)

    def WhileStatement(self, node: n.WhileStatement) -> str:
        return f"while ({self.text(node.condition)}) {self.loop_body(node.body)}"

    def DoStatement(self, node: n.DoStatement) -> str:
        return f"do {self.loop_body(node.body)} while ({self.text(node.condition)});"

    def loop_variables(self, variables: Sequence[n.VariableDeclaration]) -> str:
        return ", ".join(map(self.variable, variables))

    def ForStatement(self, node: n.ForStatement) -> str:
        return f"{self.for_header(node)} {self.loop_body(node.body)}"

    def for_header(self, node: n.ForStatement) -> str:
        condition = "" if node.condition is None else self.text(node.condition)
        return f"for ({self.loop_variables(node.variables)}; {condition}; {self.listed(node.updates)})"

    def ForInStatement(self, node: n.ForInStatement) -> str:
        return f"{self.for_in_header(node)} {self.loop_body(node.body)}"

    def outer_pattern(self, pattern: n.Pattern) -> str:
        return self.text(pattern)

    def declared_pattern(self, pattern: n.Pattern) -> str:
        return f"final {self.outer_pattern(pattern)}"

    def for_in_header(self, node: n.ForInStatement) -> str:
        variable = node.variable
        declared = (
            self.variable(variable)
            if isinstance(variable, n.VariableDeclaration)
            else self.declared_pattern(variable)
        )
        return f"{'await ' * node.is_async}for ({declared} in {self.text(node.iterable)})"

    def LabeledStatement(self, node: n.LabeledStatement) -> str:
        return f"{node.label}: {self.text(node.body)}"

    def BreakStatement(self, node: n.BreakStatement) -> str:
        return f"break {node.label};"

    def SwitchStatement(self, node: n.SwitchStatement) -> str:
        return f"switch ({self.text(node.expression)}) {braces(map(self.text, node.cases))}"

    def case_body(self, node: n.Statement) -> str:
        statements = node.statements if isinstance(node, n.Block) else (node,)
        return "\n" + indent("\n".join(self.sequence(statements)) or "{}")

    def SwitchCase(self, node: n.SwitchCase) -> str:
        heads = [f"case {self.text(expression)}:" for expression in node.expressions]
        return words(
            node.label and f"{node.label}:", *heads, node.is_default and "default:"
        ) + self.case_body(node.body)

    def ContinueSwitchStatement(self, node: n.ContinueSwitchStatement) -> str:
        return f"continue {node.label};"

    def Catch(self, node: n.Catch) -> str:
        names = map(self.local, [node.exception or "_", *([node.stack_trace] if node.stack_trace else [])])
        binds = node.exception or node.stack_trace or node.guard == t.OBJECT
        guard = node.guard != t.OBJECT and f"on {self.text(node.guard)}"
        return words(guard, binds and f"catch ({', '.join(names)})", self.nested(node.body))

    def TryCatch(self, node: n.TryCatch) -> str:
        return words("try", self.nested(node.body), *map(self.text, node.catches))

    def TryFinally(self, node: n.TryFinally) -> str:
        guarded = (
            self.text(node.body) if isinstance(node.body, n.TryCatch) else f"try {self.nested(node.body)}"
        )
        return f"{guarded} finally {self.nested(node.finalizer)}"

    def AssertStatement(self, node: n.AssertStatement) -> str:
        return f"assert({self.listed(part for part in (node.condition, node.message) if part)});"

    def YieldStatement(self, node: n.YieldStatement) -> str:
        return f"yield{'*' * node.is_yield_star} {self.text(node.expression)};"

    # Declarations

    def parameter(self, node: n.VariableDeclaration) -> str:
        return self.variable(node)

    def parameters(self, node: n.FunctionNode) -> str:
        return self.formals(
            list(map(self.parameter, node.positional)),
            node.optional_count,
            list(map(self.parameter, node.named)),
        )

    def signature(self, node: n.FunctionNode) -> str:
        return self.angled(node.type_parameters) + self.parameters(node)

    def body(self, node: n.FunctionNode) -> str:
        if node.body is None:
            return ";"
        return " " + words(node.async_marker != "sync" and node.async_marker, self.nested(node.body))

    def FunctionNode(self, node: n.FunctionNode) -> str:
        return self.signature(node) + self.body(node)

    def is_static(self, member: n.Field | n.Procedure) -> bool:
        return member.is_static

    def Field(self, node: n.Field) -> str:
        modifiers = words(
            self.is_static(node) and "static",
            node.is_covariant and "covariant",
            node.is_late and "late",
            node.is_final and "final",
        )
        return (
            self.initialized(words(modifiers, self.text(node.type), self.name(node.name)), node.initializer)
            + ";"
        )

    def Procedure(self, node: n.Procedure) -> str:
        modifiers = words(node.is_external and "external", node.is_static and "static", node.kind)
        return words(modifiers, self.text(node.function.return_type), self.name(node.name)) + self.text(
            node.function
        )

    def FieldInitializer(self, node: n.FieldInitializer) -> str:
        return f"{self.name(node.field)} = {self.initial_value(node.value)}"

    def initial_value(self, node: n.Expression) -> str:
        return self.text(node, Level.CONDITIONAL)

    def SuperInitializer(self, node: n.SuperInitializer) -> str:
        return "super" + self.member(node.name) + self.text(node.arguments)

    def RedirectingInitializer(self, node: n.RedirectingInitializer) -> str:
        return "this" + self.member(node.name) + self.text(node.arguments)

    def initializers(self, node: n.Constructor) -> str:
        texts = [self.text(initializer).removesuffix(";") for initializer in node.initializers]
        return f" : {', '.join(texts)}" if texts else ""

    def Constructor(self, node: n.Constructor) -> str:
        head = f"constructor {node.name or 'new'}{self.parameters(node.function)}"
        return head + self.initializers(node) + self.body(node.function)

    def mixin_type(self, node: t.InterfaceType) -> str:
        return self.class_type(node)

    def supertypes(self, node: n.Class) -> str:
        return words(
            node.supertype is not None
            and node.supertype != t.OBJECT
            and f"{'on' if node.kind == 'mixin' else 'extends'} {self.class_type(node.supertype)}",
            bool(node.mixins) and f"with {', '.join(map(self.mixin_type, node.mixins))}",
            bool(node.interfaces) and f"implements {self.listed(node.interfaces)}",
        )

    def class_keywords(self, node: n.Class) -> str:
        return {"class": "abstract " * node.is_abstract + "class", "sealed": "sealed class"}.get(
            node.kind, node.kind
        )

    def class_name(self, node: n.Class) -> str:
        return self.name(node.name) + self.angled(node.type_parameters)

    def members(self, node: n.Class) -> list[str]:
        values = [f"{self.listed(node.enum_values)};"] if node.enum_values else []
        return [*values, *map(self.text, (*node.fields, *node.constructors, *node.procedures))]

    def Class(self, node: n.Class) -> str:
        return words(
            self.class_keywords(node),
            self.class_name(node),
            self.supertypes(node),
            braces(self.members(node)),
        )

    def EnumValue(self, node: n.EnumValue) -> str:
        if node.arguments == n.NO_ARGUMENTS and not node.constructor:
            return node.name
        head = node.name + self.angled(node.arguments.types) + self.member(node.constructor)
        return f"{head}({self.listed(node.arguments.values)})"

    def extension_name(self, node: n.Extension) -> str:
        return node.name

    def representation(self, name: str, node: n.Extension) -> str:
        return f"{name}({self.representation_parameter(node)})"

    def representation_parameter(self, node: n.Extension) -> str:
        return f"{self.text(node.on_type)} it"

    def Extension(self, node: n.Extension) -> str:
        name = self.extension_name(node) + self.angled(node.type_parameters)
        head = (
            f"type {self.representation(name, node)}"
            if node.is_type
            else words(name, "on", self.text(node.on_type))
        )
        interfaces = bool(node.interfaces) and f"implements {self.listed(node.interfaces)}"
        return words("extension", head, interfaces, braces(map(self.text, node.procedures)))

    def declarations(self, node: n.Program) -> list[tuple[str, str]]:
        """The name and the text of each. The fields stand together, under the name of the first."""
        types = [(declaration.name, self.text(declaration)) for declaration in node.classes + node.extensions]
        fields = [(first.name, "\n".join(map(self.text, node.fields))) for first in node.fields[:1]]
        return [*types, *fields, *((procedure.name, self.text(procedure)) for procedure in node.procedures)]

    def Program(self, node: n.Program) -> str:
        return "\n\n".join(text for _, text in self.declarations(node)) + "\n"
