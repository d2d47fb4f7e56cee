import numpy as np
import pandas as pd
import pytest
from scipy import stats

from loadatlas.outputs.store.reading import open_run
from loadatlas.pipelines.entry.project import run_project
from loadatlas.pipelines.project.settings.reliability import TargetSettings

pytestmark = pytest.mark.usefixtures("module_without_print")

WEATHER = """
name = "weather"
[[records]]
path = "A.csv"
variables.temperature_min = { column = "low", unit = "°C" }
variables.temperature_max = { column = "high", unit = "°C" }

[[service_life]]
name = "means"
kind = "frost"
station = "A"
resistance = { distribution = "normal", mean = 200, variation = 0.33 }
[[service_life]]
name = "nights"
kind = "frost"
station = "A"
daily_extremes = true
resistance = { distribution = "normal", mean = 200, variation = 0.33 }
[[service_life]]
name = "nowhere"
kind = "frost"
station = "B"
resistance = { value = 100 }
[[service_life]]
name = "coating"
kind = "tests"
path = "items.csv"
column = "years"
distribution = "lognormal"
[[service_life]]
name = "floor"
kind = "wear"
path = "items.csv"
column = "depth_mm"
age_years = 10
allowed_depth = 6
[[service_life]]
name = "rust"
kind = "wear"
path = "items.csv"
column = "depth_mm"
age_years = "years"
allowed_depth = 3

[[reliability]]
name = "<b>wall</b>"
[reliability.wall]
station = "A"
minimum_resistance_m2k_w = 1
comfort_drop_c = 2
layers = [{ thickness_m = 0.5, conductivity_w_mk = 0.5, conductivity_variation = 0.01 }]
[[reliability]]
name = "unknown steel"
resistance = { material = "steel" }
loads = [{ value = 1 }]
"""


@pytest.fixture(scope="module")
def purlin(repository, tmp_path_factory):
    out = tmp_path_factory.mktemp("purlin") / "results"
    run_project(repository / "examples/reliability/project.toml", out, direct=True)
    return out


@pytest.fixture(scope="module")
def temperatures():
    days = pd.date_range("1990-07-01", "2002-06-30")
    season = 8 + 12 * np.cos(2 * np.pi * (days.day_of_year - 197) / 365.25)
    return pd.Series(np.round(season + np.random.default_rng(0).normal(0, 2.5, len(days))) + 0.5, days)


@pytest.fixture(scope="module")
def weather(run_toml, tmp_path_factory, temperatures):
    folder = tmp_path_factory.mktemp("weather")
    pd.DataFrame({"low": temperatures - 4, "high": temperatures + 4}).to_csv(
        folder / "A.csv", index_label="date"
    )
    (folder / "items.csv").write_text("years,depth_mm\n5,1.1\n10,1.9\n20,4.2\n10,2.1\n10,2.0\n")
    return run_toml(folder, WEATHER)


def test_the_purlin_runs_from_its_three_raw_samples(purlin):
    run = open_run(purlin)
    values = run.table("material_values").set_index("material")
    assert list(values["design"]) == pytest.approx([237.7, 624.3], abs=0.05)
    row, with_errors = run.table("reliability").itertuples()
    assert with_errors.index_without_estimation_error == pytest.approx(row.reliability_index)
    assert with_errors.failure_probability > 3 * row.failure_probability
    assert row.failure_probability == pytest.approx(1.644e-4, rel=0.02)
    assert not row.meets_target
    by_method = (
        run.table("reliability_estimates").set_index(["name", "method"]).loc[row.name, "failure_probability"]
    )
    assert by_method["exact"] / by_method["normal"] == pytest.approx(3.2, abs=0.05)
    assert "3.2 times too low" in (run.folder / "report.html").read_text(encoding="utf-8")


def test_the_purlin_passes_the_code_check_as_printed(purlin):
    run = open_run(purlin)
    design = run.table("material_values").set_index("material")["design"]
    load_pa = design["roof"] + run.table("targeted_loads")["characteristic"][0]
    moment_knm = load_pa * 3 * 6**2 / 8 / 1e3
    assert (load_pa, moment_knm, moment_knm / 0.121, design["steel"]) == pytest.approx(
        (1333, 18.0, 149, 238), rel=0.003
    )


