import numpy as np
import pandas as pd
import pytest

from loadatlas.pipelines.project.model import load_project
from loadatlas.pipelines.records.stage import read_network
from loadatlas.pipelines.workspace.cache import Cache
from loadatlas.pipelines.workspace.workspace import Workspace

HEAD = 'name = "test"\n'
NETWORK = """
[compute]
workers = 1

[stations]
path = "stations.csv"

[[records]]
path = "daily/*.csv"
variables.snow_water_equivalent = { column = "water", unit = "mm" }
variables.temperature_mean = { column = "air", unit = "C" }

[loads.snow]
[loads.temperature]
"""


class Network:
    """Four stations some 40 km apart, with twelve years of daily snow and temperature to tamper with."""

    def __init__(self, folder, first_stage):
        self.folder, self._first_stage = folder, first_stage
        days = pd.date_range("2000-08-01", "2012-07-31", name="date")
        winter, day = np.divmod(np.arange(len(days)), 365.25)
        rng = np.random.default_rng(0)
        self.records = {}
        for name in "ABCD":
            water = rng.uniform(40, 120, 12)[winter.astype(int)] * np.interp(day, [110, 200, 240], [0, 1, 0])
            air = 8 + 13 * np.cos(2 * np.pi * day / 365.25) + rng.normal(0, 1.5, len(days))
            self.records[name] = pd.DataFrame({"water": water, "air": air}, days).round(1)
        (folder / "daily").mkdir(parents=True)
        places = [f"{name},Place {name},50,{30 + k / 2},100" for k, name in enumerate(self.records)]
        (folder / "stations.csv").write_text("\n".join(["station_id,name,lat,lon,elevation_m", *places, ""]))

    def write(self):
        for name, record in self.records.items():
            record.to_csv(self.folder / f"daily/{name}.csv")

    def project(self, more="", top=""):
        self.write()
        (self.folder / "project.toml").write_text(text := HEAD + top + NETWORK + more, encoding="utf-8")
        return text

    def run(self, more="", top=""):
        return self._first_stage(self.folder, self.project(more, top))


@pytest.fixture(scope="session")
def first_stage():
    """Run only this stage on a project, with the cache that its folder holds, and return the workspace."""

    def run(folder, text):
        project_file, cache = folder / "project.toml", Cache(folder / "cache", "test")
        project_file.write_text(text, encoding="utf-8")
        cache.folder.mkdir(exist_ok=True)
        read_network(workspace := Workspace(load_project(project_file), project_file, cache))
        return workspace

    return run


@pytest.fixture
def network(tmp_path, first_stage):
    return Network(tmp_path, first_stage)


@pytest.fixture
def refusal(cli, tmp_path):
    """The message with which the project in ``tmp_path`` is refused."""

    def run():
        result = cli("run", tmp_path / "project.toml", "--direct")
        assert result.code == 2, result.err
        return result.err

    return run
