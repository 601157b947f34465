"""`generate`, `run`, `show` and `trace`."""

import sys
from pathlib import Path

import click

from generators.program import samples
from harness.backends import Runner, in_mode
from harness.cli import options
from harness.emitter import to_dart
from harness.files import holds, refuse_to_overwrite, write_atomically
from harness.oracle import Oracle
from harness.pool import tune_collector
from harness.sdk import find_dart, pinned_dart
from harness.sdk.dart import oldest_release
from harness.subjects import Tree, subject_in, written
from harness.subjects.loading import CompileError, load, load_with, program_file, sources_written_from
from harness.wording import counted
from machine import engine
from machine.errors import DartconformError
from machine.kernel.blocks import to_dot, to_listing, translate
from machine.kernel.printing.surface_nodes import to_text
from machine.kernel.storage.dill import SourceLines
from machine.tracing import Tracer, statement_lines
from machine.variants import semantics_named
from machine.variants.web import WEB

_COMPILE_ERROR, _UNCAUGHT_EXCEPTION = 254, 255

file_argument = click.argument("file", type=options.PATH)


@click.command()
@click.option("--seed", type=int, default=0, help="The programs are those that `fuzz` makes of this seed.")
@click.option("--count", type=options.POSITIVE, default=10, help="How many programs.")
@click.option("--start", type=click.IntRange(min=0), default=0, help="The number of the first.")
@click.option("--out", type=options.FOLDER, required=True, help="The folder to write to.")
@options.features
@options.size
@click.option(
    "--dart",
    metavar="PATH|VERSION",
    help="Write them in this Dart's language, as `fuzz` does.  [default: each in the oldest that will do]",
)
def generate(
    seed: int, count: int, start: int, out: Path, features: tuple[str, ...], size: int, dart: str | None
) -> None:
    """Write generated programs. Each is NAME.json and NAME.dart, with its other libraries beside it."""
    tune_collector()
    darts = [find_dart(dart)] if dart else []
    allowed = options.features_for(features, darts)
    for sample in samples(seed, allowed, start, size, start + count, dart_release=oldest_release(darts)):
        name = f"p{seed}_{sample.number:05}"
        files = Tree(sample.generated.program).exported(name)
        if earlier := sources_written_from(out / f"{name}.json"):
            for path in (*earlier, out / f"{name}.json"):
                path.unlink()
        refuse_to_overwrite(out / file for file, text in files.items() if not holds(out / file, text))
        for file, text in files.items():
            write_atomically(out / file, text)
    click.echo(f"wrote {counted(count, 'program')} to {out}")


def _finish(file: Path, result: engine.Run) -> int:
    ending = result.outcome.ending
    sys.stdout.flush()
    if ending.kind == "out-of-steps":
        raise DartconformError(f"{file}: {ending}; if the program does end, raise --max-steps")
    if ending.kind == "stuck":
        raise DartconformError(
            f"{file}: {ending}. Unless that is a gap of the chosen --semantics, please report it."
        )
    if not ending.is_answer:
        raise DartconformError(f"{file}: {ending}. That is beyond the machine; see docs/limits.md.")
    if result.unspecified:
        print(
            f"note: the program looks at {', '.join(sorted(result.unspecified))}, which Dart does not specify",
            file=sys.stderr,
        )
    if ending.kind != "normal":
        print(f"Unhandled exception:\n{ending.text}", file=sys.stderr)
    return 0 if ending.kind == "normal" else _UNCAUGHT_EXCEPTION


@click.command()
@file_argument
@options.enable_asserts
@options.max_steps
@options.semantics
def run(file: Path, enable_asserts: bool, max_steps: int, semantics: str) -> int:
    """Run a .json, .dart or .dill file on the machine.

    Exits as Dart does: 0, 254 for a compile error, 255 for an uncaught exception. Exits with 2 if
    the file is bad or the machine has no answer.
    """
    try:
        program = load(file)
    except CompileError as error:
        print(error, file=sys.stderr)
        return _COMPILE_ERROR
    tune_collector()
    chosen = semantics_named(semantics)
    if chosen is WEB and program_file(file).suffix.lower() == ".dart":
        # The Kernel was made for the VM, and dart2js knows where that matters.
        with (
            Runner(enable_asserts=enable_asserts) as runner,
            written([subject_in(program_file(file))]) as (source,),
        ):
            result = (
                Oracle(runner).machine(program, in_mode(pinned_dart(), "js"), source, True, max_steps).run()
            )
    else:
        result = engine.run(program, chosen, max_steps=max_steps, enable_asserts=enable_asserts)
    sys.stdout.writelines(f"{line}\n" for line in result.outcome.lines)
    return _finish(file, result)


@click.command()
@file_argument
@click.option("--dart", "as_dart", is_flag=True, help="Print standalone Dart source instead.")
@click.option(
    "--blocks", is_flag=True, help="Print its continuation blocks; with --dart, the program that runs them."
)
@click.option("--dot", is_flag=True, help="Draw its continuation blocks, as input for Graphviz.")
def show(file: Path, as_dart: bool, blocks: bool, dot: bool) -> None:
    """Print a program as Kernel text."""
    program = load(file)
    if not (as_dart or blocks or dot):
        return click.echo(to_text(program), nl=False)
    printable = subject_in(program_file(file)).printable(program)
    if printable is None:
        raise DartconformError(
            f"{file}: the front end has lowered it too far for that; show it without options"
        )
    if blocks or dot:
        translation = translate(printable)
        if not as_dart:
            return click.echo((to_dot if dot else to_listing)(translation), nl=False)
        printable = translation.program
    return click.echo(to_dart(printable), nl=False)


@click.command()
@file_argument
@click.option(
    "--all", "with_library", is_flag=True, help="Also show the steps taken within the core library."
)
@click.option("--types", is_flag=True, help="Show the subtyping rules that decide each test of a type.")
@options.enable_asserts
@options.max_steps
@options.semantics
def trace(
    file: Path, with_library: bool, types: bool, enable_asserts: bool, max_steps: int, semantics: str
) -> int:
    """Print each step of a run, under its line of the source, and the output where it is printed.

    A step has its number, the kind of configuration, the rule, what the rule applies to, and the rule's section.
    """
    lines = SourceLines()
    program, chosen = load_with(lines.read_component, file), semantics_named(semantics)
    tracer = Tracer(print, with_library, print, lines or statement_lines(program))
    result = engine.run(
        program,
        tracer.explaining_types(chosen) if types else chosen,
        max_steps=max_steps,
        enable_asserts=enable_asserts,
        observer=tracer,
    )
    print(f"{result.outcome.ending}, after {counted(result.steps, 'step')}")
    return _finish(file, result)
