"""Safety factors of sliced circles. A circle that cannot slide has an infinite factor."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from loadatlas.design.embankment.slope.slices import Slices
from loadatlas.stats.arrays import FloatArray

_TINY = 1e-12
# Newton's method doubles the digits at each step, so a last step this small leaves about six.
_LAST_STEP = 1e-3
_MOST_STEPS = 30


def driving_kn(slices: Slices) -> FloatArray:
    """Σ Q sin α + D0."""
    return np.asarray((slices.weight_kn * slices.sin).sum(axis=-1) + slices.seepage_kn)


def _vertical_strength_kn(slices: Slices) -> FloatArray:
    width = slices.length_m * slices.cos
    effective = np.maximum(slices.weight_kn - slices.pore_kpa * width, 0.0)
    return slices.cohesion_kpa * width + effective * slices.tan_friction


def bishop(slices: Slices) -> FloatArray:
    """Simplified Bishop: the F at which Σ (c b + (Q − u b) f)/(F cos α + f sin α) = Σ Q sin α + D0.

    The sum falls steadily once F is past the last zero of its denominators, so there is one root with
    every m_α positive. Its reciprocal is nearly straight, and Newton's method is applied to that.
    """
    driving = driving_kn(slices)
    can_slide = driving > 1e-9 * slices.weight_kn.sum(axis=-1)
    driving = np.where(can_slide, driving, 1.0)
    strength = _vertical_strength_kn(slices) / slices.cos + _TINY * slices.length_m
    offset = slices.tan_friction * slices.sin / slices.cos
    pole = np.maximum(-offset.min(axis=-1), 0.0)
    factor = np.maximum((strength * slices.cos**2).sum(axis=-1) / driving, 1.2 * pole + 1e-3)
    for _ in range(_MOST_STEPS):
        inverse = 1 / (factor[..., None] + offset)
        terms = strength * inverse
        total = terms.sum(axis=-1)
        step = total * (total / driving - 1) / (terms * inverse).sum(axis=-1)
        factor = np.maximum(factor + step, pole + 0.05 * (factor - pole) + _TINY * (1 + pole))
        if (np.abs(step) <= _LAST_STEP * factor)[can_slide & (factor > 1e-6)].all():
            break
    return np.where(can_slide, factor, np.inf)


def bishop_at_failure(slices: Slices) -> FloatArray:
    """Bishop's ratio with F = 1 in m_α. It is below 1 exactly when F is, and needs no iteration."""
    m_alpha = np.maximum(slices.cos + slices.tan_friction * slices.sin, _TINY)
    return _ratio((_vertical_strength_kn(slices) / m_alpha).sum(axis=-1), driving_kn(slices))


def shakhunyants(slices: Slices) -> FloatArray:
    """Σ (f N + c l + T_hold) w/(Σ T_drive w + D0), with w = cos φ/cos(α − φ)."""
    weights = _weights(slices)
    return np.where((weights < 1 / _TINY).all(axis=-1), _holding_over_driving(slices, weights), np.inf)


def _weights(slices: Slices) -> FloatArray:
    return 1 / np.maximum(slices.cos + slices.tan_friction * slices.sin, _TINY)


def dry_slope(slices: Slices) -> FloatArray:
    """Σ (f N + c l + T_hold)/(Σ T_drive + D0): the same forces, not weighted."""
    return _holding_over_driving(slices, 1.0)


def _holding_over_driving(slices: Slices, weights: FloatArray | float) -> FloatArray:
    normal = np.maximum(slices.weight_kn * slices.cos - slices.pore_kpa * slices.length_m, 0.0)
    along = slices.weight_kn * slices.sin
    holding = slices.tan_friction * normal + slices.cohesion_kpa * slices.length_m + np.maximum(-along, 0.0)
    return _ratio((holding * weights).sum(axis=-1), _pushing_kn(slices, weights))


def _pushing_kn(slices: Slices, weights: FloatArray | float = 1.0) -> FloatArray:
    """Σ T_drive w + D0."""
    return np.asarray(
        (np.maximum(slices.weight_kn * slices.sin, 0.0) * weights).sum(axis=-1) + slices.seepage_kn
    )


def _ratio(holding: FloatArray, driving: FloatArray) -> FloatArray:
    return np.where(driving > _TINY, holding / np.maximum(driving, _TINY), np.inf)


@dataclass(frozen=True)
class Method:
    title: str
    holding_formula: str
    driving_formula: str
    driving: Callable[[Slices], FloatArray]
    factor: Callable[[Slices], FloatArray]
    at_failure: Callable[[Slices], FloatArray]
    """A quick ratio that is below 1 exactly when the factor is."""
    reconstructed: bool = False


METHODS = {
    "bishop": Method(
        "Bishop",
        "Σ (c b + (Q − u b) f)/(cos α + f sin α/F)",
        "Σ Q sin α + D0",
        driving_kn,
        bishop,
        bishop_at_failure,
    ),
    "shakhunyants": Method(
        "Shakhunyants",
        "Σ (f N + c l + T_hold) w, w = cos φ/cos(α − φ)",
        "Σ T_drive w + D0",
        lambda slices: _pushing_kn(slices, _weights(slices)),
        shakhunyants,
        shakhunyants,
        reconstructed=True,
    ),
    "dry_slope": Method(
        "dry-slope formula", "Σ (f N + c l + T_hold)", "Σ T_drive + D0", _pushing_kn, dry_slope, dry_slope
    ),
}
