"""The figures in docs/loads.md on how far each way of fitting wind is from a known truth."""

import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.special import ndtr

from loadatlas.datasets.simulated import climate
from loadatlas.stats import fit_maxima

YEARS, RECORD_YEARS, REPORTS = 4000, 20, 2922
PLACE = climate.climate_at(np.array([30.0]), np.array([50.0]))


@pytest.fixture(scope="module")
def monthly_mps():
    noise, memory = np.random.default_rng(0).standard_normal((YEARS, REPORTS)), climate.WIND_MEMORY
    scores = lfilter([np.sqrt(1 - memory**2)], [1, -memory], noise)
    scale = PLACE.wind_scale_mps * climate.wind_season(np.arange(REPORTS) / climate.REPORTS_PER_DAY)
    speed = scale * (-np.log(ndtr(-scores))) ** (1 / climate.WIND_SHAPE)
    return np.maximum.reduceat(speed, np.arange(12) * REPORTS // 12, axis=1)


@pytest.mark.parametrize(
    ("per_year", "power", "share"), [(1, 2, 0.99), (1, 1, 1.01), (12, 2, 0.97), (12, 1, 1.14)]
)
@pytest.mark.slow
def test_share_of_the_true_fifty_year_pressure(monthly_mps, per_year, power, share):
    maxima = monthly_mps.reshape(-1, RECORD_YEARS * per_year, 12 // per_year).max(axis=2)
    level = fit_maxima(maxima**power, distribution="gumbel", method="moments").return_level(50 * per_year)
    ratios = 0.61 * level ** (2 / power) / PLACE.true_values()["wind"]
    assert ratios.mean() == pytest.approx(share, abs=0.015)
    assert ratios.std() < 0.12
