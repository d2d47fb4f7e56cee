"""Runs on workers that were started apart from loadatlas."""

import json
import subprocess
import sys
import time
from contextlib import contextmanager

import pandas as pd
import pytest

from loadatlas.outputs.store.reading import open_run

pytestmark = pytest.mark.prefect

DEPLOYMENT = """
deployments:
  - name: atlas
    entrypoint: loadatlas.pipelines.flows.scheduled.refresh
    parameters: {parameters}
    work_pool: {{ name: atlas }}
"""


@contextmanager
def running(arguments, environment, log):
    with log.open("w") as file:
        process = subprocess.Popen([sys.executable, "-m", *arguments], env=environment, stderr=file)
        try:
            yield
        finally:
            process.kill()
            process.wait()


def test_a_dask_scheduler_given_by_address_does_the_batches(
    small_project, prefect_api, prefect_environment, tmp_path, assert_same_tables
):
    from distributed import Client

    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    local += ["--scheduler-file", str(file := tmp_path / "scheduler.json")]
    scheduler = ["distributed.cli.dask_scheduler", "--port", "0", *local]
    worker = ["distributed.cli.dask_worker", "--nthreads", "1", "--no-nanny", *local]
    with (
        running(scheduler, prefect_environment, tmp_path / "scheduler.log"),
        running(worker, prefect_environment, tmp_path / "first.log"),
        running(worker, prefect_environment, tmp_path / "second.log"),
    ):
        deadline = time.monotonic() + 120
        while not (file.exists() and file.read_text().endswith("}")):
            assert time.monotonic() < deadline, (tmp_path / "scheduler.log").read_text()
            time.sleep(0.2)
        address = json.loads(file.read_text())["address"]
        # A file that is not named after its station is read in one batch and reduced in another.
        daily = small_project.folder / "simulated_daily"
        pd.read_csv(daily / "SIM001.csv").assign(station_id="SIM001").to_csv(daily / "first.csv", index=False)
        (daily / "SIM001.csv").unlink()
        small_project.append(f'[compute]\nengine = "dask"\nscheduler = "{address}"\n')
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            run = small_project.run(direct=False)
            done = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(done.values()) >= 2
    assert_same_tables(run, small_project.run(tmp_path / "direct"))


def test_a_work_pool_runs_the_deployment_that_the_manual_gives(
    small_project, prefect_url, prefect_api, prefect_environment, survivors
):
    def prefect(*arguments):
        command = [sys.executable, "-m", "prefect", "--no-prompt", *arguments]
        environment = prefect_environment | {"PREFECT_API_URL": prefect_url}
        done = subprocess.run(
            command, cwd=small_project.folder, env=environment, capture_output=True, text=True, timeout=300
        )
        assert done.returncode == 0, done.stdout + done.stderr

    parameters = json.dumps({"project_file": str(small_project.file), "out": str(small_project.results)})
    (small_project.folder / "prefect.yaml").write_text(DEPLOYMENT.format(parameters=parameters))
    prefect("work-pool", "create", "atlas", "--type", "process")
    prefect("deploy", "--all")
    (deployment,) = prefect_api.find("deployments")
    prefect_api.client.post(f"/deployments/{deployment['id']}/create_flow_run", json={}).raise_for_status()
    prefect("worker", "start", "--pool", "atlas", "--run-once")
    flow_run = prefect_api.newest_run()
    assert (flow_run["state_name"], flow_run["work_pool_name"]) == ("Completed", "atlas")
    assert flow_run["name"] == f"small {open_run(small_project.results).run_id}"
    assert survivors() == []
