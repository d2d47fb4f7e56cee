"""What a code's rules for a load are written with: each design value is a factor on the 50-year value."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from loadatlas.stats.arrays import BoolArray, FloatArray

UNCHECKED = "not checked against the official text"


@dataclass(frozen=True)
class Sites:
    """What the provisions need to know of each site. NaN where it is not known."""

    characteristic: FloatArray
    elevation_m: FloatArray
    variation: FloatArray
    """The coefficient of variation of the annual maxima."""


@dataclass(frozen=True)
class Caution:
    """A note for the sites at which a provision gives a value that the code does not stand behind."""

    text: str
    applies: Callable[[Sites], BoolArray]


@dataclass(frozen=True)
class Provision:
    kind: str
    clause: str
    factor: Callable[[Sites], ArrayLike]
    """Raises a RefusalError outside its table, and gives NaN at a site where it does not hold."""
    return_period_years: float = np.nan
    time_share: float = np.nan
    note: str = ""
    gap: str = ""
    """Why the factor can be NaN."""
    scale: float = 1.0
    """The code's characteristic value over the 50-year value."""
    caution: Caution | None = None
    code: str = ""
    """The code's title. ``provisions`` fills it in from the registry."""


Rule = Callable[[Sequence[float], float], Iterable[Provision]]
"""One code's provisions for one load, given the return periods and the time share of serviceability."""


def fixed(factor: float) -> Callable[[Sites], float]:
    return lambda _: factor


def at(function: Callable[[float], ArrayLike], argument: float) -> Callable[[Sites], ArrayLike]:
    """A factor that is looked up only when it is used, so that a refusal concerns one row."""
    return lambda _: function(argument)


def characteristic(clause: str, note: str = "") -> Provision:
    return Provision("characteristic", clause, fixed(1), 50, note=note)
