import gzip
import io
import tracemalloc
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from loadatlas.datasets import sources
from loadatlas.datasets.errors import InputError
from loadatlas.datasets.records import RecordSpec, read_record_file
from loadatlas.datasets.records.files import streaming
from loadatlas.datasets.tables import read_table


@pytest.fixture
def in_parts(monkeypatch, tmp_path):
    monkeypatch.setattr(streaming, "PIECE_BYTES", 6000)
    monkeypatch.setattr(sources, "_CHUNK_BYTES", 1000)
    return lambda path: list(streaming.read_in_parts(path, RecordSpec(), tmp_path))


@pytest.fixture
def rows():
    rng = np.random.default_rng(0)
    index = pd.MultiIndex.from_product(
        [["007", "Київ", "C", "none"], pd.date_range("2001-01-01", periods=400)], names=["station", "date"]
    )
    rows = pd.DataFrame(rng.gamma(2, 20, (len(index), 2)).round(1), index, ["swe_mm", "snow_depth_cm"])
    rows.iloc[1200:] = rows.iloc[800:1100, 1] = np.nan
    return rows.reset_index()


def contents(files):
    series = {
        (each.station_id, each.variable): (each.time.tolist(), each.value.tolist())
        for file in files
        for each in file.series
    }
    sites = sorted((site.station_id, site.latitude) for file in files for site in file.sites)
    return series, sites, [name for file in files for name in file.without_values]


LAYOUTS = {
    "by station": lambda rows: rows.to_csv(index=False),
    "by date": lambda rows: rows.sort_values("date").to_csv(index=False),
    "shuffled": lambda rows: rows.sample(frac=1, random_state=0).to_csv(index=False),
    "European": lambda rows: (
        "\ufeffSnow survey\r\n\r\n"
        + rows.to_csv(index=False, sep=";", decimal=",", date_format="%d/%m/%Y", lineterminator="\r\n")
    ),
    "quoted line breaks": lambda rows: rows.assign(remark="a,\nb\nc").to_csv(index=False),
    "with positions": lambda rows: rows.assign(lat=50.5, lon=30.5).to_csv(index=False),
    "one value to a row": lambda rows: rows.melt(["station", "date"]).to_csv(index=False),
}


@pytest.mark.parametrize("suffix", ["", ".gz"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_pieces_give_what_the_whole_file_gives(in_parts, rows, tmp_path, layout, suffix):
    text = LAYOUTS[layout](rows).encode()
    (path := tmp_path / f"all.csv{suffix}").write_bytes(gzip.compress(text) if suffix else text)
    assert len(parts := in_parts(path)) == 4
    assert contents(parts) == contents([read_record_file(path)])


@pytest.mark.parametrize("bad", ["C,2001-05-05,lots,1", "Gateway Timeout", "C,2001-13-45,1,1"])
def test_an_error_names_the_line_of_the_whole_file(in_parts, rows, tmp_path, monkeypatch, bad):
    monkeypatch.setattr(streaming, "_MOST_READ_AGAIN_BYTES", 0)
    lines = rows.to_csv(index=False).splitlines()
    lines[1000] = bad
    (path := tmp_path / "all.csv").write_text("\n".join(lines), encoding="utf-8")
    with pytest.raises(InputError, match=r"all\.csv, line 1001"):
        in_parts(path)


@pytest.mark.parametrize(
    "written",
    [
        lambda rows: rows.to_csv(index=False, lineterminator="\r"),
        lambda rows: rows.sort_values("date", key=lambda dates: dates.dt.day).to_csv(
            index=False, date_format="%m/%d/%Y"
        ),
        lambda rows: (
            rows.rename(columns={"snow_depth_cm": "swe_cm"}).melt(["station", "date"]).to_csv(index=False)
        ),
    ],
    ids=["old line ends", "dates that only the end explains", "two elements of one variable"],
)
def test_a_file_whose_pieces_do_not_stand_alone_is_read_whole(in_parts, rows, tmp_path, written):
    (path := tmp_path / "all.csv").write_bytes(written(rows).encode())
    assert len(parts := in_parts(path)) == 1
    assert contents(parts) == contents([read_record_file(path)])


def test_a_long_file_of_one_station_is_read_whole(in_parts, tmp_path):
    days = pd.DataFrame({"date": pd.date_range("2001-01-01", periods=3000), "swe_mm": 1.5})
    days.to_csv(path := tmp_path / "A.csv", index=False)
    ((series,),) = (part.series for part in in_parts(path))
    assert (series.station_id, len(series.value)) == ("A", 3000)


@pytest.mark.parametrize("packing", ["plain", "gzip", "zip"])
def test_an_endless_line_is_refused_before_it_is_read(tmp_path, packing):
    content = b"date,swe_mm\n" + b"7" * 60_000_000
    if packing == "zip":
        with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("a.csv", content)
        content = packed.getvalue()
    (path := tmp_path / "a.csv").write_bytes(gzip.compress(content, 1) if packing == "gzip" else content)
    tracemalloc.start()
    with pytest.raises(InputError, match="line 2: the line is over the limit"):
        read_table(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30_000_000


def workbook_with(path, place, text):
    book = openpyxl.Workbook()
    for row in (["year", "load"], [2001, 5], [2002, 7]):
        book.active.append(row)
    book.active[place] = text
    book.save(path)
    return path


@pytest.mark.parametrize("place", ["A1048576", "Z1048576", "XFD1048576", "XFD100"])
def test_a_space_far_from_a_workbook_s_table_is_passed_over(tmp_path, place):
    table = read_table(workbook_with(tmp_path / "a.xlsx", place, " "))
    assert (table.names, table.numbers("load").tolist()) == (("year", "load"), [5, 7])


def test_a_value_far_from_a_workbook_s_table_is_named(tmp_path):
    with pytest.raises(InputError, match="reaches to Z1048576"):
        read_table(workbook_with(tmp_path / "a.xlsx", "Z1048576", 9))
