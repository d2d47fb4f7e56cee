"""The figures that docs/loads.md and docs/design-values.md give for real records."""

import numpy as np
import pandas as pd
import pytest

from loadatlas.datasets.quality.screening import screen
from loadatlas.datasets.records import read_records
from loadatlas.pipelines.base.options import RecordKeys
from loadatlas.stats.process.description import Seasons
from loadatlas.stats.process.ordinates import weibull_density
from loadatlas.stats.process.values import process_model

KNMI_COLUMNS = """
variables.wind_speed = { column = "FHX", unit = "0.1 m/s", averaging_s = 3600, is_daily_peak = true }
variables.wind_gust = { column = "FXX", unit = "0.1 m/s" }
variables.temperature_mean = { column = "TG", unit = "0.1 C" }
"""
NETWORKS = {
    "colorado": ("snotel-colorado-daily/daily/*.csv", 'variables.snow_water_equivalent = "wteq_cm"'),
    "knmi": ("knmi-daily/daily/*.csv", KNMI_COLUMNS),
    "ukraine": ("ukraine-ecad-temperature/TG_*.gz", ""),
    "kyiv": ("ukraine-kyiv-odesa-ghcn/*.dly", "[loads.snow]"),
}


@pytest.fixture(scope="module")
def network(real_data, tmp_path_factory, run_toml):
    runs = {}

    def run(name):
        if name not in runs:
            pattern, rest = NETWORKS[name]
            text = f"name = '{name}'\n[[records]]\npath = '{real_data / 'weather' / pattern}'\n{rest}"
            runs[name] = run_toml(tmp_path_factory.mktemp(name), text)
        return runs[name]

    return run


def screened(path, spec=None):
    found = screen({each.variable: each for each in read_records(path, spec)}).series
    return {name: each for name, each in found.items() if len(each.value)}


def fifty_year(run, load):
    return run.table("station_values").query("load == @load and return_period_years == 50")


def test_colorado_maxima_match_the_published_ones_in_every_complete_winter(network, real_data):
    maxima = network("colorado").table("maxima")
    published = pd.read_csv(real_data / "weather/snotel-west-annual-max/annual_max.csv")
    complete = published[published["station_id"].isin(maxima["station_id"])].query(
        "n_swe_days_dec_may >= 164"
    )
    both = complete.rename(columns={"water_year": "year"}).merge(
        maxima, on=["station_id", "year"], how="left"
    )
    assert len(both) == 3612
    assert (both["value"] / 9.80665).to_numpy() == pytest.approx(both["swe_max_mm"].to_numpy(), abs=0.1)


def test_kyivs_depths_give_about_the_codes_snow_load(network):
    maxima = network("kyiv").table("maxima")
    assert (len(maxima), set(maxima["derived"])) == (43, {"from depth (jcss)"})
    assert maxima["value"].min() > 0
    assert fifty_year(network("kyiv"), "snow")["value"].item() == pytest.approx(1550, rel=0.08)


def test_dutch_basic_wind_speeds_and_the_storm_of_1990(network):
    speeds = fifty_year(network("knmi"), "wind_speed")
    assert list(speeds["status"]) == ["ok"] * 12
    assert (speeds["value"].min(), speeds["value"].max()) == pytest.approx((20.3, 27.5), abs=0.1)
    gusts = network("knmi").table("maxima").query("load == 'wind_gust'")
    gusts = gusts[gusts["time"] == pd.Timestamp("1990-01-25")]
    assert dict(zip(gusts["station_id"], gusts["value"], strict=True)) == {
        "269": 36.5,
        "273": 35.0,
        "279": 32.4,
        "348": 38.6,
    }


def test_ukraines_temperatures_have_the_textbooks_frequency_and_the_codes_closing_values(network):
    run = network("ukraine")
    assert list(fifty_year(run, "temperature_change_cold")["status"]) == ["ok"] * 21
    assert run.table("process_statistics")["frequency_per_day"].median() == pytest.approx(0.6, abs=0.03)
    assert list(run.table("closing_temperatures")[["warm_c", "cold_c"]].median()) == pytest.approx(
        [15, 0], abs=1.5
    )


def test_a_network_with_many_snowless_winters_gets_design_values(real_data, tmp_path, run_toml):
    path = real_data / "weather/us-lowland-swe-annual-max/annual_max.csv"
    run = run_toml(tmp_path, f"name = 'a'\n[[maxima]]\npath = '{path}'\nload = 'snow'\ncolumn = 'swe_max_mm'")
    design = run.table("design_values")
    assert design["station_id"].nunique() == 100
    assert (design["value"] >= 0).equals(design["status"] == "ok")


