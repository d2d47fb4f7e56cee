"""What all the maps of a run share: the region, the grid, the terrain and the towns."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from scipy.ndimage import binary_dilation, distance_transform_edt
from shapely.geometry.base import BaseGeometry

from loadatlas.datasets.geography.terrain import read_terrain
from loadatlas.datasets.geography.towns import COLUMNS as TOWN_COLUMNS
from loadatlas.datasets.geography.world import world_heights_m
from loadatlas.pipelines.base.memory import release_memory
from loadatlas.pipelines.maps.atlas import places_of
from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.surfaces.places import KM_PER_DEGREE, Places
from loadatlas.stats.zoning.lattice import Lattice, bilinear

_TILE_NODES = 100_000
_SHORE_CELLS = 3
_SHARE_WORTH_A_WARNING = 0.01
_LARGEST_USUAL_OFFSET_M = 400


@dataclass(frozen=True)
class Ground:
    region: BaseGeometry
    lattice: Lattice
    rows: IntArray
    columns: IntArray
    """The nodes that the zones need: those in the region, and their neighbours outside it."""
    is_inside: BoolArray
    elevation_m: FloatArray
    towns: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=TOWN_COLUMNS))

    @classmethod
    def over(cls, region: BaseGeometry, resolution_km: float) -> "Ground":
        lattice = Lattice.covering(region.bounds, resolution_km)
        shapely.prepare(region)
        inside = shapely.contains_xy(region, lattice.longitudes[None, :], lattice.latitudes[:, None])
        needed = inside.copy()
        longitude, latitude = shapely.get_coordinates(region.segmentize(lattice.latitude_step / 2)).T
        rows = np.rint((latitude - lattice.south) / lattice.latitude_step).astype(int)
        needed[rows, np.rint((longitude - lattice.west) / lattice.longitude_step).astype(int)] = True
        rows, columns = np.nonzero(binary_dilation(needed, np.ones((3, 3), dtype=bool)))
        return cls(region, lattice, rows, columns, inside[rows, columns], np.full(len(rows), np.nan))

    @property
    def places(self) -> Places:
        return Places(*self.lattice.centres(self.rows, self.columns), self.elevation_m)

    def tiles(self) -> Iterator[tuple[slice, Places]]:
        """The nodes in runs from south to north, each with its place among them all."""
        for start in range(0, len(self.rows), _TILE_NODES):
            tile = slice(start, start + _TILE_NODES)
            yield (
                tile,
                Places(*self.lattice.centres(self.rows[tile], self.columns[tile]), self.elevation_m[tile]),
            )

    def tidy_up(self) -> None:
        """After a step over a large grid, hand back the memory that it has finished with."""
        if len(self.rows) > 3 * _TILE_NODES:
            release_memory()

    def coarsened(self, most_nodes: int) -> "Ground":
        """The same region and terrain on about so many nodes at most."""
        if len(self.rows) <= most_nodes:
            return self
        step_km = self.lattice.latitude_step * KM_PER_DEGREE * (len(self.rows) / most_nodes) ** 0.5
        coarse = Ground.over(self.region, step_km)
        at = self.lattice.position(*coarse.lattice.centres(coarse.rows, coarse.columns))
        heights_m = _carried_offshore(coarse, bilinear(self.raster(self.elevation_m), *at))
        return replace(coarse, elevation_m=heights_m, towns=self.towns)

    def raster(self, values: FloatArray) -> FloatArray:
        return self.lattice.spread(self.rows, self.columns, values)


def add_terrain(
    ground: Ground, stations: pd.DataFrame, path: Path, warn: Callable[[str], None]
) -> tuple[Ground, pd.DataFrame]:
    """The ground with its heights, and the stations with the terrain's height where they have none."""
    nodes, sites = ground.places, places_of(stations)
    terrain = read_terrain(
        path, np.append(nodes.latitude, sites.latitude), np.append(nodes.longitude, sites.longitude)
    )
    heights_m = bilinear(terrain.heights_m, terrain.rows, terrain.columns).round()
    at_nodes, at_stations = heights_m[: len(nodes)], heights_m[len(nodes) :]
    if np.isnan(at_nodes).all():
        remedy = (
            "Check that it covers the stations, and that latitude and longitude are not swapped in either."
        )
        raise RefusalError(f"{path} has no height in the mapped region. {remedy}")
    at_nodes = _carried_offshore(ground, at_nodes)
    if (share := np.isnan(at_nodes).mean()) > _SHARE_WORTH_A_WARNING:
        warn(f"{path} has no height for {share:.0%} of the map. There it is guessed from the stations.")
    offsets_m = sites.elevation_m - at_stations
    if np.isfinite(offsets_m).any() and abs(offset_m := np.nanmedian(offsets_m)) > _LARGEST_USUAL_OFFSET_M:
        warn(
            f"The stations stand typically {abs(offset_m):.0f} m {'above' if offset_m > 0 else 'below'} the "
            f"terrain of {path}. If either is in feet, the maps are wrong: give both in metres."
        )
    return replace(ground, elevation_m=at_nodes), _filled(stations, at_stations)


def add_world_terrain(ground: Ground, stations: pd.DataFrame) -> tuple[Ground, pd.DataFrame]:
    """As ``add_terrain``, with the built-in heights. The sea and the smallest islands are at 0 m."""

    def heights_m(places: Places) -> FloatArray:
        return np.nan_to_num(world_heights_m(places.latitude, places.longitude)).round()

    at_nodes = np.concatenate([heights_m(places) for _, places in ground.tiles()])
    at_stations = heights_m(places_of(stations))
    return replace(ground, elevation_m=at_nodes), _filled(stations, at_stations)


def _filled(stations: pd.DataFrame, terrain_m: FloatArray) -> pd.DataFrame:
    own_m = places_of(stations).elevation_m
    return stations.assign(elevation_m=np.where(np.isnan(own_m), terrain_m, own_m))


def _carried_offshore(ground: Ground, heights_m: FloatArray) -> FloatArray:
    """Terrain files leave the sea blank, and their shore is never quite the boundary's."""
    if np.isnan(heights_m).all() or not np.isnan(heights_m).any():
        return heights_m
    raster = ground.raster(heights_m)
    cells, (row, column) = distance_transform_edt(np.isnan(raster), return_indices=True)
    return np.asarray(
        np.where(cells <= _SHORE_CELLS, raster[row, column], np.nan)[ground.rows, ground.columns]
    )
