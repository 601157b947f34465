"""Spellings that add what changes nothing, or run declarations together."""

from collections.abc import Sequence
from functools import cached_property

from harness.emitter.spellings.spelling import Spelling, choice, key_of
from machine.kernel.printing.layout import Text, indent, words
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.type_system.redirection import takes_const
from machine.kernel.verifier.statements import completes

_DECLARATIONS = (n.VariableDeclaration, n.FunctionDeclaration, s.PatternVariableDeclaration)


class LongForms(Spelling):
    """`C.new(int this.x) : this.y = 0, super.new()`, `void set`, `[int? x = null]`, `break;` to end a case, and the like"""

    def constructor_name(self, owner: str, name: str) -> str:
        return super().constructor_name(owner, name or "new")

    def shorthand_parameter(self, node: n.VariableDeclaration, shorthand: str) -> str:
        typed = f"{self.text(node.type)} {shorthand}" if shorthand.startswith("this") else shorthand
        return super().shorthand_parameter(node, typed)

    def FieldInitializer(self, node: n.FieldInitializer) -> str:
        return f"this.{super().FieldInitializer(node)}"

    def SuperInitializer(self, node: n.SuperInitializer) -> str:
        return f"super{self.member(node.name or 'new')}{self.text(node.arguments)}"

    def RedirectingInitializer(self, node: n.RedirectingInitializer) -> str:
        return f"this{self.member(node.name or 'new')}{self.text(node.arguments)}"

    def representation(self, name: str, node: n.Extension) -> str:
        return super().representation(f"const {name}{'.new' * choice(2, node.name)}", node)

    def return_type(self, node: n.Procedure) -> str:
        return "void" if node.kind == "setter" else super().return_type(node)

    @cached_property
    def _null_by_default(self) -> set[int]:
        """A redirecting factory can have no default value."""
        factories = {
            id(node.function)
            for node in self.facts.nodes
            if getattr(node, "kind", "") == "factory" and isinstance(node, n.Procedure)
        }
        functions = (f for f in self.facts.nodes if isinstance(f, n.FunctionNode) and id(f) not in factories)
        optional = (p for f in functions for p in f.parameters[len(f.positional) - f.optional_count :])
        return {id(p) for p in optional if not (p.is_required or p.initializer) and t.accepts_null(p.type)}

    def parameter(self, node: n.VariableDeclaration) -> str:
        return super().parameter(node) + " = null" * (id(node) in self._null_by_default)

    def type_formals(self, node: t.FunctionType) -> str:
        named = list(map(self.text, node.named))
        return self.angled(node.type_parameters) + self.formals(
            self._named(node.positional), node.optional_count, named
        )

    def RecordType(self, node: t.RecordType) -> str:
        text = self.formals(self._named(node.positional), 0, list(map(self.text, node.named)))
        return f"{text[:-1]},)" if len(node.positional) == 1 and not node.named else text

    def _named(self, types: Sequence[t.DartType]) -> list[str]:
        return [f"{self.text(type_)} a{index}$" for index, type_ in enumerate(types)]

    def ConstantExpression(self, node: n.ConstantExpression) -> Text:
        if self.is_in_constant and takes_const(node.expression, self.hierarchy):
            return f"const {self.text(node.expression)}"
        return super().ConstantExpression(node)

    def case_body(self, node: n.Statement) -> str:
        return super().case_body(node) + ("\n" + indent("break;")) * completes(node)


class IdleStatements(Spelling):
    """`f(); g();`  ->  `l$: f(); ; g();`: labels that nothing jumps to, and empty statements"""

    def sequence(self, statements: Sequence[n.Statement]) -> list[str]:
        def varied(statement: n.Statement, text: str) -> str:
            form = choice(8, key_of(statement), len(text) % 3)
            return words(
                form == 0 and not isinstance(statement, _DECLARATIONS) and "l$:", text, form == 1 and ";"
            )

        texts = super().sequence(statements)
        return list(map(varied, statements, texts))


class DeclarationLists(Spelling):
    """`int a = 1; int b = 2;`  ->  `int a = 1, b = 2;`"""

    def _split(self, variable: n.VariableDeclaration, text: str) -> tuple[str, str]:
        """What precedes its name, and the rest."""
        name = self.local(variable.name)
        before, _, after = text.partition(f" {name}{';' if variable.initializer is None else ' = '}")
        return before, text[len(before) + 1 :] if after or variable.initializer is None else ""

    def sequence(self, statements: Sequence[n.Statement]) -> list[str]:
        merged, last = list[str](), None
        for statement, text in zip(statements, super().sequence(statements), strict=True):
            start, rest = (
                self._split(statement, text) if isinstance(statement, n.VariableDeclaration) else ("", "")
            )
            if rest and start == last and not merged[-1].endswith(" ;"):
                merged[-1] = f"{merged[-1][:-1]}, {rest}"
            else:
                merged.append(text)
            last = start if rest else None
        return merged
