"""Inheriting and overriding members."""

from generators.choices import Choices
from generators.invalid.registry import Code, declaring, rule


@rule("spec: Correct Member Overrides")
def override_return_type(choices: Choices) -> Code:
    """An override's return type is a subtype of the overridden one."""
    return declaring(
        choices,
        """abstract class A { §T m(); } abstract class B extends A { «§T¦§S» m(); }
        ¦¦ abstract class A { §T get g; } mixin B on A { late «§T¦§S» g; }
        ¦¦ abstract class A<X> { X m(); } abstract class B implements A<§T> { «§T¦§U» m(); }""",
    )


@rule("spec: Correct Member Overrides")
def override_parameter_type(choices: Choices) -> Code:
    """An override's parameter is a supertype of the overridden one, unless it is covariant."""
    return declaring(
        choices,
        """class A { void m(§S p) {} } class B extends A { void m(«covariant ¦»§T p) {} }
        ¦¦ class A { set s(§S p) {} } class B implements A { set s(«§S¦§T» p) {} }
        ¦¦ class A { void m(covariant §T p) {} } class B extends A { void m(«§S¦§U» p) {} }""",
    )


@rule("spec: Correct Member Overrides")
def override_shape(choices: Choices) -> Code:
    """An override takes all the arguments that the overridden method takes."""
    return declaring(
        choices,
        """class A { void m([int? p]) {} } class B extends A { void m(«[int? p, int? q]¦int? p») {} }
        ¦¦ class A { void m({int? p}) {} } class B extends A { void m({«¦required »int? p}) {} }
        ¦¦ class A { void m<X extends §T>() {} } class B extends A { void m<X extends «§T¦§S»>() {} }""",
    )


@rule("spec: Fully Implementing an Interface")
def inherited_implementation(choices: Choices) -> Code:
    """An inherited method is a correct override of each signature that it implements."""
    return declaring(
        choices,
        "class A { «§T¦§S» m() => §t; } abstract class I { §T m(); } class B extends A implements I {}",
    )


@rule("spec: Fully Implementing an Interface")
def missing_implementation(choices: Choices) -> Code:
    """A concrete class implements every member of its interface."""
    return declaring(
        choices,
        """abstract class A { §T m(); } «abstract ¦»class B extends A {}
        ¦¦ class A { late §T field; } class B implements A { §T get field => §t; «set field(§T p) {}¦» }
        ¦¦ mixin A { void m(); } enum B with A { only; «void m() {}¦» }""",
    )


@rule("spec: Abstract Instance Members")
def abstract_member(choices: Choices) -> Code:
    """A concrete class has no abstract member without an implementation."""
    return declaring(choices, "«abstract ¦»class A { §T m(); }")


@rule("spec: Combined Member Signatures")
def combined_signature(choices: Choices) -> Code:
    """Of the signatures that a class inherits for one name, one is a subtype of all others."""
    return declaring(
        choices,
        "abstract class A { §T m(); } abstract class B { «§S¦§U» m(); } abstract class C implements A, B {}",
    )


@rule("inference: Override inference")
def inferred_override(choices: Choices) -> Code:
    """A signature that leaves types out has one combined signature to take them from."""
    return declaring(
        choices,
        "abstract class A { void m(§T p); } abstract class B { void m(§U p); } abstract class C implements A, B { void m(«Object? ¦»p); }",
    )


@rule("spec: Class Member Conflicts")
def inherited_getter_and_method(choices: Choices) -> Code:
    """A class does not inherit a method and a getter of one name."""
    return declaring(
        choices,
        "abstract class A { int get m; } abstract class B { int «get m¦m()»; } abstract class C implements A, B {}",
    )


@rule("spec: Class Member Conflicts")
def method_over_field(choices: Choices) -> Code:
    """A method does not override a field or a getter."""
    return declaring(choices, "class A { int get m => 0; } class B extends A { int «get m¦m()» => 0; }")


@rule("spec: Class Member Conflicts")
def field_over_method(choices: Choices) -> Code:
    """A field does not override a method."""
    return declaring(choices, "class A { void m() {} } class B extends A { int «n¦m» = 0; }")


@rule("spec: Class Member Conflicts")
def static_and_instance(choices: Choices) -> Code:
    """A static member does not have the name of an instance member."""
    return declaring(
        choices,
        """class A { void m() {} } class B extends A { static void «n¦m»() {} }
        ¦¦ class A { static int get m => 0; set «n¦m»(int p) {} }""",
    )


@rule("spec: Class Member Conflicts")
def constructor_and_static(choices: Choices) -> Code:
    """A named constructor does not have the name of a static member."""
    return declaring(choices, "class A { A.m(); static void «n¦m»() {} }")


@rule("spec: Class Member Conflicts")
def member_and_type_parameter(choices: Choices) -> Code:
    """A member does not have the name of a type parameter of its class."""
    return declaring(choices, "class A<X> { int «Y¦X» = 0; }")


@rule("spec: Class Member Conflicts")
def type_parameter_and_class(choices: Choices) -> Code:
    """A type parameter does not have the name of its class."""
    return declaring(choices, "class A<«X¦A»> {}")


@rule("spec: Class Member Conflicts")
def member_and_class(choices: Choices) -> Code:
    """A member does not have the name of its class."""
    return declaring(choices, "class A { int get «B¦A» => 0; }")


@rule("spec: Super Invocations")
def abstract_super_member(choices: Choices) -> Code:
    """A member that is called on `super` is concrete there."""
    return declaring(
        choices, "abstract class A { void m()« {}¦;» } class B extends A { void m() { super.m(); } }"
    )


@rule("spec: Super Invocations")
def missing_super_member(choices: Choices) -> Code:
    """A member that is used on `super` exists there."""
    return declaring(choices, "class A { int m = 0; } class B extends A { int n = 0; get g => super.«m¦n»; }")


@rule("spec: Operators")
def operator_arity(choices: Choices) -> Code:
    """An operator has the parameters that its syntax gives it."""
    return declaring(
        choices,
        """class A { operator +(int p«¦, int q») {} }
        ¦¦ class A { operator ~(«¦int p») {} }""",
    )


@rule("spec: Operators")
def optional_in_operator(choices: Choices) -> Code:
    """An operator has no optional parameter."""
    return declaring(choices, "class A { operator [](«int? p¦[int? p]») {} }")


@rule("spec: Setters")
def setter_arity(choices: Choices) -> Code:
    """A setter has one required parameter."""
    return declaring(choices, "set s(int p«¦, int q») {}")


@rule("spec: Setters")
def setter_return_type(choices: Choices) -> Code:
    """The return type of a setter is `void`."""
    return declaring(choices, "class A { «void¦int» set s(int p) => throw 0; }")


@rule("spec: Operators")
def index_setter_return_type(choices: Choices) -> Code:
    """The return type of `[]=` is `void`."""
    return declaring(choices, "class A { «void¦int» operator []=(p, q) => throw 0; }")
