import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from loadatlas.stats import fit_maxima
from loadatlas.stats.extremes.intervals.levels import return_levels
from loadatlas.stats.reliability import estimated
from loadatlas.stats.reliability.exact import failure_probability, reliability_index
from loadatlas.stats.reliability.families import Gumbel, Lognormal, Normal, law_by_moments
from loadatlas.stats.reliability.laws import STANDARD_NODES, Fixed, Maximum, Scaled, Tabulated

FIFTY = np.array([50.0])


@pytest.mark.parametrize("n", [2, 3, 5, 12, 100])
def test_one_more_normal_specimen_follows_students_law(n):
    law = estimated.Tested(Normal(300, 30), n).predictive()
    expected = stats.t.cdf(-3.9 / np.sqrt(1 + 1 / n), n - 1)
    assert failure_probability(law, [(1, Fixed(183))]) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("n", "factor"), [(4, 2.63), (6, 2.18), (10, 1.92), (30, 1.73)])
def test_its_five_percent_fractile_is_that_of_en_1990_table_d1(n, factor):
    assert estimated.Tested(Normal(0, 1), n).predictive().quantile(0.05) == pytest.approx(-factor, abs=0.01)


@pytest.mark.parametrize(
    ("distribution", "variation"), [("normal", 0.1), ("lognormal", 0.2), ("weibull", 0.12)]
)
def test_members_designed_from_twelve_tests_fail_as_often_as_their_index_says(distribution, variation):
    """Each is loaded until its index is 2.3. Taken as exact, the tests would fail it over twice as often."""
    truth, rng = law_by_moments(distribution, 300, 300 * variation), np.random.default_rng(1)
    tests = truth.from_standard(rng.standard_normal((20_000, 12)))
    mean, share = tests.mean(axis=1), tests.std(axis=1, ddof=1) / tests.mean(axis=1)
    shares = np.linspace(share.min(), share.max(), 9)
    laws = [estimated.Tested(law_by_moments(distribution, 1, each), 12) for each in shares]

    def failures(laws):
        load = mean * np.interp(share, shares, [law.from_standard(np.array(-2.3)) for law in laws])
        return stats.norm.cdf(truth.to_standard(load)).mean() / stats.norm.cdf(-2.3)

    assert failures([law.predictive() for law in laws]) == pytest.approx(1, abs=0.12)
    assert failures(laws) > 1.9


def test_the_error_of_a_map_is_drawn_once_for_the_whole_life():
    rng, snow = np.random.default_rng(2), Gumbel(1000, 500)
    law = estimated.Fitted(snow, FIFTY, np.array([0.25])).predictive(50)
    largest = snow.from_standard(stats.norm.ppf(rng.random(2_000_000) ** (1 / 50)))
    drawn = largest * np.exp(0.25 * rng.standard_normal(len(largest)))
    for share in (0.1, 0.5, 0.99, 0.999):
        assert law.quantile(share) == pytest.approx(np.quantile(drawn, share), rel=0.01)


def test_a_temperatures_error_adds_to_it():
    law = estimated.Fitted(Normal(30, 3), FIFTY, np.array([4.0]), is_relative=False).predictive()
    assert law.from_standard(np.array([-2.0, 0, 4])) == pytest.approx([20, 30, 50], abs=0.05)


def test_snowless_winters_stay_snowless():
    snow = Tabulated(STANDARD_NODES, np.maximum(100 * (STANDARD_NODES - 1), 0))
    law = Scaled(estimated.Fitted(snow, FIFTY, np.array([0.3])), 2).predictive()
    assert law.quantile(0.8) == 0
    assert law.quantile(0.999) > 2 * snow.quantile(0.999)


def test_members_designed_from_a_short_record_fail_about_as_often_as_their_index_says():
    """Each is sized to an index of 3 over 50 years, from 25 winters whose true law is known."""
    truth, periods = Gumbel(1000, 500), np.array([10.0, 20, 50, 100])
    winters = truth.from_standard(np.random.default_rng(3).standard_normal((4000, 25)))
    levels = return_levels(fit_maxima(winters, "gumbel", "moments"), periods)
    mean, share = winters.mean(axis=1), winters.std(axis=1, ddof=1) / winters.mean(axis=1)
    probes = np.argsort(share)[[0, 400, 2000, 3600, -1]]
    errors = np.log(levels.upper / levels.value) / 1.96
    laws = [estimated.Fitted(Gumbel(1, share[k]), periods, errors[k]) for k in probes]

    def failures(laws):
        strength = mean * np.interp(share, share[probes], [law.from_standard(np.array(3.0)) for law in laws])
        return stats.norm.sf(Maximum(truth, 50).to_standard(strength)).mean() / stats.norm.sf(3)

    assert 0.5 < failures([law.predictive(50) for law in laws]) < 1.5
    assert failures([Maximum(law, 50) for law in laws]) > 3


@given(st.integers(3, 60), st.floats(0.05, 0.3), st.floats(0.01, 0.5))
def test_an_error_never_raises_a_safe_members_index(n, variation, error):
    strength = estimated.Tested(Lognormal(6000, 6000 * variation), n)
    snow = estimated.Fitted(Gumbel(700, 350), FIFTY, np.array([error]))
    bare = reliability_index(strength, [(1, Maximum(snow, 50))])
    assert reliability_index(strength.predictive(), [(1, snow.predictive(50))]) < bare
