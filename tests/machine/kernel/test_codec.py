import json

import pytest
from jsonschema import Draft202012Validator

from machine import (
    InvalidProgram,
    dumps,
    loads,
    run,
    to_text,
    verify,
)
from machine.kernel.storage.codec import to_document
from machine.kernel.storage.schema import SCHEMA_FILE
from machine.kernel.syntax.walk import MAX_NESTING
from tests.support import (
    generated,
    program,
    show,
)

SCHEMA = Draft202012Validator(json.loads(SCHEMA_FILE.read_text()))


def test_generated_programs_come_back_equal():
    for sample in generated(15):
        assert loads(dumps(sample.generated.program)) == sample.generated.program


@pytest.mark.parametrize(
    "value", [-0.0, float("nan"), float("-inf"), 5e-324, -(2**63), "\ud83d", "a\U0001f600", "\x00"]
)
def test_edge_values_come_back_equal(value):
    assert loads(dumps(program(show(value)))) == program(show(value))
    assert program(show(-0.0)) != program(show(0.0))


def test_the_shipped_schema_accepts_what_is_written():
    Draft202012Validator.check_schema(SCHEMA.schema)
    SCHEMA.validate(to_document(generated(1, size=1)[0].generated.program))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"value":7', '"value":"7"', r"values\[0\].value: expected a 64-bit integer"),
        ('"value":7', '"value":9223372036854775808', "64-bit integer"),
        ('"value":7', '"value":true', "64-bit integer"),
        ('"value":7', '"valeu":7', 'has no field "valeu"'),
        (',"value":7', "", 'lacks "value"'),
        ("IntLiteral", "Block", "expected Expression or NamedExpression"),
        ("IntLiteral", "DoubleLiteral", "a double in a string"),
        ('"version":3', '"version":4', "unknown format version 4"),
        ('"format":"dartconform-program",', "", "not a dartconform-program file"),
    ],
)
def test_the_codec_and_the_schema_refuse_the_same(old, new, message):
    text = dumps(program(show(7))).replace(old, new)
    with pytest.raises(InvalidProgram, match=message):
        loads(text)
    assert not SCHEMA.is_valid(json.loads(text))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends_do_not_matter(encoding):
    original = program(show("é\U0001f600"))
    text = json.dumps(json.loads(dumps(original)), indent=1, ensure_ascii=False).replace("\n", "\r\n")
    assert loads(text.encode(encoding)) == original


def test_a_legacy_encoding_is_refused_rather_than_misread():
    with pytest.raises(InvalidProgram, match="save the file as UTF-8"):
        loads(dumps(program(show("x"))).replace('"x"', '"é"').encode("cp1252"))


def test_nesting_has_a_limit_and_works_up_to_it():
    def nested(depth):
        return dumps(program(show(True))).replace(
            '{"node":"BoolLiteral","value":true}',
            '{"node":"Not","operand":' * depth + '{"node":"BoolLiteral","value":true}' + "}" * depth,
        )

    deep = loads(nested(MAX_NESTING - 20))
    verify(deep)
    assert to_text(deep).count("!") == MAX_NESTING - 20
    assert run(deep).outcome.lines == ("true",)
    with pytest.raises(InvalidProgram, match="nests"):
        loads(nested(MAX_NESTING))
