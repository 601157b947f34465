"""Spellings of declarations."""

from dataclasses import replace
from functools import cached_property

from harness.emitter.spellings.facts import hierarchies
from harness.emitter.spellings.spelling import Spelling, choice
from machine.kernel.printing.layout import braces, words
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.building import passing_on
from machine.kernel.syntax.names import setter_name
from machine.kernel.verifier.constants import is_atom
from machine.kernel.verifier.members import declarations_of, implementation
from machine.kernel.verifier.overrides import covariant_places

_HOLDERS = {
    "Class$": "class Class$",
    "Mixin$": "mixin Mixin$",
    "Enum$": "enum Enum$",
    "Extension$": "extension Extension$ on Never",
}


class ConstVariables(Spelling):
    """`final int x = const (1 + 1,).$1;`  ->  `const int x = 1 + 1;`, for a variable that is never assigned"""

    def _is_constant(self, node: n.VariableDeclaration | n.Field) -> bool:
        value = node.initializer
        if value is None or node.is_late or node.type.free_variables:
            return False
        return isinstance(value, n.ConstantExpression) or is_atom(value, self.facts.scope)

    def VariableDeclaration(self, node: n.VariableDeclaration) -> str:
        if node.name in self.facts.assigned or node.initializer is None or not self._is_constant(node):
            return super().VariableDeclaration(node)
        self.note(node)
        # Its type is written out, since that is what the spellings of its initializer may rely on.
        return f"const {self.text(node.type)} {self.local(node.name)} = {self.within_constant(node.initializer)};"

    def Field(self, node: n.Field) -> str:
        is_static = node.is_static or self.owner is None
        return (
            self.constant_field(node)
            if node.is_final and is_static and self._is_constant(node)
            else super().Field(node)
        )


class ClassModifiers(Spelling):
    """`base`, `final` and `interface`, which within one library forbid nothing that is done there."""

    @cached_property
    def _root_of(self) -> dict[str, str]:
        """For each class, the first by name of all that it is connected with. Their modifiers have to agree."""
        return {name: min(group) for group in hierarchies(self.program) for name in group}

    def class_modifier(self, node: n.Class) -> str:
        if (needed := super().class_modifier(node)) or node.kind in ("sealed", "enum"):
            return needed
        root = self._root_of[node.name]
        is_restricted = choice(3, root) > 0 or root in self._roots_of_base_classes
        if self.class_kind(node) != "class":
            return "base" * is_restricted
        return ("base", "final")[choice(2, node.name)] if is_restricted else "interface"

    @cached_property
    def _roots_of_base_classes(self) -> set[str]:
        return {self._root_of[c.name] for c in self.program.classes if Spelling.class_modifier(self, c)}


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
        if self._alias_implements(node):
            applied += f" implements {self.listed(node.interfaces)}"
        return f"{keywords} {node.name}$0{self.angled(node.type_parameters)} = {applied};\n\n{super().Class(node)}"

    def supertypes(self, node: n.Class) -> str:
        if not self._has_alias(node):
            return super().supertypes(node)
        interfaces = () if self._alias_implements(node) else node.interfaces
        rest = super().supertypes(replace(node, supertype=t.OBJECT, mixins=(), interfaces=interfaces))
        return words(f"extends {node.name}$0{self.angled(node.this_type.arguments)}", rest)

    def _alias_implements(self, node: n.Class) -> bool:
        """Not an interface with members, which the class's own may have to reconcile with the superclass's."""
        declared = (
            self.hierarchy.classes[name] for i in node.interfaces for name in self.hierarchy.ancestors(i.name)
        )
        return bool(node.interfaces) and all(
            c.name == t.OBJECT.name or not (c.instance_members or c.kind == "sealed") for c in declared
        )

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
        has_statics = any(procedure.is_static for procedure in node.procedures)
        is_named = has_statics or any(use.extension == node.name and use.is_explicit for use in uses)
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


class ForwardingStubs(Spelling):
    """Leaves out `m(covariant int x) => super.m(x);` where an interface makes `x` covariant, so that Dart must add it."""

    def _is_implied(self, member: n.Procedure, owner: n.Class) -> bool:
        function, is_setter = member.function, member.kind == "setter"
        if member.is_static or member.pragma or not function.has_covariance:
            return False
        if function.optional_count or function.named or function.type_parameters:
            return False
        passed = passing_on(function)
        call = (
            n.SuperPropertySet(member.name, passed.expressions[0])
            if is_setter
            else n.SuperMethodInvocation(member.name, passed)
        )
        if function.body not in (n.ReturnStatement(call), n.ExpressionStatement(call)):
            return False
        scope, selector = self.facts.scope, setter_name(member.name) if is_setter else member.name
        inherited = implementation(owner.this_type, selector, scope, skip_own=True)
        others = (found for type_ in owner.supertypes for found in declarations_of(type_, selector, scope))
        covariant = {index for index, parameter in enumerate(function.positional) if parameter.is_covariant}
        return (
            inherited is not None
            and inherited.type == (function.positional[0].type if is_setter else function.type)
            and isinstance(function.body, n.ReturnStatement) == (function.return_type != t.VOID)
            and covariant == set().union(*map(covariant_places, others))
        )

    def members(self, node: n.Class) -> list[str]:
        kept = tuple(member for member in node.procedures if not self._is_implied(member, node))
        return super().members(replace(node, procedures=kept))
