"""The share of the chains of three syntax nodes in co19's valid tests that generated programs have.

A chain is a node, its parent and its grandparent, by tree-sitter's grammar. Keywords count as nodes.
"""

import re
from collections import Counter
from pathlib import Path

import click

from generators.program import samples
from generators.registry import select_features
from harness.emitter.source import to_files
from harness.sdk import pinned_dart
from harness.source.grammar import chains_in, parse

_OUT_OF_SCOPE = re.compile(rb"\[cfe\]|\[analyzer\]|dart:(mirrors|io|isolate|ffi|html|js)|enable-experiment")


def _chains(source: bytes) -> set[tuple[str, ...]]:
    """None if the grammar cannot parse it, since its tree may then have any shape."""
    root = parse(source)
    return set() if root.has_error else chains_in(root)


@click.command(help=__doc__)
@click.argument("checkout", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--programs", default=2000, show_default=True)
@click.option("--seed", default=0, show_default=True)
def main(checkout: Path, programs: int, seed: int) -> None:
    parts = (checkout / "Language", checkout / "LanguageFeatures")
    tests = (file.read_bytes() for part in parts for file in part.rglob("*_t[0-9][0-9].dart"))
    wanted = Counter(chain for test in tests if not _OUT_OF_SCOPE.search(test) for chain in _chains(test))
    missing, release = wanted.copy(), pinned_dart().release
    for sample in samples(seed, select_features(None, release), stop=programs, dart_release=release):
        for source in to_files(sample.generated.program, "main").values():
            for chain in _chains(source.encode()):
                missing.pop(chain, None)
    for chain, count in missing.most_common():
        print(f"{count:5} {' > '.join(chain)}")
    print(f"{1 - len(missing) / len(wanted):.1%} of {len(wanted)} chains")


if __name__ == "__main__":
    main()
