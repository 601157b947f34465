"""The core library's declarations against the real platform's, which the VM embeds."""

import pytest

from harness.sdk import pinned_dart
from harness.sdk.internals import embedded_components
from machine.kernel.storage.dill import read_component
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.type_system.hierarchy import Hierarchy

# Zones are modelled only as far as `runZonedGuarded` needs.
PARTIAL = {"core::Zone"}


@pytest.fixture(scope="module")
def platform():
    libraries = read_component(next(embedded_components(pinned_dart()))).libraries.values()
    modelled = [c for library in libraries if library.uri != "dart:_internal" for c in library.classes]
    internal = [c for library in libraries if library.uri == "dart:_internal" for c in library.classes]
    hierarchy = Hierarchy(n.Program(()))
    hierarchy.classes = {c.name: c for c in internal + modelled}
    return hierarchy, {c.name for c in modelled if c.name.startswith("core::") and "::_" not in c.name}


def test_each_modelled_class_has_its_real_public_supertypes(platform):
    (real, public), ours = platform, Hierarchy(n.Program(()))
    wrong = {
        name: (ours.ancestors(name).keys() ^ real.ancestors(name).keys()) & public
        for name in public & ours.classes.keys()
    }
    # Two platform libraries have private mixins of one name, which the reader takes for one class.
    wrong = {name: ancestors for name, ancestors in wrong.items() if "Unmodifiable" not in name}
    assert len(wrong) > 60
    assert not (differing := {name: ancestors for name, ancestors in wrong.items() if ancestors}), str(
        differing
    )


def test_no_object_lacks_a_member_that_a_dynamic_call_would_find(platform):
    """A missing one would give `NoSuchMethodError` instead of "unsupported"."""
    (real, public), ours = platform, Hierarchy(n.Program(()))
    built_in = {"int", "double", "String", "bool", "Symbol", "_Type", "_Record", "_Closure", "_StackTrace"}
    missing = {}
    for name, declaration in ours.classes.items():
        if (declaration.is_abstract and name.removeprefix("core::") not in built_in) or name in PARTIAL:
            continue
        if not declaration.constructors and name.removeprefix("core::") not in built_in:
            continue
        needed = {
            selector
            for ancestor in ours.ancestors(name).keys() & public
            for selector in real.classes[ancestor].instance_members
            if not selector.startswith("_")
        }
        while True:
            needed -= {
                s for s, m in declaration.instance_members.items() if not getattr(m, "is_abstract", False)
            }
            if declaration.supertype is None:
                break
            declaration = ours.classes[declaration.supertype.name]
        if needed:
            missing[name] = needed
    assert not missing, str(missing)


def test_no_member_gives_a_wider_class_than_the_real_one(platform):
    """The monitor of static types would blame the front end for that."""
    (real, public), ours = platform, Hierarchy(n.Program(()))

    def results(hierarchy, names):
        members = (item for name in names for item in hierarchy.classes[name].instance_members.items())
        return [(s, m.type if isinstance(m, n.Field) else m.function.return_type) for s, m in members]

    def fits(type_, promised):
        return not isinstance(type_, t.InterfaceType) or promised.name in ours.ancestors(type_.name)

    wider = set()
    for name in (name for name, declaration in ours.classes.items() if not declaration.is_abstract):
        own = results(ours, ours.ancestors(name))
        for selector, promised in results(real, ours.ancestors(name).keys() & public):
            given = [type_ for other, type_ in own if other == selector]
            if given and isinstance(promised, t.InterfaceType) and not any(fits(g, promised) for g in given):
                wider.add(selector)
    assert wider == set()
