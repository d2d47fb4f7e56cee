"""How a TOML file names a station, a site or a material of a run."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, Discriminator, Field, Tag

from loadatlas.pipelines.base.settings import Settings


def _as_text(value: Any) -> Any:
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


Label = Annotated[str, BeforeValidator(_as_text), Field(min_length=1)]
"""A name, which may be written as a whole number."""

Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]


class StationRef(Settings):
    """``{ station = "ID" }``: the station's identifier, or its name if no other station has it."""

    station: Label


class SiteRef(Settings):
    """``{ lat = …, lon = … }``: a point of the run's maps."""

    lat: Latitude
    lon: Longitude
    elevation_m: float | None = None


class MaterialRef(Settings):
    """``{ material = "name" }``, with ``group`` if its tests are grouped."""

    material: Label
    group: Label | None = None


def _place_tag(value: Any) -> str:
    keys = dict(value) if isinstance(value, BaseModel | Mapping) else {}
    return "a site" if "lat" in keys or "lon" in keys else "a station"


PlaceRef = Annotated[
    Annotated[StationRef, Tag("a station")] | Annotated[SiteRef, Tag("a site")], Discriminator(_place_tag)
]
