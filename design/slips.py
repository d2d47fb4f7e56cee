"""Values that are possible but unlikely, each with the slip that would explain it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from loadatlas.constants import GRAVITY_MPS2
from loadatlas.design.phrases import phrase


@dataclass(frozen=True)
class _Slip:
    above: float
    below: float
    """The doubtful values lie between the two."""
    doubt: str
    meant: Callable[[float], float]


def _kgf(below_pa: float, doubt: str) -> _Slip:
    remedy = " If it is in kgf/m², give {meant:.4g}."
    return _Slip(0, below_pa, doubt + remedy, lambda value: float(f"{GRAVITY_MPS2 * value:.3g}"))


def _tangent(above: float, below: float) -> _Slip:
    doubt = "{key} = {value:g} is a very small angle. If it is a tangent, give {meant:.3g} degrees."
    return _Slip(above, below, doubt, lambda value: math.degrees(math.atan(value)))


def _per_square_cm(below_mpa: float) -> _Slip:
    doubt = "{key} = {value:g} is very low for timber. If it is in kN/cm², give {meant:.4g}."
    return _Slip(0, below_mpa, doubt, lambda value: 10 * value)


_WIND = _kgf(150, "{key} = {value:g} is far below the 400 Pa of the DBN's lowest wind zone.")
_SPEED = _Slip(
    60,
    math.inf,
    "{key} = {value:g} is a hurricane's speed. If it is in km/h, give {meant:.3g}.",
    lambda value: value / 3.6,
)
_BREEZE = _Slip(
    0, 15, "{key} = {value:g} is no storm. If it is the site's average wind, give the 50-year speed.", float
)
_SLIPS = {
    "snow_pa": _kgf(250, "{key} = {value:g} is far below the 800 Pa of the DBN's lowest snow zone."),
    "wind_pa": _WIND,
    "wind_pressure_pa": _WIND,
    "roofing_pa": _kgf(100, "{key} = {value:g} is the weight of a bare sheet."),
    "design_load_pa": _kgf(400, "{key} = {value:g} is less than any snow or wind."),
    "wind_speed_mps": _SPEED,
    "basic_speed_mps": _SPEED,
    "pitch_deg": _tangent(0, 1),
    "friction_deg": _tangent(0, 1.2),
    "bending_strength_mpa": _per_square_cm(6),
    "compressive_strength_mpa": _per_square_cm(4),
    "modulus_mpa": _per_square_cm(2000),
    "slope_ratio": _Slip(
        10,
        90,
        "{key} = {value:g} is a nearly level slope. If it is in degrees, give it as slope_angle_deg, "
        "or give a ratio of {meant:.3g}.",
        lambda value: 1 / math.tan(math.radians(value)),
    ),
    "slope_angle_deg": _Slip(
        0,
        5.5,
        "{key} = {value:g} is a nearly level slope. If it is the ratio 1:{value:g}, give it as slope_ratio, "
        "or give {meant:.3g} degrees.",
        lambda value: math.degrees(math.atan(1 / value)),
    ),
    "surcharge_kpa": _Slip(
        500,
        math.inf,
        "{key} = {value:g} is the weight of a tower block. If it is in Pa, give {meant:.4g}.",
        lambda value: value / 1000,
    ),
    "log_decrement": _Slip(
        0,
        0.008,
        "{key} = {value:g} is below that of a bare welded tube. If it is a damping ratio, give {meant:.3g}.",
        lambda value: 2 * math.pi * value,
    ),
    "mass_kg": _Slip(
        0,
        5,
        "{key} = {value:g} weighs next to nothing. If it is in tonnes, give {meant:g}.",
        lambda t: 1e3 * t,
    ),
}
_LEAST_VARIATION = 0.03


def likely_slip(key: str, value: object) -> str | None:
    """A warning for a doubtful value. ``key`` may be dotted."""
    slip = _SLIPS.get(key.rpartition(".")[-1])
    if slip is None or not isinstance(value, int | float):
        return None
    if slip is _SPEED and value < _BREEZE.below:
        slip = _BREEZE
    if not slip.above < value < slip.below:
        return None
    return phrase(slip.doubt, key=key, value=value, meant=slip.meant(value))


def variation_as_deviation(key: str, deviation: float, mean: float) -> str | None:
    """A warning for a standard deviation of a soil that reads like a coefficient of variation."""
    if not 0 < deviation < min(_LEAST_VARIATION * mean, 0.6):
        return None
    return phrase(
        "{key} = {value:g} is a scatter of only {share:.1%}. If it is a coefficient of variation, "
        "give {meant:.3g}.",
        key=key,
        value=deviation,
        share=deviation / mean,
        meant=deviation * mean,
    )
