"""What an assessment could not compute, and which inputs lie outside the range of a formula."""

import math
from collections.abc import Iterator

import numpy as np

from loadatlas.design.phrases import phrase
from loadatlas.design.towers.assessment import Assessment
from loadatlas.design.towers.cycles import COUNT_TITLES
from loadatlas.design.towers.fatigue.dbn import YIELD_CLASSES_MPA
from loadatlas.design.towers.response import Response
from loadatlas.design.towers.structure.parts import Summary

_LEAST_SLENDERNESS = 6
_NOTABLE_SOFTENING = 0.1
_HIGHEST_STRUCTURAL_DECREMENT = 0.3
_LOWEST_REYNOLDS = 1e4
_FEW_YEARS = 5
_MOST_OVER_THE_TUBE = 1.6


def response_gaps(response: Response) -> Iterator[str]:
    """Why parts of the response are empty."""
    tower, structure = response.tower, response.structure
    if structure.slices is None:
        yield "No amplitude, moment, stress or lock-in count without shaft_height_m."
    if math.isnan(structure.modes[0].equivalent_mass_kg_per_m):
        yield "No Scruton number, amplitude or moment without equivalent_mass_kg_per_m or total_mass_kg."
    if structure.slices is not None and not len(structure.known_sections_m):
        yield "No stress or fatigue of the shaft without wall_mm or segments."
    if tower.basic_speed_mps is None:
        yield (
            "No along-wind load or default Eurocode count without basic_speed_mps (--basic-speed); "
            "every mode is taken to be within the wind's reach."
        )


def cycle_gaps(assessment: Assessment, column: int) -> Iterator[str]:
    """Why counts from the wind record are empty."""
    counts = assessment.counts.per_year(column)
    if assessment.anemometer is None:
        yield "No cycles are counted without a wind record (--wind)."
        return
    if math.isnan(counts["exceedance"]):
        yield "No exceedance count: the table of durations lists no speed near the critical speed."
    if math.isnan(counts["lock_in"]) and assessment.response.structure.slices is not None:
        yield "No lock-in count: the band reaches beyond the speeds in the table of durations."
    if assessment.counts.law is None:
        yield "No Weibull count: the wind record has too few different speeds to fit the law."
    if len(assessment.counts.year_rows) < 2:
        yield "No spread between years or lifetime interval: the wind record has fewer than two whole years."


def counting_cautions(assessment: Assessment) -> Iterator[str]:
    """What the counts and the fatigue check rest on, where that is not what was asked for."""
    if (anemometer := assessment.anemometer) is not None:
        yield from anemometer.notes
        speed = assessment.response.modes[0].shedding.critical_speed_mps
        if (listed := float(anemometer.climate.counted_from(np.array(speed)))) > speed:
            yield f"Exceedance is counted from {listed:g} m/s, the next speed in the table of durations."
    if 2 <= (years := len(assessment.counts.year_rows)) < _FEW_YEARS:
        yield f"The spread between years and the lifetime interval rest on only {years} years."
    chosen = assessment.tower.cycle_count
    for number, life in enumerate(assessment.lifetimes, 1):
        if anemometer is not None and life.count and life.count != chosen and life.cycles > 0:
            yield (
                f"The lifetime cycles of mode {number} come from the {COUNT_TITLES[life.count]} count: "
                f"the wind record is too thin near its critical speed for the {COUNT_TITLES[chosen]} count."
            )


def cautions(response: Response) -> Iterator[str]:
    """Inputs outside the range of a formula, and effects that the numbers leave out."""
    tower, first = response.tower, response.modes[0].shedding
    if tower.log_decrement > _HIGHEST_STRUCTURAL_DECREMENT:
        yield f"log_decrement = {tower.log_decrement:g} is far above any bare structure's; it needs a damper."
    if (
        not any(low <= tower.yield_mpa <= high for low, high in YIELD_CLASSES_MPA)
        and "dbn" in tower.standards
    ):
        yield f"yield_mpa = {tower.yield_mpa:g} is in no steel class of the DBN; the class below is used."
    if tower.shape == "rectangular":
        ratio = first.mode.depth_m / first.mode.width_m
        if not 0.5 <= ratio <= 10 and tower.lateral_force_coefficient is None:
            yield f"The depth is {ratio:.2g} times the width; c_lat = 1.1 holds from 0.5 to 10."
        if ratio > 1.05 and tower.strouhal is None:
            yield "The Strouhal number of this rectangle is unchecked against Figure E.1; set strouhal."
    elif tower.outline == "rectangular":
        yield f"strouhal = {tower.strouhal:g} marks sharp edges: the tube sheds vortices as a square does."
    elif first.reynolds < _LOWEST_REYNOLDS and tower.lateral_force_coefficient is None:
        yield f"The Reynolds number of {first.reynolds:.0f} is below the 10,000 at which Figure E.2 starts."
    if tower.shape == "polygonal" and tower.strouhal is None:
        yield "The Eurocode has no shedding data for polygons; those of a circle are used."
    if tower.spacing_m is not None and tower.shape == "rectangular":
        yield "spacing_m is not used: the Eurocode's rule for towers in a row is for cylinders."
    elif tower.spacing_m is not None:
        yield "The DBN load is that of a lone tower, and approach 2 does not cover towers in a row."
    yield from _geometry_cautions(response)


def _geometry_cautions(response: Response) -> Iterator[str]:
    first, structure = response.modes[0].shedding, response.structure
    shape, width_m = first.mode.shape, first.mode.width_m
    if shape is None:
        return
    if (slenderness := shape.slices.height_m / width_m) <= _LEAST_SLENDERNESS:
        yield f"The height is {slenderness:.2g} times the width; the formulas are for more than 6."
    if first.correlated.amplitude_m > width_m:
        yield "The amplitude exceeds the width. Real vortex motion limits itself; approach 1 does not."
    if structure.softening > _NOTABLE_SOFTENING:
        drop = 1 - math.sqrt(1 - structure.softening)
        yield f"The weight lowers the first frequency by about {drop:.0%}, which the beam model leaves out."
    if (widest_m := response.wider_part_m) is not None:
        yield (
            f"The moving part of the shaft is up to {widest_m:g} m wide and can shed at its own speed. "
            f"For those figures, set width_m = {widest_m:g}."
        )
    if isinstance(body := response.tower.body, Summary) and body.wall_mm:
        yield from _summary_cautions(response, body)


def _summary_cautions(response: Response, body: Summary) -> Iterator[str]:
    if (body.base_width_m or 0) > 1.1 * body.width_m:
        yield "The wall of this tapered shaft is taken as that at the foot. If it thins, give segments."
    if body.frequency_hz > _MOST_OVER_THE_TUBE * (tube_hz := response.structure.tube_frequency_hz):
        doubt = (
            "frequency_hz = {given:g} is far above the {tube:.3g} Hz that this tube has. "
            "If it is in rad/s, give {meant:.3g}; if it is the period, give {inverse:.3g}."
        )
        given = body.frequency_hz
        yield phrase(doubt, given=given, tube=tube_hz, meant=given / (2 * math.pi), inverse=1 / given)
