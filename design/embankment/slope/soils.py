"""Soils as they are entered."""

import math
from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from loadatlas.design.embankment.slope.ground import WATER_KN_M3, Stratum
from loadatlas.design.embankment.slope.probability import Scatter
from loadatlas.design.inputs import Inputs, Length, NotNegative, UnitWeight
from loadatlas.design.slips import variation_as_deviation
from loadatlas.stats.errors import RefusalError


def _not_in_tonnes(weight_kn_m3: float) -> float:
    if weight_kn_m3 < 3:
        raise ValueError(
            f"{weight_kn_m3:g} looks like t/m³. Give the weight in kN/m³, which is 9.81 times that."
        )
    return weight_kn_m3


SoilWeight = Annotated[UnitWeight, AfterValidator(_not_in_tonnes)]
SinkingWeight = Annotated[SoilWeight, Field(gt=WATER_KN_M3)]
"""Of particles or of saturated soil, which are heavier than water."""
Friction = Annotated[float, Field(ge=0, le=65)]
Moisture = Annotated[float, Field(ge=0, le=3)]
"""A fraction of the dry mass."""


def void_ratio(unit_weight_kn_m3: float, particle_unit_weight_kn_m3: float, moisture: float) -> float:
    """e = γ_s (1 + W)/γ − 1."""
    return particle_unit_weight_kn_m3 * (1 + moisture) / unit_weight_kn_m3 - 1


def saturated_unit_weight_kn_m3(particle_unit_weight_kn_m3: float, voids: float) -> float:
    """(γ_s + γ_w e)/(1 + e). Less γ_w, it is the buoyant weight (γ_s − γ_w)/(1 + e)."""
    return (particle_unit_weight_kn_m3 + WATER_KN_M3 * voids) / (1 + voids)


class SoilProperties(Inputs):
    name: str = ""
    cohesion_kpa: NotNegative
    friction_deg: Friction
    tested: bool = False
    """The strengths come from tests of this soil, not from a handbook."""
    saturated_unit_weight_kn_m3: SinkingWeight | None = None
    particle_unit_weight_kn_m3: SinkingWeight | None = None
    moisture: Moisture | None = None

    cohesion_std_kpa: NotNegative = 0
    friction_std_deg: Annotated[float, Field(ge=0, le=30)] = 0
    correlation: Annotated[float, Field(ge=-1, le=1)] = 0
    test_count: Annotated[int, Field(ge=3)] | None = None
    """The shear tests behind the scatter. Without it, the scatter is taken as exactly known."""
    mean_cohesion_kpa: NotNegative | None = None
    mean_friction_deg: Friction | None = None

    @model_validator(mode="after")
    def _is_a_soil(self) -> Self:
        if self.cohesion_kpa == 0 and self.friction_deg == 0:
            raise ValueError("cohesion_kpa and friction_deg are both 0, so the soil has no strength.")
        self._need_all_or_none("particle_unit_weight_kn_m3", "moisture")
        return self

    def idle_keys(self) -> dict[str, str]:
        if self.cohesion_std_kpa and self.friction_std_deg:
            return {}
        return {"correlation": "unless cohesion_std_kpa and friction_std_deg are both given"}

    def slips(self, prefix: str) -> dict[str, str]:
        found = super().slips(prefix)
        for key, mean in (("cohesion_std_kpa", self.cohesion_kpa), ("friction_std_deg", self.friction_deg)):
            if warning := variation_as_deviation(prefix + key, getattr(self, key), mean):
                found[prefix + key] = warning
        return found

    @property
    def has_saturated_weight(self) -> bool:
        return bool(self._given("saturated_unit_weight_kn_m3", "particle_unit_weight_kn_m3"))

    def stratum(self, default_name: str, bottom_m: float, unit_weight_kn_m3: float) -> Stratum:
        name = self.name or default_name
        saturated = self._saturated_weight(name, unit_weight_kn_m3)
        friction = math.tan(math.radians(self.friction_deg))
        return Stratum(name, bottom_m, unit_weight_kn_m3, saturated, self.cohesion_kpa, friction)

    def _saturated_weight(self, name: str, moist: float) -> float:
        if self.saturated_unit_weight_kn_m3 is not None:
            if self.saturated_unit_weight_kn_m3 < moist:
                raise RefusalError(
                    f"{name}: saturated_unit_weight_kn_m3 is below the moist weight {moist:g}."
                )
            return self.saturated_unit_weight_kn_m3
        if self.particle_unit_weight_kn_m3 is None or self.moisture is None:
            return moist
        voids = void_ratio(moist, self.particle_unit_weight_kn_m3, self.moisture)
        if voids <= 0:
            raise RefusalError(
                f"{name}: a unit weight of {moist:g} kN/m³ leaves no voids with this "
                "particle_unit_weight_kn_m3 and moisture. Check the three."
            )
        return max(saturated_unit_weight_kn_m3(self.particle_unit_weight_kn_m3, voids), moist)

    def scatter(self) -> Scatter:
        cohesion = self.cohesion_kpa if self.mean_cohesion_kpa is None else self.mean_cohesion_kpa
        angle = math.radians(self.friction_deg if self.mean_friction_deg is None else self.mean_friction_deg)
        friction_std = math.radians(self.friction_std_deg) / math.cos(angle) ** 2
        return Scatter(
            cohesion,
            math.tan(angle),
            self.cohesion_std_kpa,
            friction_std,
            self.correlation,
            self.test_count or math.inf,
        )


class Layer(SoilProperties):
    unit_weight_kn_m3: SoilWeight
    thickness_m: Length | None = None
    """Only the lowest layer may go without. If it has one, firm ground lies under it."""


def _as_list(value: object) -> object:
    return [value] if isinstance(value, dict | Layer) else value


Layers = Annotated[tuple[Layer, ...], BeforeValidator(_as_list), Field(min_length=1, max_length=20)]
"""One table, or several from the top down."""


def stacked(layers: tuple[Layer, ...], top_m: float, key: str) -> tuple[Stratum, ...]:
    """The strata of layers that lie under a level."""
    strata = []
    for number, layer in enumerate(layers, 1):
        name = key if len(layers) == 1 else f"{key} {number}"
        if layer.thickness_m is None and number < len(layers):
            raise RefusalError(f"{name} has no thickness_m. Only the lowest layer may go without one.")
        top_m = round(top_m - (layer.thickness_m or math.inf), 9)
        strata.append(layer.stratum(name, top_m, layer.unit_weight_kn_m3))
    return tuple(strata)
