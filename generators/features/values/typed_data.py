"""Views of one buffer, which alias. No NaN is stored, since its bits are left open."""

from collections.abc import Sequence
from dataclasses import dataclass

from generators import atoms, helpers, typegen
from generators.features.core.control import for_header
from generators.registry import statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import assignment_to, invoke, print_
from machine.kernel.syntax.names import source_name

_BYTES, _TURNS, _COST = 16, 3, 120


def _size(type_: t.InterfaceType) -> int:
    return int("".join(filter(str.isdigit, type_.name))) // 8


@dataclass(frozen=True)
class _View:
    """With `is_raw`, it is a `ByteData` that is read as elements of the type."""

    declaration: n.VariableDeclaration
    type: t.InterfaceType
    length: int
    is_raw: bool

    def _index(self, site: Site) -> n.Expression:
        if site.catches and site.chance(6):
            return n.IntLiteral(site.pick([-1, self.length]))
        if site.chance(60):
            return n.IntLiteral(site.between(0, min(2, self.length - 1)))
        return invoke(site.leaf(t.INT), "%", n.IntLiteral(self.length))

    def _raw_call(self, site: Site, verb: str, *value: n.Expression) -> n.Expression:
        name = typegen.element_name(self.type)
        order = [n.StaticGet("core::Endian.little")] if _size(self.type) > 1 and site.chance(60) else []
        return invoke(n.VariableGet(self.declaration.name), verb + name, self._index(site), *value, *order)

    def read(self, site: Site) -> n.Expression:
        if self.is_raw:
            return self._raw_call(site, "get")
        return invoke(n.VariableGet(self.declaration.name), "[]", self._index(site))

    def write(self, site: Site) -> n.Expression:
        is_float = self.type in typegen.FLOAT_LISTS
        value = site.exact(t.INT) if site.chance(60) else n.IntLiteral(atoms.boundary_integer(site))
        value = invoke(value, "/", n.IntLiteral(site.pick([1, 3, -4]))) if is_float else value
        if self.is_raw:
            return self._raw_call(site, "set", value)
        if not is_float and site.has("shorthands") and site.chance(30):
            return s.CompoundAssignment(self.read(site), site.pick(["+", "^", "*"]), value)
        return assignment_to(self.read(site), value)


def _view(site: Site, whole: str) -> _View:
    type_, name = site.pick(typegen.integer_lists(site) + typegen.FLOAT_LISTS), site.builder.fresh("v")
    size, buffer = _size(type_), n.InstanceGet(n.VariableGet(whole), "buffer")
    offset = n.IntLiteral(size * site.between(0, 1))
    if site.chance(25):
        raw = n.VariableDeclaration(
            name, t.core_type("ByteData"), invoke(buffer, "asByteData", offset), is_final=True
        )
        return _View(raw, type_, max(1, _BYTES - offset.value - size + 1), True)
    made = site.pick(
        [
            invoke(buffer, f"as{source_name(type_.name)}", offset),
            n.StaticInvocation(f"{type_.name}.view", n.Arguments((buffer, offset))),
            n.StaticInvocation(f"{type_.name}.sublistView", n.Arguments((n.VariableGet(whole), offset))),
        ]
    )
    static = typegen.list_of(t.INT) if type_ in typegen.INTEGER_LISTS and site.chance(20) else type_
    return _View(
        n.VariableDeclaration(name, static, made, is_final=True),
        type_,
        (_BYTES - offset.value) // size,
        False,
    )


def _accesses(site: Site, views: Sequence[_View]) -> list[n.Statement]:
    """A read is repeated after a write, which the optimiser may not take for the same."""
    before = site.pick(views).read(site)
    kept = n.VariableDeclaration(site.builder.fresh("v"), t.NUM, before, is_final=True)
    writes = [n.ExpressionStatement(site.pick(views).write(site)) for _ in range(site.between(1, 3))]
    shown = (n.VariableGet(kept.name), before, site.pick(views).read(site))
    return [kept, *writes, print_(n.ListLiteral(t.NUM, shown))]


@statement("typed-data", 36)
@helpers.often_guarded
def aliasing_views(site: Site) -> n.Statement | None:
    if not site.affords(_COST // 2):
        return None
    site.spend(_COST // 2)
    bytes_, inner = typegen.INTEGER_LISTS[0], site.inner()
    inner.depth = 2
    allocation = n.StaticInvocation(f"{bytes_.name}.", n.Arguments((n.IntLiteral(_BYTES),)))
    whole = _View(
        n.VariableDeclaration(site.builder.fresh("v"), bytes_, allocation, is_final=True),
        bytes_,
        _BYTES,
        False,
    )
    views = [whole, *(_view(site, whole.declaration.name) for _ in range(site.between(1, 2)))]
    if site.has("loops") and site.turns == 1 and site.chance(60):
        body = inner.inner("loop", _TURNS)
        work: list[n.Statement] = [
            n.ForStatement(*for_header(body, _TURNS), n.Block(tuple(_accesses(body, views))))
        ]
    else:
        work = _accesses(inner, views)
    return n.Block((*(view.declaration for view in views), *work))
