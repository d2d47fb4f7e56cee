"""Joining the pieces of a station's record into one series for each variable."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from loadatlas.datasets.quality.years import DAY_S, seconds
from loadatlas.datasets.readings import are_one_kind, joined
from loadatlas.datasets.series import Series


def join(pieces: Iterable[Series]) -> tuple[dict[str, Series], list[Series]]:
    """The series by variable, and those left out.

    Gusts, sampled means, daily peaks and daily means of wind do not mix. The kind that covers the most days
    is taken, and daily means only when there is nothing else.
    """
    kinds: dict[str, list[list[Series]]] = defaultdict(list)
    for piece in pieces:
        known = kinds[piece.variable]
        if (same := next((each for each in known if are_one_kind(each[0], piece)), None)) is None:
            known.append([piece])
        else:
            same.append(piece)
    chosen, left_out = {}, []
    for variable, by_kind in kinds.items():
        whole = [joined(*same) if same[1:] else same[0] for same in by_kind]
        chosen[variable], *others = sorted(whole, key=_worth, reverse=True) if whole[1:] else whole
        left_out += others
    return chosen, left_out


def _worth(series: Series) -> tuple[bool, int, bool]:
    is_daily_mean = (series.averaging_s or 0) >= DAY_S
    return not is_daily_mean, len(np.unique(seconds(series.time) // DAY_S)), series.is_daily_peak
