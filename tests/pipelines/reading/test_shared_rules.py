"""Every command takes the same values from the same awkward table."""

import io
import tomllib

import numpy as np
import pandas as pd
import pytest

from loadatlas.datasets.records import read_record_file
from loadatlas.datasets.tables import read_table
from loadatlas.pipelines.base.options import RecordKeys

VALUES = [24.1, 27.3, 22.8, 30.2, 25.5, 23.9, 28.4, 26.0, 21.7, 29.1, 24.8, 26.6]
ROWS = [f"{1991 + k}-01-20,{value}" for k, value in enumerate(VALUES)]
IN_KMH = [f"{1991 + k}-01-20,{value * 3.6:.2f}" for k, value in enumerate(VALUES)]
HEAD = "date,gust (m/s)"
# Each table, and what a warning must name.
TABLES = {
    "units by row": (
        ["date,gust,unit", *(f"{r},m/s" for r in ROWS[:6]), *(f"{r},km/h" for r in IN_KMH[6:])],
        "km/h",
    ),
    "a scale": (["date,gust (0.1 m/s)", *(row.replace(".", "") for row in ROWS)], ""),
    "a flag": ([f"{HEAD},flag", *(f"{row},ok" for row in ROWS), "2003-01-20,70,X"], ""),
    "its own flag": ([f"{HEAD},gust flag", *(f"{row}," for row in ROWS), "2003-01-20,70,X"], ""),
    "a grade": ([f"{HEAD},quality", *(f"{row},B" for row in ROWS)], '"quality"'),
    "a code": ([HEAD, *ROWS, "2003-01-20,999.9", "2004-01-20,-99"], "999.9"),
    "a suspect": ([HEAD, *ROWS, "2003-01-20,70s"], ""),
    "an estimate": ([HEAD, *ROWS[:-1], ROWS[-1] + "*"], "marked *"),
    "summaries": ([HEAD, *ROWS[:6], "Mean,25.6", *ROWS[6:], "Mean,26.1", "SD,2.7"], '"SD"'),
    "a repeated header": ([HEAD, *ROWS[:6], HEAD, *ROWS[6:]], ""),
    "a closing line": ([HEAD, *ROWS, "Exported on 2 May, by the service"], ""),
    "a margin": ([HEAD, ROWS[0] + ",,new mast", *ROWS[1:]], ""),
}


@pytest.fixture(params=TABLES)
def awkward(request, tmp_path):
    lines, named = TABLES[request.param]
    (path := tmp_path / "gusts.csv").write_text("\n".join(lines) + "\n")
    return path, named, 10 if request.param == "a scale" else 1


def test_read(cli, awkward):
    outcome = cli("read", awkward[0])
    rows = pd.read_csv(io.StringIO(outcome.out))
    assert rows["value"][rows["flag"].isna()].tolist() == pytest.approx(VALUES)
    assert awkward[1] in outcome.err


def test_fit(awkward):
    from loadatlas.datasets.samples.series import read_series

    series = read_series(awkward[0], None, None, None)
    assert series.value[~np.isnan(series.value)] / awkward[2] == pytest.approx(VALUES)
    assert awkward[1] in " ".join(series.notes)


def test_material(cli, awkward):
    outcome = cli("material", awkward[0], "--json")
    (found,) = outcome.json if isinstance(outcome.json, list) else [outcome.json]
    assert (found["n"], found["mean"] / awkward[2]) == (12, pytest.approx(np.mean(VALUES)))
    assert awkward[1] in outcome.err


def test_maxima(run_toml, awkward):
    project = 'name = "a"\n[[maxima]]\npath = "gusts.csv"\nload = "wind_gust"\n'
    run = run_toml(awkward[0].parent, project)
    assert run.table("maxima")["value"].tolist() == pytest.approx(VALUES)
    assert awkward[1] in " ".join(run.manifest["warnings"])


def test_towers_and_stations_take_units_by_row(tmp_path):
    from loadatlas.datasets.stations import read_stations
    from loadatlas.pipelines.towers.reading.tower_table import towers_of_table

    (path := tmp_path / "a.csv").write_text(
        "name,frequency_hz,width,unit,log_decrement\nA,1,2,m,0.05\nB,1,200,cm,0.05\n"
    )
    assert [tower.width_m for tower in towers_of_table(path, None)[0]] == [2, 2]
    path.write_text("id,lat,lon,elevation,elevation unit\nA,50,30,100,m\nB,51,31,1000,ft\n")
    assert read_stations(path)["elevation_m"].tolist() == pytest.approx([100, 304.8])


