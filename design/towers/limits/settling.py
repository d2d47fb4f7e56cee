"""Each limit state of a tower: computed, ruled out, or open for want of an input."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from loadatlas.design.calculation import Calculation
from loadatlas.design.codes import FATIGUE_CODES
from loadatlas.design.phrases import fixed, joined, phrase
from loadatlas.design.towers.fatigue.damage import Damage
from loadatlas.design.towers.limits.instability import check_instabilities
from loadatlas.design.towers.limits.strength import check_strength
from loadatlas.design.towers.response import Response
from loadatlas.design.towers.shedding import WIDE_DISAGREEMENT
from loadatlas.design.towers.structure.parts import Segment, Shaft, Summary
from loadatlas.design.towers.tower import Tower

if TYPE_CHECKING:
    from loadatlas.design.towers.assessment import Assessment

FATIGUE = "fatigue"
_COULD_GOVERN = (
    "strength", "buckling under the weight", "buckling of the wall", "anchorage", "galloping", "ovalling",
    FATIGUE,
)  # fmt: skip
_OTHER_FACE = "wind on the other face"


def own_limits(assessment: "Assessment") -> Calculation:
    """Those of the tower as it is described, in the wind on its stated face."""
    response, lacking = assessment.response, _lacking(assessment.response)
    sheet = Calculation(could_govern=() if lacking else _COULD_GOVERN)
    if response.structure.columns is not None:
        check_strength(sheet, response)
    if lacking:
        sheet.withhold(
            "strength, buckling and fatigue", phrase("Give {keys}.", keys=_listed(lacking)), *lacking
        )
    else:
        check_instabilities(sheet, response)
        for mode in response.structure.modes[len(response.modes) :][:1]:
            reason = "Mode {number}, estimated at {frequency:.3g} Hz, sheds beyond the wind's reach."
            sheet.rule_out("higher modes", phrase(reason, number=mode.number, frequency=mode.frequency_hz))
    for damage in assessment.damages:
        _write_damage(sheet, damage)
    return sheet


def all_limits(assessment: "Assessment") -> Calculation:
    """Also what could overturn a pass: another face, width or approach, or a whole year's cycles."""
    sheet = own_limits(assessment)
    if sheet.passes is False or assessment.response.drag is None:
        return sheet
    if (turned := _turned(assessment.response)) is None:
        sheet.rule_out(_OTHER_FACE, "The section is the same from each side.")
    elif (other := own_limits(assessment.redone(turned))).governing is not None:
        sheet.part, state = "Wind on the other face", other.governing
        words = phrase("of the turned shaft without its signs, in {name}", name=fixed(state.name))
        sheet.step("Utilisation", min(state.utilisation or 0.0, 1e9), formula=words, symbol="u")
        sheet.require(_OTHER_FACE, "u ≤ 1")
        sheet.withheld += [gap for gap in other.withheld if gap.name not in {g.name for g in sheet.withheld}]
    for name, key, reason, variant in _doubts(assessment):
        if own_limits(assessment.redone(variant)).passes is False:
            sheet.withhold(name, reason, key)
    return sheet


def _doubts(assessment: "Assessment") -> Iterator[tuple[str, str, str, Tower]]:
    """The name, key and reason of each doubt, and the tower that would settle it."""
    tower, anemometer = assessment.tower, assessment.anemometer
    if anemometer is not None and anemometer.climate.shortfalls and tower.cycle_count != "eurocode":
        reason = (
            "The wind record does not cover a whole year, and by the Eurocode's count the tower fails. "
            "Give a longer record."
        )
        yield "fatigue in a whole year's wind", "wind", reason, replace(tower, cycle_count="eurocode")
    if (width_m := assessment.response.wider_part_m) is not None and tower.body.width_m is None:
        reason = "It fails if the vortices shed where the shaft is {width:g} m wide. Give width_m."
        wider = replace(tower, body=replace(tower.body, width_m=width_m))
        yield "shedding from a wider part", "width_m", phrase(reason, width=width_m), wider
    first = assessment.response.modes[0].shedding
    if (
        not tower.is_approach_chosen
        and first.spectral_amplitude_m > WIDE_DISAGREEMENT * first.design_amplitude_m
    ):
        reason = (
            "The tower holds by approach 1 and fails by approach 2. Raise log_decrement, or give the "
            "approach that your code prescribes."
        )
        yield "the larger sway of approach 2", "approach", reason, replace(tower, approach=2)


