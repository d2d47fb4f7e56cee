import re

import pandas as pd
import pytest

from loadatlas import explain_value
from loadatlas.pipelines import open_run, query_run, run_demo

pytestmark = pytest.mark.slow

LOADS = ("snow", "wind", "ice", "temperature_warm", "temperature_cold")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("demo") / "loadatlas-demo"
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("LOKY_MAX_CPU_COUNT")  # Every subject's batches, on all the cores.
        run_demo(out, direct=True)
    return out


@pytest.fixture(scope="module")
def run(folder):
    return open_run(folder)


def test_mariupol_has_the_load_of_its_printed_parameters(run):
    values = run.table("station_values").query("station_id == 'Mariupol' and return_period_years == 50")
    assert values["value"].item() == pytest.approx(167.4 + 138.5 * 3.902, abs=0.3)


def test_the_purlin_fails_three_times_as_often_as_the_usual_approximation_says(run):
    estimates = run.table("reliability_estimates").query("name == 'Mariupol purlin'")
    by_method = estimates.set_index("method")["failure_probability"]
    assert by_method["exact"] == pytest.approx(1.6e-4, rel=0.03)
    assert by_method["exact"] / by_method["normal"] == pytest.approx(3, abs=0.3)


@pytest.mark.parametrize("load", LOADS)
def test_each_map_is_closer_to_the_truth_than_the_stations_are(run, load):
    errors = run.table("truth_errors").query("load == @load").set_index("estimate")
    assert errors["n_places"].to_dict() == {"stations": 172, "map": 300}
    assert errors["mean_absolute_error"]["map"] < errors["mean_absolute_error"]["stations"]
    assert errors["mean_absolute_error"]["map"] < 0.07 * abs(errors["mean_true_value"]["map"])
    assert errors["covered_share"]["stations"] > 0.9


def test_the_reported_error_is_that_of_the_stored_values(run, folder):
    truth = pd.read_csv(folder / "inputs" / "simulated_truth.csv").query("load == 'snow'")
    both = (
        run.table("station_values").query("return_period_years == 50").merge(truth, on=["station_id", "load"])
    )
    reported = run.table("truth_errors").query("load == 'snow' and estimate == 'stations'")
    assert reported["mean_absolute_error"].item() == pytest.approx(
        (both["value_x"] - both["value_y"]).abs().mean()
    )


def test_the_mistyped_snow_values_are_set_aside_and_nothing_else(run):
    set_aside = run.table("quality_flags").query("action == 'set_aside'")
    assert set_aside["station_id"].tolist() == [f"SIM{k:03d}" for k in range(8, 173, 20)]


def test_every_subject_has_results(run):
    assert all(
        len(run.table(name))
        for name in ("material_values", "fatigue", "vortex_cycles", "design_checks", "structure_loads")
    )


@pytest.mark.parametrize(
    "name", ["report.html", "datapackage.json", "maps/snow.svg", "maps/snow_zones.geojson"]
)
def test_the_outputs_say_that_they_are_simulated(run, name):
    assert "simulated" in (run.folder / name).read_text(encoding="utf-8").casefold()


def test_the_documented_queries_return_rows(repository, folder, monkeypatch):
    page = (repository / "docs" / "queries.md").read_text(encoding="utf-8")
    queries = re.findall(r"```sql\n(.*?)```", page, re.DOTALL)
    assert [len(query_run(folder, sql)) > 0 for sql in queries] == [True] * 7
    monkeypatch.chdir(folder.parent)
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names := {})
    assert set(LOADS) <= set(names["counts"]["load"])


@pytest.mark.parametrize("name", ["demo.toml", "inputs/towers.csv"])
def test_the_demo_overwrites_nothing_of_the_user(tmp_path, cli, name):
    (mine := tmp_path / name).parent.mkdir(exist_ok=True)
    mine.write_text("mine")
    assert (cli("demo", "--out", tmp_path).code, mine.read_text()) == (2, "mine")


def test_every_load_is_traced_to_its_files(folder, run):
    at_stations = pd.concat(
        [run.table(name) for name in ("station_values", "station_layers", "design_values")]
    )
    for load, station in at_stations.dropna(subset="value").groupby("load")["station_id"].last().items():
        *steps, last = explain_value(folder, load, station=station).steps
        assert ("maxima" in [step.name for step in steps]) == (load != "vortex_cycles"), load
        assert (last.name, last.station_id, len(last.rows) > 0) == ("station_files", station, True), load
    steps = explain_value(folder, latitude=50.45, longitude=30.52).steps
    mapped = run.table("map_layers").query("status == 'ok'")["load"].tolist()
    assert [step.load for step in steps if step.name == "weights"] == mapped
    assert sum(step.name == "station_files" and len(step.rows) > 0 for step in steps) == 3 * len(mapped)


def test_a_site_lists_only_loads_as_values_to_design_with(folder, cli):
    parts = cli("site", folder, "--lat", 50.45, "--lon", 30.52).out.split("\n\n")
    listed = {lines[0]: {row.split()[0] for row in lines[2:]} for lines in map(str.splitlines, parts)}
    assert set(LOADS) <= listed["The values to design with"]
    assert listed["Also mapped, but not loads"] == {"snow_reliability_index", "vortex_cycles"}
    assert "vortex_cycles" not in listed["The values to design with"]
