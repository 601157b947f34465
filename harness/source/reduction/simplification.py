"""Passes that put something simpler in a thing's place."""

import re
from collections.abc import Iterator, Sequence
from itertools import count, islice
from string import ascii_lowercase, ascii_uppercase

from tree_sitter import Node

from harness.source.files import uris_in
from harness.source.grammar import (
    CASES,
    DIRECTIVES,
    TYPE_DECLARATIONS,
    Run,
    all_declared_names,
    declarations,
    declared_names,
    descendants,
    expressions,
    is_statement,
    items,
    parts,
    statements,
    text_of,
)
from harness.source.reduction.editing import Change, Edit, File, outermost

_LITERALS = (b"0", b"''", b"true", b"null")
_MOST_HOISTED = 4
# The language or its library calls these by name.
_FIXED_NAMES = frozenset({b"main", b"call", b"toString", b"hashCode", b"noSuchMethod", b"_"})


def _directives(file: File) -> list[Node]:
    return [node for node in file.root.children if node.type in DIRECTIVES]


def _merging(host: File, directive: Node, guest: File) -> Edit:
    own = set(map(text_of, _directives(host)))
    brought = [
        text_of(node)
        for node in _directives(guest)
        if node.type == "import_or_export"
        and text_of(node) not in own
        and host.name.encode() not in text_of(node)
    ]
    body = [guest.source(run) for run in declarations(guest.root) if run[-1].type not in DIRECTIVES]
    prefix = re.search(rb"\bas (\w+)", text_of(directive))
    uses = re.finditer(rb"(?<![\w.'])" + prefix[1] + rb"\.", host.text) if prefix else ()
    return outermost(
        [
            host.replacing([directive], b"\n".join(brought)),
            *(Change(host.name, *use.span()) for use in uses),
            Change(host.name, len(host.text), len(host.text), b"\n".join([b"", *body, b""])),
        ]
    )


def merged_libraries(files: Sequence[File]) -> Iterator[Edit]:
    """`import 'a.dart' as a; … a.f()`  ->  `… f()`, with the declarations of `a.dart` below."""
    by_name = {file.name: file for file in files}
    for host in files:
        for node, uri in uris_in(host.root):
            directive = next(d for d in _directives(host) if d.start_byte <= node.start_byte < d.end_byte)
            if uri in by_name and uri != host.name and directive.type != "part_of_directive":
                yield _merging(host, directive, by_name[uri])


def _inner_statements(statement: Node) -> Iterator[Sequence[Node]]:
    if statement.type == "block":
        yield statements(statement)
        return
    for part in parts(statement):
        if part.type == "block" or part.type in CASES:
            yield [inner for inner in statements(part) if inner.type != "break_statement"]
        elif is_statement(part):
            yield [part]
        elif part.type in ("switch_block", "finally_clause", "for_loop_parts"):
            yield from _inner_statements(part)


def unwrapped_statements(files: Sequence[File]) -> Iterator[Edit]:
    """`if (c) { f(); } else { g(); }`  ->  `f();` or `g();`"""
    for file in files:
        for block in file.of_type({"block", *CASES}):
            for statement in statements(block):
                yield from (
                    (file.replacing([statement], file.source(inner)),)
                    for inner in _inner_statements(statement)
                )


def _call_within(mention: Node) -> tuple[Node, list[Run]] | None:
    """The selector that calls the name, and its arguments."""
    selector = mention.next_sibling
    if selector is None or selector.type != "selector" or not text_of(selector).startswith(b"("):
        return None
    return selector, items(next(node for node in descendants(selector) if node.type == "arguments"))


def _bindings(file: File, signature: Node, arguments: list[Run]) -> list[bytes]:
    """A declaration for each parameter, of its argument or else its default."""
    named = {
        text_of(item[0].children[0]).rstrip(b": "): item[0].children[1:]
        for item in arguments
        if _is_named(item)
    }
    positional = (item for item in arguments if not _is_named(item))
    lines = []
    for formal in (node for node in descendants(signature) if node.type == "formal_parameter"):
        is_named = formal.parent is not None and text_of(formal.parent).startswith(b"{")
        given = named.get(text_of(formal.children[-1])) if is_named else next(positional, None)
        sign = formal.next_sibling
        default = text_of(sign.next_sibling) if sign and sign.type == "=" and sign.next_sibling else b"null"
        declared = text_of(formal) if formal.child_count > 1 else b"var " + text_of(formal)
        lines.append(declared + b" = " + (file.source(given) if given else default) + b";")
    return lines


def _is_named(argument: Run) -> bool:
    return argument[0].type == "named_argument"


