"""The Dart program that imports a batch and runs each of its programs: writing it, and reading what it says."""

import json
import re
import secrets
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from harness.backends.front_end import DIAGNOSTIC
from harness.emitter.flags import flags_comment, flags_of
from harness.process import Child, Cut, Limits, crash, lines_of
from harness.signature import COMPILER_CRASH
from machine.kernel.syntax.code_units import as_printed
from machine.outcome import Ending, EndingKind, Outcome

VM_DRIVER = Path(__file__).with_name("driver.dart")
_ENDINGS = Path(__file__).with_name("endings.dart")
_CRASHED_FILE = re.compile(rf"{COMPILER_CRASH} (file:\S+\.dart)")


def dart_string(text: str) -> str:
    return json.dumps(text).replace("$", r"\$")


def write_driver(
    sources: list[Path], folder: Path, template: Path = VM_DRIVER, declarations: str = ""
) -> Path:
    """The sources must all need the same flags."""
    uris = [source.absolute().as_uri() for source in sources]
    imports = [f"import {dart_string(uri)} as p{index}; // {uri}" for index, uri in enumerate(uris)]
    lines = [
        *imports,
        "final mains = <Object>[",
        *(f"  p{index}.main, // {uri}" for index, uri in enumerate(uris)),
        "];",
        declarations,
    ]
    driver = folder / f"driver_{secrets.token_hex(6)}.dart"
    text = (
        template.read_text()
        .replace("// PROGRAMS", "\n".join(lines))
        .replace("// LIBRARIES", "\n".join(imports))
    )
    first, rest = text.split("\n", 1)
    driver.write_text(f"{first}\n{flags_comment(flags_of(sources[0]))}{rest}{_ENDINGS.read_text()}")
    return driver


def _naming(files: set[str], sources: list[Path]) -> list[Path]:
    return [source for source in sources if any(name.encode() in source.read_bytes() for name in files)]


def suspects(diagnostics: str, sources: list[Path]) -> tuple[dict[Path, str], list[Path]]:
    """The programs with errors of their own, with those errors, and the ones that name another file with errors."""
    matches = list(DIAGNOSTIC.finditer(diagnostics))
    ends = [match.start() for match in matches[1:]] + [len(diagnostics)]
    by_location = {source.resolve(): source for source in sources}
    own: dict[Path, str] = {}
    other_files = set()
    for match, end in zip(matches, ends, strict=False):
        path = Path(unquote(match[1]).removeprefix("file://"))
        if (source := by_location.get(path.resolve())) is not None:
            own[source] = own.get(source, "") + diagnostics[match.start(1) : end]
        else:
            other_files.add(path.name)
            # An error in the driver, such as a missing `main`, quotes the program's line there.
            own |= {
                s: f"{s.name}: Error: {diagnostics[match.end() : end].splitlines()[0]}"
                for s in sources
                if f"// {s.absolute().as_uri()}\n" in diagnostics[match.start() : end] and s not in own
            }
    return own, _naming(other_files, [s for s in sources if s not in own])


def crashed_on(report: str, sources: list[Path]) -> Path | None:
    """The program that the front end says it was compiling."""
    return next((s for s in sources if f"{COMPILER_CRASH} {s.absolute().as_uri()}" in report), None)


def near_the_crash(report: str, sources: list[Path]) -> list[Path]:
    """The programs that name the file that the front end says it was compiling."""
    crashed = _CRASHED_FILE.search(report)
    return _naming({Path(unquote(crashed[1])).name}, sources) if crashed else []


def ending_from(kind: EndingKind, text: str, class_name: str = "") -> Ending:
    """As `describe` in `endings.dart` gives it."""
    return Ending(kind, as_printed(text), class_name)


def read_outcomes(child: Child, secret: str, count: int, limits: Limits) -> Iterator[Outcome]:
    """Stops early after a program that takes the process down or has to be stopped."""
    try:
        for _ in range(count):
            output, frame = child.read_frame(secret, limits.seconds, limits.output_bytes)
            yield Outcome(lines_of(output), ending := ending_from(*json.loads(frame)))
            if ending.kind in ("crash", "uncaught"):
                return
    except Cut as cut:
        yield Outcome(lines_of(cut.output), cut.ending or crash(child.status(), child.stderr))
