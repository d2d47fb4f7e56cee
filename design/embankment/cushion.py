"""The thickness of non-heaving material under which the soil does not freeze.

The annual temperature wave passes through two layers, without latent heat.
"""

import math
from typing import Annotated

from pydantic import Field
from scipy.optimize import brentq

from loadatlas.constants import ROUNDED_GRAVITY_MPS2
from loadatlas.design.calculation import Calculation
from loadatlas.design.embankment.slope.soils import Moisture, SinkingWeight
from loadatlas.design.inputs import Check, Share

FrostDepth = Annotated[float, Field(gt=0, le=10)]
Conductivity = Annotated[float, Field(ge=0.01, le=10)]

_YEAR_S = 365.25 * 86400


def damping_per_m(diffusivity_m2_s: float) -> float:
    """b = √(π/(κ t)): the annual wave falls by the factor e in 1/b of depth."""
    return math.sqrt(math.pi / (_YEAR_S * diffusivity_m2_s))


def cushion_damping(relative_thickness: float, contrast: float) -> float:
    """f = ½ ln{[(1 + M)² e^2y + 2 (1 − M²) cos 2y + (1 − M)² e^−2y]/4}, with y = b2 δ. Reconstructed."""
    y, decay = relative_thickness, math.exp(-2 * relative_thickness)
    rest = (
        (1 + contrast) ** 2 + 2 * (1 - contrast**2) * math.cos(2 * y) * decay + ((1 - contrast) * decay) ** 2
    )
    return y + 0.5 * math.log(rest / 4)


class FrostCushion(Check):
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
        sheet = Calculation()
        density = (
            1000
            * self.particle_unit_weight_kn_m3
            * (1 - self.porosity)
            * (1 + self.moisture)
            / ROUNDED_GRAVITY_MPS2
        )
        diffusivity = self.soil_conductivity_w_mk / (self.soil_heat_capacity_j_kgk * density)
        sheet.step("Diffusivity of the soil", diffusivity, "m²/s", "κ1 = λ1/(C1 ρ)")
        soil = sheet.step("Damping in the soil", damping_per_m(diffusivity), "1/m", "b1 = √(π/(κ1 t))")
        cushion = sheet.step(
            "Damping in the cushion", damping_per_m(self.cushion_diffusivity_m2_s), "1/m", "b2"
        )
        contrast = self.soil_conductivity_w_mk * soil / (self.cushion_conductivity_w_mk * cushion)
        sheet.step("Thermal contrast", contrast, "", "M = (λ1/λ2) √(κ2/κ1)", reconstructed=True)
        frost = self.frost_factor * self.frost_depth_m

        def frozen_soil_m(thickness_m: float) -> float:
            return frost - cushion_damping(cushion * thickness_m, contrast) / soil

        # f exceeds y − 1 for any contrast, which brackets the root.
        needed = float(brentq(frozen_soil_m, 0, (frost * soil + 1) / cushion))
        if self.thickness_m is not None and self.thickness_m < needed:
            depth = self.thickness_m + frozen_soil_m(self.thickness_m)
            sheet.step("Frost depth with the cushion", depth, "m", "z + δ − f/b1")
        sheet.check("cushion thickness", needed, self.thickness_m, "m", "the least δ with f(b2 δ)/b1 ≥ z")
        return sheet
