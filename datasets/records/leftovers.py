"""Warnings for the columns of a user's table that look as if they matter, and are not used."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from loadatlas.datasets.records.spec import how_to_name
from loadatlas.datasets.records.vocabulary import resembled
from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.header import is_value
from loadatlas.datasets.tables.names import heading
from loadatlas.datasets.tables.numbers import is_missing
from loadatlas.datasets.units import kind_of
from loadatlas.wording import some

_ABOUT_LOADS = {
    "snow": re.compile(
        r"snow|\bswe\b|сніг|снег|schnee|neige|nieve|\bneve\b|snö|snø|\blum(i|en)|śnie[gż]|sníh|sneeuw|積雪"
    ),
    "wind": re.compile(
        r"\bwind(s|speed|g\w+)?\b|gust|віт[ер]|вет[ер]|böe|\bvento?\b|rafale|viento|vind|tuul|wiatr|風速"
    ),
    "ice": re.compile(r"\bice\b|ожелед"),
}
_SOMETHING_ELSE = re.compile(
    r"wind run"
    r"|soil|dew|chill|wet|grass|ground t|sea\b|water t|apparent|feels|fall|new\b|fresh|density|flag|qc\b"
    r"|quality|unit|\btime\b|days|total snow$|neige tot|monthly|backup|indicateur|品質|均質"
    r"|index|ґрунт|грунт|почв|роси|росы|щільн"
)
_ABOUT_HOURS = re.compile(
    r"\b(hours?|hr|hh|hhmm|time|tid|klo|heure|uhrzeit|stunde|hora|godzina|час|година)\b"
)
_ABOUT_STATIONS = re.compile(
    r"(\w+ )*?(\w*station|stasjon|\w*станц\w+|site|stn|gauge|estaci[oó]n|stacja|stanice|poste|location"
    r"|stacija|stotis|jaam|asema|állomás|sta[țţt]i[ae]|stazione|estação|istasyon|messort|indicativo|地点)"
    r"( (id|no|nr|number|code|name))?"
)
_YEAR_OR_MONTH = re.compile(r"(1[89]|20)\d\d([01]\d)?")
_FEWEST_ROWS_EACH = 2


def unread_loads(
    source: str, names: Sequence[str], read: Collection[str], *, by_family: bool = False
) -> list[str]:
    """``read`` are the variables that other columns give. Beside those, another temperature is no news.

    With ``by_family``, nor is another column of snow or wind, of which a service's export has many.
    """
    families = {variable.partition("_")[0] for variable in read}
    found = [name for name in names if _is_about_loads(name, families, by_family)]
    if not found:
        return []
    shown = some([f'"{name}"' for name in found], 8)
    remedy = how_to_name(found[0]).replace("Set", "To read a column, set", 1)
    return [f"{source}: not read, though it may hold a load: {shown}. {remedy}"]


def _is_about_loads(name: str, read: Collection[str], by_family: bool) -> bool:
    words, unit = " ".join(heading(name).words), heading(name).unit
    if _SOMETHING_ELSE.search(words):
        return False
    family = (resembled(name) or "").partition("_")[0]
    family = family or next((each for each, about in _ABOUT_LOADS.items() if about.search(words)), "")
    family = family or ("wind" if unit and kind_of(unit) == "speed" else "")
    return bool(family) and not (family in read and (by_family or family == "temperature"))


def may_name_hours(name: str) -> bool:
    return heading(name).unit is None and _ABOUT_HOURS.search(" ".join(heading(name).words)) is not None


def may_name_stations(name: str) -> bool:
    return heading(name).unit is None and _ABOUT_STATIONS.fullmatch(" ".join(heading(name).words)) is not None


def unused_stations(table: Table, names: Sequence[str]) -> list[str]:
    """For a table that is read as one station: the columns that are named so, or part it into blocks."""
    found = [name for name in names[:50] if may_name_stations(name) or _parts_into_blocks(table, name)]
    return [
        f'{table.source}: "{name}" may name stations, but all rows are read as one station. If it does, set '
        f'station_column = "{name}" (--station-column).'
        for name in found[:2]
    ]


def _may_be_id(cell: str) -> bool:
    return cell.strip().isdecimal() or not is_value(cell)


def _parts_into_blocks(table: Table, name: str) -> bool:
    if not len(table) or heading(name).unit or not table.holds(name, _may_be_id):
        return False
    texts, codes = table.labels(name)
    is_named = all(len(text) > 2 and not is_missing(text) for text in texts)
    is_named &= not all(_YEAR_OR_MONTH.fullmatch(text) for text in texts)
    blocks = np.count_nonzero(np.diff(codes)) + 1
    return is_named and 1 < len(texts) == int(blocks) <= len(table) / _FEWEST_ROWS_EACH


def unused_hours(table: Table, names: Sequence[str]) -> list[str]:
    """For a table whose times are whole days."""
    found = [name for name in names if may_name_hours(name) and len(heading(name).words) <= 2]
    return [
        f'{table.source}: "{name}" may give the hour, but is not used. If it does, name it after the '
        "columns of the date in time_column (--time-column)."
        for name in found[:1]
        if not len(table) or table.holds(name, is_value)
    ]
