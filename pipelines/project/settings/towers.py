"""The keys that describe a tower, in the project file and in a file of its own."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from loadatlas.pipelines.base.options import RecordKeys, TableKeys
from loadatlas.pipelines.base.settings import InputFile, RelativePath, Settings
from loadatlas.pipelines.project.settings.references import Label

# The upper limits catch millimetres given for metres and per cent given for shares.
Width = Annotated[float, Field(ge=0.005, le=40)]
Height = Annotated[float, Field(ge=0, le=200)]
Length = Annotated[float, Field(ge=0.001, le=200)]
Wall = Annotated[float, Field(ge=0.5, le=200)]
Mass = Annotated[float, Field(ge=0, le=1e9)]
Positive = Annotated[float, Field(ge=1e-3, le=1e9)]
Coefficient = Annotated[float, Field(ge=0.001, le=5)]
YieldStress = Annotated[float, Field(ge=150, le=1200)]


def _text(value: Any) -> Any:
    return str(value) if isinstance(value, int) else value


Terrain = Annotated[Literal["0", "I", "II", "III", "IV"], BeforeValidator(_text)]


def _check_wall(wall_mm: float | None, *sizes_m: float | None) -> None:
    if wall_mm is not None and any(size is not None and wall_mm > 500 * size for size in sizes_m):
        raise ValueError(f"wall_mm = {wall_mm:g} is more than half the width. Widths are in metres.")


class SegmentSettings(Settings):
    length_m: Length
    width_m: Width
    wall_mm: Wall
    top_width_m: Width | None = None
    depth_m: Width | None = None
    top_depth_m: Width | None = None
    added_mass_kg_per_m: Mass = 0.0
    stiffness_factor: float = Field(default=1.0, ge=0.01, le=1000)

    @model_validator(mode="after")
    def _is_a_tube(self) -> Self:
        _check_wall(self.wall_mm, self.width_m, self.top_width_m, self.depth_m, self.top_depth_m)
        if self.top_depth_m is not None and self.depth_m is None:
            raise ValueError("top_depth_m needs depth_m, the depth at the segment's foot.")
        return self


class MassSettings(Settings):
    height_m: Height
    mass_kg: Mass


class SignSettings(Settings):
    area_m2: Positive
    height_m: Height
    force_coefficient: Coefficient = 1.8


class FlagSettings(Settings):
    hoist_m: Length
    fly_m: Length
    height_m: Height
    mass_kg_per_m2: Coefficient = 0.13


class DetailSettings(Settings):
    name: Label
    height_m: Height | None = None
    category_mpa: float = Field(ge=10, le=200)
    dbn_group: Annotated[Literal["1", "2", "5b", "6b"], BeforeValidator(_text)] = "5b"
    stress_factor: float = Field(default=1.0, ge=0.01, le=20)
    dbn_curve: tuple[Positive, Positive, Positive] | None = None


class BoltSettings(Settings):
    count: int = Field(ge=3)
    diameter_mm: float = Field(ge=8, le=200)
    circle_m: Width
    yield_mpa: YieldStress = 235.0
    grouted: bool = False


class TowerWind(RecordKeys):
    """``wind``: a station of the project, or files of reports, or a table of durations."""

    station: Label | None = None
    """With ``path``, it picks one of the stations in the files."""
    path: RelativePath | None = None
    height_m: float = Field(default=10.0, ge=2, le=200)
    terrain: Terrain = "II"
    speed_step_mps: float | None = Field(default=None, ge=0, le=5)

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.station is None and self.path is None:
            raise ValueError('give a station or a file: { station = "ID" } or { path = "wind.csv" }.')
        if self.path is None and (extra := self.model_fields_set - {"station", "speed_step_mps"}):
            raise ValueError(
                f"{min(extra)} is for a file. A station's is set under [[records]] or [loads.wind]."
            )
        return self


_SUMMARY_KEYS = frozenset(
    [
        "frequency_hz",
        "shaft_height_m",
        "depth_m",
        "equivalent_mass_kg_per_m",
        "total_mass_kg",
        "top_mass_kg",
        "base_width_m",
        "wall_mm",
    ]
)


class TowerSettings(TableKeys):
    """``[[towers]]``: one tower, or with ``path`` a table of towers for which the other keys are defaults."""

    path: InputFile | None = None
    name: Label | None = None
    log_decrement: float | None = Field(default=None, ge=0.0005, le=1)
    shape: Literal["round", "polygonal", "rectangular"] | None = None
    sides: int = Field(default=8, ge=6, le=36)

    frequency_hz: float | None = Field(default=None, ge=0.01, le=200)
    width_m: Width | None = None
    shaft_height_m: Length | None = None
    depth_m: Width | None = None
    equivalent_mass_kg_per_m: Positive | None = None
    total_mass_kg: Positive | None = None
    top_mass_kg: Mass = 0.0
    base_width_m: Width | None = None
    wall_mm: Wall | None = None
    sign_area_m2: float = Field(default=0.0, ge=0, le=1000)

    segments: tuple[SegmentSettings, ...] = Field(default=(), max_length=200)
    masses: tuple[MassSettings, ...] = Field(default=(), max_length=200)
    base_stiffness_knm_per_rad: Positive | None = None
    signs: tuple[SignSettings, ...] = ()
    flags: tuple[FlagSettings, ...] = ()

    terrain: Terrain = "II"
    basic_speed_mps: float | None = Field(default=None, ge=5, le=100)
    wind_pressure_pa: float | None = Field(default=None, ge=15, le=6100)
    spacing_m: Length | None = None
    wind: TowerWind | None = None
    is_reference: bool = False
    """Count this tower's cycles at every station, for the map."""

    strouhal: float | None = Field(default=None, ge=0.03, le=0.5)
    lateral_force_coefficient: Coefficient | None = None
    force_coefficient: Coefficient | None = None
    aerodynamic_damping: bool = False
    annex_k_factor: Coefficient | None = None
    approach: Literal[1, 2] = 1
    lock_in_band: tuple[Coefficient, Coefficient] | None = None

    service_life_years: float = Field(default=50.0, ge=1, le=500)
    cycle_count: Literal["lock_in", "exceedance", "weibull", "eurocode"] = "lock_in"
    yield_mpa: YieldStress = 235.0
    gamma_mf: float = Field(default=1.15, ge=1, le=2)
    standards: tuple[Literal["dbn", "en1993"], ...] = Field(default=("dbn", "en1993"), min_length=1)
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
