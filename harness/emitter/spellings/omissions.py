"""Which types can be left out because inference gives the same ones.

Leaving a type out takes the context from the expression below it, so this is settled from the top down.
"""

from collections.abc import Iterator, Sequence
from enum import Enum

from harness.emitter.constants import Constants
from harness.emitter.spellings.facts import UNINFERABLE, Facts
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import setter_name
from machine.kernel.syntax.walk import children, descendants
from machine.kernel.type_system.redirection import takes_const
from machine.kernel.verifier.members import constructor_named, declarations_of


class Untyped(Enum):
    """A place that has no context type, or of whose context we are not sure."""

    FREE = 0
    UNSURE = 1


Context = t.DartType | Untyped
FREE, UNSURE = Untyped

_CALLS = (
    n.StaticInvocation, n.ConstructorInvocation, n.InstanceInvocation, n.FunctionInvocation, n.SuperMethodInvocation,
    s.ExtensionInvocation, n.SuperInitializer, n.RedirectingInitializer, n.EnumValue,
)  # fmt: skip
_LITERALS = (n.ListLiteral, n.SetLiteral, n.MapLiteral, s.Collection)
# Their expressions have for a context the type that the verifier expects of them.
_EXPECTING = (
    n.InstanceSet,
    n.StaticSet,
    n.SuperPropertySet,
    n.FieldInitializer,
    n.MapLiteralEntry,
    s.Element,
)
_WITHOUT_CONTEXT = (
    n.ExpressionStatement,
    n.StringConcatenation,
    n.IsExpression,
    n.AsExpression,
    n.InstanceGet,
)


def _variables(parameters: Sequence[t.TypeParameter]) -> tuple[t.DartType, ...]:
    return tuple(t.TypeParameterType(parameter.name) for parameter in parameters)


def _has_plain_bounds(generic: t.FunctionType) -> bool:
    return not any(parameter.bound.free_variables for parameter in generic.type_parameters)


_NOT_VISITED = (t.DartType, s.InferredType, n.Pattern)
# Nearly half of all nodes are these, and they leave nothing out.
_ATOMS = (n.VariableGet, n.IntLiteral, n.StringLiteral, n.BoolLiteral, n.NullLiteral, n.ThisExpression)


def _gives_no_constraint(context: Context, result: t.DartType) -> bool:
    return context is FREE or (context in (t.OBJECT, t.ANYTHING) and isinstance(result, t.InterfaceType))


