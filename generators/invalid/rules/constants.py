"""Constant expressions, constructors and annotations."""

from generators.choices import Choices
from generators.invalid.registry import Code, declaring, rule, running


@rule("spec: Constants")
def constant_initializer(choices: Choices) -> Code:
    """A constant variable has a constant initializer."""
    return running(
        choices,
        """«const¦final» a = 0; const v = a + 1;
        ¦¦ const v = «identical(0, 0)¦0.isEven»;
        ¦¦ «const¦final» a = 0; const v = true ? 0 : a;
        ¦¦ «const¦final» a = true; const v = false && a;
        ¦¦ const v = «print¦() {}»;""",
    )


@rule("spec: Variables")
def constant_without_value(choices: Choices) -> Code:
    """A constant variable has an initializer."""
    return declaring(choices, "const int? top« = null¦»;")


@rule("spec: Constants")
def constant_cycle(choices: Choices) -> Code:
    """A constant does not depend on itself."""
    return declaring(choices, "const first = [second]; const second = «0¦first»;")


@rule("spec: Constants")
def constant_division(choices: Choices) -> Code:
    """Evaluating a constant does not throw."""
    return running(choices, "const v = 1 ~/ «1¦0»;")


@rule("spec: Constants")
def constant_cast(choices: Choices) -> Code:
    """A cast in a constant succeeds."""
    return running(choices, "const v = 0 as «num¦String»;")


@rule("spec: Constants")
def constant_of_wrong_type(choices: Choices) -> Code:
    """The value of a constant has the type of its variable."""
    return running(choices, "const dynamic a = «0¦''»; const int v = a;")


@rule("spec: Constant Constructors")
def constant_assertion(choices: Choices) -> Code:
    """An assertion of a constant constructor holds."""
    return running(choices, "const A(«1¦0»);", "class A { const A(int p) : assert(p > 0); }")


@rule("spec: Constants")
def constant_interpolation(choices: Choices) -> Code:
    """A constant string interpolates only numbers, strings, booleans and null."""
    return running(choices, "const a = «0¦[]»; const v = '$a';")


@rule("spec: Constants")
def constant_equality(choices: Choices) -> Code:
    """The left operand of a constant `==` has primitive equality."""
    return running(
        choices, "const v = A() == 0;", "class A { const A(); «¦bool operator ==(Object p) => true;» }"
    )


@rule("spec: Lists")
def constant_list_element(choices: Choices) -> Code:
    """The elements of a constant list are constant."""
    return running(choices, "«const¦final» a = 0; const [a];")


@rule("spec: Sets")
def constant_set_element(choices: Choices) -> Code:
    """The elements of a constant set are constant."""
    return running(choices, "«const¦final» a = 0; print(const {a});")


@rule("spec: Maps")
def constant_map_key(choices: Choices) -> Code:
    """The keys of a constant map are constant."""
    return running(choices, "«const¦final» a = 0; print(const {a: 0});")


@rule("spec: Maps")
def constant_map_value(choices: Choices) -> Code:
    """The values of a constant map are constant."""
    return running(choices, "«const¦final» a = 0; print(const {0: a});")


@rule("control flow collections: Constants")
def constant_loop(choices: Choices) -> Code:
    """A constant collection has no `for`."""
    return running(choices, "const [«if (true)¦for (;;)» 0];")


@rule("spec: Sets")
def constant_set_repeats(choices: Choices) -> Code:
    """The elements of a constant set differ."""
    return running(
        choices,
        """print(const {0, «1¦0»});
        ¦¦ print(const {(0, ''), ...[(«1¦0», '')]});""",
    )


@rule("spec: Maps")
def constant_map_repeats(choices: Choices) -> Code:
    """The keys of a constant map differ."""
    return running(choices, "print(const {'a': 0, «'b'¦'' 'a'»: 0});")


@rule("spec: Sets")
def constant_set_equality(choices: Choices) -> Code:
    """An element of a constant set has primitive equality."""
    return running(choices, "print(const {«0¦0.5»});")


@rule("spec: Maps")
def constant_key_equality(choices: Choices) -> Code:
    """A key of a constant map has primitive equality."""
    return running(choices, "print(const {A(): 0});", "class A { const A(); «¦int get hashCode => 0;» }")


@rule("spec: Constants")
def constant_type_variable(choices: Choices) -> Code:
    """A constant has no type variable."""
    return declaring(choices, "void f<X>() { const <«int¦X»>[]; }")


@rule("spec: Const")
def constant_creation_type_variable(choices: Choices) -> Code:
    """A constant object has no type variable."""
    return declaring(choices, "class A<X> { const A(); m() => const A<«int¦X»>(); }")


@rule("spec: Const")
def constant_argument(choices: Choices) -> Code:
    """The arguments of a constant object are constant."""
    return running(choices, "«const¦final» a = 0; const A(a);", "class A { const A(int p); }")


@rule("spec: Const")
def constant_constructor_needed(choices: Choices) -> Code:
    """A constant object is made by a constant constructor."""
    return running(choices, "const A();", "class A { «const ¦»A(); }")


@rule("spec: Constant Constructors")
def constant_constructor_fields(choices: Choices) -> Code:
    """The fields of a class with a constant constructor are final."""
    return declaring(choices, "class A { «final ¦»int a; const A(this.a); }")


@rule("null safety: Errors and Warnings")
def constant_constructor_late(choices: Choices) -> Code:
    """A class with a constant constructor has no late final field."""
    return declaring(choices, "class A { «¦late »final int a = 0; const A(); }")


@rule("spec: Constant Constructors")
def constant_constructor_field_value(choices: Choices) -> Code:
    """The fields of a class with a constant constructor have constant initializers."""
    return declaring(choices, "class A { final a = «const ¦»[]; const A(); }")


@rule("spec: Constant Constructors")
def constant_constructor_initializer(choices: Choices) -> Code:
    """The initializers of a constant constructor are potentially constant."""
    return declaring(choices, "class A { final Object a; const A(int p) : a = «p + 1¦[p]»; }")


@rule("spec: Constant Constructors")
def constant_super(choices: Choices) -> Code:
    """A constant constructor calls a constant one on `super`."""
    return declaring(choices, "class B { «const ¦»B(); } class A extends B { const A(); }")


@rule("spec: Redirecting Factory Constructors")
def constant_redirection(choices: Choices) -> Code:
    """A constant factory redirects to a constant constructor."""
    return declaring(choices, "class A { «const ¦»A.made(); const factory A() = A.made; }")


@rule("spec: Instance Variables")
def constant_field(choices: Choices) -> Code:
    """A constant field is static."""
    return declaring(choices, "class A { «static ¦»const a = 0; }")


@rule("spec: Optional Formals")
def default_value_constant(choices: Choices) -> Code:
    """A default value is constant."""
    return declaring(choices, "void f([Object p = «const ¦»[]]) {}")


@rule("spec: Metadata")
def annotation_constant(choices: Choices) -> Code:
    """An annotation is a constant."""
    return declaring(choices, "«const¦final» top = 0; @top class A {}")


@rule("spec: Metadata")
def annotation_constructor(choices: Choices) -> Code:
    """An annotation calls a constant constructor."""
    return declaring(choices, "class A { «const ¦»A(); } void f(@A() int p) {}")
