"""Tells a matrix from a list of ties, and hands the table to the reader for its kind."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from pipeline.formats.draft import Draft
from pipeline.formats.grids import cell_value, match_labels
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import Unreadable
from pipeline.formats.tables.edge_list import read_adjacency_list, read_edge_list
from pipeline.formats.tables.headers import from_first_row
from pipeline.formats.tables.matrices import Layout, read_matrix, without_totals
from pipeline.formats.tables.table import SPACES, Table, extent, padded
from pipeline.formats.values import is_number, squeezed
from pipeline.formats.vocabulary import DESCRIPTIONS, named_ends, nomination_columns

_SAMPLE_ROWS = 200
_WIDEST_LIST = 8  # a wider square of numbers is not a list of as many ties
_FEWEST_ZEROS = 0.15  # of the cells: lists of ties have few, and matrices many


def read_table(table: Table, options: ReadOptions) -> Draft:
    has_colons = table.separator == SPACES and all(row[0].endswith(":") for row in table.head)
    if options.chosen_format == "adjlist" or has_colons:
        return read_adjacency_list(table, options)
    table.check_size()
    table = from_first_row(table, options)
    is_konect = any(comment.startswith(("% sym", "% asym", "% bip")) for _, comment in table.comments)
    if options.chosen_format == "edgelist" or options.names_columns or table.row_attributes or is_konect:
        return read_edge_list(table, options)
    matrix = without_totals(_with_labels_first(table))
    layout = _matrix_layout(matrix, options)
    return read_edge_list(table, options) if layout is None else read_matrix(matrix, layout, options)


def _with_labels_first(table: Table) -> Table:
    """A matrix whose row labels stand on its right, with them on its left; any other table as it is."""
    last = table.width - 1
    labels = table.sample(last, 1)
    if last < 2 or not _are_text(labels) or len(set(labels)) < len(table.head) - 1:
        return table
    header, cells = padded(table.rows[0], table.width), _Cells(table, 1, range(last))
    if not cells.are_values or not _are_text(header[:last]):
        return table
    if not cells.are_binary and None in match_labels(labels, header[:last]):
        return table
    return replace(
        table, rows=[[full[last], *full[:last]] for row in table.rows if (full := padded(row, last + 1))]
    )


def _are_text(cells: list[str]) -> bool:
    """Most are neither numbers nor marks such as x."""
    return sum(cell_value(cell) is None for cell in cells) > len(cells) / 2


class _Cells:
    """A sample of the cells that would hold a matrix's values. One odd cell does not make them text."""

    def __init__(self, table: Table, first_row: int, columns: Iterable[int]) -> None:
        rows = table.head[first_row : first_row + _SAMPLE_ROWS]
        counts = Counter(row[column] if column < len(row) else "" for column in columns for row in rows)
        values: Counter[float | None] = Counter()
        for cell, count in counts.items():
            values[cell_value(cell)] += count
        total = max(1, counts.total())
        self.are_values = values[None] <= max(0.2 * total, total > 2 and values[0] + values[1] > 1)
        self.are_binary = self.are_values and values.keys() <= {0, 1, None}
        self.are_sparse = self.are_values and values[0] >= _FEWEST_ZEROS * total


def _matrix_layout(table: Table, options: ReadOptions) -> Layout | None:
    """None for a list of ties."""
    is_forced = options.chosen_format == "matrix"
    if table.width < 3 and not is_forced:
        return None
    first = padded(table.rows[0], table.width)
    if options.header is not False and (layout := _adjacency_layout(table, is_forced)):
        return layout
    ends = named_ends(first)
    if not is_forced and (nomination_columns(first) or (ends and ends.is_unmistakable)):
        return None
    has_header = _has_column_labels(table, first) if options.header is None else options.header
    labels = table.sample(0, int(has_header))
    has_text_labels = _are_text(labels)
    has_numbered_rows = not first[0] or not _Cells(table, 1, [0]).are_sparse
    if has_header and (has_text_labels or (has_numbered_rows and len(table.rows) - 1 != table.width)):
        return _incidence_layout(table, first, labels, options)
    layout = Layout(has_header, has_text_labels)
    return layout if is_forced or _is_matrix_with_fewer_labels(table, layout, options) else None


def _adjacency_layout(table: Table, is_forced: bool) -> Layout | None:
    """The layout in which the first row has the labels of the first column, or most of them."""
    if len(table.rows) > 2 * table.width + 2:
        return None
    first, labels = padded(table.rows[0], table.width), table.column(0)[1:]
    matches = match_labels(labels, first[1:])
    matched = [column for column, row in enumerate(matches, 1) if row is not None]
    if (
        len(matched) < max(2, max(len(labels), extent(first) - 1) / 2)
        or not _Cells(table, 1, matched).are_values
    ):
        return None
    # Among numbers throughout, only a complete run of labels around a corner of 0 is no accident.
    is_complete = cell_value(first[0]) == 0 and len(matched) >= max(3, len(labels), table.width - 1)
    if not is_forced and is_number(first[0]) and all(map(is_number, filter(None, first))) and not is_complete:
        return None
    if named_ends(first) and first[0] and len(matched) < len(labels):
        return None
    others = sorted(set(range(1, table.width)) - set(matched))
    return Layout(True, True, [column for column in others if not _Cells(table, 1, [column]).are_values])


