"""Values and the types of the places that they go to."""

from generators.choices import Choices
from generators.invalid.registry import Code, declaring, rule, running


@rule("spec: Local Variable Declaration")
def initial_value(choices: Choices) -> Code:
    """The initial value of a variable is assignable to its type."""
    return running(
        choices,
        """§T v = «§t¦§u»;
        ¦¦ late final §T v = «§t¦§s»;
        ¦¦ for (§T v = «§t¦§s»; ;) {}""",
    )


@rule("spec: Assignment")
def assigned_value(choices: Choices) -> Code:
    """An assigned value is assignable to the type of its target."""
    return running(
        choices,
        """§T v; v = «§t¦§s»;
        ¦¦ A().field = «§t¦§s»;
        ¦¦ some<A?>()?.setter = «§t¦§u»;
        ¦¦ A()..[0] = «§t¦§s»;
        ¦¦ A.shared = «§t¦§u»;
        ¦¦ some<List<§T?>>()[0] ??= «§t¦§u»;""",
        "class A { late §T field; set setter(§T p) {} void operator []=(int i, §T p) {} static late §T shared; }",
    )


@rule("spec: Compound Assignment")
def compound_result(choices: Choices) -> Code:
    """The result of the operator of a compound assignment is assignable to its target."""
    return running(
        choices,
        """var v = A(); v += 1;
        ¦¦ var v = A(); v++;
        ¦¦ var v = [A()]; ++v[0];""",
        "class A { «A¦Object» operator +(int p) => this; }",
    )


@rule("spec: Binding Actuals to Formals")
def argument(choices: Choices) -> Code:
    """An argument is assignable to the type of its parameter."""
    return running(
        choices,
        """A(«§t¦§u»);
        ¦¦ A().m(p: «§t¦§u»);
        ¦¦ A()[«§t¦§s»];
        ¦¦ A()(«§t¦§s»);
        ¦¦ some<void Function(§T)>()(«§t¦§s»);""",
        "class A { A([§T? p]); void m({§T? p}) {} int operator [](§T p) => 0; void call(§T p) {} }",
    )


@rule("spec: Return")
def returned_value(choices: Choices) -> Code:
    """A returned value is assignable to the return type."""
    return declaring(
        choices,
        """§T f() => «§t¦§s»;
        ¦¦ §T get g { return «§t¦§u»; }
        ¦¦ Future<§T> f() async => «§t¦§u»;
        ¦¦ class A { factory A() => «some<A>()¦Object()»; }""",
    )


@rule("inference: Function literal return type inference")
def value_of_closure(choices: Choices) -> Code:
    """What a function literal returns is assignable to the return type of its context."""
    return running(
        choices,
        """§T Function() v = () { return «§t¦§u»; };
        ¦¦ Future<§T> Function() v = () async => «§t¦§u»;""",
    )


@rule("spec: Return")
def return_without_value(choices: Choices) -> Code:
    """Only a function that may return nothing has a `return` without a value."""
    return declaring(
        choices,
        """§T f() { return« §t¦»; }
        ¦¦ Future<§T> f() async { return« §t¦»; }""",
    )


@rule("spec: Return")
def return_in_generator(choices: Choices) -> Code:
    """A generator returns no value."""
    return declaring(
        choices,
        """Iterable<§T> f() sync* { return«¦ §t»; }
        ¦¦ Stream<§T> f() async* { return«¦ §t»; }""",
    )


@rule("spec: Return")
def return_in_constructor(choices: Choices) -> Code:
    """A generative constructor returns no value."""
    return declaring(choices, "class A { A() { return«¦ this»; } }")


@rule("null safety: Errors and Warnings")
def end_of_body(choices: Choices) -> Code:
    """A function whose return type is not nullable cannot come to the end of its body."""
    return declaring(
        choices,
        """§T f(bool p) { «¦if (p) »return §t; }
        ¦¦ Future<§T> f(bool p) async { while («true¦p») {} }
        ¦¦ X f<X>(X p) { try { return p; } catch (_) { «rethrow;¦» } }""",
    )


@rule("spec: Yield")
def yielded_value(choices: Choices) -> Code:
    """A yielded value is assignable to the element type."""
    return declaring(
        choices,
        """Iterable<§T> f() sync* { yield «§t¦§s»; }
        ¦¦ Stream<§T> f() async* { yield* some<«Stream¦Iterable»<§T>>(); }
        ¦¦ Iterable<§T> f() sync* { yield* <«§T¦§S»>[]; }""",
    )


@rule("spec: Functions")
def return_type_of_async(choices: Choices) -> Code:
    """The return type of an `async` function is a supertype of some future."""
    return declaring(choices, "«Future<int>¦int» f() async => 0;")


@rule("spec: Functions")
def return_type_of_generator(choices: Choices) -> Code:
    """The return type of a `sync*` function is a supertype of some iterable."""
    return declaring(choices, "«Iterable¦List»<§T> f() sync* {}")


@rule("spec: Functions")
def return_type_of_async_generator(choices: Choices) -> Code:
    """The return type of an `async*` function is a supertype of some stream."""
    return declaring(choices, "«Stream¦Future»<§T> f() async* {}")


@rule("spec: Lists")
def list_element(choices: Choices) -> Code:
    """An element is assignable to the element type of its list."""
    return running(
        choices,
        """<§T>[«§t¦§s»];
        ¦¦ <§T>[if (some<bool>()) §t else «§t¦§u»];
        ¦¦ <§T>[...<«§T¦§S»>[]];""",
    )


@rule("spec: Sets")
def set_element(choices: Choices) -> Code:
    """An element is assignable to the element type of its set."""
    return running(choices, "print(<§T>{for (;;) «§t¦§s»});")


