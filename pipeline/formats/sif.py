"""Cytoscape's SIF: a source, a relation and its targets on each line, or a lone vertex."""

from collections.abc import Sequence

from pipeline.formats.draft import RELATION, Draft, Ties, index_labels
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import Unreadable
from pipeline.formats.values import is_number
from pipeline.formats.vocabulary import named_ends
from pipeline.network import Value

_USUAL_RELATIONS = frozenset(
    ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts_with", "interacts-with", "activates", "inhibits", "binds", "-", "--", "->", "-->", "<->", "=>", "→", "–", "—"]
)


def looks_like_sif(rows: Sequence[Sequence[str]]) -> bool:
    """The second words are a few kinds of tie, which stand between words that name vertices."""
    ties = [row for row in rows if len(row) > 1]
    if not ties or any(len(row) == 2 for row in ties):
        return False
    relations = {row[1] for row in ties}
    sources, targets = {row[0] for row in rows}, {target for row in ties for target in row[2:]}
    if relations & (sources | targets) or any(map(is_number, relations)):
        return False
    return relations <= _USUAL_RELATIONS or (bool(sources & targets) and 2 * len(relations) <= len(ties))


def read_sif(text: str, options: ReadOptions) -> Draft:
    """One tab anywhere makes tabs the separator, so that names may hold spaces."""
    separator = "\t" if any("\t" in line.strip() for line in text.split("\n")) else None
    rows = [
        (number, words)
        for number, line in enumerate(text.split("\n"), 1)
        if (words := [word.strip() for word in line.split(separator) if word.strip()]) and line[:2] != "# "
    ]
    ends = named_ends(rows[0][1]) if rows else None
    if options.header or (options.header is None and ends == (0, 2, True)):
        rows = rows[1:]
    known = {words[1] for _, words in rows if words[1:]}
    labels: list[str] = []
    sources, targets = [], []
    relations: list[Value] = []
    for number, words in rows:
        if len(words) == 1 and known.intersection(words[0].split()[1:-1][:1]):
            words = words[0].split()  # a line typed with spaces among lines with tabs
        if len(words) == 2:
            cause = "a SIF line needs a source, a relation and a target; for pairs, give --format edgelist"
            raise Unreadable(cause, number)
        sources += [len(labels)] * len(words[2:])
        targets += range(len(labels) + 1, len(labels) + len(words) - 1)
        relations += words[1:2] * len(words[2:])
        labels += words[:1] + words[2:]
    ids, positions = index_labels(labels)
    return Draft("sif", ids, Ties.of(positions[sources], positions[targets], True, {RELATION: relations}))
