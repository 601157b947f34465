"""A finding whose program prints markup of every kind."""

from collections import Counter

from harness import to_dart
from harness.campaign.tally import Tally
from harness.lab import command_target
from harness.report.summary import Listed, Summary
from harness.triage.finding import Finding
from machine import Outcome, run
from tests.support import program, show

HOSTILE = "</pre></script><img src=x onerror=\"document.title='owned'\"> ]]> ``` &amp; \x1b[2J\x00"


def hostile_summary(out):
    tree = program(show("same"), show(HOSTILE))
    target, actual = command_target("other=run {file}"), Outcome(("same", HOSTILE + "!"))
    finding = Finding(
        "wrong-output",
        "runtime",
        "alone",
        HOSTILE,
        target,
        "run",
        to_dart(tree),
        run(tree).outcome,
        actual,
        tree,
    )
    tally = Tally(programs=2, agreed=1, ran=Counter({"3.7.3/plain": 2}), differed=Counter({"3.7.3/plain": 1}))
    return Summary(
        tally,
        [Listed("001-wrong-output", out / "findings" / "001", finding, 1, 0)],
        semantics="specification",
    )
