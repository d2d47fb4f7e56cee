"""A box column of two glued flanges between two plywood webs."""

from typing import ClassVar

from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Check, Length, NotNegative, Positive, Size
from loadatlas.design.timber import buckling, factors
from loadatlas.design.timber.material import Megapascals, Modulus, Timber
from loadatlas.stats.errors import RefusalError

_MOST_WEB_SLENDERNESS = 50
_WEB_SHEAR_MODULUS_MPA = 400


class BoxColumn(Timber, Check):
    """The timber is that of the flanges. Everything is worked out in terms of their modulus."""

    could_govern: ClassVar[tuple[str, ...]] = (
        "compression with bending", buckling.LATERAL, "web shear", "web tension", "web buckling", "glue line",
    )  # fmt: skip

    force_kn: Positive
    moment_knm: NotNegative
    shear_kn: NotNegative
    length_m: Length
    ends: buckling.Ends
    lateral_buckling_length_m: Length
    slenderness_limit: Positive = 120
    depth_mm: Size
    flange_width_mm: Size
    flange_depth_mm: Size
    web_mm: Size
    web_modulus_mpa: Modulus
    web_tensile_strength_mpa: Megapascals
    web_shear_strength_mpa: Megapascals

    def calculate(self) -> Calculation:
        clear = self.depth_mm - 2 * self.flange_depth_mm
        if clear <= 0:
            raise RefusalError(
                "two of flange_depth_mm fill depth_mm, so there is no box. Check it as a column."
            )
        if clear / self.web_mm >= _MOST_WEB_SLENDERNESS:
            raise RefusalError(
                f"the clear depth is {clear / self.web_mm:.0f} times web_mm. From 50 up, a web can buckle, "
                "which is not covered. Thicken it."
            )
        sheet = self.start(Calculation())
        self.characteristic(sheet, "modulus")
        self.creep_factor(sheet)
        creep = factors.creep_factor("plywood", self.service_class)
        sheet.step("Creep factor of the webs", creep, clause="EN 1995-1-1 Table 3.2", symbol="k_def,w")
        sheet.derive("Modular ratio of the webs", "n = (E_w/E_0,mean) (1 + k_def)/(1 + k_def,w)")
        self._check_flanges(sheet)
        self._check_lateral_buckling(sheet)
        self._check_webs(sheet)
        sheet.notes.append("The webs add to the area but not to the bending stiffness of the flange checks.")
        return sheet

    def _check_flanges(self, sheet: Calculation) -> None:
        sheet.derive("From the centre to a flange", "a = (h − h_f)/2", "mm")
        sheet.derive("Area", "A = 2 b_f h_f + 2 n t h", "mm²")
        sheet.derive("Inertia of the flanges", "I_y = 2 b_f h_f (h_f²/12 + a²)", "mm⁴")
        sheet.derive("Inertia about z", "I_z = h_f b_f³/6 + n t h (b_f + t)²/2", "mm⁴")
        sheet.derive("Section modulus", "W_y = 2 I_y/h", "mm³")
        factor = buckling.LENGTH_FACTORS[self.ends]
        sheet.step("Effective length factor", factor, clause="SNiP II-25-80", symbol="μ_0")
        self.characteristic(sheet, "compressive")
        self.low_modulus_mpa(sheet)
        straightness = 0.2 if self.product == "solid" else 0.1
        for axis, length in (("y", "μ_0 l"), ("z", "l_z")):
            buckling.write_buckling_factor(
                sheet, axis, f"10³ {length}/√(I_{axis}/A)", "f_c,0,k", straightness
            )
        self.design_strength(sheet, "compressive", self.flange_depth_mm)
        self.design_strength(sheet, "bending", self.flange_depth_mm)
        sheet.derive("Compressive stress", "σ_c = 10³ N/A", "MPa")
        sheet.derive("Bending stress about y", "σ_y = 10⁶ M_0/W_y", "MPa")
        axial = ("σ_c/(k_c,y f_c,0,d)", "σ_c/(k_c,z f_c,0,d)")
        buckling.check_interaction(sheet, "compression with bending", axial, 1.0, ("σ_y", ""))
        buckling.check_slenderness(sheet)

    def _check_lateral_buckling(self, sheet: Calculation) -> None:
        words = "a low value for plywood"
        sheet.step(
            "Shear modulus of the webs", _WEB_SHEAR_MODULUS_MPA, "MPa", words, symbol="G", unchecked=True
        )
        sheet.derive("Torsion constant", "I_t = 4 (2 a (b_f + t))²/(4 a/t + 2 (b_f + t)/h_f)", "mm⁴")
        buckling.check_lateral_buckling(
            sheet,
            "(σ_y/(k_crit f_m,d))² + σ_c/(k_c,z f_c,0,d) ≤ 1",
            "10³ l_z",
            critical="π √(E_0,05 I_z G I_t)/(l_ef W_y)",
            unit="",
        )

    def _check_webs(self, sheet: Calculation) -> None:
        sheet.derive("Inertia with the webs", "I = I_y + 2 n t h³/12", "mm⁴")
        sheet.derive("First moment of a flange", "S_f = b_f h_f a", "mm³")
        sheet.derive("Shear stress in the webs", "τ = 10³ V (S_f + 2 n t h²/8)/(2 t I)", "MPa")
        sheet.derive("Stress at the edge of a web", "σ_w = 10⁶ n M_0 h/(2 I)", "MPa")
        factor = factors.material_factor("plywood")
        sheet.step("Partial factor of the webs", factor, clause="EN 1995-1-1 Table 2.3", symbol="γ_M,w")
        sheet.require("web shear", "τ ≤ k_mod f_v,w/γ_M,w", "MPa")
        sheet.require("web tension", "σ_w/2 + √(σ_w²/4 + τ²) ≤ k_mod f_t,w/γ_M,w", "MPa")
        sheet.require("glue line", "10³ V S_f/(2 I h_f) ≤ k_mod f_v,w/γ_M,w", "MPa")
        sheet.rule_out("web buckling", "The clear depth is under 50 times the thickness of a web.")
