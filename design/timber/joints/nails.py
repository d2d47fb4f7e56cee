"""Nails in shear and in withdrawal, and the nailed splice of a continuous purlin."""

from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Check, Count, Length, Positive, Size
from loadatlas.design.timber.factors import JOINT_GAMMA_M
from loadatlas.design.timber.joints.fasteners import DRILLED_EMBEDMENT, Fasteners
from loadatlas.design.timber.material import Timber
from loadatlas.stats.errors import RefusalError

NailDiameter = Annotated[Size, Field(le=8)]

_K_EF = ((4, 7, 10, 14), (0.5, 0.7, 0.85, 1.0))


class _NailGroup(Fasteners):
    layout: Literal["single", "double", "plate"]
    diameter_mm: NailDiameter
    length_mm: Size
    shank: Literal["smooth", "square", "threaded"] = "smooth"
    predrilled: bool = False
    splits_easily: bool = False
    """Spruce and fir."""
    ultimate_strength_mpa: Annotated[float, Field(ge=600, le=2000)] = 600

    def effective(self, sheet: Calculation) -> str:
        power = float(np.interp(self.spacing_mm / self.diameter_mm, *_K_EF))
        sheet.step("Exponent of a row", power, "", "by the spacing", "EN 1995-1-1 Table 8.1", symbol="k_ef")
        return "n^k_ef"

    def _check(self, sheet: Calculation, *, is_across_grain: bool) -> None:
        closest = 4 if self.predrilled else 7
        if self.spacing_mm < closest * self.diameter_mm:
            raise RefusalError(
                f"spacing_mm is {self.spacing_mm:g}, but these nails need {closest} diameters."
            )
        density = self.characteristic(sheet, "density")
        self._write_thicknesses(sheet)
        embedment = DRILLED_EMBEDMENT if self.predrilled else "0.082 ρ_k/d^0.3"
        shape, rope = (0.45, 0.25) if self.shank == "square" else (0.3, 0.15)
        self.check_group(sheet, (embedment, embedment), f"{shape} f_u d^2.6", rope)
        self._check_rules(sheet)
        rows, end, edge = (4, 12, 3) if self.predrilled else (5, 15, 5) if density <= 420 else (7, 20, 7)
        if is_across_grain:
            edge += 2 if self.diameter_mm < 5 else 4 if self.predrilled else 5
        self.check_distances(sheet, f"{rows} d", f"{end} d", f"{edge} d", "EN 1995-1-1 Table 8.2")

    def _write_thicknesses(self, sheet: Calculation) -> None:
        """In the last timber the nail holds without its point, of 1.5 d, and 2 mm for each joint."""
        passed, last = {
            "single": ("t_1 − 2", "t_2"),
            "double": ("t_1 − t_2 − 4", "t_1"),
            "plate": ("t_s", "t_1"),
        }[self.layout]
        held = sheet.derive("Penetration", f"t_pen = min(l_n − {passed} − 1.5 d, {last})", "mm")
        if held < 4 * self.diameter_mm:
            raise RefusalError(
                f"the nail holds by {max(held, 0):g} mm in the last timber, and under 4 diameters a shear "
                "plane does not count. Raise length_mm."
            )
        first, second = ("t_1", "t_pen") if self.layout == "single" else ("t_pen", "t_2")
        sheet.derive("Thickness that bears", f"t_e,1 = {first}", "mm")
        if self.layout != "plate":
            sheet.derive("Thickness that bears in the second timber", f"t_e,2 = {second}", "mm")

    def _check_rules(self, sheet: Calculation) -> None:
        thinnest = "t_1" if self.layout == "plate" else "min(t_1, t_2)"
        sheet.require("penetration", f"{8 if self.shank == 'smooth' else 6} d ≤ t_pen", "mm", is_rule=True)
        sheet.require("nail diameter", f"d ≤ {thinnest}/4", "mm", is_rule=True)
        if not self.predrilled:
            least = f"{'2 ' * self.splits_easily}max(7 d, (13 d − 30) ρ_k/400) ≤ {thinnest}"
            sheet.require("nailing without drilling", least, "mm", "EN 1995-1-1 (8.18)", is_rule=True)


