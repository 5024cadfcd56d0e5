"""UCINET's DL language: full and half matrices, edge lists and node lists, of one mode or two."""

import re
from dataclasses import dataclass, field

import numpy as np

from pipeline.formats.draft import WEIGHT, Draft, Ties, distinct_ids, numbered, two_mode_draft, vertex_numbers
from pipeline.formats.grids import cell_values, entry_ties, match_labels, words_with_lines
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import Unreadable, count_mismatch, declared_vertices, is_count, shown
from pipeline.formats.sources.decoding import line_at
from pipeline.formats.values import typed_column
from pipeline.network import Indices

_Rows = list[tuple[int, list[str]]]
_WORD = re.compile(r"\"([^\"\n]*)\"|'([^'\n]*)'(?![^\s,])|([^\s,]+)")
_DATA = re.compile(r"\"[^\"\n]*\"|\bdata[ \t]*:|^[ \t]*data[ \t]*$", re.IGNORECASE | re.MULTILINE)
_PHRASE = re.compile(
    r"\"[^\"\n]*\"|\b(?:"
    r"(?P<owner>row|col|column|matrix|level)?[ \t]*\blabels?"
    r"(?:[ \t=]+(?P<embedded>embedded)[ \t]*:?|[ \t]*:|[ \t]*$)"
    r"|(?P<size>n|nr|nc|nm)(?:\s*=\s*|[ ,]+(?=\d+\b))(?P<count>[^\s,]*)"
    r"|format(?:\s*=\s*|[ \t]+)(?P<format>\w+)"
    r"|diagonal[\s=]+(?P<diagonal>absent|present|no|yes)"
    r")",
    re.IGNORECASE | re.MULTILINE,
)
_SHORT_FORMS = {
    **{"fm": "fullmatrix", "full": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf"},
    **{"el1": "edgelist1", "el2": "edgelist2", "nl1": "nodelist1", "nl2": "nodelist2"},
    **{"edgelist": "edgelist1", "nodelist": "nodelist1"},
}
_MISSING_VALUE = 1e37  # UCINET writes 1E38 for a cell that is not known
_MATRICES = ("fullmatrix", "upperhalf", "lowerhalf")
_LISTS = ("edgelist1", "edgelist2", "nodelist1", "nodelist2", "nodelist1b")


@dataclass
class _Header:
    sizes: dict[str, int] = field(default_factory=dict)
    format: str = "fullmatrix"
    has_diagonal: bool = True
    embedded: set[str] = field(default_factory=set)  # of "row", "col" and "matrix"
    labels: dict[str, tuple[int, str]] = field(default_factory=dict)  # their line and their text


class _Side:
    """The rows or the columns: how many there are, and the labels known so far."""

    def __init__(self, count: int | None, labels: list[str]) -> None:
        self.count, self.labels = count, labels

    def positions(self, words: list[str], lines: list[int] | Indices, are_labels: bool) -> Indices:
        if not are_labels and all(map(is_count, words[:1])):
            if self.count is None:
                raise Unreadable("the header does not give the number of vertices, as in N=5", 1)
            return vertex_numbers(words, self.count, lines)
        # UCINET ignores letter case. Here it does not count only where the header leaves no room for it.
        is_exact = self.count is None or len({*self.labels, *words}) <= self.count
        key = str if is_exact else str.casefold
        position = {key(label): i for i, label in enumerate(self.labels)}
        for word, line in zip(words, lines, strict=True):
            if key(word) not in position:
                if len(self.labels) == self.count:
                    raise Unreadable(
                        f"{shown(word)} is one label more than the {self.count:,} declared", int(line)
                    )
                position[key(word)] = len(self.labels)
                self.labels.append(word)
        return np.array([position[key(word)] for word in words], np.int64)

    def all_labels(self) -> list[str]:
        """Declared vertices that no label names go by their numbers."""
        return self.labels + numbered(max(0, (self.count or 0) - len(self.labels)), len(self.labels) + 1)


def read_dl(text: str, options: ReadOptions) -> Draft:
    data = next((match for match in _DATA.finditer(text) if match[0][0] != '"'), None)
    if data is None:
        raise Unreadable(
            "there is no 'data:' line; is the file cut short?", line_at(text, len(text.rstrip()))
        )
    header = _read_header(text[: data.start()])
    line = line_at(text, data.start())
    rows = [
        (n, words) for n, row in enumerate(text[data.end() :].split("\n"), line) if (words := _words(row))
    ]
    height, width = (header.sizes.get(key, header.sizes.get("n")) for key in ("nr", "nc"))
    first = _Side(height, _labels(header, "row", height) or _labels(header, "", height))
    second = _Side(width, _labels(header, "col", width) or _labels(header, "", width))
    is_two_mode = _is_two_mode(header, first, second) if options.two_mode is None else options.two_mode
    if header.format in _MATRICES:
        layers = _read_matrices(rows, header, first, second, line, bool(options.two_mode))
        if options.two_mode is None and header.embedded:
            is_two_mode = _is_two_mode(header, first, second)
    else:
        if not is_two_mode:
            first = second = first if first.labels else second
        layers = [_read_list(part, header, first, second) for part in _split_layers(rows, header, line)]

    relations = _labels(header, "matrix", None)
    if len(relations) != len(layers):
        relations = _labels(header, "matrix", len(layers)) or numbered(len(layers) if layers[1:] else 0)
    relations = distinct_ids(relations)
    ties = Ties.joined(
        [ties.in_relation(name) for ties, name in zip(layers, relations, strict=False)] or layers
    )
    draft = _two_modes(first, second, ties) if is_two_mode else _one_mode(first, second, ties)
    draft.relations = relations
    return draft


def _words(line: str) -> list[str]:
    return ["".join(parts) for parts in _WORD.findall(line)]


def _read_header(text: str) -> _Header:
    header = _Header()
    labels_of, start = None, 0
    for phrase in [*(match for match in _PHRASE.finditer(text) if match[0][0] != '"'), None]:
        if phrase and phrase["size"] and labels_of is not None and "=" not in phrase[0]:
            continue  # labels such as N and 5
        between = text[start : phrase.start() if phrase else None]
        if labels_of is not None and between.strip():
            header.labels[labels_of] = (line_at(text, start), between)
        if phrase is None:
            break
        labels_of, start, line = None, phrase.end(), line_at(text, phrase.start())
        if phrase["size"]:
            header.sizes[phrase["size"].lower()] = declared_vertices(phrase["count"], line)
        elif phrase["format"]:
            header.format = _SHORT_FORMS.get(phrase["format"].lower(), phrase["format"].lower())
            if header.format not in _MATRICES + _LISTS:
                raise Unreadable(
                    f"the DL format {shown(header.format)} is not read; export a fullmatrix", line
                )
        elif phrase["diagonal"]:
            header.has_diagonal = phrase["diagonal"].lower() in ("present", "yes")
        else:
            owner = (phrase["owner"] or "").lower()
            labels_of = {"column": "col", "level": "matrix"}.get(owner, owner)
            if phrase["embedded"]:
                header.embedded |= {labels_of} if labels_of else {"row", "col"}
    return header


def _labels(header: _Header, owner: str, count: int | None) -> list[str]:
    """Unquoted labels may hold spaces, if lines or commas then divide them into as many as are declared."""
    if owner not in header.labels:
        return []
    line, text = header.labels[owner]
    words = _words(text)
    for labels in (words, text.split("\n"), re.split("[,\n]", text)):
        labels = labels if labels is words else [label.strip(' \t"') for label in labels if label.strip()]
        if count in (None, len(labels)):
            return labels
    if count and len(words) < count and header.embedded:
        return words
    raise count_mismatch(count or 0, len(words), "label", line)


def _is_two_mode(header: _Header, first: _Side, second: _Side) -> bool:
    if header.format.endswith("2") or first.count != second.count:
        return True
    if first.labels and second.labels:
        return 2 * match_labels(first.labels, second.labels).count(None) > len(second.labels)
    return "n" not in header.sizes and "nr" in header.sizes and header.format == "fullmatrix"


def _one_mode(first: _Side, second: _Side, ties: Ties) -> Draft:
    if first.count != second.count:
        raise Unreadable("a matrix that is not square has two modes; leave out --one-mode")
    if first is not second and first.labels and second.labels:
        matches = match_labels(first.labels, second.labels)
        if None not in matches:
            ties.targets = np.array(matches, np.int64)[ties.targets]
    labels = (first if first.labels else second).all_labels()
    return Draft("dl", distinct_ids(labels), ties, names=labels)


def _two_modes(first: _Side, second: _Side, ties: Ties) -> Draft:
    ties.directed = np.zeros(len(ties), dtype=bool)
    return two_mode_draft("dl", first.all_labels(), second.all_labels(), ties)


def _read_matrices(
    rows: _Rows, header: _Header, first: _Side, second: _Side, line: int, is_two_mode: bool
) -> list[Ties]:
    height, width, layers = first.count, second.count, header.sizes.get("nm", 1)
    if height is None or width is None:
        raise Unreadable("the header does not give the matrix's size, as in N=5", 1)
    words, lines = words_with_lines([row for row in rows if row[1] != ["!"]])
    if (
        len(words) == height * layers
        and width > 1
        and all(re.fullmatch(f"[01]{{{width}}}", w) for w in words)
    ):
        words, lines = list("".join(words)), np.repeat(lines, width)  # digits with no spaces between them
    is_half = header.format != "fullmatrix"
    if (is_half or not header.has_diagonal) and height != width:
        raise Unreadable("only a square matrix can leave out a half or its diagonal", line)
    cells = (height * (height + 1) // 2 if is_half else height * width) - (
        0 if header.has_diagonal else height
    )
    row_labels, column_labels = int("row" in header.embedded), width * ("col" in header.embedded)
    layer_size = cells + height * row_labels + column_labels
    if len(words) != layer_size * layers or (layers > 1 and not layer_size):
        raise count_mismatch(layer_size * layers, len(words), "matrix cell", line)

    is_given = np.ones((height, width), dtype=bool)
    is_given = {"upperhalf": np.triu(is_given), "lowerhalf": np.tril(is_given)}.get(header.format, is_given)
    if not header.has_diagonal:
        np.fill_diagonal(is_given, False)
    cell_rows, cell_columns = np.nonzero(is_given)
    row_lengths = is_given.sum(axis=1) + row_labels
    cell_offsets = column_labels + np.arange(cells) + row_labels * (cell_rows + 1)
    label_offsets = column_labels + np.cumsum(row_lengths) - row_lengths

    def order(side: _Side, offsets: Indices, is_embedded: bool, count: int) -> Indices:
        labels = [words[i] for i in offsets] if is_embedded else []
        if labels and side.labels and labels != side.labels:
            return side.positions(labels, lines[offsets], are_labels=True)
        side.labels = side.labels or labels
        return np.arange(count)

    found = []
    for start in (layer * layer_size for layer in range(layers)):
        row_order = order(first, start + label_offsets, bool(row_labels), height)
        column_order = order(second, start + np.arange(column_labels), bool(column_labels), width)
        values = cell_values([words[i] for i in (start + cell_offsets).tolist()], lines[start + cell_offsets])
        values[values >= _MISSING_VALUE] = 0
        is_plain = not (is_two_mode or _is_two_mode(header, first, second)) and (
            not (first.labels and second.labels)
            or match_labels(first.labels, second.labels) == list(range(width))
        )
        directed = False if is_half else None if is_plain else True
        found.append(entry_ties(row_order[cell_rows], column_order[cell_columns], values, directed=directed))
    return found


def _split_layers(rows: _Rows, header: _Header, line: int) -> list[_Rows]:
    layers: list[_Rows] = [[]]
    for row in rows:
        if row[1] in (["!"], ["|"]):
            layers.append([])
        else:
            layers[-1].append(row)
    promised = header.sizes.get("nm", 1)
    if len(layers) > promised and not layers[-1]:
        layers.pop()
    if len(layers) != promised and "nm" in header.sizes:
        raise count_mismatch(promised, len(layers), "relation", line)
    return layers or [[]]


def _read_list(rows: _Rows, header: _Header, first: _Side, second: _Side) -> Ties:
    weights = []
    if header.format == "nodelist1b":
        rows = _with_row_numbers(rows, first.count)
    elif header.format.startswith("edgelist"):
        for line, words in rows:
            if len(words) > 3:
                raise Unreadable(
                    "a tie has two vertices and at most one value; quote labels with spaces", line
                )
        weights = [words[2] if words[2:] else "" for _, words in rows if words[1:]]
        rows = [(line, words[:2]) for line, words in rows]
    words, lines = words_with_lines(rows)
    starts_row = np.diff(lines, prepend=-1) != 0
    positions = np.empty(len(words), np.int64)
    groups = [(first, starts_row, "row"), (second, ~starts_row, "col")]
    if first is second and len(header.embedded & {"row", "col"}) != 1:
        groups = [(first, np.ones(len(words), dtype=bool), "row")]
    for side, is_member, owner in groups:
        at = np.flatnonzero(is_member)
        positions[at] = side.positions([words[i] for i in at.tolist()], lines[at], owner in header.embedded)
    owners = positions[starts_row][np.cumsum(starts_row) - 1]
    attributes = {WEIGHT: typed_column(weights)} if any(weights) else {}
    return Ties.of(owners[~starts_row], positions[~starts_row], True, attributes)


def _with_row_numbers(rows: _Rows, count: int | None) -> _Rows:
    """In nodelist1b the lines are the vertices in order, and each starts with its number of ties."""
    for line, words in rows:
        if words[0] != str(len(words) - 1):
            raise Unreadable(f"the line promises {shown(words[0])} ties, but lists {len(words) - 1}", line)
    if count is not None and len(rows) != count:
        raise count_mismatch(count, len(rows), "row", rows[-1][0] if rows else None)
    return [(line, [str(vertex), *words[1:]]) for vertex, (line, words) in enumerate(rows, 1)]
