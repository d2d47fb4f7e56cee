"""What a table says beside its values is used or named, whatever its columns are called."""

import io

import numpy as np
import pandas as pd
import pytest

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.grids.reading import read_grid
from loadatlas.datasets.records import read_record_file
from loadatlas.datasets.samples.durations import read_durations
from loadatlas.datasets.stations import read_points, read_stations
from loadatlas.datasets.tables import TableOptions, read_table
from loadatlas.datasets.values import measured
from loadatlas.pipelines.checks.members import _rows
from loadatlas.pipelines.fits.change import covariate_by_year

YIELDS = [402, 415, 398, 421, 409, 393, 411, 417]


@pytest.fixture
def saved(tmp_path):
    def save(*lines):
        (path := tmp_path / "a.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    return save


def kept(outcome):
    rows = pd.read_csv(io.StringIO(outcome.out))
    return rows["value"][rows["flag"].isna()].tolist()


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("status", "checked", "rejected"),
        ("Bemerkung", "", "Sensor fehlerhaft"),
        ("valid", "true", "false"),
        ("accepted", "1", "0"),
        ("quality", "1", "0"),
    ],
)
def test_a_column_that_rejects_a_value_is_named_and_the_remedy_works(cli, saved, name, good, bad):
    rows = f"2011-01-13,10,{good}", f"2011-01-14,90,{bad}", f"2011-01-15,11,{good}"
    path = saved(f"date,snow_depth_cm,{name}", *rows)
    remedy = f'set flag_column = "{name}"'
    assert remedy in cli("read", path).err
    assert remedy in " ".join(measured(read_table(path), "snow_depth_cm").notes)
    mended = cli("read", path, "--flag-column", name, *(["--good-flag", good] if good else []))
    assert (kept(mended), mended.err) == ([100, 110], "")


def test_such_a_column_is_seen_in_parquet(tmp_path):
    days = pd.date_range("2011-01-13", periods=2)
    table = pd.DataFrame({"date": days, "snow_depth_cm": [10.0, 90.0], "note": [None, "invalid"]})
    table.to_parquet(path := tmp_path / "a.parquet")
    assert '"note" says "invalid" (line 2)' in read_record_file(path).notes[0]


def test_harmless_texts_cause_no_warning(saved):
    rows = "2011-01-13,10,Bad Ischl,IN,N,terror of a day", "2011-01-14,12,Bad Ischl,IN,S,"
    assert read_record_file(saved("date,snow_depth_cm,town,state,from,note", *rows)).notes == []


def test_units_under_any_name_are_named_and_the_remedy_works(saved):
    rows = "1,402,MPa", "2,58,ksi"
    assert 'rename it "unit"' in measured(read_table(saved("nr,Re,jedn", *rows)), "Re").notes[0]
    mended = measured(read_table(saved("nr,Re,unit", *rows)), "Re")
    assert mended.values == pytest.approx([402, 399.9], abs=0.05)


@pytest.mark.parametrize("ids", [("A-Dorf", "B-Berg"), ("1234", "9981")])
def test_stations_under_an_unknown_name_are_not_merged_in_silence(saved, ids):
    rows = [f"{name},{2011 + k}-01-{day},{day}" for k, name in enumerate(ids) for day in (13, 14)]
    assert 'station_column = "kod"' in read_record_file(saved("kod,date,snow_depth_cm", *rows)).notes[0]


def test_hours_under_an_unknown_name_are_read_from_a_clean_file(saved):
    path = saved("date,godz,wind_speed_mps", "2011-01-13,06:00,12", "2011-01-13,12:00,13")
    (series,) = read_record_file(path).series
    assert series.time.astype(str).tolist() == ["2011-01-13T06:00:00", "2011-01-13T12:00:00"]


@pytest.mark.parametrize("tail", [["Media,408.25"], ["Batch mean,408.3"], [",408.25", ",9.6"]])
def test_a_closing_mean_is_known_by_its_value(saved, tail):
    table = read_table(saved("specimen,yield_mpa", *(f"S{k},{x}" for k, x in enumerate(YIELDS)), *tail))
    assert table.numbers("yield_mpa").tolist() == YIELDS
    assert "left out, as a summary" in table.notes[0]


