"""Vertical stress in an elastic half-space under strip loads. Compression is positive."""

from typing import Annotated, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from loadatlas.design.calculation import Calculation
from loadatlas.design.inputs import Check, Inputs, Length, Level, NotNegative, Positive
from loadatlas.design.phrases import phrase
from loadatlas.stats.arrays import FloatArray


def uniform_strip_factor(offset: ArrayLike, depth: ArrayLike) -> FloatArray:
    """σ/p under a uniform strip. The offset from its centre and the depth are in widths of the strip."""
    near, far = np.arctan2(np.add(offset, 0.5), depth), np.arctan2(np.subtract(offset, 0.5), depth)
    return np.asarray((near - far + (np.sin(2 * near) - np.sin(2 * far)) / 2) / np.pi)


def triangular_strip_factor(offset: ArrayLike, depth: ArrayLike) -> FloatArray:
    """σ/p under a strip that grows from nothing at offset 0 to p at offset 1. Reconstructed."""
    near, far = np.arctan2(offset, depth), np.arctan2(np.subtract(offset, 1), depth)
    return np.asarray((np.multiply(offset, near - far) - np.sin(2 * far) / 2) / np.pi)


class Strip(Inputs):
    from_m: Level
    width_m: Length
    pressure_kpa: NotNegative
    end_pressure_kpa: NotNegative | None = None
    """At the far edge, if the pressure changes across the strip."""

    @property
    def change_kpa(self) -> float:
        return 0.0 if self.end_pressure_kpa is None else self.end_pressure_kpa - self.pressure_kpa

    def stress_kpa(self, x_m: float, depth_m: float) -> float:
        offset, depth = (x_m - self.from_m) / self.width_m, depth_m / self.width_m
        uniform = self.pressure_kpa * uniform_strip_factor(offset - 0.5, depth)
        return float(uniform + self.change_kpa * triangular_strip_factor(offset, depth))


class Stress(Check):
    could_govern: ClassVar[tuple[str, ...]] = ("stress",)

    strips: Annotated[tuple[Strip, ...], Field(min_length=1)]
    points_m: Annotated[tuple[tuple[Level, NotNegative], ...], Field(min_length=1)]
    """Pairs of x and depth."""
    allowed_kpa: Positive | None = None

    def calculate(self) -> Calculation:
        sheet = self.start(Calculation())
        has_triangle = any(strip.change_kpa for strip in self.strips)
        numbers, words = range(1, len(self.strips) + 1), "in an elastic half-space"
        for x, depth in self.points_m:
            sheet.part = name = phrase("stress at x {x:g} m, depth {depth:g} m", x=x, depth=depth)
            for number, strip in zip(numbers, self.strips, strict=True):
                title, stress = (
                    phrase("Stress from strip {number}", number=number),
                    strip.stress_kpa(x, depth),
                )
                sheet.step(title, stress, "kPa", words, symbol=f"σ_{number}")
            total = " + ".join(f"σ_{number}" for number in numbers)
            sheet.require(name, f"{total} ≤ σ_max", "kPa", reconstructed=has_triangle, key="allowed_kpa")
        sheet.notes.append("The stresses are those of the strips alone, without the soil's own weight.")
        return sheet
