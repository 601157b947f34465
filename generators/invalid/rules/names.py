"""Scopes, members, calls and jumps."""

from generators.choices import Choices
from generators.invalid.registry import Code, declaring, rule, running


@rule("spec: Identifier Reference")
def undefined_name(choices: Choices) -> Code:
    """A name is declared."""
    return running(choices, "{ var a = 0; «print(a); }¦} print(a);»")


@rule("spec: Static Types")
def undefined_type(choices: Choices) -> Code:
    """A type is declared."""
    return running(choices, "«int¦Missing»? v;")


@rule("spec: Unqualified Invocation")
def undefined_function(choices: Choices) -> Code:
    """A function that is called is declared."""
    return declaring(choices, "void f() { «print¦missing»(0); }")


@rule("spec: Static Types")
def not_a_type(choices: Choices) -> Code:
    """What stands for a type is one."""
    return declaring(choices, "void f() {} «int¦f»? top;")


@rule("spec: Static Types")
def not_a_type_argument(choices: Choices) -> Code:
    """A type argument is a type."""
    return declaring(choices, "var top = 0; List<«int¦top»>? other;")


@rule("spec: Type Test")
def tested_non_type(choices: Choices) -> Code:
    """What follows `is` is a type."""
    return running(choices, "print(0 is «int¦top»);", "var top = 0;")


@rule("spec: Type Cast")
def cast_non_type(choices: Choices) -> Code:
    """What follows `as` is a type."""
    return running(choices, "print(0 as «int¦top»);", "var top = 0;")


@rule("spec: Local Variable Declaration")
def used_before_declaration(choices: Choices) -> Code:
    """A local variable is not used before its declaration."""
    return running(
        choices,
        """var a = 0; { print(a); var «b¦a» = 0; }
        ¦¦ var a = 0; { var «b¦a» = () => a; }
        ¦¦ var a = 0; for (var (_, «b¦a») = (0, a); ;) {}""",
    )


@rule("spec: Scoping")
def declared_twice(choices: Choices) -> Code:
    """A scope declares a name once."""
    return running(
        choices,
        """var a = 0; void «b¦a»() {}
        ¦¦ void local(int a, {int? «b¦a»}) {}
        ¦¦ void local<X, «Y¦X»>() {}""",
    )


@rule("spec: Property Extraction")
def undefined_getter(choices: Choices) -> Code:
    """A getter exists in the static type."""
    return running(
        choices,
        """some<«String¦Object»>().length;
        ¦¦ print((0, 1).$«2¦3»);
        ¦¦ if (some<Object>() case «String¦Object»(length: 0)) {}""",
    )


@rule("spec: Assignment")
def undefined_setter(choices: Choices) -> Code:
    """A setter exists in the static type."""
    return running(choices, "some<«List¦Object»>().length = 0;")


@rule("spec: Ordinary Invocation")
def undefined_method(choices: Choices) -> Code:
    """A method exists in the static type."""
    return running(choices, "some<«List¦Iterable»<§T>>().add(§t);")


@rule("spec: Ordinary Invocation")
def undefined_operator(choices: Choices) -> Code:
    """An operator exists in the static type."""
    return running(choices, "some<«int¦num»>() & 1;")


@rule("spec: Enums")
def undefined_enum_value(choices: Choices) -> Code:
    """A value of an enum is declared."""
    return running(choices, "E.«a¦b»;", "enum E { a }")


@rule("spec: New")
def undefined_constructor(choices: Choices) -> Code:
    """A constructor that is called exists."""
    return running(choices, "new A.«named¦other»();", "class A { A.named(); }")


@rule("spec: New")
def undefined_default_constructor(choices: Choices) -> Code:
    """A class with constructors has no implicit one."""
    return running(choices, "A«.named¦»();", "class A { A.named(); }")


@rule("spec: Ordinary Invocation")
def static_through_instance(choices: Choices) -> Code:
    """A static member is not reached through an instance."""
    return running(choices, "A().m();", "class A { «¦static »void m() {} }")


@rule("spec: Property Extraction")
def instance_through_class(choices: Choices) -> Code:
    """An instance member is not reached through its class."""
    return running(choices, "A.a;", "class A { «static ¦»int a = 0; }")


@rule("dot shorthands: Type inference", (3, 10))
def shorthand_context(choices: Choices) -> Code:
    """A shorthand has a context that names a declaration."""
    return running(choices, "«E¦var» v = .a;", "enum E { a }")


@rule("dot shorthands: Type inference", (3, 10))
def shorthand_member(choices: Choices) -> Code:
    """The declaration of a shorthand's context has that member."""
    return running(choices, "«E¦Enum» v = .a;", "enum E { a }")


