"""Other names for types. An alias has a `$` in its name, which no name of a tree has."""

from dataclasses import replace
from functools import cached_property

from harness.emitter.plain import Emitter
from harness.emitter.spellings.spelling import Spelling, choice
from machine.kernel.printing.layout import Level
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import is_core, source_name


class RawTypes(Spelling):
    """`List<dynamic>`  ->  `List`, where instantiation to bounds gives the same arguments"""

    def InterfaceType(self, node: t.InterfaceType) -> str:
        parameters = self.facts.scope.hierarchy.classes[node.name].type_parameters
        is_default = node.arguments == tuple(parameter.default for parameter in parameters)
        return super().InterfaceType(t.InterfaceType(node.name) if is_default else node)


class _Aliasing(Spelling):
    def plainly(self, node: t.Node) -> str:
        """For the declaration of an alias, which must not come round to itself."""
        text = self._plain.text(node)
        self.imports |= self._plain.imports
        return text

    @cached_property
    def _plain(self) -> Emitter:
        return Emitter(self.program)

    def formals_of(self, parameters: tuple[t.TypeParameter, ...]) -> str:
        return f"<{', '.join(map(self.plainly, parameters))}>" if parameters else ""


class ClassAliases(_Aliasing):
    """`Map<int, C>`  ->  `Map$<C$, int>`, with `typedef Map$<V, K> = Map<K, V>;`, in constructor calls too"""

    def ConstructorTearOff(self, node: n.ConstructorTearOff) -> str:
        """Through the alias, it would take its type arguments in the alias's order."""
        if len(self.hierarchy.classes[node.class_name].type_parameters) > 1:
            return self.reference(node.class_name) + self.member(node.name or "new")
        return super().ConstructorTearOff(node)

    def class_type(self, node: t.InterfaceType) -> str:
        parameters = self.facts.scope.hierarchy.classes[node.name].type_parameters
        if is_core(node.name):
            if not parameters or any(parameter.bound != t.ANYTHING for parameter in parameters):
                return super().class_type(node)
            parameters = tuple(t.TypeParameter(f"A{index}") for index in range(len(parameters)))
        alias = f"{source_name(node.name)}$"
        aliased = t.InterfaceType(
            node.name, tuple(t.TypeParameterType(parameter.name) for parameter in parameters)
        )
        step = 1 if any(parameter.bound.free_variables for parameter in parameters) else -1
        self.helpers.add(f"typedef {alias}{self.formals_of(parameters[::step])} = {self.plainly(aliased)};")
        return alias + self.angled(node.arguments[::step])


class StructuralAliases(_Aliasing):
    """`(int, bool)`  ->  `Record$2<int, bool>`, with `typedef Record$2<A0, A1> = (A0, A1);`, and so for the other kinds of type"""

    def _aliased(self, alias: str, shape: t.DartType, node: t.DartType, is_old_style: bool = False) -> str:
        arguments = t.components(node)
        formals = self.formals_of(tuple(t.TypeParameter(f"A{index}") for index in range(len(arguments))))
        if is_old_style and isinstance(shape, t.FunctionType):
            parameters = ", ".join(
                f"{self.plainly(part)} a{index}" for index, part in enumerate(shape.positional)
            )
            self.helpers.add(f"typedef A0 {alias}{formals}({parameters});")
        else:
            self.helpers.add(f"typedef {alias}{formals} = {self.plainly(shape)};")
        return alias + self.angled(arguments)

    def NullableType(self, node: t.NullableType) -> str:
        return self._aliased("Nullable$", t.NullableType(_variable(0)), node)

    def FutureOrType(self, node: t.FutureOrType) -> str:
        return self._aliased("FutureOr$", t.FutureOrType(_variable(0)), node)

    def RecordType(self, node: t.RecordType) -> str:
        count = len(node.positional)
        shape = t.RecordType(tuple(map(_variable, range(count))), _named(node.named, count))
        return self._aliased(
            "$".join(["Record", str(count), *(field.name for field in node.named)]), shape, node
        )

    def FunctionType(self, node: t.FunctionType) -> str:
        if node.type_parameters:
            return super().FunctionType(node)
        count = len(node.positional)
        shape = t.FunctionType(
            _variable(0),
            tuple(map(_variable, range(1, count + 1))),
            node.optional_count,
            _named(node.named, count + 1),
        )
        named = (parameter.name + "$r" * parameter.is_required for parameter in node.named)
        alias = "$".join(["Function", str(count), str(node.optional_count), *named])
        return self._aliased(
            alias, shape, node, is_old_style=count % 2 == 1 and not (node.optional_count or node.named)
        )


class TypeNames(_Aliasing):
    """`void Function<T>(T)`  ->  `Type$1`, with `typedef Type$1 = void Function<T>(T);`, for a type without free variables"""

    def text(self, node: t.Node, at_least: int = Level.ANY) -> str:
        is_nameable = (
            isinstance(node, t.FunctionType | t.RecordType | t.NullableType | t.VoidType)
            and not node.free_variables
        )
        if not is_nameable:
            return super().text(node, at_least)
        number = choice(2**32, written := self.plainly(node))
        self.helpers.add(f"typedef Type${number} = {written};")
        return f"Type${number}"


def _variable(index: int) -> t.DartType:
    return t.TypeParameterType(f"A{index}")


def _named(named: tuple[t.NamedType, ...], first: int) -> tuple[t.NamedType, ...]:
    return tuple(replace(entry, type=_variable(index)) for index, entry in enumerate(named, first))
