"""What a program may need switched on, which plain `dart FILE` leaves off."""

ASSERTIONS = "assertions"
NULL_AWARE_ELEMENTS = "null-aware-elements"

# Each with the language that it needs. Null-aware elements are an experiment in 3.7, and part of 3.8.
OPTIONS: dict[str, tuple[int, ...]] = {ASSERTIONS: (3, 0), NULL_AWARE_ELEMENTS: (3, 7)}
