"""Views of a buffer at any offset and of any length. One that does not fit is documented to throw."""

from generators import helpers, typegen
from generators.features.library.writing import (
    LIBRARY,
    Maker,
    any_offset,
    call,
    get,
    listed,
    print_all,
    static,
)
from generators.registry import statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import source_name

_COST = 60
_BYTES = (1, 128, 255, 0, 7, 200, 3, 129) * 2


def _position(site: Site) -> int:
    if site.chance(15):
        return any_offset(site) >> site.between(0, 3)
    return site.pick([0, 0, 0, 1, 2, 4, 8, 8, 15, 16, 17])


def _view(site: Site, name: str, data: n.Expression) -> n.Expression:
    bounds = [_position(site) for _ in range(site.between(0, 2))]
    makers: list[Maker] = [
        lambda: call(get(data, "buffer"), f"as{name}", *bounds),
        lambda: static(f"{name}.view", get(data, "buffer"), *bounds),
        lambda: static(f"{name}.sublistView", data, *sorted(bounds)),
    ]
    return site.pick(makers)()


@statement(LIBRARY, 2)
def view_buffer(site: Site) -> n.Statement | None:
    if not site.affords(_COST):
        return None
    site.spend(_COST)
    data = static("Uint8List.fromList", listed(t.INT, *_BYTES))
    if site.chance(40):
        data = static(f"{source_name(site.pick(typegen.integer_lists(site)).name)}.sublistView", data, 8)
    element = site.pick(typegen.integer_lists(site))
    type_ = t.core_type("ByteData") if site.chance(30) else element
    view = n.VariableDeclaration(
        site.builder.fresh("v"), type_, _view(site, source_name(type_.name), data), is_final=True
    )
    content: n.Expression = n.VariableGet(view.name)
    if type_ != element:
        content = call(
            content,
            f"get{typegen.element_name(element)}",
            _position(site),
        )
    sizes = (get(n.VariableGet(view.name), name) for name in ("offsetInBytes", "lengthInBytes"))
    return helpers.guarded(site, view, print_all(*sizes, content))
