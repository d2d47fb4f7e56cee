"""The project file's tables on where a run is computed and when it is published."""

from typing import Literal, Self

from pydantic import Field, model_validator

from loadatlas.pipelines.base.settings import Settings


class ComputeSettings(Settings):
    """``[compute]``."""

    engine: Literal["local", "dask"] = "local"
    workers: int | None = Field(default=None, ge=1, le=1024)
    scheduler: str | None = None

    @model_validator(mode="after")
    def _scheduler_needs_dask(self) -> Self:
        if self.scheduler and self.engine != "dask":
            raise ValueError('a scheduler is only used by Dask. Add engine = "dask".')
        return self


class PublishSettings(Settings):
    """``[publish]``: past any of these limits a run is kept, but waits for approval."""

    max_change_percent: float | None = Field(default=None, ge=0)
    max_change_celsius: float | None = Field(default=None, ge=0)
    max_rezoned_area_percent: float | None = Field(default=None, ge=0, le=100)

    @property
    def are_set(self) -> bool:
        """With any limit, lost stations, lost years and a rewritten past hold a run too."""
        return bool(self.model_dump(exclude_none=True))
