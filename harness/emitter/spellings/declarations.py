"""Spellings of declarations."""

from dataclasses import replace
from functools import cached_property

from harness.emitter.spellings.facts import hierarchies
from harness.emitter.spellings.spelling import Spelling, choice
from machine.kernel.printing.layout import braces, words
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import setter_name
from machine.kernel.verifier.constants import is_atom

_ANNOTATIONS = (
    "@deprecated",
    "@Deprecated('so')",
    "@pragma('a:b', <int>[1 + 1])",
    "/** So. /* And so. */ */",
    "/// So.",
)

_HOLDERS = {
    "Class$": "class Class$",
    "Mixin$": "mixin Mixin$",
    "Enum$": "enum Enum$",
    "Extension$": "extension Extension$ on Never",
}


class Annotations(Spelling):
    """Metadata and comments before classes, members, parameters and local declarations."""

    def _annotated(self, name: str, text: str, separator: str = "\n") -> str:
        annotation = _ANNOTATIONS[choice(len(_ANNOTATIONS) - (separator != "\n"), name)]
        is_hidden = not self.facts.names.isdisjoint(["deprecated", "Deprecated"])
        return text if is_hidden or choice(2, name, 0) else f"{annotation}{separator}{text}"

    def Class(self, node: n.Class) -> str:
        return self._annotated(node.name, super().Class(node))

    def Extension(self, node: n.Extension) -> str:
        return self._annotated(node.name, super().Extension(node))

    def EnumValue(self, node: n.EnumValue) -> str:
        return self._annotated(node.name, super().EnumValue(node), " ")

    def Field(self, node: n.Field) -> str:
        return self._annotated(node.name, super().Field(node))

    def Procedure(self, node: n.Procedure) -> str:
        return self._annotated(node.name, super().Procedure(node))

    def Constructor(self, node: n.Constructor) -> str:
        return self._annotated(node.name, super().Constructor(node))

    def parameter(self, node: n.VariableDeclaration) -> str:
        return self._annotated(node.name, super().parameter(node), " ")

    def VariableDeclaration(self, node: n.VariableDeclaration) -> str:
        return self._annotated(node.name, super().VariableDeclaration(node))

    def FunctionDeclaration(self, node: n.FunctionDeclaration) -> str:
        return self._annotated(node.name, super().FunctionDeclaration(node))


class ConstVariables(Spelling):
    """`final int x = const (1 + 1,).$1;`  ->  `const int x = 1 + 1;`, for a variable that is never assigned"""

    def _as_constant(self, node: n.VariableDeclaration | n.Field, name: str) -> str | None:
        value = node.initializer
        if value is None or node.is_late or node.type.free_variables:
            return None
        if not isinstance(value, n.ConstantExpression) and not is_atom(value, self.facts.scope):
            return None
        # Its type is written out, since that is what the spellings of its initializer may rely on.
        return f"const {self.text(node.type)} {name} = {self.within_constant(value)};"

    def VariableDeclaration(self, node: n.VariableDeclaration) -> str:
        text = None if node.name in self.facts.assigned else self._as_constant(node, self.local(node.name))
        self.note(node)
        return text or super().VariableDeclaration(node)

    def Field(self, node: n.Field) -> str:
        text = (
            self._as_constant(node, node.name)
            if node.is_final and (node.is_static or self.owner is None)
            else None
        )
        return words(self.is_static(node) and "static", text) if text else super().Field(node)


class ClassModifiers(Spelling):
    """`base`, `final` and `interface`, which within one library forbid nothing that is done there."""

    @cached_property
    def _root_of(self) -> dict[str, str]:
        """For each class, the first by name of all that it is connected with. Their modifiers have to agree."""
        return {name: min(group) for group in hierarchies(self.program) for name in group}

    def class_keywords(self, node: n.Class) -> str:
        is_restricted = choice(3, self._root_of[node.name]) > 0
        if node.kind == "mixin":
            return "base mixin" if is_restricted else "mixin"
        if node.kind != "class":
            return super().class_keywords(node)
        modifier = ("base", "final")[choice(2, node.name)] if is_restricted else "interface"
        return words(node.is_abstract and "abstract", modifier, "class")


