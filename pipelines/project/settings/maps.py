"""The project file's tables on maps."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from loadatlas.datasets.errors import suggestion
from loadatlas.design.codes import LOAD_CODES
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.pipelines.base.options import TableKeys
from loadatlas.pipelines.base.settings import InputFile, RelativePath, Settings

Method = Literal["gaussian_process", "smoothing"]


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


class MapSettings(Settings):
    """``[map]``."""

    boundary: InputFile | None = None
    elevation: InputFile | None = None
    resolution_km: float | None = Field(default=None, gt=0, le=500)
    method: Method = "gaussian_process"
    probability: float = Field(default=0.9, ge=0.5, le=0.999)
    loads: tuple[LoadName, ...] | None = Field(default=None, min_length=1)
    zones: dict[LoadName, ZoneSettings] = Field(default_factory=dict)
    code_values: tuple[CodeValuesSettings, ...] = ()

    @model_validator(mode="after")
    def _codes_have_these_zones(self) -> Self:
        for load, rule in self.zones.items():
            if rule.code and load not in (zones := LOAD_CODES[rule.code].zones):
                known = f"zones for {', '.join(zones)} only" if zones else "no zones"
                raise ValueError(f'zones.{load}: "{rule.code}" has {known}. List the values.')
        return self
