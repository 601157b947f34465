"""`fuzz`, `check`, `triage` and `report`."""

import re
import secrets
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from harness.campaign.coordinator import Watcher
from harness.campaign.folder import CampaignFolder
from harness.campaign.progress import Progress
from harness.cli import options
from harness.cli.setup import expected_lines, new_results_folder, target_settings
from harness.files import refuse_to_overwrite, scratch_folder
from harness.inputs import input_of
from harness.inputs.paths import with_dart_for_kernel, with_files
from harness.inputs.sanity import UnusableBackend
from harness.inputs.seeds import seed_files
from harness.lifecycle import examine_rest, run_campaign
from harness.model.settings import Settings
from harness.report.files import foreign_reports, write_reports
from harness.report.status import status_display
from harness.report.summary import Summary, summarize
from harness.report.terminal import describe_campaign
from harness.sdk import SdkError
from harness.wording import printable
from machine.errors import DartconformError
from machine.variants import FEATURES_OF

DEFAULT_PROGRAMS, _DEFAULT_VARIATIONS = 200, 2000
_SKIP_THIS_COMMIT = 125
_NOTHING_APPLIED = "the shard has no batch, or every Dart is older than the programs' language"

out_option = click.option(
    "--out", type=options.FOLDER, help="The folder for reports and findings.  [default: a new one in out/]"
)
cluster_option = click.option(
    "--cluster",
    metavar="ADDRESS",
    help="Send the work to this Dask scheduler's workers, instead of --jobs here.",
)
resume_option = click.option(
    "--resume", is_flag=True, help="Go on with the campaign in --out, with its own settings."
)


def _exit_status(summary: Summary) -> int:
    if summary.faults:
        raise DartconformError(summary.faults[0])
    if summary.new_findings:
        return 1
    if summary.is_complete and not summary.tally.ran and not summary.tally.invalid:
        causes = [*summary.tally.causes, *(result.cause for result in summary.tally.results)]
        raise DartconformError(f"no program was compared: {causes[0] if causes else _NOTHING_APPLIED}")
    return 2 if summary.shortfall else 0


def _watched(
    out: Path, work: Callable[[Watcher], Progress], total: int | None, seconds: float | None, again: str
) -> Summary:
    try:
        with status_display(total, seconds) as watch:
            progress = work(watch)
    except KeyboardInterrupt:
        raise DartconformError(f"interrupted. What was found is in {out}; go on with {again}") from None
    summary = summarize([(out, progress)])
    click.echo(describe_campaign(summary, out, progress.settings))
    return summary


def _watch_campaign(out: Path, settings: Settings | None, jobs: int, cluster: str | None = None) -> Summary:
    effective = settings or CampaignFolder(out).header().settings
    work = partial(run_campaign, out, settings, jobs, cluster=cluster)
    return _watched(
        out, work, input_of(effective).planned_programs(), effective.seconds, f"--resume --out {out}"
    )


def _resume(out: Path | None, jobs: int, cluster: str | None = None) -> int:
    if out is None:
        raise click.UsageError("--resume needs --out, the folder of the campaign")
    return _exit_status(_watch_campaign(out, None, jobs, cluster))


def _check_same_campaign(out: Path, **given: object) -> None:
    """The same command with --resume added is fine; one that asks for something else is not."""
    stored, context = CampaignFolder(out).header().settings, click.get_current_context()
    for name, value in given.items():
        if context.get_parameter_source(name) != ParameterSource.DEFAULT and value != getattr(stored, name):
            raise DartconformError(
                f"the campaign in {out} has another `{name}` ({getattr(stored, name)}); resume it without that option"
            )


def _shard(_: click.Context, __: click.Parameter, text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d+)/(\d+)", text)
    if match is None or not 1 <= int(match[1]) <= int(match[2]):
        raise click.BadParameter("write I/N, with I from 1 to N")
    return int(match[1]), int(match[2])


@click.command()
@click.argument("paths", nargs=-1, type=options.PATH)
@click.option(
    "--like",
    is_flag=True,
    help="Try variations of the .dart files in PATHS, or of generated programs and the corpus.",
)
@click.option(
    "--invalid", is_flag=True, help="Try programs that break one rule, which the front ends must reject."
)
@click.option(
    "--programs",
    "-n",
    type=options.POSITIVE,
    help=f"How many programs, over all shards.  [default: {DEFAULT_PROGRAMS}, or {_DEFAULT_VARIATIONS} with --like]",
)
@click.option(
    "--time",
    "seconds",
    callback=options.duration,
    metavar="TIME",
    help="How long to generate for, such as 10m.",
)
@click.option("--seed", type=int, help="The same seed gives the same programs.  [default: a fresh one]")
@options.jobs
@cluster_option
@options.targets
@options.features
@options.size
@click.option(
    "--variant",
    type=click.Choice(["blocks"]),
    help="Also run each program translated to continuation blocks.",
)
@click.option(
    "--shard", default="1/1", callback=_shard, metavar="I/N", help="Take the I-th of every N batches."
)
@out_option
@resume_option
def fuzz(
    paths: tuple[Path, ...],
    like: bool,
    invalid: bool,
    programs: int | None,
    seconds: float | None,
    seed: int | None,
    jobs: int,
    cluster: str | None,
    features: tuple[str, ...],
    size: int,
    variant: str | None,
    shard: tuple[int, int],
    out: Path | None,
    resume: bool,
    **targets: Any,
) -> int:
    """Compare the machine and Dart on generated programs.

    Exits with 0 if nothing new was found, 1 with new findings, and 2 if it could not do its job.
    """
    if resume:
        if out is not None:
            _check_same_campaign(
                out,
                programs=programs,
                seconds=seconds,
                seed=seed,
                size=size,
                shard=shard,
                modes=targets["modes"],
            )
        return _resume(out, jobs, cluster)
    if programs is not None and seconds is not None:
        raise click.UsageError("give --programs or --time, not both")
    if (paths and not like) or (like and invalid) or (variant and (like or invalid)):
        raise click.UsageError(
            "give at most one of --like, --invalid and --variant, and paths only with --like"
        )
    if paths:
        seed_files(paths)
    features = features or FEATURES_OF.get(targets["semantics"], ())
    options.features_for(features, ())
    settings = target_settings(**targets)
    settings = replace(
        settings,
        seed=secrets.randbelow(10**9) if seed is None else seed,
        programs=programs or (None if seconds else _DEFAULT_VARIATIONS if like else DEFAULT_PROGRAMS),
        seconds=seconds,
        features=options.features_for(features, settings.all_darts),
        size=size,
        variant=variant,
        shard=shard,
        like=tuple(path.absolute() for path in paths) if like else None,
        is_invalid=invalid,
    )
    print(
        f"seed {settings.seed}, on {', '.join(backend.name for backend in settings.backends())}",
        file=sys.stderr,
        flush=True,
    )
    return _exit_status(_watch_campaign(out or new_results_folder("fuzz"), settings, jobs, cluster))


