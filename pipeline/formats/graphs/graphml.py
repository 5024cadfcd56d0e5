"""GraphML, with nested graphs flattened and yEd's labels taken as names."""

from typing import NamedTuple

from pipeline.formats.draft import Draft, Records, one_network
from pipeline.formats.graphs.xml_tree import Element, parse_xml
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import Unreadable, count_mismatch, is_count
from pipeline.formats.values import declared_value, find_key
from pipeline.network import Value


class _Key(NamedTuple):
    name: str
    kind: str


class _Keys:
    """The attributes that a file declares for its nodes, or for its edges."""

    def __init__(self, root: Element, owner: str) -> None:
        self._keys: dict[str, _Key] = {}
        self._defaults: dict[str, Value] = {}
        # A key that is declared for the owner beats a namesake that is declared for something else.
        for key in sorted(root.all("key"), key=lambda key: key.attributes.get("for") == owner):
            id = key.attributes.get("id", "")
            name, kind = key.attributes.get("attr.name", id), key.attributes.get("attr.type", "").lower()
            kind = "list" if "attr.list" in key.attributes else kind
            self._keys[id] = _Key(name, kind)
            for default in key.all("default"):
                if key.attributes.get("for", "all") in (owner, "all") and default.text.strip():
                    self._defaults[name] = declared_value(default.text, kind)

    def values(self, element: Element) -> dict[str, Value]:
        values = dict(self._defaults)
        for data in element.all("data"):
            id = data.attributes.get("key", "")
            key = self._keys.get(id) or _Key(id, "")
            if not data.children:
                values[key.name] = declared_value(data.text, key.kind) if data.text else None
            for drawn in data.descendants():
                if drawn.tag in ("NodeLabel", "EdgeLabel", "Label.Text") and drawn.text.strip():
                    values.setdefault("label", drawn.text.strip())
        return values


def read_graphml(text: str, options: ReadOptions) -> Draft:
    root = parse_xml(text, "graphml")
    node_keys, edge_keys = _Keys(root, "node"), _Keys(root, "edge")
    networks = []
    for graph in root.all("graph"):
        records = Records()
        _collect(graph, records, node_keys, edge_keys, directed=False)
        draft = records.draft("graphml")
        draft.name_by(find_key(draft.vertex_attributes, ("name", "label")))
        networks.append((graph.attributes.get("id", ""), draft))
    return one_network(networks, options.relation)


def _collect(graph: Element, records: Records, node_keys: _Keys, edge_keys: _Keys, directed: bool) -> None:
    if "edgedefault" in graph.attributes:
        directed = graph.attributes["edgedefault"].lower() == "directed"
    for tag in ("node", "edge"):
        promised, found = graph.attributes.get(f"parse.{tag}s", ""), sum(1 for _ in graph.all(tag))
        if is_count(promised) and int(promised) != found:
            raise count_mismatch(int(promised), found, tag, graph.line)
    for element in graph.children:
        given = element.attributes
        if element.tag == "node":
            records.add_vertex(given.get("id"), node_keys.values(element), element.line)
        elif element.tag == "edge":
            is_arc = given["directed"].lower() in ("true", "1") if "directed" in given else directed
            records.add_tie(
                given.get("source"), given.get("target"), is_arc, edge_keys.values(element), element.line
            )
        elif element.tag == "hyperedge":
            raise Unreadable("a hyperedge is not a tie between two vertices", element.line)
        elif element.tag in ("nodes", "edges"):  # no part of GraphML, but some exporters wrap their lists so
            _collect(element, records, node_keys, edge_keys, directed)
        for inner in element.all("graph"):
            _collect(inner, records, node_keys, edge_keys, directed)
