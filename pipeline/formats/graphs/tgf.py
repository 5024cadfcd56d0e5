"""Trivial Graph Format: a line for each vertex with its label, a lone `#`, then a line for each tie."""

import re

from pipeline.formats.draft import Draft, Records
from pipeline.formats.options import ReadOptions
from pipeline.formats.problems import Unreadable

_DIVIDER = re.compile(r"\n[ \t]*#[ \t]*(?:\n|$)")


def is_tgf(text: str) -> bool:
    """A list of ties can have a lone `#` too, but hardly one that makes it a consistent TGF file."""
    if "#" not in text or text.lstrip().startswith("#") or not (divider := _DIVIDER.search(text)):
        return False
    try:
        draft = read_tgf(text, ReadOptions())
    except Unreadable:
        return False
    labels = {words[1] for line in text[: divider.start()].split("\n") if len(words := line.split()) > 1}
    return len(draft.ties) > 0 and not draft.warnings and 2 * len(labels - {*draft.ids}) >= len(labels)


def read_tgf(text: str, options: ReadOptions) -> Draft:
    if not _DIVIDER.search("\n" + text):
        raise Unreadable(
            "no line with a lone # ends the vertices; for a list of ties, give --format edgelist"
        )
    records, has_divider = Records(), False
    for number, line in enumerate(text.split("\n"), 1):
        words = line.strip().split(None, 1 + has_divider)
        if words == ["#"]:
            has_divider = True
        elif words and not has_divider:
            records.add_vertex(words[0], {}, number, label="".join(words[1:]))
        elif words:
            records.add_tie(
                words[0], "".join(words[1:2]), True, {"label": words[2]} if words[2:] else {}, number
            )
    return records.draft("tgf")
