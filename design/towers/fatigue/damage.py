"""Miner's sum over the service life for each detail, by each standard."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from loadatlas.design.codes import FATIGUE_CODES
from loadatlas.design.phrases import phrase
from loadatlas.design.towers.cycles import Lifetime
from loadatlas.design.towers.en1991.along_wind import gust_spectrum
from loadatlas.design.towers.en1991.vortex import LEAST_CYCLES
from loadatlas.design.towers.fatigue import dbn, en1993
from loadatlas.design.towers.fatigue.details import StressedDetail, stressed_details
from loadatlas.design.towers.response import Response
from loadatlas.design.towers.tower import FatigueStandard, Tower
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError

Curve = dbn.Curve | en1993.Curve


@dataclass(frozen=True)
class Damage:
    """The damage at the worst height of one detail. It is infinite where a stress is beyond the curve."""

    detail: str
    standard: FatigueStandard
    category: str
    height_m: float
    stress_mpa: float
    """Of the most damaging mode, or else the most stressed: σ for the DBN, the range for the Eurocode."""
    limit_mpa: float
    highest_mpa: float
    cycles: float
    allowed_cycles: float
    vortex_damage: float
    gust_damage: float
    """NaN where the along-wind load is not known."""
    service_life_years: float

    @property
    def total(self) -> float:
        return self.vortex_damage + (0.0 if math.isnan(self.gust_damage) else self.gust_damage)

    @property
    def severity(self) -> tuple[float, float]:
        """Ranks details by their damage, and equals by how near they come to their limit."""
        return self.total, self.stress_mpa / self.limit_mpa

    @property
    def life_years(self) -> float:
        return self.service_life_years / self.total if self.total else math.inf


def fatigue_damage(response: Response, lifetimes: Sequence[Lifetime]) -> tuple[Damage, ...]:
    """Empty where the stresses or the cycles are not known."""
    cycles = np.array([life.cycles for life in lifetimes])
    reach = [mode.shedding.is_reached for mode in response.modes]
    cycles[[each is False for each in reach]] = 0.0
    if np.isnan(cycles).any():
        return ()
    # A wind that the site can reach may be missing from a short record.
    cycles = np.maximum(cycles, [LEAST_CYCLES if each else 0.0 for each in reach])
    tower = response.tower
    return tuple(
        _damage(tower, stressed, standard, cycles)
        for stressed in stressed_details(response)
        for standard in tower.standards
    )


def _damage(tower: Tower, stressed: StressedDetail, standard: FatigueStandard, cycles: FloatArray) -> Damage:
    """Vortex and gust damage are added as if they met at one point of the section, which is safe."""
    detail, bolts = stressed.detail, stressed.bolts
    across: Curve
    along: Curve
    # A bolt on grout goes slack for half of each cycle; all else is bent both ways.
    stress = stressed.across_mpa * (1 if bolts and bolts.grouted else 2)
    if standard == "dbn":
        along = dbn.curve(detail.dbn_group, stressed.yield_mpa, 0)
        across = along if bolts else dbn.curve(detail.dbn_group, stressed.yield_mpa, -1)
        across = dbn.Curve(*detail.dbn_curve) if detail.dbn_curve else across
        # σ = 2 σ_a/(1 − r): the range at the bolts' r = 0, and half of it at r = −1.
        stress, category = stress if bolts else stress / 2, phrase("group {group}", group=detail.dbn_group)
    elif standard == "en1993":
        across = along = en1993.Curve(detail.category_mpa / tower.gamma_mf, 1.5 * stressed.yield_mpa)
        category = phrase("category {category:.3g}", category=detail.category_mpa)
    else:
        raise RefusalError(f"there are no fatigue curves of {FATIGUE_CODES[standard].title}.")

    by_mode = _shares(across, stress, cycles)
    gusts = np.full(len(stressed.height_m), np.nan)
    if stressed.along_mpa is not None:
        share, yearly = gust_spectrum()
        gusts = _shares(along, share[:, None] * stressed.along_mpa, tower.service_life_years * yearly).sum(0)
    acting = stress * (cycles[:, None] > 0)
    worst = np.lexsort((acting.max(axis=0), by_mode.sum(axis=0) + np.nan_to_num(gusts, posinf=np.inf)))[-1]
    mode = max(range(len(cycles)), key=lambda k: (by_mode[k, worst], acting[k, worst]))
    return Damage(
        detail.name,
        standard,
        category,
        round(float(stressed.height_m[worst]), 4),
        float(stress[mode, worst]),
        across.limit_mpa,
        across.highest_mpa if np.isinf(by_mode[mode, worst]) else along.highest_mpa,
        float(cycles[mode]),
        float(across.allowed_cycles(stress[mode])[worst]),
        float(by_mode[:, worst].sum()),
        float(gusts[worst]),
        tower.service_life_years,
    )


def _shares(curve: Curve, stress_mpa: FloatArray, cycles: FloatArray) -> FloatArray:
    """n/N for each row of stresses."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(cycles[:, None] > 0, cycles[:, None] / curve.allowed_cycles(stress_mpa), 0.0)
