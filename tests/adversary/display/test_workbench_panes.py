"""The workbench in headless Chromium: the winning play, the editor's aids, new rules, and graphs of one's own."""

import pytest
from servers import FAULTY, GOOD, drawn, saved, serving, visiting, wait_for_text
from support import needs

from adversary import check, load_play, parse_rules, verify

pytestmark = needs("chromium")

STARS = "star = ray(hub)*  # <b>rays</b>\nray(hub) = hub-leaf\n"


@pytest.fixture
def page(browser, server):
    with visiting(browser, server) as page:
        wait_for_text(page, GOOD)
        yield page


def rewrite(page, button, **fields):
    """Sets the fields of the goal, and waits for the verdict."""
    for name, value in fields.items():
        page.fill(f"#goal-{name}", str(value))
    page.click(button)
    return page.wait_for_selector("#rewritten .badge").inner_text()


def read_graph(page, text, vertices):
    page.fill("#pasted", text)
    page.click("#read")
    page.wait_for_function("n => document.querySelectorAll('#board [data-vertex]').length === n", arg=vertices)


def test_a_winning_play_and_its_hints(page):
    page.select_option("#class", "cycles")
    page.wait_for_selector("#caption:not(.stale):has-text('A winning play on a cycle')")
    assert "Click" not in page.inner_text("#takeover") and page.inner_text("#options") == "none"
    page.click("#to-choice")
    assert page.inner_text("#takeover").startswith("Click a ringed") and page.is_hidden("#to-choice")
    page.click('#options button[aria-pressed="false"]')
    page.click("text=Back to the winning play")
    assert load_play(saved(page, "#play-files", "witness")).failure is None

    page.fill("#rules", "colors: 1\n* -> stop\n")
    page.wait_for_selector("#ending.premature-stop")
    assert page.inner_text("#takeover") == "The adversary has no choice in this play." and page.is_hidden("#to-choice")


def test_a_long_insertion_is_not_drawn_line_by_line(page):
    page.evaluate("""() => {
        window.rows = 0;
        const count = (changes) => changes.forEach((change) => (window.rows += change.addedNodes.length));
        new MutationObserver(count).observe(document.getElementById("lines"), { childList: true });
    }""")
    page.fill("#rules", GOOD + "# a comment\n" * 100)
    assert 0 < drawn(page).evaluate("window.rows") < 20 * page.locator("#lines div").count()


def test_the_editor_colors_marks_and_helps(page):
    text = GOOD + "neigh +fin -> stop  # <b>never</b>\nfin -> stop\n"
    shadowed = len(GOOD.split("\n"))
    page.select_option("#class", "paths")
    page.fill("#rules", text)
    page.wait_for_selector("#idle .unused:has-text('fires in no play on paths:')")
    assert drawn(page).locator("#colored div").all_text_contents() == text.split("\n")
    assert page.locator("#colored .word-comment").last.inner_text() == "# <b>never</b>"
    assert page.locator("#colored .word-state").first.inner_text() == "@scan"
    assert page.locator("#colored [style*='--fill']").all_inner_texts()[:4] == ["path", "fin", "head", "neigh"]
    assert page.locator("#lines .unreachable").all_inner_texts() == [str(shadowed)]
    assert str(shadowed + 1) in page.locator("#lines .unused").all_inner_texts()
    page.click("#idle .unreachable:has-text('is shadowed: line 10') button")
    page.keyboard.press("Delete")
    assert page.input_value("#rules") == GOOD + "\nfin -> stop\n"
    assert drawn(page).locator(".editor .unreachable").count() == 0

    page.click("#to-help")
    assert all(words in page.inner_text("#help") for words in ("returns to the start", "+c", "degree=3", "[0 0 1]"))


def test_a_rule_is_offered_for_a_view_without_an_answer(page):
    page.select_option("#class", "paths")
    page.fill("#rules", text := "colors: 1\nblank +blank -> 1 blank")
    page.wait_for_selector("#offer")
    assert (page.inner_text("#unanswered"), page.inner_text("#sequel")) == (
        "blank []",
        "With it, this play can be won.",
    )
    page.click("#add-rule")
    wait_for_text(page, text := text + "\nblank -blank -1 -> stop\n")
    page.wait_for_selector("#offer:has-text('blank [1]')")
    page.select_option("#offered", "blank +1 -blank -> stop")
    assert "wrong-stop" in page.inner_text("#sequel")
    page.click("#add-rule")
    page.wait_for_selector("#ending.wrong-stop")
    assert page.is_hidden("#offer")
    page.keyboard.press("Control+z")
    wait_for_text(page, text)


@pytest.mark.long
def test_a_repair_is_a_diff_that_is_applied_on_request_and_can_be_undone(page, server):
    page.fill("#rules", mine := FAULTY + "# mine\n")
    page.click("#to-repair")
    assert [page.input_value(f"#goal-{name}") for name in ("colors", "states")] == ["4", "2"]
    page.select_option("#goal-sizes", "some")
    assert rewrite(page, "#repair", to=4) == "found"
    repaired = saved(page, "#proposed", "Download").read_text()
    assert verify(parse_rules(repaired), "all:..4").verdict == "holds" and page.input_value("#rules") == mine
    assert page.locator("#diff > :not(ins)").all_text_contents() == mine.splitlines()
    assert page.locator("#diff > :not(del)").all_text_contents() == repaired.splitlines()

    page.fill("#rules", later := mine + "# later\n")
    assert "earlier text" in page.inner_text("#standing")
    for button, text in [("#apply", repaired), ("#unapply", later), ("#apply", repaired)]:
        page.click(button)
        wait_for_text(page, text)
    page.reload()
    page.click("#restore")
    wait_for_text(page, later)
    assert server.file.read_text() == GOOD


