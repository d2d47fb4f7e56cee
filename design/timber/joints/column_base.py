"""The fixed base of a column, held down by anchors on its tension side. SNiP II-25-80."""

from typing import ClassVar

from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Check, NotNegative, Positive, Size
from loadatlas.design.timber.joints.steel import TensionBolts
from loadatlas.design.timber.material import Timber
from loadatlas.design.timber.sections import write_section
from loadatlas.stats.errors import RefusalError

_SOURCE = "SNiP II-25-80"


class ColumnBase(Timber, Check):
    could_govern: ClassVar[tuple[str, ...]] = ("buckling", "edge stress", "anchors", "fastening")

    force_kn: NotNegative
    """The least compression that acts with the moment."""
    moment_knm: Positive
    buckling_length_m: NotNegative
    """0 if the moment already holds the second-order effect."""
    width_mm: Size
    depth_mm: Size
    anchor_inset_mm: float
    """From the tension edge in to the anchors; negative if they stand outside it."""
    compressed_length_mm: Size | None = None
    anchors: TensionBolts

    def calculate(self) -> Calculation:
        if (self.compressed_length_mm or 0) > self.depth_mm or self.anchor_inset_mm >= self.depth_mm / 2:
            raise RefusalError(
                "compressed_length_mm must be within depth_mm, and anchor_inset_mm under half of it."
            )
        sheet = self.start(Calculation())
        write_section(sheet, "A", "W_y")
        self.design_strength(sheet, "compressive", self.depth_mm)
        sheet.derive("Compressive stress", "σ_c = 10³ N/A", "MPa")
        sheet.derive("Slenderness", "λ = 10³ l_0 √(12)/h")
        share = "λ² σ_c/(3000 f_c,0,d)"
        if sheet.require("buckling", f"{share} ≤ 0.999", "", _SOURCE, is_rule=True).passes is False:
            return sheet
        sheet.derive("Factor of the second order", f"ξ = 1 − {share}", "", _SOURCE)
        sheet.derive("Second-order moment", "M = M_0/ξ", "kN·m")
        sheet.derive("Bending stress about y", "σ_y = 10⁶ M/W_y", "MPa")
        sheet.require("edge stress", "σ_c + σ_y ≤ f_c,0,d", "MPa", _SOURCE)
        if self.compressed_length_mm is None:
            sheet.derive("Compressed length", "x = min(h (σ_c + σ_y)/(2 σ_y), h)", "mm")
        sheet.derive("Lever arm", "e = h − x/3 − c", "mm")
        sheet.derive("Anchor force", "Z = max((10³ M − N (h/2 − x/3))/e, 0)", "kN", _SOURCE)
        self.anchors.add_to(sheet, "anchors", "Z")
        sheet.require("fastening of the anchors to the column", "Z", "kN")
        return sheet
