import json
import re

import numpy as np
import pandas as pd
import pytest

from loadatlas.datasets.worked import worked_path
from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.report import explorer
from loadatlas.pipelines.report.page import render_report

pytestmark = pytest.mark.browser


@pytest.fixture
def page(visit, atlas_run):
    return visit(atlas_run.folder / "report.html")


def click_map(page, right, down):
    box = page.locator("#map").bounding_box()
    page.click("#map", position={"x": right * box["width"], "y": down * box["height"]})


def find_place(page, latitude, longitude):
    page.fill("[name=latitude]", str(latitude))
    page.fill("[name=longitude]", str(longitude))
    page.keyboard.press("Enter")


@pytest.fixture
def agrees_with_site(cli):
    """Run the command that the readout shows, compare every number, and return the position."""

    def check(page, run):
        flags = page.inner_text("#readout code").split()[3:]
        records = cli("site", run.folder, *flags, "--json").json
        expected = {r["load"]: [shown(r[key]) for key in ("value", "upper", "zone_value")] for r in records}
        rows = page.locator("#readout tr[data-load]").all()
        assert {r.get_attribute("data-load"): r.locator("td.n").all_inner_texts() for r in rows} == expected
        return float(flags[1]), float(flags[3])

    return check


def test_a_click_gives_the_same_numbers_as_the_site_command(page, atlas_run, agrees_with_site):
    page.uncheck("#map-stations")
    places = []
    for right, down in ((0.25, 0.3), (0.5, 0.4), (0.8, 0.5)):
        click_map(page, right, down)
        places.append(agrees_with_site(page, atlas_run))
    latitudes, longitudes = zip(*places, strict=True)
    assert latitudes == pytest.approx((50.4, 49.4, 48.4), abs=0.5)
    assert longitudes == pytest.approx((25.8, 31.2, 37.6), abs=0.7)


def test_the_readout_opens_with_the_zones_and_the_error_of_the_map(page, atlas_run):
    zones = atlas_run.table("zones").query("load == 'snow'")
    cells = [row.locator("td").all_inner_texts() for row in page.locator("#readout tbody tr").all()]
    assert [(float(value), int(count)) for value, _, count in cells] == list(
        zip(zones["zone_value"], zones["n_stations"], strict=True)
    )
    (mae,) = atlas_run.table("map_validation").query("adopted and load == 'snow'")["mae"]
    assert f"off by {float(format(mae, '.3g')):g} Pa" in page.inner_text("#readout")


def test_a_place_outside_the_region_gets_no_number(page):
    click_map(page, 0.2, 0.85)
    assert "outside the mapped region" in page.inner_text("#readout")
    assert page.locator("#readout table").count() == 0


def test_the_keyboard_alone_reaches_a_place_and_its_neighbour(page, atlas_run, agrees_with_site):
    find_place(page, 50.45, 30.52)
    latitude, longitude = agrees_with_site(page, atlas_run)
    assert (latitude, longitude) == pytest.approx((50.45, 30.52), abs=0.25)
    page.press("#map", "ArrowDown")
    assert agrees_with_site(page, atlas_run) == pytest.approx((latitude - 0.27, longitude), abs=0.01)


def test_the_map_has_the_colour_that_the_legend_gives_the_zone(page):
    page.select_option("#map-load", "temperature_cold")
    page.uncheck("#map-stations")
    click_map(page, 0.5, 0.4)
    page.click("#zoom-in")  # This brings the chosen cell's centre to the middle of the map.
    colour = page.evaluate(
        """() => {
          const map = document.getElementById("map");
          return [...map.getContext("2d").getImageData(map.width / 2, map.height / 2, 1, 1).data];
        }"""
    )
    zone = page.locator("#readout tr.current td").last.inner_text()
    swatch = page.locator("#legend .swatches li", has_text=re.compile(f"^{zone}$")).locator("i")
    assert bytes(colour[:3]).hex() in swatch.get_attribute("style")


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


