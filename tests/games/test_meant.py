"""A graph file is read as it was meant, or refused with its true cause. What is passed over gets a notice."""

import bz2
import csv
import gzip
import io
import itertools
import json
import lzma
import pickle
import tarfile
import zipfile

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import cli, connected_graphs, examples

from adversary import InputError, show, verify
from games.files import long_list
from games.files.reading import read_file, read_stream
from games.text import decode


@pytest.fixture
def read(tmp_path):
    def graphs_of(name, content, format=None):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return [graph.playable() for _, graph in read_file(str(tmp_path / name), format)]

    return graphs_of


def edges(graph):
    return {frozenset((str(graph.name(a)), str(graph.name(b)))) for a, b in graph.edges()}


def spelled(text):
    return {frozenset(pair.split("~")) for pair in text.split("  ")}


@pytest.mark.parametrize(
    ("name", "content", "expected", "notice"),
    [
        ("a.csv", "source,target\n<start>,b\nb,c\n", "<start>~b  b~c", ""),
        ("a.csv", "<start>,b\nb,c\n", "<start>~b  b~c", ""),
        ("a.txt", "<start> b\nb c\n", "<start>~b  b~c", ""),
        ("a.csv", "<?a,b\nb,c\n", "<?a~b  b~c", ""),
        ("a.csv", "u,v\np edge 3 2,b\nb,{c}\n", "p edge 3 2~b  b~{c}", "taken as a header"),
        ("a.csv", "#a,b\nb,c\nc,#a\n", "#a~b  b~c  c~#a", ""),
        ("a.csv", "source,target\n#a,b\nb,c\n", "#a~b  b~c", "Line 2 is taken as an edge of '#a'"),
        ("a.csv", "source,target\na,b\n#a,c\nb,c\n", "a~b  b~c", "Line 3 is taken as a comment"),
        ("a.csv", 'source,target\n"a","b"\n#"a","c"\n"b","c"\n', "a~b  b~c", "Line 3 is taken as a comment"),
        ("a.txt", "a b\n%x b\nb c\n", "a~b  b~c", "Line 2 is taken as a comment"),
        ("a.txt", "# the rooms\na b\n# more\nb c\n", "a~b  b~c", ""),
        ("a.csv", "source,target\na,b # c\n", "a~b", "Line 2 is read as 'a,b'"),
        ("a.csv", "source,target\nsource,a\na,target\n", "source~a  a~target", "Line 1 is taken as a header"),
        ("a.csv", "source,target,km\na,-,1\n", "a~-", ""),
        ("a.csv", "My rooms\nsource,target\na,b\n", "a~b", "Line 1 is taken as a title"),
        ("a.csv", "source,target\na,b\nsource,target\nb,c\n", "a~b  b~c", "Line 3 repeats the header"),
        ("a.txt", "1 2\n2 3\n3 1\nTotal 3\n", "1~2  2~3  3~1  Total~3", "title or a footer"),
        ("a.lst", "1: 2\n2: 1\n\nGirth: 0\n", "1~2", "invariants"),
        ("a.lst", "7\n1: 2\n2: 1\n", "1~2", "The number 7"),
        ("a.txt", "a b\u2028b c\x85c d\fd e\ve f\u2029", "a~b  b~c  c~d  d~e  e~f", ""),
        ("a.lad", "3\n1 1\n2 0 2\n1 1\n", "0~1  1~2", ""),
        ("a.txt", "4\n2 1 3\n2 0 2\n2 1 3\n2 0 2\n", "0~1  1~2  2~3  3~0", ""),
        ("a.sif", "1 5 2 3\n3 5 4\n4\n", "1~2  1~3  3~4", ""),
        ("a.sif", "a b\tpp\tc\nc\tpd\td\n", "a b~c  c~d", "2 relations"),
        ("a.gr", "p ocr 1 2 2\n1 2\n1 3\n", "1~2  1~3", ""),
        ("a.gr", "p ocr 1 2 2 1\n2\n1\n3\n1 2\n1 3\n", "1~2  1~3", ""),
        ("a.mtx", "%%MatrixMarket matrix coordinate unsigned-integer symmetric\n2 2 1\n2 1 7\n", "1~2", ""),
        ("a.txt", "0 1 5\n1 2 7\n", "0~1  1~2", ""),
        ("a.csv", "source,target\n1,2\n2,3\n#5,2\n", "1~2  2~3", "Line 4 is taken as a comment"),
        ("a.csv", "source,target\n#made today, by me\na,b\n", "a~b", "Line 2 is taken as a comment"),
        ("a.csv", "source,target\n#\tc,a\na,b\n", "a~b", "Line 2 is taken as a comment"),
        ("a.csv", "source,target\n1.0,x\nx,1\n", "1.0~x  x~1", ""),
        ("a.csv", "source,target\n1,2.0\n2,3.0\n", "1~2  2~3", ""),
        ("a.csv", "source, target\na b\nb c\n", "a~b  b~c", ""),
        ("a.edgelist", "1 2 3\n2 3 4\n", "1~2  2~3", ""),
        ("a.txt", "# Path\n1 2\n2 3\n# 3\n3 4\n", "1~2  2~3  3~4", ""),
        ("a.graph", "3\n0 1\n1 2\n", "0~1  1~2", "no valid METIS"),
        ("a.graph", "1 2 0.5\n2 3\n", "1~2  2~3", "no valid METIS"),
        # METIS, as its graphchk takes it
        ("a.graph", "4 4\n2 4\n1 3\n2 4\n1 3\n", "1~2  2~3  3~4  4~1", ""),
        ("a.graph", "5 6\n2 3 4 5\n1 3\n1 2\n1 5\n1 4\n", "1~2  1~3  1~4  1~5  2~3  4~5", ""),
        ("a.graph", "3 2 10 0\n7 2\n7 1 3\n7 2\n", "1~2  2~3", ""),
        ("a.graph", "3 2 0001\n+2 4\n01 4 3 5 % the middle\n2 5\n", "1~2  2~3", ""),
        ("a.graph", "3 3\n2 2\n1 1 3\n2\n", "1~2  2~3", "neighbor twice"),
        ("a.graph", "3 2 1\n2 1\n1 2 3 1\n2 1\n", "1~2  2~3", "two weights"),
        ("a.graph", "1 2\n2 3\n", "1~2  2~3", "no valid METIS"),
        # Pajek, as igraph takes it
        ("a.net", "*Vertices 3\n*Edges\n01 +2\n2 3 1 c Red\n", "1~2  2~3", ""),
        ("a.net", "*Vertices 3\n*Edgeslist\n1 -2 3\n", "1~2  1~3", ""),
        ("a.net", "*Vertices 4 2\n*Matrix\n1 1\n0 1\n", "1~3  1~4  2~4", ""),
        ("a.net", '*Vertices 2\n1 #a 0.1 0.2\n2 "b % c"\n*Edges\n1 2 % a remark\n', "#a~b % c", ""),
        ("a.net", '*Vertices 3\n*Edges :1 "a"\n1 2\n*Edges :2 "b"\n2 3\n', "1~2  2~3", "2 relations"),
        ("a.net", "*Vertices 3\n*Edges\n1: 1 2\n2: 2 3\n", "1~2  2~3", "2 relations"),
        ("a.net", "*Vertices 2\n*Edges\n1 2 1 [1-3]\n", "1~2", "not understood"),
        ("a.net", "*Vertices 2\n*Edges 5\n1 2\n", "1~2", "promises 5"),
        ("a.net", "1 2\n2 3\n", "1~2  2~3", "no valid Pajek"),
        # What we print
        ("a.txt", "edges  0-1\n", "0~1", ""),
        ("a.txt", 'edges  "a b"-"c-d" "c-d"-(0, 1)\n       "a\n       b"-e\n', "a b~c-d  c-d~(0, 1)  a b~e", ""),
        ("a.txt", "0-1 0-3\n", "0~1  0~3", ""),
        ("a.txt", "a-b b-c\n", "a-b~b-c", "one edge between two names"),
        ("a.txt", "0-1 0-3\n0-3 1-2\n", "0-1~0-3  0-3~1-2", ""),
        ("a.txt", "edges a-b\na-b c\n", "edges~a-b  a-b~c", ""),
        ("a.txt", "g6:Bg\n", "0~1  1~2", ""),
        ("a.txt", "graph  Bg  (3 vertices, 2 edges)\n", "0~1  1~2", ""),
    ],
)
def test_read_as_meant(read, caplog, name, content, expected, notice):
    assert list(map(edges, read(name, content))) == [spelled(expected)]
    assert notice in caplog.text if notice else not caplog.text


