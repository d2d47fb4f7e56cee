"""How numbers and lists read, in messages, in the terminal and on the page."""

import math
from collections.abc import Sequence


def some(names: Sequence[object], most: int = 5) -> str:
    """The first few names, and how many more there are."""
    more = len(names) - most
    return ", ".join(map(str, names[:most])) + (f" and {more:,} more" if more > 0 else "")


def number(value: float | str, *, grouped: bool = True) -> str:
    """Four significant digits, but every digit before the point.

    From a million on, ``grouped`` rounds to four digits and sets them in groups of three.
    """
    if isinstance(value, str):
        return value
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "∞"
    if grouped and 1e6 <= abs(value) < 1e9:
        return f"{float(f'{value:.4g}'):,.0f}".replace(",", "\u202f")
    return f"{value:.0f}" if 1e3 <= abs(value) < 1e9 else f"{value:.4g}"
