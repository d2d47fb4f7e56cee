"""Runs every Python block of the manual, a page's blocks in order, in a folder that holds what they name."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from loadatlas.datasets.simulated.network import write_network
from loadatlas.pipelines import run_project

ROOT = Path(__file__).parent.parent
BLOCKS = {
    page.relative_to(ROOT).as_posix(): blocks
    for page in sorted([ROOT / "README.md", *ROOT.glob("docs/*.md")])
    if (blocks := re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL))
}
PROJECT = """name = "manual"
simulated = true

[stations]
path = "simulated_stations.csv"

[[records]]
path = "simulated_daily/*.csv"
variables.snow_water_equivalent = { column = "snow_water_equivalent_mm", unit = "mm" }

[loads.snow]

[map]
boundary = "ukraine.geojson"
resolution_km = 40
"""


@pytest.fixture(scope="module")
def readers_folder(tmp_path_factory):
    """project.toml with its results, which stand in for the demo's too, and the checkout's example files."""
    folder = tmp_path_factory.mktemp("manual")
    write_network(folder, stations=16, years=25, seed=1)
    (folder / "project.toml").write_text(PROJECT)
    run_project(folder / "project.toml", direct=True)
    shutil.copytree(folder / "results", folder / "loadatlas-demo")
    shutil.copytree(ROOT / "datasets" / "worked", folder / "datasets" / "worked")
    shutil.copytree(ROOT / "examples", folder / "examples", ignore=shutil.ignore_patterns("results", "data"))
    return folder


@pytest.mark.parametrize("page", BLOCKS)
def test_the_python_of_a_page_runs(page, readers_folder, monkeypatch):
    monkeypatch.chdir(readers_folder)
    # Downloads have their own tests, against a server on this machine.
    monkeypatch.setattr("loadatlas.pipelines.records.downloads.fetch_project", lambda path: pd.DataFrame())
    names = {}
    for block in BLOCKS[page]:
        exec(compile(block, page, "exec"), names)
    assert names.keys() > {"__builtins__"}
