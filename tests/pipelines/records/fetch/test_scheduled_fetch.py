import pytest

from loadatlas.outputs.store.latest import latest_id
from loadatlas.pipelines import run_project
from loadatlas.pipelines.base.errors import RunError

RECORD = "/pub/data/ghcn/daily/all/UPM00000001.dly"
PROJECT = """name = "fetched"
[[fetch]]
base_url = "{url}"
stations = ["UPM00000001"]
retries = 0
[[records]]
path = "noaa/ghcn-daily/records/*.dly"
"""


def test_a_failed_download_leaves_latest_alone_and_the_next_run_recovers(noaa, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PREFECT_HOME", str(tmp_path))
    from loadatlas.pipelines.flows import scheduled

    monkeypatch.setattr(
        scheduled, "compute_flow", lambda _, path, root, __: run_project(path, root, direct=True)
    )
    (project := tmp_path / "project.toml").write_text(PROJECT.format(url=noaa.url))
    first = scheduled.refresh.fn(str(project))
    noaa.faults[RECORD].append("cut off")
    with pytest.raises(RunError):
        scheduled.refresh.fn(str(project))
    assert "error: 1 of 1 files could not be fetched" in capsys.readouterr().err
    assert latest_id(tmp_path / "results") == first
    assert scheduled.refresh.fn(str(project)) == latest_id(tmp_path / "results") != first
