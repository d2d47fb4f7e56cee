"""The peaks between wind reports, and the calibration of snow density."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from scipy.special import ndtr

from loadatlas.pipelines.fits.models import stored_fits
from loadatlas.pipelines.loads.cautions import spacing_cautions
from loadatlas.stats import fit_maxima

HOURS = np.arange("1940-01-01T00", "2020-01-01T00", dtype="datetime64[h]")


@pytest.fixture(scope="module")
def hourly_mps():
    score = lfilter([1], [1, -0.95], np.random.default_rng(5).standard_normal(len(HOURS)))
    return 6 * (-np.log(ndtr(-score / score.std()))) ** (1 / 1.8)


@pytest.fixture
def maxima_of(series, reduced):
    def maxima(time, speed, keys=(), **wind):
        record = series("wind_speed", time, speed, **{"averaging_s": 600} | dict(keys))
        return reduced(record, wind=wind)("maxima")

    return maxima


def level(maxima, per_year=1):
    return fit_maxima(maxima["value"].to_numpy(), blocks_per_year=per_year).return_level(50)[0]


@pytest.mark.parametrize("step", [3, 6])
def test_thinned_wind_gives_the_hourly_pressure(hourly_mps, maxima_of, step):
    dense = maxima_of(HOURS, hourly_mps)
    assert set(dense["correction_factor"]) == {1}
    thinned = [maxima_of(HOURS[k::step], hourly_mps[k::step]) for k in range(step)]
    assert 0.95 < np.mean([level(each) for each in thinned]) / level(dense) < 1.06
    assert set(thinned[0]["report_spacing_h"]) == {step}
    plain = maxima_of(HOURS[::step], hourly_mps[::step], spacing_correction=False)
    assert list(plain["value"] * thinned[0]["correction_factor"]) == pytest.approx(list(thinned[0]["value"]))


def test_each_year_is_corrected_for_its_own_spacing(hourly_mps, maxima_of):
    kept = (np.datetime64("1980") <= HOURS) | (np.arange(len(HOURS)) % 6 == 0)
    pressure, speed = (
        maxima_of(HOURS[kept], hourly_mps[kept], fit_to=each) for each in ("pressure", "speed")
    )
    assert list(pressure["correction_factor"] > 1.08) == list(pressure["year"] < 1980)
    assert list(pressure["value"]) == pytest.approx(list(0.61 * speed["value"] ** 2))


def test_hourly_years_are_raised_to_the_stations_own_denser_ones(maxima_of):
    time = np.arange("2001-01-01T00:00", "2005-01-01T00:00", 10, dtype="datetime64[m]")
    time = time[(np.datetime64("2003") <= time) | (np.arange(len(time)) % 6 == 0)]
    found = maxima_of(time, np.random.default_rng(0).uniform(1, 20, len(time)))
    assert list(found["correction_factor"]) == pytest.approx([1.133, 1.133, 1, 1])
    assert not any("unbroken" in each for each in spacing_cautions(found.assign(station_id="A"), "hourly"))


def test_the_default_says_what_hourly_reports_still_miss(hourly_mps, maxima_of):
    found = maxima_of(HOURS[:20_000], hourly_mps[:20_000]).assign(station_id="A")
    (warning,) = spacing_cautions(found, "hourly")
    assert 'about 13 % more pressure, which spacing_correction = "continuous"' in warning


def test_a_few_missing_reports_and_a_long_gap_are_no_spacing(hourly_mps, maxima_of):
    kept = (np.random.default_rng(0).random(len(HOURS)) > 0.03) & (np.arange(len(HOURS)) % 8766 > 500)
    assert set(maxima_of(HOURS[kept], hourly_mps[kept])["correction_factor"]) == {1}


def test_hourly_means_are_not_raised_twice_towards_a_continuous_record(hourly_mps, maxima_of):
    factors = [
        maxima_of(HOURS, hourly_mps, {"averaging_s": each}, spacing_correction="continuous")[
            "correction_factor"
        ][0]
        for each in (600, 3600)
    ]
    assert factors == pytest.approx([1.06**2, 1], abs=0.015)


def test_a_daily_summary_of_reports_is_treated_as_those_reports(hourly_mps, maxima_of):
    days = HOURS[::24]
    for step, tolerance in ((1, 1e-9), (3, 0.03)):
        keys = {"averaging_s": 120, "is_daily_peak": True, "report_step_s": np.full(len(days), 3600.0 * step)}
        summary = maxima_of(days, hourly_mps[::step].reshape(len(days), -1).max(axis=1), keys)
        reports = maxima_of(HOURS[::step], hourly_mps[::step], {"averaging_s": 120})
        assert list(summary["value"]) == pytest.approx(list(reports["value"]), rel=tolerance)


def test_each_value_is_brought_to_ten_minutes_by_its_own_averaging_time(maxima_of):
    days = np.arange("2001-01-01", "2004-01-01", dtype="datetime64[D]")
    keys = {"averaging_s": 120, "is_daily_peak": True, "each_averaging_s": np.repeat([45.0, 120, 600], 365)}
    found = maxima_of(days, 20.0, keys, fit_to="speed")
    assert list(found["value"] / 20) == pytest.approx([1.06 / 1.25, 1.06 / 1.17, 1])


@pytest.mark.parametrize(
    ("name", "per_hour", "correction"), [("london_hourly", 1, "hourly"), ("mast_40m", 6, "continuous")]
)
def test_thinned_real_wind_gives_the_dense_pressure(real_data, maxima_of, name, per_hour, correction):
    table = pd.read_csv(real_data / f"weather/wind-storm-peaks/{name}.csv.gz", index_col=0, parse_dates=True)
    dense = table.iloc[:, 0].groupby(level=0).first().asfreq(f"{60 // per_hour}min")

    def pressure(speed):
        keys = {"block": "month", "spacing_correction": correction}
        return level(maxima_of(speed.index.to_numpy(), speed.to_numpy(), **keys), 12)

    for step in (3 * per_hour, 6 * per_hour):
        shares = [pressure(dense[k::step]) / pressure(dense) for k in range(0, step, per_hour // 2 or 1)]
        assert 0.95 < np.mean(shares) < 1.06


DAYS = pd.date_range("1990-10-01", "2015-09-30")
DEPTHS = """name = "depths"
[[records]]
path = "depth.csv"
variables.snow_depth = { column = "depth_mm", unit = "mm" }
"""
WATER = """[[records]]
path = "water.csv"
variables.snow_water_equivalent = { column = "water_mm", unit = "mm" }
"""
READY_MADE = '[[maxima]]\npath = "deepest.csv"\nload = "snow_depth"\ncolumn = "depth_mm"\n'
MODEL = '[loads.snow]\ndensity_model = "constant"\ndensity_kg_m3 = 200\n'


@pytest.fixture(scope="module")
def run_depths(tmp_path_factory, run_toml):
    """Snow of 240 kg/m³. Stations 0 to 5 measure its water, 6 does not, and R has only 6's deepest days."""
    folder = tmp_path_factory.mktemp("depths")
    winter, day = np.divmod(np.arange(len(DAYS)) + 0.5, 365.25)
    peaks = np.random.default_rng(0).gumbel(500, 120, (7, 25))
    depth = peaks[:, winter.astype(int)] * np.interp(day.round(), [50, 130, 135, 180], [0, 1, 1, 0])
    rows = pd.DataFrame({"station_id": np.arange(7).repeat(len(DAYS)), "date": np.tile(DAYS, 7)})
    rows.assign(depth_mm=depth.ravel().round(2)).to_csv(folder / "depth.csv", index=False)
    rows.assign(water_mm=0.24 * depth.ravel().round(2)).query("station_id < 6").to_csv(
        folder / "water.csv", index=False
    )
    deepest = {"station_id": "R", "year": range(1991, 2016), "depth_mm": peaks[6].round(2)}
    pd.DataFrame(deepest).to_csv(folder / "deepest.csv", index=False)
    return lambda text: run_toml(folder, DEPTHS + text)


