"""All that the wind does to one tower, before any cycle is counted."""

import math
from dataclasses import dataclass

import numpy as np

from loadatlas.design.towers.drag import Drag, along_wind_load
from loadatlas.design.towers.shedding import DbnResonance, Shedding, resonate, shed
from loadatlas.design.towers.structure.modes import Structure, build_structure
from loadatlas.design.towers.structure.parts import Shaft
from loadatlas.design.towers.structure.sections import combined_stress
from loadatlas.design.towers.structure.slices import Forces
from loadatlas.design.towers.tower import Tower


@dataclass(frozen=True)
class Stresses:
    """The highest bending stresses in the shaft under characteristic loads. NaN: not known."""

    across_mpa: float = math.nan
    along_mpa: float = math.nan
    combined_mpa: float = math.nan
    """The Eurocode's cross-wind load with the full along-wind load."""
    dbn_reduced_mpa: float = math.nan
    """The load of Annex K with the along-wind load at the critical speed, as the DBN pairs them."""
    dbn_full_mpa: float = math.nan


@dataclass(frozen=True, eq=False)
class ModeResponse:
    shedding: Shedding
    dbn: DbnResonance
    stresses: Stresses


@dataclass(frozen=True, eq=False)
class Response:
    tower: Tower
    structure: Structure
    drag: Drag | None
    modes: tuple[ModeResponse, ...]

    @property
    def wider_part_m(self) -> float | None:
        """The greatest width that the first mode moves, where it is well above the width taken to shed."""
        mode = self.structure.modes[0]
        if mode.shape is None or not isinstance(self.tower.body, Shaft):
            return None
        slices = mode.shape.slices
        widest_m = float(slices.width_m(slices.middle_m[mode.shape.at_slices >= 0.3]).max())
        return round(widest_m, 3) if widest_m > 1.4 * mode.width_m else None


def respond(tower: Tower, structure: Structure | None = None) -> Response:
    """Pass the ``structure`` of an earlier response when only the damping or the site differs."""
    structure = structure or build_structure(tower.body, tower.shape, tower.sides, has_sign=bool(tower.signs))
    drag, first = along_wind_load(tower, structure), structure.modes[0]
    modes = []
    for mode in structure.modes:
        shedding, dbn = shed(tower, mode, first), resonate(tower, mode, first)
        # An estimated mode counts only where the site's wind is known to reach it.
        if mode.is_estimated and not (shedding.is_reached or dbn.is_reached):
            break
        modes.append(ModeResponse(shedding, dbn, _stresses(structure, shedding, dbn, drag)))
    return Response(tower, structure, drag, tuple(modes))


def _stresses(structure: Structure, shedding: Shedding, dbn: DbnResonance, drag: Drag | None) -> Stresses:
    slices, height_m = structure.slices, structure.known_sections_m
    if slices is None or not len(height_m):
        return Stresses()
    sections = slices.sections(height_m)
    loads = (shedding.inertia(shedding.design_amplitude_m), dbn.forces, drag.forces if drag else None)
    moduli = (sections.modulus_across_m3, sections.modulus_across_m3, sections.modulus_along_m3)
    across, resonant, along = (
        (forces or _UNKNOWN).moment_nm(height_m) / modulus / 1e6
        for forces, modulus in zip(loads, moduli, strict=True)
    )
    pairs = ((across, along), (resonant, dbn.along_wind_share * along), (resonant, along))
    combined = (combined_stress(slices.shape, *pair) for pair in pairs)
    return Stresses(*(float(np.abs(stress).max()) for stress in (across, along, *combined)))


_UNKNOWN = Forces(np.zeros(1), np.full(1, np.nan))
