"""Where the library promises nothing, or the machine cannot know, it must say so and not guess."""

import pytest

from harness import load
from harness.sdk.bundled import embedded_components
from machine import run
from machine.kernel.storage.dill.component import ComponentReader, read_with
from machine.kernel.storage.dill.stream import MODELLED_LIBRARIES
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.type_system.hierarchy import Hierarchy
from machine.primitives.objects import has_a_hidden_class


@pytest.mark.parametrize(
    ("statements", "reason"),
    [
        ("final l = [1, 2, 3]; l.setAll(1, l.getRange(0, 2));", "copied into it"),
        (
            "final l = [1]; try { for (final _ in l) l.add(0); } on ConcurrentModificationError catch (e) { e.modifiedObject; }",
            "was modified",
        ),
        (r"RegExp('s', caseSensitive: false).hasMatch('\u017f');", "irregular case"),
        ("print(Uint8List(0).buffer);", "class of a built-in"),
        ("print((1, BigInt.one).runtimeType);", "class of a built-in"),
    ],
)
def test_it_is_named(statements, reason, tmp_path):
    (tmp_path / "p.dart").write_text(f"import 'dart:typed_data'; void main() {{ {statements} }}")
    result = run(load(tmp_path / "p.dart"))
    assert reason in " ".join([*result.unspecified, result.outcome.ending.text])


def test_no_object_is_promised_a_class_that_is_abstract_in_dart(pinned):
    _, platform = read_with(ComponentReader, next(embedded_components(pinned)), False)
    public = [uri for uri in MODELLED_LIBRARIES if not uri.startswith("dart:_")]
    real = {c.name: c for uri in public for c in platform.libraries[uri].classes if "::_" not in c.name}
    ours = [
        name for name, c in Hierarchy(n.Program(())).classes.items() if name in real and not c.is_abstract
    ]
    hidden = {name for name in ours if has_a_hidden_class(t.InterfaceType(name))}
    assert hidden == {name for name in ours if real[name].is_abstract}
    assert "core::ByteBuffer" in hidden
