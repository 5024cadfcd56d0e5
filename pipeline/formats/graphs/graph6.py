"""graph6 and sparse6: one graph a line, with vertices numbered from 0."""

import re

from pipeline.formats.draft import Draft, Ties, numbered, pick_network
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import Unreadable, count_mismatch, declared_vertices

_LINE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")


def is_graph6(text: str) -> bool:
    first_line = text.lstrip().partition("\n")[0].rstrip()
    match = _LINE.fullmatch(first_line)
    if match is None or first_line.startswith(">>"):
        return first_line.startswith((">>graph6<<", ">>sparse6<<"))
    is_sized_right = bool(match[1]) or len(match[3]) == _graph6_length(_vertex_count(match[2]))
    return is_sized_right and all(
        map(_LINE.fullmatch, text.split("\n", 20)[:20][: text.rstrip().count("\n") + 1])
    )


def read_graph6(text: str, options: ReadOptions) -> Draft:
    import networkx as nx

    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    is_collection = len(lines) > 1
    number, line = lines[pick_network(numbered(len(lines)), options.relation) if is_collection else 0]
    match = _LINE.fullmatch(line)
    if match is None:
        raise Unreadable("this is neither graph6 nor sparse6", number)
    is_sparse, count = bool(match[1]), declared_vertices(_vertex_count(match[2]), number)
    if not is_sparse and len(match[3]) != _graph6_length(count):
        raise count_mismatch(_graph6_length(count), len(match[3]), "character", number)
    data = line[match.start(1) :].encode()
    edges = list((nx.from_sparse6_bytes if is_sparse else nx.from_graph6_bytes)(data).edges())
    ties = Ties.of([u for u, _ in edges], [v for _, v in edges], False)
    return Draft(
        "sparse6" if is_sparse else "graph6", numbered(count, first=0), ties, is_relation_picked=is_collection
    )


def _vertex_count(prefix: str) -> int:
    count = 0
    for character in prefix[{1: 0, 4: 1, 8: 2}[len(prefix)] :]:
        count = count * 64 + ord(character) - ord("?")
    return count


def _graph6_length(count: int) -> int:
    return (count * (count - 1) // 2 + 5) // 6
