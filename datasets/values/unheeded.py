"""Warnings for columns of any name whose cells reject values or state units, and which nothing uses."""

import re
from collections.abc import Collection, Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from loadatlas.datasets.tables import Table
from loadatlas.datasets.tables.names import heading
from loadatlas.datasets.tables.numbers import is_missing
from loadatlas.datasets.units import canonical, kind_of
from loadatlas.datasets.values.flags import how_to_flag

_FAULT = (
    r"(^|[^\pL])(reject|invalid|not valid|erron|error|suspect|doubtful|dubious|faulty|discard|exclude"
    r"|unreliable|wrong|(bad|void)($|[^\pL ])|ungültig|fehlerhaft|verworfen|douteu|rejet|rechazad|dudos"
    r"|błędn|odrzuc|брак|відбрак|помилк|сумнів|недійсн|ошиб|сомнит)"
)
_NAMED_FOR_VALIDITY = re.compile("(is)?(valid|accepted|approved|usable|ok|good|gültig|дійсний)")
_NO = r"^\s*(false|no|n|0|nein|ні)\s*$"
_MOST_COLUMNS, _MOST_UNITS = 50, 8


def may_state_validity(name: str) -> bool:
    return _NAMED_FOR_VALIDITY.fullmatch(heading(name).stem) is not None


def unheeded(table: Table, names: Iterable[str], units: Collection[str | None]) -> list[str]:
    """``names`` are the columns that are not used, and ``units`` those in which the values were read."""
    notes = []
    for name in [name for name in names if not heading(name).unit][:_MOST_COLUMNS]:
        if table.names.count(name) == 1 and (may_state_validity(name) or table.is_text(name)):
            texts = table.cells(name).unique()
            notes += _rejections(table, name, texts) + _other_units(table, name, texts, units)
    return notes


def _rejections(table: Table, name: str, texts: pa.Array) -> list[str]:
    pattern = f"{_FAULT}|{_NO}" if may_state_validity(name) else _FAULT
    found = texts.filter(pc.match_substring_regex(texts, pattern, ignore_case=True))
    if table.options.flag_column or not len(found):
        return []
    rows = np.flatnonzero(np.asarray(pc.is_in(table.cells(name), found)))
    said = f'"{name}" says "{found[0].as_py().strip()[:40]}" ({table.lines(rows)})'
    return [f"{table.source}: {said}, but is not used. {how_to_flag(name)}"]


def _other_units(table: Table, name: str, texts: pa.Array, used: Collection[str | None]) -> list[str]:
    if len(texts) > _MOST_UNITS:
        return []
    said = [text.strip() for text in texts.to_pylist() if text.strip() == "m" or not is_missing(text)]
    # Capitals and single letters are as often points of the compass, states or flags.
    if not all(map(canonical, said)) or not any(len(text) > 1 and not text.isupper() for text in said):
        return []
    kinds = {kind_of(unit) for unit in used if unit and canonical(unit)}
    known = {canonical(unit) for unit in used if unit}
    other = [text for text in said if canonical(text) not in known and (not kinds or kind_of(text) in kinds)]
    return [
        f'{table.source}: "{name}" says {text}, but is not used. If it gives the unit of the values, '
        'rename it "unit".'
        for text in other[:1]
    ]
