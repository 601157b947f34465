"""Regular expressions from ECMAScript's grammar, on short texts of the few letters that they mention."""

from collections.abc import Callable

from generators.features.library.writing import (
    LIBRARY,
    Maker,
    call,
    get,
    listed,
    print_all,
    pure_function,
    static,
)
from generators.registry import statement
from generators.site import Site
from machine.errors import Unsupported
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.code_units import to_code_units
from machine.primitives.regexp.matching import Matcher
from machine.primitives.regexp.parsing import parse

_COST = 100
_MAX_DEPTH = 2
_MAX_STEPS = 3000
_FLAGS = {
    "i": ("caseSensitive", False),
    "m": ("multiLine", True),
    "s": ("dotAll", True),
    "u": ("unicode", True),
}
_LETTERS = "aabbcAB1 \n_"
# One byte wide or two, and with the other case on either side of that limit.
_WIDER_LETTERS = "éÉÿŸĀā\u2028\u00a0\u00d7\u00f7\u00df\u00b5\u039c\u03c3\u03a3\u0434\u0414\ufeff@`"
# Only with the flag `unicode`: the machine does not model these without it.
_UNICODE_LETTERS = "ks\u017f\u212aµμ\U0001f600\U00010400\U00010428"
_CASED = "abcABéÉÿŸĀā"
_RANGE_ENDS = "09AZaz\xc0\xff\u0100\u0500"
_ESCAPES = (r"\d", r"\D", r"\s", r"\S", r"\w", r"\W")
_PROPERTIES = (r"\p{L}", r"\p{Lu}", r"\P{L}", r"\p{Script=Latin}")
_ASSERTIONS = ("^", "$", r"\b", r"\B")
_LOOKS = ("(?=", "(?!", "(?<=", "(?<!")
_QUANTIFIERS = ("*", "*", "+", "+", "?", "?", "{0}", "{2}", "{0,2}", "{1,3}", "{2,}", "{4,5}")
_MATCH = t.core_type("Match")


def _escaped(letter: str) -> str:
    point = ord(letter)
    return rf"\x{point:02x}" if point < 2**8 else rf"\u{point:04X}" if point < 2**16 else rf"\u{{{point:x}}}"


class _Grammar:
    def __init__(self, site: Site, is_unicode: bool) -> None:
        self.site, self.is_unicode, self.groups = site, is_unicode, 0
        rare = _WIDER_LETTERS + _UNICODE_LETTERS * is_unicode
        self.letters = [site.pick(rare if site.chance(25) else _LETTERS) for _ in range(site.between(2, 4))]
        self.words = [self._word() for _ in range(4)]

    def _word(self) -> str:
        letters = (self.site.pick(self.letters) for _ in range(self.site.between(1, 4)))
        return "".join(
            letter.swapcase() if self.site.chance(10) and letter in _CASED else letter for letter in letters
        )

    def text(self) -> str:
        pieces = (
            self.site.pick(self.words if self.site.chance(25) else self.letters)
            for _ in range(self.site.between(0, 6))
        )
        return "".join(pieces)

    def _class(self) -> str:
        def part() -> str:
            if self.site.chance(25):
                return self.site.pick(_ESCAPES)
            if self.site.chance(25):
                return "-".join(sorted(self.site.pick([*self.letters, *_RANGE_ENDS]) for _ in range(2)))
            return self.site.pick(self.letters)

        parts = "".join(part() for _ in range(self.site.between(0, 3)))
        return f"[{'^' * self.site.chance(30)}{parts}]"

    def _group(self, depth: int) -> str:
        if self.site.chance(35):
            return f"(?:{self.alternatives(depth + 1)})"
        self.groups += 1
        name = f"?<g{self.groups}>" * self.site.chance(15)
        return f"({name}{self.alternatives(depth + 1)})"

    def _atom(self, depth: int) -> str:
        site = self.site
        atoms: list[tuple[int, Callable[[], str]]] = [
            (8, lambda: site.pick(self.letters)),
            (2, lambda: site.pick(self.words)),
            (1, lambda: _escaped(site.pick(self.letters))),
            (2, lambda: site.pick([".", ".", *_ESCAPES])),
            (self.is_unicode, lambda: site.pick(_PROPERTIES)),
            (3, self._class),
            (5 * (depth < _MAX_DEPTH), lambda: self._group(depth)),
            (2 * bool(self.groups), lambda: rf"(?:\{site.between(1, self.groups)})"),
        ]
        return site.weighted(atoms)()

    def _term(self, depth: int) -> str:
        site = self.site
        if site.chance(10):
            return site.pick(_ASSERTIONS)
        if depth < _MAX_DEPTH and site.chance(10):
            return f"{site.pick(_LOOKS)}{self.alternatives(depth + 1)})"
        atom = self._atom(depth)
        return atom + site.pick(_QUANTIFIERS) + "?" * site.chance(25) if site.chance(40) else atom

    def alternatives(self, depth: int = 0) -> str:
        if self.site.chance(15):
            return "|".join(self.site.pick(self.words) for _ in range(self.site.between(3, 5)))

        def sequence() -> str:
            return "".join(self._term(depth) for _ in range(self.site.pick([0, 1, 1, 1, 2, 2, 3])))

        return "|".join(sequence() for _ in range(self.site.pick([1, 1, 1, 2, 3])))


