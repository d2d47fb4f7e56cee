import numpy as np
import pytest
from scipy import optimize, stats

from loadatlas.stats.errors import RefusalError
from loadatlas.stats.samples.censored import fit_log_life
from loadatlas.stats.samples.regression import fit_curve

X = np.linspace(1, 6, 30)
CURVES = {
    "linear": (lambda x, a, b: a + b * x, (2, 3)),
    "quadratic": (lambda x, a, b, c: a + b * x + c * x**2, (2, -1, 0.5)),
    "cubic": (lambda x, a, b, c, d: a + b * x + c * x**2 + d * x**3, (5, 1, -0.5, 0.1)),
    "hyperbolic": (lambda x, a, b: a + b / x, (2, 3)),
    "saturating": (lambda x, a, b: x / (a + b * x), (0.4, 0.1)),
    "exponential": (lambda x, a, b: a * np.exp(b * x), (2, 0.3)),
    "logarithmic": (lambda x, a, b: a + b * np.log(x), (2, 3)),
    "power": (lambda x, a, b: a * x**b, (2, 1.4)),
}


@pytest.mark.parametrize("form", CURVES)
def test_each_form_matches_scipys_least_squares(form):
    function, truth = CURVES[form]
    y = function(X, *truth) + np.random.default_rng(0).normal(0, 0.1, len(X))
    outside, covariance = optimize.curve_fit(function, X, y, truth)
    curve = fit_curve(X, y, form)
    assert curve.coefficients == pytest.approx(outside, rel=1e-4)
    assert curve.standard_errors == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-3)
    assert curve.predict([2.5]) == pytest.approx(function(2.5, *outside), rel=1e-5)
    assert curve.correlation == pytest.approx(stats.pearsonr(X, y).statistic)


def test_the_band_of_a_line_has_its_closed_form():
    curve = fit_curve(X, 2 + 3 * X + np.random.default_rng(0).normal(0, 1, 30))
    half = stats.t.ppf(0.975, 28) * curve.residual_std * np.sqrt(1 + (1 + (9 - X.mean()) ** 2 / X.var()) / 30)
    assert np.ravel(curve.prediction_band(9)) == pytest.approx(curve.predict(9) + np.array([-half, half]))


@pytest.mark.slow
@pytest.mark.parametrize("form", ["saturating", "power"])
def test_the_band_of_a_curve_holds_95_per_cent_of_new_tests(form):
    function, truth = CURVES[form]
    x, held = X[::4], []
    for y, new in function(x, *truth) + np.random.default_rng(0).normal(0, 0.1, (500, 2, len(x))):
        lower, upper = fit_curve(x, y, form).prediction_band(x)
        held.append((lower < new) & (new < upper))
    assert np.mean(held) == pytest.approx(0.95, abs=0.02)


def test_a_polynomial_is_not_extrapolated():
    with pytest.raises(RefusalError, match="not extrapolated"):
        fit_curve(X, X**2, "quadratic").predict(7)


def test_a_logarithm_of_a_negative_value_is_refused():
    with pytest.raises(RefusalError, match="positive x"):
        fit_curve(X - 2, X, "power")


@pytest.mark.parametrize(("name", "law"), [("weibull", stats.weibull_min), ("lognormal", stats.lognorm)])
def test_censored_lives_match_scipy(name, law):
    lives = law.rvs(1.5, scale=100, size=40, random_state=4)
    run_out, seen = lives > 120, np.minimum(lives, 120)
    shape, _, scale = law.fit(stats.CensoredData.right_censored(seen, run_out), floc=0)
    fit = fit_log_life(seen, name, run_out)
    assert np.exp(fit.coefficients[0] + fit.offset(0.1)) == pytest.approx(
        law.ppf(0.1, shape, 0, scale), rel=1e-3
    )
