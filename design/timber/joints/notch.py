"""The heel of a truss: a strut that bears on one tooth cut into the chord. SNiP II-25-80."""

from typing import Annotated, ClassVar

from pydantic import Field

from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Check, Positive, Size
from loadatlas.design.timber.joints.bearing import strength_at_angle
from loadatlas.design.timber.joints.steel import TensionBolts
from loadatlas.design.timber.material import Timber
from loadatlas.stats.errors import RefusalError

_SOURCE = "SNiP II-25-80"
_SHALLOWEST_MM = 20


class Notch(Timber, Check):
    could_govern: ClassVar[tuple[str, ...]] = ("crushing", "shear", "net section", "safety bolt")

    force_kn: Positive
    """In the strut."""
    angle_deg: Annotated[float, Field(gt=0, lt=90)]
    width_mm: Size
    depth_mm: Size
    notch_depth_mm: Size
    shear_length_mm: Size
    at_support: bool = True
    cut_on_both_sides: bool = False
    safety_bolt: TensionBolts | None = None

    def calculate(self) -> Calculation:
        self._refuse_uncovered()
        sheet = self.start(Calculation())
        strength = strength_at_angle(sheet, self, self.angle_deg)
        sheet.require("crushing", f"N ≤ 10⁻³ {strength} b h_1/cos(α)", "kN", _SOURCE)
        self.design_strength(sheet, "shear")
        sheet.derive("Arm of the shear force", f"e = h/{4 if self.cut_on_both_sides else 2}", "mm")
        sheet.require("shear", "N cos(α) ≤ 10⁻³ b l_v f_v,d/(1 + 0.25 l_v/e)", "kN", _SOURCE)
        self._check_chord(sheet)
        sheet.derive("Force in the safety bolt", "N_b = N tan(90 − 31 − α)", "kN", _SOURCE)
        if self.safety_bolt:
            self.safety_bolt.add_to(sheet, "safety bolt", "N_b")
        elif self.at_support:
            sheet.require("safety bolt", "N_b", "kN", _SOURCE)
        else:
            sheet.rule_out("safety bolt", "Away from a support, the chord has no end to shear off.")
        return sheet

    def _check_chord(self, sheet: Calculation) -> None:
        name = "net section of the chord"
        if not self.has("tensile"):
            sheet.withhold(
                name, "Its strength is not known. Give tensile_strength_mpa.", "tensile_strength_mpa"
            )
            return
        self.design_strength(sheet, "tensile", self.depth_mm)
        sheet.derive("Net area", f"A_n = b (h − {'2 ' * self.cut_on_both_sides}h_1)", "mm²")
        sheet.require(name, "10³ N cos(α)/A_n ≤ f_t,0,d", "MPa", "EN 1995-1-1 (6.1)")
        sheet.notes.append("The chord takes the pull of this strut alone, centred on its net section.")

    def _refuse_uncovered(self) -> None:
        if self.angle_deg > 45:
            raise RefusalError(f"angle_deg is {self.angle_deg:g}, but one tooth serves only up to 45°.")
        deepest = self.depth_mm / (3 if self.at_support else 4)
        if not _SHALLOWEST_MM <= self.notch_depth_mm <= deepest:
            raise RefusalError(
                f"notch_depth_mm is {self.notch_depth_mm:g}, but must be {_SHALLOWEST_MM} to {deepest:.0f} "
                "here: a third of the depth at a support, a quarter elsewhere."
            )
        shortest, longest = 1.5 * self.depth_mm, 10 * self.notch_depth_mm
        if not shortest <= self.shear_length_mm <= longest:
            raise RefusalError(
                f"shear_length_mm is {self.shear_length_mm:g}, but the formula covers 1.5 depths "
                f"({shortest:g}) to 10 notch depths ({longest:g}). Wood beyond that does not count."
            )
