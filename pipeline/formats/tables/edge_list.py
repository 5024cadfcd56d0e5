"""Tables that list ties: one to a row, or all of a vertex's in its row."""

import re
from collections.abc import Sequence

import numpy as np

from pipeline.formats.draft import WEIGHT, Draft, Ties, distinct_ids, two_mode_draft
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import Unreadable, counted, is_count, listing, shown
from pipeline.formats.tables.declared_sizes import Declared, take_declaration
from pipeline.formats.tables.end_columns import choose_ends
from pipeline.formats.tables.headers import has_header, is_numeric, recurring
from pipeline.formats.tables.table import SAMPLE, SHEET, SPACES, Table, extent, padded
from pipeline.formats.values import SPREADSHEET_ERRORS, is_number, squeezed, text_of
from pipeline.formats.vocabulary import TOTALS, is_header_word, named_ends, nomination_columns
from pipeline.network import Attributes

_MOST_FOOTNOTES = 5


def read_edge_list(table: Table, options: ReadOptions) -> Draft:
    declared, table, is_bare = take_declaration(table, options)
    header = table.rows[0] if not is_bare and has_header(table, options) else None
    if header and nomination_columns(header) and not options.names_columns:
        return _read_nominations(table)
    if header and len(table.rows) == 1:
        raise Unreadable("there is a header, but no rows below it", table.lines[0])
    table.check_last_row()
    body = table.from_row(1) if header else table
    if header:  # it is repeated where several files were joined
        body = body.without(i for i in body.rows_holding(max(header, key=len)) if body.rows[i] == header)
    _check_lengths(header, body, is_settled=options.chosen_format == "edgelist" or declared.is_konect)
    header = padded(header, table.width) if header else None
    names = column_names(header, table.width)
    source, target = choose_ends(header, names, body, options)
    body = _without_totals(_without_footnotes(body, source, target), source, target)
    declared.check_rows(len(body.rows))

    attributes = attribute_columns(body, names, skipped=(source, target)) | body.row_attributes
    if header is None:
        _name_values(attributes, (source, target), declared)
    elif not header[0] and 0 not in (source, target):
        attributes.pop(names[0], None)  # row numbers
    is_two_mode = declared.is_two_mode if options.two_mode is None else options.two_mode
    draft = ties_between(body, (source, target), attributes, is_two_mode, declared)
    draft.columns = (names[source], names[target])
    draft.warnings = [*table.warnings, *draft.warnings]
    if header and not named_ends(header) and not options.names_columns and len(names) > 2:
        draft.warnings.append(f"the columns {listing(draft.columns)} are a guess; see --source and --target")
    return draft


def ties_between(
    body: Table,
    ends: tuple[int, int],
    attributes: Attributes,
    is_two_mode: bool,
    declared: Declared | None = None,
) -> Draft:
    """A tie for each row that has both ends. The one end of another row is kept as a vertex."""
    declared = declared or Declared()
    sides = [body.labels(column) for column in ends] if is_two_mode else [body.labels(*ends)]
    tails, heads = sides[0].positions[:, 0], sides[-1].positions[:, -1]
    directed = _take_directions(attributes, declared.is_directed)
    ties = Ties.of(tails, heads, directed, attributes).where((tails >= 0) & (heads >= 0))
    ids = [declared.completed(side.ids, mode) for mode, side in enumerate(sides)]
    draft = (
        two_mode_draft("edgelist", ids[0], ids[1], ties) if is_two_mode else Draft("edgelist", ids[0], ties)
    )

    if body.lines and (errors := SPREADSHEET_ERRORS.intersection(draft.names or draft.ids)):
        line = body.lines[next(body.rows_holding(min(errors)))]
        raise Unreadable(f"the spreadsheet error {min(errors)} stands in place of a vertex", line)
    if lone := np.flatnonzero((tails < 0) != (heads < 0)).tolist():
        examples = listing(
            [ids[0][tails[row]] if tails[row] >= 0 else ids[-1][heads[row]] for row in lone], 3
        )
        draft.warnings.append(
            f"kept the vertex of {counted(len(lone), 'row')} with one end empty: {examples}"
        )
    if empty := int(((tails < 0) & (heads < 0)).sum()):
        draft.warnings.append(f"skipped {counted(empty, 'row')} with both ends empty")
    draft.warnings += _notes_on_ids(draft.ids) + declared.notes(len(draft.ids))
    return draft


