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

from adversary import InputError, game_graph, graphs, load_run, score, show, synthesize, verify
from adversary.drawing.layout import layout
from games.graph import Graph

NASTY = ["</script><img src=x onerror=alert(1)>", r"\input{x}%$&_^~#", 'Köln "漢"']
LOST = SAMPLES / "counterexample-v1.json"


@pytest.fixture(scope="module")
def named_loop():
    return verify("tree", nx.cycle_graph(NASTY)).counterexample


@pytest.fixture
def campaign(tmp_path):
    return shutil.copytree(SAMPLES / "results-v1", tmp_path / "results")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)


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
    page.click("text=replay")
    assert page.inner_text("h1") == "tree loop"


@pytest.mark.parametrize("spec", ["paths:9", "cycles:9", "square-paths:30", "ladders:12", "grids:35"])
def test_shapes_are_recognized_in_any_numbering(spec):
    (graph,) = graphs(spec)
    order = random.Random(1).sample(range(len(graph)), len(graph))
    points = layout(shuffled := Graph(len(graph), ((order[a], order[b]) for a, b in graph.edges)))
    lengths = [math.dist(points[a], points[b]) for a, b in shuffled.edges()]
    assert max(lengths) < 1.01 * min(lengths)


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
    for source in (named_loop, LOST, campaign):
        show(source, tmp_path / "a.tex")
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
    [(LOST, "a.png", r"\.svg"), (SAMPLES / "proof-v1.proof", "a.html", "proof"), (SAMPLES, "a.html", "results.sqlite")],
)
def test_what_cannot_be_shown(tmp_path, source, out, word):
    with pytest.raises(InputError, match=word):
        show(source, tmp_path / out)
