"""What all objects have, `print`, and functions, records, types, symbols and stack traces."""

from dataclasses import dataclass

from machine.configurations import Configuration, Cont, Context, ExprCont
from machine.errors import Unsupported
from machine.hidden_classes import has_a_hidden_class
from machine.kernel.printing.kernel_nodes import KernelPrinter
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import source_name
from machine.kernel.syntax.walk import descendants
from machine.rules.dynamic import invoke_dynamically
from machine.rules.exceptions import throw
from machine.rules.members import CALL, invoke
from machine.store import Store
from machine.table import primitive, rule
from machine.values import FunctionValue, Record, StackTrace, Symbol, TypeValue, Value, check_length, identity


@dataclass(slots=True)
class PrintK(ExprCont):
    cx: Context
    k: ExprCont


@primitive("print", takes_control=True)
def print_object(cx: Context, k: ExprCont, value: Value) -> Configuration:
    return Cont(PrintK(cx, k), value)


@rule("library: print")
def print_k(k: PrintK, value: Value) -> Configuration:
    """⟨PrintK(κE), V⟩ ⇒ ⟨κE, null⟩, printing V.toString()"""
    if type(value) is not str:
        return invoke(value, "toString", (), k.cx, k)
    store = k.cx.store
    store.output.append(value)
    store.output_size += len(value) + 1
    check_length(store.output_size)
    return Cont(k.k, None)


@primitive("identical", "Object.==")
def identical(a: Value, b: Value) -> bool:
    return a is b or identity(a) == identity(b)


@primitive("_unsupported")
def unsupported(what: str) -> None:
    raise Unsupported(what)


def number_object(value: Value, store: Store) -> int:
    """Numbers objects as they are first asked about, so that runs repeat. Equal built-in values share a number."""
    if type(value) is FunctionValue:
        value = value.origin or value
    key = value if type(value) is int or (type(value) is float and value == value) else identity(value)
    return store.hash_codes.setdefault(key, len(store.hash_codes) + 1)


@primitive("Object.hashCode", "identityHashCode", takes_control=True)
def hash_code(cx: Context, k: ExprCont, value: Value) -> Configuration:
    if not cx.is_in_library:
        cx.store.note_unspecified("a hash code")
    return Cont(k, number_object(value, cx.store))


def type_value(own: t.DartType, store: Store) -> TypeValue:
    if has_a_hidden_class(type_ := t.normalize(own)):
        store.note_unspecified("the class of a built-in object")
    return TypeValue(type_)


@primitive("Object.runtimeType", takes_control=True)
def runtime_type(cx: Context, k: ExprCont, value: Value) -> Configuration:
    return Cont(k, type_value(cx.store.type_of(value), cx.store))


class _TypeText(KernelPrinter):
    def name(self, name: str) -> str:
        return source_name(name)

    def FunctionType(self, node: t.FunctionType) -> str:
        return f"{self.type_formals(node)} => {self.text(node.return_type)}"

    def NullableType(self, node: t.NullableType) -> str:
        inner = self.text(node.inner)
        return f"({inner})?" if isinstance(node.inner, t.FunctionType) else f"{inner}?"

    def RecordType(self, node: t.RecordType) -> str:
        return self.formals(
            [self.text(field) for field in node.positional], 0, [self.text(f) for f in node.named]
        )


@primitive("_Type.toString", takes_control=True)
def type_to_string(cx: Context, k: ExprCont, value: TypeValue) -> Configuration:
    if any(isinstance(part, t.FunctionType | t.RecordType) for part in descendants(value.type)):
        cx.store.note_unspecified("the text of a function or record type")
    return Cont(k, _TypeText().text(value.type))


@primitive("_symbolName")
def symbol_name(symbol: Symbol) -> str:
    return source_name(symbol.name)


primitive("Symbol.")(Symbol)


@primitive("_Closure.==")
def functions_equal(function: FunctionValue, other: Value) -> bool:
    return type(other) is FunctionValue and (function.origin or function) == (other.origin or other)


@primitive("_apply", takes_control=True)
def apply_function(
    cx: Context, k: ExprCont, callee: Value, values: list[Value], names: list[Symbol]
) -> Configuration:
    """The last of `values` are named by `names`."""
    all_names = ("",) * (len(values) - len(names)) + tuple(symbol.name for symbol in names)
    return invoke_dynamically(callee, CALL, (), tuple(values), all_names if names else (), cx, k)


primitive("_fieldsOf")(lambda record: list(record.fields.values()))
primitive("_Record._names")(lambda record: list(record.fields)[record.positional_count :])


@primitive("_Record._hasShapeOf")
def has_shape_of(record: Record, other: Value) -> bool:
    return type(other) is Record and (other.positional_count, *other.fields) == (
        record.positional_count,
        *record.fields,
    )


@primitive("StackTrace.current", takes_control=True)
def current_stack_trace(cx: Context, k: ExprCont) -> Configuration:
    return Cont(k, StackTrace(cx.stack))


@primitive("_StackTrace.toString", takes_control=True)
def stack_trace_to_string(cx: Context, k: ExprCont, trace: StackTrace) -> Configuration:
    cx.store.note_unspecified("the text of a stack trace")
    lines: list[str] = []
    stack = trace.stack
    while stack is not None:
        lines.append(f"#{len(lines):<6} {stack[0]}\n")
        stack = stack[1]
    return Cont(k, "".join(lines))


@primitive("Error.throwWithStackTrace", takes_control=True)
def throw_with_stack_trace(cx: Context, k: ExprCont, exception: Value, trace: Value) -> Configuration:
    return throw(exception, trace, cx)
