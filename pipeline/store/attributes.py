"""A file's attributes as Neo4j properties, and back, with nothing lost."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Collection, Iterable
from contextlib import suppress
from typing import Any

from pipeline.network import Attributes
from pipeline.store.layout import BOOKKEEPING, JSON_KEYS, LONGEST_NAME, is_unicode
from pipeline.store.values import plain

COLLISION_PREFIX = "attr_"


def property_name(key: str, reserved: Collection[str]) -> str:
    """The property that holds the attribute `key`. Different keys get different properties."""
    if len(key) > LONGEST_NAME or "\0" in key or not is_unicode(key):
        digest = hashlib.sha256(key.encode(errors="surrogatepass")).hexdigest()
        return f"{BOOKKEEPING}attribute_{digest[:16]}"
    stem = key
    while stem.startswith(COLLISION_PREFIX):
        stem = stem.removeprefix(COLLISION_PREFIX)
    collides = not stem or stem in reserved or stem.startswith(BOOKKEEPING)
    return COLLISION_PREFIX + key if collides else key


def to_properties(attributes: Attributes, reserved: Collection[str], rows: slice) -> list[dict[str, Any]]:
    """One map of properties for each row. A value that Neo4j cannot hold exactly becomes JSON text."""
    maps: list[dict[str, Any]] = [{} for _ in range(rows.start, rows.stop)]
    for key, column in attributes.items():
        name = property_name(key, reserved)
        for properties, value in zip(maps, column[rows], strict=True):
            if value is None:
                continue
            if _fits(value):
                properties[name] = value
            else:
                properties[name] = json.dumps(value)
                properties.setdefault(JSON_KEYS, []).append(name)
    return maps


def attribute_keys(
    declared: Iterable[str], found: Iterable[str], reserved: Collection[str]
) -> dict[str, str]:
    """Each attribute's property: the file's own in their order, then those that were added in Neo4j."""
    names = {key: property_name(key, reserved) for key in declared}
    taken = {*names, *names.values(), *reserved}
    added = sorted(name for name in found if name not in taken)
    return names | {name: name for name in added}


def from_properties(columns: dict[str, list[Any]], names: dict[str, str], length: int) -> Attributes:
    """The attributes held by `columns`, which has one list of values for each property."""
    attributes: Attributes = {
        key: [plain(value) for value in columns[name]] if name in columns else [None] * length
        for key, name in names.items()
    }
    key_of = {name: key for key, name in names.items()}
    for row, encoded in enumerate(columns.get(JSON_KEYS, ())):
        for name in encoded or ():
            with suppress(KeyError, TypeError, ValueError):  # edited since: the new value stands
                attributes[key_of[name]][row] = json.loads(columns[name][row])
    return attributes


def _fits(value: object) -> bool:
    if isinstance(value, str):
        return is_unicode(value)
    if isinstance(value, int):
        return -(2**63) <= value < 2**63
    if isinstance(value, list):
        kinds = set(map(type, value))
        return len(kinds) <= 1 and list not in kinds and all(map(_fits, value))
    return isinstance(value, float)
