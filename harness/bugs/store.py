"""Reading and writing a corpus: a folder with `NAME.json` and `NAME.dart` for each case.

The cases lie either in the folder itself, or in `BLAME/BUG/` and `passing/` below it.
"""

import hashlib
import json
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, get_args

from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match

from harness.backends import semantics_of
from harness.files import holds, refuse_to_overwrite, write_atomically
from harness.sdk.dart import is_version, release_of
from harness.signature import Blame, Failure
from harness.source.files import renamed
from harness.storage import from_json, to_json
from harness.subjects import Subject, subject_of_case
from harness.subjects.loading import CASE_FORMAT, CASE_VERSION, naming
from machine.errors import DartconformError, InvalidProgram
from machine.kernel.storage import codec
from machine.kernel.verifier import verify
from machine.outcome import Outcome

SHIPPED = Path(__file__).parents[2] / "corpus"
_PASSING = "passing"
_PLACES = ("", f"{_PASSING}/", *(f"{blame}/*/" for blame in get_args(Blame)))


@dataclass(frozen=True)
class Case:
    origin: str
    expected: Outcome
    subject: Subject
    failure: Failure | None = None


@cache
def _validator() -> Draft202012Validator:
    """It leaves the program to the codec, which says more exactly what is wrong with one."""
    schema = json.loads((Path(__file__).parent.parent / "case.schema.json").read_text())
    return Draft202012Validator(schema | {"else": {"properties": {"program": {"type": "object"}}}})


def _check_schema(document: Any) -> None:
    if error := best_match(_validator().iter_errors(document)):
        raise InvalidProgram(
            f"schema violation at {error.json_path}: {error.message[:200]}. Correct it to match case.schema.json."
        )


def _document(path: Path) -> dict[str, Any]:
    """In the current format."""
    document: dict[str, Any] = codec.parse_json(codec.read_bytes(path))
    codec.check_envelope(document, CASE_FORMAT, CASE_VERSION)
    _check_schema(document)
    if document["version"] < 3 and (failure := document.get("failure")):
        monitor, backend = ("type-flow", "aot") if failure["blame"] == "aot" else ("static-types", "vm")
        failure["component"] = monitor if failure["kind"] == "unsound" else backend
    return document


def read_failure(path: Path) -> Failure | None:
    """This is much faster than reading the whole case."""
    with naming(path):
        failure = _document(path).get("failure")
    return from_json(failure, Failure) if failure else None


def read_case(path: Path) -> Case:
    with naming(path):
        document = _document(path)
        if program := document["program"] and codec.decode_program(document["program"]):
            verify(program)
        subject = subject_of_case(path, program, document.get("language"))
    failure = from_json(document["failure"], Failure) if document.get("failure") else None
    return Case(document["origin"], from_json(document["expected"], Outcome), subject, failure)


def case_files(folder: Path) -> list[Path]:
    """In the order of their names."""
    paths = (path for place in _PLACES for path in folder.glob(f"{place}[!.]*.json"))
    return sorted(paths, key=lambda path: path.name)


def case_named(name: str, folder: Path = SHIPPED) -> Path | None:
    return next((path for path in case_files(folder) if path.stem == name), None)


def outcome_to_keep(outcome: Outcome) -> Outcome:
    if not outcome.ending.is_answer:
        raise DartconformError(
            f"the machine gives this program no outcome ({outcome.ending}), so it cannot be a case"
        )
    return outcome


def new_case(
    subject: Subject, origin: str, failure: Failure | None = None, expected: Outcome | None = None
) -> Case:
    """`expected` counts only where the machine cannot say by itself."""
    if (expected is None or expected.ending.kind != "rejected") and (
        predicted := subject.prediction(semantics_of(failure))
    ):
        expected = outcome_to_keep(predicted)
    assert expected is not None
    if expected.ending.kind == "open":
        raise DartconformError(
            "only the first lines of its output are specified, so it cannot be a case; reduce it, or remove the rest"
        )
    if expected.ending.kind not in ("normal", "error", "value", "rejected"):
        expected = Outcome(expected.lines)
    # A Dart older than any that is known to fail it may read it in another way.
    versions = failure.versions if failure else {}
    oldest = min(
        (release_of(v)[:2] for v, fails in versions.items() if fails and is_version(v)), default=None
    )
    return Case(origin, expected, subject.in_language(oldest), failure)


def _folder_for(case: Case, name: str, corpus: Path) -> Path:
    """A corpus is kept flat unless it has cases in folders already."""
    if all(path.parent == corpus for path in case_files(corpus)):
        return corpus
    if case.failure is None:
        return corpus / _PASSING
    first = case_named(bug := case.failure.bug or name, corpus)
    return first.parent if first else corpus / case.failure.blame / bug


def _component_of(case: Case) -> str:
    """Empty for the VM, and for a case that passes."""
    return case.failure.component if case.failure and case.failure.component != "vm" else ""


def add_case(corpus: Path, case: Case, name: str | None = None) -> Path:
    """Never replaces another case. The JSON file comes last, so a case is there whole or not at all."""
    # One program can show a bug in each of several components.
    component = _component_of(case)
    digest = hashlib.sha256((case.subject.listing + component).encode()).hexdigest()[:8]
    name = name or f"{case.failure.kind if case.failure else 'case'}-{digest}"
    if not re.fullmatch(r"[A-Za-z0-9][\w-]*", name):
        raise DartconformError(f"`{name}` cannot name a case; use letters, digits, `-` and `_`")
    if path := case_named(name, corpus):
        if ((kept := read_case(path)).subject.words, _component_of(kept)) != (case.subject.words, component):
            raise DartconformError(f"{path} holds another case; choose another name with --name")
        return path
    folder, document = _folder_for(case, name, corpus), _as_json(case)
    texts = {folder / file: text for file, text in renamed(case.subject.files, name).items()}
    others = (file for file, text in texts.items() if not holds(file, text))
    refuse_to_overwrite(others, "choose another name with --name")
    for file, text in texts.items():
        write_atomically(file, text)
    write_atomically(path := folder / f"{name}.json", document)
    return path


def write_case(path: Path, case: Case) -> None:
    """Replaces what is said of the case, and leaves its source."""
    write_atomically(path, _as_json(case))


def _as_json(case: Case) -> str:
    """The tree takes one line, so that the rest can be read and edited."""
    program, language = case.subject.as_case()
    document = {"format": CASE_FORMAT, "version": CASE_VERSION, "origin": case.origin}
    document |= {"expected": to_json(case.expected), "failure": to_json(case.failure)}
    document |= {"language": language} if language else {}
    tree = json.dumps(to_json(program), separators=(",", ":"))
    text = f'{json.dumps(document, indent=1)[:-2]},\n "program": {tree}\n}}\n'
    _check_schema(codec.parse_json(text))
    return text
