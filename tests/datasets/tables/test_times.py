import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.records import read_records
from loadatlas.datasets.tables import TableOptions, read_table


@pytest.fixture
def times_of(saved):
    def read(*cells, **options):
        text = "date;value\n" + "".join(f"{cell};1\n" for cell in cells)
        return read_table(saved(text), TableOptions(**options)).times("date").astype(str).tolist()

    return read


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=60)
@given(
    moments=st.lists(st.datetimes(datetime.datetime(1800, 1, 1), datetime.datetime(2100, 1, 1)), max_size=5),
    date=st.sampled_from(
        ["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%b-%Y", "%B %d, %Y"]
    ),
    clock=st.sampled_from(["", " %H:%M", "T%H:%M:%S"]),
)
def test_usual_spellings_agree_with_strptime(times_of, moments, date, clock):
    cells = [moment.strftime(date + clock) for moment in [datetime.datetime(2011, 1, 25), *moments]]
    assert times_of(*cells) == [datetime.datetime.strptime(cell, date + clock).isoformat() for cell in cells]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("3 квітня 2011 р.", "2011-04-03T00:00:00"),
        ("03.04.2011", "2011-04-03T00:00:00"),
        ("40636.25", "2011-04-03T06:00:00"),
        ("4/23/2011 12:30 AM", "2011-04-23T00:30:00"),
        ("2011-04-02 24:00", "2011-04-03T00:00:00"),
        ("2011040315", "2011-04-03T15:00:00"),
        ("2011-04-03T01:00:00+03:00", "2011-04-02T22:00:00"),
        ("2011-04-03T00:00:00+03:00", "2011-04-03T00:00:00"),
        ("", "NaT"),
    ],
)
def test_rarer_spellings(times_of, cell, expected):
    assert times_of(cell, cell) == [expected, expected]


def test_an_ambiguous_date_is_asked_about(times_of):
    with pytest.raises(
        InputError, match=r'line 3: "03/04/2011" .* could be 3 April or 4 March. Set day_first'
    ):
        times_of("01/01/2011", "03/04/2011")
    assert times_of("03/04/2011", day_first=False) == ["2011-03-04T00:00:00"]


def test_a_two_digit_year_needs_a_format_and_lies_in_the_past(times_of):
    with pytest.raises(InputError, match=r"two-digit year.*date_format"):
        times_of("25.01.61")
    assert times_of("25.01.61", date_format="%d.%m.%y") == ["1961-01-25T00:00:00"]


@pytest.mark.parametrize(
    "cell", ["2011-02-30", "026-07-21", "0026-07-21", "01/25/2011", "2011-04", "yesterday"]
)
def test_what_is_no_date_is_refused_at_its_line(times_of, cell):
    with pytest.raises(InputError, match=f'line 4: "{cell}"'):
        times_of("25/01/2011", "26/01/2011", cell)


def test_zoned_midnights_in_parquet_keep_their_day(saved):
    days = pd.date_range("2011-03-26", periods=3, tz="Europe/Kyiv")
    table = read_table(saved(pd.DataFrame({"date": days}).to_parquet()))
    np.testing.assert_array_equal(table.times("date"), days.tz_localize(None))


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    first=st.dates(datetime.date(1845, 1, 1), datetime.date(2102, 1, 1)),
    row=st.integers(0, 1199),
    shift=st.sampled_from([0, -1, 1, 365]),
)
def test_a_long_run_of_days_is_read_as_written_with_any_one_day_moved(saved, first, row, shift):
    days = np.datetime64(first) + np.arange(1200)
    days[row] += shift
    path = saved("date,swe_mm\n" + "".join(f"{day},{k}\n" for k, day in enumerate(days)))
    assert (read_table(path).times("date") == days).all()
    (series,) = read_records(path)
    assert (series.time == days[series.value.astype(int)]).all()
    assert len(series.time) == 1200


@pytest.mark.parametrize("row", [0, 600, 1199])
def test_a_day_that_does_not_exist_is_refused_in_a_long_run_of_days(saved, row):
    days = (np.datetime64("2001-01-01") + np.arange(1200)).astype(str)
    days[row] = "2002-02-30"
    with pytest.raises(InputError, match=rf"line {row + 2}: .*2002-02-30"):
        read_records(saved("date,swe_mm\n" + "".join(f"{day},1\n" for day in days)))
