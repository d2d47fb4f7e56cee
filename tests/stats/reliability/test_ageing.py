import numpy as np
import pytest
from scipy import stats

from loadatlas.design.reliability.member import ageing_member
from loadatlas.stats.reliability.ageing import ageing_probabilities
from loadatlas.stats.reliability.estimated import Fitted
from loadatlas.stats.reliability.exact import failure_probability
from loadatlas.stats.reliability.families import Gumbel, Normal
from loadatlas.stats.reliability.laws import Fixed

STEEL, DEAD, SNOW = Normal(341, 43.1), [(0.112, Normal(577, 81.1))], Gumbel(247, 178)


def test_without_a_loss_the_purlin_keeps_its_probabilities():
    failed = ageing_probabilities(STEEL, DEAD, [(0.112, SNOW, 1)], 0, 100)
    assert failed[[19, 49, 99]] == pytest.approx([6.76e-5, 1.644e-4, 3.185e-4], rel=2e-3)


def test_the_years_agree_with_simulated_lives():
    rng, lives = np.random.default_rng(0), 200_000
    reserve = rng.normal(341, 43.1, (lives, 1)) - 0.112 * rng.normal(577, 81.1, (lives, 1))
    snow = rng.gumbel(166.9, 138.8, (lives, 50)) * np.exp(0.2 * rng.standard_normal((lives, 1)))
    failed = np.maximum.accumulate(0.112 * snow > reserve - 3 * np.arange(1, 51), axis=1).mean(axis=0)
    fitted = Fitted(SNOW, np.array([50.0]), np.array([0.2]))
    found = ageing_probabilities(STEEL, DEAD, [(0.112, fitted, 1)], 3, 50)
    assert found[[29, 39, 49]] == pytest.approx(failed[[29, 39, 49]], rel=0.05)


def test_under_lasting_loads_alone_the_last_year_decides():
    found = ageing_probabilities(Normal(100, 10), [(1, Fixed(40))], [], 0.5, 40.5)
    assert found[[0, -1]] == pytest.approx(stats.norm.cdf([-5.95, -3.975]))


def test_a_known_resistance_gives_the_product_of_its_years():
    monthly = stats.gumbel_r(10 - 0.45005 * 5, 0.7797 * 5)
    survived = np.prod(monthly.cdf(70 - 0.4 * np.arange(1, 31)) ** 12)
    found = ageing_probabilities(Fixed(70), [], [(1, Gumbel(10, 5), 12)], 0.4, 30)
    assert found[-1] == pytest.approx(1 - survived, rel=1e-3)


def test_ageing_never_looks_safer_than_none_under_several_loads():
    wind = Gumbel(300, 90)
    years = ageing_member(STEEL, DEAD, [(0.112, SNOW, 1), (0.1, wind, 1)], 0.001, 50)
    unaged = failure_probability(STEEL, [*DEAD, (0.112, SNOW.predictive(50)), (0.1, wind.predictive(50))])
    assert years[-1].failure_probability >= unaged * (1 - 1e-9)
    assert 1 - np.prod([1 - year.annual_probability for year in years]) == pytest.approx(unaged, rel=1e-3)
