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
_COMMENT = re.compile(r"^\s*//.*", re.MULTILINE)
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


def _long_integers(source: Path) -> list[tuple[str, int]]:
    tokens = (token for text in own_texts(source) if _LONG_NUMERAL.search(text) for token in lex(text))
    numerals = (token.text.replace("_", "").lower() for token in tokens if token.kind == "number")
    return [
        (text, int(text, 16 if "x" in text else 10)) for text in numerals if text.isdigit() or "x" in text
    ]


def unfit_for_javascript(source: Path) -> str | None:
    """Why it is a compile-time error there and nowhere else, if it is."""
    texts = (text for text in own_texts(source) if "external" in text)
    if any(token.text == "external" for text in texts for token in lex(text)) and not any(
        "dart:js" in text for text in own_texts(source, with_packages=True)
    ):
        return "for JavaScript, an external member must be one of JavaScript's"
    inexact = (text for text, value in _long_integers(source) if not is_exact(value))
    return next((f"JavaScript cannot hold its literal {text}" for text in inexact), None)


def _uses_constant(source: Path, initializer: str) -> bool:
    """One that is made with that pattern, or from such a one. A test's helpers declare many that it does not use."""
    text, names = "\n".join(reversed(own_texts(source, with_packages=True))), list[str]()
    for name, value in _CONSTANT.findall(text):
        names += [rf"\b{name}\b"] * bool(re.search("|".join([initializer, *names]), value))
    code = _COMMENT.sub("", _CONSTANT.sub("", "\n".join(own_texts(source))))
    return bool(names) and re.search("|".join(names), code) is not None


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


def asks_for(source: Path, declaration: str) -> bool:
    """Whether it reads a declaration of the environment that matches the pattern."""
    asks = re.search(declaration, _COMMENT.sub("", source.read_text(errors="replace")))
    return bool(asks) or _uses_constant(source, declaration)


def doubt_about_platform(source: Path, declaration: str = r"dart\.(?:library|tool|web)\.") -> str:
    return "which platform it is compiled for" * asks_for(source, declaration)


def doubt_about_constants(source: Path) -> str:
    """In the Kernel for the VM, constants are evaluated with 64 bits, and a literal of 2^63 or more has wrapped around."""
    texts = (text_of(node).decode(errors="replace") for node in _folded(parse(source.read_bytes())))
    is_folded = (
        any(map(_DEPENDS_ON_NUMBERS.search, texts))
        or any(value >= 2**63 for _, value in _long_integers(source))
        or _uses_constant(source, _DEPENDS_ON_NUMBERS.pattern)
    )
    return "how its constants are evaluated with web numbers" * is_folded
