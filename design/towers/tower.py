"""A tower with its site, and the choices that its checks leave open."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from loadatlas.design.loads.en1991.wind import Terrain
from loadatlas.design.towers.structure.limits import (
    AS_TEXT,
    Coefficient,
    Length,
    Positive,
    Width,
    YieldStress,
)
from loadatlas.design.towers.structure.parts import Flag, Shaft, Sign, Summary
from loadatlas.design.towers.structure.sections import Shape

CycleCount = Literal["lock_in", "exceedance", "weibull", "eurocode"]
FatigueStandard = Literal["dbn", "en1993"]
DetailGroup = Literal["1", "2", "5b", "6b"]

HIGHEST_SHARP_STROUHAL = 0.13


@dataclass(frozen=True)
class Bolts:
    """Anchor bolts, evenly spaced on a circle."""

    count: Annotated[int, Field(ge=3)]
    diameter_mm: Annotated[float, Field(ge=8, le=200)]
    circle_m: Width
    yield_mpa: YieldStress = 235.0
    grouted: bool = False
    """The base plate bears on grout, so the bolts take no compression."""


@dataclass(frozen=True)
class Detail:
    """A place where a crack can start."""

    name: str
    height_m: float | None
    """None: wherever the stress is highest."""
    category_mpa: Annotated[float, Field(ge=10, le=200)]
    dbn_group: Annotated[DetailGroup, AS_TEXT] = "5b"
    stress_factor: Annotated[float, Field(ge=0.01, le=20)] = 1.0
    dbn_curve: tuple[Positive, Positive, Positive] | None = None
    """R_v in MPa, A and B for the cross-wind cycles, in place of the group's."""


@dataclass(frozen=True, kw_only=True)
class TowerChoices:
    """The keys that a file gives as they are used. None leaves one to the standard, or marks it unknown."""

    sides: Annotated[int, Field(ge=6, le=36)] = 8

    terrain: Annotated[Terrain, AS_TEXT] = "II"
    basic_speed_mps: Annotated[float, Field(ge=5, le=100)] | None = None
    wind_pressure_pa: Annotated[float, Field(ge=15, le=6100)] | None = None
    spacing_m: Length | None = None

    strouhal: Annotated[float, Field(ge=0.03, le=0.5)] | None = None
    lateral_force_coefficient: Coefficient | None = None
    force_coefficient: Coefficient | None = None
    aerodynamic_damping: bool = False
    annex_k_factor: Coefficient | None = None
    approach: Literal[1, 2] = 1
    lock_in_band: tuple[Coefficient, Coefficient] | None = None

    wind_factor: Annotated[float, Field(ge=1, le=3)] = 1.5
    weight_factor: Annotated[float, Field(ge=1, le=3)] = 1.35
    fabrication_quality: Literal["A", "B", "C"] = "B"
    """The tolerances of a thin shell, by EN 1993-1-6."""
    stiffening_rings: bool = False
    galloping_factor: Annotated[float, Field(gt=0, le=10)] | None = None

    service_life_years: Annotated[float, Field(ge=1, le=500)] = 50.0
    cycle_count: CycleCount = "lock_in"
    yield_mpa: YieldStress = 235.0
    gamma_mf: Annotated[float, Field(ge=1, le=2)] = 1.15
    standards: Annotated[tuple[FatigueStandard, ...], Field(min_length=1)] = ("dbn", "en1993")


@dataclass(frozen=True)
class Tower(TowerChoices):
    name: str
    body: Summary | Shaft
    log_decrement: float
    shape: Shape = "round"
    signs: tuple[Sign, ...] = ()
    flags: tuple[Flag, ...] = ()
    details: tuple[Detail, ...] = ()
    bolts: Bolts | None = None
    is_approach_chosen: bool = False
    """``approach`` was stated. Otherwise a pass by approach 1 may have to hold by approach 2 as well."""

    @property
    def outline(self) -> Shape:
        """The shape that sheds vortices. A low Strouhal number marks sharp edges, even on a round tube."""
        is_sharp = self.strouhal is not None and self.strouhal <= HIGHEST_SHARP_STROUHAL
        return "rectangular" if is_sharp and self.spacing_m is None else self.shape
