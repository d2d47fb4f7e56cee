"""The demo's two checks on a small simulated network, before and after its records change."""

import re

import pandas as pd
import pytest

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.simulated.network import write_network
from loadatlas.pipelines.maps.site import site_values

pytestmark = pytest.mark.usefixtures("module_without_print")

NETWORK = """
name = "small"
[stations]
path = "simulated_stations.csv"
[[records]]
path = "simulated_daily/*.csv"
variables.snow_water_equivalent = { column = "snow_water_equivalent_mm", unit = "mm" }
[[records]]
path = "simulated_wind/SIM004.parquet"
variables.wind_speed = { column = "wind_speed_mps", unit = "m/s", averaging_s = 600 }
[loads.snow]
[loads.wind]
[map]
boundary = "ukraine.geojson"
resolution_km = 50
"""
RAFTER, BANK = "Rafter in Rivne", "Flood-plain embankment"


@pytest.fixture(scope="module")
def runs(tmp_path_factory, run_toml, repository):
    demo = (repository / "pipelines/demo/demo.toml").read_text(encoding="utf-8")
    checks = "".join(re.findall(r"(?ms)^\[\[?checks\b.*?(?=^\[|\Z)", demo))
    folder = tmp_path_factory.mktemp("network")
    write_network(folder, stations=14, years=20)
    before = run_toml(folder, NETWORK + checks)
    for path in folder.glob("simulated_daily/*.csv"):
        daily = pd.read_csv(path)
        daily.assign(snow_water_equivalent_mm=1.25 * daily["snow_water_equivalent_mm"]).to_csv(
            path, index=False
        )
    path = folder / "simulated_wind/SIM004.parquet"
    wind = pd.read_parquet(path)
    wind.assign(wind_speed_mps=1.2 * wind["wind_speed_mps"]).to_parquet(path)
    return before, run_toml(folder, NETWORK + checks)


def row(run, check, limit_state):
    return run.table("design_checks").set_index(["check", "limit_state"]).loc[check, limit_state]


def test_the_rafter_follows_the_mapped_snow(runs):
    site = pd.DataFrame({"latitude": [50.62], "longitude": [26.25], "elevation_m": [190.0]})
    snow_pa = [site_values(run, site).set_index("load").loc["snow", "characteristic"] for run in runs]
    before, after = (row(run, RAFTER, "bending") for run in runs)
    assert snow_pa[1] == pytest.approx(1.25 * snow_pa[0], rel=0.08)
    mpa_per_pa = 1.04 * 25 / 35 * 1.4e-3 * 4**2 / 8 * 1e6 / (100 * 175**2 / 6)
    assert after["demand"] - before["demand"] == pytest.approx(mpa_per_pa * (snow_pa[1] - snow_pa[0]))
    assert after["failure_probability"] > 1.5 * before["failure_probability"] > 0


def test_the_embankment_follows_the_stations_wind(runs):
    for run in runs:
        values = run.table("station_values").set_index(["station_id", "load", "return_period_years"])
        setup_m = 12e-6 * values["value"]["SIM004", "wind_speed", 50] ** 2 * 5000 / (3 * 9.81 * 4)
        run_up_m = 0.9 * 0.87 * (10.43 / 0.87) ** (1 / 3)
        assert row(run, BANK, "berm height")["demand"] == pytest.approx(4 + 0.2 + setup_m + run_up_m + 0.5)
    before, after = (row(run, BANK, "berm height") for run in runs)
    assert after["demand"] > before["demand"] + 0.05
    assert abs(after["safety_factor"] - before["safety_factor"]) > 1e-4


def test_the_report_holds_the_sheets_and_the_drawing(runs):
    page = (runs[0].folder / "report.html").read_text(encoding="utf-8")
    for text in (
        "Design checks",
        "at 190 m, characteristic snow",
        "Wave run-up",
        f"The critical circle of {BANK}",
    ):
        assert text in page


def test_a_table_of_sites_is_checked_against_a_stored_run(cli, runs, edited, tmp_path):
    (tmp_path / "sites.csv").write_text(
        "name,snow_pa.lat,snow_pa.lon,snow_pa.station\nsite,50.62,26.25,\nstation,,,SIM002\n"
    )
    path = edited(
        "timber/rivne-rafter.toml", "snow_pa = 1320", f"run = '{runs[0].folder}'\nmembers = 'sites.csv'"
    )
    site, station = cli("check", path, "--json").json["members"]
    values = runs[0].table("station_values").set_index(["station_id", "load", "return_period_years"])["value"]
    assert station["inputs"]["snow_pa"] > values["SIM002", "snow", 50]
    assert 0 < site["failure_probability"] < 1


def test_a_check_that_cannot_be_made_keeps_its_row_until_its_file_is_mended(run_toml, edited, tmp_path):
    pipe = '[[checks]]\nkind = "pipe"\nlength_m = 9\ngradient = 0.01\n'
    project = f'name = "p"\n[[checks]]\npath = "check.toml"\n{pipe}'
    edited("timber/rivne-rafter.toml", "= 1320", '= { station = "A" }')
    table = run_toml(tmp_path, project).table("design_checks").set_index("check")
    assert "no stations" in table.loc["Rivne rafter", "status"]
    assert table.loc["pipe", "status"] == "ok"
    edited("timber/rivne-rafter.toml")
    table = run_toml(tmp_path, project).table("design_checks")
    assert table.query("limit_state == 'bending'")["utilisation"].max() == pytest.approx(1.09, abs=0.005)


def test_a_mistyped_key_stops_the_project_at_its_line(run_toml, tmp_path):
    with pytest.raises(
        InputError, match=r'line 4: checks\[1\].lenght_m: unknown key. Did you mean "length_m"'
    ):
        run_toml(tmp_path, 'name = "p"\n[[checks]]\nkind = "pipe"\nlenght_m = 9\n')
