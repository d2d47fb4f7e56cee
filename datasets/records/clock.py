"""The time of each row of a table, from one column or several."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.header import is_date_like
from loadatlas.datasets.tables.names import heading
from loadatlas.datasets.tables.times import MONTHS, Floats, Times, all_midnight, compose

_STAMP = (
    "datetime",
    "timestamp",
    "date and time",
    "дата і час",
    "дата та час",
    "дата час",
    "date",
    "дата",
    "yyyymmdd",
    "aaaammjj",
    "datum",
    "fecha",
)
_ZONE = re.compile(r" (utc|gmt|lst|ut|cet|local( standard)?( time)?)$")
YEAR_NAMES = ("year", "yr", "yyyy", "рік", "год", "jahr", "année", "año", "rok", "vuosi", "år")
MONTH_NAMES = (
    "month",
    "mon",
    "mo",
    "місяць",
    "месяц",
    "monat",
    "mois",
    "mes",
    "miesiąc",
    "kuukausi",
    "månad",
    "měsíc",
)
DAY_NAMES = ("day", "dy", "день", "число", "tag", "jour", "día", "dzień", "päivä", "dag", "den")
_TIME = ("time", "time utc", "local time", "час", "время", "tid", "zeit", "uhrzeit", "aika", "klo")
_HOUR = ("hour", "hr", "hh", "hour utc", "година", "строк", "термін", "hhmm", "heure", "hora", "godzina")
_MINUTE = ("minute", "хвилина")
_ABOUT_TIME = {"date", "time", "datetime", "timestamp", "дата", "час", "datum", "valid"}
_CLOCK_TIME = re.compile(r" *[012]?\d:[0-5]\d(:\d\d)? *")
_OF_A_PEAK = re.compile("max|min|peak|gust|sun|duration|макс|мін|порив", re.I)
_TIME_OF_DAY = re.compile(r"(\d{1,2})(?:[:.](\d\d)(?::\d\d)?|\.0|(\d\d))? ?([ap]m)?", re.I)


@dataclass(frozen=True)
class Clock:
    date: tuple[str, ...]
    """One column of dates or full times, or three: year, month and day."""
    hour: str | None = None
    minute: str | None = None

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(name for name in (*self.date, self.hour, self.minute) if name)


def find_clock(table: Table, time_column: str | Sequence[str] | None) -> Clock:
    if len(named := _named(table, time_column)) > 1:
        return clock_of(named)
    stamp = named[0] if named else _find(table, _STAMP)
    parts = _date_parts(table)
    time = _find(table, _TIME)
    if stamp is None and len(parts) == 3:
        date = tuple(parts)
    else:
        date = (
            stamp or _dates_by_content(table, time, has_year=table.find(*YEAR_NAMES, "water year", "winter")),
        )
    hour = next((name for name in (_find(table, _HOUR), time) if name and name not in date), None)
    hour = hour or _hours_by_content(table, date)
    return Clock(date, hour, table.find(*_MINUTE) if hour else None)


def clock_of(columns: Sequence[str]) -> Clock:
    """From a date, or a year, month and day, followed by an hour and a minute if there are any."""
    count = 1 if len(columns) < 3 else 3
    return Clock(tuple(columns[:count]), *columns[count:])


def _named(table: Table, given: str | Sequence[str] | None) -> list[str]:
    if isinstance(given, str):
        given = [given] if "," not in given or table.find(given) else given.split(",")
    if len(given or ()) > 5:
        raise InputError("time_column names at most five columns: year, month, day, hour and minute.")
    return [table.column(name.strip()) for name in given or ()]


def _find(table: Table, synonyms: Sequence[str]) -> str | None:
    """Also with a time zone after the name, as in ``Time (LST)``."""
    zoned = (name for name in table.names[:50] if _ZONE.search(" ".join(heading(name).words)))
    bare = {_ZONE.sub("", " ".join(heading(name).words)).replace(" ", ""): name for name in zoned}
    return table.find(*synonyms) or next((bare[each] for each in synonyms if each in bare), None)


def _date_parts(table: Table) -> list[str]:
    """``m`` and ``d`` could be anything, except right after the year."""
    year, month, day = (table.find(*names) for names in (YEAR_NAMES, MONTH_NAMES, DAY_NAMES))
    for k, name in enumerate(table.names[:50] if not (year and month and day) else ()):
        following = [each.casefold() for each in table.names[k + 1 : k + 3]]
        if (name == year or name.casefold() in ("y", "yy")) and following in (["m", "d"], ["mm", "dd"]):
            return list(table.names[k : k + 3])
    return [name for name in (year, month, day) if name]


def holds_clock_times(table: Table, name: str) -> bool:
    return table.holds(name, lambda cell: _CLOCK_TIME.fullmatch(cell) is not None)


def _hours_by_content(table: Table, date: tuple[str, ...]) -> str | None:
    """The only column of clock times, if the days repeat. Beside daily rows it is the time of a peak."""
    if len(table) < 2 or not any(
        len(set(table.cells(name)[:3].to_pylist())) < min(3, len(table)) for name in date[-1:]
    ):
        return None
    clocks = [name for name in table.names[:50] if name not in date and holds_clock_times(table, name)]
    is_of_a_peak = any(_OF_A_PEAK.search(name) for name in clocks)
    return clocks[0] if len(clocks) == 1 and not is_of_a_peak else None


def _dates_by_content(table: Table, time: str | None, has_year: str | None) -> str:
    if not len(table) and time and sum(bool(_ABOUT_TIME & set(heading(n).words)) for n in table.names) == 1:
        return time
    dated = [name for name in table.names[:50] if len(table) and table.holds(name, is_date_like)]
    named = [name for name in table.names if _ABOUT_TIME & set(heading(name).words)]
    found = dated or named
    if len(found) == 1 and not (has_year and found[0] != time):
        return found[0]
    cause = "several columns hold dates" if len(found) > 1 else "no column gives each row's date"
    maxima = " A table of one value a year goes under [[maxima]]." if has_year else ""
    choices = suggestion("", found or table.names)
    remedy = f"Set time_column (--time-column) to one column, or to YEAR,MONTH,DAY. {choices}{maxima}"
    raise InputError.at(table.source, f"{cause}. {remedy}")


def read_clock(table: Table, clock: Clock) -> Times:
    """Each row's time; NaT where a row has none."""
    if len(clock.date) == 1:
        time = table.times(clock.date[0])
    else:
        year, month, day = clock.date
        time = compose(_years(table, year), _months(table, month), table.numbers(day))
    if clock.hour is None or not all_midnight(time[~np.isnat(time)]):
        return time
    minutes = _minutes_of_day(table, clock.hour) + (table.numbers(clock.minute) if clock.minute else 0)
    return np.asarray(time + (60 * minutes).astype("timedelta64[s]"))


