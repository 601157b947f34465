"""What a program may need switched on, which plain `dart FILE` leaves off."""

ASSERTIONS = "assertions"
NULL_AWARE_ELEMENTS = "null-aware-elements"

# They are an experiment in the language before it.
NULL_AWARE_RELEASE = (3, 8)

# Each with the language that it needs.
OPTIONS: dict[str, tuple[int, ...]] = {ASSERTIONS: (3, 0), NULL_AWARE_ELEMENTS: (3, 7)}
