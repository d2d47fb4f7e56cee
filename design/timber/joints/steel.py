"""Bolts and anchors in tension."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from loadatlas.design.calculation import Calculation, required
from loadatlas.design.inputs import Count, Inputs, Positive, Size

STEEL_GAMMA_M = 1.05

BoltClass = Annotated[Literal["5.6", "6.6", "8.8", "10.9", "12.9"], BeforeValidator(str)]
"""Written as text or as a number."""

ULTIMATE_MPA = {"5.6": 500, "6.6": 600, "8.8": 800, "10.9": 1000, "12.9": 1200}
_TENSION_MPA = {"5.6": 225, "6.6": 250, "8.8": 435, "10.9": 540, "12.9": 600}
_MILD_STEEL_MPA = {(12, 20): 190, (24, 36): 180, (42, 100): 175, (110, 140): 150}
_NET_AREA_MM2 = {24.0: 353.0, 30.0: 561.0}


class TensionBolts(Inputs):
    """Of mild steel, unless they have a class or a strength."""

    diameter_mm: Size
    count: Count = 1
    bolt_class: BoltClass | None = None
    design_strength_mpa: Positive | None = None
    net_area_mm2: Positive | None = None

    def add_to(self, sheet: Calculation, name: str, force: str) -> None:
        """``force`` is the symbol of the force on all of them."""
        if self.design_strength_mpa is None:
            mild = (mpa for (low, high), mpa in _MILD_STEEL_MPA.items() if low <= self.diameter_mm <= high)
            tabled = _TENSION_MPA[self.bolt_class] if self.bolt_class else next(mild, None)
            reason = f"mild-steel anchors of {self.diameter_mm:g} mm are not in the table"
            strength = required(tabled, "design_strength_mpa", reason)
            sheet.step("Design strength of the steel", strength, "MPa", symbol="R_bt")
        if self.net_area_mm2 is None:
            reason = "only those of M24 and M30 are built in"
            area = required(_NET_AREA_MM2.get(self.diameter_mm), "net_area_mm2", reason)
            sheet.step("Net area of a bolt", area, "mm²", symbol="A_net")
        sheet.require(name, f"10³ {force}/(n R_bt) ≤ A_net", "mm²")
