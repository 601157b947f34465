import pytest

from ci.generate import DERIVED, stored_text
from machine import SPECIFICATION


@pytest.mark.parametrize("path", DERIVED, ids=lambda path: path.name)
def test_a_derived_file_is_up_to_date(path):
    is_current = stored_text(path) == DERIVED[path]()
    assert is_current, f"{path.name} is out of date; run `make generated`"


def test_every_rule_states_its_transition():
    assert [rule.name for rule in SPECIFICATION.rules.values() if "⟨" not in (rule.apply.__doc__ or "")] == []
