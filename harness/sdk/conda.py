"""Packages from conda-forge. The library `rattler` fetches them, so no conda client is needed."""

import asyncio
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import rattler
from rattler import exceptions
from rattler.package_streaming import download_and_extract

from harness.sdk.dart import SdkError

_FAILURES = (
    OSError, exceptions.ExtractError, exceptions.GatewayError, exceptions.InstallerError,
    exceptions.InvalidChannelError, exceptions.SolverError,
)  # fmt: skip


class NoBuild(SdkError):
    """conda-forge does not have that version for this platform."""


def _channel() -> str:
    return os.environ.get("DARTCONFORM_CONDA_CHANNEL") or "conda-forge"


@contextmanager
def _explained(package: str) -> Iterator[None]:
    try:
        yield
    except _FAILURES as error:
        raise SdkError(
            f"cannot get {package} from {_channel()}: {' '.join(str(error).split())[:400]}. "
            "Check the network and the free space, or name a mirror in DARTCONFORM_CONDA_CHANNEL."
        ) from None


def fetch(version: str, scratch: Path, home: Path) -> None:
    """A full SDK needs no other package and can be moved, so its package is only unpacked."""
    gateway, platform = rattler.Gateway(cache_dir=scratch / "index"), rattler.Subdir.current()
    with _explained(f"Dart {version}"):
        (records,) = asyncio.run(gateway.query([_channel()], [platform], ["dart-sdk"], recursive=False))
        builds = [record for record in records if str(record.version) == version]
        if not builds:
            raise NoBuild(
                f"{_channel()} has no Dart {version} for {platform}. "
                f"Take Dart's own archive with `dartconform sdk install --official {version}`."
            )
        build = max(builds, key=lambda record: record.build_number)
        digest, _ = asyncio.run(download_and_extract(rattler.Client(), build.url, home, build.sha256))
    if digest != build.sha256:
        raise SdkError(
            f"cannot get Dart {version}: its package lacks the SHA-256 that the channel lists, so nothing was installed. "
            "Try again; if it repeats, the mirror is serving another file."
        )
    shutil.rmtree(home / "info")


def create_environment(requirement: str, scratch: Path, prefix: Path) -> None:
    """Installs a package with all that it depends on."""

    async def create() -> None:
        gateway, system = rattler.Gateway(cache_dir=scratch / "index"), rattler.VirtualPackage.detect()
        records = await rattler.solve([_channel()], [requirement], gateway, virtual_packages=system)
        await rattler.install(records, prefix, cache_dir=scratch / "packages", show_progress=False)

    with _explained(requirement):
        asyncio.run(create())
