"""A station's usual yearly extremes: the yardstick for what is out of character there."""

import numpy as np
from numpy.typing import NDArray

DAY_S = 86_400
_SECONDS = np.dtype("datetime64[s]")
_YEAR_S = 31_556_952
_FIRST_OF_AUGUST_S = 212 * DAY_S


def seconds(time: NDArray[np.datetime64]) -> NDArray[np.int64]:
    return (time if time.dtype == _SECONDS else time.astype(_SECONDS)).view(np.int64)


def signs(variable: str) -> tuple[int, ...]:
    """The directions in which a variable has extremes."""
    return (1, -1) if variable.startswith("temperature") else (1,)


def yearly_peaks(time: NDArray[np.datetime64], value: NDArray[np.float64]) -> NDArray[np.float64]:
    """The highest value of each year that has any, in ascending order. Years run from August."""
    if not len(value):
        return value
    first, last = (seconds(time[[0, -1]]) - _FIRST_OF_AUGUST_S) // _YEAR_S
    edges = np.arange(first, last + 2) * _YEAR_S + _FIRST_OF_AUGUST_S
    bounds = seconds(time).searchsorted(edges)
    return np.sort(np.maximum.reduceat(value, bounds[:-1][bounds[1:] > bounds[:-1]]))


def quantile(ascending: NDArray[np.float64], share: float) -> float:
    """The nearest order statistic; ``numpy.quantile`` would take longer than the checks themselves."""
    return float(ascending[round(share * (len(ascending) - 1))])
