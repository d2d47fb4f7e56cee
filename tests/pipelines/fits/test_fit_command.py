import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from loadatlas.datasets.worked import worked_path
from loadatlas.pipelines.fits.plots import plot_fit
from loadatlas.pipelines.fits.single.analysis import fit_file
from loadatlas.stats import fit_maxima

MARIUPOL = worked_path("mariupol_snow")
VALUES = np.random.default_rng(0).gumbel(100, 25, 8000).round(1)
DAYS = pd.date_range("1990-01-01", "2009-12-31")
MONTHS = pd.date_range("1990-01-01", periods=240, freq="MS")


@pytest.fixture
def table(tmp_path):
    def write(**columns):
        pd.DataFrame(columns).to_csv(tmp_path / "series.csv", index=False)
        return tmp_path / "series.csv"

    return write


def test_mariupol_matches_the_textbook(cli):
    found = cli("fit", MARIUPOL, "--json").json
    assert (found["n"], found["shape"], found["unit"]) == (37, 0, "Pa")
    assert [found["location"], found["scale"]] == pytest.approx([167.4, 138.5], abs=0.05)
    assert found["return_level"] == pytest.approx(167.4 + 138.5 * 3.9019, abs=0.3)
    assert found["lower"] < found["return_level"] < found["upper"]


@pytest.mark.parametrize(("period", "printed"), [(20, 582), (50, 709), (100, 805), (150, 861), (200, 901)])
def test_mariupol_hand_formula_matches_the_textbook(period, printed):
    levels = fit_file(MARIUPOL, return_period=period).levels.set_index("return_period_years")
    assert levels["shortcut"][period] == pytest.approx(printed, abs=0.5)


def test_a_gev_defaults_to_likelihood_with_a_profile_interval(cli):
    found = cli("fit", MARIUPOL, "--distribution", "GEV", "--json").json
    assert (found["method"], found["interval"]) == ("mle", "profile")
    assert found["return_level"] == pytest.approx(917.3, abs=0.05)


def test_the_text_shows_the_level_and_the_best_candidate(cli):
    lines = cli("fit", MARIUPOL, "--compare").out.splitlines()
    assert lines[0].split()[:4] == ["50-year", "level", "707.7", "Pa"]
    assert [line.split()[0] for line in lines if line.endswith("True")] == ["lognormal"]


def test_fremantle_and_rain_are_reached_from_the_command(cli, real_data):
    options = ["--column", "sea_level_m", "--distribution", "gev", "--trends", "--covariate", "soi", "--json"]
    fitted = cli("fit", real_data / "reference/fremantle/data.csv", *options).json["covariate_fits"]
    assert [row["slope"] for row in fitted] == pytest.approx([0.00203333, 0.06188902], rel=1e-3)
    options = ["--threshold", "30", "--per-year", "365", "--return-period", "100", "--json"]
    rain = cli("fit", real_data / "reference/rain/data.csv", *options).json
    assert [rain[key] for key in ("n", "return_level", "lower", "upper")] == pytest.approx(
        [152, 106.3, 80.86, 185], abs=0.05
    )


def test_a_daily_record_is_reduced_to_annual_maxima(cli, table, tmp_path):
    summer_peaks = VALUES[: len(DAYS)] - 300 * np.cos(2 * np.pi * DAYS.day_of_year / 365)
    outcome = cli(
        "fit", table(date=DAYS[::-1], flow=summer_peaks[::-1]), "--json", "--plot", tmp_path / "a.png"
    )
    expected = fit_maxima(pd.Series(summer_peaks).groupby(DAYS.year).max())
    assert outcome.json["return_level"] == pytest.approx(expected.return_level(50)[0])
    assert "dated record" in outcome.err
    assert all((tmp_path / name).read_bytes().startswith(b"\x89PNG") for name in ("a.png", "a_seasons.png"))


def test_a_record_of_winters_only_has_its_full_number_of_years(cli, table):
    winters = DAYS[DAYS.month <= 3]
    found = cli(
        "fit", table(date=winters, gust=VALUES[: len(winters)]), "--threshold", 180, "--gap-days", 0, "--json"
    )
    assert found.json["blocks_per_year"] == pytest.approx(np.sum(VALUES[: len(winters)] > 180) / 20)


@pytest.mark.parametrize(
    "when",
    [{"date": MONTHS}, {"date": MONTHS.strftime("%Y-%m")}, {"year": MONTHS.year, "month": MONTHS.month}],
)
def test_monthly_maxima_must_be_declared(cli, table, when):
    path = table(**when, wind=VALUES[:240])
    assert "--per-year" in cli("fit", path).err
    found = cli("fit", path, "--per-year", 12, "--trends", "--json").json
    assert found["return_level"] == pytest.approx(fit_maxima(VALUES[:240]).return_level(600)[0])
    yearly = VALUES[:240].reshape(20, 12).max(axis=1)
    assert found["trends"][0]["slope_per_year"] == pytest.approx(stats.theilslopes(yearly).slope)


@pytest.mark.parametrize(
    "when",
    [
        {"winter": [f"{year}/{(year + 1) % 100:02}" for year in range(1979, 2009)]},
        {"Jahr": range(1980, 2010)},
        {"date": [f"{year}-02-10" for year in range(1980, 2010)]},
    ],
)
def test_cold_winters_get_low_levels_and_a_dated_break(cli, table, when):
    path = table(**when, lowest=-VALUES[:30] / 10 - 20 * (np.arange(30) < 15))
    assert "add --minima" in cli("fit", path).err
    found = cli("fit", path, "--minima", "--trends", "--json").json
    assert found["lower"] < found["return_level"] < found["upper"] < -30
    assert found["trends"][0]["break_year"] == 1995


