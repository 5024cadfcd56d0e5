"""Column profiling: what each column of a table holds, judged from a sample of its values alone."""

import math
import re
from collections import Counter
from enum import StrEnum
from functools import cached_property
from itertools import combinations, pairwise, zip_longest

from pipeline.formats.grids import cell_value
from pipeline.formats.tables.table import SAMPLE, Table
from pipeline.formats.values import MISSING, number_of, without_point
from pipeline.formats.vocabulary import USUAL_RELATIONS

_SAMPLED_CELLS = 50_000
_CLOCK = r"\d\d?:\d\d(:[\d.]+)?"
_TIME = re.compile(
    rf"(\d{{4}}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\w{{1,3}}\3\d{{2,4}})([T ,]+{_CLOCK}.*)?|{_CLOCK}"
)


class Kind(StrEnum):
    EMPTY = "nothing"
    CONSTANT = "one value"
    FLAGS = "flags"
    WEIGHTS = "weights"
    TIMES = "times"
    ROW_NUMBERS = "row numbers"
    RELATIONS = "kinds of tie"
    CATEGORIES = "categories"
    TEXT = "text"
    IDS = "ids"


class Column:
    """`cells` has one for each sampled row; `elsewhere` counts the columns in which each value stands."""

    def __init__(self, cells: tuple[str, ...], elsewhere: Counter[str]) -> None:
        spelling = {cell: "" if cell.lower() in MISSING else without_point(cell) for cell in set(cells)}
        self.cells = [spelling[cell] for cell in cells]
        self.filled = [cell for cell in self.cells if cell]
        self.counts = Counter(self.filled)
        self.is_distinct = len(self.counts) == len(self.filled)
        self._is_blank, self._elsewhere = not any(cells), elsewhere
        elsewhere.update(self.counts.keys())

    def shared(self, other: "Column") -> int:
        return len(self.counts.keys() & other.counts.keys())

    def meets(self, other: "Column") -> bool:
        """As ends, the two would make a loop."""
        return any(u == v for u, v in zip(self.cells, other.cells, strict=True) if u)

    @cached_property
    def numbers(self) -> list[float]:
        """The values, if nearly all are numbers."""
        numbers = {cell: number_of(cell, decimal_comma=True) for cell in self.counts}
        found = [number for cell in self.filled if (number := numbers[cell]) is not None]
        return found if len(found) >= 0.75 * len(self.filled) else []

    @cached_property
    def values(self) -> Counter[float | None]:
        """How often each would stand in a matrix; None is for what cannot."""
        values = {cell: cell_value(cell) for cell in ["", *self.counts]}
        return Counter(map(values.__getitem__, self.cells))

    @cached_property
    def is_rising(self) -> bool:
        return len(self.counts) > 2 and bool(self.numbers) and self.numbers == sorted(self.numbers)

    @property
    def are_years(self) -> bool:
        return 1800 <= min(self.numbers, default=0) <= max(self.numbers) <= 2100

    @cached_property
    def kind(self) -> Kind:
        numbers, rows = self.numbers, len(self.filled)
        if not rows:
            return Kind.EMPTY if self._is_blank else Kind.CONSTANT
        shared = sum(self._elsewhere[cell] > 1 for cell in self.counts) / len(self.counts)
        if -1000 < min(numbers, default=0) < -1 or any(number % 1 for number in numbers):
            return Kind.TIMES if self.is_rising else Kind.WEIGHTS
        if not shared and self.counts.keys() <= USUAL_RELATIONS:
            return Kind.RELATIONS
        if len(self.counts) == 1 and rows == len(self.cells) > 1:
            return Kind.CONSTANT
        if len(self.counts) < 9 and self.values.keys() <= {-1, 0, 1}:
            return Kind.FLAGS
        if not numbers:
            if all(map(_TIME.fullmatch, self.counts)):
                return Kind.TIMES
            if shared < 0.5 and sum(cell.count(" ") for cell in self.filled) > 5 * rows:
                return Kind.TEXT
            return Kind.CATEGORIES if shared < 0.5 and len(self.counts) <= min(rows / 2, 20) else Kind.IDS
        steps = [int(after - before) for before, after in pairwise(numbers)]
        if self.is_rising and numbers[0] in (0, 1) and set(steps[: max(24, rows // 3)]) == {1}:
            return Kind.ROW_NUMBERS
        is_clock = shared < 0.5 and self.is_rising and len(self.counts) > 3 and math.gcd(*steps) >= 5
        is_epoch = any(8e8 * unit < min(numbers) <= max(numbers) < 2e9 * unit for unit in (1, 1e3, 1e6, 1e9))
        return Kind.TIMES if is_clock or (is_epoch and shared < 0.05) else Kind.IDS

    def content(self, part: str) -> str:
        """The kind in words, now that the column's part shows what could have been ids to be none."""
        if part in ("source", "target", "respondent", "nomination"):
            return Kind.IDS if self.kind in (Kind.ROW_NUMBERS, Kind.FLAGS, Kind.CATEGORIES) else self.kind
        if self.kind != Kind.IDS or part == "row labels":
            return self.kind
        return "whole numbers" if self.numbers else Kind.CATEGORIES if len(self.counts) <= 20 else Kind.TEXT


def describe(table: Table, start: int) -> list[Column]:
    """The columns from row `start` on: of a long table its first rows, and others spread over the rest."""
    half = max(50, min(SAMPLE, _SAMPLED_CELLS // max(1, table.width))) // 2
    step = max(1, (len(table.rows) - start - 1) // half)
    sample = table.rows[start : start + half] + table.rows[start + half :: step]
    columns = list(zip_longest(*sample, [""] * table.width, fillvalue=""))[: table.width]
    elsewhere: Counter[str] = Counter()
    described = [Column(cells[:-1], elsewhere) for cells in columns]
    for one, other in combinations(described[:12], 2):
        is_apart = 2 * one.shared(other) < len(one.counts)
        ticks = any(each.is_rising and each.is_distinct for each in (one, other))
        if is_apart and table.width > 3 and ticks and are_intervals(one, other):
            one.kind = other.kind = Kind.TIMES
        elif (
            not is_apart
            and one.kind == other.kind == Kind.WEIGHTS
            and len(one.counts) > 3
            and not one.meets(other)
        ):
            one.kind = other.kind = Kind.IDS  # codes with points in them
    if (
        described[1:]
        and described[0].kind == Kind.ROW_NUMBERS
        and 3 * described[0].shared(described[1]) >= 2 * len(sample)
    ):
        described[0].kind = Kind.IDS  # as in a path or a cycle
    return described


def are_intervals(one: Column, other: Column) -> bool:
    """One keeps just above the other, as ends do above starts."""
    if not len(one.numbers) == len(other.numbers) > 3:
        return False
    gaps = sorted(a - b for a, b in zip(one.numbers, other.numbers, strict=True))
    is_close = abs(gaps[len(gaps) // 2]) < (max(one.numbers) - min(one.numbers)) / 10
    return gaps[0] * gaps[-1] >= 0 and (is_close or (one.are_years and other.are_years))
