"""Cross-sections, and the choice of the lightest standard one. Dimensions are in mm."""

import math
from abc import abstractmethod
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from typing import Annotated

from pydantic import Field

from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Check, Size
from loadatlas.design.phrases import phrase
from loadatlas.design.timber.material import Timber
from loadatlas.stats.errors import RefusalError

BOARD_THICKNESSES_MM = (16, 19, 25, 32, 40, 50, 60, 75)
_UPRIGHT = [
    *((thickness, width) for thickness in BOARD_THICKNESSES_MM for width in range(100, 176, 25)),
    *((width, depth) for width in range(100, 226, 25) for depth in range(100, 276, 25)),
]
STANDARD_SIZES_MM = tuple(sorted({*_UPRIGHT, *((depth, width) for width, depth in _UPRIGHT)}))

# Name, unit, and the formula of a rectangle and of a circle.
_PROPERTIES = {
    "A": ("Area", "mm²", "b h", "π d²/4"),
    "W_y": ("Section modulus", "mm³", "b h²/6", "π d³/32"),
    "W_z": ("Section modulus about z", "mm³", "h b²/6", "π d³/32"),
    "I_y": ("Inertia", "mm⁴", "b h³/12", "π d⁴/64"),
    "I_z": ("Inertia about z", "mm⁴", "h b³/12", "π d⁴/64"),
}


def write_section(sheet: Calculation, *symbols: str, is_round: bool = False) -> None:
    """Properties of the rectangle b by h, or of the circle d."""
    for symbol in symbols:
        name, unit, *formulas = _PROPERTIES[symbol]
        sheet.derive(name, f"{symbol} = {formulas[is_round]}", unit)


@dataclass(frozen=True)
class Section:
    """A rectangle. The y axis is the one that the depth bends about."""

    width: float
    depth: float

    @property
    def larger_side(self) -> float:
        return max(self.width, self.depth)


class SawnMember(Timber, Check):
    """A rectangular member. A dimension that is left out is chosen."""

    width_mm: Size | None = None
    depth_mm: Size | None = None
    sizes_mm: Annotated[tuple[tuple[Size, Size], ...], Field(min_length=1, max_length=500)] | None = None
    """Pairs of width and depth to choose from, in place of the standard sizes."""

    @abstractmethod
    def check_section(self, sheet: Calculation, section: Section) -> None: ...

    def may_choose(self, width_mm: float, depth_mm: float) -> bool:
        return True

    def calculate(self) -> Calculation:
        blank = self.start(Calculation())
        if self.width_mm and self.depth_mm:
            return self._checked(blank, self.width_mm, self.depth_mm)
        sizes = sorted(self.candidates_mm(), key=math.prod)
        sheets: list[Calculation] = []
        for _, equally_heavy in groupby(sizes, key=math.prod):
            for size in equally_heavy:
                with suppress(RefusalError):
                    sheets.append(self._checked(blank, *size))
            standing = [sheet for sheet in sheets if sheet.passes is not False]
            if unloaded := [
                gap for sheet in standing for gap in sheet.gaps if gap.name.startswith("wind on")
            ]:
                blank.withheld.append(unloaded[0])
                blank.notes.append("No section is chosen while a load that could govern is missing.")
                return blank
            if any(sheet.passes for sheet in standing):
                break
        # If every size was refused, the refusal is the user's to see.
        return _best(sheets) if sheets else self._checked(blank, *sizes[-1])

    def candidates_mm(self) -> list[tuple[float, float]]:
        if self.sizes_mm is None and self.product != "solid":
            raise RefusalError(
                f"{self.product} has no standard sizes. Give width_mm and depth_mm, or sizes_mm."
            )
        catalogue = self.sizes_mm or STANDARD_SIZES_MM
        sizes = [(w, d) for w, d in catalogue if self.width_mm in (None, w) and self.depth_mm in (None, d)]
        sizes = sizes or list(dict.fromkeys((self.width_mm or w, self.depth_mm or d) for w, d in catalogue))
        return [size for size in sizes if self.sizes_mm or self.may_choose(*size)] or sizes

    def _checked(self, blank: Calculation, width_mm: float, depth_mm: float) -> Calculation:
        sheet = blank.fork()
        sheet.section_mm = (float(width_mm), float(depth_mm))
        if not self.width_mm:
            sheet.step("Width", width_mm, "mm", "chosen", symbol="b")
        if not self.depth_mm:
            sheet.step("Depth", depth_mm, "mm", "chosen", symbol="h")
        self.check_section(sheet, Section(width_mm, depth_mm))
        return sheet


def _best(sheets: list[Calculation]) -> Calculation:
    """The sheets come from the lightest section up."""
    if passing := [sheet for sheet in sheets if sheet.passes]:
        best = min(passing, key=lambda sheet: sheet.utilisation or 0.0)
        note = "The lightest section that passes is {width:g} × {depth:g} mm."
    elif undecided := [sheet for sheet in sheets if sheet.passes is None]:
        best, note = undecided[0], "The lightest section that does not fail is {width:g} × {depth:g} mm."
    else:
        best = min(sheets, key=lambda sheet: sheet.utilisation or 0.0)
        note = (
            "No section passes, and {width:g} × {depth:g} mm comes nearest. For other sizes, give sizes_mm."
        )
    best.notes.insert(0, phrase(note, width=best["b"], depth=best["h"]))
    return best
