"""The rows of a large table as offsets into its bytes. A string for each of millions of cells is too slow."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import overload

import numpy as np
from numpy.typing import NDArray

from pipeline.formats.values import PADDING
from pipeline.network import Indices

_WORD_BYTES = 8
_LONGEST_PACKED_CELL = 128
_MASKS = np.array([2 ** (8 * length) - 1 for length in range(_WORD_BYTES + 1)], np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_NEWLINE, _QUOTE = b'\n"'
_UNUSUAL_SPACE = re.compile(r"[^\S \t\n]")
# What a blank row, a comment or a rule can start with; the last four bytes start Unicode's spaces.
_UNUSUAL_STARTS = [*range(ord("0")), *b":=|\xc2\xe2\xe3\xef"]


@dataclass(frozen=True, eq=False)
class PackedRows(Sequence[list[str]]):
    data: bytes  # ends with a word of padding
    starts: Indices  # of each cell
    sizes: Indices
    first_cells: Indices  # of each row
    lengths: Indices

    def __len__(self) -> int:
        return len(self.first_cells)

    @overload
    def __getitem__(self, index: int) -> list[str]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[str]]: ...
    def __getitem__(self, index: int | slice) -> list[str] | list[list[str]]:
        if isinstance(index, slice):
            lengths = self.lengths[index]
            ends = np.cumsum(lengths)
            chosen = np.repeat(self.first_cells[index] - ends + lengths, lengths) + np.arange(lengths.sum())
            texts = self._texts(self.starts[chosen], self.sizes[chosen])
            return [texts[start:end] for start, end in pairwise([0, *ends.tolist()])]
        cells = slice(self.first_cells[index], self.first_cells[index] + self.lengths[index])
        return self._texts(self.starts[cells], self.sizes[cells])

    def taking(self, rows: slice | Indices) -> PackedRows:
        return replace(self, first_cells=self.first_cells[rows], lengths=self.lengths[rows])

    def below(self, header: list[str]) -> PackedRows:
        """These rows with another above them."""
        cells = [cell.encode() for cell in header]
        sizes = np.array(list(map(len, cells)), np.int64)
        return PackedRows(
            b"".join([*cells, self.data]),
            np.concatenate([np.cumsum(sizes) - sizes, self.starts + sizes.sum()]),
            np.concatenate([sizes, self.sizes]),
            np.concatenate([[0], self.first_cells + len(cells)]),
            np.concatenate([[len(cells)], self.lengths]),
        )

    def with_unusual_start(self) -> list[int]:
        """The only rows that can be blank, comments or rules."""
        first_bytes = np.frombuffer(self.data, np.uint8)[self.starts[self.first_cells]]
        is_unusual = np.isin(first_bytes, _UNUSUAL_STARTS) | (self.sizes[self.first_cells] == 0)
        return list(np.flatnonzero(is_unusual).tolist())

    def holding(self, cell: str) -> Iterator[int]:
        row_starts = self.starts[self.first_cells]
        alone = re.escape(cell.encode())
        pattern, row = re.compile(alone + rb"(?![0-9A-Za-z])"), 0
        if len(self) and cell in self[0]:  # a header put above has no separators to end its cells
            yield 0
        while row + 1 < len(self) and (match := pattern.search(self.data, row_starts[row + 1])):
            row = int(np.searchsorted(row_starts, match.start(), side="right")) - 1
            if cell in self[row]:
                yield row

    def coded(self, columns: Sequence[int]) -> tuple[list[str], Indices]:
        """Texts in order of appearance, and for each row and column the position of its text."""
        cells = (self.first_cells[:, None] + np.array(columns)).ravel()
        if self.lengths.min(initial=max(columns) + 1) > max(columns):
            starts, sizes = self.starts[cells], self.sizes[cells]
        else:
            is_there = (self.lengths[:, None] > np.array(columns)).ravel()
            starts, sizes = self.starts[cells * is_there], self.sizes[cells * is_there] * is_there
        firsts, codes = self._group_equal_cells(starts, sizes)
        return self._texts(starts[firsts], sizes[firsts]), codes.reshape(-1, len(columns))

    def _group_equal_cells(self, starts: Indices, sizes: Indices) -> tuple[Indices, Indices]:
        """The first cell of each group, and the group of each cell. Where in doubt, each is its own group."""
        each_alone = np.arange(len(starts))
        if not len(starts) or sizes.max() > _LONGEST_PACKED_CELL:
            return each_alone, each_alone
        word_at = np.ndarray(len(self.data) - _WORD_BYTES + 1, "<u8", self.data, strides=(1,))
        words = [word_at[starts] & _MASKS[np.minimum(sizes, _WORD_BYTES)]] + [
            word_at[starts + np.minimum(sizes, offset)] & _MASKS[np.clip(sizes - offset, 0, _WORD_BYTES)]
            for offset in range(_WORD_BYTES, sizes.max(), _WORD_BYTES)
        ]
        digest = words[0]
        for word in words[1:]:
            digest = digest * _MIXER
            digest = (digest ^ (digest >> np.uint64(32))) + word
        firsts, codes = _group(digest)
        if words[1:] and any((word[firsts][codes] != word).any() for word in words):
            return each_alone, each_alone
        return firsts, codes

    def _texts(self, starts: Indices, sizes: Indices) -> list[str]:
        spans = zip(starts.tolist(), (starts + sizes).tolist(), strict=True)
        data = self.data
        return [data[start:end].decode().strip(PADDING) for start, end in spans]


def _group(keys: NDArray[np.uint64]) -> tuple[Indices, Indices]:
    """As `np.unique` with index and inverse, but in order of appearance."""
    # Sorting values is much faster than sorting positions, so each key's low bits carry its position.
    position_bits = np.uint64(2 ** len(keys).bit_length() - 1)
    tagged = np.sort((keys * _MIXER) & ~position_bits | np.arange(len(keys), dtype=np.uint64))
    order = (tagged & position_bits).astype(np.int64)
    is_new = np.diff(keys[order]) != 0
    if is_new.sum() != np.count_nonzero(np.diff(tagged & ~position_bits)):  # two keys share their high bits
        order = np.argsort(keys, kind="stable")
        is_new = np.diff(keys[order]) != 0
    run_starts = np.flatnonzero(np.concatenate([[True], is_new]))
    firsts = order[run_starts]
    by_appearance = np.argsort(firsts)
    code_of_run = np.empty_like(firsts)
    code_of_run[by_appearance] = np.arange(len(firsts))
    codes = np.empty_like(order)
    codes[order] = np.repeat(code_of_run, np.diff(run_starts, append=len(keys)))
    return firsts[by_appearance], codes


def pack_rows(text: str, separator: str) -> tuple[PackedRows, Sequence[int]] | None:
    """The rows that hold anything, with their lines; None for text that needs the general splitter."""
    if not separator.isascii():
        return None
    data = text.encode() + b"\n" * _WORD_BYTES
    octets = np.frombuffer(data, np.uint8)
    if separator == " ":
        has_unusual_space = any(c in text for c in "\v\f\x1c\x1d\x1e\x1f") or (
            not text.isascii() and _UNUSUAL_SPACE.search(text)
        )
        if has_unusual_space or any(mark in text for mark in ('"', " #", "\t#")):
            return None
        is_gap = (octets == ord(" ")) | (octets == ord("\t")) | (octets == _NEWLINE)
        borders = np.flatnonzero(np.diff(is_gap, prepend=True))
        starts, ends = borders[0::2], borders[1::2]
        line_ends = np.searchsorted(starts, np.flatnonzero(octets == _NEWLINE))
    else:
        ends = np.flatnonzero((octets == ord(separator)) | (octets == _NEWLINE))
        if '"' in text:
            if (spans := _unquoted(octets, ends)) is None:
                return None
            starts, ends, is_last = spans
        else:
            starts, is_last = np.concatenate([[0], ends[:-1] + 1]), octets[ends] == _NEWLINE
        line_ends = np.flatnonzero(is_last) + 1
    lengths = np.diff(line_ends, prepend=0)
    lines = np.flatnonzero(lengths)
    rows = PackedRows(data, starts, ends - starts, (line_ends - lengths)[lines], lengths[lines])
    if blank := [row for row in rows.with_unusual_start() if not any(rows[row])]:
        is_tail = blank[0] == len(rows) - len(blank)
        kept: slice | Indices = slice(blank[0]) if is_tail else np.delete(np.arange(len(rows)), blank)
        rows, lines = rows.taking(kept), lines[kept]
    is_unbroken = len(lines) and lines[-1] == len(lines) - 1  # a range is free to make and to slice
    return rows, range(1, len(lines) + 1) if is_unbroken else (lines + 1).tolist()


def _unquoted(octets: NDArray[np.uint8], ends: Indices) -> tuple[Indices, Indices, NDArray[np.bool_]] | None:
    """Starts, ends and which cells end a line, if quotation marks only enclose whole cells of one line."""
    quotes = np.flatnonzero(octets == _QUOTE)
    is_inside = np.searchsorted(quotes, ends) % 2 == 1
    if (octets[ends[is_inside]] == _NEWLINE).any():
        return None
    ends = ends[~is_inside]
    starts = np.concatenate([[0], ends[:-1] + 1])
    is_quoted = (octets[starts] == _QUOTE) & (octets[ends - 1] == _QUOTE)
    if 2 * is_quoted.sum() != len(quotes):
        return None
    return starts + is_quoted, ends - is_quoted, octets[ends] == _NEWLINE
