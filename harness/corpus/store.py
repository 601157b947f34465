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
from harness.files import holds, refuse_to_overwrite, write_atomically
from harness.lab import Target
from harness.loading import CASE_FORMAT, CASE_VERSION, is_source_case, naming
from harness.records import from_json, to_json
from harness.sdk import PINNED
from harness.sdk.dart import is_version, release_of
from harness.sdk.packages import marked_language
from harness.source.files import MAIN, Files, read_files, renamed
from machine.engine import run
from machine.errors import DartconformError, InvalidProgram
from machine.kernel.storage import codec
from machine.kernel.storage.schema import SCHEMA_FILE
from machine.kernel.syntax.language import Language, language_of, spelled, written_for
from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.walk import room_for_nesting
from machine.kernel.verifier import verify
from machine.outcome import Outcome

SHIPPED = Path(__file__).parents[2] / "corpus"


@dataclass(frozen=True)
class Case:
    """Without a tree for its `program` it has only its source, which needs at least this `language`."""

    origin: str
    expected: Outcome
    program: Program | None
    failure: Failure | None = None
    language: str | None = None

    @property
    def needed_language(self) -> Language:
        return language_of(self.program) if self.program else release_of(self.language or "")

    def is_for(self, target: Target) -> bool:
        if self.program is not None:
            return target.has_language_of(self.program)
        return target.dart is None or target.dart.language >= self.needed_language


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
        if is_source_case(document):
            _check_schema(document)
            return from_json(Case, document)
        # The codec says what is wrong with a program more exactly than the schema can.
        program = codec.decode_program(document.get("program"))
        _check_schema(document if checked else {**document, "program": {"node": "Program", "procedures": []}})
        verify(program)
        return from_json(Case, document)


def case_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("*.json") if not path.name.startswith("."))


def _oldest_failing(failure: Failure | None) -> tuple[int, ...] | None:
    versions = failure.versions if failure else {}
    return min((release_of(v) for v, fails in versions.items() if fails and is_version(v)), default=None)


def outcome_to_keep(program: Program) -> Outcome:
    outcome = run(program).outcome
    if not outcome.ending.is_answer:
        raise DartconformError(
            f"the machine gives this program no outcome ({outcome.ending}), so it cannot be a case"
        )
    return outcome


def new_case(program: Program, origin: str, failure: Failure | None = None) -> Case:
    return Case(origin, outcome_to_keep(program), written_for(program, _oldest_failing(failure)), failure)


def new_source_case(files: Files, expected: Outcome, origin: str, failure: Failure | None) -> Case:
    """A Dart older than any that is known to fail it may read it in another way."""
    language = marked_language(files[MAIN].encode()) or min((_oldest_failing(failure) or PINNED)[:2], PINNED)
    if expected.ending.kind == "open":
        raise DartconformError(
            "only the first lines of its output are specified, so it cannot be a case; reduce it, or remove the rest"
        )
    if expected.ending.kind not in ("normal", "error", "value"):
        expected = Outcome(expected.lines)
    return Case(origin, expected, None, failure, spelled(language))


def _default_name(case: Case, files: Files | None) -> str:
    text = to_dart(case.program) if case.program else "".join((files or {}).values())
    return f"{case.failure.kind if case.failure else 'case'}-{hashlib.sha256(text.encode()).hexdigest()[:8]}"


def _holds(path: Path, case: Case, files: Files | None) -> bool:
    held = read_case(path).program
    if held is None or case.program is None:
        return files is not None and read_files(path.with_suffix(".dart")) == files
    return replace(held, language=case.program.language) == case.program


def add_case(folder: Path, case: Case, name: str | None = None, files: Files | None = None) -> Path:
    """With `files` for its source, or else with its tree's.

    Never replaces another case. The JSON file comes last, so a case is there whole or not at all.
    """
    name = name or _default_name(case, files)
    if not re.fullmatch(r"[A-Za-z0-9][\w-]*", name):
        raise DartconformError(f"`{name}` cannot name a case; use letters, digits, `-` and `_`")
    path = folder / f"{name}.json"
    if path.exists():
        if not _holds(path, case, files):
            raise DartconformError(f"{path} holds another case; choose another name with --name")
        return path
    document = _as_json(case)
    texts = to_files(case.program, name) if case.program and not files else renamed(files or {}, name)
    others = (folder / file for file, text in texts.items() if not holds(folder / file, text))
    refuse_to_overwrite(others, "choose another name with --name")
    for file, text in texts.items():
        write_atomically(folder / file, text)
    write_atomically(path, document)
    return path


def write_case(path: Path, case: Case) -> None:
    """Replaces what is said of the case, and leaves its source."""
    write_atomically(path, _as_json(case))


def _as_json(case: Case) -> str:
    document = {"format": CASE_FORMAT, "version": CASE_VERSION, **to_json(case)}
    if case.language is None:
        del document["language"]
    _check_schema(document)
    program = json.dumps(document.pop("program"), separators=(",", ":"))
    return f'{json.dumps(document, indent=1)[:-2]},\n "program": {program}\n}}\n'
