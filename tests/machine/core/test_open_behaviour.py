"""Where the library promises nothing, or the machine cannot know, it must say so and not guess."""

import pytest

from harness import load
from machine import run


@pytest.mark.parametrize(
    ("statements", "reason"),
    [
        ("final l = [1, 2, 3]; l.setAll(1, l.getRange(0, 2));", "copied into it"),
        (
            "final l = [1]; try { for (final _ in l) l.add(0); } on ConcurrentModificationError catch (e) { e.modifiedObject; }",
            "was modified",
        ),
        (r"RegExp('s', caseSensitive: false).hasMatch('\u017f');", "irregular case"),
    ],
)
def test_it_is_named(statements, reason, tmp_path):
    (tmp_path / "p.dart").write_text(f"void main() {{ {statements} }}")
    result = run(load(tmp_path / "p.dart"))
    assert reason in " ".join([*result.unspecified, result.outcome.ending.text])
