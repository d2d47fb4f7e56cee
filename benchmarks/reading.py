"""Reading speed: .dly against pandas.read_fwf, CSV and Parquet against bare pyarrow, and growth with size.

The .dly file is Kyiv's if LOADATLAS_REAL_DATA is set, and simulated otherwise.
"""

import os
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq
from timing import best_seconds, report

from loadatlas.datasets.records import read_records
from loadatlas.datasets.sources import Source
from loadatlas.datasets.tables.delimited import parse_in_one_go
from loadatlas.datasets.tables.narrow.rows import narrow_columns

FILES, YEARS, REPEATS = 40, 60, 9


def dly_text():
    if folder := os.environ.get("LOADATLAS_REAL_DATA"):
        return (Path(folder) / "weather/ukraine-kyiv-odesa-ghcn/UPM00033345.dly").read_text()
    rng = np.random.default_rng(0)
    return "".join(
        f"UPM00033345{year}{month:02}{element}"
        + "".join(f"{value:5}  S" for value in rng.integers(0, 300, 28))
        + "-9999   " * 3
        + "\n"
        for year in range(1881, 2021)
        for month in range(1, 13)
        for element in ("TMAX", "TMIN", "PRCP", "SNWD")
    )


def read_fwf(path):
    """The least that is needed: id, date, element, values and quality flags, with no reshaping."""
    days = [span for at in range(21, 269, 8) for span in ((at, at + 5), (at + 6, at + 7))]
    return pd.read_fwf(path, colspecs=[(0, 11), (11, 15), (15, 17), (17, 21), *days], header=None)


def dly(folder):
    text = dly_text()
    paths = {stations: folder / f"{stations}.dly" for stations in (1, 5, 50)}
    for stations, path in paths.items():
        path.write_text("".join(text.replace("UPM00033345", f"UPM000333{k:02}") for k in range(stations)))
    ours = over([paths[1]], read_records)
    report(".dly, MB a second", len(text) / 1e6 / ours)
    report(
        ".dly, times as fast as pandas.read_fwf", best_seconds(lambda: read_fwf(paths[1])) / ours, at_least=10
    )
    report(".dly, time for ten times the input", growth(paths[1], paths[5], paths[50]), at_most=12)


def daily_table(rng, years):
    days = np.arange(365 * years) + np.datetime64("1701-01-01")
    snow = rng.gamma(0.5, 40, len(days)).round(1)
    return pa.table({"date": days, "snow_water_equivalent_mm": snow, "snow_depth_cm": (snow / 3).round()})


def write_csv(table, path):
    pyarrow.csv.write_csv(table, path, pyarrow.csv.WriteOptions(quoting_header="none"))


def tables(folder):
    rng = np.random.default_rng(0)
    kinds = (("CSV", write_csv, pyarrow.csv.read_csv), ("Parquet", pq.write_table, pq.read_table))
    for kind, write, bare in kinds:
        paths = [folder / f"{k}.{kind.lower()}" for k in range(FILES)]
        for path in paths:
            write(daily_table(rng, YEARS), path)
        peer = over(paths, bare)
        report(f"{kind}, time over bare pyarrow's", over(paths, read_records) / peer)
        one_variable = over(paths, lambda path: read_records(path, only=["snow_water_equivalent"]))
        report(f"{kind}, one variable of two, time over bare pyarrow's", one_variable / peer)
    write_csv(daily_table(rng, 10 * YEARS), folder / "long.csv")
    paths = (folder / name for name in ("1.csv", "0.csv", "long.csv"))
    report("CSV, time for ten times the input", growth(*paths), at_most=12)


def narrow(name, paths):
    """The parser of narrow files against Arrow's, on the same text and for the same columns."""
    files = [(Source(path, data := path.read_bytes()), data.index(b"\n") + 1) for path in paths]
    for count in (1, 2):
        types = {0: pa.string()} | dict.fromkeys(range(1, count + 1), pa.float64())

        def by_arrow(file, types=types):
            return parse_in_one_go(*file, ",", 3, types)

        def by_either(file, types=types):
            return narrow_columns(file[0].data, file[1], 3, types) or by_arrow(file)

        ratio = over(files, by_either) / over(files, by_arrow)
        report(f"{name}, parsing {count} of 2 variables, time over Arrow's parser", ratio, at_most=1)


def first_reading_seconds(warm_up, path):
    read_records(warm_up)
    return best_seconds(lambda: read_records(path), repeats=1)


def growth(warm_up, small, large):
    """Each reading has its own process: repeats would spare only the small file the cost of new memory."""
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        seconds = list(pool.map(first_reading_seconds, [warm_up] * 2 * REPEATS, [small, large] * REPEATS))
    return min(seconds[1::2]) / min(seconds[::2])


def over(paths, read):
    def read_all():
        for path in paths:
            read(path)

    return best_seconds(read_all, repeats=5)


if __name__ == "__main__":
    pa.set_cpu_count(1)
    with tempfile.TemporaryDirectory() as scratch:
        dly(Path(scratch))
        tables(Path(scratch))
        narrow("simulated CSV", [Path(scratch, f"{k}.csv") for k in range(FILES)])
    if real := os.environ.get("LOADATLAS_REAL_DATA"):
        narrow("SNOTEL Colorado", sorted(Path(real, "weather/snotel-colorado-daily/daily").iterdir()))
