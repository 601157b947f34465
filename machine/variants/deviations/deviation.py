"""What a deviation is made of."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from machine.kernel.syntax import nodes as n
from machine.kernel.type_system.inference import Inference
from machine.kernel.type_system.subtyping import Subtyping


@dataclass(frozen=True)
class Deviation:
    """`name` is that of its case in the corpus.

    One that `is_erratic` shows at only some of the places where its rules apply.
    """

    name: str
    blame: Literal["front-end", "runtime", "dart2js", "ddc"]
    overrides: Mapping[str, Callable[..., Any]]
    subtyping: type[Subtyping] | None = None
    is_erratic: bool = False
    inference: type[Inference] | None = None


def temporaries(expressions: Iterable[n.Expression]) -> tuple[n.VariableDeclaration, ...]:
    return tuple(n.VariableDeclaration(f"#{index}", initializer=e) for index, e in enumerate(expressions))
