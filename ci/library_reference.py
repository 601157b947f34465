"""`docs/library.md`: what the machine's core library has of the platform's, as the pinned SDK has it."""

import re
from collections.abc import Iterable

from harness.sdk import DEFAULT_VERSION, pinned_dart
from harness.sdk.internals import platform_file
from machine.kernel.storage.dill.component import ComponentReader, Library, read_with
from machine.kernel.storage.dill.metadata import MemberName
from machine.kernel.storage.dill.stream import MODELLED_LIBRARIES
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax.names import CORE
from machine.kernel.type_system.hierarchy import Hierarchy

_HEADER = f"""# The core library

What the machine models of Dart {DEFAULT_VERSION}'s libraries. `make generated` writes this page from `machine/core/` and the real platform.
Anything else ends the run as *unsupported*, and so does every other `dart:` library. [Limits](limits.md#the-core-library) has the
cases that a modelled member refuses.
"""


Redirections = dict[MemberName, MemberName]

# The front end gives these their meaning.
_OF_THE_LANGUAGE = {f"{CORE}FutureOr", f"{CORE}pragma"}


class _PlatformReader(ComponentReader):
    """Notes where each factory redirects to, since the front end calls that in its place."""

    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self.redirections: Redirections = {}

    def redirection(self) -> tuple[str, ...]:
        if target := super().redirection():
            self.redirections[self.member(self.member_path)] = self.member(target)
        return target


def _is_public(name: str) -> bool:
    return (
        not name.removeprefix(CORE).startswith("_")
        and not re.search(r"[|#]_", name)
        and name not in _OF_THE_LANGUAGE
    )


def _listed(names: Iterable[str]) -> str:
    spelled = {re.sub(r"\|(get#)?", ".", name.removeprefix(CORE)) or "new" for name in names}
    return ", ".join(f"`{name}`" for name in sorted(spelled))


def _creators(declaration: n.Class) -> set[str]:
    """Its constructors and static functions. The front end writes its constants out."""
    generative = () if declaration.is_abstract else declaration.constructors
    static = {p.name for p in declaration.procedures if p.is_static or p.kind == "factory"}
    return static | {constructor.name for constructor in generative}


def _is_callable(member: MemberName, ours: Hierarchy, redirections: Redirections) -> bool:
    # Libraries that share a prefix can make a factory seem to redirect to itself.
    while redirections.get(member, member) != member:
        member = redirections[member]
    owner = ours.classes.get(member[0] or "")
    return owner is not None and member[1] in _creators(owner) | {c.name for c in owner.constructors} | {
        field.name for field in owner.fields
    }


def _only_refuses(procedure: n.Procedure) -> bool:
    match procedure.function.body:
        case n.ReturnStatement(n.StaticInvocation(target)):
            return target.startswith(f"{CORE}_unsupported")
    return False


def _lacking(real: n.Class, ours: Hierarchy, redirections: Redirections) -> set[str]:
    """An abstract class has an instance member if the classes that implement it do."""
    kinds = [
        name
        for name, other in ours.classes.items()
        if not other.is_abstract and real.name in ours.ancestors(name)
    ]
    above = {ancestor for name in (real.name, *kinds) for ancestor in ours.ancestors(name)}
    selectors = {selector for name in above for selector in ours.classes[name].instance_members}
    selectors -= {p.name for name in above for p in ours.classes[name].procedures if _only_refuses(p)}
    uncallable = {
        name
        for name in filter(_is_public, _creators(real))
        if not _is_callable((real.name, name), ours, redirections)
    }
    needed = {selector for selector in real.instance_members if _is_public(selector)} if kinds else set()
    return uncallable | (needed - selectors)


def _section(library: Library, ours: Hierarchy, redirections: Redirections) -> str:
    classes = [declaration for declaration in library.classes if _is_public(declaration.name)]
    functions = {procedure.name for procedure in library.procedures if _is_public(procedure.name)}
    lacks = {c.name: _lacking(c, ours, redirections) for c in classes if c.name in ours.classes}
    whole = [name for name, lacking in lacks.items() if not lacking]
    absent = [*(c.name for c in classes if c.name not in lacks), *(functions - ours.statics.keys())]
    lines = [
        f"## `{library.uri}`",
        "",
        f"- **Modelled:** {_listed([*whole, *(functions & ours.statics.keys())])}",
    ]
    lines += [
        f"- {_listed([name])}, without {_listed(lacking)}"
        for name, lacking in sorted(lacks.items())
        if lacking
    ]
    return "\n".join([*lines, f"- **Not modelled:** {_listed(absent) or 'nothing'}", ""])


def library_reference() -> str:
    reader, platform = read_with(_PlatformReader, platform_file(pinned_dart()).read_bytes())
    ours = Hierarchy(n.Program(()))
    public = sorted(uri for uri in MODELLED_LIBRARIES if not uri.startswith("dart:_"))
    return "\n".join(
        [_HEADER, *(_section(platform.libraries[uri], ours, reader.redirections) for uri in public)]
    )
