"""Strings of one and of two bytes a character: searching, editing and encoding them."""

from generators.features.library.sources import any_iterable, any_list
from generators.features.library.writing import (
    LIBRARY,
    Maker,
    any_offset,
    call,
    get,
    listed,
    new,
    print_all,
    pure_function,
    span,
    static,
)
from generators.registry import statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.code_units import as_printed, to_code_units

_COST = 50
_PIECES = (
    *"aab",
    "ab",
    "A",
    " ",
    "\x00",
    "\x7f",
    "é",
    "ÿ",
    "µ",
    "Ā",
    "\ufeff",
    "\U0001f600",
    "\ud83d",
    "\udc00",
    '"',
    "\\",
)
_CODE_POINTS = (0, 0x41, 0x7F, 0x80, 0xFF, 0x100, 0xD83D, 0xDE00, 0xFFFF, 0x10000, 0x10FFFF)
_MIN_WIDTH, _MAX_WIDTH = -(2**62), 12


def _text(site: Site, most: int = 6) -> str:
    pieces = _PIECES[: site.pick([4, 4, 11, len(_PIECES)])]
    return to_code_units("".join(site.pick(pieces) for _ in range(site.between(0, most))))


def _searched(site: Site, text: str) -> n.Expression:
    start, end = span(site, len(text))
    part = text[start : min(end, start + 2)] if site.chance(70) else _text(site, 2)
    at = site.between(0, len(text))
    match_type = t.FunctionType(t.STRING, (t.core_type("Match"),))
    marker = pure_function(site, match_type, lambda _: n.StringLiteral("<>"))
    results: list[Maker] = [
        lambda: call(text, site.pick(["indexOf", "lastIndexOf", "contains", "startsWith"]), part, at),
        lambda: call(text, "replaceFirst", part, _text(site, 2), at),
        lambda: call(text, "replaceAll", part, _text(site, 2)),
        lambda: call(text, site.pick(["replaceAllMapped", "replaceFirstMapped"]), part, marker),
        lambda: call(text, "splitMapJoin", part, onMatch=marker),
        lambda: call(text, "split", part),
        lambda: get(call(part, "allMatches", text, at), "length"),
    ]
    return site.pick(results)()


def _edited(site: Site, text: str) -> n.Expression:
    # Dart's padding overflows below this, and then fills the heap.
    width = min(_MAX_WIDTH, max(_MIN_WIDTH, any_offset(site)))
    results: list[Maker] = [
        lambda: call(text, "replaceRange", *span(site, len(text)), _text(site, 2)),
        lambda: call(text, "substring", *span(site, len(text))),
        lambda: call(text, site.pick(["padLeft", "padRight"]), width, _text(site, 1)),
        lambda: call(text, "*", min(3, width)),
        lambda: call(text, site.pick(["toUpperCase", "toLowerCase", "trim"])),
        lambda: get(call(text, "compareTo", _text(site)), "sign"),
    ]
    return site.pick(results)()


def _encoded(site: Site, text: str) -> n.Expression:
    def from_codes() -> n.Expression:
        codes = [site.pick(_CODE_POINTS[: site.pick([5, 9, 11])]) for _ in range(site.between(0, 4))]
        return static("String.fromCharCodes", any_iterable(site, codes, True), *span(site, len(codes)))

    def decoded() -> n.Expression:
        encoded = as_printed(text).encode()
        units = any_list(site, [0xFF, *encoded, 0xFF], True)
        return call(new(t.core_type("Utf8Decoder"), ""), "convert", units, 1, len(encoded) + 1)

    results: list[Maker] = [
        lambda: call(get(text, "runes"), "toList"),
        lambda: get(get(text + "a" * (not text), "runes"), "last"),
        lambda: call(new(t.core_type("Utf8Encoder"), ""), "convert", text, *span(site, len(text))),
        lambda: static("jsonDecode", static("jsonEncode", listed(t.STRING, text))),
        from_codes,
        decoded,
    ]
    return site.pick(results)()


@statement(LIBRARY, 1)
def walk_runes(site: Site) -> n.Statement | None:
    if not site.affords(_COST):
        return None
    site.spend(_COST)
    type_ = t.core_type("RuneIterator")
    runes = n.VariableDeclaration(site.builder.fresh("v"), type_, new(type_, "", _text(site)), is_final=True)

    def step() -> n.Statement:
        moved = call(n.VariableGet(runes.name), site.pick(["moveNext", "moveNext", "movePrevious"]))
        seen = (get(n.VariableGet(runes.name), name) for name in ("current", "rawIndex", "currentSize"))
        return print_all(moved, *seen)

    return n.Block((runes, *(step() for _ in range(site.between(2, 4)))))


@statement(LIBRARY, 6)
def process_text(site: Site) -> n.Statement | None:
    if not site.affords(_COST):
        return None
    site.spend(_COST)
    text = _text(site)
    return print_all(*(site.pick([_searched, _edited, _encoded])(site, text) for _ in range(3)))
