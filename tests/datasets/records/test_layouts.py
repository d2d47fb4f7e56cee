import numpy as np
import pandas as pd
import pytest

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.records import RecordSpec, Site, VariableSpec, read_record_file, read_records

EXPECTED = {
    "007": [("2011-01-13T00:00:00", 120), ("2011-01-14T00:00:00", 0)],
    "33345": [("2011-01-13T00:00:00", 55)],
}


def spec(*arguments, **keys):
    return RecordSpec((VariableSpec(*arguments, **keys),))


def pairs(series):
    return list(zip(series.time.astype(str).tolist(), series.value.tolist(), strict=True))


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("station,date,snow_depth_cm\n007,2011-01-14,0\n33345,2011-01-13,5.5\n007,2011-01-13,12\n", None),
        (
            "Станція;Рік;Місяць;День;Висота снігового покриву, см\n"
            "007;2011;січень;13;12\n007;2011;січень;14;0\n007;2011;лютий;30;\n33345;2011;січень;13;5,5\n",
            None,
        ),
        ("date,007,33345\n2011-01-13,12,5.5\n2011-01-14,0,-9999\n", spec("snow_depth", "*", "cm")),
        ("date,007 (cm),33345 (mm)\n2011-01-13,12,55\n2011-01-14,0,\n", spec("snow_depth", "*")),
        (
            "id,date,variable,value,unit\n007,2011-01-13,snow_depth,12,cm\n007,2011-01-14,snow depth,0,m\n"
            "33345,2011-01-13,snow_depth,55,mm\n33345,2011-01-13,pressure,990,hPa\n",
            None,
        ),
        (
            "post,day,hs,hn\n007,13.01.2011,12,1\n007,14.01.2011,0,0\n33345,13.01.2011,5.5,2\n",
            RecordSpec((VariableSpec("snow_depth", "HS", "cm"),), station_column="post"),
        ),
    ],
    ids=["stations in rows", "date in parts", "stations in columns", "units by station", "long", "named"],
)
def test_every_layout_gives_the_same_series(saved, text, settings):
    assert {series.station_id: pairs(series) for series in read_records(saved(text), settings)} == EXPECTED


def test_a_station_that_starts_late_keeps_its_column(saved):
    days = pd.date_range("1960", periods=3000)
    text = pd.DataFrame({"date": days, "A": 1.0, "B": [np.nan] * 2999 + [2.0], "note": "ok"}).to_csv(
        index=False
    )
    found = read_record_file(saved(text), spec("snow_depth", "*", "cm"))
    assert {series.station_id: len(series.value) for series in found.series} == {"A": 3000, "B": 1}
    assert "hold no numbers: note" in found.notes[0]


def test_a_file_name_may_say_what_the_stations_columns_hold(saved):
    path = saved("date,007,33345\n2011-01-13,12,5.5\n2011-01-14,0,\n", "snow_depth_cm.csv")
    assert {series.station_id: pairs(series) for series in read_records(path)} == EXPECTED


@pytest.mark.parametrize(
    ("header", "variable", "value"),
    [
        ("wteq_cm", "snow_water_equivalent", 100),
        ("Запас води в снігу, мм", "snow_water_equivalent", 10),
        ("snow load (kg/m²)", "snow_water_equivalent", 10),
        ("SnowDepth (in)", "snow_depth", 254),
        ("Швидкість вітру, м/с", "wind_speed", 10),
        ("wind_speed_10m (km/h)", "wind_speed", 10 / 3.6),
        ("Пориви вітру, м/с", "wind_gust", 10),
        ("Напрямок вітру", "wind_direction", 10),
        ("Температура повітря, °С", "temperature", 10),
        ("tavg_f", "temperature_mean", -110 / 9),
        ("Мінімальна температура, °C", "temperature_min", 10),
        ("temperature_2m_max (°C)", "temperature_max", 10),
        ("Товщина стінки ожеледі, мм", "ice_thickness", 10),
    ],
)
def test_a_header_names_the_variable_and_unit(records_of, header, variable, value):
    found = records_of(f"date;{header}\n2011-01-13;10\n")
    assert {name: series.value[0] for name, series in found.items()} == {variable: pytest.approx(value)}


