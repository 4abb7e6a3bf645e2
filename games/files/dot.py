"""Graphviz's DOT."""

import itertools
import re
from collections.abc import Iterator

from games.files.draft import Draft, check_nesting, fault, take_titles
from games.files.source import Source
from games.files.tokens import Tokens
from games.limits import check_size

OPENING = re.compile(
    r'(?:^|\*/)[ \t]*\b((?:strict\s+)?(?:di)?graph\b\s*+(?:"(?:\\.|[^"\\])*+"|<.*>|[\w.-]*+)'
    r"(?:\s|//.*|/\*[\s\S]*?\*/)*+\{)",
    re.IGNORECASE | re.MULTILINE,
)
_COMMENT = re.compile(r'"(?:\\.|[^"\\\n])*+"|//.*|/\*[\s\S]*?(?:\*/|\Z)')
_TOKEN = re.compile(
    r"""(?P<skip>\s+|//.*|\#.*|/\*[\s\S]*?\*/)
      | (?P<string>"(?:\\[\s\S]|[^"\\])*+")
      | (?P<html><(?:[^<>]|<(?:[^<>]|<[^<>]*+>)*+>)*+>)
      | (?P<broken>["<]|/\*)
      | (?P<word>-?(?:\d+\.?\d*|\.\d+)(?!\w)|[\w\x80-\U0010ffff]+)
      | (?P<mark>--|->|.)""",
    re.VERBOSE,
)
_KEYWORDS = ("node", "edge", "graph", "digraph", "subgraph", "strict")
_MADE_UP_ID = re.compile(r"(n|node)?_?\d+", re.IGNORECASE)


def read(source: Source) -> Iterator[Draft]:
    text = source.text
    uncommented = _COMMENT.sub(lambda found: found[0] if found[0][0] == '"' else re.sub(".", " ", found[0]), text)
    opening = OPENING.search(uncommented)
    if opening is None:
        raise fault(1, "DOT begins with `graph {`, and the file has none; add it.")
    take_titles(uncommented[: opening.start(1)])
    tokens = Tokens(_TOKEN, text, opening.start(1))
    while tokens.next.kind != "end":
        yield _Parser(tokens).graph()
        tokens.accept(";")


class _Parser:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens, self._draft = tokens, Draft(tokens.next.line)
        self._subgraphs: dict[str, dict[str, None]] = {}

    def graph(self) -> Draft:
        tokens = self._tokens
        tokens.accept("strict")
        if not tokens.accept("graph", "digraph"):
            raise tokens.unexpected("`graph`")
        if tokens.next.text != "{":
            self._name()
        self._body({}, 0)
        if not all(map(_MADE_UP_ID.fullmatch, self._draft.labels)):  # the ids are the user's own names
            self._draft.labels = dict.fromkeys(self._draft.labels, "")
        return self._draft

    def _name(self) -> str:
        tokens = self._tokens
        if tokens.next.kind in ("mark", "end"):
            raise tokens.unexpected("a name")
        kind, text, _ = tokens.take()
        if kind == "word":
            return text
        name = text[1:-1].replace("\\\n", "").replace('\\"', '"')
        while tokens.accept("+"):
            if tokens.next.kind != "string":
                raise tokens.unexpected("a string")
            name += tokens.take().text[1:-1]
        return name

    def _attributes(self) -> dict[str, str]:
        tokens, found = self._tokens, {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                key = self._name().lower()
                found[key] = self._name() if tokens.accept("=") else "true"
                tokens.accept(",", ";")
        return found

    def _body(self, edge_defaults: dict[str, str], depth: int) -> dict[str, None]:
        """Read `{ ... }`, and return the vertices in it."""
        tokens, members = self._tokens, dict[str, None]()
        check_nesting(depth, tokens.next.line)
        if not tokens.accept("{"):
            raise tokens.unexpected("`{`")
        while not tokens.accept("}"):
            if tokens.accept("edge"):
                edge_defaults = edge_defaults | self._attributes()
            elif tokens.accept("node", "graph"):
                self._attributes()
            elif not tokens.accept(";"):
                members |= self._statement(edge_defaults, depth)
        return members

    def _statement(self, edge_defaults: dict[str, str], depth: int) -> dict[str, None]:
        tokens, line = self._tokens, self._tokens.next.line
        groups, links = [self._group(edge_defaults, depth)], []
        while tokens.next.kind == "mark" and tokens.next.text in ("--", "->"):
            links.append(tokens.take())
            groups.append(self._group(edge_defaults, depth))
        attributes = self._attributes()
        for vertex in () if links or attributes.get("label", "\\N") == "\\N" else groups[0]:
            self._draft.vertex(vertex, line, attributes["label"])
        style = {key: value.lower() for key, value in (edge_defaults | attributes).items()}
        headless = style.get("dir") in ("none", "both") or (style.get("arrowhead") == "none" and "dir" not in style)
        for link, (tails, heads) in zip(links, itertools.pairwise(groups), strict=True):
            check_size(0, len(tails) * len(heads))
            for pair in itertools.product(tails, heads):
                ends = pair[::-1] if style.get("dir") == "back" else pair
                self._draft.edge(ends[0], ends[1], link.line, directed=link.text == "->" and not headless)
        return dict.fromkeys(itertools.chain(*groups))

    def _group(self, edge_defaults: dict[str, str], depth: int) -> dict[str, None]:
        """One side of an edge: a subgraph, or vertices with commas between them. A setting has none."""
        tokens = self._tokens
        if tokens.accept("subgraph") and tokens.next.text != "{":
            members = self._subgraphs.setdefault(self._name(), {})
            members |= self._body(edge_defaults, depth + 1) if tokens.next.text == "{" else {}
            return dict(members)
        if tokens.next.text == "{":
            return self._body(edge_defaults, depth + 1)
        members = {}
        while not members or tokens.accept(","):
            if tokens.next.kind == "word" and tokens.next.text.lower() in _KEYWORDS:
                raise tokens.unexpected("a name (quote a keyword)")
            line, name = tokens.next.line, self._name()
            if not members and tokens.accept("="):
                self._name()
                return {}
            while tokens.accept(":"):  # a port
                self._name()
            self._draft.vertex(name, line)
            members[name] = None
        return members
