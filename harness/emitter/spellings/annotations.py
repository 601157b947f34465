"""The spelling that adds metadata and comments."""

from harness.emitter.spellings.spelling import Spelling, choice
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import children

_META = "class Meta$<T> {\n  const Meta$([T? value]);\n  const Meta$.named();\n  static const value = 1;\n}"
_ANNOTATIONS = (
    "@deprecated",
    "@Deprecated('so')",
    "@pragma('a:b', <int>[1 + 1])",
    "@Meta$.named()",
    "@Meta$<int>(1)",
    "@Meta$.value",
    "/** So. /* And so. */ */",
    "/// So.",
)


class Annotations(Spelling):
    """Metadata and comments before classes, members, parameters, type parameters and local declarations."""

    def _annotated(self, node: t.Node, name: str, text: str, separator: str = "\n") -> str:
        key = name, len(children(node))
        if not self.facts.names.isdisjoint(["deprecated", "Deprecated"]) or choice(2, key, 0):
            return text
        annotation = _ANNOTATIONS[choice(len(_ANNOTATIONS) - (separator != "\n"), key)]
        if "Meta$" in annotation:
            self.helpers.add(_META)
        return f"{annotation}{separator}{text}"

    def Class(self, node: n.Class) -> str:
        return self._annotated(node, node.name, super().Class(node))

    def Extension(self, node: n.Extension) -> str:
        return self._annotated(node, node.name, super().Extension(node))

    def representation_parameter(self, node: n.Extension) -> str:
        return self._annotated(node.on_type, node.name, super().representation_parameter(node), " ")

    def EnumValue(self, node: n.EnumValue) -> str:
        return self._annotated(node, node.name, super().EnumValue(node), " ")

    def Field(self, node: n.Field) -> str:
        return self._annotated(node, node.name, super().Field(node))

    def Procedure(self, node: n.Procedure) -> str:
        return self._annotated(node, node.name, super().Procedure(node))

    def Constructor(self, node: n.Constructor) -> str:
        return self._annotated(node, node.name, super().Constructor(node))

    def parameter(self, node: n.VariableDeclaration) -> str:
        return self._annotated(node, node.name, super().parameter(node), " ")

    def TypeParameter(self, node: t.TypeParameter) -> str:
        return self._annotated(node, node.name, super().TypeParameter(node), " ")

    def NamedType(self, node: t.NamedType) -> str:
        return self._annotated(node.type, node.name, super().NamedType(node), " ")

    def VariableDeclaration(self, node: n.VariableDeclaration) -> str:
        return self._annotated(node, node.name, super().VariableDeclaration(node))

    def FunctionDeclaration(self, node: n.FunctionDeclaration) -> str:
        return self._annotated(node, node.name, super().FunctionDeclaration(node))