@rule("spec: Maps")
def map_key(choices: Choices) -> Code:
    """A key is assignable to the key type of its map."""
    return running(choices, "print(<§T, int>{«§t¦§s»: 0});")


@rule("spec: Maps")
def map_value(choices: Choices) -> Code:
    """A value is assignable to the value type of its map."""
    return running(
        choices,
        """print(<int, §T>{0: «§t¦§u»});
        ¦¦ print(<int, §T>{...<int, «§T¦§S»>{}});""",
    )


@rule("spread collections: Static semantics")
def spread_iterable(choices: Choices) -> Code:
    """What is spread into a list is an iterable."""
    return running(choices, "<int>[...«<int>{}¦<int, int>{}»];")


@rule("spread collections: Static semantics")
def spread_map(choices: Choices) -> Code:
    """What is spread into a map is a map."""
    return running(choices, "print(<int, int>{...«<int, int>{}¦<int>[]»});")


@rule("unified collections: Type inference")
def set_or_map(choices: Choices) -> Code:
    """A literal in braces is a set or a map, and not both."""
    return running(choices, "var v = {...<int>[], ...«<int>{}¦<int, int>{}»};")


@rule("unified collections: Type inference")
def undecided_literal(choices: Choices) -> Code:
    """Something tells whether a literal in braces is a set or a map."""
    return running(choices, "var v = {...some<«Set¦dynamic»>()};")


@rule("unified collections: Syntax")
def entry_in_set(choices: Choices) -> Code:
    """Only a map has entries."""
    return running(choices, "print(<int>{0«¦: 0»});")


@rule("unified collections: Syntax")
def element_in_map(choices: Choices) -> Code:
    """A map has only entries."""
    return running(choices, "print(<int, int>{0«: 0¦»});")


@rule("spec: Initializer Lists")
def field_initializer(choices: Choices) -> Code:
    """The value in an initializer list is assignable to its field."""
    return declaring(choices, "class A { final §T field; A() : field = «§t¦§s»; }")


@rule("spec: Generative Constructors")
def initializing_formal(choices: Choices) -> Code:
    """The type of an initializing formal is a subtype of that of its field."""
    return declaring(choices, "class A { §T field; A(«§T¦§S» this.field); }")


@rule("super parameters: Semantics")
def super_parameter_type(choices: Choices) -> Code:
    """The type of a super parameter is assignable to the parameter that it is passed to."""
    return declaring(choices, "class A { A(§T p); } class B extends A { B(«§T¦§S» super.p); }")


@rule("spec: For-in")
def iterated_type(choices: Choices) -> Code:
    """A `for` loop goes over an iterable, and an `await for` over a stream."""
    return running(
        choices,
        """for (var v in «<§T>[]¦<§T, int>{}») {}
        ¦¦ () async { await for (var v in some<«Stream¦List»<§T>>()) {} };""",
    )


@rule("spec: For-in")
def loop_variable(choices: Choices) -> Code:
    """The elements are assignable to the variable of the loop."""
    return running(
        choices,
        """for (§T v in <«§T¦§S»>[]) {}
        ¦¦ §T v; [for (v in <«§T¦§U»>[]) 0];""",
    )


@rule("spec: If")
def condition(choices: Choices) -> Code:
    """A condition is a `bool`."""
    return running(
        choices,
        """if (some<«bool¦int»>()) {}
        ¦¦ do {} while (some<«bool¦Object»>());
        ¦¦ some<«bool¦num»>() ? 0 : 1;
        ¦¦ switch (0) { case _ when some<«bool¦int»>(): }""",
    )


@rule("spec: Logical Boolean Expressions")
def logical_operand(choices: Choices) -> Code:
    """An operand of `&&` or `||` is a `bool`."""
    return running(
        choices,
        """some<bool>() && some<«bool¦int»>();
        ¦¦ some<«bool¦Object»>() || true;""",
    )


@rule("spec: Unary Expressions")
def negated_operand(choices: Choices) -> Code:
    """The operand of `!` is a `bool`."""
    return running(choices, "!some<«bool¦int»>();")


@rule("spec: Assert")
def asserted_condition(choices: Choices) -> Code:
    """The condition of an assertion is a `bool`."""
    return running(choices, "assert(some<«bool¦bool Function()»>());")


@rule("null safety: Errors and Warnings")
def thrown_value(choices: Choices) -> Code:
    """What is thrown is not nullable."""
    return running(choices, "throw some<§T«¦?»>();")


@rule("null safety: Errors and Warnings")
def nullable_receiver(choices: Choices) -> Code:
    """A value that may be null has only the members of `Object`."""
    return running(
        choices,
        """some<String«¦?»>().length;
        ¦¦ some<List<§T>«¦?»>()[0];
        ¦¦ some<void Function()«¦?»>()();
        ¦¦ [...some<List<§T>«¦?»>()];
        ¦¦ void local<X extends int«¦?»>(X p) { -p; }""",
    )


@rule("null safety: Errors and Warnings")
def default_value(choices: Choices) -> Code:
    """An optional parameter without a default value has a nullable type."""
    return declaring(
        choices,
        """void f([§T«?¦» p]) {}
        ¦¦ class A<X> { void m({X«?¦» p}) {} }""",
    )


@rule("spec: Numbers")
def integer_range(choices: Choices) -> Code:
    """An integer literal fits in 64 bits."""
    return running(
        choices,
        """print(922337203685477580«7¦8»);
        ¦¦ print(0x«¦1»0000000000000000);""",
    )


@rule("spec: Numbers")
def integer_as_double(choices: Choices) -> Code:
    """An integer literal that stands for a double is exactly that double."""
    return running(choices, "double v = 900719925474099«2¦3»;")