@pytest.mark.parametrize("tail", [["control,400"], [",400"], ["SD 1,400", "SD 2,405"]])
def test_other_closing_rows_stay(saved, tail):
    table = read_table(saved("specimen,yield_mpa", *(f"S{k},{x}" for k, x in enumerate(YIELDS)), *tail))
    assert len(table) == len(YIELDS) + len(tail)


@pytest.mark.parametrize(
    "lines",
    [
        ("specimen,batch,yield_mpa", "S1,A,#DIV/0!", "S2,B,405", "S3,A,407", "S4,B,401"),
        ("Probe,Charge,Re", "P1,no,about 400", "P2,yes,405", "P3,no,407", "P4,no,401"),
        ("name,river,load", "Alder,Ash,broken", "Birch,Bell,405", "Cedar,Cam,407", "Dale,Dee,401"),
    ],
)
def test_a_first_row_with_a_bad_value_does_not_become_the_header(saved, lines):
    table = read_table(saved(*lines))
    assert (",".join(table.names), len(table)) == (lines[0], 4)


@pytest.mark.parametrize(("cell", "said"), [("<200", "is a limit"), (">150", "your best estimate")])
def test_a_limit_that_may_hide_a_high_value_is_refused(saved, cell, said):
    with pytest.raises(InputError, match=f"line 2.*{said}"):
        read_record_file(saved("date,snow_depth_cm", f"2011-01-13,{cell}", "2011-01-14,40", "2011-01-15,45"))


def test_a_code_is_found_beside_a_higher_one(saved):
    found = measured(read_table(saved("gust (kt)", "20", "999", "99.9", "25")), "gust (kt)")
    assert ["code 999." in found.notes[0], "holds 99.9, which is read" in found.notes[1]] == [True, True]


@pytest.mark.parametrize("read", [read_stations, read_points])
def test_lists_of_places_follow_the_shared_rules(saved, read):
    rows = "A1,50,30,1000,ft", "A2,51,31,999,m", "A3,52,32,9999,m", "A4,53,33,120*,m", "Mean,51.5,31.5,,"
    places = read(saved("station,lat,lon,Höhe,unit", *rows), None, notes := [])
    assert places["elevation_m"].tolist() == pytest.approx([304.8, 999, np.nan, 120], nan_ok=True)
    assert all(said in " ".join(notes) for said in ('"Mean"', "from ft and m", "code 9999"))


def test_a_run_names_a_lost_station_and_one_spelled_in_two_ways(run_toml, saved):
    path = saved("station,lat,lon", "Minot,48.2,-101.3", "Garrison,47.6,-101.4", "Max,47.8,-101.3")
    years = "".join(f"Minot,{2000 + k},{x}\n" for k, x in enumerate(YIELDS))
    (path.parent / "Minot.csv").write_text(f"station,year,swe_mm\n{years}MINOT,2010,400\n")
    project = 'name = "a"\n[stations]\npath = "a.csv"\n[[maxima]]\npath = "Minot.csv"\nload = "snow"\n'
    warnings = " ".join(run_toml(path.parent, project).manifest["warnings"])
    assert '"Max" (line 4)' in warnings
    assert '"MINOT" and "Minot"' in warnings


def test_covariates_follow_the_shared_rules(saved):
    rows = "2000,0.5,", "2001,99.99,", "2002,3,X", "2003,-1,", "Mean,0.8,"
    values, notes = covariate_by_year(
        read_table(saved("year,nao,flag", *rows)), "nao", np.arange(2000, 2004.0)
    )
    assert values.tolist() == pytest.approx([0.5, np.nan, np.nan, -1], nan_ok=True)
    assert all(said in " ".join(notes) for said in ('"Mean"', "code 99.99", "flagged X"))

    path = saved("lat,lon,swe", "50,30,1", "50,31,2", "51,30,3", "51,31,9999")
    grid = read_grid(path, np.array([50.5]), np.array([30.5]))
    assert (np.nanmax(grid.values), "code 9999" in grid.notes[0]) == (3, True)


