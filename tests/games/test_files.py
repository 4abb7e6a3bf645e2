import contextlib
import gzip
import io
import json
import re

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import connected_graphs, examples

from adversary import InputError, graphs, verify
from games import graph6
from games.files.reading import FORMATS, read_stream
from games.graph import Graph

PAW = {frozenset(edge) for edge in ("ab", "bc", "ca", "cd")}
YED = """<?xml version="1.0"?><!DOCTYPE graphml SYSTEM "graphml.dtd">
<graphml xmlns:y="y"><graph edgedefault="directed">
{}
{}
</graph></graphml>"""
NODES = "".join(
    f'<node id="n{i}"><data key="d"><y:NodeLabel>{name}</y:NodeLabel></data></node>' for i, name in enumerate("abcd")
)
PAIRS = [(0, 1), (1, 2), (2, 0), (2, 3)]


def yed(head):
    arrows = f'<data key="e"><y:Arrows source="none" target="{head}"/></data>'
    return YED.format(NODES, "".join(f'<edge source="n{a}" target="n{b}">{arrows}</edge>' for a, b in PAIRS))


PAWS = {
    "plain.edgelist": "a b\nb c\nc a\nc d\n",
    "repeats.txt": "# a remark\na b\nb a\n\n% another\nb c 2.5\nc\ta  # here too\nc d {'weight': 3, 'x': 'y z'}\n",
    "titled.csv": "Rooms of the lab\n\nId,Source,Target,Type\n0,a,b,Undirected\n1,b,c,Undirected\n"
    ",,,\n2,c,a,Undirected\n3,c,d,Undirected\n",
    "semicolons.csv": 'sep=;\n"FROM";"TO";"km"\n"a";"b";1,5\nb;c;2,0\nc;a;3,1\nc;d;4,2\n',
    "decimal-commas.txt": "a b 1,5\nb c 2,0\nc a 3,1\nc d 4,2\n",
    "own-header.tsv": "room\tdoor to\tmeters\na\tb\t1\nb\tc\t2\nc\ta\t3\nc\td\t4\n",
    "arrows.txt": "a -- b\nb -> c\nc -> b\nc - a\nc <-> d\n",
    "tuples.txt": "(a, b)\n(b, c)\n(c, a)\n(c, d)\n",
    "named-matrix.csv": ",a,b,c,d\na,0,1,1,\nb,1,0,2,\nc,1,2,0,1\nd,,,1,0\n",
    "yed.graphml": yed("none"),
    "labels.gml": 'Creator "x"\nGRAPH [ directed 0\n'
    + "".join(f'node [ id {i} label "{name}" ]\n' for i, name in enumerate("abcd"))
    + "".join(f"edge [ source {a} target {b} ]\n" for a, b in [*PAIRS, (1, 0)])
    + "]",
    "chains.dot": '// graph x {\nstrict Graph "g" { rankdir=LR; node [label="a -- z"]; '
    'a:n -- "b" -- c [w=1]; c -- {a; d} }',
    "headless.gv": "digraph { edge [dir=none]; a -> b -> c -> a; subgraph s { c -> d } }",
    "by-place.json": json.dumps(
        {"nodes": [{"name": name} for name in "abcd"], "links": [{"source": a, "target": b} for a, b in PAIRS]}
    ),
    "both-ways.json": json.dumps(nx.node_link_data(nx.Graph(map(tuple, PAW)).to_directed(), edges="edges"), indent=1),
}
SAVINGS = {
    "as it is": lambda text: text.encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-be"),
    "gzip and CR": lambda text: gzip.compress(f"\r\r{text}\r".replace("\n", "\r").encode()),
}


def read(tmp_path, name, content, **options):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return list(graphs(tmp_path / name, **options))


@pytest.mark.parametrize("name", PAWS)
def test_every_way_of_saving_gives_the_same_graph(tmp_path, name):
    for save in SAVINGS.values():
        for file in (name, "no-extension"):
            (graph,) = read(tmp_path, file, save(PAWS[name]))
            assert set(map(frozenset, graph.edges)) == PAW
        ((_, streamed),) = read_stream(io.BytesIO(save(PAWS[name])), None)
        assert streamed.edge_count == 4


