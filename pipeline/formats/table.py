"""Rows of cells, from a text file or a sheet, before anything is known about their meaning."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import itemgetter

from pipeline.formats.problems import Unreadable
from pipeline.network import Attributes

SAMPLE = 2000  # guesses about columns rest on so many rows
SPACES = " "
SHEET = "sheet"
_PADDING = " \t\n\v\f\0\xa0\u2002\u2003\u2009\u200b\u202f\u3000\ufeff"
_FEWEST_TO_SHOW_A_CUT = 20  # so many full rows, then a short one without a line end


@dataclass
class Table:
    """Cells are trimmed, and no row is empty."""

    rows: list[list[str]]
    lines: Sequence[int]
    separator: str
    comments: list[tuple[int, str]] = field(default_factory=list)  # those above the first row
    ends_mid_line: bool = False
    row_attributes: Attributes = field(default_factory=dict)  # written as `{'weight': 2}` after the cells
    warnings: list[str] = field(default_factory=list)

    def from_row(self, start: int) -> Table:
        attributes = {key: values[start:] for key, values in self.row_attributes.items()}
        return replace(self, rows=self.rows[start:], lines=self.lines[start:], row_attributes=attributes)

    def keeping(self, kept: Sequence[int]) -> Table:
        attributes = {key: [values[i] for i in kept] for key, values in self.row_attributes.items()}
        rows, lines = [self.rows[i] for i in kept], [self.lines[i] for i in kept]
        return replace(self, rows=rows, lines=lines, row_attributes=attributes)

    @cached_property
    def lengths(self) -> Counter[int]:
        return Counter(map(len, self.rows))

    @cached_property
    def width(self) -> int:
        """Up to the last column that holds anything."""
        longest = max(self.lengths, default=0)
        if any(extent(row) == longest for row in self.rows[:SAMPLE]):
            return longest
        return max(map(extent, self.rows), default=0)

    @property
    def decimal_comma(self) -> bool:
        return self.separator == ";"

    def column(self, index: int) -> list[str]:
        if index < min(self.lengths, default=0):
            return list(map(itemgetter(index), self.rows))
        return [row[index] if index < len(row) else "" for row in self.rows]

    def sample(self, index: int, start: int = 0) -> list[str]:
        """The first filled cells of a column."""
        return [row[index] for row in self.rows[start:SAMPLE] if index < len(row) and row[index]]

    def check_last_row(self) -> None:
        """A file that stops within its last row has a short row and no line end."""
        if not self.ends_mid_line or len(self.rows) < 3 or len(self.lengths) != 2:
            return
        last = len(self.rows[-1])
        if self.lengths[last] == 1 and last < max(self.lengths):
            if len(self.rows) >= _FEWEST_TO_SHOW_A_CUT:
                cause = "the last row is incomplete; is the file cut short? If not, add a line end"
                raise Unreadable(cause, self.lines[-1])
            self.warnings.append(f"the last row, on line {self.lines[-1]}, is shorter than the others")


def trimmed(cell: str) -> str:
    return cell.strip(_PADDING)


def needs_trimming(text: str, separator: str) -> bool:
    """False only where no cell has padding, which spares large files a pass over all cells."""
    edges = (f" {separator}", f"{separator} ", " \n", "\n ", '"', *_PADDING[1:].replace("\n", ""))
    return text[:1] == " " or text[-1:] == " " or any(edge in text for edge in edges if edge != separator)


def extent(row: Sequence[str]) -> int:
    """The length of a row without the empty cells at its end."""
    length = len(row)
    while length and not row[length - 1]:
        length -= 1
    return length


def padded(row: Sequence[str], width: int) -> list[str]:
    return [*row[:width], *[""] * (width - len(row))]
