"""What runs on a worker of a cluster."""

import os
import shutil
import tempfile
import threading
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from pathlib import Path

from distributed import get_worker

from harness.campaign.work import Work, Worker
from harness.campaign.workers.shipping import Corpus, own_version, pack, unpack, unpack_corpus
from harness.inputs.sanity import try_backends
from harness.model.activity import Activity, at_most_every
from harness.model.settings import Settings
from harness.pool import tune_collector
from harness.sdk import Dart, SdkError, find_dart
from machine.errors import DartconformError

_ANNOUNCE_SECONDS = 1


class NotEnrolled(Exception):
    """The worker has been restarted at the same address, and has forgotten the campaign."""


@dataclass
class _Enrolment:
    worker: Worker
    folder: Path


_campaigns: dict[str, _Enrolment] = {}
# The machine's caches belong to the process, and a worker with several threads may serve several campaigns.
_one_at_a_time = threading.Lock()


def _own_dart(wanted: Dart) -> Dart:
    """A named build must lie at the same path. Any other is the one that this machine would choose, or the cache's."""
    is_chosen = not wanted.name and bool(os.environ.get("DART_SDK") or shutil.which("dart"))
    chosen, version = find_dart() if is_chosen else None, wanted.version
    try:
        if wanted.name:
            dart = replace(find_dart(wanted.executable), name=wanted.name)
        else:
            dart = chosen if chosen and chosen.version == version else find_dart(version)
    except SdkError as error:
        has = f"has Dart {chosen.version}, and " if chosen else ""
        raise SdkError(f"it {has}cannot get Dart {wanted.label}: {error}") from None
    if dart.version != version:
        raise SdkError(f"it has Dart {dart.version} where the campaign has {version}; install that there")
    return dart


def enrol(
    campaign: str, version: str, darts: Sequence[Dart], settings: bytes, corpora: Sequence[Corpus]
) -> None:
    """Raises why this worker cannot serve."""
    if version != own_version():
        raise DartconformError(
            f"it has dartconform {own_version()}, and the campaign has {version}; install the same on both"
        )
    with _one_at_a_time:
        tune_collector()
        # A coordinator that was killed has not said goodbye. A runner starts its front end again if need be.
        for other in _campaigns.values():
            other.worker.runner.close()
        own: Settings = unpack(settings, list(map(_own_dart, darts)))
        try_backends(own)
        folder = Path(tempfile.mkdtemp(prefix="dartconform-", dir=get_worker().local_directory))
        folders = [unpack_corpus(corpus, folder / str(index)) for index, corpus in enumerate(corpora)]
        _campaigns[campaign] = _Enrolment(Worker(own, folders), folder)


def do(campaign: str, ticket: int, packed: bytes) -> bytes:
    if campaign not in _campaigns:
        raise NotEnrolled
    enrolment, worker = _campaigns[campaign], get_worker()
    announce = at_most_every(
        _ANNOUNCE_SECONDS, lambda activity: worker.log_event(campaign, [ticket, *astuple(activity)])
    )
    announce(Activity("starting"))
    work: Work = unpack(packed, enrolment.worker.settings.all_darts)
    with _one_at_a_time:
        return pack(work.do(enrolment.worker, announce))


def leave(campaign: str) -> None:
    with _one_at_a_time:
        if enrolment := _campaigns.pop(campaign, None):
            enrolment.worker.runner.close()
            shutil.rmtree(enrolment.folder, ignore_errors=True)
