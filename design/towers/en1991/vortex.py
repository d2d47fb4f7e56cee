"""Vortex shedding, EN 1991-1-4 Annex E.1. An input that is NaN gives NaN."""

import math

import numpy as np

from loadatlas.design.loads.en1991.wind import AIR_DENSITY_KG_M3
from loadatlas.design.towers.structure.sections import Shape
from loadatlas.stats.arrays import FloatArray

VISCOSITY_M2_S = 15e-6
SECONDS_PER_YEAR = 3.2e7
LEAST_CYCLES = 1e4
BANDWIDTH = {1: 0.3, 2: 0.15}
"""ε0 for each approach."""

_LIMITING_AMPLITUDE = 0.4
_NEGLIGIBLE_CYCLES_PER_YEAR = 0.01
_LOG_REYNOLDS_1 = np.log10([3e5, 5e5, 5e6, 1e7])
_LOG_REYNOLDS_2 = np.log10([1e5, 5e5, 1e6])


def strouhal_number(shape: Shape, depth_over_width: float, spacing_over_width: float = math.inf) -> float:
    """Table E.1 and Figure E.1; for cylinders in a row, E.1.5.2.7. A polygon is taken as a circle."""
    if shape == "rectangular":
        return float(np.interp(depth_over_width, (1, 2, 3, 3.5, 5, 10), (0.12, 0.06, 0.06, 0.15, 0.11, 0.09)))
    return 0.1 + 0.085 * math.log10(spacing_over_width) if spacing_over_width <= 9 else 0.18


def critical_speed_mps(width_m: float, frequency_hz: float, strouhal: float) -> float:
    """The wind speed at which vortices shed at the natural frequency. (E.2)."""
    return width_m * frequency_hz / strouhal


def scruton_number(log_decrement: float, equivalent_mass_kg_per_m: float, width_m: float) -> float:
    """(E.4)."""
    return 2 * log_decrement * equivalent_mass_kg_per_m / (AIR_DENSITY_KG_M3 * width_m**2)


def reynolds_number(width_m: float, speed_mps: float) -> float:
    """(E.5)."""
    return width_m * speed_mps / VISCOSITY_M2_S


def basic_lateral_coefficient(shape: Shape, reynolds: float, spacing_over_width: float = math.inf) -> float:
    """c_lat,0 of Table E.2 and Figure E.2; for cylinders in a row, E.1.5.2.7."""
    if shape == "rectangular":
        return 1.1
    alone = np.interp(math.log10(reynolds), _LOG_REYNOLDS_1, (0.7, 0.2, 0.2, 0.3))
    return float(alone * np.interp(spacing_over_width, (10, 15), (1.5, 1.0)))


def lateral_reduction(critical_over_mean_speed: float) -> float:
    """c_lat/c_lat,0 of Table E.3: it fades as the critical speed gets out of the wind's reach."""
    return min(max(3 - 2.4 * critical_over_mean_speed, 0.0), 1.0)


def correlation_length_m(width_m: float, amplitude_m: float) -> float:
    """Table E.4."""
    return min(max(4.8 * width_m + 12 * amplitude_m, 6 * width_m), 12 * width_m)


def correlated_amplitude_m(
    width_m: float,
    shape_factor: float,
    correlated_share: float,
    c_lat: float,
    strouhal: float,
    scruton: float,
) -> float:
    """Approach 1, (E.7). K_w is the share of ∫|Φ| that is excited, up to 0.6. (E.8)."""
    return width_m * shape_factor * min(correlated_share, 0.6) * c_lat / (strouhal**2 * scruton)


def spectral_constants(shape: Shape, reynolds: float) -> tuple[float, float]:
    """C_c and K_a,max of Table E.6. The latter holds for smooth flow and is on the safe side otherwise."""
    if shape == "rectangular":
        return 0.04, 6.0
    log_reynolds = math.log10(reynolds)
    return (
        float(np.interp(log_reynolds, _LOG_REYNOLDS_2, (0.02, 0.005, 0.01))),
        float(np.interp(log_reynolds, _LOG_REYNOLDS_2, (2.0, 0.5, 1.0))),
    )


def spectral_amplitude_m(
    width_m: float,
    height_m: float,
    equivalent_mass_kg_per_m: float,
    strouhal: float,
    scruton: float,
    constants: tuple[float, float],
) -> float:
    """Approach 2, (E.13) to (E.17), for the first mode of a single cantilever."""
    c_c, k_a = constants
    damping_share = scruton / (4 * math.pi * k_a)
    mass_ratio = AIR_DENSITY_KG_M3 * width_m**2 / equivalent_mass_kg_per_m
    c1 = _LIMITING_AMPLITUDE**2 / 2 * (1 - damping_share)
    c2 = mass_ratio * _LIMITING_AMPLITUDE**2 / k_a * c_c**2 / strouhal**4 * width_m / height_m
    root = math.sqrt(c1**2 + c2)
    # c1 + root, in a form that does not cancel when the damping is high.
    variance = c1 + root if c1 > 0 else c2 / (root - c1)
    peak_factor = math.sqrt(2) * (1 + 1.2 * math.atan(0.75 * damping_share**4))
    return peak_factor * math.sqrt(variance) * width_m


def cycles_per_year(
    frequency_hz: FloatArray,
    critical_speed_mps: FloatArray,
    bandwidth: FloatArray,
    scale_mps: FloatArray,
    shape: float = 2.0,
) -> FloatArray:
    """(E.10) for any Weibull law of the wind at the height of shedding. The standard's has shape 2."""
    reduced = (critical_speed_mps / scale_mps) ** shape
    cycles = SECONDS_PER_YEAR * frequency_hz * bandwidth * shape * reduced * np.exp(-reduced)
    return np.where(cycles < _NEGLIGIBLE_CYCLES_PER_YEAR, 0.0, cycles)
