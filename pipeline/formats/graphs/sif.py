"""Cytoscape's SIF: a source, a relation and its targets on each line, or a lone vertex."""

from collections import Counter
from collections.abc import Sequence

from pipeline.formats.draft import RELATION, Draft, Ties, index_labels
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import Unreadable
from pipeline.formats.values import is_number
from pipeline.formats.vocabulary import USUAL_RELATIONS, named_ends
from pipeline.network import Value

_MOST_RELATIONS = 20


def looks_like_sif(rows: Sequence[Sequence[str]]) -> bool:
    """The second words are a few kinds of tie, which stand between words that name vertices."""
    ties = [row for row in rows if len(row) > 1]
    lengths = set(map(len, ties))
    if not ties or 2 in lengths or (len(lengths) == 1 < len(ties) and 3 not in lengths):
        return False
    relations = Counter(row[1] for row in ties)
    sources, targets = {row[0] for row in rows}, {target for row in ties for target in row[2:]}
    if relations.keys() & (sources | targets) or any(map(is_number, relations)):
        return False
    if relations.keys() <= USUAL_RELATIONS:
        return True
    are_few = len(relations) <= min(len(ties) / 2, _MOST_RELATIONS) and relations[ties[0][1]] > 1
    return are_few and not any(map(is_number, targets)) and len(sources & targets) > len(targets) / 10


def read_sif(text: str, options: ReadOptions) -> Draft:
    """One tab anywhere makes tabs the separator, so that names may hold spaces."""
    separator = "\t" if any("\t" in line.strip() for line in text.split("\n")) else None
    rows = [
        (number, words)
        for number, line in enumerate(text.split("\n"), 1)
        if (words := [word.strip() for word in line.split(separator) if word.strip()]) and line[:2] != "# "
    ]
    ends = named_ends(rows[0][1]) if rows else None
    if options.header or (options.header is None and ends and ends[:2] == (0, 2) and ends.is_unmistakable):
        rows = rows[1:]
    known = {words[1] for _, words in rows if words[1:]}
    labels: list[str] = []
    sources: list[int] = []
    targets: list[int] = []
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
