"""Asking the page for a place, as a person does."""

import pandas as pd
import pytest

from loadatlas import site_values
from loadatlas.datasets.errors import InputError
from loadatlas.datasets.geography.towns import find_town
from loadatlas.pipelines.maps.sites.details import site_details
from loadatlas.pipelines.maps.towns import town_site

pytestmark = pytest.mark.browser

LVIV = pd.DataFrame({"latitude": [49.84], "longitude": [24.03], "elevation_m": [290.0]})
TYPE = """(texts) => texts.map(([where, height]) => {
  for (const [id, value] of [["place-query", where], ["place-height", height]]) {
    Object.assign(document.getElementById(id), { value }).dispatchEvent(new Event("input"));
  }
  document.getElementById("place-form").requestSubmit();
  return document.querySelector("#readout code")?.textContent.split(" ").slice(3).join(" ") ?? null;
})"""


def figure(page):
    return float(page.inner_text("#answer .headline b"))


def is_in_view(page, selector):
    box, size = page.locator(selector).bounding_box(), page.viewport_size
    return box["y"] >= 0 and box["y"] + box["height"] <= size["height"] + 1


def test_a_town_is_found_in_any_spelling_and_takes_a_height(page, atlas_run, find):
    town = town_site(atlas_run, "Lviv")
    for name in ("Lviv", "львів", "LEMBERG", "Lwów, Lviv"):
        assert find(page, name).startswith("Lviv\n")
        assert figure(page) == site_values(atlas_run, town, ["snow"])["characteristic"][0]
    assert is_in_view(page, "#answer .headline")
    page.fill("#place-height", "40")
    assert figure(page) == site_values(atlas_run, town.assign(elevation_m=40), ["snow"])["characteristic"][0]
    assert "DBN V.1.2-2 Table 8.1" in page.inner_text("#design-values")
    assert "present code gives 1000 Pa at Lviv" in page.inner_text("#present-code")
    assert not page.locator("#map-numbers table").is_visible()


def test_a_height_far_below_the_ground_is_questioned(page, find):
    assert "lies at about 284 m" in find(page, "Lviv", "12")
    assert "lies at about" not in find(page, "Lviv", "250") + find(page, "Odesa", "3")


def test_a_city_of_the_dbn_has_the_tables_value_beside_it(visit, atlas_run, find):
    page = visit(atlas_run.folder / "report.html")
    assert "Choose one from the list" in find(page, "м. Київ")
    page.locator("#place-choices button").first.click()
    assert "Annex Е gives 1550 Pa for Kyiv" in page.inner_text("#present-code")
    find(page, "Boyarka")
    assert page.locator("#present-code").count() == 0


def test_a_name_that_only_a_station_bears_gives_its_position(visit, atlas_run, find):
    station = atlas_run.table("stations").set_index("station_id").loc["SIM002"]
    answer = find(visit(atlas_run.folder / "report.html"), "Wettenberg")
    assert f"Gießen/Wettenberg is at {station['latitude']:.4f}, {station['longitude']:.4f}" in answer


def test_names_mean_the_same_town_as_on_the_command_line(visit, atlas_run):
    towns, known = atlas_run.table("towns").iloc[:600:40], atlas_run.table("towns")
    names = [*towns["name"], *(each.split("|")[-1] for each in towns["other_names"] if each), "Запоріжжя"]
    names += ["Lviv, Ukraine", "Lviv, UA", "Lviv, Lviv Oblast", "Lviv, Poland", "Lviv, L", "Rivne, Rivne"]

    def position(name):
        try:
            town = find_town(known, name)
        except InputError:
            return None
        return f"--lat {town['latitude']:g} --lon {town['longitude']:g}"

    commands = visit(atlas_run.folder / "report.html").evaluate(TYPE, [[name, ""] for name in names])
    assert [each and each.split(" --elevation")[0] for each in commands] == list(map(position, names))


def test_namesakes_and_half_a_name_give_a_choice_and_no_number(page, atlas_run, find):
    counts = atlas_run.table("towns")["name"].value_counts()
    assert "places are called" in find(page, counts.index[0])
    assert page.locator("#place-choices li").count() >= counts.iloc[0]
    assert page.locator("#answer .headline").count() == 0
    page.fill("#place-query", "ivano")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    assert page.inner_text("#answer h3").startswith("Ivano-Frank")