@rule("spec: Binding Actuals to Formals")
def too_many_arguments(choices: Choices) -> Code:
    """A call has no more positional arguments than its function has parameters."""
    return running(choices, "some<void Function([int])>()(0«¦, 1»);")


@rule("spec: Binding Actuals to Formals")
def too_few_arguments(choices: Choices) -> Code:
    """A call has an argument for each required positional parameter."""
    return running(choices, "some<void Function(§T)>()(«§t¦»);")


@rule("null safety: Errors and Warnings")
def required_named_argument(choices: Choices) -> Code:
    """A call has an argument for each required named parameter."""
    return running(choices, "some<void Function({«¦required »§T a})>()();")


@rule("spec: Binding Actuals to Formals")
def undefined_named_argument(choices: Choices) -> Code:
    """A named argument has a parameter."""
    return running(choices, "some<void Function({§T a})>()(«a¦b»: §t);")


@rule("spec: Actual Argument Lists")
def named_argument_twice(choices: Choices) -> Code:
    """A call names an argument once."""
    return running(choices, "some<dynamic>()(a: 0, «b¦a»: 0);")


@rule("spec: Function Expression Invocation")
def called_non_function(choices: Choices) -> Code:
    """What is called is a function, or has a method `call`."""
    return running(choices, "A()();", "class A { «void call() {}¦void Function() get call => () {};» }")


@rule("null safety: Errors and Warnings")
def required_with_default(choices: Choices) -> Code:
    """A required parameter has no default value."""
    return declaring(choices, "void f({«¦required »int p = 0}) {}")


@rule("spec: Labels")
def undefined_label(choices: Choices) -> Code:
    """A jump names a label around it."""
    return running(choices, "«a: for (;;) { break a; }¦a: {} for (;;) { break a; }»")


@rule("spec: Break")
def label_outside_function(choices: Choices) -> Code:
    """A jump does not leave its function."""
    return running(choices, "a: for (;;) { «{ break a; }¦() { break a; };» }")


@rule("spec: Continue")
def continue_to_non_loop(choices: Choices) -> Code:
    """`continue` names a loop or a case."""
    return running(choices, "for (;;) { a: { «break¦continue» a; } }")


@rule("spec: Rethrow")
def rethrow_outside_catch(choices: Choices) -> Code:
    """`rethrow` stands in a `catch` clause of its own function."""
    return declaring(choices, "void f() { try {} «catch (_)¦finally» { rethrow; } }")


@rule("spec: Await Expressions")
def await_outside_async(choices: Choices) -> Code:
    """`await` stands in an asynchronous function."""
    return declaring(choices, "f() «async ¦»{ await 0; }")


@rule("null safety: Errors and Warnings")
def await_in_late(choices: Choices) -> Code:
    """The initializer of a late variable has no `await`."""
    return declaring(choices, "f() async { «¦late »var v = await 0; }")


@rule("spec: Asynchronous For-in")
def await_for_outside_async(choices: Choices) -> Code:
    """`await for` stands in an asynchronous function."""
    return declaring(choices, "f() «async ¦»{ await for (var v in some<Stream>()) {} }")


@rule("spec: Yield")
def yield_outside_generator(choices: Choices) -> Code:
    """`yield` stands in a generator."""
    return declaring(choices, "f() async«*¦» { yield 0; }")


@rule("inference: Top-level inference")
def inference_cycle(choices: Choices) -> Code:
    """The inferred type of a top-level variable does not depend on itself."""
    return declaring(choices, "«Object¦var» first = [second]; var second = [first];")


@rule("spec: Optional Formals")
def private_named_parameter(choices: Choices) -> Code:
    """A named parameter that is no initializing formal is not private."""
    return declaring(choices, "void f({int? «p¦_p»}) {}")


@rule("spec: Imports")
def prefix_alone(choices: Choices) -> Code:
    """A prefix is followed by a name."""
    return declaring(choices, """import 'dart:math' as prefix;\nvar top = prefix«.pi¦»;""")


@rule("spec: Imports")
def undefined_prefixed_name(choices: Choices) -> Code:
    """A name that an import hides is not there."""
    return declaring(choices, """import 'dart:math' as prefix hide «e¦pi»;\nvar top = prefix.pi;""")


@rule("spec: Static Types")
def deferred_type(choices: Choices) -> Code:
    """A deferred type is not a type annotation."""
    return declaring(choices, """import 'dart:math' «¦deferred »as prefix;\nprefix.Random? top;""")


@rule("spec: Constants")
def deferred_constant(choices: Choices) -> Code:
    """A deferred constant is not constant."""
    return declaring(choices, """import 'dart:math' «¦deferred »as prefix;\nconst top = prefix.pi;""")
