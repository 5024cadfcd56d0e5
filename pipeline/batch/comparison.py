"""The table that compares a batch's networks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pipeline.batch.jobs import Job
from pipeline.batch.outcome import Outcome
from pipeline.output.guard import check_own_targets
from pipeline.output.text import write_csv

_READING = ("guesses", "warnings", "largest_component", "drop_isolates", "vertices_left_out")


def write_comparison(
    path: Path, queried: Sequence[Mapping[str, Any]], outcomes: Mapping[Job, Outcome]
) -> None:
    """One row for each job, from the rows of the query `comparison`.

    A job that failed gets its error and no figures: those in Neo4j would be of an earlier or another network.
    """
    by_name = {row["network"]: row for row in queried}
    rows = []
    for job, outcome in outcomes.items():
        has_figures = outcome.word != "failed" and not job.no_write
        figures = by_name.get(job.name, {}) if has_figures else {}
        error = outcome.detail if outcome.word == "failed" else None
        status = "failed" if error else "not written"
        row = {"network": job.name, "status": status, **figures, "source": job.source, "error": error}
        rows.append(row | _reading_columns(outcome))
    columns = dict.fromkeys(
        ["network", "status", *(queried[0] if queried else ()), "source", "error", *_READING]
    )
    check_own_targets([path], ())
    write_csv(path, {column: [row.get(column) for row in rows] for column in columns})


def _reading_columns(outcome: Outcome) -> dict[str, Any]:
    reading = (outcome.summary or {}).get("reading", {})
    values = {key: reading.get(key) for key in _READING}
    return {key: " | ".join(value) if isinstance(value, list) else value for key, value in values.items()}
