"""The workbench's page, in headless Chromium."""

import itertools
import json
import signal

import pytest
from servers import FAULTY, GOOD, drawn, saved, serving, visiting, wait_for_text
from support import needs

from adversary import check, load_play
from adversary.display.workbench.starters import starter

NASTY = "</script><img src=x onerror=alert(1)>"


@pytest.fixture
def page(browser, server):
    with visiting(browser, server) as page:
        yield page


@needs("chromium")
def test_edit_lose_mend_draw_play_and_prove(page):
    page.fill("#rules", GOOD.replace("+neigh", "+niegh"))
    assert "Did you mean 'neigh'" in page.wait_for_selector("#rule-error").inner_text()
    assert "+neigh" in GOOD.split("\n")[int(page.inner_text("#lines .wrong")) - 1]

    page.fill("#rules", FAULTY)
    page.wait_for_selector("#verdict .refuted")
    assert "a path of 3 vertices" in page.inner_text("#verdict") and "premature-stop" in page.inner_text("#ending")
    assert FAULTY.split("\n")[int(drawn(page).locator("#lines .fired").last.inner_text()) - 1].endswith("stop")
    page.fill("#scrub", "2")
    assert FAULTY.split("\n")[int(drawn(page).inner_text("#lines .fired")) - 1].endswith("path head @clean")
    assert "loses (premature-stop)" in check(saved(page, "#play-files", "witness")).message
    assert saved(page, "#play-files", "SVG").read_text().startswith("<svg")

    page.fill("#rules", GOOD)
    page.wait_for_selector("#verdict .holds")
    assert (page.inner_text("#tab-loss"), page.inner_text("#ending")[:3]) == ("Winning play", "won")

    page.click("#tab-own")
    box = page.locator("#board").bounding_box()
    corners = [(box["x"] + x, box["y"] + y) for x, y in [(150, 100), (300, 100), (300, 250), (150, 250)]]
    for corner in corners:
        page.mouse.click(*corner)
    page.click("#as-adversary")
    assert "not connected" in page.wait_for_selector("#play-error").inner_text()
    for one, other in itertools.pairwise(corners):
        page.mouse.move(*one)
        page.mouse.down()
        page.mouse.move(*other)
        page.mouse.up()
    page.mouse.click(*corners[0])
    page.mouse.click(*corners[3])
    page.click("text=Pick the start")
    page.mouse.click(*corners[2])
    page.click("#as-adversary")
    page.click('#graph [data-vertex="3"].pickable .body')
    page.wait_for_selector('#graph [data-vertex="3"].agent')
    page.keyboard.press("End")
    assert page.inner_text("#ending").startswith("won")
    played = load_play(saved(page, "#play-files", "witness"))
    assert (played.graph6, played.walk[:2], played.failure) == ("Cl", (2, 3), None)

    page.click("#prove")
    page.wait_for_selector("#search .proved")
    assert "wins on every connected graph" in check(saved(page, "#search", "theorem")).message
    assert "wins on every connected graph" in page.inner_text("#statement") and page.is_hidden("#replay")
    assert "The path vertices are connected." in page.locator("#facts li").all_inner_texts()
    assert check(saved(page, "#theorem-files", "theorem")).verdict == "valid"
    page.fill("#rules", FAULTY)
    assert page.is_hidden("#search") and page.is_hidden("#statement") and page.is_hidden("#tab-theorem")
    page.click("#tab-own")
    page.wait_for_selector("#ending.premature-stop")


@needs("chromium")
def test_notices_stand_beside_the_verdict_and_not_in_the_terminal(browser, capfd):
    with serving() as server, visiting(browser, server) as page:
        page.fill("#rules", "<b>My rules</b>\ncolors: three\n* -> stop\n")
        page.wait_for_selector("#notices p")
        title, palette = page.locator("#notices p").all_inner_texts()
        assert title.startswith("mine.rules, line 1: '<b>My rules</b>'") and "line 2" in palette
        page.fill("#rules", "colors: 3\n* -> stop\n")
        page.wait_for_selector("#notices", state="hidden")
    assert "mine.rules" not in capfd.readouterr().err


@pytest.mark.long
@needs("chromium")
def test_hunting_canceling_and_the_built_ins(page):
    page.click("#hunt")
    page.click("#cancel")
    assert "canceled" in page.wait_for_selector("#search:has(.unknown)").inner_text()
    page.select_option("#starter", "tree")
    wait_for_text(page, text := starter("tree")["text"])
    assert page.input_value("#class") == "trees"
    page.fill("#rules", text.replace("\nblank", "\nblank blank>=25 -> stop\nblank", 1))
    page.fill("#from", "24")
    page.click("#hunt")
    page.wait_for_selector("#search .refuted")
    assert page.locator("#graph [data-vertex]").count() >= 26


