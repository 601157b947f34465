"""What is done to every candidate besides its edit."""

import re
from bisect import bisect_right

from tree_sitter import Node

from harness.source.files import MAIN, Files, uris_in
from harness.source.grammar import (
    BODIES,
    CASES,
    DIRECTIVES,
    Run,
    declarations,
    declared_names,
    is_statement,
    text_of,
    tokens,
)
from harness.source.reduction.editing import File, applied, parsed

_BLANK_BODY = re.compile(rb"\{\s+\}")


def _names_that_reach(run: Run) -> set[bytes] | None:
    """None for what is used without a name."""
    last = run[-1]
    if last.type in DIRECTIVES or not (declared_names(run) or last.type == "extension_declaration"):
        return None
    names = declared_names(run)
    if last.type == "extension_declaration":
        for member in (m for body in last.children if body.type in BODIES for m in declarations(body)):
            if not (own := declared_names(member)) or text_of(own[0]) == b"call":
                return None
            names += own
    return set(map(text_of, names))


def without_unused(files: Files) -> Files:
    """Without the declarations that `main` does not lead to by their names."""
    subjects = parsed(files)
    unused = [(file, run, _names_that_reach(run)) for file in subjects for run in declarations(file.root)]
    used = {b"main"}
    while reached := [entry for entry in unused if entry[2] is None or not used.isdisjoint(entry[2])]:
        unused = [entry for entry in unused if entry[2] is not None and used.isdisjoint(entry[2])]
        used.update(*(file.words(run) for file, run, _ in reached))
    return applied(subjects, tuple(file.replacing(run) for file, run, _ in unused))


def without_stray_files(files: Files) -> Files:
    names = [MAIN]
    for name in names:
        named = (uri for _, uri in uris_in(File(name, files[name]).root)) if len(files) > 1 else ()
        names += [uri for uri in dict.fromkeys(named) if uri in files and uri not in names]
    return {name: files[name] for name in files if name in names}


def laid_out(name: str, text: str) -> str:
    """Lines break where they did, and are indented anew. Blank ones go."""
    file = File(name, text)
    found = list(tokens(file.root))
    starts = [token.start_byte for token in found]
    lines, open_lines, offset, index = [], list[int](), 0, 0
    for number, line in enumerate(file.text.split(b"\n")):
        start, offset = offset, offset + len(line) + 1
        before = bisect_right(starts, start - 1) - 1
        is_in_string = before >= 0 and found[before].end_byte > start
        depth, is_leading = len(set(open_lines)), True
        while index < len(found) and starts[index] < offset:
            token, index = found[index], index + 1
            if token.type in ("(", "[", "{"):
                open_lines.append(number)
            elif token.type in (")", "]", "}") and open_lines:
                opened = open_lines.pop()
                depth -= is_leading and opened != number
            if is_leading:
                depth += _cases_around(token) + 2 * (index > 1 and _is_continued(found[index - 2], token))
            is_leading = False
        runs_on = index > 0 and found[index - 1].end_byte >= offset
        line = line if runs_on else line.rstrip()
        if is_in_string:
            lines.append(line)
        elif line:
            lines.append(b"  " * max(depth, 0) + line.lstrip())
    return _closed_up(File(name, b"\n".join(lines).decode() + "\n"))


def _is_continued(last: Node, first: Node) -> bool:
    """Whether a line that starts with `first` goes on from the one before."""
    return last.type in ("=>", "=", "&&", "||") or first.type in (".", "..", "?.", "?", ":")


def _cases_around(token: Node) -> int:
    """The statements of a case stand deeper than its label."""
    count, node = 0, token
    while node.parent is not None:
        count += node.parent.type in CASES and is_statement(node)
        node = node.parent
    return count


def _closed_up(file: File) -> str:
    empty = (node for node in file.of_type({"block", *BODIES}) if _BLANK_BODY.fullmatch(text_of(node)))
    return applied([file], tuple(file.replacing([node], b"{}") for node in empty))[file.name]
