"""The blocks of a function, and how to show them."""

import json
from dataclasses import dataclass, field
from typing import Literal

from machine.kernel.printing.surface_nodes import to_text
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t

Kind = Literal["exp", "cond", "ret", "call", "recv", "enum"]

# The labels of the caller's continuations.
RETURN, THROW = 0, 1


@dataclass(frozen=True)
class CodeBlock:
    """`body` ends by returning the next step. `text` tells what it does, and `successors` where it may go."""

    label: int
    kind: Kind
    body: tuple[n.Statement, ...]
    exception: int
    text: str
    successors: tuple[int, ...]


@dataclass
class Graph:
    """`variables` are the function's locals and stack temporaries, which all its blocks share."""

    name: str
    entry: int = RETURN
    label_count: int = 2
    blocks: list[CodeBlock] = field(default_factory=list)
    variables: dict[str, n.VariableDeclaration] = field(default_factory=dict)


@dataclass(frozen=True)
class Translation:
    """`functions` counts the synchronous functions with a body; there is a graph for each one translated."""

    program: n.Program
    graphs: list[Graph]
    functions: int


def one_line(node: t.Node) -> str:
    text = " ".join(to_text(node).split())
    return text if len(text) <= 100 else text[:97] + "..."


def label_name(label: int) -> str:
    return {RETURN: "return", THROW: "throw"}.get(label, f"b{label}")


def to_listing(translation: Translation) -> str:
    lines = []
    for graph in translation.graphs:
        lines.append(f"{graph.name}: starts at {label_name(graph.entry)}")
        for block in sorted(graph.blocks, key=lambda block: block.label):
            successors = ", ".join(map(label_name, block.successors)) or "the saved address"
            lines.append(
                f"  {label_name(block.label):<5} {block.kind:<4} {block.text}  -> {successors}; on exception {label_name(block.exception)}"
            )
    return "\n".join(
        [*lines, f"{len(translation.graphs)} of {translation.functions} synchronous functions translated\n"]
    )


def to_dot(translation: Translation) -> str:
    """An exception's way is dashed, and is left out where it leaves the function."""
    lines = ["digraph blocks {", '  node [shape=box, fontname="monospace"];']
    for index, graph in enumerate(translation.graphs):
        lines += [f"  subgraph cluster_{index} {{", f"    label={json.dumps(graph.name)};"]
        ends = sorted(
            {RETURN, THROW} & {graph.entry, *(label for block in graph.blocks for label in block.successors)}
        )
        lines += [f'    f{index}_{label} [label="{label_name(label)}", shape=oval];' for label in ends]
        for block in graph.blocks:
            name = f"f{index}_{block.label}"
            lines.append(
                f"    {name} [label={json.dumps(f'{label_name(block.label)} {block.kind}: {block.text}')}];"
            )
            lines += [f"    {name} -> f{index}_{successor};" for successor in block.successors]
            lines += [f"    {name} -> f{index}_{block.exception} [style=dashed];"] * (
                block.exception != THROW
            )
        lines.append("  }")
    return "\n".join([*lines, "}\n"])
