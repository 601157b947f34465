"""Spellings that give name resolution something to do."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from itertools import count

from harness.emitter.spellings.spelling import Spelling, choice
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.names import MATH_NAMES, OPERATORS, is_core, library_of, source_name
from machine.kernel.syntax.walk import children, descendants

_SCOPES = (
    n.Block, n.FunctionNode, n.ForStatement, n.ForInStatement, n.Catch, n.Let, s.IfCaseStatement,
    s.SwitchExpressionCase, s.PatternSwitchCase, s.InferredType,
)  # fmt: skip
_KEYWORDS = "base export extension factory get hide import interface library mixin of operator part sealed set show type typedef".split()  # noqa: SIM905
OWN_LIBRARY = "import ''"
_USES = (n.VariableGet, n.VariableSet, s.AssignedVariablePattern)


def _declared_by(node: t.Node) -> list[str]:
    if isinstance(node, n.Catch):
        return [name for name in (node.exception, node.stack_trace) if name]
    return (
        [node.name]
        if isinstance(node, n.VariableDeclaration | n.FunctionDeclaration | s.VariablePattern)
        else []
    )


class _Renaming(Spelling):
    @cached_property
    def fixed_names(self) -> set[str]:
        """Callers name a named parameter, and a constructor's may be written `this.x`."""
        constructors = (node.function for node in self.facts.nodes if isinstance(node, n.Constructor))
        functions = (node for node in self.facts.nodes if isinstance(node, n.FunctionNode))
        return {p.name for f in constructors for p in f.parameters} | {
            p.name for f in functions for p in f.named
        }


class Wildcards(_Renaming):
    """`(int x, int y) => 0`  ->  `(int _, int _) => 0`"""

    @cached_property
    def _unused(self) -> set[str]:
        nodes = list(descendants(self.program))
        declared = {
            name for node in nodes if not isinstance(node, s.VariablePattern) for name in _declared_by(node)
        }
        return declared - {node.name for node in nodes if isinstance(node, _USES)} - self.fixed_names

    def local(self, name: str) -> str:
        return "_" if name in self._unused else super().local(name)


class ReusedNames(_Renaming):
    """`int a = 1; f(a); { int b = 2; }`  ->  `int x = 1; f(x); { int x = 2; }`"""

    def _note_clashes(self, node: t.Node, clashes: dict[str, set[str]]) -> tuple[set[str], list[str]]:
        """Gives the names that the node uses from outside, and those that it declares in the scope around it."""
        used, declared = {node.name} if isinstance(node, _USES) else set(), _declared_by(node)
        for child in children(node):
            if not isinstance(child, t.DartType):
                inner_used, inner_declared = self._note_clashes(child, clashes)
                used, declared = used | inner_used, declared + inner_declared
        if not isinstance(node, _SCOPES):
            return used, declared
        # A declaration hides its name in the whole of its scope, even before the place where it stands.
        for name in declared:
            for other in (used | set(declared)) - {name}:
                clashes[name].add(other)
                clashes[other].add(name)
            clashes.setdefault(name, set())
        return used - set(declared), []

    @cached_property
    def _new_names(self) -> dict[str, str]:
        clashes: dict[str, set[str]] = defaultdict(set)
        self._note_clashes(self.program, clashes)
        chosen: dict[str, str] = {}
        for name in sorted(clashes.keys() - self.fixed_names):
            taken = {chosen.get(other) for other in clashes[name]}
            candidates = (letter + "_" * tail for tail in count() for letter in "xyzuvwijlmno")
            chosen[name] = next(new for new in candidates if new not in taken and new not in self.facts.names)
        return chosen

    def local(self, name: str) -> str:
        return self._new_names.get(name, name)


