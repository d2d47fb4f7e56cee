"""Zone polygons from the contour lines of a bound.

The contours and the region's border are cut against each other once, and the faces between them are
dealt out to the zones. So the zones share their edges exactly, and can have no gap or overlap.
"""

import contourpy
import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.zoning.lattice import Lattice
from loadatlas.stats.zoning.scale import ZoneScale
from loadatlas.stats.zoning.specks import Geometries, Merger, adjacent_pairs
from loadatlas.stats.zoning.zone_map import ZoneMap

_DECIMALS = 7
_FEWEST_CELLS = 4
_SHARE_OF_REGION = (2e-4, 2e-2)

Claims = list[tuple[int, BaseGeometry]]
"""Areas that need at least a certain zone."""


def smallest_patch(region: BaseGeometry, lattice: Lattice) -> float:
    """The area, in square degrees, under which a piece of a zone is a speck."""
    cells = _FEWEST_CELLS * lattice.latitude_step * lattice.longitude_step
    least, most = (share * region.area for share in _SHARE_OF_REGION)
    return min(max(cells, least), most)


def draw_zones(bound: FloatArray, lattice: Lattice, region: BaseGeometry, scale: ZoneScale) -> ZoneMap:
    """The zones of a raster of bounds, which has a value at every node in and next to the region."""
    smallest = smallest_patch(region, lattice)
    faces, merger = _cut(region, [(0, region), *_contour_claims(bound, lattice, scale)])
    if peaks := merger.merge_specks(smallest, lower_peaks=False):
        zone = merger.zones()
        widened = [(int(zone[peak[0]]), _widened(faces[peak], smallest, region, lattice)) for peak in peaks]
        faces, merger = _cut(region, [*_dissolved(faces, zone).items(), *widened])
        # What is still small now is a sliver of rounding along the border.
        merger.merge_specks(smallest, lower_peaks=True)
    return ZoneMap(scale, _dissolved(_within_date_line(faces), merger.zones()))


def zones_of_claims(region: BaseGeometry, claims: Claims, smallest: float) -> dict[int, shapely.MultiPolygon]:
    """The region, dealt out to the highest zone that claims each part, with no piece under ``smallest``."""
    faces, merger = _cut(region, claims)
    merger.merge_specks(smallest, lower_peaks=True)
    return _dissolved(_within_date_line(faces), merger.zones())


def _within_date_line(faces: Geometries) -> Geometries:
    is_beyond = shapely.bounds(faces)[:, 0] >= 180
    faces[is_beyond] = shapely.transform(faces[is_beyond], lambda xy: np.round(xy - (360, 0), _DECIMALS))
    return faces


def _contour_claims(bound: FloatArray, lattice: Lattice, scale: ZoneScale) -> Claims:
    generator = contourpy.contour_generator(
        lattice.longitudes, lattice.latitudes, scale.sign * bound, corner_mask=False, fill_type="OuterOffset"
    )
    claims: Claims = []
    for zone, milder in enumerate(scale.values[:-1], start=1):
        points, offsets = generator.filled(scale.sign * milder, np.inf)[:2]
        rings = [
            np.split(np.asarray(xy), np.asarray(at)[1:-1]) for xy, at in zip(points, offsets, strict=True)
        ]
        claims.append((zone, shapely.MultiPolygon([(each[0], each[1:]) for each in rings])))
    return claims


def _cut(region: BaseGeometry, claims: Claims) -> tuple[Geometries, Merger]:
    _, south, east, north = region.bounds
    lines = [area.boundary for _, area in claims if not area.is_empty]
    if east > 180:
        lines.append(shapely.LineString([(180, south - 1), (180, north + 1)]))
    linework = shapely.multilinestrings(shapely.get_parts(lines))
    noded = shapely.union_all(linework, grid_size=10.0**-_DECIMALS)
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(noded)))
    x, y = shapely.get_coordinates(shapely.point_on_surface(faces)).T
    shapely.prepare(region)
    inside = shapely.contains_xy(region, x, y)
    faces, x, y = faces[inside], x[inside], y[inside]
    zone = np.zeros(len(faces), dtype=np.intp)
    for needed, area in claims:
        shapely.prepare(area)
        zone = np.maximum(zone, needed * shapely.contains_xy(area, x, y))
    return faces, Merger(zone, shapely.area(faces), adjacent_pairs(faces))


def _widened(faces: Geometries, area: float, region: BaseGeometry, lattice: Lattice) -> BaseGeometry:
    """A peak, spread evenly on the ground until its own piece of the region has the given area."""
    aspect = lattice.longitude_step / lattice.latitude_step
    hull = shapely.MultiPolygon(list(faces)).convex_hull
    core = affinity.scale(hull, 1 / aspect, 1, origin=(0, 0))
    missing = max(1.05 * area / aspect - core.area, 0.05 * area / aspect)
    width = (np.sqrt(core.length**2 + 4 * np.pi * missing) - core.length) / (2 * np.pi)
    for growth in 1.4 ** np.arange(24):
        wider = affinity.scale(core.buffer(width * growth, quad_segs=4), aspect, 1, origin=(0, 0))
        pieces = shapely.get_parts(wider if region.contains(wider) else wider.intersection(region))
        own = shapely.union_all(pieces[shapely.intersects(pieces, faces[0].point_on_surface())])
        if own.area >= area:
            break
    return own


def _dissolved(faces: Geometries, zone: IntArray) -> dict[int, shapely.MultiPolygon]:
    shapes = {}
    for index in np.unique(zone).tolist():
        joined = shapely.coverage_union_all(faces[zone == index])
        if not joined.is_valid:  # The quick union can leave a ring that touches itself.
            joined = shapely.union_all(faces[zone == index])
        shapes[index] = shapely.MultiPolygon(list(shapely.get_parts(shapely.orient_polygons(joined))))
    return shapes
