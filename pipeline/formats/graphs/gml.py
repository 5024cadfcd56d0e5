"""GML, also with the repeated labels and edges, comments and raw UTF-8 that its grammar forbids."""

import html.entities
import re
from typing import NamedTuple, TypeAlias

from pipeline.formats.draft import Draft, Records, one_network
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import MAX_NESTING, Unreadable, shown, too_deep
from pipeline.formats.values import typed
from pipeline.network import Scalar, Value

_TOKEN = re.compile(r'\n|"[^"]*"|#[^\n]*|[\[\]"]|[^\s\[\]"]+')
_TOKEN_WITH_ESCAPES = re.compile(r'\n|"(?:\\.|[^"\\])*+"|#[^\n]*|[\[\]"]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&(#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z]\w*);")
_LIST_MARKER = "_networkx_list_start"  # precedes the only item of a list


class _Block(NamedTuple):
    line: int
    entries: "_Entries"


_Entries: TypeAlias = list[tuple[str, str | _Block]]


def read_gml(text: str, options: ReadOptions) -> Draft:
    try:
        entries = _parse(_TOKEN.findall(text))
    except Unreadable:
        if '\\"' not in text:
            raise
        entries = _parse([token.replace('\\"', "&quot;") for token in _TOKEN_WITH_ESCAPES.findall(text)])
    for key, value in entries:
        if key in ("node", "edge") and isinstance(value, _Block):
            raise Unreadable(f"{key!r} stands outside the graph; is there a ']' too many?", value.line)
    graphs = [value for key, value in entries if key.lower() == "graph" and isinstance(value, _Block)]
    if not graphs:
        raise Unreadable("there is no 'graph [' in this GML file")
    return one_network(map(_read_graph, graphs), options.relation)


def _parse(tokens: list[str]) -> _Entries:
    open_blocks = [_Block(1, [])]
    entries = open_blocks[0].entries
    line, key = 1, None
    for token in tokens:
        if token == "\n":
            line += 1
        elif token[0] == "#":
            continue
        elif token == '"':
            raise Unreadable("a quotation mark is never closed", line)
        elif key is None:
            if token == "]" and len(open_blocks) > 1:
                open_blocks.pop()
                entries = open_blocks[-1].entries
            elif token[0] in '[]"':
                raise Unreadable(f"{shown(token)} stands where a key should", line)
            else:
                key = token
        elif token == "]":
            raise Unreadable(f"the key {shown(key)} has no value", line)
        elif token == "[":
            if len(open_blocks) > MAX_NESTING:
                raise too_deep(line)
            open_blocks.append(_Block(line, []))
            entries.append((key, open_blocks[-1]))
            entries, key = open_blocks[-1].entries, None
        else:
            if key in ("node", "edge") and len(open_blocks) == 2 and token[0] != '"':
                raise Unreadable(f"'[' should follow {key!r}", line)
            entries.append((key, token))
            line, key = line + token.count("\n"), None
    if len(open_blocks) > 1 or key is not None:
        raise Unreadable("the file ends before this '[' is closed; is it cut short?", open_blocks[-1].line)
    return entries


def _read_graph(graph: _Block) -> tuple[str, Draft]:
    settings = {key.lower(): _text(value) for key, value in graph.entries if isinstance(value, str)}
    directed = settings.get("directed", "0").lower() in ("1", "true")
    records = Records()
    for key, block in graph.entries:
        if isinstance(block, str):
            continue
        if key.lower() == "node":
            (id, label), values = _split(block, ("id", "label"))
            records.add_vertex(id or label, values, block.line, label)
        elif key.lower() == "edge":
            (source, target), values = _split(block, ("source", "target"))
            is_arc = values.pop("directed") == 1 if values.get("directed") in (0, 1) else directed
            records.add_tie(source, target, is_arc, values, block.line)
        elif _holds_records(block):
            raise Unreadable(
                f"{shown(key)} holds nodes or edges, which belong directly in the graph", block.line
            )
    draft = records.draft("gml")
    if draft.names == draft.ids:
        draft.name_by("name")
    return settings.get("label") or settings.get("name", ""), draft


def _holds_records(block: _Block) -> bool:
    return any(key in ("node", "edge") and isinstance(value, _Block) for key, value in block.entries)


def _split(block: _Block, keys: tuple[str, str]) -> tuple[list[str | None], dict[str, Value]]:
    """The text of two keys, and the values of all others."""
    texts: list[str | None] = [None, None]
    others: _Entries = []
    for key, value in block.entries:
        if key.lower() in keys and isinstance(value, str) and texts[keys.index(key.lower())] is None:
            texts[keys.index(key.lower())] = _text(value)
        else:
            others.append((key, value))
    found: dict[str, list[Scalar]] = {}
    _flatten(_Block(block.line, others), "", found)
    return texts, {
        key: items[0] if len(items) == 1 else [item for item in items if item != _LIST_MARKER]
        for key, items in found.items()
    }


def _flatten(block: _Block, prefix: str, found: dict[str, list[Scalar]]) -> None:
    if _holds_records(block):
        raise Unreadable("nodes or edges stand inside this one; is a ']' missing?", block.line)
    for key, value in block.entries:
        if isinstance(value, _Block):
            _flatten(value, f"{prefix}{key}.", found)
        elif value.lower() != "nan":
            found.setdefault(prefix + key, []).append(_text(value) if value[0] == '"' else typed(value))


def _text(token: str) -> str:
    text = token[1:-1] if token[0] == '"' else token
    return _ENTITY.sub(_character, text) if "&" in text else text


def _character(entity: re.Match[str]) -> str:
    """`html.unescape` alone would drop control characters, and take `&copy2;` for `©2;`."""
    name = entity[1]
    if name[0] != "#":
        return html.entities.html5.get(name + ";", entity[0])
    code = int(name[2:], 16) if name[1] in "xX" else int(name[1:])
    return chr(code) if code < 0xD800 or 0xDFFF < code < 0x110000 else entity[0]