def _notes_on_ids(ids: list[str]) -> list[str]:
    notes = []
    if missing := sorted({"NA", "N/A", "n/a", "NaN", "NULL", "-", "?"}.intersection(ids)):
        notes.append(f"read {listing(missing)} as a vertex's name; for a missing end, leave the cell empty")
    joined = "".join(ids)
    if "," in joined or ";" in joined:
        known = set(ids)
        parts = ((id, re.split("[,;]", id)) for id in ids[:SAMPLE] if "," in id or ";" in id)
        if lists := [id for id, names in parts if all(name.strip() in known for name in names)]:
            notes.append(
                f"read {listing(lists, 3)} as one vertex each; a list of several needs a row for each"
            )
    if "\n" in joined:
        broken = next(id for id in ids if "\n" in id)
        notes.append(f"the id {shown(broken)} has a line break in it; is a quotation mark astray?")
    return notes


def _take_directions(attributes: Attributes, usual: bool) -> bool | list[bool]:
    """Gephi's column `Type` tells of each tie whether it is directed."""
    for key, values in attributes.items():
        if squeezed(key) == "type":
            kinds = [text_of(value).lower() for value in values]
            if "undirected" in kinds and {*kinds} <= {"directed", "undirected", "mixed", ""}:
                return [kind != "undirected" for kind in kinds]
    return usual


def column_names(header: Sequence[str] | None, width: int) -> list[str]:
    return distinct_ids(
        [name or f"column {column}" for column, name in enumerate(padded(header or [], width), 1)]
    )


def attribute_columns(body: Table, names: list[str], skipped: Sequence[int]) -> Attributes:
    columns = (column for column in range(len(names)) if column not in skipped)
    return {names[column]: body.values(column) for column in columns}


def _name_values(attributes: Attributes, ends: tuple[int, int], declared: Declared) -> None:
    """Without a header, numbers that follow the ends are the weights."""
    following = f"column {max(ends) + 2}"
    values = [text_of(value) for value in attributes.get(following, [])[:SAMPLE]]
    if WEIGHT not in attributes and is_numeric(values):
        attributes[WEIGHT] = attributes.pop(following)
    if declared.is_konect and "column 4" in attributes:
        attributes["timestamp"] = attributes.pop("column 4")


def _check_lengths(header: list[str] | None, body: Table, is_settled: bool) -> None:
    """Rows of unequal length may hide names with separators in them, or lists of neighbours."""
    if body.separator not in (SPACES, SHEET) and 1 in body.lengths:
        for index in np.flatnonzero(body.extents == 1).tolist():
            line, row = body.lines[index], body.rows[index]
            if len(row) == 1 and re.search(r"[\t;]|\S,\S|^\d+ +\d+$", row[0]):
                raise Unreadable(f"{shown(row[0])} has another separator than the other rows", line)
    if header is not None:
        if body.width > len(header):
            index = next(i for i, row in enumerate(body.rows) if extent(row) > len(header))
            is_weight = len(header) == 2 and body.lengths.keys() == {3} and is_numeric(body.sample(2))
            if not is_weight or set(body.sample(0)).isdisjoint(body.sample(1)):
                cause = f"the row has {extent(body.rows[index])} cells, but the header has {len(header)}"
                raise Unreadable(f"{cause}; quote names that hold the separator", body.lines[index])
        return
    if is_settled or body.width <= 2:
        return
    shortest = int(body.extents[body.extents > 1].min())
    if shortest == body.width:
        return
    ids = {cell for row in body.rows for cell in row[:2]}
    extra = [cell for row in body.rows for cell in row[shortest:] if cell]
    are_like_ids = any(cell in ids for cell in extra) or (
        all(map(is_count, extra)) and any(map(is_count, ids))
    )
    is_aligned = len(body.lengths) == 1 and body.separator != SPACES
    if (shortest > 2 and is_aligned and ids.isdisjoint(extra)) or (
        not are_like_ids and (is_aligned or all(map(is_number, extra)))
    ):
        return
    extents = body.extents.tolist()
    usual = next(length for length in extents if length > 1)
    index = next(i for i, length in enumerate(extents) if length not in (1, usual))
    raise Unreadable(
        f"the row has {extents[index]} cells, but the first has {usual}; quote names that hold the "
        "separator, or give --format adjlist (rows list neighbours) or --format edgelist (two cells a tie)",
        body.lines[index],
    )


