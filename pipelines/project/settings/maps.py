"""The project file's tables on maps."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator

from loadatlas.datasets.errors import suggestion
from loadatlas.design.codes import LOAD_CODES
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.pipelines.base.options import TableKeys
from loadatlas.pipelines.base.settings import (
    InputFile,
    RelativePath,
    Settings,
    beside_the_file,
    existing_file,
)

Method = Literal["gaussian_process", "smoothing"]
DesignBy = Literal["site", "code_zone", "zone", "estimate"]

_LEAST_MINIMUM_PA = 20

_USUAL_MARGIN_KM = 10.0


def _known_load(load: str) -> str:
    if load not in QUANTITIES:
        raise ValueError(f'"{load}" is not known. {suggestion(load, QUANTITIES, most=24)}')
    return load


def _known_code(name: str) -> str:
    LOAD_CODES[name]  # The registry refuses any other name, and lists its own.
    return name


LoadName = Annotated[str, AfterValidator(_known_load)]


class ValueColumn(TableKeys):
    """One column of characteristic values in a user's table."""

    path: RelativePath
    load: LoadName
    column: str | None = None
    unit: str | None = None


class StationValuesSettings(ValueColumn):
    """``[[station_values]]``."""

    station_column: str | None = None
    standard_error_column: str | None = None


class CodeValuesSettings(ValueColumn):
    """``[[map.code_values]]``."""

    place_column: str | None = None


class CovariateSettings(TableKeys):
    """``[[map.covariates]]``."""

    path: InputFile
    name: str | None = Field(default=None, min_length=1)
    variable: str | None = None
    """The variable of a NetCDF file, or the column of a table."""
    band: int = Field(default=1, ge=1)
    loads: tuple[LoadName, ...] | None = Field(default=None, min_length=1)

    @property
    def label(self) -> str:
        return self.name or self.variable or self.path.name.split(".")[0]


class ZoneSettings(Settings):
    """``zones.<load>``, written as a code's name, a list of values or ``{ step = … }``."""

    code: Annotated[str, AfterValidator(_known_code)] | None = None
    values: tuple[float, ...] | None = None
    step: float | None = Field(default=None, gt=0)

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, given: Any) -> Any:
        if isinstance(given, int | float):
            raise ValueError(f"write {{ step = {given} }} for even steps, or list the zone values.")
        if isinstance(given, str):
            return {"code": given}
        return {"values": given} if isinstance(given, list | tuple) else given

    @model_validator(mode="after")
    def _one_rule(self) -> Self:
        if sum(rule is not None for rule in (self.code, self.values, self.step)) != 1:
            raise ValueError('give one of: "dbn", a list of zone values, or { step = 200 }.')
        if self.values is not None and len(set(self.values)) < 2:
            raise ValueError("list at least two different zone values.")
        return self


def _iso_code(country: str) -> str:
    from loadatlas.datasets.geography.countries import find_country

    return find_country(country).iso


class MapSettings(Settings):
    """``[map]``."""

    country: Annotated[str, AfterValidator(_iso_code)] | None = None
    boundary: InputFile | None = None
    margin_km: float | None = Field(default=None, ge=0, le=100)
    elevation: Path | Literal[False] | None = None
    """A file, False for no terrain, or None for the built-in one."""
    resolution_km: float | None = Field(default=None, gt=0, le=500)
    method: Method = "gaussian_process"
    probability: float = Field(default=0.9, ge=0.5, le=0.999)
    loads: tuple[LoadName, ...] | None = Field(default=None, min_length=1)
    zones: dict[LoadName, ZoneSettings] = Field(default_factory=dict)
    code_values: tuple[CodeValuesSettings, ...] = ()
    terrain_predictors: bool = True
    covariates: tuple[CovariateSettings, ...] = ()
    design_by: DesignBy = "site"
    minimum: dict[LoadName, Annotated[float, Field(allow_inf_nan=False)]] = Field(default_factory=dict)
    """The mildest characteristic value of each load, in its own unit."""
    most_code_zones: int = Field(default=10, ge=0, le=16)
    """0 leaves the code zones out."""
    districts: InputFile | None = None
    district_name: str | None = None
    """The property of the districts' file that names them."""

    @model_validator(mode="after")
    def _code_zones_are_there_if_needed(self) -> Self:
        if not self.most_code_zones and (self.design_by == "code_zone" or self.districts):
            needs = "districts need" if self.districts else 'design_by = "code_zone" needs'
            raise ValueError(f"{needs} code zones. Raise most_code_zones above 0.")
        if self.district_name and not self.districts:
            raise ValueError("district_name is for the file of districts. Add districts.")
        return self

    @model_validator(mode="after")
    def _minima_are_in_the_loads_units(self) -> Self:
        for load, value in self.minimum.items():
            if QUANTITIES[load].is_positive and value < 0:
                raise ValueError(f"minimum.{load} cannot be negative.")
            if QUANTITIES[load].unit == "Pa" and 0 < value < _LEAST_MINIMUM_PA:
                raise ValueError(f"minimum.{load} is in Pa. For {value:g} kPa, write {1000 * value:g}.")
        return self

    @property
    def outline_margin_km(self) -> float:
        """How far beyond the outline a site still gets a number. The stations' hull needs no margin."""
        if self.margin_km is not None:
            return self.margin_km
        return _USUAL_MARGIN_KM if self.country or self.boundary else 0.0

    @field_validator("covariates")
    @classmethod
    def _names_differ(cls, given: tuple[CovariateSettings, ...]) -> tuple[CovariateSettings, ...]:
        labels = [each.label for each in given]
        if repeated := [label for label in labels if labels.count(label) > 1]:
            raise ValueError(f'two are called "{repeated[0]}". Give each its own name = "…".')
        return given

    @field_validator("elevation", mode="before")
    @classmethod
    def _file_or_switch(cls, given: Any, info: ValidationInfo) -> Any:
        if given is None or isinstance(given, bool):
            return None if given else given
        if not isinstance(given, str | Path):
            raise ValueError("name a file of heights, or write false for no terrain.")
        return existing_file(beside_the_file(Path(given), info))

    @model_validator(mode="after")
    def _codes_have_these_zones(self) -> Self:
        for load, rule in self.zones.items():
            if rule.code and load not in (zones := LOAD_CODES[rule.code].zones):
                known = f"zones for {', '.join(zones)} only" if zones else "no zones"
                raise ValueError(f'zones.{load}: "{rule.code}" has {known}. List the values.')
        return self