def _years(table: Table, column: str) -> Floats:
    years = table.numbers(column)
    if not (short := (years >= 0) & (years < 100)).any():
        return years
    if "%y" not in (table.options.date_format or ""):
        remedy = 'Write the century, or set date_format = "%y" (--date-format) for the last 100 years.'
        raise table.cell_error(column, int(np.argmax(short)), f"is a two-digit year. {remedy}")
    now = datetime.now().year
    return np.where(short, now - (now - years) % 100, years)


def _months(table: Table, column: str) -> Floats:
    if table.holds_numbers(column):
        return table.numbers(column)
    names, codes = table.labels(column)
    return np.array([MONTHS.get(name[:3].casefold(), np.nan) for name in names])[codes]


def _minutes_of_day(table: Table, column: str) -> Floats:
    texts, codes = table.labels(column)
    minutes = np.full(len(texts), np.nan)
    # Among 0300 and 1230, the numbers 0 and 30 are also hours and minutes run together.
    run_together = any(text.isdecimal() and len(text) > 2 for text in texts)
    for k, text in enumerate(texts):
        clock = re.sub(r"^\d{4}-\d\d-\d\d[ T]|(?<=:\d\d)\.0+$", "", text)
        match = _TIME_OF_DAY.fullmatch(clock.zfill(4) if run_together and clock else clock)
        if match and int(match[1]) <= 24 and (minute := int(match[2] or match[3] or 0)) < 60:
            hour = int(match[1]) % 12 + 12 * (match[4].lower() == "pm") if match[4] else int(match[1])
            minutes[k] = 60 * hour + minute
        elif text:
            raise table.cell_error(
                column, int(np.argmax(codes == k)), "is not a time of day. Write it as 15:00."
            )
    return minutes[codes]