def _turned(response: Response) -> Tower | None:
    """A rectangular shaft with its width and depth swapped. Its signs then stand edge-on."""
    tower, body = response.tower, response.tower.body
    if tower.shape != "rectangular":
        return None
    turned: Shaft | Summary
    if isinstance(body, Shaft):
        if all(each.widths_m == each.depths_m for each in body.segments):
            return None
        turned = replace(body, segments=tuple(map(_turned_segment, body.segments)), width_m=None)
    elif body.depth_m is None or body.depth_m == body.width_m or response.structure.columns is None:
        return None
    else:
        along, across = (column.critical_factor for column in response.structure.columns)
        turned = replace(
            body,
            width_m=body.depth_m,
            depth_m=body.width_m,
            base_width_m=body.base_width_m and body.base_width_m * body.depth_m / body.width_m,
            frequency_hz=body.frequency_hz * math.sqrt(along / across),
        )
    return replace(tower, body=turned, signs=(), strouhal=None, force_coefficient=None)


def _turned_segment(segment: Segment) -> Segment:
    (width, top_width), (depth, top_depth) = segment.depths_m, segment.widths_m
    return replace(segment, width_m=width, top_width_m=top_width, depth_m=depth, top_depth_m=top_depth)


def _lacking(response: Response) -> list[str]:
    body, structure = response.tower.body, response.structure
    is_lacking = {
        "shaft_height_m": structure.slices is None,
        "equivalent_mass_kg_per_m": math.isnan(structure.modes[0].equivalent_mass_kg_per_m),
        "wall_mm": isinstance(body, Summary) and body.wall_mm is None,
        "basic_speed_mps": response.tower.basic_speed_mps is None,
    }
    return [key for key, is_absent in is_lacking.items() if is_absent]


def _listed(keys: list[str]) -> str:
    *first, last = keys
    return phrase("{first} and {last}", first=", ".join(first), last=last) if first else last


def _write_damage(sheet: Calculation, damage: Damage) -> None:
    clause = FATIGUE_CODES[damage.standard].title
    place = phrase("{detail}, {category}", detail=damage.detail, category=damage.category)
    name = joined([FATIGUE, place], ": ")
    sheet.part = joined(["Fatigue", place], ": ")
    quantity = "Stress of the worst mode" if damage.standard == "dbn" else "Stress range of the worst mode"
    sheet.step(quantity, damage.stress_mpa, "MPa", symbol="σ")
    if math.isinf(damage.total):
        sheet.remark("Damage", "beyond the curve", clause)
        sheet.check(name, math.inf, 1, "", "D ≤ 1", clause)
        return
    sheet.step("Stress that does no damage", damage.limit_mpa, "MPa", clause=clause, symbol="σ_L")
    others = damage.vortex_damage
    total = "D_v"
    if damage.vortex_damage and math.isfinite(damage.allowed_cycles) and damage.allowed_cycles:
        sheet.step("Cycles of that mode", damage.cycles, "", "its count, but at least 10,000", symbol="n")
        sheet.step("Cycles that the curve allows", damage.allowed_cycles, clause=clause, symbol="N")
        others = round(max(others - damage.cycles / damage.allowed_cycles, 0.0), 9)
        sheet.step("Damage by the other modes", others, symbol="D_v")
        total = "n/N + D_v"
    else:
        sheet.step("Damage by vortices", others, symbol="D_v")
    if not math.isnan(damage.gust_damage):
        sheet.step(
            "Damage by gusts", damage.gust_damage, "", "over their spectrum", "EN 1991-1-4 B.3", symbol="D_g"
        )
        total += " + D_g"
    sheet.derive("Damage", f"D = {total}", value=damage.total)
    sheet.require(name, "D ≤ 1", "", clause)
