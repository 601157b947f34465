"""A tree as something to reduce."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import Self

from generators.reduction import generics, isolation, plainness, removal, simplification, strings
from generators.reduction.editing import apply, renumbered, without_unused
from generators.reduction.engine import Editable, Judge, Size, reduced
from generators.reduction.inspection import Edit, Inspected
from machine.errors import InvalidProgram
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.language import in_older_languages
from machine.kernel.syntax.node import field_values
from machine.kernel.syntax.walk import copy_of, descendants
from machine.kernel.verifier import checked_scope

Pass = Callable[[Inspected], Iterator[Edit]]

# A stage is tried only when the earlier ones have nothing more to give.
STAGES: tuple[tuple[Pass, ...], ...] = (
    (removal.remove_all_spellings,),
    (isolation.keep_one_call,),
    (removal.remove_spellings,),
    (isolation.isolate_statement, isolation.function_as_main, isolation.isolate_expression),
    (removal.remove_unexecuted, removal.remove_statements, removal.remove_members),
    (simplification.unwrap_statements, simplification.fold_expressions, removal.remove_items),
    (
        simplification.replace_statements,
        simplification.hoist_expressions,
        removal.remove_parameters,
        generics.remove_type_parameters,
        generics.loosen_bounds,
        simplification.inline,
        simplification.simplify_types,
        plainness.throw_plainly,
        plainness.throw_in_place_of_effects,
        plainness.call_statically,
        removal.reset_options,
        strings.shorten_strings,
    ),
)

_LINE_NODES = (n.Statement, n.Procedure, n.Constructor, n.Field, n.Class, n.Catch, n.SwitchCase)
# These bring a declaration or a cast with them.
_WORDY_NODES = (n.VariableGet, n.DynamicGet, n.DynamicSet, n.DynamicInvocation)


def size_of(program: n.Program) -> Size:
    """Nodes, where those that take a line count more; then how much its literals and options say."""
    nodes, detail = 0, len(program.spellings) + len(program.options)
    for node in descendants(program):
        nodes += 4 if isinstance(node, _LINE_NODES) else 2 if isinstance(node, _WORDY_NODES) else 1
        detail += sum(
            len(str(value)) + (value not in (0, ""))
            for value in field_values(node)
            if isinstance(value, int | float | str) and value is not False
        )
    return nodes, detail


def _uncast_tear_offs(program: n.Program) -> int | None:
    """None if the program is ill formed. With one more, the machine and Dart could differ for that reason alone."""
    try:
        return len(checked_scope(program).uncast_tear_offs)
    except InvalidProgram:
        return None


def _renumbered(program: n.Program) -> list[n.Program]:
    return [made for made in [renumbered(program)] if _uncast_tear_offs(made) is not None]


class EditableTree(Editable[n.Program, Edit]):
    batch_size = 12_000
    no_edit = MappingProxyType({})

    def __init__(self, program: n.Program) -> None:
        super().__init__(program, size_of(program), hash(program))

    @cached_property
    def inspected(self) -> Inspected:
        return Inspected(copy_of(self.value))

    @cached_property
    def _tear_offs(self) -> int | None:
        return _uncast_tear_offs(self.value)

    def stages(self) -> Iterator[Iterator[Edit]]:
        return ((edit for each in passes for edit in each(self.inspected)) for passes in STAGES)

    def joined(self, accepted: Edit, edit: Edit) -> Edit | None:
        """A removal takes in any other change of that node."""
        clashes = (key for key in accepted.keys() & edit.keys() if edit[key] not in (None, accepted[key]))
        return None if any(clashes) else {**accepted, **edit}

    def edited(self, edit: Edit, drops_unused: bool) -> Self | None:
        root = edit.get(id(self.inspected.program), self.inspected.program)
        assert isinstance(root, n.Program)
        try:
            return type(self)(without_unused(apply(root, edit), keep_members=not drops_unused))
        except InvalidProgram:
            return None

    def is_as_valid_as(self, original: Self) -> bool:
        return self._tear_offs is not None and self._tear_offs <= (original._tear_offs or 0)

    def finishing_steps(self) -> Sequence[Callable[[n.Program], Sequence[n.Program]]]:
        # In an old language, more versions of Dart can be tried on it.
        return _renumbered, plainness.with_visible_output, in_older_languages


def reduce(
    program: n.Program,
    judge: Judge[n.Program],
    seconds: float = 120,
    progress: Callable[[n.Program], None] = lambda _: None,
) -> n.Program:
    """Every program that `judge` sees is well formed."""
    return reduced(EditableTree(program), judge, seconds, progress)