def fifty(run):
    return run.table("station_values").query("return_period_years == 50").set_index("station_id")


@pytest.mark.slow
def test_water_from_a_second_table_calibrates_the_stations_without_it(run_depths):
    run, plain = (run_depths(WATER + READY_MADE + MODEL + keys) for keys in ("calibrate_density = true", ""))
    factor = run.table("density_calibration").set_index("station_id")["factor"]["6"]
    assert factor == pytest.approx(1.2, abs=0.01)
    values = fifty(run)
    assert list(values["value"] / fifty(plain)["value"]) == pytest.approx([1] * 6 + [factor] * 2)
    assert set(run.table("maxima").query("station_id in ['6', 'R']")["correction_factor"]) == {factor}
    assert stored_fits(run, "snow").models.return_level(50) == pytest.approx(values["value"].to_numpy())
    assert list(values["shared_error"] > 0) == [False] * 6 + [True] * 2
    assert values["shared_error"]["6"] < fifty(plain)["shared_error"]["6"] / 3
    means = [
        each.table("monthly_statistics").query("station_id == '6'")["mean"].sum() for each in (run, plain)
    ]
    assert means[0] / means[1] == pytest.approx(factor)


@pytest.mark.slow
def test_an_uncalibrated_model_carries_its_error_into_the_interval(run_depths):
    run, exact = (run_depths(MODEL + keys) for keys in ("", "density_error = 0"))
    wide, narrow = (np.log(fifty(each)["upper"] / fifty(each)["value"]) / 1.96 for each in (run, exact))
    assert np.sqrt(wide**2 - narrow**2).to_numpy() == pytest.approx(np.hypot(0.15, 0.1), rel=1e-3)
    assert run.table("fit_parameters")["density_error"].to_numpy() == pytest.approx(np.hypot(0.15, 0.1))
    assert any("not calibrated on this network" in each for each in run.manifest["warnings"])


@pytest.mark.slow
def test_peaks_are_calibrated_as_maxima_are(run_depths):
    peaks = WATER + MODEL + 'distribution = "exponential"\n'
    values, plain = (fifty(run_depths(peaks + keys))["value"] for keys in ("calibrate_density = true", ""))
    assert list(values / plain) == pytest.approx([1] * 6 + [1.2], abs=0.01)
