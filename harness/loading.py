"""Reading a program from any kind of file that users hand us."""

import codecs
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from harness.files import scratch_folder
from harness.runner.compiler import compile_file
from harness.sdk import pinned_dart
from machine.errors import InvalidProgram
from machine.kernel import codec, dill
from machine.kernel.nodes import Program
from machine.kernel.verifier import verify

CASE_FORMAT = "dartconform-case"
CASE_VERSION = 1
SUFFIXES = (".json", ".dart", ".dill")


class CompileError(InvalidProgram):
    """Dart's front end rejects the source."""


@contextmanager
def naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InvalidProgram as error:
        raise type(error)(f"{path}: {error}") from None


def read_kernel(path: Path) -> bytes:
    if path.is_file() and path.stat().st_size > dill.MAX_BYTES:
        raise InvalidProgram(
            f"larger than the limit of {dill.MAX_BYTES >> 20} MiB; compile a smaller program"
        )
    return codec.read_bytes(path)


def compile_source(path: Path) -> Program:
    """Through the pinned front end, whichever Dart is under test."""
    if codec.read_bytes(path).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        raise CompileError("it is in UTF-16, which Dart does not read; save it as UTF-8")
    with scratch_folder() as scratch:
        if failure := compile_file(pinned_dart(), path, scratch / "out.dill"):
            raise CompileError(f"Dart does not compile it; mend the source.\n{failure.text or failure}")
        return dill.read_component(read_kernel(scratch / "out.dill")).program()


def load(path: str | Path) -> Program:
    """A program or corpus case in JSON, which is verified; Dart source; or binary Kernel."""
    path = Path(path)
    with naming(path):
        if path.suffix.lower() == ".dart":
            return compile_source(path)
        if path.suffix.lower() == ".dill":
            return dill.read_component(read_kernel(path)).program()
        if path.suffix.lower() != ".json" and path.is_file():
            raise InvalidProgram(f"its kind is unknown; give a file that ends in {', '.join(SUFFIXES)}")
        document = codec.parse_json(codec.read_bytes(path))
        if isinstance(document, dict) and document.get("format") == CASE_FORMAT:
            codec.check_envelope(document, CASE_FORMAT, CASE_VERSION)
            program = codec.decode_program(document.get("program"))
        else:
            program = codec.from_document(document)
        verify(program)
        return program
