"""Dates and times in their usual spellings."""

import calendar
import re
from contextlib import suppress
from datetime import date, datetime
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike, NDArray

from loadatlas.datasets.tables.numbers import MISSING_TEXTS, CellError, cast_or_none

Times = NDArray[np.datetime64]
Floats = NDArray[np.float64]

_MONTH_STARTS = (
    "jan січ янв",
    "feb лют фев",
    "mar бер мар",
    "apr кві апр",
    "may тра май мая",
    "jun чер июн",
    "jul лип июл",
    "aug сер авг",
    "sep вер сен",
    "oct жов окт",
    "nov лис ноя",
    "dec гру дек",
)
MONTHS = {start: month for month, starts in enumerate(_MONTH_STARTS, 1) for start in starts.split()}

_CLOCK = (
    r"(?:(?:t|,? +|_)(?P<hour>\d{1,2})(?:[:.](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?)?"
    r" ?(?P<half>[ap]m)? ?(?:z|utc|gmt|(?P<zone_hour>[-+]\d\d):?(?P<zone_minute>\d\d)?)?)?$"
)
_YEAR = r"(?P<year>\d{4})(?: ?[рг]\.?| року)?"
_WEEKDAY = "(?:[a-zа-ї]+,? )?"
_MONTH_NAME = "(?P<name>[a-zа-ї]{3})[a-zа-ї]*"
_SPELLINGS = (
    r"^(?P<year>\d{4})[-/. ](?P<month>\d{1,2})[-/. ](?P<day>\d{1,2})" + _CLOCK,
    r"^(?P<first>\d{1,2})(?P<gap>[-/. ]) ?(?P<other>\d{1,2})[-/. ] ?" + _YEAR + _CLOCK,
    r"^(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)"
    r"(?:\.0+|[t ]?(?P<hour>\d\d):?(?P<minute>\d\d)?:?(?P<second>\d\d)?z?)?$",
    rf"^{_WEEKDAY}(?P<day>\d\d?)(?:st|nd|rd|th)?[-/. ]*{_MONTH_NAME}[-/., ]*" + _YEAR + _CLOCK,
    rf"^{_WEEKDAY}{_MONTH_NAME}[-/. ]*(?P<day>\d\d?)(?:st|nd|rd|th)?[-/, ]+" + _YEAR + _CLOCK,
    rf"^(?P<year>\d{{4}})[-/ ]{_MONTH_NAME}[-/ ](?P<day>\d\d?)" + _CLOCK,
    r"^(?P<serial>\d{5}(?:[.,]\d+)?)$",
)
_FIELDS = ("year", "month", "day", "hour", "minute", "second", "zone_s")
_SPREADSHEET_EPOCH = np.datetime64("1899-12-30", "s")
_MANY_DAYS = 1000
_FIRST_LISTED, _END_OF_LIST = date(1850, 1, 1), date(2101, 1, 1)
_SECONDS = pa.timestamp("s")
_DAY_S = 86_400
_FIRST_YEAR, _LAST_YEAR = 1600, 2400
# Looking a month up is several times faster than numpy's calendar.
_CALENDAR = np.arange(np.datetime64(f"{_FIRST_YEAR}-01"), np.datetime64(f"{_LAST_YEAR + 1}-02"))
_FIRST_DAYS = _CALENDAR.astype("datetime64[D]").astype(np.int64)
_MONTH_DAYS = np.diff(_FIRST_DAYS)


def compose(
    year: ArrayLike,
    month: ArrayLike,
    day: ArrayLike,
    hour: ArrayLike = 0,
    minute: ArrayLike = 0,
    second: ArrayLike = 0,
) -> Times:
    """Times from their parts; NaT where the parts are not a date. Hour 24 is the next midnight."""
    parts = np.broadcast_arrays(*map(np.asarray, (year, month, day, hour, minute, second)))
    ranges = ((_FIRST_YEAR, _LAST_YEAR), (1, 12), (1, 31), (0, 24), (0, 59), (0, 60))
    valid = np.ones(parts[0].shape, dtype=bool)
    for part, (low, high) in zip(parts, ranges, strict=True):
        valid &= (part >= low) & (part <= high) & (part == np.floor(part))
    y, m, d, h, mi, s = (
        np.where(valid, part, low).astype(np.int64) for part, (low, _) in zip(parts, ranges, strict=True)
    )
    valid &= d <= days_in_month(y, m)
    days = _FIRST_DAYS[(y - _FIRST_YEAR) * 12 + m - 1] + d - 1
    times = np.asarray(days * _DAY_S + h * 3600 + mi * 60 + s).view("datetime64[s]")
    return np.where(valid, times, np.datetime64("NaT", "s"))


