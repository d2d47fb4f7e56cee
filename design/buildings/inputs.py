"""What is given of a building and of its site. Field names are the keys of a structure's TOML file."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from loadatlas.design.buildings.shape import Extent, Shape
from loadatlas.design.inputs import Inputs, Length, NotNegative, Positive, Pressure

if TYPE_CHECKING:
    from loadatlas.stats.reliability.families import Gumbel

Code = Literal["dbn", "eurocode"]
LoadFactor = Annotated[float, Field(ge=1, le=2)]
Kilonewtons = Annotated[float, Field(gt=0, le=1e4)]


def _in_latin(name: Any) -> Any:
    return name.upper().replace("С", "C").replace("RC", "CC") if isinstance(name, str) else name


def _in_cyrillic(letter: Any) -> Any:
    """A Latin B is refused: it looks like the third category and spells the second."""
    if letter in ("B", "b"):
        raise ValueError('a Latin "B" could mean Б or В. Write the Cyrillic letter, or 1, 2 or 3.')
    return {"A": "А", "1": "А", "2": "Б", "3": "В"}.get(str(letter).upper(), str(letter).upper())


class Layer(Inputs):
    name: str = ""
    weight_pa: Annotated[float, Field(ge=1, le=1e5)]
    """Per square metre of slope."""
    load_factor: LoadFactor | None = None
    variation: Annotated[float, Field(ge=0, le=0.5)] | None = None


class Floor(Inputs):
    """It covers the whole plan."""

    use: str
    level_m: Length
    weight_pa: Pressure
    load_factor: LoadFactor | None = None
    """On the weight."""
    area_m2: Positive | None = None
    """That one member carries, for the DBN's reduction."""


class Crane(Inputs):
    """A bridge crane whose rails run along the building, centred in a span."""

    capacity_kn: Kilonewtons
    bridge_kn: Kilonewtons
    trolley_kn: Kilonewtons
    span_m: Length
    approach_m: NotNegative
    rail_height_m: Length
    wheel_base_m: Length
    """From the first wheel of a side to its last."""
    side_force_kn: NotNegative
    """Across the rail, on each wheel of the more loaded side."""
    wheels_per_side: Annotated[int, Field(ge=2, le=8)] = 2
    in_span: Annotated[int, Field(ge=1)] = 1
    dynamic_factor: LoadFactor | None = None


class Building(Shape):
    period_s: Annotated[float, Field(gt=0, le=20)] | None = None
    dynamic_factor: Annotated[float, Field(ge=0.8, le=3)] | None = None
    """C_d of the DBN, or c_s c_d of the Eurocode."""
    layers: Annotated[tuple[Layer, ...], Field(min_length=1, max_length=50)]
    floors: Annotated[tuple[Floor, ...], Field(max_length=60)] = ()
    cranes: Annotated[tuple[Crane, ...], Field(max_length=2)] = ()
    frame_spacing_m: Extent | None = None
    combine_temperature: bool = False
    absorptance: Annotated[float, Field(gt=0, le=1)] | None = None
    """Of a steel surface that stands in the sun."""

    @model_validator(mode="after")
    def _holds_its_parts(self) -> Self:
        if any(floor.level_m >= self.height_m for floor in self.floors):
            raise ValueError("a floor's level_m is not below the top of the roof.")
        if self.frame_spacing_m and self.frame_spacing_m > self.length_m:
            raise ValueError("frame_spacing_m is more than length_m.")
        for crane in self.cranes:
            if crane.in_span > self.spans or crane.span_m > self.span_m:
                raise ValueError(f"a crane does not fit: there are {self.spans} spans of {self.span_m:g} m.")
            if crane.rail_height_m >= self.height_m or crane.wheel_base_m > self.length_m:
                raise ValueError("a crane's rail_height_m or wheel_base_m puts it outside the building.")
        return self


class Structure(Inputs):
    """All but the site."""

    code: Code
    life_years: Annotated[float, Field(ge=5, le=500)] | None = None
    time_share: Annotated[float, Field(ge=0.002, le=0.1)] = 0.02
    consequence_class: Annotated[Literal["CC1", "CC2", "CC3"], BeforeValidator(_in_latin)] = "CC2"
    category: Annotated[Literal["А", "Б", "В"], BeforeValidator(_in_cyrillic)] = "Б"
    leave_out: tuple[Literal["snow", "wind"], ...] = ()
    building: Building
    coefficients: dict[str, float] = Field(default_factory=dict)

    def source_of(self, key: str) -> str:
        return "" if key in self.model_fields_set else "default"


@dataclass(frozen=True)
class SiteValue:
    value: float
    source: str
    holds_altitude: bool = False
    """It was worked out for the site's own height, so a code's altitude factor does not apply."""


@dataclass(frozen=True)
class Climate:
    """The characteristic values of a site."""

    terrain: str | None = None
    elevation_m: float | None = None
    is_lowland: bool = False
    """Known to lie below 500 m, unless its elevation is given."""
    snow_pa: SiteValue | None = None
    wind_pa: SiteValue | None = None
    """W0 = 0.61 v²."""
    wind_speed_mps: SiteValue | None = None
    warmest_c: SiteValue | None = None
    coldest_c: SiteValue | None = None
    winter_snow: "Gumbel | None" = None
    """The law of the winter's greatest load on the ground."""
    winter_snow_source: str = ""
