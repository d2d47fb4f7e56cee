"""The stages of a run, in order."""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name

from loadatlas.pipelines.project.model import Project
from loadatlas.pipelines.workspace.workspace import Workspace


@dataclass(frozen=True)
class Stage:
    name: str
    function: str
    """Named, not imported, so that a run loads only the libraries that it needs."""
    needed_by: tuple[str, ...]
    """The tables of the project file, any of which calls for this stage."""

    def is_needed(self, project: Project) -> bool:
        return any(getattr(project, key) for key in self.needed_by)

    def load(self) -> Callable[[Workspace], None]:
        function: Callable[[Workspace], None] = resolve_name(f"loadatlas.pipelines.{self.function}")
        return function


_OBSERVED = ("records", "maxima")
_ANY_STATIONS = (*_OBSERVED, "station_values")

STAGES = (
    Stage("map extent", "maps.extent:check_extent", ("map",)),
    Stage("records", "records.stage:read_network", _OBSERVED),
    Stage("fits", "fits.stage:fit_network", _OBSERVED),
    Stage("derived loads", "loads.stage:derive_loads", _OBSERVED),
    Stage("ready-made values", "maps.given:read_station_values", ("station_values",)),
    Stage("design values", "loads.stage:design_values", _ANY_STATIONS),
    Stage("materials", "materials.stage:assess_materials", ("materials",)),
    Stage("targeted loads", "reliability.stage:target_loads", ("targeted_loads",)),
    Stage("reference tower", "towers.stage:count_reference_cycles", ("towers",)),
    Stage("maps", "maps.stage:map_loads", ("map",)),
    Stage("towers", "towers.stage:assess_towers", ("towers",)),
    Stage("reliability", "reliability.stage:assess_reliability", ("reliability",)),
    Stage("service life", "reliability.stage:assess_service_life", ("service_life",)),
    Stage("checks", "checks.stage:check_designs", ("checks",)),
    Stage("structures", "structures.stage:load_structures", ("structures",)),
    Stage("truth", "demo.truth:score_against_truth", ("truth",)),
)
