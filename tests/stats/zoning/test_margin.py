import numpy as np
import pytest
import shapely
from pyproj import Geod

from loadatlas.stats.surfaces.places import Places
from loadatlas.stats.zoning.margin import nearest_polygon
from loadatlas.stats.zoning.zone_map import OUTSIDE

SHAPES = {k: shapely.MultiPolygon([shapely.box(10 + k, 60, 11 + k, 61)]) for k in (0, 1)}


@pytest.mark.parametrize(
    ("longitude", "latitude", "bearing", "zone"), [(10, 60.5, 270, 0), (12, 60.5, 90, 1), (11.5, 61, 0, 1)]
)
def test_the_margin_is_as_wide_on_the_ground_in_every_direction(longitude, latitude, bearing, zone):
    east, north, _ = Geod(ellps="WGS84").fwd(
        [longitude] * 3, [latitude] * 3, [bearing] * 3, [-50, 9800, 10200]
    )
    zones, away_km = nearest_polygon(SHAPES, Places(np.array(north), np.array(east), np.zeros(3)), 10)
    assert zones.tolist() == [zone, zone, OUTSIDE]
    assert away_km == pytest.approx([0, 9.8, np.inf], rel=0.01)
