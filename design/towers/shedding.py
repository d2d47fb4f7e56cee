"""The cross-wind response of one mode, by both approaches of the Eurocode and by the DBN."""

import math
from dataclasses import dataclass
from typing import Literal

from loadatlas.design.loads.en1991 import wind
from loadatlas.design.towers import annex_k
from loadatlas.design.towers.en1991 import vortex
from loadatlas.design.towers.structure.modes import Mode, ModeShape
from loadatlas.design.towers.structure.slices import Forces
from loadatlas.design.towers.tower import Tower
from loadatlas.stats.errors import RefusalError

WIDE_DISAGREEMENT = 2.0
"""The ratio of the two approaches' amplitudes beyond which neither is trusted alone."""
_MOST_ITERATIONS = 500


@dataclass(frozen=True)
class Correlated:
    """The fixed point of approach 1. NaN marks what the inputs do not give."""

    amplitude_m: float = math.nan
    length_m: float = math.nan
    factor: float = math.nan
    lateral_force_coefficient: float = math.nan
    height_m: float = math.nan
    """The middle of the correlation length at the largest antinode: the height of shedding."""
    profile_factor: float = math.nan
    """The mean wind there over the basic wind speed."""


@dataclass(frozen=True, eq=False)
class Shedding:
    mode: Mode
    strouhal: float
    critical_speed_mps: float
    reynolds: float
    scruton: float
    mean_speed_mps: float
    is_reached: bool | None
    correlated: Correlated
    spectral_amplitude_m: float
    approach: Literal[1, 2]
    """The one whose amplitude gives the stresses."""

    @property
    def design_amplitude_m(self) -> float:
        return self.correlated.amplitude_m if self.approach == 1 else self.spectral_amplitude_m

    def acceleration_mps2(self, amplitude_m: float) -> float:
        return (2 * math.pi * self.mode.frequency_hz) ** 2 * amplitude_m

    def inertia(self, amplitude_m: float) -> Forces | None:
        """F(z) = m(z) (2π n)² Φ(z) y over the whole height. EN 1991-1-4 (E.6)."""
        shape = self.mode.shape
        return None if shape is None else shape.moving_mass.times(self.acceleration_mps2(amplitude_m))


def shed(tower: Tower, mode: Mode, first: Mode) -> Shedding:
    """Where the site's wind is not known, every mode is taken to be reached."""
    width, mass = mode.width_m, mode.equivalent_mass_kg_per_m
    spacing = max((tower.spacing_m or math.inf) / first.width_m, 1.0)
    strouhal = tower.strouhal or vortex.strouhal_number(tower.shape, mode.depth_m / width, spacing)
    speed = vortex.critical_speed_mps(width, mode.frequency_hz, strouhal)
    reynolds = vortex.reynolds_number(width, speed)
    scruton = vortex.scruton_number(tower.log_decrement, mass, width)
    c_lat = tower.lateral_force_coefficient or vortex.basic_lateral_coefficient(
        tower.outline, reynolds, spacing
    )

    correlated, spectral = Correlated(lateral_force_coefficient=c_lat), math.nan
    if mode.shape is not None:
        correlated = _correlate(tower, mode.shape, width, speed, (c_lat, strouhal, scruton))
    mean_speed = (tower.basic_speed_mps or math.nan) * correlated.profile_factor
    is_reached = None if math.isnan(mean_speed) else correlated.lateral_force_coefficient > 0
    if mode.shape is not None and mode.number == 1:
        constants = vortex.spectral_constants(tower.outline, reynolds)
        height = mode.shape.slices.height_m
        spectral = vortex.spectral_amplitude_m(width, height, mass, strouhal, scruton, constants)
        spectral *= is_reached is not False
    approach = tower.approach if mode.number == 1 else 1
    return Shedding(
        mode, strouhal, speed, reynolds, scruton, mean_speed, is_reached, correlated, spectral, approach
    )


def _correlate(
    tower: Tower, shape: ModeShape, width_m: float, speed_mps: float, numbers: tuple[float, float, float]
) -> Correlated:
    """The amplitude sets the correlation length and the length the amplitude: iterate from the shortest."""
    basic_c_lat, strouhal, scruton = numbers
    roughness_m = wind.ROUGHNESS_M[tower.terrain]
    length = vortex.correlation_length_m(width_m, 0.0)
    for _ in range(_MOST_ITERATIONS):
        heights = [sum(shape.span_m(antinode, length)) / 2 for antinode in shape.antinodes_m]
        c_lat = basic_c_lat
        if tower.basic_speed_mps is not None:
            # With several antinodes, the one in the strongest wind sets c_lat for all.
            mean_mps = tower.basic_speed_mps * float(wind.roughness_factor(max(heights), roughness_m))
            c_lat *= vortex.lateral_reduction(speed_mps / mean_mps)
        share = shape.share_within(length)
        amplitude = vortex.correlated_amplitude_m(width_m, shape.factor, share, c_lat, strouhal, scruton)
        following = length if math.isnan(amplitude) else vortex.correlation_length_m(width_m, amplitude)
        if abs(following - length) <= 1e-7 * length:
            profile = float(wind.roughness_factor(heights[0], roughness_m))
            return Correlated(amplitude, length, min(share, 0.6), c_lat, heights[0], profile)
        length = (length + following) / 2 if following < length else following
    raise RefusalError("the amplitude of approach 1 does not settle. Check the mass and the damping.")


@dataclass(frozen=True, eq=False)
class DbnResonance:
    critical_speed_mps: float
    highest_speed_mps: float
    peak_load_n_per_m: float
    forces: Forces | None
    strouhal: float
    height_factor: float

    @property
    def is_reached(self) -> bool | None:
        return None if math.isnan(self.highest_speed_mps) else self.peak_load_n_per_m > 0

    @property
    def along_wind_share(self) -> float:
        """The share of the along-wind load that the DBN lets act during resonance."""
        return min((self.critical_speed_mps / self.highest_speed_mps) ** 2, 1.0)


def resonate(tower: Tower, mode: Mode, first: Mode) -> DbnResonance:
    """The load of DBN V.1.2-2 Annex K, which has its own Strouhal numbers."""
    strouhal = tower.strouhal or annex_k.strouhal_number(tower.shape)
    speed = vortex.critical_speed_mps(mode.width_m, mode.frequency_hz, strouhal)
    highest, height_factor, shape = math.nan, math.nan, mode.shape
    if shape is not None and tower.wind_pressure_pa is not None:
        terrain = "I" if tower.terrain == "0" else tower.terrain
        period_s = 1 / first.frequency_hz
        height_factor = annex_k.shedding_height_factor(shape.slices.height_m, terrain, period_s)
        highest = annex_k.highest_speed_mps(tower.wind_pressure_pa, height_factor)
    coefficient = annex_k.force_coefficient(tower.outline, speed / highest)
    factor = tower.annex_k_factor or annex_k.LOAD_FACTOR
    load = annex_k.peak_load_n_per_m(speed, coefficient, mode.width_m, tower.log_decrement, factor)
    forces = None
    if shape is not None:
        forces = Forces(shape.slices.middle_m, load * shape.at_slices * shape.slices.length_m)
    return DbnResonance(speed, highest, load, forces, strouhal, height_factor)
