"""A text as something to reduce."""

from collections.abc import Callable, Iterator, Sequence
from typing import Self

from generators.reduction.engine import Editable
from harness.source.files import Files
from harness.source.grammar import text_of, tokens
from harness.source.lexer import lex
from harness.source.reduction import removal, simplification, unparsed
from harness.source.reduction.editing import Edit, File, applied, joined, parsed
from harness.source.reduction.tidying import laid_out, without_stray_files, without_unused

Pass = Callable[[Sequence[File]], Iterator[Edit]]

# A stage is tried only when the earlier ones have nothing more to give.
STAGES: tuple[tuple[Pass, ...], ...] = (
    (
        removal.comments,
        removal.some_statements,
        removal.names_with_their_uses,
        removal.members,
        removal.top_level_declarations,
        simplification.merged_libraries,
        unparsed.lines,
    ),
    (
        simplification.inlined_functions,
        simplification.unwrapped_statements,
        removal.parameters,
        removal.list_items,
        simplification.inlined_variables,
        unparsed.bracketed,
    ),
    (simplification.simpler_types, simplification.simpler_expressions),
    (removal.modifiers, simplification.shorter_names),
)


class EditableText(Editable[Files, Edit]):
    """Its size counts tokens, and then characters."""

    batch_size = 6000
    no_edit = ()

    def __init__(self, files: Files) -> None:
        self._parsed = parsed(files)
        # The grammar skips tokens where it cannot parse.
        words = sum(
            1
            for file in self._parsed
            for _ in (lex(files[file.name]) if file.root.has_error else tokens(file.root))
        )
        characters = sum(len(b"".join(text_of(file.root).split())) for file in self._parsed)
        super().__init__(files, (words, characters), " ".join(" ".join(files.values()).split()))

    def stages(self) -> Iterator[Iterator[Edit]]:
        return ((edit for each in passes for edit in each(self._parsed) if edit) for passes in STAGES)

    def joined(self, accepted: Edit, edit: Edit) -> Edit | None:
        return joined(accepted, tuple(change for change in edit if change not in accepted))

    def edited(self, edit: Edit, drops_unused: bool) -> Self:
        files = without_stray_files(applied(self._parsed, edit))
        return type(self)(without_unused(files) if drops_unused else files)

    def is_as_valid_as(self, original: Self) -> bool:
        """The grammar lacks some of Dart's syntax, so an original may have errors already."""
        own, allowed = (any(file.root.has_error for file in text._parsed) for text in (self, original))
        return allowed or not own

    def finishing_steps(self) -> Sequence[Callable[[Files], Sequence[Files]]]:
        return [lambda files: [{name: laid_out(name, text) for name, text in files.items()}]]
