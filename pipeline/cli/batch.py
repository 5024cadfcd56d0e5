"""The commands that solve networks and write the results to Neo4j."""

from __future__ import annotations

from dataclasses import replace as changed
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pipeline.batch.outcome import Outcome, gravest, tell
from pipeline.cli.common import check_folder, finish, open_store, print_summaries, show_result
from pipeline.cli.options import ANALYSIS, READING, Given, Json, Out, Replace, Scheduler, with_options
from pipeline.errors import InputError
from pipeline.options import Options

if TYPE_CHECKING:
    from pipeline.batch.jobs import Job
    from pipeline.config import Config


@with_options(analysis=ANALYSIS)
def solve(
    analysis: Given,
    names: Annotated[list[str] | None, typer.Argument(metavar="NAME", help="Networks in Neo4j.")] = None,
    every: Annotated[bool, typer.Option("--all", help="Solve every stored network.")] = False,
    out: Out = None,
    as_json: Json = False,
    scheduler: Scheduler = None,
    label: Annotated[
        str | None, typer.Option(metavar="LABEL", help="Analyse your own nodes in place.")
    ] = None,
    type: Annotated[str | None, typer.Option(metavar="TYPE", help="Their relationship type.")] = None,
    name: Annotated[str | None, typer.Option(metavar="NAME", help="What to call that analysis.")] = None,
    prefix: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Starts each property it adds. Default: NAME_.")
    ] = None,
    no_write: Annotated[bool, typer.Option("--no-write", help="Only report; leave Neo4j as it is.")] = False,
) -> None:
    """Analyse networks in Neo4j, and write the results back.

    \b
      pipeline solve karate --best min:ego_bridges
      pipeline solve --label Person --type KNOWS --name friends
    """
    options = Options(**analysis)
    in_place = any(each is not None for each in (label, type, name, prefix))
    if bool(names) + every + in_place != 1:
        raise InputError("say what to solve, in one way: NAME..., --all, or --label with --type and --name")
    if in_place:
        name = name or (label if no_write else None)
        if not (label and type and name):
            raise InputError("a graph of your own needs all of --label, --type and --name")
        names = [name]
    check_folder(out)

    from pipeline.batch.jobs import Job, folder_names
    from pipeline.batch.runner import Batch

    def announce(job: Job, outcome: Outcome) -> None:
        if outcome.word == "failed":
            tell(f"error: {outcome.detail}" if len(jobs) == 1 else f"error: {job.name}: {outcome.detail}")

    common = Job(
        name="",
        options=options,
        label=label,
        type=type,
        prefix=prefix,
        no_write=no_write,
        scheduler=scheduler,
    )
    with open_store() as store:
        folders = folder_names(list(dict.fromkeys(names or (row["name"] for row in store.networks()))))
        if not folders:
            tell("There are no networks yet. `pipeline ingest FILE` adds one.")
        jobs = [
            changed(common, name=each, out=out / folder if out and (every or len(folders) > 1) else out)
            for each, folder in folders.items()
        ]
        batch = Batch(store, jobs, force=True, show=None if as_json else show_result, announce=announce)
        try:
            batch.run()
        finally:
            if as_json:
                print_summaries(each.summary for each in batch.in_order().values() if each.summary)
    finish(gravest(outcome.status for outcome in batch.outcomes.values()))


@with_options(analysis=ANALYSIS, reading=READING)
def run(
    analysis: Given,
    reading: Given,
    file: Annotated[
        Path | None,
        typer.Argument(metavar="CONFIG", help="Default: config.yaml, or else the paper's networks."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Solve again what is done.")] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only say what would be done.")] = False,
    replace: Replace = False,
    out: Out = None,
    as_json: Json = False,
    scheduler: Scheduler = None,
) -> None:
    """Ingest, solve and summarise all that a config lists.

    What is done is skipped. Options given here beat the config's.

    \b
      pipeline run
      pipeline run study.yaml --dry-run
    """
    from pipeline.batch.jobs import COMPARISON_FILE, jobs_of

    config, owner = _find_config(file)
    given = {"replace": replace, "json": as_json, "scheduler": scheduler}
    overrides = {**analysis, **reading, **{key: value for key, value in given.items() if value}}
    if out is not None:
        config, overrides["out"] = changed(config, output=out), None
    jobs = jobs_of(config, overrides)
    as_json = any(job.json for job in jobs)
    check_folder(config.output)

    from pipeline.batch.comparison import write_comparison
    from pipeline.batch.runner import Batch
    from pipeline.cli import closing

    def announce(job: Job, outcome: Outcome) -> None:
        if outcome.word != "skipped" and not dry_run:
            tell(f"[{len(batch.outcomes)}/{len(jobs)}] {job.name}: {closing.in_words(outcome)}")

    with open_store(config.neo4j) as store:
        batch = Batch(store, jobs, owner=owner, force=force, announce=announce)
        if dry_run:
            batch.dry_run()
            closing.print_plan(batch, as_json)
        else:
            try:
                batch.run()
                comparison = store.query("comparison")
                write_comparison(config.output / COMPARISON_FILE, comparison, batch.in_order())
                if not as_json:
                    closing.print_queries(store, batch, comparison)
            finally:
                closing.print_outcomes(batch, as_json)
            closing.point_to_results(store, config.output, batch, as_json)
    finish(gravest(outcome.status for outcome in batch.outcomes.values()))


def _find_config(file: Path | None) -> tuple[Config, str]:
    """The config, and the name under which it owns what it ingests."""
    from pipeline.config import DEFAULT_FILE, load_config
    from pipeline.resources import packaged

    if file is None and not DEFAULT_FILE.exists():
        tell("There is no config.yaml here, so this runs the paper's networks.")
        return load_config(packaged("config.yaml"), folder=Path()), "packaged"
    file = file or DEFAULT_FILE
    file = file / DEFAULT_FILE if file.is_dir() else file
    return load_config(file), str(file.resolve())
