"""Rows of cells, from a text file or a sheet, before anything is known about their meaning."""

from __future__ import annotations

import copy
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pipeline.formats.draft import distinct_ids, index_labels
from pipeline.formats.problems import MAX_CELLS, MAX_COLUMNS, Unreadable
from pipeline.formats.tables.packed_rows import PackedRows
from pipeline.formats.values import typed_column
from pipeline.network import Attributes, Indices, Value

SAMPLE = 2000  # guesses about columns rest on so many rows
SPACES = " "
SHEET = "sheet"
_FEWEST_TO_SHOW_A_CUT = 20  # so many full rows, then a short one without a line end


class Labels(NamedTuple):
    ids: list[str]  # in order of appearance
    positions: Indices  # for each row and column; −1 for an empty cell


@dataclass
class Table:
    """Cells are trimmed, and no row is empty. Tables made from one another share their `warnings`."""

    rows: list[list[str]] | PackedRows
    lines: Sequence[int]
    separator: str
    comments: list[tuple[int, str]] = field(default_factory=list)  # with their lines
    ends_mid_line: bool = False
    row_attributes: Attributes = field(default_factory=dict)  # written as `{'weight': 2}` after the cells
    warnings: list[str] = field(default_factory=list)
    typed: Callable[[int], list[Value]] | None = None  # a DataFrame's own values in a column, by line from 1

    def branch(self) -> Table:
        """The same table with warnings of its own, for one of several readings."""
        table = copy.copy(self)
        table.warnings = list(self.warnings)
        return table

    def from_row(self, start: int) -> Table:
        rows = (
            self.rows.taking(slice(start, None)) if isinstance(self.rows, PackedRows) else self.rows[start:]
        )
        attributes = {key: values[start:] for key, values in self.row_attributes.items()}
        return replace(self, rows=rows, lines=self.lines[start:], row_attributes=attributes)

    def without(self, dropped: Iterable[int]) -> Table:
        unwanted = sorted(dropped)
        if unwanted == list(range(len(unwanted))):
            return self.from_row(len(unwanted))
        positions = np.delete(np.arange(len(self.rows)), unwanted)
        kept = positions.tolist()
        rows = (
            self.rows.taking(positions) if isinstance(self.rows, PackedRows) else [self.rows[i] for i in kept]
        )
        attributes = {key: [values[i] for i in kept] for key, values in self.row_attributes.items()}
        return replace(self, rows=rows, lines=[self.lines[i] for i in kept], row_attributes=attributes)

    def below(self, header: list[str], line: int) -> Table:
        rows = self.rows.below(header) if isinstance(self.rows, PackedRows) else [header, *self.rows]
        attributes = {key: [None, *values] for key, values in self.row_attributes.items()}
        return replace(self, rows=rows, lines=[line, *self.lines], row_attributes=attributes)

    def without_margin(self) -> Table:
        """Without the empty columns on the left."""
        if len(self.rows) == 1 or any(row[0] for row in self.rows):
            return self
        margin = min(next(i for i, cell in enumerate(row) if cell) for row in self.rows)
        return replace(self, rows=[row[margin:] for row in self.rows])

    @property
    def comments_above(self) -> list[tuple[int, str]]:
        return [(line, comment) for line, comment in self.comments if line < self.lines[0]]

    @cached_property
    def head(self) -> list[list[str]]:
        return self.rows[:SAMPLE]

    @cached_property
    def lengths(self) -> Counter[int]:
        if isinstance(self.rows, PackedRows):
            return +Counter(dict(enumerate(np.bincount(self.rows.lengths).tolist())))
        return Counter(map(len, self.rows))

    @cached_property
    def extents(self) -> Indices:
        """The length of each row without the empty cells at its end."""
        if not isinstance(self.rows, PackedRows):
            return np.array(list(map(extent, self.rows)), np.int64)
        extents = self.rows.lengths.copy()
        for column in reversed(range(1, max(self.lengths, default=0))):
            last = np.flatnonzero(extents == column + 1)
            texts, codes = self.rows.taking(last).coded([column])
            extents[last[np.array([not text for text in texts], dtype=bool)[codes[:, 0]]]] -= 1
        return extents

    @cached_property
    def width(self) -> int:
        """Up to the last column that holds anything."""
        longest = max(self.lengths, default=0)
        return longest if longest in map(extent, self.head) else int(self.extents.max(initial=0))

    def column(self, index: int) -> list[str]:
        if isinstance(self.rows, PackedRows):
            texts, codes = self.rows.coded([index])
            return list(map(texts.__getitem__, codes[:, 0].tolist()))
        return [row[index] if index < len(row) else "" for row in self.rows]

    def values(self, index: int) -> list[Value]:
        """A column as numbers, if it holds nothing else. Beside semicolons, commas are decimal."""
        if self.typed is not None:
            values = self.typed(index)
            return [values[line - 1] for line in self.lines]
        if isinstance(self.rows, PackedRows):
            texts, codes = self.rows.coded([index])
            return list(map(typed_column(texts, self.separator == ";").__getitem__, codes[:, 0].tolist()))
        return typed_column(self.column(index), self.separator == ";")

    def attributes(self, names: list[str], skipped: Collection[int]) -> Attributes:
        return {name: self.values(column) for column, name in enumerate(names) if column not in skipped}

    def labels(self, *columns: int) -> Labels:
        if isinstance(self.rows, PackedRows):
            texts, codes = self.rows.coded(columns)
            ids, positions = index_labels(texts)
            return Labels(ids, positions[codes])
        ids, positions = index_labels([row[i] if i < len(row) else "" for row in self.rows for i in columns])
        return Labels(ids, positions.reshape(-1, len(columns)))

    def sample(self, index: int, start: int = 0) -> list[str]:
        """The first filled cells of a column."""
        return [row[index] for row in self.head[start:] if index < len(row) and row[index]]

    def rows_holding(self, cell: str) -> Iterator[int]:
        if isinstance(self.rows, PackedRows):
            return self.rows.holding(cell)
        return (index for index, row in enumerate(self.rows) if cell in row)

    def check_size(self) -> None:
        longest = max(self.lengths, default=0)
        if longest > MAX_COLUMNS:
            raise Unreadable(f"a row has more than the limit of {MAX_COLUMNS:,} cells")
        if longest * len(self.rows) > MAX_CELLS:
            raise Unreadable(f"the table spans more than the limit of {MAX_CELLS:,} cells")

    def check_last_row(self) -> None:
        """A file that stops within its last row has a short row and no line end."""
        if not self.ends_mid_line or len(self.rows) < 3 or len(self.lengths) > 2:
            return
        last = self.rows[-1]
        if self.lengths[len(last)] == 1 and len(last) < max(self.lengths):
            if len(self.rows) >= _FEWEST_TO_SHOW_A_CUT:
                cause = "the last row is incomplete; is the file cut short? If not, add a line end"
                raise Unreadable(cause, self.lines[-1])
            self.warnings.append(f"the last row, on line {self.lines[-1]}, is shorter than the others")


def column_names(header: Sequence[str] | None, width: int) -> list[str]:
    return distinct_ids([name or f"column {i}" for i, name in enumerate(padded(header or [], width), 1)])


def extent(row: Sequence[str]) -> int:
    length = len(row)
    while length and not row[length - 1]:
        length -= 1
    return length


def padded(row: Sequence[str], width: int) -> list[str]:
    return [*row[:width], *[""] * (width - len(row))]
