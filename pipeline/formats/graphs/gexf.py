"""GEXF of any version. Hierarchies are flattened, and the ties of all times are united."""

from pipeline.formats.draft import WEIGHT, Draft, Records, one_network
from pipeline.formats.graphs.xml_tree import Element, parse_xml
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import count_mismatch, is_count
from pipeline.formats.values import declared_value, typed
from pipeline.network import Scalar, Value

_STRUCTURE = ("id", "source", "target", "type")


class _Attributes:
    """The attributes that a graph declares for its nodes, or for its edges."""

    def __init__(self, graph: Element, owner: str) -> None:
        self._declared: dict[str, tuple[str, str]] = {}
        self._defaults: dict[str, Value] = {}
        for group in graph.all("attributes"):
            for attribute in group.all("attribute") if group.attributes.get("class", "node") == owner else ():
                id = attribute.attributes.get("id", "")
                title, kind = (
                    attribute.attributes.get("title", id),
                    attribute.attributes.get("type", "").lower(),
                )
                self._declared[id] = (title, kind)
                for default in attribute.all("default"):
                    self._defaults[title] = declared_value(default.text, kind)

    def values(self, element: Element) -> dict[str, Value]:
        """A value that changes over time becomes a list."""
        values = dict(self._defaults)
        for key, text in element.attributes.items():
            if key not in _STRUCTURE and text and (key, element.tag) != ("label", "node"):
                values[key] = declared_value(text, "double") if key == WEIGHT else text
        for position in element.all("position"):
            values |= {axis: typed(text) for axis, text in position.attributes.items()}
        over_time: dict[str, list[Scalar]] = {}
        for given in element.all("attvalues", "attvalue"):
            id = given.attributes.get("for") or given.attributes.get("id", "")
            title, kind = self._declared.get(id, (id, "double" if id == WEIGHT else ""))
            value = declared_value(given.attributes.get("value", ""), kind)
            if isinstance(value, list):
                values[title] = value
            elif value is not None:
                over_time.setdefault(title, []).append(value)
        return values | {title: items if items[1:] else items[0] for title, items in over_time.items()}


def read_gexf(text: str, options: ReadOptions) -> Draft:
    graphs = parse_xml(text, "gexf").all("graph")
    return one_network(
        ((graph.attributes.get("timestamp", ""), _read_graph(graph)) for graph in graphs), options.relation
    )


def _read_graph(graph: Element) -> Draft:
    node_attributes, edge_attributes = _Attributes(graph, "node"), _Attributes(graph, "edge")
    usual_type = graph.attributes.get("defaultedgetype", "undirected")
    records = Records()
    for element in graph.descendants():
        given = element.attributes
        if element.tag == "node":
            values = node_attributes.values(element)
            records.add_vertex(given.get("id"), values, element.line, given.get("label"))
        elif element.tag == "edge":
            is_arc = given.get("type", usual_type).lower() in ("directed", "dir")
            values = edge_attributes.values(element)
            records.add_tie(given.get("source"), given.get("target"), is_arc, values, element.line)
        elif element.tag in ("nodes", "edges") and is_count(given.get("count", "")):
            found = sum(inner.tag == element.tag[:-1] for inner in element.descendants())
            if int(given["count"]) > found:
                raise count_mismatch(int(given["count"]), found, element.tag[:-1], element.line)
    return records.draft("gexf")
