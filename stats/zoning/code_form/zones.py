"""From a surface to its zones in a code's form."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import contourpy
import numpy as np
import shapely
from scipy import ndimage
from shapely.geometry.base import BaseGeometry

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.surfaces.places import Places
from loadatlas.stats.surfaces.surface import Surface
from loadatlas.stats.zoning.characteristic import DesignRule, rounded_up
from loadatlas.stats.zoning.code_form.formula import Curve, Formula
from loadatlas.stats.zoning.code_form.partition import SMALLEST_SHARE, by_districts, partition
from loadatlas.stats.zoning.code_form.sites import Land, sites_of
from loadatlas.stats.zoning.contours import Claims, zones_of_claims
from loadatlas.stats.zoning.zone_map import OUTSIDE, polygon_around


@dataclass(frozen=True)
class CodeZones:
    formulas: dict[int, Formula]
    shapes: dict[int, shapely.MultiPolygon]
    """Both by the zone's index, from 0."""
    of_districts: tuple[int, ...] = ()
    """The zone of each district that the zones were made to follow."""

    def zones_at(self, places: Places) -> IntArray:
        return polygon_around(self.shapes, places)

    def values(self, zone: IntArray, elevation_m: FloatArray) -> FloatArray:
        """NaN outside the zones, and above the height up to which a formula holds."""
        value = np.full(len(zone), np.nan)
        for index in np.unique(zone[zone != OUTSIDE]).tolist():
            value[zone == index] = self.formulas[index].at(elevation_m[zone == index])
        return value


def code_zones(
    surface: Surface,
    rule: DesignRule,
    land: Land,
    is_positive: bool,
    most_zones: int,
    districts: Sequence[BaseGeometry] = (),
) -> CodeZones:
    """Zones whose formulas follow the surface's bound. ``districts`` must lie within the region."""
    sites = sites_of(surface, rule, land, is_positive)
    found, chosen = partition(sites, most_zones), np.zeros(0, dtype=np.intp)
    if districts:
        found, chosen = by_districts(sites, found, [_cells_of(each, land) for each in districts])
    has_heights = surface.network.has_elevations
    formulas, same_as = _distinct([_rounded(curve, rule, is_positive, has_heights) for curve in found.curves])
    shapes = _shapes(land, same_as[found.zone], list(zip(same_as[chosen].tolist(), districts, strict=True)))
    drawn = list(shapes)
    return CodeZones(
        {k: formulas[zone] for k, zone in enumerate(drawn)},
        dict(enumerate(shapes.values())),
        tuple(np.minimum(np.searchsorted(drawn, same_as[chosen]), len(drawn) - 1).tolist()),
    )


def _distinct(formulas: Sequence[Formula]) -> tuple[list[Formula], IntArray]:
    """Rounding can leave two zones with one formula. Returns those that differ, and which each became."""
    texts = list(dict.fromkeys(formula.text for formula in formulas))
    groups = ([formula for formula in formulas if formula.text == text] for text in texts)
    kept = [min(group, key=lambda formula: formula.highest_m) for group in groups]
    return kept, np.array([texts.index(formula.text) for formula in formulas])


def _shapes(land: Land, zone: IntArray, districts: Claims) -> dict[int, shapely.MultiPolygon]:
    claims, smallest = _claims(zone, land), SMALLEST_SHARE / 2 * land.region.area
    if areas := [area for _, area in districts]:
        rest = land.region.difference(shapely.union_all(areas))
        claims = [(index, _polygons(area.intersection(rest))) for index, area in claims]
        smallest = min(smallest, shapely.area(shapely.get_parts(areas)).min() / 2)
    return zones_of_claims(land.region, [(0, land.region), *claims, *districts], smallest)


def _rounded(curve: Curve, rule: DesignRule, is_positive: bool, has_heights: bool) -> Formula:
    severity = np.fmax(np.exp(curve.level) if is_positive else curve.level, rule.sign * rule.minimum)
    minimum = float(rounded_up(np.array(severity), rule.step))
    # From 1000 to 1100 is a long step, so there the halves count as round too.
    if is_positive and minimum >= 100 and f"{minimum:e}"[0] in "12":
        minimum = float(rounded_up(np.array(severity), 5 * 10.0 ** (np.floor(np.log10(minimum)) - 2)))
    return replace(
        curve.shape,
        minimum=rule.sign * minimum + 0.0,
        scale_m=rule.sign * curve.shape.scale_m,
        highest_m=float(min(np.ceil(curve.top_m / 100) * 100, rule.highest_m)) if has_heights else np.nan,
    )


def _cells_of(district: BaseGeometry, land: Land) -> IntArray:
    """The cells whose centres it holds, and the one that holds a point of it."""
    shapely.prepare(district)
    inside = shapely.contains_xy(
        district, land.lattice.longitudes[land.columns], land.lattice.latitudes[land.rows]
    )
    longitude, latitude = shapely.get_coordinates(district.point_on_surface()).T
    return np.union1d(land.cells[inside], land.cells_at(latitude, longitude))


def _polygons(shape: BaseGeometry) -> shapely.MultiPolygon:
    return shapely.MultiPolygon([part for part in shapely.get_parts(shape) if part.area > 0])


def _claims(zone: IntArray, land: Land) -> Claims:
    """For each zone, the area of it and all more severe ones, with the steps of the grid smoothed away."""
    claims: Claims = []
    for index in range(1, zone.max() + 1):
        share = ndimage.gaussian_filter((zone >= index).astype(np.float64), 1.0, mode="nearest", truncate=2.0)
        generator = contourpy.contour_generator(
            land.lattice.longitudes, land.lattice.latitudes, share, fill_type="OuterOffset"
        )
        points, offsets = generator.filled(0.5, np.inf)[:2]
        rings = [
            np.split(np.asarray(xy), np.asarray(at)[1:-1]) for xy, at in zip(points, offsets, strict=True)
        ]
        claims.append((index, shapely.MultiPolygon([(each[0], each[1:]) for each in rings])))
    return claims
