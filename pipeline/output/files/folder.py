"""The files of `--out`."""

from pathlib import Path

from pipeline.output.atomic import replacing
from pipeline.output.guard import check_own_targets, result_files
from pipeline.output.report.writing import write_report
from pipeline.output.text import json_text, write_csv
from pipeline.result import Result


def write_files(result: Result, folder: str | Path) -> None:
    """Write the four tables, the report and `summary.json`, each whole or not at all.

    The summary is removed first and written last, so a folder that has one holds the files of one result.
    Raises `InputError` rather than replace the network's source, or a file that the product did not write.
    """
    folder = Path(folder)
    check_own_targets(result_files(folder), result.network.report.files)
    summary = folder / "summary.json"
    with replacing(summary) as draft:
        draft.write_text(json_text(result.summary()), encoding="utf-8")
        if summary.is_file():
            summary.resolve().unlink()
        write_csv(folder / "vertices.csv", result.vertex_columns())
        write_csv(folder / "ties.csv", result.tie_columns())
        write_csv(folder / "sets.csv", result.set_columns())
        write_csv(folder / "egos.csv", result.ego_columns())
        write_report(result, folder / "report.html")
