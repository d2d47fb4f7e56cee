"""A railway embankment on a flood plain: berm, slabs, fill density and stability after drawdown."""

from typing import Annotated, ClassVar

from pydantic import Field

from loadatlas.design.calculation import Calculation, required
from loadatlas.design.embankment.berm import Flood, SlopeRatio, check_berm_height
from loadatlas.design.embankment.density import Compaction, check_density, required_symbols
from loadatlas.design.embankment.slabs import Slabs
from loadatlas.design.embankment.slope.ground import Ground, Polyline, StripLoad
from loadatlas.design.embankment.slope.soils import Layers, SoilProperties, SoilWeight, stacked
from loadatlas.design.embankment.slope.stability import (
    OF_SLOPES,
    Drawdown,
    MethodName,
    RequiredFactor,
    SlopeCalculation,
    check_stability,
)
from loadatlas.design.embankment.track import Track
from loadatlas.design.inputs import Check, Level
from loadatlas.design.phrases import phrase
from loadatlas.stats.errors import RefusalError

Segment = tuple[float, float]
"""A height in m and its slope ratio."""

_STEP_M = 6.0
_FLOODED_RATIO = 2.0
_TALLEST_FLOODED_STEP_M = 6.5


def standard_slopes(height_m: float, berm_depth_m: float) -> tuple[list[Segment], list[Segment]]:
    """The segments above and below the berm, from the top.

    1:1.5 for 6 m and 1:1.75 for the next 6 m; 1:2 from there or from the berm, whichever comes first;
    and 1:2.25 after 6 m of that, if the 1:2 segment would be taller than 6.5 m.
    """
    flooded_from = min(2 * _STEP_M, berm_depth_m)
    is_tall = height_m - flooded_from > _TALLEST_FLOODED_STEP_M
    tops = [0.0, min(_STEP_M, flooded_from), flooded_from, flooded_from + _STEP_M if is_tall else height_m]
    parts = list(zip(tops, [*tops[1:], height_m], (1.5, 1.75, _FLOODED_RATIO, 2.25), strict=True))

    def between(start: float, end: float) -> list[Segment]:
        heights = [(min(bottom, end) - max(top, start), ratio) for top, bottom, ratio in parts]
        return [(height, ratio) for height, ratio in heights if height > 1e-9]

    return between(0, berm_depth_m), between(berm_depth_m, height_m)


class Fill(SoilProperties):
    unit_weight_kn_m3: SoilWeight | None = None
    """With an oedometer curve, the default is the mean of the required weights."""
    compaction: Compaction | None = None


