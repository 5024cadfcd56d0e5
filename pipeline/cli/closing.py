"""What `pipeline run` prints at its end. A closed pipe changes neither the work nor the exit status."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pipeline.batch.jobs import COMPARISON_FILE
from pipeline.batch.outcome import Outcome, tell
from pipeline.cli.common import print_query, print_summaries
from pipeline.output.terminal.printing import print_rows
from pipeline.output.text import terminal_text
from pipeline.server import browser_hint

if TYPE_CHECKING:
    from pipeline.batch.runner import Batch
    from pipeline.store import Store

_FEW_NETWORKS = 10
_QUERIES_FOR_FEW = ("partition", "sets", "deletion-test")


def in_words(outcome: Outcome) -> str:
    words = [outcome.word]
    if outcome.summary:
        lower, upper = outcome.summary["gamma_bounds"]
        words.append(f"γ = {upper}" if lower == upper else f"{lower} ≤ γ ≤ {upper}")
    return "; ".join(words + ([outcome.detail] if outcome.detail else []))


def print_plan(batch: Batch, as_json: bool) -> None:
    rows = [
        {
            "network": job.name,
            "source": job.source,
            "action": "fail" if outcome.word == "failed" else outcome.word,
            "reason": outcome.detail,
        }
        for job, outcome in batch.in_order().items()
    ]
    if as_json:
        print_summaries(rows)
    else:
        print_rows(rows, "Dry run: nothing was changed", limit=None)


def print_queries(store: Store, batch: Batch, comparison: Sequence[Mapping[str, Any]]) -> None:
    names = _stored_names(batch)
    if not names:
        return
    by_name = {row["network"]: row for row in comparison}
    tables = {"comparison": [by_name[name] for name in names if name in by_name]}
    if len(names) <= _FEW_NETWORKS:
        tables |= {
            query: [row for name in names for row in store.query(query, name)] for query in _QUERIES_FOR_FEW
        }
    with suppress(BrokenPipeError):
        for query, rows in tables.items():
            if rows:
                print_query(query, rows, hint=f"`pipeline query {query} --json` prints them all")


def print_outcomes(batch: Batch, as_json: bool) -> None:
    """Of many networks, the table names only those that need attention."""
    outcomes = batch.in_order()
    counts = Counter(outcome.word for outcome in outcomes.values())
    tally = "Networks: " + ", ".join(f"{count:,} {word}" for word, count in counts.items())
    if as_json:
        print_summaries(each.summary for job, each in outcomes.items() if job.json and each.summary)
        return tell(tally)
    rows = [
        {"network": job.name, "outcome": outcome.word, "source": job.source, "note": outcome.detail}
        for job, outcome in outcomes.items()
        if outcome.status or len(outcomes) <= _FEW_NETWORKS
    ]
    with suppress(BrokenPipeError):
        if rows:
            print_rows(rows, tally, limit=None)
        else:
            print(tally)


def point_to_results(store: Store, output: Path, batch: Batch, as_json: bool) -> None:
    names = _stored_names(batch)
    lines = [f"Files: {output}, with {COMPARISON_FILE} and a folder for each network that has a result."]
    if noted := _names_with_notes(batch):
        more = f" and {len(noted) - _FEW_NETWORKS:,} more" if len(noted) > _FEW_NETWORKS else ""
        listed = ", ".join(noted[:_FEW_NETWORKS]) + more
        lines.append(f"Read with guesses or warnings, which {COMPARISON_FILE} lists: {listed}.")
    if names:
        lines.append(
            "More summaries: `pipeline query best-sets`, `ego-networks`, `role-stability`, `ranking`."
        )
        lines += browser_hint(store.connection, names[0] if len(names) == 1 else None)
    with suppress(BrokenPipeError):
        for line in lines:
            (tell if as_json else print)(terminal_text(line))


def _names_with_notes(batch: Batch) -> list[str]:
    readings = {job.name: (each.summary or {}).get("reading", {}) for job, each in batch.in_order().items()}
    return [name for name, reading in readings.items() if reading.get("guesses") or reading.get("warnings")]


def _stored_names(batch: Batch) -> list[str]:
    return [job.name for job, each in batch.in_order().items() if each.word != "failed" and not job.no_write]
