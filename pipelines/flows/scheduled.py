"""The flow that fetches, recomputes and publishes, and the deployment that runs it on a schedule."""

import asyncio
import os
import re
import signal
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
from prefect import State, flow
from prefect.client.schemas.schedules import CronSchedule
from prefect.runner import Runner
from prefect.types.entrypoint import EntrypointType
from pydantic import ValidationError

from loadatlas.datasets.errors import InputError
from loadatlas.pipelines.base.console import note, say
from loadatlas.pipelines.base.errors import describe_failure
from loadatlas.pipelines.base.log import VERBOSE, is_log_shown, show_log
from loadatlas.pipelines.base.progress import Bars
from loadatlas.pipelines.base.watchdog import exit_with
from loadatlas.pipelines.flows.connection import connected
from loadatlas.pipelines.flows.launch import compute, final_state
from loadatlas.pipelines.project.model import load_project
from loadatlas.pipelines.run.places import locate
from loadatlas.pipelines.run.summary import print_summary

_SCHEDULER_PID = "LOADATLAS_SCHEDULER_PID"
_POLL_S = 5


@flow(name="loadatlas-refresh", persist_result=False)
def refresh(project_file: str, out: str | None = None) -> State[Any]:
    """Download what the project's [[fetch]] tables name, run it and publish it. Gives the run's id."""
    if pid := os.environ.get(_SCHEDULER_PID):
        exit_with(int(pid))
    if os.environ.get(VERBOSE):
        show_log(True)
    try:
        path, root = locate(project_file, out)
        print_summary(summary := compute(load_project(path), path, root, Bars(), fetch=True))
        return final_state(summary, path, summary.run_id)
    except Exception as error:
        note(f"error: {describe_failure(error)[1]}")
        raise


def schedule_project(
    project_file: Path | str,
    cron: str,
    out: Path | str | None = None,
    *,
    timezone: str = "UTC",
    port: int = 0,
) -> None:
    """Serve a Prefect deployment of the project until interrupted. Each run reads the project file afresh."""
    path, root = locate(project_file, out)
    name = re.sub(r"[^\w.-]+", "-", load_project(path).name)
    schedule = _cron_schedule(cron, timezone)
    children_before = set(psutil.Process().children(recursive=True))
    for_the_runs = {_SCHEDULER_PID: str(os.getpid())} | ({VERBOSE: "1"} if is_log_shown() else {})
    os.environ.update(for_the_runs)
    try:
        with suppress(KeyboardInterrupt), connected(is_brief=False, port=port) as url:
            runner = Runner(name=name, query_seconds=_POLL_S, limit=1)
            runner.add_flow(
                refresh,
                name=name,
                schedules=[schedule],
                parameters={"project_file": str(path), "out": str(root)},
                entrypoint_type=EntrypointType.MODULE_PATH,
            )
            say(f'{name} runs at "{cron}" ({timezone}) into {root}. Prefect: {url.removesuffix("/api")}')
            note("Press Ctrl-C to stop.")
            asyncio.run(runner.start())
    finally:
        for variable in for_the_runs:
            del os.environ[variable]
        for child in set(psutil.Process().children(recursive=True)) - children_before:
            with suppress(psutil.Error):
                child.send_signal(signal.SIGTERM)


def _cron_schedule(cron: str, timezone: str) -> CronSchedule:
    try:
        return CronSchedule(cron=cron, timezone=timezone)
    except ValidationError as error:
        if error.errors()[0]["loc"] == ("timezone",):
            raise InputError(
                f'--timezone: "{timezone}" is not known. Use a name such as Europe/Kyiv.'
            ) from None
        remedy = 'Give minute, hour, day, month and weekday: "0 3 * * 1" is 03:00 on Mondays.'
        raise InputError(f'--cron: "{cron}" is not a cron expression. {remedy}') from None
