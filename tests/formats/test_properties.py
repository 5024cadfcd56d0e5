"""Seeded random networks: written and read again, damaged, and split in both of the ways that tables are."""

import os
import random
from contextlib import suppress

import networkx as nx
import pytest

from pipeline.errors import InputError
from pipeline.formats.tables import delimited
from tests.formats.helpers import sketch
from tests.formats.tables import test_edge_lists, test_matrices
from tests.formats.writers import WITH_NAMES, WITH_NUMBERS

ROUNDS = int(os.environ.get("FORMAT_ROUNDS", "30"))
AWKWARD_NAMES = [
    *["007", "7", "7.0", "0", "1", "1e3", "-1", "NA", "null", "nan", "True", "x", "a", "A", "C#", "50%"],
    *[
        "Doe, J.",
        "a;b",
        "a|b",
        'the "boss"',
        "O'Neil",
        "Mary Ann",
        "a\tb",
        "two\nlines",
        "<b>&amp;</b>",
        "[red]",
    ],
    *["../x", "{x}", "back\\", "Zoë", "李雷", "שלום", "👩‍🎨", "weight", "name", "id"],
]
SPLINTERS = [
    b'"',
    b"[",
    b"]",
    b"<",
    b"{",
    b",",
    b"\n",
    b"\t",
    b" ",
    b"\0",
    b"\xff",
    b"-1",
    b"*",
    b"#",
    b"99999",
    b"1e999",
]


def random_graph(rng):
    return nx.gnp_random_graph(rng.randint(2, 14), rng.choice([0.1, 0.3, 0.9]), seed=rng)


def pairs(ends):
    return {frozenset(pair) for pair in ends}


@pytest.mark.parametrize("suffix", WITH_NAMES)
def test_names_and_ties_come_back(read, suffix):
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        graph = random_graph(rng)
        graph = nx.relabel_nodes(graph, dict(enumerate(rng.sample(AWKWARD_NAMES, len(graph)))))
        network = read(WITH_NAMES[suffix](graph))
        ties = (
            (network.names[u], network.names[v])
            for u, v in zip(network.sources, network.targets, strict=True)
        )
        assert (sorted(network.names), pairs(ties)) == (sorted(graph), pairs(graph.edges)), seed


@pytest.mark.parametrize("suffix", WITH_NUMBERS)
def test_numbered_vertices_and_ties_come_back(read, suffix):
    for seed in range(ROUNDS):
        graph = random_graph(random.Random(seed))
        network = read(WITH_NUMBERS[suffix](graph), f"ties.{suffix}")
        ties = zip(network.sources.tolist(), network.targets.tolist(), strict=True)
        assert (network.nodes, pairs(ties)) == (len(graph), pairs(graph.edges)), seed


@pytest.mark.parametrize("values", [False, True, ["weight"]])
@pytest.mark.parametrize("separator", [" ", ",", "\t"])
def test_a_bare_list_is_read_rightly_or_refused(read, separator, values):
    refused = 0
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        graph = nx.gnm_random_graph(rng.randint(4, 12), rng.randint(1, 15), seed=rng)
        graph.remove_nodes_from(list(nx.isolates(graph)))
        nx.set_edge_attributes(graph, {edge: rng.randint(1, 4) for edge in graph.edges}, "weight")
        lines = list(nx.generate_edgelist(graph, separator, values))
        rng.shuffle(lines)
        try:
            network = read("\n".join(lines))
        except InputError:
            refused += 1
            continue
        ties = (
            (int(network.ids[u]), int(network.ids[v]))
            for u, v in zip(network.sources, network.targets, strict=True)
        )
        assert (network.nodes, pairs(ties)) == (len(graph), pairs(graph.edges)), lines
    assert refused <= ROUNDS // 30


@pytest.mark.parametrize(
    "suffix", ["matrix", "gml", "graphml", "gexf", "json", "dl", "mtx", "graph", "col", "gr", "g6"]
)
def test_a_file_that_states_its_size_is_never_read_in_part(read, suffix):
    data = (WITH_NAMES | WITH_NUMBERS)[suffix](nx.wheel_graph(6))
    whole = sketch(read(data, f"ties.{suffix}"))
    for end in range(len(",0,1"), len(data), len(data) // 100 + 1):
        with suppress(InputError):
            assert sketch(read(data[:end], f"ties.{suffix}")) == whole, data[:end]


def damaged(data, rng):
    start = rng.randrange(len(data))
    end = min(len(data), start + rng.choice([1, 1, 3, 20]))
    return rng.choice(
        [
            data[:start],
            data[end:],
            data[:start] + data[end:],
            data[:end] + data[start:],
            data[:start] + rng.choice(SPLINTERS) + data[start:],
            data[:start] + rng.choice(SPLINTERS) + data[end:],
            data[:start] + rng.randbytes(end - start) + data[end:],
        ]
    )


def check_result_or_clean_error(read, data, name="ties.txt", **options):
    message = ""
    try:
        network = read(data, name, **options)
    except InputError as error:
        message = str(error)
    if message:
        assert name in message
        assert message.isprintable()
    else:
        assert len(set(network.ids)) == len(network.names) == network.nodes == len(network.degrees), data
        assert all(len(values) == network.nodes for values in network.vertex_attributes.values()), data


@pytest.mark.parametrize("suffix", WITH_NAMES | WITH_NUMBERS)
def test_a_damaged_file_gives_a_result_or_a_clean_error(read, suffix):
    rng = random.Random(suffix)
    for _ in range(ROUNDS // 3):
        data = (WITH_NAMES | WITH_NUMBERS)[suffix](random_graph(rng))
        for _ in range(10):
            check_result_or_clean_error(read, damaged(data, rng), rng.choice([f"ties.{suffix}", "ties"]))


TABLES = [
    case[0]
    for module in (test_edge_lists, test_matrices)
    for case in [*module.READABLE.values(), *module.UNREADABLE.values()]
    if len(case[0]) < 1000
]


def test_large_tables_are_split_as_small_ones_are(read, monkeypatch):
    def outcome(data, fewest_packed_lines):
        monkeypatch.setattr(delimited, "FEWEST_PACKED_LINES", fewest_packed_lines)
        with suppress(InputError):
            network = read(data)
            return network.fingerprint(), network.report.warnings
        return "refused"

    rng = random.Random(0)
    for text in TABLES:
        for data in [text.encode(), *(damaged(text.encode(), rng) for _ in range(ROUNDS // 10))]:
            assert outcome(data, 0) == outcome(data, 10**9), data


def test_a_large_table_with_long_and_padded_names(read):
    rng = random.Random(0)
    names = [f"{'protein ' * rng.randint(0, 4)}{i}" for i in range(3000)]
    ties = [rng.sample(names, 2) for _ in range(delimited.FEWEST_PACKED_LINES)]
    network = read("from,to,weight\n" + "".join(f'"{u}", {v} ,{len(u)}\n' for u, v in ties))
    assert sketch(network) == " ".join(sorted({"-".join(sorted(tie)) for tie in ties}))
    assert network.tie_attributes["weight"] == [len(network.ids[u]) for u in network.sources]
