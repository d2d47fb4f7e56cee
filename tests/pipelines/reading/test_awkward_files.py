"""Invented files, each of a kind that is easily misread, through the commands that take them."""

import io
import shutil
import warnings

import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

KT = 1852 / 3600


@pytest.fixture
def case(repository, tmp_path):
    def copy(number):
        (folder,) = (repository / "tests/cases/files").glob(f"{number:02}-*")
        return shutil.copytree(folder, tmp_path / folder.name, dirs_exist_ok=True)

    return copy


@pytest.fixture
def read(cli, case):
    def frame(number, name, *options):
        outcome = cli("read", case(number) / name, *options)
        assert outcome.code == 0, outcome.err
        return pd.read_csv(io.StringIO(outcome.out), dtype={"station_id": str, "flag": str}).fillna(
            {"flag": ""}
        )

    return frame


@pytest.fixture
def run(case, run_toml):
    return lambda number, name="project.toml": run_toml(case(number), (case(number) / name).read_text())


ONE, TWO = "2011-01-13", "2011-01-14"
RECORDS = [
    (1, "hours.csv", (), "901", {"wind_speed": [4, 7], "wind_gust": [9, 11], "temperature": [-3.5, -4.1]}),
    (1, "hours.csv", (), "902", {"wind_speed": [3], "wind_gust": [6], "temperature": [1.2]}),
    (
        3,
        "canada.csv",
        (),
        "6999999",
        {"snow_depth": [120, 150], "wind_gust": [20, 15], "wind_direction": [270, 90]},
    ),
    (3, "snotel.csv", (), "snotel", {"snow_water_equivalent": [254, 266.7], "snow_depth": [1016, 1066.8]}),
    (
        4,
        "tens.csv",
        ("--variable", "wind_direction=Wind Dir (10s deg)"),
        "tens",
        {"wind_direction": [270, 90]},
    ),
    (4, "tens.csv", ("--variable", "wind_direction=Wind Dir:10 deg"), "tens", {"wind_direction": [270, 90]}),
    (4, "codes.csv", ("--variable", "wind_direction=DD"), "901", {"wind_direction": [200]}),
    (5, "depth.csv", (), "Alder Valley", {"snow_depth": [120, 150]}),
    (5, "depth.csv", ("--format", "table"), "Birch Fell", {"snow_depth": [920, 950]}),
    (6, "depth.csv", (), "Alder Valley", {"snow_depth": [30, 0, 0]}),
    (6, "depth.csv", ("--format", "table", "--zero=-1"), "depth", {"snow_depth": [30, 0, 0]}),
    (10, "midas.csv", (), "9999", {"wind_gust": [10.289, 12.861, 18.52]}),
    (
        10,
        "midas.csv",
        ("--format", "table", "--header-row", 6, "--variable", "wind_gust=max_gust_speed:kt"),
        "999901",
        {"wind_gust": [10.289, 12.861, 18.52]},
    ),
    (10, "smhi.csv", (), "99999", {"temperature": [-3.5, -1.5, -2.5, -6]}),
    (
        10,
        "smhi.csv",
        ("--header-row", 10, "--variable", "temperature=Lufttemperatur:C"),
        "99999",
        {"temperature": [-3.5, -1.5, -2.5, -6]},
    ),
    (
        10,
        "smhi.csv",
        ("--format", "table", "--variable", "temperature=Lufttemperatur:C"),
        "smhi",
        {"temperature": [-3.5, -1.5, -2.5, -6]},
    ),
    (
        10,
        "uurgeg.txt",
        (),
        "901",
        {"wind_speed": [4] * 24, "wind_gust": [9] * 24, "temperature": [-3.5] * 24},
    ),
    (10, "uurgeg.txt", ("--variable", "wind_speed=FH"), "901", {"wind_speed": [5] * 24}),
    (10, "two_places.csv", (), "0", {"snow_depth": [120, 130]}),
    (10, "two_places.csv", ("--format", "table"), "1", {"snow_depth": [920, 930]}),
    (11, "imgw.csv", (), "999990001", {"snow_depth": [80, 0], "snow_water_equivalent": [12, 0]}),
    (11, "fmi.csv", (), "fmi", {"snow_depth": [120, 150]}),
    (11, "fmi.csv", ("--format", "table"), "fmi", {"snow_depth": [120, 150]}),
    (
        11,
        "short_year.csv",
        ("--variable", "wind_speed=*:kt", "--date-format", "%y"),
        "BBB",
        {"wind_speed": [10.289, 11.318]},
    ),
    (11, "france.csv", (), "05999001", {"wind_gust": [17.2, 19.2]}),
    (12, "station.zip", (), "000001", {"temperature_max": [31.5, 33]}),
    (
        13,
        "eire.csv",
        (),
        "eire",
        {"wind_gust": [18.52, 13.89], "wind_speed": [10.289, 9.26], "temperature_max": [5.5, 6.5]},
    ),
    (13, "jma.csv", (), "A町", {"snow_depth": [120, 150]}),
    (14, "below.csv", (), "below", {"wind_gust": [20, 0]}),
    (14, "suspect.csv", (), "suspect", {"wind_speed": [4.4704, 5.36448]}),
    (
        17,
        "polish.csv",
        (
            "--encoding",
            "cp1250",
            "--time-column",
            "column 3,column 4,column 5",
            "--station-column",
            "column 2",
            "--variable",
            "snow_depth=column 8:cm",
        ),
        "BIAŁYLAS",
        {"snow_depth": [80] * 3},
    ),
    (18, "isd_wind_groups.csv", (), "339990-99999", {"wind_gust": [31, 24], "wind_speed": [12, 11, 19]}),
    (18, "isd_wind_groups.csv", (), "729990-99999", {"wind_gust": [19, 26.4], "wind_speed": [13, 17.9]}),
    (18, "metar_peak_wind.txt", (), "XYZ", {"wind_gust": [55 * KT, 40 * KT]}),
    (18, "repeated_header.psv", (), "UPM00099999", {"wind_speed": [7, 7, 7]}),
    (18, "minus_none.psv", (), "UPM00099999", {"temperature": [-3, -3]}),
    (18, "ecad_custom_query_TG_STAID000099.txt", (), "99", {"temperature_mean": [2.1, 4.6, 1.2]}),
    (19, "wind.csv", ("--variable", "wind_speed=wind_speed:m/s"), "wind", {"wind_speed": [10, 10.289]}),
]


