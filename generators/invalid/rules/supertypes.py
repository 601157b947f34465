"""What can be extended, implemented and mixed in."""

from generators.choices import Choices
from generators.invalid.registry import Code, declaring, rule, running


@rule("spec: Superinterfaces")
def cyclic_supertype(choices: Choices) -> Code:
    """A class is not its own supertype."""
    return declaring(
        choices,
        """class A extends B {} class B «¦implements A »{}
        ¦¦ mixin A on «Object¦A» {}""",
    )


@rule("spec: Superclasses")
def extended_built_in(choices: Choices) -> Code:
    """No class extends `int`, `String`, `bool`, `Null` or the like."""
    return declaring(
        choices,
        """abstract class A extends «Error¦int» {}
        ¦¦ abstract class A extends «Error¦String» {}""",
    )


@rule("spec: Superclasses")
def extended_non_class(choices: Choices) -> Code:
    """A superclass is a class."""
    return declaring(
        choices,
        """class B {} typedef C = void Function(); class A extends «B¦C» {}
        ¦¦ class B {} enum C { only } class A extends «B¦C» {}""",
    )


@rule("spec: Superinterfaces")
def implemented_non_class(choices: Choices) -> Code:
    """An interface is a class or a mixin."""
    return declaring(
        choices,
        """class B {} class A<X> implements «B¦X» {}
        ¦¦ class B {} class A implements «B¦dynamic» {}""",
    )


@rule("null safety: Errors and Warnings")
def nullable_supertype(choices: Choices) -> Code:
    """A supertype is not nullable."""
    return declaring(choices, "class B {} class A extends B«¦?» {}")


@rule("null safety: Errors and Warnings")
def nullable_interface(choices: Choices) -> Code:
    """An interface is not nullable."""
    return declaring(choices, "class B {} class A implements B«¦?» {}")


@rule("spec: Superinterfaces")
def repeated_interface(choices: Choices) -> Code:
    """An interface is named once."""
    return declaring(choices, "class B {} class C {} class A implements B, «C¦B» {}")


@rule("spec: Superinterfaces")
def implemented_superclass(choices: Choices) -> Code:
    """The superclass is not also named as an interface."""
    return declaring(choices, "class B {} class C {} class A extends B implements «C¦B» {}")


@rule("class modifiers: Mixin restrictions")
def class_as_mixin(choices: Choices) -> Code:
    """A class is mixed in only if it is a `mixin class`."""
    return declaring(choices, "«mixin ¦»class M {} class A with M {}")


@rule("spec: Mixin Application")
def mixed_in_non_class(choices: Choices) -> Code:
    """What is mixed in is a mixin or a class."""
    return declaring(choices, "mixin M {} typedef F = void Function(); class A with «M¦F» {}")


@rule("spec: Mixin Application")
def mixin_constraint(choices: Choices) -> Code:
    """The class that a mixin is applied to implements the mixin's `on` types."""
    return declaring(
        choices,
        """class B<X> {} mixin M on B<§T> {} class A extends B<«§T¦§S»> with M {}
        ¦¦ class B {} mixin M on B {} class A = «B¦Object» with M;""",
    )


@rule("spec: Mixin Application")
def mixin_super_call(choices: Choices) -> Code:
    """A member that a mixin calls on `super` is concrete where the mixin is applied."""
    return declaring(
        choices,
        "abstract class B { void m()« {}¦;» } mixin M on B { void m() { super.m(); } } class A extends B with M {}",
    )


@rule("spec: Mixin Application")
def mixin_super_type(choices: Choices) -> Code:
    """That concrete member has the type that the mixin relies on."""
    return declaring(
        choices,
        """abstract class I { §T m(); } class B { «§T¦§S» m() => §t; } abstract class C extends B implements I {}
        mixin M on I { n() => super.m(); } abstract class A extends C with M {}""",
    )


@rule("spec: Mixin Application")
def mixin_override(choices: Choices) -> Code:
    """A mixed-in member is a correct override in the superclass."""
    return declaring(
        choices, "class B { §T m() => §t; } mixin M { «§T¦§S» m() => §t; } class A extends B with M {}"
    )


