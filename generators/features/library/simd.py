"""The SIMD types. Their lanes come from the program's own numbers, so that the optimiser cannot fold them."""

from dataclasses import dataclass, replace

from generators.features.library.writing import Maker, call, get, listed, print_all, static
from generators.registry import WEB, statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t

_COST = 70
_FLOATS, _INTS, _DOUBLES = "Float32x4", "Int32x4", "Float64x2"
_LANES = {_FLOATS: "xyzw", _INTS: "xyzw", _DOUBLES: "xy"}
_ORDERED = (1.0, 0.5, -1.5, 2.5, 0.1, -0.1, 3e9, -(2.0**31), 1e-40, 3.4e38, float("inf"))
_COMPARISONS = ("lessThan", "lessThanOrEqual", "greaterThan", "greaterThanOrEqual", "equal", "notEqual")


@dataclass(frozen=True)
class _Vectors:
    """If they `are_ordered`, no lane is zero or NaN. `min`, `max`, `clamp` and the bits of a lane are specified only then."""

    site: Site
    are_ordered: bool = False
    depth: int = 0

    def _lane(self, kind: str) -> n.Expression:
        site = self.site
        if kind == _INTS:
            value = site.leaf(t.INT)
            return call(value, "toSigned", 32) if site.has(WEB) else value
        if not self.are_ordered:
            return site.leaf(t.DOUBLE)
        one, other = (n.DoubleLiteral(site.pick(_ORDERED)) for _ in range(2))
        return n.ConditionalExpression(site.leaf(t.BOOL), one, other, t.DOUBLE) if site.chance(50) else one

    def of(self, kind: str) -> n.Expression:
        site = self.site
        if self.depth < 2 and site.chance(90 - 35 * self.depth):
            return site.pick(replace(self, depth=self.depth + 1)._operations(kind))()
        if kind != _INTS and site.chance(20):
            return static(f"{kind}.splat", self._lane(kind))
        return static(f"{kind}.", *(self._lane(kind) for _ in _LANES[kind]))

    def _operations(self, kind: str) -> list[Maker]:
        site, of, ordered = self.site, self.of, replace(self, are_ordered=True).of
        makers: list[Maker] = [
            lambda: call(of(kind), f"with{site.pick(_LANES[kind]).upper()}", self._lane(kind)),
            lambda: call(
                static(f"{kind}List.fromList", listed(t.core_type(kind), of(kind), of(kind))),
                "[]",
                site.between(0, 1),
            ),
        ]
        if kind != _DOUBLES:
            makers += [
                lambda: call(of(kind), "shuffle", site.between(0, 255)),
                lambda: call(of(kind), "shuffleMix", of(kind), site.between(0, 255)),
            ]
        if kind == _INTS:
            return [
                *makers,
                *[lambda: call(of(kind), site.pick("+-&|^"), of(kind))] * 3,
                *[lambda: call(of(_FLOATS), site.pick(_COMPARISONS), of(_FLOATS))] * 2,
                lambda: call(of(kind), f"withFlag{site.pick('XYZW')}", site.leaf(t.BOOL)),
                lambda: static(f"{kind}.bool", *(site.leaf(t.BOOL) for _ in range(4))),
                lambda: static(f"{kind}.fromFloat32x4Bits", ordered(_FLOATS)),
            ]
        makers += [
            lambda: call(of(kind), site.pick(["unary-", "abs"])),
            lambda: call(ordered(kind), site.pick(["min", "max"]), ordered(kind)),
            lambda: call(
                ordered(kind),
                "clamp",
                static(f"{kind}.splat", -1.25),
                static(f"{kind}.splat", site.pick([-1.25, 2.0])),
            ),
        ]
        if self.are_ordered:
            return makers
        other = _DOUBLES if kind == _FLOATS else _FLOATS
        makers += [
            *[lambda: call(of(kind), site.pick("+-*/"), of(kind))] * 4,
            lambda: call(of(kind), "sqrt"),
            lambda: call(of(kind), "scale", site.pick([0.5, -2.0, 0.0, 3.0])),
            lambda: static(f"{kind}.from{other}", of(other)),
        ]
        if kind == _FLOATS:
            makers += [
                lambda: call(of(_INTS), "select", ordered(kind), ordered(kind)),
                lambda: static(f"{kind}.fromInt32x4Bits", of(_INTS)),
            ]
        return makers


@statement("simd", 25)
def compute_in_lanes(site: Site) -> list[n.Statement] | None:
    if not site.affords(_COST):
        return None
    site.spend(_COST)
    kind, vectors = (
        site.pick([_FLOATS, _FLOATS, _INTS, _DOUBLES]),
        _Vectors(site, are_ordered=site.chance(20)),
    )
    vector = n.VariableDeclaration(
        site.builder.fresh("v"), t.core_type(kind), vectors.of(kind), is_final=True
    )
    getters = [
        *_LANES[kind],
        *["signMask"] * (vectors.are_ordered or kind == _INTS),
        *[f"flag{site.pick('XYZW')}"] * (kind == _INTS),
    ]
    return [vector, print_all(*(get(n.VariableGet(vector.name), name) for name in getters))]
