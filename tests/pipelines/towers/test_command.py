import math

import numpy as np
import pandas as pd
import pytest

from loadatlas.datasets.records import read_records
from loadatlas.datasets.worked import worked_path
from loadatlas.pipelines.towers.results import assess_tower_file

TOWERS, KYIV = worked_path("towers"), worked_path("kyiv_2011_wind_durations")
YEAR_S = 365.25 * 86400


def column(records, key):
    return [record[key] for record in records]


def test_the_four_worked_towers_give_the_recomputed_values(cli):
    records = cli("tower", TOWERS, "--json").json
    assert column(records, "critical_speed_mps") == pytest.approx([3.55, 5.44, 5.82, 5.56], abs=0.006)
    assert column(records, "scruton") == pytest.approx([87.6, 21.1, 37.0, 10.3], abs=0.05)
    assert column(records, "correlation_length_m") == pytest.approx([1.950, 4.609, 4.436, 10.80], abs=1e-3)
    assert column(records, "correlation_factor") == pytest.approx([0.519, 0.580, 0.509, 0.535], abs=5e-4)
    assert column(records, "amplitude_m") == pytest.approx([0.0228, 0.1721, 0.1068, 0.5515], abs=6e-5)
    assert column(records, "base_moment_knm") == pytest.approx([3.03, 54.17, 88.29, 603.5], rel=1e-3)
    assert column(records, "exceedance_cycles_per_year") == [None] * 4


def test_kyivs_durations_give_its_cycle_counts(cli):
    records = cli("tower", TOWERS, "--wind", KYIV, "--json").json
    counts = column(records, "exceedance_cycles_per_year")
    # The table has 1.2 Hz for the first pylon; its period of 0.83 s gives 14.95 million.
    assert counts == pytest.approx([14.95e6 * 0.83 * 1.2, 4.29e6, 3.70e6, 2.58e6], abs=0.005e6)
    assert records[0]["cycle_totals"]["exceedance_by_month"]["7"] == pytest.approx(1.2 * 581_400)
    assert "counted from 4 m/s" in " ".join(records[0]["notes"])


@pytest.mark.parametrize("time", ["hours", "hours_at_or_above"])
def test_durations_with_a_row_for_each_speed_give_the_closed_form(tmp_path, time):
    knots = np.arange(0, 60, 2)
    lowest_mps = np.maximum(knots - 1 if time == "hours" else knots, 0) * 1852 / 3600
    above_h = 8766 * np.exp(-((lowest_mps / 5) ** 2))
    hours = -np.diff(above_h, append=0) if time == "hours" else above_h
    pd.DataFrame({"Speed (knots)": knots, time: hours}).to_csv(tmp_path / "w.csv", index=False)
    (tmp_path / "t.csv").write_text(
        f"period_s,width_m,log_decrement\n0.5,{0.09 * 9.999 * 1852 / 3600},0.02\n"
    )
    (record,) = assess_tower_file(tmp_path / "t.csv", tmp_path / "w.csv").records()
    expected = 2 * YEAR_S * math.exp(-((10 * 1852 / 3600 / 5) ** 2))
    assert record["exceedance_cycles_per_year"] == pytest.approx(expected, rel=1e-3)
    assert (record["weibull_shape"], record["weibull_scale_mps"]) == pytest.approx((2, 5), rel=1e-3)


def test_a_table_with_stations_is_assessed_outside_a_run(cli, tmp_path, write_wind):
    (tmp_path / "t.csv").write_text("station,frequency_hz,width_m,log_decrement,sides\nA,0.9,1,0.02,12\n")
    outcome = cli("tower", tmp_path / "t.csv", "--json")
    assert outcome.json[0]["critical_speed_mps"] == pytest.approx(5)
    assert 'station "A" is known only in a run' in outcome.err
    assert "polygons" in outcome.err
    for station, scale in (("A", 5), ("B", 9)):
        write_wind(tmp_path / f"{station}.csv", scale, end="2002-01-01")
    (tmp_path / "t.toml").write_text("path = 't.csv'\nwind = { path = '[AB].csv' }\n")
    (record,) = cli("tower", tmp_path / "t.toml", "--json").json
    assert record["exceedance_cycles_per_year"] == pytest.approx(0.9 * YEAR_S / math.e, rel=0.01)


def test_the_terminal_shows_cycles_in_millions(cli):
    lines = cli("tower", TOWERS, "--wind", KYIV).out.splitlines()
    assert ["pylon", "22", "m", "1", "4.29"] in [line.split()[:5] for line in lines]


def test_a_basic_speed_adds_the_along_wind_load_and_the_default_count(cli):
    first = cli("tower", TOWERS, "--basic-speed", 25, "--terrain", "III", "--json").json[0]
    assert first["structural_factor"] == pytest.approx(1.474, abs=1e-3)
    assert first["is_reached"] is True
    assert first["eurocode_cycles_per_year"] > 0


