"""The ways in which a tree may be written as source. None changes what it means, so the machine ignores them."""

# Each with the language that it needs. `docs/generators.md` shows them.
SPELLINGS: dict[str, tuple[int, ...]] = {
    "inferred-variables": (3, 0),
    "inferred-type-arguments": (3, 0),
    "inferred-parameters": (3, 0),
    "inferred-patterns": (3, 0),
    "integers-as-doubles": (3, 0),
    "promotion": (3, 0),
    "definite-assignment": (3, 0),
    "const-variables": (3, 0),
    "implicit-this": (3, 0),
    "raw-types": (3, 0),
    "class-aliases": (3, 0),
    "structural-aliases": (3, 0),
    "prefixes": (3, 0),
    "wildcards": (3, 7),
    "reused-names": (3, 0),
    "digit-separators": (3, 6),
    "number-forms": (3, 0),
    "string-forms": (3, 0),
    "class-modifiers": (3, 0),
    "mixin-applications": (3, 0),
    "annotations": (3, 0),
    "old-style": (3, 0),
    "terse": (3, 0),
}