class KeywordsAsNames(_Renaming):
    """`int a = 1;`  ->  `int set = 1;`, with the words that are keywords only in some places"""

    @cached_property
    def _keywords(self) -> dict[str, str]:
        declared = {name for node in self.facts.nodes for name in _declared_by(node)} - self.fixed_names
        taken = {_KEYWORDS[choice(len(_KEYWORDS), name)]: name for name in sorted(declared)}
        return {name: keyword for keyword, name in taken.items() if keyword not in self.facts.names}

    def local(self, name: str) -> str:
        return self._keywords.get(name) or super().local(name)


class ImplicitThis(Spelling):
    """`this.m(this.x)`  ->  `m(x)`, and `C.y`  ->  `y` within `C`"""

    @cached_property
    def _locals(self) -> set[str]:
        return {name for node in descendants(self.program) for name in _declared_by(node)}

    def access(self, receiver: n.Expression, name: str) -> str:
        is_hidden = name in self._locals or self.facts.scope.is_global(name) or name in MATH_NAMES
        if isinstance(receiver, n.ThisExpression) and name not in OPERATORS and not is_hidden:
            return name
        return super().access(receiver, name)

    def reference(self, name: str) -> str:
        owner, _, member = name.partition(".")
        found = self.owner.static_members.get(member) if self.owner and owner == self.owner.name else None
        is_static = found is not None and getattr(found, "kind", None) != "factory"
        return member if is_static and member not in self._locals else super().reference(name)


class Prefixes(Spelling):
    """`print(C())`  ->  `sdk$.print(self$.C())`, where the library imports itself"""

    def reference(self, name: str) -> str:
        head = source_name(name).partition(".")[0]
        if (head in MATH_NAMES and is_core(name)) or head.startswith("_") or head == "main":
            return super().reference(name)
        if is_core(name):
            library = library_of(head)
            hidden = "" if library != "core" else " hide Finalizer"
            self.imports.update([f"import 'dart:{library}' as sdk${hidden};", "import 'dart:core';"])
            return f"sdk$.{source_name(name)}"
        shown = ", ".join(sorted(name for name in self._top_level_names if not name.startswith("_")))
        self.imports.add(f"{OWN_LIBRARY} as self$ show {shown};")
        return f"self$.{name}"

    @cached_property
    def _top_level_names(self) -> set[str]:
        types, members = (
            self.program.classes + self.program.extensions,
            self.program.fields + self.program.procedures,
        )
        return {declaration.name for declaration in types} | {member.name for member in members} - {"main"}


class DeferredImports(Spelling):
    """`main() { f(); }`  ->  `main() { later$.loadLibrary().then((_) => main$()); }  main$() { later$.f(); }`

    The deferred library is the program's own. Constants and types cannot come through it.
    """

    _is_in_main = False

    def _deferred(self, name: str, text: str) -> str:
        if not self._is_in_main or self.is_in_constant or name.startswith("_") or not text.startswith(name):
            return text
        self._shown.add(name)
        return f"later$.{text}"

    def reference(self, name: str) -> str:
        text = super().reference(name)
        return self._deferred(name, text) if name in self.hierarchy.statics and name.isidentifier() else text

    def ConstructorInvocation(self, node: n.ConstructorInvocation) -> str:
        text = super().ConstructorInvocation(node)
        is_alias = text.startswith(f"{node.type.name}$")
        return text if is_alias else self._deferred(node.type.name, text)

    def Procedure(self, node: n.Procedure) -> str:
        if node.name != "main" or self.owner is not None or self._calls_main():
            return super().Procedure(node)
        self._is_in_main, self._shown = True, set[str]()
        text = super().Procedure(replace(node, name="main$"))
        self._is_in_main = False
        if not self._shown:
            return super().Procedure(node)
        self.imports.add(f"{OWN_LIBRARY} deferred as later$ show {', '.join(sorted(self._shown))};")
        return f"void main() {{\n  later$.loadLibrary().then((_) => main$());\n}}\n\n{text}"

    def _calls_main(self) -> bool:
        return any(getattr(node, "target", None) == "main" for node in self.facts.nodes)
