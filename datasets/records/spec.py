"""What a user may say about a file of records."""

from dataclasses import dataclass, field

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.native import formats
from loadatlas.datasets.records.vocabulary import resembled
from loadatlas.datasets.series import VARIABLE_UNITS
from loadatlas.datasets.services import services
from loadatlas.datasets.tables import TableOptions
from loadatlas.datasets.tables.names import heading
from loadatlas.datasets.units import to_variable

EVERY_COLUMN = "*"
PLAIN_TABLE = "table"
NETCDF = "netcdf"
WIND_SPEEDS = ("wind_speed", "wind_gust")


@dataclass(frozen=True)
class VariableSpec:
    """Whatever is None is taken from the header or the publisher's format."""

    variable: str
    column: str | None = None
    """A column, a publisher's element, or ``*`` when each station has a column of its own."""
    unit: str | None = None
    averaging_s: float | None = None
    is_daily_peak: bool | None = None

    def __post_init__(self) -> None:
        if self.variable not in VARIABLE_UNITS:
            raise InputError(
                f'the variable "{self.variable}" is not known. {suggestion(self.variable, VARIABLE_UNITS)}'
            )
        if self.unit is not None:
            to_variable([], self.unit, self.variable)
        if self.variable not in WIND_SPEEDS and (self.averaging_s is not None or self.is_daily_peak):
            raise InputError(
                f"averaging_s and is_daily_peak describe wind speeds. Remove them from {self.variable}."
            )
        if self.averaging_s is not None and not 0 < self.averaging_s < float("inf"):
            raise InputError(f"averaging_s must be a positive number of seconds, not {self.averaging_s:g}.")


@dataclass(frozen=True)
class RecordSpec:
    variables: tuple[VariableSpec, ...] = ()
    """The only variables to read. With none, all that are recognised are read."""
    format: str | None = None
    station_id: str | None = None
    """The id for a file of one station, in place of the file's name or the id in it."""
    station_column: str | None = None
    time_column: str | tuple[str, ...] | None = None
    """One column; or date and hour; or year, month, day, and perhaps hour and minute."""
    table: TableOptions = field(default_factory=TableOptions)
    box: tuple[float, float, float, float] | None = None
    """West, south, east and north, in degrees: the cells or stations of a NetCDF file to read."""

    def __post_init__(self) -> None:
        if self.box and not (-90 <= self.box[1] < self.box[3] <= 90 and max(map(abs, self.box)) <= 360):
            raise InputError("box is not a box on Earth. The order is west, south, east, north, in degrees.")
        if self.format not in (None, PLAIN_TABLE) and self.format not in (known := format_names()):
            choices = suggestion(str(self.format), [PLAIN_TABLE, *known], most=50)
            raise InputError(f'the format "{self.format}" is not known. {choices}')


def format_names() -> list[str]:
    return [*formats(), *dict.fromkeys(service.name for service in services()), NETCDF]


def how_to_set(variable: str, column: str, unit: str | None = None) -> str:
    """The remedy that names a variable's column and unit, in a project file and on the command line."""
    unit = unit or "…"
    keys = f'variables.{variable} = {{ column = "{column}", unit = "{unit}" }}'
    return f'Set {keys} (--variable "{variable}={column}:{unit}").'


def how_to_name(column: str) -> str:
    """The remedy for an unknown column. A wrong guess in it would be copied, so it makes none."""
    variable = resembled(column)
    choices = "" if variable else f" NAME is one of {', '.join(VARIABLE_UNITS)}."
    return how_to_set(variable or "NAME", column, heading(column).unit) + choices
