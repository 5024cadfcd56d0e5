"""NDEx's and Cytoscape's CX and CX2: a JSON list of aspects, each of which may come in fragments."""

from collections import defaultdict
from typing import Any

from pipeline.formats.draft import Draft, Records
from pipeline.formats.problems import Unreadable, count_mismatch
from pipeline.formats.values import declared_value, find_key, plain, text_of
from pipeline.network import Value

_Item = dict[str, Any]
_MARKS = {"CXVersion", "numberVerification", "metaData", "status"}
_SHORT_KEYS = {"n": "name", "r": "represents", "i": "interaction"}  # of CX 1


def is_cx(document: Any) -> bool:
    if not isinstance(document, list) or not document or not all(isinstance(part, dict) for part in document):
        return False
    return len(document[0]) <= 2 and any(
        "CXVersion" in part or isinstance(part.get("nodes"), list) or isinstance(part.get("metaData"), list)
        for part in document[:50]
    )


def read_cx(document: list[_Item]) -> Draft:
    aspects: dict[str, list[_Item]] = defaultdict(list)
    for part in document:
        for name, elements in part.items():
            if isinstance(elements, list):
                aspects[name] += [element for element in elements if isinstance(element, dict)]
    for status in aspects["status"]:
        if status.get("success") is False:
            raise Unreadable(f"the file says that its export failed ({status.get('error')}); export it again")
    records = Records()
    try:
        for node, values in _elements(aspects, "node"):
            records.add_vertex(_id(node), values)
        for edge, values in _elements(aspects, "edge"):
            records.add_tie(text_of(edge.get("s")), text_of(edge.get("t")), True, values)
    except (AttributeError, TypeError):
        raise Unreadable("the CX file's attributes are not laid out as its specification says") from None
    draft = records.draft("cx")
    draft.name_by(find_key(draft.vertex_attributes, ["name"]))
    if len(aspects["cySubNetworks"]) > 1:
        draft.warnings.append(f"united the {len(aspects['cySubNetworks'])} networks of this collection")
    return draft


def _id(element: _Item) -> str:
    return text_of(element.get("@id", element.get("id")))


def _elements(aspects: dict[str, list[_Item]], noun: str) -> list[tuple[_Item, dict[str, Value]]]:
    """CX2 declares aliases and defaults for the values under `v`; CX 1 lists each value apart."""
    elements = aspects[noun + "s"]
    for entry in aspects["metaData"]:
        promised = entry.get("elementCount")
        if entry.get("name") == noun + "s" and isinstance(promised, int) and promised > len(elements):
            raise count_mismatch(promised, len(elements), noun, None)
    declared = {
        k: v for part in aspects["attributeDeclarations"] for k, v in part.get(noun + "s", {}).items()
    }
    full_name = {entry["a"]: key for key, entry in declared.items() if "a" in entry}
    defaults = {key: plain(entry["v"]) for key, entry in declared.items() if "v" in entry}
    listed: dict[str, dict[str, Value]] = defaultdict(dict)
    for entry in aspects[noun + "Attributes"]:
        owners, value = entry.get("po"), entry.get("v")
        value = declared_value(value, str(entry.get("d"))) if isinstance(value, str) else plain(value)
        for owner in owners if isinstance(owners, list) else [owners]:
            listed[text_of(owner)][text_of(entry.get("n"))] = value
    return [
        (
            element,
            defaults
            | {name: plain(element[key]) for key, name in _SHORT_KEYS.items() if key in element}
            | {axis: plain(element[axis]) for axis in "xyz" if axis in element}
            | {full_name.get(key, key): plain(value) for key, value in (element.get("v") or {}).items()}
            | listed.get(_id(element), {}),
        )
        for element in elements
    ]
