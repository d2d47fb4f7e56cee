"""A temporary Prefect server on loopback.

Prefect's own embedded server outlives a killed run, and two first runs race on its database.
This one watches its parent and has a database to itself.
"""

import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from importlib.metadata import version
from pathlib import Path

import httpx

from loadatlas.pipelines.base.errors import RunError
from loadatlas.pipelines.flows.environment import NO_TELEMETRY

_START_LIMIT_S = 300
# Nobody can look at the history of a server that ends with its one run.
_BRIEF = {
    "PREFECT_UI_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_EVENT_PERSISTER_ENABLED": "false",
    "PREFECT_SERVER_SERVICES_TRIGGERS_ENABLED": "false",
}


@contextmanager
def temporary_server(*, is_brief: bool, port: int = 0) -> Iterator[str]:
    """Start a server and yield its API address. A full one also schedules runs and has Prefect's UI."""
    with tempfile.TemporaryDirectory(prefix="loadatlas-prefect-", ignore_cleanup_errors=True) as name:
        home = Path(name)
        with suppress(OSError):
            shutil.copyfile(_blank_database(), home / "prefect.db")
        with (home / "server.log").open("wb") as log:
            process = subprocess.Popen(
                [
                    sys.executable,
                    "-m",
                    f"{__name__}_process",
                    str(os.getpid()),
                    str(port),
                    "brief" if is_brief else "full",
                ],
                cwd=home,
                env={**_environment(home), **(_BRIEF if is_brief else {})},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=log,
                start_new_session=True,  # Ctrl-C must leave it up while the flow reports its end.
            )
        with process:
            try:
                url = _wait_until_ready(process, home)
                _keep_blank_database(home / "prefect.db")
                yield url
            finally:
                process.kill()


def _environment(home: Path) -> dict[str, str]:
    # The user's own Prefect settings could point this server at their real database.
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("PREFECT_")}
    return (
        inherited
        | NO_TELEMETRY
        | {
            "PREFECT_HOME": str(home),
            "PREFECT_UI_STATIC_DIRECTORY": str(home / "ui"),
            "PREFECT_SERVER_REGISTER_BLOCKS_ON_START": "false",
            "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
        }
    )


def _wait_until_ready(process: "subprocess.Popen[bytes]", home: Path) -> str:
    assert process.stdout is not None
    if url := process.stdout.readline().decode().strip():
        with suppress(httpx.HTTPError):
            httpx.get(f"{url}/health", timeout=_START_LIMIT_S, trust_env=False).raise_for_status()
            return url
    with suppress(OSError):
        _blank_database().unlink()  # It may be the cause, and is cheap to make again.
    with suppress(subprocess.TimeoutExpired):
        process.wait(2)
    log = (home / "server.log").read_text(errors="replace").strip().splitlines() or ["no answer"]
    raise RunError(f'the local Prefect server did not start ({log[-1]}). Try again, or use "run --direct".')


def _blank_database() -> Path:
    """A migrated, empty database in the user's cache, which halves the time to start."""
    folder = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    return Path(folder).expanduser() / "loadatlas" / f"prefect-{version('prefect')}.db"


def _keep_blank_database(database: Path) -> None:
    blank = _blank_database()
    partial = blank.with_name(f"{uuid.uuid4().hex}.partial")
    with suppress(OSError, sqlite3.Error):
        if not blank.exists():
            blank.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(database)) as source:
                source.execute("VACUUM INTO ?", (str(partial),))
            partial.replace(blank)