@pytest.mark.parametrize(
    ("name", "load", "kind", "expected"),
    [
        ("colorado", "snow", "serviceability", (0.97, 0.99, 1.02)),
        ("colorado", "snow", "limit", (0.93, 0.97, 1.02)),
        ("kyiv", "snow", "serviceability", (1.10, 1.10, 1.10)),
        ("kyiv", "snow", "limit", (0.99, 0.99, 0.99)),
        ("knmi", "wind", "limit", (0.68, 0.79, 0.84)),
        ("ukraine", "temperature_warm", "serviceability", (-0.1, 0.0, 0.1)),
        ("ukraine", "temperature_warm", "limit", (0.1, 0.6, 1.1)),
        ("ukraine", "temperature_cold", "serviceability", (0.2, 0.6, 0.8)),
        ("ukraine", "temperature_cold", "limit", (-3.6, -2.7, -1.8)),
        ("knmi", "temperature_warm", "serviceability", (-0.3, -0.2, -0.2)),
        ("knmi", "temperature_warm", "limit", (1.2, 2.2, 2.5)),
        ("knmi", "temperature_cold", "serviceability", (0.1, 0.2, 0.3)),
        ("knmi", "temperature_cold", "limit", (-1.7, -1.2, -0.5)),
    ],
)
def test_agreement_of_the_process_model(network, name, load, kind, expected):
    rows = network(name).table("process_values").query("load == @load and kind == @kind")
    in_degrees = load.startswith("temperature")
    gap = rows["value"] - rows["empirical"] if in_degrees else rows["value"] / rows["empirical"]
    assert list(gap.quantile([0.1, 0.5, 0.9])) == pytest.approx(expected, abs=0.15 if in_degrees else 0.015)


def test_the_process_models_low_dutch_wind_is_marked(network):
    limits = network("knmi").table("process_values").query("kind == 'limit'")
    assert limits["note"].str.contains("cross-check only").all()
    is_low = (limits["load"] == "wind") & (limits["value"] < 0.9 * limits["empirical"])
    assert limits["note"].str.contains("10 % below").tolist() == is_low.tolist()
    assert f"at {is_low.sum()} of 12 stations" in (network("knmi").folder / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("file", "ratio"),
    [
        ("isd-lite/725300-2016.gz", 1.06),
        ("isd-lite/725300-2018.gz", 1.06),
        ("rp5/34300.01.01.2016.01.01.2017.1.0.0.ru.csv", 1.13),
    ],
)
def test_agreement_of_the_serviceability_wind_pressure(real_data, reduced, file, ratio):
    table = reduced(*screened(real_data / "weather/native-samples" / file).values(), wind={})
    monthly, whole = table("monthly_statistics"), table("process_statistics")
    seasons = Seasons(**{name: monthly[name].to_numpy()[None] for name in Seasons.__annotations__})
    speed = process_model(seasons, whole["frequency_per_day"].to_numpy(), weibull_density).serviceability(
        0.02
    )
    assert (speed[0] / whole["high_quantile"].item()) ** 2 == pytest.approx(ratio, abs=0.01)


@pytest.fixture(scope="module")
def water_and_depth(real_data, reduced):
    """For each Colorado station with both, its measured maxima and its depths."""
    spec = RecordKeys(variables={"snow_water_equivalent": "wteq_cm", "snow_depth": "snwd_cm"}).record_spec()
    files = sorted((real_data / "weather/snotel-colorado-daily/daily").glob("*.csv"))
    stations = (screened(path, spec) for path in files)
    return [
        (reduced(each["snow_water_equivalent"])("maxima").set_index("year")["value"], each["snow_depth"])
        for each in stations
        if "snow_depth" in each
    ]


@pytest.mark.parametrize(
    ("model", "keys", "winters", "characteristic"),
    [
        ("jcss", {}, (0.81, 1.02, 1.31), (0.91, 1.05, 1.19)),
        ("iso4355", {}, (0.79, 0.99, 1.28), (0.78, 0.95, 1.14)),
        ("sturm", {"snow_class": "alpine"}, (1.06, 1.32, 1.69), (1.07, 1.27, 1.48)),
        ("sturm", {"snow_class": "taiga"}, (0.61, 0.79, 1.09), (0.57, 0.71, 0.88)),
        (
            "hill",
            {"winter_precipitation_mm": 200, "temperature_range_c": 20},
            (0.87, 1.11, 1.48),
            (0.83, 1.03, 1.21),
        ),
        ("constant", {"density_kg_m3": 300}, (0.85, 1.09, 1.50), (0.79, 0.98, 1.22)),
    ],
)
def test_error_of_each_density_model_in_colorado(
    water_and_depth, reduced, model, keys, winters, characteristic
):
    by_winter, by_station = [], []
    for measured, depth in water_and_depth:
        derived = reduced(depth, snow={"density_model": model, **keys})("maxima").set_index("year")["value"]
        shared = measured.index.intersection(derived.index)
        pair = np.array([derived[shared], measured[shared]])
        levels = pair.mean(axis=1) + 2.592 * pair.std(axis=1, ddof=1)
        by_winter.extend(pair[0] / pair[1])
        by_station.append(levels[0] / levels[1])
    assert np.quantile(by_winter, [0.05, 0.5, 0.95]) == pytest.approx(winters, abs=0.015)
    assert np.quantile(by_station, [0.05, 0.5, 0.95]) == pytest.approx(characteristic, abs=0.015)
