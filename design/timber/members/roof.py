"""Rafters, purlins, battens and board decks under dead load, snow and wind."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field, InstanceOf

from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Length, NotNegative, Size
from loadatlas.design.phrases import phrase
from loadatlas.design.timber import bending, roof_loads
from loadatlas.design.timber.factors import Duration
from loadatlas.design.timber.members.beam import SpanningMember
from loadatlas.design.timber.members.probability import gumbel_snow, lognormal_strength
from loadatlas.design.timber.roof_loads import RoofLoads, Share, SpacedRoofLoads
from loadatlas.design.timber.sections import BOARD_THICKNESSES_MM, Section
from loadatlas.design.timber.spans import LoadCase
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.reliability.exact import failure_probability
from loadatlas.stats.reliability.families import Normal
from loadatlas.stats.reliability.laws import Law, Scaled

Variation = Annotated[float, Field(gt=0, le=2)]

_STRIP_MM = 1000.0


class RoofMember(SpanningMember, RoofLoads):
    worker: ClassVar[str] = ""
    """The formula of the point load of a worker, for the kinds that carry one."""

    load_duration: Duration = "medium"
    deflection_limit: bending.DeflectionLimit = 200

    annual_snow: InstanceOf[Law] | None = Field(default=None, exclude=True)
    """The law of the yearly greatest snow load in Pa. A station or a site brings its own."""
    tested_strength: InstanceOf[Law] | None = Field(default=None, exclude=True)
    """The law of the bending strength in MPa, where that comes from tests."""
    snow_variation: Variation | None = None
    strength_variation: Variation = 0.2
    dead_load_variation: Variation = 0.1

    def idle_keys(self) -> dict[str, str]:
        is_certain = self.annual_snow is None and self.snow_variation is None
        keys = ("strength_variation", "dead_load_variation") if is_certain else ()
        return super().idle_keys() | dict.fromkeys(
            keys, "without snow_variation, or snow from a station or site"
        )

    def check_section(self, sheet: Calculation, section: Section) -> None:
        self.write_properties(sheet)
        self.carry(sheet, self)

    def check_strength(self, sheet: Calculation, case: LoadCase) -> None:
        self.check_bending(sheet, case)
        self.check_bracing(sheet, case, is_under_roofing=True)
        if self.worker and sheet["F"] and not case.has_wind:
            of_dead, of_worker = self.statics.worker
            moment = f"M_F = γ_n ({of_dead} g_d l² + {of_worker} {self.worker} l)"
            sheet.derive("Moment under a worker", moment + ("" if case.tilt else self.share.square), "kN·m")
            bending.check_bending(sheet, "bending under a worker", "M_F", case.tilt)
        self.check_supports(sheet, case)

    def calculate(self) -> Calculation:
        sheet = super().calculate()
        snow = (
            self.annual_snow
            if self.snow_variation is None
            else gumbel_snow(self.snow_pa, self.snow_variation)
        )
        if snow is not None and sheet.section_mm:
            self._add_probability(sheet, snow)
        return sheet

    def _add_probability(self, sheet: Calculation, annual_snow: Law) -> None:
        """Of breaking in bending under dead load and the greatest snow of the service life."""
        sheet.part = "Probability of failure"
        per_moment = f"{self.share.square}/W_y"
        if self.tilt:
            per_moment = " max(cos(α)/W_y + 0.7 sin(α)/W_z, 0.7 cos(α)/W_y + sin(α)/W_z)"
        sheet.derive("Stress under 1 kN/m", f"σ_1 = 10⁶ {self.statics.moment} l²{per_moment}", "MPa")
        dead = sheet.derive("Stress under the dead load", "σ_g = σ_1 g", "MPa")
        per_pa = sheet.derive("Stress under 1 Pa of snow", f"σ_s = 10⁻³ σ_1 μ C_e {self.share.plan}", "MPa")
        self.design_strength(sheet, "bending", max(sheet["b"], sheet["h"]))
        low_strength = sheet.derive("Strength at the 5 % fractile", "f_05 = γ_M f_m,d", "MPa")
        strength = lognormal_strength(low_strength, self.strength_variation)
        if self.tested_strength is not None:
            strength = Scaled(self.tested_strength.predictive(), low_strength / sheet["f_m,k"])
        probability = failure_probability(
            strength,
            [
                (dead, Normal(1.0, self.dead_load_variation)),
                (per_pa, annual_snow.predictive(self.service_life_years)),
            ],
        )
        name = phrase("Probability of breaking in {years:g} years", years=self.service_life_years)
        words = "that dead load and the greatest snow exceed the strength, by the exact integral"
        sheet.failure_probability = sheet.step(name, probability, formula=words, symbol="P")
        if annual_snow.is_estimated or self.tested_strength is not None:
            sheet.notes.append("The probability holds the error of what was estimated from records or tests.")
        sheet.notes.append(
            "For the probability, the strength is lognormal and the dead load normal. The shape coefficient "
            "and the model are taken as exact, and the wind is left out."
        )


class Rafter(RoofMember, SpacedRoofLoads):
    """``span_m`` is on plan."""

    could_govern: ClassVar[tuple[str, ...]] = (*RoofMember.could_govern, "axial force")
    share: ClassVar[Share] = roof_loads.DOWN_THE_SLOPE
    length: ClassVar[str] = "(l/cos(α))"
    shear_share: ClassVar[str] = " cos(α)"

    scheme: Literal["simple", "two_spans", "three_spans"] = "simple"

    def check_section(self, sheet: Calculation, section: Section) -> None:
        super().check_section(sheet, section)
        sheet.rule_out(
            "axial force",
            "On level seats there is none at midspan. A rafter that leans on its fellow is a column.",
        )

    def write_flexibility(self, sheet: Calculation, correction: str = "") -> None:
        super().write_flexibility(sheet, "/cos(α)²")


class Purlin(RoofMember, SpacedRoofLoads):
    """It stands square to the slope, and ``spacing_m`` is measured along the slope."""

    share: ClassVar[Share] = roof_loads.ACROSS_THE_SLOPE


class Batten(Purlin):
    worker: ClassVar[str] = "F"

    scheme: bending.SchemeName = "two_spans"
    deflection_limit: bending.DeflectionLimit = 150
    worker_kn: NotNegative = 1.2


class Deck(RoofMember):
    """A strip of boards 1 m wide and ``depth_mm`` thick, bent by the load square to it."""

    share: ClassVar[Share] = roof_loads.STRIP
    worker: ClassVar[str] = "(F/b_F)"

    width_mm: Size | None = _STRIP_MM
    scheme: bending.SchemeName = "two_spans"
    deflection_limit: bending.DeflectionLimit = 150
    worker_kn: NotNegative = 1.2
    worker_width_m: Length = 0.5
    """0.5 m needs battens across the boards. Without them, give the width of one board."""

    def candidates_mm(self) -> list[tuple[float, float]]:
        if self.sizes_mm or self.product != "solid":
            return super().candidates_mm()
        return [(_STRIP_MM, thickness) for thickness in BOARD_THICKNESSES_MM]

    def check_section(self, sheet: Calculation, section: Section) -> None:
        if section.width != _STRIP_MM:
            raise RefusalError("a deck is checked as a strip 1000 mm wide. Leave width_mm out.")
        super().check_section(sheet, section)