@pytest.mark.parametrize(
    ("name", "text", "shapes"),
    [
        ("a.g6", "Some small graphs\n>>graph6<<Bw \n\n# next\n>>graph6<<C~\n", [(3, 3), (4, 6)]),
        ("a.s6", ":Bd\n;o\n", [(3, 2), (3, 3)]),
        ("gaps.txt", "From To\n1 2\n2 10\n", [(3, 2)]),
        ("title.txt", "A path of three\n1 2\n2 3\n", [(3, 2)]),
        ("header.txt", "left right\n1 2\n2 3\n", [(3, 2)]),
        ("not-a-header.txt", "from to\nto end\n", [(3, 2)]),
        ("count.txt", "3\n0 1\n1 2\n", [(3, 2)]),
        ("two.txt", "Graph 1, order 3.\n011\n101\n110\n\nGraph 2, order 2.\n01\n10\n", [(2, 1), (3, 3)]),
        ("python.txt", "[(0, 1), (1, 2), (2, 0)]", [(3, 3)]),
        ("nested.txt", "[[0,1,1],[1,0,0],[1,0,0]]", [(3, 2)]),
        ("floats.csv", "1,2\n2.0,3\n3,1.0\n", [(3, 3)]),
        ("hashes.csv", "Hall,Room #1\nHall,Room #2 # a remark\n", [(3, 2)]),
        ("people.csv", "Person,Friend\nAda,Bela\nBela,Chen\n", [(3, 2)]),
        ("apart.txt", "My graph\n\nAda Bela\nBela Chen\n", [(3, 2)]),
        ("codes.csv", "graph6\nBw\nC~\n", [(3, 3), (4, 6)]),
        ("trailing.csv", "0,1,0,\n1,0,1,\n0,1,0,\n", [(3, 2)]),
        ("sage.txt", "[0 1 0]\n[1 0 1]\n[0 1 0]\n", [(3, 2)]),
        ("numpy.txt", "0.0e+00 1.0e+00 0.0e+00\n1.0e+00 0.0e+00 1.0e+00\n0.0e+00 1.0e+00 0.0e+00\n", [(3, 2)]),
        ("weights.txt", "4\n0 2 0 0\n2 0 3 0\n0 3 0 9\n0 0 9 0\n", [(4, 3)]),
        ("pandas.csv", ",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", [(3, 2)]),
        ("a.col", "c note\nP EDGE 3 4\nE 1 2\ne 2 1\ne 2 3\ne 3 2\n", [(3, 2)]),
    ],
)
def test_shapes(tmp_path, name, text, shapes):
    assert [(len(graph), graph.size()) for graph in read(tmp_path, name, text)] == shapes


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.txt", "", "empty"),
        ("a.csv", "# nothing\nsource,target\n", "empty"),
        ("a.txt", "a b\nb b\n", "line 2.*self-loop"),
        ("a.txt", "a b\nc d\n", "not connected.*--skip-disconnected"),
        ("a.txt", "a b\nb c\nc", "line 3.*truncated"),
        ("a.txt", "# Nodes: 3 Edges: 3\n0 1\n1 2\n", "truncated"),
        ("a.txt", "a -> b\n", "line 1.*directed"),
        ("a.csv", "Source,Target,Type\na,b,Directed\n", "line 2.*directed"),
        ("a.csv", "Source,Type,Weight\na,Undirected,1\nb,Undirected,1\n", "line 1.*target"),
        ("a.txt", "0 1 2 3\n1 2\n2 3\n", "adjacency list"),
        ("a.txt", "3 2\n1 2\n2 3\n", "numbers of vertices and edges"),
        ("a.txt", "0 1 2\n1 0 3\n2 3 0\n", "--format"),
        ("a.txt", "Bonn Trier\nTrier Bad Ems\n", "line 2.*quote"),
        ("a.txt", "0 1 0\n1 0 1\n", "truncated"),
        ("a.txt", "0 1 1\n0 0 1\n0 0 0\n", "line 1.*directed"),
        ("a.mat", "1 1\n1 0\n", "self-loop"),
        ("a.g6", "Bw\nEzK\n", "line 2.*truncated"),
        ("a.g6", "Bw\nC?\n", "line 2.*graph 2.*connected"),
        ("a.g6", "&Bw\n", "directed"),
        ("a.g6", "~~@~~~~~\n", "limit"),
        ("a.g6.gz", gzip.compress(b"Bw\n" * 99, mtime=0)[:-9], "truncated"),
        ("a.col", "p edge 2000000000 1\ne 1 2\n", "line 1.*limit"),
        ("a.col", "p edge 3 2\ne 1 2\n", "truncated"),
        ("a.col", "p edge 3 1\ne 1 2\n", "connected"),
        ("a.dot", "digraph {\na -> b\n}", "line 2.*directed"),
        ("a.dot", "graph {\na -- b", "line 2.*truncated"),
        ("a.dot", "graph " + "{" * 500, "nesting"),
        ("a.graphml", yed("standard"), "line 4.*directed"),
        ("a.graphml", yed("none")[:-30], "truncated"),
        ("a.graphml", '<!DOCTYPE g [<!ENTITY e "x">]><graphml/>', "entities"),
        ("a.graphml", YED.format('<node id="&e;"/>', ""), "line 3.*entity"),
        (
            "a.graphml",
            YED.format('<node id="a"/>', '<edge source="a" target="b" directed="false"/>'),
            "line 4.*not listed",
        ),
        (
            "a.gml",
            "graph [\n directed 1 node [ id 1 ] node [ id 2 ]\n edge [ source 1 target 2 ] ]",
            "line 3.*directed",
        ),
        ("a.gml", "graph [ node [ id 1 ]", "truncated"),
        ("a.gml", "graph [ " + "a [ " * 500, "nesting"),
        ("a.json", '{"nodes": [1, 2],\n"links": [{"source": 1, "target": 1}]}', "line 2.*self-loop"),
        ("a.json", '{"nodes": [1, 2], "links": [', "truncated"),
        ("a.json", "[" * 5000, "nesting"),
        ("a.gdf", "nodedef>name\na\nb\n", "not read"),
        ("a.xlsx", b"PK\x03\x04\x14\x00", "plain text"),
    ],
)
def test_refusals_name_the_cause_the_file_and_the_line(tmp_path, name, content, message):
    with pytest.raises(InputError, match=f"{re.escape(name)}.*{message}"):
        read(tmp_path, name, content)


