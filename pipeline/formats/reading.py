"""From a source to a network: unpack, decode, tell the format, read, finish."""

import os
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from pipeline.formats.draft import Draft
from pipeline.formats.finishing import finish
from pipeline.formats.graphs.dimacs import read_dimacs
from pipeline.formats.graphs.gexf import read_gexf
from pipeline.formats.graphs.gml import read_gml
from pipeline.formats.graphs.graph6 import read_graph6
from pipeline.formats.graphs.graphml import read_graphml
from pipeline.formats.graphs.matrix_market import read_matrix_market
from pipeline.formats.graphs.metis import read_metis
from pipeline.formats.graphs.node_link import read_json
from pipeline.formats.graphs.pajek import read_pajek
from pipeline.formats.graphs.sif import read_sif
from pipeline.formats.graphs.ucinet import read_dl
from pipeline.formats.options import TABLE, ReadOptions
from pipeline.formats.problems import Unreadable, blaming
from pipeline.formats.sources.archives import Content, load
from pipeline.formats.sources.decoding import decode
from pipeline.formats.sources.detection import detect_format
from pipeline.formats.sources.names import EXAMPLE_PREFIX, STANDARD_INPUT
from pipeline.formats.tables.delimited import split_table
from pipeline.formats.tables.node_table import add_node_table
from pipeline.formats.tables.table_kinds import read_table
from pipeline.memory import collector_paused
from pipeline.network import Network

_READERS: dict[str, Callable[[str, ReadOptions], Draft]] = {
    "pajek": read_pajek,
    "dl": read_dl,
    "gml": read_gml,
    "graphml": read_graphml,
    "gexf": read_gexf,
    "sif": read_sif,
    "json": read_json,
    "mtx": read_matrix_market,
    "metis": read_metis,
    "dimacs": read_dimacs,
    "pace": read_dimacs,
    "graph6": read_graph6,
    "sparse6": read_graph6,
}
_TABLE_FORMATS = (TABLE, "edgelist", "adjlist", "matrix")


def read_source(source: str | Path, name: str, options: ReadOptions) -> Network:
    started = time.perf_counter()
    place = _place(source)
    with collector_paused(), blaming(place):
        if isinstance(source, str) and source.startswith(EXAMPLE_PREFIX):
            from pipeline.formats.examples import read_example

            draft = read_example(source.removeprefix(EXAMPLE_PREFIX))
        else:
            draft = _read_content(load(source, options.sheet), place, options)
            draft.files += _real_paths(source)
        add_nodes(draft, options)
        return finish(draft, name, options, started)


def add_nodes(draft: Draft, options: ReadOptions) -> None:
    """Add what the table of `options.nodes` says, if there is one."""
    if options.nodes is None:
        return
    with blaming(_place(options.nodes)):
        content = load(options.nodes)
        if content.is_workbook:
            from pipeline.formats.tables.workbook import Workbook

            Workbook(content.data, _place(options.nodes)).add_nodes(draft)
        else:
            decoded = decode(content.data, options.encoding)
            draft.warnings += [f"node table: {warning}" for warning in decoded.warnings]
            add_node_table(draft, split_table(decoded.text, may_be_one_column=True))
    draft.files += _real_paths(options.nodes)


def _real_paths(source: str | Path) -> list[str]:
    return [] if source == STANDARD_INPUT else [os.path.realpath(Path(source).expanduser())]


def _place(source: str | Path) -> str:
    return "standard input" if source == STANDARD_INPUT else str(source)


def _read_content(content: Content, place: str, options: ReadOptions) -> Draft:
    if content.is_chosen_member:
        options = replace(options, sheet=None)
    if content.is_workbook:
        if options.chosen_format not in (None, "xlsx", *_TABLE_FORMATS):
            raise Unreadable(f"this is a workbook, not {options.chosen_format}; leave out --format")
        from pipeline.formats.tables.workbook import Workbook

        draft = Workbook(content.data, place).read_ties(options)
    else:
        decoded = decode(content.data, options.encoding)
        draft = _read_text(decoded.text, content.file_name, options)
        draft.encoding = decoded.encoding
        draft.warnings = [*decoded.warnings, *draft.warnings]
    draft.warnings = [*content.warnings, *draft.warnings]
    return draft


def _read_text(text: str, file_name: str, options: ReadOptions) -> Draft:
    format = options.chosen_format or detect_format(text, file_name)
    if format == "xlsx":
        raise Unreadable("this is text, not a workbook; leave out --format")
    if options.format is None and format == "sif" and options.names_columns:
        format = TABLE
    if format in _TABLE_FORMATS:
        return read_table(split_table(text), replace(options, format=format))
    draft = _READERS[format](text, options)
    if options.names_columns and format != "json":
        draft.warnings.append(f"--source and --target have no effect on {draft.format}")
    return draft