@rule("class modifiers: Mixin restrictions")
def mixin_class_constructor(choices: Choices) -> Code:
    """A mixin class has only trivial generative constructors."""
    return declaring(choices, "mixin class M { M(«¦int p»); }")


@rule("class modifiers: Mixin restrictions")
def mixin_class_superclass(choices: Choices) -> Code:
    """A mixin class extends `Object`."""
    return declaring(choices, "class B {} mixin class M «implements¦extends» B {}")


@rule("spec: Mixins")
def mixin_instance(choices: Choices) -> Code:
    """A mixin is not instantiated."""
    return running(choices, "new M();", "mixin «class ¦»M {}")


@rule("spec: Mixins")
def mixin_on_non_class(choices: Choices) -> Code:
    """The `on` type of a mixin is a class or a mixin."""
    return declaring(choices, "class B {} typedef F = void Function(); mixin M on «B¦F» {}")


@rule("class modifiers: Inheriting restrictions")
def subtype_of_base(choices: Choices) -> Code:
    """A subtype of a `base` or `final` class is `base`, `final` or `sealed`."""
    return declaring(
        choices,
        """base class B {} «base ¦»class A extends B {}
        ¦¦ final class B {} sealed class C implements B {} «final ¦interface »class A extends C {}
        ¦¦ base mixin B {} «base ¦»mixin A on B {}""",
    )


@rule("class modifiers: Basic restrictions")
def final_class_outside(choices: Choices) -> Code:
    """A `final` class is not extended or implemented outside its library."""
    return declaring(
        choices,
        """import 'dart:collection';\nabstract base class A implements «Queue<int>¦ListQueue<int>» {}""",
    )


@rule("class modifiers: Basic restrictions")
def interface_class_outside(choices: Choices) -> Code:
    """An `interface` class is not extended outside its library."""
    return declaring(choices, "abstract class A «implements¦extends» Comparable<int> {}")


@rule("class modifiers: Basic restrictions")
def base_class_outside(choices: Choices) -> Code:
    """A `base` class is not implemented outside its library."""
    return declaring(
        choices,
        """import 'dart:collection';\nabstract base class A «extends¦implements» LinkedListEntry<A> {}""",
    )


@rule("class modifiers: Syntax")
def sealed_instance(choices: Choices) -> Code:
    """An abstract or sealed class is not instantiated."""
    return running(choices, "A();", "«¦sealed »class A {}")


@rule("constructor tear-offs: Named constructor tearoffs")
def abstract_tear_off(choices: Choices) -> Code:
    """A generative constructor of an abstract class is not torn off."""
    return running(choices, "A.new;", "«¦abstract »class A {}")


@rule("enhanced enums: Semantics")
def enum_instance(choices: Choices) -> Code:
    """An enum is not instantiated outside its values."""
    return running(choices, "«A.made¦const A»();", "enum A { only; const A(); factory A.made() => only; }")


@rule("enhanced enums: Semantics")
def enum_field(choices: Choices) -> Code:
    """The fields of an enum are final."""
    return declaring(choices, "enum A { only; «final ¦»int field = 0; }")


@rule("enhanced enums: Semantics")
def enum_constructor(choices: Choices) -> Code:
    """A generative constructor of an enum is constant."""
    return declaring(choices, "enum A { only; «const ¦»A(); }")


@rule("enhanced enums: Semantics")
def enum_own_member(choices: Choices) -> Code:
    """An enum does not declare `index`, `hashCode` or `==`."""
    return declaring(
        choices,
        """enum A { only; int get «other¦index» => 0; }
        ¦¦ enum A { only; bool operator «<¦==»(Object p) => true; }""",
    )


@rule("enhanced enums: Semantics")
def enum_values(choices: Choices) -> Code:
    """An enum does not declare `values`."""
    return declaring(choices, "enum A { only; static int «other¦values» = 0; }")


@rule("enhanced enums: Semantics")
def enum_super_call(choices: Choices) -> Code:
    """A constructor of an enum does not call `super`."""
    return declaring(choices, "enum A { only; const A()«¦ : super()»; }")


