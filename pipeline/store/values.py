"""Neo4j's own types of value as plain ones, also where the driver cannot decode them."""

from __future__ import annotations

from datetime import datetime, timedelta
from typing import Any

from pipeline.network import Value

_EPOCH = datetime(1970, 1, 1)
_DAY_SECONDS = 86_400
_CYCLE_YEARS, _CYCLE_DAYS = 400, 146_097  # after which the Gregorian calendar repeats
_SCALARS = {str, int, float, bool}


def plain(value: Any) -> Value:
    """Dates, points and Neo4j's other own types become text."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, list):
        if set(map(type, value)) <= _SCALARS:
            return value
        return [item if type(item) in _SCALARS else _text(item) for item in value]
    return _text(value)


def sendable(value: Any) -> Any:
    """A value that was read, in the form in which the driver can send it back unchanged."""
    if isinstance(value, list):
        return [sendable(item) for item in value]
    return getattr(value, "raw_data", value)


def _text(value: Any) -> str:
    if isinstance(value, bytes | bytearray):
        return value.hex()
    # For a year outside 1 to 9999, or a time zone that it lacks, the driver hands on Bolt's own structure.
    structure = getattr(value, "raw_data", None)
    if structure is None:
        return str(value)
    if structure.tag == b"D":
        return _iso_8601(structure.fields[0] * _DAY_SECONDS).partition("T")[0]
    if structure.tag not in (b"d", b"I", b"i"):
        return f"{structure.tag.decode('latin-1')}{list(structure.fields)}"
    seconds, nanoseconds, *zone = structure.fields
    offset = zone[0] if structure.tag == b"I" else 0
    text = f"{_iso_8601(seconds + offset)}.{nanoseconds:09}"
    if structure.tag == b"I":
        hours, rest = divmod(abs(offset), 3600)
        text += f"{'-' if offset < 0 else '+'}{hours:02}:{rest // 60:02}" + (
            f":{rest % 60:02}" * (rest % 60 > 0)
        )
    return f"{text}+00:00[{zone[0]}]" if structure.tag == b"i" else text


def _iso_8601(seconds: int) -> str:
    """For any year, with a sign outside 0 to 9999, as Cypher writes and reads it."""
    cycles, rest = divmod(seconds, _CYCLE_DAYS * _DAY_SECONDS)
    moment = _EPOCH + timedelta(seconds=rest)
    year = moment.year + cycles * _CYCLE_YEARS
    return (
        f"{year:04}{moment:-%m-%dT%H:%M:%S}" if 0 <= year <= 9999 else f"{year:+05}{moment:-%m-%dT%H:%M:%S}"
    )
