"""Whatever a real tool writes comes back as the same graph, or is refused."""

import io
import itertools
import json
import re
import shutil
import string
import subprocess

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import cli, connected_graphs, examples, needs

from adversary import InputError, bound, graphs, hunt, repair, run, score, synthesize, verify
from games.files.reading import read_stream


def by_networkx(name, **options):
    def write(graph):
        out = io.BytesIO()
        getattr(nx, f"write_{name}")(graph, out, **options)
        return out.getvalue().decode()

    return write


def lines(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def bits(graph):
    return [[int(b in graph[a]) for b in graph] for a in graph]


def pairs(graph, first=1):
    return [(a + first, b + first) for a, b in graph.edges]


def around(graph, first=1):
    return [[other + first for other in graph[vertex]] for vertex in graph]


def headed(graph):
    return [[vertex, *row] for vertex, row in zip(graph, bits(graph), strict=True)]


def r_names(graph):
    return [f'"V{vertex + 1}"' for vertex in graph]


def r_rows(graph):
    return [[f'"{vertex + 1}"', *row] for vertex, *row in headed(graph)]


def banner(kind):
    return f"%%MatrixMarket matrix {kind}\n% a remark\n"


def mathematica(graph, edge):
    return "{" + ", ".join(edge.format(*pair) for pair in pairs(graph)) + "}"


# These take any names for the vertices.
NETWORKX = {
    **{name: by_networkx(name) for name in ("adjlist", "multiline_adjlist", "edgelist", "gexf", "graphml", "pajek")},
    "edgelist without data": by_networkx("edgelist", data=False),
    "edgelist with commas": by_networkx("edgelist", delimiter=","),
    "adjlist with tabs": by_networkx("adjlist", delimiter="\t"),
    "weighted_edgelist": by_networkx("weighted_edgelist"),
    "gml": by_networkx("gml", stringizer=str),
    "graph6": by_networkx("graph6"),
    "sparse6": by_networkx("sparse6"),
    "node_link_data": lambda graph: json.dumps(nx.node_link_data(graph, edges="edges")),
    "adjacency_data": lambda graph: json.dumps(nx.adjacency_data(graph)),
    "dict of lists": lambda graph: str(nx.to_dict_of_lists(graph)),
    "dict of dicts": lambda graph: str(nx.to_dict_of_dicts(graph)),
    "EdgeView": lambda graph: repr(graph.edges),
    "edges with data": lambda graph: str(list(graph.edges(data=True))),
}
NUMBERED = {
    "cytoscape_data": lambda g: json.dumps(nx.cytoscape_data(g)),
    "House of Graphs": lambda g: lines([f"{v}:", *others] for v, others in enumerate(around(g), 1)),
    "with invariants": lambda g: NUMBERED["House of Graphs"](g) + "\nAcyclic: No\nGirth: 3\nNumber of Edges: 4\n",
    "plantri": lambda g: f"{len(g)} " + ",".join("".join(map(chr, others)) for others in around(g, 97)) + "\n",
    "METIS": lambda g: lines([[len(g), g.size()], *around(g)]),
    "weighted METIS": lambda g: (
        "% a remark\n"
        + lines([[len(g), g.size(), "011"], *([7, *(x for w in others for x in (w, 2))] for others in around(g))])
    ),
    "Matrix Market": lambda g: banner("coordinate pattern symmetric") + lines([[len(g), len(g), g.size()], *pairs(g)]),
    "general Matrix Market": lambda g: (
        banner("coordinate real general")
        + lines([[len(g), len(g), 2 * g.size()], *([a, b, 1.5] for a, b in pairs(g.to_directed()))])
    ),
    "dense Matrix Market": lambda g: (
        banner("array integer general") + lines([[len(g), len(g)], *zip(itertools.chain(*bits(g)))])
    ),
    "bare Pajek": lambda g: f"*Vertices {len(g)}\n*Edges\n{lines(pairs(g))}",
    "Pajek's lists": lambda g: (
        f"*Network x\n*Vertices {len(g)}\n*Arcslist\n" + lines([v, *others] for v, others in enumerate(around(g), 1))
    ),
    "Pajek's matrix": lambda g: f"*Vertices {len(g)}\n*Matrix\n{lines(bits(g))}",
    "TGF": lambda g: lines([v + 1] for v in g) + "#\n" + lines(pairs(g)),
    "labeled TGF": lambda g: (
        lines([v + 1, "Room", string.ascii_uppercase[v]] for v in g)
        + "#\n"
        + lines([*pair, "door"] for pair in pairs(g))
    ),
    "Sage's dict": lambda g: f"G = Graph({ {a: [b for b in g[a] if b > a] for a in g if max(g[a]) > a} })",
    "Sage's edges": lambda g: str([(*pair, None) for pair in g.edges]),
    "Sage's two lists": lambda g: f"Graph([{list(g)}, {list(g.edges)}])",
    "JSON's dict": lambda g: json.dumps(nx.to_dict_of_lists(g), indent=1),
    "pairs": lambda g: str(pairs(g))[1:-1] + ",",
    "Mathematica": lambda g: mathematica(g, "{} <-> {}"),
    "Mathematica's Graph": lambda g: (
        "Graph[" + mathematica(g, r"{} \[UndirectedEdge] {}") + ', VertexLabels -> "Name"]'
    ),
    "Mathematica's input form": lambda g: (
        f"Graph[{set(range(1, len(g) + 1))}, {mathematica(g, 'UndirectedEdge[{}, {}]')}]"
    ),
    "MATLAB": lambda g: "A = [" + lines(bits(g)).strip().replace("\n", "; ") + "];",
    "bare Mathematica": lambda g: mathematica(g, "{} <-> {}")[1:-1],
    "Mathematica's export": lambda g: "(* Created with Wolfram *)\nOut[1]= " + mathematica(g, "UndirectedEdge[{}, {}]"),
    "Mathematica's Null": lambda g: f"Graph[{set(range(1, len(g) + 1))}, {{Null, {mathematica(g, '{{{}, {}}}')}}}]",
    "pairs of NumPy": lambda g: re.sub(r"\d+", r"np.int64(\g<0>)", str(pairs(g))),
    "a dict's items": lambda g: str(list(nx.to_dict_of_lists(g).items())),
    "a count and colons": lambda g: f"{len(g)}\n" + NUMBERED["House of Graphs"](g),
    "a count and neighbors": lambda g: lines([[len(g)], *around(g)]),
    "adjlist with commas": by_networkx("adjlist", delimiter=","),
    "padded adjlist": lambda g: lines(([v, *g[v], *[""] * (len(g) - len(g[v]))] for v in g), ","),
    "pandas' edges, printed": lambda g: lines([[" ", "u", "v"], *([k, *pair] for k, pair in enumerate(g.edges))]),
    "KONECT": lambda g: f"% sym unweighted\n% {g.size()} {len(g)} {len(g)}\n{lines(pairs(g))}",
    "rows of neighbors": lambda g: lines(around(g)),
    "list of neighbors": lambda g: str(around(g, 0)),
    "NumPy": lambda g: str(nx.to_numpy_array(g)),
    "NumPy's repr": lambda g: repr(nx.to_numpy_array(g, dtype=int)),
    "pandas": lambda g: lines([["", *g], *headed(g)], ","),
    "pandas without index": lambda g: lines([g, *bits(g)], ","),
    "pandas without header": lambda g: lines(headed(g), ","),
    "pandas, printed": lambda g: "  " + lines([g, *headed(g)], "  "),
    "pandas' edges": lambda g: lines([["", 0, 1], *([k, *pair] for k, pair in enumerate(g.edges))], ","),
    "R's write.csv": lambda g: lines([['""', *r_names(g)], *r_rows(g)], ","),
    "R's write.table": lambda g: lines([r_names(g), *r_rows(g)]),
    "R, printed": lambda g: lines(
        [["    ", *(f"[,{v + 1}]" for v in g)], *([f"[{v + 1},]", *r] for v, *r in headed(g))]
    ),
    "R's edges": lambda g: lines([['"from"', '"to"'], *([f'"{k}"', *pair] for k, pair in enumerate(pairs(g), 1))]),
    "R's upper triangle": lambda g: lines([["NA"] * (v + 1) + row[v + 1 :] for v, *row in headed(g)], ","),
    "counts, and edges both ways": lambda g: lines([[len(g), g.size()], *g.to_directed().edges]),
    "counts and weights": lambda g: lines([[len(g), g.size()], *([*pair, 3] for pair in pairs(g))]),
    "graph6 with counts": lambda g: f"{by_networkx('graph6', header=False)(g).strip()} {len(g)} {g.size()}\n",
}
# These may be refused at any size.
DOUBTFUL = {
    "counts": lambda g: lines([[len(g), g.size()], *pairs(g)]),
    "counts from 0": lambda g: lines([[len(g), g.size()], *g.edges]),
    "adjlist without its last line end": lambda g: "\n".join(nx.generate_adjlist(g)),
    "network_text": lambda g: "\n".join(nx.generate_network_text(g)),
    "network_text in ASCII": lambda g: "\n".join(nx.generate_network_text(g, ascii_only=True)),
    "latex": lambda g: nx.to_latex(g),
    "tree_data": lambda g: json.dumps(nx.tree_data(nx.DiGraph([(0, 1)]), 0)),
    "DIMACS without p": lambda g: lines(["e", *pair] for pair in pairs(g)),
    "SIF": lambda g: lines([a, "pp", b] for a, b in pairs(g)),
    "SIF with tabs": lambda g: lines(([a, "pp", b] for a, b in pairs(g)), "\t"),
    "columns": lambda g: str(dict(zip(("source", "target"), map(list, zip(*g.edges, strict=True)), strict=True))),
    "a dict around the edges": lambda g: json.dumps({"edges": list(g.edges)}),
    "columns of names": lambda g: str({"u": [f"n{a}" for a, _ in g.edges], "v": [f"n{b}" for _, b in g.edges]}),
    "edges in one line": lambda g: ", ".join(f"{a}-{b}" for a, b in pairs(g)),
    "SciPy, printed": lambda g: lines([f"  {pair}", 1] for pair in g.to_directed().edges),
    "named heads": lambda g: lines([f"Node {v}:", list(g[v])] for v in g),
    "weights in a list": lambda g: lines([f"{v}:", *(f"{other}(5)" for other in g[v])] for v in g),
    "arrows to lists": lambda g: lines([v, "->", str(list(g[v]))[1:-1]] for v in g),
    "a dict of a matrix": lambda g: str(dict(enumerate(bits(g)))),
    "Laplacian": lambda g: lines([len(g[a]) if a == b else -(b in g[a]) for b in g] for a in g),
    "degrees": lambda g: lines([[degree for _, degree in g.degree]]) * (len(g) > 3),
}
NAMES = {"numbers": int, "words": lambda v: f"room{v}", "tuples": lambda v: (v // 3, v % 3), "from 1": lambda v: v + 1}
FALSE_BLAME = re.compile(r"has a self-loop|is truncated:|not connected")


@st.composite
def shuffled_graphs(draw):
    graph = draw(connected_graphs(2, 12, extra=draw(st.sampled_from([0, 2, 20]))))
    order = draw(st.permutations(list(graph)))
    shuffled = nx.empty_graph(len(graph))
    shuffled.add_edges_from(sorted(sorted((order[a], order[b])) for a, b in graph.edges))
    return shuffled


def read_back(text, format=None):
    return [graph.playable().to_networkx() for _, graph in read_stream(io.BytesIO(text.encode()), format)]


def comes_back(graph, text, *, may_be_refused, copies=1):
    def is_right(found):
        return len(found) == copies and all(nx.is_isomorphic(graph, other) for other in found)

    try:
        found = read_back(text)
    except InputError as error:
        assert may_be_refused and not FALSE_BLAME.search(str(error)), f"{text}\n{error}"
        offered = re.findall(r"--format (\w+)", str(error))
        assert not offered or any(is_right(read_back(text, format)) for format in offered), f"{text}\n{error}"
    else:
        assert is_right(found), text


@examples(60)
@given(shuffled_graphs(), st.sampled_from(sorted(NAMES)), st.booleans())
def test_every_writer_of_networkx(graph, names, weighted):
    graph = nx.relabel_nodes(graph, NAMES[names])
    for number, (a, b) in enumerate(graph.edges if weighted else ()):
        graph[a][b]["weight"] = 1 + number % 3
    for write in NETWORKX.values():
        comes_back(graph, write(graph), may_be_refused=len(graph) < 4)


@examples(60)
@given(shuffled_graphs())
def test_every_other_form(graph):
    for write in NUMBERED.values():
        comes_back(graph, write(graph), may_be_refused=len(graph) < 4)
    for write in DOUBTFUL.values():
        comes_back(graph, write(graph), may_be_refused=True)


READ = ["", "-t", "-o1", "-l20", "-F", "-q", "-tq", "-a", "-at", "-aq", "-atq", "-A", "-At", "-Aq", "-Atq", "-b", "-y"]
READ += ["-c", "-c -l12", "-c -o1", "-d", "-dt", "-dq", "-e", "-e -o1", "-e -l12"]
OTHERS = ["-eq", "-H", "-M", "-W", "-WL", "-WS", "-G", "-s"]


@needs("nauty-listg", "listg")
@examples(25)
@given(shuffled_graphs(), st.integers(1, 2))
def test_every_writer_of_listg(graph, copies):
    program, codes = shutil.which("listg") or "nauty-listg", nx.to_graph6_bytes(graph, header=False) * copies
    for options in READ + OTHERS:
        text = subprocess.run([program, *options.split()], input=codes, capture_output=True, check=True).stdout.decode()
        comes_back(graph, text, may_be_refused=options in OTHERS, copies=copies)


@examples(400)
@given(shuffled_graphs(), st.randoms(use_true_random=False), st.sampled_from([0, 1]), st.sampled_from(" ,\t"))
def test_a_plain_edge_list_is_not_taken_for_anything_else(graph, random, first, separator):
    rows = [random.sample(pair, 2) for pair in random.sample(pairs(graph, first), graph.size())]
    comes_back(
        graph,
        lines(rows, separator),
        may_be_refused=rows[0] == [len(graph) - 1, len(rows) - 1] or rows[0][0] >= len(graph) - 1,
    )
    comes_back(graph, lines(([*row, random.randint(1, 9)] for row in rows), separator), may_be_refused=len(rows) < 4)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("graph <<b>G</b>> { a--b--c }", 2),
        ("graph {\na [label=\n<b>]\na--b }", 1),
        ('Creator "F# tool" graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]', 1),
        ('{"nodes": [{"ID": "x", "id": 0}, {"id": 1}], "edges": [{"source": 0, "target": 1}]}', 1),
        ('<gexf><graph><nodes><node id="a"/><node id="b"/></nodes><edge source="a" target="b"/></graph></gexf>', 1),
        ("%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 1\n", 2),
        ("1 \\[UndirectedEdge] 2\n2 \\[UndirectedEdge] 3\n", 2),
        ("0 1 2 3\n1 0 2 3\n2 0 1 3\n3 0 1 2\n", 6),
        ("Source: my lab\n10:30 11:00\n11:00 12:15\n", 2),
        ("1 2\n2 3\n3 4\n#\n1 3\n", 4),
        ("1 2 3\n2 3 1\n3 1 2\n", 3),
    ],
)
def test_forms_that_are_read(text, edges):
    assert [graph.size() for graph in read_back(text)] == [edges]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("6 9\n1 2\n2 3\n3 4\n4 5\n5 6\n", "line 1.*do not make 6 vertices and 9 edges.*If it is an edge list"),
        ("5 5\n2 5\n1 3\n2 4\n", "line 1.*do not make 5 vertices"),
        ("source,target,km\na,b,1\nSum,,1\n", "line 3.*not an edge.*Correct it"),
        ('<graphml><graph>\n<node id="a"><locator href="b"/></node></graph></graphml>', "line 2.*another file"),
        ('<gexf><graph mode="dynamic"/></gexf>', "changes over time"),
        (
            '<gexf><graph defaultedgetype="directed"><node id="a"/><node id="b"/>'
            '<edge source="a" target="b"/></graph></gexf>',
            "directed",
        ),
        ("1: 2 3\n2: 1\n", "line 1.*no row lists it back"),
        ("1 2\ngraph { a -- b }", "line 1.*stands before"),
        ("3 bc,ac,ab\n3 bc,ac\n", "line 2.*plantri"),
        ("1 1 0 0\n1 0 1 0\n0 1 1 1\n", "incidence"),
        ("{1 -> 2, 2 -> 3}", "directed"),
        (",V2,V1,V3,x\n1,1,0,0,1\n2,0,1,1,0\n3,1,0,0,0\n", "as in a matrix"),
        ("% bip unweighted\n1 1\n1 2\n", "KONECT"),
        ("% asym unweighted\n1 2\n2 3\n", "directed"),
        ("# a\nb 1\nc 1\n# b\nc 1\n", "LGL"),
        ("[(0, 1), (1, 2)]\n[(0, 1), (0, 2)]\n", "line 2.*second list"),
        ("[[0 0 1]\n [1 2 2]]\n", "list of pairs"),
        ("4\n1 3\n2 3 4\n2 1 2\n1 2\n", "its length"),
        (",x,y\na,1,1\nb,0,1\nc,1,0\n", "square"),
        ("a\tpp\tc\nb\tpp\tc\n", "between"),
        ("hello\nworld\n", "no format fits"),
        ("p cnf 3 1\n1 -2 0\n", "formula"),
    ],
)
def test_refusals_give_the_true_cause(text, message):
    with pytest.raises(InputError, match=message) as caught:
        read_back(text)
    assert not FALSE_BLAME.search(str(caught.value))


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ('graph { a -- "\u00e9"; b -- "e\u0301" }', "Unicode form"),
        ("0,1\n1,2\n2,3\n", "pandas"),
        ("5 3\n1 2\n2 3\n3 4\n", "numbers of"),
    ],
)
def test_what_is_likely_but_not_sure_gets_a_notice(text, notice, caplog):
    read_back(text)
    assert notice in caplog.text


