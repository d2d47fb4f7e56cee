import pytest

from loadatlas.outputs.store.latest import latest_id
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


@pytest.mark.prefect
def test_a_download_is_retried_and_a_failed_one_leaves_latest_alone(
    noaa, prefect_api, tmp_path, monkeypatch, capsys
):
    from loadatlas.pipelines.flows import scheduled, tasks

    monkeypatch.setattr(tasks, "RETRY_DELAYS_S", [0.0, 0.0])
    (project := tmp_path / "project.toml").write_text(PROJECT.format(url=noaa.url))
    noaa.faults[RECORD] += ["cut off"] * 2
    first = scheduled.refresh(str(project))
    runs = prefect_api.tasks(prefect_api.newest_run())
    assert runs["download ghcn-daily"]["run_count"] == 3
    assert [each["id"] for each in runs["records"]["task_inputs"]["files"]] == [
        runs["download ghcn-daily"]["id"]
    ]

    noaa.faults[RECORD] += ["cut off"] * 3
    with pytest.raises(RunError):
        scheduled.refresh(str(project))
    assert "error: 1 of 1 files could not be fetched" in capsys.readouterr().err
    assert latest_id(tmp_path / "results") == first
    assert scheduled.refresh(str(project)) == latest_id(tmp_path / "results") != first