def days_in_month(year: NDArray[np.integer], month: NDArray[np.integer]) -> NDArray[np.int64]:
    """Of months that exist."""
    return np.asarray(_MONTH_DAYS[(year - _FIRST_YEAR) * 12 + month - 1])


def all_midnight(time: Times) -> bool:
    seconds = time.view(np.int64)
    return not (seconds[:16] % _DAY_S).any() and not (seconds % _DAY_S).any()


def typed_times(column: pa.Array) -> Times:
    """Arrow dates or timestamps. Zoned times become UTC, unless they are the zone's midnights."""
    if pa.types.is_timestamp(column.type) and column.type.tz is not None:
        local = typed_times(pc.local_timestamp(column))
        if all_midnight(local[~np.isnat(local)]):
            return local
    stamps = column if column.type == _SECONDS else column.cast(_SECONDS, safe=False)
    return np.asarray(stamps.to_numpy(zero_copy_only=False, writable=True))


def parse_times(cells: pa.Array, *, day_first: bool | None, date_format: str | None) -> Times:
    """Times from text; NaT for an empty cell."""
    if date_format is not None:
        return _by_format(cells, date_format)
    if (time := _plain_times(cells)) is not None and (time >= np.datetime64(str(_FIRST_YEAR))).all():
        return time
    encoded = cells.dictionary_encode()
    codes = encoded.indices.to_numpy()
    try:
        return np.asarray(
            _by_spelling(pc.utf8_lower(pc.utf8_trim_whitespace(encoded.dictionary)), day_first)[codes]
        )
    except CellError as error:
        raise CellError(int(np.argmax(codes == error.row)), str(error)) from None


def iso_stamps(cells: pa.Array) -> pa.Array | None:
    """Arrow timestamps from text; None unless every cell is an ISO date or time.

    Most daily records have a row for every day. To compare them with the calendar is quicker than to parse.
    """
    if len(cells) >= _MANY_DAYS:
        with suppress(TypeError, ValueError):
            start = (date.fromisoformat(cells[0].as_py()) - _FIRST_LISTED).days
            texts, stamps = (each.slice(max(start, 0), len(cells)) for each in _all_days())
            if cells.equals(texts):
                return stamps
    return cast_or_none(cells, _SECONDS)


@cache
def _all_days() -> tuple[pa.Array, pa.Array]:
    """The days of the weather services, as text and as timestamps."""
    days = pa.array(np.arange(str(_FIRST_LISTED), str(_END_OF_LIST), dtype="datetime64[D]"))
    return days.cast(pa.string()), days.cast(_SECONDS)


