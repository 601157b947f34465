"""What tells one bug of Dart's from another: the versions that have it, how it fails, and what cures it."""

import re
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import Literal

from harness.compare import Kind, first_difference, kind_of_difference
from harness.sdk.dart import is_version, release_of
from machine.outcome import Outcome

Blame = Literal[
    "front-end",
    "runtime",
    "optimizer",
    "aot",
    "dart2wasm",
    "dart2js",
    "ddc",
    "analyzer",
    "formatter",
    "machine",
    "unknown",
]

Grade = Literal["serious", "minor", "trivial"]
Source = Literal["generated", "variations", "invalid", "co19", "written"]
Mark = Literal["unsound", "arguable", "in-view", "unreported"]

COMPILER_CRASH, OUT_OF_MEMORY = "Crash when compiling", "out of memory"
# The second line of a disagreement, before the syntax around its first error.
PLACE = "within: "
_KEPT_FRAMES = 3
_QUOTED_OR_NUMBER = re.compile(r"(?<!\w)'[^\n]*?'(?=[ .,?\n]|$)|\d+")
_WHY_NOT_A_SUBTYPE = re.compile(r" because _ is nullable and _ isn't\.")
_BUILD = re.compile(r'^version=(\S+) .* on "(\w+)"', re.MULTILINE)
_OWN_FRAME = re.compile(r"^#\d+ +(.+?) \(package:([^:)]+)", re.MULTILINE)
_REPORTS_PROBLEMS = re.compile(r"/(?:problems|stack_listener\w*|conversions|diagnostic\.g)\.dart")
_FRAME = re.compile(r"^ +pc \w+ fp \w+ (?:/.*/)?(?!Unknown symbol)(.*)", re.MULTILINE)


def family(kind: Kind) -> Kind:
    """Whether a wrong result ends in an exception depends on what the program happens to catch."""
    return "wrong-output" if kind == "wrong-exception" else kind


def are_compatible(one: Blame, other: Blame) -> bool:
    """Where Dart's Kernel cannot be read, the front end and the runtime cannot be told apart. Nor has a disagreement a blame."""
    return one == other or {one, other} - {"unknown"} in ({"runtime"}, {"front-end"}, {"analyzer"})


def plain_cause(text: str) -> str:
    """A diagnostic or a failed assertion, without what varies with the program or the version."""
    cause = _QUOTED_OR_NUMBER.sub("_", text.strip()).replace("for the class", "for the type")
    # The front end names the file only if it crashes within a function's body.
    return _WHY_NOT_A_SUBTYPE.sub(".", cause).replace(f"{COMPILER_CRASH} _:", f"{COMPILER_CRASH}:")


def headline(outcome: Outcome) -> str:
    """The cause of a crash or a rejection, without what varies from program to program."""
    text = outcome.ending.text
    if outcome.ending.kind == "rejected":
        return plain_cause(text.partition("Error: ")[2].partition("\n")[0])
    if outcome.ending.kind == "disagreement":
        return plain_cause(text.partition("\n")[0])
    return text.partition("\n")[0] if outcome.ending.kind == "crash" else ""


def recursing(functions: list[str]) -> str:
    """One of those that fill a stack. Which of them is at its top is chance."""
    return min((name for name in functions if functions.count(name) > 1), default="")


def _crash_site(outcome: Outcome) -> str:
    """The function of a compiler that has crashed, if it says. Many bugs share a message such as "Null check operator"."""
    text = outcome.ending.text
    if outcome.ending.kind != "crash" or not text.startswith(COMPILER_CRASH):
        return ""
    functions = [name for name, file in _OWN_FRAME.findall(text) if not _REPORTS_PROBLEMS.search(file)]
    return recursing(functions) if "Stack Overflow" in headline(outcome) else next(iter(functions), "")


def cause_of(outcome: Outcome) -> str:
    """What is the same each time that one bug crashes or rejects a program."""
    return _crash_site(outcome) or headline(outcome)


def goes_wrong_alike(expected: Outcome, one: Outcome, other: Outcome) -> bool:
    """Whether two runs of one program first print the same wrong line, or fail with the same headline."""

    def first_fault(outcome: Outcome) -> object:
        return first_difference(expected, outcome) if outcome.ending.is_answer else headline(outcome)

    return kind_of_difference(expected, one) is not None and first_fault(one) == first_fault(other)


def _frames(report: str) -> tuple[str, ...]:
    if report.startswith(COMPILER_CRASH):
        return tuple(re.findall(r"^#\d+ +(\S+)", report, re.MULTILINE)[:_KEPT_FRAMES])
    frames = _FRAME.findall(report)
    # A failed assertion first calls what prints the report.
    reporters = [index for index, frame in enumerate(frames) if "DumpNativeStackTrace" in frame]
    own = frames[max(reporters, default=-1) + 1 :]
    # Where the executable has no symbols, the offset is all there is.
    return tuple(re.sub(r"\(.*", "", frame) for frame in own[:_KEPT_FRAMES])


