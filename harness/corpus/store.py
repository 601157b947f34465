"""Reading and writing a corpus: a folder with `NAME.json` and `NAME.dart` for each case."""

import hashlib
import json
import re
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match
from referencing import Registry, Resource

from harness.corpus.signature import Failure
from harness.emitter import to_dart, to_files
from harness.files import write_atomically
from harness.loading import CASE_FORMAT, CASE_VERSION, naming
from harness.records import from_json, to_json
from harness.sdk.dart import is_version, release_of
from machine.engine import run
from machine.errors import DartconformError, InvalidProgram
from machine.kernel.storage import codec
from machine.kernel.storage.schema import SCHEMA_FILE
from machine.kernel.syntax.language import written_for
from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.walk import room_for_nesting
from machine.kernel.verifier import verify
from machine.outcome import Outcome

SHIPPED = Path(__file__).parents[2] / "corpus"


@dataclass(frozen=True)
class Case:
    origin: str
    expected: Outcome
    program: Program
    failure: Failure | None = None


@cache
def _validator() -> Draft202012Validator:
    program = Resource.from_contents(json.loads(SCHEMA_FILE.read_text()))
    schema = json.loads((Path(__file__).parent.parent / "case.schema.json").read_text())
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
    failing = (
        [release_of(v) for v, fails in failure.versions.items() if fails and is_version(v)] if failure else []
    )
    return Case(origin, outcome, written_for(program, min(failing, default=None)), failure)


def _default_name(case: Case) -> str:
    digest = hashlib.sha256(to_dart(case.program).encode()).hexdigest()[:8]
    return f"{case.failure.kind if case.failure else 'case'}-{digest}"


def add_case(folder: Path, case: Case, name: str | None = None) -> Path:
    """Never replaces another case. The JSON file comes last, so a case is there whole or not at all."""
    name = name or _default_name(case)
    if not re.fullmatch(r"[A-Za-z0-9][\w-]*", name):
        raise DartconformError(f"`{name}` cannot name a case; use letters, digits, `-` and `_`")
    path = folder / f"{name}.json"
    if path.exists():
        if replace(read_case(path).program, language=case.program.language) != case.program:
            raise DartconformError(f"{path} holds another case; choose another name with --name")
        return path
    document = _as_json(case)
    for file, text in to_files(case.program, name).items():
        write_atomically(folder / file, text)
    write_atomically(path, document)
    return path


def write_case(path: Path, case: Case) -> None:
    """Replaces what is said of the case, and leaves its source."""
    write_atomically(path, _as_json(case))


def _as_json(case: Case) -> str:
    document = {"format": CASE_FORMAT, "version": CASE_VERSION, **to_json(case)}
    _check_schema(document)
    program = json.dumps(document.pop("program"), separators=(",", ":"))
    return f'{json.dumps(document, indent=1)[:-2]},\n "program": {program}\n}}\n'
