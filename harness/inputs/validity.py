"""Asking a Dart's two front ends whether a text is valid."""

import re
from dataclasses import replace
from pathlib import Path

from harness.backends import Backend, Judges, Row
from harness.model.difference import Difference
from harness.model.expectation import Expectation, NoCrash
from harness.model.tally import Tally
from harness.triage.comparing import Comparer, Entry

_BY_THE_FRONT_END = re.compile(rb"^\s*// *\[cfe\](?! Warning)", re.MULTILINE)
_BY_THE_ANALYZER = re.compile(rb"^\s*// *\[analyzer\] *(?:COMPILE_TIME_ERROR|SYNTACTIC_ERROR)", re.MULTILINE)
# The analyzer's marks also stand for warnings. One that does not say is an error only if the front end has one too.
_UNSPECIFIED = re.compile(rb"^\s*// *\[analyzer\] *(?:unspecified|$)", re.MULTILINE)
_CODE = re.compile(r": Error: \[(\w+)\]")


def marked_as_invalid(source: Path) -> tuple[bool, bool]:
    """For the front end and for the analyzer, by the comments that the SDK's tests have under each error."""
    text = b"\n".join(source.read_bytes().splitlines())
    by_front_end = bool(_BY_THE_FRONT_END.search(text))
    return by_front_end, bool(_BY_THE_ANALYZER.search(text) or (by_front_end and _UNSPECIFIED.search(text)))


def answers(entry: Entry, judges: Judges) -> Row:
    return entry.batch.row(entry.source, judges.each)


def is_accepted(row: Row) -> bool:
    return all(outcome.ending.kind == "accepted" for outcome in row.values())


def diagnostics_in(row: Row) -> set[str]:
    """The names of the analyzer's errors."""
    return {code for outcome in row.values() for code in _CODE.findall(outcome.ending.text)}


def differences_on(
    backends: list[Backend], entry: Entry, expectation: Expectation, comparer: Comparer, tally: Tally
) -> list[Difference] | None:
    """As `Comparer.differences`."""
    held = replace(entry, expectation=expectation, machine=None)
    return comparer.differences(held, entry.batch.row(entry.source, backends), tally)


def crashes_and_disagreements(
    entry: Entry, judges: Judges, comparer: Comparer, tally: Tally
) -> list[Difference] | None:
    return differences_on(
        [*judges.each, *filter(None, [judges.agreement])], entry, NoCrash(), comparer, tally
    )
