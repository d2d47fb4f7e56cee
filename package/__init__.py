"""Design loads, strengths and reliability from weather records and material tests.

These names are the stable Python interface; docs/python.md describes them. Each is imported on first use,
so that a short command does not wait for the libraries of the others. To add one, import it below and list
it in ``__all__``.
"""

from typing import TYPE_CHECKING

from loadatlas.errors import LoadatlasError
from loadatlas.lazy import on_first_use

if TYPE_CHECKING:
    from loadatlas.datasets.errors import InputError
    from loadatlas.datasets.tables import TableOptions
    from loadatlas.outputs.errors import BusyError, StoreError
    from loadatlas.outputs.store.history import approve_run, list_runs, prune_runs
    from loadatlas.outputs.store.reading import StoredRun, open_run
    from loadatlas.outputs.store.sql import query_run
    from loadatlas.pipelines.base.errors import RunError
    from loadatlas.pipelines.changes.comparison import diff_runs
    from loadatlas.pipelines.checks.checking import check_file
    from loadatlas.pipelines.checks.results import CheckResult
    from loadatlas.pipelines.entry.demo import run_demo
    from loadatlas.pipelines.entry.project import run_project
    from loadatlas.pipelines.explain.tracing import Explanation, explain_value
    from loadatlas.pipelines.fits.frames import fit_frame
    from loadatlas.pipelines.fits.settings import FitSettings
    from loadatlas.pipelines.fits.single.analysis import SeriesFit, fit_file
    from loadatlas.pipelines.flows.scheduled import schedule_project
    from loadatlas.pipelines.maps.export import export_grid
    from loadatlas.pipelines.maps.site import site_values
    from loadatlas.pipelines.maps.towns import town_site
    from loadatlas.pipelines.materials.assessment import assess_material
    from loadatlas.pipelines.project.template import init_project
    from loadatlas.pipelines.reading.observations import explain_records, read_observations
    from loadatlas.pipelines.records.downloads import fetch_project
    from loadatlas.pipelines.reliability.problems import Reliability, assess_reliability_file
    from loadatlas.pipelines.run.summary import RunSummary
    from loadatlas.pipelines.serve.api import create_api
    from loadatlas.pipelines.structures.results import StructureLoads, structure_loads
    from loadatlas.pipelines.structures.towns import TownValues, town_values
    from loadatlas.pipelines.towers.results import TowerResults, assess_tower_file
    from loadatlas.stats.errors import RefusalError
else:
    __getattr__ = on_first_use(__name__, __file__)

__version__ = "0.1.0"

__all__ = [
    "BusyError",
    "CheckResult",
    "Explanation",
    "FitSettings",
    "InputError",
    "LoadatlasError",
    "RefusalError",
    "Reliability",
    "RunError",
    "RunSummary",
    "SeriesFit",
    "StoreError",
    "StoredRun",
    "StructureLoads",
    "TableOptions",
    "TowerResults",
    "TownValues",
    "__version__",
    "approve_run",
    "assess_material",
    "assess_reliability_file",
    "assess_tower_file",
    "check_file",
    "create_api",
    "diff_runs",
    "explain_records",
    "explain_value",
    "export_grid",
    "fetch_project",
    "fit_file",
    "fit_frame",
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
    "structure_loads",
    "town_site",
    "town_values",
]


def __dir__() -> list[str]:
    return __all__
