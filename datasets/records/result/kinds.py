"""One series for each station and variable, out of the several elements that a file may have for it."""

from collections.abc import Iterable

import numpy as np

from loadatlas.datasets.readings import DAY_S, are_one_kind, joined
from loadatlas.datasets.series import Series

_FAR_FEWER = 0.5


def combined(pieces: Iterable[Series], *, are_rivals: bool = True) -> tuple[list[Series], list[Series]]:
    """The series to use, and the winds of other kinds beside them.

    Of rival elements the earlier is preferred: a later one fills its gaps if it is of the same kind, and
    takes its place if it has twice as many days. Daily means are dropped where there is anything else.
    """
    found: dict[str, dict[str, list[Series]]] = {}
    for piece in pieces:
        kinds = found.setdefault(piece.station_id, {}).setdefault(piece.variable, [])
        if (k := next((k for k, each in enumerate(kinds) if are_one_kind(each, piece)), None)) is None:
            kinds.append(piece)
        else:
            kinds[k] = _filled_in(kinds[k], piece) if are_rivals else joined(kinds[k], piece)
    chosen, others = [], []
    for kinds in (kinds for variables in found.values() for kinds in variables.values()):
        if len(kinds) > 1:
            kinds = [each for each in kinds if (each.averaging_s or 0) < DAY_S] or kinds
            most = max(map(_days, kinds))
            kinds.sort(key=lambda each: _days(each) < _FAR_FEWER * most)
        chosen.append(kinds[0])
        others += kinds[1:]
    return chosen, others


def _days(series: Series) -> int:
    return len(np.unique(series.time.astype("datetime64[D]")))


def _filled_in(preferred: Series, other: Series) -> Series:
    """Add the other's values at times that have none. Of two reports of a gust, the higher is the peak."""
    if preferred.variable == "wind_gust" and not preferred.is_daily_peak:
        at = np.searchsorted(preferred.time, other.time).clip(max=len(preferred.time) - 1)
        is_higher = (preferred.time[at] == other.time) & (other.value > preferred.value[at])
        is_higher &= True if other.flag is None else other.flag == ""
        preferred = preferred.take(~np.isin(preferred.time, other.time[is_higher]))
    return joined(preferred, other.take(~np.isin(other.time, preferred.time)))


def unused_winds(chosen: list[Series], others: list[Series]) -> list[str]:
    """A warning for each other kind of wind that reaches higher than the one in use."""
    highest = {(each.station_id, each.variable): each.value.max() for each in chosen} if others else {}
    notes = (
        f'{each.source}: "{each.element}" is another kind of {each.variable}, which reaches higher than the '
        f'one that a run uses. To use it, set variables.{each.variable} = {{ column = "{each.element}" }}.'
        for each in others
        if each.value.max() > highest[each.station_id, each.variable] + 0.5
    )
    return list(dict.fromkeys(notes))
