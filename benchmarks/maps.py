"""The default surface: accuracy on real networks against PyKrige, speed, and memory on a large grid.

Run with the benchmark extra installed. The accuracy figures need LOADATLAS_REAL_DATA. Name the parts to
run only some: large, speed, accuracy, countries, and continent, which is run only when named. With
"again", each large run is followed by a second, with other values, that is compared with the first.
"""

import json
import os
import subprocess
import sys
import time
from contextlib import redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits
from timing import best_seconds, report

from loadatlas import open_run, run_project
from loadatlas.datasets.geography.world import world_heights_m
from loadatlas.pipelines.maps.layers.inputs import traits_of
from loadatlas.stats.predictors import relief
from loadatlas.stats.predictors.fields import Field
from loadatlas.stats.surfaces.places import Places
from loadatlas.stats.surfaces.process import GaussianProcess
from loadatlas.stats.surfaces.smoothing import Smoothing
from loadatlas.stats.surfaces.surface import Stations
from loadatlas.stats.surfaces.validation import FOLDS, cross_validate
from loadatlas.stats.zoning.lattice import Lattice

SNOW = traits_of("snow")
GUMBEL_50 = np.sqrt(6) / np.pi * (-np.log(-np.log(0.98)) - np.euler_gamma)
FIRST_RELEASE_KPA = {
    "Colorado": 1.671,
    "Utah 2018 study": 0.817,
    "SNOTEL ID": 1.849,
    "SNOTEL MT": 1.947,
    "SNOTEL OR": 2.806,
    "SNOTEL UT": 1.573,
    "SNOTEL WA": 4.520,
    "SNOTEL WY": 1.301,
}
"""The mean absolute errors of the first release's surface, which knew no terrain."""


def stations_of(frame):
    places = Places(*(frame[name].to_numpy(float) for name in ("lat", "lon", "elevation_m")))
    corners = frame[["lon", "lat"]]
    lattice = Lattice.covering((*(corners.min() - 1.5), *(corners.max() + 1.5)), relief.STEP_KM)
    terrain = Field(
        "terrain", lattice, world_heights_m(lattice.latitudes[:, None], lattice.longitudes).round()
    )
    values, errors = frame["kpa"].to_numpy(float), frame["error"].to_numpy(float)
    return Stations(places, values, errors, predictors=relief.relief_predictors(terrain))


def fitted_network(folder):
    """Stations with 25 complete winters, and their 50-year loads by Gumbel moments."""
    maxima = pd.read_csv(folder / "annual_max.csv")
    if "n_swe_days_dec_may" in maxima:
        maxima = maxima[maxima["n_swe_days_dec_may"] >= 164]
    winters = (maxima["swe_max_mm"] * 9.80665e-3).groupby(maxima["station_id"]).agg(["mean", "std", "count"])
    frame = pd.read_csv(folder / "stations.csv").join(winters, on="station_id").query("count >= 25")
    error = frame["std"] * np.sqrt((1 + 1.14 * GUMBEL_50 + 1.1 * GUMBEL_50**2) / frame["count"])
    return frame.assign(kpa=frame["mean"] + GUMBEL_50 * frame["std"], error=error)


def real_networks(weather):
    snotel = fitted_network(weather / "snotel-west-annual-max")
    utah = pd.read_csv(weather / "us-published-snow-loads/ut2017.csv").assign(error=np.nan)
    names = {"LATITUDE": "lat", "LONGITUDE": "lon", "ELEVATION": "elevation_m", "yr50": "kpa"}
    yield "Colorado", stations_of(snotel[snotel["state"] == "CO"]), True
    yield "Utah 2018 study", stations_of(utah.rename(columns=names)), True
    for state in ("ID", "MT", "OR", "UT", "WA", "WY"):
        yield f"SNOTEL {state}", stations_of(snotel[snotel["state"] == state]), False


