"""The regression corpus: a folder with `NAME.json` and `NAME.dart` for each case."""

import hashlib
import json
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, Literal

from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match
from referencing import Registry, Resource

from harness.compare import Kind, first_difference, kind_of_difference
from harness.emitter import to_dart
from harness.files import write_atomically
from harness.lab import Lab, Target
from harness.loading import CASE_FORMAT, CASE_VERSION, naming
from harness.records import from_json, to_json
from harness.runner.modes import PLAIN, Mode
from harness.sdk import Dart
from harness.sdk.dart import release_of
from machine.engine import run
from machine.errors import DartconformError, InvalidProgram
from machine.kernel import codec
from machine.kernel.nodes import Program
from machine.kernel.schema import SCHEMA_FILE
from machine.kernel.verifier import verify
from machine.kernel.walk import room_for_nesting
from machine.outcome import Outcome

SHIPPED = Path(__file__).parent.parent / "corpus"

Blame = Literal["front-end", "runtime", "optimizer", "machine", "unknown"]


@dataclass(frozen=True)
class Failure:
    """How Dart is known to get a case wrong. `versions` says of each version tried whether it does."""

    kind: Kind
    blame: Blame
    versions: dict[str, bool] = field(default_factory=dict)
    flags: tuple[str, ...] = ()
    headline: str = ""
    report: str | None = None

    def is_expected_on(self, version: str) -> bool:
        """A version that was not tried is taken to be like the nearest earlier one that was."""
        tried = sorted(self.versions, key=release_of)
        earlier = [other for other in tried if release_of(other) <= release_of(version)]
        return not tried or self.versions[earlier[-1] if earlier else tried[0]]


@dataclass(frozen=True)
class Case:
    origin: str
    expected: Outcome
    program: Program
    failure: Failure | None = None


@cache
def _validator() -> Draft202012Validator:
    program = Resource.from_contents(json.loads(SCHEMA_FILE.read_text()))
    schema = json.loads(Path(__file__).with_name("case.schema.json").read_text())
    return Draft202012Validator(schema, registry=program @ Registry())


def _check_schema(document: Any) -> None:
    with room_for_nesting():
        if error := best_match(_validator().iter_errors(document)):
            raise InvalidProgram(
                f"schema violation at {error.json_path}: {error.message[:200]}. Correct it to match case.schema.json."
            )


def read_case(path: Path, checked: bool = True) -> Case:
    with naming(path):
        document = codec.parse_json(codec.read_bytes(path))
        codec.check_envelope(document, CASE_FORMAT, CASE_VERSION)
        # The codec says what is wrong with a program more exactly than the schema can.
        program = codec.decode_program(document.get("program"))
        _check_schema(document if checked else {**document, "program": {"node": "Program", "procedures": []}})
        verify(program)
        return from_json(Case, document)


def case_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("*.json") if not path.name.startswith("."))


def new_case(program: Program, origin: str, failure: Failure | None = None) -> Case:
    outcome = run(program).outcome
    if not outcome.ending.is_answer:
        raise DartconformError(
            f"the machine gives this program no outcome ({outcome.ending}), so it cannot be a case"
        )
    return Case(origin, outcome, program, failure)


def add_case(folder: Path, case: Case, name: str | None = None) -> Path:
    """Never replaces another case. The JSON file comes last, so a case is there whole or not at all."""
    source = to_dart(case.program)
    name = (
        name
        or f"{case.failure.kind if case.failure else 'case'}-{hashlib.sha256(source.encode()).hexdigest()[:8]}"
    )
    if not re.fullmatch(r"[A-Za-z0-9][\w-]*", name):
        raise DartconformError(f"`{name}` cannot name a case; use letters, digits, `-` and `_`")
    path = folder / f"{name}.json"
    if path.exists():
        if read_case(path).program != case.program:
            raise DartconformError(f"{path} holds another case; choose another name with --name")
        return path
    document = {"format": CASE_FORMAT, "version": CASE_VERSION, **to_json(case)}
    _check_schema(document)
    program = json.dumps(document.pop("program"), separators=(",", ":"))
    write_atomically(path.with_suffix(".dart"), source)
    write_atomically(path, f'{json.dumps(document, indent=1)[:-2]},\n "program": {program}\n}}\n')
    return path


@dataclass(frozen=True)
class Replay:
    status: Literal["passes", "fails", "fails as expected", "now passes"]
    detail: str = ""


def replay(path: Path, dart: Dart, lab: Lab) -> Replay:
    """Runs the stored tree on the machine and the stored source on Dart, against the stored outcome."""
    case, source = read_case(path), path.with_suffix(".dart")
    if (outcome := run(case.program).outcome) != case.expected:
        difference = first_difference(case.expected, outcome)
        return Replay(
            "fails",
            f"the machine now gives {difference.actual!r} for {difference.expected!r}, at line {difference.line}",
        )
    if not source.is_file():
        raise DartconformError(f"{source} is missing; write it again with `dartconform show --dart {path}`")
    failure = case.failure
    target = Target(dart, Mode("stored", failure.flags) if failure and failure.flags else PLAIN)
    actual = lab.run([source], [target])[0][target]
    if failure and kind_of_difference(case.expected, actual) is None:
        # Some bugs show only when the program is the whole of its process.
        actual = lab.run_alone(source, target)
    is_expected = failure is not None and failure.is_expected_on(dart.version)
    if kind_of_difference(case.expected, actual) is None:
        return (
            Replay("now passes", f"Dart {dart.version} no longer has this bug; note that in the case")
            if is_expected and failure and failure.kind != "flaky"
            else Replay("passes")
        )
    is_too_new = actual.ending.kind == "rejected" and dart.release < required_release(case.program)
    return Replay(
        "fails as expected" if is_expected or is_too_new else "fails",
        str(first_difference(case.expected, actual)),
    )


def required_release(program: Program) -> tuple[int, ...]:
    return (3, 3) if any(extension.is_type for extension in program.extensions) else (3, 0)
