"""Prints a verified program as plain Dart source: its declarations here, and their code through `code.py`."""

from dataclasses import replace

from harness.emitter.code import CodeEmitter
from harness.emitter.constructors import parameter_shorthands
from machine.kernel.printing.layout import words
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import BASE_CLASSES, OPERATORS
from machine.kernel.type_system.redirection import is_const_factory, redirection_target


class Emitter(CodeEmitter):
    _extension: n.Extension | None = None

    def Class(self, node: n.Class) -> str:
        self.owner = node
        text = super().Class(node)
        self.owner = None
        return text

    def class_keywords(self, node: n.Class) -> str:
        return words(
            node.is_abstract and node.kind == "class" and "abstract",
            self.class_modifier(node),
            self.class_kind(node),
        )

    def class_modifier(self, node: n.Class) -> str:
        return "base" * (
            node.kind == "class" and not BASE_CLASSES.isdisjoint(self.hierarchy.ancestors(node.name))
        )

    def class_kind(self, node: n.Class) -> str:
        is_applied = any(mixin.name == node.name for other in self.program.classes for mixin in other.mixins)
        return {"class": "mixin " * is_applied + "class", "sealed": "sealed class"}.get(node.kind, node.kind)

    def constant_field(self, node: n.Field) -> str:
        assert node.initializer is not None
        declaration = words(self.is_static(node) and "static", "const", self.text(node.type), node.name)
        return f"{declaration} = {self.within_constant(node.initializer)};"

    def Field(self, node: n.Field) -> str:
        if self.constants.is_read_by_one(node, self.owner):
            return self.constant_field(node)
        return super().Field(
            replace(node, is_covariant=False) if self.is_covariant_by_class(node.type) else node
        )

    def Extension(self, node: n.Extension) -> str:
        self._extension = node
        text = super().Extension(node)
        self._extension = None
        return text

    def redirection_type(self, node: t.InterfaceType) -> str:
        return self.class_type(node)

    def _factory(self, node: n.Procedure) -> str:
        owner, function = self.owner or self._extension, node.function
        assert owner is not None
        name = self.factory_name(owner.name, node.name)
        if target := redirection_target(function, self.hierarchy):
            bare = replace(
                function,
                positional=tuple(replace(p, initializer=None) for p in function.positional),
                named=tuple(replace(p, initializer=None) for p in function.named),
            )
            keywords = words(is_const_factory(node, self.hierarchy) and "const", name)
            return f"{keywords}{self.parameters(bare)} = {self.redirection_type(target.type)}{self.member(target.name)};"
        parameters = self.parameters(function)
        match function.body:
            # The generative constructors of an extension type mean no more than this.
            case n.ReturnStatement(s.ExtensionTypeCreation(type_, value)) if type_ == function.return_type:
                head, value_text = (
                    self.constructor_name(owner.name, node.name) + parameters,
                    self.initial_value(value),
                )
                return (
                    f"{head} : this({value_text});"
                    if len(function.parameters) % 2
                    else f"{head} : {s.REPRESENTATION} = {value_text};"
                )
        return words(node.is_external and "external", name) + parameters + self.body(function)

    def constructor_name(self, owner: str, name: str) -> str:
        return owner + self.member(name)

    def factory_name(self, owner: str, name: str) -> str:
        return f"factory {owner}{self.member(name)}"

    def return_type(self, node: n.Procedure) -> str:
        return "" if node.kind == "setter" else self.text(node.function.return_type)

    def Procedure(self, node: n.Procedure) -> str:
        function = node.function
        if node.kind == "factory":
            return self._factory(node)
        name = f"operator {node.name.removeprefix('unary')}" if node.name in OPERATORS else node.name
        head = {"getter": f"get {name}", "setter": f"set {name}"}.get(node.kind, name)
        signature = "" if node.kind == "getter" else self.signature(function)
        pragma = f"@pragma('{node.pragma}')\n" if node.pragma else ""
        return (
            pragma
            + words(
                node.is_external and "external",
                self.is_static(node) and "static",
                self.return_type(node),
                head,
            )
            + signature
            + self.body(function)
        )

    def shorthands_of(self, node: n.Constructor, owner: n.Class) -> tuple[dict[str, str], n.Constructor]:
        return parameter_shorthands(node, owner)

    def shorthand_parameter(self, node: n.VariableDeclaration, shorthand: str) -> str:
        type_ = shorthand.startswith("super") and self.text(node.type)
        return self.initialized(words(node.is_required and "required", type_, shorthand), node.initializer)

    def constructor_parameters(self, function: n.FunctionNode, shorthands: dict[str, str]) -> str:
        def parameter(p: n.VariableDeclaration) -> str:
            self.note(p)
            return (
                self.shorthand_parameter(p, shorthands[p.name]) if p.name in shorthands else self.parameter(p)
            )

        return self.formals(
            [parameter(p) for p in function.positional],
            function.optional_count,
            [parameter(p) for p in function.named],
        )

    def constructor_end(self, node: n.Constructor) -> str:
        return self.initializers(node) + (
            ";" if node.function.body == n.Block() else self.body(node.function)
        )

    def Constructor(self, node: n.Constructor) -> str:
        assert self.owner is not None
        shorthands, node = self.shorthands_of(node, self.owner)
        name = words(node.is_const and "const", self.constructor_name(self.owner.name, node.name))
        return name + self.constructor_parameters(node.function, shorthands) + self.constructor_end(node)
