"""Predictors that are held as rasters."""

from dataclasses import dataclass

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.surfaces.places import Places
from loadatlas.stats.zoning.lattice import Lattice, bilinear


@dataclass(frozen=True, eq=False)
class Field:
    """A raster, read between its nodes. NaN marks a node with no value."""

    name: str
    lattice: Lattice
    values: FloatArray

    @property
    def is_amount(self) -> bool:
        return not (self.values < 0).any()

    def at(self, places: Places) -> FloatArray:
        return bilinear(self.values, *self.lattice.position(places.latitude, places.longitude))
