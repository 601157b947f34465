"""Putting a small reproducer into a larger program, so that it has to be found again."""

import re
from dataclasses import replace
from itertools import zip_longest

from harness.emitter import to_dart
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


def _alternating(one: list[bytes], other: list[bytes]) -> list[bytes]:
    return [part for pair in zip_longest(one, other) for part in pair if part]


def interleaved(reproducer: str, filler: str) -> str:
    own, other = _taken_apart(reproducer), _taken_apart(filler)
    main = b"void main() async {" if own[3] or other[3] else b"void main() {"
    body = b"".join(b"\n  " + statement for statement in _alternating(other[2], own[2]))
    parts = [*dict.fromkeys(own[0] + other[0]), *_alternating(other[1], own[1]), main + body + b"\n}\n"]
    return b"\n\n".join(parts).decode()


def set_apart(filler: n.Program) -> n.Program:
    """With names that no reproducer has, even for the members of extensions. Its `main` becomes `mainFiller`."""
    functions = {procedure.name for procedure in filler.procedures}

    def rename(name: str) -> str:
        numbered = re.sub(r"\b([A-Za-z])(\d+)\b", r"\g<1>90\2", name)
        return f"{numbered}Filler" if name in functions else numbered

    return renamed(filler, rename)


def buried_text(reproducer: str, filler: n.Program) -> str:
    """The reproducer is not parsed, since it may have a syntax error. The filler must be `set_apart`."""
    declarations = re.sub(r"\A// @dart.*\n", "", to_dart(filler))
    return re.sub(r"\bmain\(\)[^{=;]*\{", r"\g<0>\n  mainFiller();", reproducer, count=1) + declarations


def buried_tree(reproducer: n.Program, filler: n.Program) -> n.Program:
    """The filler, which must be `set_apart`, runs first."""
    (main,) = (procedure for procedure in reproducer.procedures if procedure.name == "main")
    call = n.ExpressionStatement(n.StaticInvocation("mainFiller"))
    assert main.function.body is not None
    longer = replace(main, function=replace(main.function, body=n.Block((call, main.function.body))))
    return replace(
        reproducer,
        procedures=(*filler.procedures, *(longer if own is main else own for own in reproducer.procedures)),
        fields=(*filler.fields, *reproducer.fields),
        classes=(*filler.classes, *reproducer.classes),
        extensions=(*filler.extensions, *reproducer.extensions),
    )
