"""Putting a small reproducer into a larger program, so that it has to be found again."""

import re
from dataclasses import replace
from itertools import zip_longest

from harness.source.grammar import DIRECTIVES, declarations, declared_names, statements, text_of
from harness.source.reduction.editing import File
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.walk import renamed


def _taken_apart(text: str) -> tuple[list[bytes], list[bytes], list[bytes], bool]:
    """Directives, other declarations, the statements of `main`, and whether that is `async`."""
    file, directives, others = File("", text), list[bytes](), list[bytes]()
    for run in declarations(file.root):
        if b"main" in map(text_of, declared_names(run)):
            body = run[-1]
        else:
            (directives if run[-1].type in DIRECTIVES else others).append(file.source(run))
    return (
        directives,
        others,
        [*map(text_of, statements(body.children[-1]))],
        text_of(body).startswith(b"async"),
    )


def _interleaved(one: list[bytes], other: list[bytes]) -> list[bytes]:
    return [part for pair in zip_longest(one, other) for part in pair if part]


def buried(reproducer: str, filler: str) -> str:
    own, other = _taken_apart(reproducer), _taken_apart(filler)
    main = b"void main() async {" if own[3] or other[3] else b"void main() {"
    body = b"".join(b"\n  " + statement for statement in _interleaved(other[2], own[2]))
    parts = [*dict.fromkeys(own[0] + other[0]), *_interleaved(other[1], own[1]), main + body + b"\n}\n"]
    return "".join(re.findall(r"\A// @dart.*\n", reproducer)) + b"\n\n".join(parts).decode()


def set_apart(filler: n.Program) -> n.Program:
    """With names that no reproducer has, `main` aside. The members of two extensions must differ too."""
    helpers = {procedure.name for procedure in filler.procedures} - {"main"}

    def rename(name: str) -> str:
        numbered = re.sub(r"\b([A-Za-z])(\d+)\b", r"\g<1>90\2", name)
        return f"{numbered}Filler" if name in helpers else numbered

    return renamed(filler, rename)


def buried_tree(reproducer: n.Program, filler: n.Program) -> n.Program:
    """The filler runs first. Its `main` becomes a function, which must not be `async`."""
    (main,) = (procedure for procedure in reproducer.procedures if procedure.name == "main")
    call = n.ExpressionStatement(n.StaticInvocation("mainFiller"))
    assert main.function.body is not None
    longer = replace(main, function=replace(main.function, body=n.Block((call, main.function.body))))
    filler = renamed(filler, lambda name: "mainFiller" if name == "main" else name)
    return replace(
        reproducer,
        procedures=(*filler.procedures, *(longer if own is main else own for own in reproducer.procedures)),
        fields=(*filler.fields, *reproducer.fields),
        classes=(*filler.classes, *reproducer.classes),
        extensions=(*filler.extensions, *reproducer.extensions),
    )
