"""How much two reduced programs are alike: by their trees where both have one, and otherwise by their syntax."""

from collections.abc import Iterator

from harness.source.grammar import COMMENTS, NAMES, all_declared_names, descendants, parse, text_of
from harness.subjects.base import Subject
from harness.subjects.constructs import are_alike, traits_of
from harness.subjects.shared_rules import need_the_same

# Nearly every program needs these to show anything at all.
_IGNORED = COMMENTS | frozenset(
    """program function_signature function_body formal_parameter_list block expression_statement selector argument_part
    arguments argument decimal_integer_literal string_literal null_literal null class class_body void_type main print var
    inferred_type local_variable_declaration initialized_variable_definition initialized_identifier_list
    initialized_identifier declaration method_signature""".split()  # noqa: SIM905
)
# Syntax says less than a tree, which knows its types, so more of it must be shared.
_LEAST_SHARED = 0.7
# Any two long programs share most of their syntax.
_MOST_LINES = 60


def _syntax_in(text: str) -> Iterator[str]:
    root = parse(text.encode())
    own = set(map(text_of, all_declared_names(root)))
    for node in descendants(root):
        if node.type in NAMES:
            yield from [text_of(node).decode()] * (text_of(node) not in own)
        elif node.is_named or node.type not in "(){},;=.'\"":
            yield node.type


def syntax_of(subject: Subject) -> frozenset[str]:
    """Its kinds of node, its keywords and operators, and the names that it takes from the library."""
    return frozenset(label for text in subject.files.values() for label in _syntax_in(text)) - _IGNORED


def _shared_syntax(one: Subject, other: Subject) -> tuple[float, float]:
    ours, theirs = syntax_of(one), syntax_of(other)
    shared = len(ours & theirs)
    if not shared or shared < _LEAST_SHARED * max(len(ours), len(theirs)):
        return 0, 0
    return shared / len(ours), shared / len(theirs)


def similarity(case: Subject, other: Subject, are_rejected: bool = False) -> tuple[float, float]:
    """How much of the case the other has, and how much of the other the case has.

    If both `are_rejected`, their syntax counts as well as their trees, since the fault may lie in the parser.
    """
    if case.tree is None or other.tree is None:
        return _shared_syntax(case, other)
    by_trees = case.pattern.similarity(other.pattern)
    return max(by_trees, _shared_syntax(case, other), key=sum) if are_rejected else by_trees


def need_the_same_constructs(one: Subject, other: Subject, have_run: bool, has_same_effect: bool) -> bool:
    """What crashes need not even run, so the rules that fire count only if they `have_run`."""
    if one.tree is None or other.tree is None:
        are_small = max(one.lines, other.lines) <= _MOST_LINES
        return one.words == other.words or (are_small and all(_shared_syntax(one, other)))
    if have_run:
        return need_the_same(one.tree, other.tree, has_same_effect)
    return are_alike(traits_of(one.tree), traits_of(other.tree))