@rule("enhanced enums: Semantics")
def enum_mixin_field(choices: Choices) -> Code:
    """An enum mixes in no field."""
    return declaring(choices, "mixin M { «int get field => 0¦int field = 0»; } enum A with M { only }")


@rule("enhanced enums: Implementing Enum")
def concrete_enum_subtype(choices: Choices) -> Code:
    """A concrete class does not implement `Enum`."""
    return declaring(choices, "«abstract ¦»class A implements Enum { int get index«;¦ => 0;» }")


@rule("spec: Extensions")
def extension_object_member(choices: Choices) -> Code:
    """An extension does not declare a member of `Object`."""
    return declaring(choices, "extension E on §T { String «other¦toString»() => ''; }")


@rule("spec: Extensions")
def ambiguous_extension(choices: Choices) -> Code:
    """Of the extensions that apply, one is the most specific."""
    return running(
        choices, "§t.m();", "extension E on §T { void m() {} } extension F on «§S¦§T» { void m() {} }"
    )


@rule("spec: Extensions")
def extension_override_argument(choices: Choices) -> Code:
    """The argument of an explicit application is assignable to the `on` type."""
    return running(choices, "E(«§t¦§s»).m();", "extension E on §T { void m() {} }")


@rule("spec: Extensions")
def extension_override_alone(choices: Choices) -> Code:
    """An explicit application is followed by a member."""
    return running(choices, "print(E(§t)«.m¦»);", "extension E on §T { void m() {} }")


@rule("spec: Extensions")
def extension_override_member(choices: Choices) -> Code:
    """An explicit application reaches only the extension's own members."""
    return running(choices, "E('').«m¦length»;", "extension E on String { int get m => 0; }")


@rule("spec: Extensions")
def extension_super(choices: Choices) -> Code:
    """An extension does not use `super`."""
    return declaring(choices, "extension E on §T { m() => «this¦super».toString(); }")


@rule("extension types: Composing Extension Types", (3, 3))
def extension_type_interface(choices: Choices) -> Code:
    """What an extension type implements is a supertype of its representation."""
    return declaring(choices, "extension type V(«int¦num» it) implements int {}")


@rule("extension types: Static Analysis", (3, 3))
def extension_type_cycle(choices: Choices) -> Code:
    """The representation of an extension type does not depend on that type."""
    return declaring(choices, "extension type V(List<«int¦V»> it) {}")


@rule("extension types: Static Analysis", (3, 3))
def extension_type_variance(choices: Choices) -> Code:
    """A type parameter occurs only covariantly in the representation."""
    return declaring(choices, "extension type V<X>(«X Function()¦void Function(X)» it) {}")


@rule("extension types: Static Analysis", (3, 3))
def extension_type_bottom(choices: Choices) -> Code:
    """The representation is not a bottom type."""
    return declaring(choices, "extension type V(«Null¦Never» it) {}")


@rule("extension types: Static Analysis", (3, 3))
def extension_type_field(choices: Choices) -> Code:
    """An extension type has no field but its representation."""
    return declaring(choices, "extension type V(§T it) { «static ¦»int field = 0; }")


@rule("extension types: Static Analysis", (3, 3))
def extension_type_abstract(choices: Choices) -> Code:
    """An extension type has no abstract member."""
    return declaring(choices, "extension type V(§T it) { void m()« {}¦;» }")


@rule("extension types: Composing Extension Types", (3, 3))
def extension_type_conflict(choices: Choices) -> Code:
    """An extension type does not inherit two members of one name."""
    return declaring(
        choices,
        """extension type A(int it) { void m() {} } extension type B(int other) { void «n¦m»() {} }
        extension type V(int own) implements A, B {}""",
    )


@rule("extension types: Static Analysis", (3, 3))
def extension_type_is_opaque(choices: Choices) -> Code:
    """A representation is not assignable to its extension type."""
    return running(choices, "V v = «V(§t)¦§t»;", "extension type V(§T it) {}")


@rule("extension types: Static Analysis", (3, 3))
def awaited_extension_type(choices: Choices) -> Code:
    """An extension type is awaited only if it implements a future."""
    return running(
        choices,
        "() async { await some<V>(); };",
        "extension type V(Future<int> it) «implements Future<int> ¦»{}",
    )
