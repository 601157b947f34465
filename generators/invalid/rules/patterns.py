"""Patterns, records and exhaustiveness."""

from generators.choices import Choices
from generators.invalid.registry import Code, rule, running


@rule("patterns: Exhaustiveness and reachability")
def exhaustive_expression(choices: Choices) -> Code:
    """A switch expression has a case for every value."""
    return running(
        choices,
        """print(switch (some<A>()) { B() => 0, C(«¦flag: true») => 1 });
        ¦¦ print(switch (some<(bool, A?)>()) { (true, _) => 0, (_, A()) => 1«, (_, null) => 2¦» });
        ¦¦ print(switch (some<List<§T>>()) { [] => 0, [_«, ...¦»] => 1 });
        ¦¦ print(switch (§s) { «§S¦§T» _ => 0 });
        ¦¦ print(switch (some<bool>()) { true => 0, false«¦ when some<bool>()» => 1 });""",
        "sealed class A {} class B extends A {} class C extends A { bool flag = true; }",
    )


@rule("patterns: Exhaustiveness and reachability")
def exhaustive_statement(choices: Choices) -> Code:
    """A switch statement on an enum, a sealed class or `bool` has a case for every value."""
    return running(
        choices,
        """switch (some<E>()) { case E.a: «case E.b:¦» print(0); }
        ¦¦ switch (some<bool«¦?»>()) { case true || false: print(0); }
        ¦¦ switch (some<A<§S>>()) { case B<«§S¦§T»>(): print(0); }""",
        "enum E { a, b } sealed class A<X> {} class B<X> extends A<X> {}",
    )


@rule("patterns: Type checking and pattern required type")
def irrefutable_type(choices: Choices) -> Code:
    """In a declaration or an assignment, the value is assignable to what the pattern requires."""
    return running(
        choices,
        """var (§T a, _) = («§t¦§s», 0);
        ¦¦ §T a; [a] = <«§T¦§S»>[];
        ¦¦ var (a, b«¦, c») = (0, 1);
        ¦¦ for (var (a: §T a) in <({«§T¦§S» a})>[]) {}""",
    )


@rule("patterns: Pattern context")
def refutable_in_declaration(choices: Choices) -> Code:
    """A declaration has no pattern that can fail without throwing."""
    return running(
        choices,
        """var (a«!¦?»,) = (some<int?>(),);
        ¦¦ var (a, «_¦0») = (0, 0);""",
    )


@rule("patterns: Variables and scope")
def or_pattern_variables(choices: Choices) -> Code:
    """Both sides of `||` declare the same variables."""
    return running(choices, "if (some<Object>() case [int a] || (int «a¦b»,)) {}")


@rule("patterns: Variables and scope")
def or_pattern_types(choices: Choices) -> Code:
    """Both sides of `||` give a variable the same type and finality."""
    return running(
        choices,
        """if (some<Object>() case [§T a] || («§T¦§S» a,)) {}
        ¦¦ if (some<Object>() case [final int a] || («final ¦»int a,)) {}""",
    )


@rule("patterns: Switch statement")
def shared_case_variable(choices: Choices) -> Code:
    """A body that several cases share uses only the variables that all declare."""
    return running(choices, "switch (some<Object>()) { case [int a]: case (int «a¦b»,): print(a); }")


@rule("patterns: Variables and scope")
def pattern_variable_twice(choices: Choices) -> Code:
    """A pattern declares a variable once."""
    return running(choices, "if (some<Object>() case [var a, var «b¦a»]) {}")


@rule("patterns: Pattern assignment")
def assigned_twice(choices: Choices) -> Code:
    """A pattern assigns to a variable once."""
    return running(choices, "var a = 0, b = 0; (a, «b¦a») = (1, 2);")


@rule("patterns: Pattern assignment")
def assigned_non_local(choices: Choices) -> Code:
    """A pattern assigns only to local variables."""
    return running(choices, "var a = 0; («a¦top»,) = (1,);", "int top = 0;")


