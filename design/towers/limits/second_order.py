"""The design forces along a shaft, with the moment of the weight on the swayed shaft."""

from dataclasses import dataclass

import numpy as np

from loadatlas.design.towers.response import Response
from loadatlas.design.towers.structure.beam import Column
from loadatlas.design.towers.structure.sections import Sections, combined_stress
from loadatlas.design.towers.structure.slices import Forces, Slices
from loadatlas.stats.arrays import FloatArray

Load = tuple[float, Forces | None]
"""A share of the along-wind load, and the cross-wind forces that act with it."""

_NOTHING = Forces(np.zeros(1), np.zeros(1))


@dataclass(frozen=True, eq=False)
class DesignForces:
    """At the foot and the head of every slice, in the load case that is the worst there."""

    slices: Slices
    height_m: FloatArray
    sections: Sections
    weight_n: FloatArray
    wind_nm: FloatArray
    """Characteristic moments, by direction (along, across) and height."""
    sway_nm: FloatArray
    """What the factored weight adds to the factored moments."""
    bending_mpa: FloatArray
    axial_mpa: FloatArray

    @property
    def stress_mpa(self) -> FloatArray:
        return self.bending_mpa + self.axial_mpa


def eurocode_loads(response: Response) -> list[Load]:
    """Without the site's wind, nothing says that a higher mode is ever reached."""
    modes = (each.shedding for each in response.modes[: None if response.drag else 1])
    return [(1.0, each.inertia(each.design_amplitude_m)) for each in modes]


def dbn_loads(response: Response) -> list[Load]:
    reached = (each.dbn for each in response.modes if each.dbn.is_reached)
    return [(each.along_wind_share, each.forces) for each in reached if "dbn" in response.tower.standards]


def design_forces(
    response: Response, columns: tuple[Column, Column], pairs: list[Load], wind_factor: float
) -> DesignForces:
    """The shaft must stand under its factored weight. Loads that are not known count as nothing."""
    tower, slices = response.tower, response.structure.slices
    assert slices is not None
    # A joint has a section on either side of it.
    height_m = np.append(slices.edges_m[:-1], slices.feet_m[1:] - 1e-6)
    sections = slices.sections(height_m)
    moduli = np.array([sections.modulus_along_m3, sections.modulus_across_m3])

    def moments(loads: list[Forces | None], column: Column) -> FloatArray:
        """By load, then wind or sway, then height."""
        known = [_NOTHING if each is None or np.isnan(each.force_n).any() else each for each in loads]
        sway = wind_factor * column.sway_moment_nm(known, tower.weight_factor, height_m)
        first = np.array([forces.moment_nm(height_m) for forces in known])
        return np.stack([np.abs(first), np.where(first < 0, -sway, sway)], axis=1)

    (along,) = moments([response.drag.forces if response.drag else None], columns[0])
    across = moments([forces for _, forces in pairs], columns[1])
    cases = [[share * along, own] for (share, _), own in zip(pairs, across, strict=True)]
    wind, sway = np.moveaxis(np.array(cases), 2, 0)
    stress = (wind_factor * wind + sway) / moduli / 1e6
    bending = combined_stress(slices.shape, stress[:, 0], stress[:, 1])
    worst, places = bending.argmax(axis=0), np.arange(len(height_m))
    weight = columns[0].weight_above_n(height_m)
    axial = tower.weight_factor * weight / sections.area_m2 / 1e6
    own = (wind[worst, :, places].T, sway[worst, :, places].T, bending[worst, places])
    return DesignForces(slices, height_m, sections, weight, *own, axial)
