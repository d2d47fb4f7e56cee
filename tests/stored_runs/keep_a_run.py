"""Keep a small run of the present stored format: python tests/stored_runs/keep_a_run.py"""

import json
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import loadatlas
from loadatlas.datasets.simulated.network import write_network
from loadatlas.outputs.store.reading import FORMAT_VERSION

SITES = {"latitude": [50.45, 48.3, 46.5], "longitude": [30.52, 24.4, 30.7], "elevation_m": [None, 900, 40]}
NUMBERS = ["value", "upper", "zone_value", "characteristic", "code_zone_value"]
PROJECT = """
name = "format {version}, simulated"
simulated = true
stations.path = "simulated_stations.csv"
materials = [{{ name = "steel", path = "steel_yield.csv" }}]

[[records]]
path = "simulated_daily/*.csv"
variables.snow_water_equivalent = {{ column = "snow_water_equivalent_mm", unit = "mm" }}

[loads.snow]
return_periods = [50]

[map]
boundary = "ukraine.geojson"
elevation = "simulated_terrain.csv"
resolution_km = 100
covariates = [{{ path = "simulated_covariate.csv" }}]
"""


def keep_a_run(kept):
    with TemporaryDirectory() as name:
        folder = Path(name)
        write_network(folder, stations=30, years=16)
        shutil.copy(Path(loadatlas.datasets.__path__[0]) / "worked/steel_yield.csv", folder)
        lat, lon = (each.ravel() for each in np.mgrid[43:54:0.5, 20:43:0.5])
        covariate = pd.DataFrame({"lat": lat, "lon": lon, "winter": (lat - 40 + np.sin(lon)).round(2)})
        covariate.to_csv(folder / "simulated_covariate.csv", index=False)
        (folder / "project.toml").write_text(PROJECT.format(version=FORMAT_VERSION))
        run = loadatlas.run_project(folder / "project.toml", direct=True).folder
        shutil.copytree(run, kept, ignore=shutil.ignore_patterns("*.csv", "*.xlsx", "*.html", "maps"))
    found = loadatlas.site_values(kept, pd.DataFrame(SITES))
    answers = {"sites": SITES, "numbers": json.loads(found[NUMBERS].to_json(orient="records"))}
    (kept / "answers.json").write_text(json.dumps(answers, indent=2) + "\n")


if __name__ == "__main__":
    keep_a_run(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name(f"format_{FORMAT_VERSION}"))
