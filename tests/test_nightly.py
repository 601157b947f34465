"""How the nightly script divides its time. Other tests run it on a real Dart."""

import pytest

from tests.support import nightly, script


def calls(tmp_path, *options, status="0", **variables):
    log = tmp_path / "log"
    command = script(
        tmp_path / "dartconform", f'echo "$*" >> {log}; case "$*" in fuzz*--like*) exit {status};; esac'
    )
    result = nightly(tmp_path, *options, DARTCONFORM=command, SOURCES="", **variables)
    return result.returncode, [
        line.replace(f"{tmp_path}/", "").split() for line in log.read_text().splitlines()
    ]


def value(call, option):
    return call[call.index(option) + 1]


def test_each_source_of_programs_gets_its_share_and_a_folder(tmp_path):
    status, made = calls(tmp_path, TIME="1h40m")
    assert status == 0
    assert [
        (value(call, "--time"), value(call, "--out"), call[-3]) for call in made if call[0] == "fuzz"
    ] == [
        ("3000.000s", "out", "corpus"),
        ("2400.000s", "out/like", "--like"),
        ("600.000s", "out/invalid", "--invalid"),
    ]


@pytest.mark.parametrize(
    ("status", "kept"), [(1, ["out", "out/like", "out/invalid"]), (2, ["out", "out/invalid"])]
)
def test_one_source_can_fail_the_night_and_the_others_still_run(tmp_path, status, kept):
    ended, made = calls(tmp_path, status=status)
    assert (ended, [call[2] for call in made if call[:2] == ["corpus", "add"]]) == (status, kept)


def test_a_source_named_in_the_arguments_gets_the_whole_night(tmp_path):
    _, made = calls(tmp_path, "--invalid", TIME="90")
    assert [(value(call, "--time"), call[-1]) for call in made if call[0] == "fuzz"] == [
        ("90.000s", "--invalid")
    ]
