"""Writes a graph in each format, by other programs' writers where there are any."""

import csv
import io
import json

import networkx as nx
import scipy.io

from tests.formats.helpers import workbook


def _saved(write, *arguments):
    file = io.BytesIO()
    write(*arguments, file)
    return file.getvalue()


def _lines(*rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()


def _from_one(graph):
    return [(u + 1, v + 1) for u, v in graph.edges]


def _tie_rows(graph):
    return [["source", "target"], *map(list, graph.edges), *([v, ""] for v in nx.isolates(graph))]


def _delimited(separator):
    def write(graph):
        file = io.StringIO()
        csv.writer(file, delimiter=separator).writerows(_tie_rows(graph))
        return file.getvalue().encode()

    return write


def _matrix_market(graph):
    return _saved(lambda file: scipy.io.mmwrite(file, nx.to_scipy_sparse_array(graph)))


def _dl_matrix(graph):
    return _lines(["dl", f"n={len(graph)}"], ["data:"], *nx.to_numpy_array(graph, dtype=int).tolist())


# These keep any text as a vertex's name.
WITH_NAMES = {
    "csv": _delimited(","),
    "tsv": _delimited("\t"),
    "ssv": _delimited(";"),
    "xlsx": lambda graph: workbook(Sheet=_tie_rows(graph)),
    "matrix": lambda graph: nx.to_pandas_adjacency(graph).to_csv().encode(),
    "gml": lambda graph: _saved(nx.write_gml, graph),
    "graphml": lambda graph: _saved(nx.write_graphml_xml, graph),
    "gexf": lambda graph: _saved(nx.write_gexf, graph),
    "json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")).encode(),
}
# These keep the order of the vertices.
WITH_NUMBERS = {
    "net": lambda graph: _saved(nx.write_pajek, graph),
    "dl": _dl_matrix,
    "dat": lambda graph: _lines(["dl", f"n={len(graph)}", "format=edgelist1"], ["data:"], *_from_one(graph)),
    "sif": lambda graph: _lines(*([v] for v in graph), *([v, "pp", *graph[v]] for v in graph if graph[v])),
    "adjlist": lambda graph: _lines(*([v] for v in graph)) + _saved(nx.write_adjlist, graph),
    "mtx": _matrix_market,
    "graph": lambda graph: _lines([len(graph), graph.size()], *([u + 1 for u in graph[v]] for v in graph)),
    "col": lambda graph: _lines(["p edge", len(graph), graph.size()], *(["e", *e] for e in _from_one(graph))),
    "gr": lambda graph: _lines(["p ds", len(graph), graph.size()], *_from_one(graph)),
    "g6": nx.to_graph6_bytes,
    "s6": nx.to_sparse6_bytes,
}
