"""What `pipeline inspect` shows: how a source was read, and what came of it."""

from typing import Any

import numpy as np

from pipeline.formats.pruning import component_labels
from pipeline.network import Attributes, Direction, Network
from pipeline.output import wording
from pipeline.output.terminal.printing import print_facts, print_lines, print_rows
from pipeline.output.text import value_text

_SHOWN = 5
_MOST_COLUMNS = 30
_SIGNS = {Direction.UNDIRECTED: "--", Direction.FORWARD: "->", Direction.BOTH: "<->"}


def inspection(network: Network) -> dict[str, Any]:
    report, names, degrees = network.report, network.names, network.degrees
    sizes = np.sort(np.bincount(component_labels(network)))[::-1]
    first_ties = zip(
        *(column[:_SHOWN].tolist() for column in (network.sources, network.targets, network.directions)),
        strict=True,
    )
    return {
        "network": network.name,
        "format": report.format,
        "encoding": report.encoding,
        "ends": list(report.columns),
        "relations": list(report.relations),
        "nodes": network.nodes,
        "edges": network.edges,
        "loops_dropped": report.loops_dropped,
        "duplicates_merged": report.duplicates_merged,
        "components": len(sizes),
        "largest_components": sizes[:_SHOWN].tolist(),
        "isolates": int((degrees == 0).sum()),
        "largest_degrees": [
            {"id": network.ids[vertex], "name": names[vertex], "degree": int(degrees[vertex])}
            for vertex in np.argsort(-degrees, kind="stable")[:_SHOWN].tolist()
        ],
        "first_ties": [
            {"source": names[u], "target": names[v], "direction": _SIGNS[way]} for u, v, way in first_ties
        ],
        "columns": [{"column": name, "holds": kind, "part": part} for name, kind, part in report.parts],
        "evidence": list(report.evidence),
        "attributes": [
            *_attributes(network.vertex_attributes, "vertices"),
            *_attributes(network.tie_attributes, "ties"),
        ],
        "reading": report.account(),
    }


def print_inspection(network: Network) -> None:
    found, short = inspection(network), wording.shortened
    ties = (
        f"{short(tie['source'])} {tie['direction']} {short(tie['target'])}" for tie in found["first_ties"]
    )
    largest = ", ".join(f"{size:,}" for size in found["largest_components"])
    facts = {
        "format": ", ".join(filter(None, (found["format"], found["encoding"]))),
        "ends": ", ".join(found["ends"]),
        "relations": ", ".join(map(short, found["relations"])),
        "kept": wording.part_analysed(network.report),
        "first ties": "; ".join(ties),
        "loops dropped": f"{found['loops_dropped']:,}",
        "repeats merged": f"{found['duplicates_merged']:,}",
        "components": f"{found['components']:,}" + f" (the largest: {largest})" * (found["components"] > 1),
        "isolates": f"{found['isolates']:,}",
        "largest degrees": ", ".join(
            f"{short(v['name'])} ({v['degree']:,})" for v in found["largest_degrees"]
        ),
    }
    print_facts(
        network,
        None,
        [(label, line) for label, line in facts.items() if line],
        wording.reading_notes(network.report),
    )
    print()
    if found["columns"]:
        print_rows(found["columns"], "Columns", limit=_MOST_COLUMNS)
    if found["evidence"]:
        print_lines("Why", found["evidence"])
    if found["attributes"]:
        print_rows(found["attributes"], "Attributes", limit=_MOST_COLUMNS)


def _attributes(attributes: Attributes, owner: str) -> list[dict[str, Any]]:
    rows = []
    for key, values in attributes.items():
        given = [value for value in values if value is not None]
        distinct = dict.fromkeys(value_text(value) if isinstance(value, list) else value for value in given)
        examples = [wording.shortened(value_text(value), 20) for value in list(distinct)[:3]]
        rows.append(
            {
                "attribute": key,
                "of": owner,
                "given": len(given),
                "distinct": len(distinct),
                "examples": examples,
            }
        )
    return rows
