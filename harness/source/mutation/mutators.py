"""The mutators. Each describes a part of the language, and gives the edited text, or None if it finds no place."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from generators.choices import Choices
from harness.source import grammar
from harness.source.mutation import vocabulary as words
from harness.source.mutation.specimen import Span, Specimen

_HOLE = re.compile(rb"\b[ENT]\b")
_MODIFIER = re.compile(
    rb"\b(?:abstract|base|final|interface|sealed|static|const|late|external|covariant|required|async|new) "
)
_HEADER = re.compile(
    rb"(?:(?:abstract|base|final|interface|sealed|mixin) )*(?:class|mixin|enum|extension type|extension) (\w+)"
)
_BROAD_KINDS = ("expression", "type", "statement", "pattern", "member")
# Enough turns for the optimising modes to optimise it, and then to run it.
_HOT_TURNS = 12


@dataclass(frozen=True)
class Edit:
    """One try at `own`. `other` is another seed, which can give it parts."""

    own: Specimen
    other: Specimen
    choices: Choices

    def place(self, *kinds: str) -> Span | None:
        spans = self.own.spans(*kinds)
        return self.choices.pick(spans) if spans else None

    def filled(self, pieces: Sequence[bytes], old: bytes = b"") -> bytes:
        options = {b"E": [old], b"N": self.own.names or [b"a"], b"T": self.own.type_names}
        return _HOLE.sub(lambda hole: self.choices.pick(options[hole[0]]), self.choices.pick(pieces))

    def rewritten(self, span: Span | None, pieces: Sequence[bytes]) -> bytes | None:
        return span and self.own.replacing(span, self.filled(pieces, self.own.at(span)))

    def inserted(self, at: int | None, pieces: Sequence[bytes], form: bytes = b" %s ") -> bytes | None:
        return None if at is None else self.own.replacing((at, at), form % self.filled(pieces))

    def start_of(self, *kinds: str, after: int = 0) -> int | None:
        span = self.place(*kinds)
        return span[0] + after if span else None

    def part_of(self, donor: Specimen, kind: str) -> bytes | None:
        spans = donor.spans(kind)
        return donor.at(self.choices.pick(spans)) if spans else None

    def in_own_names(self, part: bytes) -> bytes:
        """A part of the other seed, with most names that mean nothing here changed to ones that do."""
        foreign = sorted(set(re.findall(rb"\w+", part)).intersection(self.other.names) - set(self.own.names))
        new = {
            name: self.filled([b"T" if name[:1].isupper() else b"N"])
            for name in foreign
            if self.choices.chance(70)
        }
        return re.sub(rb"\w+", lambda word: new.get(word[0], word[0]), part)


def _swapped(edit: Edit, donor: Specimen) -> bytes | None:
    exact = [kind for kind in edit.own.by_kind if kind in donor.by_kind and kind[0].isalpha() and "_" in kind]
    kind = edit.choices.pick(_BROAD_KINDS if edit.choices.chance(65) or not exact else exact)
    span, part = edit.place(kind), edit.part_of(donor, kind)
    return span and part and edit.own.replacing(span, part if donor is edit.own else edit.in_own_names(part))


def own_node(edit: Edit) -> bytes | None:
    """Replaces a node by another of its kind."""
    return _swapped(edit, edit.own)


def foreign_node(edit: Edit) -> bytes | None:
    """Replaces a node by one of its kind from another seed."""
    return _swapped(edit, edit.other)


def other_name(edit: Edit) -> bytes | None:
    """Changes a name to another in the file."""
    span = edit.place(*sorted(grammar.NAMES))
    is_type = span is not None and edit.own.at(span)[:1].isupper()
    return edit.rewritten(span, [b"T" if is_type == edit.choices.chance(85) else b"N"])


def awkward_type(edit: Edit) -> bytes | None:
    """Puts in `void`, `Never`, a record, a generic function, a cycle, or the like."""
    return edit.rewritten(edit.place("type"), words.TYPES)


def wrapped_expression(edit: Edit) -> bytes | None:
    """Makes an expression the operand of another."""
    return edit.rewritten(edit.place("expression"), words.WRAPPERS)


def other_atom(edit: Edit) -> bytes | None:
    """Replaces an expression by a literal, a name, `this`, a shorthand, or the like."""
    return edit.rewritten(edit.place("expression"), words.ATOMS)


def wrapped_pattern(edit: Edit) -> bytes | None:
    """Replaces a pattern, or makes it part of another."""
    return edit.rewritten(edit.place("pattern"), words.PATTERNS)


def wrapped_statement(edit: Edit) -> bytes | None:
    """Puts a statement within another, or a jump or a declaration before it."""
    return edit.rewritten(edit.place("statement"), words.STATEMENTS)


def added_modifier(edit: Edit) -> bytes | None:
    """Adds a modifier or an annotation to a declaration, or `async` or the like to a body."""
    if edit.choices.chance(20):
        return edit.inserted(edit.start_of("function_body", "function_expression_body"), words.MARKERS)
    return edit.inserted(
        edit.start_of("top-level", "member", "local_variable_declaration", "formal_parameter"),
        words.MODIFIERS,
    )


def dropped_modifier(edit: Edit) -> bytes | None:
    """Drops a modifier."""
    spans = [found.span() for found in _MODIFIER.finditer(edit.own.text)]
    return edit.own.replacing(edit.choices.pick(spans), b"") if spans else None


def added_bound(edit: Edit) -> bytes | None:
    """Gives a type parameter a bound, a declaration type parameters, or a class a supertype."""
    match edit.choices.below(3):
        case 0:
            span = edit.place("type_parameter")
            name = span and edit.own.at(span).split()[0]
            return (
                span
                and name
                and edit.own.replacing(span, name + b" extends " + edit.filled(words.TYPES, name))
            )
        case 1:
            return edit.inserted(
                edit.start_of("formal_parameter_list", *sorted(grammar.BODIES)), words.TYPE_PARAMETERS, b"%s"
            )
    return edit.inserted(edit.start_of(*sorted(grammar.BODIES)), words.CLAUSES)


def added_parameter(edit: Edit) -> bytes | None:
    """Adds a parameter, or an argument, after the others."""
    kind, pieces = edit.choices.pick(
        [("formal_parameter_list", words.PARAMETERS), ("arguments", words.ARGUMENTS)]
    )
    if (span := edit.place(kind)) is None:
        return None
    is_first = edit.own.at(span)[:-1].rstrip().endswith((b"(", b","))
    return edit.inserted(span[1] - 1, pieces, b"%s" if is_first else b", %s")


def dropped_part(edit: Edit) -> bytes | None:
    """Drops a bound, a parameter, an argument, a clause, a type, a case, a statement or a member."""
    kinds = """type_bound formal_parameter argument type_arguments type_parameters superclass mixins interfaces
        initializers nullable_type type selector switch_expression_case switch_statement_case statement member"""
    if (
        span := edit.place(
            edit.choices.pick([kind for kind in kinds.split() if kind in edit.own.by_kind] or [""])
        )
    ) is None:
        return None
    return edit.own.replacing((span[0], span[1] + edit.own.text.startswith(b",", span[1])), b"")


def parentheses(edit: Edit) -> bytes | None:
    """Adds or drops a pair of parentheses."""
    if edit.choices.chance(50) and (span := edit.place("parenthesized_expression")):
        return edit.own.replacing(span, edit.own.at(span)[1:-1])
    return edit.rewritten(edit.place("expression", "pattern"), [b"(E)"])


def other_kind_of_type(edit: Edit) -> bytes | None:
    """Makes a class a mixin, an enum or an extension, and so on."""
    if not (headers := list(_HEADER.finditer(edit.own.text))):
        return None
    header = edit.choices.pick(headers)
    new = edit.filled([edit.choices.pick(words.KINDS_OF_TYPE).replace(b" N", b" E", 1)], header[1])
    before, after = edit.own.text[: header.start()], edit.own.text[header.end() :]
    return before + new + (after.replace(b"{", b"{ a;", 1) if new.startswith(b"enum") else after)


def other_member(edit: Edit) -> bytes | None:
    """Adds a member of any kind, or puts one in the place of another."""
    if edit.choices.chance(35):
        return edit.rewritten(edit.place("member"), words.MEMBERS)
    span = edit.place(*sorted(grammar.BODIES))
    headers = list(_HEADER.finditer(edit.own.text, 0, span[0])) if span else []
    if span is None or not headers:
        return None
    # A constructor has the name of its class.
    member = re.sub(rb"^((?:const |factory )*)T(?=[.(])", rb"\1E", edit.choices.pick(words.MEMBERS))
    return edit.own.replacing((span[1] - 1, span[1] - 1), edit.filled([member], headers[-1][1]) + b"\n")


def spliced_declaration(edit: Edit) -> bytes | None:
    """Adds a declaration or a member of another seed's, or a small declaration about the file's own."""
    if edit.choices.chance(35):
        piece, name = edit.choices.pick(words.TOP_LEVEL), edit.filled([b"Added", b"Added", b"N"])
        return edit.own.text + edit.filled([piece.replace(b" N", b" E", 1)], name) + b"\n"
    kind = edit.choices.pick(["top-level", "member"])
    at, part = edit.start_of(kind), edit.part_of(edit.other, kind)
    return (
        None if at is None or part is None else edit.own.replacing((at, at), edit.in_own_names(part) + b"\n")
    )


def repeated(edit: Edit) -> bytes | None:
    """Repeats a statement until it is optimised."""
    return edit.rewritten(
        edit.place("expression_statement", "try_statement"),
        [b"for (var turn = 0; turn < %d; turn++) E" % _HOT_TURNS],
    )


MUTATORS: dict[Callable[[Edit], bytes | None], int] = {
    own_node: 10,
    foreign_node: 8,
    other_name: 10,
    awkward_type: 12,
    wrapped_expression: 14,
    other_atom: 6,
    wrapped_pattern: 4,
    wrapped_statement: 5,
    added_modifier: 5,
    dropped_modifier: 2,
    added_bound: 6,
    added_parameter: 4,
    dropped_part: 5,
    parentheses: 2,
    other_kind_of_type: 4,
    other_member: 8,
    spliced_declaration: 5,
    repeated: 1,
}


def mutated(own: Specimen, other: Specimen, choices: Choices) -> tuple[str, bytes | None]:
    """The name of a mutator, and what it has made."""
    mutator = choices.weighted([(weight, mutator) for mutator, weight in MUTATORS.items()])
    return mutator.__name__, mutator(Edit(own, other, choices))
