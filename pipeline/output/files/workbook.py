"""Tables as xlsx. Text is never a formula, and what exceeds Excel's limits goes to more sheets."""

from __future__ import annotations

import math
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from pipeline.errors import InputError
from pipeline.output.atomic import replacing
from pipeline.output.terminal.printing import message
from pipeline.output.text import Columns, value_text

SHEET_ROWS = 1_048_575  # under the heading
_SHEET_COLUMNS = 16_384
_CELL_LENGTH = 32_767  # in UTF-16 units, of which a character takes up to two
_PIECE_LENGTH = 16_000
_EXACT_BELOW = 10**15
_LONG_TEXTS = "long_texts"


def write_workbook(path: Path, tables: Mapping[str, Columns]) -> None:
    for name, columns in tables.items():
        if len(columns) > _SHEET_COLUMNS:
            raise InputError(f"{path}: the {len(columns):,} columns of {name} do not fit a sheet; export CSV")
    with replacing(path) as draft, TemporaryDirectory() as scratch:
        writer = _Writer(Workbook(draft, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}))
        for name, columns in tables.items():
            writer.add_table(name, columns)
        warnings = writer.finish()
    for warning in warnings:
        message(f"Warning: {path}: {warning}")


class _Writer:
    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._heading = book.add_format({"bold": True, "bottom": 1})
        self._long_texts: list[str] = []
        self._warnings: list[str] = []

    def add_table(self, name: str, columns: Columns) -> None:
        length = len(next(iter(columns.values())))
        starts = range(0, max(1, length), SHEET_ROWS)
        if len(starts) > 1:
            self._warnings.append(f"the {length:,} rows of {name} are spread over {len(starts)} sheets")
        for number, start in enumerate(starts, start=1):
            sheet = self._book.add_worksheet(name if number == 1 else f"{name}_{number}")
            sheet.freeze_panes(1, 0)
            parts = [values[start : start + SHEET_ROWS] for values in columns.values()]
            for place, (key, values) in enumerate(zip(columns, parts, strict=True)):
                widest = max(len(value) for value in [key, *values[:200]] if isinstance(value, str))
                sheet.set_column(place, place, min(max(widest + 2, 9), 45))
                self._write_text(sheet, 0, place, key, self._heading)
            for row, cells in enumerate(zip(*parts, strict=True), start=1):
                for place, value in enumerate(cells):
                    self._write(sheet, row, place, value)

    def finish(self) -> list[str]:
        """Close the workbook, and return what its reader should be told."""
        if self._long_texts:
            pieces = [
                (number, text[start : start + _PIECE_LENGTH])
                for number, text in enumerate(self._long_texts, start=1)
                for start in range(0, len(text), _PIECE_LENGTH)
            ]
            self.add_table(_LONG_TEXTS, dict(zip(("text", "piece"), zip(*pieces, strict=True), strict=True)))
            self._warnings.append(
                f"text that is too long for a cell is in the sheet {_LONG_TEXTS}, in pieces"
            )
        try:
            self._book.close()
        except FileCreateError as error:
            raise error.args[0] from None  # the OSError
        return self._warnings

    def _write(self, sheet: Any, row: int, column: int, value: Any) -> None:
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif (isinstance(value, int) and abs(value) < _EXACT_BELOW) or (
            isinstance(value, float) and math.isfinite(value)
        ):
            sheet.write_number(row, column, value)
        elif value is not None:
            self._write_text(sheet, row, column, value_text(value))

    def _write_text(self, sheet: Any, row: int, column: int, text: str, *look: Any) -> None:
        text = text.encode(errors="backslashreplace").decode()
        if len(text) > _PIECE_LENGTH and len(text.encode("utf-16-le")) > 2 * _CELL_LENGTH:
            self._long_texts.append(text)
            text = f"[text {len(self._long_texts)} of the sheet {_LONG_TEXTS}]"
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for markup of its own
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], *look)
        else:
            sheet.write_string(row, column, text, *look)