@pytest.mark.parametrize("header", ["soil_temperature_c", "new_snow_depth_cm", "snow_cm", "water_temp_c"])
def test_a_look_alike_is_not_recognised(records_of, header):
    with pytest.raises(InputError, match=r"no variable is recognised.*--variable"):
        records_of(f"date,{header}\n2011-01-13,10\n")


def test_a_unit_is_never_guessed(saved):
    with pytest.raises(InputError, match=r'"snow depth" states no unit. Set variables.snow_depth'):
        read_records(saved("date,snow depth\n2011-01-13,10\n"))
    found = read_record_file(saved("date,snow depth,swe_mm\n2011-01-13,10,20\n"))
    assert [series.variable for series in found.series] == ["snow_water_equivalent"]
    assert "states no unit" in found.notes[0]


def test_a_set_unit_that_contradicts_the_header_is_warned_of(saved):
    found = read_record_file(saved("date,hs_cm\n2011-01-13,10\n"), spec("snow_depth", "hs_cm", "mm"))
    assert found.series[0].value.tolist() == [10]
    assert "states cm, but is read in mm" in found.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "date,time,wind_speed_mps\n2011-01-13,09:30,4\n",
        "date,time,wind_speed_mps\n20110113,930,4\n",
        "year,month,day,hour,minute,wind_speed_mps\n2011,1,13,9,30,4\n",
        ",wind_speed_mps\n2011-01-13 09:30:00,4\n",
        "observed at,wind_speed_mps\n13.01.2011 9:30,4\n",
    ],
)
def test_the_time_of_day(records_of, text):
    assert pairs(records_of(text)["wind_speed"]) == [("2011-01-13T09:30:00", 4)]


@pytest.mark.parametrize(
    ("header", "time", "settings", "kind"),
    [
        ("wind_speed_mps", "03:00", None, (None, False)),
        ("wind_speed_10min_mps", "03:00", None, (600, False)),
        ("mean wind speed (m/s)", "00:00", None, (86400, False)),
        ("max wind speed (m/s)", "00:00", None, (None, True)),
        ("gust_mps", "00:00", None, (3, True)),
        ("gust_mps", "03:00", None, (3, False)),
        ("v", "00:00", spec("wind_speed", "v", "m/s", 120, True), (120, True)),
    ],
)
def test_the_kind_of_a_wind_speed(records_of, header, time, settings, kind):
    (series,) = records_of(f"time,{header}\n2011-01-13 {time},4\n", settings).values()
    assert (series.averaging_s, series.is_daily_peak) == kind


def test_calm_and_variable_winds_keep_their_speed(records_of):
    rows = [("штиль", 0), ("VRB", 1), ("ПнЗх", 5), ("SSW", 6), ("north", 7), ("90", 8), ("999", 999.9)]
    text = "".join(f"2011-01-{13 + k},{direction},{speed}\n" for k, (direction, speed) in enumerate(rows))
    found = records_of(f"date,wind direction,wind_speed_mps\n{text}")
    assert found["wind_speed"].value.tolist() == [0, 1, 5, 6, 7, 8]
    assert found["wind_direction"].value.tolist() == [315, 202.5, 360, 90]


def test_a_code_is_missing_only_where_it_is_impossible(records_of):
    found = records_of("date,swe_mm,t_c,tmin (0.1 °C)\n2011-01-13,999.9,-99,-99\n2011-01-14,9999,-9,-9999\n")
    assert [series.value.tolist() for series in found.values()] == [[999.9], [-9], [-9.9]]


def test_a_flag_column_marks_its_row(records_of):
    found = records_of("date,swe_mm,flag\n2011-01-13,1,ok\n2011-01-14,900,drift\n")
    assert found["snow_water_equivalent"].flag.tolist() == ["", "drift"]


