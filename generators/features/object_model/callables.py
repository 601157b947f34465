"""Everything that is called as a method is without being one: fields and getters that hold functions, and objects with `call`."""

from dataclasses import replace

from generators import atoms, calls, definitions, typegen
from generators.coverage import TOP
from generators.features.core.basics import add_entry, function
from generators.features.object_model.objects import MEMBER_BUDGET, storing
from generators.registry import declaration
from generators.site import VALUE_CALL_COST, Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import passing_on, print_


def _called(site: Site, callee: n.Expression, type_: t.FunctionType) -> n.Statement:
    """With arguments that have no effects, so that a spelling may leave out the parentheses around the callee."""
    site.spend(VALUE_CALL_COST, calls_values=True)
    passed = calls.arguments(site, type_, make=lambda at, part: atoms.atom(at, part) or atoms.integer(at))
    return print_(n.FunctionInvocation(callee, passed))


def _call_method(top: Site, type_: t.FunctionType) -> n.Procedure:
    parameters = tuple(n.VariableDeclaration(top.builder.fresh("p"), part) for part in type_.positional)
    body = definitions.enter(
        top, n.FunctionNode(None, type_.return_type, parameters), TOP, MEMBER_BUDGET // 2
    )
    body.nesting = 2
    return top.builder.procedure("call", definitions.fill(body, top.between(0, 1), [print_("call")]))


@declaration("closures", 3)
def callable_members(top: Site) -> None:
    if not top.has("classes"):
        function(top)
        return
    builder = top.builder
    type_ = t.FunctionType(
        typegen.printable_type(top, 1), tuple(typegen.primitive_type(top) for _ in range(top.between(0, 2)))
    )
    field, constructor = storing(builder.fresh("a"), type_)
    read = n.Block((print_("get"), n.ReturnStatement(n.InstanceGet(n.ThisExpression(), field.name))))
    getter = n.Procedure(builder.fresh("m"), n.FunctionNode(read, type_), "getter")
    holder = n.Class(
        builder.fresh("C"),
        fields=(field,),
        constructors=(constructor,),
        procedures=(getter, _call_method(top, type_)),
    )
    builder.add_class(holder)
    body = definitions.enter(top, n.FunctionNode(None), TOP, 0, may_call_values=True)
    names = (field.name, getter.name)

    inherited = (_called(body, n.SuperPropertyGet(name), type_) for name in names)
    method = n.Procedure(builder.fresh("m"), n.FunctionNode(n.Block(tuple(inherited))))
    super_call = n.SuperInitializer("", passing_on(constructor.function))
    heir = n.Class(
        builder.fresh("C"),
        holder.this_type,
        constructors=(replace(constructor, initializers=(super_call,)),),
        procedures=(method,),
    )
    builder.add_class(heir)

    creation = n.ConstructorInvocation(
        heir.this_type, "", n.Arguments((definitions.function_literal(body, type_),))
    )
    subject = n.VariableDeclaration(builder.fresh("v"), heir.this_type, creation, is_final=True)
    torn = n.VariableDeclaration(
        builder.fresh("v"), type_, n.InstanceGet(n.VariableGet(subject.name), "call"), is_final=True
    )
    callees = [
        n.VariableGet(torn.name),
        *(n.InstanceGet(n.VariableGet(subject.name), name) for name in names),
    ]
    uses = [_called(body, callee, type_) for callee in callees]
    uses.append(n.ExpressionStatement(n.InstanceInvocation(n.VariableGet(subject.name), method.name)))
    add_entry(top, n.FunctionNode(n.Block((subject, torn, *builder.choices.shuffled(uses)))), body)
