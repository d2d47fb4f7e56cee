"""What a code has to say about a building."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from loadatlas.design.buildings.cases import Factors, Situation
from loadatlas.design.buildings.inputs import Climate, Crane, Floor, SiteValue
from loadatlas.design.buildings.patterns import SnowPattern, WindPattern
from loadatlas.design.buildings.record import Record
from loadatlas.design.buildings.shape import Shape
from loadatlas.stats.errors import RefusalError


@dataclass(frozen=True)
class Load:
    """A characteristic value with its factors."""

    value: float
    factors: Factors
    clause: str = ""


@dataclass(frozen=True)
class Wind:
    pressure_pa: Callable[[float], float]
    """At a height, before any aerodynamic coefficient. It writes its steps down."""
    factors: Factors
    outside: float = 1.0
    """A factor on the outer pressure alone."""


class Rules(Protocol):
    """Each method writes its steps on the record."""

    combination_clause: str
    limit_symbol: str
    service_symbol: str
    """Of the factors on snow and wind. Empty where there is none."""
    relieved_by_importance: bool
    """Whether the importance factor also multiplies a weight that relieves."""
    apart: Sequence[set[str]]
    """Families of loads that never act together."""

    @property
    def snow_patterns(self) -> Callable[[Shape, float, Record], list[SnowPattern]]: ...

    @property
    def wind_patterns(self) -> Callable[[Shape, Record], list[WindPattern]]: ...

    def weight(self, given_factor: float | None, key: str) -> Factors: ...

    def own_weight(self) -> Factors: ...

    def snow(self) -> tuple[float, Load]:
        """The load on the ground that limits a drift's depth, and the load on the roof where μ = 1."""

    def wind(self) -> Wind: ...

    def roof_use(self) -> Load: ...

    def floor(self, floor: Floor) -> Load: ...

    def crane(self, crane: Crane) -> Load:
        """Its value is the dynamic factor."""

    def temperature(self) -> Sequence[Load]:
        """The rise and the fall, or nothing if the site has no temperatures."""

    def importance(self) -> Mapping[Situation, float]: ...

    def shares(self, situation: Situation, loads: Mapping[str, Factors]) -> Iterable[Mapping[str, float]]:
        """ψ of each family that is present, for every combination."""


def site_value(value: SiteValue | None, load: str, keys: str) -> SiteValue:
    if value is None:
        raise RefusalError(
            f'the site has no {load}. Give {keys} under [site], or set leave_out = ["{load}"].'
        )
    return value


def terrain_of(climate: Climate, known: Sequence[str]) -> str:
    if climate.terrain is None or climate.terrain not in known:
        found = "is missing" if climate.terrain is None else f'"{climate.terrain}" is not one of this code'
        raise RefusalError(f"site.terrain {found}. From open to built up, choose from: {', '.join(known)}.")
    return climate.terrain
