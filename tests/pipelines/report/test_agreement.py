"""The page against ``site``, which shares no code with the page's scripts."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from loadatlas import site_values
from loadatlas.pipelines.maps.atlas import open_atlas
from loadatlas.pipelines.report import explorer
from loadatlas.pipelines.report.page import render_report
from loadatlas.pipelines.report.site import maps

pytestmark = pytest.mark.browser

VALUES = '[[station_values]]\npath = "s.csv"\nload = "snow"\ncolumn = "snow_pa"\n'


def random_points(count, south_west, north_east, heights_m, seed=0):
    """One in five has no height."""
    rng = np.random.default_rng(seed)
    latitude, longitude = rng.uniform(south_west, north_east, (count, 2)).round(4).T
    elevation_m = np.where(np.arange(count) % 5, rng.uniform(*heights_m, count).round(), np.nan)
    return pd.DataFrame({"latitude": latitude, "longitude": longitude, "elevation_m": elevation_m})


def ukraine(count):
    """Plains, the Carpathians, and a stretch of coast with its margin and open sea."""
    parts = (
        random_points(count // 2, (47.5, 25), (51, 37), (0, 450)),
        random_points(count // 3, (48.1, 23.2), (49, 25), (200, 2100)),
        random_points(count // 6, (46.2, 30.6), (46.6, 31.6), (0, 60)),
    )
    return pd.concat(parts, ignore_index=True)


class Changed:
    """A run with other settings for its maps."""

    def __init__(self, run, **settings):
        self.run, self.settings, self.has = run, settings, run.has

    def table(self, name):
        table = self.run.table(name)
        return table.assign(**self.settings) if name == "map_layers" else table


@pytest.fixture
def show(visit, tmp_path):
    def render_and_open(run, change=lambda text: text):
        (tmp_path / "page.html").write_text(change(render_report(run, [], {"name": "x"})), encoding="utf-8")
        return visit(tmp_path / "page.html")

    return render_and_open


def test_the_page_gives_the_answer_of_site_at_random_places_and_heights(visit, atlas_run, agrees_with_site):
    rows = agrees_with_site(visit(atlas_run.folder / "report.html"), atlas_run, ukraine(90))
    snow = rows[rows["load"] == "snow"]
    assert snow["characteristic"].count() >= 50
    assert snow.loc[snow["elevation_m"] > 800, "characteristic"].count() >= 8
    assert set(snow["characteristic_basis"]) == {"site", "site study needed", ""}
    assert snow["warning"].str.contains("outside the map's outline").any()


@pytest.fixture(scope="module")
def atlas(atlas_run):
    return open_atlas(atlas_run)


@pytest.mark.parametrize("design_by", ["code_zone", "zone", "estimate"])
def test_the_page_follows_every_basis_and_the_minimum(show, atlas_run, atlas, agrees_with_site, design_by):
    points = ukraine(24)
    points.loc[1] = 48.5, 24.3, 2500
    medians = site_values(atlas, points, design_by=design_by).groupby("load")["characteristic"].median()
    run = Changed(
        atlas_run, design_by=design_by, minimum=lambda layers: layers["load"].map(medians.round() + 0.5)
    )
    bases = set(agrees_with_site(show(run), run, points)["characteristic_basis"])
    assert bases >= {design_by, "minimum", "site study needed"}


@pytest.mark.slow
def test_a_network_in_patches_with_a_covariate_and_no_terrain(
    tmp_path, run_unprinted, visit, agrees_with_site
):
    stations = random_points(650, (46, 30), (49, 34), (100, 1800), seed=1)
    latitude, longitude = (each.ravel().round(1) for each in np.mgrid[45.5:49.6:0.1, 29.5:33.1:0.1])
    rain = pd.DataFrame({"lat": latitude, "lon": longitude, "rain": 600 + 250 * np.sin(5 * longitude)})
    rain.to_csv(tmp_path / "rain.csv", index=False)
    level = 6.5 + stations["elevation_m"].fillna(900) / 1500 + 0.3 * np.sin(5 * stations["longitude"])
    noise = np.random.default_rng(2).normal(0, 0.1, len(stations))
    stations.assign(snow_pa=np.exp(level + noise)).to_csv(tmp_path / "s.csv", index_label="station_id")
    settings = (
        'elevation = false\nresolution_km = 25\nmost_code_zones = 0\ncovariates = [{ path = "rain.csv" }]'
    )
    run = run_unprinted(tmp_path, f'name = "dense"\n{VALUES}[map]\n{settings}')
    page = visit(run.folder / "report.html")
    surface = json.loads(page.text_content("#data"))["site"]["maps"]["snow"]["surface"]
    assert min(len(surface[part]) for part in ("patches", "anchors", "scalings")) >= 1
    rows = agrees_with_site(page, run, random_points(30, (46.1, 30.1), (48.9, 33.9), (0, 2000)))
    assert rows["warning"].str.contains("guessed from the stations").any()


@pytest.mark.parametrize("method", ["gaussian_process", "smoothing"])
def test_stations_without_heights_across_the_date_line(
    tmp_path, run_unprinted, visit, agrees_with_site, method
):
    latitude, east = (each.ravel() for each in np.meshgrid([63.0, 65, 67], [175.0, 178, 181, 184, 187]))
    table = {
        "latitude": latitude,
        "longitude": (east + 180) % 360 - 180,
        "snow_pa": 40 * east - 90 * latitude,
    }
    pd.DataFrame(table).to_csv(tmp_path / "s.csv", index_label="station_id")
    settings = f'elevation = false\nresolution_km = 40\nmethod = "{method}"'
    run = run_unprinted(tmp_path, f'name = "strait"\n{VALUES}[map]\n{settings}')
    points = random_points(12, (63.5, 176), (66.5, 186), (0, 900))
    assert agrees_with_site(visit(run.folder / "report.html"), run, points)["characteristic"].count() == 12


def test_a_page_that_cannot_repeat_the_surface_says_so_and_gives_no_number(show, atlas_run, find):
    page = show(
        atlas_run,
        lambda text: re.sub(r'"mean":([\d.]+)', lambda at: f'"mean":{float(at[1]) - 0.2}', text, count=1),
    )
    assert "gives no number" in find(page, "Lviv")
    assert page.locator("#answer .headline, #design-values").count() == 0
    assert page.inner_text("tr[data-load=snow] .n") == "–"
    assert page.inner_text("tr[data-load=wind] .n").endswith("0 Pa")


def test_a_page_without_the_whole_terrain_names_the_height_that_it_took(show, atlas_run, find, monkeypatch):
    monkeypatch.setattr(explorer, "MOST_GRID_ROWS", 400)
    monkeypatch.setattr(maps, "MOST_TERRAIN_NODES", 0)
    page = show(atlas_run)
    assert "from a coarse copy of the terrain" in find(page, "49, 32")
    height = float(page.inner_text("#readout code").split("--elevation")[1])
    place = pd.DataFrame({"latitude": [49], "longitude": [32], "elevation_m": [height]})
    assert float(page.inner_text("#answer .headline b")) == site_values(atlas_run, place)["characteristic"][0]
