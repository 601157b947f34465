"""Class hierarchies. One is generated whole, member by member, so that no override can recurse."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal

from generators import atoms, calls, definitions, helpers, typegen
from generators.coverage import TOP
from generators.features.core.basics import add_entry
from generators.features.core.exceptions import check
from generators.features.core.uses import Place, use
from generators.features.object_model.lazy import initializer
from generators.features.object_model.objects import MEMBER_BUDGET, equality, examining, to_string
from generators.features.syntax.shorthands import update_of
from generators.operations import Accessor, Bindings, Operation, Property
from generators.registry import declaration
from generators.scope import Variable
from generators.site import Site
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import passing_on, print_
from machine.kernel.syntax.options import ASSERTIONS
from machine.kernel.syntax.walk import copy_of

Kind = Literal["method", "getter", "setter"]


@dataclass
class _Draft:
    """A class or mixin being built. `argument` is what the root's type parameter is here, if it has one."""

    header: n.Class
    parent: "_Draft | None" = None
    argument: t.DartType | None = None
    fields: list[n.Field] = field(default_factory=list)
    constructors: list[n.Constructor] = field(default_factory=list)
    procedures: list[n.Procedure] = field(default_factory=list)
    implemented: set[str] = field(default_factory=set)

    @property
    def is_concrete(self) -> bool:
        return self.header.kind == "class" and not self.header.is_abstract


def _constantly(read: n.Expression, _: Site) -> n.Expression:
    return copy_of(read)


def _index_read(key: t.DartType, on_super: bool, site: Site) -> n.Expression:
    index = n.Arguments((site.expression(key),))
    return (
        n.SuperMethodInvocation("[]", index)
        if on_super
        else n.InstanceInvocation(n.ThisExpression(), "[]", index)
    )