def test_positions_in_a_table_place_its_stations(saved):
    path = saved("station_id,name,lat,lon,elev,date,swe_mm\n7,Kyiv,50.4,30.5,166,2011-01-13,5\n")
    assert read_record_file(path).sites == [Site("7", "Kyiv", 50.4, 30.5, 166)]


@pytest.mark.parametrize("write", [pd.DataFrame.to_csv, pd.DataFrame.to_parquet])
def test_the_quick_way_agrees_with_the_full_reader_and_pandas(saved, tmp_path, write):
    rng = np.random.default_rng(1)
    frame = pd.DataFrame(
        {"date": pd.date_range("1960", periods=500), "swe_mm": rng.gamma(1, 30, 500), "t_c": 1.0}
    )
    frame.loc[rng.random(500) < 0.1, "swe_mm"] = np.nan
    write(frame, tmp_path / "quick", index=False)
    for path in (tmp_path / "quick", saved("Title\n\n" + frame.to_csv(sep=";", decimal=",", index=False))):
        (series,) = read_records(path, only=["snow_water_equivalent"])
        np.testing.assert_array_equal(series.value, frame["swe_mm"].dropna())
        np.testing.assert_array_equal(series.time, frame.dropna()["date"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("date,swe_mm\n2011-01-13,1\n,2\n", "line 3: the row has a value but no date"),
        ("date,swe_mm\n2011-01-13,1\n0026-07-21,2\n", "line 3: .* is not a date"),
        ("date,swe_mm\r\n2011-01-13,1\r\n2011-01-14,inf\r\n", "line 3: .* is not finite"),
        ("date,swe_mm,t_c\n2011-01-13,1,2\n2011-01-14,1", "line 3: only 2 of 3 cells"),
        ("year,month,day,swe_mm\n2011,2,30,1\n", 'line 2: "2011 2 30" is not a date'),
        (
            "station,date,swe_mm\nA,2011-01-13,1\n,2011-01-14,2\n",
            "line 3: the row has a value but no station",
        ),
        ("year,swe_mm\n1990,1\n1991,2\n", r"goes under \[\[maxima\]\]"),
        ("date,swe_mm,wteq_cm\n2011-01-13,1,2\n", "several columns could hold snow_water_equivalent"),
        (
            "post,date,swe_mm\n" + "".join(f"{k % 2},2011-01-{k // 2 + 1:02},{k}\n" for k in range(30)),
            "several stations or hours. Set station_column",
        ),
    ],
)
def test_bad_records_are_refused(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_records(saved(text))


@pytest.mark.parametrize(
    ("header", "variable"),
    [
        ("Запас води (мм)", "snow_water_equivalent"),
        ("water_equivalent_mm", "snow_water_equivalent"),
        ("Тмін (°С)", "temperature_min"),
    ],
)
def test_short_headers(records_of, header, variable):
    assert list(records_of(f"date,{header}\n2011-01-13,12\n")) == [variable]


@pytest.mark.parametrize(
    ("header", "offered"),
    [
        ("WTEQ.I-1 (in)", "snow_water_equivalent"),
        ("Spd of Strongest Gust (km/h)", "wind_gust"),
        ("wind_speed_2m (m/s)", "wind_speed"),
        ("ground_temperature_c", "temperature"),
        ("snow_mm", "NAME"),
    ],
)
def test_a_doubtful_header_is_refused_with_no_misleading_remedy(records_of, header, offered):
    with pytest.raises(InputError, match=f"variables.{offered} ="):
        records_of(f"date,{header}\n2011-01-13,12\n")


def test_gusts_entered_as_speeds_stay_gusts(records_of):
    speed = records_of("time,gust_mps\n2011-01-13 03:00,12\n", spec("wind_speed", "gust_mps"))["wind_speed"]
    assert speed.averaging_s == 3


def test_water_entered_as_depth_draws_a_warning(saved):
    found = read_record_file(saved("date,swe_mm\n2011-01-13,12\n"), spec("snow_depth", "swe_mm"))
    assert "names snow_water_equivalent, but is read as snow_depth" in found.notes[0]
