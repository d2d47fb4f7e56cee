"""The function behind each command. These names are the stable Python interface; docs/python.md lists them.

Each is imported on first use, so that a short command does not wait for the libraries of the others.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "InputError": "datasets.errors",
    "RefusalError": "stats.errors",
    "RunError": "pipelines.base.errors",
    "StoreError": "outputs.errors",
    "BusyError": "outputs.errors",
    "run_demo": "pipelines.entry.demo",
    "init_project": "pipelines.project.template",
    "run_project": "pipelines.entry.project",
    "schedule_project": "pipelines.flows.scheduled",
    "fetch_project": "pipelines.records.downloads",
    "open_run": "outputs.store.reading",
    "site_values": "pipelines.maps.site",
    "query_run": "outputs.store.sql",
    "create_api": "pipelines.serve.api",
    "diff_runs": "pipelines.changes.comparison",
    "list_runs": "outputs.store.history",
    "approve_run": "outputs.store.history",
    "prune_runs": "outputs.store.history",
    "read_observations": "pipelines.reading.observations",
    "fit_file": "pipelines.fits.single.analysis",
    "assess_material": "pipelines.materials.assessment",
    "assess_reliability_file": "pipelines.reliability.problems",
    "assess_tower_file": "pipelines.towers.results",
    "check_file": "pipelines.checks.checking",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"loadatlas.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
