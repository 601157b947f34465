"""What in a source keeps a web compiler from running it, or from running it as the machine does."""

import re
from collections.abc import Iterator
from pathlib import Path

from tree_sitter import Node

from harness.source.files import own_texts
from harness.source.grammar import descendants, parse, text_of
from harness.source.lexer import lex
from machine.variants.web import is_exact

_NATIVE_LIBRARY = re.compile(
    r"""^\s*(?:import|export)\s+['"](dart:(?:io|isolate|ffi|mirrors|cli))['"]""", re.MULTILINE
)
_LONG_NUMERAL = re.compile(r"\d[\d_]{15}|0[xX][\da-fA-F_]{14}")
_CONSTANT = re.compile(r"\bconst\s+(?:\w+\??\s+)?(\w+)\s*=([^;]*);")
_OF_THE_PLATFORM = r"dart\.(?:library|tool|web)\."
_CONSTANT_CONTEXTS = frozenset(
    """const_object_expression constant_pattern relational_pattern optional_formal_parameters enum_constant
    static_final_declaration_list initializers""".split()  # noqa: SIM905
)
# Tests of type and identity, shifts, negative bits, large numbers, -0, and the text of a number.
_DEPENDS_ON_NUMBERS = re.compile(
    r"\b(?:identical|is|as)\b|<<|>>\s*[\d(]|~(?!/)|-[^,;]*[&|^]|[&|^][^,;]*-|\d{10}|0[xX]\w{9}|-\s*0\b(?!\.)|\$"
)


def native_library_in(source: Path) -> str | None:
    return next((found[1] for text in own_texts(source) if (found := _NATIVE_LIBRARY.search(text))), None)


def unfit_for_javascript(source: Path) -> str | None:
    """Why it is a compile-time error there, if it has a literal that no double can hold."""
    tokens = (token for text in own_texts(source) if _LONG_NUMERAL.search(text) for token in lex(text))
    numerals = (token.text.replace("_", "").lower() for token in tokens if token.kind == "number")
    integers = (numeral for numeral in numerals if numeral.isdigit() or numeral.startswith("0x"))
    inexact = (text for text in integers if not is_exact(int(text, 16 if "x" in text else 10)))
    return next((f"JavaScript cannot hold its literal {text}" for text in inexact), None)


def _asks_for_its_platform(source: Path) -> bool:
    """Outside the declarations of constants, which a test's helpers have whether or not it uses them."""
    text, asking = "\n".join(own_texts(source)), [_OF_THE_PLATFORM]
    for name, value in _CONSTANT.findall(text):
        asking += [rf"\b{name}\b"] * bool(re.search("|".join(asking), value))
    code = " ".join(token.text for token in lex(_CONSTANT.sub("", text)) if token.kind != "comment")
    return re.search("|".join(asking), code.replace(" . ", ".")) is not None


def _is_constant_double(substitution: Node, root: Node) -> bool:
    """A literal, or the name of a constant."""
    text = text_of(substitution).decode(errors="replace").strip("${ }")
    constants = (name for name, _ in _CONSTANT.findall(text_of(root).decode(errors="replace")))
    return re.fullmatch(r"[\d.][\d.eE+_-]*", text) is not None or text.rpartition(".")[2] in constants


def _folded(root: Node) -> Iterator[Node]:
    """The code that the front end evaluates. It also joins the parts of a string, if all are constant."""
    for node in descendants(root):
        is_marked = any(child.type == "const_builtin" for child in node.children)
        if (
            node.type in _CONSTANT_CONTEXTS
            or (is_marked and node.type != root.type)
            or (node.type == "template_substitution" and _is_constant_double(node, root))
        ):
            yield node


def doubt_about_platform(source: Path) -> str:
    return "which platform it is compiled for" * _asks_for_its_platform(source)


def doubt_about_constants(source: Path) -> str:
    """The Kernel for the VM has its constants evaluated with 64 bits. Only the file itself is searched for such."""
    texts = (text_of(node).decode(errors="replace") for node in _folded(parse(source.read_bytes())))
    is_folded = any(map(_DEPENDS_ON_NUMBERS.search, texts))
    return doubt_about_platform(source) or "how its constants are evaluated with web numbers" * is_folded
