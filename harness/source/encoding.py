"""Text as people save it."""

import codecs
from pathlib import Path

from harness.source.grammar import COMMENTS, descendants, parse
from machine.errors import InvalidProgram
from machine.kernel.storage import codec

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNDECODED = "\ufffd"


def encoding_of(data: bytes) -> str:
    """By its byte-order mark, or else by where the zeros of its first character are."""
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    zeros = tuple(byte == 0 for byte in data[:2])
    return {(True, False): "utf-16-be", (False, True): "utf-16-le"}.get(zeros, "utf-8-sig")  # type: ignore[arg-type]


def legacy_encoding(data: bytes) -> str | None:
    """What to say if it is not in a Unicode encoding."""
    try:
        data.decode(encoding_of(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        return (
            f"line {line} has the byte 0x{error.object[error.start]:02X}, which is not UTF-8. "
            "The file seems to be in a legacy encoding such as Windows-1252; save it as UTF-8"
        )
    return None


def _decoded(data: bytes) -> str:
    return data.decode(encoding_of(data), "replace").replace("\r\n", "\n")


def read_text(path: Path) -> str:
    data = codec.read_bytes(path)
    if trouble := legacy_encoding(data):
        raise InvalidProgram(trouble)
    return _decoded(data)


def read_source(path: Path) -> str:
    """Within a comment, a character in a legacy encoding does no harm."""
    data = codec.read_bytes(path)
    text = _decoded(data)
    if trouble := legacy_encoding(data):
        comments = (node.text or b"" for node in descendants(parse(text.encode())) if node.type in COMMENTS)
        if sum(comment.decode().count(_UNDECODED) for comment in comments) < text.count(_UNDECODED):
            raise InvalidProgram(trouble)
    return text
