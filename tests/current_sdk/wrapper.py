"""wrapper.py VM [--old-cli] [--faulty-release] [--renamed-frames] -- ARGUMENTS

An older Dart, behaving as Dart's sources say that a full SDK 3.14 does.

- `runtime/bin/dartdev_options.cc`: a first argument that is an existing file goes straight to the VM; anything else
  is a command, and an unknown command or option exits with 64.
- `pkg/dartdev/lib/src/commands/run.dart`: `dart run` takes a path with `@` for a package, and first runs the build
  hooks of the project around the working folder.
- `pkg/dartdev/lib/src/commands/compile.dart`: `compile kernel` announces itself, and links the platform in unless
  told not to. With `--old-cli` it has no such flag, and never links it. `compile exe` refuses to work within a project
  that has build hooks, and exits with 254 on any failure. What it writes here runs plain Kernel, and with
  `--faulty-release` misprints one word.
- `accepted/3.13/primary-constructors/` in dart-lang/language: from language 3.13 on, which is the default, `var`
  and `final` are errors on the parameters of ordinary functions.

The web compilers, the analyzer and the formatter are passed through.

With `--renamed-frames`, the functions in a crash of the front end have other names.
"""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

VERSION = "3.14.0"
USAGE_ERROR, COMPILE_ERROR, ERROR = 64, 254, 255
MODIFIED_PARAMETER = re.compile(r"(?:(?<!for )\(|, |\[|\{)(?:required |covariant )*(final|var) \w")
MARKER = re.compile(r"\A// @dart=3\.(\d+)$", re.MULTILINE)
OWN_MARKER, LOWERED = "// @dart=3.14\n", "/* 3.14 */ "
IMPORT = re.compile(r"""^import ['"](?:file://)?([^:'"]+)['"]""", re.MULTILINE)


def stop(status, message):
    print(message, file=sys.stderr)
    sys.exit(status)


def banned_parameters(source, seen):
    if source in seen or source.suffix != ".dart" or not source.is_file():
        return
    seen.add(source)
    text = source.read_text(errors="replace")
    marker = MARKER.match(text)
    if marker is None or int(marker[1]) >= 13:
        for number, line in enumerate(text.splitlines(), 1):
            if found := MODIFIED_PARAMETER.search(line):
                yield f"{source}:{number}:{found.start(1) + 1}: Error: Can't have modifier '{found[1]}' here."
    for path in IMPORT.findall(text):
        yield from banned_parameters(source.parent / unquote(path), seen)


def apply_the_language(source):
    """Gives the flags that the older Dart needs. It has this language only as its own with an experiment."""
    files = set()
    errors = list(banned_parameters(Path(source), files))
    folders = {file.parent for file in files if file.read_text(errors="replace").startswith(OWN_MARKER)}
    # Only generated files name this language, and their parts and libraries lie beside them.
    for file in (file for folder in folders for file in folder.glob("*.dart")):
        file.write_text(file.read_text().replace(OWN_MARKER, "// @dart=3.12\n" + LOWERED))
    if any(LOWERED in file.read_text(errors="replace") for file in files):
        return ["--enable-experiment=primary-constructors"]
    if errors:
        stop(COMPILE_ERROR, "\n".join(errors[:10]))
    return []


def split_options(arguments):
    count = next(
        (index for index, argument in enumerate(arguments) if not argument.startswith("-")), len(arguments)
    )
    return arguments[:count], arguments[count:]


def run_on_vm(vm, flags, script_and_arguments):
    os.execv(vm, [vm, *apply_the_language(script_and_arguments[0]), *flags, *script_and_arguments])


def is_within_a_project_with_hooks():
    return any((folder / "hook" / "build.dart").exists() for folder in (Path.cwd(), *Path.cwd().parents))


def run_command(vm, flags, arguments):
    options, rest = split_options(arguments)
    if unknown := [
        option for option in options if not option.startswith(("--enable-asserts", "--packages=", "-D"))
    ]:
        stop(USAGE_ERROR, f'Could not find an option named "{unknown[0]}".')
    if "@" in rest[0]:
        stop(ERROR, f"Could not find package `{rest[0].partition('@')[0]}`.")
    if is_within_a_project_with_hooks():
        print("Running build hooks...", flush=True)
    run_on_vm(vm, [*flags, *options], rest)


