"""Taking given constructs out of a program with the reducer's edits, and as little else as possible."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from generators.reduction import generics, plainness, removal, simplification
from generators.reduction.editing import apply
from generators.reduction.inspection import Edit, Inspected, code_nodes
from machine.errors import InvalidProgram
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import children
from machine.kernel.verifier import verify

_PASSES = (
    plainness.call_statically,
    removal.reset_options,
    simplification.fold_expressions,
    simplification.hoist_expressions,
    simplification.replace_statements,
    removal.remove_items,
)
_LEVELS_UP = 3
_TRIES_FOR_A_NODE = 4

Has = Callable[[t.Node], bool]
"""Whether a node is, or has, the construct that is to go."""


def _count(root: t.Node | None, has: Has) -> int:
    return sum(map(has, code_nodes(root))) if root else 0


class Remover:
    def __init__(self, tree: Inspected) -> None:
        self._tree = tree
        self._parents = {id(child): node for node in tree.nodes for child in children(node)}

    @cached_property
    def _replacements(self) -> dict[int, list[t.Node | None]]:
        found: dict[int, list[t.Node | None]] = {}
        for edit in (edit for each in _PASSES for edit in each(self._tree) if len(edit) == 1):
            ((key, replacement),) = edit.items()
            found.setdefault(key, []).append(replacement)
        return found

    @cached_property
    def _loosened(self) -> n.Program | None:
        """A bound cannot be changed in one place alone."""
        return next((self._applied(edit) for edit in generics.loosen_bounds(self._tree) if edit), None)

    def _keeps_its_type(self, node: t.Node, replacement: t.Node | None) -> bool:
        """Most edits that would make the program ill typed can be told without verifying it."""
        types = self._tree.types
        if isinstance(self._parents.get(id(node)), n.ExpressionStatement) or id(replacement) not in types:
            return True
        return types[id(replacement)] in (types.get(id(node)), t.NEVER) or types.get(id(node)) == t.DYNAMIC

    def _edits_for(self, site: t.Node, has: Has) -> Iterator[Edit]:
        """Those at the node or just above it that leave less of the construct. The ones that keep most come first."""
        options: list[tuple[int, int, Edit]] = []
        node = site
        for _ in range(_LEVELS_UP):
            size, before = _count(node, bool), _count(node, has)
            for new in self._replacements.get(id(node), ()):
                is_gone = new is None or all(part is not site for part in code_nodes(new))
                if is_gone and _count(new, has) < before and self._keeps_its_type(node, new):
                    options.append((size - _count(new, bool), len(options), {id(node): new}))
            node = self._parents.get(id(node), node)
        return (edit for *_, edit in sorted(options)[:_TRIES_FOR_A_NODE])

    def _applied(self, edit: Edit) -> n.Program | None:
        with suppress(InvalidProgram):
            program = apply(self._tree.program, edit)
            verify(program)
            return program
        return None

    def _extended(self, whole: Edit, options: Sequence[list[Edit]]) -> Edit:
        """With the first valid option for each site. Most first options are, so they are tried together, and then by halves."""
        best = {key: new for edits in options for key, new in edits[0].items()}
        if self._applied({**whole, **best}):
            return {**whole, **best}
        if len(options) == 1:
            return self._extended(whole, [options[0][1:]]) if options[0][1:] else whole
        middle = len(options) // 2
        return self._extended(self._extended(whole, options[:middle]), options[middle:])

    def without(self, sites: Sequence[t.Node], has: Has) -> n.Program | None:
        """Without those of the sites that can go. It shares all other nodes with the original."""
        if self._loosened and not _count(self._loosened, has):
            return self._loosened
        options = [edits for site in sites if (edits := list(self._edits_for(site, has)))]
        edit = self._extended({}, options) if options else {}
        return apply(self._tree.program, edit) if edit else None
