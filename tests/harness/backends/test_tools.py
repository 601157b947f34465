"""The analyzer and the formatter."""

import shlex

import pytest

from harness.backends import in_mode
from harness.backends.base import ACCEPTED
from harness.sdk import find_dart
from harness.signature import headline
from tests.support import script, source_of_case

VALID = "enum E { a, b; }\nvoid main() { var unused = '${ E.a }  x'; print([1, 2,]); }\n"


def outcomes(backend, runner, folder, texts):
    """In a batch, which must agree with each alone."""
    sources = [folder / f"p{index}.dart" for index in range(len(texts))]
    for source, text in zip(sources, texts, strict=True):
        source.write_text(text)
    batched = runner.run(sources, backend)
    alone = [backend.observe_alone(source, runner) for source in sources]
    assert [(o.ending.kind, headline(o)) for o in batched] == [(o.ending.kind, headline(o)) for o in alone]
    assert [source.read_text() for source in sources] == texts
    return batched


def test_the_analyzer_names_the_file_that_it_rejects_or_crashes_on(pinned, runner, tmp_path):
    (tmp_path / "other.dart").write_text("int x = '';")
    crash = source_of_case("analyzer-identical-in-enum-value-crash").read_text()
    texts = [crash, VALID, "import 'other.dart'; void main() {}"]
    crashed, valid, rejected = outcomes(in_mode(pinned, "analyzer"), runner, tmp_path, texts)
    assert (crashed.ending.kind, valid, rejected.ending.kind) == ("crash", ACCEPTED, "rejected")
    assert "other.dart:1:9: Error: [invalid_assignment]" in rejected.ending.text


@pytest.mark.parametrize("mode", ["analyzer", "format"])
def test_a_files_experiments_count_and_its_projects_options_do_not(mode, pinned, runner, tmp_path):
    (tmp_path / "analysis_options.yaml").write_text(
        "analyzer: {language: {strict-casts: true}, exclude: [p2.dart]}"
    )
    new = "class A(var int x);\nvoid main() {}\n"
    texts = [
        "void main() { int x = 1 as dynamic; }",
        f"// SharedOptions=--enable-experiment=primary-constructors\n{new}",
        new,
    ]
    kinds = [outcome.ending.kind for outcome in outcomes(in_mode(pinned, mode), runner, tmp_path, texts)]
    assert kinds == ["accepted", "accepted", "rejected"]


@pytest.mark.parametrize(
    ("edit", "complaint"),
    [
        ("", ""),
        ("s/}  x/} x/", "it changes the tokens"),
    ],
)
def test_the_formatter_must_keep_the_tokens(edit, complaint, pinned, runner, tmp_path):
    assert (
        formatted_with(f"sed -i {shlex.quote(edit)} p*.dart", pinned, runner, tmp_path).text.split("\n")[0]
        == complaint
    )


def test_the_formatter_must_leave_its_own_output_alone(pinned, runner, tmp_path):
    ending = formatted_with("grep -q '2,]' before && echo >> p0.dart", pinned, runner, tmp_path)
    assert (ending.kind, ending.text.split("\n")[0]) == (
        "misformatted",
        "a second run changes the result of the first",
    )


def test_a_carriage_return_ends_a_comment_for_the_formatter(pinned, runner, tmp_path):
    (source := tmp_path / "p.dart").write_bytes(b"// One.\rvoid main() {\r  print(1);\r}\r")
    assert in_mode(pinned, "format").observe_alone(source, runner).ending.kind == "accepted"


def formatted_with(afterwards, pinned, runner, tmp_path):
    """By the real formatter, and then a shell command, to which `before` is the text as it was."""
    wrapper = f'[ "$1" = format ] || exec {pinned.executable} "$@"\ncp p0.dart before; {pinned.executable} "$@"; {afterwards}; true'
    (source := tmp_path / "p.dart").write_text(VALID)
    return (
        in_mode(find_dart(script(tmp_path / "dart", wrapper)), "format").observe_alone(source, runner).ending
    )