class Nails(_NailGroup):
    force_kn: Positive

    def calculate(self) -> Calculation:
        sheet = self.start(Calculation())
        self._check(sheet, is_across_grain=self.loaded_edge_mm is not None)
        if self.loaded_edge_mm is None:
            sheet.rule_out(
                "splitting", "The force runs along the grain. If it does not, give loaded_edge_mm."
            )
        else:
            self.write_splitting(sheet, "N", "t_1" if self.layout == "plate" else "min(t_1, t_2)")
            sheet.require("splitting", "h_e,min ≤ h_e", "mm", "EN 1995-1-1 8.1.4")
        return sheet


class PurlinSplice(_NailGroup):
    """Two boards side by side, whose butt joints alternate at 0.21 of the span from the supports."""

    layout: Literal["single"] = "single"
    span_m: Length
    design_load_kn_per_m: Positive
    lever_m: Length
    """From the support to the nails."""

    def calculate(self) -> Calculation:
        sheet = self.start(Calculation())
        overhang = sheet.derive("Overhang of a board", "l_1 = 0.21 l", "m")
        if self.lever_m >= overhang:
            raise RefusalError(
                f"lever_m is {self.lever_m:g}, but the board ends {overhang:g} m from the support."
            )
        sheet.derive("Moment", "M = q_m l²/12", "kN·m")
        sheet.derive("Force on the nails", "N = (M − q_m l_1²/2)/(2 x)", "kN")
        self._check(sheet, is_across_grain=True)
        self.write_splitting(sheet, "N", "min(t_1, t_2)")
        name = "loaded edge against splitting"
        sheet.require(name, "h_e,min ≤ h_e", "mm", "EN 1995-1-1 8.1.4", key="loaded_edge_mm")
        return sheet


class NailWithdrawal(Timber, Check):
    could_govern: ClassVar[tuple[str, ...]] = ("withdrawal", "pull-through")

    gamma_m: Annotated[float, Field(ge=1, le=3)] | None = JOINT_GAMMA_M
    force_kn: Positive
    count: Count = 1
    shank: Literal["smooth", "threaded"] = "smooth"
    diameter_mm: NailDiameter
    head_diameter_mm: Size
    thickness_mm: Size
    """Of the timber under the head."""
    penetration_mm: Size

    def calculate(self) -> Calculation:
        if self.penetration_mm < 12 * self.diameter_mm:
            raise RefusalError(
                f"penetration_mm is {self.penetration_mm:g}, but the formula needs 12 diameters."
            )
        is_smooth = self.shank == "smooth"
        if is_smooth and self.load_duration in ("permanent", "long"):
            raise RefusalError(
                f'smooth nails may not take a {self.load_duration} pull. Use shank = "threaded".'
            )
        sheet, clause = self.start(Calculation()), "EN 1995-1-1 8.3.2"
        self.characteristic(sheet, "density")
        sheet.derive("Withdrawal strength", "f_ax,k = 20 × 10⁻⁶ ρ_k²", "MPa", clause)
        sheet.derive("Strength against pulling through", "f_head,k = 70 × 10⁻⁶ ρ_k²", "MPa", clause)
        self.duration_factor(sheet)
        self.partial_factor(sheet)
        grip = "f_ax,k min(d, 5)"
        sheet.require("withdrawal", f"N ≤ 10⁻³ n {grip} t_pen k_mod/γ_M", "kN", clause)
        head = f"({grip} t + f_head,k d_h²)" if is_smooth else "f_head,k d_h²"
        sheet.require("pull-through", f"N ≤ 10⁻³ n {head} k_mod/γ_M", "kN", clause, reconstructed=is_smooth)
        return sheet
