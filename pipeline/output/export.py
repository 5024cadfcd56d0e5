"""A result together with the network's own attributes, for spreadsheets, Gephi, Cytoscape and networkx."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from pipeline.errors import InputError
from pipeline.network import Attributes, Direction
from pipeline.output.atomic import write_text
from pipeline.output.graph_files import write_gexf, write_graphml
from pipeline.output.text import Columns, json_text, unused_key, write_csv
from pipeline.result import Result

EXPORT_FORMATS = ("csv", "xlsx", "graphml", "gexf")
_ATTRIBUTE_PREFIX = "attr_"


def export_format(path: str | Path, format: str | None = None) -> str:
    """The format given, or else that of the path's extension. A folder means CSV."""
    if format is None:
        format = "csv" if Path(path).is_dir() else Path(path).suffix.removeprefix(".") or "csv"
    if format.lower() not in EXPORT_FORMATS:
        raise InputError(f"{path}: {format!r} is no format of export; use {', '.join(EXPORT_FORMATS)}")
    return format.lower()


def export(result: Result, path: str | Path, format: str | None = None) -> list[Path]:
    """Write `result`, and return the files written: several for CSV, else one."""
    path, format = Path(path), export_format(path, format)
    if format == "csv":
        return _write_csv_files(result, path)
    if format == "xlsx":
        from pipeline.output.workbook import write_workbook

        write_workbook(path, {"summary": _summary_table(_summary(result)), **_tables(result)})
    else:
        write = write_graphml if format == "graphml" else write_gexf
        write(result, _summary(result), path)
    return [path]


def _write_csv_files(result: Result, path: Path) -> list[Path]:
    """Into a folder; or the vertices to `x.csv`, and the rest beside it as `x-ties.csv` and so on."""
    is_folder = path.is_dir() or path.suffix.lower() != ".csv"

    def place(name: str) -> Path:
        if is_folder:
            return path / name
        return path if name == "vertices.csv" else path.with_name(f"{path.stem}-{name}")

    tables = {place(f"{name}.csv"): columns for name, columns in _tables(result).items()}
    for file, columns in tables.items():
        write_csv(file, columns)
    write_text(place("summary.json"), json_text(_summary(result)))
    return [*tables, place("summary.json")]


def _tables(result: Result) -> dict[str, Columns]:
    network = result.network
    words = {direction.value: direction.name.lower() for direction in Direction}
    ties = {**result.tie_columns(), "direction": [words[code] for code in network.directions.tolist()]}
    return {
        "vertices": _with_attributes(result.vertex_columns(), network.vertex_attributes),
        "ties": _with_attributes(ties, network.tie_attributes),
        "sets": result.set_columns(),
        "egos": result.ego_columns(),
    }


def _with_attributes(columns: Columns, attributes: Attributes) -> Columns:
    joined = dict(columns)
    for key, values in attributes.items():
        taken = {*joined, *attributes}
        joined[unused_key(key, taken, _ATTRIBUTE_PREFIX) if key in columns else key] = values
    return joined


def _summary(result: Result) -> dict[str, Any]:
    return {
        **result.summary(),
        "shown_set": result.shown_set if result.ego_sets else None,
        "stale": result.stale,
    }


def _summary_table(summary: dict[str, Any]) -> Columns:
    flat: dict[str, Any] = {}
    for key, value in summary.items():
        flat |= (
            {f"{key}.{part}": item for part, item in value.items()}
            if isinstance(value, dict)
            else {key: value}
        )
    return {"field": list(flat), "value": list(flat.values())}
