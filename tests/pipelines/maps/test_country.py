import numpy as np
import pandas as pd
import pytest

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.geography.countries import country_outline, find_country
from loadatlas.datasets.geography.towns import towns_in
from loadatlas.outputs.store.reading import open_run
from loadatlas.pipelines.maps.site import site_values
from loadatlas.pipelines.maps.towns import map_towns, town_site

VALUES = 'name = "x"\n[[station_values]]\npath = "stations.csv"\nload = "snow"\ncolumn = "snow_kpa"\n[map]\n'
pytestmark = pytest.mark.usefixtures("without_print")


def stations_in(country, count=30):
    """Invented loads at the real positions and heights of the largest towns."""
    towns = towns_in(country_outline(find_country(country))).dropna().head(count)
    noise = np.random.default_rng(0).normal(0, 0.05, len(towns))
    places = towns[["latitude", "longitude", "elevation_m"]]
    return places.assign(station_id=towns["name"], snow_kpa=np.exp(towns["elevation_m"] / 1000 + noise))


@pytest.fixture
def mapped(tmp_path, run_toml):
    def run(stations, keys):
        stations.to_csv(tmp_path / "stations.csv", index=False)
        return run_toml(tmp_path, f"{VALUES}resolution_km = 40\n{keys}")

    return run


def warned(run):
    return " ".join(run.manifest["warnings"])


def site(run, latitude, longitude):
    point = pd.DataFrame({"latitude": [latitude], "longitude": [longitude], "elevation_m": [100]})
    return site_values(run, point).iloc[0]


def test_a_country_by_name_has_an_outline_a_terrain_and_towns(mapped):
    run = mapped(stations_in("PL"), 'country = "poland"')
    assert run.manifest["settings"]["map"]["country"] == "PL"
    assert run.table("zones")["area_km2"].sum() == pytest.approx(312_700, rel=0.01)
    assert run.table("grid")["elevation_m"].mean() == pytest.approx(173, abs=25)  # Poland's mean height
    assert run.table("towns")["name"].iloc[0] == "Warsaw"
    found = site_values(run, town_site(run, "KRAKOW")).iloc[0]
    assert (found["name"], found["status"]) == ("Kraków, Lesser Poland", "ok")
    assert found["elevation_m"] == pytest.approx(219, abs=15)


def test_a_site_just_off_the_outline_gets_a_number_and_a_note(mapped):
    run = mapped(stations_in("PL"), 'country = "PL"')
    shore, near, far = (site(run, latitude, 18.0) for latitude in (54.8, 54.89, 55.0))
    assert (shore["status"], near["status"]) == ("ok", "ok")
    assert near["zone_value"] >= near["upper"] > 0
    assert "outside the map's outline" in near["warning"]
    assert "outline" not in shore["warning"]
    assert np.isnan(far["value"])
    assert site(mapped(stations_in("PL"), 'country = "PL"\nmargin_km = 0'), 54.89, 18.0)["status"] != "ok"


@pytest.mark.slow
def test_nearly_every_town_of_the_canadian_code_gets_a_number(real_data, tmp_path, run_toml):
    folder = real_data / "weather" / "canada-nbc"
    values = f"path = '{folder / 'sl50_rl50_for_maps.csv'}'\nload = 'snow'\ncolumn = 'SL50 (kPa)'"
    keys = "country = 'Canada'\nresolution_km = 50\nmethod = 'smoothing'"
    run = run_toml(tmp_path, f"name = 'x'\n[[station_values]]\n{values}\n[map]\n{keys}")
    found = site_values(run, pd.read_csv(folder / "nbc_table_c2.csv"))
    # The table puts Elmvale five degrees too far east, in the state of New York.
    assert found["name"][found["value"].isna()].tolist() == ["Elmvale ON"]


def test_a_far_part_is_mapped_only_with_a_station_near_it(mapped):
    stations = stations_in("ES")
    run = mapped(stations[stations["latitude"] > 35], 'country = "ES"')
    assert "leave out the land around Las Palmas" in warned(run)
    assert site(run, 28.0, -15.6)["status"] != "ok"
    assert site(mapped(stations, 'country = "ES"'), 28.0, -15.6)["status"] == "ok"


def test_a_country_on_the_date_line_is_mapped_on_both_sides(mapped):
    run = mapped(stations_in("FJ"), 'country = "Fiji"')
    assert {site(run, -16.85, longitude)["status"] for longitude in (179.98, -179.95)} == {"ok"}


def test_a_map_with_no_outline_has_the_terrain_and_towns_around_its_stations(mapped):
    run = mapped(stations_in("CZ"), "")
    assert run.table("grid")["elevation_m"].between(50, 2000).all()
    assert {"Prague", "Dresden"} <= set(run.table("towns")["name"])


def test_the_terrain_can_be_switched_off(mapped):
    run = mapped(stations_in("CZ"), 'country = "CZ"\nelevation = false')
    assert run.table("grid")["elevation_m"].isna().all()


def test_stations_in_feet_are_not_mixed_with_a_terrain_in_metres(mapped):
    stations = stations_in("CZ")
    run = mapped(stations.assign(elevation_m=stations["elevation_m"] / 0.3048), 'country = "CZ"')
    assert "They would fit if they were in feet" in warned(run)
    assert run.table("grid")["elevation_m"].isna().all()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('country = "Polland"', r"line 8: map.country: .*Did you mean Poland \(PL\)"),
        ('elevation = "nowhere.csv"', "map.elevation: there is no file"),
        ("elevation = 5", "map.elevation: name a file"),
    ],
)
def test_bad_settings_are_named(mapped, keys, message):
    with pytest.raises(InputError, match=message):
        mapped(stations_in("CZ"), keys)


def test_a_run_stored_without_towns_still_knows_them(repository):
    run = open_run(repository / "tests" / "stored_runs" / "format_1")
    assert not run.has("towns")
    assert site_values(run, town_site(run, map_towns(run)["name"].iloc[0]))["status"].eq("ok").all()


def test_an_island_too_small_for_the_terrain_gets_a_bound_as_close_as_the_mainlands(mapped):
    stations = stations_in("DE", 60)
    stations.loc[len(stations) + 1000] = (54.18, 7.89, 4, "Helgoland", 1.0)
    run = mapped(stations, 'country = "DE"\nmost_code_zones = 0\n')
    found = site_values(run, stations.tail(2))
    mainland, island = np.log(found["upper"] / found["value"])
    assert island < 1.3 * mainland


def test_a_height_far_below_the_ground_is_questioned_unless_it_is_a_towns_own(mapped):
    run = mapped(stations_in("UA"), 'country = "UA"\nmost_code_zones = 0')

    def is_questioned(site):
        return "not the structure's" in site_values(run, site)["warning"].item()

    in_the_hills, under_a_ridge = town_site(run, "Yaremche"), town_site(run, "Alushta")
    assert not is_questioned(in_the_hills)
    assert not is_questioned(in_the_hills.assign(elevation_m=np.nan))
    assert is_questioned(in_the_hills.assign(elevation_m=12))
    assert not is_questioned(under_a_ridge)
    assert is_questioned(under_a_ridge.assign(latitude=under_a_ridge["latitude"] + 0.01))
