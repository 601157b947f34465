"""UTF-8, and the strings of JSON."""

import json

from machine.kernel.syntax.code_units import as_printed, to_code_points, to_code_units
from machine.table import primitive


@primitive("_encodeUtf8")
def encode_utf8(text: str) -> list[int]:
    return list(as_printed(text).encode())


@primitive("_decodeUtf8")
def decode_utf8(units: list[int], replaces: bool) -> str | None:
    data = bytes(unit if 0 <= unit <= 0xFF else 0xFF for unit in units)
    try:
        return to_code_units(data.decode("utf-8-sig", "replace" if replaces else "strict"))
    except UnicodeDecodeError:
        return None


@primitive("_quotedForJson")
def quoted_for_json(text: str) -> str:
    """A lone surrogate is escaped."""
    quoted = json.dumps(to_code_points(text), ensure_ascii=False)
    return to_code_units(quoted.encode(errors="backslashreplace").decode())
