import networkx as nx

from pipeline.domination.analysis import analyse_network
from pipeline.network import Network
from pipeline.options import Options

RESULT_LABELS = {
    "AlwaysDominant",
    "PossiblyDominant",
    "NeverDominant",
    "Ego",
    "PrivateAlter",
    "PublicAlter",
    "Unreached",
}
RESTORE = """UNWIND $nodes AS row CREATE (node:$(row[0])) SET node = row[1]
    WITH collect(node) AS nodes
    UNWIND $relationships AS row
    WITH row, nodes[row[0]] AS source, nodes[row[2]] AS target
    CREATE (source)-[link:$(row[1])]->(target) SET link = row[3]"""
HOSTILE = [
    "</script>",
    'it\'s "quoted"',
    "`) DETACH DELETE n //",
    "\\u0060 $name {x}",
    "=1+1",
    "[red]",
    "../x",
    "two\nlines",
    "שלום \u202e",
]


def network_of(name, graph, **details):
    """`graph` is a networkx graph or a list of ties."""
    graph = graph if isinstance(graph, nx.Graph) else nx.Graph(graph)
    number = {node: index for index, node in enumerate(graph)}
    sources, targets = ([number[tie[end]] for tie in graph.edges] for end in (0, 1))
    return Network.from_listed_ties(
        name, [str(node) for node in graph], sources, targets, directed=graph.is_directed(), **details
    )


def analysed(network, **options):
    return analyse_network(network, Options(workers=1, **options))


def solve(store, name, **options):
    result = analysed(store.load(name), **options)
    store.write(result)
    return result


def ingest_and_solve(store, name, graph, **options):
    store.ingest(network_of(name, graph))
    return solve(store, name, **options)


def contents(result):
    """All that a report or an export shows of a result."""
    return (
        result.network.fingerprint(),
        result.summary(),
        result.vertex_columns(),
        result.tie_columns(),
        result.set_columns(),
        result.ego_columns(),
    )


def status(store, name):
    (row,) = store.networks(name)
    return row


def actors(cypher, name):
    rows = cypher("MATCH (a:Actor {network: $name}) RETURN a", name=name)
    return {row["a"].get("id"): row["a"] for row in rows}


def nodes_of(cypher, name):
    """How many nodes of any label belong to the network."""
    text = "MATCH (n) WHERE $name IN [n.network, n.pipeline_key] RETURN count(n) AS count"
    return cypher(text, name=name)[0]["count"]


def picture(cypher, tag):
    """Everything about the nodes whose `tag` property is this one, and about their relationships."""
    return cypher(
        """MATCH (n {tag: $tag}) WITH n ORDER BY elementId(n)
        RETURN elementId(n) AS element, labels(n) AS labels, properties(n) AS properties,
          COLLECT { MATCH (n)-[r]-() RETURN [elementId(r), properties(r)] ORDER BY elementId(r) } AS links""",
        tag=tag,
    )
