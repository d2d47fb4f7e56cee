import numpy as np
import pytest
from scipy import stats
from scipy.signal import lfilter

from loadatlas.stats.errors import RefusalError
from loadatlas.stats.trends.pooled import pooled_trend

YEARS = np.broadcast_to(np.arange(1971.0, 2021), (20, 50))


def test_one_station_has_the_least_squares_slope():
    values = np.random.default_rng(0).normal(0.03 * YEARS[:1])
    found = pooled_trend(values, YEARS[:1], is_relative=False)
    assert found.slope == pytest.approx(stats.linregress(YEARS[0], values[0]).slope)


def test_stations_that_open_late_and_stand_high_are_no_trend():
    values = np.random.default_rng(0).normal(size=YEARS.shape)
    values[10:] += 30
    values[10:, :30] = np.nan
    assert pooled_trend(values, YEARS, is_relative=False).p_value > 0.05


@pytest.mark.parametrize("memory", [0, 0.4])
@pytest.mark.parametrize("is_relative", [False, True])
def test_the_interval_covers_the_true_slope_under_shared_and_persistent_years(is_relative, memory):
    rng, covered = np.random.default_rng(1), []
    for _ in range(300):
        shared = lfilter([1], [1, -memory], rng.gumbel(size=70))[20:]
        steady = 8 + shared + rng.gumbel(size=YEARS.shape)
        change = 0.01 * (YEARS - 2000)
        found = pooled_trend(
            steady * np.exp(change) if is_relative else steady + change, YEARS, is_relative=is_relative
        )
        covered.append(abs(found.slope - 0.01) < 1.96 * found.error)
    assert 0.92 <= np.mean(covered) <= 0.99


def test_undated_or_constant_values_have_no_trend():
    for values, years in ((YEARS, YEARS * np.nan), (0 * YEARS, YEARS)):
        with pytest.raises(RefusalError, match="dated values"):
            pooled_trend(values, years, is_relative=False)
