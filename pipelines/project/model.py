"""The project file as a whole. Each subject declares its own tables."""

from pathlib import Path
from typing import Literal, Self

from pydantic import Field, model_validator

from loadatlas.pipelines.base.settings import InputFile, Settings
from loadatlas.pipelines.base.toml_file import load_toml
from loadatlas.pipelines.project.settings.checks.tables import CheckSettings
from loadatlas.pipelines.project.settings.loads import LoadsSettings
from loadatlas.pipelines.project.settings.maps import MapSettings, StationValuesSettings
from loadatlas.pipelines.project.settings.materials import MaterialSettings
from loadatlas.pipelines.project.settings.records import (
    FetchSettings,
    MaximaSettings,
    QualitySettings,
    RecordsSettings,
    StationsSettings,
)
from loadatlas.pipelines.project.settings.reliability import (
    ReliabilitySettings,
    ServiceLifeSettings,
    TargetSettings,
)
from loadatlas.pipelines.project.settings.run import ComputeSettings, PublishSettings
from loadatlas.pipelines.project.settings.structures import StructureSettings
from loadatlas.pipelines.project.settings.towers import TowerSettings


class Project(Settings):
    name: str = Field(min_length=1)
    simulated: bool = False
    """The inputs are simulated, and every output says so."""
    truth: InputFile | None = None
    """For simulated inputs: a table of the true 50-year values, against which the run is scored."""
    seed: int = Field(default=0, ge=0)
    on_bad_file: Literal["stop", "skip"] = "stop"

    stations: StationsSettings | None = None
    fetch: tuple[FetchSettings, ...] = ()
    records: tuple[RecordsSettings, ...] = ()
    maxima: tuple[MaximaSettings, ...] = ()
    station_values: tuple[StationValuesSettings, ...] = ()
    quality: QualitySettings = Field(default_factory=QualitySettings)
    loads: LoadsSettings = Field(default_factory=LoadsSettings)
    map: MapSettings | None = None
    materials: tuple[MaterialSettings, ...] = ()
    targeted_loads: tuple[TargetSettings, ...] = ()
    reliability: tuple[ReliabilitySettings, ...] = ()
    service_life: tuple[ServiceLifeSettings, ...] = ()
    towers: tuple[TowerSettings, ...] = ()
    checks: tuple[CheckSettings, ...] = ()
    structures: tuple[StructureSettings, ...] = ()
    compute: ComputeSettings = Field(default_factory=ComputeSettings)
    publish: PublishSettings = Field(default_factory=PublishSettings)

    @model_validator(mode="after")
    def _has_work(self) -> Self:
        inputs = (self.records, self.maxima, self.station_values, self.materials)
        if not any((*inputs, self.reliability, self.service_life, self.towers, self.checks, self.structures)):
            raise ValueError("there is nothing to compute. Add [[records]], [[maxima]] or [[materials]].")
        return self


def load_project(path: Path | str) -> Project:
    """Read and validate a project file."""
    return load_toml(path, Project)
