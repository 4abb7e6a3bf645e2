"""What was read from a file. A verdict repeats it, so that a misreading cannot pass unseen."""

import dataclasses
from typing import Any

from games.graph import Graph


@dataclasses.dataclass
class Receipt:
    source: str
    format: str = ""  # as --format names it
    title: str = ""
    graphs: int = 0
    vertices: tuple[int, int] = (0, 0)  # the fewest and the most in one graph
    edges: tuple[int, int] = (0, 0)

    def add(self, graph: Graph) -> Graph:
        self.graphs += 1
        self.vertices, self.edges = (
            self._widened(self.vertices, graph.size),
            self._widened(self.edges, graph.edge_count),
        )
        return graph

    def _widened(self, span: tuple[int, int], value: int) -> tuple[int, int]:
        return (value, value) if self.graphs == 1 else (min(span[0], value), max(span[1], value))

    def to_json(self) -> dict[str, Any]:
        counts = {"graphs": self.graphs, "vertices": list(self.vertices), "edges": list(self.edges)}
        return {"source": self.source, "format": self.format, **counts}

    def __str__(self) -> str:
        sizes = f"{_span(self.vertices, 'vertex', 'vertices')} and {_span(self.edges, 'edge', 'edges')}"
        return f"Read {self.source} as {self.title}: {f'{self.graphs:,} graphs of ' * (self.graphs != 1)}{sizes}."


def _span(span: tuple[int, int], one: str, many: str) -> str:
    low, high = span
    return f"{low:,} to {high:,} {many}" if low < high else f"{high:,} {one if high == 1 else many}"
