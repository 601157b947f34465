"""For known bugs that the machine cannot imitate, a rewrite that keeps a program's meaning and steers clear of the bug."""

from collections.abc import Callable, Container
from dataclasses import dataclass, replace
from itertools import count

from harness.triage.rewrites import earlier, front_end, library, regexps, release, vm
from harness.triage.rewrites.shared import LEFT_ALONE, OPAQUE
from machine.errors import InvalidProgram
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import copy_of, map_children, room_for_nesting
from machine.kernel.type_system.hierarchy import Hierarchy
from machine.kernel.type_system.redirection import is_const_factory
from machine.kernel.verifier import verify


@dataclass(frozen=True)
class Workaround:
    """`name` is that of the bug's case in the corpus. `change` sees each node.

    One that `is_wide` also cures some other bugs, so it counts only if no other does. The bug needs the `spellings`.
    If the bug `corrupts_memory`, the VM may crash anywhere, so the place of a crash says nothing.
    A `broader` change would cure too much in a whole program, and is for one that has been reduced.
    """

    name: str
    change: Callable[[t.Node], t.Node]
    is_wide: bool = False
    spellings: tuple[str, ...] = ()
    corrupts_memory: bool = False
    broader: Callable[[t.Node], t.Node] | None = None

    @property
    def after_reduction(self) -> "Workaround":
        return replace(self, change=self.broader or self.change)

    def applied_to(self, program: n.Program) -> n.Program | None:
        """Wherever the rewrite can stand. None if that leaves nothing to steer clear of."""
        if not set(self.spellings) <= set(program.spellings):
            return None
        changed, places = self._changed(program)
        if not places or _is_valid(changed):
            return changed if places else None
        kept: list[int] = []
        for place in places:
            if _is_valid(self._changed(program, [*kept, place])[0]):
                kept.append(place)
        return self._changed(program, kept)[0] if kept else None

    def _changed(self, program: n.Program, only: Container[int] | None = None) -> tuple[n.Program, list[int]]:
        """With the places that were changed. Each is the number of a node in the order of the walk."""
        hierarchy, numbers, places = Hierarchy(program), count(), []

        def change(node: t.Node) -> t.Node:
            place = next(numbers)
            changed = self.change(node) if only is None or place in only else node
            if changed is not node:
                places.append(place)
            return changed

        def visit(node: t.Node) -> t.Node:
            if isinstance(node, LEFT_ALONE) or _is_const(node, hierarchy):
                return node
            is_constant = isinstance(node, n.ConstantExpression | n.EnumValue)
            return change(node if is_constant else map_children(node, visit))

        with room_for_nesting():
            changed = change(map_children(program, visit))
            assert isinstance(changed, n.Program)
            if not places:
                return program, []
            if OPAQUE not in changed.procedures:
                changed = replace(changed, procedures=(*changed.procedures, OPAQUE))
            return copy_of(changed), places


def _is_valid(program: n.Program) -> bool:
    try:
        verify(program)
    except InvalidProgram:
        return False
    return True


def _is_const(node: t.Node, hierarchy: Hierarchy) -> bool:
    return (
        node.is_const
        if isinstance(node, n.Constructor)
        else isinstance(node, n.Procedure) and is_const_factory(node, hierarchy)
    )


