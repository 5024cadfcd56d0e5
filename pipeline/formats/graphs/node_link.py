"""Node-link JSON, as d3, networkx, Cytoscape, graphology, vis.js, VOSviewer and JGF write it."""

import json
import re
from typing import Any

from pipeline.formats.draft import Draft, Records, distinct_ids, numbered, one_network
from pipeline.formats.graphs.cx import is_cx, read_cx
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import MAX_NESTING, Unreadable, listing, shown, too_deep
from pipeline.formats.values import find_key, plain, text_of
from pipeline.formats.vocabulary import named_ends

_Item = dict[str, Any]
_NODE_LISTS = ("nodes", "vertices", "items")
_LINK_LISTS = ("links", "edges", "relationships", "ties", "arcs", "connections")
_WRAPPED_VALUES = ("data", "attributes", "metadata", "properties")
_HALF_CHARACTER = re.compile(r"\\u[dD][89a-fA-F]")


def read_json(text: str, options: ReadOptions) -> Draft:
    document = _parse(text)
    if is_cx(document):
        return read_cx(document)
    graphs = document.get("graphs") if isinstance(document, dict) else None
    if not isinstance(graphs, list) or not graphs:
        return _read_graph(document, options)
    titles = [
        text_of(graph.get("id") or graph.get("label")) if isinstance(graph, dict) else "" for graph in graphs
    ]
    return one_network(
        zip(titles, [_read_graph(graph, options) for graph in graphs], strict=True), options.relation
    )


