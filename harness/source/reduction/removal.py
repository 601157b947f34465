"""Passes that take something away."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from tree_sitter import Node

from harness.source.grammar import (
    BODIES,
    CASES,
    COMMENTS,
    Run,
    declarations,
    declared_names,
    descendants,
    items,
    parts,
    statements,
    text_of,
)
from harness.source.reduction.editing import Change, Edit, File, halves, outermost

_INSTRUCTION = re.compile(rb"// *@dart *=|// Run with: ")
_LISTS = frozenset(
    """arguments enum_body formal_parameter_list initialized_identifier_list initializers interfaces list_literal list_pattern
    map_pattern mixins object_pattern optional_formal_parameters record_literal record_pattern set_or_map_literal
    static_final_declaration_list switch_expression type_arguments type_parameters""".split()  # noqa: SIM905
)
_LISTS_OF_INDEPENDENT_ITEMS = (
    "switch_expression",
    "list_literal",
    "set_or_map_literal",
    "initializers",
    "enum_body",
)
_CLAUSES = frozenset(
    """annotation cascade_section combinator finally_clause initializers interfaces mixins optional_formal_parameters superclass
    template_substitution type_bound""".split()  # noqa: SIM905
)
_MODIFIERS = frozenset(
    """abstract async async* base const_builtin covariant final_builtin interface late new required sealed static
    nullable_type type_arguments type_parameters""".split()  # noqa: SIM905
)


def comments(files: Sequence[File]) -> Iterator[Edit]:
    """`f(); // why`  ->  `f();`"""
    yield outermost(
        file.replacing([node])
        for file in files
        for node in file.of_type(COMMENTS)
        if not _INSTRUCTION.match(text_of(node))
    )


def top_level_declarations(files: Sequence[File]) -> Iterator[Edit]:
    """`class A {} void main() {}`  ->  `void main() {}`"""
    removals = [
        file.replacing(run)
        for file in files
        for run in declarations(file.root)
        if b"main" not in map(text_of, declared_names(run))
    ]
    return map(tuple, halves(removals))


def members(files: Sequence[File]) -> Iterator[Edit]:
    """`class A { int x = 0; void f() {} }`  ->  `class A { void f() {} }`"""
    for file in files:
        for body in file.of_type(BODIES):
            yield from map(tuple, halves([file.replacing(run) for run in declarations(body)]))


def _blocks(files: Sequence[File]) -> Iterator[tuple[File, list[Node]]]:
    """Those of `main` first, since whatever they no longer use goes with them."""
    blocks = [(file, node) for file in files for node in file.of_type({"block", *CASES})]
    mains = [
        file.replacing(run)
        for file in files[:1]
        for run in declarations(file.root)
        if b"main" in map(text_of, declared_names(run))
    ]
    blocks.sort(key=lambda block: not any(block[0].replacing([block[1]]).is_within(main) for main in mains))
    return ((file, found) for file, node in blocks if (found := statements(node)))


def _with_dependants(file: File, block: Sequence[Node], removed: Sequence[Node]) -> Edit:
    """A statement cannot stay if it uses a variable that goes."""
    gone: set[bytes] = set()
    changes = []
    for statement in block:
        if statement in removed or not gone.isdisjoint(file.words([statement])):
            gone.update(map(text_of, declared_names([statement])))
            changes.append(file.replacing([statement]))
    return tuple(changes)


def some_statements(files: Sequence[File]) -> Iterator[Edit]:
    """`var x = f(); print(x); g();`  ->  `g();`"""
    for file, block in _blocks(files):
        yield from (_with_dependants(file, block, part) for part in halves(block))


def _enclosing(file: File, node: Node) -> Change | None:
    """The removal of the smallest statement, case, element, member or declaration around it."""
    while (parent := node.parent) is not None:
        if node in statements(parent) or node.type in CASES:
            return file.replacing([node])
        listed = items(parent) if parent.type in _LISTS_OF_INDEPENDENT_ITEMS else []
        if item := next((item for item in listed if node in item), None):
            return file.without_item(item)
        if parent.type in BODIES or parent.parent is None:
            return next((file.replacing(run) for run in declarations(parent) if node in run), None)
        node = parent
    return None


def names_with_their_uses(files: Sequence[File]) -> Iterator[Edit]:
    """`int n = 0; void f() { n++; g(); }`  ->  `void f() { g(); }`"""
    declared = (
        text_of(name)
        for file in files
        for scope in (file.root, *file.of_type(BODIES))
        for run in declarations(scope)
        for name in declared_names(run)
    )
    for name in dict.fromkeys(declared):
        uses = (_enclosing(file, node) for file in files for node in file.mentions.get(name, ()))
        yield outermost(filter(None, uses))


def _catches(statement: Node) -> list[Run]:
    nodes = parts(statement)
    ends = [index + 1 for index, node in enumerate(nodes) if node.type == "block"]
    return [nodes[start:end] for start, end in pairwise(ends)]


def list_items(files: Sequence[File]) -> Iterator[Edit]:
    """`f([1, 2], b: 3)`  ->  `f([1])`; also cases, clauses of a class, handlers and `else`."""
    for file in files:
        for node in file.nodes:
            if node.type in _LISTS:
                listed = items(node)
                yield from ((file.without_item([part[0][0], part[-1][-1]]),) for part in halves(listed))
            if node.type in _CLAUSES | CASES:
                yield (file.replacing([node]),)
            elif node.type == "try_statement":
                yield from ((file.replacing(run),) for run in _catches(node))
            elif node.type in ("else", "when") and node.parent is not None:
                rest = node.parent.children[node.parent.children.index(node) :]
                ends = (index for index, part in enumerate(rest) if part.type in (")", ":", "=>"))
                yield (file.replacing(rest[: next(ends, len(rest))]),)


def _argument_lists(file: File, name: bytes) -> Iterator[Node]:
    for mention in file.mentions.get(name, ()):
        node: Node | None = mention
        while node is not None and node.next_sibling is None:
            node = node.parent
        after = node and node.next_sibling
        if after is not None and after.type == "type_arguments":
            after = after.next_sibling
        if (
            after
            and after.type in ("selector", "arguments", "argument_part")
            and text_of(after).endswith(b")")
        ):
            yield from [part for part in descendants(after) if part.type == "arguments"][:1]


def _parameters(signature: Node) -> list[Run]:
    listed = [
        item for part in signature.children if part.type == "formal_parameter_list" for item in items(part)
    ]
    return [
        parameter
        for item in listed
        for parameter in (items(item[0]) if item[0].type == "optional_formal_parameters" else [item])
    ]


def _name_of(parameter: Run) -> bytes:
    declared = next(part for part in parameter if part.type != "required")
    return next((text_of(n) for n in reversed(list(descendants(declared))) if n.type == "identifier"), b"")


def _without_parameter(file: File, parameter: Run) -> Change:
    group = parameter[0].parent
    if group is not None and group.type == "optional_formal_parameters" and len(items(group)) == 1:
        return file.without_item([group])
    return file.without_item(parameter)


def _without_argument(file: File, arguments: Node, index: int, name: bytes) -> list[Change]:
    named = [item for item in items(arguments) if item[0].type == "named_argument"]
    positional = [item for item in items(arguments) if item not in named]
    passed = [item for item in named if text_of(item[0]).startswith(name + b":")] or positional[
        index : index + 1
    ]
    return [file.without_item(item) for item in passed]


def parameters(files: Sequence[File]) -> Iterator[Edit]:
    """`f(int a, int b) => a; f(1, 2)`  ->  `f(int a) => a; f(1)`, in each function of that name."""
    signatures: dict[bytes, list[tuple[File, list[Run]]]] = {}
    for file in files:
        for node in file.nodes:
            if node.type.endswith("_signature") and (found := _parameters(node)):
                for name in declared_names([node]):
                    signatures.setdefault(text_of(name), []).append((file, found))
    for function, alike in signatures.items():
        for index, parameter in enumerate(alike[0][1]):
            changes = [_without_parameter(file, found[index]) for file, found in alike if index < len(found)]
            for file in files:
                for arguments in _argument_lists(file, function):
                    changes += _without_argument(file, arguments, index, _name_of(parameter))
            yield outermost(changes)


def modifiers(files: Sequence[File]) -> Iterator[Edit]:
    """`late final List<int>? x`  ->  `List x`"""
    for file in files:
        for node in file.of_type(_MODIFIERS):
            is_spaced = file.text[node.end_byte : node.end_byte + 1] == b" " and text_of(node)[:1].isalpha()
            yield (Change(file.name, node.start_byte, node.end_byte + is_spaced),)
