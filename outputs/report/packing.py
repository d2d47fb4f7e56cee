"""Tables packed for the page's scripts: each column as the base64 of a little-endian array."""

import base64
import math
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_EXACT_IN_FLOAT32 = 2**24
_MISSING_IN_INT16 = -(2**15)


def as_shown(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Rounded to the digits that are shown, so that storing them in 32 bits cannot tip the last one."""
    with np.errstate(divide="ignore"):
        decimals = np.clip(3 - np.floor(np.log10(np.abs(values))), 0, 30)
    scale = np.power(10.0, decimals)
    return np.asarray(np.rint(values * scale) / scale)


def pack(frame: pd.DataFrame) -> dict[str, Any]:
    """The form that ``tables.js`` reads. Text and times are stored as positions in a list of labels."""
    return {"length": len(frame), "columns": {name: _column(frame[name]) for name in frame.columns}}


def _column(values: pd.Series) -> dict[str, Any]:
    if values.dtype.kind in "fiub":
        return _array(values.to_numpy(dtype=float, na_value=np.nan))
    codes, distinct = pd.factorize(values)
    labels = [str(each).removesuffix(" 00:00:00") for each in distinct.tolist()]
    return _array(np.add(codes, 1, dtype=np.float64)) | {"labels": ["", *labels]}


def _array(values: NDArray[np.float64]) -> dict[str, Any]:
    """In the narrowest type that holds the values; a column of one value is stored once."""
    if np.isnan(values).all() or np.all(values == values[:1]):
        values = values[:1]
    highest = np.fmax.reduce(np.abs(values), initial=0.0)
    if highest < 2**16 and np.all((values >= 0) & (values == np.rint(values))):
        kind = "u1" if highest < 2**8 else "u2"
    else:
        kind = "f4" if highest < _EXACT_IN_FLOAT32 else "f8"
    return _encoded(values, kind)


def exact_array(values: NDArray[Any]) -> dict[str, Any]:
    """The values row by row, in the narrowest type that changes none of them."""
    values = np.ravel(values).astype(np.float64)
    known = values[~np.isnan(values)]
    highest, is_whole = np.abs(known).max(initial=0.0), np.all(known == np.rint(known))
    if is_whole and highest < -_MISSING_IN_INT16:
        return _encoded(np.nan_to_num(values, nan=_MISSING_IN_INT16), "i2") | {"missing": _MISSING_IN_INT16}
    if is_whole and highest < 2**31 and len(known) == len(values):
        return _encoded(values, "i4")
    with np.errstate(over="ignore"):
        return _encoded(values, "f4" if np.all(known == known.astype(np.float32)) else "f8")


def without_nan(data: Any) -> Any:
    """Nested data with None for each number that JSON cannot hold."""
    if isinstance(data, dict):
        return {key: without_nan(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [without_nan(value) for value in data]
    return None if isinstance(data, float) and not math.isfinite(data) else data


def _encoded(values: NDArray[np.float64], kind: str) -> dict[str, Any]:
    return {"type": kind, "data": base64.b64encode(values.astype(f"<{kind}").tobytes()).decode()}