def test_a_list_of_pairs_may_be_called_json(tmp_path):
    (tmp_path / "a.json").write_text("[[0, 1], [1, 2]]")
    assert [graph.size() for graph in graphs(tmp_path / "a.json")] == [2]


def test_every_verdict_on_a_file_says_what_was_read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a").write_text("1: 2\n2: 1 3\n3: 2\n")
    (tmp_path / "c.toml").write_text('[[job]]\ncommand = "verify"\nstrategy = "dfs"\ngraphs = "a"')
    results = [search("dfs", "a") for search in (verify, hunt, score)]
    results += [synthesize("a", 2, shorten=0), synthesize("a", 0), bound("a"), repair("tree", "a", 3)]
    for result in (*results, run("c.toml", "out").jobs[0]):
        assert "Read a as an adjacency list: 3 vertices and 2 edges." in str(result)
    assert results[0].to_json()["read"] == [
        {"source": "a", "format": "adjlist", "graphs": 1, "vertices": [3, 3], "edges": [2, 2]}
    ]
    assert len(list(graphs("a"))) == 1
    said = "Read standard input as graph6 or sparse6: 2 graphs of 3 to 4 vertices and 3 to 6 edges."
    assert said in cli("verify", "dfs", "-", input="Bw\nC~\n").stdout
