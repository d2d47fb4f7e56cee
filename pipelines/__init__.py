"""The project file, the stages and the commands. New public names go in ``loadatlas`` itself, not here."""

from typing import TYPE_CHECKING

from loadatlas.lazy import on_first_use

if TYPE_CHECKING:
    from loadatlas.datasets.errors import InputError
    from loadatlas.outputs.errors import BusyError, StoreError
    from loadatlas.outputs.store.history import approve_run, list_runs, prune_runs
    from loadatlas.outputs.store.reading import open_run
    from loadatlas.outputs.store.sql import query_run
    from loadatlas.pipelines.base.errors import RunError
    from loadatlas.pipelines.changes.comparison import diff_runs
    from loadatlas.pipelines.checks.checking import check_file
    from loadatlas.pipelines.entry.demo import run_demo
    from loadatlas.pipelines.entry.project import run_project
    from loadatlas.pipelines.fits.single.analysis import fit_file
    from loadatlas.pipelines.flows.scheduled import schedule_project
    from loadatlas.pipelines.maps.site import site_values
    from loadatlas.pipelines.materials.assessment import assess_material
    from loadatlas.pipelines.project.template import init_project
    from loadatlas.pipelines.reading.observations import read_observations
    from loadatlas.pipelines.records.downloads import fetch_project
    from loadatlas.pipelines.reliability.problems import assess_reliability_file
    from loadatlas.pipelines.serve.api import create_api
    from loadatlas.pipelines.towers.results import assess_tower_file
    from loadatlas.stats.errors import RefusalError
else:
    __getattr__ = on_first_use(__name__, __file__)

__all__ = [
    "BusyError",
    "InputError",
    "RefusalError",
    "RunError",
    "StoreError",
    "approve_run",
    "assess_material",
    "assess_reliability_file",
    "assess_tower_file",
    "check_file",
    "create_api",
    "diff_runs",
    "fetch_project",
    "fit_file",
    "init_project",
    "list_runs",
    "open_run",
    "prune_runs",
    "query_run",
    "read_observations",
    "run_demo",
    "run_project",
    "schedule_project",
    "site_values",
]


def __dir__() -> list[str]:
    return __all__
