"""From the paths that `check` is given to the files that it compares."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from harness.backends import Runner, in_mode, judges_of, pinned_vm
from harness.backends.kernel import language_of_kernel
from harness.backends.versions import observed_once, on_other_darts
from harness.inputs.validity import marked_as_invalid
from harness.model.settings import Settings
from harness.sdk import bundled, find_dart
from harness.sdk.dart import release_of
from harness.subjects import TextFile, written
from harness.subjects.loading import SUFFIXES, Uncompiled, load, program_file, sources_written_from
from machine.errors import CompiledWithErrors, DartconformError


def _walk(folder: Path, passed_over: dict[str, str]) -> list[Path]:
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        passed_over[str(folder)] = f"it cannot be read ({error.strerror})"
        return []
    files = []
    for path in entries:
        if path.name.startswith("."):
            passed_over[str(path)] = "it is hidden; name it to check it"
        elif path.is_dir() and path.is_symlink():
            passed_over[str(path)] = "it is a link to a folder; name it to check it"
        elif path.is_dir():
            files += _walk(path, passed_over)
        elif path.suffix.lower() not in SUFFIXES:
            passed_over[str(path)] = f"it does not end in {', '.join(SUFFIXES)}"
        elif not path.is_file() or not os.access(path, os.R_OK):
            passed_over[str(path)] = "it cannot be read"
        else:
            files.append(path)
    return files


def _programs_in(folder: Path, passed_over: dict[str, str]) -> list[Path]:
    """A program in JSON and the source that was written from it are one program."""
    if not (files := _walk(folder, passed_over)):
        raise DartconformError(f"{folder} holds no {', '.join(SUFFIXES)} file; check the path")
    twins = {source for file in files if file.suffix == ".json" for source in sources_written_from(file)}
    return [program_file(file) for file in files if file not in twins]


def check_usable(file: Path, settings: Settings) -> None:
    """A source that the pinned front end does not compile is the user's mistake only if everything else rejects it too."""
    if file.suffix.lower() == ".dart" and file.is_file():
        with written([TextFile(file)]) as (source,):
            if settings.must_be_rejected or any(marked_as_invalid(source)):
                return
    try:
        load(file)
    except (Uncompiled, CompiledWithErrors):
        if file.suffix.lower() != ".dart":
            raise
        with Runner(settings.limits) as runner, written([TextFile(file)]) as (source,):
            judges = (judge for each in judges_of(map(in_mode, settings.all_darts)) for judge in each.each)
            heard = [observed_once(source, judge, runner) for judge in judges]
            if all(outcome.ending.kind == "rejected" for outcome in heard):
                heard += on_other_darts(source, pinned_vm(), runner).values()
        if all(outcome.ending.kind == "rejected" for outcome in heard):
            raise


def with_files(settings: Settings, paths: Sequence[Path]) -> Settings:
    files: list[Path] = []
    passed_over: dict[str, str] = {}
    for path in paths:
        if path.is_dir():
            files += _programs_in(path, passed_over)
        else:
            check_usable(file := program_file(path), settings)
            files.append(file)
    named = set(map(str, paths))
    return replace(
        settings,
        files=tuple(dict.fromkeys(files)),
        roots=tuple(map(program_file, paths)),
        passed_over={path: reason for path, reason in passed_over.items() if path not in named},
    )


def with_dart_for_kernel(settings: Settings, paths: Sequence[Path]) -> Settings:
    """To name only Kernel files of one old version is to ask for that version, since no other can run them."""
    if any(path.suffix.lower() != ".dill" or path.is_dir() for path in paths):
        return settings
    languages = {language_of_kernel(path) for path in paths} - {dart.language for dart in settings.darts}
    versions = [version for version in bundled.RELEASES if {release_of(version)[:2]} == languages]
    return replace(settings, darts=(find_dart(versions[0]),)) if versions else settings
