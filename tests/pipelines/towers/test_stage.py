import math

import pytest

from loadatlas.datasets.errors import InputError

YEAR_S = 365.25 * 86400
SCALES = {"A": 4.0, "B": 5.0, "HIGH": 6.0}
TOWER = """
[[towers]]
frequency_hz = 0.9
width_m = 1.0
shaft_height_m = 13
equivalent_mass_kg_per_m = 250
wall_mm = 10
log_decrement = 0.02
"""
PROJECT = f"""
name = "towers"
[[records]]
path = "wind/*.csv"
[loads.wind]
anemometers = [{{ station = "HIGH", anemometer_height_m = 20 }}]
{TOWER}
name = "<b>stack</b>"
wind = {{ station = "B" }}
is_reference = true
{TOWER}
name = "in daily means"
wind = {{ station = "DAILY" }}
[[towers]]
path = "more.csv"
log_decrement = 0.05
[[towers]]
name = "overloaded"
log_decrement = 0.05
segments = [{{ length_m = 20, width_m = 0.3, wall_mm = 4 }}]
masses = [{{ height_m = 20, mass_kg = 1e5 }}]
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory, run_toml, write_wind):
    folder = tmp_path_factory.mktemp("towers")
    (folder / "wind").mkdir()
    for station, scale in SCALES.items():
        write_wind(folder / f"wind/{station}.csv", scale, end="2013-01-01")
    write_wind(folder / "wind/DAILY.csv", step="1D")
    (folder / "more.csv").write_text("name,station_id,frequency_hz,width_m\npole,A,2,0.36\n")
    return run_toml(folder, PROJECT)


def test_each_tower_is_counted_at_its_station(run):
    counts = run.table("vortex_cycles").set_index("tower")["exceedance_cycles_per_year"]
    assert counts["<b>stack</b>"] == pytest.approx(0.9 * YEAR_S / math.e, rel=0.01)
    assert counts["pole"] == pytest.approx(2 * YEAR_S / math.e, rel=0.01)


def test_the_station_gives_the_basic_speed(run):
    values = run.table("station_values").query("station_id == 'B' and return_period_years == 50")
    basic_speed = values.set_index("load").loc["wind_speed", "value"]
    row = run.table("tower_response").iloc[0]
    assert row["mean_speed_mps"] == pytest.approx(
        0.19 * math.log(row["shedding_height_m"] / 0.05) * basic_speed
    )
    assert set(run.table("fatigue")["detail"]) == {"shaft", "base weld"}


def test_a_station_of_daily_means_leaves_the_counts_empty_and_says_why(run):
    row = run.table("vortex_cycles").set_index("tower").loc["in daily means"]
    assert math.isnan(row["lock_in_cycles_per_year"])
    assert "daily" in run.table("tower_verdicts")["notes"].iloc[1]
    assert any("DAILY" in warning and "vortex cycles" in warning for warning in run.manifest["warnings"])


def test_the_reference_tower_is_counted_at_every_station_with_its_anemometer(run):
    layer = run.table("station_layers").query("load == 'vortex_cycles'").set_index("station_id")["value"]
    at_ten_metres = SCALES | {"HIGH": 6.0 * math.log(10 / 0.05) / math.log(20 / 0.05)}
    expected = {
        station: 0.9 * YEAR_S * (math.exp(-((4.25 / scale) ** 2)) - math.exp(-((5.75 / scale) ** 2)))
        for station, scale in at_ten_metres.items()
    }
    assert layer.to_dict() == pytest.approx(expected, rel=0.02)


def test_a_tower_that_cannot_stand_keeps_its_row(run):
    assert "buckles" in run.table("tower_response").set_index("tower").loc["overloaded", "status"]


def test_the_report_holds_the_calculation_sheet(run):
    page = (run.folder / "report.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("&lt;b&gt;stack", "EN 1991-1-4 (E.7)", "2 δ m", "base weld"))


def test_an_unknown_station_is_bad_input(tmp_path, run_toml):
    with pytest.raises(InputError, match='station "X"'):
        run_toml(tmp_path, f'name = "t"\n{TOWER}wind = {{ station = "X" }}')


def test_stating_a_default_that_changes_the_tower_is_not_replayed(tmp_path, run_toml):
    project = f'name = "pole"{TOWER}basic_speed_mps = 25\n'
    runs = [run_toml(tmp_path, project + keys).table("tower_verdicts") for keys in ("", "sides = 8")]
    assert runs[0]["strength_utilisation"].item() != pytest.approx(runs[1]["strength_utilisation"].item())
