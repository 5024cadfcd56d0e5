"""A table of vertices beside the ties: it adds names, attributes and the vertices that have no ties."""

from pipeline.formats.draft import Draft, canonical
from pipeline.formats.problems import Unreadable, counted, listing, shown
from pipeline.formats.tables.delimited import split_line
from pipeline.formats.tables.edge_list import attribute_columns, column_names
from pipeline.formats.tables.headers import is_numeric
from pipeline.formats.tables.table import Table, extent
from pipeline.formats.values import find_key, is_number, squeezed
from pipeline.formats.vocabulary import ID_NAMES, LABEL_NAMES, is_header_word

_MOST_TITLE_ROWS = 30


def add_node_table(draft: Draft, table: Table) -> None:
    table.check_size()
    table = table.without_margin()
    vertices_of = _lookup(draft, table)
    header, body = _split_header(table, vertices_of)
    if not body.rows:
        return
    if header and body.width > len(header):
        index = next(i for i, row in enumerate(body.rows) if extent(row) > len(header))
        cause = f"the row has more cells than the header's {len(header)}; quote names that hold the separator"
        raise Unreadable(cause, body.lines[index])
    names = column_names(header, max(body.width, extent(header or [])))
    id_column = _id_column(names, body, vertices_of)
    row_of_vertex = _place_rows(draft, body, id_column, vertices_of)

    labels = find_key([name for i, name in enumerate(names) if i != id_column], LABEL_NAMES)
    if header is None and len(names) > 1 and id_column == 0 and not is_numeric(body.sample(1)):
        labels = names[1] if len(set(body.sample(1))) > 0.9 * len(body.sample(1)) else None
    if labels is not None:
        cells = body.column(names.index(labels))
        current = enumerate(draft.names or draft.ids)
        draft.names = [cells[row_of_vertex[v]] or name if v in row_of_vertex else name for v, name in current]
    skipped = [id_column, *([names.index(labels)] if labels == "name" else [])]
    for key, values in attribute_columns(body, names, skipped).items():
        rows = map(row_of_vertex.get, range(len(draft.ids)))
        draft.add_vertex_attribute(key, [None if row is None else values[row] for row in rows])
    if unlisted := [id for vertex, id in enumerate(draft.ids) if vertex not in row_of_vertex]:
        draft.warnings.append(
            f"the node table lacks {counted(len(unlisted), 'vertex')}: {listing(unlisted, 3)}"
        )


def _lookup(draft: Draft, table: Table) -> dict[str, int]:
    """Vertices by id; or by name, where the file numbers them and the table does not."""
    by_id = {canonical(id): vertex for vertex, id in enumerate(draft.ids)}
    by_name = {canonical(name): vertex for vertex, name in enumerate(draft.names or ())}
    cells = {canonical(cell) for row in table.rows for cell in row}
    is_by_name = len(by_name) == len(by_id) and len(cells & by_name.keys()) > len(cells & by_id.keys())
    return by_name if is_by_name else by_id


def _split_header(table: Table, known: dict[str, int]) -> tuple[list[str] | None, Table]:
    for index, row in enumerate(table.rows[:_MOST_TITLE_ROWS]):
        is_title = index > 0 and sum(map(bool, row)) == 1 < table.width
        if not is_title and any(squeezed(cell) in ID_NAMES and cell not in known for cell in row):
            return row, table.from_row(index + 1)
        if row[0] in known:
            break
    if table.comments_above:
        header = split_line(table.comments_above[-1][1].lstrip("#% "), table.separator)
        if len(header) == table.width and any(map(is_header_word, header)):
            return header, table
    first = table.rows[0]
    if any(canonical(cell) in known for cell in first[:2]) or is_number(first[0]):
        return None, table
    if table.width == 1 and not is_header_word(first[0]) and not is_numeric(table.sample(0, 1)):
        return None, table
    return first, table.from_row(1)


def _id_column(names: list[str], body: Table, known: dict[str, int]) -> int:
    """The column that names the most vertices of the ties; a usual name settles a close call."""
    found = [len(known.keys() & map(canonical, body.column(column))) for column in range(len(names))]
    if known and not max(found):
        cause = f"no column holds the ids that the ties use, such as {listing(list(known)[:3])}"
        raise Unreadable(cause, body.lines[0])
    close = [name for name, count in zip(names, found, strict=True) if count >= 0.9 * max(found)]
    return names.index(find_key(close, ID_NAMES) or names[found.index(max(found))])


def _place_rows(draft: Draft, body: Table, id_column: int, known: dict[str, int]) -> dict[int, int]:
    """The row of each listed vertex. Those that the ties do not name are added to the draft."""
    row_of_vertex: dict[int, int] = {}
    before = len(draft.ids)
    taken = set(draft.ids)
    for row, id in enumerate(body.column(id_column)):
        if not id:
            draft.warnings.append(f"skipped the node table's row {body.lines[row]}, which has no id")
            continue
        vertex = known.setdefault(canonical(id), len(draft.ids))
        if vertex == len(draft.ids):
            if id in taken:
                raise Unreadable(
                    f"{shown(id)} is the id of one vertex, but the name of none", body.lines[row]
                )
            draft.ids.append(id)
        if body.rows[row_of_vertex.setdefault(vertex, row)] != body.rows[row]:
            earlier = body.lines[row_of_vertex[vertex]]
            raise Unreadable(f"the id {shown(id)} is described otherwise on line {earlier}", body.lines[row])
    if draft.names is not None:
        draft.names = draft.names + draft.ids[before:]
    for values in draft.vertex_attributes.values():
        values += [None] * (len(draft.ids) - before)
    return row_of_vertex
