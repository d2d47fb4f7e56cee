"""Least-squares curves of one property against another."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.samples.description import as_sample

Transform = Callable[[FloatArray], FloatArray]


@dataclass(frozen=True)
class _Form:
    """A polynomial in ``of_x`` that is fitted to ``of_y``."""

    formula: str
    degree: int = 1
    of_x: Transform = np.positive
    of_y: Transform = np.positive
    to_y: Transform = np.positive
    steepness: Transform = np.ones_like
    """The derivative of ``to_y``."""

    def sensitivity(self, line: Polynomial, x: FloatArray) -> FloatArray:
        """How the curve at each x changes with each coefficient of ``line``."""
        offset, stretch = line.mapparms()
        powers = np.vander(offset + stretch * self.of_x(x), self.degree + 1, increasing=True)
        return np.asarray(self.steepness(line(self.of_x(x)))[:, None] * powers)


FORMS = {
    "linear": _Form("y = a + b x"),
    "quadratic": _Form("y = a + b x + c x²", 2),
    "cubic": _Form("y = a + b x + c x² + d x³", 3),
    "hyperbolic": _Form("y = a + b / x", of_x=np.reciprocal),
    "saturating": _Form(
        "y = x / (a + b x)",
        of_x=np.reciprocal,
        of_y=np.reciprocal,
        to_y=np.reciprocal,
        steepness=lambda z: -1 / z**2,
    ),
    "exponential": _Form("y = a exp(b x)", of_y=np.log, to_y=np.exp, steepness=np.exp),
    "logarithmic": _Form("y = a + b ln x", of_x=np.log),
    "power": _Form("y = a x^b", of_x=np.log, of_y=np.log, to_y=np.exp, steepness=np.exp),
}


@dataclass(frozen=True)
class Curve:
    form: str
    formula: str
    n: int
    coefficients: tuple[float, ...]
    """a, b, … of the formula."""
    correlation: float
    r_squared: float
    residual_std: float
    x_minimum: float
    x_maximum: float
    straightened: Polynomial
    standard_errors: tuple[float, ...] = ()
    """Of the coefficients."""
    linearised: Any = field(default=None, repr=False, compare=False)
    """statsmodels' regression of the residuals on the curve's sensitivity to its coefficients."""

    def predict(self, x: ArrayLike) -> FloatArray:
        """The curve at ``x``. A polynomial refuses to leave the tested range."""
        points, form = np.asarray(x, dtype=float), FORMS[self.form]
        if form.degree > 1 and (points.min() < self.x_minimum or points.max() > self.x_maximum):
            raise RefusalError(
                f"a polynomial is not extrapolated: the tests cover {self.x_minimum:g} to {self.x_maximum:g}."
            )
        _check_range(self.form, "x", points, form.of_x)
        return form.to_y(self.straightened(form.of_x(points)))

    def prediction_band(self, x: ArrayLike, probability: float = 0.95) -> tuple[FloatArray, FloatArray]:
        """The limits between which one more test at ``x`` falls, if the scatter is normal and uniform.

        They are exact for a form that is linear in its coefficients, and of first order for the others.
        """
        if not 0 < probability < 1:
            raise RefusalError(f"the probability of a band lies between 0 and 1, not at {probability:g}.")
        points = np.atleast_1d(np.asarray(x, dtype=float))
        centre = self.predict(points)
        predicted = self.linearised.get_prediction(FORMS[self.form].sensitivity(self.straightened, points))
        lower, upper = predicted.conf_int(obs=True, alpha=1 - probability).T - predicted.predicted_mean
        return centre + lower, centre + upper


def fit_curve(x: ArrayLike, y: ArrayLike, form: str = "linear") -> Curve:
    """Fit one of ``FORMS``. All are fitted by least squares of y itself, so their scatters compare."""
    from statsmodels.regression.linear_model import OLS

    if form not in FORMS:
        raise RefusalError(f'"{form}" is not one of: {", ".join(FORMS)}.')
    shape = FORMS[form]
    xs, ys = (as_sample(each, shape.degree + 2, f"a {form} curve") for each in (x, y))
    if len(xs) != len(ys):
        raise RefusalError(f"x has {len(xs)} values and y has {len(ys)}; they must be pairs.")
    if len(np.unique(xs)) <= shape.degree:
        raise RefusalError(f"a {form} curve needs tests at {shape.degree + 1} or more values of x.")
    _check_range(form, "x", xs, shape.of_x)
    _check_range(form, "y", ys, shape.of_y)
    line = Polynomial.fit(shape.of_x(xs), shape.of_y(ys), shape.degree)
    if shape.of_y is not np.positive:
        line = _refined(line, shape, xs, ys)
    residuals = ys - shape.to_y(line(shape.of_x(xs)))
    squares, coefficients = float((residuals**2).sum()), _coefficients(line, form)
    linearised = OLS(residuals, shape.sensitivity(line, xs), hasconst=False).fit()
    return Curve(
        form,
        shape.formula,
        len(xs),
        coefficients,
        float(np.corrcoef(xs, ys)[0, 1]),
        1 - squares / float(len(ys) * ys.var()),
        math.sqrt(squares / (len(xs) - shape.degree - 1)),
        float(xs.min()),
        float(xs.max()),
        line,
        _standard_errors(line, form, linearised.cov_params()),
        linearised,
    )


def _check_range(form: str, name: str, values: FloatArray, transform: Transform) -> None:
    if transform is not np.positive and values.min() <= 0:
        raise RefusalError(f"a {form} curve needs positive {name}, not {values.min():g}.")


def _refined(line: Polynomial, shape: _Form, x: FloatArray, y: FloatArray) -> Polynomial:
    from scipy.optimize import least_squares

    def misfit(coefficients: FloatArray) -> FloatArray:
        return (shape.to_y(Polynomial(coefficients, line.domain)(shape.of_x(x))) - y) / float(y.std())

    with np.errstate(all="ignore"):
        found = least_squares(misfit, line.coef.astype(float), x_scale="jac", xtol=1e-12, ftol=1e-12)
    refined = Polynomial(found.x, line.domain)
    if not found.success or shape.to_y(refined(shape.of_x(x))).min() <= 0:
        raise RefusalError(f"the search for {shape.formula} did not converge. Choose another form.")
    return refined


def _unscaled(line: Polynomial, form: str) -> FloatArray:
    """The coefficients in the order of the formula, with ln a for a form that is fitted to ln y."""
    plain = np.zeros(FORMS[form].degree + 1)
    converted = line.convert().coef
    plain[: len(converted)] = converted
    return plain[::-1] if form == "saturating" else plain  # 1/y = b + a/x


def _standard_errors(line: Polynomial, form: str, covariance: FloatArray) -> tuple[float, ...]:
    change = np.array([_unscaled(Polynomial(each, line.domain), form) for each in np.eye(len(covariance))])
    errors = np.sqrt(np.diag(change.T @ covariance @ change))
    if FORMS[form].to_y is np.exp:
        errors[0] *= _coefficients(line, form)[0]
    return tuple(map(float, errors))


def _coefficients(line: Polynomial, form: str) -> tuple[float, ...]:
    plain = _unscaled(line, form)
    if FORMS[form].to_y is np.exp:
        if abs(plain[0]) > 700:
            raise RefusalError(
                f"the factor of a {form} curve is out of range. Measure x from a nearer origin."
            )
        plain[0] = math.exp(plain[0])
    return tuple(map(float, plain))
