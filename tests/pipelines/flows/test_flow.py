import socket
import subprocess
import time

import psutil
import pytest

from loadatlas.outputs.store.reading import open_run

pytestmark = pytest.mark.prefect

DASK = 'most_code_zones = 0\n[compute]\nengine = "dask"\nworkers = 2\n'


@pytest.fixture
def start_run(small_project, program, prefect_environment):
    def start(**variables):
        command = [*program, "run", small_project.file]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen(command, env=prefect_environment | variables, text=True, **pipes)

    return start


def test_the_flow_is_quiet_and_gives_the_tables_of_a_direct_run(
    small_project, start_run, survivors, assert_same_tables, tmp_path
):
    out, err = (process := start_run()).communicate(timeout=300)
    assert (process.returncode, err, len(out.splitlines())) == (0, "", 3)
    assert_same_tables(open_run(small_project.results), small_project.run(tmp_path / "direct"))
    assert survivors() == []


def test_two_dask_workers_give_the_tables_of_a_direct_run(
    small_project, start_run, marked_processes, survivors, assert_same_tables, tmp_path, prefect_url
):
    small_project.with_map().append(DASK)
    process, workers, addresses = start_run(PREFECT_API_URL=prefect_url), set(), set()
    while process.poll() is None:
        for each in marked_processes():
            try:
                addresses |= {found.laddr.ip for found in each.net_connections()}
                workers |= {each.pid} if "spawn_main" in " ".join(each.cmdline()) else set()
            except psutil.Error:
                continue
        time.sleep(0.5)
    assert (process.returncode, len(workers), addresses) == (0, 2, {"127.0.0.1"}), process.communicate()
    assert_same_tables(open_run(small_project.results), small_project.run(tmp_path / "direct"))
    assert survivors() == []


def test_bad_input_inside_the_flow_is_one_plain_line(small_project, start_run, prefect_url):
    small_project.replace('"snow_water_equivalent_mm"', '"swe"')
    _, err = (process := start_run(PREFECT_API_URL=prefect_url)).communicate(timeout=300)
    assert (process.returncode, len(err.splitlines())) == (2, 1), err
    assert '"swe"' in err


def test_a_killed_run_takes_its_server_with_it(start_run, marked_processes, survivors):
    with start_run() as process:
        while not any("server_process" in " ".join(each.cmdline()) for each in marked_processes()):
            assert process.poll() is None
            time.sleep(0.2)
        process.kill()
    assert survivors() == []


def test_a_configured_server_that_is_down_is_named(start_run):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}/api"
        _, err = (process := start_run(PREFECT_API_URL=url)).communicate(timeout=300)
    assert process.returncode == 1
    assert err.startswith(f"error: the Prefect server at {url} does not answer")
