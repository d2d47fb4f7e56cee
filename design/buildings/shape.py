"""The outline of a building.

X runs across the spans from the left wall, Y along the ridge from the front wall, and Z up from the ground.
A mono-pitch roof has its low eaves on the left.
"""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from loadatlas.design.inputs import Inputs, Length

Roof = Literal["flat", "monopitch", "gable", "vault"]
Side = Literal["left", "right", "front", "back"]
Extent = Annotated[float, Field(ge=0.5, le=1000)]
Pitch = Annotated[float, Field(ge=0, le=80)]

SIDES: tuple[Side, ...] = ("left", "right", "front", "back")
OPPOSITE: dict[Side, Side] = {"left": "right", "right": "left", "front": "back", "back": "front"}
_FACETS_OF_A_VAULT = 12


def is_across(side: Side) -> bool:
    """Whether going in from this side crosses the spans."""
    return side in ("left", "right")


class Step(Inputs):
    """A higher building against one side."""

    side: Side
    height_m: Length
    """From this roof up to the higher one. At an end wall, it is measured at the ridge."""
    eaves_height_m: Length | None = None
    """The same at the eaves, for a step at an end wall."""
    upper_length_m: Extent
    """Of the higher roof, square to the step."""
    upper_pitch_deg: Pitch = 0
    upper_slope_m: Extent | None = None
    """The width on plan of the higher slope that sheds towards the step, if less than the whole roof."""

    @model_validator(mode="after")
    def _holds_its_slope(self) -> Self:
        if (self.upper_slope_m or 0) > self.upper_length_m:
            raise ValueError("upper_slope_m is part of upper_length_m, and cannot be more.")
        return self

    @property
    def heights_m(self) -> tuple[float, ...]:
        return (self.height_m,) if self.eaves_height_m is None else (self.height_m, self.eaves_height_m)


class Shape(Inputs):
    length_m: Extent
    width_m: Extent
    height_m: Annotated[float, Field(ge=0.5, le=200)]
    """To the top of the roof."""
    roof: Roof
    pitch_deg: Pitch | None = None
    rise_m: Length | None = None
    """Of a vault, which is an arc of a circle."""
    spans: Annotated[int, Field(ge=1, le=20)] = 1
    parapet_m: Annotated[float, Field(ge=0, le=10)] = 0
    """Above the eaves: all round a flat roof, and along the eaves of any other."""
    steps: tuple[Step, ...] = ()
    ridge_walkway: bool = False
    snow_fence: bool = False
    partial_snow: bool = True
    openings: Literal["sealed", "small"] | None = None
    """Unless it is given, the cases cover both."""
    open_side: Side | None = None
    wind_area_m2: Annotated[float, Field(gt=0)] = 10

    @model_validator(mode="after")
    def _is_a_building(self) -> Self:
        if self.roof in ("monopitch", "gable") and self.pitch_deg is None:
            raise ValueError(f"a {self.roof} roof needs pitch_deg.")
        if self.roof in ("flat", "vault") and self.pitch_deg:
            raise ValueError(f'a {self.roof} roof has no pitch_deg. Take roof = "monopitch" or "gable".')
        if (self.roof == "vault") != (self.rise_m is not None):
            raise ValueError("rise_m goes with a vault, and with no other roof.")
        if self.spans > 1 and self.roof not in ("gable", "vault"):
            raise ValueError(f"the rules cover several spans of gables or vaults, not of {self.roof} roofs.")
        if self.roof == "vault" and self.roof_rise_m > self.span_m / 2:
            raise ValueError(f"rise_m is over half the span of {self.span_m:g} m, which no rule covers.")
        if self.eaves_m < -0.005:
            raise ValueError(
                f"the roof alone rises {self.roof_rise_m:.2f} m, more than height_m = {self.height_m:g}. "
                "height_m is measured to the top."
            )
        if self.ridge_walkway and (self.roof, self.spans) != ("gable", 1):
            raise ValueError("ridge_walkway is for a gable roof of one span.")
        if len({step.side for step in self.steps}) < len(self.steps):
            raise ValueError("two steps are on the same side.")
        for step in self.steps:
            is_on_a_gable = not is_across(step.side) and self.roof_rise_m > 0
            if is_on_a_gable != (step.eaves_height_m is not None):
                raise ValueError(
                    "a step at the front or back of a sloping roof needs eaves_height_m beside height_m, "
                    "and no other step takes it."
                )
        return self

    @property
    def pitch(self) -> float:
        return self.pitch_deg or 0.0

    @property
    def cos_pitch(self) -> float:
        return math.cos(math.radians(self.pitch))

    @property
    def span_m(self) -> float:
        return self.width_m / self.spans

    @property
    def roof_rise_m(self) -> float:
        run_m = self.span_m if self.roof == "monopitch" else self.span_m / 2
        return self.rise_m or run_m * math.tan(math.radians(self.pitch))

    @property
    def eaves_m(self) -> float:
        return round(self.height_m - self.roof_rise_m, 9)

    @property
    def top_m(self) -> float:
        return max(self.height_m, self.eaves_m + self.parapet_m)

    def wall_height_m(self, side: Side) -> float:
        """To the highest point of the wall, without a parapet."""
        is_low = side == "left" or (side == "right" and self.roof != "monopitch")
        return max(self.eaves_m, 0.0) if is_low else self.height_m

    def breadth_m(self, side: Side) -> float:
        """The length of the wall on this side."""
        return self.length_m if is_across(side) else self.width_m

    def depth_m(self, side: Side) -> float:
        """From this side to the opposite one."""
        return self.width_m if is_across(side) else self.length_m

    @property
    def parapet_sides(self) -> tuple[Side, ...]:
        if not self.parapet_m:
            return ()
        return {"flat": SIDES, "monopitch": SIDES[:1]}.get(self.roof, SIDES[:2])

    @property
    def _radius_m(self) -> float:
        return self.span_m**2 / (8 * self.roof_rise_m) + self.roof_rise_m / 2

    def vault_width_m(self, steepest_deg: float) -> float:
        """The width on plan of the part of a vault that is no steeper than this."""
        return min(self.span_m, 2 * self._radius_m * math.sin(math.radians(steepest_deg)))

    @property
    def profile(self) -> list[tuple[float, float]]:
        """The roof's cross-section as (x, z) from left to right. A vault is drawn with straight facets."""
        span, eaves, top = self.span_m, self.eaves_m, self.height_m
        if self.roof in ("flat", "monopitch"):
            return [(0.0, eaves), (span, top)]
        inner = [(span / 2, top)]
        if self.roof == "vault":
            radius, count = self._radius_m, _FACETS_OF_A_VAULT
            half = math.asin(min(1.0, span / (2 * radius)))
            angles = [half * (2 * k / count - 1) for k in range(1, count)]
            inner = [(span / 2 + radius * math.sin(a), top - radius * (1 - math.cos(a))) for a in angles]
        points = [(k * span + x, z) for k in range(self.spans) for x, z in ((0.0, eaves), *inner)]
        return [*points, (self.width_m, eaves)]