class MixinApplications(Spelling):
    """`class C extends A with M {}`  ->  `abstract class C$0 = A with M;  class C extends C$0 {}`"""

    def _has_alias(self, node: n.Class) -> bool:
        return bool(node.mixins) and node.kind in ("class", "sealed") and not self._is_under_sealed(node)

    def Class(self, node: n.Class) -> str:
        if not self._has_alias(node):
            return super().Class(node)
        self.owner = node
        keywords = self.class_keywords(replace(node, kind="class", is_abstract=True))
        applied = f"{self.class_type(node.supertype or t.OBJECT)} with {', '.join(map(self.mixin_type, node.mixins))}"
        return f"{keywords} {node.name}$0{self.angled(node.type_parameters)} = {applied};\n\n{super().Class(node)}"

    def supertypes(self, node: n.Class) -> str:
        if not self._has_alias(node):
            return super().supertypes(node)
        rest = super().supertypes(replace(node, supertype=t.OBJECT, mixins=()))
        return words(f"extends {node.name}$0{self.angled(node.this_type.arguments)}", rest)

    def _is_under_sealed(self, node: n.Class) -> bool:
        """A class in between would be one more case for a switch to cover."""
        return (
            node.supertype is not None
            and self.facts.scope.hierarchy.classes[node.supertype.name].kind == "sealed"
        )


class UnnamedExtensions(Spelling):
    """`extension X on int {…}`  ->  `extension on int {…}`, if nothing names it and no other library could need it"""

    def extension_name(self, node: n.Extension) -> str:
        uses = (
            use for use in self.facts.nodes if isinstance(use, s.ExtensionInvocation | s.ExtensionTearOff)
        )
        is_named = any(use.extension == node.name and use.is_explicit for use in uses)
        return node.name if node.is_type or is_named or "libraries" in self.program.spellings else ""


class AbstractFields(Spelling):
    """`int get x; set x(int value);`  ->  `abstract int x;`, and without such a setter `abstract final int x;`"""

    def _setter_of(self, getter: n.Procedure, owner: n.Class) -> n.Procedure | None:
        setter = owner.instance_members.get(setter_name(getter.name))
        if isinstance(setter, n.Procedure) and setter.is_abstract and not setter.function.has_covariance:
            return setter if setter.function.positional[0].type == getter.function.return_type else None
        return None

    def _is_field(self, member: n.Procedure) -> bool:
        return member.kind == "getter" and member.is_abstract and not member.is_forwarder

    def Class(self, node: n.Class) -> str:
        self._setters = {
            p.name: setter
            for p in node.procedures
            if self._is_field(p) and (setter := self._setter_of(p, node))
        }
        return super().Class(
            replace(node, procedures=tuple(p for p in node.procedures if p is not self._setters.get(p.name)))
        )

    def Procedure(self, node: n.Procedure) -> str:
        if not self._is_field(node):
            return super().Procedure(node)
        return words(
            "abstract",
            node.name not in self._setters and "final",
            self.text(node.function.return_type),
            f"{node.name};",
        )


class StaticMembers(Spelling):
    """`int f() => 1;`  ->  `class Class$ { static int f() => 1; }`, or so in a mixin, an enum or an extension"""

    _holder: str | None = None

    @cached_property
    def _holder_of(self) -> dict[str, str]:
        # An enum and `Object` have members of these names already.
        kept = {"main", "values", "index", *self.hierarchy.classes[t.OBJECT.name].instance_members}
        names = {member.name for member in self.program.fields + self.program.procedures} - kept
        return {name: list(_HOLDERS)[choice(len(_HOLDERS), name)] for name in names}

    def is_static(self, member: n.Field | n.Procedure) -> bool:
        return self._holder is not None or super().is_static(member)

    def reference(self, name: str) -> str:
        if name not in self._holder_of:
            return super().reference(name)
        return name if self._holder_of[name] == self._holder else f"{self._holder_of[name]}.{name}"

    def declarations(self, node: n.Program) -> list[tuple[str, str]]:
        holders = []
        for holder, head in _HOLDERS.items():
            self._holder = holder
            members = [
                self.text(m) for m in node.fields + node.procedures if self._holder_of.get(m.name) == holder
            ]
            if members:
                values = ["only$;"] if head.startswith("enum") else []
                holders.append((holder, f"{head} {braces(values + members)}"))
        self._holder = None
        fields = tuple(field for field in node.fields if field.name not in self._holder_of)
        procedures = tuple(
            procedure for procedure in node.procedures if procedure.name not in self._holder_of
        )
        return holders + super().declarations(replace(node, fields=fields, procedures=procedures))
