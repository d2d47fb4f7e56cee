import re

import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.browser


def click_map(page, right, down):
    box = page.locator("#map").bounding_box()
    page.click("#map", position={"x": right * box["width"], "y": down * box["height"]})


def cells(page, selector):
    return [row.locator("td").all_inner_texts() for row in page.locator(f"{selector} tbody tr").all()]


def test_a_click_chooses_the_place_under_it_and_none_outside_the_region(page):
    for click, place in {(0.25, 0.3): (50.4, 25.8), (0.8, 0.5): (48.4, 37.6)}.items():
        click_map(page, *click)
        assert tuple(map(float, page.input_value("#place-query").split(","))) == pytest.approx(place, abs=0.7)
    click_map(page, 0.2, 0.85)
    assert "outside the mapped region" in page.inner_text("#answer")
    assert page.locator("#readout table").count() == 0


def test_the_readout_opens_with_the_zones_and_the_error_of_the_map(page, atlas_run):
    zones = atlas_run.table("zones").query("load == 'snow'")
    assert [(float(value), int(count)) for value, _, count in cells(page, "#readout")] == list(
        zip(zones["zone_value"], zones["n_stations"], strict=True)
    )
    (mae,) = atlas_run.table("map_validation").query("adopted and load == 'snow'")["mae"]
    assert f"off by {float(format(mae, '.3g')):g} Pa" in page.inner_text("#readout")


def test_the_map_has_the_colour_that_the_legend_gives_the_zone(page, find):
    page.select_option("#map-load", "temperature_cold")
    page.uncheck("#map-stations")
    find(page, "49.3, 31.3")
    for _ in range(5):
        page.click("#zoom-in")  # This brings the place to the middle of the map.
    colour = page.evaluate(
        """() => {
          const map = document.getElementById("map");
          return [...map.getContext("2d").getImageData(map.width / 2, map.height / 2, 1, 1).data];
        }"""
    )
    zone = page.locator("#map-numbers td.n").nth(2).text_content().split()[0]
    swatch = page.locator("#legend .swatches li", has_text=re.compile(f"^{zone}$")).locator("i")
    assert bytes(colour[:3]).hex() in swatch.get_attribute("style")


def test_the_map_shows_towns_code_zones_and_the_change_to_the_present_code(page, atlas_run):
    page.evaluate(
        "window.written = []; CanvasRenderingContext2D.prototype.fillText = (text) => written.push(text); 0"
    )
    page.check("[value=code_zone]")
    assert {"Kyiv", "Lviv"} <= set(page.evaluate("written"))
    formulas = atlas_run.table("code_zones").query("load == 'snow'")["formula"]
    assert [row[1].split("then ")[-1] for row in cells(page, "#legend")] == formulas.tolist()
    page.check("[value=change]")
    change = atlas_run.table("code_comparison")["change_percent"]
    counts, _ = np.histogram(change, [-np.inf, -30, -10, 10, 30, np.inf])
    assert [int(count) for _, count in cells(page, "#legend")] == counts.tolist()
    page.select_option("#map-load", "wind")
    assert (page.is_visible("[value=change]"), "zone values" in page.inner_text("#legend")) == (False, True)
    page.check("[value=upper]")
    assert "90 % bound" in page.inner_text("#legend")


def test_a_quantity_without_a_map_gives_only_the_stations_around(page, find):
    find(page, "Kyiv")
    page.select_option("#map-load", "temperature_warm")
    assert "at the stations" in page.inner_text("#legend")
    assert ("has no map" in page.inner_text("#answer"), len(cells(page, "#nearest"))) == (True, 3)


def test_a_run_without_surfaces_opens_the_station_that_is_clicked(visit, tmp_path, run_toml):
    latitude, east = (each.ravel() for each in np.meshgrid([63.0, 65, 67], [175.0, 178, 181, 184, 187]))
    table = {
        "latitude": latitude,
        "longitude": (east + 180) % 360 - 180,
        "snow_pa": 40 * east - 90 * latitude,
    }
    pd.DataFrame(table).to_csv(tmp_path / "s.csv", index_label="station_id")
    values = '[[station_values]]\npath = "s.csv"\nload = "snow"\ncolumn = "snow_pa"\nunit = "Pa"\n'
    page = visit(
        run_toml(tmp_path, f'name = "strait"\n[stations]\npath = "s.csv"\n{values}').folder / "report.html"
    )
    assert page.locator("#readout td.n").first.inner_text() == str(40 * 187 - 90 * 63)
    click_map(page, 0.5, 0.5)
    assert page.inner_text("#readout .headline b") == str(40 * 181 - 90 * 65)