def _without_footnotes(body: Table, source: int, target: int) -> Table:
    """Lone cells after an empty row at the end, which read as a sentence and not as any of the names."""
    start = len(body.rows)
    while start > max(1, len(body.rows) - _MOST_FOOTNOTES) and sum(map(bool, body.rows[start - 1])) == 1:
        start -= 1
    if start == len(body.rows) or body.lines[start] == body.lines[start - 1] + 1:
        return body
    names = [
        cell for row in body.head[:start] for cell in row[source : source + 1] + row[target : target + 1]
    ]
    note = "".join(body.rows[start])
    if len(note.split()) <= max(2, *(len(name.split()) for name in ["", *names])):
        return body
    body.warnings.append(
        f"skipped {counted(len(body.rows) - start, 'row')} below the table, from {shown(note)}"
    )
    return body.without(range(start, len(body.rows)))


def _without_totals(body: Table, source: int, target: int) -> Table:
    last = padded(body.rows[-1], max(source, target) + 1) if body.rows else []
    ends = [last[source], last[target]] if last else []
    label = next((cell for cell in ends if squeezed(cell) in TOTALS), None)
    if label is None or len([*body.rows_holding(label)]) > 1:
        return body
    other = ends[1] if label == ends[0] else ends[0]
    if other and not (is_number(other) and len([*body.rows_holding(other)]) == 1):
        return body
    body.warnings.append(f"skipped the last row, {shown(label)}")
    return body.without([len(body.rows) - 1])


def read_adjacency_list(table: Table, options: ReadOptions) -> Draft:
    """Each row has a vertex, then its neighbours."""
    first = table.rows[0]
    is_usual = any(map(is_header_word, first)) and not recurring(first, table, 1)
    has_names = bool(nomination_columns(first)) or is_usual if options.header is None else options.header
    body = table.from_row(1) if has_names else table
    for line, row in zip(body.lines, body.rows, strict=True):
        if not row[0]:
            raise Unreadable("the row has neighbours, but no vertex in its first cell", line)
    owners = [row[0].removesuffix(":") if table.separator == SPACES else row[0] for row in body.rows]
    return _from_neighbours(owners, [row[1:] for row in body.rows], table, bool(options.two_mode))


def _read_nominations(table: Table) -> Draft:
    """A survey: the respondent, `friend 1`, `friend 2`, …, and other answers."""
    header, body = table.rows[0], table.from_row(1)
    _check_lengths(header, body, is_settled=True)
    columns, names = nomination_columns(header), column_names(header, table.width)
    nominees = [[cell for i in columns if (cell := padded(row, table.width)[i]) != "NA"] for row in body.rows]
    named = {cell for row in nominees for cell in row} - {""}
    others = [column for column in range(table.width) if column not in columns]
    owner = max(others, key=lambda column: len(named.intersection(body.column(column))))
    owners = body.column(owner)
    if "" in owners:
        raise Unreadable(f"the cell under {shown(names[owner])} is empty", body.lines[owners.index("")])
    draft = _from_neighbours(owners, nominees, table, is_two_mode=False)
    row_of = {id: row for row, id in reversed(list(enumerate(owners)))}
    for key, values in attribute_columns(body, names, skipped=[owner, *columns]).items():
        draft.vertex_attributes[key] = [values[row_of[id]] if id in row_of else None for id in draft.ids]
    draft.columns = tuple(names[column] for column in (owner, *columns))
    if strangers := sorted(named - set(owners)):
        draft.warnings.append(f"named, but with no row of their own: {listing(strangers, 5)}")
    return draft


def _from_neighbours(
    owners: list[str], neighbours: list[list[str]], table: Table, is_two_mode: bool
) -> Draft:
    pairs = [[owner, cell] for owner, row in zip(owners, neighbours, strict=True) for cell in row or [""]]
    draft = ties_between(Table(pairs, (), SHEET), (0, 1), {}, is_two_mode)
    draft.format, draft.warnings = "adjlist", table.warnings
    return draft
