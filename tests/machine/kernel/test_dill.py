import random

import pytest

from harness.backends.front_end import compile_file
from harness.sdk import find_dart
from harness.sdk.internals import embedded_components
from machine import InvalidProgram, run, to_text
from machine.kernel.storage.dill import MAX_BYTES, read_component
from tests.support import (
    ROOT,
)


@pytest.fixture(scope="module")
def kernel(pinned, tmp_path_factory):
    dill = tmp_path_factory.mktemp("dill") / "sample.dill"
    assert compile_file(pinned, ROOT / "tests" / "conformance" / "programs" / "libraries.dart", dill) is None
    return dill.read_bytes()


def test_several_libraries_become_one_program_that_tells_no_path(kernel):
    text = to_text(read_component(kernel).program())
    assert "class other::Base" in text
    assert str(ROOT) not in text


@pytest.mark.release
@pytest.mark.parametrize("index", range(3))
def test_every_recorded_offset_of_an_embedded_component_matches(old_dart, index):
    components = list(embedded_components(old_dart))
    assert len(components) == 3
    assert read_component(components[index]).offsets_checked > 10_000


@pytest.mark.release
@pytest.mark.parametrize("version", ["3.0.7", "3.1.5", "3.2.4", "3.3.0", "3.4.4", "3.5.4", "3.6.1"])
def test_the_kernel_of_each_bundled_version_means_the_same(version, kernel, tmp_path):
    source = ROOT / "tests" / "conformance" / "programs" / "libraries.dart"
    assert compile_file(find_dart(version), source, tmp_path / "old.dill") is None
    old = read_component((tmp_path / "old.dill").read_bytes())
    assert run(old.program()).outcome == run(read_component(kernel).program()).outcome


def test_a_wrong_offset_is_noticed(kernel):
    end_of_last_library = len(kernel) - 9
    damaged = (
        kernel[:end_of_last_library]
        + bytes([kernel[end_of_last_library] ^ 1])
        + kernel[end_of_last_library + 1 :]
    )
    with pytest.raises(InvalidProgram, match="damaged"):
        read_component(damaged)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: data[:7] + b"\x8d" + data[8:], "Kernel format 141 cannot be read"),
        (lambda data: data[: len(data) // 2], "cut off"),
        (lambda data: data[:5], "cut off"),
        (lambda data: b"void main() {}", "not a Kernel file"),
        (lambda data: b"", "not a Kernel file"),
        (lambda data: data + bytes(MAX_BYTES), "larger than the limit"),
    ],
)
def test_a_clear_refusal(kernel, change, message):
    with pytest.raises(InvalidProgram, match=message):
        read_component(change(kernel))


def test_a_damaged_file_gives_a_program_or_a_refusal(kernel):
    rng, refused = random.Random(1), 0
    for _ in range(1500):
        damaged = bytearray(kernel)
        for _ in range(rng.choice([1, 1, 2, 8])):
            damaged[rng.randrange(8, len(damaged) - 4)] = rng.choice(
                [0, 1, 0x80, 0xC0, 0xFF, rng.randrange(256)]
            )
        try:
            read = read_component(bytes(damaged)).program()
        except InvalidProgram:
            refused += 1
        else:
            assert to_text(read)
            assert run(read, max_steps=2000).steps <= 2000
    assert 300 < refused < 1500


def test_nesting_past_the_limit_is_refused(pinned, tmp_path):
    (tmp_path / "deep.dart").write_text(f"var x = 1; void main() {{ print({' + '.join(['x'] * 1100)}); }}")
    assert compile_file(pinned, tmp_path / "deep.dart", tmp_path / "deep.dill") is None
    with pytest.raises(InvalidProgram, match="nests more than"):
        read_component((tmp_path / "deep.dill").read_bytes())
