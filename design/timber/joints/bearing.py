"""Bearing across the grain or at an angle to it, and shear along it."""

from collections.abc import Callable
from typing import ClassVar

from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Angle, Check, Positive, Size
from loadatlas.design.phrases import fixed, phrase
from loadatlas.design.timber.material import Timber
from loadatlas.stats.errors import RefusalError

_WEAKEST_BEARING_MPA = 2.0
_SHORTEST_SUPPORT_MM = 40


def strength_at_angle(sheet: Calculation, timber: Timber, angle_deg: float, *, at_end: bool = False) -> str:
    """Write the design strength down, and give its formula. ``at_end`` applies k_c,90."""
    timber.design_strength(sheet, "bearing")
    across = "k_c,90 f_c,90,d" if at_end else "f_c,90,d"
    if angle_deg == 90:
        return across
    timber.design_strength(sheet, "compressive")
    strength = f"f_c,α,d = f_c,0,d/(f_c,0,d sin(α)²/({across}) + cos(α)²)"
    sheet.derive(phrase("Design strength {symbol}", symbol="f_c,α,d"), strength, "MPa", "EN 1995-1-1 (6.16)")
    return "f_c,α,d"


def write_end_factor(sheet: Calculation, length: str, depth: str) -> None:
    """k_c,90 at the end of a glulam beam, which EN 1995-1-1:2004 keeps between 1 and 4."""
    factor = f"k_c,90 = min(max((2.38 − {length}/250) (1 + {depth}/(12 {length})), 1), 4)"
    sheet.derive("Factor of bearing at the end", factor, "", "EN 1995-1-1 (6.4)")


def check_support(sheet: Calculation, timber: Timber, case: Callable[[str], str], end_depth: str) -> None:
    """Under the reaction R. ``end_depth`` is the symbol of the depth, if the support is at the beam's end.

    ``case`` adds the load case to the name of a limit state.
    """
    name, clause = case("bearing"), "EN 1995-1-1 (6.3)"
    if "l_b" in sheet.symbols:
        if at_end := bool(end_depth) and timber.product == "glulam":
            write_end_factor(sheet, "l_b", end_depth)
        strength = strength_at_angle(sheet, timber, 90, at_end=at_end)
        sheet.require(name, f"10³ R/(b l_b) ≤ {strength}", "MPa", clause)
        return
    if not timber.has("bearing"):
        words = "that of the weakest class"
        sheet.step("Bearing strength", _WEAKEST_BEARING_MPA, "MPa", words, symbol="f_c,90,k")
        timber = timber.model_copy(update={"bearing_strength_mpa": _WEAKEST_BEARING_MPA})
    timber.design_strength(sheet, "bearing")
    length = sheet.derive("Length needed", "l_b,min = 10³ R/(b f_c,90,d)", "mm", clause)
    if length <= _SHORTEST_SUPPORT_MM:
        sheet.rule_out(name, "It needs a support under 40 mm long, which any support is.")
    else:
        name = case(phrase("{name} length", name=fixed("bearing")))
        sheet.require(name, "l_b,min ≤ l_b", "mm", clause, key="bearing_length_mm")


class _LoadedArea(Timber, Check):
    force_kn: Positive
    width_mm: Size
    length_mm: Size | None = None

    def _check(self, sheet: Calculation, name: str, strength: str, clause: str) -> Calculation:
        sheet.derive("Length needed", f"l_min = 10³ N/(b {strength})", "mm")
        if self.length_mm is None:
            sheet.require(
                phrase("{name} length", name=fixed(name)), "l_min ≤ l", "mm", clause, key="length_mm"
            )
        else:
            sheet.require(name, f"10³ N/(b l) ≤ {strength}", "MPa", clause)
        return sheet


class Bearing(_LoadedArea):
    could_govern: ClassVar[tuple[str, ...]] = ("bearing",)

    angle_deg: Angle = 90
    """Between the force and the grain."""
    beam_depth_mm: Size | None = None
    """Given for the end of a glulam beam, where the strength is higher."""

    def calculate(self) -> Calculation:
        sheet = self.start(Calculation())
        if self.beam_depth_mm:
            if self.product != "glulam" or self.length_mm is None:
                raise RefusalError('beam_depth_mm needs product = "glulam" and length_mm.')
            write_end_factor(sheet, "l", "h")
        strength = strength_at_angle(sheet, self, self.angle_deg, at_end=bool(self.beam_depth_mm))
        return self._check(sheet, "bearing", strength, "EN 1995-1-1 (6.16)")


class ShearPlane(_LoadedArea):
    could_govern: ClassVar[tuple[str, ...]] = ("shear",)

    def calculate(self) -> Calculation:
        sheet = self.start(Calculation())
        self.design_strength(sheet, "shear")
        return self._check(sheet, "shear", "f_v,d", "EN 1995-1-1 (6.13)")
