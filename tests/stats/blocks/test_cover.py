import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadatlas.stats.blocks.calendar import day_numbers, quiet_month, years
from loadatlas.stats.blocks.cover import CoverRule, winter_cover

DAYS = np.arange("1980-08-01", "2010-08-01", dtype="datetime64[D]")
DAY_OF_MONTH = (DAYS - DAYS.astype("datetime64[M]")).astype(int) + 1
MONTH_END = (DAYS + 1).astype("datetime64[M]") != DAYS.astype("datetime64[M]")
SCHEDULES = {
    "daily": DAY_OF_MONTH > 0,
    "5-day": np.isin(DAY_OF_MONTH, [5, 10, 15, 20, 25]) | MONTH_END,
    "10-day": np.isin(DAY_OF_MONTH, [10, 20]) | MONTH_END,
}
every_schedule = pytest.mark.parametrize("schedule", SCHEDULES)
both_habits = pytest.mark.parametrize("zeros", [True, False], ids=["with zeros", "only with cover"])


def snowy(seed=0):
    """Cover from about late November to early April that peaks about 1 March, in mm."""
    rng, water = np.random.default_rng(seed), np.zeros(len(DAYS))
    for winter in range(30):
        peak = 365.25 * winter + rng.normal(212, 10)
        corners = [peak - rng.normal(100, 8), peak, peak + 30]
        water += np.interp(np.arange(len(DAYS)), corners, [0, rng.uniform(60, 200), 0])
    return water


def between(start, end):
    return (np.datetime64(start) <= DAYS) & (np.datetime64(end) > DAYS)


def reported(water, schedule, zeros):
    return SCHEDULES[schedule] & (zeros | (water > 0))


def cover_of(water, keep, days=DAYS, **rule):
    day = day_numbers(days[keep])
    blocks = years(day, quiet_month(days[keep], water[keep]))
    return winter_cover(days[keep], water[keep], blocks, CoverRule(**rule))


def dropped(cover):
    return {int(year): why for year, why in zip(cover.maxima.year, cover.maxima.reason, strict=True) if why}


@every_schedule
@both_habits
def test_every_fully_observed_winter_counts(schedule, zeros):
    water = snowy()
    keep = reported(water, schedule, zeros)
    maxima = cover_of(water, keep).maxima
    assert list(maxima.year[maxima.counts]) == list(range(1981, 2011))
    assert maxima.value[4] == water[keep & between("1984-08-01", "1985-08-01")].max()


@every_schedule
@both_habits
@pytest.mark.parametrize(
    "gap",
    [
        ("1995-02-05", "1995-03-25"),
        ("1995-01-15", "1995-08-01"),
        ("1994-08-01", "1995-03-15"),
        ("1994-12-01", "1995-03-28"),
    ],
    ids=["over the peak", "stops early", "starts late", "only the thin ends"],
)
def test_a_winter_whose_peak_went_unseen_is_dropped(schedule, zeros, gap):
    water = snowy()
    assert list(dropped(cover_of(water, reported(water, schedule, zeros) & ~between(*gap)))) == [1995]


@every_schedule
@both_habits
@pytest.mark.parametrize("gap", [("1994-05-01", "1994-12-20"), ("1995-02-18", "1995-02-22")])
def test_a_gap_out_of_season_or_one_missed_survey_does_no_harm(schedule, zeros, gap):
    water = snowy()
    assert dropped(cover_of(water, reported(water, schedule, zeros) & ~between(*gap))) == {}


@every_schedule
def test_a_snowless_winter_is_zero_if_observed_and_missing_if_not(schedule):
    water = snowy() * ~between("1994-08-01", "1995-08-01")
    observed = cover_of(water, reported(water, schedule, zeros=True))
    assert (observed.maxima.value[14], dropped(observed)) == (0, {})
    silent = cover_of(water, reported(water, schedule, zeros=False))
    assert dropped(silent) == {1995: "no observations"}
    assert np.isnan(silent.maxima.value[14])


@both_habits
def test_zeros_of_summer_and_autumn_do_not_make_a_snowless_winter(zeros):
    water = snowy() * ~between("1994-08-01", "1995-08-01")
    keep = reported(water, "daily", zeros) & ~between("1994-08-01", "1995-08-01")
    keep |= between("1994-08-01" if zeros else "1994-10-31", "1994-11-01")
    assert list(dropped(cover_of(water, keep))) == [1995]


@every_schedule
def test_short_spells_of_a_mild_climate_count(schedule):
    rng, water = np.random.default_rng(4), np.zeros(len(DAYS))
    for winter in range(30):
        peak = 365.25 * winter + rng.uniform(135, 215)
        water += np.interp(np.arange(len(DAYS)), [peak - 12, peak, peak + 14], [0, rng.uniform(10, 60), 0])
    # The first and the last winter cannot be told from ones that the record cuts short.
    assert set(dropped(cover_of(water, reported(water, schedule, zeros=False)))) <= {1981, 2010}


def test_a_record_of_one_calendar_year_does_not_make_two_winters():
    water = snowy()
    assert 1996 in dropped(cover_of(water, between("1995-01-01", "1996-01-01") & (water > 0)))


def test_a_station_may_change_its_habit():
    water = snowy()
    keep = (water > 0) | (np.datetime64("1995-08-01") < DAYS)
    assert dropped(cover_of(water, keep)) == {}


@both_habits
def test_a_southern_winter_is_named_by_its_calendar_year(zeros):
    water = snowy()
    keep = reported(water, "10-day", zeros)
    north, south = cover_of(water, keep).maxima, cover_of(water, keep, DAYS + 182).maxima
    assert south.blocks.start_month == 1
    assert list(south.value[south.counts]) == list(north.value)
    assert list(south.year[south.counts]) == list(range(1981, 2011))


def test_a_record_that_stops_during_a_late_peak_is_dropped():
    water = snowy()
    water[between("1995-03-01", "1995-04-15")] = np.linspace(200, 300, 45)
    reasons = dropped(cover_of(water, ~between("1995-04-15", "1995-08-01")))
    assert reasons == {1995: "the highest report, on 1995-04-14, borders on a long gap"}


def test_monthly_surveys_count_only_when_asked_for():
    water = snowy()
    keep = (DAY_OF_MONTH == 1) & (water > 0)
    assert not cover_of(water, keep).maxima.counts.any()
    assert cover_of(water, keep, max_gap_days=31).maxima.counts.sum() >= 28


def test_the_daily_cover_of_surveys_is_close_to_the_true_one():
    water = snowy()
    daily = cover_of(water, reported(water, "5-day", zeros=False)).daily
    assert np.nanmean(daily) == pytest.approx(water.mean(), rel=0.03)
    assert np.isnan(daily).mean() < 0.02


@given(st.integers(0, 2**32 - 1), st.floats(0.0002, 1), st.sampled_from([None, True, False]))
def test_a_counted_maximum_is_always_a_reported_value(seed, share, only_with_cover):
    water = snowy()
    keep = np.random.default_rng(seed).random(len(DAYS)) < share
    keep[seed % len(DAYS)] = True
    maxima = cover_of(water, keep, only_with_cover=only_with_cover).maxima
    at = np.searchsorted(DAYS, maxima.time[maxima.counts].astype("datetime64[D]"))
    assert keep[at].all()
    assert list(water[at]) == list(maxima.value[maxima.counts])
