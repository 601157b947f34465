"""A text with its parts sorted by kind, ready to be edited or to give parts to another."""

from functools import cached_property

from tree_sitter import Node

from harness.source import grammar
from harness.source.grammar import Run

Span = tuple[int, int]

_TYPES = ("type_identifier", "void_type", "record_type", "function_type", "inferred_type")
_AFTER_A_TYPE = ("type_arguments", "nullable_type")


def span_of(run: Run) -> Span:
    return run[0].start_byte, run[-1].end_byte


def _type_at(node: Node) -> Run:
    run = [node]
    while (following := run[-1].next_sibling) is not None and following.type in _AFTER_A_TYPE:
        run.append(following)
    return run


class Specimen:
    """Directives and comments are no parts, so an edit never changes which files it needs."""

    def __init__(self, text: bytes) -> None:
        self.text, self.root = text, grammar.parse(text)

    def at(self, span: Span) -> bytes:
        return self.text[span[0] : span[1]]

    def replacing(self, span: Span, new: bytes) -> bytes:
        return self.text[: span[0]] + new + self.text[span[1] :]

    @cached_property
    def nodes(self) -> list[Node]:
        code = (child for child in self.root.children if child.type not in grammar.DIRECTIVES)
        return [
            node for child in code for node in grammar.descendants(child) if node.type not in grammar.COMMENTS
        ]

    @cached_property
    def by_kind(self) -> dict[str, list[Span]]:
        """The grammar's own kinds, and `expression`, `type`, `statement`, `pattern`, `member` and `top-level`."""
        found: dict[str, list[Span]] = {}

        def add(kind: str, runs: list[Run]) -> None:
            if runs:
                found.setdefault(kind, []).extend(map(span_of, runs))

        add(
            "top-level",
            [run for run in grammar.declarations(self.root) if run[0].type not in grammar.DIRECTIVES],
        )
        for node in self.nodes:
            add(kind := node.type, [[node]])
            if kind in _TYPES:
                add("type", [_type_at(node)])
            elif kind in grammar.BODIES:
                add("member", grammar.declarations(node))
            elif kind.endswith("_pattern"):
                add("pattern", [[node]])
            elif grammar.is_statement(node):
                add("statement", [[node]])
            if node.child_count:
                add("expression", list(grammar.expressions(node)))
        return found

    def spans(self, *kinds: str) -> list[Span]:
        return [span for kind in kinds for span in self.by_kind.get(kind, ())]

    @cached_property
    def names(self) -> list[bytes]:
        return sorted(set(map(self.at, self.spans(*sorted(grammar.NAMES)))))

    @cached_property
    def type_names(self) -> list[bytes]:
        """By Dart's convention, those with a capital."""
        return [name for name in self.names if name.lstrip(b"_")[:1].isupper()] or [b"int"]