def _plain_times(cells: pa.Array) -> Times | None:
    """A column of ISO times or of dates such as 20110403, parsed in one go."""
    if (stamps := iso_stamps(cells)) is not None:
        return typed_times(stamps)
    if (numbers := cast_or_none(cells, pa.int32())) is None:
        return None
    compact = numbers.to_numpy()
    return compose(compact // 10_000, compact // 100 % 100, compact % 100)


def _by_spelling(cells: pa.Array, day_first: bool | None) -> Times:
    fields = {name: np.zeros(len(cells)) for name in _FIELDS}
    filled = ~pc.is_in(cells, pa.array(sorted(MISSING_TEXTS))).to_numpy(zero_copy_only=False)
    pending = np.flatnonzero(filled)
    for pattern in _SPELLINGS:
        if not len(pending):
            break
        found = pc.extract_regex(cells.take(pending), pattern)
        hit = found.is_valid().to_numpy(zero_copy_only=False)
        if hit.any():
            for name, values in _fields(found.drop_null(), pending[hit], day_first).items():
                fields[name][pending[hit]] = values
        pending = pending[~hit]
    zone_s = fields.pop("zone_s")
    time = compose(**fields)
    if (bad := filled & np.isnat(time)).any():
        row = int(np.argmax(bad))
        raise CellError(row, _not_a_date(cells[row].as_py()))
    return time if all_midnight(time[filled]) else time - zone_s.astype("timedelta64[s]")


def _not_a_date(text: str) -> str:
    if re.fullmatch(r"\d{4}([-/.]\d{1,2})?", text):
        return "names no day. Records need a date for each value; yearly maxima go under [[maxima]]."
    if re.match(r"\d{1,2}[-/. ]\w+[-/. ]\d\d\b", text):
        remedy = 'Write the century, or set date_format = "%d.%m.%y" or the like (--date-format).'
        return f"has a two-digit year. {remedy}"
    return "is not a date. Write it as 2011-04-03, or set date_format (--date-format)."


def _fields(found: pa.StructArray, rows: NDArray[np.intp], day_first: bool | None) -> dict[str, Floats]:
    texts = {field.name: found.field(field.name) for field in found.type}

    def number(name: str) -> Floats:
        text = pc.replace_substring(texts[name], ",", ".")
        return np.asarray(pc.if_else(pc.equal(text, ""), "0", text).cast(pa.float64()))

    if "serial" in texts:
        return _serial_fields(number("serial"))
    fields = {name: number(name) for name in _FIELDS if name in texts}
    if "name" in texts:
        fields["month"] = np.array([MONTHS.get(name, 0) for name in texts["name"].to_pylist()], dtype=float)
    if "first" in texts:
        first, other = number("first"), number("other")
        if day_first is None:
            day_first = _is_day_first(first, other, rows, dotted=pc.all(pc.equal(texts["gap"], ".")).as_py())
        fields["day"], fields["month"] = (first, other) if day_first else (other, first)
    if "half" in texts:
        am, pm = (np.asarray(pc.equal(texts["half"], half)) for half in ("am", "pm"))
        fields["hour"] = np.where(am | pm, fields["hour"] % 12 + 12 * pm, fields["hour"])
        hours = number("zone_hour")
        fields["zone_s"] = 3600 * hours + np.copysign(60 * number("zone_minute"), hours)
    return fields


def _serial_fields(days: Floats) -> dict[str, Floats]:
    time = _SPREADSHEET_EPOCH + (np.round(days * 1440) * 60).astype("timedelta64[s]")
    return {name: np.asarray(getattr(pc, name)(pa.array(time)), dtype=float) for name in _FIELDS[:5]}


def _is_day_first(first: Floats, other: Floats, rows: NDArray[np.intp], *, dotted: bool) -> bool:
    """Settled by any number over 12. Dates with dots have the day first by custom."""
    day_leads, month_leads = first > 12, other > 12
    if day_leads.any() or month_leads.any():
        return bool(day_leads.sum() >= month_leads.sum())
    if dotted or (first == other).all() or not (first * other).all():
        return True
    k = int(np.argmax(first != other))
    a, b = int(first[k]), int(other[k])
    readings = f"{a} {calendar.month_name[b]} or {b} {calendar.month_name[a]}"
    remedy = "Set day_first = true or false (--day-first or --month-first)."
    raise CellError(int(rows[k]), f"could be {readings}. {remedy}")


def _by_format(cells: pa.Array, date_format: str) -> Times:
    time = np.full(len(cells), np.datetime64("NaT", "s"))
    now = datetime.now()
    for row, text in enumerate(pc.utf8_trim_whitespace(cells).to_pylist()):
        if text.casefold() in MISSING_TEXTS:
            continue
        try:
            moment = datetime.strptime(text, date_format).replace(tzinfo=None)
        except (ValueError, re.error):
            raise CellError(
                row, f'does not fit date_format = "{date_format}". Correct one of them.'
            ) from None
        # Observations lie in the past, so 61 is 1961.
        time[row] = moment.replace(year=moment.year - 100) if "%y" in date_format and moment > now else moment
    return time
