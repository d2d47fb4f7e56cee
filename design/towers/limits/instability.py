"""Galloping of the shaft and ovalling of its shell."""

import math

import numpy as np

from loadatlas.design.calculation import Calculation
from loadatlas.design.loads.en1991 import wind
from loadatlas.design.towers.response import Response

_GALLOPING_FACTORS = ((1 / 3, 1 / 2, 2 / 3, 1, 1.5, 2), (0.4, 0.7, 1.0, 1.2, 1.7, 2.0))
_UNKNOWN_GALLOPING_FACTOR = 10.0
_MOST_GALLOPING_SIDES = 8
_WIDEST_INTERFERING_SPACING = 3
_EN = "EN 1991-1-4"


def check_instabilities(sheet: Calculation, response: Response) -> None:
    """It needs the site's wind, the height, the mass and the wall."""
    tower, slices = response.tower, response.structure.slices
    assert slices is not None
    sheet.part = "Galloping and ovalling"
    profile = float(wind.roughness_factor(slices.height_m, wind.ROUGHNESS_M[tower.terrain]))
    mean = profile * (tower.basic_speed_mps or math.nan)
    sheet.step(
        "Mean wind at the top", mean, "m/s", "for this height and terrain", f"{_EN} (4.3)", symbol="v_m"
    )
    _check_galloping(sheet, response)
    _check_interference(sheet, response)
    top = np.array([slices.height_m])
    if tower.shape != "round":
        sheet.rule_out("ovalling", "The corners stiffen the section.")
    elif tower.stiffening_rings:
        sheet.rule_out("ovalling", "Stiffening rings keep the section round.")
    else:
        sheet.step("Width at the top", slices.width_m(top)[0], "m", symbol="b")
        sheet.step("Wall at the top", 1e3 * slices.wall_m(top)[0], "mm", symbol="t")
        frequency = "n_o = 0.492 (10⁻³ t/b²) √(210 × 10⁹/(7850 (1 − 0.3²)))"
        sheet.derive("Frequency of ovalling", frequency, "Hz", f"{_EN} F.5")
        strouhal = {"St": response.modes[0].shedding.strouhal}
        sheet.derive(
            "Critical speed of ovalling", "v_o = b n_o/(2 St)", "m/s", f"{_EN} (E.3)", where=strouhal
        )
        reason = "The wind reaches {share} times its critical speed. Add rings, and give {key} = true."
        sheet.cover("ovalling", "1.25 v_m ≤ v_o", "m/s", f"{_EN} (E.1)", reason, "stiffening_rings")


def _check_galloping(sheet: Calculation, response: Response) -> None:
    tower, first = response.tower, response.modes[0].shedding
    is_angular = tower.shape == "polygonal" and tower.sides <= _MOST_GALLOPING_SIDES
    if tower.galloping_factor is None and tower.shape != "rectangular" and not is_angular:
        sheet.rule_out("galloping", "A round or nearly round section without ice does not gallop.")
        return
    ratio = first.mode.depth_m / first.mode.width_m
    outside = _UNKNOWN_GALLOPING_FACTOR
    tabled = 1.0 if is_angular else float(np.interp(ratio, *_GALLOPING_FACTORS, right=outside))
    if tower.galloping_factor is None:
        sheet.step("Factor of galloping", tabled, clause=f"{_EN} Table E.7", symbol="a_G", unchecked=True)
    own = {"Sc": first.scruton, "n": first.mode.frequency_hz, "b": first.mode.width_m}
    own["a_G"] = tower.galloping_factor or tabled
    onset = sheet.derive("Onset speed of galloping", "v_CG = 2 Sc n b/a_G", "m/s", f"{_EN} (E.18)", where=own)
    inequality, clause = "1.25 v_m ≤ v_CG", f"{_EN} (E.19)"
    if tower.galloping_factor is None and (is_angular or tabled == outside):
        reason = "With a cautious factor for this section, the utilisation is {share}. Give {key}."
        sheet.cover("galloping", inequality, "m/s", clause, reason, "galloping_factor")
        return
    is_near = first.is_reached and 0.7 < onset / first.critical_speed_mps < 1.5
    if sheet.require("galloping", inequality, "m/s", clause).passes and is_near:
        reason = "Its onset lies near the critical speed, where no formula holds. Raise log_decrement."
        sheet.withhold("galloping with vortex shedding", reason, "log_decrement")


def _check_interference(sheet: Calculation, response: Response) -> None:
    """A cylinder that would not gallop alone can do so in the wake of its neighbour."""
    tower, first, name = response.tower, response.modes[0].shedding, "galloping beside a neighbour"
    if tower.spacing_m is None or tower.shape == "rectangular":
        return
    if tower.spacing_m > _WIDEST_INTERFERING_SPACING * first.mode.width_m:
        sheet.rule_out(name, "The neighbour stands over three widths away.", f"{_EN} E.3")
        return
    own = {"Sc": first.scruton, "n": first.mode.frequency_hz, "b": first.mode.width_m, "a": tower.spacing_m}
    onset = "v_CIG = 3.5 n b √((a/b) Sc/3)"
    sheet.derive("Onset speed beside a neighbour", onset, "m/s", f"{_EN} (E.23)", where=own, unchecked=True)
    sheet.require(name, "1.25 v_m ≤ v_CIG", "m/s", f"{_EN} E.3")
