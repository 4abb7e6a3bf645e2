"""GraphML, also as yEd and Gephi write it, and GEXF. No DTD is read, and no entity is expanded."""

import re
from collections.abc import Iterator
from xml.parsers import expat

from games.files.draft import Draft, check_nesting, fault, take_titles, truncated
from games.files.source import Evidence, Source

_EXTERNAL_DOCTYPE = re.compile(r"<!DOCTYPE[^\[>]*>", re.IGNORECASE)
_BROKEN_OFF = {
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_PARTIAL_CHAR,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
}


GEXF_OPENING = re.compile(r"<(\w+:)?gexf[\s>]", re.IGNORECASE)
# A declaration, a tag with attributes, or one that no text follows. `<start>,a` and `<i>a</i> b` are rows of names.
_OPENING = re.compile(
    r"^\s*<([?!]|(\w+:)?graph(ml)?[\s/>]|[a-z][\w:.-]*(\s+[\w:.-]+\s*=|/?>[ \t]*(<|$)))", re.IGNORECASE | re.MULTILINE
)


def evidence(source: Source) -> Evidence:
    found = _OPENING.search(source.head)
    in_dot = found and "{" in source.head[: found.start()]  # a label in HTML
    return Evidence.MARKED if found and not in_dot and not GEXF_OPENING.search(source.head) else Evidence.NONE


def read(source: Source) -> Iterator[Draft]:
    text, begin = source.text, max(source.text.find("<"), 0)
    take_titles(text[:begin])
    reader = _Reader(text.count("\n", 0, begin))
    # Without its DOCTYPE, a reference to an entity is an error and is not silently dropped.
    body = _EXTERNAL_DOCTYPE.sub(lambda found: "\n" * found[0].count("\n"), text[begin:], count=1)
    try:
        reader.parser.Parse(body.encode(), True)
    except expat.ExpatError as error:
        if error.code in _BROKEN_OFF:
            raise truncated(reader.line, "an element is not closed") from None
        raise fault(
            reader.line, f"this is not well-formed XML ({expat.ErrorString(error.code)}); export it again."
        ) from None
    if not reader.drafts:
        raise fault(reader.line, "the file is empty of graphs; it needs a <graph> element.")
    return iter(reader.drafts)


class _Element:
    def __init__(self, tag: str, attributes: dict[str, str], line: int) -> None:
        self.tag, self.attributes, self.line = tag, attributes, line
        self.text: list[str] = []
        self.label = ""
        self.arrows: tuple[bool, bool] | None = None  # whether yEd draws a head at the source, and at the target


class _Reader:
    def __init__(self, lines_before: int) -> None:
        self._lines_before = lines_before
        self.drafts: list[Draft] = []
        self._open: list[_Element] = []
        self._label_keys: set[str] = set()
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.CharacterDataHandler = lambda text: self._open[-1].text.append(text)
        self.parser.StartDoctypeDeclHandler = self._refuse_definitions

    @property
    def line(self) -> int:
        return self._lines_before + self.parser.CurrentLineNumber

    def _refuse_definitions(self, *_: object) -> None:
        raise fault(self.line, "the DOCTYPE defines entities or defaults, which are never expanded; remove it.")

    def _nearest(self, *tags: str) -> _Element | None:
        return next((element for element in reversed(self._open) if element.tag in tags), None)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        check_nesting(len(self._open), self.line)
        tag, attributes = name.rpartition(":")[2].lower(), {key.lower(): value for key, value in attributes.items()}
        owner = self._nearest("node", "edge")
        if not self._open and tag not in ("graphml", "graph", "gexf"):
            raise fault(self.line, f"this XML is <{tag[:40]}>, not GraphML or GEXF; export the graph as GraphML.")
        if tag == "arrows" and owner:
            owner.arrows = attributes.get("source", "none") != "none", attributes.get("target", "none") != "none"
        elif self._nearest("data", "default") and tag != "nodelabel":
            tag = ""  # another program's markup
        elif tag in ("locator", "include"):
            raise fault(self.line, "a part of the graph is in another file; save all of it in one.")
        elif tag == "graph" and attributes.get("mode") == "dynamic":
            raise fault(self.line, "this graph changes over time; export it as a static one.")
        elif tag == "hyperedge":
            raise fault(self.line, "a hyperedge is no edge of a simple graph; remove it.")
        elif tag == "key" and attributes.get("attr.name", "").lower() in ("label", "name"):
            self._label_keys.add(attributes.get("id", ""))
        elif tag == "graph" and not self._nearest("graph"):
            self.drafts.append(Draft(self.line, declared=True))
        elif tag in ("graph", "nodes") and owner:
            self.drafts[-1].groups.add(owner.attributes.get("id", ""))
        self._open.append(_Element(tag, attributes, self.line))

    def _end(self, _: str) -> None:
        element = self._open.pop()
        tag, attributes, line = element.tag, element.attributes, element.line
        if tag == "nodelabel" or (tag == "data" and attributes.get("key") in self._label_keys):
            if owner := self._nearest("node", "edge"):
                owner.label = owner.label or " ".join("".join(element.text).split())
        elif tag in ("node", "edge"):
            graph = self._nearest("graph")
            needed = ["id"] if tag == "node" else ["source", "target"]
            if graph is None or not all(key in attributes for key in needed):
                raise fault(line, f"a <{tag}> belongs in a <graph>, and needs {' and '.join(needed)}; add that.")
            if tag == "node":
                return self.drafts[-1].vertex(
                    attributes["id"].strip(), line, element.label or attributes.get("label", "")
                )
            a, b = attributes["source"].strip(), attributes["target"].strip()
            kind = graph.attributes.get("edgedefault", "")
            if self._open[0].tag == "gexf":
                kind = attributes.get("type", graph.attributes.get("defaultedgetype", ""))
            default = kind.strip().lower() == "directed"
            directed = attributes.get("directed", str(default)).strip().lower() in ("true", "1")
            at_source, at_target = element.arrows or (False, directed)
            self.drafts[-1].edge(*((b, a) if at_source else (a, b)), line, directed=at_source != at_target)
