"""The project file's tables on stations and records."""

from datetime import date, datetime
from datetime import time as clock_time
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, field_validator, model_validator

from loadatlas.datasets.errors import suggestion
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.pipelines.base.options import RecordKeys, TableKeys
from loadatlas.pipelines.base.settings import RelativePath, Settings
from loadatlas.pipelines.base.toml_file import load_toml

_DailyVariable = Literal[
    "snow_water_equivalent",
    "snow_depth",
    "wind_speed",
    "wind_gust",
    "temperature_mean",
    "temperature_min",
    "temperature_max",
]
_Variable = Literal[_DailyVariable, "wind_direction", "temperature", "ice_thickness"]
_Check = Literal[
    "publisher_flag", "physical_range", "stuck_value", "spike", "water_above_depth", "outlier", "neighbours"
]
_OneOrMore = BeforeValidator(lambda given: [given] if isinstance(given, str) else given)
_StationId = Annotated[str, BeforeValidator(lambda given: str(given) if type(given) is int else given)]


class StationsSettings(TableKeys):
    """``[stations]``."""

    path: RelativePath


class RecordsSettings(RecordKeys):
    """``[[records]]``."""

    path: RelativePath


def _has_maxima(load: str) -> str:
    known = [name for name, quantity in QUANTITIES.items() if quantity.has_maxima] + ["snow_depth"]
    if load in QUANTITIES and load not in known:
        raise ValueError(f'"{load}" is not fitted to maxima. Give its values under [[station_values]].')
    if load not in known:
        raise ValueError(f'"{load}" is not known. {suggestion(load, known, most=24)}')
    return load


class MaximaSettings(TableKeys):
    """``[[maxima]]``: one extreme for each station and year."""

    path: RelativePath
    load: Annotated[str, AfterValidator(_has_maxima)]
    column: str | None = None
    """``*`` when each station has a column of its own."""
    unit: str | None = None
    station_id: _StationId | None = None
    """The station of a file that has no station column; by default the file's name."""
    station_column: str | None = None
    year_column: str | None = None

    @model_validator(mode="after")
    def _one_source_of_station(self) -> Self:
        if self.station_id and self.station_column:
            raise ValueError("give station_id or station_column, not both.")
        return self


def _moment(given: Any, time_of_day: clock_time) -> Any:
    """A date stands for its first or its last second."""
    if isinstance(given, str):
        try:
            given = date.fromisoformat(given) if len(given) <= 10 else datetime.fromisoformat(given)
        except ValueError:
            raise ValueError(f'"{given}" is not a time. Write 1984-02-06 or 1984-02-06T18:00:00.') from None
    if not isinstance(given, date):
        raise ValueError("write a whole date, such as 1984-02-06.")
    if not isinstance(given, datetime):
        return datetime.combine(given, time_of_day)
    if given.tzinfo:
        raise ValueError("write the time as it stands in quality_flags, without a time zone.")
    return given


class Overrule(Settings):
    """``[[quality.overrule]]``: the user's decision on a value, or on a stretch of them."""

    station: _StationId
    time: Annotated[datetime, BeforeValidator(lambda given: _moment(given, clock_time.min))]
    until: Annotated[datetime, BeforeValidator(lambda given: _moment(given, clock_time(23, 59, 59)))]
    action: Literal["keep", "set_aside"]
    reason: str = "no reason given"
    variable: _Variable | None = None
    value: float | None = None

    @model_validator(mode="before")
    @classmethod
    def _ends_where_it_starts(cls, table: Any) -> Any:
        return {"until": table["time"], **table} if isinstance(table, dict) and "time" in table else table

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.until < self.time:
            raise ValueError("until is earlier than time. Swap them.")
        return self


class QualitySettings(Settings):
    """``[quality]``."""

    skip: Annotated[tuple[_Check, ...], _OneOrMore] = ()
    overrule: tuple[Overrule, ...] = ()


def _noaa_code(country: str) -> str:
    """Two letters are taken as NOAA's own code: its CH is China, where ISO's is Switzerland."""
    if len(country) <= 2:
        return country.upper()
    from loadatlas.datasets.geography.countries import find_country

    if not (found := find_country(country)).noaa:
        raise ValueError(f"NOAA has no code for {found.name}. Give a box instead.")
    return found.noaa


class FetchSettings(Settings):
    """``[[fetch]]``."""

    source: Literal["ghcn-daily", "ghcn-hourly", "isd-lite"] = "ghcn-daily"
    folder: RelativePath = Field(default=Path("noaa"), validate_default=True)
    country: Annotated[tuple[Annotated[str, AfterValidator(_noaa_code)], ...], _OneOrMore] = ()
    box: tuple[float, float, float, float] | None = None
    stations: Annotated[tuple[str, ...], _OneOrMore] = ()
    variables: Annotated[tuple[_DailyVariable, ...], _OneOrMore] = ()
    min_years: int = Field(default=0, ge=0)
    first_year: int = Field(default=0, ge=0)
    base_url: str = "https://www.ncei.noaa.gov"
    timeout_s: float = Field(default=60, gt=0, le=3600)
    retries: int = Field(default=4, ge=0, le=20)

    @field_validator("box", mode="before")
    @classmethod
    def _has_four_edges(cls, box: Any) -> Any:
        if not isinstance(box, list | tuple) or len(box) != 4:
            raise ValueError("give four numbers: west, south, east and north, in degrees.")
        return box

    @field_validator("box")
    @classmethod
    def _is_on_earth(cls, box: tuple[float, float, float, float]) -> tuple[float, float, float, float]:
        west, south, east, north = box
        if not (-90 <= south < north <= 90 and max(abs(west), abs(east)) <= 180):
            raise ValueError("not a box on Earth. The order is west, south, east, north, in degrees.")
        return box

    @field_validator("base_url")
    @classmethod
    def _is_a_web_address(cls, url: str) -> str:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
            raise ValueError("give an address that starts with https:// or http://.")
        if parts.username is not None:
            raise ValueError("leave out the user and password: settings are published in each manifest.")
        return url

    @model_validator(mode="after")
    def _can_be_answered(self) -> Self:
        if not (self.country or self.box or self.stations):
            raise ValueError("say what to fetch: a country, a box or stations.")
        applies = {
            "variables": ["ghcn-daily"],
            "min_years": ["ghcn-daily", "isd-lite"],
            "first_year": ["isd-lite"],
        }
        for key, sources in applies.items():
            if getattr(self, key) and self.source not in sources:
                raise ValueError(f"{key} applies to {' and '.join(sources)} only. Remove it.")
        return self


class _FetchTables(Settings):
    model_config = ConfigDict(extra="ignore")

    fetch: tuple[FetchSettings, ...] = ()


def read_fetch_tables(project_file: Path) -> tuple[FetchSettings, ...]:
    """Only the ``[[fetch]]`` tables, as the rest of a project may name files that are yet to be fetched."""
    return load_toml(project_file, _FetchTables).fetch
