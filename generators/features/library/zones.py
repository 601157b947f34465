"""Nested zones with values and handlers. Nothing in them is asynchronous: which handlers a future calls is left open."""

from generators.features.library.writing import LIBRARY, Maker, call, callback, print_all, static
from generators.registry import statement
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t

_COST = 120
_DEEPEST = 2
_ZONE, _DELEGATE = t.core_type("Zone"), t.core_type("ZoneDelegate")
_OF_VOID = (t.VOID,)


def _current() -> n.Expression:
    return n.StaticGet("core::Zone.current")


def _values(site: Site) -> n.Expression:
    return n.MapLiteral(
        t.ANYTHING,
        t.ANYTHING,
        (n.MapLiteralEntry(n.IntLiteral(site.between(0, 1)), n.StringLiteral(site.builder.fresh("zone "))),),
    )


def _watching_runs(site: Site) -> n.Expression:
    fresh = site.builder.fresh
    result = t.TypeParameterType(fresh("T"))
    parameters = tuple(
        n.VariableDeclaration(fresh("p"), type_)
        for type_ in (_ZONE, _DELEGATE, _ZONE, t.FunctionType(result))
    )
    own, parent, zone, action = (n.VariableGet(parameter.name) for parameter in parameters)
    body = n.Block(
        (
            print_all("run", call(own, "[]", 0)),
            n.ReturnStatement(call(parent, "run", zone, action, types=(result,))),
        )
    )
    handler = n.FunctionNode(body, result, parameters, type_parameters=(t.TypeParameter(result.name),))
    return static("ZoneSpecification.", run=n.FunctionExpression(handler))


def _entering(site: Site, depth: int, is_guarded: bool) -> n.Statement:
    """If it `is_guarded`, a zone around it handles errors."""

    def action(may_throw: bool, guards: bool = is_guarded) -> n.Expression:
        steps = [print_all(*(call(_current(), "[]", key) for key in range(2)))]
        steps += [_entering(site, depth + 1, guards)] if depth < _DEEPEST and site.chance(65) else []
        steps += [
            n.IfStatement(site.leaf(t.BOOL), n.Block((n.ExpressionStatement(n.Throw(n.IntLiteral(depth))),)))
        ] * may_throw
        return callback(site, (), lambda: steps)

    def forked() -> n.Expression:
        handlers = {"specification": _watching_runs(site)} if site.chance(40) else {}
        return n.InstanceInvocation(
            _current(),
            "fork",
            n.Arguments(
                tuple(map(n.NamedExpression, (*handlers, "zoneValues"), (*handlers.values(), _values(site))))
            ),
        )

    def on_error() -> n.Expression:
        return callback(
            site, (t.OBJECT, t.STACK_TRACE), lambda error, _: [print_all(error, call(_current(), "[]", 0))]
        )

    ways: list[Maker] = [
        lambda: static("runZoned", action(False), types=_OF_VOID, zoneValues=_values(site)),
        lambda: static(
            "runZonedGuarded", action(True, True), on_error(), types=_OF_VOID, zoneValues=_values(site)
        ),
        lambda: call(forked(), "run", action(False), types=_OF_VOID),
        lambda: call(forked(), "runGuarded", action(is_guarded)),
        lambda: n.FunctionInvocation(call(forked(), "bindCallback", action(False), types=_OF_VOID)),
    ]
    return n.ExpressionStatement(site.pick(ways)())


@statement(LIBRARY, 2)
def run_in_zones(site: Site) -> n.Statement | None:
    if not site.affords(_COST):
        return None
    site.spend(_COST)
    return _entering(site, 0, is_guarded=False)
