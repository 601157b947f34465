"""Dart's syntax, by tree-sitter. Its tree is flat in places, so a construct is a `Run` of siblings."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache

import tree_sitter_dart
from tree_sitter import Language, Node, Parser

Run = Sequence[Node]

COMMENTS = frozenset({"comment", "documentation_comment"})
NAMES = frozenset({"identifier", "type_identifier", "identifier_dollar_escaped"})
DIRECTIVES = frozenset({"library_name", "import_or_export", "part_directive", "part_of_directive"})
BODIES = frozenset({"class_body", "enum_body", "extension_body"})
CASES = frozenset({"switch_statement_case", "switch_statement_default"})
TYPE_DECLARATIONS = frozenset(
    {
        "class_definition",
        "enum_declaration",
        "extension_declaration",
        "extension_type_declaration",
        "mixin_declaration",
        "type_alias",
    }
)
_ENDS_A_DECLARATION = DIRECTIVES | TYPE_DECLARATIONS | {";", "function_body"}
_SUFFIXES = frozenset(
    {"selector", "cascade_section", "unconditional_assignable_selector", "conditional_assignable_selector"}
)
_CHAIN = 3
_OPENING, _CLOSING = frozenset("([{<"), frozenset(")]}>")
# Within these, a name that does not follow `=` is declared, or is that of a member or a label.
_NAMING = frozenset(
    """assignable_expression break_statement cascade_selector catch_parameters combinator conditional_assignable_selector
    const_object_expression constructor_param continue_statement dotted_identifier_list enum_constant field_initializer
    formal_parameter import_specification initialized_identifier initialized_variable_definition label labeled_statement
    new_expression representation_declaration static_final_declaration typed_identifier unconditional_assignable_selector
    variable_pattern annotation initializer_list_entry""".split()  # noqa: SIM905
)
# Each name directly within one of these is declared.
_DECLARING = frozenset(
    {
        "catch_parameters",
        "enum_constant",
        "formal_parameter",
        "import_specification",
        "representation_declaration",
        "variable_pattern",
    }
)


@cache
def _parser() -> Parser:
    return Parser(Language(tree_sitter_dart.language()))


def parse(text: bytes) -> Node:
    return _parser().parse(text).root_node


def text_of(node: Node) -> bytes:
    return node.text or b""


def descendants(node: Node) -> Iterator[Node]:
    """With the node itself, in the order of the text."""
    pending = [node]
    while pending:
        yield (node := pending.pop())
        pending += reversed(node.children)


def parts(node: Node) -> list[Node]:
    return [child for child in node.children if child.type not in COMMENTS]


def tokens(node: Node) -> Iterator[Node]:
    """A string is one, and a comment none."""
    pending = [node]
    while pending:
        if (node := pending.pop()).child_count == 0 or node.type == "string_literal":
            yield node
        else:
            pending += reversed(parts(node))


def _split(nodes: Run, is_last: Callable[[Node], bool]) -> list[Run]:
    runs: list[list[Node]] = [[]]
    for node in nodes:
        runs[-1].append(node)
        if is_last(node):
            runs.append([])
    return [run for run in runs if run]


def declarations(node: Node) -> list[Run]:
    """Of a file, with its directives, or of the body of a class."""
    nodes = parts(node)
    if node.type == "enum_body":
        nodes = nodes[next((i for i, part in enumerate(nodes) if part.type == ";"), len(nodes)) :]
    return _split(
        nodes[1:-1] if node.type in BODIES else nodes, lambda part: part.type in _ENDS_A_DECLARATION
    )


def is_statement(node: Node) -> bool:
    return node.type.endswith("_statement") or node.type in (
        "block",
        "local_variable_declaration",
        "local_function_declaration",
    )


def statements(node: Node) -> list[Node]:
    """Of a block or a case."""
    return list(filter(is_statement, node.children)) if node.type == "block" or node.type in CASES else []


def items(node: Node) -> list[Run]:
    """What commas separate within it, without them."""
    nodes = parts(node)
    first = next((i + 1 for i, part in enumerate(nodes) if part.type in _OPENING), 0)
    if first == 0 and nodes and nodes[0].type in ("implements", "with", ":", "show", "hide"):
        first = 1
    elif first == 0 and not any(part.type == "," for part in nodes):
        return []
    last = next(
        (i for i, part in enumerate(nodes) if i >= first and part.type in _CLOSING | {";"}), len(nodes)
    )
    runs = _split(nodes[first:last], lambda part: part.type == ",")
    return [item for run in runs if (item := [part for part in run if part.type != ","])]


def _starts_an_expression(node: Node, before: Node | None, parent: Node) -> bool:
    if node.type == "identifier":
        is_naming = parent.type in _NAMING | TYPE_DECLARATIONS or parent.type.endswith("_signature")
        return not is_naming or (before is not None and before.type == "=")
    if node.type == "assignable_expression" or parent.type == "uri" or not node.is_named:
        return False
    return node.type.endswith(("_expression", "_literal")) or node.type in ("true", "false", "this", "super")


def expressions(node: Node) -> Iterator[Run]:
    """Those among its children, each with its selectors and cascades."""
    nodes = parts(node)
    for index, first in enumerate(nodes):
        if _starts_an_expression(first, nodes[index - 1] if index else None, node):
            ends = (end for end in range(index + 1, len(nodes)) if nodes[end].type not in _SUFFIXES)
            yield nodes[index : next(ends, len(nodes))]


def declared_names(run: Run) -> list[Node]:
    """Those that a declaration, a member or a statement brings into the scope around it."""
    found: list[Node] = []
    for node in run:
        if (
            node.type in TYPE_DECLARATIONS
            or node.type.endswith("_signature")
            or node.type == "mixin_application_class"
        ):
            own = [part for part in node.children if part.type == "identifier"]
            aliases = [
                part for part in node.children if part.type == "type_identifier" and node.type == "type_alias"
            ]
            found += own[-1:] or aliases[:1] or declared_names(node.children)
        elif node.type in (
            "initialized_identifier",
            "static_final_declaration",
            "initialized_variable_definition",
        ):
            found += [part for part in node.children if part.type == "identifier"][:1]
            found += declared_names([part for part in node.children if part.type == "initialized_identifier"])
        elif node.type == "pattern_variable_declaration":
            found += [name for name in descendants(parts(node)[1]) if name.type == "identifier"]
        elif node.type.endswith(("declaration", "_list")) or node.type == "lambda_expression":
            found += [] if node.type == "formal_parameter_list" else declared_names(node.children)
    return found


def all_declared_names(root: Node) -> list[Node]:
    """In any scope."""
    found: list[Node] = []
    for node in descendants(root):
        if node.type in _DECLARING:
            found += [part for part in node.children if part.type == "identifier"]
        elif node.type in TYPE_DECLARATIONS or node.type.endswith(
            ("_signature", "_declaration", "_identifier_list")
        ):
            found += declared_names([node])
        elif node.type.endswith("_pattern") and node.parent and node.parent.type == "for_loop_parts":
            found += [name for name in descendants(node) if name.type == "identifier"]
        elif node.type == "type_parameter":
            found += [part for part in node.children if part.type == "type_identifier"]
        elif node.type in ("for_loop_parts", "labeled_statement"):
            found += [
                part
                for part in node.children
                if part.type == "identifier" and part.next_sibling and part.next_sibling.type in ("in", ":")
            ]
    return found


def chain_at(text: bytes, line: int, column: int) -> list[str]:
    """The kinds of the three innermost nodes at that place, which is counted from 1."""
    point = line - 1, column - 1
    node, kinds = parse(text).descendant_for_point_range(point, point), list[str]()
    while node is not None and len(kinds) < _CHAIN:
        kinds, node = [*kinds, node.type], node.parent
    return kinds


def chains_in(root: Node) -> set[tuple[str, ...]]:
    """The kinds of each node, its parent and its grandparent. Keywords count as nodes, and punctuation does not."""
    found: set[tuple[str, ...]] = set()
    pending: list[tuple[Node, tuple[str, ...]]] = [(root, ())]
    while pending:
        node, above = pending.pop()
        if ((kind := node.type).isalpha() or node.is_named) and kind not in COMMENTS:
            found.add(chain := (*above[1 - _CHAIN :], kind))
            pending += [(child, chain) for child in node.children]
    return {chain for chain in found if len(chain) == _CHAIN}