def peer_errors(stations):
    """Regression kriging of the log load on elevation, in the same folds, by variogram."""
    from pykrige.rk import RegressionKriging
    from sklearn.linear_model import LinearRegression

    places, fold = stations.places, np.arange(len(stations)) % FOLDS
    height, position = places.elevation_m[:, None], np.column_stack([places.longitude, places.latitude])
    errors = {}
    for variogram in ("linear", "spherical", "exponential"):
        predicted = np.empty(len(stations))
        for out in (fold == number for number in range(FOLDS)):
            model = RegressionKriging(
                LinearRegression(), variogram_model=variogram, coordinates_type="geographic"
            )
            with redirect_stdout(None):
                model.fit(height[~out], position[~out], np.log(stations.value[~out]))
            predicted[out] = np.exp(model.predict(height[out], position[out]))
        errors[variogram] = np.abs(predicted - stations.value).mean()
    return errors


def accuracy(weather):
    for name, stations, has_target in real_networks(weather):
        own, peer = cross_validate(GaussianProcess, stations, SNOW, 0.9), peer_errors(stations)
        textbook = cross_validate(Smoothing, stations, SNOW, 0.9).mae
        print(f"{name}, {len(stations)} stations: MAE {own.mae:.3f} kPa; smoothing {textbook:.3f}")
        print("  PyKrige:", ", ".join(f"{variogram} {error:.3f}" for variogram, error in peer.items()))
        report(
            "  error over PyKrige's at its defaults",
            own.mae / peer["linear"],
            at_most=0.9 if has_target else None,
        )
        report("  error over the first release's", own.mae / FIRST_RELEASE_KPA[name], at_most=1.02)
        report("  error over PyKrige's with the variogram that turns out best", own.mae / min(peer.values()))
        report(
            "  coverage of the 90 % bound",
            own.coverage,
            **({"at_least": 0.86, "at_most": 0.94} if has_target else {}),
        )


def scores_of(project):
    """The table map_scores of a whole run with a coarse grid, on which the scores do not depend."""
    with TemporaryDirectory() as name:
        path = Path(name) / "project.toml"
        path.write_text(f'name = "benchmark"\nmap.resolution_km = 30\nmap.most_code_zones = 0\n{project}')
        return open_run(run_project(path, direct=True).folder).table("map_scores")


def countries(weather):
    folder = weather.as_posix()
    networks = {"Nine states": NINE_STATES, "Canada": CANADA, "Poland": POLAND}
    for name, project in networks.items():
        scores = scores_of(project.replace("WEATHER", folder))
        shown = scores[
            (scores["band"] == "all") | ((scores["held_out"] == "stations") & (scores["without"] == ""))
        ]
        print(f"{name}\n{shown.drop(columns=['load', 'unit']).round(4).to_string(index=False)}")
        if project is NINE_STATES:
            report("  mean squared log error", scores["squared_log_error"].iloc[0], at_most=0.065)
            for coverage in shown.query("band == 'elevation_m'")["coverage"]:
                report("  coverage in a band of height", coverage, at_least=0.86, at_most=0.94)


def hilly(latitude, longitude):
    height_m = (
        900
        + 500 * np.sin(1.7 * longitude) * np.cos(2.3 * latitude)
        + 300 * np.sin(5 * (latitude + longitude))
    )
    return Places(latitude, longitude, height_m)


def simulated(count, span_deg):
    rng = np.random.default_rng(0)
    places = hilly(*rng.uniform((40, 10), (40 + span_deg, 10 + 1.4 * span_deg), (count, 2)).T)
    level = 6.5 + 0.8e-3 * places.elevation_m + 0.4 * np.sin(places.latitude + 0.6 * places.longitude)
    return Stations(places, np.exp(level + rng.normal(0, 0.15, count)), np.full(count, np.nan))


def speed():
    from pykrige.ok import OrdinaryKriging

    stations = simulated(200, 5)
    latitudes, longitudes = np.linspace(40, 45, 250), np.linspace(10, 17, 400)
    grid = [each.ravel() for each in np.meshgrid(latitudes, longitudes)]

    def peer():
        sites = stations.places
        model = OrdinaryKriging(sites.longitude, sites.latitude, np.log(stations.value), "exponential")
        model.execute("grid", longitudes, latitudes, backend="C")

    own = best_seconds(lambda: GaussianProcess.fit(stations, SNOW, 0.9).predict(hilly(*grid)))
    theirs = best_seconds(peer)
    print(f"200 stations to 100,000 cells, with fit and variance: {own:.2f} s; PyKrige in C {theirs:.2f} s")
    report("  times as fast", theirs / own, at_least=1)


