"""Bars, their anchorage and corrugated sheets of glass-fibre plastic."""

from typing import ClassVar, Literal, Self

from pydantic import model_validator

from loadatlas.design.calculation import Calculation, required
from loadatlas.design.inputs import Check, Count, Length, NotNegative, Positive, Pressure, Size
from loadatlas.design.timber import bending, buckling
from loadatlas.design.timber.joints.fasteners import EFFECTIVE_BOLTS, check_row
from loadatlas.design.timber.material import Megapascals
from loadatlas.design.timber.members.beam import refuse_swapped_loads
from loadatlas.design.timber.plastics.material import Plastic
from loadatlas.design.timber.roof_loads import STRIP, RoofLoads, Share
from loadatlas.design.timber.sections import write_section
from loadatlas.design.timber.spans import LoadCase, Span
from loadatlas.stats.errors import RefusalError


class PlasticBar(Plastic, Check):
    """A rod or a rectangular bar, by the formulas for timber."""

    could_govern: ClassVar[tuple[str, ...]] = ("bending", "shear", buckling.LATERAL)

    diameter_mm: Size | None = None
    width_mm: Size | None = None
    depth_mm: Size | None = None
    tension_kn: Positive | None = None
    compression_kn: Positive | None = None
    buckling_length_m: Length | None = None
    moment_knm: NotNegative = 0
    shear_kn: NotNegative = 0

    @model_validator(mode="after")
    def _is_one_bar(self) -> Self:
        self._need_one_of("diameter_mm", "width_mm")
        self._need_all_or_none("width_mm", "depth_mm")
        if self.tension_kn or self.compression_kn or not (self.moment_knm or self.shear_kn):
            self._need_one_of("tension_kn", "compression_kn")
        return self

    def idle_keys(self) -> dict[str, str]:
        is_used = self.compression_kn or self._can_tip
        return {} if is_used else {"buckling_length_m": "without compression_kn, or a moment on a deep bar"}

    @property
    def _can_tip(self) -> bool:
        return bool(self.moment_knm) and (self.depth_mm or 0) > (self.width_mm or 0)

    def calculate(self) -> Calculation:
        sheet, is_round = self.start(Calculation()), self.diameter_mm is not None
        write_section(sheet, "A", is_round=is_round)
        axial = ""
        if self.tension_kn:
            self.design_value(sheet, "tensile")
            sheet.derive("Area needed", "A_min = 10³ N_t/f_t,d", "mm²")
            sheet.require("tension", "10³ N_t/A ≤ f_t,d", "MPa")
            axial = "10³ N_t/(A f_t,d) + "
        if self.compression_kn:
            self._check_buckling(sheet, "(d/4)" if is_round else "(min(b, h)/√(12))")
            axial = "10³ N_c/(k_c,z A f_c,d) + "
        if self.moment_knm:
            write_section(sheet, "W_y", is_round=is_round)
            self.design_value(sheet, "bending")
            sheet.require("bending with the axial force", f"{axial}10⁶ M_0/(W_y f_m,d) ≤ 1")
        else:
            sheet.rule_out("bending", "Nothing bends the member.")
        self._check_lateral_buckling(sheet, axial if self.compression_kn else "")
        self._check_shear(sheet, "(4/3)" if is_round else "1.5")
        return sheet

    def _write_low_modulus(self, sheet: Calculation) -> None:
        self.design_value(sheet, "modulus")
        sheet.derive("Modulus at the 5 % fractile", "E_0,05 = 2 E/3", "MPa", reconstructed=True)

    def _check_buckling(self, sheet: Calculation, radius: str) -> None:
        required(self.buckling_length_m, "buckling_length_m", "a bar in compression can buckle")
        self.design_value(sheet, "compressive")
        self._write_low_modulus(sheet)
        buckling.write_buckling_factor(sheet, "z", f"10³ l_0/{radius}", "f_c,d", 0.2)
        sheet.require("buckling", "10³ N_c/(k_c,z A) ≤ f_c,d", "MPa")

    def _check_lateral_buckling(self, sheet: Calculation, axial: str) -> None:
        if not self._can_tip:
            sheet.rule_out(buckling.LATERAL, "Nothing bends the section about a strong axis.")
        elif self.buckling_length_m is None:
            reason = "A deep bar in bending can tip over. Give buckling_length_m."
            sheet.withhold(buckling.LATERAL, reason, "buckling_length_m")
        else:
            self._write_low_modulus(sheet)
            inequality = f"{axial}10⁶ M_0/(k_crit W_y f_m,d) ≤ 1"
            buckling.check_lateral_buckling(sheet, inequality, "10³ l_0 + 2 h", strength="f_m,d", unit="")

    def _check_shear(self, sheet: Calculation, peak: str) -> None:
        if self.shear_kn:
            self.design_value(sheet, "shear")
            sheet.require("shear", f"{peak} × 10³ V/A ≤ f_v,d", "MPa")
        elif self.moment_knm and "shear_kn" not in self.model_fields_set:
            sheet.withhold(
                "shear", "A moment comes with a shear force. Give shear_kn, even if it is 0.", "shear_kn"
            )
        else:
            sheet.rule_out("shear", "There is no shear force.")


