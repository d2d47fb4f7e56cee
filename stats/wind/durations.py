"""The wind climate of a ready table of the time at or above some speeds."""

import numpy as np

from loadatlas.constants import YEAR_S
from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.wind.climate import Grouping, Tally, WindClimate
from loadatlas.stats.wind.seasons import MONTH_S, weigh_months


def climate_of_durations(
    speed_mps: FloatArray,
    above_s: FloatArray,
    year: IntArray | None = None,
    month: IntArray | None = None,
    step_mps: float | None = None,
) -> WindClimate:
    """``above_s[row, speed]`` for rising speeds; each row is one month, or without months one whole year.

    Reports rounded to ``step_mps`` read "4 or more" from half a step below 4. Where the step is not known
    the speeds are taken as they stand.
    """
    first_year = 0 if year is None else int(year.min())
    row_year = np.zeros(len(above_s), dtype=np.intp) if year is None else year - first_year
    cells = np.zeros((row_year.max() + 1, 12, len(speed_mps)))
    observed_s = np.zeros(cells.shape[:2])
    if month is None:
        cells[row_year] = above_s[:, None, :] * (MONTH_S / YEAR_S)[:, None]
        observed_s[row_year] = MONTH_S
    else:
        cells[row_year, month - 1] = above_s
        observed_s[row_year, month - 1] = MONTH_S[month - 1]
    calendar = weigh_months(observed_s, first_year)

    groups: list[tuple[Grouping, str]] = [("month", str(each)) for each in calendar.months]
    groups += [("year", str(each)) for each in calendar.years]
    given = [(month if grouping == "month" else year) is not None for grouping, _ in groups]
    seconds = calendar.weights[[True, *given]] @ cells.reshape(-1, len(speed_mps))
    return WindClimate(
        (Tally(np.maximum(speed_mps - (step_mps or 0.0) / 2, 0), seconds, YEAR_S),),
        tuple(group for group, is_given in zip(groups, given, strict=True) if is_given),
        float(observed_s.sum()) / YEAR_S,
        calendar.shortfalls,
        listed_mps=speed_mps if step_mps is None else None,
    )
