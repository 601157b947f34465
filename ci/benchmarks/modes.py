"""What a campaign costs in each of the other modes, against its compiler by itself and a plain campaign, on one core."""

import os
import shutil
import subprocess
import time
from pathlib import Path

import click

from generators.program import SERIES_LENGTH, samples
from generators.registry import select_features
from harness.backends import Backend, Runner
from harness.backends.batching import Unit
from harness.backends.web.base import WebCompiler
from harness.campaign.work import Worker
from harness.model.settings import Settings
from harness.pool import tune_collector
from harness.sdk import pinned_dart
from harness.sdk.dart import environment
from harness.subjects import Tree, written
from machine.variants.web import WEB

_MODES = ("wasm", "js", "ddc", "analyzer", "format")


def _campaign_seconds(settings: Settings, starts: range) -> float:
    """Generating, the machine, Dart and recognising known bugs. Examining a new one is not counted."""
    with (worker := Worker(settings)).runner:
        began = time.perf_counter()
        for start in starts:
            worker.input.compare(start, start + SERIES_LENGTH, worker.comparer)
        return time.perf_counter() - began


def _own_commands(backend: Backend, sources: list[Path], runner: Runner, folder: Path) -> list[list[str]]:
    """A compiler gets the drivers of the programs that it compiles, and any other tool the folder."""
    dart = str(pinned_dart().executable)
    if not isinstance(backend, WebCompiler):
        return [
            [dart, "analyze", f"--cache={folder / '.cache'}", str(folder)]
            if backend.blame == "analyzer"
            else [dart, "format", str(folder)]
        ]
    with runner.batch(sources) as batch:
        units = {unit for unit in backend.build(batch).values() if isinstance(unit, Unit)}
        drivers = [Path(shutil.copy(unit.output.with_suffix(".dart"), folder)) for unit in units]
    return [
        backend.compile_command(driver, driver.with_suffix(backend.suffix), backend.flags)
        for driver in drivers
    ]


def _own_seconds(settings: Settings, starts: range) -> float:
    seconds, release = 0.0, pinned_dart().release
    for start in starts:
        (backend,) = settings.backends(start)
        features = select_features(["+web"] * (backend.semantics is WEB), release)
        made = samples(settings.seed, features, start, stop=start + SERIES_LENGTH, dart_release=release)
        with written([Tree(sample.generated.program) for sample in made]) as sources, Runner() as runner:
            for command in _own_commands(backend, sources, runner, sources[0].parent):
                began = time.perf_counter()
                subprocess.run(command, capture_output=True, env=environment())
                seconds += time.perf_counter() - began
    return seconds


@click.command(help=__doc__)
@click.option("--batches", default=2, show_default=True, help="Of 100 programs.")
@click.option("--seed", default=1, show_default=True)
@click.option("--core", default=0, show_default=True)
@click.argument("modes", nargs=-1)
def main(batches: int, seed: int, core: int, modes: tuple[str, ...]) -> None:
    os.sched_setaffinity(0, {core})
    tune_collector()
    dart, starts = pinned_dart(), range(0, batches * SERIES_LENGTH, SERIES_LENGTH)
    in_ms = 1000 / (batches * SERIES_LENGTH)

    def settings(mode: str) -> Settings:
        return Settings((dart,), (mode,), seed=seed, features=select_features(None, dart.release))

    plain = _campaign_seconds(settings("plain"), starts) * in_ms
    print(f"plain: {plain:.0f} ms a program", flush=True)
    for mode in modes or _MODES:
        whole, own = (
            seconds(settings(mode), starts) * in_ms for seconds in (_campaign_seconds, _own_seconds)
        )
        print(
            f"{mode}: {whole:.0f} ms a program, and its tool by itself {own:.0f}. "
            f"Beyond a plain campaign, that is {(whole - plain) / own:.2f} times the tool's time.",
            flush=True,
        )


if __name__ == "__main__":
    main()
