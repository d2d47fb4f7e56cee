import runpy
import shutil
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx
import pandas as pd
import pytest

from loadatlas.datasets.simulated.network import write_network
from loadatlas.outputs.store.reading import open_run
from loadatlas.pipelines.entry.project import run_project

NIGHTS = runpy.run_path(str(Path(__file__).with_name("bad_nights.py")))["NIGHTS"]
SNOW_PROJECT = """name = "small"
simulated = true

[stations]
path = "simulated_stations.csv"

[[records]]
path = "simulated_daily/*.csv"
variables.snow_water_equivalent = { column = "snow_water_equivalent_mm", unit = "mm" }

[loads.snow]
method = "moments"
"""
SHEETS = ("layers.files.print_map", "committee.sheets.print_code_map", "committee.sheets.print_change_map")
SNOW_MAP = '\n[map]\nboundary = "ukraine.geojson"\nresolution_km = 40\n'


@dataclass
class SmallProject:
    """Snow at sixteen simulated stations."""

    folder: Path

    @property
    def file(self):
        return self.folder / "project.toml"

    @property
    def results(self):
        return self.folder / "results"

    def append(self, text):
        self.file.write_text(self.file.read_text() + text)
        return self

    def with_map(self):
        return self.append(SNOW_MAP)

    def replace(self, old, new):
        assert old in self.file.read_text()
        self.file.write_text(self.file.read_text().replace(old, new))

    def run(self, out=None, *, direct=True):
        return open_run(run_project(self.file, out, direct=direct).folder)

    def add_record_winter(self, station_id):
        """Repeat the station's snowiest winter, half as heavy again, after the end of its record."""
        path = self.folder / "simulated_daily" / f"{station_id}.csv"
        days = pd.read_csv(path, parse_dates=["date"])
        peak = days["date"][days["snow_water_equivalent_mm"].idxmax()]
        year = (peak + pd.DateOffset(months=3)).year
        winter = days[days["date"].between(f"{year - 1}-10-01", f"{year}-09-30")].copy()
        winter["date"] += pd.Timestamp("2025-10-01") - pd.Timestamp(f"{year - 1}-10-01")
        winter["snow_water_equivalent_mm"] = (1.5 * winter["snow_water_equivalent_mm"]).round(1)
        pd.concat([days, winter]).to_csv(draft := path.with_suffix(".draft"), index=False)
        draft.replace(path)


@pytest.fixture(scope="session")
def copy_small_project(tmp_path_factory):
    original = tmp_path_factory.mktemp("small")
    write_network(original, stations=16, years=25, seed=1)
    shutil.rmtree(original / "simulated_wind")
    (original / "project.toml").write_text(SNOW_PROJECT)
    return lambda folder: SmallProject(shutil.copytree(original, folder / "small"))


@pytest.fixture
def small_project(copy_small_project, tmp_path):
    return copy_small_project(tmp_path)


@pytest.fixture(scope="session")
def unprinted():
    """A block in which maps get empty sheets, as printing takes most of a small run's time."""

    @contextmanager
    def block():
        with pytest.MonkeyPatch.context() as patch:
            for name in SHEETS:
                patch.setattr(f"loadatlas.pipelines.maps.{name}", lambda *_: (b"", b""))
            yield

    return block


@pytest.fixture
def without_print(unprinted):
    with unprinted():
        yield


@pytest.fixture(scope="module")
def module_without_print(unprinted):
    with unprinted():
        yield


@pytest.fixture(scope="session")
def published(copy_small_project, tmp_path_factory, unprinted):
    """The small project after one good run with a map, a copy of that state, and the run's id."""
    project = copy_small_project(folder := tmp_path_factory.mktemp("published")).with_map()
    project.append("most_code_zones = 0\n[compute]\nworkers = 1\n")
    with unprinted():
        run_id = project.run().run_id
    return project, shutil.copytree(project.folder, folder / "copy", symlinks=True), run_id


@pytest.fixture(params=NIGHTS, ids=str)
def night(request):
    return request.param


@pytest.fixture(scope="session")
def assert_same_tables():
    def check(one, other):
        assert one.table_names == other.table_names
        for name in set(one.table_names) - {"changes", "losses"}:
            pd.testing.assert_frame_equal(one.table(name), other.table(name), check_exact=True, obj=name)

    return check


@pytest.fixture(scope="session")
def program():
    """The command line as a process of its own."""
    return [sys.executable, "-c", "from loadatlas.pipelines.cli.start import main; main()"]


@pytest.fixture(scope="session")
def prefect_url(tmp_path_factory):
    """One Prefect server on loopback for all tests that need no server of their own."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PREFECT_HOME", str(tmp_path_factory.mktemp("prefect")))
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp() / "cache"))
        from loadatlas.pipelines.flows.server import temporary_server

        with temporary_server(is_brief=False) as url:
            yield url


@dataclass
class PrefectApi:
    client: httpx.Client

    def find(self, kind, flow_run=None, **body):
        if flow_run is not None and kind == "logs":
            body["logs"] = {"flow_run_id": {"any_": [flow_run["id"]]}}
        elif flow_run is not None:
            body["flow_runs"] = {"id": {"any_": [flow_run["id"]]}}
        return self.client.post(f"/{kind}/filter", json=body).raise_for_status().json()

    def newest_run(self):
        started = {"start_time": {"is_null_": False}}
        return self.find("flow_runs", flow_runs=started, sort="START_TIME_DESC", limit=1)[0]

    def tasks(self, flow_run):
        """The task runs by name, once the server has recorded the end of the last."""
        for _ in range(300):
            found = {each["name"]: each for each in self.find("task_runs", flow_run)}
            if "publish" in found and all(each["state_type"] == "COMPLETED" for each in found.values()):
                return found
            time.sleep(0.2)
        pytest.fail(f"the server recorded only {list(found)}")


@pytest.fixture
def prefect_api(prefect_url):
    """Flows in this process report to the shared server, and this asks it what it knows."""
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker
    from prefect.settings import PREFECT_API_URL, temporary_settings

    client = httpx.Client(base_url=prefect_url, trust_env=False, timeout=60)
    with client, temporary_settings({PREFECT_API_URL: prefect_url}):
        yield PrefectApi(client)
        for worker in (EventsWorker, APILogWorker):
            worker.drain_all(timeout=30, at_exit=False)
