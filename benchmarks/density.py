"""The 50-year snow load from depth over the measured one, at stations that the calibration has not seen.

    LOADATLAS_REAL_DATA=... python benchmarks/density.py

Each network is run once. Each station with ten paired winters is then left out of the calibration in turn.
"""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import report

from loadatlas.design.loads.density import REGIONAL_ERROR, STATION_ERROR
from loadatlas.outputs.store.reading import open_run
from loadatlas.pipelines.entry.project import run_project
from loadatlas.stats import fit_maxima
from loadatlas.stats.regional.positions import points_km
from loadatlas.stats.regional.ratios import FEWEST_PAIRS, calibrate

PROJECT = """name = "density"
[stations]
path = '{folder}/stations.csv'
[[records]]
path = '{folder}/{files}'
variables.snow_water_equivalent = {{ column = "{water}", unit = "{unit}" }}
variables.snow_depth = {{ column = "{depth}", unit = "cm" }}
[loads.snow]
"""
NETWORKS = {
    "poland-imgw": {"files": "synop_swe.csv.gz", "water": "swe_mm", "unit": "mm", "depth": "snow_depth_cm"},
    "snotel-colorado-daily": {"files": "daily/*.csv", "water": "wteq_cm", "unit": "cm", "depth": "snwd_cm"},
}


def left_out(run):
    """For each station: the model's share of the measured load, the factor, and the error stated for it."""
    stations, pairs = run.table("stations").set_index("station_id"), run.table("paired_winters")
    points = points_km(*stations[["latitude", "longitude", "elevation_m"]].to_numpy(float).T)
    station = stations.index.get_indexer(pairs["station_id"])
    measured, modelled = pairs[["measured", "from_depth"]].to_numpy().T
    for each in np.flatnonzero(np.bincount(station) >= FEWEST_PAIRS):
        own = station == each
        found = calibrate(
            station[~own], measured[~own], modelled[~own], points, REGIONAL_ERROR, STATION_ERROR
        )
        levels = fit_maxima([modelled[own], measured[own]]).return_level(50)
        yield levels[0] / levels[1], found.factor[each], np.hypot(found.own_error, found.shared_error)[each]


if __name__ == "__main__":
    if "LOADATLAS_REAL_DATA" not in os.environ:
        sys.exit("Set LOADATLAS_REAL_DATA to the folder of real records.")
    for name, keys in NETWORKS.items():
        with tempfile.TemporaryDirectory() as folder:
            source = Path(os.environ["LOADATLAS_REAL_DATA"], "weather", name).resolve().as_posix()
            (project := Path(folder, "project.toml")).write_text(PROJECT.format(folder=source, **keys))
            share, factor, error = np.array(
                list(left_out(open_run(run_project(project, direct=True).folder)))
            ).T
        report(f"{name}, {len(share)} stations: median share, uncalibrated", np.median(share))
        report("  calibrated", np.median(share * factor), at_least=0.93, at_most=1.07)
        report("  scatter of its logarithm", np.log(share * factor).std(ddof=1))
        report("  median stated error", np.median(error))
        report("  share within 1.96 stated errors", np.mean(abs(np.log(share * factor)) < 1.96 * error))
