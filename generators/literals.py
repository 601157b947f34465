"""The simplest expression of each type."""

from generators import calls, definitions, typegen
from generators.atoms import atom, small_atom
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t


def literal(site: Site, type_: t.DartType) -> n.Expression:
    """Exactly of this type. Its parts are generated as any expressions are, one level deeper."""
    if (made := atom(site, type_)) is not None:
        return made
    site.depth += 1
    made = _composite(site, type_)
    site.depth -= 1
    return made


def _composite(site: Site, type_: t.DartType) -> n.Expression:
    count = site.weighted([(1, 0), (3, 1), (5, 2), (3 * (site.depth < 3), 3)])
    match type_:
        case t.InterfaceType("core::List", (element,)):
            return n.ListLiteral(element, tuple(site.expression(element) for _ in range(count)))
        case t.InterfaceType("core::Set", (element,)):
            return n.SetLiteral(element, tuple(site.expression(element) for _ in range(count)))
        case t.InterfaceType("core::Map", (key, value)):
            keys = (small_atom(site, key) or site.expression(key) for _ in range(count))
            return n.MapLiteral(
                key, value, tuple(n.MapLiteralEntry(made, site.expression(value)) for made in keys)
            )
        case t.InterfaceType("core::Iterable", (element,)):
            return n.AsExpression(literal(site, typegen.list_of(element)), type_)
        case t.InterfaceType(name) if type_ in typegen.INTEGER_LISTS + typegen.FLOAT_LISTS:
            element = t.INT if type_ in typegen.INTEGER_LISTS else t.DOUBLE
            site.spend(10 * count)
            values = n.ListLiteral(element, tuple(site.expression(element) for _ in range(max(1, count))))
            return n.StaticInvocation(f"{name}.fromList", n.Arguments((values,)))
        case t.InterfaceType("core::Type"):
            shown = typegen.scalar_type(site)
            return n.TypeLiteral(site.pick([shown, shown, t.nullable(shown), typegen.list_of(shown)]))
        case t.RecordType(positional, named):
            fields = [n.NamedExpression(field.name, site.exact(field.type)) for field in named]
            return n.RecordLiteral(
                n.Arguments(calls.interleave(site, [site.exact(part) for part in positional], fields))
            )
        case t.FunctionType():
            return definitions.function_literal(site, type_)
        case t.TypeParameterType():
            return site.pick([variable for variable in site.variables if variable.type == type_]).read()
        case t.ExtensionType(_, representation):
            return s.ExtensionTypeCreation(type_, site.expression(representation))
        case t.InterfaceType(name) if not name.startswith("core::"):
            return calls.creation(site, type_)
    narrower = typegen.narrower(site, type_)
    if narrower == type_:
        narrower = t.INT if type_ in (t.NUM, t.OBJECT) else t.components(type_)[0]
    return n.AsExpression(n.NullLiteral() if narrower == t.NULL else site.leaf(narrower), type_)
