"""Faults of a set of districts: overlaps, and gaps in the region that they should cover."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

_OVERLAP_SHARE = 0.005
"""Of the smaller district. Less is taken for two drawings of one border."""
_SLIVER_SHARE = 0.005
"""A gap narrower than twice this share of the region's width is taken for two drawings of one coast."""
_GAP_SHARE = 0.02


def overlapping_pairs(districts: Sequence[BaseGeometry]) -> list[tuple[int, int]]:
    shapes = np.array(districts, dtype=object)
    first, second = shapely.STRtree(shapes).query(shapes, predicate="intersects")
    first, second = first[first < second], second[first < second]
    shared = shapely.area(shapely.intersection(shapes[first], shapes[second]))
    smaller = np.minimum(shapely.area(shapes[first]), shapely.area(shapes[second]))
    is_real = shared > _OVERLAP_SHARE * smaller
    return sorted(zip(first[is_real].tolist(), second[is_real].tolist(), strict=True))


def gaps(region: BaseGeometry, districts: Sequence[BaseGeometry]) -> list[tuple[BaseGeometry, list[int]]]:
    """Each part of the region that no district covers, largest first, with the districts beside it."""
    shapes = np.array(districts, dtype=object)
    smallest = float(shapely.area(shapes).min())
    width = min(_SLIVER_SHARE * np.sqrt(region.area), np.sqrt(smallest) / 4)
    tree, found = shapely.STRtree(shapes), []
    for part in shapely.get_parts(region.difference(shapely.union_all(shapes))):
        is_inland = part.area > _GAP_SHARE * smallest and not part.intersects(region.boundary)
        if is_inland or not part.buffer(-width).is_empty:
            found.append((part, sorted(tree.query(part, predicate="dwithin", distance=1e-6).tolist())))
    return sorted(found, key=lambda gap: -gap[0].area)
