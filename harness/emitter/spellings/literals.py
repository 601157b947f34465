"""The other ways to write a number or a string."""

import math
import re

from harness.emitter.spellings.spelling import Spelling, choice
from machine.kernel.printing.layout import Level, Text, escape
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.variants.web import is_exact

_SURROGATE_PAIR = re.compile("[\ud800-\udbff][\udc00-\udfff]")


def _changed(text: Text, made: str) -> Text:
    return made if isinstance(text, str) else (made, text[1])


def _bare(text: Text) -> str:
    return text if isinstance(text, str) else text[0]


class DigitSeparators(Spelling):
    """`65536`  ->  `65_536`"""

    def _separated(self, text: Text) -> Text:
        digits = "[0-9a-fA-F]" if "x" in _bare(text).lower() else r"\d"
        return _changed(text, re.sub(f"(?<={digits})(?=(?:{digits}{{3}})+(?!{digits}))", "_", _bare(text)))

    def IntLiteral(self, node: n.IntLiteral) -> Text:
        return self._separated(super().IntLiteral(node))

    def DoubleLiteral(self, node: n.DoubleLiteral) -> Text:
        return self._separated(super().DoubleLiteral(node))


class WrappingHex(Spelling):
    """`-1`  ->  `0xFFFFFFFFFFFFFFFF`"""

    def IntLiteral(self, node: n.IntLiteral) -> Text:
        # Where Dart reads the literal as a double, as in a pattern, it does not wrap around.
        wraps = node.value < 0 and self.facts.expected_of(node) == t.INT and choice(2, node.value, "wraps")
        unsigned = node.value % 2**64
        # Nor does it in JavaScript, which refuses the literal only if no double can hold it.
        return f"0x{unsigned:x}" if wraps and not is_exact(unsigned) else super().IntLiteral(node)


class NumberForms(Spelling):
    """`255`  ->  `0xFF` or `0255`, and `0.5`  ->  `.5` or `5E-1`"""

    def IntLiteral(self, node: n.IntLiteral) -> Text:
        sign, size = "-" * (node.value < 0), abs(node.value)
        forms = (f"{sign}0x{size:X}", f"{sign}0X{size:x}", f"{sign}0{size}", f"{sign}{size}")
        text = forms[choice(len(forms), node.value)]
        return text, Level.UNARY if text.startswith("-") else Level.POSTFIX

    def DoubleLiteral(self, node: n.DoubleLiteral) -> Text:
        plain = super().DoubleLiteral(node)
        if not math.isfinite(node.value):
            return plain
        forms = (
            re.sub(r"^(-?)0\.", r"\1.", repr(node.value)),
            f"{node.value:.17E}",
            f"{node.value:.17e}".replace("e+", "e"),
        )
        text = forms[choice(len(forms), node.value)]
        # After `?` or `..`, a leading point would make another token.
        return text, Level.ANY if text.startswith(".") else Level.UNARY if text.startswith(
            "-"
        ) else Level.POSTFIX


def _in_code_points(value: str) -> str:
    joined = _SURROGATE_PAIR.sub(
        lambda pair: pair[0].encode("utf-16", "surrogatepass").decode("utf-16"), value
    )
    return "".join(f"\\x{ord(c):02X}" if ord(c) < 0x100 else f"\\u{{{ord(c):x}}}" for c in joined)


class StringForms(Spelling):
    """`'ab'`  ->  `"ab"`, `r'ab'`, `'''ab'''`, `'a' "b"` or `'\\x61\\x62'`"""

    def StringLiteral(self, node: n.StringLiteral) -> str:
        value = node.value
        forms = [
            '"' + escape(value).replace('"', '\\"') + '"',
            f"'''{escape(value)}'''" if "\n" not in value else f"'{escape(value)}'",
            f"'{_in_code_points(value)}'",
            f"'{escape(value[:1])}' " + '"""' + escape(value[1:]).replace('"', '\\"') + '"""'
            if "\n" not in value
            else f"'{escape(value)}' ''",
        ]
        if re.fullmatch(r"[ -&(-~]*", value):
            forms.append(f"r'{value}'")
        return forms[choice(len(forms), value)]

    def StringConcatenation(self, node: n.StringConcatenation) -> str:
        if len(node.expressions) < 2:
            return super().StringConcatenation(node)
        first, *rest = node.expressions
        head = (
            self.StringLiteral(first)
            if isinstance(first, n.StringLiteral)
            else super().StringConcatenation(n.StringConcatenation((first,)))
        )
        return f"{head} {super().StringConcatenation(n.StringConcatenation(tuple(rest)))}"
