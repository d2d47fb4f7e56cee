"""The reading keys as command-line options, which a decorator adds to any command."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import TYPE_CHECKING, Annotated, Any

import typer

from loadatlas.datasets.errors import InputError

if TYPE_CHECKING:
    from loadatlas.datasets.records import RecordSpec, VariableSpec
    from loadatlas.datasets.tables import TableOptions

Command = Callable[..., None]


def _text(metavar: str, meaning: str) -> Any:
    return Annotated[str | None, typer.Option(metavar=metavar, help=meaning)]


_TABLE_FLAGS = {
    "sheet": _text("NAME", "The worksheet, by name or number."),
    "encoding": _text("NAME", "The text encoding, such as cp1251."),
    "separator": _text("CHAR", "What stands between cells: a character, tab or space."),
    "decimal": _text(".|,", "The decimal mark."),
    "day_first": Annotated[
        bool | None, typer.Option("--day-first/--month-first", help="How to read 03/04/2011.")
    ],
    "date_format": _text("PATTERN", "The spelling of dates, such as %d.%m.%y."),
    "header_row": Annotated[
        int | None, typer.Option(min=0, metavar="LINE", help="The line of the column names; 0 for none.")
    ],
    "missing": Annotated[
        list[str] | None, typer.Option(metavar="TEXT", help="A code for no value. Repeatable.")
    ],
    "zero": Annotated[
        list[str] | None, typer.Option(metavar="TEXT", help="A code for zero, such as -1. Repeatable.")
    ],
    "flag_column": _text("COLUMN", "The column whose text rejects a row's values."),
    "good_flag": Annotated[
        list[str] | None, typer.Option(metavar="TEXT", help="A flag that leaves a value in. Repeatable.")
    ],
}
_RECORD_FLAGS = {
    "variable": Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME[=COLUMN][:UNIT]",
            help="A variable to read, such as snow_depth=hs:cm. The column * means one per station.",
        ),
    ],
    "averaging_s": Annotated[
        float | None, typer.Option(metavar="SECONDS", help="The time over which wind_speed is averaged.")
    ],
    "daily_peak": Annotated[bool, typer.Option("--daily-peak", help="Each wind_speed is the day's highest.")],
    "format": _text("NAME", "The publisher's format, or table. By default it is recognised."),
    "station_id": _text("ID", "The station, in place of the file's name."),
    "station_column": _text("COLUMN", "The column of station ids."),
    "time_column": _text("COLUMN", "The column of dates or times; or several, as in year,month,day,hour."),
    "box": _text("W,S,E,N", "The cells or stations of a NetCDF file to read, in degrees."),
}


def with_table_options(command: Command) -> Command:
    """Give a command the table flags. It receives them as its keyword argument ``options``."""
    return _with_flags(command, "options", _TABLE_FLAGS, _table_options)


def with_record_options(command: Command) -> Command:
    """Give a command the table and record flags. It receives them as its keyword argument ``spec``."""
    return _with_flags(command, "spec", _RECORD_FLAGS | _TABLE_FLAGS, _record_spec)


def _with_flags(
    command: Command, target: str, flags: Mapping[str, Any], build: Callable[..., object]
) -> Command:
    own = [each for each in inspect.signature(command).parameters.values() if each.name != target]
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
        for name, annotation in flags.items()
    ]

    @wraps(command)
    def run(**given: Any) -> None:
        built = build(**{name: given.pop(name, None) for name in flags})
        command(**given, **{target: built})

    run.__dict__["__signature__"] = inspect.Signature([*own, *added])
    run.__annotations__ = {each.name: each.annotation for each in [*own, *added]}
    return run


def _table_options(
    missing: list[str] | None, zero: list[str] | None, good_flag: list[str] | None, **keys: Any
) -> "TableOptions":
    from loadatlas.datasets.tables import TableOptions

    return TableOptions(
        missing=tuple(missing or ()), zero=tuple(zero or ()), good_flags=tuple(good_flag or ()), **keys
    )


def _record_spec(
    variable: list[str] | None, averaging_s: float | None, daily_peak: bool | None, **keys: Any
) -> "RecordSpec":
    from loadatlas.datasets.records import RecordSpec

    table = _table_options(**{name: keys.pop(name) for name in _TABLE_FLAGS})
    wind = {"averaging_s": averaging_s, "is_daily_peak": daily_peak or None}
    variables = tuple(_variable_spec(text, wind) for text in variable or ())
    if (averaging_s is not None or daily_peak) and all(each.variable != "wind_speed" for each in variables):
        raise InputError("--averaging-s and --daily-peak describe wind_speed. Add --variable wind_speed.")
    return RecordSpec(variables=variables, table=table, box=_box(keys.pop("box")), **keys)


def _box(text: str | None) -> tuple[float, float, float, float] | None:
    if text is None:
        return None
    try:
        west, south, east, north = map(float, text.split(","))
    except ValueError:
        raise InputError(
            "--box takes four numbers: west,south,east,north, as in --box=-80,43,-70,50."
        ) from None
    return west, south, east, north


def _variable_spec(text: str, wind: Mapping[str, Any]) -> "VariableSpec":
    from loadatlas.datasets.records import VariableSpec

    place, unit = text.rsplit(":", 1) if ":" in text else (text, "")
    name, _, column = (part.strip() for part in place.partition("="))
    return VariableSpec(name, column or None, unit.strip() or None, **(wind if name == "wind_speed" else {}))
