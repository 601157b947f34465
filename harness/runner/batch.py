"""Runs many programs through one driver. One that is rejected, crashes or hangs costs the others nothing."""

import json
import secrets
import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self
from urllib.parse import unquote

from harness.runner.compiler import COMPILE_ERROR, DIAGNOSTIC, compile_file, failed_compilation
from harness.runner.modes import PLAIN, Mode
from harness.runner.process import Child, Cut, Limits, crash, lines_of, run_to_end
from harness.sdk import Dart, SdkError
from machine.kernel.text import as_printed
from machine.outcome import Ending, Outcome

_DRIVER = Path(__file__).with_name("driver.dart")
_HOST = Path(__file__).with_name("host.dart")
_UNCAUGHT_EXCEPTION = 255
# The resident front end keeps what it compiled, so it is replaced now and then.
_HOST_LIFETIME_BYTES = 3_000_000
_HOST_BYTES_PER_REQUEST = 30_000


@dataclass(frozen=True)
class Compiled:
    """A Kernel file whose driver can run each of `sources`."""

    dill: Path
    sources: list[Path]


class _NotCompiled(Exception):
    def __init__(self, ending: Ending) -> None:
        self.ending = ending


def _dart_string(text: str) -> str:
    return json.dumps(text).replace("$", r"\$")


def _suspects(diagnostics: str, sources: list[Path]) -> tuple[dict[Path, str], list[Path]]:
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
                if f"// {s.as_uri()}\n" in diagnostics[match.start() : end] and s not in own
            }
    others = [
        s for s in sources if s not in own and any(name.encode() in s.read_bytes() for name in other_files)
    ]
    return own, others


