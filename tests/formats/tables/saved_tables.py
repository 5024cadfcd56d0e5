"""Random graphs in each layout of a table, as numpy, pandas, R and networkx save them.

Each layout gives the text, and the vertices and ties that it stands for.
"""

import datetime
import io
import itertools

import networkx as nx
import numpy as np
import pandas as pd

END_NAMES = [
    *[("source", "target"), ("from", "to"), ("i", "j"), ("ego", "alter"), ("node1", "node2")],
    *[("speaker", "addressee"), ("giver", "taker"), ("V1", "V2"), ("Gene A", "Gene B"), ("wer", "wen")],
]
SYLLABLES = ["an", "bo", "ce", "di", "el", "fa", "gu", "ho", "is", "jo", "ka", "lu"]


def random_graph(rng):
    size = rng.choice([8, 12, 20, 35, 60])
    graph = rng.choice(
        [
            lambda: nx.gnm_random_graph(size, rng.randint(size, 2 * size), seed=rng),
            lambda: nx.gnm_random_graph(size, rng.randint(size, 3 * size), seed=rng, directed=True),
            lambda: nx.barabasi_albert_graph(size, rng.randint(1, 3), seed=rng),
            lambda: nx.watts_strogatz_graph(size, 4, 0.2, seed=rng),
        ]
    )()
    names = ["".join(parts).title() for parts in itertools.permutations(SYLLABLES, 2)]
    labels = rng.choice(
        [
            range(size),
            range(1, size + 1),
            sorted(rng.sample(range(1000, 2000), size)),
            rng.sample(names, size),
            [f"P{number:03}" for number in rng.sample(range(1000), size)],
        ]
    )
    return nx.relabel_nodes(graph, dict(enumerate(labels)))


def extra_columns(rng, rows):
    """Up to three sorts of column, by name."""

    def draw(choices):
        return [rng.choice(choices) for _ in range(rows)]

    clock = list(itertools.accumulate(draw([0, 20, 20, 40, 100]), initial=rng.choice([20, 36000])))[1:]
    seconds = list(itertools.accumulate(draw(range(1, 90))))
    starts = [round(second / 7, 2) for second in seconds]
    day = datetime.date(2020, 1, 1)
    sorts = [
        {rng.choice(["t", "time"]): clock},
        {rng.choice(["t", "when"]): seconds},
        {"timestamp": draw(range(1_500_000_000, 1_600_000_000))},
        {"date": [str(day + datetime.timedelta(days)) for days in draw(range(400))]},
        {"start_time": starts, "end_time": [round(start + 0.4, 2) for start in starts]},
        {"start": seconds, "end": [second + rng.randint(1, 9) for second in seconds]},
        {rng.choice(["mutual", "kin"]): draw([0, 1])},
        {"from_group": draw([0, 1]), "to_group": draw([0, 0, 1])},
        {"seen": draw([True, False])},
        {rng.choice(["weight", "rho"]): [round(rng.uniform(0.01, 3), 3) for _ in range(rows)]},
        {rng.choice(["weight", "n"]): draw([1, 1, 1, 2, 2, 3, 4, 5])},
    ]
    return {name: values for sort in rng.sample(sorts, rng.randint(0, 3)) for name, values in sort.items()}


def by_pandas(frame, rng, header=True, index=None):
    index = rng.random() < 0.3 if index is None else index
    return frame.to_csv(sep=rng.choice(",,\t;"), header=header, index=index)


def by_numpy(frame, rng, header=False):
    file = io.StringIO()
    separator = rng.choice(" ,\t")
    names = separator.join(frame.columns) if header else ""
    np.savetxt(file, frame.to_numpy(float), rng.choice(["%.18e", "%.12g"]), separator, header=names)
    return file.getvalue()


def by_r(frame, rng, header=True, index=None):
    """`write.csv` and `write.table`: text is quoted, rows count from 1, and only the first has a corner."""
    index = rng.random() < 0.6 if index is None else index
    separator = rng.choice(", ")

    def cell(value):
        if pd.isna(value):
            return "NA"
        return f'"{value}"' if isinstance(value, str) else str(value).upper().removesuffix(".0")

    labels = frame.index + 1 if isinstance(frame.index, pd.RangeIndex) else frame.index
    rows = [[""] * (index and separator == ",") + list(map(str, frame.columns))] * header
    rows += [
        [str(label)] * index + row
        for label, row in zip(labels, frame.astype(object).values.tolist(), strict=True)
    ]
    return "".join(separator.join(map(cell, row)) + "\n" for row in rows)


