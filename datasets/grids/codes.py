"""Numbers that stand for "no value" in a grid whose file does not say so."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.grids.raster import Floats

_SURE = (-999.0, -999.9, -9999.0, -9999.9, -99999.0, -32767.0, -32768.0)
_LIKELY = (-99.0, -99.9, 255.0, 999.0, 999.9, 9999.0, 9999.9, 32767.0, 65535.0, 99999.0)
_FILL = 1e15
"""Fill values, such as 1e20, NetCDF's 9.97e36 and the end of single precision, lie beyond this."""
_SINGLE_PRECISION = 1e-7


def without_codes(values: Floats, listed: Sequence[float] = ()) -> Floats:
    """NaN for fill values, for those listed, and for a usual code that is the least or the greatest value.

    A code that could be a value must also lie further from the other values than they range.
    """
    values = np.where(np.abs(values) < _FILL, values, np.nan)
    for code in listed:
        values[_equal(values, code)] = np.nan
    for extreme in (np.fmin, np.fmax):
        end = float(extreme.reduce(values, axis=None, initial=np.nan))
        is_sure = extreme is np.fmin and _equal(np.array(_SURE), end).any()
        if is_sure or _equal(np.array(_LIKELY), end).any():
            others = values[np.isfinite(values) & (values != end)]
            if is_sure or (len(others) and 0 < np.ptp(others) < np.abs(others - end).min()):
                values[values == end] = np.nan
    return values


def _equal(values: Floats, code: float) -> NDArray[np.bool_]:
    return np.abs(values - code) <= _SINGLE_PRECISION * abs(code)