class _Hierarchy:
    def __init__(self, top: Site) -> None:
        self.top, self.builder = top, top.builder
        self.members: list[Operation] = []
        self.properties: list[Property] = []
        self.creators: list[Operation] = []
        self.index: Operation | None = None
        is_generic = top.has("generics") and top.chance(35)
        bound = top.pick([t.ANYTHING, t.ANYTHING, t.NUM, t.OBJECT])
        self.parameters = (
            t.TypeParameter(self.builder.fresh("T"), bound, t.DYNAMIC if bound == t.ANYTHING else bound),
        ) * is_generic
        self.variable = t.TypeParameterType(self.parameters[0].name) if is_generic else None
        is_sealed = not is_generic and top.has("sealed") and top.chance(60)
        is_abstract = is_sealed or (not is_generic and top.chance(25))
        header = n.Class(
            self.builder.fresh("C"),
            type_parameters=self.parameters,
            is_abstract=is_abstract,
            kind="sealed" if is_sealed else "class",
        )
        self.root = _Draft(header, argument=self.variable)
        self.drafts = [self.root]
        for _ in range(top.between(is_abstract + is_sealed, 2)):
            self._add_subclass()
        for draft in self.drafts:
            self.builder.hierarchy.add(draft.header)
        self.stored = [
            (self.builder.fresh("a"), type_)
            for type_ in [
                self.variable or typegen.primitive_type(top),
                *[self._stored_type()] * top.chance(50),
            ]
        ]

    def _stored_type(self) -> t.DartType:
        top = self.top
        return typegen.function_type(top) if top.has("closures") and top.chance(30) else top.type()

    def _add_subclass(self) -> None:
        top, root = self.top, self.root
        parent = top.pick([draft for draft in self.drafts if draft.header.kind != "mixin"])
        argument = parent.argument
        if self.variable is not None and argument == self.variable and top.chance(50):
            argument = top.pick([t.INT, t.NUM])
        parameters = self.parameters if argument == self.variable else ()
        supertype = t.InterfaceType(
            parent.header.name, (argument,) if parent.header.type_parameters and argument else ()
        )
        header = n.Class(self.builder.fresh("C"), supertype, type_parameters=parameters)
        if parent is root and top.chance(20):
            self.drafts.append(
                _Draft(replace(header, supertype=t.OBJECT, interfaces=(supertype,)), None, argument)
            )
            return
        if top.has("mixins") and root.header.kind != "sealed" and top.chance(65):
            mixins = [
                _Draft(
                    n.Class(
                        self.builder.fresh("M"),
                        root.header.this_type,
                        type_parameters=self.parameters,
                        kind="mixin",
                    ),
                    root,
                    self.variable,
                )
                for _ in range(top.between(1, 2))
            ]
            self.drafts += mixins
            header = replace(
                header,
                mixins=tuple(
                    t.InterfaceType(mixin.header.name, (argument,) if argument else ()) for mixin in mixins
                ),
            )
        self.drafts.append(_Draft(header, parent, argument))

    def _specialised(self, type_: t.DartType, draft: _Draft) -> t.DartType:
        return t.substitute(type_, {self.parameters[0].name: draft.argument}) if draft.argument else type_

    def _site(self, draft: _Draft, has_this: bool = True) -> Site:
        site = self.top.inner()
        site.declare_types(draft.header.type_parameters)
        site.nesting = 1
        if has_this:
            site.declare("this", draft.header.this_type)
            site.local_operations = tuple(self._on_this(member, draft) for member in self.members)
            site.accessors = tuple(self._accessors_in(draft))
            if draft.header.type_parameters:
                assert self.variable is not None
                site.offer(self.variable, n.InstanceGet(n.ThisExpression(), self.stored[0][0]))
        return site

    def _accessors_in(self, draft: _Draft) -> Iterator[Accessor]:
        """What was declared earlier and can be assigned, on `this` and on `super`."""
        above = (
            {*draft.parent.implemented, *(field.name for field in self.root.fields)}
            if draft.parent
            else set()
        )
        for target in self.properties:
            type_, name = self._specialised(target.type, draft), target.name
            yield Accessor(type_, target.cost, partial(_constantly, n.InstanceGet(n.ThisExpression(), name)))
            if name in above and (
                name + "=" in above or any(field.name == name for field in self.root.fields)
            ):
                yield Accessor(type_, target.cost, partial(_constantly, n.SuperPropertyGet(name)))
        if self.index is not None:
            signature = self._specialised(self.index.signature, draft)
            assert isinstance(signature, t.FunctionType)
            for on_super in (False, *[True, True] * ({"[]", "[]="} <= above)):
                read = partial(_index_read, signature.positional[0], on_super)
                yield Accessor(signature.return_type, self.index.cost, read)

    def _on_this(self, member: Operation, draft: _Draft) -> Operation:
        signature = self._specialised(member.signature, draft)
        assert isinstance(signature, t.FunctionType)
        receiver = (
            self._specialised(self.root.header.this_type, draft)
            if member.is_narrowed
            else draft.header.this_type
        )
        return replace(
            member,
            signature=signature,
            receiver=receiver,
            variables=tuple(
                self._specialised_parameter(variable, draft)
                for variable in member.variables[len(self.parameters) :]
            ),
            accepts_subtype=False,
        )

    def _specialised_parameter(self, parameter: t.TypeParameter, draft: _Draft) -> t.TypeParameter:
        return replace(
            parameter,
            bound=self._specialised(parameter.bound, draft),
            default=self._specialised(parameter.default, draft),
        )

    def _register(
        self,
        name: str,
        kind: str,
        signature: t.FunctionType,
        cost: int,
        is_narrowed: bool = False,
        may_throw: bool = False,
    ) -> None:
        self.members.append(
            Operation(
                name,
                "getter" if kind == "getter" else "method",
                replace(signature, type_parameters=()),
                self.root.header.this_type,
                self.parameters + signature.type_parameters,
                len(signature.type_parameters),
                cost,
                accepts_subtype=not (self.parameters or is_narrowed),
                is_narrowed=is_narrowed,
                may_throw=may_throw,
            )
        )

    def _is_covariant(self, type_: t.DartType) -> bool:
        return self.variable is not None and self.variable.name in type_.free_variables

    def _add_field(
        self, declared: Callable[[_Draft], n.Field], name: str, type_: t.DartType, may_throw: bool = False
    ) -> None:
        """The root declares it, and so does each class that only implements the root."""
        for draft in self.drafts:
            if draft.parent is None:
                made = declared(draft)
                draft.fields.append(replace(made, is_covariant=made.has_setter and self._is_covariant(type_)))
        self._register(name, "getter", t.FunctionType(type_), 2, may_throw=may_throw)
        if self.root.fields[-1].has_setter:
            self.properties.append(Property(name, type_, self.root.header.this_type, self.parameters))

    def _add_stored_field(self, name: str, type_: t.DartType, is_final: bool) -> None:
        self._add_field(
            lambda draft: n.Field(name, self._specialised(type_, draft), is_final=is_final), name, type_
        )

    def add_state(self) -> None:
        top = self.top
        for name, type_ in self.stored:
            self._add_stored_field(name, type_, is_final=top.chance(30))
        if top.chance(65):
            name, type_, is_late = self.builder.fresh("a"), top.type(), top.has("late") and top.chance(75)
            is_final, is_unset = top.chance(50), is_late and top.chance(50)
            self._add_field(
                lambda draft: n.Field(
                    name,
                    type_,
                    None if is_unset else initializer(self._site(draft, is_late), type_),
                    is_final,
                    is_late,
                ),
                name,
                type_,
                may_throw=is_unset,
            )
        for draft in self.drafts:
            if draft.parent is not None and top.chance(35):
                draft.fields.append(n.Field(self.builder.fresh("a"), t.INT, initializer(top, t.INT)))
            if draft.header.kind != "mixin":
                self._add_constructors(draft)

    def _add_constructors(self, draft: _Draft) -> None:
        top, builder = self.top, self.builder
        parameters = tuple(
            n.VariableDeclaration(name, self._specialised(type_, draft)) for name, type_ in self.stored
        )
        extra = (n.VariableDeclaration(builder.fresh("p"), t.INT, atoms.integer(top)),) * top.chance(35)
        header = n.FunctionNode(None, t.VOID, parameters, named=extra)
        site = definitions.enter(self._site(draft, has_this=False), header, "constructor", 25)
        site.depth, site.function = 1, None
        is_computed = top.chance(35)
        values = [site.expression(p.type) if is_computed else n.VariableGet(p.name) for p in parameters]
        steps: list[n.Statement] = [n.SuperInitializer("", n.Arguments(tuple(values)))]
        if draft.parent is None:
            steps = [n.FieldInitializer(p.name, value) for p, value in zip(parameters, values, strict=True)]
        if top.chance(50 if top.has(ASSERTIONS) else 4):
            steps.insert(top.between(0, len(steps) - 1), check(site))
        shown = n.StringConcatenation(
            (n.StringLiteral(f"{draft.header.name} "), *(n.VariableGet(p.name) for p in extra))
        )
        body = n.Block((print_(shown),) if extra or top.chance(30) else ())
        draft.constructors.append(n.Constructor("", replace(header, body=body), tuple(steps)))
        if not draft.is_concrete:
            return
        self._add_creator(draft, "", "constructor", header)
        if top.chance(45):
            self._add_other_constructor(draft, n.FunctionNode(None, t.VOID, parameters[:1]), header.type)

    def _add_creator(self, draft: _Draft, name: str, kind: str, header: n.FunctionNode) -> None:
        signature, variables = (
            replace(header.type, return_type=draft.header.this_type, type_parameters=()),
            draft.header.type_parameters,
        )
        if kind == "constructor":
            self.creators.append(Operation(name, "constructor", signature, None, variables, cost=8))
        else:
            self.creators.append(
                Operation(
                    f"{draft.header.name}.{name}",
                    "static",
                    signature,
                    None,
                    variables,
                    len(variables),
                    cost=10,
                )
            )

    def _add_other_constructor(self, draft: _Draft, header: n.FunctionNode, target: t.FunctionType) -> None:
        """A redirecting constructor, a factory or a redirecting factory."""
        top, name, type_ = self.top, self.builder.fresh("make"), draft.header.this_type
        site = definitions.enter(self._site(draft, has_this=False), header, "constructor", 20)
        site.depth, site.function = 2, None
        passed = calls.arguments(site, target)
        if top.chance(40):
            draft.constructors.append(
                n.Constructor(name, replace(header, body=n.Block()), (n.RedirectingInitializer("", passed),))
            )
            return self._add_creator(draft, name, "constructor", header)
        body: n.Statement = n.Block(
            (print_(name), n.ReturnStatement(n.ConstructorInvocation(type_, "", passed)))
        )
        if top.chance(50):
            header = replace(copy_of(draft.constructors[0].function), body=None)
            body = copy_of(n.tear_off_function(draft.header, draft.constructors[0])).body or body
        function = replace(header, body=body, return_type=type_, type_parameters=draft.header.type_parameters)
        draft.procedures.append(n.Procedure(name, function, "factory", is_static=True))
        return self._add_creator(draft, name, "factory", header)

    def add_member(self) -> None:
        top, site = self.top, self._site(self.root)
        site.variables = tuple(variable for variable in site.variables if variable.name != "this")
        taken = {member.name for member in self.members}
        operators = [
            name for name in ("+", "-", "<", "[]", "[]", "[]", "unary-") if name not in taken
        ] * top.has("operators")
        # An index comes early if it can, so that later members use it.
        has_members = any(draft.implemented for draft in self.drafts)
        form = top.weighted(
            [(5, "method"), (4, "getter"), ((4 if has_members else 9) * bool(operators), "operator")]
        )
        name, result = self.builder.fresh("m"), typegen.printable_type(site, 1)
        if top.has("shorthands") and top.chance(50):
            result = typegen.updatable_type(top)
        if form == "method":
            name = "call" if "call" not in taken and top.has("closures") and top.chance(25) else name
            header = definitions.signature(
                site, is_generic=top.has("generics") and top.chance(25), functions=False
            )
        elif form == "getter":
            header = n.FunctionNode(None, result)
        else:
            name = top.pick(operators)
            operand = n.VariableDeclaration(self.builder.fresh("p"), typegen.printable_type(site, 1))
            header = n.FunctionNode(None, result, (operand,) * (name != "unary-"))
        kind: Kind = "getter" if form == "getter" else "method"
        narrows = (
            top.has("generics")
            and bool(header.positional)
            and header.positional[-1].type in (t.NUM, t.OBJECT)
            and not header.optional_count
            and not header.type_parameters
        )
        cost = self._implement(name, kind, header, narrows)
        self._register(name, kind, header.type, cost, is_narrowed=narrows)
        if name == "[]" and not narrows and top.chance(70):
            value = n.VariableDeclaration(self.builder.fresh("p"), result)
            cost += self._implement(
                "[]=", "method", n.FunctionNode(None, t.VOID, (*header.positional, value)), False
            )
            self.index = replace(self.members[-1], cost=cost)
        if kind == "getter" and top.chance(50):
            value = n.VariableDeclaration(self.builder.fresh("p"), result)
            cost += self._implement(name, "setter", n.FunctionNode(None, t.VOID, (value,)), False)
            self.properties.append(Property(name, result, self.root.header.this_type, self.parameters, cost))

    def _header_in(self, draft: _Draft, header: n.FunctionNode, narrows: bool) -> n.FunctionNode:
        def parameter(p: n.VariableDeclaration) -> n.VariableDeclaration:
            is_narrowed = narrows and p is header.positional[-1]
            type_ = t.INT if is_narrowed and draft is not self.root else self._specialised(p.type, draft)
            return replace(p, type=type_, is_covariant=is_narrowed or self._is_covariant(p.type))

        def type_parameter(p: t.TypeParameter) -> t.TypeParameter:
            return replace(self._specialised_parameter(p, draft), is_covariant=self._is_covariant(p.bound))

        return replace(
            header,
            return_type=self._specialised(header.return_type, draft),
            positional=tuple(map(parameter, header.positional)),
            named=tuple(map(parameter, header.named)),
            type_parameters=tuple(map(type_parameter, header.type_parameters)),
        )

    def _implement(self, name: str, kind: Kind, header: n.FunctionNode, narrows: bool) -> int:
        """Declares the member in the root and overrides it here and there. Returns what a call can cost."""
        top, cost = self.top, 0
        selector = name + "=" * (kind == "setter")
        for draft in self.drafts:
            function = self._header_in(draft, header, narrows)
            inherits = draft.parent is not None and selector in draft.parent.implemented
            has_body = (draft.is_concrete and not inherits) or top.chance(55)
            if has_body:
                body = definitions.enter(self._site(draft), function, TOP, MEMBER_BUDGET)
                start = [print_(f"{draft.header.name}.{name}")]
                if inherits and top.chance(60):
                    start.append(self._super_access(name, kind, function))
                if body.accessors and top.chance(40):
                    accessor = top.pick(body.accessors)
                    body.spend(accessor.cost)
                    start.append(update_of(body, Place(accessor.read(body), accessor.type)))
                function = definitions.fill(
                    body, top.weighted([(4, 0), (3, 1), (1, 2)]) or int(kind == "setter"), start
                )
                cost += body.account.spent + 5
            if has_body or inherits:
                draft.implemented.add(selector)
            if has_body or draft is self.root:
                draft.procedures.append(replace(self.builder.procedure(name, function), kind=kind))
        return cost

    def _super_access(self, name: str, kind: str, function: n.FunctionNode) -> n.Statement:
        if kind == "getter":
            return print_(n.SuperPropertyGet(name))
        passed = passing_on(function)
        if kind == "setter":
            return n.ExpressionStatement(n.SuperPropertySet(name, passed.expressions[0]))
        call = n.SuperMethodInvocation(name, passed)
        return n.ExpressionStatement(call) if function.return_type == t.VOID else print_(call)

    def finish(self) -> None:
        builder, has_equality = self.builder, self.top.has("operators") and self.top.chance(60)
        for draft in self.drafts:
            if draft.header.kind != "mixin":
                draft.procedures.append(to_string(draft.header.name, self.stored[0][0]))
            if has_equality and draft.parent is None:
                draft.procedures.append(equality(self.top, draft.header.this_type, self.stored[0][0]))
            builder.add_class(
                replace(
                    draft.header,
                    fields=tuple(draft.fields),
                    constructors=tuple(draft.constructors),
                    procedures=tuple(draft.procedures),
                )
            )
        builder.types += [
            self.root.header.this_type,
            *(d.header.this_type for d in self.drafts[1:] if d.is_concrete),
        ]
        builder.creators += self.creators
        builder.operations += self.members
        builder.properties += self.properties
        if self.index is not None and not self.index.result.free_variables:
            builder.accessors.append(
                Accessor(
                    self.index.result,
                    self.index.cost,
                    partial(calls.call_any_instance, operation=replace(self.index, cost=0)),
                )
            )

    def _updates(self, site: Site, receiver: str, argument: Bindings) -> Iterator[n.Statement]:
        """Of each property and of the index, and then of any."""
        again = [site.pick(self.properties)] if self.properties and site.chance(50) else []
        for target in self.properties + again:
            site.spend(target.cost)
            yield update_of(
                site,
                Place(
                    n.InstanceGet(n.VariableGet(receiver), target.name), t.substitute(target.type, argument)
                ),
            )
        if self.index is not None:
            read = calls.call(site, self.index, argument, n.VariableGet(receiver))
            yield update_of(site, Place(read, t.substitute(self.index.result, argument)))

    def add_driver(self) -> None:
        """Uses every member on an object of every class, from one call site each."""
        top = self.top
        body = definitions.enter(top, n.FunctionNode(None), TOP, 10**4)
        body.depth = 2
        argument: Bindings = {p.name: top.pick([t.NUM, t.NUM, t.INT]) for p in self.parameters}
        type_ = t.substitute(self.root.header.this_type, argument)
        candidates = [
            t.substitute(draft.header.this_type, argument) for draft in self.drafts if draft.is_concrete
        ]
        objects = [body.leaf(candidate) for candidate in candidates if body.subtyping.holds(candidate, type_)]
        loop, name = body.inner("loop", len(objects)), self.builder.fresh("x")
        loop.declare(name, type_)
        loop.account.budget = 0
        statements = [*self._updates(loop, name, argument), *examining(loop, Variable(name, type_))]
        for member in sorted(self.members, key=lambda member: member.may_throw):
            statements += use(loop, member, n.VariableGet(name), argument)
        turn = n.ForInStatement(
            n.VariableDeclaration(name, type_, is_final=True),
            n.ListLiteral(type_, tuple(objects)),
            n.Block((helpers.guarded(loop, *statements),)),
        )
        add_entry(top, n.FunctionNode(n.Block((turn,))), body)


@declaration("classes", 9)
def class_hierarchy(top: Site) -> None:
    hierarchy = _Hierarchy(top)
    hierarchy.add_state()
    for _ in range(top.between(2, 3)):
        hierarchy.add_member()
    hierarchy.finish()
    hierarchy.add_driver()
