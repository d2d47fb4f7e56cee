"""What a scheduled run leaves in Prefect."""

import time

import pytest

pytestmark = [pytest.mark.prefect, pytest.mark.usefixtures("module_without_print")]

STATES = {"published": "Completed", "held": "Held", "failed": "Failed"}


def refresh(project):
    from loadatlas.pipelines.flows.scheduled import refresh

    return refresh(str(project.file), return_state=True)


def test_a_bad_night(published, night, prefect_api, capsys):
    refresh(night.befall(published))
    flow_run = prefect_api.newest_run()
    assert (flow_run["name"].split()[0], flow_run["state_name"]) == ("small", STATES[night.outcome])
    night.check(published, "".join(capsys.readouterr()))


def test_the_graph_the_log_and_the_artifacts_tell_what_happened(small_project, prefect_api):
    small_project.append("[publish]\nmax_change_percent = 0.1\n").run()
    small_project.replace('"moments"', '"moments"\n\n[[targeted_loads]]\nload = "snow"')
    run_id = refresh(small_project).result()
    tasks = prefect_api.tasks(flow_run := prefect_api.newest_run())
    assert (flow_run["name"], flow_run["state_name"]) == (f"small {run_id}", "Completed")
    states = [tasks[name]["state_name"] for name in ("records", "fits", "targeted loads", "publish")]
    assert states == ["Cached", "Cached", "Completed", "Completed"]
    assert [each["id"] for each in tasks["fits"]["task_inputs"]["maxima"]] == [tasks["records"]["id"]]

    small_project.add_record_winter("SIM003")
    assert refresh(small_project).result() > run_id
    flow_run = prefect_api.newest_run()
    assert "at SIM003 went from" in flow_run["state"]["message"]
    assert flow_run["name"].endswith("(not published)")
    artifacts = {each["key"]: each for each in prefect_api.find("artifacts", flow_run)}
    assert [artifacts[f"loadatlas-{key}"]["type"] for key in ("values", "changes")] == ["table", "table"]
    assert "SIM003" in artifacts["loadatlas-changes"]["data"]
    wide = [line for line in artifacts["loadatlas-summary"]["data"].splitlines() if len(line) > 76]
    assert [line for line in wide if str(small_project.results) not in line] == []
    assert f"loadatlas approve {small_project.results} " in "".join(wide)
    wanted = "records: computing, as there is new content in simulated_daily/SIM003.csv."
    held = {"filter": {"event": {"name": ["prefect.flow-run.Held"]}}}
    for _ in range(150):
        events = prefect_api.client.post("/events/filter", json=held).json()["events"]
        is_announced = any(flow_run["id"] in each["resource"]["prefect.resource.id"] for each in events)
        if is_announced and wanted in [each["message"] for each in prefect_api.find("logs", flow_run)]:
            return
        time.sleep(0.2)
    pytest.fail("the log or the event never came")
