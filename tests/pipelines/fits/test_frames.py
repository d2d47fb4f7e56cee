import numpy as np
import pandas as pd
import pytest
from scipy import stats

from loadatlas import InputError, assess_material, fit_file, fit_frame
from loadatlas.stats import fit_maxima

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def wide():
    values = np.random.default_rng(0).gumbel([300, 500, 900], 100, (40, 3))
    return pd.DataFrame(values, index=range(1981, 2021), columns=["Lviv", "Kyiv", "Odesa"])


@pytest.fixture
def long(wide):
    return wide.rename_axis("year").reset_index().melt("year", var_name="station", value_name="snow_pa")


def test_mariupol_gets_the_textbooks_parameters_and_the_level_of_its_file(repository):
    path = repository / "datasets" / "worked" / "mariupol_snow.csv"
    series, from_file = pd.read_csv(path)["snow_load_pa"], fit_file(path)
    row = fit_frame(series).loc["snow_load_pa"]
    assert (row["location"], row["scale"]) == pytest.approx((167.4, 138.5), abs=0.05)
    assert (row["value_50"], row["upper_50"]) == (from_file.return_level, from_file.upper)
    assert fit_file(series).return_level == from_file.return_level


def test_each_column_matches_scipy(wide):
    found = fit_frame(wide, method="mle", return_periods=[200])
    assert found.index.tolist() == ["Lviv", "Kyiv", "Odesa"]
    outside = [stats.gumbel_r.isf(1 / 200, *stats.gumbel_r.fit(wide[name])) for name in wide]
    assert found["value_200"].tolist() == pytest.approx(outside, rel=1e-6)


@pytest.mark.parametrize(
    "spelt",
    [
        lambda frame: frame.rename_axis("Year").reset_index(),
        lambda frame: frame.reset_index(drop=True),
        lambda frame: frame.reset_index(),
        lambda frame: frame.reset_index(drop=True).rename_axis("Unnamed: 0").reset_index(),
        lambda frame: frame.set_axis(pd.date_range("1981", periods=40, freq="YE", tz="UTC")),
        lambda frame: frame.set_axis(pd.period_range("1981", periods=40, freq="Y")),
        lambda frame: frame.set_axis([f"{year - 1}/{year % 100:02d}" for year in frame.index]),
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
        lambda frame: frame.astype(object),
        lambda frame: frame[::-1],
    ],
)
def test_the_spelling_of_a_frame_does_not_matter(wide, spelt):
    pd.testing.assert_frame_equal(fit_frame(spelt(wide), interval="none"), fit_frame(wide, interval="none"))


def test_a_long_frame_in_any_order_equals_the_wide_one(wide, long):
    expected = fit_frame(wide).rename_axis("station")
    shuffled = long.sample(frac=1, random_state=0)
    for found in (
        fit_frame(shuffled, by="station", column="snow_pa"),
        fit_frame(shuffled.set_index(["station", "year"])["snow_pa"], by="station"),
        fit_frame(shuffled.assign(oblast="x"), by=["oblast", "station"]).loc["x"],
    ):
        pd.testing.assert_frame_equal(found.loc[expected.index], expected)


def test_a_station_without_a_fit_keeps_its_row_and_changes_no_other(wide):
    wide.iloc[:8, 0] = 0
    odd = wide.assign(
        empty=np.nan, short=wide["Kyiv"][:4], flat=7, coded=wide["Kyiv"].mask(wide.index < 1984, -99)
    )
    found = fit_frame(odd)
    assert found["status"][3:6].str[:9].tolist() == ["no values", "too few y", "constant "]
    assert found["value_50"][3:6].isna().all()
    assert found["note"]["coded"].startswith('"coded" is taken for no value where it holds the code -99')
    assert found["n_blocks"]["coded"] == 37
    doubtful = odd["coded"].replace(-99, -1)
    assert "missing=[-1]" in fit_frame(doubtful)["note"]["coded"]
    assert fit_frame(doubtful, missing=[-1])["n_blocks"]["coded"] == 37
    pd.testing.assert_frame_equal(found[:3], fit_frame(wide))


def test_minima_mirror_maxima(wide):
    assert fit_frame(-wide, minima=True)["lower_50"].tolist() == pytest.approx(-fit_frame(wide)["upper_50"])


def test_daily_records_are_reduced_to_their_annual_extremes():
    days = pd.date_range("1990", "2009-12-31")
    daily = pd.DataFrame({33345: np.random.default_rng(0).weibull(2, len(days))}, index=days)
    assert fit_frame(daily)["n_blocks"][33345] in (19, 20)
    assert fit_frame(daily, distribution="gpd")["status"][33345] == "ok"


def test_several_values_to_a_year_get_no_level(wide):
    assert fit_frame(pd.concat([wide, wide]))["status"].str.contains("has 2 values").all()


def test_frames_of_the_wrong_shape_are_refused(wide, long):
    for frame, keys, message in [
        (wide.T, {}, "frame.T"),
        (wide.T.reset_index(drop=True), {}, "frame.T"),
        (pd.concat([wide, wide.sum().to_frame("total").T]), {}, "row of totals"),
        (long, {}, 'under missing for "no value".* by='),
        (long, {"by": "staton"}, 'Did you mean "station"'),
        (long.assign(station=long["station"].shift()), {"by": "station"}, "row 1: the station is not named"),
        (wide[:0], {}, "empty"),
        (wide, {"distribution": "gumble"}, "gumbel"),
    ]:
        with pytest.raises(InputError, match=message):
            fit_frame(frame, **keys)


def test_the_batch_fitter_warns_of_years_in_the_rows(wide):
    with pytest.warns(UserWarning, match="fit_frame"):
        assert len(fit_maxima(wide)) == 40
    assert fit_maxima(wide.T).ok.all()
    assert fit_maxima(wide["Kyiv"]).ok.all()


def test_material_tests_in_pandas_give_the_textbooks_values(repository):
    frame = pd.read_csv(repository / "datasets" / "worked" / "steel_yield.csv")
    for tests in (frame, frame.iloc[:, -1], frame.iloc[:, -1].rename(None)):
        assert assess_material(tests)["design"].item() == pytest.approx(238, abs=0.5)
    with pytest.raises(InputError, match="the DataFrame: too few results"):
        assess_material(frame[:2], column=frame.columns[-1])


def test_a_regression_has_the_standard_errors_of_scipy(wide):
    row = assess_material(wide, kind="regression", column="Kyiv", against="Lviv", form="linear").iloc[0]
    outside = stats.linregress(wide["Lviv"], wide["Kyiv"])
    assert (row["a_se"], row["b_se"]) == pytest.approx((outside.intercept_stderr, outside.stderr))
