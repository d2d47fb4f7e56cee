"""The outside errors are those of PyKrige's regression kriging of the log load on elevation.

benchmarks/maps.py measures them, with PyKrige at its defaults.
"""

import pytest

pytestmark = pytest.mark.usefixtures("without_print")


@pytest.fixture
def weather(real_data):
    return (real_data / "weather").as_posix()


def adopted(run, load="snow"):
    return run.table("map_validation").query("adopted and load == @load").iloc[0]


def test_colorado_beats_regression_kriging_and_its_bound_holds(tmp_path, run_toml, weather):
    import pandas as pd

    stations = pd.read_csv(f"{weather}/snotel-colorado-daily/stations.csv")["station_id"]
    maxima = pd.read_csv(f"{weather}/snotel-west-annual-max/annual_max.csv")
    maxima[maxima["station_id"].isin(stations) & (maxima["n_swe_days_dec_may"] >= 164)].to_csv(
        tmp_path / "m.csv", index=False
    )
    found = adopted(
        run_toml(
            tmp_path,
            f"""
            name = "Colorado"
            stations.path = "{weather}/snotel-colorado-daily/stations.csv"
            maxima = [{{ path = "m.csv", load = "snow", column = "swe_max_mm", unit = "mm" }}]
            map = {{ boundary = "{weather}/boundaries/colorado_outline.geojson", resolution_km = 20 }}
            """,
        )
    )
    assert found["n_stations"] == 87
    assert found["mae"] <= 0.82 * 2090
    assert 0.86 <= found["coverage"] <= 0.94


def test_utah_beats_regression_kriging_and_its_bound_holds(tmp_path, run_toml, weather):
    found = adopted(
        run_toml(
            tmp_path,
            f"""
            name = "Utah"
            map = {{ boundary = "{weather}/boundaries/utah_outline.geojson", resolution_km = 20 }}
            [[station_values]]
            path = "{weather}/us-published-snow-loads/ut2017.csv"
            load = "snow"
            column = "yr50"
            unit = "kPa"
            """,
        )
    )
    assert found["n_stations"] == 415
    assert found["mae"] <= 0.9 * 950
    assert 0.86 <= found["coverage"] <= 0.94


def test_ukraines_cold_season_change_deepens_to_the_north_east(tmp_path, run_toml, weather):
    import pandas as pd

    from loadatlas.pipelines.maps.site import site_values

    run = run_toml(
        tmp_path,
        f"""
        name = "Ukraine"
        stations.path = "{weather}/ukraine-ecad-temperature/stations.csv"
        records = [{{ path = "{weather}/ukraine-ecad-temperature/TG_*.gz" }}]
        [loads.temperature]
        [map]
        boundary = "{weather}/boundaries/ukraine_outline.geojson"
        elevation = "{weather}/elevation-5arcmin/ukraine.csv"
        resolution_km = 20
        loads = ["temperature_change_cold"]
        """,
    )
    cities = pd.DataFrame({"latitude": [49.99, 50.45, 46.48], "longitude": [36.23, 30.52, 30.7]})
    kharkiv, kyiv, odesa = site_values(run, cities)["value"]
    code_change_c = -20 - 15
    assert -50 < kharkiv < kyiv < odesa < code_change_c
    assert adopted(run, "temperature_change_cold")["mae"] < 2


def test_nine_states_are_mapped_well_and_the_bound_holds_at_every_height(tmp_path, run_toml, weather):
    run = run_toml(
        tmp_path,
        f"""
        name = "Nine states"
        map = {{ resolution_km = 100, most_code_zones = 0 }}
        [[station_values]]
        path = "{weather}/us-nine-states-50yr/loads.csv"
        load = "snow"
        column = "EVENT50"
        unit = "kPa"
        station_column = "CLUST"
        """,
    )
    scores = run.table("map_scores").query("held_out == 'stations'").set_index("band")
    assert scores["n_stations"]["all"] == 1614
    assert scores["squared_log_error"]["all"] <= 0.065
    assert scores["coverage"]["elevation_m"].tolist() == pytest.approx([0.9] * 4, abs=0.04)
