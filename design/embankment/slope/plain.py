"""A slope of any profile, in level layers, with or without water and a surcharge."""

import math
from itertools import pairwise
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from loadatlas.design.embankment.slope.ground import Ground, Polyline, StripLoad, Water
from loadatlas.design.embankment.slope.methods import METHODS
from loadatlas.design.embankment.slope.search import critical_slip
from loadatlas.design.embankment.slope.soils import Layers, stacked
from loadatlas.design.embankment.slope.stability import (
    OF_SLOPES,
    Drawdown,
    MethodName,
    RequiredFactor,
    SlopeCalculation,
    check_stability,
)
from loadatlas.design.inputs import Check, Length, Level, NotNegative
from loadatlas.design.phrases import phrase
from loadatlas.stats.errors import RefusalError

Points = Annotated[tuple[tuple[Level, Level], ...], Field(min_length=2, max_length=40)]
"""Pairs of x and level."""

_LEAST_RISE_M = 0.1
_STEEPEST_CREST = 0.1
_OTHER_WAY = "For a face that falls towards larger x, negate each x and reverse the points."


class SlopeDrawdown(Drawdown):
    flood_level_m: Level


class Slope(Check):
    """Without ``profile_m``, the toe is at x = 0 and level 0."""

    could_govern: ClassVar[tuple[str, ...]] = OF_SLOPES

    height_m: Annotated[float, Field(ge=0.1, le=1000)] | None = None
    slope_ratio: Annotated[float, Field(ge=0, le=100)] | None = None
    """m of 1:m, the run for one of rise."""
    slope_angle_deg: Annotated[float, Field(ge=0.5, le=90)] | None = None
    profile_m: Points | None = None
    soil: Layers
    method: MethodName = "bishop"
    required_factor: RequiredFactor | None = None

    surcharge_kpa: NotNegative = 0
    surcharge_setback_m: NotNegative = 0
    surcharge_width_m: Length | None = None

    water_level_m: Level | None = None
    water_table_m: Points | None = None
    river_level_m: Level | None = None
    pore_pressure_ratio: Annotated[float, Field(ge=0, lt=1)] | None = None
    drawdown: SlopeDrawdown | None = None

    @model_validator(mode="after")
    def _is_one_slope(self) -> Self:
        self._need_one_of("height_m", "profile_m")
        self._need_one_of("slope_ratio", "slope_angle_deg", "profile_m")
        waters = self._given(
            "water_level_m", "water_table_m", "pore_pressure_ratio", "drawdown", "river_level_m"
        )
        if len(waters) > 1 and not (waters[0].startswith("water") and waters[1] == "river_level_m"):
            raise ValueError(f"{waters[0]} and {waters[1]} both describe the water. Keep one.")
        for key in self._given("profile_m", "water_table_m"):
            if any(after[0] < before[0] for before, after in pairwise(getattr(self, key))):
                raise ValueError(f"x goes backwards in {key}. List the points from the toe to the crest.")
        return self

    def idle_keys(self) -> dict[str, str]:
        keys = () if self.surcharge_kpa else ("surcharge_setback_m", "surcharge_width_m")
        return dict.fromkeys(keys, "without surcharge_kpa")

    def calculate(self) -> SlopeCalculation:
        sheet = self.start(SlopeCalculation())
        ground = self.ground()
        _check_far_face(sheet, ground)
        for load in ground.loads:
            sheet.step("Surcharge from x", load.from_m, "m", "the edge of the crest, and the setback")
        check_stability(sheet, ground, self.soil, self.method, self.required_factor, self.drawdown)
        toe_m = ground.surface.y[: ground.surface.y.argmax()].min()
        if (firm := ground.bottoms_m[-1] - toe_m) > ground.height_m / 100:
            doubt = (
                "The soil ends {height:.3g} m above the toe, so the face below that is taken as firm ground. "
                "thickness_m counts down from the crest."
            )
            sheet.warnings.append(phrase(doubt, height=firm))
            sheet.withhold("stability of the lower face", "Give the soil or rock down to the toe.", "soil")
        if ground.water.piezometric and self.river_level_m is None:
            _describe_groundwater(sheet, ground.surface, ground.water.piezometric)
        return sheet

    def ground(self) -> Ground:
        surface = self._surface()
        crest_x, crest_y = _crest_edge_x(surface), float(surface.y.max())
        loads: tuple[StripLoad, ...] = ()
        if self.surcharge_kpa:
            start = crest_x + self.surcharge_setback_m
            loads = (StripLoad(start, start + (self.surcharge_width_m or math.inf), self.surcharge_kpa),)
        return Ground(surface, stacked(self.soil, crest_y, "soil"), loads, self._water(surface, crest_x))

    def _surface(self) -> Polyline:
        if self.height_m is not None:
            ratio = self.slope_ratio or 0.0
            if self.slope_angle_deg is not None:
                ratio = 1 / math.tan(math.radians(self.slope_angle_deg))
            return Polyline.through([(0.0, 0.0), (ratio * self.height_m, self.height_m)])
        surface = Polyline.through(self.profile_m or ())
        if surface.y.max() < surface.y[0] + _LEAST_RISE_M:
            raise RefusalError(f"profile_m must rise from the toe to the crest. {_OTHER_WAY}")
        return surface

    def _water(self, surface: Polyline, crest_x: float) -> Water:
        if self.drawdown:
            toe, crest, flood = float(surface.y.min()), surface.y.max(), self.drawdown.flood_level_m
            if not toe < flood <= crest:
                raise RefusalError(
                    f"flood_level_m is {flood:g}, but the slope runs from {toe:g} to {crest:g}."
                )
            return self.drawdown.water(flood, toe, crest_x, two_sided=False)
        table = Polyline.through(self.water_table_m) if self.water_table_m else None
        if self.water_level_m is not None:
            table = Polyline.level(self.water_level_m)
        if self.river_level_m is None:
            return Water(table, piezometric=table, pore_pressure_ratio=self.pore_pressure_ratio or 0.0)
        river = Polyline.level(self.river_level_m)
        if table:
            x = np.union1d(table.x, table.crossings(self.river_level_m))
            table = Polyline(x, np.maximum(table(x), self.river_level_m))
        return Water(table or river, river, table)