def test_positions_and_heights_are_read_as_people_write_them_and_never_guessed(visit, atlas_run):
    page = visit(atlas_run.folder / "report.html")
    positions = [
        "49.84, 24.03",
        "49,84 24,03",
        "49,84; 24,03",
        "49,84, 24,03",
        "49,84,24,03",
        "(49.84,24.03)",
    ]
    positions += ["24.03E 49.84n", "N 49.84 E 24.03", "49°50′24″N 24°01'48\"E", "49.84° N, 24.03° E"]
    typed = [[each, "290"] for each in positions] + [[positions[0], each] for each in ("290 m", " 290,0")]
    assert page.evaluate(TYPE, typed) == ["--lat 49.84 --lon 24.03 --elevation 290"] * len(typed)
    unclear = [[each, ""] for each in ("49,24", "49,84,24", "49.84", "99, 24", "49N 24N", "49 50 24", "")]
    unclear += [[positions[0], each] for each in ("1,200", "1.200", "high", "29000", "950 ft")]
    assert page.evaluate(TYPE, unclear) == [None] * len(unclear)


def test_a_refusal_leaves_no_stale_answer_and_a_new_place_no_stale_height(page, find, script_name):
    for wrong, reason in (
        (script_name, script_name),
        ("24.03, 49.84", "look swapped"),
        ("91, 0", "no place"),
    ):
        find(page, "49.84, 24.03", "290")
        assert reason in find(page, wrong)
        assert page.locator("#answer .headline, #design-values").count() == 0
    find(page, "49.84, 24.03", "290")
    page.fill("#place-query", "Odesa")
    page.keyboard.press("Enter")
    assert (page.input_value("#place-height"), "290 m" in page.inner_text("#answer")) == ("", False)


def test_the_form_follows_the_arrow_keys(page, find):
    find(page, "49, 32", "300")
    page.press("#map", "ArrowDown")
    latitude, longitude = map(float, page.input_value("#place-query").split(","))
    assert (48.4 < latitude < 49, longitude, page.input_value("#place-height")) == (True, 32, "")
    assert f"--lat {latitude} --lon 32 " in page.inner_text("#readout code")


def test_every_tap_chooses_a_place_and_brings_its_value_into_view(visit, atlas_run):
    page = visit(atlas_run.folder / "report.html", is_phone=True)
    box, places = page.locator("#map").bounding_box(), set()
    for k in range(24):
        page.tap(
            "#map",
            position={"x": (0.4 + k % 6 / 15) * box["width"], "y": (0.36 + k // 6 / 25) * box["height"]},
        )
        assert is_in_view(page, "#answer .headline")
        places.add(page.input_value("#place-query"))
    assert len(places) == 24


def test_the_address_keeps_the_place_load_layer_and_station(page, find):
    find(page, "Kyiv", "150")
    page.select_option("#map-load", "wind")
    page.check("[value=code_zone]")
    page.locator("#nearest button").first.click()
    page.locator("nav a").last.click()
    parts = ("#answer", "#legend", "#station-detail")
    before = [page.inner_text(each) for each in parts]
    assert all(words in before[0] for words in ("Kyiv", "150 m", "Wind pressure"))
    page.reload()
    assert [page.inner_text(each) for each in parts] == before
    page.evaluate("location.hash = 'town=<b>Kyiv</b>&lat=49&lon=32&load=<i>&station=<u>&show=\"]'")
    page.wait_for_selector("#answer h3:text('49° N, 32° E')")


def test_the_csv_of_a_site_holds_its_characteristic_and_design_values(page, atlas_run, find):
    find(page, "49.84, 24.03", "290")
    with page.expect_download() as download:
        page.click("#readout >> text=Download CSV")
    rows, details = pd.read_csv(download.value.path()), site_details(atlas_run, LVIV)
    own = rows[rows["code"].isna()].set_index("load")["value"]
    assert own.to_dict() == details.values.set_index("load")["characteristic"].to_dict()
    key = ["load", "code", "quantity", "kind", "return_period_years"]
    ours, theirs = (each.dropna(subset="code").sort_values(key) for each in (rows, details.design_values))
    assert ours["value"].tolist() == pytest.approx(theirs["value"].tolist(), rel=2e-4, nan_ok=True)
    assert ours["clause"].tolist() == theirs["clause"].tolist()
    assert set(zip(rows["run_id"], rows["simulated"], strict=True)) == {(atlas_run.run_id, True)}
