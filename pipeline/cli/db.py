"""`pipeline db`: the managed Neo4j, and Neo4j Browser."""

import json
from dataclasses import asdict
from typing import Annotated

import typer

app = typer.Typer(help="Start, stop and open the managed Neo4j.", no_args_is_help=True)


@app.command()
def start() -> None:
    """Start the managed Neo4j. Other commands do so by themselves when they need it."""
    from pipeline.server import ManagedServer

    ManagedServer().start()
    status()


@app.command()
def stop() -> None:
    """Stop the managed Neo4j. Its data stays."""
    from pipeline.server import ManagedServer

    typer.echo("Neo4j has stopped." if ManagedServer().stop() else "Neo4j is not running.")


@app.command()
def status(as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False) -> None:
    """Say whether the managed Neo4j runs, and where."""
    from pipeline.server import ManagedServer

    typer.echo(json.dumps(asdict(ManagedServer().status()), default=str))
