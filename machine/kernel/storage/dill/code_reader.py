"""Reads constants, expressions, statements and functions. The numbers are the format's tags."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal

from machine.kernel.storage.dill.stream import Malformed
from machine.kernel.storage.dill.type_reader import TypeReader, compile_error
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import IMPLICIT_CALL

_MARKERS: tuple[Literal["sync", "sync*", "async", "async*"], ...] = ("sync", "sync*", "async", "async*")
_OPERATORS: tuple[Literal["&&", "||"], ...] = ("&&", "||")
_EMPTY_STATEMENT = 63

_FINAL, _CONST, _COVARIANT_BY_CLASS, _LATE, _REQUIRED, _COVARIANT = 1, 2, 1 << 4, 1 << 5, 1 << 6, 1 << 7


class CodeReader(TypeReader):
    """`offset` is the last offset in a source file that was read."""

    declared_covariant = n.VariableDeclaration
    """The class of a parameter that is covariant by its own word, and not through a type variable."""

    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.constants: list[n.Expression] = []
        self.variables: list[str] = []
        self.deferred_prefixes: list[str] = []
        self.label_count = 0
        self.case_count = 0
        self.continued_cases: set[int] = set()
        self.offset = 0

    def read_offset(self) -> None:
        # One more than the offset is stored, and 0 for a node that has none.
        self.offset = (self.uint() or self.offset + 1) - 1

    def read_offset_of(self, tag: int) -> None:
        if tag not in self.layout.tags_without_offset:
            self.read_offset()

    # What the tree does not keep. A reader of claims overrides these.

    def static_type(self) -> t.DartType:
        """That of the expression being read, or of the function that it calls."""
        return self.type()

    def unchecked_cast(self, operand: n.Expression, type_: t.DartType) -> n.Expression:
        return n.AsExpression(operand, type_)

    def skip_annotations(self) -> None:
        self.expressions()

    # Constants

    def read_constants(self) -> None:
        self.position = self.constants_offset
        for _ in range(self.uint()):
            self.constants.append(self._constant())

    def _constant_reference(self) -> n.Expression:
        return self.constants[self.uint()]

    def _constant(self) -> n.Expression:
        match tag := self.byte():
            case 0:
                return n.NullLiteral()
            case 1:
                return n.BoolLiteral(self.choice((False, True)))
            case 2:
                return self.expression()
            case 3:
                return n.DoubleLiteral(self.double())
            case 4:
                return n.StringLiteral(self.string())
            case 5:
                library, name = self.path(), self.string()
                return n.SymbolLiteral(self.private(library[0], name) if library else name)
            case 10 | 15 | 16:
                return self._tear_off()
            case 11:
                return n.TypeLiteral(self.type())
        return n.ConstantExpression(self._composite_constant(tag))

    def _composite_constant(self, tag: int) -> n.Expression:
        part = self._constant_reference
        match tag:
            case 6:
                return n.MapLiteral(
                    self.type(), self.type(), self.many(lambda: n.MapLiteralEntry(part(), part()))
                )
            case 7:
                return n.ListLiteral(self.type(), self.many(part))
            case 13:
                return n.SetLiteral(self.type(), self.many(part))
            case 8:
                type_ = t.InterfaceType(self.class_reference(), self.types())
                fields = self.many(lambda: n.NamedExpression(self.static_reference(), part()))
                return n.InstanceCreation(type_, n.Arguments(fields))
            case 9:
                return n.Instantiation(part(), self.types())
            case 17:
                return self._record(part)
        raise Malformed(f"unknown constant tag {tag}")

    def _tear_off(self) -> n.Expression:
        is_constructor = "@constructors" in (path := self.path())
        owner, name = self.member(path)
        if owner is None:
            return n.StaticTearOff(name)
        return n.ConstructorTearOff(owner, name) if is_constructor else n.StaticTearOff(f"{owner}.{name}")

    def _record(self, part: Callable[[], n.Expression]) -> n.RecordLiteral:
        fields = self.many(part) + self.many(lambda: n.NamedExpression(self.string(), part()))
        self.type()
        return n.RecordLiteral(n.Arguments(fields))

    # Expressions

    def expressions(self) -> tuple[n.Expression, ...]:
        return self.many(self.expression)

    def arguments(self) -> n.Arguments:
        self.skip()
        types, positional = self.types(), self.expressions()
        return n.Arguments(
            positional + self.many(lambda: n.NamedExpression(self.string(), self.expression())), types
        )

    def expression(self) -> n.Expression:
        self.descend()
        tag = self.byte()
        if tag >= 224:
            result = self._short_expression(tag & 0xF8, tag & 7)
        elif tag in (89, 118, 119, 120, 121, 122, 123, 124, 125):
            result = self._member_access(tag)
        elif tag == 116:
            self.skip(2)
            result = self.expression()
        else:
            self.read_offset_of(tag)
            result = self._literal(tag) or self._invocation(tag) or self._operation(tag)
        self.depth -= 1
        return result

    def _short_expression(self, tag: int, payload: int) -> n.Expression:
        self.read_offset_of(tag)
        if tag == 240:
            return n.IntLiteral(payload - 3)
        self.skip()
        if tag == 224:
            return n.VariableGet(self.variables[payload])
        if tag == 232:
            return n.VariableSet(self.variables[payload], self.expression())
        raise Malformed(f"unknown expression tag {tag + payload}")

    def _variable_reference(self) -> str:
        self.skip()
        return self.variables[self.uint()]

    def _member_access(self, tag: int) -> n.Expression:
        kind = self.byte()
        has_flags = tag in (89, 120) or (tag == 124 and self.layout.has_dynamic_call_flags)
        flags = self.byte() if has_flags else 0
        self.read_offset()
        receiver = self.expression()
        if tag == 125:
            arguments, function_type = self.arguments(), self.static_type()
            if kind == 0 or function_type == t.DYNAMIC:
                return n.DynamicInvocation(receiver, "call", arguments)
            return n.FunctionInvocation(receiver, arguments)
        name = self.name()
        result: n.Expression
        match tag:
            case 122:
                return n.DynamicGet(receiver, name)
            case 123:
                return n.DynamicSet(receiver, name, self.expression())
            case 124:
                return n.DynamicInvocation(receiver, IMPLICIT_CALL if flags & 1 else name, self.arguments())
            case 119:
                result = n.InstanceSet(receiver, name, self.expression())
            case 118 | 121:
                result, _ = n.InstanceGet(receiver, name), self.static_type()
            case _:
                result, _ = n.InstanceInvocation(receiver, name, self.arguments()), self.static_type()
        self.skip(2)
        return result

    def _literal(self, tag: int) -> n.Expression | None:
        match tag:
            case 46:
                return n.ThisExpression()
            case 106 | 108:
                self.skip(tag == 108)
                self.type()
                return self._constant_reference()
            case 39:
                return n.StringLiteral(self.string())
            case 40:
                return n.DoubleLiteral(self.double())
            case 41 | 42:
                return n.BoolLiteral(tag == 41)
            case 43:
                return n.NullLiteral()
            case 44:
                return n.SymbolLiteral(self.string())
            case 45:
                return n.TypeLiteral(self.type())
            case 55:
                return n.IntLiteral(self.uint())
            case 56:
                return n.IntLiteral(-self.uint())
            case 57:
                return n.IntLiteral((int(self.string()) + 2**63) % 2**64 - 2**63)
            # The constant forms survive only in the initializers of constant constructors.
            case 49 | 58:
                return n.ListLiteral(self.type(), self.expressions())
            case 109 | 110:
                return n.SetLiteral(self.type(), self.expressions())
            case 50 | 59:
                key, value = self.type(), self.type()
                return n.MapLiteral(
                    key, value, self.many(lambda: n.MapLiteralEntry(self.expression(), self.expression()))
                )
            case 104 | 105:
                return self._record(self.expression)
            case 52:
                self.skip(self.layout.has_function_numbers)
                return n.FunctionExpression(self.function())
        return None

    def _invocation(self, tag: int) -> n.Expression | None:
        result: n.Expression
        match tag:
            case 26:
                return n.StaticGet(self.static_reference())
            case 27:
                return n.StaticSet(self.static_reference(), self.expression())
            case 18 | 30:
                return n.StaticInvocation(self.static_reference(), self.arguments())
            case 31 | 32:
                (owner, name), arguments = self.class_member_reference(), self.arguments()
                return n.ConstructorInvocation(
                    t.InterfaceType(owner, arguments.types), name, n.Arguments(arguments.values)
                )
            case 17 | 60 | 84:
                return self._tear_off()
            case 126:
                return n.InstanceGet(self.expression(), "call")
            case 127:
                result = n.FunctionInvocation(n.VariableGet(self._variable_reference()), self.arguments())
                self.static_type()
                return result
            case 16:
                result, _ = n.EqualsCall(self.expression(), self.expression()), self.type()
            case 22 | 24:
                result = n.SuperPropertyGet(self._super_name())
            case 23 | 25:
                result = n.SuperPropertySet(self._super_name(), self.expression())
            case 28 | 29:
                result = n.SuperMethodInvocation(self._super_name(), self.arguments())
            case _:
                return None
        self.skip(2)
        return result

    def _super_name(self) -> str:
        if self.layout.has_super_receivers:
            self.expression()
        return self.name()

    def _operation(self, tag: int) -> n.Expression:
        match tag:
            case 20:
                name, _ = self._variable_reference(), self.optional(self.static_type)
                return n.VariableGet(name)
            case 21:
                return n.VariableSet(self._variable_reference(), self.expression())
            case 15:
                return n.EqualsNull(self.expression())
            case 33:
                return n.Not(self.expression())
            case 117:
                return n.NullCheck(self.expression())
            case 34:
                return n.LogicalExpression(self.expression(), self.choice(_OPERATORS), self.expression())
            case 35:
                condition, then, otherwise = self.expression(), self.expression(), self.expression()
                return n.ConditionalExpression(
                    condition, then, otherwise, self.optional(self.type) or t.DYNAMIC
                )
            case 36:
                return n.StringConcatenation(self.expressions())
            case 37:
                self.position += self.layout.has_legacy_flags
                return n.IsExpression(self.expression(), self.type())
            case 38:
                is_unchecked = self.byte() >> (4 if self.layout.has_legacy_flags else 3) & 1
                return (self.unchecked_cast if is_unchecked else n.AsExpression)(
                    self.expression(), self.type()
                )
            case 47:
                return n.Rethrow()
            case 48:
                self.position += self.layout.has_throw_flags
                return n.Throw(self.expression())
            case 51:
                return n.AwaitExpression(self.expression(), self.optional(self.type))
            case 53 | 82:
                return self._scoped_expression(tag)
            case 54:
                return n.Instantiation(self.expression(), self.types())
            case 101 | 102:
                record, _ = self.expression(), self.type()
                return n.InstanceGet(record, f"${self.uint() + 1}" if tag == 101 else self.string())
            case 13:
                return n.CheckLibraryIsLoaded(self.deferred_prefixes[self.uint()])
            case 14:
                return n.LoadLibrary(self.deferred_prefixes[self.uint()])
            case 19:
                raise compile_error(self.string())
        raise Malformed(f"unknown expression tag {tag}")

    def _scoped_expression(self, tag: int) -> n.Expression:
        outer = len(self.variables)
        result = (
            n.Let(self.variable(), self.expression())
            if tag == 53
            else n.BlockExpression(self.many(self.statement), self.expression())
        )
        del self.variables[outer:]
        return result

    # Statements

    def variable(self, keep_name: bool = False) -> n.VariableDeclaration:
        """Brings it into scope, under a name that hides no other: Kernel refers to it by index."""
        self.read_offset()
        self.skip()
        self.skip_annotations()
        flags, name = self.uint(), self.string()
        if not keep_name and (not name or name in self.variables or name in ("this", "super")):
            name = f"{name}#{len(self.variables)}"
        declaration = (self.declared_covariant if flags & _COVARIANT else n.VariableDeclaration)(
            name,
            self.type(),
            self.optional(self.expression),
            is_final=bool(flags & (_FINAL | _CONST)),
            is_late=bool(flags & _LATE),
            is_required=bool(flags & _REQUIRED),
            is_covariant=bool(flags & (_COVARIANT | _COVARIANT_BY_CLASS)),
        )
        self.variables.append(name)
        return declaration

    def statement(self) -> n.Statement:
        self.descend()
        tag, outer = self.byte(), len(self.variables)
        result: n.Statement
        if tag == 78:
            result = self.variable()
        elif tag == 79:
            self.skip()
            name = self.variable().name
            self.skip(self.layout.has_function_numbers)
            result = n.FunctionDeclaration(name, self.function())
        else:
            result = self._other_statement(tag)
            del self.variables[outer:]
        self.depth -= 1
        return result

    def _other_statement(self, tag: int) -> n.Statement:
        match tag:
            case 61:
                return n.ExpressionStatement(self.expression())
            case 63:
                return n.Block()
            case 64:
                condition = self.expression()
                self.skip(2)
                return n.AssertStatement(condition, self.optional(self.expression))
            case 81:
                return n.AssertStatement(n.BlockExpression(self.many(self.statement), n.BoolLiteral(True)))
        self.read_offset_of(tag)
        match tag:
            case 62:
                self.skip()
                return n.Block(self.many(self.statement))
            case 74:
                return n.ReturnStatement(self.optional(self.expression))
            case 73:
                condition, then = self.expression(), self.statement()
                has_else = self.data[self.position] != _EMPTY_STATEMENT
                otherwise = self.statement()
                return n.IfStatement(condition, then, otherwise if has_else else None)
            case 65:
                self.label_count += 1
                body = self.statement()
                self.label_count -= 1
                return n.LabeledStatement(f"L{self.label_count}", body)
            case 66:
                return n.BreakStatement(f"L{self.uint()}")
            case 67:
                return n.WhileStatement(self.expression(), self.statement())
            case 68:
                return n.DoStatement(self.statement(), self.expression())
            case 69:
                variables, test = self.many(self.variable), self.optional(self.expression)
                return n.ForStatement(variables, test, self.expressions(), self.statement())
            case 70:
                self.skip()
                return n.ForInStatement(self.variable(), self.expression(), self.statement())
            case 71:
                return self._switch()
            case 72:
                self.continued_cases.add(index := self.uint())
                return n.ContinueSwitchStatement(f"C{index}")
            case 75:
                body, _ = self.statement(), self.byte()
                return n.TryCatch(body, self.many(self._catch))
            case 76:
                return n.TryFinally(self.statement(), self.statement())
            case 77:
                flags = self.byte()
                return n.YieldStatement(self.expression(), is_yield_star=bool(flags & 1))
        raise Malformed(f"unknown statement tag {tag}")

    def _switch(self) -> n.SwitchStatement:
        self.byte()
        expression = self.expression()
        if self.layout.has_switch_types:
            self.optional(self.type)
        first, count = self.case_count, self.uint()
        self.case_count += count
        cases = [self._case() for _ in range(count)]
        self.case_count = first
        for index in self.continued_cases.intersection(range(first, first + count)):
            cases[index - first] = replace(cases[index - first], label=f"C{index}")
            self.continued_cases.remove(index)
        return n.SwitchStatement(expression, tuple(cases))

    def _case(self) -> n.SwitchCase:
        self.skip(self.layout.has_case_offsets)
        expressions = self.many(lambda: (self.uint(), self.expression())[1])
        is_default = self.choice((False, True))
        return n.SwitchCase(expressions, self.statement(), is_default)

    def _catch(self) -> n.Catch:
        outer = len(self.variables)
        self.skip()
        guard = self.type()
        exception, stack_trace = (self.optional(lambda: self.variable().name) for _ in range(2))
        body = self.statement()
        del self.variables[outer:]
        return n.Catch(body, guard, exception, stack_trace)

    def function(self) -> n.FunctionNode:
        self.expect_tag(3)
        self.skip(2)
        marker, _ = self.choice(_MARKERS), self.byte()
        variables, type_variables = len(self.variables), len(self.type_variables)
        jumps = self.label_count, self.case_count, self.continued_cases
        self.label_count, self.case_count, self.continued_cases = 0, 0, set()
        type_parameters = self.type_parameters()
        _, required = self.uint(), self.uint()
        positional = self.many(self.variable)
        named = self.many(lambda: self.variable(keep_name=True))
        return_type, _ = self.type(), self.optional(self.type)
        if self.layout.has_redirection_targets:
            self.optional(self.redirection)
        optional_count = len(positional) - required
        function = self.with_body(
            n.FunctionNode(None, return_type, positional, optional_count, named, type_parameters, marker)
        )
        del self.variables[variables:], self.type_variables[type_variables:]
        self.label_count, self.case_count, self.continued_cases = jumps
        return function

    def with_body(self, header: n.FunctionNode) -> n.FunctionNode:
        return replace(header, body=self.optional(self.statement))

    def redirection(self) -> tuple[str, ...]:
        """The target of a redirecting factory, which also has a body that does the same."""
        target, _, _ = self.path(), self.optional(self.types), self.optional(self.string)
        return target
