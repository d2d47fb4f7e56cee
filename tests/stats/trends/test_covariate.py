import numpy as np
import pytest
from scipy import stats

from loadatlas.stats.trends.covariate import fit_with_covariate

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

YEARS = np.arange(1950.0, 2020)


def maxima(count, slope):
    return stats.genextreme.rvs(-0.1, 500 + slope * (YEARS - 1950), 100, size=(count, 70), random_state=0)


def test_fremantle_matches_ismev(real_data):
    year, level, soi = np.loadtxt(real_data / "reference/fremantle/data.csv", delimiter=",", skiprows=1).T
    found = fit_with_covariate([level] * 3, [soi, np.arange(1, 87), year - 1896])
    at_zero = found.at(0)
    assert at_zero.location == pytest.approx([1.489853, 1.387186, 1.38019], abs=5e-4)
    assert found.slope == pytest.approx([0.06188902, 0.002140832, 0.00203333], rel=1e-3)
    assert at_zero.scale == pytest.approx([0.1396052, 0.1247165, 0.124301], abs=5e-4)
    assert at_zero.shape == pytest.approx([-0.2684838, -0.128545, -0.125008], abs=5e-4)
    assert found.log_likelihood == pytest.approx([47.21114, 49.78972, 49.91281], abs=1e-4)
    assert found.likelihood_ratio[2] == pytest.approx(12.674, rel=1e-2)


@pytest.mark.parametrize("slope", [2, 40])
def test_a_known_slope_is_recovered_with_its_error(slope):
    found = fit_with_covariate(maxima(300, slope), YEARS)
    assert found.at_mean.ok.mean() > 0.97
    assert np.nanmean(found.slope) == pytest.approx(slope, abs=0.1)
    assert np.nanstd(found.slope) == pytest.approx(np.nanmean(found.slope_se), rel=0.15)


def test_the_likelihood_ratio_test_holds_its_size():
    assert np.mean(fit_with_covariate(maxima(600, 0), YEARS).likelihood_ratio_p < 0.05) == pytest.approx(
        0.055, abs=0.025
    )


def test_minima_report_the_slope_of_the_values_themselves():
    high = fit_with_covariate(maxima(1, 2), YEARS, "gumbel")
    low = fit_with_covariate(-maxima(1, 2), YEARS, "gumbel", minima=True)
    assert low.slope == pytest.approx(-high.slope)
    assert low.at(2030).return_level(50) == pytest.approx(-high.at(2030).return_level(50))


def test_zeros_and_unknown_covariates_are_set_aside():
    series, covariate = maxima(1, 2)[0], np.where(YEARS == 1960, np.nan, YEARS)
    series[::3] = 0
    kept = (series > 0) & (YEARS != 1960)
    found = fit_with_covariate(series, covariate, zero_mass=True)
    assert found.slope == pytest.approx(fit_with_covariate(series[kept], YEARS[kept]).slope)


def test_a_constant_covariate_gets_a_reason():
    found = fit_with_covariate(maxima(1, 0), np.full(70, 0.1))
    assert found.at_mean.status[0] == "the covariate is constant"
    assert np.isnan(found.slope[0])


@pytest.mark.parametrize("distribution", ["gumbel", "gev"])
def test_degenerate_series_get_their_reasons_and_leave_the_others_as_they_were(distribution):
    series = maxima(4, 2)
    but_for_rounding = np.where(YEARS % 2, 0.3, 0.1 + 0.2)
    covariates = [YEARS, np.zeros(70), but_for_rounding, 3 * series[3] + 1]
    found = fit_with_covariate(series, covariates, distribution)
    assert found.at_mean.status.tolist() == [
        "ok",
        "the covariate is constant",
        "the covariate is constant",
        "the values follow the covariate exactly, with no scatter",
    ]
    assert found.slope[0] == pytest.approx(fit_with_covariate(series[0], YEARS, distribution).slope[0])
    assert np.isnan(found.slope[1:]).all()
