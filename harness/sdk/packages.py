"""The project around a Dart file, which gives it its `package:` imports and its language version."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urljoin, urlparse

from harness.files import scratch_folder
from harness.sdk.dart import Dart, release_of
from harness.sdk.pin import PINNED
from machine.kernel.syntax.language import Language, spelled

# Only comments and a script tag may stand before it.
_MARKER = re.compile(
    rb"\A(?:\xef\xbb\xbf)?(?:#!.*\n)?(?:\s|//.*\n|(?>/\*(?s:.*?)\*/))*?// *@dart *= *(\d+)\.(\d+) *\r?$",
    re.MULTILINE,
)


def marked_language(source: bytes) -> Language | None:
    """What its `// @dart=` comment says."""
    match = _MARKER.match(source) if b"@dart" in source else None
    return (int(match[1]), int(match[2])) if match else None


def nearest_config(source: Path) -> Path | None:
    configs = (folder / ".dart_tool" / "package_config.json" for folder in source.absolute().parents)
    return next((config for config in configs if config.is_file()), None)


def _packages(config: Path) -> list[dict[str, Any]]:
    """Each with an absolute root. A file that we cannot read has none, and is left for Dart to refuse."""
    try:
        return [
            {**package, "rootUri": urljoin(config.as_uri(), package["rootUri"]).removesuffix("/") + "/"}
            for package in json.loads(config.read_bytes())["packages"]
        ]
    except (OSError, ValueError, LookupError, TypeError):
        return []


def portable_config(config: Path) -> dict[str, Any]:
    """Its contents, for a copy in another folder."""
    return {"configVersion": 2, "packages": _packages(config)}


def _language(package: dict[str, Any]) -> Language:
    return release_of(str(package.get("languageVersion", "")))


def package_language(source: Path, main: Path) -> Language | None:
    """That of the package which has the file, in the project around `main`."""
    config, uri = nearest_config(main), source.absolute().as_uri()
    around = (
        [package for package in _packages(config) if uri.startswith(package["rootUri"])] if config else []
    )
    return _language(max(around, key=lambda package: len(package["rootUri"]), default={})) or None


def declared_language(source: Path) -> Language | None:
    """By its own comment, or else by its package."""
    return marked_language(source.read_bytes()) or package_language(source, source)


def package_file(uri: str, main: Path) -> Path | None:
    """The file that a `package:` URI names, in the project around `main`."""
    name, _, rest = uri.removeprefix("package:").partition("/")
    config = nearest_config(main)
    for package in _packages(config) if config else []:
        if package.get("name") == name:
            folder = urljoin(package["rootUri"], package.get("packageUri", "")).removesuffix("/")
            path = Path(unquote(urlparse(f"{folder}/{rest}").path))
            return path.resolve() if path.is_file() else None
    return None


@contextmanager
def readable_by(dart: Dart, config: Path | None) -> Iterator[Path | None]:
    """The configuration, or a copy in which no package is on a newer language than this Dart's, or the machine's.

    Dart refuses every file of a package that is too new for it, even one whose own comment names an older language.
    """
    newest, packages = min(dart.language, PINNED), _packages(config) if config else []
    too_new = [package for package in packages if _language(package) > newest]
    if not too_new:
        yield config
        return
    for package in too_new:
        package["languageVersion"] = spelled(newest)
    with scratch_folder() as folder:
        copy = folder / "package_config.json"
        copy.write_text(json.dumps({"configVersion": 2, "packages": packages}))
        yield copy
