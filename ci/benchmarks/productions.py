"""For each production, how much of what it makes runs, and how many of its branches are taken. Code that never runs finds nothing."""

from collections import Counter
from collections.abc import Iterator

import click

from generators.coverage import Recorder
from generators.program import MAX_STEPS, samples
from generators.registry import select_features
from harness.pool import tune_collector
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import children
from machine.semantics import SPECIFICATION


def _branches(node: t.Node) -> Iterator[t.Node | None]:
    match node:
        case (
            n.IfStatement(_, then, otherwise)
            | n.ConditionalExpression(_, then, otherwise)
            | s.IfCaseStatement(_, _, then, otherwise)
        ):
            yield from (then, otherwise)
        case n.LogicalExpression(_, _, right) | s.IfNull(_, right) | s.SwitchExpressionCase(_, right):
            yield right
        case (
            n.Catch()
            | n.SwitchCase()
            | s.PatternSwitchCase()
            | n.WhileStatement()
            | n.ForStatement()
            | n.ForInStatement()
        ):
            yield node.body


@click.command(help=__doc__)
@click.option("--programs", "count", default=300, show_default=True)
@click.option("--seed", default=1, show_default=True)
def main(count: int, seed: int) -> None:
    tune_collector()
    made, ran, branches, taken = (Counter[str]() for _ in range(4))
    recorder = Recorder(SPECIFICATION)
    # A quiet program is rebuilt, so its nodes are no longer those that the productions made.
    for sample in samples(seed, select_features(["-quiet"], None), stop=count):
        recorder.run(sample.generated.program, MAX_STEPS)
        makers = {id(node): name for name, node in sample.generated.parts}
        pending: list[tuple[t.Node, str]] = [(sample.generated.program, "")]
        while pending:
            node, maker = pending.pop()
            if id(node) in makers:
                maker = makers[id(node)]
                made[maker] += 1
                ran[maker] += id(node) in recorder.reached
            for branch in filter(None, _branches(node)) if maker else ():
                branches[maker] += 1
                taken[maker] += id(branch) in recorder.reached
            # What a probe of inference holds is there for its static type, and never runs.
            if not isinstance(node, s.InferredType):
                pending += [(child, maker) for child in children(node) if not isinstance(child, t.DartType)]
    print("| Production | Made | Run | Branches | Taken |\n|---|---|---|---|---|")
    for name in sorted(made, key=lambda name: ran[name] / made[name]):
        share = f"{taken[name] / branches[name]:.0%}" if branches[name] else ""
        print(f"| `{name}` | {made[name]} | {ran[name] / made[name]:.0%} | {branches[name]} | {share} |")
    print(
        f"| all | {made.total()} | {ran.total() / made.total():.0%} | {branches.total()} | {taken.total() / branches.total():.0%} |"
    )


if __name__ == "__main__":
    main()
