"""The characteristic along-wind load on a tower with its signs and flags."""

import math
from dataclasses import dataclass

import numpy as np

from loadatlas.design.loads.en1991 import wind
from loadatlas.design.towers.en1991 import along_wind
from loadatlas.design.towers.structure.modes import Structure
from loadatlas.design.towers.structure.slices import Forces
from loadatlas.design.towers.tower import Tower


@dataclass(frozen=True, eq=False)
class Drag:
    forces: Forces
    factor: along_wind.StructuralFactor
    log_decrement: float
    top_pressure_pa: float
    force_coefficient: float
    """The shaft's, at the reference height, as is the width."""
    width_m: float


def along_wind_load(tower: Tower, structure: Structure) -> Drag | None:
    """F = c_s c_d c_f q_p(z) A, EN 1991-1-4 (5.3). None without the height or the basic wind speed."""
    slices, speed_mps = structure.slices, tower.basic_speed_mps
    if slices is None or speed_mps is None:
        return None
    roughness_m = wind.ROUGHNESS_M[tower.terrain]
    middle_m = slices.middle_m
    height_m = np.concatenate(
        [middle_m, [sign.height_m for sign in tower.signs], [flag.height_m for flag in tower.flags]]
    )
    pressure_pa = wind.peak_pressure_pa(speed_mps, height_m, roughness_m)
    width_m, on_shaft = slices.width_m(middle_m), pressure_pa[: len(middle_m)]
    c_f = along_wind.shaft_force_coefficient(
        tower.shape, tower.sides, width_m, slices.depth_m(middle_m), on_shaft
    )
    if tower.force_coefficient is not None:
        c_f[:] = tower.force_coefficient
    signs_m2 = [sign.force_coefficient * sign.area_m2 for sign in tower.signs]
    flags_m2 = [
        along_wind.flag_force_coefficient(f.hoist_m, f.fly_m, f.mass_kg_per_m2) * f.hoist_m * f.fly_m
        for f in tower.flags
    ]

    reference_m, frequency_hz = 0.6 * slices.height_m, structure.along_frequency_hz
    width, coefficient = (float(np.interp(reference_m, middle_m, each)) for each in (width_m, c_f))
    damping, mass = tower.log_decrement, structure.modes[0].equivalent_mass_kg_per_m
    if tower.aerodynamic_damping and not math.isnan(mass):
        mean_mps = speed_mps * float(wind.roughness_factor(reference_m, roughness_m))
        damping += along_wind.aerodynamic_decrement(coefficient, width, mean_mps, frequency_hz, mass)
    factor = along_wind.structural_factor(
        slices.height_m, width, frequency_hz, damping, speed_mps, roughness_m
    )
    area_m2 = np.concatenate([c_f * width_m * slices.length_m, signs_m2, flags_m2])
    forces = Forces(height_m, factor.value * pressure_pa * area_m2)
    return Drag(forces, factor, damping, float(on_shaft[-1]), coefficient, width)
