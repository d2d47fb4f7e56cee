"""The keys that describe a tower, in the project file and in a file of its own.

Fields, limits and defaults are inherited from the design's dataclasses. Both sides are frozen, though mypy
cannot see that of a pydantic model.
"""

from dataclasses import fields
from typing import Annotated, Self

from pydantic import Field, model_validator

from loadatlas.design.loads.en1991.wind import Terrain
from loadatlas.design.towers.structure.limits import (
    AS_TEXT,
    Height,
    Length,
    Positive,
    Width,
)
from loadatlas.design.towers.structure.parts import Flag, Particulars, PointMass, Segment, Sign
from loadatlas.design.towers.structure.sections import Shape
from loadatlas.design.towers.tower import Bolts, Detail, TowerChoices
from loadatlas.pipelines.base.options import RecordKeys, TableKeys
from loadatlas.pipelines.base.settings import InputFile, RelativePath, Settings
from loadatlas.pipelines.project.settings.references import Label, Latitude, Longitude, SiteRef


def _check_wall(wall_mm: float | None, *sizes_m: float | None) -> None:
    if wall_mm is not None and any(size is not None and wall_mm > 500 * size for size in sizes_m):
        raise ValueError(f"wall_mm = {wall_mm:g} is more than half the width. Widths are in metres.")


class SegmentSettings(Settings, Segment):  # type: ignore[misc]
    @model_validator(mode="after")
    def _is_a_tube(self) -> Self:
        _check_wall(self.wall_mm, self.width_m, self.top_width_m, self.depth_m, self.top_depth_m)
        if self.top_depth_m is not None and self.depth_m is None:
            raise ValueError("top_depth_m needs depth_m, the depth at the segment's foot.")
        return self


class MassSettings(Settings, PointMass):  # type: ignore[misc]
    pass


class SignSettings(Settings, Sign):  # type: ignore[misc]
    pass


class FlagSettings(Settings, Flag):  # type: ignore[misc]
    pass


class DetailSettings(Settings, Detail):  # type: ignore[misc]
    name: Label
    height_m: Height | None = None


class BoltSettings(Settings, Bolts):  # type: ignore[misc]
    pass


class TowerWind(RecordKeys):
    """``wind``: a station or a site of the project, or files of reports, or a table of durations."""

    station: Label | None = None
    """With ``path``, it picks one of the stations in the files."""
    path: RelativePath | None = None
    height_m: float = Field(default=10.0, ge=2, le=200)
    terrain: Annotated[Terrain, AS_TEXT] = "II"
    speed_step_mps: float | None = Field(default=None, ge=0, le=5)
    lat: Latitude | None = None
    lon: Longitude | None = None
    elevation_m: float | None = None
    """A site gives the 50-year wind from the run's map. A station or a file beside it gives the cycles."""

    @property
    def site(self) -> SiteRef | None:
        if self.lat is None or self.lon is None:
            return None
        return SiteRef(lat=self.lat, lon=self.lon, elevation_m=self.elevation_m)

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.site is None and (self.lat, self.lon, self.elevation_m) != (None, None, None):
            raise ValueError("a site needs both lat and lon.")
        if self.station is None and self.path is None and self.site is None:
            raise ValueError(
                'give a station or a file: { station = "ID" } or { path = "wind.csv" }. '
                "A site of the map is { lat = …, lon = … }."
            )
        own = {"station", "speed_step_mps", "lat", "lon", "elevation_m"}
        if self.path is None and (extra := self.model_fields_set - own):
            raise ValueError(
                f"{min(extra)} is for a file. A station's is set under [[records]] or [loads.wind]."
            )
        return self


_SUMMARY_KEYS = frozenset(["frequency_hz", "shaft_height_m", *(each.name for each in fields(Particulars))])


class TowerSettings(TableKeys, TowerChoices, Particulars):  # type: ignore[misc]
    """``[[towers]]``: one tower, or with ``path`` a table of towers for which the other keys are defaults."""

    path: InputFile | None = None
    name: Label | None = None
    log_decrement: float | None = Field(default=None, ge=0.0005, le=1)
    shape: Shape | None = None

    frequency_hz: float | None = Field(default=None, ge=0.01, le=200)
    width_m: Width | None = None
    shaft_height_m: Length | None = None
    sign_area_m2: float = Field(default=0.0, ge=0, le=1000)

    segments: tuple[SegmentSettings, ...] = Field(default=(), max_length=200)
    masses: tuple[MassSettings, ...] = Field(default=(), max_length=200)
    base_stiffness_knm_per_rad: Positive | None = None
    signs: tuple[SignSettings, ...] = ()
    flags: tuple[FlagSettings, ...] = ()

    wind: TowerWind | None = None
    is_reference: bool = False
    """Count this tower's cycles at every station, for the map."""

    details: tuple[DetailSettings, ...] = ()
    bolts: BoltSettings | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.lock_in_band and not self.lock_in_band[0] <= 1 <= self.lock_in_band[1] > self.lock_in_band[0]:
            raise ValueError("lock_in_band must enclose 1, as [0.85, 1.15] does.")
        if self.path is not None:
            return self
        if self.log_decrement is None:
            raise ValueError("log_decrement is missing. A bare welded stack has 0.012, a bolted tower 0.05.")
        if self.segments:
            self._check_segments()
        else:
            self._check_summary()
        top_m = sum(each.length_m for each in self.segments) or self.shaft_height_m or 0.0
        if above := [
            d.name for d in self.details if (d.height_m or 0) > (top_m + 1e-9) * bool(self.segments)
        ]:
            where = (
                f"the top is at {top_m:g} m" if self.segments else "without segments only the foot is known"
            )
            raise ValueError(f'detail "{above[0]}" is too high: {where}. Correct its height_m.')
        deep = self.depth_m is not None or any(each.depth_m is not None for each in self.segments)
        if deep and self.shape != "rectangular":
            raise ValueError('depth_m is for rectangular sections. Add shape = "rectangular".')
        return self

    def _check_segments(self) -> None:
        if clash := _SUMMARY_KEYS & self.model_fields_set:
            raise ValueError(f"{min(clash)} follows from the segments and masses. Give it or them, not both.")
        top_m = sum(each.length_m for each in self.segments)
        if top_m > 200:
            raise ValueError(f"the segments add up to {top_m:g} m; the codes' wind profiles end at 200 m.")
        if any(each.height_m > 2 * top_m for each in self.masses):
            raise ValueError(
                f"a mass is far above the top of the shaft at {top_m:g} m. Correct its height_m."
            )

    def _check_summary(self) -> None:
        for key in ("frequency_hz", "width_m"):
            if getattr(self, key) is None:
                raise ValueError(f"{key} is missing. Give frequency_hz and width_m, or segments.")
        if self.is_reference and self.shaft_height_m is None:
            raise ValueError("the reference tower's cycles depend on its height. Add shaft_height_m.")
        if self.masses or self.base_stiffness_knm_per_rad:
            raise ValueError("masses and base_stiffness_knm_per_rad are for the beam model. Add segments.")
        if self.total_mass_kg is not None and self.top_mass_kg >= self.total_mass_kg:
            raise ValueError("top_mass_kg is part of total_mass_kg, so it must be the smaller.")
        _check_wall(self.wall_mm, self.base_width_m or self.width_m, self.depth_m)


class TowerList(Settings):
    """A file of several towers."""

    towers: tuple[TowerSettings, ...] = Field(min_length=1)
