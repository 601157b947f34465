"""Variations of seeds."""

import pytest

from generators.choices import SeededChoices
from harness.campaign.work import Worker
from harness.inputs.seeds import seed_of
from harness.model.settings import Settings
from harness.source.files import MAIN
from harness.source.mutation import MUTATORS, mutated
from tests.support import after_the_trial, source_of_case, summary_in

pytestmark = pytest.mark.usefixtures("only_the_pinned_dart")

SEED = """class A<T extends num> {
  final T value;
  A(this.value);
  T twice(T Function(T) f, [int unused = 0]) => f(f(value));
}

int add(int a) => a + 1;

void main() {
  var (a, _) = (A<int>(1), 0);
  for (var i = 0; i < 3; i++) {
    print(a.twice(add) * (i + 2));
  }
}
"""
QUICKLY = ("--seed", 1, "--no-reduce", "--jobs", 1, "--out", "o")


def test_each_mutator_changes_the_text_and_none_has_gone_bad():
    seed, made = seed_of("seed", {MAIN: SEED}), {}
    for number in range(2000):
        name, text = mutated(seed.specimen, seed.specimen, SeededChoices(str(number)))
        if text is not None and text != seed.specimen.text:
            made.setdefault(name, []).append(not seed.edited("edited", text).specimen.root.has_error)
    assert len(made) == len(MUTATORS)
    assert [name for name, parses in made.items() if sum(parses) < len(parses) / 10] == []


def test_a_variation_that_compiles_is_run_and_held_to_the_machine(cli, pinned, tmp_path):
    (tmp_path / "seed.dart").write_text(SEED)
    right_on_the_seed_only = after_the_trial(pinned, r"printf '6\n9\n12\n'")
    result = cli(
        "fuzz", "--like", "seed.dart", "--programs", 60, "--target", right_on_the_seed_only, *QUICKLY
    )
    assert result.returncode == 1, result.stdout + result.stderr
    origins = [finding["origin"] for finding in summary_in(tmp_path / "o")["findings"]]
    assert origins and all(", variation " in origin for origin in origins)


def test_a_seed_that_can_reach_the_outside_world_is_never_run(cli, tmp_path):
    mark = tmp_path / "mark"
    (tmp_path / "seed.dart").write_text(
        f"import 'dart:io';\nvoid main() {{\n  File('{mark}').createSync();\n  print(1 + 2);\n}}\n"
    )
    result = cli("fuzz", "--like", "seed.dart", "--programs", 60, *QUICKLY)
    assert (result.returncode < 2, summary_in(tmp_path / "o")["programs"], mark.exists()) == (True, 60, False)


@pytest.mark.slow
def test_a_seed_that_fails_by_itself_is_reported_once(pinned, tmp_path):
    (tmp_path / "good.dart").write_text(SEED)
    (tmp_path / "bad.dart").write_text(source_of_case("void-index-operand").read_text())
    settings = Settings((pinned,), ("analyzer",), seed=1, like=(tmp_path,))
    with (worker := Worker(settings, [])).runner:
        batches = [worker.input.compare(start, start + 20, worker.comparer) for start in (0, 1000)]
    assert [[d.origin for d in batch.differences if "bad" in d.origin] for batch in batches] == [
        [str(tmp_path / "bad.dart")],
        [],
    ]
