"""Full SDKs from conda-forge, for a machine that reaches package registries and not Dart's own archive."""

from pathlib import Path

from harness.sdk.clients import call_client, find_client

_CLIENTS = ("micromamba", "mamba", "conda")


def fetch(version: str, scratch: Path, home: Path) -> None:
    """The client checks the package against the channel's index. An SDK needs nothing else, and can be moved."""
    client, prefix = next(filter(find_client, _CLIENTS), _CLIENTS[0]), scratch / "environment"
    call_client(
        client,
        *("create", "--yes", "--no-deps", "--prefix", str(prefix)),
        *("--override-channels", "--channel", "conda-forge", f"dart-sdk=={version}"),
        folder=scratch,
        remedy=f"See the versions with `{client} search -c conda-forge dart-sdk`"
        if find_client(client)
        else f"Install one of {', '.join(_CLIENTS)}",
    )
    for entry in prefix.iterdir():
        if entry.name != "conda-meta":
            entry.rename(home / entry.name)
