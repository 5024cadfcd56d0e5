"""What people call their columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pipeline.formats.values import squeezed


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


def _pairs(text: str) -> list[tuple[str, str]]:
    return [(first, second) for first, _, second in (pair.partition("/") for pair in text.split())]


WEIGHT_NAMES = _words(
    "weight weights edgeweight combinedscore value strength score count frequency freq w "
    "gewicht poids peso waga вес"
)
RELATION_NAMES = _words(
    "relation relationship relationtype relationshiptype interaction interactiontype edgetype tietype "
    "linktype layer kind type predicate"
)
ID_NAMES = _words("vertex id node nodeid vertexid key index name nodename sharedname actor person label")
LABEL_NAMES = _words("label name displayname fullname")
TOTALS = _words("total totals sum grandtotal summe gesamt")
NOMINATIONS = _words(
    "friend alter nominee nomination nom choice contact neighbor neighbour partner target to"
)

# Columns that describe a tie, and so are neither of its ends.
DESCRIPTIONS = frozenset(
    WEIGHT_NAMES
    + RELATION_NAMES
    + _words(
        "date time timestamp datetime year wave rating sign distance duration amount notes comment "
        "edgeid age sex gender"
    )
) - {"w"}
_THINGS = frozenset(
    _words(
        "node vertex id name actor person people user member author character char gene protein prot "
        "interactor participant symbol item entity word term country city airport station species agent "
        "player team page individual ind animal student employee company firm org organisation organization "
        "account paper host drug disease hero label region neuron cell knoten"
    )
)
_INITIALS = frozenset("vnp")
_ROLES = _words(
    "source target from to ego alter sender receiver recipient respondent friend colleague group event club "
    "movie film book comic product tag hashtag board director committee affiliation project plant pollinator "
    "site pathway compound advisor adviser manager boss supervisor mentor who whom caller follower neighbor "
    "neighbour partner contact coauthor"
)
HEADER_WORDS = _THINGS | DESCRIPTIONS | frozenset(_ROLES)
_DIRECTED_PAIRS = _pairs(
    "source/target from/to src/dst src/dest src/tgt src/trg src/target source/destination source/dest "
    "source/sink origin/destination origin/dest orig/dest ego/alter sender/receiver sender/recipient "
    "sender/target citing/cited follower/followee follower/followed follower/following caller/callee "
    "parent/child bait/prey regulator/target tf/target subject/object respondent/nominee nominator/nominee "
    "exporter/importer predator/prey consumer/resource actor/recipient actor/receiver winner/loser pre/post "
    "von/nach quelle/ziel sender/empfänger source/cible origen/destino origem/destino van/naar "
    "источник/цель"
)
_PLAIN_PAIRS = _pairs("1/2 a/b u/v i/j start/end one/two first/second left/right head/tail")
_WORD = re.compile(r"[A-Z]+(?![^\W\d_A-Z])|[^\W\d_][^\W\d_A-Z]*|\d+")
_SIDES = {side for pair in _DIRECTED_PAIRS[:3] for side in pair}


class EndColumns(NamedTuple):
    source: int
    target: int
    is_unmistakable: bool  # `source, target` is; `node1, node2` could also be a tie


def words_of(name: str) -> tuple[str, ...]:
    """`from node id` for `FromNodeId`, `from_node_id` and `FROMNODEID`."""
    words = [word.casefold() for word in _WORD.findall(name[:200])]
    for side in _SIDES if len(words) == 1 else ():
        if words[0].startswith(side) and words[0][len(side) :] in ("id", "node", "nodeid", "name"):
            return (side, words[0][len(side) :])
    if len(words) == 1 and words[0][-1] in "ab" and words[0][:-1] in _THINGS:
        return (words[0][:-1], words[0][-1])
    return tuple(words)


def named_ends(header: Sequence[str]) -> EndColumns | None:
    """Two columns whose names differ as a tie's ends do: `Source` and `Target`, `Gene A` and `Gene B`."""
    position: dict[tuple[str, ...], int] = {}
    for column, name in enumerate(header[:200]):
        position.setdefault(words_of(name), column)
    if ("source",) in position and ("target",) in position:
        return EndColumns(position["source",], position["target",], True)
    found = []
    for words, column in position.items():
        for first, second in _DIRECTED_PAIRS + _PLAIN_PAIRS:
            if first not in words:
                continue
            at = words.index(first)
            before, after = words[:at], words[at + 1 :]
            other = position.get((*before, second, *after))
            third = {"1": "3", "a": "c"}.get(first, "")
            is_directed = (first, second) in _DIRECTED_PAIRS
            is_plain = (
                bool((_THINGS | _INITIALS) & {*before, *after})
                or first in ("u", "i")
                or {column, other} == {0, 1}
            )
            if other is not None and (is_directed or is_plain) and (*before, third, *after) not in position:
                found.append(EndColumns(column, other, is_directed))
    return min(found, key=lambda ends: min(ends[:2]), default=None)


def is_header_word(name: str) -> bool:
    words = words_of(name)
    has_digits = any(word.isdigit() for word in words)
    is_known = squeezed(name) in HEADER_WORDS or any(word in HEADER_WORDS for word in words[-1:])
    return not has_digits and (is_known or squeezed(name).removesuffix("s") in HEADER_WORDS)


def nomination_columns(header: Sequence[str]) -> list[int]:
    """The columns `friend 1`, `friend 2`, … of a survey that gives each respondent one row."""
    names = [words_of(name) for name in header]
    columns = [
        i
        for i, words in enumerate(names)
        if len(words) == 2 and words[0] in NOMINATIONS and words[1].isdigit()
    ]
    return columns if len(columns) >= 2 and 0 not in columns else []
