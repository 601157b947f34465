"""The formats of binary Kernel that can be read, and what sets them apart."""

from dataclasses import dataclass

FORMAT_OF_DART = {
    (3, 0): 101, (3, 1): 106, (3, 2): 111, (3, 3): 114, (3, 4): 116, (3, 5): 119, (3, 6): 120, (3, 7): 122,
    (3, 11): 127, (3, 12): 130,
}  # fmt: skip
KNOWN_FORMATS = tuple(FORMAT_OF_DART.values())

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
    has_compilation_mode: bool
    has_function_numbers: bool
    has_super_receivers: bool
    starts_initializers_with_offsets: bool
    has_exact_inferred_types: bool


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
        has_compilation_mode=format_ < 127,
        has_function_numbers=format_ >= 130,
        has_super_receivers=format_ >= 130,
        starts_initializers_with_offsets=format_ >= 127,
        has_exact_inferred_types=format_ >= 127,
    )
