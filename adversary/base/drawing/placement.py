"""Where to draw the vertices. Neighbors are about one unit apart, and y grows downward."""

import itertools
import math
from typing import Any

from games.graph import Graph

Point = tuple[float, float]
_LARGEST_RELAXED = 500


def layout(graph: Graph, start: int = 0) -> list[Point]:
    """Shapes are recognized whatever their numbering; any other graph is laid out by its distances."""
    found = _path(graph) or _square_path(graph) or _grid(graph) or _circle(graph) or _tree(graph, start)
    points = found or (_relaxed(graph) if graph.size <= _LARGEST_RELAXED else _layers(graph, start))
    left, top = (min(point[axis] for point in points.values()) for axis in (0, 1))
    return [(round(points[v][0] - left, 3), round(points[v][1] - top, 3)) for v in range(graph.size)]


def _distances(graph: Graph, source: int) -> list[int]:
    distance = [-1] * graph.size
    distance[source] = 0
    for vertex in graph.reach(source):
        for other in graph.adjacency[vertex]:
            if distance[other] < 0:
                distance[other] = distance[vertex] + 1
    return distance


def _of_degree(graph: Graph, degree: int) -> list[int]:
    return [vertex for vertex, around in enumerate(graph.adjacency) if len(around) == degree]


def _path(graph: Graph) -> dict[int, Point] | None:
    """A line; a long one winds."""
    if graph.edge_count != graph.size - 1 or max(map(len, graph.adjacency)) > 2:
        return None
    width = graph.size if graph.size <= 14 else max(10, math.isqrt(2 * graph.size))
    places = (divmod(index, width) for index in range(graph.size))
    order = graph.reach(min(_of_degree(graph, 1), default=0))
    return {v: (width - 1 - x if y % 2 else x, 1.2 * y) for v, (y, x) in zip(order, places, strict=True)}


def _square_path(graph: Graph) -> dict[int, Point] | None:
    ends = _of_degree(graph, 2)
    if graph.size < 4 or graph.edge_count != 2 * graph.size - 3 or len(ends) != 2:
        return None
    order = [ends[0], *sorted(graph.adjacency[ends[0]], key=lambda vertex: len(graph.adjacency[vertex]))]
    while len(order) < graph.size:
        common = set(graph.adjacency[order[-1]]) & set(graph.adjacency[order[-2]]) - {order[-3]}
        if len(common) != 1:
            return None
        order += common
    if len(set(order)) < graph.size or order[1] not in graph.adjacency[order[2]]:
        return None
    return {vertex: (0.6 * index, 1.04 * (index % 2)) for index, vertex in enumerate(order)}


def _grid(graph: Graph) -> dict[int, Point] | None:
    """The distances from the two corners of one side are coordinates, turned by 45 degrees."""
    corners = _of_degree(graph, 2)
    if len(corners) != 4:
        return None
    near = _distances(graph, corners[0])
    other = sorted(corners, key=near.__getitem__)[2]  # along the longer side
    far, width = _distances(graph, other), near[other]
    points = [((a - b + width) / 2, (a + b - width) / 2) for a, b in zip(near, far, strict=True)]
    if len(set(points)) < graph.size or any(math.dist(points[a], points[b]) != 1 for a, b in graph.edges()):
        return None
    return {vertex: (1.2 * x, 1.2 * y) for vertex, (x, y) in enumerate(points)}


def _circle(graph: Graph) -> dict[int, Point] | None:
    """Cycles and cliques, and stars around their center."""
    n, centers = graph.size, _of_degree(graph, graph.size - 1)
    if len(_of_degree(graph, 2)) == n:
        order = [0, graph.adjacency[0][0]]
        while len(order) < n:
            order += set(graph.adjacency[order[-1]]) - {order[-2]}
    elif len(centers) == n or (graph.edge_count == n - 1 and centers and n > 5):
        order = [vertex for vertex in range(n) if len(centers) == n or vertex not in centers]
    else:
        return None
    radius = max(0.65 / math.sin(math.pi / len(order)), 1.2 * (len(order) < n))
    angles = (2 * math.pi * index / len(order) for index in range(len(order)))
    ring = {v: (radius * math.sin(angle), -radius * math.cos(angle)) for v, angle in zip(order, angles, strict=True)}
    return dict.fromkeys(centers, (0.0, 0.0)) | ring


