"""The districts that code zones follow."""

from collections.abc import Iterator, Sequence

import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.geography.districts import District, read_districts
from loadatlas.pipelines.project.settings.maps import MapSettings
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.stats.zoning.code_form.districts import gaps, overlapping_pairs
from loadatlas.wording import some

_LEAST_SHARE_INSIDE = 0.05
_MOST_GAPS_NAMED = 3


def districts_in(workspace: Workspace, settings: MapSettings, region: BaseGeometry) -> tuple[District, ...]:
    """The districts, cut to the region. Those that lie outside, overlap or leave gaps are named."""
    if settings.districts is None:
        return ()
    kept, outside = [], []
    for district in read_districts(workspace.track(settings.districts), settings.district_name):
        turns = round((region.centroid.x - district.shape.centroid.x) / 360)
        parts = shapely.get_parts(affinity.translate(district.shape, 360 * turns).intersection(region))
        shape = shapely.MultiPolygon([part for part in parts if part.area > 0])
        if shape.area > _LEAST_SHARE_INSIDE * district.shape.area:
            kept.append(District(district.name, shape))
        else:
            outside.append(district.name)
    if not kept:
        remedy = "Check that it is the right file, and that it gives the longitude first."
        raise InputError.at(settings.districts, f"no district lies in the mapped region. {remedy}")
    if outside:
        workspace.warn(f"These districts lie outside the mapped region, and get no zone: {some(outside)}.")
    for fault in _faults(kept, region):
        workspace.warn(f"{settings.districts.name}: {fault}")
    return tuple(kept)


def _faults(districts: Sequence[District], region: BaseGeometry) -> Iterator[str]:
    shapes = [district.shape for district in districts]
    if pairs := [f"{districts[a].name} with {districts[b].name}" for a, b in overlapping_pairs(shapes)]:
        yield f"districts overlap: {some(pairs)}. What two share takes the higher zone. Mend the borders."
    named = []
    for gap, beside in gaps(region, shapes):
        point, names = gap.point_on_surface(), [districts[k].name for k in beside]
        where = f"at {point.y:.2f}, {(point.x + 180) % 360 - 180:.2f}"
        named.append(f"{where} (beside {some(names, 3)})" if names else where)
    if named:
        yield (
            f"the districts leave gaps {some(named, _MOST_GAPS_NAMED)}. There the code zones follow no "
            "district. Add the missing ones."
        )
