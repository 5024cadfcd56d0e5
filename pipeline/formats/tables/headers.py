"""Where a table starts, and whether its first row names the columns."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from pipeline.formats.grids import match_labels
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import Unreadable, counted, is_count, listing, shown
from pipeline.formats.tables.delimited import split_line
from pipeline.formats.tables.table import SPACES, Table, extent, padded
from pipeline.formats.values import MISSING, is_number
from pipeline.formats.vocabulary import is_header_word, named_ends, nomination_columns

_MOST_TITLE_ROWS = 30


def from_first_row(table: Table, options: ReadOptions) -> Table:
    """The table without its title and its empty margin; a header that stands in a comment becomes a row."""
    table = table.without_margin()
    may_have_header = options.header is not False
    start = _named_header_row(table, options) if may_have_header else None
    is_named = start is not None
    if start is None:
        start = _title_rows(table)
    if start:
        title = " ".join(filter(None, table.rows[0]))
        table.warnings.append(f"skipped {counted(start, 'row')} above the table, from {shown(title)}")
        table = table.from_row(start).without_margin()
    if may_have_header and not is_named and (header := _commented_header(table, options)):
        table = table.below(header, table.comments_above[-1][0])
    if options.header is not False and _lacks_corner(table):
        table = replace(table, rows=[["", *table.rows[0]], *table.rows[1:]])
    return table


def has_header(table: Table, options: ReadOptions) -> bool:
    """Whether the first row of a list of ties names the columns. Refuses where it could as well be a tie."""
    if options.header is not None:
        return options.header
    first, line = table.rows[0], table.lines[0]
    if _names_given_columns(first, options) or _names_ends(table, 0) or _shows_header(table):
        return True
    ends = [cell for cell in first if cell][:2]
    if len(ends) < 2 or any(map(is_number, ends)):
        return False
    again = recurring(ends, table, 1, range(2))
    unclear = Unreadable(f"{listing(ends)} may be column names or a tie; give --header or --no-header", line)
    if all(map(is_header_word, ends)):
        if len(again) == 1:
            raise unclear
        return not again
    if again:
        return False
    if len(table.rows) == 1:
        return extent(first) > 3 and not any(map(is_number, first))
    if any(map(is_header_word, first)) and not _is_like_the_rest(table):
        return True
    # The first row is a header of unusual words, or a tie between two vertices that have no other.
    ties = [row[:2] for row in table.head[1:]]
    times_named = Counter(cell for tie in ties for cell in tie)
    lone_ties = sum(all(times_named[cell] == 1 for cell in tie) for tie in ties)
    are_codes = all(len(cell) == 1 or re.search(r"\d", cell) for cell in ends)
    if _is_like_the_rest(table) and (are_codes or table.separator == SPACES or 5 * lone_ties >= len(ties)):
        table.warnings.append(
            f"the first row, {listing(ends)}, was read as a tie; if it is not, give --header"
        )
        return False
    if all(_differs_from_column(table, column) for column in range(2)):
        table.warnings.append(
            f"the first row, {listing(ends)}, was read as a header; if it is not, give --no-header"
        )
        return True
    raise unclear


def recurring(
    cells: Sequence[str], table: Table, start: int, columns: Sequence[int] | None = None
) -> set[str]:
    """Those of `cells` that come again from row `start` on. A header that is repeated does not count."""
    repeated = table.rows[start - 1] if start and _is_usual_header(table.rows[start - 1]) else None

    def comes_again(cell: str) -> bool:
        rows = (table.rows[index] for index in table.rows_holding(cell) if index >= start)
        return any(
            row != repeated
            and cell in (row if columns is None else [row[i] for i in columns if i < len(row)])
            for row in rows
        )

    return {cell for cell in set(cells) if cell and comes_again(cell)}


def is_numeric(cells: Sequence[str]) -> bool:
    """Nearly all that are given are numbers."""
    given = [cell for cell in cells if cell.lower() not in MISSING]
    return bool(given) and sum(map(is_number, given)) >= 0.75 * len(given)


def _is_usual_header(row: list[str]) -> bool:
    ends = named_ends(row)
    return (ends is not None and len(row[ends.source]) > 1) or all(map(is_header_word, row[:2]))


def _names_given_columns(row: list[str], options: ReadOptions) -> bool:
    given = [
        str(name).casefold() for name in (options.source_column, options.target_column) if name is not None
    ]
    names = [name for name in given if not is_count(name)]
    return bool(names) and {*names} <= {cell.casefold() for cell in row}


def _names_ends(table: Table, index: int) -> bool:
    row = table.rows[index]
    ends = named_ends(row)
    if ends is None:
        return bool(nomination_columns(row))
    names = [row[ends.source], row[ends.target]]
    if [name.lower() for name in names] == ["source", "target"]:
        return True
    if ends.is_unmistakable:
        return len(recurring(names, replace(table, rows=table.head), index + 1, ends[:2])) < 2
    if any(map(is_number, names)):
        return False
    below = table.sample(ends.source, index + 1) + table.sample(ends.target, index + 1)
    below = [cell for cell in below if cell not in names]
    # `gene1, gene2` above `gene3, gene4` is a tie, and so is `a, b` above `c, d`.
    stem = re.sub(r"\d+|(?<![^\W_])[a-zA-Z]$", "", names[0])
    is_one_of_many = any(
        re.fullmatch(re.escape(stem) + r"(\d+|[a-zA-Z])" if stem else "[a-zA-Z]", c) for c in below
    )
    if (is_one_of_many or not (below or is_header_word(stem))) and names != ["u", "v"]:
        return _has_text_above_numbers(table, index)
    return not recurring(names, table, index + 1, ends[:2])


def _named_header_row(table: Table, options: ReadOptions) -> int | None:
    """The row that names the ends of ties, if all above it can be a title."""
    head = table.rows[:_MOST_TITLE_ROWS]
    for index, row in enumerate(head):
        if _names_given_columns(row, options):
            return index
    named = [
        (not ends.is_unmistakable, index, ends) for index, row in enumerate(head) if (ends := named_ends(row))
    ]
    for _, index, ends in sorted(named):
        if not _names_ends(table, index):
            continue
        above = [[padded(row, max(ends[:2]) + 1)[column] for column in ends[:2]] for row in head[:index]]
        ties = [pair for pair in above if all(pair) and not pair[0].endswith(":")]
        again = (
            recurring([cell for pair in ties for cell in pair], table, index + 1, ends[:2]) if ties else set()
        )
        if not any(pair[0] in again or (pair[1] in again and not is_number(pair[1])) for pair in ties):
            return index if ends.is_unmistakable or len(ties) <= 1 or _has_gap_above(table, index) else None
    return None


def _commented_header(table: Table, options: ReadOptions) -> list[str] | None:
    """As in STRING's `#node1 node2`, and in SNAP's `# FromNodeId ToNodeId`."""
    if not table.comments_above:
        return None
    comment = table.comments_above[-1][1]
    header = split_line(comment[1:].lstrip("#% "), table.separator)
    if table.separator == "\t" and len(header) == 1:
        header = comment[1:].split()
    if extent(header) > max(table.lengths) or len(header) < table.width or len(header) < 2:
        return None
    is_attached = comment[1:2].strip() not in ("", "#", "%") and not any(map(is_number, header))
    is_plain = table.separator != SPACES and is_attached and not recurring(header, table, 0)
    return header if named_ends(header) or _names_given_columns(header, options) or is_plain else None


def _has_gap_above(table: Table, index: int) -> bool:
    return table.lines[index] > table.lines[index - 1] + 1


def _title_rows(table: Table) -> int:
    """The number of rows above a table whose header, if there is one, has no usual names."""
    head = table.rows[: min(_MOST_TITLE_ROWS, len(table.rows) - 1)]
    for index, row in enumerate(head[:10]):
        labels = row[1 : extent(row)] if row[0] == "" or table.separator != SPACES else row
        below = [other[0] or "".join(other[1:2]) for other in table.rows[index + 1 : index + len(labels) + 3]]
        labels = [label for label in labels if label]
        could_be_labels = len(labels) >= max(3, len(below) - 1) and not (
            row[0] and all(map(is_number, labels))
        )
        if could_be_labels and None not in match_labels(below, labels):
            return index  # the header of a matrix
    usual, times = Counter(map(extent, table.head[1:])).most_common(1)[0] if head else (0, 0)
    gap = next((index for index in range(1, min(len(head), 10)) if _has_gap_above(table, index)), 0)
    count = 0
    for row in head:
        filled = [cell for cell in row if cell]
        words = [cell for cell in filled if not is_number(cell)]
        if table.separator == SPACES:
            is_odd = len(row) != usual and times > len(head) / 2 and not _lacks_corner(table.from_row(count))
            is_odd = is_odd or (count < gap and len(words) == len(row) and is_numeric(table.sample(0, gap)))
        else:
            is_odd = (
                len(filled) == 1 or (count < gap and len(filled) < usual) or _groups_columns(table, count)
            )
        if (
            not words
            or not (is_odd or filled[0].endswith(":"))
            or recurring(words, table, count + 1, range(2))
        ):
            break
        count += 1
    if not count or usual < 2:
        return 0
    rest = table.from_row(count)
    is_prose = len(" ".join(head[0]).split()) > max(len(cell.split()) for cell in ["a b", *rest.sample(0)])
    is_set_off = any(_has_gap_above(table, index) for index in range(1, count + 1)) or head[0][0].endswith(
        ":"
    )
    is_above_header = _shows_header(rest) or (
        any(map(is_header_word, rest.rows[0][:2])) and not recurring(rest.rows[0][:2], rest, 1)
    )
    is_above_numbers = is_numeric(rest.sample(0))
    return count if is_prose or is_set_off or is_above_header or is_above_numbers else 0


def _groups_columns(table: Table, index: int) -> bool:
    """A few names above the names of the columns."""
    row, below = table.rows[index], table.rows[index + 1]
    is_sparse = sum(map(bool, row)) < sum(map(bool, below)) and all(below[1 : extent(below)])
    return (
        is_sparse
        and len(below) > 2
        and not any(map(is_number, below))
        and _has_text_above_numbers(table, index + 1)
    )


def _lacks_corner(table: Table) -> bool:
    """R names no column for its row names, and with spaces as separators no corner can be seen."""
    first, rest = table.rows[0], table.head[1:]
    if len(first) < 2 or not first[0] or not rest or max(map(extent, rest)) != len(first) + 1:
        return False
    labels = [row[0] for row in rest]
    if len(set(labels)) < len(labels):
        return False
    if len(labels) == len(first) and None not in match_labels(labels, first):
        return len(first) > 2 or not any(map(is_number, first))
    if any(len(row) != len(first) + 1 for row in rest) or any(map(is_number, first)):
        return False
    is_numbered = labels == [str(number) for number in range(1, len(labels) + 1)]
    is_binary = {cell for row in rest for cell in row[1:]} == {"0", "1"}
    return is_binary or (is_numbered and _is_usual_header(first))


def _shows_header(table: Table) -> bool:
    first = table.rows[0]
    has_open_corner = not first[0] and extent(first) > 2 and all(first[1 : extent(first)])
    return has_open_corner or _has_text_above_numbers(table, 0)


def _has_text_above_numbers(table: Table, index: int) -> bool:
    """Names that come again are vertices, though: one odd cell does not make their row a header."""
    row = table.rows[index]
    for column, cell in enumerate(row[:200]):
        is_text = cell.lower() not in MISSING and not is_number(cell) and cell.lower().lstrip("+-") != "inf"
        if is_text and is_numeric(table.sample(column, index + 1)):
            names = [name for name in row[:2] if not is_number(name)]
            is_half_number = len(names) < len(row[:2]) and not any(map(is_header_word, names))
            return not is_half_number and not recurring(names, table, index + 1, range(2))
    return False


def _differs_from_column(table: Table, column: int) -> bool:
    """The first cell lacks digits or capitals that all below it have."""
    first, below = padded(table.rows[0], 2)[column], table.sample(column, 1)
    tests = (
        re.compile(r"\d").search,
        str.isupper,
        lambda cell: cell[:1].isupper(),
        lambda cell: len(cell) == 1,
    )
    return len(below) >= 2 and any(not test(first) and all(map(test, below)) for test in tests)


def _is_like_the_rest(table: Table) -> bool:
    return not any(_differs_from_column(table, column) for column in range(2))