class Omissions:
    """`left_out` has the nodes whose types go unwritten. `contexts` has the context types that we are sure of."""

    def __init__(self, facts: Facts, constants: Constants) -> None:
        self.facts, self._spellings = facts, facts.program.spellings
        self._constants = constants
        self.left_out: set[int] = set()
        self.contexts: dict[int, t.DartType] = {}
        self._unsettled = {f.name for f in facts.nodes if isinstance(f, n.Field) and f.initializer}
        self._without_context: set[int] = set()
        self._result: Context = UNSURE
        self._is_in_literal = False
        self._owner: n.Class | None = None
        for member in (
            *facts.program.classes,
            *facts.program.fields,
            *facts.program.extensions,
            *facts.program.procedures,
        ):
            self._owner = member if isinstance(member, n.Class) else None
            self._visit(member, UNSURE)

    def _leaves_out(self, node: t.Node, spelling: str, is_inferred: object) -> bool:
        if is_inferred and spelling in self._spellings:
            self.left_out.add(id(node))
        return id(node) in self.left_out

    def _visit(self, node: t.Node, context: Context) -> None:
        if isinstance(node, _NOT_VISITED):
            return
        if isinstance(context, t.DartType):
            self.contexts[id(node)] = context
        if isinstance(node, _ATOMS):
            return
        outer = self._result, self._is_in_literal
        contexts = {
            id(child): inner for child, inner in self._contexts_within(node, context) if child is not None
        }
        for child in children(node):
            self._visit(child, contexts.get(id(child), UNSURE))
        self._result, self._is_in_literal = outer

    def _expected(self, node: t.Node) -> Context:
        return self.facts.expected_of(node) or UNSURE

    def _contexts_within(self, node: t.Node, context: Context) -> Iterator[tuple[t.Node | None, Context]]:
        """Notes what the node leaves out, and gives the context of each child that we are sure of.

        A declaration is given `FREE` where Dart would infer its type.
        """
        match node:
            case n.Block(statements):
                yield from ((statement, FREE) for statement in statements)
            case n.ForStatement((variable,)):
                yield variable, FREE
            case n.ForInStatement(n.VariableDeclaration() as variable, iterable):
                source = self.facts.scope.as_instance_of(
                    self.facts.type_of(iterable), "Stream" if node.is_async else "Iterable"
                )
                is_inferred = (
                    self.facts.is_exact(iterable) and source.arguments[0] == variable.type not in UNINFERABLE
                )
                yield (
                    iterable,
                    FREE if self._leaves_out(variable, "inferred-variables", is_inferred) else UNSURE,
                )
            case n.VariableDeclaration(_, t.FunctionType(), n.InstanceGet(callee, "call") as value) if (
                context is FREE
                and self._is_callable_object(callee)
                and self._leaves_out(value, "implicit-calls", True)
            ):
                pass
            case n.VariableDeclaration(_, type_, n.Expression() as value) if context is FREE:
                yield (
                    value,
                    FREE
                    if self._leaves_out(node, "inferred-variables", self.facts.has_exactly(value, type_))
                    else type_,
                )
            case n.FunctionNode():
                yield from ((parameter, parameter.type) for parameter in node.parameters)
            case n.VariableDeclaration(_, _, default) if isinstance(context, t.DartType):
                yield default, context
            case n.Field():
                yield node.initializer, self._field(node)
            case n.Procedure() | n.FunctionDeclaration():
                self._function(node)
            case n.FunctionExpression(function):
                # What it returns or yields is cast, which leaves that without a context.
                self._result, self._is_in_literal = UNSURE, True
                is_inferred = isinstance(context, t.DartType) and t.non_nullable(context) == function.type
                for parameter in function.parameters:
                    self._leaves_out(
                        parameter, "inferred-parameters", is_inferred and not function.type_parameters
                    )
            case n.ReturnStatement(value):
                yield value, self._result
            case n.YieldStatement(value, False) if not self._is_in_literal:
                yield value, self._expected(value)
            case n.VariableSet(name, value):
                expected = self._expected(value)
                yield (
                    value,
                    expected
                    if isinstance(expected, t.DartType) and self.facts.is_never_promoted(name, expected)
                    else UNSURE,
                )
            case n.ConditionalExpression(_, then, otherwise):
                yield from ((then, context), (otherwise, context))
            case s.SwitchExpression(_, cases):
                yield from ((case, context) for case in cases)
            case s.SwitchExpressionCase(_, value) | n.NamedExpression(_, value):
                yield value, context
            case n.ConstantExpression(value) if takes_const(value, self.facts.scope.hierarchy):
                yield value, context
            case n.Instantiation():
                self._leaves_out(
                    node, "inferred-type-arguments", self._is_implied_instantiation(node, context)
                )
            case n.Arguments(values) if context is FREE:
                yield from (
                    (value, self._expected(e)) for value, e in zip(values, node.expressions, strict=True)
                )
            case _ if isinstance(node, _CALLS):
                yield from self._call(node, context)
            case _ if isinstance(node, _LITERALS):
                yield from self._literal(node, context)
            case n.MapLiteralEntry() | s.Element() if id(node) in self._without_context:
                pass
            case _ if isinstance(node, _EXPECTING):
                yield from ((child, self._expected(child)) for child in children(node))
            case _ if isinstance(node, _WITHOUT_CONTEXT) and id(node) not in self.left_out:
                yield from ((child, FREE) for child in children(node))

    def _is_callable_object(self, value: n.Expression) -> bool:
        """One that means the same with a function type for its context."""
        is_plain = isinstance(value, n.VariableGet | n.ConstructorInvocation | n.AsExpression)
        return is_plain and isinstance(self.facts.type_of(value), t.InterfaceType)

    # Members

    def _inherited_types(self, selector: str) -> set[t.DartType]:
        supertypes = self._owner.supertypes if self._owner else ()
        return {
            found.type for type_ in supertypes for found in declarations_of(type_, selector, self.facts.scope)
        }

    def _field(self, field: n.Field) -> Context:
        if not field.is_static and (
            inherited := self._inherited_types(field.name) | self._inherited_types(setter_name(field.name))
        ):
            self._leaves_out(field, "inferred-variables", inherited == {field.type})
            return field.type
        if field.initializer is None:
            return UNSURE
        # The inference of one field's type must not come round to that field.
        parts = descendants(field.initializer)
        mentioned = {
            part.name if isinstance(part, n.InstanceGet) else part.target.rpartition(".")[2]
            for part in parts
            if isinstance(part, n.InstanceGet | n.StaticGet)
        }
        is_inferred = self.facts.has_exactly(field.initializer, field.type) and mentioned.isdisjoint(
            self._unsettled
        )
        self._unsettled.discard(field.name)
        is_inferred &= not self._constants.is_read_by_one(field, self._owner)
        return FREE if self._leaves_out(field, "inferred-variables", is_inferred) else field.type

    def _function(self, node: n.Procedure | n.FunctionDeclaration) -> None:
        function, self._is_in_literal = node.function, False
        self._result = function.return_type if function.async_marker == "sync" else UNSURE
        if isinstance(node, n.FunctionDeclaration) or node.is_static or function.type_parameters:
            return
        if node.kind == "setter":
            is_inferred = self._inherited_types(setter_name(node.name)) == {function.positional[0].type}
        else:
            is_inferred = self._inherited_types(node.name) == {
                function.return_type if node.kind == "getter" else function.type
            }
        for part in (node, *function.parameters):
            self._leaves_out(part, "inferred-parameters", is_inferred)

    # Type arguments

    def _callee(self, call: t.Node, arguments: n.Arguments) -> t.FunctionType | None:
        """Before it is instantiated."""
        if isinstance(call, n.ConstructorInvocation):
            declaration = self.facts.scope.declaration(call.type.name)
            return n.tear_off_function(declaration, constructor_named(declaration, call.name)).type
        callee = self.facts.expected_of(arguments)
        return callee if isinstance(callee, t.FunctionType) else None

    def _call(self, call: t.Node, context: Context) -> Iterator[tuple[t.Node | None, Context]]:
        yield getattr(call, "receiver", None), FREE if isinstance(call, n.InstanceInvocation) else UNSURE
        arguments: n.Arguments | None = getattr(call, "arguments")  # noqa: B009
        if arguments is None:
            return
        callee, spelling = self._callee(call, arguments), "inferred-type-arguments"
        if callee and callee.type_parameters and isinstance(call, n.Expression) and _has_plain_bounds(callee):
            types = call.type.arguments if isinstance(call, n.ConstructorInvocation) else arguments.types
            if self._is_fixed_by(context, callee, self.facts.type_of(call)):
                self._leaves_out(call, spelling, True)
            elif _gives_no_constraint(context, callee.return_type):  # noqa: SIM102
                if self._leaves_out(call, spelling, self._is_fixed_by_arguments(callee, types, arguments)):
                    return
        yield arguments, FREE

    def _is_fixed_by(self, context: Context, generic: t.FunctionType, result: t.DartType) -> bool:
        variables, returned = _variables(generic.type_parameters), generic.return_type
        if (returned,) == variables:
            return context == result and result not in UNINFERABLE
        is_generic_class = isinstance(returned, t.InterfaceType) and returned.arguments == variables
        return is_generic_class and context in (result, t.nullable(result))

    def _is_fixed_by_arguments(
        self, generic: t.FunctionType, types: Sequence[t.DartType], arguments: n.Arguments
    ) -> bool:
        """Each type variable is the whole type of some parameters, whose arguments have just its type."""
        wanted = dict(zip(_variables(generic.type_parameters), types, strict=True))
        positional, named = (
            iter(generic.positional),
            {parameter.name: parameter.type for parameter in generic.named},
        )
        own, fixed = {parameter.name for parameter in generic.type_parameters}, set()
        for value, expression in zip(arguments.values, arguments.expressions, strict=True):
            parameter = named[value.name] if isinstance(value, n.NamedExpression) else next(positional)
            if parameter in wanted and self.facts.has_exactly(expression, wanted[parameter]):
                fixed.add(parameter)
            elif not own.isdisjoint(parameter.free_variables):
                return False
        return fixed == wanted.keys()

    def _is_implied_instantiation(self, node: n.Instantiation, context: Context) -> bool:
        generic = self.facts.type_of(node.expression)
        assert isinstance(generic, t.FunctionType)
        own, variables = (
            {parameter.name for parameter in generic.type_parameters},
            set(_variables(generic.type_parameters)),
        )
        parts = {generic.return_type, *generic.positional, *(parameter.type for parameter in generic.named)}
        return (
            context == self.facts.type_of(node)
            and _has_plain_bounds(generic)
            and variables <= parts
            and all(own.isdisjoint(part.free_variables) for part in parts - variables)
            and not any(t.is_top(argument) or argument in UNINFERABLE for argument in node.type_arguments)
        )

    def _literal(self, literal: n.Expression, context: Context) -> Iterator[tuple[t.Node, Context]]:
        type_ = self.facts.type_of(literal)
        assert isinstance(type_, t.InterfaceType)
        if context in (type_, t.nullable(type_)):
            self._leaves_out(literal, "inferred-type-arguments", True)
        elif _gives_no_constraint(context, type_):  # noqa: SIM102
            if self._leaves_out(literal, "inferred-type-arguments", self._has_exact_elements(literal, type_)):
                self._without_context.update(map(id, self._leaves(literal)))
                return
        yield from ((child, self._expected(child)) for child in children(literal))

    def _leaves(self, node: t.Node) -> Iterator[t.Node]:
        """The elements, entries and spreads of a literal, from within its `if`s and `for`s."""
        match node:
            case n.ListLiteral(_, parts) | n.SetLiteral(_, parts) | n.MapLiteral(_, _, parts):
                yield from parts
            case s.Element() | s.NullAwareElement() | s.Spread():
                yield node
            case _:
                inner = (
                    child
                    for child in children(node)
                    if isinstance(child, n.Statement) and not isinstance(child, n.VariableDeclaration)
                )
                yield from (leaf for child in inner for leaf in self._leaves(child))

    def _has_exact_elements(self, literal: n.Expression, type_: t.InterfaceType) -> bool:
        def is_exact(leaf: t.Node) -> bool:
            match leaf:
                case n.MapLiteralEntry(key, value) | s.Element(value, n.Expression() as key):
                    return all(map(self.facts.has_exactly, (key, value), type_.arguments))
                case s.Spread(source):
                    return self.facts.has_exactly(source, type_)
                case s.Element(value):
                    return self.facts.has_exactly(value, type_.arguments[0])
            return isinstance(leaf, n.Expression) and self.facts.has_exactly(leaf, type_.arguments[0])

        leaves = list(self._leaves(literal))
        return bool(leaves) and all(map(is_exact, leaves))
