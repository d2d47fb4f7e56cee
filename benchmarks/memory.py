"""Peak memory: a whole run from one long CSV file, an endless line, and a workbook with a stray space.

    python benchmarks/memory.py [STATIONS ...]

By default 600 and 6,000 simulated stations of 60 years. The larger takes 8 GB of disk while it runs.
"""

import gzip
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import xlsxwriter
from scale import DAYS, measured, run, station_table, write_project
from timing import report

from loadatlas.outputs.store.reading import open_run

TARGETS_GB = {600: 0.6, 6000: 1.5}


def write_long_file(folder, count, *, by_date):
    rng, names = np.random.default_rng(count), [f"S{k:04d}" for k in range(count)]
    tables = (
        station_table(rng, has_typo=k % 20 == 0).add_column(0, "station", pa.repeat(name, len(DAYS)))
        for k, name in enumerate(names)
    )
    if by_date:
        tables = [pa.concat_tables(tables).sort_by("date")]
    (folder / "daily").mkdir()
    with (folder / "daily/all.csv").open("wb") as file:
        file.write(b"station,date,water_mm,depth_cm\n")
        for table in tables:
            pyarrow.csv.write_csv(
                table, file, pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")
            )
        size = file.tell()
    write_project(folder, names, rng)
    return size


def long_file(count, *, by_date=False):
    with tempfile.TemporaryDirectory() as temporary:
        size = write_long_file(folder := Path(temporary), count, by_date=by_date)
        seconds, memory_gb = run(folder)
        assert open_run(folder / "results").table("fit_parameters")["status"].eq("ok").sum() == count
    what = f"{count:,} stations in one file of {size / 1e9:.2f} GB, by {'date' if by_date else 'station'}"
    report(f"{what}, s", seconds)
    report(f"{what}, peak GB of all processes", memory_gb, at_most=TARGETS_GB.get(count))


def odd_files(folder):
    # Gzip members follow one another as one stream. These pack too poorly to be refused for their ratio.
    digits = np.random.default_rng(0).choice(np.frombuffer(b"01", np.uint8), 3_000_000, p=[0.99, 0.01])
    (folder / "line.csv.gz").write_bytes(gzip.compress(digits.tobytes()) * 1000)
    with xlsxwriter.Workbook(folder / "space.xlsx") as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate([("date", "swe_mm"), ("2001-01-01", 5), ("2001-01-02", 7)]):
            sheet.write_row(row, 0, cells)
        sheet.write_string(1_048_575, 40, " ")
    for what, name, code in (
        ("a line of 3 GB in gzip", "line.csv.gz", 2),
        ("a stray space", "space.xlsx", 0),
    ):
        seconds, memory_gb = measured("read", folder / name, exit_code=code)
        report(f"{what}, s", seconds)
        report(f"{what}, peak GB", memory_gb, at_most=0.4)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        odd_files(Path(scratch))
    counts = [int(each) for each in sys.argv[1:]] or list(TARGETS_GB)
    long_file(min(counts), by_date=True)
    for each in counts:
        long_file(each)
