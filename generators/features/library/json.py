"""JSON in any spelling, read and written again, and UTF-8 that may be malformed."""

from collections.abc import Callable

from generators import atoms, helpers
from generators.features.library.numbers import decimal_numeral
from generators.features.library.sources import any_list
from generators.features.library.writing import LIBRARY, call, get, new, print_all, static
from generators.registry import statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t

_COST = 100
_MAX_DEPTH = 2
_SPACES = ("", "", "", " ", "\n", "\t\r")
_CHARACTERS = (*"aaéĀ\x7f", r"\n", r"\/", r"\\", r"\"", r"\u0000", r"\u00E9", r"\ud83d\ude00", r"\udc00")
_SLIPS = (*',:"[]{}\\.-+eE0 \x01\u00a0', "")
_SEQUENCES = (
    b"a",
    b"\x00",
    *(chr(point).encode() for point in (0x80, 0xFF, 0x7FF, 0x800, 0xFEFF, 0x10000, 0x10FFFF)),
)
_STRAY_BYTES = (0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1, 0xC2, 0xE0, 0xED, 0xF0, 0xF4, 0xF5, 0xFF)


def _string(site: Site) -> str:
    return '"' + "".join(site.pick(_CHARACTERS) for _ in range(site.between(0, 2))) + '"'


def _source(site: Site, depth: int = 0) -> str:
    def members(key: Callable[[], str]) -> str:
        return ",".join(key() + _source(site, depth + 1) for _ in range(site.between(0, 3)))

    values: list[tuple[int, Callable[[], str]]] = [
        (1, lambda: site.pick(["null", "true", "false"])),
        (2, lambda: str(atoms.integer(site).value)),
        (1, lambda: decimal_numeral(site)),
        (2, lambda: _string(site)),
        (4 * (depth < _MAX_DEPTH), lambda: "[" + members(str) + "]"),
        (4 * (depth < _MAX_DEPTH), lambda: "{" + members(lambda: _string(site) + ":") + "}"),
    ]
    return site.pick(_SPACES) + site.weighted(values)() + site.pick(_SPACES)


def _mistyped(site: Site, source: str) -> str:
    """An integer's `-0` is left open."""
    at = site.between(0, len(source))
    changed = source[:at] + site.pick(_SLIPS) + source[at + site.between(0, 1) :]
    return source if "-0" in changed else changed


@statement(LIBRARY, 2)
def read_json(site: Site) -> n.Statement | None:
    if not site.affords(_COST):
        return None
    site.spend(_COST)
    source = _mistyped(site, _source(site)) if site.chance(40) else _source(site)
    value = n.VariableDeclaration(
        site.builder.fresh("v"), t.ANYTHING, static("jsonDecode", source), is_final=True
    )
    encoder = new(t.core_type("JsonEncoder"), "withIndent", site.pick(["", " ", "\t\t"]))
    read = n.VariableGet(value.name)
    written = call(encoder, "convert", read) if site.chance(50) else static("jsonEncode", read)
    return helpers.guarded(site, value, print_all(written))


@statement(LIBRARY, 1)
def read_utf8(site: Site) -> n.Statement | None:
    if not site.affords(_COST):
        return None
    site.spend(_COST)
    units = [unit for _ in range(site.between(1, 3)) for unit in site.pick(_SEQUENCES)]
    if site.chance(50):
        at = site.between(0, len(units) - 1)
        units[at : at + 1] = [site.pick(_STRAY_BYTES)] * site.between(0, 1)
    decoded = call(new(t.core_type("Utf8Decoder"), ""), "convert", any_list(site, units, True))
    return helpers.guarded(site, print_all(get(decoded, "codeUnits")))
