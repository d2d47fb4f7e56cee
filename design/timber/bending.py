"""Moments, stresses and deflections of members under an even load q over spans l."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from loadatlas.design.calculation import Calculation
from loadatlas.design.phrases import fixed, phrase

SchemeName = Literal["simple", "two_spans", "three_spans", "spliced"]
DeflectionLimit = Annotated[float, Field(ge=20, le=2000)]
"""The span over the allowed deflection."""

DEEPEST_UNBRACED = 4
"""The depth over the width up to which a roof holds its members sideways, whatever their fixing."""
FINAL_DEFLECTION_LIMIT = 150
"""The mildest limit on the final deflection in EN 1995-1-1 Table 7.2."""


@dataclass(frozen=True)
class Scheme:
    """The largest effects in equal spans, as the formulas of their multiples of q lⁿ."""

    moment: str
    shear: str
    reaction: str
    deflection: str | None
    worker: tuple[str, str]
    """The moment under a point load in an end span, as multiples of g l² and F l."""

    def moment_knm(self, sheet: Calculation, load: str) -> float:
        return sheet.derive("Moment", f"M = {self.moment} {load} l²", "kN·m")

    def shear_kn(self, sheet: Calculation, load: str) -> float:
        return sheet.derive("Shear force", f"V = {self.shear} {load} l", "kN")


SCHEMES = {
    "simple": Scheme("(1/8)", "0.5", "0.5", "(5/384)", ("(1/8)", "(1/4)")),
    "two_spans": Scheme("(1/8)", "0.625", "1.25", "(2.13/384)", ("0.07", "0.207")),
    "three_spans": Scheme("0.1", "0.6", "1.1", "0.00675", ("0.08", "0.205")),
    "spliced": Scheme("(1/12)", "0.5", "1", None, ("(1/8)", "(1/4)")),
}


def check_bending(sheet: Calculation, name: str, moment: str, tilt: str) -> None:
    """``tilt`` is the symbol of the angle between the load and the depth, if there is one."""
    about_y, about_z = (
        phrase("{stress} in {name}", stress=each, name=fixed(name)) for each in ("σ_y", "σ_z")
    )
    if not tilt:
        sheet.derive(about_y, f"σ_y = 10⁶ {moment}/W_y", "MPa")
        sheet.require(name, "σ_y ≤ f_m,d", "MPa", "EN 1995-1-1 (6.11)")
        return
    sheet.derive(about_y, f"σ_y = 10⁶ {moment} cos({tilt})/W_y", "MPa")
    sheet.derive(about_z, f"σ_z = 10⁶ {moment} sin({tilt})/W_z", "MPa")
    sheet.require(name, "σ_y + 0.7 σ_z ≤ f_m,d", "MPa", "EN 1995-1-1 (6.11)")
    across = phrase("{name}, across", name=fixed(name))
    sheet.require(across, "0.7 σ_y + σ_z ≤ f_m,d", "MPa", "EN 1995-1-1 (6.12)")


def check_creep(sheet: Calculation, per_load: str, length: str) -> None:
    """After w, the deflection at once. ``per_load`` follows a load, to give the deflection under it.

    Under a roof, s_p is the snow that lies long enough to creep.
    """
    sheet.derive("Deflection under the lasting load", f"w_p = q_p{per_load}", "mm")
    clause = "EN 1995-1-1 2.2.3"
    sheet.require("deflection with creep", f"w_p (1 + k_def) ≤ {length}/n_w", "mm", clause)
    final = "w + k_def w_p"
    if "s_p" in sheet.symbols:
        sheet.derive("Deflection under the lasting snow", f"w_s = s_p{per_load}", "mm")
        final = f"max({final}, (w_p + w_s) (1 + k_def))"
    limit = f"{length}/min(n_w, {FINAL_DEFLECTION_LIMIT})"
    sheet.require("final deflection", f"{final} ≤ {limit}", "mm", f"{clause}, Table 7.2")


def buckling_length(brace_spacing_m: float | None, spacing: str, span: str, *, is_top_loaded: bool) -> str:
    """The formula of l_ef in mm, for an even load. EN 1995-1-1 Table 6.1."""
    free = f"0.9 {span}" if brace_spacing_m is None else f"min({spacing}, 0.9 {span})"
    return f"10³ × {free}" + (" + 2 h" if is_top_loaded else "")
