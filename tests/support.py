"""Shorthand for building and running programs in tests."""

import json
import os
import re
import shlex
import subprocess
import sys
import time
from contextlib import suppress
from itertools import islice
from pathlib import Path

import psutil
from jsonschema import validate

from generators.program import samples
from generators.registry import select_features
from harness.bugs.known import KnownBugs
from harness.bugs.store import case_named
from harness.model.difference import Difference
from harness.model.expectation import Prints
from harness.oracle import Oracle
from harness.subjects import Tree, written
from harness.triage.comparing import Comparer
from machine import SPECIFICATION, run
from machine.kernel.syntax import nodes as n
from machine.kernel.syntax import types as t

ROOT = Path(__file__).parent.parent
RELEASED = ROOT / "tests" / "released" / "format-1"
OLD_VM = "3.7.3"
SMALL = ("--size", "1", "--features", "basics,-everyday", "--mode", "plain", "--seed", "1")


def lift(value):
    literals = {bool: n.BoolLiteral, int: n.IntLiteral, float: n.DoubleLiteral, str: n.StringLiteral}
    if value is None:
        return n.NullLiteral()
    return literals[type(value)](value) if type(value) in literals else value


def args(*values):
    return n.Arguments(tuple(map(lift, values)))


def var(name):
    return n.VariableGet(name)


def op(receiver, name, *values):
    return n.InstanceInvocation(lift(receiver), name, args(*values))


def call(target, *values):
    return n.StaticInvocation(target, args(*values))


def show(value):
    return n.ExpressionStatement(call("core::print", value))


def throw(value):
    return n.ExpressionStatement(n.Throw(lift(value)))


def block(*statements):
    return n.Block(statements)


def program(*statements, procedures=(), **declarations):
    return n.Program((*procedures, n.Procedure("main", n.FunctionNode(block(*statements)))), **declarations)


def countdown(depth):
    """Recurses `depth` calls deep, then prints that number."""
    deeper = op(call("down", op(var("x"), "-", 1)), "+", 1)
    body = n.ReturnStatement(n.ConditionalExpression(op(var("x"), "<=", 0), lift(0), deeper, t.INT))
    down = n.Procedure("down", n.FunctionNode(body, t.INT, (n.VariableDeclaration("x", t.INT),)))
    return program(show(call("down", depth)), procedures=[down])


def finally_on_break():
    guarded = n.TryFinally(block(n.BreakStatement("L")), block(show("finally")))
    return program(show("start"), n.LabeledStatement("L", block(guarded, show("skipped"))), show("end"))


def generated(count, seed=0, features=None, size=2):
    return list(islice(samples(seed, select_features(features, None), size=size), count))


def script(path, text):
    """A fake executable, for injecting faults."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def target_command(dart):
    """That Dart as the command of a `--target`."""
    return shlex.join(dart.run_command(Path("FILE"))).replace("FILE", "{file}")


def after_the_trial(dart, command):
    """A `--target` that passes the one-line trial on that Dart, and is the command for every other program."""
    return f"odd=case {{file}} in *trial.dart) {target_command(dart)};; *) {command};; esac"


def assert_one_clear_error(result, *phrases):
    assert result.returncode == 2, result.stdout + result.stderr
    assert "Traceback" not in result.stderr
    assert len(re.findall("^error:", result.stderr, re.MULTILINE)) == 1
    for phrase in phrases:
        assert phrase in result.stderr


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return result


def summary_in(folder):
    summary = json.loads((folder / "summary.json").read_text())
    validate(summary, json.loads((ROOT / "harness" / "report" / "summary.schema.json").read_text()))
    return summary


def readme_example():
    return re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[1]


def nightly(folder, *options, **variables):
    """A very short night, with its corpus and its results in the folder."""
    (folder / "corpus").mkdir(exist_ok=True)
    settings = {
        "TIME": "0.1s",
        "SEED": 1,
        "SOURCES": "generated:1",
        "OUT": folder / "out",
        "CORPUS": folder / "corpus",
        "DARTCONFORM": Path(sys.executable).with_name("dartconform"),
    }
    environment = os.environ | {name: str(value) for name, value in (settings | variables).items()}
    return subprocess.run(
        [ROOT / "ci" / "nightly", *options], env=environment, capture_output=True, text=True
    )


def running_dart(process):
    """Whether one of its descendants is a Dart."""
    with suppress(psutil.Error):
        return any(
            child.name().startswith(("dart", "ld-linux")) for child in process.children(recursive=True)
        )
    return False


def run_trees(runner, programs, backend):
    with written(list(map(Tree, programs))) as sources:
        return runner.run(sources, backend)


def source_of_case(name):
    return case_named(name).with_suffix(".dart")


def comparer_for(runner, folders=(), without=()):
    return Comparer(KnownBugs(folders, Oracle(runner), without))


def difference_on(backend, tree, runner):
    """Its `actual` may turn out to be right."""
    (actual,) = run_trees(runner, [tree], backend)
    return Difference(
        "p",
        "a test",
        Tree(tree),
        backend,
        Prints(run(tree, backend.semantics or SPECIFICATION).outcome).on(backend),
        actual,
    )
