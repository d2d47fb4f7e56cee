"""How a TOML file describes a random variable."""

from typing import Any, Literal, Self

from pydantic import PositiveFloat, model_validator

from loadatlas.pipelines.base.settings import Settings
from loadatlas.pipelines.project.settings.references import (
    Label,
    Latitude,
    Longitude,
    MaterialRef,
    SiteRef,
    StationRef,
)

Distribution = Literal["normal", "lognormal", "gumbel", "weibull", "gamma", "uniform", "exponential"]

_FORMS = {
    "value": {"value"},
    "material": {"material", "group", "distribution", "unit"},
    "station": {"station", "load", "unit"},
    "lat": {"lat", "lon", "elevation_m", "load", "unit"},
    "mean": {"distribution", "mean", "std", "variation", "block_years"},
}


class Variable(Settings):
    """A law by its moments, a fixed value, or a material, station or site of a run."""

    name: Label | None = None
    distribution: Distribution | None = None
    mean: float | None = None
    std: float | None = None
    variation: float | None = None
    block_years: PositiveFloat | None = None
    """The law is that of the maximum over so many years; the variable is the maximum over the life."""
    value: float | None = None

    material: Label | None = None
    group: Label | None = None
    station: Label | None = None
    lat: Latitude | None = None
    lon: Longitude | None = None
    elevation_m: float | None = None
    load: str | None = None
    """The quantity to take at a station or site; by default the variable's name."""
    unit: str | None = None
    """The unit to convert a material or load to."""

    @property
    def reference(self) -> MaterialRef | StationRef | SiteRef | None:
        if self.material is not None:
            return MaterialRef(material=self.material, group=self.group)
        if self.station is not None:
            return StationRef(station=self.station)
        if self.lat is not None and self.lon is not None:
            return SiteRef(lat=self.lat, lon=self.lon, elevation_m=self.elevation_m)
        return None

    @property
    def is_maximum(self) -> bool:
        """Whether it grows with the service life."""
        return any(key is not None for key in (self.block_years, self.station, self.lat))

    @model_validator(mode="before")
    @classmethod
    def _takes_a_bare_number(cls, given: Any) -> Any:
        return {"value": given} if isinstance(given, int | float) and not isinstance(given, bool) else given

    @model_validator(mode="after")
    def _is_of_one_form(self) -> Self:
        form = next((key for key in _FORMS if key in self.model_fields_set), None)
        if form is None or (self.lat is None) != (self.lon is None):
            raise ValueError(
                "give distribution, mean and std; or value; or material; or station; or lat and lon."
            )
        if extra := sorted(self.model_fields_set - _FORMS[form] - {"name", "influence"}):
            raise ValueError(f'"{extra[0]}" does not go with "{form}". Leave out one of them.')
        if form in ("station", "lat") and not (self.load or self.name):
            raise ValueError('say which quantity to take there, such as load = "snow".')
        if form == "mean":
            self._check_moments()
        return self

    def _check_moments(self) -> None:
        scatter = [each for each in (self.std, self.variation) if each is not None]
        if self.distribution is None:
            raise ValueError('"distribution" is missing. Add it, such as distribution = "normal".')
        if self.distribution == "exponential":
            if self.std not in (None, self.mean) or self.variation not in (None, 1):
                raise ValueError("an exponential law scatters as much as its mean. Give the mean alone.")
        elif len(scatter) != 1:
            raise ValueError('give the scatter once: "std", or "variation" as a share of the mean.')
        elif scatter[0] < 0:
            raise ValueError(f"the scatter cannot be negative, and is {scatter[0]:g}.")
        elif scatter[0] == 0 or (self.variation and not self.mean):
            raise ValueError("zero scatter. Give a std above zero, or write a known number as value = ….")
        if self.distribution in ("lognormal", "weibull", "gamma", "exponential") and (self.mean or 0) <= 0:
            raise ValueError(f"a {self.distribution} law needs a positive mean, not {self.mean:g}.")


class Resistance(Variable):
    @model_validator(mode="after")
    def _is_a_strength(self) -> Self:
        if self.is_maximum:
            raise ValueError("a resistance takes no block_years, station or site. Those are for loads.")
        if any(number is not None and number <= 0 for number in (self.mean, self.value)):
            raise ValueError("a resistance must be positive, not negative or zero.")
        return self


class Load(Variable):
    influence: float = 1.0
    """The effect of one unit of the load, in the unit of the resistance."""

    @model_validator(mode="after")
    def _does_not_relieve(self) -> Self:
        if self.is_maximum and self.influence < 0:
            raise ValueError(
                "a variable load that relieves cannot be counted on at its maximum. Leave it out."
            )
        return self
