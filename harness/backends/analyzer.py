"""The analyzer. A batch goes to a server that stays alive, and a program by itself to `dart analyze`."""

import json
import shlex
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cache, partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, ClassVar

from harness.backends.base import ACCEPTED, Batch, Observations, Runner
from harness.backends.sdk_backend import Checker
from harness.backends.tools import tool_crash
from harness.deadline import OutOfTime
from harness.emitter.flags import experiments_in, flags_of
from harness.files import scratch_folder, write_json
from harness.process import Child, Confined, Cut, Limits, run_to_end
from harness.sdk import Dart
from harness.sdk.internals import has_snapshot
from harness.sdk.packages import nearest_config, portable_config
from harness.signature import Blame
from harness.source.files import own_files, read_files, write_files
from machine.outcome import Ending, Outcome

_OPTIONS = "analysis_options.yaml"
# The server forgets no file, so it is replaced after this many.
_LIFETIME_FILES = 2000
# A project can raise a lint or a warning to an error, but not to one of these.
_OF_THE_LANGUAGE = ("COMPILE_TIME_ERROR", "SYNTACTIC_ERROR")
# Tracking what each result depends on takes half of the server's time, and serves only to analyse a file again.
_WITHOUT_TRACKING = "--no-with-fine-dependencies"
_CRASHED = "An unexpected error was encountered"

Diagnostic = dict[str, Any]


def _options(experiments: Sequence[str]) -> str:
    return f"analyzer: {{enable-experiment: [{', '.join(experiments)}]}}"


def _outcome(diagnostics: Iterable[tuple[Diagnostic, str, int, int]]) -> Outcome:
    """Each comes with its file, line and column. They are laid out as the front end's are."""
    errors = sorted(
        (file, line, column, said["code"].lower(), said.get("message") or said["problemMessage"])
        for said, file, line, column in diagnostics
        if said["severity"] == "ERROR" and said["type"] in _OF_THE_LANGUAGE
    )
    text = "\n".join("{}:{}:{}: Error: [{}] {}".format(*error) for error in errors)
    return Outcome((), Ending("rejected", text)) if errors else ACCEPTED


@contextmanager
def _copied(source: Path, parent: Path | None = None) -> Iterator[Path]:
    with TemporaryDirectory(prefix="dartconform-", dir=parent) as folder:
        yield write_files(read_files(source), Path(folder, "p0.dart"))


@cache
def _hurried_flags(dart: Dart) -> tuple[str, ...]:
    """Not every Dart has the flag."""
    command, limits = [str(dart.executable), "language-server", _WITHOUT_TRACKING, "--help"], Limits()
    return (_WITHOUT_TRACKING,) * (run_to_end(command, limits.seconds, limits.output_bytes).status == 0)


