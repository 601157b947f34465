"""The formats of binary Kernel that the bundled VMs write, and what sets them apart."""

from dataclasses import dataclass

FORMAT_VERSION = 122
KNOWN_FORMATS = (101, 106, 111, 114, 116, 119, 120, FORMAT_VERSION)
"""Those of Dart 3.0 to 3.7."""

# By tag, the first known format in which a node starts with its offset in the source.
_OFFSET_SINCE = {
    **dict.fromkeys((13, 14, 39, 40, 41, 42, 43, 44, 45, 46, 54, 55, 56, 57, 240), 111),
    **dict.fromkeys((8, 65, 75, 76), 111),
    **dict.fromkeys((33, 34, 35, 82), 114),
}


@dataclass(frozen=True)
class Layout:
    """What one format has that another lacks."""

    tags_without_offset: frozenset[int]
    lists_redirecting_factories: bool
    has_redirection_targets: bool
    has_show_hide_clauses: bool
    has_tear_off_references: bool
    has_extension_type_procedures: bool
    has_switch_types: bool
    has_case_offsets: bool
    has_dynamic_call_flags: bool
    has_throw_flags: bool
    has_unboxing_flags: bool
    has_legacy_flags: bool


def layout_of(format_: int) -> Layout:
    return Layout(
        frozenset(tag for tag, since in _OFFSET_SINCE.items() if format_ < since),
        lists_redirecting_factories=format_ < 106,
        has_redirection_targets=format_ >= 106,
        has_show_hide_clauses=format_ < 111,
        has_tear_off_references=format_ >= 111,
        has_extension_type_procedures=format_ >= 111,
        has_switch_types=format_ >= 106,
        has_case_offsets=format_ >= 111,
        has_dynamic_call_flags=format_ >= 116,
        has_throw_flags=format_ >= 116,
        has_unboxing_flags=format_ >= 116,
        has_legacy_flags=format_ < 119,
    )
