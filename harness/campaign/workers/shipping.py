"""What travels between the coordinator and a worker that shares no disk with it."""

import hashlib
import io
import pickle
from collections.abc import Callable, Sequence
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from harness.bugs.store import case_files
from harness.sdk import Dart

_ROOT = Path(__file__).parents[3]
_PACKAGES = ("machine", "generators", "harness")
_CODE_SUFFIXES = (".py", ".dart", ".cjs", ".gz")

Corpus = dict[str, bytes]


@cache
def own_version() -> str:
    """With a digest of the code, since two checkouts of one release can make other programs of a seed."""
    digest = hashlib.sha256()
    for package in _PACKAGES:
        for path in sorted((_ROOT / package).rglob("*")):
            if path.suffix in _CODE_SUFFIXES:
                digest.update(path.read_bytes())
    return f"{version('dartconform')}+{digest.hexdigest()[:10]}"


def packed_corpus(folder: Path) -> Corpus:
    """The cases, with their sources, as one flat folder."""
    cases = case_files(folder)
    files = [*cases, *(path for place in {case.parent for case in cases} for path in place.glob("*.dart"))]
    return {path.name: path.read_bytes() for path in files}


def unpack_corpus(corpus: Corpus, folder: Path) -> Path:
    folder.mkdir()
    for name, data in corpus.items():
        (folder / name).write_bytes(data)
    return folder


class _Packer(pickle.Pickler):
    def persistent_id(self, value: object) -> str | None:
        return value.label if type(value) is Dart else None


class _Unpacker(pickle.Unpickler):
    dart_of: Callable[[str], Dart]

    def persistent_load(self, label: str) -> Dart:
        return self.dart_of(label)


def pack(value: object) -> bytes:
    """A Dart goes by its label alone, since each machine keeps its own elsewhere."""
    packed = io.BytesIO()
    _Packer(packed).dump(value)
    return packed.getvalue()


def unpack(packed: bytes, darts: Sequence[Dart]) -> Any:
    unpacker = _Unpacker(io.BytesIO(packed))
    unpacker.dart_of = {dart.label: dart for dart in darts}.__getitem__
    return unpacker.load()