class PlasticAnchorage(Plastic, Check):
    """Plates that are glued to a tie and dowelled to what it pulls on. The dowels are of the same plastic."""

    could_govern: ClassVar[tuple[str, ...]] = (
        "tension",
        "glued length",
        "fasteners",
        "bearing",
        "end distance",
    )

    force_kn: Positive
    plates: Count = 2
    width_mm: Size
    thickness_mm: Size
    dowel_mm: Size
    holes_across: Count
    dowels: Count | None = None
    spacing_mm: Size
    design_glue_strength_mpa: Megapascals
    glue_width_mm: Size
    """Of all glue lines together."""
    glue_length_mm: Size | None = None
    end_distance_mm: Size | None = None

    def calculate(self) -> Calculation:
        if self.holes_across * self.dowel_mm > self.width_mm / 2:
            raise RefusalError("holes_across of dowel_mm remove more than half of width_mm.")
        sheet = self.start(Calculation())
        for which in ("tensile", "shear", "compressive"):
            self.design_value(sheet, which)
        sheet.require("tension in the plates", "10³ N/(n_p (b − n_h d) t) ≤ f_t,d", "MPa")
        sheet.require("glued length", "10³ N/(f_g b_g) ≤ l_g", "mm", key="glue_length_mm")
        sheet.derive("Dowel in shear", "F_s = 10⁻³ n_p f_v,d π d²/4", "kN")
        sheet.derive("Dowel in bending", "F_b = 0.018 d²", "kN", reconstructed=True)
        check_row(sheet, "min(F_s, F_b)", EFFECTIVE_BOLTS, is_given=self.dowels is not None)
        sheet.require("bearing in the plates", "10³ N/(n_ef n_p d t) ≤ f_c,d", "MPa")
        tearing = "d/2 + 10³ N/(2 n_ef n_p t f_v,d)"
        sheet.require("end distance", f"max({tearing}, 3 d) ≤ a_3", "mm", is_rule=True, key="end_distance_mm")
        return sheet


class CorrugatedSheet(Plastic, Span):
    """One metre of the width of a sheet with sine waves."""

    could_govern: ClassVar[tuple[str, ...]] = (
        "bending",
        "local buckling",
        "shear",
        "deflection",
        "creep",
        "wind",
    )
    share: ClassVar[Share] = STRIP

    wave_height_mm: Size
    wave_pitch_mm: Size
    thickness_mm: Positive
    span_m: Length
    scheme: Literal["simple", "two_spans", "three_spans"] = "simple"
    design_load_pa: Pressure | None = None
    service_load_pa: Pressure | None = None
    roof: RoofLoads | None = None
    """In place of the two loads. Its roofing is the sheet's own weight."""
    deflection_limit: bending.DeflectionLimit = 75

    @model_validator(mode="after")
    def _has_one_load(self) -> Self:
        self._need_one_of("design_load_pa", "roof")
        self._need_all_or_none("design_load_pa", "service_load_pa")
        refuse_swapped_loads(self.design_load_pa, self.service_load_pa, "pa")
        if self.roof and self.short_term:
            raise ValueError("short_term is for wind or erection loads alone, not for snow. Leave it out.")
        return self

    @property
    def statics(self) -> bending.Scheme:
        return bending.SCHEMES[self.scheme]

    def calculate(self) -> Calculation:
        if self.thickness_mm >= self.wave_height_mm / 2:
            raise RefusalError("thickness_mm is half of wave_height_mm or more, so the sheet is not thin.")
        sheet = self.start(Calculation())
        sheet.derive("Steepest angle of the wave", "φ = atan(π h/b)", "°")
        sheet.derive("Inertia", "I = 35 t h² (3 + 2 h/(b sin(φ)))", "mm⁴", reconstructed=True)
        for which in ("bending", "shear", "modulus"):
            self.design_value(sheet, which)
        if self.roof is None:
            sheet.derive("Design load", "q_m = 10⁻³ p_m", "kN/m")
            sheet.derive("Service load", "q_e = 10⁻³ p_e", "kN/m")
        self.carry(sheet, self.roof)
        return sheet

    def check_strength(self, sheet: Calculation, case: LoadCase) -> None:
        self.statics.moment_knm(sheet, case.load)
        sheet.derive("Bending stress", "σ = 10⁶ M (h + t)/(2 I)", "MPa")
        sheet.require(case.name("bending"), "σ ≤ f_m,d", "MPa")
        sheet.require(case.name("local buckling"), "σ ≤ 1.92 E t h/(4 h² + b²)", "MPa")
        self.statics.shear_kn(sheet, case.load)
        sheet.require(case.name("shear"), "0.75 V b sin(φ)/(h t) ≤ f_v,d", "MPa")

    def write_flexibility(self, sheet: Calculation) -> None:
        sheet.derive("Deflection under 1 kN/m", f"δ_y = {self.statics.deflection} (10³ l)⁴/(E I)", "mm")