def _crest_edge_x(surface: Polyline) -> float:
    """The top of the face. Ground behind it that rises by 1 in 10 or less belongs to the crest."""
    top = int(surface.y.argmax())
    steep = np.flatnonzero((np.diff(surface.y) > _STEEPEST_CREST * np.diff(surface.x))[:top])
    return float(surface.x[steep[-1] + 1 if len(steep) else top])


def _check_far_face(sheet: SlopeCalculation, ground: Ground) -> None:
    """Only the face that rises with x is searched, so one that falls behind the crest must be no weaker."""
    if ground.surface.y[-1] > ground.surface.y.max() - _LEAST_RISE_M:
        return
    near, far = (
        critical_slip(Ground(surface, ground.strata), METHODS["bishop"]).factor
        for surface in (ground.surface, ground.surface.mirrored())
    )
    if far < 0.99 * near:
        raise RefusalError(
            f"profile_m falls behind its crest, and that face is the weaker one: {far:.2f} against "
            f"{near:.2f}, dry and unloaded. Only the face that rises with x is checked. {_OTHER_WAY} "
            "To check this one all the same, end the profile on the crest."
        )
    sheet.notes.append(
        "Only the face that rises with x is checked. Dry and unloaded, the other is no weaker."
    )


def _describe_groundwater(sheet: SlopeCalculation, surface: Polyline, table: Polyline) -> None:
    if (table(surface.x) > surface.y).any():
        sheet.notes.append(
            "The groundwater seeps out of the face, and no water stands against it. "
            "For a flooded slope, give river_level_m."
        )
    elif (depth := surface.y.min() - table.y.max()) > 3 * np.ptp(surface.y):
        doubt = "The groundwater lies {depth:.3g} m under the toe. Give its level from the slope's datum."
        sheet.warnings.append(phrase(doubt, depth=depth))
