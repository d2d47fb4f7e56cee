"""Buckling, and axial force together with bending."""

import math
from typing import Literal

from loadatlas.design.calculation import Calculation
from loadatlas.design.phrases import fixed, phrase

Ends = Literal["pinned-pinned", "fixed-pinned", "fixed-free", "fixed-fixed"]
LENGTH_FACTORS = {"pinned-pinned": 1.0, "fixed-pinned": 0.8, "fixed-free": 2.2, "fixed-fixed": 0.65}
"""μ0 of SNiP II-25-80, which allows for the give of timber joints."""

STOCKY = 0.3
"""The relative slenderness up to which a member does not buckle."""


def buckling_factor(relative_slenderness: float, straightness: float) -> float:
    """k_c, with β_c = 0.2 for solid timber and 0.1 for glulam. EN 1995-1-1 (6.25), (6.27)."""
    if relative_slenderness <= STOCKY:
        return 1.0
    k = 0.5 * (1 + straightness * (relative_slenderness - STOCKY) + relative_slenderness**2)
    return 1 / (k + math.sqrt(k**2 - relative_slenderness**2))


def write_buckling_factor(
    sheet: Calculation, axis: str, slenderness: str, strength: str, straightness: float
) -> float:
    """k_c about an axis, from the formulas of its slenderness and of the compressive strength."""
    own, relative = f"λ_{axis}", f"λ_rel,{axis}"
    sheet.derive(phrase("Slenderness about {axis}", axis=axis), f"{own} = {slenderness}")
    name = phrase("Relative slenderness about {axis}", axis=axis)
    found = sheet.derive(name, f"{relative} = ({own}/π) √({strength}/E_0,05)", "", "EN 1995-1-1 (6.21)")
    name, clause = phrase("k_c about {axis}", axis=axis), "EN 1995-1-1 (6.25)"
    if found <= STOCKY:
        return sheet.step(
            name, 1, "", "too stocky to buckle", clause, reconstructed=True, symbol=f"k_c,{axis}"
        )
    sheet.derive(
        phrase("Instability factor about {axis}", axis=axis),
        f"k_{axis} = 0.5 (1 + {straightness:g} ({relative} − 0.3) + {relative}²)",
        clause="EN 1995-1-1 (6.27)",
    )
    formula = f"k_c,{axis} = 1/(k_{axis} + √(k_{axis}² − {relative}²))"
    return sheet.derive(name, formula, "", clause, value=buckling_factor(found, straightness))


def check_interaction(
    sheet: Calculation,
    name: str,
    axial: tuple[str, str],
    k_m: float,
    stresses: tuple[str, str] = ("σ_y", "σ_z"),
) -> None:
    """Both sums of shares of the design strengths. Each pair of formulas is about y and about z."""
    for axis, own, factors in zip("yz", axial, (("", f"{k_m:g} "), (f"{k_m:g} ", "")), strict=True):
        bending = [
            f"{factor}{stress}/f_m,d" for factor, stress in zip(factors, stresses, strict=True) if stress
        ]
        about = phrase("{name} about {axis}", name=fixed(name), axis=axis)
        sheet.require(about, f"{' + '.join([own, *bending])} ≤ 1", "", "EN 1995-1-1 6.2.3 to 6.3.2")


def check_slenderness(sheet: Calculation) -> None:
    sheet.require("slenderness", "max(λ_y, λ_z) ≤ λ_max", "", "SNiP II-25-80", is_rule=True)


LATERAL = "lateral buckling"
SQUAT = "The section is no deeper than it is wide."
_LATERAL_CLAUSE = "EN 1995-1-1 6.3.3"


def check_lateral_buckling(
    sheet: Calculation,
    inequality: str,
    length: str,
    *,
    name: str = LATERAL,
    missing: str = "",
    critical: str = "0.78 b² E_0,05/(h l_ef)",
    strength: str = "f_m,k",
    unit: str = "MPa",
) -> None:
    """``inequality`` holds k_crit, and ``length`` is the formula of l_ef in mm.

    ``missing`` is the key of the bracing, if it was left out and the length is therefore the unbraced one.
    """
    sheet.derive("Length for lateral buckling", f"l_ef = {length}", "mm", "EN 1995-1-1 Table 6.1")
    sheet.derive("Critical bending stress", f"σ_crit = {critical}", "MPa", _LATERAL_CLAUSE)
    slenderness = sheet.derive("Slenderness in bending", f"λ_m = √({strength}/σ_crit)", "", _LATERAL_CLAUSE)
    if slenderness <= 0.75:
        sheet.rule_out(name, "The slenderness in bending is at most 0.75.", _LATERAL_CLAUSE)
        return
    factor = "1.56 − 0.75 λ_m" if slenderness <= 1.4 else "1/λ_m²"
    sheet.derive("Factor of lateral buckling", f"k_crit = min({factor}, 1)", "", "EN 1995-1-1 (6.34)")
    if not missing:
        sheet.require(name, inequality, unit, _LATERAL_CLAUSE)
        return
    reason = (
        "Unbraced, the utilisation is {share}. Give {key}, the spacing at which the compressed edge is held "
        "sideways, as by boards or blocking."
    )
    sheet.cover(name, inequality, unit, _LATERAL_CLAUSE, reason, missing)