def test_zeros_are_a_point_mass_unless_kept(cli, table):
    path = table(snow=[*VALUES[:30], *[0] * 10])
    assert cli("fit", path, "--json").json["zero_share"] == 0.25
    assert cli("fit", path, "--keep-zeros", "--json").json["zero_share"] == 0


def test_a_rejected_model_is_warned_of_with_its_likely_cause(cli, table):
    assert "--compare shows others" in cli("fit", MARIUPOL, "--distribution", "normal").err
    assert "coarse rounding" in cli("fit", table(wind=(VALUES[:200] / 25).round())).err


def test_the_variables_of_a_long_table_are_not_mixed(cli, table):
    path = table(variable=["snow_depth", "wind_gust"] * 20, value=VALUES[:40], unit=["mm", "m/s"] * 20)
    assert "snow_depth, wind_gust" in cli("fit", path).err
    found = cli("fit", path, "--column", "wind_gust", "--json").json
    assert (found["location"], found["unit"]) == (fit_maxima(VALUES[1:40:2]).location[0], "m/s")


def test_monthly_maxima_with_strong_seasons_are_warned_of(cli, table):
    assert cli("fit", table(date=MONTHS, x=VALUES[:240]), "--per-year", 12).err == ""
    seasonal = VALUES[:240] + 200 * np.cos(2 * np.pi * MONTHS.month / 12)
    assert "hardly one population" in cli("fit", table(date=MONTHS, x=seasonal), "--per-year", 12).err


def test_two_records_in_one_are_warned_of(cli, table):
    path = table(town=["a", "b"] * 4000, date=DAYS[:4000].repeat(2), gust=VALUES)
    assert "4000 of 8000 rows repeat" in cli("fit", path).err


def test_an_archive_is_sent_to_its_reader(cli, tmp_path):
    lines = [f"UPM000333452001{month:02}SNWD{'   10  S' * 31}\n" for month in (1, 3)]
    (tmp_path / "kyiv.dly").write_text("".join(lines))
    assert "loadatlas read" in cli("fit", tmp_path / "kyiv.dly").err


def test_a_plain_trend_and_a_likely_code_are_warned_of(cli, table):
    years = np.arange(1980, 2020)
    assert cli("fit", table(year=years, snow=VALUES[:40])).err == ""
    assert "rise over the years" in cli("fit", table(year=years, snow=VALUES[:40] + 3 * (years - 1980))).err
    path = table(snow=[*VALUES[:40], -99])
    assert "the code -99" in cli("fit", path).err
    assert cli("fit", path, "--json").json["n"] == 40
    assert "--missing=-9" in cli("fit", table(snow=[*VALUES[:40], -9])).err


def test_levels_above_a_far_datum_keep_their_digits(cli, table):
    path = table(level_m=1234 + VALUES[:40] / 100)
    assert cli("fit", path).out.count(f"{fit_file(path).return_level:.2f}") >= 2


def test_one_of_several_stations_must_be_chosen(cli, table):
    path = table(station=["a"] * 20 + ["b"] * 15, snow=VALUES[:35])
    assert '--station "a"' in cli("fit", path).err
    assert cli("fit", path, "--station", "b", "--json").json["n"] == 15


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({"x": [1, 2, 4]}, "", "too few years: 3, 10 needed"),
        ({"x": [5] * 20}, "", "constant series"),
        ({"x": VALUES[:20]}, "--distribution gumble", 'Did you mean "gumbel"?'),
        ({"x": VALUES[:20]}, "--return-period 1", "over 1"),
        ({"x": VALUES[:20]}, "--interval profile", "needs the method mle"),
        ({"x": VALUES[:20]}, "--trends", 'Add a column "year"'),
        ({"x": VALUES[:20]}, "--threshold 90", "--per-year 365"),
        ({"x": VALUES[:20]}, "--threshold 900 --per-year 1", "Lower the threshold"),
        ({"x": VALUES[:20]}, "--gap-days 2", "is for peaks"),
        ({"x": VALUES[:20]}, "--plot plot.txt", ".png"),
        ({"x": VALUES[:20]}, "--covariate x", "Name another"),
        ({"x": VALUES[:20]}, "--distribution gev --bootstrap-samples 500", 'interval = "bootstrap"'),
        ({"date": DAYS[:400], "x": VALUES[:400]}, "--per-year 12", "has 365 values, not 12"),
        ({"date": MONTHS[::6], "x": VALUES[:40]}, "", "has 2 values, not 1"),
        ({"day": range(4000), "x": VALUES[:4000]}, "", "observations, not extremes"),
        ({"x": VALUES[:4000]}, "--per-year 365", "--distribution gpd"),
        ({"x": VALUES[:20], "unit": ["mm", "kt"] * 10}, "", "one kind of unit"),
    ],
)
def test_bad_input_exits_with_its_cause(cli, table, columns, options, message):
    outcome = cli("fit", table(**columns), *options.split())
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_the_plot_shows_the_fitted_curve_and_every_observation():
    fit = fit_file(MARIUPOL)
    levels, quantiles = plot_fit(fit).axes
    periods, curve = levels.lines[0].get_data()
    assert curve == pytest.approx(stats.gumbel_r.isf(1 / periods, fit.location, fit.scale))
    assert list(quantiles.lines[1].get_ydata()) == sorted(np.loadtxt(MARIUPOL, skiprows=1))


def test_a_plain_fit_imports_nothing_slow():
    script = (
        "import sys; from loadatlas.pipelines.cli.app import build_app;"
        "build_app()(['fit', sys.argv[1]], standalone_mode=False);"
        "print({'prefect', 'matplotlib', 'scipy.stats', 'statsmodels'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script, MARIUPOL], capture_output=True, check=True)
    assert done.stdout.splitlines()[-1] == b"set()"
