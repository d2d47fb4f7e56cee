"""What a tower is made of. Heights are measured from the foot of the shaft."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from loadatlas.design.towers.structure.limits import (
    Coefficient,
    Height,
    Length,
    Mass,
    Positive,
    Wall,
    Width,
)


@dataclass(frozen=True, kw_only=True)
class Particulars:
    """What may be known of a tower beside its frequency, width and height."""

    depth_m: Width | None = None
    equivalent_mass_kg_per_m: Positive | None = None
    total_mass_kg: Positive | None = None
    top_mass_kg: Mass = 0.0
    base_width_m: Width | None = None
    wall_mm: Wall | None = None


@dataclass(frozen=True)
class Summary(Particulars):
    """A tower known by the figures of its first mode. None stands for a figure that is not known."""

    frequency_hz: float
    width_m: float
    shaft_height_m: float | None = None


@dataclass(frozen=True)
class Segment:
    """A length of steel tube. The values at its top are those of its foot unless they are given."""

    length_m: Length
    width_m: Width
    wall_mm: Wall
    top_width_m: Width | None = None
    depth_m: Width | None = None
    top_depth_m: Width | None = None
    added_mass_kg_per_m: Mass = 0.0
    stiffness_factor: Annotated[float, Field(ge=0.01, le=1000)] = 1.0

    @property
    def widths_m(self) -> tuple[float, float]:
        return self.width_m, self.top_width_m or self.width_m

    @property
    def depths_m(self) -> tuple[float, float]:
        return (self.depth_m, self.top_depth_m or self.depth_m) if self.depth_m else self.widths_m


@dataclass(frozen=True)
class PointMass:
    """A mass above the top of the shaft sits on a rigid arm."""

    height_m: Height
    mass_kg: Mass


@dataclass(frozen=True)
class Shaft:
    """A tower known by its segments, from the foot upwards."""

    segments: tuple[Segment, ...]
    masses: tuple[PointMass, ...] = ()
    base_stiffness_knm_per_rad: float | None = None
    width_m: float | None = None
    """The width that sheds vortices, where it is not the width at the point of largest motion."""


@dataclass(frozen=True)
class Sign:
    area_m2: Positive
    height_m: Height
    force_coefficient: Coefficient = 1.8


@dataclass(frozen=True)
class Flag:
    hoist_m: Length
    fly_m: Length
    height_m: Height
    mass_kg_per_m2: Coefficient = 0.13
