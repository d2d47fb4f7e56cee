"""The details of a tower and the stresses in them."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from loadatlas.design.phrases import fixed, phrase
from loadatlas.design.towers.fatigue.en1993 import bolt_category_mpa
from loadatlas.design.towers.response import Response
from loadatlas.design.towers.structure.slices import Forces, Slices
from loadatlas.design.towers.tower import Bolts, Detail, Tower
from loadatlas.stats.arrays import FloatArray

_COARSE_THREADS_MM = ((12, 16, 20, 24, 30, 36, 42, 48, 56, 64), (1.75, 2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6))


@dataclass(frozen=True, eq=False)
class StressedDetail:
    """Peak stresses at each height where the detail occurs."""

    detail: Detail
    height_m: FloatArray
    across_mpa: FloatArray
    """By mode and height."""
    along_mpa: FloatArray | None
    yield_mpa: float
    bolts: Bolts | None = None


def usual_details(tower: Tower, slices: Slices) -> tuple[Detail, ...]:
    """A seamed tube socketed in its base plate; segments that match are butt-welded, others plated."""
    through_plate, butt_weld = (36.0, 56.0) if tower.shape == "rectangular" else (40.0, 71.0)
    details = [Detail(fixed("shaft"), None, 125.0, "1"), Detail(fixed("base weld"), 0.0, through_plate, "5b")]
    for height, (lower, upper) in zip(slices.feet_m[1:].tolist(), pairwise(slices.segments), strict=True):
        is_flush = math.isclose(lower.widths_m[1], upper.width_m, rel_tol=0.02)
        details.append(
            Detail(
                phrase("joint at {height:g} m", height=height),
                height,
                butt_weld if is_flush else through_plate,
                "5b",
            )
        )
    return tuple(details)


def bolt_stress_area_m2(diameter_mm: float) -> float:
    """Of a metric coarse thread, ISO 898-1."""
    pitch_mm = float(np.interp(diameter_mm, *_COARSE_THREADS_MM))
    return math.pi / 4 * (diameter_mm - 0.9382 * pitch_mm) ** 2 / 1e6


def stressed_details(response: Response) -> list[StressedDetail]:
    """The details whose stresses follow from the inputs."""
    tower, slices, known_m = response.tower, response.structure.slices, response.structure.known_sections_m
    if slices is None or math.isnan(response.modes[0].shedding.design_amplitude_m):
        return []
    inertia = [f for m in response.modes if (f := m.shedding.inertia(m.shedding.design_amplitude_m))]
    drag = response.drag.forces if response.drag else None
    stressed = []
    for detail in (tower.details or usual_details(tower, slices)) if len(known_m) else ():
        height_m = known_m
        if detail.height_m is not None:
            # A joint has a section on either side of it.
            height_m = np.array([detail.height_m, max(detail.height_m - 1e-6, 0.0)])
        sections = slices.sections(height_m)
        across, along = (
            each / detail.stress_factor for each in (sections.modulus_across_m3, sections.modulus_along_m3)
        )
        stresses = _stresses(inertia, drag, height_m, across, along)
        stressed.append(StressedDetail(detail, height_m, *stresses, tower.yield_mpa))
    if (bolts := tower.bolts) is not None:
        # The most loaded bolt of a ring takes 4 M/(n D).
        ring = np.array([bolts.count * bolts.circle_m * bolt_stress_area_m2(bolts.diameter_mm) / 4])
        detail = Detail(fixed("anchor bolts"), 0.0, bolt_category_mpa(bolts.diameter_mm), "1")
        stresses = _stresses(inertia, drag, np.zeros(1), ring, ring)
        stressed.append(StressedDetail(detail, np.zeros(1), *stresses, bolts.yield_mpa, bolts))
    return stressed


def _stresses(
    inertia: list[Forces],
    drag: Forces | None,
    height_m: FloatArray,
    across_m3: FloatArray,
    along_m3: FloatArray,
) -> tuple[FloatArray, FloatArray | None]:
    across = np.abs([forces.moment_nm(height_m) for forces in inertia]) / across_m3 / 1e6
    return across, None if drag is None else drag.moment_nm(height_m) / along_m3 / 1e6
