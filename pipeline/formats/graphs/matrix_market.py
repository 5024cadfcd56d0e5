"""Matrix Market, in coordinate or array form. A matrix that is not square is two-mode."""

import numpy as np

from pipeline.formats.draft import Draft, numbered, two_mode_draft, vertex_numbers
from pipeline.formats.grids import Numbers, cell_values, entry_ties, words_with_lines
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import Unreadable, count_mismatch, declared_count, declared_vertices
from pipeline.network import Indices

_Rows = list[tuple[int, list[str]]]


def read_matrix_market(text: str, options: ReadOptions) -> Draft:
    first_line = text.lstrip().partition("\n")[0].lower()
    banner = set(first_line.split()) if "matrixmarket" in first_line else set()
    lines = enumerate(map(str.split, text.split("\n")), 1)
    rows = [(number, words) for number, words in lines if words and words[0][0] not in "%#"]
    if not rows or len(rows[0][1]) != (2 if "array" in banner else 3):
        cause = "the line with the matrix's size is missing; for a list of ties, give --format edgelist"
        raise Unreadable(cause, rows[0][0] if rows else None)
    (line, sizes), entries = rows[0], rows[1:]
    height, width = (declared_vertices(size, line) for size in sizes[:2])
    is_half = bool(banner & {"symmetric", "skew-symmetric", "hermitian"})
    if is_half and height != width:
        raise Unreadable(f"a symmetric matrix cannot have {height} rows and {width} columns", line)
    if "array" in banner:
        found = _array(entries, height, width, banner, is_half, line)
    else:
        if declared_count(sizes[2], "entries", line) != len(entries):
            raise count_mismatch(int(sizes[2]), len(entries), "entry", line)
        found = _coordinates(entries, height, width, banner)
    if height != width or (options.two_mode and not is_half):
        declared_vertices(height + width, line)
        return two_mode_draft("mtx", numbered(height), numbered(width), entry_ties(*found, directed=False))
    return Draft("mtx", numbered(height), entry_ties(*found, directed=False if is_half else None))


def _coordinates(
    entries: _Rows, height: int, width: int, banner: set[str]
) -> tuple[Indices, Indices, Numbers]:
    parts = 2 if "complex" in banner else int(bool(entries) and len(entries[0][1]) > 2)
    for line, words in entries:
        if len(words) < 2 + parts:
            raise Unreadable("the entry is incomplete; is the file cut short?", line)
    lines = [line for line, _ in entries]
    cells = [[words[column] for _, words in entries] for column in range(2 + parts)]
    values = [cell_values(column, lines) for column in cells[2:]] or [np.ones(len(entries))]
    magnitudes = np.hypot(*values) if parts == 2 else values[0]
    return vertex_numbers(cells[0], height, lines), vertex_numbers(cells[1], width, lines), magnitudes


def _array(
    entries: _Rows, height: int, width: int, banner: set[str], is_half: bool, line: int
) -> tuple[Indices, Indices, Numbers]:
    """Values run down the columns; of a symmetric matrix, only the lower half is given."""
    values = cell_values(*words_with_lines(entries))
    skipped = int("skew-symmetric" in banner)
    count = (height - skipped) * (height - skipped + 1) // 2 if is_half else height * width
    parts = 2 if "complex" in banner else 1
    if len(values) != count * parts:
        raise count_mismatch(count * parts, len(values), "value", line)
    columns, rows = (
        np.triu_indices(height, skipped) if is_half else np.divmod(np.arange(count), max(height, 1))
    )
    return rows, columns, np.hypot(values[0::2], values[1::2]) if parts == 2 else values