class Runner:
    def __init__(self, dart: Dart, limits: Limits | None = None, enable_asserts: bool = False) -> None:
        self.dart = dart
        self.limits = limits or Limits()
        self._flags = [
            f"--old-gen-heap-size={self.limits.heap_megabytes}",
            *["--enable-asserts"] * enable_asserts,
        ]
        self._host: Child | None = None
        self._host_load = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._host is not None:
            self._host.kill()
        self._host, self._host_load = None, 0

    def run(self, sources: Sequence[Path], modes: Sequence[Mode] = (PLAIN,)) -> list[list[Outcome]]:
        """For each program, its outcome in each mode."""
        with scratch_folder() as scratch:
            if list(modes) == [PLAIN]:
                results: dict[Path, Outcome] = {}
                failures = self._singling_out(
                    list(sources), lambda batch: self._run_resident(batch, scratch, results)
                )
                return [[results.get(source) or Outcome((), failures[source])] for source in sources]
            self.close()
            return self.run_compiled(sources, *self.compile(sources, scratch), modes)

    def compile(self, sources: Sequence[Path], folder: Path) -> tuple[list[Compiled], dict[Path, Ending]]:
        """Kernel files in `folder` for the programs that compile, and why the others do not."""
        units: list[Compiled] = []

        def attempt(batch: list[Path]) -> None:
            driver = _write_driver(batch, folder)
            if failure := compile_file(self.dart, driver, driver.with_suffix(".dill"), self.limits):
                if failure.kind != "rejected":
                    self._check_usable(folder)
                raise _NotCompiled(failure)
            units.append(Compiled(driver.with_suffix(".dill"), batch))

        return units, self._singling_out(list(sources), attempt)

    def run_compiled(
        self,
        sources: Sequence[Path],
        units: list[Compiled],
        failures: dict[Path, Ending],
        modes: Sequence[Mode],
    ) -> list[list[Outcome]]:
        outcomes = {source: [Outcome((), ending)] * len(modes) for source, ending in failures.items()}
        for unit in units:
            by_mode = [self._run_unit(unit, mode) for mode in modes]
            outcomes |= {
                source: [results[index] for results in by_mode] for index, source in enumerate(unit.sources)
            }
        return [outcomes[source] for source in sources]

    def command(self, script: Path, mode: Mode) -> list[str]:
        return self.dart.run_command(script, [*self._flags, *mode.flags])

    def run_alone(self, source: Path, mode: Mode = PLAIN) -> Outcome:
        """Plain `dart run`, which tells that an exception was uncaught but not reliably which."""
        if mode != PLAIN and source.suffix == ".dart":
            # The flags would slow the front end down many times over.
            with scratch_folder() as scratch:
                failure = compile_file(self.dart, source, scratch / "alone.dill", self.limits)
                return Outcome((), failure) if failure else self.run_alone(scratch / "alone.dill", mode)
        return run_standalone(self.command(source, mode), self.limits)

    def _singling_out(self, sources: list[Path], attempt: Callable[[list[Path]], None]) -> dict[Path, Ending]:
        """Attempts smaller and smaller batches until each program that fails to compile is known."""
        failures: dict[Path, Ending] = {}
        pending = [sources]
        while pending:
            if not (batch := pending.pop()):
                continue
            try:
                attempt(batch)
            except _NotCompiled as failure:
                own, others = (
                    _suspects(failure.ending.text, batch) if failure.ending.kind == "rejected" else ({}, [])
                )
                failures |= {source: Ending("rejected", text.strip()) for source, text in own.items()}
                if len(batch) == 1:
                    failures.setdefault(batch[0], failure.ending)
                elif own or others:
                    pending += [[source for source in batch if source not in own and source not in others]]
                    pending += [[source] for source in others]
                else:
                    pending += [batch[: len(batch) // 2], batch[len(batch) // 2 :]]
        return failures

    def _run_unit(self, unit: Compiled, mode: Mode) -> list[Outcome]:
        outcomes: list[Outcome] = []
        while len(outcomes) < len(unit.sources):
            secret, numbers = secrets.token_hex(12), range(len(outcomes), len(unit.sources))
            with Child([*self.command(unit.dill, mode), secret, *map(str, numbers)]) as child:
                child.stdin.close()
                try:
                    self._read_frame(child, secret, self.limits.compile_seconds)
                except Cut as cut:
                    said = (cut.output.decode(errors="replace") + child.stderr).strip()[
                        :500
                    ] or "it printed nothing"
                    raise SdkError(
                        f"Dart {self.dart.version} did not start in mode {mode.name}: {said}\nTry another mode or Dart."
                    ) from None
                outcomes += self._read_outcomes(child, secret, len(numbers))
        return outcomes

    def _run_resident(self, sources: list[Path], scratch: Path, results: dict[Path, Outcome]) -> None:
        while remaining := [source for source in sources if source not in results]:
            if self._host_load > _HOST_LIFETIME_BYTES:
                self.close()
            host = self._host = self._host or Child(self.command(_HOST, PLAIN))
            self._host_load += _HOST_BYTES_PER_REQUEST + sum(source.stat().st_size for source in remaining)
            secret = secrets.token_hex(12)
            request = [_write_driver(remaining, scratch).as_uri(), secret, *map(str, range(len(remaining)))]
            with suppress(BrokenPipeError):
                host.stdin.write(json.dumps(request).encode() + b"\n")
            try:
                _, greeting = self._read_frame(host, secret, self.limits.compile_seconds)
            except Cut as cut:
                ending = cut.ending or crash(host.status(), host.stderr)
                self.close()
                self._check_usable(scratch)
                raise _NotCompiled(ending) from None
            if greeting != "ready":
                raise _NotCompiled(failed_compilation(json.loads(greeting)))
            outcomes = self._read_outcomes(host, secret, len(remaining))
            results |= zip(remaining, outcomes, strict=False)
            if not outcomes[-1].ending.is_answer:
                self.close()

    def _check_usable(self, scratch: Path) -> None:
        """A Dart that cannot run anything is our trouble, not a finding."""
        (script := scratch / "hello.dart").write_text("void main() { print('hello'); }\n")
        if (outcome := self.run_alone(script)) != Outcome(("hello",)):
            raise SdkError(
                f"{self.dart.executable} cannot run a one-line program ({outcome.ending}); pass another with --dart"
            )

    def _read_frame(self, child: Child, secret: str, seconds: float) -> tuple[bytes, str]:
        output = child.read_until(f"{secret} ".encode(), seconds, self.limits.output_bytes)
        return output, child.read_until(b"\n", seconds, 8 * self.limits.output_bytes).decode()

    def _read_outcomes(self, child: Child, secret: str, count: int) -> list[Outcome]:
        """Stops early after a program that takes the VM down or has to be stopped."""
        outcomes = []
        try:
            for _ in range(count):
                output, frame = self._read_frame(child, secret, self.limits.seconds)
                kind, text = json.loads(frame)
                outcomes.append(Outcome(lines_of(output), Ending(kind, as_printed(text))))
        except Cut as cut:
            outcomes.append(Outcome(lines_of(cut.output), cut.ending or crash(child.status(), child.stderr)))
        return outcomes


def run_standalone(command: Sequence[str], limits: Limits) -> Outcome:
    # The allowance is for starting up and compiling.
    result = run_to_end(command, limits.seconds + 5, limits.output_bytes)
    if result.cut is not None or result.status == 0:
        ending = result.cut or Ending()
    elif result.status == COMPILE_ERROR:
        ending = failed_compilation(result.stderr)
    elif result.status == _UNCAUGHT_EXCEPTION:
        ending = Ending("uncaught", result.stderr.removeprefix("Unhandled exception:\n").partition("\n")[0])
    else:
        ending = crash(result.status, result.stderr)
    return Outcome(lines_of(result.stdout), ending)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    folder = Path(tempfile.mkdtemp(prefix="dartconform-"))
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _write_driver(sources: list[Path], folder: Path) -> Path:
    uris = [source.absolute().as_uri() for source in sources]
    lines = [f"import {_dart_string(uri)} as p{index}; // {uri}" for index, uri in enumerate(uris)]
    lines += [
        "final mains = <Object>[",
        *(f"  p{index}.main, // {uri}" for index, uri in enumerate(uris)),
        "];",
    ]
    driver = folder / f"driver_{secrets.token_hex(6)}.dart"
    driver.write_text(_DRIVER.read_text().replace("// PROGRAMS", "\n".join(lines)))
    return driver