@pytest.mark.long
def test_synthesis_refuses_is_canceled_and_proves_that_there_is_nothing(page):
    page.wait_for_selector("#colored [style*='--fill']")
    page.click("#tab-rewrite")
    assert rewrite(page, "#synthesize", colors="") == "error" and "number of colors" in page.inner_text("#rewritten")

    page.fill("#goal-colors", "4")
    page.fill("#goal-states", "1")
    page.click("#synthesize")  # an open question
    page.fill("#rules", FAULTY)
    page.click("#rewriting button")
    assert "canceled" in page.wait_for_selector("#rewritten:has(.unknown)").inner_text()

    page.uncheck("#goal-recolor")
    page.select_option("#goal-sizes", "some")
    assert rewrite(page, "#synthesize", colors=1, to=4) == "impossible" and page.is_hidden("#apply")
    assert "no strategy with 1 color (write-once)" in check(saved(page, "#rewritten", "proof")).message
    page.locator("#obstacles button").last.click()
    assert page.locator("#board [data-vertex]").count() > 1 and page.input_value("#rules") == FAULTY


@pytest.mark.long
def test_rules_for_every_size_come_with_their_theorem(page):
    page.fill("#rules", FAULTY)
    page.click("#to-repair")
    assert rewrite(page, "#repair", seconds=300) == "found"
    assert page.inner_text("#diff ins").endswith("path head @scan")  # as the tutorial says
    assert "wins on every connected graph" in check(saved(page, "#rewritten", "theorem")).message
    page.select_option("#class", "trees")
    assert rewrite(page, "#synthesize") == "found"
    assert "wins on every" in check(saved(page, "#rewritten", "theorem")).message
    page.click("#apply")
    page.wait_for_selector("#verdict .holds")


@pytest.mark.long
def test_a_result_says_if_its_grammar_has_changed(page):
    page.select_option("#class", "your grammar")
    page.click("#tab-rewrite")
    assert rewrite(page, "#repair", seconds=300) == "found" and page.is_hidden("#old-grammar")
    assert page.inner_text("#standing") == "The editor has just these rules." and page.is_hidden("#apply")
    page.click("#tab-grammar")
    page.fill("#grammar", STARS)
    page.click("#tab-rewrite")
    assert page.is_visible("#old-grammar")


def test_a_drawn_graph_is_verified_against_every_adversary(page):
    page.click("#tab-own")
    page.click("#verify-own")
    assert "no graph yet" in page.wait_for_selector("#own-verdict").inner_text()
    read_graph(page, "end-mid mid-far", 3)
    page.click("#verify-own")
    assert "from every start" in page.wait_for_selector("#own-verdict:has(.holds)").inner_text()
    assert page.inner_text("#ending").startswith("won")

    page.fill("#rules", FAULTY)
    page.wait_for_selector("#own-verdict .refuted")
    assert set(load_play(saved(page, "#play-files", "witness")).graph) == {"end", "mid", "far"}

    page.fill("#rules", "colors: 2\nblank +blank -> 1 blank\nblank -> 2 1\n1 +1 +2 -> keep 1\n1 -> stop\n")
    page.click("#edit-graph")
    page.select_option("#starts", "this")
    page.click("#verify-own")
    assert "from vertex end" in page.wait_for_selector("#own-verdict:has(.holds)").inner_text()


@pytest.mark.long
def test_verifying_a_drawn_graph_is_canceled(page):
    page.click("#tab-own")
    read_graph(page, "grids:144", 144)
    page.click("#verify-own")
    page.click("#own-running button")
    assert "canceled" in page.wait_for_selector("#own-verdict:has(.unknown)").inner_text()


@pytest.mark.long
def test_a_grammar_is_edited_beside_its_members(page):
    page.click("#tab-grammar")
    page.wait_for_selector("#members button:has-text('a triangle')")
    page.click("#use-grammar")
    page.fill("#grammar", STARS.replace("ray(hub)*", "rey(hub)*"))
    assert "Did you mean 'ray'" in page.wait_for_selector("#grammar-error").inner_text()
    assert page.inner_text("#grammar-lines .wrong") == "1"
    assert "Your grammar cannot be read" in page.wait_for_selector("#verdict:has(.error)").inner_text()

    page.fill("#grammar", STARS)
    page.wait_for_selector("#verdict:has-text('It wins on mine.grammar:')")
    assert page.locator("#grammar-colored div").all_text_contents() == STARS.split("\n")
    page.click("#members button:has-text('a star of 5')")
    assert page.locator("#board [data-vertex]").count() == 5


@pytest.mark.long
def test_a_grammar_is_never_lost(page):
    page.select_option("#class", "your grammar")
    page.fill("#grammar", STARS)
    page.select_option("#grammar-starter", "ladders")
    page.reload()
    page.click("#tab-grammar")
    assert page.input_value("#grammar").startswith("ladder") and page.input_value("#class") == "your grammar"
    page.click("#grammar-restore")
    assert saved(page, "#grammar-pane", "Download").read_text() == STARS


@pytest.mark.long
def test_a_given_grammar_opens_with_its_comments_and_no_pane_is_wider_than_a_phone(browser, tmp_path):
    (path := tmp_path / "stars.grammar").write_text(STARS)
    with serving(options=["--grammar", path]) as server, visiting(browser, server) as page:
        assert page.input_value("#grammar") == STARS
        page.set_viewport_size({"width": 360, "height": 700})
        page.click("#prove")
        page.wait_for_selector("#statement")
        for tab in page.locator("#tabs button").all():
            tab.click()
            assert page.evaluate("document.documentElement.scrollWidth") == 360
