"""Conversion in chunks, through sinks and through streams. The input is valid, and is cut anywhere."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from generators import helpers
from generators.features.library.writing import (
    LIBRARY,
    Maker,
    call,
    callback,
    listed,
    new,
    pure_function,
    static,
)
from generators.registry import statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import print_
from machine.kernel.syntax.code_units import to_code_units

_COST = 150
_BYTES = t.core_type("List", t.INT)
_CHARACTERS = ("a", "<", "&", "\x00", "é", "Ā", "\u20ac", "\U0001f600")


@dataclass(frozen=True)
class _Conversion:
    converter: str
    input: str | bytes
    output: t.DartType

    @property
    def input_type(self) -> t.DartType:
        return t.STRING if isinstance(self.input, str) else _BYTES


def _conversion(site: Site) -> _Conversion:
    text = "".join(site.pick(_CHARACTERS) for _ in range(site.between(0, 4)))
    latin = "".join(character for character in text if ord(character) < 256)
    options = [
        *[
            _Conversion("Utf8Encoder", to_code_units(text), _BYTES),
            _Conversion("Utf8Decoder", text.encode(), t.STRING),
        ]
        * 2,
        _Conversion("Base64Encoder", text.encode(), t.STRING),
        _Conversion("Base64Decoder", base64.b64encode(text.encode()).decode(), _BYTES),
        _Conversion("Latin1Encoder", latin, _BYTES),
        _Conversion("Latin1Decoder", latin.encode("latin-1"), t.STRING),
        _Conversion("HtmlEscape", latin, t.STRING),
    ]
    return site.pick(options)


def _literal(units: str | bytes) -> n.Expression:
    return n.StringLiteral(units) if isinstance(units, str) else listed(t.INT, *units)


def _cuts(site: Site, length: int) -> Sequence[tuple[int, int]]:
    return list(pairwise([0, *sorted(site.between(0, length) for _ in range(site.between(0, 2))), length]))


@statement(LIBRARY, 2)
def convert_in_chunks(site: Site) -> list[n.Statement] | None:
    if not site.affords(_COST):
        return None
    site.spend(_COST)
    made = _conversion(site)
    kinds: dict[t.DartType, str] = {t.STRING: "StringConversionSink", _BYTES: "ByteConversionSink"}
    output = static(
        f"{kinds[made.output]}.withCallback", callback(site, (made.output,), lambda whole: [print_(whole)])
    )
    start = call(new(t.core_type(made.converter), ""), "startChunkedConversion", output)
    sink = n.VariableDeclaration(
        site.builder.fresh("v"), t.core_type(kinds[made.input_type]), start, is_final=True
    )
    steps = [
        call(n.VariableGet(sink.name), "addSlice", _literal(made.input), first, last, False)
        if site.chance(50)
        else call(n.VariableGet(sink.name), "add", _literal(made.input[first:last]))
        for first, last in _cuts(site, len(made.input))
    ]
    return [sink, *map(n.ExpressionStatement, (*steps, call(n.VariableGet(sink.name), "close")))]


def _stream_of(element: t.DartType, values: Sequence[n.Expression]) -> n.Expression:
    return static("Stream.fromIterable", listed(element, *values), types=(element,))


def _handlers(site: Site) -> n.Expression:
    """They drop, repeat or fail on an integer, turn an error into one, and add one at the end."""
    sink = t.core_type("EventSink", t.INT)

    def on_data(value: n.Expression, out: n.Expression) -> list[n.Statement]:
        special = n.ExpressionStatement(call(out, site.pick(["add", "addError"]), call(value, "*", 10)))
        return [
            n.IfStatement(call(value, ">", site.between(0, 2)), n.Block((special,))),
            *[n.ExpressionStatement(call(out, "add", value))] * site.chance(70),
        ]

    handlers: dict[str, Maker] = {
        "handleData": lambda: callback(site, (t.INT, sink), on_data),
        "handleError": lambda: callback(
            site,
            (t.OBJECT, t.STACK_TRACE, sink),
            lambda _, __, out: [n.ExpressionStatement(call(out, "add", -1))],
        ),
        "handleDone": lambda: callback(
            site,
            (sink,),
            lambda out: list(map(n.ExpressionStatement, (call(out, "add", 9), call(out, "close")))),
        ),
    }
    chosen = [n.NamedExpression(name, make()) for name, make in handlers.items() if site.chance(65)]
    return n.StaticInvocation(
        "core::StreamTransformer.fromHandlers", n.Arguments(tuple(chosen), (t.INT, t.INT))
    )


def _transformed(site: Site) -> n.Expression:
    stream = _stream_of(t.INT, [n.IntLiteral(number) for number in range(site.between(0, 3))])
    for _ in range(site.between(1, 2)):
        binding = t.FunctionType(t.core_type("Stream", t.INT), (t.core_type("Stream", t.INT),))
        transformer = (
            _handlers(site)
            if site.chance(80)
            else static(
                "StreamTransformer.fromBind",
                pure_function(site, binding, lambda source: call(source, "skip", 1)),
                types=(t.INT, t.INT),
            )
        )
        stream = call(stream, "transform", transformer, types=(t.INT,))
    return stream


def _lines(site: Site) -> n.Expression:
    text = "".join(site.pick(["a", "é", "\n", "\r", "\r\n"]) for _ in range(site.between(0, 5))).encode()
    stream = _stream_of(_BYTES, [_literal(text[first:last]) for first, last in _cuts(site, len(text))])
    for name in ("Utf8Decoder", "LineSplitter"):
        stream = call(stream, "transform", new(t.core_type(name), ""), types=(t.STRING,))
    return stream


@statement("async", 8)
def transform_stream(site: Site) -> n.Statement | None:
    if not (site.is_async and site.affords(_COST)):
        return None
    site.spend(_COST)
    stream = _lines(site) if site.chance(30) else _transformed(site)
    return helpers.guarded(site, print_(n.AwaitExpression(call(stream, "toList"))))
