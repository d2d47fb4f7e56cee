"""Invented networks that mislead a plain fit. The right values were worked out apart from the product."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from loadatlas import fit_file, fit_frame
from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.fits.models import stored_fits
from loadatlas.pipelines.fits.settings import FitSettings
from loadatlas.pipelines.maps.site import site_values

pytestmark = pytest.mark.usefixtures("module_without_print")

SNOW = """name = "n"
[stations]
path = "stations.csv"
[[maxima]]
path = "maxima.csv"
load = "snow"
[loads.snow]
"""
TARGETED = 'return_periods = [700]\n[[targeted_loads]]\nload = "snow"\n'
WARM = 'name = "n"\n[[maxima]]\npath = "maxima.csv"\nload = "temperature_warm"\n[loads.temperature]\n'


@pytest.fixture
def case(repository, tmp_path):
    return lambda name: shutil.copytree(repository / "tests/cases/networks" / name, tmp_path / name)


def levels(run, period=50, load="snow"):
    rows = run.table("station_values").query(f"return_period_years == {period} and load == '{load}'")
    return rows.set_index("station_id")


def warned(run, words):
    return [each for each in run.manifest["warnings"] if words in each]


def test_a_heavy_tail_is_found_sized_and_given_its_remedy(case, run_toml):
    run = run_toml(case("heavy-tail-network"), SNOW)
    checks = run.table("network_checks").set_index("check")
    assert checks["is_finding"].to_dict() == {"trend": False, "tail": True, "rejected_fits": True}
    assert checks["found"]["rejected_fits"] == 25
    (tail,) = warned(run, "heavier than the gumbel")
    assert 'distribution = "auto" under [loads.snow]' in tail
    assert "shape, 0.19" in tail  # 0.22 by the likelihood of all 3,600 values


def test_the_terminal_shows_a_finding_among_many_warnings(case, cli):
    folder = case("heavy-tail-network")
    for k in range(9):
        (folder / f"m{k}.csv").write_text(f"station_id,year,snow_pa\nX{k},2000,-5\nX{k},2001,500\n")
    (folder / "project.toml").write_text(SNOW.replace("maxima.csv", "m*.csv"))
    shown = cli("run", folder / "project.toml", "--direct").err
    assert "more warnings" in shown
    assert "heavier than the gumbel" in shown


@pytest.mark.slow
def test_auto_finds_the_heavy_tail_in_the_values_and_in_the_stored_laws(case, run_toml):
    folder = case("heavy-tail-network")
    run = run_toml(folder, SNOW + 'distribution = "auto"\n' + TARGETED)
    assert levels(run)["value"].median() == pytest.approx(1910, rel=0.05)
    rare = levels(run, 700)
    assert rare["value"].median() == pytest.approx(3980, rel=0.05)
    assert (rare["upper"] > 3980).sum() > 48  # 10 of the 60 by Gumbel
    assert run.table("targeted_loads")["value"].median() == pytest.approx(5830, rel=0.07)
    assert stored_fits(run, "snow").models.return_level(700) == pytest.approx(rare["value"].to_numpy())
    (chosen,) = run.table("model_choice").query("is_chosen").itertuples()
    assert (chosen.distribution, chosen.method) == ("gev", rare["method"].iloc[0])
    assert "held-out years best" in chosen.reason
    assert not warned(run, "heavier")
    (keys,) = re.findall(r"To keep that model, set (.*)\.", warned(run, "chose")[0])
    named = run_toml(folder, SNOW + re.sub(", | and ", "\n", keys) + "\nreturn_periods = [700]")
    pd.testing.assert_frame_equal(levels(named, 700), rare)


def write_snow(folder, values, longitude=None):
    ids = [f"S{k}" for k in range(len(values))]
    wide = pd.DataFrame(
        values, pd.Index(ids, name="station_id"), pd.RangeIndex(2020 - len(values[0]), 2020, name="year")
    )
    wide.stack().rename("snow_pa").to_csv(folder / "maxima.csv")
    east = 25 + np.arange(len(ids)) / 4 if longitude is None else longitude
    places = {"station_id": ids, "latitude": 50.0, "longitude": east, "elevation_m": 100}
    pd.DataFrame(places).to_csv(folder / "stations.csv", index=False)
    return folder


@pytest.mark.parametrize("count", [2, 20])
def test_auto_keeps_gumbel_on_a_sound_network_and_nothing_warns(tmp_path, run_toml, count):
    folder = write_snow(tmp_path, np.random.default_rng(0).gumbel(900, 200, (count, 40)))
    plain, auto = levels(run_toml(folder, SNOW)), run_toml(folder, SNOW + 'distribution = "auto"')
    pd.testing.assert_frame_equal(levels(auto), plain)
    assert not warned(auto, "snow: the")
    assert list(auto.table("model_choice")["is_chosen"]) == [True, False, False, False]


def test_rejections_are_put_down_to_rounding_only_when_that_explains_them(tmp_path, run_toml):
    values = (np.random.default_rng(0).gumbel(9, 1.3, (40, 60)).round() * 100).clip(100)
    run = run_toml(write_snow(tmp_path, values), SNOW)
    (check,) = run.table("network_checks").query("check == 'rejected_fits'").itertuples()
    assert check.found > 20
    assert not check.is_finding
    assert "Once the rounding" in check.summary


def test_a_shared_warming_is_found_and_sized(case, run_toml):
    run = run_toml(case("warming-unflagged"), WARM)
    (trend,) = run.table("network_checks").query("check == 'trend'").itertuples()
    assert trend.found == pytest.approx(0.065, abs=0.003)
    (warning,) = warned(run, "rise by 3.5 °C from 1970 to 2025")
    assert "reference_year = 2025 under [loads.temperature]" in warning


@pytest.mark.parametrize("keys", ["", 'distribution = "auto"'])
def test_a_trend_does_not_pass_for_a_light_tail(case, run_toml, keys):
    folder = case("warming-unflagged")
    maxima = pd.read_csv(folder / "maxima.csv")
    maxima["t_c"] = np.random.default_rng(0).gumbel(27, 0.6, len(maxima)) + 0.065 * (maxima["year"] - 2025)
    maxima.to_csv(folder / "maxima.csv", index=False)
    run = run_toml(folder, WARM + keys)
    assert list(run.table("network_checks").query("is_finding")["check"]) == ["trend"]
    assert set(run.table("fit_parameters").query("load == 'temperature_warm'")["distribution"]) == {"gumbel"}


def test_auto_says_when_shared_storms_could_hide_a_heavy_tail(tmp_path, run_toml):
    one_record = stats.genextreme.ppf((np.arange(40) + 0.5) / 40, -0.1, 900, 200)
    values = np.random.default_rng(0).permutation(one_record) * np.linspace(1, 2, 10)[:, None]
    run = run_toml(write_snow(tmp_path, values), SNOW + 'distribution = "auto"')
    assert set(levels(run)["distribution"]) == {"gumbel"}
    assert 'pooling = "shape"' in warned(run, "too few separate storms")[0]


def test_a_reference_year_moves_the_values_and_the_laws_and_widens_the_intervals(case, run_toml):
    folder = case("warming-unflagged")
    now, later = (run_toml(folder, f"{WARM}reference_year = {year}") for year in (2025, 2050))
    values, future = (levels(run, load="temperature_warm") for run in (now, later))
    assert values["value"].median() == pytest.approx(33.6, abs=0.1)
    assert (future["value"] - values["value"]).to_numpy() == pytest.approx(25 * 0.065, abs=0.08)
    assert (future["upper"] - future["value"] > values["upper"] - values["value"]).all()
    assert (future["shared_error"] > values["shared_error"]).all()
    assert stored_fits(later, "temperature_warm").models.return_level(50) == pytest.approx(future["value"])
    assert set(later.table("fit_parameters")["reference_year"]) == {2050}
    assert not warned(now, "take them as steady")


@pytest.mark.parametrize("year", [1950, 2100])
def test_a_reference_year_far_beyond_the_record_is_refused(case, run_toml, year):
    with pytest.raises(InputError, match=f"{year} is too far beyond .* speaks for 1970 to 2053"):
        run_toml(case("warming-unflagged"), f"{WARM}reference_year = {year}")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ('distribution = "auto"\nmethod = "mle"', "Leave out method"),
        ('distribution = "auto"\npooling = "shape"', "Leave out pooling"),
        ('distribution = "gpd"\nreference_year = 2020', "not peaks"),
    ],
)
def test_keys_that_contradict_each_other_are_refused(tmp_path, run_toml, keys, cause):
    with pytest.raises(InputError, match=cause):
        run_toml(write_snow(tmp_path, np.ones((1, 10))), SNOW + keys)


def test_a_single_series_cannot_use_what_needs_a_network():
    series = pd.Series(np.arange(20.0), name="snow")
    with pytest.raises(InputError, match="for a project"):
        fit_file(series, FitSettings(reference_year=2020))
    with pytest.raises(InputError, match="for a project"):
        fit_frame(series, distribution="auto")


@pytest.mark.slow
def test_snowless_stations_inform_the_map_and_those_left_off_are_named(case, run_toml):
    folder = case("snowless-stations-map")
    with (folder / "maxima.csv").open("a") as maxima:
        maxima.write("short,2000,500\n")
    run = run_toml(
        folder, (folder / "project.toml").read_text() + "\nelevation = false\nmost_code_zones = 0\n"
    )
    values = levels(run)["value"]
    assert (values == 0).sum() == 16
    assert values[["S59", "S40"]].to_numpy() == pytest.approx([226, 346], rel=0.25)
    assert run.table("map_layers")["n_stations"][0] == 60
    snowless = run.table("stations").set_index("station_id")[values == 0].reset_index(drop=True)
    mapped = site_values(run, snowless[["latitude", "longitude", "elevation_m"]])["value"]
    assert mapped.median() < 20
    assert mapped.max() < 200  # at the edge of the snow
    seldom = site_values(run, run.table("stations").query("station_id in ['S40', 'S59']"))
    assert (seldom["characteristic"].to_numpy() > [346, 226]).all()
    assert seldom["value"].to_numpy() == pytest.approx([346, 226], rel=0.25)
    assert warned(run, "Left off the snow map for want of a value: short.")


@pytest.mark.parametrize(
    "keys", ["", 'distribution = "lognormal"', 'distribution = "gev"\npooling = "shape"']
)
def test_rare_snow_has_one_law_in_the_values_and_in_the_parameters(tmp_path, run_toml, keys):
    values = np.random.default_rng(0).gumbel(900, 200, (7, 40))
    values[0], values[1, 3:], values[2, 1:] = 0, 0, 0
    run = run_toml(write_snow(tmp_path, values, [10, 11, 12, 25, 26, 27, 28]), SNOW + keys)
    found, stored = levels(run), stored_fits(run, "snow")
    assert list(found["status"]) == ["ok"] * 7
    assert found["value"]["S0"] == 0 < found["value"]["S2"] < found["value"]["S1"] < found["upper"]["S1"]
    assert stored.models.return_level(50) == pytest.approx(found["value"].to_numpy())
    assert stored.station("S0").cdf(1.0) == 1
    assert (stored.station("S1").method, stored.station("S4").method) == tuple(found["method"][["S1", "S4"]])


def test_zeros_beside_a_snowy_station_are_not_believed(tmp_path, run_toml):
    values = np.random.default_rng(0).gumbel(900, 200, (4, 40))
    values[0] = 0
    run = run_toml(write_snow(tmp_path, values), SNOW)
    assert np.isnan(levels(run)["value"]["S0"])
    assert levels(run)["status"]["S0"].endswith("yet S1 nearby has snow in most winters")
    assert warned(run, "no value for S0")


@pytest.mark.parametrize("name", ["rounded.csv", "unrounded.csv"])
def test_rounding_is_not_blamed_for_a_wrong_law(repository, name):
    found = fit_file(repository / "tests/cases/networks/rounding-blamed" / name)
    (rejection,) = (each for each in found.warnings if "rejects" in each)
    assert rejection.endswith("--compare shows others.")


def test_rounding_is_blamed_where_it_is_the_cause():
    values = np.random.default_rng(1).gumbel(20, 1.2, 150)
    assert not [each for each in fit_file(pd.Series(values, name="gust")).warnings if "rejects" in each]
    assert any(
        "rounding of the values is why" in each
        for each in fit_file(pd.Series(values.round(), name="gust")).warnings
    )


@pytest.mark.filterwarnings("error")
def test_a_short_record_gives_no_numerical_warning():
    settings = FitSettings(distribution="gev", method="lmoments", min_years=5)
    found = fit_file(pd.Series([3.1, 3.3, 3.2, 5.9, 3.4], name="level"), settings)
    assert found.lower < found.return_level < found.upper
