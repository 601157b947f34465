"""Constructors, and the initialisation of fields."""

from generators.choices import Choices
from generators.invalid.registry import Code, declaring, rule


@rule("null safety: Errors and Warnings")
def field_without_value(choices: Choices) -> Code:
    """A field that is not nullable gets a value."""
    return declaring(
        choices,
        """class A { §T field« = §t¦»; }
        ¦¦ class A { §T field; A(this.field); A.other()« : field = §t¦»; }""",
    )


@rule("null safety: Errors and Warnings")
def static_without_value(choices: Choices) -> Code:
    """A static variable that is not nullable has an initializer, or is late."""
    return declaring(choices, "«late ¦»§T top;")


@rule("spec: Variables")
def final_without_value(choices: Choices) -> Code:
    """A final variable outside a function has an initializer, or is late."""
    return declaring(choices, "«late ¦»final §T? top;")


@rule("spec: Initializer Lists")
def final_field_in_constructor(choices: Choices) -> Code:
    """Each generative constructor gives each final field a value."""
    return declaring(choices, "class A { final §T? field; A()« : field = null¦»; }")


@rule("spec: Initializer Lists")
def initialized_twice(choices: Choices) -> Code:
    """An initializer list sets a field once."""
    return declaring(choices, "class A { int a = 0, b = 0; A() : a = 0, «b¦a» = 0; }")


@rule("spec: Initializer Lists")
def formal_and_initializer(choices: Choices) -> Code:
    """A field is not set both by a parameter and by an initializer."""
    return declaring(choices, "class A { int a = 0, b = 0; A(this.a) : «b¦a» = 0; }")


@rule("spec: Initializer Lists")
def final_initialized_again(choices: Choices) -> Code:
    """A final field with an initializer is not set by a constructor."""
    return declaring(choices, "class A { «¦final »int a = 0; A() : a = 1; }")


@rule("spec: Initializer Lists")
def initializer_of_no_field(choices: Choices) -> Code:
    """An initializer sets a field of the class itself."""
    return declaring(choices, "class B { int b = 0; } class A extends B { int a = 0; A() : «a¦b» = 0; }")


@rule("spec: Generative Constructors")
def formal_of_no_field(choices: Choices) -> Code:
    """An initializing formal names a field of the class itself."""
    return declaring(choices, "class B { int b = 0; } class A extends B { int a = 0; A(this.«a¦b»); }")


@rule("spec: Generative Constructors")
def formal_in_factory(choices: Choices) -> Code:
    """A factory has no initializing formal."""
    return declaring(choices, "class A { int a = 0; factory A(«int ¦this.»a) => throw 0; }")


@rule("spec: Initializer Lists")
def this_in_initializer(choices: Choices) -> Code:
    """An initializer does not use an instance member."""
    return declaring(
        choices,
        """class A { int a; «static ¦»int b = 0; A() : a = b; }
        ¦¦ class A { int b = 0; «late ¦»int a = b; }""",
    )


@rule("spec: This")
def this_in_static(choices: Choices) -> Code:
    """A static member does not use `this`."""
    return declaring(choices, "class A { «¦static »m() => this; }")


@rule("spec: Identifier Reference")
def instance_member_in_static(choices: Choices) -> Code:
    """A static member does not use an instance member."""
    return declaring(choices, "class A { int a = 0; «¦static »m() => a; }")


@rule("spec: Identifier Reference")
def instance_member_in_factory(choices: Choices) -> Code:
    """A factory does not use an instance member."""
    return declaring(choices, "class A { «static ¦»A? a; factory A() => a!; }")


@rule("spec: Constructors")
def implicit_super_call(choices: Choices) -> Code:
    """The implicit call of the superclass's constructor fits it."""
    return declaring(
        choices,
        """class B { B(«[int? p]¦int? p»); } class A extends B {}
        ¦¦ class B { B(«[int? p]¦int? p»); } class A extends B { A(); }""",
    )


@rule("spec: Initializer Lists")
def missing_super_constructor(choices: Choices) -> Code:
    """A constructor that is called on `super` exists."""
    return declaring(choices, "class B { B.named(); } class A extends B { A() : super.«named¦other»(); }")


@rule("spec: Initializer Lists")
def super_factory(choices: Choices) -> Code:
    """A constructor that is called on `super` is generative."""
    return declaring(
        choices,
        "class B { B.named(); factory B.made() => throw 0; } class A extends B { A() : super.«named¦made»(); }",
    )


@rule("spec: Initializer Lists")
def super_call_last(choices: Choices) -> Code:
    """The call of `super` is the last initializer."""
    return declaring(choices, "class A { int a; A() : «a = 0, super()¦super(), a = 0»; }")


@rule("super parameters: Semantics")
def super_parameter_unmatched(choices: Choices) -> Code:
    """A super parameter has a parameter to be passed to."""
    return declaring(choices, "class B { B({int? p}); } class A extends B { A({super.«p¦q»}); }")


@rule("super parameters: Semantics")
def super_parameter_and_argument(choices: Choices) -> Code:
    """A constructor with positional super parameters passes no positional argument."""
    return declaring(
        choices, "class B { B(int p, [int? q]); } class A extends B { A(super.p) : super(«¦0»); }"
    )


@rule("spec: Redirecting Generative Constructors")
def redirection_cycle(choices: Choices) -> Code:
    """Generative constructors do not redirect in a circle."""
    return declaring(choices, "class A { A() : this.other(); A.other()«¦ : this()»; }")


@rule("spec: Redirecting Factory Constructors")
def factory_cycle(choices: Choices) -> Code:
    """Factories do not redirect in a circle."""
    return declaring(choices, "class A { A.made(); factory A() = A.other; factory A.other() = A«.made¦»; }")


@rule("spec: Redirecting Generative Constructors")
def redirection_to_factory(choices: Choices) -> Code:
    """A generative constructor redirects to a generative one."""
    return declaring(
        choices, "class A { A.made(); factory A.other() => throw 0; A() : this.«made¦other»(); }"
    )


@rule("spec: Redirecting Generative Constructors")
def redirection_with_initializer(choices: Choices) -> Code:
    """A redirecting constructor sets no field."""
    return declaring(choices, "class A { int a = 0; A.made(); A() : «¦a = 0, »this.made(); }")


@rule("spec: Redirecting Factory Constructors")
def factory_target_type(choices: Choices) -> Code:
    """A factory redirects to a subtype."""
    return declaring(choices, "class B<X> implements A<X> {} class A<X> { factory A() = B<«X¦Object?»>; }")


@rule("spec: Redirecting Factory Constructors")
def factory_target_parameters(choices: Choices) -> Code:
    """The target of a factory takes its arguments."""
    return declaring(choices, "class B implements A { B(«§S¦§T» p); } class A { factory A(§S p) = B; }")


@rule("spec: Redirecting Factory Constructors")
def factory_target_abstract(choices: Choices) -> Code:
    """A factory does not redirect to a generative constructor of an abstract class."""
    return declaring(choices, "«¦abstract »class B implements A {} class A { factory A() = B; }")


@rule("spec: Redirecting Factory Constructors")
def factory_default_value(choices: Choices) -> Code:
    """A redirecting factory has no default value."""
    return declaring(choices, "class A { A.made([int? p]); factory A([int? p«¦ = 0»]) = A.made; }")


@rule("spec: Constructors")
def constructor_named_twice(choices: Choices) -> Code:
    """Two constructors do not have one name."""
    return declaring(choices, "class A { A(); A.«other¦new»(); }")
