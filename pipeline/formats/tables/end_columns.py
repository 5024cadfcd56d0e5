"""Which two columns of a list of ties hold the ends."""

from collections.abc import Sequence
from itertools import combinations, pairwise

from pipeline.formats.graphs.sif import looks_like_sif
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import Unreadable, is_count, listing, pick
from pipeline.formats.tables.table import Table
from pipeline.formats.values import is_number, number_of, squeezed
from pipeline.formats.vocabulary import DESCRIPTIONS, named_ends

_ROW_NUMBER_NAMES = ("", "id", "index", "row", "no", "nr", "unnamed0")
_LABEL_NAMES = ("label", "name")
_COLUMNS_COMPARED = 6
_MOST_CHANCE_NUMBERS = 20  # that weights and numbered vertices have in common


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
    unclear = Unreadable(
        f"which of the columns {listing(names)} are the ties' ends? Give --source and --target", line
    )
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
        # Rows that are numbered under `id` may be ties, or else vertices that each name one other.
        if squeezed(header[0]) != "id" or _are_ends(samples[filled[1]], samples[filled[2]]):
            filled = filled[1:]
        elif (
            not is_helped
            and set(samples[0]).isdisjoint(samples[1])
            and squeezed(header[1]) not in _LABEL_NAMES
        ):
            raise unclear
    candidates = [
        column
        for column in filled
        if not (header and squeezed(header[column]) in DESCRIPTIONS) and not _holds_fractions(samples[column])
    ]
    if len(filled) == 2 and not header and not candidates:
        candidates = filled
    if len(candidates) < 2 or (candidates[:2] != filled[:2] and len(candidates) > 2 and not is_helped):
        shared = [
            pair for pair in combinations(candidates, 2) if _are_ends(samples[pair[0]], samples[pair[1]])
        ]
        if len(shared) != 1:
            raise unclear
        return shared[0]
    first, second = candidates[:2]
    if is_helped:
        return first, second
    if not header and len(filled) == 3 and looks_like_sif([row[:3] for row in body.head]):
        return 0, 2
    if len(filled) > 2 and _lists_neighbours(body, len(filled)):
        raise Unreadable(
            "each row may list a vertex's neighbours; give --format adjlist, or --source and --target", line
        )
    binary = [column for column in filled if _are_bits(samples[column])]
    if (
        len(binary) > 1
        and ((header and {first, second} & {*binary}) or {first, second} <= {*binary})
        and len(filled) > 2
    ):
        raise Unreadable(
            "these zeros and ones suggest a matrix; give --format matrix, or --source and --target", line
        )
    if header and _is_node_table(header[first], header[second], samples[first]):
        cause = (
            "this is a table of vertices; give it as --nodes beside the ties, or give --source and --target"
        )
        raise Unreadable(cause, line)
    if set(samples[first]).isdisjoint(samples[second]):
        for one, other in combinations(candidates[:_COLUMNS_COMPARED], 2):
            is_after_time = one == second and _are_times(samples[first], samples[second])
            if one in (first, second) and _are_ends(samples[one], samples[other], is_after_time):
                raise unclear
    return first, second


def _counts_rows(cells: list[str], name: str) -> bool:
    """Rising numbers under no name, as pandas and R write; or 1, 2, 3, … under a name such as `id`."""
    if not all(map(is_count, cells)):
        return not name and len(set(cells)) == len(cells)
    steps = {int(after) - int(before) for before, after in pairwise(cells)}
    return not name or (len(cells) > 2 and steps == {1})


def _lists_neighbours(body: Table, width: int) -> bool:
    """Each vertex has one row, whose other cells name vertices; if these are numbers, they name it back."""
    neighbours = {row[0]: set(row[1:width]) - {""} for row in body.head}
    if len(neighbours) < len(body.head) or not all(
        others <= neighbours.keys() for others in neighbours.values()
    ):
        return False
    is_mutual = all(vertex in neighbours[other] for vertex, others in neighbours.items() for other in others)
    return bool(neighbours) and (is_mutual or not all(map(is_number, neighbours)))


def _are_bits(cells: list[str]) -> bool:
    return len(cells) > 3 and {"0", "1"} == set(cells)


def _holds_fractions(cells: list[str]) -> bool:
    if not cells or not all(map(is_number, cells)):
        return False
    return any((number_of(cell, decimal_comma=True) or 0) % 1 for cell in cells)


def _are_ends(one: list[str], other: list[str], trust_numbers: bool = True) -> bool:
    """Two columns that name much the same vertices."""
    shared = set(one) & set(other)
    if not trust_numbers and len(shared) <= _MOST_CHANCE_NUMBERS and all(map(is_number, shared)):
        return False
    return len(shared) >= max(2, 0.3 * len({*one, *other}))


def _are_times(cells: list[str], ids: list[str]) -> bool:
    """Rising numbers, well above the ids that follow them."""
    if not cells or not ids or not all(map(is_count, cells + ids)):
        return False
    times = list(map(int, cells))
    return times == sorted(times) and times[-1] > 10 * max(map(int, ids))


def _is_node_table(id_name: str, other_name: str, ids: list[str]) -> bool:
    is_named_so = (
        squeezed(id_name) in ("id", "node", "nodeid", "vertex") and squeezed(other_name) in _LABEL_NAMES
    )
    return is_named_so and len(set(ids)) == len(ids)
