"""A pasted list or dict of Python or Sage, or a list of Mathematica, as a sheet. Nothing in it is run."""

import ast
import re
import warnings

from games.files.draft import fault
from games.files.sheet import Row, Sheet

_LONGEST = 20_000_000  # characters; Python's parser takes a hundred times that in memory
_OPENING = re.compile(r"(?:\s|#.*|\(\*.*\*\))*+(?:sage: |>>> |Out\[\d+\]= *)?(?:\w+ *= *)?(?=[\w.]*[\[({]|\w+ *<->.*,)")
_WRAPPERS = ("Graph", "EdgeView", "EdgeDataView", "AdjacencyView", "array", "matrix", "Matrix", "add_edges_from")
# Mathematica's edges become operators that Python can parse. Strings are matched so that they stay as they are.
_EDGE = re.compile(
    r"""("[^"\n]*"|'[^'\n]*')|(<->|\\\[UndirectedEdge\]|[\uf3d4\u2194])|->|\\\[DirectedEdge\]|[\uf3d5\u2192]"""
)
_ARROWS = {ast.BitOr: "--", ast.RShift: "->", "UndirectedEdge": "--", "DirectedEdge": "->"}


class _OtherError(Exception):
    """The text is no literal, or none of a graph."""


def as_sheet(text: str) -> Sheet | None:
    if len(text) > _LONGEST or not (opening := _OPENING.match(text)):
        return None
    code = _EDGE.sub(lambda found: found[1] or ("|" if found[2] else ">>"), text[opening.end() :]).rstrip("; \t\n")
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse("\n" * opening[0].count("\n") + code)
        sheets = [
            _sheet(_unwrapped(line.value if isinstance(line, ast.Expr) else ast.Constant(None))) for line in tree.body
        ]
    except (_OtherError, SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    if len(sheets) > 1 and not any(isinstance(getattr(line, "value", None), ast.Tuple) for line in tree.body):
        raise fault(tree.body[1].lineno, "a second list or dict begins here; give each graph a file of its own.")
    return sheets[0] if len(sheets) == 1 else None


def _called(node: ast.expr) -> str:
    return node.attr if isinstance(node, ast.Attribute) else node.id if isinstance(node, ast.Name) else ""


def _unwrapped(node: ast.expr) -> ast.expr:
    """What stands within Graph(...) or Graph[...], without Mathematica's options."""
    if isinstance(node, ast.Call) and _called(node.func) in _WRAPPERS and len(node.args) == 1:
        return node if any(keyword.arg == "format" for keyword in node.keywords) else _unwrapped(node.args[0])
    if isinstance(node, ast.Subscript) and _called(node.value) == "Graph":
        arguments = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
        lists = [argument for argument in arguments if not isinstance(argument, ast.BinOp)]
        if len(lists) == 2 and len(sides := _items(lists[1])) == 2 and _called(sides[0]) == "Null":
            lists[1] = sides[1]  # after the directed edges, of which there are none
        return lists[0] if len(lists) == 1 else ast.List(lists, lineno=node.lineno)
    return node


def _items(node: ast.expr | None) -> list[ast.expr]:
    if not isinstance(node, ast.List | ast.Tuple | ast.Set):
        raise _OtherError
    return node.elts


def _name(node: ast.expr | None) -> str:
    if isinstance(node, ast.Constant):
        return str(node.value)
    if isinstance(node, ast.Call) and ast.unparse(node.func).startswith("np.") and len(node.args) == 1:
        return _name(node.args[0])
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


def _sheet(node: ast.expr) -> Sheet:
    if isinstance(node, ast.Dict):
        rows = [Row(value.lineno, _neighbors(key, value)) for key, value in zip(node.keys, node.values, strict=True)]
        return Sheet(rows, keyed=True)
    items = _items(node)
    if len(items) == 2 and (both := _vertices_and_edges(*items)):
        return both
    pairs = [item.elts for item in items if isinstance(item, ast.Tuple) and len(item.elts) == 2]
    if items and len(pairs) == len(items) and all(isinstance(value, ast.List | ast.Dict) for _, value in pairs):
        return _sheet(ast.Dict([key for key, _ in pairs], [value for _, value in pairs]))  # a dict's items
    rows = list(map(_row, items))
    if not all(row.cells for row in rows):
        raise _OtherError
    return Sheet(rows)


def _neighbors(key: ast.expr | None, value: ast.expr) -> list[str]:
    if not isinstance(value, ast.Dict):
        return [_name(key), *map(_name, _items(value))]
    names = list(map(_name, value.keys))
    if _name(key) in names:  # a row of a matrix, as pandas gives it
        names = [name for name, entry in zip(names, value.values, strict=True) if _name(entry) not in ("0", "0.0")]
    return [_name(key), *names]


def _vertices_and_edges(vertices: ast.expr, edges: ast.expr) -> Sheet | None:
    """A list of vertices and then a list of edges between them, as a dict."""
    try:
        around = {name: [name] for name in map(_name, _items(vertices))}
        for _, cells in map(_row, _items(edges)):
            a, b = cells[::2] if cells[1:2] == ["--"] else cells
            around[a].append(around[b][0])
    except (_OtherError, KeyError, ValueError):
        return None
    return Sheet([Row(vertices.lineno, cells) for cells in around.values()], keyed=True)
