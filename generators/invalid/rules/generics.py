"""Type arguments and bounds."""

from generators.choices import Choices
from generators.invalid.registry import Code, declaring, rule, running


@rule("spec: Parameterized Types")
def bound_of_class(choices: Choices) -> Code:
    """A type argument is a subtype of its bound."""
    return running(
        choices,
        """A<«§T¦§S»>();
        ¦¦ A<«§T¦§U»>? v;
        ¦¦ print(null is List<B<«§T¦§U»>>);
        ¦¦ A<«§T¦§S»>.new;""",
        "class A<X extends §T> { static void m() {} } typedef B<X extends §T> = List<X>;",
    )


@rule("spec: Binding Actuals to Formals")
def bound_of_function(choices: Choices) -> Code:
    """A type argument of a call or an instantiation is a subtype of its bound."""
    return running(
        choices,
        """f<«§T¦§S»>();
        ¦¦ f<«§T¦§U»>;
        ¦¦ A<§T>().m<«§T¦§S»>();
        ¦¦ E<«§T¦§S»>(0).m();""",
        "void f<X extends §T>() {} class A<X> { void m<Y extends X>() {} } extension E<X extends §T> on int { void m() {} }",
    )


@rule("inference: Constraint solving")
def inferred_bound(choices: Choices) -> Code:
    """An inferred type argument is a subtype of its bound."""
    return running(choices, "f(«''¦A()»);", "void f<X extends Comparable<X>>(X p) {} class A {}")


@rule("spec: Super-Bounded Types")
def super_bounded_supertype(choices: Choices) -> Code:
    """A supertype is regular-bounded."""
    return declaring(
        choices,
        """class A<X extends §T> {} class B extends A<«§T¦dynamic»> {}
        ¦¦ class A<X extends §T> {} mixin B implements A<«§T¦Object?»> {}""",
    )


@rule("spec: Generics")
def cyclic_bound(choices: Choices) -> Code:
    """A type parameter is not its own bound."""
    return declaring(
        choices,
        """class A<X extends «Object¦X»> {}
        ¦¦ void f<X extends Y, Y extends «Object¦X»>() {}""",
    )


@rule("spec: Instantiation to Bound")
def raw_bound(choices: Choices) -> Code:
    """A bound names a generic type without arguments only if that has simple bounds."""
    return declaring(choices, "class A<X extends A<X>> {} class B<Y extends A«<Y>¦»> {}")


@rule("spec: Parameterized Types")
def type_argument_count(choices: Choices) -> Code:
    """A type has as many arguments as parameters."""
    return running(
        choices,
        """List<§T«¦, §U»>? v;
        ¦¦ print(0 is Map<§T«, §U¦»>);""",
    )


@rule("spec: Binding Actuals to Formals")
def call_type_argument_count(choices: Choices) -> Code:
    """A call has as many type arguments as its function has type parameters."""
    return running(choices, "A().m<§T«¦, §U»>();", "class A { void m<X>() {} }")


@rule("constructor tear-offs: Explicitly instantiated classes and functions")
def instantiation_argument_count(choices: Choices) -> Code:
    """An instantiation has as many type arguments as its function has type parameters."""
    return running(choices, "var v = f<§T«¦, §U»>;", "void f<X>() {}")


@rule("spec: Instance Creation")
def constructor_type_arguments(choices: Choices) -> Code:
    """The type arguments of a creation follow the class, not the constructor."""
    return running(choices, "«A<§T>.named¦A.named<§T>»();", "class A<X> { A.named(); }")


@rule("spec: Lists")
def list_type_argument_count(choices: Choices) -> Code:
    """A list literal has one type argument."""
    return running(choices, "<§T«¦, §U»>[];")


@rule("spec: Generics")
def type_parameter_in_static(choices: Choices) -> Code:
    """A static member does not refer to a type parameter of its declaration."""
    return declaring(
        choices,
        """class A<X> { «¦static »X? field; }
        ¦¦ mixin A<X> { «¦static »void m() { print(X); } }
        ¦¦ extension A<X> on int { «¦static »List<X> get g => []; }""",
    )


@rule("spec: Superinterfaces")
def contravariant_supertype(choices: Choices) -> Code:
    """A type parameter occurs only covariantly in a supertype."""
    return declaring(choices, "class A<X> {} class B<X> extends A<«X Function()¦void Function(X)»> {}")


@rule("spec: Superinterfaces")
def two_instantiations(choices: Choices) -> Code:
    """A class implements a generic class with one list of type arguments."""
    return declaring(
        choices, "class A<X> {} class B extends A<§T> {} class C extends B implements A<«§T¦§S»> {}"
    )


@rule("spec: Type Aliases")
def cyclic_alias(choices: Choices) -> Code:
    """A type alias does not refer to itself."""
    return declaring(
        choices,
        """typedef A = List<«int¦A»>;
        ¦¦ typedef A = B Function(); typedef B = (int, «int¦A»);""",
    )


@rule("generalized type alias: Static Analysis")
def alias_of_variable(choices: Choices) -> Code:
    """An alias that stands for its own parameter cannot be instantiated."""
    return running(choices, "A<B>();", "class B {} typedef A<X extends B> = «B¦X»;")


@rule("generalized type alias: Static Analysis")
def alias_as_supertype(choices: Choices) -> Code:
    """An alias that stands for its own parameter cannot be a supertype."""
    return declaring(choices, "class B {} typedef A<X> = «B¦X»; class C extends A<B> {}")


@rule("constructor tear-offs: Explicitly instantiated classes and functions")
def instantiated_non_function(choices: Choices) -> Code:
    """Only a generic function or type is instantiated."""
    return running(choices, "var v = some<«void Function<X>()¦int»>()<§T>;")