@needs("chromium")
@pytest.mark.long
def test_a_large_pasted_graph_is_played_and_names_stay_text(page):
    page.click("#tab-own")
    page.fill("#pasted", "ladders:300")
    page.click("#read")
    page.wait_for_selector('#board [data-vertex="299"]')
    page.click("#as-adversary")
    page.click('#options button[aria-pressed="false"]')
    page.wait_for_selector('#graph [data-vertex="150"].agent')
    page.click("#edit-graph")
    page.fill(
        "#pasted", json.dumps({"nodes": [{"id": NASTY}, {"id": "b"}], "links": [{"source": NASTY, "target": "b"}]})
    )
    page.click("#read")
    page.wait_for_selector('#board [data-vertex="2"]', state="detached")
    page.click("#at-random")
    page.wait_for_selector("#ending.won")
    assert page.locator("#graph .name").all_text_contents() == [NASTY, "b"] and NASTY in page.inner_text("#ending")


@needs("chromium")
def test_the_file_is_followed_never_overwritten_and_no_text_is_lost(page, server):
    wait_for_text(page, GOOD)
    server.file.write_text(FAULTY)
    wait_for_text(page, FAULTY)
    page.fill("#rules", mine := GOOD + "# mine\n")
    page.reload()
    wait_for_text(page, mine)
    server.file.write_text(theirs := GOOD + "# theirs\n")
    page.wait_for_selector("#conflict")
    with page.expect_response(lambda response: response.request.method == "POST" and response.url.endswith("/file")):
        page.click("#save")
    assert (server.file.read_text(), page.input_value("#rules")) == (theirs, mine)
    page.click("#take-file")
    page.reload()
    wait_for_text(page, theirs)
    page.click("#restore")
    page.keyboard.press("Control+s")
    page.wait_for_selector("text=mine.rules, saved")
    assert server.file.read_text() == mine


@needs("chromium")
def test_a_built_in_displaces_no_text_for_good(page, server):
    wait_for_text(page, GOOD)
    page.fill("#from", "5")
    for undo in (["#revert"], ["#save", "#restore"]):
        page.select_option("#starter", "tree")
        wait_for_text(page, starter("tree")["text"])
        for button in undo:
            page.click(button)
        wait_for_text(page, GOOD)
    assert (server.file.read_text(), page.input_value("#from")) == (starter("tree")["text"], "1")
    page.click("#save")
    page.wait_for_selector("text=mine.rules, saved")
    server.file.write_text(FAULTY)
    wait_for_text(page, FAULTY)
    page.click("#restore")
    wait_for_text(page, GOOD)


@needs("chromium")
def test_a_second_tab_displaces_no_text_for_good(page, server):
    wait_for_text(page, GOOD)
    other = page.context.new_page()
    other.goto(server.address)
    wait_for_text(other, GOOD)
    other.fill("#rules", theirs := GOOD + "# the other tab\n")
    other.close()
    page.wait_for_function("() => Object.values(localStorage).some(kept => kept.includes('the other tab'))")
    page.fill("#rules", mine := GOOD + "# this tab\n")
    for text in (theirs, mine):
        page.click("#restore")
        wait_for_text(page, text)


@needs("chromium")
def test_the_mark_returns_after_a_typo(page):
    page.click("#tab-own")
    page.fill("#pasted", "Cycles:2")
    page.click("#read")
    assert page.wait_for_selector("#play-error").inner_text().startswith("cycles:2 does not")
    page.fill("#pasted", "0-1")
    page.click("#read")
    page.wait_for_selector('#board [data-vertex="1"]')
    page.click("#at-random")
    page.wait_for_selector("#ending.won")
    page.fill("#rules", GOOD + "?")
    page.wait_for_selector("#rule-error")
    page.fill("#rules", GOOD)
    page.wait_for_selector("#lines .fired")


@needs("chromium")
def test_without_a_file_on_a_phone_until_ctrl_c(browser):
    with serving() as server:
        with visiting(browser, server) as page:
            page.set_viewport_size({"width": 360, "height": 700})
            page.select_option("#class", "all")
            page.wait_for_selector("#ending.loop")
            assert page.evaluate("document.documentElement.scrollWidth") == 360
            assert saved(page, ".rules", "Save").read_text() == starter("tree")["text"]
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(60) == 0


@needs("chromium")
def test_taking_a_counterexample_over_and_going_back(page):
    page.select_option("#starter", "square-path-printed")
    page.wait_for_selector("#ending.premature-stop")
    page.fill("#scrub", "4")
    page.click('#options button[aria-pressed="false"]')
    page.wait_for_selector("#as-found")
    page.keyboard.press("End")
    assert page.inner_text("#ending").startswith("won")
    page.click("#as-found")
    assert page.inner_text("#ending").startswith("premature-stop")
