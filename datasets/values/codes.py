"""Numbers that are no measurements: codes for "no value", and rounding noise around zero."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.units import convert, kind_of, to_variable

Floats = NDArray[np.float64]

# These are told from measurements only by being impossible.
_CODES = (
    *(-99.0, -99.9, -99.99, 99.9, 99.99, 990.0, 999.0, 999.9, 999.99),
    *(9999.0, 9999.9, 32767.0, 99999.0, 999999.0),
)
_SMALLEST_CODE = 99.0
ELEVATION, DURATION = "elevation", "duration"
"""These stand in place of a variable. A duration may be any positive number, such as 999."""
_POSSIBLE = {
    "snow": (0, 9000),
    "ice": (0, 900),
    "wind": (0, 99),
    "wind_direction": (0, 360),
    "temperature": (-95, 70),
    ELEVATION: (-500, 9000),
}
_SURELY_A_CODE, _PERHAPS_A_CODE = 5.0, 1.5
"""How many times a code exceeds all other values, where nothing tells what is possible."""
_NOISE = 1e-6


def is_amount(variable: str | None) -> bool | None:
    """Whether zero is the least that there can be of a variable; None if the variable is not known."""
    return None if variable is None else not variable.startswith(("temperature", "wind_direction", ELEVATION))


def without_codes(values: Floats, unit: str | None, variable: str | None, place: str) -> list[str]:
    """Turn codes into NaN and noise into zero, in place, and give the warnings. ``place`` starts them."""
    lowest, highest = np.fmin.reduce(values, initial=0.0), np.fmax.reduce(values, initial=0.0)
    if lowest < 0 and is_amount(variable) is not False:
        values[(values < 0) & (values > -_NOISE * (highest or 1.0))] = 0.0
    if max(-lowest, highest) < _SMALLEST_CODE:
        return []
    impossible, notes = _impossible_codes(variable, unit), []
    for code in reversed(_CODES):
        is_suspect = impossible is None or code in (*impossible, lowest, highest)
        if not (is_suspect and lowest <= code <= highest and (values == code).any()):
            continue
        if code in (impossible or ()) or (impossible is None and _excess(values, code) >= _SURELY_A_CODE):
            values[values == code] = np.nan
            highest = np.fmax.reduce(values, initial=0.0)
            notes.append(f"{place} is taken for no value where it holds the code {code:g}.")
        elif _excess(values, code) >= _PERHAPS_A_CODE:
            notes.append(
                f"{place} holds {code:g}, which is read as a value. If it means no value, "
                f"list it under missing (--missing={code:g})."
            )
    return notes


def _excess(values: Floats, code: float) -> float:
    others = values[~np.isnan(values) & ~np.isin(values, _CODES)]
    if not len(others) or code == 990:
        return 0.0
    return np.inf if code < 0 <= others.min() else abs(code) / (np.abs(others).max() or 1.0)


@lru_cache(maxsize=256)
def _impossible_codes(variable: str | None, unit: str | None) -> tuple[float, ...] | None:
    """None if neither the variable nor the unit tells what is possible."""
    if variable == DURATION:
        return tuple(code for code in _CODES if code < 0)
    try:
        variable = variable or {"speed": "wind_speed"}.get(kind_of(unit or ""))
        if variable is None or unit is None:
            return None
        meant = convert(_CODES, unit, "m") if variable == ELEVATION else to_variable(_CODES, unit, variable)
    except InputError:
        return None
    low, high = _POSSIBLE.get(variable) or _POSSIBLE[variable.partition("_")[0]]
    return tuple(code for code, value in zip(_CODES, meant, strict=True) if not low <= value <= high)