WORKAROUNDS = {
    workaround.name: workaround
    for workaround in (
        Workaround("cast-pattern-to-nullable-before-arrow", front_end.no_question_mark_before_arrow),
        Workaround("assignment-promotes-to-supertype", front_end.no_type_of_interest),
        Workaround("wildcard-loop-element-crash", front_end.loop_variables_read, spellings=("wildcards",)),
        Workaround(
            "pattern-loop-in-map-crash", front_end.no_pattern_loop_in_a_map, spellings=("pattern-loops",)
        ),
        Workaround(
            "aliased-constructor-ignores-context",
            front_end.creation_without_context,
            spellings=("class-aliases", "inferred-type-arguments"),
        ),
        Workaround("pattern-loop-continue-rejected", front_end.continued_loop_declares_plainly),
        Workaround("parenthesis-else-brace", front_end.no_brace_after_keyword),
        Workaround("null-aware-key-constant-crash", front_end.no_null_aware_key),
        Workaround("null-aware-cascade-promotes-scrutinee", front_end.scrutinee_not_a_null_aware_cascade),
        Workaround("f-bounded-tear-off-crash", vm.no_f_bounds),
        Workaround("number-tear-offs-unequal", vm.receivers_compared),
        Workaround("equal-instantiations-unequal", vm.type_arguments_compared),
        Workaround("big-integer-loses-a-digit", vm.sign_by_remainder),
        Workaround("skip-and-take-overflow", library.counts_far_from_the_limit),
        Workaround("view-bounds-overflow", library.view_far_from_the_limit, corrupts_memory=True),
        Workaround("set-range-skips-unchecked", library.skipped_far_from_the_limit),
        Workaround("modular-inverse-overflows", library.inverse_of_big_integers),
        Workaround("modular-power-wrong", library.even_modulus),
        Workaround("modular-power-equals-modulus", library.power_reduced_again),
        Workaround("split-map-join-keeps-pairs", library.empty_pattern_replaced),
        Workaround("contains-cuts-the-string", regexps.contains_by_index),
        Workaround("repeated-lookaround-refused", regexps.lookaround_not_alone),
        Workaround("line-start-in-lookbehind", regexps.line_start_spelled_out),
        Workaround("lookbehind-reorders-alternatives", regexps.alternatives_not_plain),
        Workaround("unicode-match-splits-a-pair", regexps.start_after_a_character),
        Workaround("repeated-letter-reads-past-the-end", regexps.letters_of_one_byte),
        Workaround("negated-word-class-misses", regexps.word_class_apart),
        Workaround("release-restores-assigned-receiver", release.assigned_receiver_not_a_variable),
        Workaround("release-unset-late-field-is-zero", release.object_with_unset_number_escapes),
        Workaround("hoisted-cast-to-wrong-type", earlier.casts_written_out),
        Workaround(
            "pragma-on-enum-value-rejected", earlier.enum_values_not_annotated, spellings=("annotations",)
        ),
        Workaround("futureor-object-async", earlier.returns_a_future),
        Workaround("upcast-receiver-skips-covariance-check", earlier.upcast_receiver_passed_through_a_call),
        Workaround("late-final-setter", earlier.late_final_fields_set_apart),
        Workaround("dynamic-call-unchecked", vm.receiver_of_unknown_class, corrupts_memory=True),
        Workaround("dynamic-getter-ignores-mixin", vm.receiver_not_this),
        Workaround("null-is-not-nullable-future-or", vm.null_within_future_or),
        Workaround("integer-is-not-comparable-of-variable", vm.open_comparable_tested_by_the_library),
        Workaround("integer-times-one-stays-an-integer", vm.factor_one_not_constant),
        Workaround("unsigned-shift-hangs-the-optimizer", vm.shift_count_not_constant),
        Workaround("generator-loop-hangs-the-optimizer", vm.generators_counters_captured),
        Workaround("type-literal-cast-crash", vm.type_literal_not_constant),
        Workaround("inlined-closure-loses-type-argument", vm.generic_closure_not_inlined),
        Workaround("check-hoisted-above-assignment", vm.loops_variables_captured),
        Workaround(
            "failed-covariance-check-passes-later", earlier.widened_receiver_called_dynamically, is_wide=True
        ),
        Workaround("store-in-inner-try-is-lost", vm.inner_tries_objects_escape, is_wide=True),
        Workaround(
            "nested-catch-slots",
            vm.nested_tries_variables_captured,
            is_wide=True,
            broader=vm.several_tries_variables_captured,
        ),
        Workaround(
            "loop-in-collection-corrupts-operands",
            vm.looping_collection_apart,
            is_wide=True,
            corrupts_memory=True,
        ),
    )
}
