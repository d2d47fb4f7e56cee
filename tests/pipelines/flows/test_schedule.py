import re
import signal
import subprocess

import httpx
import pytest

from loadatlas.outputs.store.reading import open_run

pytestmark = pytest.mark.prefect

EVERY_TEN_SECONDS = "* * * * * */10"


def next_run(process, results):
    """Wait for the scheduler to print the summary of a run."""
    summary = []
    for line in process.stdout:
        summary.append(line)
        assert not line.startswith("error"), summary
        if "report.html" in line:
            return open_run(results, re.search(r"small: run (\S+)", "".join(summary))[1])
    pytest.fail(f"the scheduler ended: {summary}")


def test_a_scheduled_run_redoes_the_station_with_a_new_winter(
    small_project, program, prefect_environment, survivors
):
    command = [*program, "schedule", small_project.file, "--cron", EVERY_TEN_SECONDS]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    process = subprocess.Popen(command, env=prefect_environment, text=True, **pipes)
    server = re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())[0]
    first = next_run(process, small_project.results)
    small_project.add_record_winter("SIM003")
    second = next_run(process, small_project.results)

    assert len(first.manifest["recomputed_stations"]) == 16
    assert second.manifest["recomputed_stations"] == ["SIM003"]
    (change,) = second.table("changes").itertuples()
    assert (change.station_id, change.cause, change.change > 0) == ("SIM003", "data", True)
    with httpx.Client(base_url=f"{server}/api", trust_env=False, timeout=60) as prefect:
        (deployment,) = prefect.post("/deployments/filter").json()
        assert deployment["schedules"][0]["schedule"]["cron"] == EVERY_TEN_SECONDS
        assert any("SIM003.csv" in each["data"] for each in prefect.post("/artifacts/filter").json())

    process.send_signal(signal.SIGTERM)
    rest, _ = process.communicate(timeout=120)
    assert (process.returncode, "Traceback" in rest) == (0, False), rest
    assert survivors() == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--cron", "weekly"], "not a cron expression"),
        (["--cron", "0 3 * * 1", "--timezone", "Kiev"], "Europe/Kyiv"),
    ],
)
def test_a_bad_schedule_is_refused(small_project, cli, monkeypatch, tmp_path, options, message):
    monkeypatch.setenv("PREFECT_HOME", str(tmp_path))
    outcome = cli("schedule", small_project.file, *options)
    assert (outcome.code, message in outcome.err) == (2, True)
