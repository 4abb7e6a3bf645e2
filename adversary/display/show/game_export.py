"""A game graph as DOT or GraphML."""

from __future__ import annotations

from typing import Any

import networkx as nx

from adversary.base.escaping import dot
from games.errors import InputError


def flattened(game: nx.DiGraph[Any]) -> nx.DiGraph[int]:
    """With numbers for nodes, and only attributes that files can hold."""
    if "starts" not in game.graph:
        raise InputError("this graph is not from game_graph; save other graphs with networkx.")
    number = {node: index for index, node in enumerate(game)}
    flat: nx.DiGraph[int] = nx.DiGraph()
    for node, data in game.nodes(data=True):
        fields = {key: data[key] for key in ("player", "position", "memory", "end") if key in data}
        coloring = " ".join(map(str, data["coloring"]))
        flat.add_node(number[node], coloring=coloring, start=node in game.graph["starts"], **fields)
    flat.add_edges_from((number[a], number[b], data) for a, b, data in game.edges(data=True))
    return flat


def to_graphml(game: nx.DiGraph[Any]) -> str:
    return "\n".join(['<?xml version="1.0" encoding="utf-8"?>', *nx.generate_graphml(flattened(game)), ""])


def _state(data: dict[str, Any]) -> str:
    return f" @{data['memory']}" if "memory" in data else ""


def to_dot(game: nx.DiGraph[Any]) -> str:
    flat, lines = flattened(game), ["digraph game {"]
    for node, data in flat.nodes(data=True):
        label = "\n".join(filter(None, [data["coloring"], f"at {data['position']}{_state(data)}", data.get("end")]))
        shape = "box" if data["player"] == "agent" else "ellipse"
        lines.append(f"  {node} [label={dot(label)}, shape={shape}, peripheries={1 + data['start']}];")
    for a, b, data in flat.edges(data=True):
        label = f"paint {data['paint']}, go to {data['to']}{_state(data)}" if data else ""
        lines.append(f"  {a} -> {b} [label={dot(label)}];")
    return "\n".join([*lines, "}", ""])
