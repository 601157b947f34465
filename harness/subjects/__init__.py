"""The programs under test. Only this package and the inputs know a tree from a text."""

from pathlib import Path

from harness.sdk.dart import release_of
from harness.source.files import read_files
from harness.storage import store_subclasses
from harness.subjects.base import Subject, written
from harness.subjects.broken import Broken
from harness.subjects.loading import load
from harness.subjects.text import KernelFile, Text, TextFile
from harness.subjects.tree import Tree
from machine.errors import DartconformError
from machine.kernel.syntax.nodes import Program

__all__ = [
    "Broken",
    "KernelFile",
    "Subject",
    "Text",
    "TextFile",
    "Tree",
    "subject_in",
    "subject_of_case",
    "written",
]

store_subclasses(Subject, [Tree, Text, TextFile, KernelFile, Broken])


def subject_in(file: Path) -> Subject:
    if file.suffix.lower() == ".dart":
        return TextFile(file)
    return KernelFile(file) if file.suffix.lower() == ".dill" else Tree(load(file))


def subject_of_case(path: Path, program: Program | None, language: str | None) -> Subject:
    """A case's source lies beside it."""
    if not (source := path.with_suffix(".dart")).is_file():
        raise DartconformError(f"{source} is missing; write it again with `dartconform show --dart {path}`")
    files = read_files(source)
    return Tree(program, files) if program else Text(files, language=release_of(language or ""))