def _saved(frame, rng, may_lack_header=True):
    has_header = not may_lack_header or rng.random() < 0.6
    if all(dtype.kind in "biuf" for dtype in frame.dtypes) and may_lack_header and rng.random() < 0.3:
        return by_numpy(frame, rng)
    return rng.choice([by_pandas, by_r])(frame, rng, has_header)


def _tied(graph):
    return [vertex for vertex in graph if graph.degree(vertex)], graph.edges


def _with_extras(rows, rng):
    extras = extra_columns(rng, len(rows))
    ends = dict(zip(rng.choice(END_NAMES), zip(*rows, strict=True), strict=True))
    names = [*ends, *extras]
    if rng.random() < 0.7:
        rng.shuffle(names)
    return pd.DataFrame(ends | extras)[names]


def edge_list(graph, rng):
    rows = list(graph.edges)
    if rng.random() < 0.5:
        rows = [tuple(rng.sample(row, 2)) for row in rng.sample(rows, len(rows))]
    return _saved(_with_extras(rows, rng), rng), *_tied(graph)


def contacts(graph, rng):
    rows = [*graph.edges, *rng.choices(list(graph.edges), k=2 * graph.size())]
    return _saved(_with_extras(rng.sample(rows, len(rows)), rng), rng), *_tied(graph)


def networkx_list(graph, rng):
    nx.set_edge_attributes(graph, {edge: rng.randint(1, 5) for edge in graph.edges}, "weight")
    if rng.random() < 0.3:
        return "\n".join(nx.generate_adjlist(graph)) + "\n", graph, graph.edges
    lines = nx.generate_edgelist(graph, rng.choice(" ,\t"), rng.choice([True, False, ["weight"]]))
    return "\n".join(lines) + "\n", *_tied(graph)


def _weighted(graph, rng):
    weights = rng.choice([[1], [1], range(1, 8), [0.25, 0.5, 1.5]])
    nx.set_edge_attributes(graph, {edge: rng.choice(weights) for edge in graph.edges}, "weight")
    return nx.to_pandas_adjacency(graph, dtype=float if weights[0] < 1 else rng.choice([int, float]))


def matrix(graph, rng):
    frame = _weighted(graph, rng)
    header, index = rng.random() < 0.6, rng.random() < 0.6
    if header or index:
        return rng.choice([by_pandas, by_r])(frame, rng, header, index), graph, graph.edges
    graph = nx.convert_node_labels_to_integers(graph, 1)
    return by_numpy(frame, rng), graph, graph.edges


def long_form(graph, rng):
    cells = _weighted(graph, rng).stack()
    pairs = [
        itertools.permutations(graph, 2),
        itertools.product(graph, graph),
        itertools.combinations(graph, 2),
    ]
    cells = cells.loc[list(rng.choice(pairs[: 2 if graph.is_directed() else 3]))]
    frame = cells.rename_axis(rng.choice([*END_NAMES, ("Var1", "Var2")])).reset_index(
        name=rng.choice(["tie", "Freq", "y"])
    )
    return _saved(frame[rng.sample(list(frame), 3)] if rng.random() < 0.5 else frame, rng), graph, graph.edges


def nominations(graph, rng):
    named = {
        vertex: rng.sample(list(graph[vertex]), len(graph[vertex]))[: rng.choice([2, 3, 5])]
        for vertex in graph
    }
    stem = rng.choice(["friend", "alter_", "Nomination "])
    frame = pd.DataFrame([dict(enumerate(others)) for others in named.values()]).rename(
        columns=lambda i: f"{stem}{i + 1}"
    )
    frame.insert(0, rng.choice(["id", "pupil"]), list(graph))
    for name, values in extra_columns(rng, len(graph)).items():
        frame.insert(rng.choice([0, 1, frame.shape[1]]), name, values)
    ties = [(vertex, other) for vertex, others in named.items() for other in others]
    return _saved(frame, rng, may_lack_header=False), graph, ties


def two_mode(graph, rng):
    groups = [f"club {letter}" for letter in "ABCDEFG"[: rng.randint(3, 7)]]
    cells = [[int(rng.random() < 0.4) for _ in groups] for _ in graph]
    frame = pd.DataFrame(cells, list(graph), groups)
    ties = [pair for pair, cell in frame.stack().items() if cell]
    if rng.random() < 0.5:
        return rng.choice([by_pandas, by_r])(frame, rng, index=True), [*graph, *groups], ties
    frame = pd.DataFrame(ties, columns=["person", "club"]).assign(**extra_columns(rng, len(ties)))
    return _saved(frame, rng, may_lack_header=False), {end for tie in ties for end in tie}, ties


LAYOUTS = [edge_list, contacts, networkx_list, matrix, long_form, nominations, two_mode]
