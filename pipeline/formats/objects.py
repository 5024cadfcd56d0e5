"""networkx graphs and pandas tables to networks. The objects are left unchanged."""

from __future__ import annotations

import time
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from pipeline.formats.draft import Draft
from pipeline.formats.finishing import finish
from pipeline.formats.graphs.in_memory import check_distinct, graph_draft
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import blaming
from pipeline.formats.reading import add_nodes
from pipeline.formats.tables.edge_list import column_names, ties_between
from pipeline.formats.tables.end_columns import choose_ends
from pipeline.formats.tables.matrices import Layout, read_matrix
from pipeline.formats.tables.table import SAMPLE, SHEET, Table
from pipeline.formats.values import plain, text_of, trimmed
from pipeline.formats.vocabulary import named_ends
from pipeline.network import Network

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

_UNNAMED = "network"


def from_networkx(graph: nx.Graph, name: str | None = None, **read_options: Any) -> Network:
    """Any networkx graph. A node's id is `str(node)`; its name is its attribute `name`, if that is text."""
    started, options = time.perf_counter(), ReadOptions.from_keywords(read_options)
    with blaming("the networkx graph"):
        draft = graph_draft(graph, "networkx")
        add_nodes(draft, options)
        return finish(draft, name or str(graph.name or _UNNAMED), options, started)


def from_dataframe(frame: pd.DataFrame, name: str | None = None, **read_options: Any) -> Network:
    """A list of ties, one to a row; or a matrix whose index labels the rows."""
    started, options = time.perf_counter(), ReadOptions.from_keywords(read_options)
    with blaming("the DataFrame", "row"):
        header = [trimmed(text_of(label)) for label in frame.columns]
        columns = [_cells(frame.iloc[:, position]) for position in range(len(header))]
        if _is_matrix(frame, header, options):
            rows = zip(frame.index, *columns, strict=True)
            table = _table([["", *header], *rows], first_line=0)
            draft = read_matrix(table, Layout(has_header=True, has_row_labels=True), options)
        else:
            draft = _read_ties(header, columns, options)
        draft.format = "pandas"
        add_nodes(draft, options)
        return finish(draft, name or _UNNAMED, options, started)


def _is_matrix(frame: pd.DataFrame, header: list[str], options: ReadOptions) -> bool:
    if options.chosen_format or options.names_columns:
        return options.chosen_format == "matrix"
    ends = named_ends(header)
    if (ends and ends.is_unmistakable) or not all(dtype.kind in "biuf" for dtype in frame.dtypes):
        return False
    has_labels = frame.index.dtype.kind not in "iu"
    if sorted(map(text_of, frame.index)) == sorted(header) and header:
        return has_labels or len(header) > 3 or (len(header) == 3 and not frame.to_numpy().diagonal().any())
    return has_labels and len(frame) > 0 and bool(frame.fillna(0).isin([0, 1]).all(axis=None))


def _read_ties(header: list[str], columns: list[list[Any]], options: ReadOptions) -> Draft:
    names = column_names(header, len(header))
    sample = _table(zip(*(column[:SAMPLE] for column in columns), strict=True), first_line=1)
    sample.lines = ()
    source, target = choose_ends(header, names, sample, options)
    for ends in [[source], [target]] if options.two_mode else [[source, target]]:
        cells = (
            cell for end in ends for cell in columns[end] if cell is not None and not isinstance(cell, str)
        )
        texts = {cell for end in ends for cell in columns[end] if isinstance(cell, str)}
        check_distinct([*((text, text) for text in texts), *((text_of(cell), cell) for cell in cells)])
    attributes = {
        names[i]: list(map(plain, cells)) for i, cells in enumerate(columns) if i not in (source, target)
    }
    draft = ties_between(
        _table(zip(columns[source], columns[target], strict=True), 1),
        (0, 1),
        attributes,
        bool(options.two_mode),
    )
    draft.columns = (names[source], names[target])
    return draft


def _cells(column: pd.Series) -> list[Any]:
    return [
        None if is_missing else cell
        for cell, is_missing in zip(column.tolist(), column.isna().tolist(), strict=True)
    ]


def _table(rows: Iterable[Iterable[Any]], first_line: int) -> Table:
    cells = [[trimmed(text_of(cell)) for cell in row] for row in rows]
    return Table(cells, range(first_line, first_line + len(cells)), SHEET)
