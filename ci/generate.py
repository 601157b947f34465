"""Rewrites the files that are derived from the code. A test fails when one is out of date."""

import gzip
import json
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ci.bug_reference import bug_reference
from ci.invalid_reference import invalid_reference
from ci.library_reference import library_reference
from ci.rule_reference import rule_reference
from harness.backends.front_end import compile_file
from harness.sdk import pinned_dart
from machine.kernel.printing.surface_nodes import to_text
from machine.kernel.storage.codec import dumps, from_document
from machine.kernel.storage.dill import read_component
from machine.kernel.storage.schema import SCHEMA_FILE, program_schema
from machine.kernel.syntax.nodes import Class, Procedure
from machine.kernel.type_system.hierarchy import CORE_LIBRARY_FILE


def _is_stub(procedure: Procedure) -> bool:
    """The front end adds one that throws for each private member of an implemented platform class."""
    return procedure.name.startswith(
        "_"
    ) and "NoSuchMethodError.withInvocation(this, _InvocationMirror" in to_text(procedure)


def _standing_alone(declaration: Class) -> Class:
    """After renaming, a class would implement itself, and `Object` would extend itself."""
    supertype = None if declaration.name == "core::Object" else declaration.supertype
    interfaces = tuple(
        interface for interface in declaration.interfaces if interface.name != declaration.name
    )
    procedures = tuple(procedure for procedure in declaration.procedures if not _is_stub(procedure))
    return replace(declaration, supertype=supertype, interfaces=interfaces, procedures=procedures)


def core_library() -> str:
    with tempfile.TemporaryDirectory() as folder:
        entry, dill = Path(folder, "main.dart"), Path(folder, "main.dill")
        entry.write_text(
            f"import '{CORE_LIBRARY_FILE.with_name('library.dart').as_uri()}';\nvoid main() {{}}\n"
        )
        if failure := compile_file(pinned_dart(), entry, dill):
            sys.exit(failure.text)
        text = dumps(read_component(dill.read_bytes()).program())
    text = text.replace("library::$", "core::").replace("library::", "core::").replace("@library", "@core")
    program = from_document(json.loads(text))
    procedures = tuple(procedure for procedure in program.procedures if procedure.name != "main")
    return dumps(
        replace(program, procedures=procedures, classes=tuple(map(_standing_alone, program.classes)))
    )


def schema() -> str:
    """One line for each definition, so that a change to a node is a short diff."""
    document = program_schema()
    definitions = ",\n".join(
        f"  {json.dumps(name)}: {json.dumps(body)}" for name, body in document.pop("$defs").items()
    )
    return f'{json.dumps(document)[:-1]}, "$defs": {{\n{definitions}\n}}}}\n'


DERIVED: dict[Path, Callable[[], str]] = {
    SCHEMA_FILE: schema,
    CORE_LIBRARY_FILE: core_library,
    Path(__file__).parent.parent / "docs" / "rules.md": rule_reference,
    Path(__file__).parent.parent / "docs" / "invalid-rules.md": invalid_reference,
    Path(__file__).parent.parent / "docs" / "library.md": library_reference,
    Path(__file__).parent.parent / "docs" / "dart-bugs.md": bug_reference,
}


def stored_text(path: Path) -> str:
    data = path.read_bytes()
    return (gzip.decompress(data) if path.suffix == ".gz" else data).decode()


def main() -> None:
    for path, derive in DERIVED.items():
        text = derive()
        if not path.exists() or stored_text(path) != text:
            path.write_bytes(gzip.compress(text.encode(), mtime=0) if path.suffix == ".gz" else text.encode())
            print(f"wrote {path.name}")


if __name__ == "__main__":
    main()
