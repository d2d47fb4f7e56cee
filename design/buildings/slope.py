"""What a member of one slope can get from the load cases of a whole building."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from loadatlas.design.buildings.dbn2006 import snow as dbn_snow
from loadatlas.design.buildings.dbn2006 import wind as dbn_wind
from loadatlas.design.buildings.en1991 import snow as en_snow
from loadatlas.design.buildings.en1991 import wind as en_wind
from loadatlas.design.buildings.inputs import Code
from loadatlas.design.buildings.record import Record, is_unchecked
from loadatlas.design.buildings.shape import Shape

PlaneRoof = Literal["flat", "monopitch", "gable"]

_SNOW = {"dbn": dbn_snow.snow_patterns, "eurocode": en_snow.snow_patterns}
_WIND = {"dbn": dbn_wind.wind_patterns, "eurocode": en_wind.wind_patterns}
_SPAN_M = 10.0


@dataclass(frozen=True)
class SlopeCase:
    name: str
    coefficient: float
    clause: str
    """It ends in "unchecked" where ``unchecked`` is set."""
    unchecked: bool


@lru_cache(maxsize=256)
def slope_snow(code: Code, roof: PlaneRoof, pitch_deg: float) -> list[SlopeCase]:
    """The values of μ that a slope can take, heaviest first."""
    cases: dict[float, SlopeCase] = {}
    for pattern in _SNOW[code](_shape(roof, pitch_deg, 0.5), 0.0, Record()):
        for strip in pattern.strips:
            name = "Uneven snow" if cases else pattern.name
            cases.setdefault(
                strip.start, SlopeCase(name, strip.start, pattern.clause, is_unchecked(pattern.clause))
            )
    return [cases[mu] for mu in sorted(cases, reverse=True)]


@lru_cache(maxsize=256)
def slope_wind(
    code: Code,
    roof: PlaneRoof,
    pitch_deg: float,
    *,
    height_to_width: float | None = None,
    internal: bool = True,
) -> tuple[SlopeCase, SlopeCase]:
    """The greatest and the least net coefficient of any direction and zone, positive towards the roof.

    ``height_to_width`` is the eaves' height over the span; without it, the worst of the DBN's table is taken.
    """
    ratios = dbn_wind.HEIGHT_RATIOS if code == "dbn" else (0.2,)
    if height_to_width is not None and code == "dbn":
        ratios = (min(height_to_width, ratios[-1]),)
    found = [
        (zone.coefficient - inside, pattern.clause)
        for ratio in ratios
        for pattern in _WIND[code](_shape(roof, pitch_deg, ratio), Record())
        for inside in (pattern.internal if internal else (0.0,))
        for zone in pattern.zones
        if zone.surface == "roof"
    ]
    (most, pushing), (least, lifting) = max(found), min(found)
    return (
        SlopeCase("Wind pressure", most, pushing, is_unchecked(pushing)),
        SlopeCase("Wind suction", least, lifting, is_unchecked(lifting)),
    )


def _shape(roof: PlaneRoof, pitch_deg: float, height_to_width: float) -> Shape:
    """A building long enough to have every zone. Only its proportions matter."""
    rise = _SPAN_M * math.tan(math.radians(pitch_deg)) / (2 if roof == "gable" else 1)
    return Shape.model_construct(
        length_m=10 * _SPAN_M,
        width_m=_SPAN_M,
        height_m=height_to_width * _SPAN_M + rise,
        roof="monopitch" if roof == "flat" and pitch_deg else roof,
        pitch_deg=pitch_deg,
        partial_snow=False,
    )
