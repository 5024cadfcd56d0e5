"""Which two columns of a list of ties hold the ends."""

from collections.abc import Sequence
from itertools import combinations, pairwise

from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import Unreadable, is_count, listing, pick
from pipeline.formats.table import Table
from pipeline.formats.values import is_number, number_of, squeezed
from pipeline.formats.vocabulary import DESCRIPTIONS, named_ends

_ROW_NUMBER_NAMES = ("", "id", "index", "row", "no", "nr", "x", "unnamed0")
_COLUMNS_COMPARED = 6


def choose_ends(
    header: Sequence[str] | None, names: list[str], body: Table, options: ReadOptions
) -> tuple[int, int]:
    """`names` has a name for each column, also where `header` has none."""
    line = body.lines[0] - (header is not None) if body.lines else None
    source, target = (
        None if choice is None else pick(choice, names, "column", line)
        for choice in (options.source_column, options.target_column)
    )
    if source is None or target is None:
        named = named_ends(header) if header else None
        guess = named[:2] if named else _guess(header, names, body, line, is_helped=options.names_columns)
        free = [column for column in guess if column not in (source, target)]
        source = free[0] if source is None else source
        target = free[-1] if target is None else target
    if source == target:
        raise Unreadable("--source and --target name the same column", line)
    return source, target


def _guess(
    header: Sequence[str] | None, names: list[str], body: Table, line: int | None, is_helped: bool
) -> tuple[int, int]:
    """The first two columns that can hold vertices, unless others are more plainly the ends."""
    samples = [body.sample(column) for column in range(len(names))]
    filled = [column for column, sample in enumerate(samples) if sample or (header and header[column])]
    if len(filled) < 2:
        raise Unreadable("there is only one column, and a tie needs two; is this a list of vertices?", line)
    if (
        header
        and len(filled) > 2
        and squeezed(header[0]) in _ROW_NUMBER_NAMES
        and _counts_rows(samples[0], header[0])
    ):
        filled = filled[1:]
    candidates = [
        column
        for column in filled
        if not (header and squeezed(header[column]) in DESCRIPTIONS) and not _holds_fractions(samples[column])
    ]
    if len(filled) == 2 and not header:
        candidates = filled
    unclear = Unreadable(
        f"it is unclear which of the columns {listing(names)} are the ends of the ties; give --source and --target",
        line,
    )
    if len(candidates) < 2 or (candidates[:2] != filled[:2] and len(candidates) > 2 and not is_helped):
        shared = [
            pair for pair in combinations(candidates, 2) if _share_vertices(*(samples[c] for c in pair))
        ]
        if len(shared) != 1:
            raise unclear
        return shared[0]
    first, second = candidates[:2]
    if is_helped:
        return first, second
    if header and _is_node_table(header[first], header[second], samples[first], samples[second]):
        cause = "this is a table of vertices; give it with --nodes beside the ties, or else give --source and --target"
        raise Unreadable(cause, line)
    if set(samples[first]).isdisjoint(samples[second]):
        for one, other in combinations(candidates[:_COLUMNS_COMPARED], 2):
            if one in (first, second) and _share_vertices(samples[one], samples[other]):
                raise unclear
    return first, second


def _counts_rows(cells: list[str], name: str) -> bool:
    """Rising numbers under no name, as pandas and R write; or 1, 2, 3, … under a name such as `id`."""
    if not all(map(is_count, cells)):
        return not name and len(set(cells)) == len(cells)
    steps = {int(after) - int(before) for before, after in pairwise(cells)}
    return not name or (len(cells) > 2 and steps == {1})


def _holds_fractions(cells: list[str]) -> bool:
    if not cells or not all(map(is_number, cells)):
        return False
    return any((number_of(cell, decimal_comma=True) or 0) % 1 for cell in cells)


def _share_vertices(one: list[str], other: list[str]) -> bool:
    shared = set(one) & set(other)
    return len(shared) >= max(2, 0.3 * len({*one, *other}))


def _is_node_table(id_name: str, other_name: str, ids: list[str], others: list[str]) -> bool:
    is_named_so = squeezed(id_name) in ("id", "node", "nodeid", "vertex") and squeezed(other_name) in (
        "label",
        "name",
    )
    return is_named_so and len(set(ids)) == len(ids)
