"""Soil properties from tests by DSTU B V.2.1-5-96 (GOST 20522-96): confidence bounds on the mean."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from loadatlas.design.materials.values import Spread, Values
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.degenerate import is_constant
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.samples.description import as_sample
from loadatlas.stats.samples.factors import joint_factor, mean_factor

STANDARD = "DSTU B V.2.1-5-96"
FEWEST = 6
LARGEST_VARIATION = 0.30
_POINTS_OF_A_TEST = 3


@dataclass(frozen=True)
class ShearStrength:
    """τ = c + σ tan φ, with c in the unit of the stresses."""

    clause: str
    n: int
    cohesion: float
    tan_friction: float
    design_cohesion: float
    design_tan_friction: float
    cohesion_std: float
    """Both scatters are those of a single test."""
    tan_friction_std: float
    correlation: float
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.design_tan_friction <= 0:
            raise RefusalError(
                "the design friction comes out negative or zero: the shear stress does not rise clearly with "
                "the normal stress. Group the tests by soil unit; an undrained strength is one property."
            )


def soil_values(
    results: ArrayLike, distribution: str = "normal", *, upper: bool = False, confidence: float = 0.95
) -> Values:
    """One property: its mean, and the bound on that mean at 0.95 for strength or 0.85 for deformation."""
    sample = as_sample(results, FEWEST, STANDARD)
    spread = Spread.of(sample, distribution, upper)
    factor = mean_factor(len(sample), confidence)
    if spread.is_logarithmic:
        factor = float(ndtri(confidence)) * math.sqrt((1 + spread.std**2 / 2) / len(sample))
        spread = Spread(spread.mean + spread.std**2 / 2, spread.std, True, upper)
    clause = f"{STANDARD}, α = {confidence:g}"
    return Values(clause, spread.beyond(0), spread.beyond(factor), 0.0, factor, _too_varied("V", sample))


def envelope(normal: FloatArray, shear: FloatArray) -> tuple[float, float]:
    """c and tan φ by least squares; through the origin if c would be negative."""
    if is_constant(normal):
        raise RefusalError("a shear test needs points at two or more normal stresses.")
    if min(normal.min(), shear.min()) < 0:
        raise RefusalError("shear tests need stresses of zero or more. Enter compression as positive.")
    tan_friction, cohesion = np.polyfit(normal, shear, 1)
    if cohesion < 1e-12 * shear.max():
        return 0.0, float(normal @ shear / (normal @ normal))
    return float(cohesion), float(tan_friction)


def shear_by_test(envelopes: Sequence[tuple[float, float]], confidence: float = 0.95) -> ShearStrength:
    """The first method: the c and the tan φ of six or more tests, each treated as one property."""
    pairs = np.array(envelopes, dtype=float).reshape(-1, 2)
    cohesion, friction = pairs[:, 0], as_sample(pairs[:, 1], FEWEST, f"{STANDARD}, test by test,")
    means, stds = pairs.mean(axis=0), pairs.std(axis=0, ddof=1)
    design = means - mean_factor(len(pairs), confidence) * stds
    notes = _too_varied("V of tan φ", friction) + _too_varied("V of c", cohesion)
    if design[0] < 0:
        notes += ("the tests do not establish any cohesion, so its design value is zero.",)
    correlation = float(np.corrcoef(cohesion, friction)[0, 1]) if stds[0] > 0 else 0.0
    numbers = map(float, (*means, max(design[0], 0.0), design[1], *stds))
    cohesion_mean, friction_mean, design_cohesion, design_friction, cohesion_std, friction_std = numbers
    return ShearStrength(
        f"{STANDARD}, test by test, α = {confidence:g}",
        len(pairs),
        cohesion_mean,
        friction_mean,
        design_cohesion,
        design_friction,
        cohesion_std,
        friction_std,
        correlation,
        notes,
    )


def shear_pooled(
    normal_stress: ArrayLike,
    shear_stress: ArrayLike,
    confidence: float = 0.95,
    stress_range: tuple[float, float] | None = None,
) -> ShearStrength:
    """The second method: one line through all points, lowered by its joint confidence band.

    ``stress_range`` is that of the normal stress in the structure; by default the tested one.
    """
    shear = as_sample(shear_stress, FEWEST, f"{STANDARD}, with points pooled,")
    normal = as_sample(normal_stress, 1, STANDARD)
    cohesion, friction = envelope(normal, shear)
    n, freedom = len(shear), len(shear) - (2 if cohesion else 1)
    scatter = math.sqrt(((shear - cohesion - friction * normal) ** 2).sum() / freedom)
    if scatter <= 1e-12 * shear.max():
        raise RefusalError("zero scatter: the points lie exactly on a line. Enter the measured stresses.")
    ends = np.array(stress_range or (normal.min(), normal.max()), dtype=float)
    if not 0 <= ends[0] < ends[1]:
        raise RefusalError("the stress range must run from a lower normal stress, zero or more, to a higher.")
    share = _safe_share(normal, ends, cohesion + friction * ends, scatter, freedom, confidence)
    per_test = scatter * math.sqrt(n / _POINTS_OF_A_TEST)
    root_mean_square, spread = math.sqrt((normal**2).mean()), math.sqrt(n * normal.var())
    return ShearStrength(
        f"{STANDARD}, points pooled, α = {confidence:g}",
        n,
        cohesion,
        friction,
        share * cohesion,
        share * friction if share > 0 else 0.0,
        per_test * root_mean_square / spread if cohesion else 0.0,
        per_test / (spread if cohesion else math.sqrt(n) * root_mean_square),
        -float(normal.mean()) / root_mean_square if cohesion else 0.0,
    )


def _safe_share(
    normal: FloatArray, ends: FloatArray, fitted: FloatArray, scatter: float, freedom: int, confidence: float
) -> float:
    """1/γ_g. V_α,λ is computed as the bound on two Student variables whose correlation is 1 − 2λ²."""
    offsets = (ends - normal.mean()) / normal.std()
    correlation = (1 + offsets.prod()) / math.sqrt((1 + offsets**2).prod())
    band = joint_factor(freedom, correlation, confidence) * scatter * np.sqrt((1 + offsets**2) / len(normal))
    low, high = fitted - band
    if low * ends[1] < high * ends[0]:
        low = high * ends[0] / ends[1]
    return float((low + high) / fitted.sum())


def _too_varied(name: str, sample: FloatArray) -> tuple[str, ...]:
    if sample.mean() <= 0 or (variation := sample.std(ddof=1) / sample.mean()) <= LARGEST_VARIATION:
        return ()
    return (f"{name} is {variation:.2f}, above {LARGEST_VARIATION:g}: this may be more than one soil unit.",)
