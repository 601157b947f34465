import re
import shutil
import subprocess
import sys

import generators
import harness
import machine
from harness.bugs.store import SHIPPED, case_files, read_case
from tests.support import ROOT


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


def test_the_api_page_names_all_that_is_public_and_its_examples_run():
    text = (ROOT / "docs" / "api.md").read_text()
    public = [*generators.__all__, *harness.__all__, *machine.__all__]
    assert [name for name in public if not re.search(rf"`{name}[`(]", text)] == []
    exec("".join(examples("api.md", "python")), {})


def test_the_example_of_the_program_format_runs():
    assert machine.run(machine.loads(examples("formats.md", "json")[0].encode())).outcome.lines == ("42",)


def test_the_worked_example_adds_a_feature(tmp_path):
    entry, productions = examples("generators.md", "python")
    copy = shutil.copytree(ROOT / "generators", tmp_path / "generators")
    (copy / "features" / "values" / "divisors.py").write_text(productions)
    registry = (copy / "registry.py").read_text()
    (copy / "registry.py").write_text(registry.replace('Feature("doubles"', f'{entry}, Feature("doubles"'))
    command = [
        sys.executable,
        "-m",
        "harness",
        "generate",
        "--features",
        "divisors",
        "--count",
        "5",
        "--out",
        "g",
    ]
    subprocess.run(command, cwd=tmp_path, env={"PYTHONPATH": str(ROOT)}, check=True)
    runs = [machine.run(harness.load(path)) for path in (tmp_path / "g").glob("*.json")]
    assert all(run.outcome.ending.is_answer for run in runs)
    assert any("int.gcd" in run.fired for run in runs)


def test_each_bug_is_described():
    failures = {path.stem: read_case(path).failure for path in case_files(SHIPPED)}
    assert [
        name for name, failure in failures.items() if failure and not (failure.bug or failure.summary)
    ] == []