def large_run(resolution_km, most_gb, again):
    stations, terrain = (
        simulated(8000, 9),
        hilly(*(each.ravel() for each in np.mgrid[39.9:49.2:0.03, 9.9:22.8:0.04])),
    )
    ring = [[10, 40], [22.7, 40], [22.7, 49], [10, 49], [10, 40]]
    with TemporaryDirectory() as name:
        folder = Path(name)
        columns = ("latitude", "longitude", "elevation_m")
        sites = pd.DataFrame({each: getattr(stations.places, each) for each in columns})
        sites.assign(snow=stations.value).to_csv(folder / "values.csv", index_label="station_id")
        pd.DataFrame({each: getattr(terrain, each) for each in columns}).to_parquet(
            folder / "terrain.parquet"
        )
        (folder / "outline.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
        (folder / "project.toml").write_text(LARGE_PROJECT.replace("KM", str(resolution_km)))
        cpu_s = measured_run(folder, most_gb)
        if again:
            sites.assign(snow=1.05 * stations.value).to_csv(folder / "values.csv", index_label="station_id")
            measured_run(folder, most_gb)
    return cpu_s


def measured_run(folder, most_gb):
    """A whole run, report and files included, in a process of its own so that its peak memory is its own."""
    started = time.perf_counter()
    command = [Path(sys.executable).with_name("loadatlas"), "run", "project.toml", "--direct"]
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, "the run failed"
    cells = json.loads((folder / "results/latest/manifest.json").read_text())["tables"]["grid"]
    cpu_s = usage.ru_utime + usage.ru_stime
    print(f"8,000 stations to {cells:,} cells: {time.perf_counter() - started:.0f} s ({cpu_s:.0f} s of CPU)")
    peak_gb = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    report("  peak memory, GB", peak_gb, at_most=most_gb)
    return cpu_s


LARGE_PROJECT = """
name = "large"
simulated = true
station_values = [{ path = "values.csv", load = "snow", column = "snow", unit = "Pa" }]
map = { boundary = "outline.geojson", elevation = "terrain.parquet", resolution_km = KM }
compute = { workers = 1 }
"""

NINE_STATES = """
[[station_values]]
path = "WEATHER/us-nine-states-50yr/loads.csv"
load = "snow"
column = "EVENT50"
unit = "kPa"
station_column = "CLUST"
"""
CANADA = """
map.country = "CA"
map.covariates = [{ path = "WEATHER/canada-nbc/canrcm4_snow_50yr.nc", name = "CanRCM4" }]
[[station_values]]
path = "WEATHER/canada-nbc/sl50_rl50_for_maps.csv"
load = "snow"
column = "SL50 (kPa)"
"""
POLAND = """
map.country = "PL"
stations.path = "WEATHER/poland-imgw/stations.csv"
records = [{ path = "WEATHER/poland-imgw/daily.csv.gz" }]
[loads.snow]
"""

if __name__ == "__main__":
    parts = set(sys.argv[1:]) or {"large", "speed", "accuracy", "countries"}
    # First, because Linux counts the parent's memory at the fork towards the child's peak.
    if parts & {"large", "continent"}:
        million_s = large_run(1, most_gb=1, again="again" in parts)
        if "continent" in parts:
            continent_s = large_run(0.288, most_gb=3, again="again" in parts)
            report("  times as long as a million cells", continent_s / million_s, at_most=12)
    with threadpool_limits(1):
        if "speed" in parts:
            speed()
        for part in (accuracy, countries):
            if part.__name__ in parts and (data := os.environ.get("LOADATLAS_REAL_DATA")):
                part(Path(data) / "weather")
