"""`docs/dart-bugs.md`: the bugs that the corpus has, one row for each cause."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import median
from typing import get_args

from harness.bugs.catalogue import Form, read_forms
from harness.bugs.store import SHIPPED
from harness.sdk import DEFAULT_VERSION
from harness.sdk.dart import release_of
from harness.signature import Grade, Source
from harness.source.files import read_files

_INTRODUCTION = """# Dart bugs

`make generated` writes this page from `corpus/`. Each name is a case there, in the folder `BLAME/BUG`: a reduced program that is
expected to fail, with its [signature](known-bugs.md#signatures). A case also says where it came from, which for most is a seed
and the number of a program. The generators change, so a seed gives that program only near the commit that added the case.
Where a production was run alone, the case was also shortened without the reducer.

```sh
dartconform corpus list
dartconform corpus verify --dart 3.12.1
dartconform corpus report --dart 3.12.1 --out reports
```

The last writes a report for each case that still fails, ready to paste. These three read the folder `corpus`, or where there is
none, the cases that are installed with dartconform.

A row is one cause, and its further names are other forms of it. Who is wrong, which forms share a cause, the grade, and which section a
report cites are a language model's judgement. That rests on the specification, the versions that fail, the compiler passes that a
bug needs, and the frames of a crash. A range of versions stands for those within it that were [run](sdks.md#what-has-been-run).
"None found" means that a search of Dart's issues found no report. It does not prove that there is none.

| Grade | Means |
|---|---|
| Serious | Wrong code, unsoundness or a crash, on code that someone might write |
| Minor | The same on code that is unlikely to be written; or valid code is rejected, or a likely mistake is accepted |
| Trivial | The code is invalid and unlikely, or the difference does no harm |
| Arguable | The specification can be read either way, or no output shows the fault |

| Mark | Means |
|---|---|
| Crash | The compiler or the VM crashes |
| Unsound | A value gets a type that it does not have |
| In view | A reproducer was at hand when the generators were written, so finding it says little about them |

"Found by" names the source of the first program that showed the bug: `fuzz` (generated), `fuzz --like` (variations),
`fuzz --invalid` (invalid), a test of co19 as it stands (co19), or a program that was written for the purpose (written).
"""
_PARTS = {
    "front-end": "Front end",
    "runtime": "Runtime",
    "optimizer": "Optimiser",
    "aot": "Release pipeline",
    "dart2wasm": "dart2wasm",
    "dart2js": "dart2js",
    "ddc": "DDC",
    "analyzer": "Analyzer",
    "formatter": "Formatter",
    "unknown": "Not assigned",
}
_GRADES = get_args(Grade)
_NEEDS = {
    "optimizer": "Their cases use the flags of the mode `optimized`, which make the VM optimise at once. "
    "Many also show without flags in a loop that runs long enough.\n\n",
    "aot": "These need the mode [`aot`](release-builds.md).\n\n",
}


@dataclass(frozen=True)
class _Cause:
    """The first of its `forms` speaks for it."""

    forms: Sequence[Form]

    @property
    def versions(self) -> dict[str, bool]:
        said = [form.failure.versions for form in self.forms]
        names = sorted({version for versions in said for version in versions}, key=release_of)
        return {version: any(versions.get(version) for versions in said) for version in names}

    @property
    def marks(self) -> set[str]:
        kinds = {form.failure.kind for form in self.forms} & {"crash", "unsound"}
        return {*kinds, *(mark for form in self.forms for mark in form.failure.marks)}

    @property
    def grade(self) -> str:
        return "arguable" if "arguable" in self.marks else self.forms[0].failure.grade or ""

    @property
    def blame(self) -> str:
        return self.forms[0].failure.blame

    @property
    def lines(self) -> int:
        files = read_files(self.forms[0].path.with_suffix(".dart"))
        return sum(len(text.splitlines()) for text in files.values())


def _causes() -> list[_Cause]:
    forms = {form.name: form for form in read_forms([SHIPPED])}
    by_cause = defaultdict(list)
    for form in forms.values():
        by_cause[forms[form.bug].failure.same_cause_as or form.bug].append(form)
    return [
        _Cause(sorted(found, key=lambda form: (form.name != name, form.name != form.bug)))
        for name, found in sorted(by_cause.items())
    ]


def _ranges(versions: dict[str, bool]) -> str:
    runs = (list(run) for fails, run in groupby(versions, versions.__getitem__) if fails)
    return ", ".join(run[0] if len(run) == 1 else f"{run[0]} to {run[-1]}" for run in runs)


def _row(cause: _Cause) -> str:
    failures = [form.failure for form in cause.forms]
    reports = dict.fromkeys(failure.report for failure in failures if failure.report)
    summaries = [failure.summary.removesuffix(".") for failure in failures if failure.summary]
    cells = (
        ", ".join(f"`{form.name}`" for form in cause.forms),
        " ".join(f"{summary}." for summary in summaries).replace("|", "\\|"),
        _ranges(cause.versions),
        cause.grade.capitalize(),
        ", ".join(m.replace("-", " ") for m in sorted(cause.marks - {"unreported", "arguable"})).capitalize(),
        failures[0].found_by or "",
        ", ".join(reports) or ("None found" if "unreported" in cause.marks else "Not searched for"),
    )
    return f"| {' | '.join(cells)} |"


def _table(corner: str, rows: Mapping[str, Sequence[_Cause]]) -> list[str]:
    header = [corner, "All", *(grade.capitalize() for grade in _GRADES)]
    lines = [f"| {' | '.join(header)} |", "|---" * len(header) + "|"]
    for label, some in rows.items():
        counts = len(some), *(sum(cause.grade == grade for cause in some) for grade in _GRADES)
        lines += [f"| {label} | {' | '.join(map(str, counts))} |"] * bool(some)
    return [*lines, ""]


def _counts(causes: Sequence[_Cause]) -> str:
    in_view = [cause for cause in causes if "in-view" in cause.marks]
    arguable = [cause for cause in causes if cause.marks & {"arguable", "in-view"} == {"arguable"}]
    clear = [cause for cause in causes if not cause.marks & {"arguable", "in-view"}]
    current = [cause for cause in clear if cause.versions.get(DEFAULT_VERSION)]
    by_part = {name: [cause for cause in current if cause.blame == blame] for blame, name in _PARTS.items()}
    by_source = {
        source.capitalize(): [cause for cause in current if cause.forms[0].failure.found_by == source]
        for source in get_args(Source)
    }
    return "\n".join(
        [
            "## Counts",
            "",
            f"Dart {DEFAULT_VERSION} has {len(current)} of these bugs, and {len(clear) - len(current)} more are only in older versions. "
            f"Not counted are {len(arguable)} arguable ones, and {len(in_view)} that were in view.",
            "",
            *_table(f"In {DEFAULT_VERSION}", {**by_part, "All": current}),
            *_table("Found by", by_source),
            f"Their median reproducer has {median(cause.lines for cause in current):g} lines, its language comment included.",
            "",
        ]
    )


def _section(blame: str, causes: Sequence[_Cause]) -> str:
    """Those of the newest Dart come first."""

    def last_seen(cause: _Cause) -> tuple[int, ...]:
        return max(release_of(version) for version, fails in cause.versions.items() if fails)

    header = (
        "| Case | What goes wrong | Versions | Grade | Marks | Found by | Report |\n" + "|---" * 7 + "|\n"
    )
    rows = "".join(f"{_row(cause)}\n" for cause in sorted(causes, key=last_seen, reverse=True))
    return f"## {_PARTS[blame]}\n\n{_NEEDS.get(blame, '')}{header}{rows}"


def bug_reference() -> str:
    causes = _causes()
    by_blame = {blame: [cause for cause in causes if cause.blame == blame] for blame in _PARTS}
    sections = [_section(blame, some) for blame, some in by_blame.items() if some]
    return "\n".join([_INTRODUCTION, _counts(causes), *sections])
