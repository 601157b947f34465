"""What a program may need switched on, which plain `dart FILE` leaves off."""

ASSERTIONS = "assertions"
NULL_AWARE_ELEMENTS = "null-aware-elements"
PRIMARY_CONSTRUCTORS = "primary-constructors"

# Each with the language that it needs.
OPTIONS: dict[str, tuple[int, ...]] = {
    ASSERTIONS: (3, 0),
    NULL_AWARE_ELEMENTS: (3, 7),
    PRIMARY_CONSTRUCTORS: (3, 12),
}

# From this language on each needs no flag. In the one before, it is an experiment.
RELEASES: dict[str, tuple[int, ...]] = {NULL_AWARE_ELEMENTS: (3, 8), PRIMARY_CONSTRUCTORS: (3, 13)}
