"""Concrete slabs against waves, and the graded filter under them."""

from typing import Annotated, ClassVar

from pydantic import Field

from loadatlas.design.calculation import Calculation
from loadatlas.design.embankment.berm import SlopeRatio, Waves
from loadatlas.design.embankment.slope.ground import WATER_KN_M3
from loadatlas.design.inputs import Check, Factor, Inputs, Length, Positive, UnitWeight
from loadatlas.stats.errors import RefusalError

_THINNEST_FILTER_M = "0.35"


class Filter(Inputs):
    """dNN is the size that NN % of the mass is finer than."""

    d10_mm: Positive
    d30_mm: Positive
    d50_mm: Positive
    d60_mm: Positive
    least_d30_mm: Positive
    """The method's own limit on d30 is lost, as are its values of ``psi``."""
    psi: Positive
    soil_d50_mm: Positive
    joint_mm: Positive = 10
    thickness_m: Length | None = None

    def add_to(self, sheet: Calculation) -> None:
        if not self.soil_d50_mm < self.d50_mm or not self.d10_mm <= self.d30_mm <= self.d50_mm <= self.d60_mm:
            raise RefusalError(
                "the filter's sizes must grow from d10_mm to d60_mm, with d50_mm over the soil's."
            )
        thickness = "t_req = 4.75 × 10⁻³ d50 ln(ψ d50/d50_s)"
        sheet.derive("Filter thickness by formula", thickness, "m", reconstructed=True)
        least = f"max(t_req, {_THINNEST_FILTER_M}) ≤ t_f"
        sheet.require("filter thickness", least, "m", key="filter.thickness_m")
        for name, inequality, unit in (
            ("filter in one layer", "t_req ≤ 0.7", "m"),
            ("filter held by the joints", "2 j ≤ d50", "mm"),
            ("filter grading, lower limit", "5 ≤ d60/d10", ""),
            ("filter grading, upper limit", "d60/d10 ≤ 6", ""),
            ("filter d30", "d30_min ≤ d30", "mm"),
        ):
            sheet.require(name, inequality, unit, is_rule=True)


class Slabs(Inputs):
    thickness_m: Annotated[float, Field(gt=0, le=3)] | None = None
    edge_m: Length = 3
    """B_s, the slab's edge normal to the impact of the wave."""
    unit_weight_kn_m3: Annotated[UnitWeight, Field(gt=WATER_KN_M3)] = 24
    safety_factor: Factor = 1.2
    precast_factor: Factor = 1.1
    filter: Filter | None = None

    def add_to(self, sheet: Calculation, waves: Waves) -> None:
        """On a slope of 1:m."""
        waves.refuse_breaking()
        thickness = f"t_w = 0.07 k η h_w (λ/B_s)^(1/3) ({WATER_KN_M3}/(γ_c − {WATER_KN_M3})) √(m² + 1)/m"
        sheet.derive("Slab thickness against waves", thickness, "m", reconstructed=True)
        sheet.require("slab thickness", "max(t_w, 0.12) ≤ t_s", "m", key="thickness_m")
        if self.filter:
            self.filter.add_to(sheet)
        else:
            sheet.require("graded filter under the slabs", _THINNEST_FILTER_M, "m")


class Revetment(Slabs, Waves, Check):
    could_govern: ClassVar[tuple[str, ...]] = ("slab thickness", "filter")

    slope_ratio: SlopeRatio

    def calculate(self) -> Calculation:
        sheet = self.start(Calculation())
        self.add_to(sheet, self)
        return sheet
