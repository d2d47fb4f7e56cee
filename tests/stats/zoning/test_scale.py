import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadatlas.stats.errors import RefusalError
from loadatlas.stats.zoning.scale import ZoneScale

DBN = ZoneScale.of([1800, 800, 1000, 1200, 1400, 1600], 1)


def test_a_value_takes_the_mildest_zone_that_covers_it():
    assert DBN.index(np.array([0, 800, 800.01, 1800, 1801])).tolist() == [0, 0, 1, 5, 6]
    assert ZoneScale.of([-30, -20, -25], -1).index(np.array([-5, -20, -21, -31])).tolist() == [0, 0, 1, 3]


def test_a_codes_scale_is_carried_on_and_never_caps_a_load():
    assert DBN.extended_over(np.array([2900.0])).values[5:] == (1800, 2000, 2200, 2400, 2800, 3200)
    assert DBN.extended_over(np.array([1800.0])) == DBN


def test_stations_stand_above_in_or_below_their_zone():
    standings = DBN.standings(np.array([1250, 1200, 1001, 1000, 10]), np.array([2, 2, 2, 2, 0]))
    assert standings.tolist() == ["unsafe", "fits", "fits", "wasteful", "fits"]


@pytest.mark.parametrize(
    ("low", "high", "sign", "is_positive", "values"),
    [
        (710, 1790, 1, True, (800, 1000, 1200, 1400, 1600, 1800)),
        (-31.5, -20.4, -1, False, (-22, -24, -26, -28, -30, -32)),
        (2.93, 3.38, -1, False, (3.35, 3.3, 3.25, 3.2, 3.15, 3.1, 3.05, 3.0, 2.95, 2.9)),
    ],
)
def test_automatic_zones_take_round_values(low, high, sign, is_positive, values):
    assert ZoneScale.automatic(np.linspace(low, high, 500), sign, is_positive).values == values


@given(st.lists(st.floats(0, 1e7), min_size=1, max_size=20), st.sampled_from([1, -1]))
def test_automatic_zones_are_few_and_cover_every_bound(bounds, sign):
    scale = ZoneScale.automatic(np.array(bounds), sign, is_positive=sign > 0).extended_over(np.array(bounds))
    assert 2 <= len(scale.values) <= 12
    assert scale.sign == sign
    assert scale.index(np.array(bounds)).max() < len(scale.values)


def test_a_step_in_the_wrong_unit_is_refused():
    assert ZoneScale.by_step(np.linspace(420, 590, 99), 50, 1).values == (450, 500, 550, 600)
    with pytest.raises(RefusalError, match="Take a larger one"):
        ZoneScale.by_step(np.linspace(420, 590, 99), 0.05, 1)


def test_automatic_steps_are_no_finer_than_the_map_can_tell():
    assert ZoneScale.automatic(np.linspace(36.2, 45.5, 99), 1, True, finest=1.5).values == (
        38,
        40,
        42,
        44,
        46,
    )


def shares(scale, bounds):
    return np.bincount(scale.index(bounds)) / len(bounds)


def test_extrapolated_summits_do_not_set_the_steps():
    lowland = np.random.default_rng(0).lognormal(np.log(3000), 0.5, 5000)
    bounds = np.append(lowland, np.geomspace(20_000, 1_350_000, 100))
    scale = ZoneScale.automatic(bounds, 1, True, is_supported=np.arange(5100) < 5000)
    assert scale.values[-1] >= 1_350_000
    assert shares(scale, lowland).max() < 0.25
    assert np.median(np.array(scale.values)[scale.index(lowland)] / lowland) < 1.15


def test_a_plain_with_a_few_peaks_is_not_one_zone():
    bounds = np.append(np.linspace(41, 45, 970), np.linspace(45, 80, 30))
    assert shares(ZoneScale.automatic(bounds, 1, True, finest=4), bounds).max() < 0.6
