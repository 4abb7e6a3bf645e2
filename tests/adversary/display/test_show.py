import bz2
import itertools
import math
import random
import shutil
import subprocess
from xml.etree import ElementTree

import networkx as nx
import pytest
from hypothesis import given
from support import SAMPLES, cli, connected_graphs, needs

from adversary import InputError, game_graph, graphs, load_run, play, score, show, synthesize, verify
from adversary.base.drawing.placement import layout
from adversary.display.show.proof import proof_page, read_proof
from games.graph import Graph

NASTY = ["</script><img src=x onerror=alert(1)>", r"\input{x}%$&_^~#", 'Köln "漢"']
LOST = SAMPLES / "counterexample-v1.json"


@pytest.fixture(scope="module")
def named_loop():
    return verify("tree", nx.cycle_graph(NASTY)).counterexample


@pytest.fixture
def campaign(tmp_path):
    return shutil.copytree(SAMPLES / "results-v1", tmp_path / "results")


@pytest.fixture
def visit(browser, tmp_path):
    """Opens what `show` writes. No page may log an error or request anything but a page of its own."""
    page, trouble = browser.new_page(), []
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("request", lambda request: request.resource_type == "document" or trouble.append(request.url))

    def open_page(source):
        show(source, tmp_path / "page.html")
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield open_page
    page.close()
    assert trouble == []


def agent(page):
    return int(page.get_attribute("#graph .agent", "data-vertex"))


@needs("chromium")
def test_stepping_scrubbing_playing_and_taking_over(visit):
    page, walk = visit(LOST), []
    for _ in range(7):
        walk.append(agent(page))
        page.keyboard.press("ArrowRight")
    assert walk == [1, 2, 1, 3, 2, 0, 1]
    assert "never visits 4, 5" in page.inner_text("#ending")
    assert page.locator("#graph .unvisited").count() == 2
    page.fill("#scrub", "4")
    assert (agent(page), page.inner_text("#rule"), page.locator("#graph .option").count()) == (2, "explore", 2)
    page.click('[data-vertex="4"] .body')
    assert agent(page) == 4
    page.click("#play")
    page.wait_for_selector("#ending.won")
    page.click("#reset")
    page.keyboard.press("End")
    assert page.inner_text("#count") == "6 / 6"


@needs("chromium")
def test_a_loop_is_marked_and_names_stay_text(visit, named_loop):
    page = visit(named_loop)
    page.keyboard.press("End")
    assert f"step {named_loop.loop_from}" in page.inner_text("#ending.loop")
    assert page.locator("line.looped").count() == 3
    assert page.locator("#graph .name").all_text_contents() == NASTY


@needs("chromium")
def test_a_game_too_large_to_embed_still_replays(visit):
    found = verify("small-dfs:3", "grids:49", start=0).counterexample
    page = visit(score("dfs", "grids:25").scores[0].longest_play)
    assert "too large" in page.inner_text(".hint")
    page.keyboard.press("End")
    assert page.inner_text("#ending").startswith("won")
    page = visit(found)
    page.keyboard.press("End")
    assert page.inner_text("#ending").startswith(found.failure)


@needs("chromium")
def test_the_report_links_to_its_replays(visit, campaign):
    page = visit(campaign)
    assert "=tree & <b>cycles</b>_#1" in page.inner_text("main")
    assert page.locator("figure").count() == 3
    page.click("text=losing play of tree")
    assert page.inner_text("h1") == "tree loop"


@pytest.mark.parametrize("spec", ["paths:9", "cycles:9", "square-paths:30", "ladders:12", "grids:35"])
def test_shapes_are_recognized_in_any_numbering(spec):
    (graph,) = graphs(spec)
    order = random.Random(1).sample(range(len(graph)), len(graph))
    points = layout(shuffled := Graph(len(graph), ((order[a], order[b]) for a, b in graph.edges)))
    lengths = [math.dist(points[a], points[b]) for a, b in shuffled.edges()]
    assert max(lengths) < 1.01 * min(lengths)


@pytest.mark.long
@given(connected_graphs(2, 14, extra=12))
def test_vertices_never_overlap(graph):
    assert min(itertools.starmap(math.dist, itertools.combinations(layout(Graph.from_networkx(graph)), 2))) > 0.44


def test_names_stay_text_in_svg_and_tables(tmp_path, named_loop, campaign):
    show(named_loop, tmp_path / "a.svg")
    assert set(NASTY) <= {element.text for element in ElementTree.parse(tmp_path / "a.svg").iter()}
    for ending, expected in [(".csv", "'=tree"), (".md", r"\<b\>"), (".tex", r"\& \textless{}b")]:
        show(campaign, tmp_path / f"a{ending}")
        assert expected in (tmp_path / f"a{ending}").read_text()
    show(named_loop, tmp_path / "a.tex")
    assert r"\textbackslash{}input\{x\}\%\$\&\_" in (tmp_path / "a.tex").read_text()


@needs("pdflatex")
def test_the_latex_compiles_as_it_stands(tmp_path, named_loop, campaign):
    others = [(SAMPLES / "counterexample-v2.json", None), (SAMPLES / "proof-v3.proof", None), (named_loop, "0..")]
    for source, steps in [(named_loop, None), (LOST, None), (campaign, None), *others]:
        show(source, tmp_path / "a.tex", steps=steps)
        done = subprocess.run(
            ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "a.tex"], cwd=tmp_path, capture_output=True
        )
        assert done.returncode == 0, done.stdout[-800:]


