from harness.source.naming import with_readable_names


def renamed(text, output=""):
    return with_readable_names({"repro.dart": text}, output)["repro.dart"]


def test_generated_names_become_readable_in_code_and_in_interpolations():
    text = "class C1<T1> { T1 m1(T1 p1) => p1; } f1(_v1) => '$_v1 ${C1$().m1(0)}';"
    assert renamed(text) == "class A<T> { T foo(T x) => x; } bar(_x) => '$_x ${Alias().foo(0)}';"


def test_a_name_that_is_taken_is_not_chosen():
    assert renamed("var x, v1, utf8, Float32x4, a = 1e1;") == "var x, y, utf8, Float32x4, a = 1e1;"


def test_a_name_that_is_printed_or_stands_in_a_string_stays():
    text = "enum E1 { k1 } class C1 {} var v1 = E1.values.byName('k1');"
    assert renamed(text, "Instance of 'C1'") == "enum E { k1 } class C1 {} var x = E.values.byName('k1');"
