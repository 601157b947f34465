"""Promotion, definite assignment, and final variables."""

from generators.choices import Choices
from generators.invalid.registry import Code, declaring, rule, running


@rule("flow analysis: Definite assignment")
def read_before_assignment(choices: Choices) -> Code:
    """A variable that is not nullable is assigned before it is read."""
    return running(
        choices,
        """§T v; «¦if (some<bool>()) »v = §t; print(v);
        ¦¦ §T v; try { v = §t; } catch (_) { «rethrow;¦» } print(v);
        ¦¦ §T v; «do¦while (some<bool>())» { v = §t; }« while (some<bool>());¦» print(v);
        ¦¦ §T v; «v = §t;¦() { v = §t; };» print(v);
        ¦¦ §T v; some<String«¦?»>()«¦?».padLeft([v = §t].length); print(v);""",
    )


@rule("flow analysis: Definite assignment")
def final_read_before_assignment(choices: Choices) -> Code:
    """A final variable is assigned before it is read."""
    return running(
        choices, "final §T? v; switch (some<int>()) { case 0: v = null; «default: v = null;¦» } print(v);"
    )


@rule("flow analysis: Definite assignment")
def late_never_assigned(choices: Choices) -> Code:
    """A late variable is not read where it cannot have been assigned."""
    return running(choices, "late §T v; if (some<bool>()) { «v = §t;¦» } print(v);")


@rule("flow analysis: Definite assignment")
def late_final_assigned_again(choices: Choices) -> Code:
    """A late final variable is not assigned where it must have been assigned already."""
    return running(choices, "late final §T v; «if (some<bool>()) ¦»v = §t; v = §t;")


@rule("spec: Assignment")
def final_assigned_again(choices: Choices) -> Code:
    """A final variable is assigned only where it cannot have been assigned yet."""
    return running(
        choices,
        """«¦final »§T v; if (some<bool>()) v = §t; v = §t;
        ¦¦ «¦final »§T v; for (;;) { v = §t; }
        ¦¦ «var¦final» (a, b) = (0, 1); (a, _) = (1, 0);
        ¦¦ try {} catch (e) { «var e = Object();¦» e = 0; }""",
    )


@rule("spec: Assignment")
def final_field_assigned(choices: Choices) -> Code:
    """A final field has no setter."""
    return running(choices, "A().field = §t;", "class A { «¦final »§T field = §t; }")


@rule("spec: Assignment")
def getter_assigned(choices: Choices) -> Code:
    """A getter without a setter is not assigned."""
    return running(choices, "A().g++;", "class A { int get g => 0; «set g(int p) {}¦» }")


@rule("spec: Assignment")
def constant_assigned(choices: Choices) -> Code:
    """A constant is not assigned."""
    return running(choices, "«var¦const» v = 0; v = 1;")


@rule("spec: Assignment")
def method_assigned(choices: Choices) -> Code:
    """A method is not assigned."""
    return running(choices, "A().m = () {};", "class A { «var m = () {};¦void m() {}» }")


@rule("spec: Assignment")
def function_assigned(choices: Choices) -> Code:
    """A function is not assigned."""
    return running(choices, "«var v = () {};¦v() {}» v = () {};")


@rule("flow analysis: Promotion")
def promotion_ends_at_assignment(choices: Choices) -> Code:
    """An assignment ends a promotion."""
    return running(
        choices,
        """§S v = §s; if (v is §T) { «¦v = §s;» §T w = v; }
        ¦¦ §S v = §s; if (v is §T) { while (some<bool>()) { §T w = v; «¦v = §s;» } }
        ¦¦ §S v = §s; if (v is §T) { try { «¦v = §s;» } finally { §T w = v; } }
        ¦¦ §S v = §s; if (v is §T) { «¦(v,) = (§s,);» §T w = v; }""",
    )


@rule("flow analysis: Promotion")
def promotion_of_captured(choices: Choices) -> Code:
    """A variable that a closure assigns is not promoted."""
    return running(
        choices,
        """§S v = §s; () { «print(v)¦v = §s»; }; if (v is §T) { §T w = v; }
        ¦¦ §S v = §s; if (v is §T) { () { §T w = v; }; } «¦v = §s;»""",
    )


@rule("flow analysis: Promotion")
def promotion_on_one_path(choices: Choices) -> Code:
    """A variable is promoted only where every path has tested it."""
    return running(
        choices,
        """§S v = §s; if (v is §T «&&¦||» some<bool>()) { §T w = v; }
        ¦¦ §S v = §s; if (v is! §T) { «throw 0;¦» } §T w = v;
        ¦¦ §S v = §s; «v as §T;¦assert(v is §T);» §T w = v;
        ¦¦ §S v = §s; «final¦var» b = v is §T; «¦b = some<bool>();» if (b) { §T w = v; }""",
    )


@rule("field promotion: Promotable fields", (3, 2))
def promotion_of_field(choices: Choices) -> Code:
    """Only a private final field is promoted."""
    return declaring(
        choices,
        """class A { «final ¦»§S _field = §s; void m() { if (_field is §T) { §T w = _field; } } }
        ¦¦ class A { final §S _field = §s; void m() { if (_field is §T) { §T w = _field; } } }
        class B { «final §S _field = §s¦§S get _field => §s»; }""",
    )
