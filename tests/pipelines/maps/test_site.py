import shutil
from io import StringIO

import pandas as pd
import pytest

from loadatlas.outputs.store.reading import open_run
from loadatlas.pipelines.maps.atlas import open_atlas
from loadatlas.pipelines.maps.site import site_values

NUMBERS = ["latitude", "longitude", "elevation_m", "value", "upper", "zone_value", "extrapolated"]


@pytest.fixture
def site(cli, atlas_run):
    return lambda *arguments: cli("site", atlas_run.folder, *arguments)


@pytest.mark.parametrize("load", ["snow", "temperature_cold"])
@pytest.mark.parametrize("given", [["latitude", "longitude"], ["latitude", "longitude", "elevation_m"]])
def test_a_site_at_a_cells_centre_gets_that_cells_numbers(atlas_run, load, given):
    grid = atlas_run.table("grid").query("load == @load").reset_index(drop=True)
    pd.testing.assert_frame_equal(
        site_values(atlas_run, grid[given], [load])[NUMBERS], grid[NUMBERS], rtol=1e-9
    )


def test_a_site_is_predicted_at_its_own_elevation(site, upland):
    low, high = (
        site("--lat", 47.3, "--lon", 31.3, "--elevation", each, "--json").json[0] for each in (300, 1100)
    )
    assert (low["value"], high["value"]) == pytest.approx(
        [upland.snow_pa(47.3, 300), upland.snow_pa(47.3, 1100)], rel=0.07
    )
    assert high["zone_value"] >= high["upper"] > low["zone_value"]
    assert "more severe zone than the map draws" in high["warning"]


def test_design_values_follow_from_the_characteristic_value(site, upland):
    station = upland.stations().iloc[20]
    snow, cold = site("--lat", station["latitude"], "--lon", station["longitude"], "--json").json
    assert (snow["load"], snow["unit"], cold["load"], snow["simulated"]) == (
        "snow",
        "Pa",
        "temperature_cold",
        True,
    )
    limits = {
        row["return_period_years"]: row["value"] for row in snow["design_values"] if row["kind"] == "limit"
    }
    assert limits == pytest.approx({50: snow["characteristic"], 100: 1.14 * snow["characteristic"]})
    assert (snow["nearest_stations"][0]["name"], snow["nearest_stations"][0]["distance_km"]) == ("Town 20", 0)


def test_the_sheet_shows_values_stations_and_warnings(site):
    shown = site("--lat", 47, "--lon", 31, "--elevation", 1400)
    assert all(
        part in shown.out
        for part in (
            "1400 m above sea level",
            "own position and height",
            "zone_value",
            "Table 8.1",
            "Nearest stations",
        )
    )
    assert "higher than the highest station" in shown.err
    assert "simulated" in shown.err


def test_points_come_back_in_input_order_and_one_outside_gets_no_number(site, tmp_path):
    (tmp_path / "p.csv").write_text(
        "name,latitude,longitude,elevation_m\nz,48,32,100\nsea,48.9,33.9,0\na,46.5,31,\n"
    )
    found = site("--points", tmp_path / "p.csv", "--json").json
    assert [record["name"] for record in found] == ["z", "z", "sea", "sea", "a", "a"]
    assert [found[2][key] for key in ("value", "upper", "zone", "zone_value")] == [None] * 4
    table = site("--points", tmp_path / "p.csv", "--load", "snow")
    assert pd.read_csv(StringIO(table.out))["value"][[0, 2]].tolist() == pytest.approx(
        [found[0]["value"], found[4]["value"]]
    )
    assert "point sea: No number: outside the mapped region" in table.err


def test_a_nameless_point_is_warned_of_by_its_row_and_a_load_is_given_once(site, tmp_path):
    (tmp_path / "p.csv").write_text("name,latitude,longitude\na,47,31\n,60,31\n")
    shown = site("--points", tmp_path / "p.csv", "--load", "snow", "--load", "snow", "--json")
    assert (shown.code, len(shown.json)) == (0, 2)
    assert "point 2: No number" in shown.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--lat", 47), "Give --lat and --lon"),
        (("--lat", 47, "--lon", 31, "--points", "p.csv"), "cannot go with"),
        (("--lat", -106, "--lon", 39), "They look swapped"),
        (("--lat", 31, "--lon", 47), "gets no number. Latitude and longitude look swapped"),
        (
            ("--lat", 52, "--lon", 31, "--json"),
            "outside the mapped region, so it gets no number. Its nearest",
        ),
        (("--lat", "nan", "--lon", 39), "no place on the globe"),
        (("--lat", 47, "--lon", 31, "--elevation", 11000), "Give it in metres"),
        (("--lat", 47, "--lon", 31, "--load", "sno"), 'Did you mean "snow"?'),
    ],
)
def test_a_bad_request_is_refused(site, arguments, message):
    shown = site(*arguments)
    assert (shown.code, shown.out) == (2, "")
    assert message in shown.err


def test_a_run_answers_with_neither_its_inputs_nor_its_grid(atlas_run, tmp_path):
    shutil.copytree(
        atlas_run.folder, tmp_path / "copy", ignore=shutil.ignore_patterns("grid.*", "maps", "*.csv")
    )
    points = pd.DataFrame({"latitude": [47.123], "longitude": [31.456]})
    assert site_values(tmp_path / "copy", points).equals(site_values(atlas_run, points))
    assert site_values(atlas_run, points[:0]).empty


def test_lookups_in_one_opened_run_share_its_maps(atlas_run):
    assert open_atlas(atlas_run) is open_atlas(atlas_run)
    assert open_atlas(open_run(atlas_run.folder)).run is not atlas_run