def test_durations_follow_the_shared_rules(saved):
    head, rows = "speed,unit,hours_at_or_above", ["5,m/s,999", "36,km/h,90", "15,m/s,9*"]
    read = read_durations(read_table(saved(head, *rows, "Total,,1098")))
    assert (read.speed_mps.tolist(), (read.above_s[0] / 3600).tolist()) == ([5, 10, 15], [999, 90, 9])
    assert '"Total"' in read.notes[0]
    read = read_durations(read_table(saved("speed_mps,hours_at_or_above,note", "5,900,", "10,90,doubtful")))
    assert '"note" says "doubtful"' in read.notes[0]
    with pytest.raises(InputError, match=r"line 3.*flagged X"):
        read_durations(read_table(saved("speed_mps,hours_at_or_above,flag", "5,900,", "10,90,X")))


def test_members_follow_the_shared_rules(saved):
    path = saved("id,span_m,flag", "B1,4,", "B2,5*,ok", "Total,9,")
    found = _rows(path, TableOptions(), notes := [])
    assert [row for row, _ in found] == [{"name": "B1", "span_m": 4}, {"name": "B2", "span_m": 5}]
    assert '"Total"' in notes[0]
    with pytest.raises(InputError, match=r"line 3.*flagged X"):
        _rows(saved("id,span_m,flag", "B1,4,", "B2,5,X"), TableOptions(), [])


@pytest.mark.parametrize("code", ["-999", "999.9"])
def test_a_code_does_not_give_a_member_the_shared_value_unasked(saved, code):
    path = saved("id,span_m", "B1,4", f"B2,{code}")
    with pytest.raises(InputError, match=r"line 3.*list it under missing"):
        _rows(path, TableOptions(), [])
    assert _rows(path, TableOptions(missing=(code,)), [])[1][0] == {"name": "B2"}


@pytest.mark.parametrize(
    ("station", "name", "seconds"),
    [("74900099999", "ALDER, OH US", 120), ("72527099999", "BIRCH, CA", 600), ("72527099999", "CEDAR", 120)],
)
def test_the_country_in_a_noaa_file_outranks_the_station_number(saved, station, name, seconds):
    gsod = "STATION,DATE,NAME,MXSPD", f'{station},2020-01-01,"{name}",20.0'
    isd = (
        "STATION,DATE,NAME,REPORT_TYPE,WND",
        f'{station},2020-01-01T00:00:00,"{name}",FM-15,"270,1,N,0100,1"',
    )
    assert [read_record_file(saved(*lines)).series[0].averaging_s for lines in (gsod, isd)] == [seconds] * 2


@pytest.mark.parametrize(("sign", "seconds"), [("CYXX ", 600), ("99999", 120)])
def test_so_does_a_call_sign_and_remarks_hold_no_groups(saved, sign, seconds):
    tail = "ADDOC101501REMMET OC109991 PK WND 27040/0015 "
    line = (
        f"725270999992020010100004+45000-080000FM-15+0100{sign}V0202701N01001"
        + "9" * 17
        + "+00101"
        + "9" * 12
    )
    found = {s.variable: s for s in read_record_file(saved(f"{len(tail):04}{line}{tail}")).series}
    assert found["wind_speed"].averaging_s == seconds
    assert found["wind_gust"].value.tolist() == pytest.approx([40 * 1852 / 3600])


def test_smhi_spells_out_its_unit_of_speed(saved):
    legend = "Parameternamn;Beskrivning;Enhet", "Vindhastighet;medelvärde 10 min;meter per sekund", ""
    path = saved(*legend, "Datum;Tid (UTC);Vindhastighet;Kvalitet", "2011-01-13;06:00:00;12.0;G")
    assert read_record_file(path).series[0].value.tolist() == [12]
