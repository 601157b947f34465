"""A finding whose program prints markup of every kind."""

from collections import Counter

from harness.backends import command_named
from harness.model.expectation import Prints
from harness.model.finding import Finding
from harness.model.tally import Tally
from harness.report.summary import Listed, Summary
from harness.subjects import Tree
from machine import Outcome, run
from tests.support import program, show

HOSTILE = "</pre></script><img src=x onerror=\"document.title='owned'\"> ]]> ``` &amp; \x1b[2J\x00"


def hostile_summary(out):
    tree = program(show("same"), show(HOSTILE))
    target, actual = command_named("other=run {file}"), Outcome(("same", HOSTILE + "!"))
    finding = Finding(
        "wrong-output",
        "runtime",
        "alone",
        HOSTILE,
        target,
        "run",
        Tree(tree),
        Prints(run(tree).outcome),
        actual,
    )
    tally = Tally(programs=2, agreed=1, ran=Counter({"3.7.3/plain": 2}), differed=Counter({"3.7.3/plain": 1}))
    return Summary(
        tally,
        [Listed("001-wrong-output", out / "findings" / "001", finding, 1, 0)],
        semantics="specification",
    )