class _Server:
    """Its root is empty but for the options and packages. A file outside it is analysed only when asked for."""

    def __init__(
        self,
        dart: Dart,
        limits: Limits,
        experiments: Sequence[str],
        config: Path | None,
        flags: Sequence[str],
    ) -> None:
        self._dart, self._limits, self._experiments, self._config = dart, limits, experiments, config
        self._flags = flags
        self._resources, self._requests = ExitStack(), count()
        self._child: Child | None = None

    def close(self) -> None:
        self._resources.close()
        self._child = None

    def _start(self) -> None:
        scratch = self._resources.enter_context(scratch_folder()).resolve()
        (root := scratch / "root").mkdir()
        (root / _OPTIONS).write_text(_options(self._experiments))
        if self._config:
            write_json(root / ".dart_tool" / "package_config.json", portable_config(self._config))
        command = [
            str(self._dart.executable),
            "language-server",
            "--protocol=analyzer",
            f"--cache={scratch / 'cache'}",
            *self._flags,
        ]
        self._child = self._resources.enter_context(Child(Confined(command, self._limits.tool_megabytes)))
        self._root, self._requests = root, count()
        self._ask("analysis.setAnalysisRoots", included=[str(root)], excluded=[])

    def _ask(self, method: str, **parameters: Any) -> dict[str, Any]:
        """The response, in which an `error` is the report of the crash."""
        assert self._child is not None
        request, report = str(next(self._requests)), ""
        self._child.stdin.write(
            f"{json.dumps({'id': request, 'method': method, 'params': parameters})}\n".encode()
        )
        while True:
            message = json.loads(
                self._child.read_until(b"\n", self._limits.seconds, self._limits.output_bytes)
            )
            if message.get("event") == "server.error":
                report = "{message}\n{stackTrace}".format(**message["params"])
            if message.get("id") == request:
                return {"error": report or message["error"]["message"]} if "error" in message else message

    def _analyse(self, source: Path) -> Outcome:
        found = []
        for file in own_files(source):
            if "error" in (response := self._errors_in(file)):
                return Outcome((), tool_crash(response["error"]))
            found += response["result"]["errors"]
        places = ((said, said["location"]) for said in found)
        return _outcome((said, at["file"], at["startLine"], at["startColumn"]) for said, at in places)

    def outcome(self, source: Path) -> Outcome:
        if self._child is None or next(self._requests) > 2 * _LIFETIME_FILES:
            self.close()
            self._start()
            # Many programs may import one file.
            self._errors_in = cache(lambda file: self._ask("analysis.getErrors", file=str(file)))
        try:
            if not self._experiments and source.suffix == ".dart":
                return self._analyse(source)
            # The options apply only within the root, and a file named `.DART` is passed over in silence.
            with _copied(source, self._root) as copy:
                return self._analyse(copy)
        except (Cut, BrokenPipeError) as stop:
            assert self._child is not None
            ending = (stop.ending if isinstance(stop, Cut) else None) or tool_crash(self._child.stderr)
            self.close()
            return Outcome((), ending)
        except OutOfTime:
            self.close()
            raise


@dataclass(frozen=True)
class Analyzer(Checker):
    component = "analyzer"
    blame: ClassVar[Blame] = "analyzer"
    mode: str = "analyzer"

    @property
    def is_available(self) -> bool:
        return has_snapshot(self.dart, "analysis_server*")

    def observe(self, batch: Batch) -> Observations:
        flags = _hurried_flags(self.dart) if batch.is_hurried else ()
        for source in batch.sources:
            setting = experiments_in(flags_of(source)), nearest_config(source), flags
            server = batch.runner.kept(
                (self, setting), partial(_Server, self.dart, batch.runner.limits, *setting)
            )
            yield source, server.outcome(source)

    def observe_alone(self, source: Path, runner: Runner) -> Outcome:
        """A project's options could hide errors or add some, so such a file is analysed as a copy."""
        experiments = experiments_in(flags_of(source))
        has_options = any((folder / _OPTIONS).exists() for folder in source.absolute().parents)
        if not experiments and not has_options and source.suffix == ".dart":
            return self._by_command(source, runner.limits)
        with _copied(source) as copy:
            copy.with_name(_OPTIONS).write_text(_options(experiments))
            return self._by_command(copy, runner.limits)

    def _by_command(self, source: Path, limits: Limits) -> Outcome:
        with scratch_folder() as cache_folder:
            command = [str(self.dart.executable), "analyze", "--format=json", f"--cache={cache_folder}"]
            confined = Confined([*command, *map(str, own_files(source))], limits.tool_megabytes)
            result = run_to_end(confined, limits.seconds + 5, limits.output_bytes)
        if result.cut or _CRASHED in result.stderr or not result.stdout.startswith(b"{"):
            return Outcome((), result.cut or tool_crash(result.stderr, result.status))
        places = ((said, said["location"]) for said in json.loads(result.stdout)["diagnostics"])
        return _outcome(
            (said, at["file"], at["range"]["start"]["line"], at["range"]["start"]["column"])
            for said, at in places
        )

    def command(self, file: Path, flags: Sequence[str] = ()) -> str:
        analyse = self.typed([str(self.dart.executable), "analyze", str(file)])
        experiments = experiments_in(flags)
        return (
            f"echo {shlex.quote(_options(experiments))} > {_OPTIONS} && {analyse}" if experiments else analyse
        )