def test_three_columns_give_the_critical_speed_and_reasons_for_the_rest(cli, tmp_path):
    (tmp_path / "t.csv").write_text("frequency_hz,width_m,log_decrement\n0.9,1.0,0.02\n")
    outcome = cli("tower", tmp_path / "t.csv", "--json")
    (record,) = outcome.json
    assert record["critical_speed_mps"] == pytest.approx(5)
    assert [record[key] for key in ("scruton", "amplitude_m", "base_moment_knm", "passes")] == [None] * 4
    assert all(key in outcome.err for key in ("shaft_height_m", "equivalent_mass_kg_per_m", "taken as round"))


def test_a_table_in_other_units_and_words(cli, tmp_path):
    text = "Name;Diameter, mm;Height (m);Frequency (Hz);Equivalent mass, kg/m;Damping ratio, %;strouhall\n"
    (tmp_path / "t.csv").write_text(text + "Pirna;2000;60;0,802;340;0,191;0,2\n" * 2)
    outcome = cli("tower", tmp_path / "t.csv", "--json")
    assert column(outcome.json, "tower") == ["Pirna", "Pirna (2)"]
    assert outcome.json[0]["amplitude_m"] == pytest.approx(0.590, abs=1e-3)
    assert '"strouhall" is not used. Did you mean "strouhal"?' in outcome.err


def test_a_wind_record_in_two_files_gives_the_closed_form(cli, tmp_path, write_wind):
    write_wind(tmp_path / "a.csv", end="2006-01-01")
    write_wind(tmp_path / "b.csv", start="2006-01-01")
    assert "2 stations" in cli("tower", TOWERS, "--wind", tmp_path / "?.csv").err
    for record in cli("tower", TOWERS, "--wind", tmp_path / "?.csv", "--station-id", "x", "--json").json:
        seconds = YEAR_S * math.exp(-((record["critical_speed_mps"] / 5) ** 2))
        assert record["exceedance_cycles_per_year"] == pytest.approx(
            record["frequency_hz"] * seconds, rel=0.01
        )
        assert record["lifetime_lower_cycles"] < record["lifetime_cycles"] < record["lifetime_upper_cycles"]
        assert len(record["cycle_totals"]["lock_in_by_year"]) == 10
        assert record["cycle_totals"]["lock_in_by_direction"]["E"] == 0


def test_a_steady_trial_wind_is_counted_as_given(cli, tmp_path):
    time = pd.date_range("2011-01-01", "2011-12-31 23:00", freq="h")
    pd.DataFrame({"time": time, "wind_speed_mps": 4.0}).to_csv(tmp_path / "w.csv", index=False)
    outcome = cli("tower", TOWERS, "--wind", tmp_path / "w.csv", "--json")
    assert column(outcome.json, "exceedance_cycles_per_year") == pytest.approx([1.2 * YEAR_S, 0, 0, 0])
    assert "few different speeds" in outcome.err


def test_half_a_year_is_flagged(cli, tmp_path, write_wind):
    outcome = cli("tower", TOWERS, "--wind", write_wind(tmp_path / "w.csv", end="2001-07-01"))
    assert outcome.code == 0
    assert "under a year" in outcome.err
    assert "season is missing" in outcome.err


@pytest.mark.parametrize(("name", "modes"), [("chimney", 2), ("flagpole", 3), ("pylon", 3)])
def test_the_examples_get_a_verdict(cli, repository, name, modes):
    path = repository / f"examples/towers/{name}.toml"
    (record,) = cli("tower", path, "--json").json
    assert 1 + len(record["higher_modes"]) == modes
    assert record["governing_detail"] in column(record["fatigue"], "detail")
    assert record["passes"] == all(column(record["fatigue"], "passes"))
    assert record["verdict"] in cli("tower", path).out


def test_a_file_of_several_towers_with_their_own_wind(tmp_path):
    (tmp_path / "t.toml").write_text(
        f"[[towers]]\npath = '{TOWERS}'\nwall_mm = 8\nshape = 'round'\nwind = {{ path = '{KYIV}' }}\n"
        "[[towers]]\nfrequency_hz = 1\nwidth_m = 0.36\nlog_decrement = 0.03\n"
    )
    results = assess_tower_file(tmp_path / "t.toml")
    assert results.tower_verdicts["governing_detail"].isna().tolist() == [False] * 4 + [True]
    assert results.tower_response["critical_speed_mps"].iloc[-1] == pytest.approx(2)


@pytest.mark.parametrize(
    ("files", "step", "years"), [("rp5/34300*", 1, 1), ("isd-lite/725300-*", 1852 / 3600, 2)]
)
def test_real_records_lie_between_the_plain_counts_on_either_side(real_data, files, step, years):
    folder = real_data / "weather/native-samples"
    results = assess_tower_file(TOWERS, folder / files)
    series = [each for path in sorted(folder.glob(files)) for each in read_records(path, only=["wind_speed"])]
    speed = np.concatenate([each.value for each in series])
    rows = pd.merge(results.tower_response, results.vortex_cycles, on="tower")
    for row in rows.itertuples():
        share = row.exceedance_cycles_per_year / row.frequency_hz / YEAR_S
        lower, upper = (np.mean(speed > row.critical_speed_mps + side * step / 2) for side in (1, -1))
        assert lower < share < upper
        assert row.weibull_cycles_per_year == pytest.approx(row.lock_in_cycles_per_year, rel=0.25)
        assert row.observed_years == pytest.approx(years, abs=0.02)
