"""Rewrites for bugs of regular expressions."""

import re
from dataclasses import replace

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import invoke
from machine.primitives.regexp.parsing import ESCAPE_OR_SET

_IN_LATIN_1 = str.maketrans("\u0178\u039c\u03bc\u017f\u212a", "\xff\xb5\xb5sk")


def _source_of(node: t.Node, **flags: bool) -> str | None:
    """If it makes a `RegExp` from a literal, with those flags."""
    match node:
        case n.StaticInvocation("core::RegExp.", n.Arguments((n.StringLiteral(source), *named))) if all(
            n.NamedExpression(name, n.BoolLiteral(value)) in named for name, value in flags.items()
        ):
            return source
    return None


def _with_source(node: t.Node, source: str) -> t.Node:
    assert isinstance(node, n.StaticInvocation)
    first, *named = node.arguments.values
    made = n.StringLiteral(source)
    return node if made == first else replace(node, arguments=n.Arguments((made, *named)))


def _substituted(source: str, syntax: str, new: str) -> str:
    return re.sub(f"({syntax})|{ESCAPE_OR_SET}", lambda found: new if found[1] else found[0], source)


def _looks_behind(source: str) -> bool:
    return "(?<=" in source or "(?<!" in source


def contains_by_index(node: t.Node) -> t.Node:
    """`s.contains(pattern, i)`  ->  `s.indexOf(pattern, i) >= 0`"""
    match node:
        case n.InstanceInvocation(_, "contains", n.Arguments((pattern, _))) if not isinstance(
            pattern, n.StringLiteral
        ):
            return invoke(replace(node, name="indexOf"), ">=", n.IntLiteral(0))
    return node


def lookaround_not_alone(node: t.Node) -> t.Node:
    """`(?:(?<=a))*`  ->  `(?:(?=)(?<=a))*`"""
    source = _source_of(node)
    return _with_source(node, _substituted(source, r"\(\?:(?=\(\?<?[=!])", "(?:(?=)")) if source else node


def line_start_spelled_out(node: t.Node) -> t.Node:
    r"""`(?<=^a)`  ->  `(?<=(?<![^\n\r\u2028\u2029])a)`, with `multiLine`"""
    source = _source_of(node, multiLine=True)
    if source and _looks_behind(source):
        return _with_source(node, _substituted(source, r"\^", r"(?<![^\n\r\u2028\u2029])"))
    return node


def alternatives_not_plain(node: t.Node) -> t.Node:
    """`(?<=ab|b|c)`  ->  `(?<=ab(?=)|b(?=)|c)`"""
    source = _source_of(node)
    return (
        _with_source(node, _substituted(source, r"\|", "(?=)|")) if source and _looks_behind(source) else node
    )


def start_after_a_character(node: t.Node) -> t.Node:
    """`a`  ->  `(?<=^|[^])(?:a)`, with `unicode`"""
    source = _source_of(node, unicode=True)
    return _with_source(node, f"(?<=^|[^])(?:{source})") if source else node


def letters_of_one_byte(node: t.Node) -> t.Node:
    """`Ÿ`  ->  `ÿ`, where case is ignored"""
    source = _source_of(node, caseSensitive=False)
    return _with_source(node, source.translate(_IN_LATIN_1)) if source else node


def word_class_apart(node: t.Node) -> t.Node:
    r"""`[^a\W]`  ->  `(?:(?!\W)[^a])`, with `unicode`, where case is ignored"""

    def apart(found: re.Match[str]) -> str:
        rest = found[0].replace(r"\W", "")
        return rf"(?:(?!\W){rest})" if found[0].startswith("[^") and rest != found[0] else found[0]

    source = _source_of(node, unicode=True, caseSensitive=False)
    return _with_source(node, re.sub(ESCAPE_OR_SET, apart, source)) if source else node
