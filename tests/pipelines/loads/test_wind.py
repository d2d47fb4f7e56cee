import numpy as np
import pytest

DAYS = np.arange("2000-01-01", "2012-01-01", dtype="datetime64[D]")
HOURS = np.arange("2000-01-01T00", "2012-01-01T00", 3, dtype="datetime64[h]")
SPEED = 5 * np.random.default_rng(0).weibull(1.8, len(HOURS))
YEARLY = np.array([SPEED[HOURS.astype("datetime64[Y]").astype(int) == 30 + k].max() for k in range(12)])
DAILY = SPEED.reshape(-1, 8).max(axis=1)
AS_REPORTED = {"spacing_correction": "none"}


@pytest.fixture
def wind(series):
    return series("wind_speed", HOURS, SPEED, averaging_s=600)


def test_yearly_maxima_of_pressure_or_speed(wind, reduced):
    assert list(reduced(wind, wind=AS_REPORTED)("maxima", "wind")["value"]) == pytest.approx(0.61 * YEARLY**2)
    speeds = reduced(wind, wind=AS_REPORTED | {"fit_to": "speed"})("maxima", "wind_speed")
    assert list(speeds["value"]) == list(YEARLY)


def test_monthly_maxima(wind, reduced):
    table = reduced(wind, wind=AS_REPORTED | {"block": "month"})
    assert table("maxima")["value"][1] == pytest.approx(0.61 * SPEED[31 * 8 : 60 * 8].max() ** 2)
    assert table("station_loads")[["blocks_per_year", "observed_years"]].to_numpy().tolist() == [[12, 12]]


def test_each_anemometer_corrects_its_own_period(wind, reduced):
    anemometers = [
        {"station": "A", "since": "2008-01-01", "anemometer_height_m": 10, "terrain": "III"},
        {"station": "A", "since": "2004-01-01", "anemometer_height_m": 10},
        {"station": "B", "anemometer_height_m": 2},
    ]
    settings = {"fit_to": "speed", "anemometer_height_m": 20, "anemometers": anemometers}
    maxima = reduced(wind, wind=AS_REPORTED | settings)("maxima")
    assert list(maxima["value"] / YEARLY) == pytest.approx(np.repeat([0.8843, 1, 1.3329], 4), abs=1e-4)
    assert maxima["derived"][0] == "corrected to 10 m over open terrain"


@pytest.mark.parametrize(
    ("variable", "keys", "cause"),
    [
        ("wind_speed", {"averaging_s": 86_400}, "24-hour means"),
        ("wind_speed", {}, "may be a daily mean"),
        ("wind_speed", {"averaging_s": 600}, "is_daily_peak"),
        ("wind_speed", {"averaging_s": 3, "is_daily_peak": True}, "3-second gusts"),
        ("wind_gust", {}, "set gust_factor"),
    ],
)
def test_gusts_and_daily_means_give_no_wind_load(series, reduced, variable, keys, cause):
    table = reduced(series(variable, DAYS, DAILY, **keys))
    assert cause in table("station_loads", "wind")["status"].item()
    assert table("maxima", "wind").empty


def test_gusts_are_a_load_of_their_own_and_stand_in_only_with_a_factor(series, reduced):
    table = reduced(series("wind_gust", DAYS, DAILY), wind={"gust_factor": 1.5})
    assert list(table("maxima", "wind_gust")["value"]) == list(YEARLY)
    assert list(table("maxima", "wind")["value"]) == pytest.approx(0.61 * (YEARLY / 1.5) ** 2)
    assert set(table("maxima", "wind")["derived"]) == {"gusts divided by 1.5"}


def test_gusts_reported_only_when_strong_are_observed_as_long_as_the_wind_is(series, reduced, wind):
    gust = series("wind_gust", HOURS, np.where(SPEED > 10, 1.5 * SPEED, np.nan))
    assert list(reduced(wind, gust)("maxima", "wind_gust")["value"]) == pytest.approx(1.5 * YEARLY)


@pytest.mark.parametrize(("settings", "factor"), [({}, 1.06), ({"averaging_factor": 1.1}, 1.1)])
def test_hourly_means_are_raised_and_marked(series, reduced, settings, factor):
    hourly = series("wind_speed", DAYS, DAILY, averaging_s=3600, is_daily_peak=True)
    maxima = reduced(hourly, wind={"fit_to": "speed", **settings})("maxima")
    assert list(maxima["value"]) == pytest.approx(factor * YEARLY)
    assert maxima["derived"][0] == f"60-minute means times {factor}"


def test_years_with_one_report_a_day_do_not_count(series, reduced):
    thinned = np.where((np.datetime64("2002") > HOURS) & (np.arange(len(HOURS)) % 8 > 0), np.nan, SPEED)
    table = reduced(series("wind_speed", HOURS, thinned, averaging_s=600))
    assert list(table("dropped_blocks")["year"]) == [2000, 2001]


def test_a_sheltered_sector_has_a_low_factor(series, reduced):
    degrees = np.random.default_rng(1).choice([360.0, 90, 180, 270], len(HOURS))
    speed = series("wind_speed", HOURS, SPEED * np.where(degrees == 90, 0.5, 1), averaging_s=600)
    direction = series("wind_direction", HOURS[5:], degrees[5:])
    sectors = reduced(speed, direction, wind={"sectors": 4})("wind_directions")
    assert list(sectors["speed_factor"]) == pytest.approx([0.95, 0.48, 0.95, 0.95], abs=0.06)
    assert list(sectors["time_share"]) == pytest.approx([0.25] * 4, abs=0.01)


def test_peaks_come_at_the_rate_asked_for_and_only_from_years_that_count(series, reduced):
    gappy = np.where((np.datetime64("2000-03") < HOURS) & (np.datetime64("2001") > HOURS), np.nan, SPEED)
    peaks = reduced(series("wind_speed", HOURS, gappy, averaging_s=600), wind={"distribution": "gpd"})(
        "peaks"
    )
    assert 33 <= len(peaks) <= 36
    assert peaks["time"].min().year == 2001
    assert peaks["time"].diff().min() > np.timedelta64(3, "D")


def test_the_threshold_keeps_clear_of_rounded_speeds(series, reduced):
    rounded = np.where(np.datetime64("2001") > HOURS, SPEED.round(1), SPEED.round())
    for rate in (2, 3, 5, 8):
        settings = {"distribution": "gpd", "fit_to": "speed", "peaks_per_year": rate}
        table = reduced(series("wind_speed", HOURS, rounded, averaging_s=600), wind=settings)
        peaks = table("peaks")
        assert peaks["threshold"][0] / table("maxima")["correction_factor"][0] % 1 == pytest.approx(
            0.5, abs=0.15
        )


@pytest.mark.parametrize("only_events", [False, True])
def test_wind_on_ice_is_the_highest_of_the_iced_days(series, reduced, wind, only_events):
    iced = np.isin(
        DAYS, np.array([f"{year}-01-15" for year in range(2001, 2012) if year != 2005], "datetime64[D]")
    )
    table = reduced(wind, series("ice_thickness", DAYS, np.where(iced, 4, np.nan if only_events else 0)))
    on_ice = table("maxima", "ice_wind").set_index("year")["value"]
    assert list(on_ice[on_ice > 0]) == pytest.approx(0.61 * DAILY[iced] ** 2)
    ice = table("maxima", "ice").set_index("year")["value"]
    assert ice.get(2005) == on_ice.get(2005) == (None if only_events else 0)
