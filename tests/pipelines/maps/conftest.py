import json

import numpy as np
import pandas as pd
import pytest


class Upland:
    """A made-up country of 4° by 3°, with one mountain and a snow load that is known everywhere."""

    ring = ((30, 46), (34, 46), (34, 48), (33, 49), (30, 49), (30, 46))
    values = '[[station_values]]\npath = "stations.csv"\nload = "snow"\ncolumn = "snow_kpa"\n'
    ground = '[map]\nboundary = "outline.geojson"\nelevation = "terrain.csv"\nresolution_km = 10\n'
    project = f'name = "Upland"\n{values}{ground}'

    @staticmethod
    def height_m(latitude, longitude):
        return 100 + 1200 * np.exp(-(((latitude - 47) / 0.5) ** 2) - ((longitude - 31) / 0.7) ** 2)

    @staticmethod
    def snow_pa(latitude, elevation_m):
        return 700 * np.exp(0.2 * (latitude - 46) + 0.6e-3 * elevation_m)

    def stations(self, count=60):
        rng = np.random.default_rng(0)
        latitude, longitude = rng.uniform((46.05, 30.05), (48.95, 33), (count, 2)).round(4).T
        height = self.height_m(latitude, longitude).round()
        return pd.DataFrame(
            {
                "station_id": [f"S{k:02}" for k in range(count)],
                "name": [f"Town {k}" for k in range(count)],
                "latitude": latitude,
                "longitude": longitude,
                "elevation_m": height,
                "snow_kpa": self.snow_pa(latitude, height) * np.exp(rng.normal(0, 0.05, count)) / 1000,
                "cold": -18 - 2 * (latitude - 46) - 0.006 * height + rng.normal(0, 0.5, count),
            }
        )

    def write(self, folder, stations=None, ring=ring):
        (self.stations() if stations is None else stations).to_csv(folder / "stations.csv", index=False)
        (folder / "outline.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
        lat, lon = (each.ravel().round(2) for each in np.mgrid[45.5:49.6:0.05, 29.5:34.6:0.05])
        terrain = pd.DataFrame({"lon": lon, "lat": lat, "elevation_m": self.height_m(lat, lon).round()})
        terrain.to_csv(folder / "terrain.csv", index=False)
        return folder


@pytest.fixture(scope="session")
def upland():
    return Upland()


@pytest.fixture(scope="session")
def atlas_run(tmp_path_factory, upland, run_toml):
    """Snow by the code's zones and cold by automatic ones, with two tables of code values."""
    folder = upland.write(tmp_path_factory.mktemp("upland"))
    (folder / "cities.csv").write_text("city,lat,lon,S0_Pa\nCapital,48,32,1000\nAbroad,52,32,1400\n")
    (folder / "names.csv").write_text("city,S0\ntown 7,1.2\nNowhere,1.4\nTown 8,1.0\nTown 8,1.1\n")
    return run_toml(
        folder,
        f"""
        name = "Upland <$x^$>"
        simulated = true
        {upland.values}
        [[station_values]]
        path = "stations.csv"
        load = "temperature_cold"
        column = "cold"
        unit = "°C"
        {upland.ground}
        zones.snow = "dbn"
        code_values = [
            {{ path = "cities.csv", load = "snow" }},
            {{ path = "names.csv", load = "snow", unit = "kPa" }},
        ]
        """,
    )
