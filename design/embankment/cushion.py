"""The thickness of non-heaving material under which the soil does not freeze.

The annual temperature wave passes through two layers, without latent heat.
"""

import math
from typing import Annotated, ClassVar

from pydantic import Field
from scipy.optimize import brentq

from loadatlas.design.calculation import Calculation
from loadatlas.design.embankment.slope.soils import Moisture, SinkingWeight
from loadatlas.design.inputs import Check, Share

FrostDepth = Annotated[float, Field(gt=0, le=10)]
Conductivity = Annotated[float, Field(ge=0.01, le=10)]


def cushion_damping(relative_thickness: float, contrast: float) -> float:
    """f = ½ ln{[(1 + M)² e^2y + 2 (1 − M²) cos 2y + (1 − M)² e^−2y]/4}, with y = b2 δ. Reconstructed."""
    y, decay = relative_thickness, math.exp(-2 * relative_thickness)
    rest = (
        (1 + contrast) ** 2 + 2 * (1 - contrast**2) * math.cos(2 * y) * decay + ((1 - contrast) * decay) ** 2
    )
    return y + 0.5 * math.log(rest / 4)


class FrostCushion(Check):
    could_govern: ClassVar[tuple[str, ...]] = ("cushion thickness",)

    frost_depth_m: FrostDepth
    frost_factor: Annotated[float, Field(ge=1, le=2)] = 1
    """1.1 where the depth was observed under timber sleepers and concrete ones will lie."""
    particle_unit_weight_kn_m3: SinkingWeight
    porosity: Share
    moisture: Moisture
    soil_conductivity_w_mk: Conductivity
    soil_heat_capacity_j_kgk: Annotated[float, Field(ge=100, le=5000)]
    cushion_conductivity_w_mk: Conductivity
    cushion_diffusivity_m2_s: Annotated[float, Field(ge=1e-8, le=1e-5)]
    thickness_m: FrostDepth | None = None

    def calculate(self) -> Calculation:
        sheet = self.start(Calculation())
        sheet.derive("Density of the soil", "ρ = 10³ γ_s (1 − n) (1 + W)/9.81", "kg/m³")
        sheet.derive("Diffusivity of the soil", "κ_1 = λ_1/(C_1 ρ)", "m²/s")
        soil = sheet.derive("Damping in the soil", "b_1 = √(π/(365.25 × 86400 κ_1))", "1/m")
        cushion = sheet.derive("Damping in the cushion", "b_2 = √(π/(365.25 × 86400 κ_2))", "1/m")
        contrast = sheet.derive("Thermal contrast", "M = (λ_1/λ_2) √(κ_2/κ_1)", reconstructed=True)
        frost = sheet.derive("Design frost depth", "z_d = k_z z", "m")

        def frozen_soil_m(thickness_m: float) -> float:
            return frost - cushion_damping(cushion * thickness_m, contrast) / soil

        # f exceeds y − 1 for any contrast, which brackets the root.
        needed = float(brentq(frozen_soil_m, 0, (frost * soil + 1) / cushion))
        words = "at which the cushion damps the yearly wave as much as the frozen soil did"
        sheet.step("Least thickness", needed, "m", words, symbol="t_min")
        if self.thickness_m is not None and self.thickness_m < needed:
            damping = cushion_damping(cushion * self.thickness_m, contrast)
            sheet.step("Damping by the cushion", damping, "", "of a heat wave through two layers", symbol="f")
            sheet.derive("Frost depth with the cushion", "z_c = z_d + t − f/b_1", "m")
        sheet.require("cushion thickness", "t_min ≤ t", "m", key="thickness_m")
        return sheet