def test_a_click_on_a_station_opens_it_even_when_zoomed(page, atlas_run, script_name):
    station = atlas_run.table("stations").set_index("station_id").loc["SIM008"]
    find_place(page, station["latitude"], station["longitude"])
    latitude, longitude = map(float, page.inner_text("#readout code").split()[4::2])
    for _ in range(4):
        page.click("#zoom-in")
    layer, box = atlas_run.table("map_layers").iloc[0], page.locator("#map").bounding_box()
    width_deg = 1.14 * layer["n_columns"] * layer["longitude_step"] / 16
    height_deg = width_deg * box["height"] / box["width"] * np.cos(np.radians(48.4))
    right, down = (
        (station["longitude"] - longitude) / width_deg,
        (latitude - station["latitude"]) / height_deg,
    )
    click_map(page, 0.5 + right, 0.5 + down)
    assert page.inner_text("#readout h3") == script_name


def test_every_layer_draws_and_a_phone_needs_no_sideways_scrolling(page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.check("[value=upper]")
    assert "90 % bound" in page.inner_text("#legend")
    page.select_option("#map-load", "temperature_warm")
    assert "at the stations" in page.inner_text("#legend")
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_paper_gets_every_map_and_every_folded_part(page):
    page.evaluate("window.dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    assert page.locator("#printed-maps canvas:visible").count() == 2
    assert page.locator("details:not([open])").count() == 0
    assert page.locator(".banner").is_visible()


def test_a_thinned_grid_still_agrees_with_the_site_command(
    visit, atlas_run, agrees_with_site, tmp_path, monkeypatch
):
    monkeypatch.setattr(explorer, "MOST_GRID_ROWS", 200)
    (tmp_path / "thin.html").write_text(render_report(atlas_run, [], atlas_run.manifest), encoding="utf-8")
    page = visit(tmp_path / "thin.html")
    assert json.loads(page.text_content("#data"))["tables"]["cells"]["length"] <= 100
    find_place(page, 49, 32)
    assert agrees_with_site(page, atlas_run) == pytest.approx((49, 32), abs=0.7)


@pytest.mark.parametrize("map_table", ["[map]\nresolution_km = 40", ""], ids=["mapped", "stations only"])
def test_ready_made_values_across_the_date_line(visit, tmp_path, run_toml, agrees_with_site, map_table):
    latitude, east = (each.ravel() for each in np.meshgrid([63.0, 65, 67], [175.0, 178, 181, 184, 187]))
    table = {
        "latitude": latitude,
        "longitude": (east + 180) % 360 - 180,
        "snow_pa": 40 * east - 90 * latitude,
    }
    pd.DataFrame(table).to_csv(tmp_path / "s.csv", index_label="station_id")
    values = '[[station_values]]\npath = "s.csv"\nload = "snow"\ncolumn = "snow_pa"\nunit = "Pa"\n'
    run = run_toml(tmp_path, f'name = "strait"\n[stations]\npath = "s.csv"\n{values}{map_table}')
    page = visit(run.folder / "report.html")
    if map_table:
        page.uncheck("#map-stations")
        click_map(page, 0.5, 0.5)
        assert agrees_with_site(page, run) == pytest.approx((65, -179), abs=0.6)
    else:
        assert page.locator("#readout td.n").first.inner_text() == str(40 * 187 - 90 * 63)
        click_map(page, 0.5, 0.5)
        assert page.inner_text("#readout .headline b") == str(40 * 181 - 90 * 65)


def test_one_station_of_maxima_without_years_or_position(visit, tmp_path, run_toml):
    maxima = f"[[maxima]]\npath = '{worked_path('mariupol_snow')}'\nload = 'snow'\nunit = 'Pa'\n"
    page = visit(run_toml(tmp_path, f'name = "Mariupol"\n{maxima}').folder / "report.html")
    assert page.locator("#map").count() == 0
    assert float(page.inner_text(".headline b")) == pytest.approx(709, abs=2)
    assert page.locator("#station-detail svg").first.locator(".mark").count() == 37
