"""Wind directions given as degrees, as compass points or in words."""

import re

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from loadatlas.datasets.tables import Table

_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
_DEGREES = {point: 22.5 * k or 360.0 for k, point in enumerate(_POINTS.split())}
_SIDES = re.compile(
    r"(?P<N>north|北|півн|север)|(?P<S>south|南|півд|юг|южн)|(?P<E>east|東|сх[оі]д|вост)|(?P<W>west|西|зах[оі]д|запад)"
)
_LETTERS = {"пн": "N", "пд": "S", "сх": "E", "зх": "W", "с": "N", "ю": "S", "в": "E", "з": "W"}
_NO_DIRECTION = re.compile(r"calm|variable|^(vrb|var|c)$|штил|змінн|мінлив|переменн|静穏")


def degrees_of(words: str) -> float | None:
    """Where the wind blows from, with north as 360; NaN for calm or variable; None if not understood."""
    text = words.casefold()
    if _NO_DIRECTION.search(text):
        return np.nan
    point = "".join(str(side.lastgroup) for side in _SIDES.finditer(text))
    if not point:
        point = re.sub("|".join(_LETTERS), lambda letters: _LETTERS[letters[0]], re.sub(r"[-. ]", "", text))
    return _DEGREES.get(point.upper())


def with_degrees(table: Table, column: str) -> Table:
    """The table with degrees for the words in a column of directions. A calm or variable wind has none."""
    if table.is_numeric(column):
        return table
    texts, codes = table.labels(column)
    worded = {text: degrees for text in texts if (degrees := degrees_of(text)) is not None}
    if not worded:
        return table
    mark = table.options.decimal or "."
    spelled = [f"{worded[text]:g}".replace(".", mark) if text in worded else text for text in texts]
    return table.with_column(column, pa.array(spelled).take(codes))


def directions(table: Table, column: str) -> NDArray[np.float64]:
    return with_degrees(table, column).numbers(column)