def zipped(name):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.writestr(name, "a b\n")
    return out.getvalue()


def written(write):
    write(out := io.BytesIO())
    return out.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.zip", zipped("a.txt"), "zip archive"),
        ("a.xlsx", zipped("xl/workbook.xml"), "spreadsheet.*CSV"),
        ("a.tgz", gzip.compress(tarfile.TarInfo("a.txt").tobuf()), "tar archive"),
        ("a.zst", b"\x28\xb5\x2f\xfd\x04\x58", "Zstandard"),
        ("a.npy", written(lambda out: np.save(out, np.eye(2))), "NumPy"),
        ("a.npz", written(lambda out: np.savez(out, np.eye(2))), "NumPy"),
        ("a.pickle", pickle.dumps([(0, 1)]), "pickle"),
        ("a.pdf", "%PDF-1.4\n1 0\n2 0\n", "PDF"),
        ("a.pc", b">>planar_code<<\x02\x02\0\x01\0", "planar_code"),
        ("a.xz", lzma.compress(b"Bw\n" * 99)[:-9], "xz data is truncated"),
        ("a.bz2", bz2.compress(b"Bw\n" * 99)[:-9], "bzip2 data is truncated"),
        ("a.txt", "DL\nN=3\nFORMAT=EDGELIST1\nDATA:\n1 2\n2 3\n", "UCINET"),
        ("a.txt", "#header\nLEDA.GRAPH\nvoid\nvoid\n", "LEDA"),
        ("a.txt", "# 0\n1 2\n# 1\n2 3\n# 2\n3 1\n", "LGL"),
        ("a.txt", "# a\nb\nc\n", "LGL"),
        ("a.lgl", "# a\nb 1\nc 1\n", "LGL"),
        ("a.txt", "s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n", "tree decomposition"),
        ("a.txt", "p hs 3 2\n1 2\n1 2 3\n", "hypergraph"),
        ("a.txt", "graph TD\nA-->B\nB-->A\n", "Mermaid"),
        ("a.txt", "t # 0\nv 0 1\nv 1 1\ne 0 1 1\n", "gSpan"),
        ("a.xml", "<network>\n<link>1 2</link>\n</network>\n", "XML is <network>"),
        ("a.txt", "a 1 b\nb 1 c\n", "between"),
        ("a.txt", "0 1 2 3\n1 2 3 0\n", "two ends of each edge.*--format edges"),
        ("a.csv", "source,0,1,2\ntarget,1,2,3\n", "two ends of each edge"),
        ("a.txt", "1 1 1\n1 0 0\n0 1 0\n0 0 1\n", "incidence"),
        ("a.txt", "1 0 1\n1 1 0\n0 1 1\n", "incidence"),
        ("a.txt", "-1 0 0\n1 -1 0\n0 1 -1\n0 0 1\n", "incidence"),
        ("a.txt", "1 1 1\n1 0 1\n0 1 0\n0 0 1\n", "not square"),
        ("a.lad", "2\n7 1 1\n7 1 0\n", "line 2.*labels"),
        ("a.graph", "3 2 1\n2\n1 1 3 1\n2 1\n", "line 2.*lacks a weight"),
        ("a.graph", "5 6\n2 5\n1 3\n2 4\n3 5\n1 4\n", "promises 5 vertices and 6 edges"),
        ("a.graph", "3 2 0 1\n2\n1 3\n2\n", "flags say none"),
        ("a.graph", "4 3 1\n2 1\n1 1 3 1\n2 1 4 1\n", "promises 4 vertices"),
        ("a.net", "*Vertices 3\n*Edges\n1 2 2 3\n", r"line 3.*\*edgeslist"),
        ("a.net", "*Vertices 3\n*Edges 1 2\n2 3\n", "line 2.*line of its own"),
        ("a.net", "*Vertices 3 5\n*Edges\n1 2\n2 3\n", "first mode"),
        ("a.net", "*Vertices 2\n1 a\n1 b\n*Edges\n1 2\n", "line 3.*second line"),
        ("a.net", "*Vertices 3\n*Matrix\n0 1 0\n1 0 0\n", "3 rows of 3"),
        ("a.txt", "edges  0-1 0-2\n       0-3 ...\n", "line 2.*cut short"),
        ("a.txt", "edges  a-b b-c-d c-e\n", "'b-c-d' is not an edge"),
        ("a.txt", "graph  Bw  (3 vertices, 3 edges)\nedges  0-1 0-2\n", "promises 3 vertices and 3 edges"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refused_with_the_true_cause(read, name, content, cause):
    with pytest.raises(InputError, match=cause):
        read(name, content)


@pytest.mark.parametrize(("ending", "module"), [("bz2", bz2), ("xz", lzma)])
def test_packed_files_keep_their_extension(read, ending, module):
    assert edges(*read(f"a.sif.{ending}", module.compress(b"1 2 3\n"))) == spelled("1~3")
    ((_, graph),) = read_stream(io.BytesIO(module.compress(b"Bw\n")), None)
    assert graph.graph6 == "Bw"


def test_a_line_separator_within_quotes_is_part_of_the_name():
    assert decode('"a\u2028b"\u2028c\n\fd'.encode()) == '"a\u2028b"\nc\nd'


BEGINNINGS = [
    "",
    "<",
    "<?xml",
    "<graphml>",
    "<!--",
    "{",
    '{"nodes":',
    "[",
    "[[",
    "(",
    "#",
    "# ",
    "%",
    "%%MatrixMarket ",
    "//",
]
BEGINNINGS += [
    "/*",
    "*",
    "*Vertices 3",
    "graph",
    "graph {",
    "graph [",
    "p",
    "p edge 2 1",
    "c",
    "e 1 2",
    ">>graph6<<",
    "Bw",
    ":",
]
BEGINNINGS += ["-", "->", "edges  0-1", "a: ", "dl n=", "'", '"', "\\", "x := ", "|", "="]
NAMES = st.builds(
    lambda *parts: "".join(parts).strip(), st.sampled_from(BEGINNINGS), st.text("ab1 #%/<>{}[]():,;-|", max_size=3)
).filter(bool)


@examples(500)
@given(
    st.lists(NAMES, min_size=2, max_size=5, unique=True),
    st.sampled_from([["source", "target"], ["From", "To", "Weight"]]),
    st.sampled_from([("a.csv", ","), ("a.csv", ";"), ("a.tsv", "\t")]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_below_a_header_a_name_is_text(read, caplog, names, header, kind, quoting):
    """Only an unquoted name that looks like a remark or a bracket may be taken for one, and never in silence."""
    caplog.clear()
    rows = [[*pair, 1][: len(header)] for pair in itertools.pairwise(names)]
    csv.writer(out := io.StringIO(), delimiter=kind[1], quoting=quoting).writerows([header, *rows])
    try:
        found = edges(*read(kind[0], out.getvalue()))
    except InputError:
        found = None
    if found != set(map(frozenset, itertools.pairwise(names))):
        assert quoting == csv.QUOTE_MINIMAL and any(mark in out.getvalue() for mark in "#%/])}")
        assert found is None or "quote" in caplog.text


def no_answer(view):
    return None


@examples(60)
@given(
    connected_graphs(1, 30, extra=20),
    st.sampled_from([int, "room {}".format, '#"{}-x'.format, lambda v: (v, -1), int.__neg__]),
)
def test_a_trace_and_a_saved_play_are_read_back(read, graph, rename):
    graph = nx.relabel_nodes(graph, rename)
    result, expected = verify(no_answer, graph, engine="plain"), {frozenset(map(str, edge)) for edge in graph.edges}
    trace = str(result.counterexample)
    listed = trace[trace.index("\nedges  ") : trace.index("\nwalk  ")]
    for text in (str(result), listed, json.dumps(result.counterexample.to_json()), json.dumps(result.to_json())):
        (found,) = read("a.txt", text)
        assert (found.size, edges(found)) == (len(graph), expected)


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_the_output_of_graphs_is_read_back(read, options):
    found = read("a.txt", cli("graphs", "trees:..4", *options).stdout)
    assert [graph.size for graph in found] == [1, 2, 3, 4, 4]


@pytest.mark.parametrize("name", ["game.dot", "game.graphml"])
def test_an_exported_game_is_not_taken_for_its_graph(tmp_path, name):
    show(verify("tree", "complete:4").counterexample, tmp_path / name)
    with pytest.raises(InputError, match="its nodes are states"):
        list(read_file(str(tmp_path / name), None))


def test_a_list_past_the_limits_is_refused_before_it_is_cut_up(read, monkeypatch):
    path = "source,target\n" + "".join(f"v{k},v{k + 1}\n" for k in range(12_000))
    with pytest.raises(InputError, match="10,000,002 edges are over the limit"):
        long_list.read("1 2\n2 3\n" * 5_000_001)
    monkeypatch.setattr(long_list, "MAX_VERTICES", 12_001)
    assert read("a.csv", path)[0].size == 12_001
    with pytest.raises(InputError, match="vertices are over the limit"):
        read("a.csv", path + "v0,x\nx,y\n")


CYCLE = [(k, (k + 1) % 501) for k in range(501)]


@pytest.mark.parametrize(
    ("top", "row", "end", "is_quick"),
    [
        ("", "{} {}", "", True),
        ("# a cycle\n", "{}\t{}\t1.0", "\n", True),
        ("", "{} {} {{'weight': 2}}", "", True),
        ('"","from","to"\n', '"x","Room {}","Room {}"', "", True),
        ("My rooms\nsource;target\n", "r{};r{}", "r3;R3\n", True),
        ("", "{} {}", "Total 7\n", True),
        ("", "{} {}", "7 7\n", True),
        ("# Nodes: 501 Edges: 600\n", "{} {}", "", True),
        ("user1,user2\n", "{},{}", "user1,3\n", False),
        ("501 501\n", "{} {}", "", False),
        ("", "{} {}", "3.0 9\n", False),
        ("", "{},{}", '"3,9\n', False),
        ("", "{} {}", "#3 9\n", False),
    ],
)
def test_a_long_list_is_read_as_its_sheet_would_be(read, monkeypatch, caplog, top, row, end, is_quick):
    text = top + "".join(row.format(*pair) + "\n" for pair in CYCLE) + end

    def outcome():
        caplog.clear()
        try:
            return read("a.txt", text), caplog.messages
        except InputError as error:
            return str(error)

    expected = outcome()
    monkeypatch.setattr(long_list, "LONG", 0)
    monkeypatch.setattr(long_list, "_SAMPLE", len(text) // 2)
    if is_quick:
        monkeypatch.delattr("games.files.reading.choose")
    assert outcome() == expected


def test_long_rows_of_neighbors_are_no_edge_list(read):
    (graph,) = read("a.txt", "".join(f"{(k - 1) % 12_001} {(k + 1) % 12_001}\n" for k in range(12_001)))
    assert graph.adjacency[1] == (0, 2)
