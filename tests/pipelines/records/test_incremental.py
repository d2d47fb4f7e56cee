import os
import pickle
import shutil

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadatlas.datasets.series import Series
from loadatlas.pipelines.records.cleaned import screened_stations, station_series
from loadatlas.pipelines.records.network.packing import pack

TABLES = ("stations", "quality_flags", "maxima", "dropped_blocks", "station_loads")


def redone(network):
    """The stations that a run works on afresh, given that it agrees with a run from nothing."""
    run = network.run()
    tables = {name: run.table(name) for name in TABLES if run.has(name)}
    shutil.rmtree(network.folder / "cache")
    fresh = network.run()
    for name, table in tables.items():
        pd.testing.assert_frame_equal(table, fresh.table(name))
    return sorted(set(run.records[0].recomputed_stations))


def test_a_record_winter_redoes_its_station_alone_and_is_fitted(network):
    network.records["B"].loc["2006-02-01", "air"] = -27
    network.run()
    network.records["A"].loc["2011-08-01":, "water"] *= 8
    assert redone(network) == ["A"]
    highest = network.run().table("maxima").query("station_id == 'A' and load == 'snow'")["value"].max()
    assert round(highest / 9.80665, 1) == network.records["A"]["water"].max()


def test_news_that_clears_a_neighbours_value_brings_it_back(network):
    network.records["B"].loc["2006-02-01", "air"] = -27
    assert network.run().table("maxima")["value"].min() > -15
    network.records["D"].loc["2006-02-01", "air"] = -24
    assert redone(network) == ["D"]
    assert network.run().table("maxima")["value"].min() == -27


def test_a_change_in_a_file_of_many_stations_redoes_one(network):
    network.records = {"all": pd.concat(network.records, names=["station"])}
    network.run()
    network.records["all"].loc[("C", "2005-02-01"), "water"] += 1
    assert redone(network) == ["C"]


def test_damaged_series_in_the_cache_are_read_again(network):
    network.records["B"].loc["2006-02-01", "air"] = -27
    network.run()
    for entry in (network.folder / "cache").iterdir():
        if b"Packed" in entry.read_bytes():
            entry.write_bytes(b"damaged")
    network.records["A"].loc["2005-02-01", "water"] += 1
    assert redone(network) == ["A"]


@pytest.mark.parametrize(
    "setting",
    [
        "min_coverage = 1\n",
        '[[quality.overrule]]\nstation = "A"\ntime = 2005-02-01\nuntil = 2005-03-01\naction = "set_aside"\n'
        'reason = "The gauge was broken."\n',
    ],
)
def test_a_station_that_was_reduced_as_it_was_read_follows_a_new_setting(network, first_stage, setting):
    network.records["A"] = network.records["A"].drop(pd.date_range("2004-01-20", "2004-01-28"))
    before = network.run().table("maxima")
    text = network.project(setting)
    after = first_stage(network.folder, text).table("maxima")
    shutil.rmtree(network.folder / "cache")
    pd.testing.assert_frame_equal(after, first_stage(network.folder, text).table("maxima"))
    assert not after.equals(before)


def test_a_station_that_goes_on_in_a_file_of_another_name_is_reduced_whole(network):
    whole = network.run().table("maxima")
    record = network.records["A"]
    network.records["A"] = record[:"2005-12-31"]
    network.records["later"] = record["2006-01-01":].assign(station="A")
    pd.testing.assert_frame_equal(network.run().table("maxima"), whole)


@pytest.mark.parametrize(("name", "n_series"), [("{}", 0), ("file of {}", 4)])
def test_entries_that_a_run_relies_on_outlive_the_sweep(network, run_toml, name, n_series):
    cache = network.folder / "results/cache"
    network.records = {name.format(k): each.assign(station=k) for k, each in network.records.items()}
    run_toml(network.folder, network.project())
    for station in "AB":
        for entry in cache.iterdir():
            os.utime(entry, (0, 0))
        network.records[name.format(station)].loc["2005-02-01", "water"] += 1
        assert run_toml(network.folder, network.project()).manifest["recomputed_stations"] == [station]
    assert sum(b"Packed" in entry.read_bytes() for entry in cache.iterdir()) == n_series


def test_later_stages_get_the_series_that_were_fitted(network):
    network.records["B"].loc["2006-02-01", "air"] = -27
    workspace = network.run()
    assert list(screened_stations(workspace, "temperature_mean")) == list("ABCD")
    assert not screened_stations(workspace, "wind_speed")
    series = station_series(workspace, "B", ["temperature_mean", "wind_speed"])
    assert list(series) == ["temperature_mean"]
    assert series["temperature_mean"].value.min() > -15


@given(
    st.lists(
        st.tuples(st.integers(-(10**10), 10**10), st.floats(-99, 99), st.sampled_from(["", "G", "bad"])),
        min_size=1,
    )
)
def test_packing_loses_nothing(readings):
    clock, value, flag = map(np.array, zip(*sorted(readings), strict=True))
    series = Series("A", "wind_speed", clock.astype("datetime64[s]"), value, flag, 600.0, True)
    back = pickle.loads(pickle.dumps(pack(series))).unpack("A", "")
    assert (back.time.tolist(), back.value.tolist()) == (series.time.tolist(), value.tolist())
    assert (back.flag.tolist() if any(flag) else back.flag) == (flag.tolist() if any(flag) else None)
    assert (back.averaging_s, back.is_daily_peak) == (600, True)


def test_an_even_clock_is_unpacked_to_the_second():
    time = np.datetime64("1965-10-01T06", "s") + np.arange(400) * np.timedelta64(3, "h")
    assert np.array_equal(pack(Series("A", "wind_speed", time, np.ones(400))).unpack("A", "").time, time)
