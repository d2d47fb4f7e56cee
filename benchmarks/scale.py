"""A whole run on 200 and on 2,000 simulated stations, against pyarrow merely reading the same files.

    python benchmarks/scale.py [STATIONS]

Each station has 60 years of daily snow water and depth in one CSV file, laid out like a SNOTEL export.
Times are wall-clock and include the start of the command. The larger network takes 1.2 GB of disk.
"""

import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
import pyarrow as pa
import pyarrow.csv
from timing import best_seconds, report

from loadatlas.outputs.store.reading import open_run

PROGRAM = Path(sys.executable).with_name("loadatlas")
YEARS = 60
PAIRS = 5
DAYS = np.arange("1965-10-01", f"{1965 + YEARS}-10-01", dtype="datetime64[D]")
PROJECT = """
name = "scale"
simulated = true

[stations]
path = "stations.csv"

[[records]]
path = "daily/*.csv"
variables.snow_water_equivalent = { column = "water_mm", unit = "mm" }

[loads.snow]
"""


def station_table(rng, *, has_typo=False):
    winter, day = np.divmod(np.arange(len(DAYS)) + 0.5, 365.25)
    peak = rng.gumbel(120, 50, YEARS).clip(5)[winter.astype(int)]
    water = peak * np.interp(day, [30, 150, 190], [0, 1, 0]) * rng.normal(1, 0.01, len(DAYS))
    depth = water * 0.35
    if has_typo:
        water[rng.choice(np.flatnonzero(water > 100))] *= 10
    return pa.table({"date": DAYS, "water_mm": water.round(1), "depth_cm": depth.round()})


def write_station(path, rng, *, has_typo=False):
    table = station_table(rng, has_typo=has_typo)
    pyarrow.csv.write_csv(table, path, pyarrow.csv.WriteOptions(quoting_header="none"))


def write_network(folder, count):
    rng = np.random.default_rng(count)
    (folder / "daily").mkdir(parents=True)
    names = [f"S{k:04d}" for k in range(count)]
    for k, name in enumerate(names):
        write_station(folder / "daily" / f"{name}.csv", rng, has_typo=k % 20 == 0)
    write_project(folder, names, rng)


def write_project(folder, names, rng):
    count = len(names)
    places = {"station_id": names, "lat": rng.uniform(45, 52, count), "lon": rng.uniform(23, 40, count)}
    pyarrow.csv.write_csv(pa.table(places), folder / "stations.csv")
    (folder / "project.toml").write_text(PROJECT)


def run(folder):
    return measured("run", folder / "project.toml", "--direct")


def seconds_of_run(folder):
    """Nothing watches its memory, as that takes processor time from the run, and none from pyarrow."""
    command = [PROGRAM, "run", folder / "project.toml", "--direct"]
    return best_seconds(
        lambda: subprocess.run(command, check=True, capture_output=True), 1, time.perf_counter
    )


def measured(*arguments, exit_code=0):
    """The seconds of one command, and the most memory that it and its workers held at once, in GB."""
    start, most = time.perf_counter(), 0
    process = psutil.Popen([PROGRAM, *arguments], stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            most = max(most, sum(each.memory_info().rss for each in [process, *process.children()]))
            process.wait(0.05)
    seconds = time.perf_counter() - start
    if process.wait() != exit_code:
        sys.exit("the command failed")
    return seconds, most / 1e9


def read_with_pyarrow(folder):
    for path in (folder / "daily").iterdir():
        pyarrow.csv.read_csv(path)


def main(count):
    with tempfile.TemporaryDirectory() as temporary:
        small, large = Path(temporary, "small"), Path(temporary, "large")
        write_network(small, count // 10)
        write_network(large, count)
        small_s = seconds_of_run(small)
        _, memory_gb = run(large)
        pairs = []
        for _ in range(PAIRS):
            shutil.rmtree(large / "results")
            reading_s = best_seconds(lambda: read_with_pyarrow(large), repeats=1, clock=time.perf_counter)
            pairs.append((reading_s, seconds_of_run(large)))
        assert open_run(large / "results").table("fit_parameters")["status"].eq("ok").sum() == count
        again_s = seconds_of_run(large)
        write_station(large / "daily/S0001.csv", np.random.default_rng(0))
        one_changed_s = seconds_of_run(large)
        redone = open_run(large / "results").manifest["recomputed_stations"]

    reading_s, large_s = np.transpose(pairs)
    ratios, usual_s = large_s / reading_s, np.median(large_s)
    report(f"{count // 10:,} stations, s", small_s)
    report(f"{count:,} stations, s", usual_s)
    report("pyarrow reading the larger, s", np.median(reading_s))
    report(f"the larger over pyarrow, median of {PAIRS} pairs", np.median(ratios), at_most=2)
    print(f"  the pairs: {', '.join(f'{ratio:.2f}' for ratio in ratios)}")
    report("the larger over the smaller", usual_s / small_s, at_most=11)
    report("peak memory of all processes, GB", memory_gb, at_most=2)
    report("an unchanged rerun over the first run", again_s / usual_s)
    report(f"a rerun that redoes {', '.join(redone)} over the first run", one_changed_s / usual_s)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
