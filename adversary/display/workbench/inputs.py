"""What the page sends, checked. Its text is only read as rules, a grammar or a graph: never as code or a path."""

import itertools
import json
import re
from collections.abc import Mapping
from typing import Any

from adversary.base.drawing.svg import UNIT
from adversary.display.workbench.rewriting import Goal
from adversary.synthesis.solvers.space import MAX_PALETTE, MAX_STATES
from games.classes import registry
from games.errors import InputError, whole_number
from games.files.reading import read_pasted
from games.grammars.grammar import Grammar
from games.grammars.reading import parse_grammar
from games.graph import DisconnectedError, Graph
from games.limits import natural
from games.receipt import Receipt
from games.set_kinds import WholeClass
from games.text import decode, notices_kept_in
from strategies.rule_file import parse_rules
from strategies.rules import Rules

MOST_VERTICES, MOST_EDGES = 5000, 50_000  # of a graph on the page
OWN_GRAMMAR = "mine.grammar"  # what results call the grammar that the page edits
_GREATEST_SIZE, _FARTHEST, _MOST_SECONDS = 200, 1e7, 3600  # vertices of a class; pixels; of a search for rules


class EditorError(InputError):
    """A fault in the text of one of the page's editors."""

    @property
    def line(self) -> int | None:
        found = re.match(r"line (\d+)", str(self))
        return int(found[1]) if found else None


class RuleError(EditorError):
    """In the rules."""


class GrammarError(EditorError):
    """In the grammar."""


class PageRequest:
    """A JSON object."""

    def __init__(self, body: bytes) -> None:
        try:
            self._fields = json.loads(body)
        except (ValueError, RecursionError):
            self._fields = None
        if not isinstance(self._fields, dict):
            raise InputError("the request is no JSON object; reload the page.")

    def field(self, key: str, kind: type) -> Any:
        if type(value := self._fields.get(key)) is not kind:
            raise _malformed(key)
        return value

    def has(self, key: str) -> bool:
        return self._fields.get(key) is not None

    def rules(self, name: str) -> Rules:
        """The text is cleaned as a file's would be, so that it means the same once it is saved."""
        text = self.field("rules", str)
        try:
            return parse_rules(decode(text.encode(errors="replace"), name, keep_odd_breaks=True), name=name)
        except InputError as error:
            raise RuleError(str(error)) from None

    def grammar(self) -> Grammar:
        text = self.field("grammar", str)
        try:
            return parse_grammar(decode(text.encode(errors="replace"), OWN_GRAMMAR), name=OWN_GRAMMAR)
        except InputError as error:
            raise GrammarError(str(error)) from None

    def whole_class(self, grammars: Mapping[str, Grammar]) -> WholeClass:
        """`grammars` are those that the server was started with. The text of a grammar stands in for a name."""
        if self.has("grammar"):
            with notices_kept_in([]):  # the page shows them beside the grammar
                name, grammars = OWN_GRAMMAR, {OWN_GRAMMAR: self.grammar()}
        else:
            name = self.field("class", str)
        registry.lookup(name, grammar := grammars.get(name))
        low = whole_number("the least size", self._fields.get("from"), 1, _GREATEST_SIZE)
        return WholeClass(name if grammar else name.lower(), low, grammar=grammar)

    def goal(self, grammars: Mapping[str, Grammar], rules: Rules | None = None) -> Goal:
        """Without a greatest size, it is the whole class. What is left out of the model is that of the `rules`."""
        if rules:
            self._fields = {"colors": rules.colors, "recolor": rules.recolor, "states": rules.memory} | self._fields
        whole, high = self.whole_class(grammars), self._fields.get("to")
        return Goal(
            whole if high is None else whole.up_to(whole_number("the greatest size", high, whole.low, _GREATEST_SIZE)),
            whole_number("the number of colors", self._fields.get("colors"), 0, MAX_PALETTE),
            self.field("recolor", bool),
            whole_number("the number of memory states", self._fields.get("states"), 1, MAX_STATES),
        )

    def seconds(self) -> int:
        return whole_number("the time in seconds", self._fields.get("seconds"), 1, _MOST_SECONDS)

    def drawn_graph(self) -> tuple[Graph, list[complex]]:
        """With the places of its vertices."""
        vertices, edges = self.field("vertices", list), self.field("edges", list)
        _require_drawable(len(vertices), len(edges))
        if not vertices:
            raise InputError("there is no graph yet; click on the board to add vertices, or paste a graph.")
        if not all(isinstance(v, dict) and isinstance(v.get("name"), str) and _is_point(v.get("at")) for v in vertices):
            raise _malformed("vertices")
        if not all(_are_vertices(edge, len(vertices)) and len(set(edge)) == len(edge) == 2 for edge in edges):
            raise _malformed("edges")
        names = [int(v["name"]) if re.fullmatch(r"0|[1-9][0-9]{0,17}", v["name"]) else v["name"] for v in vertices]
        return _connected(Graph(len(names), edges, names)), [complex(*v["at"]) / UNIT for v in vertices]

    def walk(self, graph: Graph) -> list[int]:
        if not _are_vertices(walk := self.field("walk", list), graph.size) or not walk:
            raise _malformed("walk")
        return list(walk)

    def pasted_graph(self) -> tuple[Graph, str]:
        """The first graph of the text, and a sentence on what was read."""
        text, receipt = self.field("text", str), Receipt("the pasted text")
        if member := re.fullmatch(r"\s*([a-z][a-z-]+):(\d+)\s*", text.lower()):
            found, how = _members(member[1], natural(member[2]) or 0), f"Built {member[0].strip()}."
        else:
            listed = read_pasted(text, "the pasted text", receipt)
            found, how = [graph for _, graph in itertools.islice(listed, 2)], f"Read as {receipt.title}."
        _require_drawable(found[0].size, found[0].edge_count)
        return _connected(found[0]), how + " There are several graphs, and this is the first." * (len(found) > 1)


def _members(name: str, n: int) -> list[Graph]:
    known = registry.lookup(name)
    _require_drawable(n, known.least_edges(n))
    if known.contains or not (found := list(itertools.islice(known.members(n), 2 if n else 0))):
        raise InputError(f"{name}:{n} does not name one graph; paste its edges, or a family such as cycles:7.")
    return found


def _malformed(key: str) -> InputError:
    return InputError(f"the request's `{key}` is missing or malformed; reload the page.")


def _is_point(value: object) -> bool:
    return isinstance(value, list) and [type(x) in (int, float) and abs(x) < _FARTHEST for x in value] == [True, True]


def _are_vertices(values: object, size: int) -> bool:
    return isinstance(values, list) and all(type(value) is int and 0 <= value < size for value in values)


def _require_drawable(vertices: int, edges: int) -> None:
    if vertices > MOST_VERTICES or edges > MOST_EDGES:
        raise InputError(
            f"the page draws at most {MOST_VERTICES:,} vertices and {MOST_EDGES:,} edges; "
            "for a larger graph use `adversary play`."
        )


def _connected(graph: Graph) -> Graph:
    try:
        return graph.playable()
    except DisconnectedError as error:
        raise InputError(f"{str(error).rpartition(' Connect it')[0]} Connect it.") from None