@click.command()
@click.argument("paths", nargs=-1, type=options.PATH)
@options.jobs
@options.targets
@options.expected
@options.rejected
@click.option(
    "--bisect",
    is_flag=True,
    help="For `git bisect run`: exit with 1 for any difference, known or not, and with 125 to skip a build.",
)
@options.enable_asserts
@options.max_steps
@out_option
@resume_option
def check(
    paths: tuple[Path, ...],
    jobs: int,
    expected: Path | None,
    rejected: bool,
    bisect: bool,
    enable_asserts: bool,
    max_steps: int,
    out: Path | None,
    resume: bool,
    **targets: Any,
) -> int:
    """Compare the machine and Dart on files of your own.

    PATHS are .json, .dart and .dill files, or folders of them.
    Exits with 0 if nothing new was found, 1 with new findings, and 2 if it could not do its job.
    """
    if resume:
        return _resume(out, jobs)
    if not paths:
        raise click.UsageError("give the files or folders to check")
    if rejected and expected:
        raise click.UsageError("give --expected or --rejected, not both")

    def chosen() -> Settings:
        settings = replace(target_settings(**targets), must_be_rejected=rejected, is_bisecting=bisect)
        settings = with_files(replace(settings, enable_asserts=enable_asserts, max_steps=max_steps), paths)
        if not targets["darts"] and not targets["commands"]:
            settings = with_dart_for_kernel(settings, paths)
        return replace(settings, expected=expected_lines(expected, settings.files))

    if bisect:
        return _bisection_step(chosen, out, jobs)
    settings = chosen()
    return _exit_status(_watch_campaign(out or new_results_folder("check"), settings, jobs))


def _bisection_step(chosen: Callable[[], Settings], out: Path | None, jobs: int) -> int:
    """A build that is missing, broken, or unable to run the files says nothing about the bug."""
    try:
        with scratch_folder() as scratch:
            summary = _watch_campaign(out or scratch, replace(chosen(), reduce_seconds=0), jobs)
    except (SdkError, UnusableBackend) as error:
        click.echo(f"skipped: {printable(str(error))}", err=True)
        return _SKIP_THIS_COMMIT
    return 1 if summary.new_findings else _SKIP_THIS_COMMIT if summary.shortfall else 0


@click.command()
@click.argument("campaign", type=options.FOLDER)
@click.option(
    "--time", "seconds", callback=options.duration, metavar="TIME", help="How long to go on for, such as 10m."
)
@options.jobs
@cluster_option
def triage(campaign: Path, seconds: float | None, jobs: int, cluster: str | None) -> int:
    """Examine the differences that a campaign left unexamined. Exits as `fuzz` does."""
    work = partial(examine_rest, campaign, seconds, jobs, cluster=cluster)
    return _exit_status(_watched(campaign, work, None, None, f"`dartconform triage {campaign}`"))


@click.command()
@click.argument("campaigns", nargs=-1, required=True, type=options.FOLDER)
@click.option(
    "--out",
    type=options.FOLDER,
    help="Where to write the merged reports.  [default: the campaign's own folder, if there is one]",
)
def report(campaigns: tuple[Path, ...], out: Path | None) -> int:
    """Write a campaign's reports again, or merge those of shards. Exits as `fuzz` does."""
    campaigns = tuple(dict.fromkeys(campaigns))
    progresses = [(path, Progress.read(CampaignFolder(path))) for path in campaigns]
    out = out or (campaigns[0] if len(campaigns) == 1 else new_results_folder("report"))
    if (out,) != campaigns and CampaignFolder(out).header_file.exists():
        raise DartconformError(
            f"{out} holds a campaign, whose findings would be overwritten; choose a new folder for --out"
        )
    if (out,) != campaigns:
        refuse_to_overwrite(foreign_reports(out))
    summary = write_reports(out, progresses)
    click.echo(describe_campaign(summary, out, progresses[0][1].settings))
    return _exit_status(summary)
