import gzip
import zipfile

import pandas as pd
import pytest

from loadatlas import approve_run, init_project, list_runs, open_run, prune_runs
from loadatlas.datasets.errors import InputError
from loadatlas.outputs.errors import StoreError
from loadatlas.outputs.store.latest import latest_id

pytestmark = pytest.mark.usefixtures("module_without_print")

LIMITS = "[publish]\nmax_rezoned_area_percent = 100\n"
MAXIMA = """name = "maxima"
[[maxima]]
path = "snow*.csv"
load = "snow"
column = "value"
unit = "Pa"
"""
WIND = MAXIMA.partition("\n")[2].replace("snow", "wind")


@pytest.mark.slow
def test_a_bad_night(published, night, cli):
    outcome = cli("run", night.befall(published).file, "--direct")
    assert outcome.code == (2 if night.outcome == "failed" else 0), outcome.err
    assert ("Held for approval" in outcome.out) == (night.outcome == "held")
    night.check(published, outcome.out + outcome.err)


def write_maxima(path, years=range(1990, 2020), factor=1):
    rows = [(name, year, factor * (400 + 37 * (year * 7 % 11))) for name in "AB" for year in years]
    pd.DataFrame(rows, columns=["station", "year", "value"]).to_csv(path, index=False)


@pytest.fixture
def first(tmp_path, run_toml):
    """A published run of snow and wind."""
    for load in ("snow", "wind"):
        write_maxima(tmp_path / f"{load}.csv")
    return run_toml(tmp_path, 'on_bad_file = "skip"\n' + MAXIMA + WIND)


@pytest.fixture
def again(first, tmp_path, run_toml):
    return lambda more="": run_toml(tmp_path, 'on_bad_file = "skip"\n' + MAXIMA + WIND + more)


def test_a_lost_load_is_not_published_even_without_limits(first, again, tmp_path, cli):
    (tmp_path / "wind.csv").write_text("Service Unavailable")
    run = again()
    assert run.manifest["held"] == run.manifest["lost"]
    assert run.manifest["lost"][0] == "No station has a wind value any more."
    assert latest_id(tmp_path / "results") == first.run_id
    assert approve_run(tmp_path / "results") == run.run_id
    assert "warning: No station has a wind value" in cli("approve", tmp_path / "results", run.run_id).err


def test_a_load_taken_out_of_the_project_is_no_loss(first, tmp_path, run_toml):
    run = run_toml(tmp_path, MAXIMA + LIMITS)
    assert (run.table("losses").empty, latest_id(tmp_path / "results")) == (True, run.run_id)


def test_a_new_year_is_no_loss_and_an_old_one_that_goes_or_changes_is(again, tmp_path):
    write_maxima(tmp_path / "snow.csv", range(1990, 2021))
    assert again(LIMITS).manifest["held"] == []
    write_maxima(tmp_path / "snow.csv", range(1992, 2023))
    write_maxima(tmp_path / "wind.csv", factor=1.5)
    losses = again(LIMITS).table("losses").query("station_id == 'A'").set_index(["kind", "load"])["detail"]
    assert losses.to_dict() == {
        ("years", "snow"): "no maximum any more for 1990, 1991",
        (
            "history",
            "wind",
        ): ("other maxima for 30 years from 1990 to 2019; that of 1994 went from 770 to 1155 Pa"),
    }


def test_a_winter_that_goes_on_is_no_rewritten_history(small_project):
    days = pd.read_csv(path := small_project.folder / "simulated_daily" / "SIM003.csv", parse_dates=["date"])
    year = days["date"].max().year - 1
    late = days["date"].between(f"{year}-04-20", f"{year}-05-10")
    days.loc[late, "snow_water_equivalent_mm"] = [*range(20, 240, 20), *range(200, 0, -20)]
    values = []
    for end in ("04-19", "07-31"):
        days[days["date"] <= f"{year}-{end}"].to_csv(path, index=False)
        run = small_project.run()
        values.append(run.table("maxima").query(f"station_id == 'SIM003' and year == {year}")["value"].item())
    assert (values[1] > values[0], run.table("losses").empty) == (True, True)


