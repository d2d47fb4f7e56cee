import pandas as pd
import pytest
from fastapi.testclient import TestClient

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.maps.site import site_values
from loadatlas.pipelines.project.settings.references import SiteRef, StationRef
from loadatlas.pipelines.references.places import characteristic_value
from loadatlas.pipelines.serve.api import create_api

PLACE = "{ lat = 47.3, lon = 31.3, elevation_m = 700 }"
POINT = pd.DataFrame({"latitude": [47.3], "longitude": [31.3], "elevation_m": [700]})
TOWER = "log_decrement = 0.05\nsegments = [{ length_m = 20, width_m = 1.2, wall_mm = 10 }]\n"
RAFTER = """
kind = "rafter"
span_m = 4.0
spacing_m = 1.0
pitch_deg = 15
width_mm = 100
depth_mm = 200
strength_class = "C22"
service_class = 2
roofing_pa = 500
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory, upland, run_toml):
    """Snow and wind, with a tower at the place."""
    stations = upland.stations().eval(
        "wind_pa = 400 + 40 * (longitude - 30) + 0.1 * elevation_m + 9 * cold % 9"
    )
    folder = upland.write(tmp_path_factory.mktemp("one_value"), stations)
    wind = '[[station_values]]\npath = "stations.csv"\nload = "wind"\ncolumn = "wind_pa"\n'
    towers = f'[[towers]]\nname = "Stack"\n{TOWER}wind = {PLACE}\n'
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("loadatlas.outputs.figures.zoning.sheet.map_figure", lambda *_: _blank())
        return run_toml(folder, f"{upland.project}minimum.snow = 1100\n{wind}{towers}")


def _blank():
    from matplotlib.figure import Figure

    return Figure(figsize=(0.1, 0.1))


def test_site_the_api_a_rafter_and_a_tower_use_one_number(run, cli, tmp_path):
    records = cli("site", run.folder, "--lat", 47.3, "--lon", 31.3, "--elevation", 700, "--json").json
    site = {record["load"]: record["characteristic"] for record in records}
    assert all(record["upper"] <= record["characteristic"] < 1.1 * record["upper"] for record in records)
    assert all(record["characteristic"] > record["value"] for record in records)

    answer = TestClient(create_api(run.folder)).get("/site?lat=47.3&lon=31.3&elevation=700").json()
    assert {row["load"]: row["characteristic"] for row in answer["values"]} == site

    (tmp_path / "rafter.toml").write_text(f"run = '{run.folder}'\n{RAFTER}snow_pa = {PLACE}\n")
    assert (
        cli("check", tmp_path / "rafter.toml", "--json").json["members"][0]["inputs"]["snow_pa"]
        == site["snow"]
    )
    assert "own position and height" in " ".join(cli("check", tmp_path / "rafter.toml").out.split())

    (tmp_path / "given.toml").write_text(f"{TOWER}wind_pressure_pa = {site['wind']}\n")
    (tmp_path / "placed.toml").write_text(f"{TOWER}wind = {PLACE}\n")
    given = cli("tower", tmp_path / "given.toml", "--json").json[0]
    placed = cli("tower", tmp_path / "placed.toml", "--run", run.folder, "--json").json[0]
    in_run = run.table("tower_response").iloc[0]
    stresses = [name for name in given if name.endswith("_mpa") and given[name] and name in in_run]
    assert any("along" in name for name in stresses)
    for name in stresses:
        assert placed[name] == in_run[name] == given[name]
    assert "own position and height" in run.table("tower_verdicts")["notes"].iloc[0]


@pytest.mark.parametrize(("design_by", "column"), [("estimate", "value"), ("zone", "zone_value")])
def test_another_basis_can_be_asked_for(run, design_by, column):
    found = site_values(run, POINT, ["snow"], design_by).iloc[0]
    assert (found["characteristic"], found["characteristic_basis"]) == (found[column], design_by)


def test_the_minimum_holds_on_every_basis(run):
    south = POINT.assign(latitude=46.1, longitude=33, elevation_m=100)
    for design_by in ("site", "estimate", "zone"):
        found = site_values(run, south, ["snow"], design_by).iloc[0]
        assert found["upper"] < 1000
        assert (found["characteristic"], found["characteristic_basis"]) == (1100, "minimum")


def test_far_above_the_stations_a_site_study_is_needed(run, cli):
    shown = cli("site", run.folder, "--lat", 47, "--lon", 31, "--elevation", 2500, "--json")
    snow = shown.json[0]
    assert (snow["characteristic"], snow["characteristic_basis"]) == (None, "site study needed")
    assert (snow["design_values"], snow["code_zone_value"]) == ([], None)
    assert snow["upper"] > snow["value"] > 0
    assert "A site study is needed" in shown.err
    assert "site study needed" in cli("site", run.folder, "--lat", 47, "--lon", 31, "--elevation", 2500).out
    with pytest.raises(InputError, match="A site study is needed"):
        characteristic_value(run, SiteRef(lat=47, lon=31, elevation_m=2500), "snow")


def test_a_station_takes_the_maps_value_but_never_less_than_its_own(run, upland):
    stations = upland.stations()
    mapped = site_values(run, stations, ["snow"])["characteristic"]
    found = [
        characteristic_value(run, StationRef(station=name), "snow") for name in stations["station_id"][:15]
    ]
    assert [each.value for each in found] == pytest.approx(
        mapped[:15].clip(lower=1000 * stations["snow_kpa"][:15]).tolist()
    )


def test_a_wind_speed_follows_from_the_characteristic_pressure(run):
    place = SiteRef(lat=47.3, lon=31.3, elevation_m=700)
    speed, pressure = (characteristic_value(run, place, load) for load in ("wind_speed", "wind"))
    assert 0.61 * speed.value**2 == pytest.approx(pressure.value)


def test_a_minimum_in_kilopascals_is_refused(tmp_path, upland, run_toml):
    with pytest.raises(InputError, match="write 700"):
        run_toml(upland.write(tmp_path), f"{upland.project}minimum.snow = 0.7\n")
