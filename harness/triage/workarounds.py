"""Known bugs that the machine cannot imitate: rejections by the front end, and faults of the optimiser.

Each has a narrow rewrite that keeps a program's meaning and steers clear of the bug. If Dart gets the
rewritten program right, the bug is taken to be the cause.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from harness.compare import kind_of_difference
from harness.lab import Lab, Target, written
from harness.triage import rewrites
from machine.kernel import nodes as n
from machine.kernel import surface as s
from machine.kernel import types as t
from machine.kernel.walk import map_children, room_for_nesting
from machine.outcome import Outcome

_SHORT_HISTORY = 10


@dataclass(frozen=True)
class Workaround:
    """`cases` are the bug's forms in the corpus; the first gives it its name. `change` sees each node.

    `flag` turns off the part of the optimiser that has the bug, so it must cure the program too. One
    that `is_last_resort` also cures some other bugs, so it counts only if none before it does.
    """

    cases: tuple[str, ...]
    stage: Literal["front-end", "optimizer"]
    change: Callable[[t.Node], t.Node]
    flag: str | None = None
    is_last_resort: bool = False

    @property
    def name(self) -> str:
        return self.cases[0]

    def applied_to(self, program: n.Program) -> n.Program | None:
        """None if the program has nothing to steer clear of."""

        def visit(node: t.Node) -> t.Node:
            # What these mean depends on their very form.
            if isinstance(node, s.InferredType | n.ConstantExpression | s.ConstantPattern | t.DartType):
                return node
            return self.change(map_children(node, visit))

        with room_for_nesting():
            changed = map_children(program, visit)
        return (
            None
            if changed is program
            else replace(changed, procedures=(*changed.procedures, rewrites.OPAQUE))
        )


WORKAROUNDS = (
    Workaround(
        ("cast-pattern-to-nullable-before-arrow",), "front-end", rewrites.no_question_mark_before_arrow
    ),
    Workaround(("assignment-promotes-to-supertype",), "front-end", rewrites.no_type_of_interest),
    Workaround(("dynamic-call-unchecked",), "optimizer", rewrites.receiver_of_unknown_class),
    Workaround(("dynamic-getter-ignores-mixin",), "optimizer", rewrites.receiver_not_this),
    Workaround(
        (
            "null-is-not-nullable-future-or",
            "record-with-null-is-not-nullable-future-or",
            "null-matches-no-nullable-future-or",
        ),
        "optimizer",
        rewrites.null_within_future_or,
    ),
    Workaround(
        ("type-literal-cast-crash", "type-literal-compared-crash"),
        "optimizer",
        rewrites.type_literal_not_constant,
    ),
    Workaround(
        ("inlined-closure-loses-type-argument",),
        "optimizer",
        rewrites.generic_closure_not_inlined,
        "--compiler_passes=-Inlining",
    ),
    Workaround(
        ("check-hoisted-above-assignment",),
        "optimizer",
        rewrites.loops_variables_captured,
        "--compiler_passes=-LICM",
    ),
    Workaround(
        ("nested-catch-slots", "nested-catch-own-variable", "nested-try-slots"),
        "optimizer",
        rewrites.nested_tries_variables_captured,
        is_last_resort=True,
    ),
    Workaround(
        ("loop-in-collection-corrupts-operands", "loop-in-collection-crash"),
        "optimizer",
        rewrites.looping_collection_apart,
        "--no-use-osr",
        is_last_resort=True,
    ),
)


def curing_workarounds(
    program: n.Program,
    expected: Outcome,
    actual: Outcome,
    target: Target,
    lab: Lab,
    is_excused: Callable[[Outcome], bool] = lambda _: False,
    preceding: Sequence[Path] = (),
) -> list[Workaround]:
    """Those with which the target gets the program right, or wrong only in a way that `is_excused`.

    `preceding` are the programs that ran before it in its batch, on which the optimiser's choices can depend.
    """
    is_rejected = actual.ending.kind == "rejected"
    stage = "front-end" if is_rejected else "optimizer" if target.mode.flags else None
    rewritten = {w: made for w in WORKAROUNDS if w.stage == stage and (made := w.applied_to(program))}
    if not rewritten:
        return []

    def is_right(source: Path, after: Sequence[Path], on: Target = target) -> bool:
        outcome = lab.run([*after, source], [on])[-1][on]
        if is_rejected:
            return outcome.ending.is_answer
        return kind_of_difference(expected, outcome) is None or is_excused(outcome)

    with written([program, *rewritten.values()]) as (original, *sources):
        # A cure means nothing unless the program fails without it in the very same setting.
        settings = dict.fromkeys([(), tuple(preceding[-_SHORT_HISTORY:]), tuple(preceding)])
        after = next((after for after in settings if is_rejected or not is_right(original, after)), None)
        if after is None:
            return []
        cures: list[Workaround] = []
        for w, source in zip(rewritten, sources, strict=True):
            if not (cures and w.is_last_resort) and is_right(source, after):
                cures += [w] * (w.flag is None or is_right(original, after, target.with_flag(w.flag)))
        return cures