def test_doubt_is_settled_by_the_format(tmp_path):
    text = "0 1 2\n1 0 3\n2 3 0\n"
    assert read(tmp_path, "a.txt", text, format="matrix")[0].size() == 3
    assert read(tmp_path, "a.txt", "3 2\n1 2\n2 3\n", format="edges")[0].size() == 2


def test_disconnected_graphs_can_be_skipped(tmp_path):
    assert len(read(tmp_path, "a.g6", "Bw\nC?\nC~\n", skip_disconnected=True)) == 2


def test_a_file_that_unpacks_past_the_limit(tmp_path):
    with pytest.raises(InputError, match="limit"):
        read(tmp_path, "a.gz", gzip.compress(b"\n" * 2**20) * 520)


def test_names_survive_a_code_page_into_start_and_trace(tmp_path):
    (tmp_path / "a.csv").write_bytes("Köln,Bonn\nBonn,Düren\nDüren,Köln\n".encode("cp1252"))
    found = verify("tree", tmp_path / "a.csv", start="Düren").counterexample
    assert found.start == "Düren"
    assert "Köln" in str(found) and "Köln" in found.to_json()["names"]
    (tmp_path / "a.graphml").write_text(yed("none"))
    assert {verify("tree", tmp_path / "a.graphml", start=start).counterexample.start for start in ("d", "n3")} == {"d"}


@given(connected_graphs(most=70, extra=30))
def test_codes_round_trip_and_agree_with_networkx(graph):
    ours = Graph.from_networkx(graph)
    dense, sparse = ours.graph6, graph6.encode_sparse(ours.size, ours.edges())
    assert dense == nx.to_graph6_bytes(graph, header=False).decode().strip()
    assert nx.utils.edges_equal(nx.from_sparse6_bytes(sparse.encode()).edges(), graph.edges) or len(graph) == 1
    for code in (dense, sparse, nx.to_sparse6_bytes(graph, header=False).decode().strip()):
        assert Graph.parse(code) == ours


@given(st.integers(1, 12), st.floats(0, 0.5), st.integers(0, 999))
def test_connectivity_on_the_bits(n, share, seed):
    graph = nx.gnp_random_graph(n, share, seed)
    assert Graph.parse(Graph.from_networkx(graph).graph6).is_connected() == nx.is_connected(graph)


WRITERS = {
    "edges": lambda graph: "\n".join(nx.generate_edgelist(graph)),
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
    "matrix": lambda graph: "\n".join(" ".join(str(int(b in graph[a])) for b in graph) for a in graph),
}


@given(connected_graphs(3, 12), st.sampled_from(sorted(WRITERS)))
def test_what_networkx_writes_is_read_back(graph, format):
    stream = io.BytesIO(WRITERS[format](graph).encode())
    ((_, found),) = read_stream(stream, format if format == "edges" else None)
    assert found == Graph.from_networkx(graph)


@examples(1500)
@given(
    st.sampled_from([*PAWS.values(), "Bw\n:Bd\n;o\n", "p edge 2 1\ne 1 2\n", "011\n101\n110\n"]),
    st.integers(0, 300),
    st.integers(0, 40),
    st.text(max_size=4) | st.text('01 \n,;"[]{}<>-~:&', max_size=5),
    st.none() | st.sampled_from(FORMATS),
)
def test_damage_raises_only_input_errors(text, at, cut, insert, format):
    at %= len(text)
    with contextlib.suppress(InputError):
        assert all(
            graph.size >= 0
            for _, graph in read_stream(io.BytesIO((text[:at] + insert + text[at + cut :]).encode()), format)
        )


@given(st.binary(max_size=30), st.none() | st.sampled_from(FORMATS))
def test_any_bytes_raise_only_input_errors(data, format):
    with contextlib.suppress(InputError):
        assert all(graph.size >= 0 for _, graph in read_stream(io.BytesIO(data), format))


def test_a_file_joined_from_two_encodings(tmp_path):
    (graph,) = read(tmp_path, "a.csv", "Köln,Bonn\nBonn,Trier\n".encode() + "Trier,Köln\n".encode("cp1252"))
    assert nx.is_isomorphic(graph, nx.cycle_graph(3))
