"""The page on paper, on a phone and to assistive software; and the page of the API."""

import re

import pytest

from loadatlas.outputs.report.document import Explorer, render_page
from loadatlas.outputs.sections import Section, Sheet, Step

pytestmark = pytest.mark.browser

CLIPPED = """() => [...document.querySelectorAll(".fitted td")]
  .map((cell) => [cell, cell.closest(".fitted")].map((node) => node.getBoundingClientRect().right))
  .filter(([cell, table]) => cell > table + 1)"""
BROKEN = """() => [...document.querySelectorAll("td, th")].flatMap((cell) => [...cell.childNodes])
  .filter((node) => node.nodeType === Node.TEXT_NODE && !node.parentElement.matches(".unbroken"))
  .flatMap((node) => [...node.data.matchAll(/[\\p{L}\\d]+/gu)].filter(({ index, 0: word }) => {
    const range = new Range();
    range.setStart(node, index);
    range.setEnd(node, index + word.length);
    return range.getClientRects().length > 1;
  }).map(([word]) => word))"""


def serious_faults(page):
    axe = pytest.importorskip("axe_playwright_python.sync_playwright")
    found = axe.Axe().run(page).response["violations"]
    return [
        (each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")
    ]


def printed(page, press=None):
    """The text on paper. The browser's own dialogue is replaced by the events that it sends."""
    page.evaluate("window.print = () => void window.dispatchEvent(new Event('beforeprint')); 0")
    page.click(press) if press else page.evaluate("print()")
    page.emulate_media(media="print")
    return page.inner_text("body")


def back_on_screen(page):
    page.emulate_media(media="screen")
    page.evaluate("window.dispatchEvent(new Event('afterprint'))")


def test_a_site_or_a_station_prints_alone_with_its_run(page, atlas_run, find):
    find(page, "Lviv", "290")
    site = printed(page, "text=Print this site")
    assert all(words in site for words in ("Lviv", "290 m", "Table 8.1", "Best estimate", "Simulated data"))
    assert (atlas_run.run_id in site, "Provenance" in site, page.is_visible("#map")) == (True, False, True)
    back_on_screen(page)
    page.fill("#station-search", "Münster")
    station = printed(page, "text=Print this station")
    assert [words in station for words in ("Münster", "Return levels", "Lviv", "Frankfurt")] == [1, 1, 0, 0]
    back_on_screen(page)
    assert "Provenance" in printed(page)


def test_a_sheet_prints_alone(visit, tmp_path):
    sheets = tuple(Sheet(name, (Step("Span", 4, "m"),)) for name in ("Beam", "Rafter"))
    text = render_page(
        {"name": "house", "held": ["It changed."]}, (), Explorer({}), [Section("Checks", sheets)]
    )
    (tmp_path / "sheets.html").write_text(text, encoding="utf-8")
    page = visit(tmp_path / "sheets.html")
    page.click("text=Rafter")
    sheet = printed(page, ".sheet[open] .print")
    assert [words in sheet for words in ("Rafter", "Span", "held for approval", "Beam")] == [1, 1, 1, 0]


def test_the_whole_page_prints_the_place_and_every_map_and_breaks_no_word(visit, atlas_run, find):
    page = visit(atlas_run.folder / "report.html")
    find(page, "Lviv")
    page.set_viewport_size({"width": 688, "height": 1000})  # A4 within its margins.
    assert "Lviv" in printed(page)
    assert page.locator("#printed-maps canvas:visible").count() == 3
    assert page.locator("details:not([open])").count() == 0
    assert (page.evaluate(BROKEN), page.evaluate("document.documentElement.scrollWidth")) == ([], 688)


def test_nothing_is_clipped_and_an_accessibility_check_finds_nothing_serious(page, find):
    page.check("[value=code_zone]")
    find(page, "Lviv")
    page.evaluate("document.querySelectorAll('.panel details').forEach((each) => (each.open = true))")
    assert page.evaluate(CLIPPED) == []
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]
    assert serious_faults(page) == []


@pytest.mark.parametrize("is_phone", [False, True], ids=["desk", "phone"])
def test_the_page_of_the_api_needs_only_its_server_and_its_examples_give_numbers(visit, server, is_phone):
    page = visit(f"{server}docs", is_phone, may_ask=re.escape(server))
    answers = {}
    for form in page.locator(".example").all()[: 2 if is_phone else None]:
        form.locator("button").click()
        form.locator("pre").wait_for()
        answers[form.locator("input").input_value()] = form.locator("pre").text_content()
    assert [address for address, text in answers.items() if not text.startswith("Status 200")] == []
    sites = [text for address, text in answers.items() if address.startswith("/site")]
    assert [bool(re.search(r'"characteristic": \d', text)) for text in sites] == [True] * (
        2 if is_phone else 3
    )
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]
    assert serious_faults(page) == []
