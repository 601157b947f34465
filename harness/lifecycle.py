"""Starting, resuming and ending a campaign: its lock, its workers and its reports."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

from filelock import FileLock, Timeout

from harness.campaign.coordinator import LATE_SECONDS, Coordinator, Plan, Watcher
from harness.campaign.folder import FORMAT, CampaignFolder, Header
from harness.campaign.progress import Progress
from harness.campaign.workers.base import Workers
from harness.campaign.workers.local import LocalWorkers
from harness.files import LOCK, refuse_to_overwrite
from harness.inputs import input_of
from harness.inputs.sanity import try_backends
from harness.model.settings import Settings
from harness.report.files import report_files, write_reports
from harness.report.finding_folder import add_finding
from machine.errors import DartconformError


def _campaign_plan(progress: Progress) -> Plan:
    settings = progress.settings
    if settings.seconds is None:
        return Plan(True, input_of(settings).is_thorough, None, None)
    deadline = time.time() - progress.seconds + settings.seconds
    return Plan(True, False, deadline, deadline + max(settings.seconds / 10, LATE_SECONDS))


@contextmanager
def _locked(out: Path) -> Iterator[None]:
    out.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(out / LOCK, timeout=0).acquire()
    except Timeout:
        raise DartconformError(
            f"a campaign is running in {out}; wait for it, or choose another --out"
        ) from None
    with lock:
        yield


def _workers(folder: CampaignFolder, settings: Settings, jobs: int, cluster: str | None) -> Workers:
    if cluster is None:
        return LocalWorkers(settings, jobs, folder.path)
    if settings.files or settings.like:
        raise DartconformError(
            "a cluster cannot read the files that this campaign is given; leave out --cluster"
        )
    try:
        from harness.campaign.workers.cluster import ClusterWorkers
    except ImportError as error:
        raise DartconformError(
            f"--cluster needs Dask ({error}); run `pip install '.[cluster]'` in dartconform's folder"
        ) from None
    return ClusterWorkers(settings, cluster)


def _run_to_the_end(
    folder: CampaignFolder, progress: Progress, plan: Plan, workers: Workers, watch: Watcher
) -> Progress:
    """The reports are written however it ends."""
    try:
        add = partial(add_finding, corpora=progress.settings.corpora)
        Coordinator(folder, progress, plan, workers, watch, add).run()
    finally:
        workers.close()
        write_reports(folder.path, [(folder.path, progress)])
    return progress


def run_campaign(
    out: Path,
    settings: Settings | None,
    jobs: int = 1,
    watch: Watcher = lambda _: None,
    cluster: str | None = None,
) -> Progress:
    """Starts a campaign in `out`, or without `settings` resumes the one there. `cluster` is a scheduler's address."""
    folder = CampaignFolder(out)
    header = folder.header() if settings is None else Header(settings)
    if header.is_complete:
        with _locked(out):
            progress = Progress.read(folder)
            write_reports(out, [(out, progress)])
            return progress
    with closing(_workers(folder, header.settings, jobs, cluster)) as workers:
        try_backends(header.settings)
        with _locked(out):
            if settings is not None:
                if folder.header_file.is_file() and FORMAT.encode() in folder.header_file.read_bytes():
                    raise DartconformError(
                        f"{out} already holds a campaign; go on with it with --resume, or choose another --out"
                    )
                refuse_to_overwrite([*folder.own_files(), *report_files(out)])
                folder.write_header(header)
            progress = Progress.read(folder)
            return _run_to_the_end(folder, progress, _campaign_plan(progress), workers, watch)


def examine_rest(
    out: Path,
    seconds: float | None,
    jobs: int = 1,
    watch: Watcher = lambda _: None,
    cluster: str | None = None,
) -> Progress:
    """Triage for each difference that the campaign in `out` has left unexamined."""
    folder = CampaignFolder(out)
    settings = folder.header().settings
    with closing(_workers(folder, settings, jobs, cluster)) as workers:
        try_backends(settings)
        with _locked(out):
            plan = Plan(False, True, None, None if seconds is None else time.time() + seconds)
            return _run_to_the_end(folder, Progress.read(folder), plan, workers, watch)