@rule("patterns: Switch statement")
def assignment_in_guard(choices: Choices) -> Code:
    """A guard does not assign to a variable of its pattern."""
    return running(choices, "var b = 0; if (0 case var a when («b¦a» = 1) > 0) {}")


@rule("patterns: List pattern")
def rest_twice(choices: Choices) -> Code:
    """A list pattern has at most one rest element."""
    return running(choices, "if (some<Object>() case [..., «_¦...»]) {}")


@rule("patterns: Map pattern")
def rest_in_map(choices: Choices) -> Code:
    """A map pattern has no rest element."""
    return running(choices, "if (some<Object>() case {0: _«¦, ...»}) {}")


@rule("patterns: Map pattern")
def empty_map_pattern(choices: Choices) -> Code:
    """A map pattern has an entry."""
    return running(choices, "if (some<Object>() case {«0: _¦»}) {}")


@rule("patterns: Map pattern")
def map_pattern_keys(choices: Choices) -> Code:
    """The keys of a map pattern differ."""
    return running(choices, "if (some<Object>() case {0: _, «1¦0»: _}) {}")


@rule("patterns: Map pattern")
def map_pattern_key(choices: Choices) -> Code:
    """The key of a map pattern is constant."""
    return running(choices, "«const¦final» k = 0; if (some<Object>() case {k: _}) {}")


@rule("patterns: Constant pattern")
def constant_pattern(choices: Choices) -> Code:
    """A constant pattern is constant."""
    return running(choices, "«const¦final» k = 0; if (some<int>() case k) {}")


@rule("patterns: Relational pattern")
def relational_constant(choices: Choices) -> Code:
    """The operand of a relational pattern is constant."""
    return running(choices, "«const¦final» k = 0; if (some<int>() case > k) {}")


@rule("patterns: Type checking and pattern required type")
def relational_operand(choices: Choices) -> Code:
    """The operand of a relational pattern is assignable to the operator's parameter."""
    return running(choices, "if (some<int>() case > «0.5¦''») {}")


@rule("patterns: Type checking and pattern required type")
def relational_result(choices: Choices) -> Code:
    """The operator of a relational pattern gives a `bool`."""
    return running(choices, "if (A() case > 0) {}", "class A { «bool¦int» operator >(int p) => throw 0; }")


@rule("patterns: Object pattern")
def object_pattern_field_twice(choices: Choices) -> Code:
    """An object or record pattern names a field once."""
    return running(choices, "if (0 case int(isOdd: _, «isEven¦isOdd»: _)) {}")


@rule("patterns: Object pattern")
def object_pattern_name(choices: Choices) -> Code:
    """A field without a name takes it from a variable."""
    return running(choices, "if (0 case int(«sign¦»: 0)) {}")


@rule("patterns: Object pattern")
def object_pattern_positional(choices: Choices) -> Code:
    """An object pattern has no positional field."""
    return running(choices, "if (0 case int(«sign: ¦»0)) {}")


@rule("patterns: List pattern")
def list_pattern_type_arguments(choices: Choices) -> Code:
    """A list pattern has at most one type argument."""
    return running(choices, "if (some<Object>() case <§T«¦, §U»>[]) {}")


@rule("records: Record expressions")
def record_field_twice(choices: Choices) -> Code:
    """A record names a field once."""
    return running(
        choices,
        """print((a: 0, «b¦a»: 0));
        ¦¦ ({int a, int «b¦a»})? v;""",
    )


@rule("records: Record expressions")
def record_field_name(choices: Choices) -> Code:
    """A field of a record is not private, and is not named like a member of `Object` or a positional field."""
    return running(
        choices,
        """print((«a¦_a»: 0));
        ¦¦ print((«a¦hashCode»: 0));
        ¦¦ print((0, $«2¦1»: 0));""",
    )