@dataclass(frozen=True)
class Symptom:
    """One way in which a program fails.

    A rejection has its diagnostics for `causes`. A crash has one cause, and the topmost `frames` in that `build`
    of the VM. A wrong result has its `outcome`. A disagreement has one cause, and the syntax around it for `frames`.
    """

    kind: Kind
    causes: tuple[str, ...] = ()
    build: str = ""
    frames: tuple[str, ...] = ()
    outcome: Outcome | None = None

    @staticmethod
    def of(expected: Outcome, actual: Outcome) -> "Symptom | None":
        """None if nothing is wrong."""
        kind, text = kind_of_difference(expected, actual), actual.ending.text
        if kind is None:
            return None
        if kind == "rejected":
            diagnostics = re.findall(r"Error: (.*)", text) or text.splitlines()[:1]
            return Symptom(kind, tuple(dict.fromkeys(map(plain_cause, diagnostics))))
        if kind == "disagreement":
            return Symptom(
                kind, (headline(actual),), frames=tuple(text.split("\n")[1].removeprefix(PLACE).split())
            )
        if kind == "crash":
            build = _BUILD.search(text)
            cause = plain_cause(text.partition("\n")[0])
            return Symptom(kind, (cause,), " ".join(build.groups()) if build else "", _frames(text))
        return Symptom(kind, outcome=actual if actual.ending.is_answer else None)

    @property
    def is_compile_failure(self) -> bool:
        return self.kind == "rejected" or "".join(self.causes).startswith(COMPILER_CRASH)

    @property
    def is_signal(self) -> bool:
        """A crash of the running program that names no failed assertion."""
        return "".join(self.causes).startswith(("si_signo", "signal"))

    @property
    def frameless(self) -> "Symptom":
        """The cause of a release build's crash is its topmost frame."""
        top = plain_cause(self.frames[0]) if self.frames and self.kind == "crash" else ""
        return Symptom(self.kind, tuple(plain_cause(cause).replace(top, "") for cause in self.causes))

    @property
    def has_telling_frames(self) -> bool:
        """Not if they name the program's own functions, or the call of wasm-opt, which fails on every invalid module."""
        top = "".join(self.frames[:1])
        return (
            bool(top)
            and not top.startswith(("[Optimized]", "[Unoptimized]", "[Stub]"))
            and "runWasmOpt" not in top
        )

    @property
    def _own_frames(self) -> tuple[str, ...]:
        """Below a visitor's `accept`, a compiler's frames only say which syntax surrounds the fault."""
        return tuple(takewhile(lambda frame: not frame.endswith(".accept"), self.frames))

    def could_be(self, other: "Symptom") -> bool:
        """Whether the bug that gave `other` in one program could give this in another."""
        return (
            family(self.kind) == family(other.kind)
            and set(map(plain_cause, self.causes[:1])) <= set(map(plain_cause, other.causes))
            and (self.kind != "crash" or self.build != other.build or self._own_frames == other._own_frames)
        )

    def repeats(self, other: "Symptom") -> bool:
        """Whether one program has failed twice in the same way."""
        if self.outcome is None or other.outcome is None:
            return self.outcome == other.outcome and self.could_be(other)
        # Either may know only that something was uncaught.
        return not (
            kind_of_difference(self.outcome, other.outcome)
            and kind_of_difference(other.outcome, self.outcome)
        )


@dataclass(frozen=True)
class Failure:
    """How Dart is known to get a case wrong.

    The case fails on the back end of that `component`, with those `flags`. `versions` says of each version or named
    build that was run whether it fails there.

    `bug` names the case of which this is another form. Switching off a pass in `cured_by` cures every program
    with the bug, one in `sometimes_cured_by` cures some, and no other does. A case of format 1 has neither
    `symptoms` nor `cured_by`, only `kind` and `headline`.

    The fields from `summary` on are for people, and triage does not read them.
    """

    kind: Kind
    blame: Blame
    versions: dict[str, bool] = field(default_factory=dict)
    component: str = "vm"
    flags: tuple[str, ...] = ()
    headline: str = ""
    report: str | None = None
    bug: str | None = None
    symptoms: tuple[Symptom, ...] = ()
    cured_by: tuple[str, ...] | None = None
    sometimes_cured_by: tuple[str, ...] = ()
    summary: str = ""
    marks: tuple[Mark, ...] = ()
    same_cause_as: str | None = None
    citations: tuple[str, ...] = ()
    grade: Grade | None = None
    found_by: Source | None = None

    def last_word_on(self, version: str) -> bool | None:
        """Whether that version fails, or else the nearest earlier one that was run. None if there is none."""
        if version in self.versions:
            return self.versions[version]
        earlier = [
            other for other in self.versions if is_version(other) and release_of(other) <= release_of(version)
        ]
        return self.versions[max(earlier, key=release_of)] if earlier else None

    def is_shown_by(self, symptom: Symptom, implementation: str) -> bool:
        """Whether the case's own program, failing with this symptom there, fails by this bug."""
        if (
            implementation not in self.versions
            and symptom.kind == "crash"
            and symptom.frameless in (s.frameless for s in self.symptoms)
        ):
            # Functions of the compiler get other names from version to version.
            return True
        if self.symptoms:
            same_build = [stored for stored in self.symptoms if stored.build == symptom.build]
            return any(symptom.repeats(stored) for stored in same_build or self.symptoms)
        if self.kind == "flaky":
            return symptom.kind != "rejected"
        # Format 1 cut some diagnostics short at an apostrophe.
        beginning = plain_cause(self.headline).removesuffix("_.")
        return symptom.kind == self.kind and "".join(symptom.causes[:1]).startswith(beginning)

    def seen_on(self, version: str, symptom: Symptom | None) -> "Failure":
        """With what a run of the case on that version has shown."""
        is_news = symptom is not None and symptom not in self.symptoms
        versions = self.versions | {version: symptom is not None}
        return replace(
            self,
            versions=dict(sorted(versions.items(), key=lambda entry: release_of(entry[0]))),
            symptoms=(*self.symptoms, symptom) if symptom and is_news else self.symptoms,
        )