@pytest.mark.parametrize(
    ("text", "named", "remedy", "values"),
    [
        (
            "date,tmax_c,Schneehöhe (cm)\n2011-01-13,1,12\n",
            "Schneehöhe",
            ("--variable", "snow_depth=Schneehöhe (cm):cm"),
            [120],
        ),
        (
            "date,snow_depth_cm,qc\n2011-01-13,12,1\n2011-01-14,99,4\n",
            '"qc"',
            ("--flag-column", "qc", "--good-flag", 1),
            [120],
        ),
        (
            "date,Ort,snow_depth_cm\n2011-01-13,Alder,1\n2011-01-14,Alder,2\n"
            "2012-01-13,Birch,3\n2012-01-14,Birch,4\n",
            '"Ort"',
            ("--station-column", "Ort"),
            [10, 20, 30, 40],
        ),
        (
            "date,obs hour,temp_c\n2011-01-13,6,1\n2011-01-13,12,2\n",
            '"obs hour"',
            ("--time-column", "date,obs hour"),
            [1, 2],
        ),
    ],
)
def test_an_unused_column_is_named_and_the_remedy_works(cli, tmp_path, text, named, remedy, values):
    (path := tmp_path / "a.csv").write_text(text, encoding="utf-8")
    warning = cli("read", path).err
    assert named in warning
    assert remedy[0] in warning
    mended = cli("read", path, *remedy)
    rows = pd.read_csv(io.StringIO(mended.out))
    assert (rows["value"][rows["flag"].isna()].tolist(), mended.err) == (values, "")


@pytest.mark.parametrize(
    "name",
    [
        "01*/hours.csv",
        "02*/canada.csv",
        "11*/imgw.csv",
        "13*/jma.csv",
        "18*/isd_wind_groups.csv",
        "19*/wind.csv",
    ],
)
def test_the_settings_that_explain_prints_give_the_same_records(cli, repository, name):
    (path,) = (repository / "tests/cases/files").glob(name)
    keys = RecordKeys(**tomllib.loads(cli("read", path, "--explain").out.partition("[[records]]:")[2]))
    plain, pinned = (
        sorted(
            (s.station_id, s.variable, s.value.tolist(), s.averaging_s)
            for s in read_record_file(path, spec).series
        )
        for spec in (None, keys.record_spec())
    )
    assert pinned == plain


@pytest.mark.parametrize(
    "text",
    [
        "specimen,grade,strength\nA1,good,41\nA2,average,36\nA3,good,43\nA4,poor,30\nA5,average,35\n",
        "name,lat,lon\nMinot,48.2,-101.3\nMax,47.8,-101.3\nMean Creek,47.6,-101.4\nGarrison,47.6,-101.4\n",
        "date,statistic,value\n2011-01-13,min,1\n2011-01-13,max,3\n2011-01-13,mean,2\n2011-01-14,min,1\n",
    ],
)
def test_data_that_only_sound_like_a_summary_stay(tmp_path, text):
    (path := tmp_path / "a.csv").write_text(text)
    assert len(read_table(path)) == text.count("\n") - 1


def test_a_result_in_a_merged_cell_counts_once(tmp_path):
    import openpyxl

    from loadatlas.datasets.samples.specimens import read_groups

    book = openpyxl.Workbook()
    for row in [["cube", "strength", "of the set"], ["A1", 40, 41], ["A2", 42], ["B1", 36, 37], ["B2", 38]]:
        book.active.append(row)
    for cells in ("C2:C3", "C4:C5"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "a.xlsx")
    (group,) = read_groups(read_table(tmp_path / "a.xlsx"), [["of the set"]])
    assert group.values.ravel().tolist() == [41, 37]


def test_a_column_of_units_leaves_the_lives_of_fatigue_tests_alone(tmp_path):
    from loadatlas.datasets.samples.specimens import read_groups

    (path := tmp_path / "a.csv").write_text("cycles,range,unit\n100000,200,MPa\n200000,20,ksi\n")
    (group,) = read_groups(read_table(path), [["cycles", "range"]], in_unit=(1,))
    assert group.values.ravel() == pytest.approx([1e5, 200, 2e5, 137.895], abs=1e-3)


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("gust tenths (m/s)", "0.1 m/s"),
        ("temp (1/10 C)", "0.1 °C"),
        ("gust x10 (m/s)", None),
        ("prism 10x10 (MPa)", "MPa"),
    ],
)
def test_a_scale_in_a_header_is_applied_or_leaves_the_unit_open(name, unit):
    from loadatlas.datasets.tables.names import heading

    assert heading(name).unit == unit


@pytest.mark.parametrize(("column", "code", "said"), [("sk_kPa", 2, "no column gives"), ("sk", 0, "not sk")])
def test_undated_loads_do_not_pass_for_a_list_of_stations_in_silence(cli, tmp_path, column, code, said):
    (path := tmp_path / "a.csv").write_text(f"name,lat,lon,{column}\nAlder,50,30,1.2\nBirch,51,31,1.6\n")
    outcome = cli("read", path)
    assert (outcome.code, said in outcome.err) == (code, True)
