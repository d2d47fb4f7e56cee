import numpy as np
import pytest

from loadatlas.datasets.geography.world import terrain_misfit, world_heights_m


def height(latitude, longitude):
    return world_heights_m(np.array([latitude]), np.array([longitude]))[0]


@pytest.mark.parametrize(
    ("latitude", "longitude", "published_m"),
    [(52.17, 20.97, 110), (39.86, -104.67, 1655), (-26.14, 28.25, 1694), (52.31, 4.76, -3)],
    ids=["Warsaw", "Denver", "Johannesburg", "Schiphol"],
)
def test_airports_on_plains_have_their_published_heights(latitude, longitude, published_m):
    assert height(latitude, longitude) == pytest.approx(published_m, abs=45)


def test_the_open_sea_and_an_unknown_place_have_no_height():
    assert np.isnan(world_heights_m(np.array([40.0, np.nan]), np.array([-40.0, 10.0]))).all()


def test_longitudes_go_round_the_globe():
    assert height(67.0, 183.0) == pytest.approx(height(67.0, -177.0))
    assert height(68.0, 179.9999) == pytest.approx(height(68.0, -179.9999), abs=2)


def test_a_shore_is_not_dragged_down_by_the_sea_floor():
    heights_m = world_heights_m(np.linspace(58, 66, 200)[:, None], np.linspace(4, 12, 200))
    assert np.nanmin(heights_m) > -30  # the fjords of Norway


def test_valleys_and_summits_do_not_contradict_the_terrain_but_feet_do():
    # Sion, Zermatt, Jungfraujoch, Säntis, Zurich, Geneva and Bern
    latitude = np.array([46.22, 46.03, 46.55, 47.25, 47.38, 46.25, 46.99])
    longitude = np.array([7.33, 7.75, 7.99, 9.34, 8.57, 6.13, 7.46])
    height_m = np.array([482.0, 1638, 3571, 2501, 556, 411, 553])
    assert terrain_misfit(latitude, longitude, height_m) == ""
    assert "feet" in terrain_misfit(latitude, longitude, height_m / 0.3048)
    assert terrain_misfit(latitude, longitude, height_m * np.nan) == ""