@pytest.mark.parametrize(("number", "name", "options", "station", "expected"), RECORDS)
def test_records_have_their_right_values(read, number, name, options, station, expected):
    rows = read(number, name, *options).query("station_id == @station")
    for variable, values in expected.items():
        assert rows["value"][rows["variable"] == variable].tolist() == approx(values, abs=1e-3)


@pytest.mark.parametrize(
    ("number", "name", "options", "column", "expected"),
    [
        (2, "canada.csv", (), "time", [f"{ONE} 00:00:00", f"{ONE} 01:00:00"]),
        (2, "sweden.csv", (), "time", [f"{ONE} 06:00:00", f"{ONE} 12:00:00"]),
        (
            2,
            "sweden.csv",
            ("--format", "table", "--variable", "wind_gust=Byvind:m/s"),
            "is_daily_peak",
            [False] * 2,
        ),
        (7, "lcd.csv", ("--variable", "wind_speed=HourlyWindSpeed:m/s"), "averaging_s", [120, 120]),
        (10, "smhi.csv", (), "flag", ["", "", "Y", ""]),
        (
            11,
            "short_year.csv",
            ("--variable", "wind_speed=AAA:kt", "--date-format", "%y"),
            "time",
            ["1961-01-13", "1961-01-14"],
        ),
        (14, "suspect.csv", (), "flag", ["", "suspect"]),
        (18, "quality_words.psv", ("--variable", "wind_speed"), "flag", ["overflow", "", "removed"]),
        (18, "averaging_codes.psv", ("--variable", "wind_speed"), "averaging_s", [3600, 10800, 300]),
        (18, "by_year.parquet", ("--variable", "wind_speed"), "flag", ["", "erroneous", ""]),
        (18, "isd_wind_groups.csv", ("--variable", "wind_speed=WND"), "averaging_s", [120, 600, 3600]),
    ],
)
def test_times_flags_and_kinds_of_wind(read, number, name, options, column, expected):
    assert read(number, name, *options)[column].tolist() == expected


def test_hourly_in_a_name_is_no_averaging_time(read):
    assert "averaging_s" not in read(7, "lcd.csv", "--format", "table", "--variable", "wind_speed:m/s")


def test_a_catalogue_gives_its_degrees_and_not_its_packed_angles(case):
    from loadatlas.datasets.stations import read_points

    assert read_points(case(15) / "points.csv").to_numpy().tolist() == [["ALDER A", 50.05, 31.25, 410]]


def test_the_hint_names_the_polish_code_page(cli, case):
    assert "--encoding cp1250" in cli("read", case(17) / "polish.csv").err