@pytest.mark.slow
def test_a_map_that_moves_to_another_region_is_lost(small_project):
    small_project.append("[map]\nresolution_km = 80\nmost_code_zones = 0\n").run()
    path = small_project.folder / "simulated_stations.csv"
    path.write_text(path.read_text().replace("latitude,longitude", "longitude,latitude"))
    (lost,) = small_project.run().manifest["lost"]
    assert lost.startswith("The snow map is lost")


@pytest.mark.parametrize(
    "content",
    [
        b"504 Gateway Time-out",
        b"Error: the request timed out, try again\n",
        b"time,out\n",
        b"upstream connect error\nreset reason: connection failure\n",
        b'{"error": "rate limit"}',
        b"<html><body>Bad Gateway</body></html>",
        b"404",
        b"null",
        b"# no data\n",
        b"date,snow_wat",
        gzip.compress(b"Forbidden"),
    ],
)
def test_a_message_in_place_of_records_is_a_bad_file(tmp_path, run_toml, content):
    (tmp_path / "A.csv").write_bytes(content)
    for variables in ("", 'variables.snow_water_equivalent = { column = "water", unit = "mm" }'):
        with pytest.raises(InputError, match=r"A\.csv"):
            run_toml(tmp_path, f'name = "a"\n[[records]]\npath = "A.csv"\n{variables}')


def test_an_empty_file_in_an_archive_does_not_hide_the_others(tmp_path, run_toml):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("A.csv", "date,swe_mm\n2001-02-01,5\n")
        archive.writestr("B.csv", "date,swe_mm\n")
    with pytest.raises(InputError, match=r"B\.csv"):
        run_toml(tmp_path, 'name = "a"\n[[records]]\npath = "all.zip"')


@pytest.mark.parametrize("has_record", [True, False], ids=["today's folder", "the first release's"])
def test_without_its_link_the_published_run_is_read_and_spared(first, again, tmp_path, has_record):
    write_maxima(tmp_path / "snow.csv", factor=2)
    held = again(LIMITS)
    (results := tmp_path / "results").joinpath("latest").unlink()
    if not has_record:
        (results / "published.txt").unlink()
    assert prune_runs(results, keep=1) == []
    assert open_run(results).run_id == first.run_id
    assert again(LIMITS).manifest["held"] == held.manifest["held"] != []
    assert (results / "latest").resolve() == first.folder


def test_a_failed_approval_leaves_its_run_held(again, tmp_path):
    write_maxima(tmp_path / "snow.csv", factor=2)
    again(LIMITS)
    (link := tmp_path / "results" / "latest").unlink()
    link.write_text("a link that an archive turned into a file")
    with pytest.raises(StoreError, match="Move it away"):
        approve_run(tmp_path / "results")
    assert list_runs(tmp_path / "results")["state"].tolist() == ["latest", "held"]


def test_a_new_project_has_limits(tmp_path):
    assert "\nmax_change_percent = " in init_project(tmp_path).read_text(encoding="utf-8")


def test_a_lost_station_is_called_lost_and_its_file_no_longer_read(small_project, cli):
    small_project.run()
    (small_project.folder / "simulated_daily" / "SIM003.csv").unlink()
    summary = cli("run", small_project.file, "--direct").out
    assert "Inputs that are no longer read: simulated_daily/SIM003.csv." in summary
    assert "Inputs that differ" not in summary
    outcome = cli("explain", small_project.results, "--station", "SIM003", "--load", "snow")
    assert (outcome.code, "but was in the one before" in outcome.err) == (2, True)


def test_all_runs_of_a_single_run_are_refused_as_such(first, cli):
    assert "this is a single run" in cli("query", first.folder, "select 1", "--all-runs").err
