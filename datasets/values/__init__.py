"""The one set of rules by which a column of a user's table becomes measured values."""

from loadatlas.datasets.values.measuring import Measured, measured, required

__all__ = ["Measured", "measured", "required"]
