"""Translates each function that can be, and gives the blocks their form as Kernel."""

from collections import Counter
from dataclasses import replace

from machine.errors import InvalidProgram
from machine.kernel.blocks import runtime
from machine.kernel.blocks.expressions import Place
from machine.kernel.blocks.graph import RETURN, THROW, Graph, Translation
from machine.kernel.blocks.statements import Exits, StatementTranslator
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import surface as s
from machine.kernel.syntax import types as t
from machine.kernel.syntax.walk import N, descendants, map_children, room_for_nesting
from machine.kernel.type_system.hierarchy import Hierarchy
from machine.kernel.type_system.redirection import is_const_factory
from machine.kernel.verifier import static_types


def _is_synchronous(function: n.FunctionNode) -> bool:
    """An empty body, as most constructors have, has nothing to translate and is not counted."""
    return function.async_marker == "sync" and function.body not in (None, n.Block())


def _is_translatable(function: n.FunctionNode) -> bool:
    """Its variables all move to its top, where two of one name would clash."""
    nodes = list(descendants(function))
    names = Counter(
        node.name for node in nodes if isinstance(node, (n.VariableDeclaration, n.FunctionDeclaration))
    )
    names.update({node.name for node in nodes if isinstance(node, s.VariablePattern)})
    names.update(
        name
        for node in nodes
        if isinstance(node, n.Catch)
        for name in (node.exception, node.stack_trace)
        if name
    )
    return _is_synchronous(function) and max(names.values(), default=1) == 1


class _Translator:
    def __init__(self, program: n.Program) -> None:
        self.types = static_types(program)
        self.graphs: list[Graph] = []
        self.functions = 0
        self.hierarchy = Hierarchy(program)
        self.depth = 0
        self.owner = ""
        self.translated = frozenset(
            p.name for p in program.procedures if p.kind == "method" and _is_translatable(p.function)
        )

    def node(self, node: N) -> N:
        """With each function in it translated so that it is called as before, through a trampoline of its own."""
        original: t.Node = node
        if isinstance(original, s.InferredType):
            return node
        if isinstance(original, n.FunctionNode) and _is_translatable(original):
            return self._native(original, self._starter(original))  # type: ignore[return-value]
        if isinstance(original, n.Procedure) and is_const_factory(original, self.hierarchy):
            return node
        self.functions += isinstance(original, n.FunctionNode) and _is_synchronous(original)
        outer = self.owner
        if isinstance(original, n.Class | n.Extension | n.Procedure | n.Constructor):
            self.owner = f"{outer}.{original.name or 'new'}".removeprefix(".")
        result = map_children(node, self.node)
        self.owner = outer
        return result

    def _starter(self, function: n.FunctionNode) -> n.FunctionNode:
        """Takes the continuations for a result and for an exception, defines the blocks, and gives the first step."""
        assert function.body is not None
        suffix, graph = "x" * self.depth, Graph(self.owner + ".<closure>" * bool(self.depth))
        self.graphs.append(graph)
        self.functions += 1
        translator = StatementTranslator(graph, self.types, self.node, self.translated, suffix)
        self.depth += 1
        graph.entry = translator.label()
        translator.statement(function.body, graph.entry, RETURN, Exits(), Place(THROW))
        self.depth -= 1
        continuations = tuple(
            n.VariableDeclaration(name + suffix, runtime.BLOCK) for name in ("cpsK", "cpsH")
        )
        made = n.Arguments(
            (*(n.VariableGet(k.name) for k in continuations), n.IntLiteral(graph.label_count - 2))
        )
        table = n.VariableDeclaration(
            translator.table, runtime.BLOCKS, n.StaticInvocation("cpsBlocks", made), is_final=True
        )
        definitions = []
        for block in graph.blocks:
            procedure = n.FunctionNode(
                n.Block(block.body),
                runtime.STEP,
                (n.VariableDeclaration(translator.received, t.ANYTHING, is_final=True),),
            )
            define = runtime.call(
                translator.address(block.label),
                "cpsDefine",
                translator.address(block.exception),
                n.FunctionExpression(procedure),
            )
            definitions.append(n.ExpressionStatement(define))
        # A late initializer may use any of the other variables.
        variables = sorted(graph.variables.values(), key=lambda variable: variable.initializer is not None)
        body = n.Block((table, *variables, *definitions, translator.go(graph.entry)))
        return n.FunctionNode(body, runtime.STEP, continuations)

    def _native(self, function: n.FunctionNode, starter: n.FunctionNode) -> n.FunctionNode:
        run = n.StaticInvocation("cpsRun", n.Arguments((n.FunctionExpression(starter),)))
        result = (
            n.ExpressionStatement(run)
            if function.return_type == t.VOID
            else n.ReturnStatement(n.AsExpression(run, function.return_type))
        )
        return replace(function, body=n.Block((result,)))

    def top_level(self, procedure: n.Procedure) -> list[n.Procedure]:
        """Call blocks enter `cps_f` and stay on their trampoline. Native code still calls `f`."""
        if procedure.kind != "method" or procedure.name not in self.translated:
            return [self.node(procedure)]
        self.owner, function, name = procedure.name, procedure.function, f"cps_{procedure.name}"
        starter = self._starter(function)
        self.owner = ""
        direct = replace(
            function,
            body=starter.body,
            return_type=runtime.STEP,
            positional=starter.positional + function.positional,
        )
        values = [n.VariableGet(p.name) for p in direct.positional] + [
            n.NamedExpression(p.name, n.VariableGet(p.name)) for p in function.named
        ]
        forward = n.StaticInvocation(
            name,
            n.Arguments(tuple(values), tuple(t.TypeParameterType(p.name) for p in function.type_parameters)),
        )
        native = self._native(function, replace(starter, body=n.ReturnStatement(forward)))
        return [replace(procedure, name=name, function=direct), replace(procedure, function=native)]


def translate(program: n.Program) -> Translation:
    """The program must be well formed. An async function or a generator stays as it is."""
    names = (str(getattr(node, "name", "")) for node in descendants(program))
    if clash := next((name for name in names if name.startswith(runtime.PREFIXES)), None):
        raise InvalidProgram(
            f"the translation keeps names that start with `cps` for itself; rename `{clash}`"
        )
    with room_for_nesting():
        translator = _Translator(program)
        procedures = [made for procedure in program.procedures for made in translator.top_level(procedure)]
        rest = translator.node(replace(program, procedures=()))
    result = replace(
        rest, procedures=(*runtime.PROCEDURES, *procedures), classes=runtime.CLASSES + rest.classes
    )
    return Translation(result, translator.graphs, translator.functions)