def _parse(text: str) -> Any:
    try:
        try:
            document = json.loads(text, strict=False)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            document = _parse_lines(text, error)
        _check_depth(document)
        if _HALF_CHARACTER.search(text):
            json.dumps(document, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the JSON ends too early; is the file cut short?" if is_cut else f"broken JSON: {error.msg}"
        raise Unreadable(f"{cause} (column {error.colno})", error.lineno) from None
    except RecursionError:
        raise too_deep(None) from None
    except ValueError:
        raise Unreadable("the JSON holds half a character, or a number of thousands of digits") from None
    return document


def _parse_lines(text: str, error: json.JSONDecodeError) -> list[Any]:
    """JSON Lines: one link a line."""
    try:
        return [json.loads(line) for line in text.split("\n") if line.strip()]
    except json.JSONDecodeError:
        raise error from None


def _check_depth(document: Any) -> None:
    level = [document]
    for _ in range(MAX_NESTING + 1):
        containers = (
            item.values() if isinstance(item, dict) else item
            for item in level
            if isinstance(item, dict | list)
        )
        level = [item for container in containers for item in container]
        if not level:
            return
    raise too_deep(None)


def _read_graph(document: Any, options: ReadOptions) -> Draft:
    graph = _unwrap(document)
    nodes = _nodes(graph.get(find_key(graph, _NODE_LISTS) or "nodes", []))
    links = _links(graph, nodes)
    source_key, target_key = _end_keys(links, options)
    ends = [_end(link.pop(key, None)) for link in links for key in (source_key, target_key)]
    ids, ends = _resolve(nodes, ends)
    settings = graph.get("options")
    is_vosviewer = "items" in graph and source_key == "source_id"  # whose links have no direction
    directed = graph.get("directed") not in (False, "false") and not (
        is_vosviewer or (isinstance(settings, dict) and settings.get("type") == "undirected")
    )
    records = Records()
    for id, node in zip(ids, nodes, strict=True):
        records.add_vertex(id, {key: plain(value) for key, value in node.items()})
    for link, source, target in zip(links, ends[0::2], ends[1::2], strict=True):
        is_arc = link.pop("directed") if isinstance(link.get("directed"), bool) else directed
        is_arc = is_arc and link.get("undirected") is not True
        records.add_tie(text_of(source), text_of(target), is_arc, {key: plain(v) for key, v in link.items()})
    draft = records.draft("json")
    draft.name_by(find_key(draft.vertex_attributes, ("name", "label")))
    draft.columns = (source_key, target_key) if links else ()
    return draft


def _unwrap(document: Any) -> _Item:
    """The object that holds the lists of nodes and links."""
    if isinstance(document, list) and document:
        if not all(isinstance(item, dict) and isinstance(item.get("data"), dict) for item in document):
            return {"links": document}
        edges = [item for item in document if {"source", "target"} <= item["data"].keys()]
        return {
            "nodes": [item for item in document if not {"source", "target"} <= item["data"].keys()],
            "links": edges,
        }
    if isinstance(document, dict):
        if find_key(document, ("nodes", "vertices", *_LINK_LISTS)):
            return document
        for key in ("elements", "graph", "network", "data"):
            if document.get(key) and isinstance(document[key], dict | list):
                return {"directed": document.get("directed"), **_unwrap(document[key])}
    raise Unreadable("this JSON is not a network: it has no 'nodes' with 'links' or 'edges'")


def _flat(item: _Item) -> _Item:
    flat = {
        key: value for key, value in item.items() if key not in _WRAPPED_VALUES or not isinstance(value, dict)
    }
    for wrapper in _WRAPPED_VALUES:
        if isinstance(item.get(wrapper), dict):
            flat = (
                flat
                | item[wrapper]
                | {key: flat[key] for key in ("id", "key", "source", "target") if key in flat}
            )
    return flat


def _nodes(listed: Any) -> list[_Item]:
    if isinstance(listed, dict):
        return [(_flat(node) if isinstance(node, dict) else {}) | {"id": id} for id, node in listed.items()]
    if not isinstance(listed, list):
        raise Unreadable("'nodes' is not a list")
    return [_flat(node) if isinstance(node, dict) else {"id": node} for node in listed]


def _links(graph: _Item, nodes: list[_Item]) -> list[_Item]:
    keys = [key for key in graph if key.lower() in _LINK_LISTS]
    adjacency = graph.get("adjacency")
    if not keys and isinstance(adjacency, list) and len(adjacency) == len(nodes):
        if not all(
            isinstance(row, list) and all(isinstance(link, dict) for link in row) for row in adjacency
        ):
            raise Unreadable("'adjacency' does not list the links of each node")
        return [
            {"source": node.get("id"), "target": link.pop("id", None)} | link
            for node, row in zip(nodes, adjacency, strict=True)
            for link in row
        ]
    if not keys:
        raise Unreadable(f"there are nodes, but no 'links' or 'edges' among the keys {listing(list(graph))}")
    links = []
    for key in keys:
        listed = list(graph[key].values()) if isinstance(graph[key], dict) else graph[key]
        if not isinstance(listed, list):
            raise Unreadable(f"{shown(key)} is not a list")
        if len(listed) == 3 and all(
            isinstance(row, list) and row[2:] and row[i] == 0 for i, row in enumerate(listed)
        ):
            raise Unreadable(
                "this looks like a matrix; save it as CSV, or give each link a source and a target"
            )
        links += [_link(link, number, len(listed)) for number, link in enumerate(listed, 1)]
    return links


def _link(link: Any, number: int, count: int) -> _Item:
    if isinstance(link, dict):
        return _flat(link)
    if not isinstance(link, list) or len(link) not in (2, 3):
        raise Unreadable(f"link {number} of {count} is neither an object nor a pair")
    values = {} if len(link) == 2 else link[2] if isinstance(link[2], dict) else {"weight": link[2]}
    return values | {"source": link[0], "target": link[1]}


def _end_keys(links: list[_Item], options: ReadOptions) -> tuple[str, str]:
    keys = list(links[0]) if links else ["source", "target"]
    ends = named_ends(keys)
    source = options.source_column or (keys[ends.source] if ends else None)
    target = options.target_column or (keys[ends.target] if ends else None)
    if source is None or target is None:
        raise Unreadable(f"links have the keys {listing(keys)}; name their ends with --source and --target")
    return str(source), str(target)


def _end(end: Any) -> Any:
    """After a layout has run, d3 has put the nodes themselves in place of their ids."""
    if isinstance(end, dict):
        return next((end[key] for key in ("id", "index", "name") if key in end), None)
    return end


def _resolve(nodes: list[_Item], ends: list[Any]) -> tuple[list[str], list[Any]]:
    """The ids of the nodes, and the ends as such ids. Links may give an id, a name, or a position from 0."""
    if not nodes:
        return [], ends
    texts = {text_of(end) for end in ends}
    keys = [key for key in nodes[0] if all(node.get(key) is not None for node in nodes)]
    id_key = find_key(keys, ("id", "key", "nodeid")) or find_key(nodes[0], ["id"])
    own = [node.get(id_key) for node in nodes] if id_key else []
    positions = numbered(len(nodes), first=0)
    if len({repr(id) for id in own if not isinstance(id, float)}) > len({text_of(id) for id in own}):
        raise Unreadable("two nodes have ids that are the same as text, such as 7 and '7'")

    def taking(key: str) -> list[str]:
        return [text_of(node[key] if key == "name" else node.pop(key, None)) for node in nodes]

    if id_key and texts <= set(map(text_of, own)):
        return taking(id_key), ends
    are_positions = texts <= set(positions)
    if not are_positions or any(isinstance(end, str) for end in ends):
        for key in sorted(keys, key=lambda key: key.lower() not in ("name", "label")):
            labels = {text_of(node[key]) for node in nodes}
            if texts <= labels and len(labels) == len(nodes):
                return [text_of(node[key]) for node in nodes], ends
    if are_positions:
        # Numeric ids that merely lack one that a link names must not turn all links into positions.
        if any(text_of(id).isdigit() for id in own) and "0" not in texts and texts & set(map(text_of, own)):
            return taking(id_key or "id"), ends
        ids = distinct_ids(taking(id_key)) if id_key else positions
        return ids, [ids[int(text_of(end))] for end in ends]
    fallback = id_key or (
        None if all(text.isdigit() for text in texts) else find_key(keys, ("name", "label"))
    )
    return taking(fallback) if fallback else positions, ends