def test_plots_for_papers(tmp_path, campaign):
    show(campaign, tmp_path / "plots.pdf")
    assert (tmp_path / "plots.pdf").read_bytes().startswith(b"%PDF")


def test_the_game_graph_exports(tmp_path):
    game = game_graph("g6:EzKW", "square-path-printed", start=1)
    assert cli("show", LOST, "--out", tmp_path / "game.graphml").returncode == 0
    again = nx.read_graphml(tmp_path / "game.graphml")
    assert (len(again), again.size()) == (len(game), game.size())
    show(game, tmp_path / "game.dot")
    assert (tmp_path / "game.dot").read_text().count(" -> ") == game.size()


def test_results_display_themselves(named_loop, campaign):
    for result in (named_loop, verify("tree", "all:3"), synthesize("paths:3", 1), load_run(campaign)):
        assert ElementTree.fromstring(result._repr_html_()).find("pre").text == str(result)
    assert "<svg" in verify("tree", "all:3")._repr_html_()


@pytest.mark.parametrize(
    ("source", "out", "word"),
    [(LOST, "a.png", r"\.svg"), (SAMPLES / "proof-v1.proof", "a.png", r"\.svg"), (SAMPLES, "a.html", "results.sqlite")],
)
def test_what_cannot_be_shown(tmp_path, source, out, word):
    with pytest.raises(InputError, match=word):
        show(source, tmp_path / out)


def texts_of(path):
    return [element.text for element in ElementTree.parse(path).iter() if element.tag.endswith("text") and element.text]


def test_a_figure_numbers_its_moves_as_the_table_does(tmp_path):
    show(play("tree", "paths:2").play, tmp_path / "a.svg")
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert [element.text for element in root if element.get("font-size") == "11.5"][:2] == ["0", "1"]


def test_a_strip_shows_the_coloring_at_each_step(tmp_path):
    played = play("one-bit", "paths:2").play
    assert cli("play", "one-bit", "paths:2", "--save", tmp_path / "p.json").returncode == 0
    assert cli("show", tmp_path / "p.json", "--out", tmp_path / "a.svg", "--steps", "0,2..3").returncode == 0
    texts = texts_of(tmp_path / "a.svg")
    assert [text for text in texts if text.startswith("step")] == ["step 0", "step 2", "step 3"]
    assert [text for text in texts if text in ("head", "path")] == ["head", "head", "path", "head"]
    show(played, tmp_path / "b.svg", steps=[0, 2, 3])
    assert (tmp_path / "b.svg").read_text() == (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize(
    ("steps", "out", "words"),
    [
        *((steps, "a.svg", "as in 0,4..7") for steps in ("", "x", "1,,2", "3..1", "-1", [], 3)),
        *((steps, "a.svg", "choose among 0..6") for steps in ("7", "2..99999999999", "9..")),
        ("0", "a.html", "write to .svg or .tex"),
    ],
)
def test_steps_that_cannot_be_drawn(tmp_path, steps, out, words):
    with pytest.raises(InputError, match=words):
        show(LOST, tmp_path / out, steps=steps)


def test_a_proof_is_drawn_with_its_claim(tmp_path):
    proof = synthesize("paths:..5", 2).proof
    for ending in ("html", "svg"):
        show(proof, tmp_path / f"a.{ending}")
        text = (tmp_path / f"a.{ending}").read_text()
        assert "No strategy with 2 colors (write-once) wins" in text and "a path of 5 vertices" in text
        assert "accepted" in text and text.count("<circle") == sum(Graph.parse(code).size for code in proof.graphs)


def test_an_invalid_proof_is_not_drawn_and_an_unchecked_one_says_so(tmp_path):
    text = bz2.decompress((SAMPLES / "proof-v1.proof").read_bytes())
    (tmp_path / "false.proof").write_bytes(text.replace(b'"colors": 2', b'"colors": 3'))
    with pytest.raises(InputError, match=r"false\.proof.*invalid"):
        show(tmp_path / "false.proof", tmp_path / "a.html")
    page = proof_page(read_proof(text, seconds=0))
    assert "only the file&#x27;s claim" in page and "badge impossible" not in page


@needs("chromium")
def test_the_replay_labels_what_it_shows(visit):
    page = visit(SAMPLES / "counterexample-v2.json")
    assert page.inner_text(".heads").split() == ["step", "vertex", "does"]
    assert (page.inner_text("#own"), page.inner_text("#memory")) == ("blank", "scan")
    assert page.inner_text("#sees").endswith("\u00d7 blank")


@needs("chromium")
def test_the_report_says_who_played_on_what_and_fits_a_phone(visit, campaign):
    page = visit(campaign)
    assert "tree (write-once)" in page.locator('[data-head="strategy"]').all_inner_texts()
    assert "0" not in page.locator('[data-head^="best moves"]').all_inner_texts()
    assert page.locator(".thumbnail").count() and "loop on a triangle" in page.inner_text("main")
    assert "replay" not in page.locator("a").all_inner_texts()
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate(
        "[...document.querySelectorAll('td, html')].every(e => e.getBoundingClientRect().right <= 360)"
    )
