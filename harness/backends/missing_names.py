"""Whether a Dart rejects a file because its core library lacks a name.

A wrong promotion or a wrong scope gives the same diagnostics. So the name is tried in a program that does nothing but
mention it, which the other Dart must accept and this one must not.
"""

import re
from collections.abc import Iterator

from harness.backends.front_end import compile_file
from harness.files import scratch_folder
from harness.sdk import Dart
from harness.source.files import Files

_CORE_IMPORT = re.compile(r"""^\s*import\s+['"](dart:\w+)['"]""", re.MULTILINE)
_MEMBER = re.compile(r"Error: The (method|getter|setter) '(\w+)' isn't defined for the (?:class|type) '(\w+)")
_STATIC = re.compile(
    r"Error: (?:(?:(?:Member|Method|Getter) not found:|Undefined name|Couldn't find constructor|Type) '([\w.]+)'"
    r"|'([\w.]+)' isn't a type)"
)
_LIBRARY = re.compile(r"Error: (?:Not found:|Dart library) '(dart:\w+)'")
# The line of source follows, and then a caret under the argument.
_PARAMETER = re.compile(r"Error: No named parameter with the name '(\w+)'.*\n(.*)\n( *)\^")
_CALLEE = re.compile(r"([\w.<>, ?]*[\w>])\((?:[^()]|\([^()]*\))*$")


def _mentions(diagnostics: str) -> Iterator[tuple[str, str]]:
    """Each name that is said to be missing, with code that needs it and nothing else."""
    for kind, name, owner in _MEMBER.findall(diagnostics):
        yield f"{owner}.{name}", f"f({owner} o) => o.{name}{' = throw 0' * (kind == 'setter')};"
    for name in map("".join, _STATIC.findall(diagnostics)):
        yield name, f"f() => {name};"
        # The first part may be the prefix of an import.
        yield name, f"f() => {name.partition('.')[2] or name};"
    for uri in _LIBRARY.findall(diagnostics):
        yield uri, f"import '{uri}' as library;"


def _diagnostics(code: str, files: Files, dart: Dart) -> str:
    uris = dict.fromkeys(uri for text in files.values() for uri in _CORE_IMPORT.findall(text))
    imports = "".join(f"import '{uri}';\n" for uri in uris)
    with scratch_folder() as scratch:
        (source := scratch / "mention.dart").write_text(f"{imports}{code}\nvoid main() {{}}\n")
        failure = compile_file(dart, source, scratch / "mention.dill")
    return str(failure) if failure else ""


def _has_parameter(callee: str, name: str, files: Files, dart: Dart) -> bool:
    """A diagnostic spells out the type of a function that is taken for an `int`."""
    said = _diagnostics(f"int f = {callee};\nint g = {callee}.new;", files, dart)
    return re.search(rf"Function.*\{{.* {name}[,}}]", said) is not None


def missing_from_library(diagnostics: str, files: Files, dart: Dart, witness: Dart) -> str | None:
    """A name in the diagnostics that the witness's core library has, and this Dart's lacks."""
    for name, code in dict.fromkeys(_mentions(diagnostics)):
        if not _diagnostics(code, files, witness) and _diagnostics(code, files, dart):
            return name
    for name, line, indent in _PARAMETER.findall(diagnostics):
        if found := _CALLEE.search(line[: len(indent)]):
            callee = re.sub("<.*>", "", found[1]).split()[-1]
            if _has_parameter(callee, name, files, witness) and not _has_parameter(callee, name, files, dart):
                return f"{callee}({name}:)"
    return None
