"""``[[structures]]`` of the project file, and the file of ``loadatlas structure``."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, Discriminator, Field, Tag, model_validator

from loadatlas.design.buildings.inputs import Structure
from loadatlas.design.inputs import Pressure
from loadatlas.pipelines.base.settings import InputFile, RelativePath, Settings
from loadatlas.pipelines.project.settings.references import Label, Latitude, Longitude

Degrees = Annotated[float, Field(ge=-70, le=60)]


def _in_roman(terrain: Any) -> Any:
    """A Ukrainian keyboard writes these numerals with the Cyrillic І."""
    text = str(terrain).upper().replace("І", "I")
    return {"1": "I", "2": "II", "3": "III", "4": "IV"}.get(text, text) if terrain is not None else None


class SiteKeys(Settings):
    """A city of the DBN, or a place on a run's maps. A value that is given replaces the place's own."""

    town: Annotated[str, Field(min_length=1, max_length=200)] | None = None
    on_map: bool = False
    """Look the town up on the run's maps, not in the DBN's table."""
    lat: Latitude | None = None
    lon: Longitude | None = None
    station: Label | None = None
    elevation_m: Annotated[float, Field(ge=-500, le=6000)] | None = None
    terrain: Annotated[Literal["0", "I", "II", "III", "IV"], BeforeValidator(_in_roman)] | None = None
    snow_pa: Annotated[Pressure, Field(le=1e5)] | None = None
    wind_pa: Annotated[Pressure, Field(gt=0, le=5000)] | None = None
    """W0 of the DBN, or q_b of the Eurocode."""
    wind_speed_mps: Annotated[float, Field(ge=5, le=90)] | None = None
    temperature_max_c: Degrees | None = None
    temperature_min_c: Degrees | None = None
    snow_variation: Annotated[float, Field(gt=0, le=2)] | None = None

    @property
    def needs_run(self) -> bool:
        return self.on_map or self.lat is not None or self.station is not None

    @model_validator(mode="after")
    def _names_one_place(self) -> Self:
        if (self.lat is None) != (self.lon is None):
            raise ValueError("lat and lon go together.")
        if sum(each is not None for each in (self.town, self.lat, self.station)) > 1:
            raise ValueError("give one of town, lat with lon, and station.")
        if self.on_map and self.town is None:
            raise ValueError("on_map goes with town.")
        if self.station is not None and self.elevation_m is not None:
            raise ValueError("a station has its own elevation. For another height, give lat and lon.")
        if self.wind_pa is not None and self.wind_speed_mps is not None:
            raise ValueError("give wind_pa or wind_speed_mps, not both.")
        warm, cold = self.temperature_max_c, self.temperature_min_c
        if warm is not None and cold is not None and warm <= cold:
            raise ValueError("temperature_max_c is not above temperature_min_c.")
        return self


class StructureKeys(Structure):
    """A building at its site."""

    name: Annotated[Label, Field(max_length=200)] | None = None
    site: SiteKeys


class StructureFile(StructureKeys):
    run: RelativePath | None = None
    """The results folder whose maps hold the site."""


class StructurePath(Settings):
    path: InputFile
    name: Label | None = None


def _inline_or_path(value: Any) -> str:
    return "a file" if isinstance(value, BaseModel | Mapping) and "path" in dict(value) else "its keys"


StructureSettings = Annotated[
    Annotated[StructureKeys, Tag("its keys")] | Annotated[StructurePath, Tag("a file")],
    Discriminator(_inline_or_path),
]
