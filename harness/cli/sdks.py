"""`sdk`."""

import click

from harness import sdk as sdks
from harness.sdk import bundled


@click.group()
def sdk() -> None:
    """Find and install Dart."""


@sdk.command("list")
def list_sdks() -> None:
    """List the versions that are installed, and the old 32-bit VMs that can be."""
    installed = sdks.installed()
    default = next(
        (name for name in installed if name.startswith(f"{sdks.DEFAULT_VERSION}-")), sdks.DEFAULT_VERSION
    )
    for name in dict.fromkeys([*(bundled.RELEASES if bundled.runs_here() else ()), *installed, default]):
        label = f"{name}{' (default)' * (name == default)}"
        click.echo(f"{label:<24} {installed.get(name, 'not installed')}")


@sdk.command()
@click.argument("version", default=sdks.DEFAULT_VERSION)
@click.option(
    "--official",
    is_flag=True,
    help="Take the full SDK from Dart's own archive. VERSION may be stable, beta or dev.",
)
@click.option("--conda", is_flag=True, help="Take the full SDK from conda-forge, and from nowhere else.")
def install(version: str, official: bool, conda: bool) -> None:
    """Install a version into the cache, or repair it there, and print its executable."""
    click.echo(sdks.install(version, official, conda).executable)


@sdk.command()
@click.argument("version", required=False)
def path(version: str | None) -> None:
    """Print the executable of a version, or of the Dart that would be used. Installs it if need be."""
    click.echo(sdks.find_dart(version).executable)
