"""Ties and columns, with or without bending."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from loadatlas.design.calculation import Calculation, required
from loadatlas.design.inputs import Factor, Inputs, Length, NotNegative, Positive, Size
from loadatlas.design.timber import bending, buckling
from loadatlas.design.timber.members.beam import lasting_share
from loadatlas.design.timber.sections import SawnMember, Section, write_section
from loadatlas.stats.errors import RefusalError

_ONE_SECTION_MM = 150
_LOG_BONUS = 1.2
_OF_BENDING = ("shear", buckling.LATERAL, "deflection")
_NO_LENGTH = "It depends on the length. Give length_m."


class Hole(Inputs):
    """It passes through the width."""

    diameter_mm: Size
    along_mm: float = 0
    offset_mm: float = 0
    """From the middle of the depth."""


class _AxialMember(SawnMember):
    force_kn: Positive
    """The design force, as are the moments and loads."""
    length_m: Length | None = None
    moment_knm: NotNegative = 0
    lateral_moment_knm: NotNegative = 0
    line_load_kn_per_m: NotNegative = 0
    midspan_load_kn: NotNegative = 0
    shear_kn: NotNegative | None = None
    service_share: Annotated[float, Field(gt=0, le=1)] | None = None
    """The service value of the loads across the member, over their design value."""
    deflection_limit: bending.DeflectionLimit = 200
    holes: Annotated[tuple[Hole, ...], Field(max_length=100)] = ()
    edge_cut_mm: NotNegative = 0
    """The depth that is cut from each of the two edges."""

    def idle_keys(self) -> dict[str, str]:
        keys = () if self._is_loaded_across else ("service_share", "deflection_limit")
        return dict.fromkeys(keys, "without line_load_kn_per_m or midspan_load_kn")

    @property
    def _is_loaded_across(self) -> bool:
        return bool(self.line_load_kn_per_m or self.midspan_load_kn)

    @property
    def _is_bent(self) -> bool:
        return self._is_loaded_across or bool(self.moment_knm or self.lateral_moment_knm)

    def write_net_section(self, sheet: Calculation, gross: Section) -> None:
        """A_n, W_y and W_z. Holes within 150 mm along the member count as lying in one section."""
        depth, full = gross.depth - 2 * self.edge_cut_mm, "(h − 2 h_c)" if self.edge_cut_mm else "h"
        if any(abs(hole.offset_mm) + hole.diameter_mm / 2 >= depth / 2 for hole in self.holes):
            raise RefusalError(
                f"a hole does not fit in the {depth:g} mm of depth. Check diameter_mm and offset_mm."
            )
        groups = [
            {
                number: hole
                for number, hole in enumerate(self.holes, 1)
                if 0 <= hole.along_mm - first.along_mm <= _ONE_SECTION_MM
            }
            for first in self.holes
        ] or [{}]
        widest = max(groups, key=lambda group: sum(hole.diameter_mm for hole in group.values()))
        if (left := depth - sum(hole.diameter_mm for hole in widest.values())) < gross.depth / 2:
            share = min(1 - left / gross.depth, 1)
            raise RefusalError(
                f"holes and edge_cut_mm remove {share:.0%} of the section, but 50 % is the most."
            )
        outermost = max(groups, key=_lost_inertia)
        if _lost_inertia(outermost) >= depth**3 / 12:
            raise RefusalError("the holes overlap and leave no section to bend. Check their offset_mm.")
        write_section(sheet, "A")
        remaining = f"({full}{''.join(f' − d_{number}' for number in widest)})" if widest else full
        sheet.derive("Net area", f"A_n = b {remaining}", "mm²")
        if self._is_bent:
            lost = "".join(f" − d_{number}³/12 − d_{number} e_{number}²" for number in outermost)
            about_y = f"2 b ({full}³/12{lost})/{full}" if lost else f"b {full}²/6"
            sheet.derive("Net section modulus", f"W_y = {about_y}", "mm³")
            sheet.derive("Net section modulus about z", f"W_z = {remaining} b²/6", "mm³")

    def write_bending(self, sheet: Calculation, larger_side_mm: float) -> None:
        """σ_y, σ_z and f_m,d."""
        moment = "M_0"
        if self._is_loaded_across:
            required(self.length_m, "length_m", "the moment of a load depends on it")
            sheet.derive("Moment", "M = M_0 + q l²/8 + F l/4", "kN·m")
            moment = "M"
        self.design_strength(sheet, "bending", larger_side_mm)
        sheet.derive("Bending stress about y", f"σ_y = 10⁶ {moment}/W_y", "MPa")
        sheet.derive("Bending stress about z", "σ_z = 10⁶ M_z/W_z", "MPa")

    def check_shear(self, sheet: Calculation) -> None:
        if not (self._is_bent or self.shear_kn):
            sheet.rule_out("shear", "Nothing bends the member.")
            return
        if not self.has("shear"):
            sheet.withhold(
                "shear", "Its strength is not known. Give shear_strength_mpa.", "shear_strength_mpa"
            )
            return
        if self.shear_kn is None and self.length_m is None:
            sheet.withhold("shear", "Give shear_kn, or length_m for a bound on it.", "shear_kn", "length_m")
            return
        self.design_strength(sheet, "shear")
        stress, clause = "1.5 × 10³ V/A_n ≤ f_v,d", "EN 1995-1-1 (6.13)"
        if self.shear_kn is not None:
            sheet.require("shear", stress, "MPa", clause)
        elif not (self.moment_knm or self.lateral_moment_knm):
            sheet.derive("Shear force", "V = q l/2 + F/2", "kN")
            sheet.require("shear", stress, "MPa", clause)
        else:
            sheet.derive("Bound on the shear force", "V = 4 √(M_0² + M_z²)/l + q l/2 + F/2", "kN")
            reason = "If an even load gives the moment, the utilisation is {share}. Give {key}."
            sheet.cover("shear", stress, "MPa", clause, reason, "shear_kn")

    def check_deflection(self, sheet: Calculation, *, is_round: bool = False) -> None:
        if not self._is_loaded_across:
            sheet.rule_out("deflection", "No load acts across the member. Its frame sets how far it moves.")
            return
        if not self.has("modulus"):
            sheet.withhold("deflection", "The stiffness is not known. Give modulus_mpa.", "modulus_mpa")
            return
        write_section(sheet, "I_y", is_round=is_round)
        self.characteristic(sheet, "modulus")
        self.creep_factor(sheet)
        sag = "w = (5 q (10³ l)⁴/384 + 10³ F (10³ l)³/48)/(E_0,mean I_y)"
        sheet.derive("Deflection under the design loads", sag, "mm")
        creep = f"max(1, {lasting_share(self):g} (1 + k_def))"
        if self.service_share is None:
            reason = (
                "Under the design loads the utilisation is {share}. Give {key}, service over design load."
            )
            sheet.cover("deflection", f"w {creep} ≤ 10³ l/n_w", "mm", "", reason, "service_share")
        else:
            sheet.require("deflection", f"k_e w {creep} ≤ 10³ l/n_w", "mm")

    def strong_axis(self, sheet: Calculation, section: Section) -> str:
        """The axis whose bending can tip the section over. Without one, lateral buckling is ruled out."""
        axis = "y" if section.depth > section.width else "z" if section.width > section.depth else ""
        if axis and self._is_bent and sheet[f"σ_{axis}"]:
            return axis
        sheet.rule_out(buckling.LATERAL, "Nothing bends the section about a strong axis.")
        return ""


def _lost_inertia(holes: dict[int, Hole]) -> float:
    return sum(hole.diameter_mm**3 / 12 + hole.diameter_mm * hole.offset_mm**2 for hole in holes.values())


_CRITICAL = {"y": "0.78 b² E_0,05/(h l_ef)", "z": "0.78 h² E_0,05/(b l_ef)"}


class Tie(_AxialMember):
    could_govern: ClassVar[tuple[str, ...]] = ("tension", *_OF_BENDING)

    brace_spacing_m: Length | None = None

    def check_section(self, sheet: Calculation, section: Section) -> None:
        self.write_net_section(sheet, section)
        self.design_strength(sheet, "tensile", section.larger_side)
        sheet.derive("Tensile stress", "σ_t = 10³ N/A_n", "MPa")
        sheet.derive("Tensile capacity", "N_R = 10⁻³ A_n f_t,0,d", "kN")
        sheet.require("tension", "σ_t ≤ f_t,0,d", "MPa", "EN 1995-1-1 (6.1)")
        if self._is_bent:
            self.write_bending(sheet, section.larger_side)
            buckling.check_interaction(sheet, "tension with bending", ("σ_t/f_t,0,d",) * 2, 0.7)
        if axis := self.strong_axis(sheet, section):
            self._check_bracing(sheet, axis)
        self.check_shear(sheet)
        self.check_deflection(sheet)

    def _check_bracing(self, sheet: Calculation, axis: str) -> None:
        if sheet[f"σ_{axis}"] <= sheet["σ_t"]:
            sheet.rule_out(buckling.LATERAL, "The tension leaves no edge in compression.")
        elif not (self.length_m or self.brace_spacing_m):
            sheet.withhold(buckling.LATERAL, _NO_LENGTH, "length_m")
        elif not self.has("modulus"):
            sheet.withhold(buckling.LATERAL, "The stiffness is not known. Give modulus_mpa.", "modulus_mpa")
        else:
            self.low_modulus_mpa(sheet)
            buckling.check_lateral_buckling(
                sheet,
                f"σ_{axis}/k_crit ≤ f_m,d",
                f"10³ {'l_p' if self.brace_spacing_m else 'l'} + 2 max(b, h)",
                missing="" if self.brace_spacing_m else "brace_spacing_m",
                critical=_CRITICAL[axis],
            )


class Column(_AxialMember):
    could_govern: ClassVar[tuple[str, ...]] = ("crushing", "buckling", "slenderness", *_OF_BENDING)

    length_m: Length
    ends: buckling.Ends = "pinned-pinned"
    length_factor: Factor | None = None
    lateral_buckling_length_m: Length | None = None
    """The effective length for buckling across the width, if braces shorten it."""
    log_diameter_mm: Size | None = None
    """At the thin end, in place of a width and a depth."""
    slenderness_limit: Positive = 120

    @model_validator(mode="after")
    def _is_covered(self) -> Self:
        if self.log_diameter_mm and (
            self._given("width_mm", "depth_mm", "sizes_mm") or self.holes or self.edge_cut_mm
        ):
            raise ValueError("log_diameter_mm goes with no width, depth, holes or cuts. Leave them out.")
        if self.ends != "pinned-pinned" and self._is_loaded_across:
            raise ValueError("the moment of a load is worked out only for pinned ends. Give moment_knm.")
        return self

    def calculate(self) -> Calculation:
        if self.log_diameter_mm is None:
            return super().calculate()
        sheet = self.start(Calculation())
        middle = sheet.derive("Diameter at mid-length", "d = d_0 + 8 l/2", "mm", "SNiP II-25-80")
        sheet.derive("Area for buckling", "A_d = π d²/4", "mm²")
        sheet.derive("Net area", "A_n = π d_0²/4", "mm²")
        if self._is_bent:
            sheet.derive("Net section modulus", "W_y = π d_0³/32", "mm³")
            sheet.derive("Net section modulus about z", "W_z = W_y", "mm³")
        if not self.compressive_strength_mpa:
            sheet.step("Bonus of a log", _LOG_BONUS, clause="SNiP II-25-80", symbol="k_log")
        self._check(sheet, Section(middle, middle), ("(d/4)", "(d/4)"))
        return sheet

    def check_section(self, sheet: Calculation, section: Section) -> None:
        self.write_net_section(sheet, section)
        sheet.derive("Area for buckling", f"A_d = {'A_n' if self.edge_cut_mm else 'min(A, 4 A_n/3)'}", "mm²")
        self._check(sheet, section, ("(h/√(12))", "(b/√(12))"))

    def _check(self, sheet: Calculation, section: Section, radii: tuple[str, str]) -> None:
        bonus, is_log = "k_log " if "k_log" in sheet.symbols else "", self.log_diameter_mm is not None
        strength = f"{bonus}f_c,0,d"
        self.design_strength(sheet, "compressive", section.larger_side)
        sheet.require("crushing", f"10³ N/A_n ≤ {strength}", "MPa", "EN 1995-1-1 (6.2)")
        if self.length_factor is None:
            factor = buckling.LENGTH_FACTORS[self.ends]
            sheet.step("Effective length factor", factor, clause="SNiP II-25-80", symbol="μ_0")
        self.low_modulus_mpa(sheet)
        lengths = {"y": "10³ μ_0 l", "z": "10³ l_z" if self.lateral_buckling_length_m else "10³ μ_0 l"}
        straightness = 0.1 if self.product in ("glulam", "lvl") else 0.2
        factors = [
            buckling.write_buckling_factor(
                sheet, axis, f"{lengths[axis]}/{radius}", f"{bonus}f_c,0,k", straightness
            )
            for axis, radius in zip("yz", radii, strict=True)
        ]
        sheet.derive("Compressive stress", "σ_c = 10³ N/A_d", "MPa")
        sheet.derive("Buckling capacity", f"N_R = 10⁻³ min(k_c,y, k_c,z) A_d {strength}", "kN")
        sheet.require("buckling", f"σ_c/min(k_c,y, k_c,z) ≤ {strength}", "MPa", "EN 1995-1-1 6.3.2")
        shares = {axis: f"σ_c/(k_c,{axis} {strength})" for axis in "yz"}
        if self._is_bent:
            self.write_bending(sheet, self.log_diameter_mm or section.larger_side)
            axial = (f"(10³ N/(A_n {strength}))²",) * 2 if min(factors) == 1 else (shares["y"], shares["z"])
            buckling.check_interaction(sheet, "compression with bending", axial, 1.0 if is_log else 0.7)
        if axis := self.strong_axis(sheet, section):
            weak = "z" if axis == "y" else "y"
            inequality = f"(σ_{axis}/(k_crit f_m,d))² + {shares[weak]} ≤ 1"
            length = f"{lengths[weak]} + 2 max(b, h)"
            buckling.check_lateral_buckling(sheet, inequality, length, critical=_CRITICAL[axis], unit="")
        self.check_shear(sheet)
        self.check_deflection(sheet, is_round=is_log)
        buckling.check_slenderness(sheet)
