"""Reading a program from any kind of file that users hand us."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from harness.backends.front_end import compile_file
from harness.emitter import to_files
from harness.emitter.flags import ENABLE_ASSERTS, flags_of
from harness.files import holds, scratch_folder
from harness.sdk import DEFAULT_VERSION, PINNED, pinned_dart
from harness.sdk.packages import declared_language
from harness.source.files import in_utf8, name_for_copy
from machine.errors import InvalidProgram
from machine.kernel.storage import codec, dill
from machine.kernel.syntax.language import spelled
from machine.kernel.syntax.nodes import Program
from machine.kernel.syntax.options import ASSERTIONS
from machine.kernel.verifier import verify
from machine.outcome import Ending

CASE_FORMAT = "dartconform-case"
CASE_VERSION = 3
SUFFIXES = (".json", ".dart", ".dill")
_NEWER_LANGUAGE = re.compile(r"Error: (This requires the experimental|.*language version.* is too high)")

Reader = Callable[[bytes], dill.Component]


class Uncompiled(InvalidProgram):
    """The pinned front end does not compile the source."""


class CompileError(Uncompiled):
    """The source has an error; the pinned SDK's age is not the cause."""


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


def refusal(path: Path, failure: Ending) -> Uncompiled:
    """Why the pinned front end does not compile the file: the file's fault, or its own age."""
    diagnostics, declared = failure.text or str(failure), declared_language(path)
    if (declared or PINNED) > PINNED or (
        (declared or PINNED) == PINNED and _NEWER_LANGUAGE.search(diagnostics)
    ):
        return Uncompiled(
            f"the pinned front end, Dart {DEFAULT_VERSION}, is too old for this file's language. It compiles the "
            f"file for the machine whichever Dart is under test, so keep to the syntax of {spelled(PINNED)}, or switch "
            f"an experiment on with a line `// SharedOptions=--enable-experiment=NAME`.\n{diagnostics}"
        )
    return CompileError(f"Dart {DEFAULT_VERSION} does not compile it; mend the source.\n{diagnostics}")


def compile_source(path: Path, read: Reader = dill.read_component) -> Program:
    """Through the pinned front end, whichever Dart is under test."""
    with scratch_folder() as scratch:
        source = in_utf8(path, scratch / name_for_copy(path))
        codec.read_bytes(source)
        if failure := compile_file(pinned_dart(), source, scratch / "out.dill"):
            raise refusal(source, failure)
        program = read(read_kernel(scratch / "out.dill")).program()
        has_asserts = ENABLE_ASSERTS in flags_of(source)
    return replace(program, options=(ASSERTIONS,)) if has_asserts else program


def is_our_json(path: Path) -> bool:
    """Whether it names one of the formats that hold a program, in whatever encoding and however damaged."""
    return re.search(rb"dartconform-(program|case)", codec.read_bytes(path).replace(b"\0", b"")) is not None


def sources_written_from(path: Path) -> set[Path]:
    """The `.dart` files beside a program in JSON that are that very program, as we would write it."""
    if not path.with_suffix(".dart").is_file() or program_file(path) != path:
        return set()
    try:
        files = to_files(load(path), path.stem)
    except InvalidProgram:
        return set()
    is_unchanged = all(holds(path.with_name(name), text) for name, text in files.items())
    return set(map(path.with_name, files)) if is_unchanged else set()


def is_source_case(document: object) -> bool:
    """A case without a tree, whose program is the `.dart` file beside it."""
    return isinstance(document, dict) and "language" in document and document.get("program") is None


def program_file(path: Path) -> Path:
    """The file itself, unless it is such a case."""
    if path.suffix.lower() != ".json" or not path.with_suffix(".dart").is_file():
        return path
    try:
        return path.with_suffix(".dart") if is_source_case(codec.parse_json(codec.read_bytes(path))) else path
    except InvalidProgram:
        return path


def load(path: str | Path) -> Program:
    """A program or corpus case in JSON, which is verified; Dart source; or binary Kernel."""
    return load_with(dill.read_component, Path(path))


def load_with(read: Reader, path: Path) -> Program:
    """As `load`, with that reader of binary Kernel."""
    path = program_file(path)
    with naming(path):
        if path.suffix.lower() == ".dart":
            return compile_source(path, read)
        if path.suffix.lower() == ".dill":
            component = read(read_kernel(path))
            if component.is_release_build:
                raise InvalidProgram(
                    "it is a release build, whose calls fit only its own platform; pass the .dart file with --mode aot"
                )
            return component.program()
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
