"""External pressure coefficients of EN 1991-1-4, section 7.2. A pair is (c_pe,10, c_pe,1)."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

Cell = float | tuple[float, float]
Table = Mapping[str, Sequence[Cell]]

SLENDERNESS = (0.25, 1.0, 5.0)
WALLS: Table = {
    "A": [(-1.2, -1.4)] * 3,
    "B": [(-0.8, -1.1)] * 3,
    "C": [-0.5] * 3,
    "D": [(0.7, 1.0), (0.8, 1.0), (0.8, 1.0)],
    "E": [-0.3, -0.5, -0.7],
}
"""Table 7.1, by h/d."""

PARAPET_RATIOS = (0.0, 0.025, 0.05, 0.1)
FLAT: Table = {
    "F": [(-1.8, -2.5), (-1.6, -2.2), (-1.4, -2.0), (-1.2, -1.8)],
    "G": [(-1.2, -2.0), (-1.1, -1.8), (-0.9, -1.6), (-0.8, -1.4)],
    "H": [(-0.7, -1.2)] * 4,
}
"""Table 7.2, by the parapet's share of the height. Zone I takes ±0.2."""

PITCHES = (5.0, 15.0, 30.0, 45.0, 60.0, 75.0)
WINDWARD_SUCTION: Table = {
    "F": [(-1.7, -2.5), (-0.9, -2.0), (-0.5, -1.5), 0, 0, 0],
    "G": [(-1.2, -2.0), (-0.8, -1.5), (-0.5, -1.5), 0, 0, 0],
    "H": [(-0.6, -1.2), -0.3, -0.2, 0, 0, 0],
}
"""Tables 7.3a and 7.4a. There is no such case above 45°."""
WINDWARD_PRESSURE: Table = {
    "F": [0, 0.2, 0.7, 0.7, 0.7, 0.8],
    "G": [0, 0.2, 0.7, 0.7, 0.7, 0.8],
    "H": [0, 0.2, 0.4, 0.6, 0.7, 0.8],
}
LEEWARD_LOW: Table = {
    "I": [-0.6, -0.4, -0.4, -0.2, -0.2, -0.2],
    "J": [-0.6, (-1.0, -1.5), -0.5, -0.3, -0.3, -0.3],
}
LEEWARD_HIGH: Table = {"I": [0, 0, 0, 0, -0.2, -0.2], "J": [0.2, 0, 0, 0, -0.3, -0.3]}
"""Copies of the table differ on zone I at 5°: no second value, 0 or +0.2."""
GABLE_ALONG: Table = {
    "F": [(-1.6, -2.2), (-1.3, -2.0), *[(-1.1, -1.5)] * 4],
    "G": [(-1.3, -2.0), (-1.3, -2.0), (-1.4, -2.0), (-1.4, -2.0), (-1.2, -2.0), (-1.2, -2.0)],
    "H": [(-0.7, -1.2), (-0.6, -1.2), (-0.8, -1.2), (-0.9, -1.2), (-0.8, -1.0), (-0.8, -1.0)],
    "I": [-0.6, *[-0.5] * 5],
}
MONOPITCH_HIGH_EAVES: Table = {
    "F": [(-2.3, -2.5), (-2.5, -2.8), (-1.1, -2.3), (-0.6, -1.3), (-0.5, -1.0), (-0.5, -1.0)],
    "G": [(-1.3, -2.0), (-1.3, -2.0), (-0.8, -1.5), -0.5, -0.5, -0.5],
    "H": [(-0.8, -1.2), (-0.9, -1.2), -0.8, -0.7, -0.5, -0.5],
}
MONOPITCH_ALONG: Table = {
    "F_up": [(-2.1, -2.6), (-2.4, -2.9), (-2.1, -2.9), (-1.5, -2.4), (-1.2, -2.0), (-1.2, -2.0)],
    "F_low": [(-2.1, -2.4), (-1.6, -2.4), (-1.3, -2.0), (-1.3, -2.0), (-1.2, -2.0), (-1.2, -2.0)],
    "G": [(-1.8, -2.0), (-1.9, -2.5), (-1.5, -2.0), (-1.4, -2.0), (-1.2, -2.0), (-1.2, -2.0)],
    "H": [(-0.6, -1.2), (-0.8, -1.2), *[(-1.0, -1.3)] * 4],
    "I": [-0.5, (-0.7, -1.2), (-0.8, -1.2), (-0.9, -1.2), (-0.7, -1.2), -0.5],
}

WALL_LENGTHS = (3.0, 5.0, 10.0)
FREE_WALL: Table = {"A": [2.3, 2.9, 3.4], "B": [1.4, 1.8, 2.1], "C": [1.2, 1.4, 1.7], "D": [1.2] * 3}
"""Net coefficients of Table 7.9, by length over height."""


def read(table: Table, columns: Sequence[float], at: float, area_m2: float) -> dict[str, float]:
    """Each zone's coefficient: linear between the columns, and in log A between 1 and 10 m². Figure 7.2."""
    share = min(max(math.log10(area_m2), 0.0), 1.0)

    def of_area(cell: Cell) -> float:
        return share * cell[0] + (1 - share) * cell[1] if isinstance(cell, tuple) else cell

    return {zone: float(np.interp(at, columns, list(map(of_area, row)))) for zone, row in table.items()}
