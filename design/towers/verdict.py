"""The verdict on a tower, in words."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from loadatlas.design.codes import FATIGUE_CODES
from loadatlas.design.towers.assessment import HIGHEST_DECREMENT, Assessment
from loadatlas.design.towers.cautions import wider_part_m
from loadatlas.design.towers.fatigue.damage import Damage
from loadatlas.design.towers.structure.parts import Shaft

STANDARD_TITLES = {name: code.title for name, code in FATIGUE_CODES.items()}
WIDE_DISAGREEMENT = 2.0
_WIND_LOAD_FACTOR = 1.5
"""γ_Q of EN 1990 Table A1.2(B)."""


@dataclass(frozen=True)
class Verdict:
    text: str
    passes: bool | None
    curing_decrement: float
    """NaN unless the tower fails and damping can cure it."""
    approaches_disagree: bool | None


def judge(assessment: Assessment) -> Verdict:
    passes, sentences = assessment.passes, [_finding(assessment), *_other_standard(assessment)]
    cure = math.nan
    if passes is False:
        cure = assessment.curing_decrement()
        sentences.append(
            f"No damping up to a logarithmic decrement of {HIGHEST_DECREMENT:g} cures it; strengthen it."
            if math.isnan(cure)
            else f"A logarithmic decrement of {cure:g} cures it; it has {assessment.tower.log_decrement:g}."
        )
    elif passes:
        sentences += _reservations(assessment)

    first = assessment.response.modes[0].shedding
    one, two = first.correlated.amplitude_m, first.spectral_amplitude_m
    disagree = None if math.isnan(one) else max(one, two) > WIDE_DISAGREEMENT * min(one, two)
    if disagree:
        sentences.append(_warning(assessment, one, two))
    return Verdict(" ".join(sentences), passes, cure, disagree)


def life_in_words(years: float) -> str:
    if years > 1000:
        return "over 1,000 years"
    if years >= 1:
        return f"{years:,.0f} years" if years >= 10 else f"{years:.1f} years"
    return f"{365.25 * years:.0f} days" if 365.25 * years >= 2 else "a day or less"


def _finding(assessment: Assessment) -> str:
    tower, governing, stress = assessment.tower, assessment.governing, assessment.highest_stress_mpa
    if stress > tower.yield_mpa:
        yielding = f"Fails: bending of {stress:.0f} MPa exceeds the yield stress of {tower.yield_mpa:g} MPa."
        return f"{yielding} {_governing(governing)}" if governing else yielding
    if governing is None:
        return f"{_resonance(assessment)} To check fatigue, give {_lacking(assessment)}."
    outcome = "Fails in fatigue within" if governing.total > 1 else "Passes in fatigue for"
    return f"{outcome} {tower.service_life_years:g} years of service. {_governing(governing)}"


def _resonance(assessment: Assessment) -> str:
    reached = [each.shedding for each in assessment.response.modes if each.shedding.is_reached is not False]
    if not reached:
        return "The site's wind reaches no critical speed."
    amplitude_m = reached[0].design_amplitude_m
    sway = "" if math.isnan(amplitude_m) else f", with {amplitude_m:.3g} m of sway"
    return f"It resonates at {reached[0].critical_speed_mps:.3g} m/s{sway}."


def _lacking(assessment: Assessment) -> str:
    tower, structure = assessment.tower, assessment.response.structure
    is_lacking = {
        "shaft_height_m": structure.slices is None,
        "equivalent_mass_kg_per_m": math.isnan(structure.modes[0].equivalent_mass_kg_per_m),
        "wall_mm": not isinstance(tower.body, Shaft) and tower.body.wall_mm is None,
    }
    inputs = [name for name, is_absent in is_lacking.items() if is_absent]
    has_cycles = all(life.count for life in assessment.lifetimes)
    has_wind = assessment.anemometer is not None or tower.basic_speed_mps is not None
    if not has_wind or not (has_cycles or inputs):
        inputs.append("the wind (basic_speed_mps, or a record that covers the critical speeds)")
    *first, last = inputs
    return f"{', '.join(first)} and {last}" if first else last


def _governing(damage: Damage) -> str:
    detail = f"{damage.detail} ({STANDARD_TITLES[damage.standard]}, {damage.category})"
    cause = "along-wind gusts" if damage.gust_damage > damage.vortex_damage else "vortex shedding"
    worn = f", worn mainly by {cause}" if 0 < damage.total < math.inf else ""
    return f"The governing detail, {detail}, {_life(damage)}{worn}."


def _life(damage: Damage) -> str:
    if math.isinf(damage.total):
        return f"is stressed beyond the {damage.highest_mpa:.0f} MPa at which its fatigue curve ends"
    return f"lasts {life_in_words(damage.life_years)}" if damage.total else "takes no damage"


def _other_standard(assessment: Assessment) -> Iterator[str]:
    """The standards can differ by orders of magnitude, so a failure by one is set beside the other."""
    if (governing := assessment.governing) is None or governing.total <= 1:
        return
    if others := [each for each in assessment.damages if each.standard != governing.standard]:
        worst = max(others, key=lambda damage: damage.severity)
        finding = (
            "every detail passes" if worst.total <= 1 else f"it fails too: {worst.detail} {_life(worst)}"
        )
        yield f"By {STANDARD_TITLES[worst.standard]} {finding}."


def _reservations(assessment: Assessment) -> Iterator[str]:
    """What could overturn a pass."""
    tower, anemometer = assessment.tower, assessment.anemometer
    if assessment.response.drag is None:
        yield "The along-wind load is not included."
    if not len(assessment.response.structure.known_sections_m):
        yield "Only the bolts are checked: the shaft needs wall_mm."
    if (stress := _WIND_LOAD_FACTOR * assessment.highest_stress_mpa) > tower.yield_mpa:
        yield (
            f"Warning: with a load factor of {_WIND_LOAD_FACTOR:g}, bending is {stress:.0f} MPa, "
            f"above the yield stress of {tower.yield_mpa:g} MPa."
        )
    if anemometer is not None and anemometer.climate.shortfalls and tower.cycle_count != "eurocode":
        yield "Warning: the wind record does not cover a whole year, so the cycles may be far too few."
    if (width_m := wider_part_m(assessment.response)) is not None:
        wider = assessment.redone(replace(tower, body=replace(tower.body, width_m=width_m)))
        if wider.passes is False:
            yield f"Warning: it fails if the vortices shed where the shaft is {width_m:g} m wide."


def _warning(assessment: Assessment, one_m: float, two_m: float) -> str:
    text = f"Warning: approaches 1 and 2 disagree widely, with {one_m:.3g} m and {two_m:.3g} m of sway."
    if assessment.tower.approach == 1 and two_m > one_m:
        text += " Measured chimneys have swung over five times as far as approach 1 predicts."
    if assessment.passes:
        other = assessment.redone(
            replace(assessment.tower, approach=2 if assessment.tower.approach == 1 else 1)
        )
        text += f" By approach {other.tower.approach} the tower {'also passes' if other.passes else 'fails'}."
    return text
