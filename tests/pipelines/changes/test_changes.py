import io
import shlex

import pandas as pd
import pytest

from loadatlas.outputs.store.latest import latest_id
from loadatlas.pipelines import diff_runs
from loadatlas.pipelines.run import runner

pytestmark = pytest.mark.usefixtures("module_without_print")

UKRAINE_KM2 = 603_500


def fifty_year_values(run):
    return run.table("station_values").query("return_period_years == 50").set_index("station_id")["value"]


@pytest.fixture(scope="module")
def after_a_record_winter(copy_small_project, tmp_path_factory):
    project = copy_small_project(tmp_path_factory.mktemp("changes")).with_map()
    before = project.run()
    project.add_record_winter("SIM003")
    return project, before, project.run()


def test_a_first_run_has_no_changes(after_a_record_winter):
    _, before, _ = after_a_record_winter
    assert before.table("changes").empty


def test_a_record_winter_is_put_down_to_data(after_a_record_winter):
    _, before, now = after_a_record_winter
    changes = now.table("changes")
    (row,) = changes.query("kind == 'station' and change != 0").itertuples()
    old, new = (fifty_year_values(run)["SIM003"] for run in (before, now))
    assert (row.station_id, row.previous_value, row.value) == ("SIM003", old, new)
    assert row.change_percent == pytest.approx(100 * (new / old - 1))
    assert set(changes["cause"]) == {"data"}
    assert "simulated_daily/SIM003.csv" in (now.folder / "report.html").read_text(encoding="utf-8")


def test_the_changed_area_is_that_of_the_changed_cells(after_a_record_winter):
    _, before, now = after_a_record_winter
    cells = now.table("grid").merge(before.table("grid"), on=["row", "column"], suffixes=("", "_before"))
    (area,) = now.table("changes").query("kind == 'area'").itertuples()
    moved, rezoned = (
        cells.query("abs(value / value_before - 1) > 0.01"),
        cells.query("zone_value != zone_value_before"),
    )
    assert 0 < area.changed_area_km2 == pytest.approx(moved["area_km2"].sum())
    assert area.rezoned_area_km2 == pytest.approx(rezoned["area_km2"].sum())


def test_diff_prints_the_stored_changes_as_csv(after_a_record_winter, cli):
    project, before, now = after_a_record_winter
    outcome = cli("diff", project.results)
    assert pd.read_csv(io.StringIO(outcome.out))["change"].tolist() == pytest.approx(
        now.table("changes")["change"].tolist()
    )
    assert "snow: new value at 1 station" in outcome.err
    assert cli("diff", before.folder, now.folder).out == outcome.out
    assert cli("diff", project.results, before.run_id).out == outcome.out


def test_swapping_the_runs_negates_the_changes(after_a_record_winter):
    project, before, now = after_a_record_winter
    backwards = diff_runs(project.results, now.run_id, before.run_id)
    assert (-backwards["change"]).tolist() == now.table("changes")["change"].tolist()


def test_diff_of_a_single_run_says_what_to_do(small_project, cli):
    small_project.run()
    outcome = cli("diff", small_project.results)
    assert (outcome.code, "only one run" in outcome.err) == (2, True)


def test_data_and_settings_are_told_apart_by_station(small_project, cli):
    small_project.run()
    small_project.replace('"moments"', '"mle"')
    small_project.add_record_winter("SIM003")
    causes = small_project.run().table("changes").set_index("station_id")["cause"]
    assert causes.pop("SIM003") == "data, settings"
    assert causes.tolist() == ["settings"] * 15
    assert "loads.snow.method" in cli("diff", small_project.results).err


def test_a_new_release_is_named_among_the_causes(small_project, monkeypatch):
    small_project.run()
    small_project.add_record_winter("SIM003")
    monkeypatch.setattr(runner, "code_version", lambda: "another release")
    assert small_project.run().table("changes")["cause"].tolist() == ["data, software"]


def test_a_map_that_appears_or_is_regridded_is_compared_by_place(small_project):
    small_project.run()
    small_project.with_map().append("most_code_zones = 0\n")
    (area,) = small_project.run().table("changes").query("kind == 'area'").itertuples()
    assert (area.changed_area_km2, area.cause) == (pytest.approx(UKRAINE_KM2, rel=0.15), "settings")
    small_project.replace("resolution_km = 40", "resolution_km = 30")
    (area,) = small_project.run().table("changes").query("kind == 'area'").itertuples()
    assert (area.rezoned_area_percent < 25, area.cause) == (True, "settings")


def test_a_change_past_the_limit_waits_for_approval(small_project, cli):
    first = small_project.append("[publish]\nmax_change_percent = 2\n").run().run_id
    small_project.add_record_winter("SIM003")
    for _ in range(2):  # Running again does not wave it through.
        outcome = cli("run", small_project.file, "--direct")
        assert "Held for approval" in outcome.out
        assert latest_id(small_project.results) == first
    assert [run["state"] for run in cli("runs", small_project.results, "--json").json] == [
        "latest",
        "held",
        "held",
    ]
    offered = shlex.split(outcome.out.rpartition("If the change is meant: loadatlas ")[2])
    assert cli(*offered).code == 0
    assert small_project.run().manifest["held"] == []
    assert cli("prune", small_project.results, "--keep", 1).out.startswith(f"Deleted {first}")


def test_a_change_within_the_limit_is_published(small_project):
    small_project.append("[publish]\nmax_change_percent = 60\n").run()
    small_project.add_record_winter("SIM003")
    assert small_project.run().run_id == latest_id(small_project.results)


def test_a_lost_value_passes_any_limit(small_project):
    small_project.append("[publish]\nmax_change_percent = 1000\n").run()
    (small_project.folder / "simulated_daily" / "SIM005.csv").unlink()
    (reason,) = small_project.run().manifest["held"]
    assert reason.startswith("Station SIM005 lost its value.")


def test_rezoning_past_the_limit_waits_for_approval(small_project, cli):
    small_project.append("[publish]\nmax_rezoned_area_percent = 5\n").with_map().run()
    small_project.replace('method = "moments"', 'distribution = "normal"')
    (reason,) = (held := small_project.run()).manifest["held"]
    assert "of the snow map changed zone" in reason
    asked = (
        cli("site", each, "--lat", 50.45, "--lon", 30.52) for each in (small_project.results, held.folder)
    )
    assert ["is held" in outcome.err for outcome in asked] == [False, True]