def test_the_fastest_mile_is_averaged_over_the_time_of_a_mile(read):
    rows = read(18, "wsfm_only.dly")
    assert (rows["value"] * rows["averaging_s"]).to_numpy() == approx(1609.3, rel=1e-3)


@pytest.mark.parametrize(
    ("number", "name", "options", "expected"),
    [
        (
            8,
            "cubes.xlsx",
            ("--column", "Strength", "--where", "Age=28"),
            {"n": 15, "characteristic": 37.55, "design": 35.84},
        ),
        (9, "sets.xlsx", (), {"n": 15, "mean": 40.61, "characteristic": 37.55}),
        (9, "sd.xlsx", (), {"n": 8, "mean": 408.75, "characteristic": 393.1}),
        (9, "ua.xlsx", (), {"n": 8, "mean": 408.75, "characteristic": 393.1}),
        (19, "steel.csv", (), {"mean": 390.6, "characteristic": 376.1, "design": 360.7}),
        (19, "density.csv", ("--standard", "en14358"), {"characteristic": 347.9}),
        *(
            (
                22,
                name,
                ("--kind", "fatigue", "--column", "cycles", "--against", "range_mpa"),
                {"run_outs": 4, "slope": 4.813, "characteristic_strength": 167.3},
            )
            for name in ("result.csv", "fracture.csv")
        ),
    ],
)
def test_specimens_give_their_right_strengths(cli, case, number, name, options, expected):
    found = cli("material", case(number) / name, *options, "--json").json
    found = found[0] if isinstance(found, list) else found
    assert {key: found[key] for key in expected} == approx(expected, rel=3e-4)


@pytest.mark.parametrize(
    ("number", "name", "options", "n", "level", "warning"),
    [
        (20, "table.csv", (), 12, 174.6, "flagged X"),
        (21, "gusts.csv", (), 12, 32.56, "999.9"),
        (23, "maxima.csv", (), 15, 60.44, "5 of 15 values are zero"),
        (24, "cold.csv", (), 12, 1.629, "--minima"),
        (24, "cold.csv", ("--minima",), 12, -9.579, ""),
    ],
)
def test_series_give_their_right_levels(cli, case, number, name, options, n, level, warning):
    outcome = cli("fit", case(number) / name, *options, "--interval", "none", "--json")
    assert (outcome.json["n"], outcome.json["return_level"]) == (n, approx(level, rel=3e-4))
    assert warning in outcome.out + outcome.err


def test_monthly_station_text_is_fitted(cli, case):
    found = cli(
        "fit", case(16) / "monthly.txt", "--column", "tmax", "--per-year", 12, "--interval", "none", "--json"
    )
    assert (found.json["n"], found.json["unit"]) == (132, "°C")


@pytest.mark.parametrize(("number", "levels_pa"), [(19, [1713, 1713]), (20, [1713]), (23, [592.8])])
def test_ready_made_maxima_give_their_right_loads(run, number, levels_pa):
    values = run(number).table("station_values").query("return_period_years == 50")
    assert values["value"].tolist() == approx(levels_pa, rel=3e-4)


def test_no_warning_of_a_library_reaches_the_user(cli, case):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        outcome = cli(
            "fit", case(25) / "short.csv", "--distribution", "gev", "--method", "lmoments", "--min-years", 5
        )
    assert outcome.code == 0, outcome.err


def test_the_highest_report_of_gsod_is_not_reduced_and_its_calm_days_count(run):
    maxima = run(18, "gsod.toml").table("maxima").set_index("load")
    before_spacing = maxima["value"] / maxima["correction_factor"]
    assert before_spacing["wind"] == approx(258.3, abs=0.1)
    assert maxima["value"]["wind_gust"] == approx(28.8, abs=0.05)


def test_fastest_winds_of_one_and_two_minutes_are_one_record_with_their_own_factors(run, read):
    maxima = run(18, "wsf.toml").table("maxima").query("load == 'wind'").set_index("year")["value"]
    rows = read(18, "wsf1_then_wsf2.dly")
    highest = rows.groupby(rows["time"].str[:4].astype(int))["value"].max()
    assert len(maxima) == 35
    # Durst's ratios to the hourly mean: 1.25 for one minute, 1.17 for two and 1.06 for ten.
    assert maxima[1970] == approx(0.61 * (highest[1970] * 1.06 / 1.25) ** 2)
    assert maxima[1998] == approx(0.61 * (highest[1998] * 1.06 / 1.17) ** 2)
