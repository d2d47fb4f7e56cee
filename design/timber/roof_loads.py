"""Dead load and snow on one member of a roof, by DBN V.1.2-2."""

from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import Field, model_validator

from loadatlas.design.buildings.slope import slope_snow
from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Factor, Length, NotNegative, Pressure
from loadatlas.design.loads.dbn2006 import snow
from loadatlas.design.timber.factors import modification_factor
from loadatlas.design.timber.material import Timber
from loadatlas.design.timber.roof_wind import RoofWind


@dataclass(frozen=True)
class Share:
    """How a member lies in a roof of pitch α, as the formulas for one metre of its span."""

    slope: str
    """The sloping area that it carries."""
    plan: str
    """That area on plan."""
    wind: str
    """The load about y from 1 kPa square to the roof, or the vertical load that bends it as much."""
    own: str = ""
    """Follows the member's own weight, to bring it from its length to its span."""
    square: str = ""
    """Follows a vertical load, to give its part that bends about y."""
    tilt: str = ""
    """The angle of the section, where the rest of a vertical load bends it about z."""


DOWN_THE_SLOPE = Share("a/cos(α)", "a", "a/cos(α)²", own="/cos(α)")
UNDER_THE_SLOPE = Share("a/cos(α)", "a", "a")
ACROSS_THE_SLOPE = Share("a", "a cos(α)", "a", square=" cos(α)", tilt="α")
STRIP = Share("1", "cos(α)", "1", square=" cos(α)")


class RoofLoads(RoofWind):
    snow_pa: Pressure
    """S0, the 50-year load on the ground."""
    shape_coefficient: Annotated[float, Field(ge=0, le=8)] | None = None
    exposure_coefficient: Factor = 1
    """C_e C_alt."""
    lasting_snow_share: Annotated[float, Field(ge=0, le=1)] | None = None
    """ψ2 of EN 1990, in place of the DBN's quasi-permanent snow."""
    roofing_pa: Pressure | None = None
    """Per square metre of slope. The member's own weight is added to it."""
    dead_load_kn_per_m: Annotated[NotNegative, Field(le=200)] | None = None
    """All of the dead load, with the member's own weight."""
    dead_load_factor: Annotated[float, Field(ge=0.9, le=2)] = 1.1
    importance_factor: Annotated[float, Field(ge=0.9, le=2)] = 1

    @model_validator(mode="after")
    def _has_one_dead_load(self) -> Self:
        self._need_one_of("roofing_pa", "dead_load_kn_per_m")
        return self

    def slips(self, prefix: str) -> dict[str, str]:
        found = super().slips(prefix)
        # By themselves, these are the loads of a plastic sheet, whose roofing is rightly light.
        if type(self) is RoofLoads:
            found.pop(f"{prefix}roofing_pa", None)
        return found

    def write_loads(self, sheet: Calculation, share: Share, timber: Timber | None) -> None:
        """Vertical loads for one metre of span: g, g_d and s, and their sums q_m, q_e and q_p."""
        self._write_dead_load(sheet, share, timber)
        if self.shape_coefficient is None:
            self._write_shape(sheet)
        sheet.derive("Snow load", f"s = 10⁻³ μ C_e S_0 {share.plan}", "kN/m")
        limit, service = snow.limit_factor, snow.service_factor
        factor = float(limit(self.service_life_years))
        sheet.step("Limit factor of snow", factor, clause=limit.clause, symbol="γ_fm")
        factor = float(service(self.time_share))
        sheet.step("Service factor of snow", factor, clause=service.clause, symbol="γ_fe")
        sheet.derive("Design load", "q_m = γ_n (g_d + γ_fm s)", "kN/m")
        sheet.derive("Service load", "q_e = g + γ_fe s", "kN/m")
        if timber is not None:
            self._write_lasting_load(sheet, share)
            _check_dead_load_alone(sheet, timber)

    def _write_lasting_load(self, sheet: Calculation, share: Share) -> None:
        if self.lasting_snow_share is not None:
            sheet.derive("Lasting load", "q_p = g + ψ_2 s", "kN/m")
            return
        sheet.derive("Lasting load", "q_p = g", "kN/m")
        lasting = f"s_p = 10⁻³ μ C_e max(0.4 S_0 − 160, 0) {share.plan}"
        sheet.derive("Quasi-permanent snow", lasting, "kN/m", "DBN V.1.2-2 section 8", unchecked=True)

    def _write_dead_load(self, sheet: Calculation, share: Share, timber: Timber | None) -> None:
        if self.roofing_pa is None:
            factored = "γ_f g"
        elif timber is None:
            sheet.derive("Dead load", f"g = 10⁻³ g_r × {share.slope}", "kN/m")
            factored = "γ_f g"
        else:
            timber.unit_weight(sheet)
            sheet.derive("Own weight", f"g_0 = 10⁻⁶ γ A{share.own}", "kN/m")
            sheet.derive("Roofing on the member", f"g_1 = 10⁻³ g_r × {share.slope}", "kN/m")
            sheet.derive("Dead load", "g = g_1 + g_0", "kN/m")
            factored = "γ_f g_1 + 1.1 g_0"
        sheet.derive("Factored dead load", f"g_d = {factored}", "kN/m")

    def _write_shape(self, sheet: Calculation) -> None:
        heaviest, *others = slope_snow("dbn", self.roof_shape, self.pitch_deg)
        value, words = heaviest.coefficient, "the heaviest case on this slope"
        sheet.step(
            "Shape coefficient μ", value, "", words, heaviest.clause, symbol="μ", unchecked=heaviest.unchecked
        )
        if any(case.coefficient < value for case in others) and "roof_shape" not in self.model_fields_set:
            sheet.notes.append(
                "The roof is taken as a gable, with more snow on its lee side. For one slope, give "
                'roof_shape = "monopitch".'
            )
        sheet.notes.append("The roof has no valley, step or parapet. For a drift, give shape_coefficient.")


def _check_dead_load_alone(sheet: Calculation, timber: Timber) -> None:
    """Under a heavy roof it can govern, as timber is weaker under a load that stays."""
    if timber.k_mod is not None:
        return
    permanent = modification_factor(timber.product, timber.service_class, "permanent")
    if sheet["γ_n"] * sheet["g_d"] * timber.duration_factor(sheet) / permanent > sheet["q_m"]:
        sheet.step("Factor of a permanent load", permanent, clause="EN 1995-1-1 Table 3.1", symbol="k_mod,g")
        sheet.derive("Dead load alone, which governs", "q_m = γ_n g_d k_mod/k_mod,g", "kN/m")


class SpacedRoofLoads(RoofLoads):
    spacing_m: Length
