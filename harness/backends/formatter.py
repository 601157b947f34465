"""`dart format`. It must accept a valid program, keep its tokens but for commas, and leave its own output alone."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import unified_diff
from pathlib import Path
from typing import ClassVar

from harness.backends.base import ACCEPTED, Batch, Observations, Runner
from harness.backends.batching import compatible_groups
from harness.backends.sdk_backend import Checker
from harness.backends.tools import tool_crash
from harness.emitter.flags import EXPERIMENT, flags_of
from harness.files import scratch_folder
from harness.process import Confined, run_to_end
from harness.sdk.internals import has_snapshot
from harness.signature import Blame
from harness.source.files import own_files, standalone_text
from harness.source.lexer import lex
from machine.outcome import Ending, Outcome

_PARSE_ERROR = re.compile(r"^line (\d+), column (\d+) of (.*?\.dart): ", re.MULTILINE)
_SHOWN_LINES = 30
_END_OF_VALUES = "; (after the values of an enum)"


def _tokens(text: str) -> list[str]:
    """It may indent a comment anew. In an enum without members, it treats a last `;` like a trailing comma."""
    kept = (" ".join(t.text.split()) if t.kind == "comment" else t.text for t in lex(text) if t.text != ",")
    tokens: list[str] = []
    enum_depth, depth = None, 0
    for token in kept:
        depth += (token in ("{", "(")) - (token in ("}", ")"))
        if token == "enum":
            enum_depth = depth
        elif token == ";" and depth - 1 == enum_depth:
            enum_depth, token = None, _END_OF_VALUES
        elif token == "}" and _END_OF_VALUES in tokens[-1:]:
            tokens.pop()
        elif token == "}" and depth == enum_depth:
            enum_depth = None
        tokens.append(token)
    return tokens


def _misformatted(complaint: str, before: list[str], after: list[str]) -> Outcome:
    changes = list(unified_diff(before, after, lineterm="", n=2))[2 : 2 + _SHOWN_LINES]
    return Outcome((), Ending("misformatted", "\n".join([complaint, *changes])))


def _judged(original: str, once: str, twice: str) -> Outcome:
    if (before := _tokens(original)) != (after := _tokens(once)):
        return _misformatted("it changes the tokens", before, after)
    if once != twice:
        return _misformatted(
            "a second run changes the result of the first", once.split("\n"), twice.split("\n")
        )
    return ACCEPTED


@dataclass(frozen=True)
class Formatter(Checker):
    component = "formatter"
    blame: ClassVar[Blame] = "formatter"
    mode: str = "format"

    @property
    def is_available(self) -> bool:
        return has_snapshot(self.dart, "dartdev*")

    def _arguments(self, flags: Sequence[str]) -> list[str]:
        return [str(self.dart.executable), "format", *(flag for flag in flags if flag.startswith(EXPERIMENT))]

    def _formatted(self, texts: list[str], flags: Sequence[str], runner: Runner) -> list[str | Ending]:
        """Each as it comes out, or why it does not. Those that fail are found by halving."""
        with scratch_folder() as folder:
            files = [folder / f"p{index}.dart" for index in range(len(texts))]
            for file, text in zip(files, texts, strict=True):
                file.write_text(text, encoding="utf-8")
            command, limits = [*self._arguments(flags), "."], runner.limits
            seconds = limits.seconds + len(texts) / 4
            result = run_to_end(
                Confined(command, limits.tool_megabytes), seconds, limits.output_bytes, folder
            )
            if not (result.cut or result.status):
                return [file.read_text(encoding="utf-8") for file in files]
        if half := len(texts) // 2:
            return [
                *self._formatted(texts[:half], flags, runner),
                *self._formatted(texts[half:], flags, runner),
            ]
        if _PARSE_ERROR.search(result.stderr):
            return [Ending("rejected", _PARSE_ERROR.sub(r"\3:\1:\2: Error: ", result.stderr).strip())]
        return [result.cut or tool_crash(result.stderr, result.status)]

    def observe(self, batch: Batch) -> Observations:
        for group in compatible_groups(batch.sources):
            flags = flags_of(group[0])
            texts = {
                source: [standalone_text(file, source) for file in own_files(source)] for source in group
            }
            distinct = list(dict.fromkeys(text for own in texts.values() for text in own))
            once = dict(zip(distinct, self._formatted(distinct, flags, batch.runner), strict=True))
            results = [text for text in once.values() if isinstance(text, str)]
            twice = dict(zip(results, self._formatted(results, flags, batch.runner), strict=True))
            outcomes = {}
            for text, first in once.items():
                second = twice[first] if isinstance(first, str) else first
                outcomes[text] = (
                    Outcome((), second) if isinstance(second, Ending) else _judged(text, str(first), second)
                )
            for source, own in texts.items():
                yield source, next((outcomes[text] for text in own if outcomes[text] != ACCEPTED), ACCEPTED)

    def observe_alone(self, source: Path, runner: Runner) -> Outcome:
        return runner.run([source], self)[0]

    def command(self, file: Path, flags: Sequence[str] = ()) -> str:
        once = self.typed([*self._arguments(flags), str(file)])
        return f"{once} && {once}"
