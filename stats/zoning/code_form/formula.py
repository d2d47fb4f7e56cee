"""A zone's altitude formula, and the round one that best follows a bound."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from loadatlas.stats.arrays import FloatArray, IntArray

Form = Literal["constant", "linear", "quadratic", "exponential", "additive"]
GROWING_FORMS: tuple[Form, ...] = ("quadratic", "linear", "exponential")
STEEPNESS_PER_MARGIN = 1.64
"""1.28². With it a zone is exceeded as seldom as a 90 % bound, if the bounds in it scatter normally."""

_ROUND = np.array([1, 1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9])
_SCALES_M = np.round(np.concatenate([10 * _ROUND[9:], 100 * _ROUND, 1000 * _ROUND]))
_BANDS = 40
_EVENNESS = 0.75
_WORTH_A_FORMULA = 0.002
_MOST_SAVING = 0.02
"""Waste may lower a curve this far below its safe level, about as far as rounding up then raises it."""


def _growth(form: Form, rise: FloatArray) -> FloatArray:
    """What height adds to the level: the logarithm of a load, or else the severity itself."""
    if form == "linear":
        return np.log1p(rise)
    return np.log1p(rise**2) if form == "quadratic" else rise * (form != "constant")


@dataclass(frozen=True)
class Formula:
    """``minimum`` up to the altitude ``from_m``. Above it, with r = (A − from_m) / scale_m:

    linear, minimum · (1 + r); quadratic, minimum · (1 + r²), as in EN 1991-1-3 Annex C; exponential,
    minimum · exp(r), as in the Polish annex; and additive, minimum + r, for a temperature. Its scale is
    negative where low values are severe.
    """

    form: Form
    minimum: float
    from_m: float = np.nan
    scale_m: float = np.nan
    highest_m: float = np.nan
    """The formula holds up to this altitude; NaN if the map knows no heights."""

    def growth(self, elevation_m: FloatArray) -> FloatArray:
        if self.form == "constant":
            return np.zeros(len(elevation_m))
        return _growth(self.form, np.maximum(elevation_m - self.from_m, 0) / self.scale_m)

    def at(self, elevation_m: FloatArray) -> FloatArray:
        """The value at these altitudes; NaN above ``highest_m``."""
        growth = self.growth(np.fmin(elevation_m, self.highest_m))
        value = self.minimum + growth if self.form == "additive" else self.minimum * np.exp(growth)
        is_unknown = np.isnan(elevation_m) & (self.form != "constant")
        return np.where(is_unknown | (elevation_m > self.highest_m), np.nan, value.round(9))

    @property
    def text(self) -> str:
        """As a person would write it, for the altitudes A above ``from_m``."""
        minimum = f"{self.minimum:.10g}".replace("-", "−")
        if self.form == "constant":
            return minimum
        rise = f"(A − {self.from_m:g})" if self.from_m > 0 else f"(A + {-self.from_m:g})"
        ratio = f"{rise if self.from_m else 'A'}/{abs(self.scale_m):g}"
        return {
            "linear": f"{minimum}·[1 + {ratio}]",
            "quadratic": f"{minimum}·[1 + ({ratio})²]",
            "exponential": f"{minimum}·exp({ratio})",
            "additive": f"{minimum} {'+' if self.scale_m > 0 else '−'} {ratio}",
        }[self.form]


@dataclass(frozen=True)
class Curve:
    """A formula on the scale on which it is fitted."""

    level: float
    shape: Formula
    top_m: float
    """The highest site that it serves. Higher ones are none, or it falls below their best estimate."""

    def at(self, elevation_m: FloatArray) -> FloatArray:
        return self.level + self.shape.growth(elevation_m)


@dataclass(frozen=True)
class Price:
    """What it costs to miss a bound: waste above it, and below it a risk that grows exponentially."""

    steepness: float
    is_log: bool
    """On the logarithm of a load, a curve's waste goes with the load: three times the bound wastes two."""

    def of(self, excess: FloatArray) -> FloatArray:
        """Varian's linear-exponential loss, by which borders are drawn.

        Its waste is linear, or every sharp border would earn a strip of a zone between its sides.
        """
        return np.asarray(excess + np.expm1(np.minimum(-self.steepness * excess, 50)) / self.steepness)


def best_curve(
    height_m: FloatArray, level: FloatArray, weight: FloatArray, price: Price, forms: tuple[Form, ...]
) -> Curve:
    """The curve of least price, among all those with round heights.

    Bands of height count by a power of their weight below 1, so that the few high sites are not
    given up for the many low ones.
    """
    steepness = price.steepness
    low_m, high_m, top = float(height_m.min()), float(height_m.max()), float(level.max())
    band: IntArray = ((height_m - low_m) * (_BANDS / (high_m - low_m + 1))).astype(np.intp)
    total = np.bincount(band, weight)
    used = total > 0
    middle_m, risk, spare = (
        np.bincount(band, weight * each)[used] / total[used]
        for each in (
            height_m,
            np.exp(np.maximum(steepness * (level - top), -600)),
            np.exp(np.minimum(top - level, 50)),
        )
    )
    needed, share = (
        top + np.log(risk) / steepness,
        total[used] ** _EVENNESS / (total[used] ** _EVENNESS).sum(),
    )

    def fitted(growth: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Given a curve's shape, its best level has a closed form, and so has its waste at that level."""
        rest = needed - growth
        worst = rest.max(axis=-1)
        base = worst + np.log(np.exp(steepness * (rest - worst[..., None])) @ share) / steepness
        if not price.is_log:
            return base, base - rest @ share
        waste = np.log(np.exp(np.minimum(growth, 50)) @ (spare * share)) - top
        saving = np.minimum((base + waste) / (steepness + 1), _MOST_SAVING)
        return base - saving, np.expm1(base - saving + waste) + np.expm1(steepness * saving) / steepness

    base, least = (float(each) for each in fitted(np.zeros(len(needed))))
    best, least = Curve(base, Formula("constant", np.nan), high_m), least - _WORTH_A_FORMULA
    step_m = 50 if high_m - low_m < 1000 else 100
    starts_m = np.arange(max(low_m // step_m, min(low_m // step_m + 1, 0)) * step_m, high_m, step_m)
    rise = np.maximum(middle_m - starts_m[:, None, None], 0) / _SCALES_M[:, None]
    for form in forms if len(starts_m) else ():
        bases, losses = fitted(_growth(form, rise))
        start, scale = np.unravel_index(losses.argmin(), losses.shape)
        if losses[start, scale] < least:
            shape = Formula(form, np.nan, float(starts_m[start]) + 0.0, float(_SCALES_M[scale]))
            best, least = Curve(float(bases[start, scale]), shape, high_m), float(losses[start, scale])
    holds = np.flatnonzero(used)[needed - best.at(middle_m) <= STEEPNESS_PER_MARGIN / steepness]
    return replace(best, top_m=float(height_m[band <= holds.max(initial=0)].max()))
