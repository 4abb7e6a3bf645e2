"""Node-link JSON, as networkx and D3 write it; also networkx's adjacency form, Cytoscape's, and our own."""

import contextlib
import json
import re
from collections.abc import Iterator
from typing import Any

from games.files.draft import Draft, Finished, check_nesting, fault, last_line, take_titles, truncated
from games.files.source import Evidence, Source
from games.graph import Graph
from games.text import log

_OPENING = re.compile(r'^[ \t]*(?:\[\s*)?\{\s*(?:"|\}|//|/\*|\Z)', re.MULTILINE)
_PIECE = re.compile(r'"(?:\\.|[^"\\\n])*+"?|//.*|#.*|/\*[\s\S]*?(?:\*/|\Z)|[\[\]{}]|,(?=\s*[\]}])|\n')
_KEY = re.compile(r'"\s*nodes\s*"\s*:|"graph6"\s*:\s*(?:\[\s*)?(?:"[:?-~]|\])', re.IGNORECASE)
_ENDS = (("source", "target"), ("from", "to"))


def evidence(source: Source) -> Evidence:
    marked = _OPENING.search(source.head) and _KEY.search(source.text)
    return Evidence.MARKED if marked else Evidence.NONE


def read(source: Source) -> Iterator[Draft | Finished]:
    text, opening = source.text, _OPENING.search(source.text)
    begin = opening.start() if opening else 0
    take_titles(re.sub(r"/\*[\s\S]*?\*/", lambda comment: "\n" * comment[0].count("\n"), text[:begin]))
    plain, lines, depth = _without_comments("\n" * text.count("\n", 0, begin) + text[begin:])
    try:
        document = json.loads(plain, object_pairs_hook=_lowered)
    except json.JSONDecodeError as error:
        if depth > 0 and error.lineno >= last_line(plain):
            raise truncated(last_line(plain), "it ends inside a list or an object") from None
        raise fault(error.lineno, f"this is not JSON ({error.msg}); correct it or export it again.") from None
    except ValueError as error:
        raise fault(1, f"the JSON cannot be read ({error}); correct it.") from None
    for graph in document if isinstance(document, list) else [document]:
        if own := _own(graph):
            yield from own
        else:
            yield _draft(graph, lines)


def _own(result: Any) -> list[Finished]:
    """The graphs of `adversary graphs --json`, of a saved play, or of a result with a counterexample."""
    if not isinstance(result, dict) or "nodes" in result:
        return []
    if "graph6" not in result:
        return _own(result.get("counterexample") or result.get("play"))
    codes, names = result["graph6"], result.get("names")
    codes = codes if isinstance(codes, list) else [codes]
    if not codes or not all(isinstance(code, str) for code in codes):
        raise fault(1, 'the JSON is empty of graphs; its "graph6" needs a code or a list of codes.')
    if result.get("verdict") == "unknown" or result.get("graphs", len(codes)) != len(codes):
        log.warning("The JSON says that its list of graphs is not complete.")
    graphs = list(map(Graph.parse, codes))
    if isinstance(names, list) and len(graphs) == 1 and len(set(map(_text, names))) == len(names) == graphs[0].size:
        graphs = [Graph(len(names), graphs[0].edges(), [name if type(name) is int else _text(name) for name in names])]
    return [Finished(1, graph) for graph in graphs]


def _lowered(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Keys count in any letter case. But beside "id", a key "ID" is only an attribute."""
    exact = {key for key, _ in pairs}
    pairs = [(key, value) for key, value in pairs if key == key.strip().lower() or key.strip().lower() not in exact]
    fields = {key.strip().lower(): value for key, value in pairs}
    keys = [key.strip().lower() for key, _ in pairs]
    for key in ("nodes", "links", "edges", "directed", "id", "source", "target") if len(fields) < len(pairs) else ():
        if keys.count(key) > 1:
            raise ValueError(f"the key {key!r} stands twice in one object")
    return fields


def _without_comments(text: str) -> tuple[str, Iterator[int], int]:
    """Plain JSON; the lines on which the links begin, since the parser keeps none; and the brackets left open."""
    line, depth, sources = 1, 0, []

    def keep(found: re.Match[str]) -> str:
        nonlocal line, depth
        piece = found[0]
        line += piece.count("\n")
        depth += (piece in "[{") - (piece in "]}")
        check_nesting(depth, line)
        if piece.lower() in ('"source"', '"from"'):
            sources.append(line)
        return "\n" * piece.count("\n") if piece[0] in "/#," else piece

    return _PIECE.sub(keep, text), iter(sources), depth


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(tuple(value) if isinstance(value, list) else value).strip()


def _as_node_link(graph: dict[str, Any]) -> dict[str, Any]:
    with contextlib.suppress(TypeError, KeyError, ValueError):  # which leaves it to be refused as it is
        if "elements" in graph:
            return graph | {key: [item["data"] for item in graph["elements"][key]] for key in ("nodes", "edges")}
        if "adjacency" in graph:
            lists = zip(graph["nodes"], graph["adjacency"], strict=True)
            return graph | {"links": [[node["id"], other["id"]] for node, others in lists for other in others]}
    return graph


def _draft(graph: Any, lines: Iterator[int]) -> Draft:
    if isinstance(graph, dict) and "nodes" not in graph and isinstance(graph.get("graph"), dict):
        graph = graph["graph"]
    if isinstance(graph, dict):
        graph = _as_node_link(graph)
    lists = [graph[key] for key in ("links", "edges") if key in graph] if isinstance(graph, dict) else []
    if not lists or not all(isinstance(part, list) for part in (graph.get("nodes"), *lists)):
        raise fault(1, 'the JSON is empty of a node-link graph; it needs the lists "nodes", and "links" or "edges".')
    links = [(next(lines, 1), *_ends(link)) for part in lists for link in part]
    nodes = [node if isinstance(node, dict) else {"id": node} for node in graph["nodes"]]
    ends = [end for _, a, b in links for end in (a, b)]
    if None in ends:
        raise fault(
            links[ends.index(None) // 2][0],
            f'link {ends.index(None) // 2 + 1} needs a "source" and a "target"; add them.',
        )

    key = next((key for key in ("id", "key", "name", "label") if all(key in node for node in nodes)), None)
    names = [_text(node[key]) if key else str(place) for place, node in enumerate(nodes)]
    # Older files name the ends of a link by their places in the list of nodes.
    numbered = all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    known = set(names)
    by_place = numbered and (key not in ("id", "key") or known.isdisjoint(map(str, ends)))
    draft = Draft(declared=True)
    for place, (node, name) in enumerate(zip(nodes, names, strict=True)):
        label = _text(node.get("label") or node.get("name") or name) if by_place or name.isdigit() else name
        draft.vertex(str(place) if by_place else name, 1, label)
    directed = _text(graph.get("directed", False)).lower() not in ("false", "0", "none", "no")
    for line, a, b in links:
        draft.edge(_text(a), _text(b), line, directed=directed)
    return draft


def _ends(link: Any) -> tuple[Any, Any]:
    if isinstance(link, dict):
        link = next(([link[a], link[b]] for a, b in _ENDS if a in link and b in link), [])
    if not isinstance(link, list) or len(link) < 2:
        return None, None
    a, b = (end.get("id", end.get("index")) if isinstance(end, dict) else end for end in link[:2])
    return a, b
