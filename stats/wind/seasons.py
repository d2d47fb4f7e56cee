"""From the months that were observed to a typical year, so that no season counts more than its length."""

from calendar import month_name
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from loadatlas.constants import MONTH_DAYS, YEAR_S
from loadatlas.stats.arrays import FloatArray

MONTH_S = 86400.0 * np.array(MONTH_DAYS)

_LEAST_SHARE_OF_MONTH = 0.25
_LEAST_MONTHS_OF_YEAR = 10


@dataclass(frozen=True, eq=False)
class Calendar:
    """Weights that turn the seconds counted in each observed month into seconds of a full period."""

    weights: FloatArray
    """Rows: the typical year, each of ``months``, each of ``years``. Columns: the months of the record."""
    months: tuple[int, ...]
    years: tuple[int, ...]
    shortfalls: tuple[str, ...]


def weigh_months(observed_s: FloatArray, first_year: int) -> Calendar:
    """The weights for a record with ``observed_s[year, month]`` seconds of observation.

    A month speaks for itself once a quarter of it is observed. A year is listed when ten of its months do;
    its other months are filled with their long-term mean.
    """
    by_month = observed_s.sum(axis=0)
    known = by_month >= _LEAST_SHARE_OF_MONTH * MONTH_S
    month_of_cell = np.tile(np.eye(12), len(observed_s))
    own = month_of_cell * (MONTH_S / np.where(known, by_month, 1.0))[:, None]
    typical = np.where(known[:, None], own, (MONTH_S / by_month.sum())[:, None])

    observed = observed_s >= _LEAST_SHARE_OF_MONTH * MONTH_S
    whole = np.flatnonzero(observed.sum(axis=1) >= _LEAST_MONTHS_OF_YEAR)
    yearly = ~observed[whole] @ typical
    scale = np.divide(MONTH_S, observed_s, out=np.zeros_like(observed_s), where=observed)
    for row, year in zip(yearly, whole, strict=True):
        row[12 * year : 12 * year + 12] += scale[year]

    return Calendar(
        np.vstack([typical.sum(axis=0), typical[known], yearly]),
        tuple(int(month) + 1 for month in np.flatnonzero(known)),
        tuple(first_year + int(year) for year in whole),
        _shortfalls(float(by_month.sum()), known),
    )


def _shortfalls(observed_s: float, is_known: NDArray[np.bool_]) -> tuple[str, ...]:
    notes = []
    if observed_s < 0.95 * YEAR_S:
        notes.append(
            f"The wind record covers {observed_s / 86400:.3g} days, under a year; "
            "the counts are scaled up to a year."
        )
    if missing := [month_name[month + 1] for month in range(12) if not is_known[month]]:
        months = ", ".join(missing) if len(missing) <= 6 else f"{len(missing)} of the 12 months"
        notes.append(
            f"A season is missing from the wind record: {months}. "
            "The mean of the rest stands in, so the counts may be far off."
        )
    return tuple(notes)
