"""XML as a tree that remembers lines. Entities are refused, and namespaces are ignored."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from pipeline.formats.problems import MAX_NESTING, Unreadable, shown, too_deep
from pipeline.formats.sources.decoding import line_at

_CUT_SHORT = {expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN}


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list[Element] = field(default_factory=list)
    text: str = ""

    def all(self, *path: str) -> Iterator[Element]:
        """The children with the first tag; with more tags, their children with the second, and so on."""
        for child in self.children:
            if child.tag == path[0]:
                yield from child.all(*path[1:]) if path[1:] else (child,)

    def descendants(self) -> Iterator[Element]:
        for child in self.children:
            yield child
            yield from child.descendants()


def parse_xml(text: str, root_tag: str) -> Element:
    body = text.lstrip()
    lines_skipped = line_at(text, len(text) - len(body)) - 1
    parser = expat.ParserCreate()
    parser.buffer_text = True
    open_elements = [Element("", {}, 0)]
    open_texts: list[list[str]] = [[]]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber + lines_skipped)
        if len(open_elements) > MAX_NESTING:
            raise too_deep(element.line)
        open_elements[-1].children.append(element)
        open_elements.append(element)
        open_texts.append([])

    def end(tag: str) -> None:
        open_elements.pop().text = "".join(open_texts.pop())

    def refuse_entity(name: str, *details: object) -> None:
        cause = f"the XML entity {shown(name)} is not expanded; write its text in its place"
        raise Unreadable(cause, parser.CurrentLineNumber + lines_skipped)

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = lambda piece: open_texts[-1].append(piece)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        cause = (
            "the XML ends too early; is the file cut short?"
            if reason in _CUT_SHORT
            else f"broken XML: {reason}"
        )
        raise Unreadable(cause, error.lineno + lines_skipped) from None
    root = open_elements[0].children[0]
    if root.tag.lower() != root_tag:
        raise Unreadable(f"the XML starts with {shown(root.tag)}, not with {root_tag!r}", root.line)
    if next(root.all("graph"), None) is None:
        raise Unreadable("there is no <graph> in the file", root.line)
    return root
