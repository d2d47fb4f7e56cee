"""The stability check that plain slopes and flood-plain embankments share."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from loadatlas.design.calculation import Calculation
from loadatlas.design.embankment.slope.ground import WATER_KN_M3, Ground, Polyline, Water
from loadatlas.design.embankment.slope.methods import METHODS, Method
from loadatlas.design.embankment.slope.probability import sliding_probability
from loadatlas.design.embankment.slope.search import FINAL_SLICES, Slip, critical_slip
from loadatlas.design.embankment.slope.slices import Circle, as_rows, cut
from loadatlas.design.embankment.slope.soils import SoilProperties
from loadatlas.design.inputs import Inputs, NotNegative
from loadatlas.design.phrases import fixed, phrase
from loadatlas.stats.errors import RefusalError

MethodName = Literal["bishop", "shakhunyants", "both", "dry_slope"]
RequiredFactor = Annotated[float, Field(ge=1, le=5)]

OF_SLOPES = ("stability", "deep slip", "weak seam", "pore pressures")
"""The limit states of any slope."""

HANDBOOK_FACTOR = 1.2
TESTED_FACTOR = 1.1
_LEAST_SOUND_M_ALPHA = 0.2
_FLAT_SPREAD = 0.05
_SMALL_SLIP = 0.2
_STIFFEST_SOIL_KPA = 500
_DEEP_SLIP_MARGIN = 1.1
_SEAM_MARGIN = 1.5
_GIVE_DEPTH = "Give the lowest soil a thickness_m, down to firm ground"


@dataclass
class SlopeCalculation(Calculation):
    ground: Ground | None = None
    slips: dict[str, Slip] = field(default_factory=dict)
    """The critical circle of each method, by its title."""

    @property
    def critical(self) -> Slip:
        return min(self.slips.values(), key=lambda slip: slip.factor)


class Drawdown(Inputs):
    """The fill is soaked up to the flood level, and then the river drops at once."""

    gradient: Annotated[float, Field(gt=0, le=1)]
    """I0, the mean fall of the phreatic line."""
    capillary_rise_m: NotNegative
    drains_freely: bool | None = None
    """The pore pressures fall with the river, as in sand or gravel."""

    def water(self, flood_m: float, toe_level_m: float, axis_x_m: float, *, two_sided: bool) -> Water:
        reach = (flood_m - toe_level_m) / self.gradient
        far_side = [(axis_x_m + reach, toe_level_m)] if two_sided else []
        line = Polyline.through([(axis_x_m - reach, toe_level_m), (axis_x_m, flood_m), *far_side])
        fringe = Polyline(line.x, line.y + self.capillary_rise_m)
        return Water(fringe, line, seepage_gradient=self.gradient, softens=True)


def check_stability(
    sheet: SlopeCalculation,
    ground: Ground,
    soils: Sequence[SoilProperties],
    method: MethodName,
    required_factor: float | None,
    drawdown: Drawdown | None,
) -> None:
    """Search by each method, and add the limit states and the probability of sliding."""
    sheet.ground, sheet.part = ground, "Soils"
    is_factor_given = required_factor is not None
    _describe_weights(sheet, ground, soils)
    if (cohesion := max(soil.cohesion_kpa for soil in soils)) > _STIFFEST_SOIL_KPA:
        doubt = "A cohesion of {cohesion:g} kPa is that of rock. Check that it is not in Pa."
        sheet.warnings.append(phrase(doubt, cohesion=cohesion))
    if required_factor is None:
        tested = all(soil.tested for soil in soils)
        required_factor = TESTED_FACTOR if tested else HANDBOOK_FACTOR
        reason = "all soils are tested" if tested else "strengths from a handbook"
        sheet.step("Required safety factor", required_factor, formula=reason, symbol="K_req")
    methods = [METHODS[name] for name in (("bishop", "shakhunyants") if method == "both" else (method,))]
    for each in methods:
        sheet.part = name = phrase("stability by {method}", method=fixed(each.title))
        sheet.slips[each.title] = _searched(sheet, ground, each, required_factor, is_alone=len(methods) == 1)
        sheet.require(name, "K_req ≤ F", reconstructed=each.reconstructed)
    sheet.part = "Further cases"
    _settle_deep_slip(sheet, required_factor)
    _settle_weak_seam(sheet, ground, required_factor, is_factor_given=is_factor_given)
    _settle_pore_pressures(sheet, ground, drawdown)
    scatters = [soil.scatter() for soil in soils]
    if any(scatter.is_random for scatter in scatters):
        governing = min(methods, key=lambda each: sheet.slips[each.title].factor)
        probability = sliding_probability(ground, governing, scatters)
        words = phrase("that the factor by {method} is under 1", method=fixed(governing.title))
        sheet.failure_probability = sheet.step(
            "Probability of sliding", probability, formula=words, symbol="P"
        )
        sheet.notes.append(
            "The probability takes each soil as uniform, with the full scatter from test to test, and the "
            "water and loads as certain. Averaging along the slip surface would lower it."
        )
    elif any(soil.mean_cohesion_kpa or soil.mean_friction_deg for soil in soils):
        sheet.warnings.append(
            "The mean strengths have no effect without cohesion_std_kpa or friction_std_deg."
        )


def _describe_weights(sheet: Calculation, ground: Ground, soils: Sequence[SoilProperties]) -> None:
    if not ground.water.saturated_below:
        return
    for stratum, soil in zip(ground.strata, soils, strict=True):
        if ground.water.softens and not soil.has_saturated_weight:
            raise RefusalError(
                f"{stratum.name}: drawdown needs the soil's saturated weight. Add "
                "saturated_unit_weight_kn_m3, or particle_unit_weight_kn_m3 and moisture."
            )
        weight = stratum.saturated_unit_weight_kn_m3
        if weight <= WATER_KN_M3 and stratum.bottom_m < ground.water.saturated_below.y.max():
            raise RefusalError(f"{stratum.name} would float. Add its saturated_unit_weight_kn_m3.")
        name = phrase("Saturated unit weight of {soil}", soil=soil_name(stratum.name))
        if not soil.has_saturated_weight:
            sheet.step(name, weight, "kN/m³", "not given, so the moist weight", symbol="γ_sat")
        elif soil.saturated_unit_weight_kn_m3 is None:
            own = {"γ_s": soil.particle_unit_weight_kn_m3 or 0, "W": soil.moisture or 0}
            own["γ"] = stratum.unit_weight_kn_m3
            sheet.derive(
                phrase("Void ratio of {soil}", soil=soil_name(stratum.name)),
                "e = γ_s (1 + W)/γ − 1",
                where=own,
            )
            saturated = f"γ_sat = max((γ_s + {WATER_KN_M3} e)/(1 + e), γ)"
            sheet.derive(name, saturated, "kN/m³", where=own, value=weight)


def _searched(
    sheet: Calculation, ground: Ground, method: Method, required_factor: float, *, is_alone: bool
) -> Slip:
    slip = critical_slip(ground, method)
    if slip.is_unbounded:
        # The other formulas add the holding slices to the strength, so any huge circle tends to 1.
        if method is not METHODS["bishop"] and slip.factor < required_factor:
            raise RefusalError(
                f'by {method.title} the circle deepens without end. {_GIVE_DEPTH}, or set method = "bishop".'
            )
        sheet.warnings.append(f"The critical circle deepens without end. {_GIVE_DEPTH}.")
    circle, title = slip.circle, fixed(method.title)
    slices, _ = cut(ground, as_rows([circle]), FINAL_SLICES)

    def write(quantity: str, symbol: str, value: float, unit: str, words: str = "") -> None:
        name = phrase("{method}: {quantity}", method=title, quantity=fixed(quantity))
        sheet.step(name, value, unit, words, symbol=symbol)

    write("centre x", "x_c", circle.centre_x_m, "m", "from the toe towards the crest")
    write("centre level", "y_c", circle.centre_y_m, "m")
    write("radius", "R", circle.radius_m, "m")
    write("lower end x", "x_1", round(circle.lower_x_m, 3), "m")
    write("upper end x", "x_2", round(circle.upper_x_m, 3), "m")
    write("sliding weight", "Q", slices.weight_kn.sum(), "kN/m", "of all slices, with the surcharge")
    if ground.water.seepage_gradient:
        write(
            "seepage force",
            "D0",
            slices.seepage_kn[0],
            "kN/m",
            "the gradient times the submerged weight of water",
        )
    driving = float(method.driving(slices)[0])
    write("driving force", "T", driving, "kN/m", method.driving_formula)
    write("holding force", "S", slip.factor * driving, "kN/m", method.holding_formula)
    sheet.derive(
        phrase("{method}: {quantity}", method=title, quantity=fixed("safety factor")),
        "F = S/T",
        value=slip.factor,
    )
    if not slices.cohesion_kpa.any() and np.ptp(slices.sin) < _FLAT_SPREAD:
        note = "By {method}, the critical slip is a thin layer of soil that runs down the face."
        sheet.notes.append(phrase(note, method=title))
    elif _is_edge_of_load(ground, circle):
        note = (
            "By {method}, the critical slip is a small one under the edge of the load, not the whole slope."
        )
        sheet.notes.append(phrase(note, method=title))
    m_alpha = slices.cos + slices.sin * slices.tan_friction / slip.factor
    if method is METHODS["bishop"] and (m_alpha[slices.sin < 0] < _LEAST_SOUND_M_ALPHA).any():
        doubt = "m_α is below 0.2 at the lower end of the circle, where Bishop's factor runs high."
        sheet.warnings.append(doubt)
        if is_alone:
            sheet.withhold("stability by a second method", f'{doubt} Give method = "both".', "method")
    return slip


def _is_edge_of_load(ground: Ground, circle: Circle) -> bool:
    lower_m, upper_m = ground.surface(np.array([circle.lower_x_m, circle.upper_x_m]))
    is_loaded = any(load.from_m < circle.upper_x_m for load in ground.loads)
    return is_loaded and upper_m - lower_m < _SMALL_SLIP * ground.height_m


def _settle_deep_slip(sheet: SlopeCalculation, required_factor: float) -> None:
    """The factor of an ever deeper circle levels off, a few per cent under that of the deepest one tried."""
    factors = [slip.factor for slip in sheet.slips.values() if slip.is_unbounded]
    if not factors:
        sheet.rule_out("deep slip", "The search found no worse circle further down.")
    elif min(factors) >= _DEEP_SLIP_MARGIN * required_factor:
        sheet.rule_out("deep slip", "The deepest circle tried has a tenth to spare.")
    else:
        sheet.withhold("deep slip", f"A deeper circle would be worse. {_GIVE_DEPTH}.", "thickness_m")


def _settle_weak_seam(
    sheet: SlopeCalculation, ground: Ground, required_factor: float, *, is_factor_given: bool
) -> None:
    """A block can slide along a thin weak layer, which a circle only touches."""
    if (seam := _weak_seam(ground)) is None:
        sheet.rule_out("weak seam", "No thin layer is much weaker than the soil above it.")
    elif sheet.critical.factor >= _SEAM_MARGIN * required_factor:
        sheet.rule_out("weak seam", "The circles have half as much again as the required factor.")
    elif is_factor_given:
        sheet.rule_out("weak seam", "The given required_factor is taken to allow for it.")
    else:
        reason = (
            "A block can slide along {soil} at a lower factor than any circle has. Analyse that apart, or "
            "give a required_factor that allows for it."
        )
        sheet.withhold("weak seam", phrase(reason, soil=seam), "required_factor")


def _weak_seam(ground: Ground) -> str | None:
    """A layer under a quarter of the height thick, with under half of the strength of the one above."""
    top_m, stress_kpa = float(ground.surface.y.max()), 0.0
    for above, layer in pairwise(ground.strata):
        stress_kpa += above.unit_weight_kn_m3 * (top_m - above.bottom_m)
        top_m = above.bottom_m
        over, within = (each.cohesion_kpa + stress_kpa * each.tan_friction for each in (above, layer))
        is_near = top_m > ground.surface.y.min() - ground.height_m
        if is_near and top_m - layer.bottom_m < ground.height_m / 4 and within < over / 2:
            return layer.name
    return None


def _settle_pore_pressures(sheet: Calculation, ground: Ground, drawdown: Drawdown | None) -> None:
    """The drawdown method counts only the mean gradient, though water seeps out of the whole wetted face."""
    name = "pore pressures after drawdown"
    if drawdown is None:
        sheet.rule_out(name, "The water does not fall.")
        return
    line = ground.water.buoyant_below
    slip = critical_slip(replace(ground, water=Water(line, piezometric=line)), METHODS["bishop"])
    words = "by Bishop, with the pressures of the phreatic line and the strengths not reduced"
    sheet.step("For comparison: factor with full pore pressures", slip.factor, formula=words, symbol="F_u")
    sheet.notes.append("Soaked soil keeps half of its cohesion and three quarters of its tan φ.")
    if drawdown.drains_freely:
        sheet.rule_out(name, "The soil drains as fast as the river falls.")
    elif drawdown.drains_freely is False:
        sheet.require(name, "1 ≤ F_u")
    else:
        reason = "If the soil drains slowly, the utilisation is {share}. Give {key}."
        sheet.cover(name, "1 ≤ F_u", "", "", reason, "drawdown.drains_freely")


def soil_name(name: str) -> str:
    """For a sheet: the names that we give to soils are translated, and a user's own are not."""
    return fixed(name) if name in ("soil", "fill", "foundation") else name