class Embankment(Check):
    could_govern: ClassVar[tuple[str, ...]] = (
        *OF_SLOPES, "berm height", "shoulder above the waves", "slab thickness", "fill density",
    )  # fmt: skip

    ground_level_m: Level
    shoulder_level_m: Level
    berm_level_m: Level | None = None
    """By default the lowest one that stays dry."""
    berm_width_m: Annotated[float, Field(ge=3, le=100)] = 6
    upper_slope_ratio: SlopeRatio | None = None
    lower_slope_ratio: SlopeRatio | None = None
    method: MethodName = "both"
    required_factor: RequiredFactor | None = None
    track: Track
    flood: Flood
    drawdown: Drawdown
    fill: Fill
    foundation: Layers
    slabs: Slabs | None = None

    @property
    def height_m(self) -> float:
        return self.shoulder_level_m - self.ground_level_m

    def calculate(self) -> SlopeCalculation:
        self._refuse_impossible_levels()
        sheet = self.start(SlopeCalculation())
        sheet.part = "Fill"
        unit_weight = self._fill_weight(sheet)
        sheet.part = "Waves"
        if self.lower_slope_ratio is None:
            sheet.step("Slope below the berm", _FLOODED_RATIO, symbol="m")
        berm_level = self._berm_level(sheet)
        if self.slabs:
            self.slabs.add_to(sheet, self.flood)
        else:
            sheet.withhold(
                "slab thickness", "Nothing guards the slope against the waves. Give [slabs].", "slabs"
            )
        sheet.part = "Section"
        ground = self._ground(sheet, berm_level, unit_weight)
        check_stability(
            sheet, ground, (self.fill, *self.foundation), self.method, self.required_factor, self.drawdown
        )
        return sheet

    def _refuse_impossible_levels(self) -> None:
        if not 0.5 <= self.height_m <= 100:
            raise RefusalError(
                f"shoulder_level_m lies {self.height_m:g} m above ground_level_m; 0.5 to 100 m is covered."
            )
        if self.berm_level_m is not None and self.berm_level_m > self.shoulder_level_m:
            raise RefusalError(f"berm_level_m is {self.berm_level_m:g}, which is above shoulder_level_m.")

    def _fill_weight(self, sheet: Calculation) -> float:
        fill = self.fill
        if fill.compaction is None:
            reason = "A loose fill settles under trains. Give [fill.compaction], its oedometer curve."
            sheet.withhold("fill density", reason, "fill.compaction")
            return required(fill.unit_weight_kn_m3, "fill.unit_weight_kn_m3", "there is no [fill.compaction]")
        reason = "the required density depends on it"
        particles = required(fill.particle_unit_weight_kn_m3, "fill.particle_unit_weight_kn_m3", reason)
        moisture = required(fill.moisture, "fill.moisture", reason)
        points = fill.compaction.required_weights(sheet, self.track, self.height_m, particles, moisture)
        check_density(sheet, points, "fill.unit_weight_kn_m3")
        mean = f"γ = ({' + '.join(required_symbols(points))})/{len(points)}"
        return fill.unit_weight_kn_m3 or sheet.derive("Unit weight of the fill", mean, "kN/m³")

    def _berm_level(self, sheet: Calculation) -> float:
        needed = self.flood.required_berm_level_m(sheet, self.ground_level_m)
        check_berm_height(sheet, self.berm_level_m, self.ground_level_m)
        sheet.require("shoulder above the waves", "H_b ≤ A_sh − A_g", "m", is_rule=True)
        return min(needed, self.shoulder_level_m) if self.berm_level_m is None else self.berm_level_m

    def _ground(self, sheet: Calculation, berm_level_m: float, unit_weight_kn_m3: float) -> Ground:
        side = self._side(sheet, berm_level_m)
        axis = side[-1][0] + self.track.formation_m(sheet) / 2
        surface = Polyline.through([*side, *((2 * axis - x, y) for x, y in reversed(side))])
        pressure, width = self.track.surcharge(sheet)
        sheet.derive("Equivalent column of fill", "h_e = p/γ", "m")
        fill = self.fill.stratum("fill", self.ground_level_m, unit_weight_kn_m3)
        return Ground(
            surface,
            (fill, *stacked(self.foundation, self.ground_level_m, "foundation")),
            (StripLoad(axis - width / 2, axis + width / 2, pressure),),
            self.drawdown.water(self.flood.flood_level_m, self.ground_level_m, axis, two_sided=True),
        )

    def _side(self, sheet: Calculation, berm_level_m: float) -> list[tuple[float, float]]:
        """The corners of one side, from the toe to the shoulder."""
        berm_depth = self.shoulder_level_m - berm_level_m
        upper, lower = standard_slopes(self.height_m, berm_depth)
        if self.upper_slope_ratio and upper:
            upper = [(berm_depth, self.upper_slope_ratio)]
        if self.lower_slope_ratio:
            lower = [(self.height_m - berm_depth, self.lower_slope_ratio)]
        x, level = 0.0, self.ground_level_m
        corners = [(x, level)]
        for segments, landing_m in ((lower, self.berm_width_m), (upper, 0.0)):
            for height, ratio in reversed(segments):
                name = phrase("Slope from level {low:.2f} m to {high:.2f} m", low=level, high=level + height)
                sheet.step(name, ratio, "", "the run for one of rise")
                x, level = x + height * ratio, level + height
                corners.append((x, level))
            x += landing_m
            corners.append((x, level))
        return corners
