import numpy as np
import pytest
from scipy import stats

from loadatlas.stats import fit_maxima
from loadatlas.stats.regional.checks import chance_of_rejections, judge_tail, with_shared_shape
from loadatlas.stats.regional.positions import points_km
from loadatlas.stats.regional.ratios import calibrate

YEARS = np.arange(1981.0, 2021)


def network(rng, correlation, shape=0.0, count=30):
    scores = np.sqrt(correlation) * rng.normal(size=40) + np.sqrt(1 - correlation) * rng.normal(
        size=(count, 40)
    )
    return stats.genextreme.ppf(stats.norm.cdf(scores), -shape, 500, 150)


def tail_of(values):
    return judge_tail(fit_maxima(values), values, np.broadcast_to(YEARS, values.shape))


@pytest.mark.slow
def test_shared_storms_do_not_pass_for_a_wrong_tail():
    rng = np.random.default_rng(0)
    assert np.mean([tail_of(network(rng, 0.7)).p_value < 0.02 for _ in range(200)]) <= 0.05


def test_copies_of_one_station_are_one_witness():
    one = network(np.random.default_rng(1), 0, 0.2, count=1)
    copies = tail_of(np.repeat(one, 50, axis=0))
    assert copies.correlation == pytest.approx(1)
    assert copies.p_value == pytest.approx(tail_of(one).p_value)


@pytest.mark.parametrize("shape", [-0.15, 0.15])
def test_the_networks_shape_is_recovered(shape):
    values = network(np.random.default_rng(2), 0, shape, count=200)
    tail = tail_of(values)
    assert tail.p_value < 0.001
    assert with_shared_shape(fit_maxima(values), tail).shape[0] == pytest.approx(shape, abs=0.025)


def test_the_chance_of_rejections_matches_scipy():
    assert chance_of_rejections(8, 60, 0) == pytest.approx(stats.binom.sf(7, 60, 0.05), rel=1e-3)
    assert chance_of_rejections(8, 60, 0.2) == pytest.approx(stats.betabinom.sf(7, 60, 0.2, 3.8))


def calibrated(ratios, winters=30, longitude=None):
    """Stations with the given true ratios, and one more without any pair."""
    count = len(ratios)
    station = np.repeat(np.arange(count), winters)
    modelled = np.random.default_rng(0).gumbel(900, 150, len(station))
    east = np.zeros(count + 1) if longitude is None else longitude
    points = points_km(np.full(count + 1, 50.0), east, np.full(count + 1, np.nan))
    return calibrate(station, modelled * np.array(ratios)[station], modelled, points, 0.15, 0.1)


def test_without_pairs_the_model_keeps_its_own_errors():
    found = calibrate(np.array([], dtype=int), np.array([]), np.array([]), np.zeros((1, 4)), 0.15, 0.1)
    assert (found.factor[0], found.shared_error[0], found.own_error[0]) == pytest.approx((1, 0.15, 0.1))


def test_one_station_moves_the_factor_as_bayes_rule_says():
    found = calibrated([1.3])
    assert np.log(found.factor[1]) == pytest.approx(np.log(1.3) * 0.15**2 / (0.15**2 + 0.1**2))
    assert found.factor[1] < found.factor[0] < 1.3


def test_two_snow_climates_each_get_their_own_factor():
    found = calibrated([1.2] * 25 + [0.9] * 25, longitude=np.r_[np.arange(25), 60 + np.arange(25), 5] / 2)
    assert found.factor[[50, 0, 49]] == pytest.approx([1.2, 1.2, 0.9], abs=0.01)


def test_short_records_calibrate_together():
    assert 1.1 < calibrated([1.2] * 10, winters=3).factor[10] < 1.2
