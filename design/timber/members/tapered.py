"""A double-tapered glulam beam on a simple span, with or without steel bars on its tension side."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Length, Positive, Size
from loadatlas.design.timber import bending
from loadatlas.design.timber.members.beam import BeamLoads, TimberSpan
from loadatlas.design.timber.sections import write_section
from loadatlas.design.timber.spans import LoadCase


class TaperedBeam(TimberSpan, BeamLoads):
    could_govern: ClassVar[tuple[str, ...]] = (*TimberSpan.could_govern, "sawn edge", "at the apex")

    product: Literal["glulam"] = "glulam"
    span_m: Length
    width_mm: Size
    support_depth_mm: Size
    slope: Annotated[float, Field(gt=0, le=0.25)]
    """Of the top edge, as a tangent."""
    bearing_length_mm: Size
    brace_spacing_m: Length
    deflection_limit: bending.DeflectionLimit = 300
    reinforcement_ratio: Annotated[float, Field(ge=0, le=0.05)] = 0
    steel_modulus_mpa: Positive = 206_000
    design_bar_strength_mpa: Positive = 225
    """By default that of plain bars of mild steel."""

    def idle_keys(self) -> dict[str, str]:
        keys = () if self.reinforcement_ratio else ("steel_modulus_mpa", "design_bar_strength_mpa")
        return dict.fromkeys(keys, "without reinforcement_ratio")

    @property
    def _by_bars(self) -> str:
        """Follows a stress or a deflection, to give that of the reinforced section."""
        return "/k_I" if self.reinforcement_ratio else ""

    def calculate(self) -> Calculation:
        sheet = self.start(Calculation())
        sheet.derive("Depth at the apex", "h = h_0 + 10³ i l/2", "mm")
        sheet.derive("Mean area", "A = b (h + h_0)/2", "mm²")
        write_section(sheet, "W_y", "I_y")
        sheet.derive("Critical section", "x = l h_0/(2 h)", "m")
        sheet.derive("Depth there", "h_x = h_0 + 10³ i x", "mm")
        self.characteristic(sheet, "modulus")
        if self.reinforcement_ratio:
            sheet.derive("Stiffness of the bars over that of the timber", "ν = u E_s/E_0,mean")
            sheet.derive("Gain in inertia from the bars", "k_I = (1 + 4 ν)/(1 + ν)")
        self.write_given_loads(sheet, self)
        self.carry(sheet, self.roof)
        return sheet

    def check_strength(self, sheet: Calculation, case: LoadCase) -> None:
        timber = self.timber_in(case)
        timber.design_strength(sheet, "bending", sheet["h"])
        timber.design_strength(sheet, "shear", self.support_depth_mm)
        timber.design_strength(sheet, "cross_tensile", sheet["h"])
        self._check_critical_section(sheet, case)
        self.check_bracing(sheet, case)
        self._check_apex(sheet, case)
        self.statics.shear_kn(sheet, case.load)
        bars = " (1 + ν)/k_I" if self.reinforcement_ratio else ""
        sheet.require(case.name("shear"), f"1.5 × 10³ V{bars}/(b h_0) ≤ f_v,d", "MPa", "EN 1995-1-1 (6.13)")
        self.check_bearing(sheet, case, case.load, "h_0")

    def _check_critical_section(self, sheet: Calculation, case: LoadCase) -> None:
        sheet.derive("Moment there", f"M_x = {case.load} x (l − x)/2", "kN·m")
        stress = "σ_x" if self.reinforcement_ratio else "σ_y"
        sheet.derive("Stress there", f"{stress} = 6 × 10⁶ M_x/(b h_x²){self._by_bars}", "MPa")
        sheet.require(case.name("bending"), f"{stress} ≤ f_m,d", "MPa")
        if self.reinforcement_ratio:
            self._check_bars(sheet, case)
        if case.is_uplift:
            edge, clause = "(f_m,d i/(0.75 f_v,d))² + (f_m,d i²/f_t,90,d)²", "EN 1995-1-1 (6.39)"
        else:
            self.timber_in(case).design_strength(sheet, "bearing")
            edge, clause = "(f_m,d i/(1.5 f_v,d))² + (f_m,d i²/f_c,90,d)²", "EN 1995-1-1 (6.40)"
        sheet.derive("Factor of the sawn edge", f"k_m,α = 1/√(1 + {edge})", "", clause, unchecked=True)
        sheet.require(case.name("sawn edge"), "σ_y ≤ k_m,α f_m,d", "MPa", "EN 1995-1-1 (6.38)")

    def _check_bars(self, sheet: Calculation, case: LoadCase) -> None:
        sheet.derive("Stress in the bars", "σ_s = σ_x E_s/(E_0,mean (1 + ν))", "MPa")
        sheet.require(case.name("bars"), "σ_s ≤ f_s,d", "MPa")
        sheet.require(case.name("anchorage of the bars"), "10⁻³ σ_s u b h_x", "kN")
        # The bars draw the neutral axis down, away from the top edge.
        sheet.derive("Stress at the top edge", "σ_y = σ_x (1 + 2 ν)/(1 + ν)", "MPa")
        sheet.require(case.name("bending at the top edge"), "σ_y ≤ f_m,d", "MPa")

    def _check_apex(self, sheet: Calculation, case: LoadCase) -> None:
        self.statics.moment_knm(sheet, case.load)
        peak = f"(1 + 1.4 i + 5.4 i²) 10⁶ M/W_y{self._by_bars} ≤ f_m,d"
        sheet.require(case.name("bending at the apex"), peak, "MPa", "EN 1995-1-1 (6.41)")
        if not case.is_uplift:
            sheet.derive("Volume at the apex", "V_ap = 10⁻⁹ b h² (1 − 0.25 i)", "m³")
            sheet.derive("Volume factor", "k_vol = (0.01/V_ap)^0.2", "", "EN 1995-1-1 (6.51)")
            tension = "0.2 i 10⁶ M/W_y ≤ 1.4 k_vol f_t,90,d"
            sheet.require(case.name("tension at the apex"), tension, "MPa", "EN 1995-1-1 (6.50)")

    def write_flexibility(self, sheet: Calculation) -> None:
        factor = "k_s = (1 + (15.4 + 3.8 h_0/h) (10⁻³ h/l)²)/(0.15 + 0.85 h_0/h)"
        sheet.derive("Factor of shear and taper", factor, "", "SNiP II-25-80")
        sag = f"δ_y = (5/384) (10³ l)⁴ k_s/(E_0,mean I_y){self._by_bars}"
        sheet.derive("Deflection under 1 kN/m", sag, "mm")
