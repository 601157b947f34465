"""Values of the type `void`."""

from generators.choices import Choices
from generators.invalid.registry import Code, declaring, rule, running


@rule("spec: Type Void")
def void_operand(choices: Choices) -> Code:
    """A `void` value is not used."""
    return running(
        choices,
        """print(some<«Object¦void»>());
        ¦¦ some<«Object¦void»>().toString();
        ¦¦ '${some<«Object¦void»>()}';
        ¦¦ some<«Object?¦void»>() ?? 0;
        ¦¦ some<«Object¦void»>() is int;
        ¦¦ some<«Object¦void»>() == null;
        ¦¦ <Object?>[some<«Object¦void»>()];
        ¦¦ switch (some<«Object¦void»>()) { default: }
        ¦¦ some<«Object?¦void»>()!;
        ¦¦ some<«Object¦void»>()..toString();
        ¦¦ if (some<«Object¦void»>() case _) {}""",
    )


@rule("null-aware elements: Static semantics", (3, 8))
def void_null_aware_element(choices: Choices) -> Code:
    """The operand of a null-aware element is not `void`."""
    return running(
        choices,
        """<void>[?some<«Object?¦void»>()];
        ¦¦ print(<void, int>{?some<«Object?¦void»>(): 0});
        ¦¦ print(<int, void>{0: ?some<«Object?¦void»>()});""",
    )


@rule("spec: Return")
def void_returned(choices: Choices) -> Code:
    """A function whose return type is not `void`, `dynamic` or `Null` returns no `void` value."""
    return declaring(choices, "Object? f() { return some<«Object¦void»>(); }")


@rule("spec: Return")
def value_from_void(choices: Choices) -> Code:
    """A `void` function returns no value from a block."""
    return declaring(
        choices,
        """void f() { return «null¦§t»; }
        ¦¦ Future<void> f() async { return «null¦0»; }""",
    )
