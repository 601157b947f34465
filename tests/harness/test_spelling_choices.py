from harness.emitter.spellings.spelling import key_of
from machine import nodes as n
from machine import types as t


def test_a_choice_does_not_depend_on_a_hash_that_changes_between_processes():
    assert key_of(n.ListLiteral(t.nullable(t.INT), ())) == ("ListLiteral", "core::int")
