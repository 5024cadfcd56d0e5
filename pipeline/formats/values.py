"""Text and foreign objects to the plain values that attributes hold."""

import datetime
import json
import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal

import numpy as np

from pipeline.formats.problems import MAX_CELLS, Unreadable
from pipeline.network import Attributes, Scalar, Value

UNCALCULATED = "#UNCALCULATED!"  # stands for a formula that was saved without its value
SPREADSHEET_ERRORS = frozenset(
    {"#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!", UNCALCULATED}
)
MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", ".", "?"})
PADDING = " \t\n\v\f\0\xa0\u2002\u2003\u2009\u200b\u202f\u3000\ufeff"
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?")
_FLOAT = re.compile(r"-?(0|[1-9]\d*)(\.0+|,00?|(\.\d+)?[eE]\+\d\d)")
_WITH_COMMA = re.compile(r"[-+]?(\d+|\d{1,3}([. \xa0\u202f]\d{3})+),\d+([eE][-+]?\d+)?")
_WITH_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_LEADING_ZERO = re.compile(r"^[-+]?0\d", re.MULTILINE)
_PLAIN_DIGITS = re.compile(r"[-+.\deE\n]*")


def trimmed(cell: str) -> str:
    return cell.strip(PADDING)


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text) or _WITH_COMMA.fullmatch(text) or _WITH_THOUSANDS.fullmatch(text))


def is_numeric(cells: Sequence[str]) -> bool:
    """Nearly all that are given are numbers."""
    given = [cell for cell in cells if cell.lower() not in MISSING]
    return bool(given) and sum(map(is_number, given)) >= 0.75 * len(given)


def number_of(text: str, decimal_comma: bool = False) -> int | float | None:
    """None for other text, and for `1,234` unless commas are known to be decimal."""
    if not _NUMBER.fullmatch(text):
        if _WITH_COMMA.fullmatch(text) and (decimal_comma or not _WITH_THOUSANDS.fullmatch(text)):
            text = re.sub(r"[.\s]", "", text).replace(",", ".")
        elif _WITH_THOUSANDS.fullmatch(text) and ("." in text or text.count(",") > 1):
            text = text.replace(",", "")
        else:
            return None
    if len(text) <= 18 and text.lstrip("+-").isdigit():
        return int(text)
    number = float(text)
    return number if math.isfinite(number) else None


def without_point(text: str) -> str:
    """A whole number as pandas, numpy and R can write it (`2.0`, `1e+05`) in digits; other text as it is."""
    if (
        _FLOAT.fullmatch(text)
        and (number := float(text.replace(",", "."))).is_integer()
        and abs(number) < 2**53
    ):
        return str(int(number))
    return text


def typed(text: str, decimal_comma: bool = False) -> Scalar:
    """A number where that loses nothing: `007` and codes of twenty digits stay text."""
    if _LEADING_ZERO.match(text) or (len(text) > 18 and text.lstrip("+-").isdigit()):
        return text
    number = number_of(text, decimal_comma)
    return text if number is None else number


def typed_column(cells: Sequence[str], decimal_comma: bool = False) -> list[Value]:
    """Numbers if all cells are numbers or missing, and else text."""
    if (numbers := _plain_numbers(cells)) is not None:
        return numbers
    distinct = set(cells)
    decimal_comma = decimal_comma or any(
        _WITH_COMMA.fullmatch(cell) and not _WITH_THOUSANDS.fullmatch(cell)
        for cell in distinct
        if "," in cell
    )
    values: dict[str, Scalar] = {}
    for cell in distinct:
        if cell.lower() not in MISSING:
            values[cell] = typed(cell, decimal_comma)
            if isinstance(values[cell], str):
                return [cell or None for cell in cells]
    if not values:
        return [cell or None for cell in cells]
    if any(isinstance(value, float) for value in values.values()):
        values = {cell: float(value) for cell, value in values.items()}
    return list(map(values.get, cells))


def _plain_numbers(cells: Sequence[str]) -> list[Value] | None:
    """The usual column of weights, at the speed of `float`."""
    joined = "\n".join(cells)
    if not _PLAIN_DIGITS.fullmatch(joined) or _LEADING_ZERO.search(joined):
        return None
    try:
        if "." not in joined:
            return list(map(int, cells)) if max(map(len, cells), default=0) <= 18 else None
        numbers = list(map(float, cells))
    except ValueError:
        return None
    return list(numbers) if all(map(math.isfinite, numbers)) else None


def text_of(value: object) -> str:
    """A cell or identifier as text: a whole number has no point, and a date no midnight."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, float | np.floating) and float(value).is_integer() and abs(float(value)) < 1e21:
        return str(int(value))
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat().removesuffix("T00:00:00")
    return "" if value is None else str(value)


def plain(value: object) -> Value:
    """What JSON and Neo4j can both hold. Nested structures become JSON text."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, list | tuple) and not any(isinstance(item, _NESTED) for item in value):
        return [item for item in map(_plain_scalar, value) if item is not None]
    if isinstance(value, _NESTED):
        try:
            return json.dumps(value, ensure_ascii=False, default=str)
        except (TypeError, ValueError):
            return str(value)
    return _plain_scalar(value)


_NESTED = (list, tuple, dict)


def _plain_scalar(value: object) -> Scalar | None:
    if isinstance(value, np.number | np.bool_):
        value = value.item()
    if isinstance(value, Decimal):
        value = float(value)
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, int):
        return int(value) if -(2**63) <= value < 2**63 else format(Decimal(value), "f")
    if isinstance(value, float):
        return None if math.isnan(value) else float(value) if math.isfinite(value) else str(value)
    return text_of(value)


def declared_value(text: str, kind: str) -> Value:
    """A value of the type that an XML file declares for it; text that does not fit the type stays text."""
    word = text.strip()
    if kind.startswith("list") and word.startswith("["):
        try:
            return plain(json.loads(word))
        except (ValueError, RecursionError):
            return text
    if kind == "boolean":
        return {"true": True, "1": True, "false": False, "0": False, "": None}.get(word.lower(), text)
    if kind in ("int", "integer", "long", "short", "byte", "float", "double", "bigdecimal"):
        if word.lower() in ("", "nan"):
            return None
        if re.fullmatch(r"-?[0-9]{19}", word):
            return plain(int(word))
        number = number_of(word)
        if number is None:
            return text
        return float(number) if kind in ("float", "double", "bigdecimal") else number
    return text


def columns_of(records: Sequence[Mapping[str, Value]]) -> Attributes:
    keys = dict.fromkeys(key for record in records for key in record)
    if len(keys) * len(records) > MAX_CELLS:
        raise Unreadable(f"the attributes would fill more than the limit of {MAX_CELLS:,} cells")
    return {key: [record.get(key) for record in records] for key in keys}


def unused_name(name: str, taken: Collection[str]) -> str:
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name}_{number}"
    return candidate


def squeezed(name: str) -> str:
    """`combinedscore` for `Combined score`."""
    return "".join(filter(str.isalnum, name.casefold()))


def find_key(keys: Iterable[str], wanted: Iterable[str]) -> str | None:
    """The key that comes first in `wanted`, whatever its letter case and punctuation."""
    spelling = {squeezed(key): key for key in reversed(list(keys))}
    return next((spelling[word] for word in wanted if word in spelling), None)
