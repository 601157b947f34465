"""The examples of the specification's appendix and of "Numbers in Dart", and what both leave open."""

import pytest

from harness import assert_conforms
from harness.backends.kernel import lowered
from harness.properties import shared_runner
from machine import nodes as n
from machine import run
from machine.variants.web import WEB
from tests.support import op, program, show

# Calls keep the front end from folding anything.
PRELUDE = """import 'dart:math'; import 'dart:typed_data';
T id<T>(T value) => value;
bool same(Object a, Object b) => identical(a, b);
"""
DOCUMENTED = {
    "pow(2, 53) + 1": "9007199254740992",
    "pow(2, 62)": "4611686018427388000",
    "pow(2, 64)": "18446744073709552000",
    "pow(2, 80)": "1.2089258196146292e+24",
    "[same(1.0, 1), same(0.0, -0.0), same(double.nan, double.nan)]": "[true, true, false]",
    "[for (Object x in [1, 0.5 + 0.5, 3.14, double.infinity, double.nan]) x is int]": "[true, true, false, true, false]",
    "[id<Object>(1) is double, id<Object>((1, 2)) is (double, int)]": "[true, true]",
    "[id(1.0).runtimeType == int, id(1.5).runtimeType == double]": "[true, true]",
    "[-1 >> 0, -1 ^ 2, -1 << 1, 4294967296 >> 1]": "[4294967295, 4294967293, 4294967294, 0]",
    "[0x80000002 >> 1 == 0x40000001, -0x7FFFFFFE >> 1 == 0xC0000001]": "[true, true]",
    "[1.0, -0, 0 * -1, 1.5]": "[1, -0.0, -0.0, 1.5]",
    "[4294967295.toSigned(32), (-2).toUnsigned(32), (-3).isOdd]": "[-1, 4294967294, true]",
    "[['a'][-0], 'ab'.substring(-0, 1), Float64List.fromList([1])]": "[a, a, [1]]",
    "BigInt.from(3).pow(50) + BigInt.one": "717897987691852588770250",
    "[1e20.toInt(), -7 ~/ 2, -7 % 2]": "[100000000000000000000, -3, 1]",
}
OPEN = {
    "int": "the name of a type",
    "#a": "the text of a symbol",
    "5 % id<int>(0)": "the remainder of an integer by zero",
    "(-1).toUnsigned(40)": "the precision of the library's arithmetic",
    "int.parse('9007199254740993')": "how a numeral is parsed",
    "() { try { id<int?>(null)!; } on NoSuchMethodError {} on TypeError {} }()": "an error about null",
}
UNSUPPORTED = {
    "id(9007199254740993)": "cannot hold",
    "Int64List(1)": "64-bit",
    "ByteData(8).getInt64(0)": "64 bits",
}


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder, expressions = (
        tmp_path_factory.mktemp("web"),
        [*DOCUMENTED, *OPEN, *UNSUPPORTED, "1 ~/ id<int>(0)"],
    )
    sources = [folder / f"p{index}.dart" for index in range(len(expressions))]
    for source, expression in zip(sources, expressions, strict=True):
        source.write_text(f"{PRELUDE}void main() {{ print({expression}); }}")
    with shared_runner().batch(sources) as batch:
        return {e: run(program, WEB) for e, program in zip(expressions, lowered(batch).values(), strict=True)}


def test_what_is_documented(runs):
    assert {e: (*runs[e].outcome.lines, *runs[e].unspecified) for e in DOCUMENTED} == {
        e: (line,) for e, line in DOCUMENTED.items()
    }


def test_what_is_left_open(runs):
    assert [e for e, question in OPEN.items() if question not in " ".join(runs[e].unspecified)] == []


def test_what_javascript_cannot_hold(runs):
    assert [e for e, reason in UNSUPPORTED.items() if reason not in runs[e].outcome.ending.text] == []


def test_integer_division_by_zero_is_still_an_error(runs):
    assert runs["1 ~/ id<int>(0)"].outcome.ending.text == "UnsupportedError"


def test_the_library_leaves_the_sign_of_a_negated_zero_open():
    zeros = n.StaticInvocation("core::Float32x4.zero")
    tree = program(show(n.InstanceGet(op(zeros, "unary-"), "x")))
    # DDC prints `-0.0`, which must not count as a difference.
    assert assert_conforms(tree, mode="ddc").lines in ((), ("0",))
