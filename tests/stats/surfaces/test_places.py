import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod

from loadatlas.stats.surfaces.network import Network
from loadatlas.stats.surfaces.places import Places, arc_km


def at(*rows):
    return Places(*np.array(rows, dtype=float).T)


@given(st.floats(-89, 89), st.floats(-180, 180), st.floats(0, 360), st.floats(0.1, 2000))
def test_distances_match_the_geodesic_anywhere_on_the_globe(latitude, longitude, azimuth, distance_km):
    far_longitude, far_latitude, _ = Geod(ellps="WGS84").fwd(longitude, latitude, azimuth, 1000 * distance_km)
    first, second = at((latitude, longitude, 0), (far_latitude, far_longitude, 0)).xyz_km
    assert arc_km(np.linalg.norm(first - second)) == pytest.approx(distance_km, rel=1e-4)


def test_places_far_off_or_beyond_the_stations_heights_are_extrapolated(hills):
    network = Network(hills.places(100))
    places = at((48, 23, 900), (48, 23, 2500), (48, 23, 10), (53, 23, 900), (48, 23, np.nan))
    assert network.is_extrapolated(places).tolist() == [False, True, True, True, False]


def test_an_unknown_height_is_guessed_from_the_stations_around():
    network = Network(at(*[(48, 20 + k / 10, 100 * k) for k in range(11)]))
    height_km, error_km = network.heights_km(at((48, 20.55, np.nan), (48, 20.55, 77)))
    assert height_km == pytest.approx([0.55, 0.077], abs=0.005)
    assert error_km[0] > 0 == error_km[1]


def test_a_polder_beside_stations_at_sea_level_is_not_extrapolated():
    network = Network(at((53, 7, 4), (53.1, 7, 10), (53, 7.1, 30)))
    places = at((53, 7, -3), (53, 7, 70), (53, 7, -60), (53, 7, 90))
    assert network.is_extrapolated(places).tolist() == [False, False, True, True]
