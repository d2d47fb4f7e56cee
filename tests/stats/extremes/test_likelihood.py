import numpy as np
import pytest
from scipy import optimize, stats

from loadatlas.stats import fit_maxima
from loadatlas.stats.extremes.likelihood.derivatives import log_likelihood


def reached(fits, samples):
    law = stats.genextreme(-fits.shape[:, None], fits.location[:, None], fits.scale[:, None])
    return np.nansum(law.logpdf(samples), axis=1)


def plain_log_likelihood(x, location, scale, shape):
    """Written out from the density, apart from the code under test."""
    base = 1 + shape * (x - location) / scale
    if scale <= 0 or base.min() <= 0 or shape == 0:
        return -1e10
    return -len(x) * np.log(scale) - (1 + 1 / shape) * np.log(base).sum() - (base ** (-1 / shape)).sum()


def scipy_optimum(x, starts):
    """The best that SLSQP reaches on standardised values, from starts of (location, scale, shape)."""
    centre, unit = x.mean(), x.std()
    z, bounds = (x - centre) / unit, [(None, None), (1e-3, None), (-0.99, 1.0)]
    with np.errstate(all="ignore"):
        found = [
            optimize.minimize(
                lambda point: -plain_log_likelihood(z, *point),
                [(location - centre) / unit, scale / unit, shape],
                method="SLSQP",
                bounds=bounds,
                options={"ftol": 1e-9},
            ).fun
            for location, scale, shape in starts
        ]
    return -min(found) - len(x) * np.log(unit)


@pytest.mark.parametrize("peaks", [False, True])
@pytest.mark.parametrize("shape", [-0.3, -2e-5, 0, 3e-6, 0.4])
def test_value_and_derivatives_match_scipy_and_differences(shape, peaks):
    x, point = np.linspace(0.3, 2.5, 12), np.array([0.1, 0.2, shape])

    def at(point):
        with np.errstate(all="ignore"):
            return [
                term[..., 0] for term in log_likelihood(x[None], np.arange(1), point[:, None], peaks=peaks)
            ]

    value, gradient, hessian = at(point)
    law = stats.genpareto(shape, 0.1, np.exp(0.2)) if peaks else stats.genextreme(-shape, 0.1, np.exp(0.2))
    assert value == pytest.approx(law.logpdf(x).sum(), rel=1e-10)
    for k, step in enumerate(1e-4 * np.eye(3)):
        above, below = at(point + step), at(point - step)
        assert gradient[k] == pytest.approx((above[0] - below[0]) / 2e-4, rel=1e-5, abs=1e-6)
        assert hessian[k] == pytest.approx((above[1] - below[1]) / 2e-4, abs=5e-4)


@pytest.mark.slow
def test_two_thousand_series_reach_scipys_optimum_in_any_unit(draw):
    generator = np.random.default_rng(1)
    shapes, lengths = generator.uniform(-0.3, 0.4, 2000), generator.integers(20, 101, 2000)
    loads_pa = np.where(np.arange(100) < lengths[:, None], draw(2000, 100, shapes[:, None]), np.nan)
    fits, in_kpa = fit_maxima(loads_pa, "gev", "mle"), fit_maxima(loads_pa / 1000, "gev", "mle")

    assert fits.ok.mean() >= 0.99
    assert list(in_kpa.status) == list(fits.status)
    assert 1000 * in_kpa.return_level(50) == pytest.approx(fits.return_level(50), rel=1e-9, nan_ok=True)
    rows = np.flatnonzero(fits.ok)
    theirs = [scipy_optimum(loads_pa[row, : lengths[row]], [(500, 200, shapes[row])]) for row in rows]
    shortfall = theirs - reached(fits, loads_pa)[rows]
    assert shortfall.max() < 1e-6
    assert np.median(shortfall) > -1e-6, "scipy should have found the optimum too"


def hard_series(kind, generator, size):
    gumbel = generator.gumbel(size=size)
    coin = generator.random(size)
    return {
        "ties": np.round(1.5 * gumbel),
        "two humps": generator.normal(size=size) + 8 * (coin < 0.5),
        "heaped at the bottom": 0.1 * generator.exponential(size=size)
        + (coin < 0.7) * generator.gamma(4, size=size),
        "outlier": np.where(np.arange(size[1]) == 0, 300, gumbel),
        "nearly capped": stats.genextreme.rvs(0.8, size=size, random_state=generator),
    }[kind]


@pytest.mark.parametrize("kind", ["ties", "two humps", "heaped at the bottom", "outlier", "nearly capped"])
def test_no_start_beats_a_fit_marked_ok_on_hard_series(kind):
    samples = hard_series(kind, np.random.default_rng(2), (20, 30))
    fits = fit_maxima(samples, "gev")
    assert fits.ok.sum() >= 5
    for x, ours in zip(samples[fits.ok], reached(fits, samples)[fits.ok], strict=True):
        starts = [(np.median(x), np.ptp(x), shape) for shape in (-0.8, -0.3, 0.3, 0.9)]
        assert scipy_optimum(x, starts) < ours + 1e-5


def test_series_without_a_regular_optimum_get_a_reason():
    capped = np.minimum(np.linspace(0, 14, 30), 10)
    wild = 10 ** np.linspace(0, 8, 30)
    fits = fit_maxima([capped, wild], "gev")
    assert "shape is −1 or less" in fits.status[0]
    assert "shape is 1 or more" in fits.status[1]
    assert np.isnan(fits.return_level(50)).all()