def test_a_file_takes_its_inputs_from_a_stored_run(cli, purlin):
    text = """run = "results"
    life_years = 50
    resistance = { material = "steel", unit = "kPa" }
    loads = [
      { material = "roof", influence = 112 },
      { load = "snow", station = "Mariupol", unit = "kPa", influence = 112e3 },
    ]"""
    (purlin.parent / "member.toml").write_text(text)
    found = cli("reliability", purlin.parent / "member.toml", "--json").json
    assert found["failure_probability"] == pytest.approx(
        open_run(purlin).table("reliability")["failure_probability"][1], rel=1e-4
    )


def test_targeted_loads_become_layers_to_map(purlin):
    run = open_run(purlin)
    (row,) = run.table("targeted_loads").itertuples()
    layers = dict(run.table("station_layers")[["load", "value"]].to_numpy())
    assert layers == {"snow_targeted": row.value, "snow_reliability_index": row.characteristic_index}
    assert row.return_period_years == pytest.approx(1 / stats.gumbel_r.sf(row.value, 167.4, 138.4), rel=0.02)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"conversion_variation": 0.3}, "needs conversion"),
        ({"shape_factor": 2}, "no drifts"),
        ({"load": "wind", "conversion": "asce7"}, "for snow"),
    ],
)
def test_keys_that_the_ground_to_roof_model_would_ignore_are_refused(keys, reason):
    with pytest.raises(ValueError, match=reason):
        TargetSettings(**keys)


def test_frost_life_follows_the_stations_own_cycles(weather, temperatures):
    lives = weather.table("service_life").query("gamma_percent == 50").set_index("name")
    for name, series in (
        ("means", temperatures),
        ("nights", np.add.outer(temperatures.to_numpy(), [-4, 4]).ravel()),
    ):
        cycles = (np.diff(np.sign(series)) > 0).sum() / 12
        assert (lives["cycles_per_year"][name], lives["life"][name]) == pytest.approx(
            (cycles, 200 / cycles), rel=0.01
        )


def test_lives_from_files(weather):
    lives = weather.table("service_life").query("gamma_percent == 50").set_index("name")["life"]
    assert list(lives[["coating", "floor", "rust"]]) == pytest.approx([10, 60 / 2.26, 14.8], rel=0.01)


def test_a_wall_takes_the_stations_months(weather, temperatures):
    expected = (temperatures < 20 - 2 * 8.7 * (1 + 1 / 8.7 + 1 / 23)).mean()
    assert weather.table("reliability")["discomfort_share"][0] == pytest.approx(expected, abs=0.015)
    assert "<b>wall" not in (weather.folder / "report.html").read_text(encoding="utf-8")


def test_what_cannot_be_computed_keeps_its_row_and_reason(weather):
    member, life = (
        weather.table("reliability").iloc[1],
        weather.table("service_life").set_index("name").loc["nowhere"],
    )
    assert np.isnan(member["failure_probability"])
    assert "not in the run" in member["status"]
    assert life["life"].isna().all()
    assert life["status"].str.contains('station "B" is not in the run').all()


def test_colorado_has_a_targeted_snow_map(real_data, run_toml, tmp_path):
    weather = real_data / "weather"
    stations = pd.read_csv(weather / "snotel-colorado-daily/stations.csv")
    run = run_toml(
        tmp_path,
        f"""name = "colorado"
        stations.path = '{weather / "snotel-colorado-daily/stations.csv"}'
        map.boundary = '{weather / "boundaries/colorado_outline.geojson"}'
        map.resolution_km = 20
        map.most_code_zones = 0
        targeted_loads = [{{ load = "snow", load_factor = 1.6 }}]
        [[records]]
        path = '{weather / "snotel-colorado-daily/daily/*.csv"}'
        variables.snow_water_equivalent = {{ column = "wteq_cm", unit = "cm" }}
        """,
    )
    targeted = run.table("targeted_loads")
    assert (targeted["status"] == "ok").sum() == len(stations)
    assert ((targeted["value"] > targeted["characteristic"]) == (targeted["characteristic_index"] < 3)).all()
    assert {"snow_targeted", "snow_reliability_index"} <= set(run.table("grid")["load"])
