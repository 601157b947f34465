"""Values that flow along the edges that exceptions take, which an optimiser must track apart from the others."""

from generators import atoms, helpers, typegen
from generators.features.basics import local
from generators.registry import statement
from generators.scope import Variable
from generators.site import Site
from machine.kernel import nodes as n
from machine.kernel import types as t

_COST = 60
_MAX_DEPTH = 2


class _Flow:
    """Code of little but assignments to the `watched` variables, calls that may throw, and handlers."""

    def __init__(self, site: Site, watched: tuple[Variable, ...]) -> None:
        self.site, self.watched = site, watched

    def _call(self, percent: int) -> n.Statement:
        site = self.site
        return helpers.throw_if(site, n.BoolLiteral(site.chance(percent)), atoms.integer(site))

    def _assignment(self) -> n.Statement:
        site, variable = self.site, self.site.pick(self.watched)
        value = site.exact(variable.type) if site.chance(25) else site.leaf(variable.type)
        return n.ExpressionStatement(n.VariableSet(variable.name, value))

    def _steps(self) -> list[n.Statement]:
        site = self.site
        steps = [self._call(5)] if site.chance(65) else []
        for _ in range(site.between(1, 2)):
            steps += [self._assignment(), self._call(50)]
        return steps

    def _handler(self, depth: int) -> n.Block:
        site = self.site
        rest = [self.guarded(depth + 1)] if depth < _MAX_DEPTH and site.chance(60 - 35 * depth) else []
        return n.Block((*site.report(self.watched), *(rest or [self._assignment()] * site.chance(40))))

    def guarded(self, depth: int = 0) -> n.Statement:
        site, steps = self.site, self._steps()
        if depth < _MAX_DEPTH and site.chance(15):
            steps.insert(site.between(0, len(steps)), self.guarded(depth + 1))
        made: n.Statement = n.TryCatch(n.Block(tuple(steps)), (n.Catch(self._handler(depth)),))
        return n.TryFinally(made, self._handler(depth + 1)) if site.chance(20) else made


@statement("exceptions", 3)
def flow_through_handlers(site: Site) -> n.Statement | None:
    if not (site.can_nest and site.affords(_COST)):
        return None
    inner = site.inner("try")
    inner.depth = 2
    types: list[t.DartType] = [typegen.primitive_type(site) for _ in range(site.between(2, 3))]
    declarations = [local(inner, type_, inner.leaf(type_)) for type_ in types]
    watched = inner.variables[len(site.variables) :]
    return n.Block((*declarations, _Flow(inner, watched).guarded(), *inner.report(watched)))
