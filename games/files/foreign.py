"""Formats that are known and not read. Many of them would pass for an edge list, and give another graph."""

import re

from games.errors import InputError
from games.files.draft import fault

_EXPORT = "Export the graph as graph6, GraphML or an edge list."
# For each its extensions, and how one of its lines begins.
_FOREIGN = {
    "UCINET's DL": ("dl", r"dl[\s,]+(n|nr|nc|nm|format)\s*[=\s]\s*(\d|\w*(matrix|list))"),
    "GUESS's GDF": ("gdf", r"nodedef>"),
    "Netdraw's VNA": ("vna", r"\*(node|tie) data\b"),
    "Tulip's format": ("tlp", r"\(tlp "),
    "LEDA's format": ("gw lgr leda", r"LEDA\.GRAPH"),
    "LGL, in which `# NAME` begins a vertex's edges": ("lgl", None),
    "TSPLIB's format": ("tsp hcp", r"(EDGE_DATA|EDGE_WEIGHT|NODE_COORD)_SECTION"),
    "SteinLib's STP": ("stp", r"33D32945 STP|SECTION Graph\s+Nodes"),
    "a tree decomposition of PACE": ("td", r"s h?td \d+ \d+ \d"),
    "a hypergraph": ("hgr", r"p (hs|htd) \d+ \d"),
    "Scotch's format": ("grf", None),
    "a Harwell-Boeing matrix": ("hb rb rsa rua psa", r"[RPI][SU]A {8,}\d+ +\d+ +\d"),
    "gSpan's list of v and e lines": ("", r"t (# )?\d+( \d+)?\s*\nv \d"),
    "a molecule's connection table": ("mol sdf", r"\d[\d ]{20,}V[23]000$"),
    "a mesh in OFF or PLY": ("off ply", r"OFF\s+\d+ \d+ \d|ply\nformat "),
    "RDF": ("nt ttl", r"@prefix \w*:|<\w+:\S+> <\w+:\S+> .* \.$"),
    "a tree in Newick's notation": ("nwk newick", None),
    "a diagram of Mermaid or PlantUML": ("mmd puml", r"(graph|flowchart) (TD|TB|BT|LR|RL)\b[\s;]+\S+ ?-[-.]|@startuml"),
    "a program in Magma or GAP": ("", r"\w+ := (?!Matrix)"),
    "LaTeX": ("", r"\\(documentclass|begin)\b"),
    "a list of KONECT whose two sides share their numbers": ("", r"% *bip\b"),
    "a drawing in text": ("", r"\u2559\u2500|\u255f\u2500|\+-- \S"),
}
_GAME = re.compile(r'digraph game \{\s+0 \[label="[^"]*\\nat |attr\.name="player"(?s:.*)attr\.name="coloring"')


def refuse_foreign(text: str, extension: str) -> None:
    head = text[:100_000]
    for title, (_, pattern) in _FOREIGN.items():
        if pattern and (found := re.search(rf"^[ \t]*(?:{pattern})", head, re.IGNORECASE | re.MULTILINE)):
            raise fault(head.count("\n", 0, found.start()) + 1, f"this is {title}, which is not read. {_EXPORT}")
    for title, (extensions, _) in _FOREIGN.items():
        if extension in extensions.split():
            raise InputError(
                f"by its extension this is {title}, which is not read. {_EXPORT} If it is one, add --format."
            )


def refuse_game(text: str) -> None:
    """The DOT and GraphML that `show` writes have the states of a game as their nodes."""
    if _GAME.search(text[:2000]):
        raise InputError(
            "this is the game that `adversary show` wrote: its nodes are states, joined by one-way moves. "
            "For the graph that it is played on, give the saved play's .json file."
        )