def _has_column_labels(table: Table, first: list[str]) -> bool:
    """Text, or the numbers 0, 1, 2, … or 1, 2, 3, … above other numbers."""
    if not first[0] and all(first[1:]):
        return True
    if (
        sum(cell_value(cell) is None or (len(cell) == 1 and cell.isalpha()) for cell in first[1:])
        > len(first[1:]) / 2
    ):
        return not (set(first[1:]) <= {"x", "X", "y", "Y", "n", "N", ""})
    is_run = any(first == [str(start + i) for i in range(len(first))] for start in (0, 1))
    is_named_run = cell_value(first[0]) is None and len(set(first)) == len(first)
    return (is_run or is_named_run) and _is_unlike_rows(table, is_run)


def _is_unlike_rows(table: Table, is_run: bool) -> bool:
    """Numbers such as years stand above zeros and ones."""
    below = _Cells(table, 1, range(0 if is_run else 1, table.width))
    is_binary_too = {cell_value(cell) for cell in table.rows[0][1:]} <= {0, 1}
    is_square = is_run and len(table.rows) == table.width + 1 and table.width > 3 and below.are_sparse
    return is_square or (below.are_binary and not is_binary_too and len(table.rows) > 2)


def _incidence_layout(
    table: Table, header: list[str], labels: list[str], options: ReadOptions
) -> Layout | None:
    """A header of one mode above rows that each start with a vertex of the other."""
    columns = {column: _Cells(table, 1, [column]) for column in range(1, table.width)}
    values = [column for column, cells in columns.items() if cells.are_values]
    layout = Layout(True, True, [column for column, cells in columns.items() if not cells.are_values])
    if options.chosen_format == "matrix":
        return layout
    cells, ends = _Cells(table, 1, values), named_ends(header)
    are_distinct = len(set(labels)) >= (0.9 if cells.are_binary else 1) * len(labels)
    if len(values) < 2 or not labels or not are_distinct:
        return None
    is_plainly_list = ends is not None and (ends.source == 0 or not _Cells(table, 1, ends[:2]).are_binary)
    if is_plainly_list or any(squeezed(header[column]) in DESCRIPTIONS for column in values[:2]):
        return None
    are_numbers = all(map(is_number, labels))
    if layout.descriptions:
        if not cells.are_binary or len(values) < 3 or not set(labels).isdisjoint(table.sample(1, 1)):
            return None
        if 1 in values:
            return layout
    elif cells.are_binary or (
        (cells.are_sparse and len(values) > 2) if are_numbers else (cells.are_sparse or not header[0])
    ):
        return layout
    elif are_numbers and (header[0] or len(values) == 2):
        return None
    raise Unreadable(
        "this may be a two-mode matrix or a list of ties; give --format matrix or --format edgelist",
        table.lines[0],
    )


def _is_matrix_with_fewer_labels(table: Table, layout: Layout, options: ReadOptions) -> bool:
    skipped = int(layout.has_row_labels)
    rows, width = table.from_row(int(layout.has_header)).rows, table.width - skipped
    cells = _Cells(table, int(layout.has_header), range(skipped, table.width))
    labels = table.sample(0) if skipped else []
    if not rows or not cells.are_values or len(set(labels)) < 0.9 * len(labels):
        return False
    if cells.are_binary:
        return width >= 3 or len(rows) == width
    if len(rows) == width:
        grid = [
            [cell_value(cell) for cell in padded(row, table.width)[skipped:]] for row in rows[:_SAMPLE_ROWS]
        ]
        pairs = [(i, j) for i in range(min(width, _SAMPLE_ROWS)) for j in range(i)]
        is_symmetric = all(grid[i][j] == grid[j][i] for i, j in pairs)
        is_hollow = not any(grid[i][i] for i in range(len(grid)))
        if is_hollow or (is_symmetric and (width > 3 or cells.are_sparse)):
            return True
    if width < 5 or min(table.lengths) < table.width:
        return False
    is_square = len(rows) == width
    is_sparse = cells.are_sparse and (is_square or _Cells(table, 0, range(skipped, skipped + 2)).are_sparse)
    if is_sparse and (width >= _WIDEST_LIST if is_square else options.two_mode):
        return True
    if is_sparse or is_square:
        cause = "this may be a matrix or a list of ties; give --format edgelist, or --format matrix"
        raise Unreadable(cause + ("" if is_square else " and --two-mode"), table.lines[0])
    return False