def compile_kernel(vm, arguments, has_link_flag):
    output, links, passed, sources = None, has_link_flag, [], []
    remaining = iter(arguments)
    for argument in remaining:
        if argument in ("-o", "--output"):
            output = next(remaining)
        elif argument == "--no-link-platform" and has_link_flag:
            links = False
        elif argument.startswith(("--packages=", "-D", "--enable-experiment=")):
            passed.append(argument)
        elif argument.startswith("-"):
            stop(USAGE_ERROR, f'Could not find an option named "{argument}".')
        else:
            sources.append(argument)
    (source,) = sources
    output = output or str(Path(source).with_suffix(".dill"))
    print(f"Compiling {source} to kernel file {output}.", flush=True)
    passed += apply_the_language(source)
    status = subprocess.call([vm, *passed, "--snapshot-kind=kernel", f"--snapshot={output}", source])
    if status != 0:
        sys.exit(COMPILE_ERROR)
    if links:
        # Joined end to end, as Kernel files may be. It stands for some megabytes that we cannot read.
        Path(output).write_bytes(Path(output).read_bytes() + b"the platform")


def compile_exe(vm, arguments, is_faulty):
    if arguments[:1] not in (["-o"], ["--output"]):
        stop(USAGE_ERROR, "This wrapper wants the output first.")
    output, *options, source = arguments[1:]
    known = ("--enable-asserts", "--enable-experiment=", "--packages=", "-D")
    if unknown := [option for option in options if not option.startswith(known)]:
        stop(USAGE_ERROR, f'Could not find an option named "{unknown[0]}".')
    if is_within_a_project_with_hooks():
        stop(ERROR, "'dart compile' does not support build hooks, use 'dart build' instead.")
    apply_the_language(source)
    if subprocess.call([vm, *options, "--snapshot-kind=kernel", f"--snapshot={output}.kernel", source]) != 0:
        stop(COMPILE_ERROR, "Error: AOT compilation failed")
    command = shlex.join(
        [vm, *(option for option in options if option == "--enable-asserts"), f"{output}.kernel"]
    )
    fault = " | sed -u s/fragile/broken/" if is_faulty else ""
    Path(output).write_text(f'#!/bin/sh\n{command} "$@"{fault}\n')
    Path(output).chmod(0o755)
    print(f"Generated: {output}")


def main():
    divider = sys.argv.index("--")
    vm, *own = sys.argv[1:divider]
    if "--renamed-frames" in own:
        own.remove("--renamed-frames")
        command = [sys.executable, "-IS", __file__, vm, *own, *sys.argv[divider:]]
        result = subprocess.run(command, stderr=subprocess.PIPE)
        sys.stderr.buffer.write(re.sub(rb"(?m)^(#\d+ +)(?=\S+ \(package:)", rb"\1Renamed", result.stderr))
        sys.exit(result.returncode)
    flags, rest = split_options(sys.argv[divider + 1 :])
    match rest:
        case [] if "--version" in flags:
            print(f'Dart SDK version: {VERSION} (stable) on "linux_x64"')
        case ["help", "run"]:
            print("Run a Dart program from a file or a local package.")
        case ["run", *arguments]:
            run_command(vm, flags, arguments)
        case ["compile", "kernel", *arguments]:
            compile_kernel(vm, arguments, has_link_flag="--old-cli" not in own)
        case ["compile", "exe", *arguments]:
            compile_exe(vm, arguments, is_faulty="--faulty-release" in own)
        case ["compile", "js" | "wasm", *_] | ["analyze" | "format" | "language-server", *_]:
            os.execv(vm, [vm, *flags, *rest])
        case [script, *_] if Path(script).is_file() or script.startswith("file:"):
            run_on_vm(vm, flags, rest)
        case _:
            stop(USAGE_ERROR, f'Could not find a command named "{" ".join(rest[:1])}".')


if __name__ == "__main__":
    main()
