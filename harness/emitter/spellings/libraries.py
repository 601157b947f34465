"""The spellings `libraries` and `parts`, which spread the declarations over several files.

STEM.dart       has `main`, and imports a and b
STEM.part.dart  is a part of it
STEM.a.dart, STEM.b.dart    import all, and so each other and the first
STEM.all.dart   exports the other three
"""

from dataclasses import dataclass
from urllib.parse import quote

from harness.emitter.plain import Emitter
from harness.emitter.spellings.facts import connected, hierarchies
from harness.emitter.spellings.names import OWN_LIBRARY
from harness.emitter.spellings.privacy import PRIVATE_NAME, Library
from harness.emitter.spellings.spelling import choice

LIBRARIES, PARTS = IN_SEVERAL_FILES = "libraries", "parts"
_MAIN = ""


@dataclass(frozen=True)
class _Declaration:
    name: str
    text: str


def _homes(emitter: Emitter, declarations: list[_Declaration], marks: frozenset[str]) -> dict[str, str]:
    """The library of each, by its name."""
    program = emitter.program
    if LIBRARIES not in program.spellings:
        return dict.fromkeys((declaration.name for declaration in declarations), _MAIN)
    # What stands in one of these must be in one library.
    ties = [{d.name} | (set(PRIVATE_NAME.findall(d.text)) - marks) for d in declarations]
    ties += [{"main", d.name} for d in declarations if "main" in d.text]
    sealed = {declaration.name for declaration in program.classes if declaration.kind == "sealed"}
    has_modifiers = "class-modifiers" in program.spellings
    ties += [set(group) for group in hierarchies(program) if has_modifiers or group & sealed]
    return {
        name: _MAIN if "main" in group else (_MAIN, "a", "a", "b", "b")[choice(5, min(group), LIBRARIES)]
        for group in connected(ties)
        for name in group
    }


def _linking(keyword: str, uri: str, declarations: list[_Declaration]) -> list[str]:
    """Between them, `show` and `hide` of one name leave out nothing."""
    public = [d.name for d in declarations if d.name.isidentifier() and not d.name.startswith("_")]
    if not public or choice(2, keyword, public[0]):
        return [f"{keyword} '{uri}';"]
    return [f"{keyword} '{uri}' show {public[0]};", f"{keyword} '{uri}' hide {public[0]};"]


def _text(directives: list[str], declarations: list[_Declaration]) -> str:
    return "\n\n".join(filter(None, ["\n".join(directives), *(d.text for d in declarations)])) + "\n"


def laid_out(emitter: Emitter, stem: str, marks: frozenset[str]) -> list[Library]:
    """The one with `main` comes first. `marks` look private and need not be."""

    def file(name: str) -> str:
        return ".".join(filter(None, [stem, name, "dart"]))

    def uri(name: str) -> str:
        return quote(file(name))

    own = [_Declaration(*pair) for pair in emitter.declarations(emitter.program)]
    declarations = [*(_Declaration(helper, helper) for helper in sorted(emitter.helpers)), *own]
    homes = _homes(emitter, declarations, marks)
    held = {home: [d for d in declarations if homes[d.name] == home] for home in (_MAIN, "a", "b")}
    others = [home for home in ("a", "b") if held[home]]
    imports = sorted(emitter.imports)
    if others:
        imports = [line.replace(OWN_LIBRARY, f"import '{uri('all')}'") for line in imports]
    directives = imports + [line for home in others for line in _linking("import", uri(home), held[home])]
    has_parts = PARTS in emitter.program.spellings
    in_part = [d for d in held[_MAIN] if has_parts and d.name != "main" and choice(3, d.name, PARTS)]
    main = {file(_MAIN): ""}
    if in_part:
        is_named = choice(2, in_part[0].name) == 0
        directives = [*(["library a.b;"] if is_named else []), *directives, f"part '{uri('part')}';"]
        main[file("part")] = _text(["part of a.b;" if is_named else f"part of '{uri(_MAIN)}';"], in_part)
    main[file(_MAIN)] = _text(directives, [d for d in held[_MAIN] if d not in in_part])
    if not others:
        return [main]
    exports = [line for home in others for line in _linking("export", uri(home), held[home])]
    return [
        main,
        *({file(home): _text([*imports, f"import '{uri('all')}';"], held[home])} for home in others),
        {file("all"): _text(["library;", f"export '{uri(_MAIN)}' hide main;", *exports], [])},
    ]
