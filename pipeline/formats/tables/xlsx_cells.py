"""What the spreadsheet library does not tell: how far a sheet reaches, and which cells hold errors."""

import io
import re
import zipfile

from defusedxml import ElementTree

from pipeline.formats.problems import MAX_CELLS, Unreadable
from pipeline.formats.values import UNCALCULATED

Faults = dict[tuple[int, int], str]  # by row and column, from 0
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\b[^<>]*?\br="([A-Z]{1,7})(\d{1,10})"[^<>]*(?<!/)>')
_ERROR_CELL = re.compile(
    rb'<c r="([A-Z]{1,7})(\d{1,10})"[^<>]* t="e"[^<>]*>(?:<f[^<>]*>[^<]*(?:</f>)?)?<v>(#[^<]*)<'
)
_UNCALCULATED_CELL = re.compile(
    rb'<c r="([A-Z]{1,7})(\d{1,10})"(?: s="\d+")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


def inspect_sheets(data: bytes) -> dict[str, Faults]:
    """The faulty cells of each sheet, which the library takes for empty.

    Refuses a sheet with far-flung cells, since the library would fill the whole rectangle around them.
    """
    if not data.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        return {name: _faults(archive.read(path)) for name, path in _sheet_paths(archive).items()}


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    paths = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = next((targets.get(id) for key, id in sheet.attrib.items() if key.endswith("}id")), None)
        if target:
            paths[sheet.get("name", "")] = "xl/" + target.removeprefix("/").removeprefix("xl/")
    return paths


def _faults(sheet: bytes) -> Faults:
    if cells := _FILLED_CELL.findall(sheet):
        width = 1 + max(map(_column_index, {column for column, _ in cells}))
        if width * max(int(row) for _, row in cells) > MAX_CELLS:
            raise Unreadable(f"a sheet spans more than the limit of {MAX_CELLS:,} cells")
    errors = [(column, row, text.decode()) for column, row, text in _ERROR_CELL.findall(sheet)]
    errors += [(column, row, UNCALCULATED) for column, row in _UNCALCULATED_CELL.findall(sheet)]
    return {(max(0, int(row) - 1), _column_index(column)): text for column, row, text in errors}


def _column_index(letters: bytes) -> int:
    index = 0
    for letter in letters:
        index = 26 * index + letter - ord("A") + 1
    return index - 1
