"""The members of a check: itself, its ``[[members]]``, or the rows of a table."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.base.toml_file import validated
from loadatlas.pipelines.project.settings.checks.keys import Keys
from loadatlas.pipelines.project.settings.checks.tables import CheckKeys, KindKeys, merged

if TYPE_CHECKING:
    from loadatlas.datasets.tables import Table, TableOptions

_NAME_COLUMNS = ("id", "member", "mark")
_TEXT_KEYS = ("name", "station", "material", "group")
_MOST_ERRORS = 5


@dataclass(frozen=True)
class Member:
    name: str
    keys: Keys
    place: str
    """Where it is written, for messages."""
    notes: tuple[str, ...] = ()
    """What the reader of its table has to say. The first member of a table carries it."""


def members_of(
    check: CheckKeys, path: Path, name: str, options: "TableOptions | None" = None
) -> list[Member]:
    """``name`` is that of the whole check, and stands in for the names that its members lack."""
    if check.members is None:
        return [Member(name, check.shared, str(path))]
    notes: list[str] = []
    if isinstance(check.members, list):
        rows = [(own, f"{path}: members[{number}]") for number, own in enumerate(check.members, 1)]
    else:
        rows = _rows(check.members, options or check.table_options(), notes)
    members = [
        Member(
            str(own.get("name", f"{name} {number}")),
            merged(check.shared, own),
            place,
            tuple(notes * (number == 1)),
        )
        for number, (own, place) in enumerate(rows, 1)
    ]
    if isinstance(check.members, Path):
        _refuse_bad_rows(members)
    return members


def causes(keys: Keys) -> list[str]:
    """What is wrong with the keys of one member, in the words of any other TOML error."""
    nowhere = Path("keys")
    try:
        validated(keys, KindKeys, nowhere)
    except InputError as error:
        return [line.removeprefix(f"{nowhere}: ") for line in str(error).splitlines()]
    return []


def refuse(faults: list[tuple[str, str]]) -> None:
    """Raise the first few of the causes, each once and with its place."""
    first_places = {cause: place for place, cause in reversed(faults)}
    lines = [f"{place}: {cause}" for place, cause in faults if first_places[cause] == place]
    if lines:
        raise InputError("\n".join(lines[:_MOST_ERRORS]))


def uniquely_named(members: list[Member]) -> list[Member]:
    seen: Counter[str] = Counter()
    named = []
    for member in members:
        seen[member.name] += 1
        named.append(
            member if seen[member.name] == 1 else replace(member, name=f"{member.name} ({seen[member.name]})")
        )
    return named


def _refuse_bad_rows(members: list[Member]) -> None:
    refuse([(member.place, cause) for member in members for cause in causes(member.keys)])


def _rows(path: Path, options: "TableOptions", notes: list[str]) -> list[tuple[dict[str, Any], str]]:
    from loadatlas.datasets.tables import read_table
    from loadatlas.datasets.values.flags import flag_columns

    table = read_table(path, options)
    notes += table.notes
    about = {each for name in table.names for each in flag_columns(table.names, name)[0]}
    about |= {table.column(options.flag_column)} if options.flag_column else set()
    keys = {name: _key(name) for name in table.names if name not in about}
    if repeated := [key for key, count in Counter(keys.values()).items() if count > 1]:
        raise InputError.at(table.source, f'two columns give "{".".join(repeated[0])}". Keep one.')
    rows: list[dict[str, Any]] = [{} for _ in range(len(table))]
    for name, key in keys.items():
        for position, value in enumerate(_cells(table, name, key[-1], notes)):
            if value is not None:
                rows[position] = merged(rows[position], _nested(key, value))
    found = [
        (row, str(table.error(position, "")).removesuffix(": ")) for position, row in enumerate(rows) if row
    ]
    if not found:
        raise InputError.at(table.source, "there are no members under the header. Add a row for each.")
    return found


def _nested(key: tuple[str, ...], value: float | str) -> Keys:
    return {key[0]: _nested(key[1:], value) if key[1:] else value}


def _key(column: str) -> tuple[str, ...]:
    """``Span (m)`` is span_m, and ``snow_pa.station`` a key of an inline table."""
    from loadatlas.datasets.tables.names import words_of

    key = tuple("_".join(words_of(part)) for part in column.split("."))
    return ("name",) if len(key) == 1 and key[0] in _NAME_COLUMNS else key


def _cells(table: "Table", column: str, key: str, notes: list[str]) -> list[float | str | None]:
    from loadatlas.datasets.values import required

    if key not in _TEXT_KEYS and table.holds_numbers(column):
        values = required(table, column, notes).values
        return [None if math.isnan(value) else value for value in values.tolist()]
    return [text or None for text in table.text(column).tolist()]
