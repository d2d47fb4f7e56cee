import os

import psutil
import pytest


@pytest.fixture
def prefect_environment(tmp_path, tmp_path_factory):
    """An environment with no Prefect server configured, whose processes can be found by a marker."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("PREFECT_")}
    del inherited["LOKY_MAX_CPU_COUNT"]  # These runs have workers, which must not outlive them.
    return inherited | {
        "DO_NOT_TRACK": "1",
        "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
        "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
        "PREFECT_HOME": str(tmp_path / "prefect"),
        "XDG_CACHE_HOME": str(tmp_path_factory.getbasetemp() / "cache"),
        "TEST_MARKER": str(tmp_path),
    }


@pytest.fixture
def marked_processes(tmp_path):
    def find():
        found = psutil.process_iter(["environ"])
        return [each for each in found if (each.info["environ"] or {}).get("TEST_MARKER") == str(tmp_path)]

    return find


@pytest.fixture
def survivors(marked_processes):
    """The processes of this test that are still there after a grace period."""

    def find():
        psutil.wait_procs(marked_processes(), timeout=15, callback=None)
        return [each.cmdline() for each in marked_processes()]

    yield find
    for process in marked_processes():
        process.kill()
