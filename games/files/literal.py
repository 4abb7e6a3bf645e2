"""A pasted list or dict of Python or Sage, or a list of Mathematica, as a table. Nothing in it is run."""

import ast
import re
import warnings

from games.files.table import Row, Table

_LONGEST = 20_000_000  # characters; Python's parser takes a hundred times that in memory
_OPENING = re.compile(r"(?:\s|#.*)*+(?:sage: |>>> )?(?:\w+ *= *)?(?=[\w.]*[\[({])")
_WRAPPERS = ("Graph", "EdgeView", "EdgeDataView", "AdjacencyView", "array", "matrix", "Matrix", "add_edges_from")
# Mathematica's edges become operators that Python can parse. Strings are matched so that they stay as they are.
_EDGE = re.compile(
    r"""("[^"\n]*"|'[^'\n]*')|(<->|\\\[UndirectedEdge\]|[\uf3d4\u2194])|->|\\\[DirectedEdge\]|[\uf3d5\u2192]"""
)
_ARROWS = {ast.BitOr: "--", ast.RShift: "->", "UndirectedEdge": "--", "DirectedEdge": "->"}


class _OtherError(Exception):
    """The text is no literal, or none of a graph."""


def as_table(text: str) -> Table | None:
    if len(text) > _LONGEST or not (opening := _OPENING.match(text)):
        return None
    code = _EDGE.sub(lambda found: found[1] or ("|" if found[2] else ">>"), text[opening.end() :]).rstrip("; \t\n")
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse("\n" * opening[0].count("\n") + code, mode="eval")
        return _table(_unwrapped(tree.body))
    except (_OtherError, SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _called(node: ast.expr) -> str:
    return node.attr if isinstance(node, ast.Attribute) else node.id if isinstance(node, ast.Name) else ""


def _unwrapped(node: ast.expr) -> ast.expr:
    """What stands within Graph(...) or Graph[...], without Mathematica's options."""
    if isinstance(node, ast.Call) and _called(node.func) in _WRAPPERS and len(node.args) == 1 and not node.keywords:
        return _unwrapped(node.args[0])
    if isinstance(node, ast.Subscript) and _called(node.value) == "Graph":
        arguments = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
        lists = [argument for argument in arguments if not isinstance(argument, ast.BinOp)]
        return lists[0] if len(lists) == 1 else ast.List(lists, lineno=node.lineno)
    return node


def _items(node: ast.expr | None) -> list[ast.expr]:
    if not isinstance(node, ast.List | ast.Tuple | ast.Set):
        raise _OtherError
    return node.elts


def _name(node: ast.expr | None) -> str:
    if isinstance(node, ast.Constant):
        return str(node.value)
    if isinstance(node, ast.Name | ast.UnaryOp):
        return ast.unparse(node)
    parts = [repr(item.value) if isinstance(item, ast.Constant) else _name(item) for item in _items(node)]
    return f"({', '.join(parts)}{',' * (len(parts) == 1)})"


def _row(node: ast.expr) -> Row:
    if isinstance(node, ast.BinOp) and type(node.op) in _ARROWS:
        return Row(node.lineno, [_name(node.left), _ARROWS[type(node.op)], _name(node.right)])
    if isinstance(node, ast.Subscript) and _called(node.value) in _ARROWS:
        a, b = map(_name, _items(node.slice))
        return Row(node.lineno, [a, _ARROWS[_called(node.value)], b])
    items = _items(node)
    if len(items) == 3 and (isinstance(items[2], ast.Dict) or _name(items[2]) == "None"):  # an edge's attributes
        items = items[:2]
    return Row(node.lineno, list(map(_name, items)))


def _table(node: ast.expr) -> Table:
    if isinstance(node, ast.Dict):
        rows = [Row(value.lineno, _neighbors(key, value)) for key, value in zip(node.keys, node.values, strict=True)]
        return Table(rows, spaced=False, keyed=True)
    items = _items(node)
    if len(items) == 2 and (both := _vertices_and_edges(*items)):
        return both
    rows = list(map(_row, items))
    if not all(row.cells for row in rows):
        raise _OtherError
    return Table(rows, spaced=False)


def _neighbors(key: ast.expr | None, value: ast.expr) -> list[str]:
    if not isinstance(value, ast.Dict):
        return [_name(key), *map(_name, _items(value))]
    names = list(map(_name, value.keys))
    if _name(key) in names:  # a row of a matrix, as pandas gives it
        names = [name for name, entry in zip(names, value.values, strict=True) if _name(entry) not in ("0", "0.0")]
    return [_name(key), *names]


def _vertices_and_edges(vertices: ast.expr, edges: ast.expr) -> Table | None:
    """A list of vertices and then a list of edges between them, as a dict."""
    try:
        around = {name: [name] for name in map(_name, _items(vertices))}
        for _, cells in map(_row, _items(edges)):
            a, b = cells[::2] if cells[1:2] == ["--"] else cells
            around[a].append(around[b][0])
    except (_OtherError, KeyError, ValueError):
        return None
    return Table([Row(vertices.lineno, cells) for cells in around.values()], spaced=False, keyed=True)
