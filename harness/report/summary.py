"""`summary.json`: the totals and findings of one campaign, or of several shards together."""

import os
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from harness.backends import WITHOUT_BACK_END
from harness.campaign.folder import CampaignFolder
from harness.campaign.progress import Progress
from harness.inputs import input_of
from harness.model.difference import Difference
from harness.model.finding import Finding
from harness.model.tally import Tally
from harness.report.known import KnownBug, known_bug
from harness.storage import to_json
from harness.triage.grouping import are_duplicates
from harness.wording import counted
from machine.semantics import SPECIFICATION

FORMAT = "dartconform-summary"
VERSION = 1


@dataclass
class Listed:
    """A finding, with the folder that holds it. It was `first_seen` after that many programs. `bug` is the known one that it is."""

    name: str
    folder: Path
    finding: Finding
    occurrences: int
    unreduced: int
    first_seen: int = 0
    bug: KnownBug | None = None


@dataclass
class Summary:
    """`still_there` lists, as "bug on implementation", the known bugs seen where their cases do not list them."""

    tally: Tally = field(default_factory=Tally)
    findings: list[Listed] = field(default_factory=list)
    seeds: list[int] = field(default_factory=list)
    semantics: str = ""
    seconds: float = 0
    triage_seconds: float = 0
    untriaged: int = 0
    unexamined: list[Difference] = field(default_factory=list)
    unexamined_files: list[Path] = field(default_factory=list)
    still_there: set[str] = field(default_factory=set)
    passed_over: dict[str, str] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    is_complete: bool = True
    lacks_native_back_end: bool = False

    @property
    def unfired(self) -> list[str]:
        return sorted(SPECIFICATION.rules.keys() - self.tally.fired.keys())

    @property
    def shortfall(self) -> str | None:
        """Why it cannot be said that nothing is new, even without a new finding."""
        if self.faults:
            return self.faults[0]
        if not self.is_complete:
            return "the campaign was stopped"
        if self.tally.invalid:
            return counted(self.tally.invalid, "invalid program")
        if self.unexamined:
            return counted(len(self.unexamined), "unexamined difference")
        return None if self.tally.ran else "no program was compared"

    @property
    def not_compared(self) -> dict[str, str]:
        """Each given file that was not compared to its end, with the reason."""
        results = (r for r in self.tally.results if r.status not in ("agree", "differ"))
        return dict(sorted((self.passed_over | {r.file: r.reason for r in results}).items()))

    @property
    def new_findings(self) -> list[Listed]:
        return [listed for listed in self.findings if listed.finding.known_as is None]


def _unexamined(folder: CampaignFolder, progress: Progress) -> list[Difference]:
    read = lru_cache(1)(folder.differences)
    return [read(waiting.batch)[waiting.name] for waiting in progress.unexamined]


def summarize(campaigns: list[tuple[Path, Progress]]) -> Summary:
    summary = Summary()
    for path, progress in campaigns:
        summary.tally.add(progress.tally)
        summary.seconds += progress.seconds
        summary.triage_seconds += sum(record.seconds for record in progress.triaged)
        summary.untriaged += len(progress.waiting)
        summary.unexamined += _unexamined(CampaignFolder(path), progress)
        summary.still_there |= progress.still_there
        summary.passed_over |= progress.settings.passed_over | progress.tally.passed_over
        summary.faults += filter(None, [progress.fault])
        summary.is_complete &= progress.is_complete
        summary.lacks_native_back_end |= any(
            WITHOUT_BACK_END in backend.caveat() for backend in progress.settings.backends()
        )
        summary.semantics = progress.settings.semantics
        if not progress.settings.files and progress.settings.seed not in summary.seeds:
            summary.seeds.append(progress.settings.seed)
        earlier = list(summary.findings)
        for name, occurrences in progress.occurrences().items():
            finding = progress.findings[name]
            unreduced = sum(
                record.finding == name and not record.is_reduced and not finding.known_as
                for record in progress.triaged
            )
            first_seen = input_of(progress.settings).position(finding.origin)
            if twin := next((listed for listed in earlier if are_duplicates(listed.finding, finding)), None):
                twin.occurrences += occurrences
                twin.unreduced += unreduced
                twin.first_seen = min(twin.first_seen, first_seen)
            else:
                listed_name = f"{len(summary.findings) + 1:03}-{name.partition('-')[2]}"
                folder, bug = path / "findings" / name, known_bug(finding.known_as, progress.settings.corpora)
                summary.findings.append(
                    Listed(listed_name, folder, finding, occurrences, unreduced, first_seen, bug)
                )
    summary.findings.sort(key=lambda listed: listed.finding.known_as is not None)
    return summary


def to_document(summary: Summary, out: Path) -> dict[str, Any]:
    tally = summary.tally
    constructs: dict[str, list[str]] = {}
    for pair in sorted(tally.pairs):
        rule, construct = pair.split()
        constructs.setdefault(rule, []).append(construct)
    return {
        "format": FORMAT,
        "version": VERSION,
        "complete": summary.is_complete,
        "seeds": summary.seeds,
        "programs": tally.programs,
        "agreed": tally.agreed,
        "agreed_by_throwing": tally.agreed_by_throwing,
        "differed": tally.programs - tally.agreed - tally.skipped - tally.invalid - tally.not_applicable,
        "skipped": tally.skipped,
        "invalid": tally.invalid,
        "not_applicable": tally.not_applicable,
        "untriaged": summary.untriaged,
        "unexamined": len(summary.unexamined),
        "unexamined_differences": [
            {
                "origin": d.origin,
                "kind": d.kind,
                "target": d.backend.name,
                "source": file.as_posix(),
            }
            for d, file in zip(summary.unexamined, summary.unexamined_files, strict=False)
        ],
        "still_there": sorted(summary.still_there),
        "shared_with_baseline": tally.shared_with_baseline,
        "shortfall": summary.shortfall,
        "seconds": round(summary.seconds, 2),
        "findings": [_finding(listed, out) for listed in summary.findings],
        "targets": {
            name: {"programs": count, "differed": tally.differed[name]}
            for name, count in sorted(tally.ran.items())
        },
        "claims": {
            "checked": dict(tally.claims_checked.most_common()),
            "skipped": dict(tally.claims_skipped.most_common()),
            "stopped": dict(tally.monitors_stopped.most_common()),
        },
        "lacks_native_back_end": summary.lacks_native_back_end,
        "skip_causes": dict(tally.causes.most_common()),
        "problems": tally.problems,
        "diagnostics": dict(sorted(tally.diagnostics.items())),
        "coverage": {
            "statements": tally.statements,
            "statements_run": tally.statements_run,
            "functions": tally.functions,
            "functions_translated": tally.functions_translated,
            "rules": {name: tally.fired[name] for name in SPECIFICATION.rules},
            "unfired": summary.unfired,
            "constructs": constructs,
        },
        "passed_over": summary.passed_over,
        "results": to_json(sorted(tally.results, key=lambda result: result.file)),
    }


def _finding(listed: Listed, out: Path) -> dict[str, Any]:
    finding = listed.finding
    return {
        "name": listed.name,
        "kind": finding.kind,
        "blame": finding.blame,
        "known": finding.known_as is not None,
        "known_as": finding.known_as,
        "source": Path(os.path.relpath(listed.folder / "repro.dart", out)).as_posix(),
        "lines": finding.subject.lines,
        "confirmed": finding.confirmed,
        "target": finding.backend.name,
        "command": finding.command,
        "versions": finding.versions,
        "basis": finding.expectation.basis,
        "origin": finding.origin,
        "occurrences": listed.occurrences,
        "unreduced": listed.unreduced,
    }
