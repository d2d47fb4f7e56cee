"""Air-supported shells and inflated tubes. Membrane forces are in kN/m."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Check, Factor, Length, NotNegative, Positive, Pressure, UnitWeight
from loadatlas.design.loads.dbn2006 import snow, wind
from loadatlas.stats.errors import RefusalError


class _Membrane(Check):
    design_warp_strength_kn_per_m: Positive
    """The warp runs around the curve."""
    design_weft_strength_kn_per_m: Positive


class AirShell(_Membrane):
    could_govern: ClassVar[tuple[str, ...]] = (
        "inner pressure",
        "warp",
        "weft",
        "snow on the crown",
        "ballast",
    )

    shape: Literal["cylinder", "sphere"]
    span_m: Length
    rise_m: Length
    snow_pa: Pressure
    wind_pa: Pressure
    service_life_years: Annotated[float, Field(ge=5, le=500)]
    height_factor: Factor
    """C_h of the wind."""
    wind_coefficient: Factor = 1
    shape_coefficient: Factor | None = None
    inner_pressure_pa: Pressure | None = None
    membrane_pa: NotNegative = 0
    ballast_unit_weight_kn_m3: UnitWeight = 16
    ballast_diameter_m: Length | None = None

    def calculate(self) -> Calculation:
        if self.rise_m > self.span_m:
            raise RefusalError(f"rise_m is {self.rise_m:g}, more than span_m. Are they swapped?")
        sheet = self.start(Calculation())
        sheet.derive("Radius", "r = l²/(8 f) + f/2", "m")
        self._write_weather(sheet)
        sheet.derive("Least inner pressure", "p_min = max(0.8 W_0, 400)", "Pa")
        if self.inner_pressure_pa is None:
            sheet.derive("Inner pressure", "p = max(p_min, S + g)", "Pa")
        sheet.require("inner pressure", "p_min ≤ p", "Pa", is_rule=True)
        sheet.require("snow on the crown", "S + g ≤ p", "Pa", is_rule=True)
        is_cylinder = self.shape == "cylinder"
        sheet.require("warp", f"10⁻³ ({'p + 1.15' if is_cylinder else '0.5 p +'} W) r ≤ R_warp", "kN/m")
        weft = "R_weft" if is_cylinder else "min(R_warp, R_weft)"
        sheet.require("weft", f"10⁻³ (0.5 p + W + 0.33 S) r ≤ {weft}", "kN/m")
        sheet.derive("Uplift", "q = 10⁻³ max(p + W − g, 0) r", "kN/m")
        sheet.require("ballast tube", "√(1.2 × 4 q/(π γ)) ≤ d", "m", key="ballast_diameter_m")
        return sheet

    def _write_weather(self, sheet: Calculation) -> None:
        if self.shape_coefficient is None:
            sheet.derive("Shape coefficient μ", "μ = l/(8 f)")
        for name, symbol, table in (
            ("Limit factor of snow", "γ_fm", snow.limit_factor),
            ("Limit factor of wind", "γ_w", wind.limit_factor),
        ):
            sheet.step(name, float(table(self.service_life_years)), clause=table.clause, symbol=symbol)
        sheet.derive("Design snow", "S = μ S_0 γ_fm", "Pa")
        sheet.derive("Design wind", "W = c_e C_h W_0 γ_w", "Pa")


class AirTube(_Membrane):
    could_govern: ClassVar[tuple[str, ...]] = ("hoop force", "axial force", "wrinkling", "buckling")

    radius_m: Length
    inner_pressure_pa: Annotated[Pressure, Field(gt=0)]
    moment_knm: NotNegative = 0
    compression_kn: NotNegative = 0
    tension_kn: NotNegative = 0
    buckling_length_m: Length | None = None
    weft_stiffness_kn_per_m: Positive | None = None
    """E t of the membrane along the tube."""

    def calculate(self) -> Calculation:
        sheet = self.start(Calculation())
        sheet.require("hoop force", "10⁻³ p r ≤ R_warp", "kN/m")
        sheet.require("axial force", "10⁻³ p r/2 + N_t/(2 π r) + M_0/(π r²) ≤ R_weft", "kN/m")
        if self.moment_knm or self.compression_kn:
            sheet.require("wrinkling", "M_0 + N_c r/2 ≤ 10⁻³ p π r³/2", "kN·m", reconstructed=True)
            sheet.require("collapse", "M_0 + N_c π r/4 ≤ 10⁻³ p π² r³/4", "kN·m", reconstructed=True)
        else:
            sheet.rule_out("wrinkling", "Nothing bends or compresses the tube.")
        self._check_buckling(sheet)
        return sheet

    def _check_buckling(self, sheet: Calculation) -> None:
        """Euler's load in series with the shear stiffness, of which only the pressure's part is counted."""
        if not self.compression_kn:
            sheet.rule_out("buckling", "Nothing compresses the tube.")
        elif self.buckling_length_m is None or self.weft_stiffness_kn_per_m is None:
            reason = "The tube can buckle as a whole. Give buckling_length_m and weft_stiffness_kn_per_m."
            sheet.withhold("buckling", reason, "buckling_length_m", "weft_stiffness_kn_per_m")
        else:
            sheet.derive("Euler's load", "N_E = π³ K r³/l_0²", "kN")
            sheet.derive("Buckling load", "N_cr = 1/(1/N_E + 10³/(p π r²))", "kN", unchecked=True)
            if sheet.require("buckling", "N_c ≤ N_cr/1.5", "kN").passes and self.moment_knm:
                amplified = "M_0/(1 − N_c/N_cr) + N_c r/2 ≤ 10⁻³ p π r³/2"
                sheet.require("wrinkling in the second order", amplified, "kN·m")
