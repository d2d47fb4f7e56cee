import html
import re

import pytest

from loadatlas.outputs.report.document import Explorer, render_page
from loadatlas.outputs.sections import Grid, Picture, Section, Sheet, Step, Text
from loadatlas.pipelines.report.page import render_report

MARKUP = '<img src="x">'


class NoTables:
    def has(self, name):
        return False


def headings(page):
    return re.findall("<h2>(.*?)</h2>", page)


@pytest.mark.browser
def test_a_run_without_stations_shows_its_sections_and_provenance(visit, tmp_path):
    sheet = Sheet("Beam", (Step("Moment M_d", 12.3456, "kN·m", "q l² / 8", "6.1"),), "It holds.", True)
    page = render_report(NoTables(), [Section("Checks", (sheet,))], {"name": "beam", "seed": 7})
    assert headings(page) == ["Checks", "Provenance"]
    assert "Simulated data" not in page
    (tmp_path / "report.html").write_text(page, encoding="utf-8")
    shown = visit(tmp_path / "report.html").inner_text(".sheet")
    assert all(text in shown for text in ("PASSES", "It holds.", "q l² / 8", "12.35", "6.1"))


@pytest.mark.browser
def test_a_sheet_outside_a_run_names_no_run_and_unfolds_for_print(visit, tmp_path):
    sheet = Sheet("Beam", (Step("Inputs", ""), Step("Span", 4, "m")))
    text = render_page({"name": "beam"}, (), Explorer({}), [Section("Checks", (sheet, sheet))])
    (tmp_path / "sheet.html").write_text(text, encoding="utf-8")
    page = visit(tmp_path / "sheet.html")
    assert "run" not in page.inner_text("header")
    page.evaluate("window.dispatchEvent(new Event('beforeprint'))")
    assert page.locator(".part:visible").all_inner_texts() == ["Inputs"] * 2


def test_users_text_stays_text_wherever_it_stands():
    blocks = (
        Text(MARKUP),
        Grid((MARKUP,), ((MARKUP,),), MARKUP),
        Picture(b"", MARKUP),
        Sheet(MARKUP, (Step(MARKUP, MARKUP, MARKUP, MARKUP, MARKUP),), MARKUP, False, (MARKUP,)),
    )
    manifest = {
        "name": MARKUP,
        "warnings": [MARKUP],
        "held": [MARKUP],
        "inputs": {MARKUP: "0"},
        "skipped_files": {MARKUP: MARKUP},
        "settings": {"name": MARKUP},
    }
    page = render_report(NoTables(), [Section(MARKUP, blocks)], manifest)
    assert '<img src="x' not in page
    assert html.unescape(page).count(MARKUP) == 24


def test_an_atlas_shows_its_validation_and_inputs_without_scripts(atlas_run):
    page = (atlas_run.folder / "report.html").read_text(encoding="utf-8")
    assert headings(page)[:4] == ["Loads at a site", "Summary", "Stations", "Validation of the maps"]
    adopted = atlas_run.table("map_validation").query("adopted and load == 'snow'").iloc[0]
    assert f">{float(format(adopted['mae'], '.3g')):g}<" in page
    assert atlas_run.manifest["inputs"]["simulated_stations.csv"] in page
    assert "Simulated data." in page
    assert "Design values" not in headings(page)
