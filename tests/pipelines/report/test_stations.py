import pandas as pd
import pytest

from loadatlas.datasets.worked import worked_path
from loadatlas.pipelines.base.wording import shown

pytestmark = pytest.mark.browser


def listed(page):
    return page.locator("#station-list button").all_inner_texts()


def test_a_station_named_script_shows_as_text_with_its_record_fit_and_flags(page, atlas_run, script_name):
    page.fill("#station-search", "<SCRIPT>")
    detail = page.locator("#station-detail")
    assert detail.locator("h3").inner_text() == script_name
    assert page.title() == "Atlas </title> & <i>co</i> (simulated data)"
    own = "station_id == 'SIM008' and load == 'snow'"
    (value,) = atlas_run.table("station_values").query(f"{own} and return_period_years == 50")["value"]
    assert detail.locator(".headline b").inner_text() == shown(value)
    assert detail.locator("svg").first.locator(".mark").count() == len(atlas_run.table("maxima").query(own))
    assert detail.locator("svg .level").count() == 1
    assert "2015" in detail.locator("details", has_text="Left out").text_content()
    assert "2020-01-15" in detail.locator("details", has_text="Quality control").text_content()


def test_the_list_opens_on_a_value_and_search_ignores_accents_and_punctuation(page):
    assert page.locator("#station-detail .headline").count() == 1
    assert listed(page)[-1] == "Aachen"
    for query, name in {
        "Giessen": "Gießen/Wettenberg",
        "frankfurt main": "Frankfurt/Main",
        "MUENSTER": "Münster",
    }.items():
        page.fill("#station-search", query)
        assert listed(page) == [name]


def test_doubts_stand_beside_the_value_and_filter_the_list(page, atlas_run):
    tests = atlas_run.table("goodness_of_fit").query("load == 'snow' and anderson_darling_p < 0.05")
    rejected = tests.merge(atlas_run.table("stations"))["name"]
    page.select_option("#station-filter", "rejected")
    assert sorted(listed(page)) == sorted(rejected)
    page.click("#station-list >> text=Gießen")
    (chance,) = tests.query("station_id == 'SIM002'")["anderson_darling_p"]
    assert f"rejects this fit (p = {chance:.2g})" in page.inner_text("#station-detail .warning >> nth=0")
    page.click("text=the value to design with here")
    page.wait_for_selector("#answer .flag:text('fit rejected')")
    assert "nearest station is Gießen/Wettenberg, 0 km" in page.inner_text("#answer")
    page.select_option("#station-filter", "record")
    assert "Frankfurt/Main record left out" in page.inner_text("#station-list").replace(
        " fit rejected", ""
    ).replace("\n", " ")
    page.click("#station-list >> text=Frankfurt")
    assert "most extreme observation" in page.inner_text("#station-detail")


def test_the_maxima_are_a_table_and_a_csv_file(page, atlas_run):
    page.fill("#station-search", "Münster")
    stored = atlas_run.table("maxima").query("station_id == 'SIM004' and load == 'snow'")
    cells = list(filter(None, page.locator(".maxima td").all_text_contents()))
    assert dict(zip(cells[::2], cells[1::2], strict=True)) == {
        str(year): shown(value) for year, value in zip(stored["year"], stored["value"], strict=True)
    }
    with page.expect_download() as download:
        page.click("#station-detail >> text=Download CSV")
    rows = pd.read_csv(download.value.path())
    assert (rows["year"].tolist(), set(rows["name"])) == (stored["year"].tolist(), {"Münster"})
    assert rows["value"].tolist() == pytest.approx(stored["value"].tolist(), rel=5e-4)


def test_the_list_is_one_stop_for_the_tab_key_and_the_arrows_move_in_it(page):
    page.press("#station-order", "Tab")
    page.keyboard.press("ArrowDown")
    assert page.inner_text("#station-detail h3") == page.inner_text(":focus") == listed(page)[1]
    page.keyboard.press("Tab")
    assert page.locator("#station-detail :focus").count() == 1


def test_one_station_of_maxima_without_years_or_position(visit, tmp_path, run_toml):
    maxima = f"[[maxima]]\npath = '{worked_path('mariupol_snow')}'\nload = 'snow'\nunit = 'Pa'\n"
    page = visit(run_toml(tmp_path, f'name = "Mariupol"\n{maxima}').folder / "report.html")
    assert page.locator("#map").count() == 0
    assert float(page.inner_text(".headline b")) == pytest.approx(709, abs=2)
    assert page.locator("#station-detail svg").first.locator(".mark").count() == 37
