"""The region that a map covers, and whether its grid fits in memory."""

import math
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.geography.boundary import read_boundary, western_edge
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.stats.surfaces.network import Network
from loadatlas.stats.surfaces.places import KM_PER_DEGREE, Places, wrapped

_MARGIN_SHARE = 0.15
_USUAL_KM = 5.0
_USUAL_CELLS = (1_000, 200_000)
_ROUND_SIZES_KM = (0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0)
_BYTES_PER_ROW = 150
"""The peak over a whole run, its report and CSV file included, for each row of ``grid``."""
_BYTES_PER_NODE = 80
_MOST_ROWS = 60_000_000
_CONTAINER_LIMIT = Path("/sys/fs/cgroup/memory.max")


def check_extent(workspace: Workspace) -> None:
    """The stage that refuses too fine a grid before any record is read."""
    settings = workspace.project.map
    if settings is None or settings.boundary is None or settings.resolution_km is None:
        return
    try:
        region = read_boundary(workspace.track(settings.boundary))
    except InputError:
        return  # The maps' own stage reports it, and the station tables are still written.
    check_grid_size(workspace.project_file, region, settings.resolution_km, len(settings.loads or ()) or 1)


def default_resolution_km(region: BaseGeometry) -> float:
    """5 km, or the nearest round size that keeps a town from being a few cells and a continent millions."""
    finest_km, coarsest_km = (math.sqrt(area_km2(region) / cells) for cells in reversed(_USUAL_CELLS))
    finer = [size for size in _ROUND_SIZES_KM if size <= min(_USUAL_KM, coarsest_km)]
    wanted_km = max(finest_km, *finer, _ROUND_SIZES_KM[0])
    return next(size for size in _ROUND_SIZES_KM if size >= wanted_km)


def area_km2(region: BaseGeometry) -> float:
    """As the grid counts it, whose cells are square in mid-region."""
    _, south, _, north = region.bounds
    return region.area * KM_PER_DEGREE**2 * math.cos(math.radians((south + north) / 2))


def check_grid_size(project_file: Path, region: BaseGeometry, resolution_km: float, layers: int) -> None:
    cells = area_km2(region) / max(resolution_km, 1e-9) ** 2
    needed = cells * (layers * _BYTES_PER_ROW + region.envelope.area / region.area * _BYTES_PER_NODE)
    memory = _memory_bytes()
    if (excess := max(needed / (memory / 2), cells * layers / _MOST_ROWS)) > 1:
        finest_km = max(resolution_km, 1e-9) * math.sqrt(excess)
        power = 10.0 ** math.floor(math.log10(finest_km))
        raise InputError.at(
            project_file,
            f"map.resolution_km = {resolution_km:g} gives a grid of {cells:,.0f} cells, which is too "
            f"large: it needs about {needed / 1e9:,.0f} GB of memory, and there are {memory / 1e9:.0f} GB. "
            f"resolution_km = {math.ceil(finest_km / power) * power:g} would fit.",
        )


def _memory_bytes() -> int:
    limits = [psutil.virtual_memory().total]
    with suppress(OSError, ValueError):
        limits.append(int(_CONTAINER_LIMIT.read_text(encoding="ascii")))
    return min(limits)


def region_around(places: Places) -> BaseGeometry:
    """The region of a map with no boundary: the stations' convex hull, and a margin."""
    longitude = wrapped(places.longitude, western_edge(places.longitude, places.longitude) - 1e-9)
    shrink = max(math.cos(math.radians(float(places.latitude.mean()))), 0.1)
    hull = shapely.MultiPoint(np.column_stack([longitude * shrink, places.latitude])).convex_hull
    west, south, east, north = hull.bounds
    extent = max(east - west, north - south)
    margin = max(Network(places).reach_km / KM_PER_DEGREE, _MARGIN_SHARE * extent, 0.01)
    region = affinity.scale(hull.buffer(margin), 1 / shrink, 1, origin=(0, 0))
    west, south, east, north = region.bounds
    if east - west > 300:  # The network circles a pole or the globe.
        return shapely.box(-180, max(round(south, 4), -90), 180, min(round(north, 4), 90))
    on_globe = region.intersection(shapely.box(west, -90, east, 90))
    return shapely.transform(on_globe, lambda xy: np.add(xy, (360 * (west < -180), 0)).round(6))
