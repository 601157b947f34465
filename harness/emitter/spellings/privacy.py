"""The spelling `private-names`: `m1`  ->  `_p0`, for a member or function that only one library mentions.

Each library numbers its own from 0, so members that have nothing to do with each other come to share a name.
Which library mentions a name is known only from the text, so the tree is written with marks, and those are settled last.
"""

import re
from collections import Counter
from dataclasses import replace
from itertools import count

from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import descendants, renamed
from machine.kernel.type_system.hierarchy import core_library

PRIVATE_NAMES = "private-names"
MARK = "_0"
PRIVATE_NAME = re.compile(r"\b_\w+")

Library = dict[str, str]
"""Its files by name, its own first and then its parts."""


def _members(owner: n.Program | n.Class | n.Extension) -> set[str]:
    fields = () if isinstance(owner, n.Extension) else owner.fields
    return {field.name for field in fields} | {p.name for p in owner.procedures if p.kind != "factory"}


def _candidates(program: n.Program) -> set[str]:
    names = _members(program)
    members = set[str]().union(*map(_members, program.classes + program.extensions))
    if "noSuchMethod" in members:
        # It is told the name that was called, which a function may have too.
        accesses = (n.DynamicGet, n.DynamicSet, n.DynamicInvocation)
        names -= members | {node.name for node in descendants(program) if isinstance(node, accesses)}
    else:
        names |= members
    kept = {"main", "call", "values", s.REPRESENTATION}.union(*map(_members, core_library().classes))
    applied = {mixin.name for declaration in program.classes for mixin in declaration.mixins}
    for node in descendants(program):
        match node:
            case n.Class(name, kind=kind):
                # Applying a mixin must not make a private name of another library override anything.
                kept |= {name, *(_members(node) if kind == "mixin" or name in applied else ())}
            case n.FunctionNode(named=named):
                kept |= {parameter.name for parameter in named}
            case n.NamedExpression(name) | t.NamedType(name) | n.EnumValue(name) | n.SymbolLiteral(name):
                kept |= set(name.split("."))
            case n.StringLiteral(text) if "_" in text:
                # It could be taken for a mark.
                return set()
    return {name for name in names - kept if re.fullmatch(r"[A-Za-z]\w*", name)}


def marked_private(program: n.Program) -> tuple[n.Program, frozenset[str]]:
    """The tree with a mark before each name that may become private, and those marked names."""
    if PRIVATE_NAMES not in program.spellings or not (names := _candidates(program)):
        return program, frozenset()

    def mark(match: re.Match[str]) -> str:
        return MARK + match[0] if match[0] in names else match[0]

    marked = renamed(program, lambda name: name if "::" in name else re.sub(r"\w+", mark, name))
    restored = replace(marked, spellings=program.spellings, options=program.options)
    return restored, frozenset(MARK + name for name in names)


def settled(libraries: list[Library], marks: frozenset[str]) -> list[Library]:
    if not marks:
        return libraries
    mentions = [set(PRIVATE_NAME.findall("\n".join(library.values()))) for library in libraries]
    mentioners = Counter(name for names in mentions for name in names)
    return [
        _renamed(library, sorted(names & marks), mentioners)
        for library, names in zip(libraries, mentions, strict=True)
    ]


def _renamed(library: Library, marks: list[str], mentioners: Counter[str]) -> Library:
    free = (name for number in count() if (name := f"_p{number}") not in mentioners)
    names = {mark: next(free) if mentioners[mark] == 1 else mark.removeprefix(MARK) for mark in marks}
    return {
        file: PRIVATE_NAME.sub(lambda match: names.get(match[0], match[0]), text)
        for file, text in library.items()
    }
