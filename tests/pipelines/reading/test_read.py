import io

import pandas as pd
import pytest

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.records import read_records
from loadatlas.pipelines.base.options import RecordKeys
from loadatlas.pipelines.base.toml_file import load_toml
from loadatlas.pipelines.reading.observations import read_observations

KNMI = "STN,YYYYMMDD,FHX,FXX,TN\n240,19900125,280,442,51\n240,19900126,10,,-12\n"
GHCN = "UPM00033345,20110201,SNWD,120,,,S,\nUPM00033345,20110203,SNWD,2230,,M,S,\n"


@pytest.fixture
def file(tmp_path):
    def write(text, name="kyiv.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def test_read_prints_fixed_columns_and_units(cli, file):
    assert cli("read", file(GHCN)).out == (
        "station_id,time,variable,value,unit,flag\n"
        "UPM00033345,2011-02-01,snow_depth,120,mm,\n"
        "UPM00033345,2011-02-03,snow_depth,2230,mm,M\n"
    )


@pytest.mark.parametrize(
    "text", [KNMI, GHCN, 'station,time,wind_speed_kt\n"007, west",2011-01-13 03:00,18\n']
)
def test_the_output_reads_back(cli, file, text):
    printed = cli("read", file(text)).out
    assert cli("read", file(printed, "again.csv")).out == printed


def test_the_python_function_gives_what_is_printed(cli, file):
    frame, printed = read_observations(file(KNMI)), pd.read_csv(io.StringIO(cli("read", file(KNMI)).out))
    assert frame["value"].tolist() == printed["value"].tolist() == [28, 1, 44.2, 5.1, -1.2]
    assert frame["averaging_s"].tolist()[:3] == [3600, 3600, 3]


def test_each_refusal_names_a_flag_that_settles_it(cli, file):
    path = file("day\tv\n03/04/2011\t1,250\n")
    flags = []
    for named, given in [
        ("--variable", ["--variable", "wind_speed=v:m/s", "--averaging-s", "120", "--station-id", "A"]),
        ("--day-first", ["--day-first"]),
        ("--decimal", ["--decimal", ","]),
    ]:
        refused = cli("read", path, *flags)
        assert (refused.code, refused.out) == (2, "")
        assert named in refused.err
        flags += given
    assert cli("read", path, *flags).out.splitlines()[1] == "A,2011-04-03,wind_speed,1.25,m/s,,120,false"


def test_a_station_list_is_printed_as_one(cli, file):
    result = cli("read", file("UPM00033345  50.4000   30.5331  166.0    KIEV\n"))
    assert result.out.splitlines()[1] == "UPM00033345,KIEV,50.4,30.5331,166"
    assert "list of stations" in result.err


def test_a_station_id_is_not_printed_as_a_formula(cli, file):
    assert (
        cli("read", file("station,date,swe_mm\n=1+1,2011-01-13,5\n")).out.splitlines()[1].startswith("'=1+1,")
    )


def test_toml_keys_do_what_the_flags_do(file):
    keys = 'day_first = false\nmissing = 777\nstation_id = 33345\nvariables.snow_depth = "hs_cm"\n'
    spec = load_toml(file(keys, "keys.toml"), RecordKeys).record_spec()
    (series,) = read_records(file("date,hs_cm\n03/04/2011,12\n03/05/2011,777\n"), spec)
    assert (series.station_id, str(series.time[0]), series.value.tolist()) == (
        "33345",
        "2011-03-04T00:00:00",
        [120],
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('variables.snow_dept = { unit = "cm" }', 'line 2: .*Did you mean "snow_depth"'),
        ('variables.snow_depth = { unit = "cn" }', 'line 2: .*the unit "cn" is not known'),
        ('format = "knm"', 'line 2: .*Did you mean "knmi"'),
        ('encoding = "ansi-1251"', "line 2: .*is not known"),
        ('separator = "::"', "line 2: .*one character"),
    ],
)
def test_a_mistyped_key_is_refused_at_its_line(file, keys, message):
    with pytest.raises(InputError, match=message):
        load_toml(file(f"day_first = true\n{keys}\n", "keys.toml"), RecordKeys)
