"""Tables as the first release wrote them. Every later release must read the same loads from them."""

import numpy as np
import pandas as pd
import pytest

from loadatlas.pipelines.maps.site import site_values
from loadatlas.stats.surfaces.places import Places
from loadatlas.stats.surfaces.process import GaussianProcess
from loadatlas.stats.surfaces.surface import Stations

PROCESS = {
    "is_log": 1,
    "offset": 10,
    "mean": 7,
    "mean_height_km": 0.5,
    "lapse_per_km": 0,
    "bound_factor": 1.3,
    "least_margin": 0.128,
    "height_effect_per_km": 0.4,
    "typical_variance": 0.01,
    "nugget": 0.1,
    "level": 1.0,
    "slope": 0.6,
    "local": 0.3,
    "local_km": 50,
    "local_rise_km": 1,
    "regional": 0.4,
    "regional_km": 200,
    "regional_rise_km": 2,
    "regional_slope": 0.2,
}
SMOOTHING = {"altitude_gain_per_km": 1.4, "lapse_per_km": 0, "is_positive": 1, "radius_km": 50, "margin": 200}
# Two stations and a site on the equator, where a degree is 111.32 km.
EAST_KM, HEIGHT_KM, LOADS_PA = (
    np.array([0, 1, 0.25]) * 111.3195,
    np.array([0.2, 1.0, 0.8]),
    np.array([900, 2040]),
)


class FirstRelease:
    def __init__(self, method, parameters):
        named = [*parameters.items(), ("zone_value", 1000), ("zone_value", 1500)]
        stations = {"station_id": ["A", "B"], "latitude": 0, "longitude": [0, 1], "elevation_m": [200, 1000]}
        ring = {"latitude": [-1, -1, 1, 1, -1], "longitude": [-1, 2, 2, -1, -1]}
        self.tables = {
            "map_layers": pd.DataFrame([{"method": method, "unit": "Pa", "status": "ok"}]),
            "map_parameters": pd.DataFrame(named, columns=["name", "value"]),
            "station_zones": pd.DataFrame(
                stations | {"value": LOADS_PA, "standard_error": [91, np.nan], "standing": "fits"}
            ),
            "zone_outlines": pd.DataFrame({"zone": 2, "polygon": 0, "ring": 0} | ring),
        }

    def has(self, name):
        return name in self.tables

    def table(self, name):
        return self.tables[name].assign(load="snow")


def at_site(method, parameters):
    site = pd.DataFrame({"latitude": [0], "longitude": [0.25], "elevation_m": [800]})
    return site_values(FirstRelease(method, parameters), site).iloc[0]


def test_a_stored_gaussian_process_keeps_its_meaning():
    def matern(length_km, rise_km):
        apart = np.sqrt(3) * np.hypot(
            *(np.subtract.outer(x, x) for x in (EAST_KM / length_km, HEIGHT_KM / rise_km))
        )
        return (1 + apart) * np.exp(-apart)

    heights = np.outer(HEIGHT_KM - 0.5, HEIGHT_KM - 0.5)
    matrix = (
        0.09 * matern(50, 1)
        + (0.16 + 0.04 * heights) * matern(200, 2)
        + 1
        + 0.36 * heights
        + 0.02 * np.eye(3)
    )
    weights = np.linalg.solve(matrix[:2, :2], matrix[:2, 2])
    mean, deviation = (
        7 + weights @ (np.log(LOADS_PA + 10) - 7),
        np.sqrt(matrix[2, 2] - weights @ matrix[:2, 2]),
    )
    found = at_site("gaussian_process", PROCESS)
    assert [found["value"], found["upper"]] == pytest.approx(
        np.exp([mean, mean + 1.3 * deviation]) - 10, rel=1e-4
    )


def test_a_stored_smoothing_keeps_its_meaning():
    lowland = np.average([900, 2040 / 1.7], weights=np.exp(-np.abs(EAST_KM[:2] - EAST_KM[2]) / 50))
    found = at_site("smoothing", SMOOTHING)
    assert [found["value"], found["upper"]] == pytest.approx(
        [1.42 * lowland, 1.42 * (lowland + 200)], rel=1e-5
    )
    assert (found["zone"], found["zone_value"]) == (3, 2000)


def test_a_stored_network_in_patches_gives_the_first_releases_bounds_on_a_summit_too():
    k = np.arange(700)
    places = Places(46 + 4 * (0.618034 * k % 1), 20 + 6 * k / 700, 500 + 400 * np.sin(k))
    stations = Stations(places, 1000 + places.elevation_m + 300 * np.cos(3 * k), np.full(700, np.nan))
    sites = Places(np.array([47.3, 48.9]), np.array([22.2, 24.6]), np.array([400.0, 3000.0]))
    found = GaussianProcess(stations, PROCESS).predict(sites)
    assert found.upper == pytest.approx([1595.7004844262876, 16868.350771280984], rel=1e-9)
