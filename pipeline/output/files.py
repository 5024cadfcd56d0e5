"""The files of `--out`."""

import json
from pathlib import Path

from pipeline.output.atomic import replacing
from pipeline.output.report import write_report
from pipeline.output.text import write_csv
from pipeline.result import Result


def write_files(result: Result, folder: str | Path) -> None:
    """Write the four tables, the report and `summary.json`, each whole or not at all.

    The summary is removed first and written last, so a folder that has one holds the files of one result.
    """
    folder = Path(folder)
    summary = folder / "summary.json"
    with replacing(summary) as draft:
        draft.write_text(json.dumps(result.summary(), indent=2) + "\n", encoding="utf-8")
        summary.resolve().unlink(missing_ok=True)
        write_tables(result, folder)
        write_report(result, folder / "report.html")


def write_tables(result: Result, folder: Path) -> None:
    write_csv(folder / "vertices.csv", result.vertex_columns())
    write_csv(folder / "ties.csv", result.tie_columns())
    write_csv(folder / "sets.csv", result.set_columns())
    write_csv(folder / "egos.csv", result.ego_columns())