def _tree(graph: Graph, start: int) -> dict[int, Point] | None:
    """Hanging from its center; a deep one lies on its side."""
    if graph.edge_count != graph.size - 1:
        return None
    one = _distances(graph, graph.reach(start)[-1])
    other = _distances(graph, one.index(max(one)))
    root = min(range(graph.size), key=lambda vertex: max(one[vertex], other[vertex]))
    depth, order = _distances(graph, root), graph.reach(root)
    children = [[child for child in graph.adjacency[v] if depth[child] > depth[v]] for v in range(graph.size)]
    width, left = [1] * graph.size, [0] * graph.size
    for vertex in reversed(order):
        width[vertex] = sum(width[child] for child in children[vertex]) or 1
    for vertex in order:
        widths = (width[child] for child in children[vertex])
        for child, offset in zip(children[vertex], itertools.accumulate(widths, initial=left[vertex]), strict=False):
            left[child] = offset
    points = {vertex: (1.1 * (left[vertex] + width[vertex] / 2), 1.2 * depth[vertex]) for vertex in order}
    return {vertex: (y, x) for vertex, (x, y) in points.items()} if max(depth) > width[root] + 1 else points


def _layers(graph: Graph, start: int) -> dict[int, Point]:
    depth = _distances(graph, start)
    layers = [list(layer) for _, layer in itertools.groupby(graph.reach(start), depth.__getitem__)]
    return {v: (x, y - len(layer) / 2) for x, layer in enumerate(layers) for y, v in enumerate(layer)}


def _relaxed(graph: Graph) -> dict[int, Point]:
    """Stress majorization from a few fixed seeds, keeping the drawing in which edges best avoid vertices.

    networkx's Kamada-Kawai layout would need SciPy.
    """
    import numpy as np

    n, (a, b) = graph.size, np.array(list(graph.edges())).T
    wanted = np.array([_distances(graph, vertex) for vertex in range(n)], float)
    weight = (1 - np.eye(n)) / np.maximum(wanted, 1) ** 2
    inverse = np.linalg.pinv(np.diag(weight.sum(1)) - weight)
    square = wanted**2
    values, vectors = np.linalg.eigh(square.mean(0) + square.mean(1)[:, None] - square - square.mean())
    drawings = []

    def push(offsets: Any, room: float) -> Any:
        length = abs(offsets)
        return (offsets * (length > 1e-6) / (length + 1e-9) * np.maximum(room - length, 0)).sum(1)

    for seed in range(8 if n <= 60 else 1):
        noise = np.random.default_rng(seed).normal(size=(n, 2))
        z = (vectors[:, -2:] * np.sqrt(np.abs(values[-2:]) / 2) + noise * (0.05 + 0.2 * seed)) @ [1, 1j]
        for _ in range(200):
            pull = weight * wanted / np.maximum(abs(z[:, None] - z), 1e-9)
            z = inverse @ (pull.sum(1) * z - pull @ z)
        stress, z = (weight * (abs(z[:, None] - z) - wanted) ** 2).sum(), 1.15 * z
        for _ in range(80 if n <= 100 else 0):  # push vertices off each other, and off edges that pass by
            apart = z[:, None] - z
            along = np.clip(((z[:, None] - z[a]) / (z[b] - z[a] + 1e-9)).real, 0, 1)
            aside = z[:, None] - z[a] - along * (z[b] - z[a])
            z = z + 0.3 * push(apart, 1.0) + 0.3 * push(aside, 0.4)
        along = np.clip(((z[:, None] - z[a]) / (z[b] - z[a] + 1e-9)).real, 0, 1)
        grazed = (abs(z[:, None] - z[a] - along * (z[b] - z[a])) < 0.25).sum()
        gap = (abs(z[:, None] - z) + 9 * np.eye(n)).min()
        drawings.append(
            (round(stress + grazed, 3), seed, z * np.clip(0.9 / max(gap, 1e-9), 1.3 if n <= 12 else 1.1, 2.5))
        )
    z = min(drawings, key=lambda drawing: drawing[:2])[2]
    z = z * np.exp(-0.5j * np.angle((z**2).sum()))  # the long axis lies flat
    return {vertex: (float(point.real), float(point.imag)) for vertex, point in enumerate(z)}