def _inlining(file: File, function: Run) -> Edit:
    names, body = declared_names(function), parts(function[-1])
    uses = [node for name in names for node in file.mentions[text_of(name)] if node != name]
    if len(uses) != 1 or (call := _call_within(uses[0])) is None or not (holder := uses[0].parent):
        return ()
    selector, arguments = call
    lines = _bindings(file, function[-2], arguments)
    if body[0].type == "=>" and not lines:
        return file.replacing(function), file.replacing([uses[0], selector], file.source(body[1:-1]))
    while holder.parent is not None and holder not in statements(holder.parent):
        holder = holder.parent
    if holder.parent is None:
        return ()
    lines += (
        [b"return " + file.source(body[1:])] if body[0].type == "=>" else map(text_of, statements(body[-1]))
    )
    if lines and lines[-1].startswith(b"return "):
        before = file.text[holder.start_byte : uses[0].start_byte]
        after = file.text[selector.end_byte : holder.end_byte]
        lines[-1] = before + lines[-1].removeprefix(b"return ").removesuffix(b";") + after
    return outermost([file.replacing(function), file.replacing([holder], b"\n".join(lines))])


def inlined_functions(files: Sequence[File]) -> Iterator[Edit]:
    """`void f(int x) { g(x); } … f(1);`  ->  `int x = 1; g(x);`, for a function with one call."""
    for file in files:
        for run in declarations(file.root):
            if run[-1].type == "function_body" and len(run) > 1 and run[-2].type == "function_signature":
                yield _inlining(file, run)


def inlined_variables(files: Sequence[File]) -> Iterator[Edit]:
    """`var x = f(); print(x);`  ->  `print(f());`"""
    for file in files:
        scopes = [(file.root, declarations(file.root))]
        scopes += [
            (block, [[statement] for statement in statements(block)]) for block in file.of_type({"block"})
        ]
        for scope, runs in scopes:
            for run in runs:
                names = declared_names(run)
                if len(names) != 1 or (sign := names[0].next_sibling) is None or sign.type != "=":
                    continue
                value = file.text[sign.end_byte : run[-1].end_byte].removesuffix(b";").strip()
                uses = [
                    file.replacing([use], b"{" + value + b"}" if use.type.endswith("escaped") else value)
                    for use in file.mentions[text_of(names[0])]
                    if use != names[0] and scope.start_byte <= use.start_byte < scope.end_byte
                ]
                yield outermost([file.replacing(run), *uses])


def _inner_expressions(run: Run) -> Iterator[Run]:
    pending = list(run)
    for node in pending:
        found = list(expressions(node))
        yield from found
        taken = {part.id for inner in found for part in inner}
        pending += [part for part in parts(node) if part.id not in taken and part.type != "block"]


def simpler_expressions(files: Sequence[File]) -> Iterator[Edit]:
    """`f(a + b).c`  ->  `f(a + b)`, `a + b`, `a` or `0`"""
    for file in files:
        for run in (run for node in file.nodes for run in expressions(node)):
            if (
                len(run) == 1
                and run[0].child_count <= 1
                and len(text_of(run[0])) == 1
                and run[0].type != "identifier"
            ):
                continue
            inner = [file.source(found) for found in islice(_inner_expressions(run), _MOST_HOISTED)]
            shorter = [file.source(run[:length]) for length in range(1, len(run))]
            is_statement_itself = run[0].parent is not None and run[0].parent.type == "expression_statement"
            for text in dict.fromkeys([*(() if is_statement_itself else _LITERALS), *inner, *shorter]):
                yield (file.replacing(run, text),)


def simpler_types(files: Sequence[File]) -> Iterator[Edit]:
    """`Shape<int> s`  ->  `Object s`, or a class wherever it is named  ->  its superclass."""
    for file in files:
        for declaration in file.of_type(TYPE_DECLARATIONS):
            for name in declared_names([declaration]):
                above = [
                    text_of(part)
                    for clause in (declaration, *declaration.children)
                    if clause.type in ("superclass", "interfaces", "type_alias")
                    for part in clause.children
                    if part.type == "type_identifier" and part != name
                ]
                for other in (*above, b"Object", b"int"):
                    uses = (
                        f.replacing([use], other) for f in files for use in f.mentions.get(text_of(name), ())
                    )
                    yield outermost([file.replacing([declaration]), *uses])
        for node in file.of_type({"function_type", "record_type"}):
            yield (file.replacing([node], b"dynamic"),)


def _short_names(letters: str, taken: set[bytes]) -> Iterator[bytes]:
    names = (f"{letter}{number or ''}".encode() for number in count() for letter in letters)
    return (name for name in names if name not in taken)


def shorter_names(files: Sequence[File]) -> Iterator[Edit]:
    """`class Invoice { int total; }`  ->  `class A { int a; }`"""
    taken = {name for file in files for name in file.mentions}
    fresh = {True: _short_names(ascii_uppercase, taken), False: _short_names(ascii_lowercase, taken)}
    declared = (text_of(name) for file in files for name in all_declared_names(file.root))
    for name in dict.fromkeys(declared):
        if name not in _FIXED_NAMES and len(bare := name.lstrip(b"_")) > 2:
            short = name.removesuffix(bare)[:1] + next(fresh[bare[:1].isupper()])
            yield outermost(
                file.replacing([use], short) for file in files for use in file.mentions.get(name, ())
            )