def _query(site: Site, pattern: n.Expression, groups: int, letters: str) -> n.Expression:
    text = to_code_units(letters)
    at = len(to_code_units(letters[: site.between(0, len(letters))]))
    # Searching backwards tries the middle of a surrogate pair too, and what a pattern matches there is left open.
    searches = ["indexOf", "contains", "startsWith", *["lastIndexOf"] * (len(text) == len(letters))]

    def matches() -> n.Expression:
        def parts(match: n.Expression) -> n.Expression:
            captured = call(match, "groups", listed(t.INT, *range(groups + 1)))
            return listed(t.ANYTHING, get(match, "start"), captured)

        shown = pure_function(site, t.FunctionType(t.OBJECT, (_MATCH,)), parts)
        return call(call(call(pattern, "allMatches", text, at), "map", shown, types=(t.OBJECT,)), "toList")

    queries: list[tuple[int, Maker]] = [
        (6, matches),
        (2, lambda: call(text, site.pick(searches), pattern, at)),
        (1, lambda: call(text, "replaceAll", pattern, "<>")),
        (1, lambda: call(text, "replaceFirst", pattern, "<>", at)),
        (1, lambda: call(text, "split", pattern)),
    ]
    return site.weighted(queries)()


def _is_tame(source: str, flags: str, groups: int, text: str) -> bool:
    """Backtracking can take exponential time, and the machine does not model each way of ignoring case."""
    matcher, tree = Matcher(text, flags, _MAX_STEPS), parse(source, "u" in flags)
    try:
        for position in range(len(text) + 1):
            matcher.match(tree, position, (None,) * (groups + 1))
    except Unsupported:
        return False
    return True


@statement(LIBRARY, 5)
def match_regular_expression(site: Site) -> n.Statement | None:
    if not site.affords(_COST):
        return None
    flags = "".join(flag for flag in _FLAGS if site.chance(30))
    grammar = _Grammar(site, "u" in flags)
    source, texts = grammar.alternatives(), [grammar.text() for _ in range(2)]
    if not all(_is_tame(source, flags, grammar.groups, text) for text in texts):
        return None
    site.spend(_COST)
    made = static("RegExp.", to_code_units(source), types=(), **dict(_FLAGS[flag] for flag in flags))
    pattern = n.VariableDeclaration(site.builder.fresh("v"), t.core_type("RegExp"), made, is_final=True)
    queries = (_query(site, n.VariableGet(pattern.name), grammar.groups, text) for text in texts)
    return n.Block((pattern, print_all(*queries)))
