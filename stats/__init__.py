"""Numerics on arrays: distributions, fits, surfaces and reliability."""

from typing import TYPE_CHECKING

from loadatlas.lazy import on_first_use

if TYPE_CHECKING:
    from loadatlas.stats.extremes.fitting import fit_maxima
else:
    __getattr__ = on_first_use(__name__, __file__)

__all__ = ["fit_maxima"]
