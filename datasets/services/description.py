"""What there is to say about a service's export.

Columns are named by regular expressions over their words: in lower case, one space apart, without the unit
and the punctuation. So ``Snow on Grnd (cm)`` is ``snow on grnd``, however a program has respelled it.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from loadatlas.datasets.tables.names import heading

MISSING, ZERO = "missing", "zero"
"""What a quality code may mean, besides a reason to doubt the value."""
NEXT_COLUMN = "next"
HOUR_S = 3600.0


def words(name: str) -> str:
    return " ".join(heading(name).words)


@dataclass(frozen=True)
class Column:
    pattern: str
    variable: str
    unit: str = ""
    """The publisher's unit, for a file that states none."""
    averaging_s: float | None = None
    is_peak: bool = False
    """The highest mean since the row before. A gust is the day's peak wherever the rows are days."""
    daily: bool | None = None
    """Whether it means this only in a table of days (True), or only in one of hours (False)."""
    sums_up_day: bool = False
    """It stands among hourly rows, but speaks of the whole day."""
    about: str = ""
    """What the legend must say of it."""
    times: str = ""
    """The column of depths by which it is multiplied."""
    hours: str = ""
    """The column that gives each row's averaging time, in hours."""
    flag: str = ""
    """Why none of its values is fit for a load."""


@dataclass(frozen=True, eq=False)
class Service:
    name: str
    evidence: tuple[str, ...]
    """Columns that no other table has together."""
    clock: tuple[tuple[str, ...], ...]
    """The ways in which the time is given: a date and perhaps an hour, or year, month, day and hour."""
    columns: tuple[Column, ...]
    """The preferred one first, where several give one variable."""
    station: str = ""
    id_digits: int = 0
    """Spreadsheets and some products drop an id's leading zeros."""
    site: tuple[str, str, str, str] = ("name|station name", "latitude( y)?", "longitude( x)?", "elevation")
    station_in_name: str = ""
    """Parts a column's name into ``station`` and ``name``, where stations stand side by side."""
    preamble: tuple[str, ...] = ()
    """Patterns for the lines above the header, whose cells are joined by ``|``. Their groups are station,
    name, latitude, longitude and elevation."""
    signature: str = ""
    """What those lines must hold, where the columns are too plain to be evidence."""
    legend: str = ""
    """Finds a column's ``name``, ``unit`` and perhaps ``about`` in those lines."""
    quality: str = ""
    """The column of a value's code, with ``{}`` for the words of the value's column; or ``NEXT_COLUMN``."""
    codes: Mapping[str, str] = field(default_factory=dict)
    """The meaning of each pattern of codes. Any other code leaves its value as it is."""
    superseded: tuple[str, str] | None = None
    """A column, and its text in rows that give way to others where there are any."""
    missing: tuple[str, ...] = ()
    zero: tuple[str, ...] = ()
    """Codes for bare ground, and the like."""
    unit_systems: tuple[tuple[str, float, float, Mapping[str, str]], ...] = ()
    """A column, the range of its median, and the units by variable that this shows."""
    stamps_days: bool = False
    """Daily rows have a clock time too, which says nothing."""
    is_monthly: bool = False
    is_modelled: bool = False
    has_stacked_header: bool = False
    """Stations are named above the header, and further rows below it complete its names."""
    first_row: bytes = b""
    """For a file without a header: the pattern of a row. Its columns are ``names``."""
    names: tuple[str, ...] = ()
    encoding: str | None = None

    def is_shown_by(self, spelled: Sequence[str], preamble: str) -> bool:
        return (
            bool(self.evidence)
            and all(position(spelled, pattern) is not None for pattern in self.evidence)
            and any(position(spelled, f"(.+ )?({each.pattern})") is not None for each in self.columns)
            and re.search(self.signature, preamble) is not None
        )


def position(spelled: Sequence[str], pattern: str) -> int | None:
    """The first column whose words fit a pattern."""
    fits = re.compile(pattern).fullmatch
    return next((k for k, each in enumerate(spelled) if fits(each)), None) if pattern else None
