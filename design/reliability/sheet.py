"""The steps of a reliability calculation, as a checker follows them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from loadatlas.design.calculation import Calculation
from loadatlas.design.reliability.member import Estimate
from loadatlas.design.reliability.thermal import Wall

METHODS = {
    "exact": "exact integration",
    "without_estimation_error": "estimates taken as exact",
    "without_ageing": "without ageing",
    "normal": "normal approximation",
    "gumbel_gauss": "Gumbel–Gauss approximation",
    "importance_sampling": "importance sampling",
    "form": "FORM",
    "sorm": "SORM",
    "independent": "independent members",
    "weakest_member": "weakest member alone",
    "strongest_member": "strongest member alone",
    "linearised": "linearised",
}
_BY_HAND = ("normal", "linearised")


@dataclass(frozen=True)
class Input:
    """A variable as it enters the calculation. A variable load is its maximum over the life."""

    name: str
    source: str
    mean: float
    std: float
    unit: str = ""
    influence: float | None = None
    design_point: float | None = None
    """Limit states: its value at the most likely failure."""
    importance: float | None = None
    """Limit states: its share of the variance of the margin there."""
    estimation_error: str = ""
    """How the error of its estimate enters. ``mean`` and ``std`` are without it."""


def record_variables(sheet: Calculation, inputs: Sequence[Input]) -> None:
    """The variables are numbered in their order: M_1 and S_1 are the first one's mean and scatter."""
    for k, each in enumerate(inputs, 1):
        source = "; ".join(
            filter(None, (each.source, each.estimation_error and f"error: {each.estimation_error}"))
        )
        sheet.given(f"{each.name}, mean", f"M_{k}", each.mean, each.unit, source)
        sheet.given(f"{each.name}, standard deviation", f"S_{k}", each.std, each.unit)
        if each.influence is not None:
            sheet.given(f"{each.name}, influence", f"a_{k}", each.influence)
        if each.design_point is not None and each.importance is not None:
            sheet.part = "The most likely failure"
            sheet.step(
                f"{each.name}, at the design point", each.design_point, each.unit, "FORM", symbol=f"x_{k}"
            )
            sheet.step(f"{each.name}, importance", round(each.importance, 4), "", "FORM", symbol=f"w_{k}")


def record_margin(sheet: Calculation, loads: int) -> None:
    """A member's normal approximation, from its recorded resistance and loads."""
    numbers = range(2, loads + 2)
    sheet.part = "By hand, with normal laws and exact estimates"
    sheet.derive("Mean of the margin", "M = M_1" + "".join(f" − a_{k} M_{k}" for k in numbers))
    sheet.derive(
        "Its standard deviation", "S = √(S_1²" + "".join(f" + (a_{k} S_{k})²" for k in numbers) + ")"
    )
    sheet.derive("Failure probability, normal approximation", "P_N = Φ(−M/S)")


def record_wall(sheet: Calculation, wall: Wall, minimum_m2k_w: float) -> None:
    """A wall's inputs, and its thermal resistance to first order."""
    sheet.given("Required resistance", "R_min", minimum_m2k_w, "m²K/W")
    sheet.given("Heat transfer, inner surface", "α_in", wall.inside_w_m2k, "W/(m² K)")
    sheet.given("Heat transfer, outer surface", "α_out", wall.outside_w_m2k, "W/(m² K)")
    numbers = range(1, len(wall.layers) + 1)
    for k, layer in enumerate(wall.layers, 1):
        sheet.given(f"Layer {k}, thickness", f"d_{k}", layer.thickness_m, "m")
        sheet.given(f"Layer {k}, its standard deviation", f"S_{k}", layer.thickness_std_m, "m")
        sheet.given(f"Layer {k}, conductivity", f"λ_{k}", layer.conductivity_w_mk, "W/(m K)")
        sheet.given(f"Layer {k}, its variation", f"V_{k}", layer.conductivity_variation)
    sheet.part = "By hand, to first order"
    mean = "M = 1/α_in + 1/α_out" + "".join(f" + d_{k}/λ_{k}" for k in numbers)
    variance = " + ".join(f"(S_{k}² + (d_{k} V_{k})²)/λ_{k}²" for k in numbers)
    sheet.derive("Mean thermal resistance", mean, "m²K/W")
    sheet.derive("Its standard deviation", f"S = √({variance})", "m²K/W")
    sheet.derive("Failure probability, linearised", "P_N = Φ((R_min − M)/S)")


def record_result(sheet: Calculation, estimates: Sequence[Estimate], target_index: float | None) -> None:
    """The reported estimate comes first in ``estimates``, and last on the sheet."""
    best, *others = estimates
    sheet.part = "For comparison"
    for each in others:
        if each.method not in _BY_HAND:
            sheet.step("Failure probability", each.failure_probability, "", METHODS[each.method])
    sheet.part = "Result"
    sheet.step("Failure probability", best.failure_probability, "", METHODS[best.method], symbol="P")
    if 0 < best.failure_probability < 1 - 1e-9 and math.isfinite(best.reliability_index):
        sheet.derive("Reliability index", "β = −Φ⁻¹(P)", value=best.reliability_index)
    else:
        sheet.step("Reliability index", best.reliability_index, "", METHODS[best.method], symbol="β")
    if target_index is not None:
        sheet.given("Target index", "β_t", target_index)
        sheet.derive("Failure probability allowed", "P_t = Φ(−β_t)")
        # Scaled, since a limit state takes a capacity of under 1e-9 for none.
        sheet.require("failure probability", "P/P_t ≤ 1")
