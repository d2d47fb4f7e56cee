"""The density at which a fill answers trains only elastically."""

import math
from dataclasses import dataclass
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from loadatlas.design.calculation import Calculation
from loadatlas.design.embankment.slope.soils import Moisture, SinkingWeight, SoilWeight
from loadatlas.design.embankment.stress import uniform_strip_factor
from loadatlas.design.embankment.track import Track
from loadatlas.design.inputs import Check, Inputs, Length, NotNegative, Positive
from loadatlas.design.phrases import phrase
from loadatlas.stats.errors import RefusalError

_THICKEST_LAYER_M = 6.0
_REPETITION_BY_DEPTH = ((0.0, 4.0, 6.0, 8.0), (1.0, 0.85, 0.85, 0.75))
_MOST_TRIALS = 50


@dataclass(frozen=True)
class FillPoint:
    depth_m: float
    soil_kpa: float
    permanent_kpa: float
    total_kpa: float
    void_ratio: float
    unit_weight_kn_m3: float


class Compaction(Inputs):
    """An oedometer curve: the void ratio on loading and on unloading at each stress."""

    stress_kpa: Annotated[tuple[NotNegative, ...], Field(min_length=2)]
    loading_void_ratio: tuple[Positive, ...]
    unloading_void_ratio: tuple[Positive, ...]
    repetition_factor: Annotated[float, Field(ge=1, le=2)]
    """K_e at the top: from 1.11 for sandy loam to 1.67 for heavy loam."""

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        loading, unloading = self.loading_void_ratio, self.unloading_void_ratio
        if not len(self.stress_kpa) == len(loading) == len(unloading):
            raise ValueError("stress_kpa, loading_void_ratio and unloading_void_ratio differ in length.")
        if (np.diff(self.stress_kpa) <= 0).any() or (np.diff([loading, unloading]) > 0).any():
            raise ValueError("stress_kpa must rise, and both void ratios fall with it.")
        if np.less(loading, unloading).any():
            raise ValueError("unloading_void_ratio lies above loading_void_ratio. Are they swapped?")
        return self

    def void_ratio(self, permanent_kpa: float, total_kpa: float, depth_m: float) -> float:
        """e_L(σ_a) − K_e [(e_L − e_U)(σ_a) − (e_L − e_U)(σ_c)]."""
        stresses = (permanent_kpa, total_kpa)
        loading = np.interp(stresses, self.stress_kpa, self.loading_void_ratio)
        residual = loading - np.interp(stresses, self.stress_kpa, self.unloading_void_ratio)
        repetition = self.repetition_factor * np.interp(depth_m, *_REPETITION_BY_DEPTH)
        voids = float(loading[0] - repetition * (residual[0] - residual[1]))
        if voids <= 0:
            raise RefusalError(f"the curve leaves no voids at {depth_m:g} m. Check the void ratios.")
        return voids

    def required_weights(
        self, sheet: Calculation, track: Track, height_m: float, particles_kn_m3: float, moisture: float
    ) -> list[FillPoint]:
        """Work down the axis of the track, from the formation to the base."""
        points: list[FillPoint] = []
        own_kpa, own_width_m = track.own_load(sheet)
        for depth in np.linspace(0, height_m, math.ceil(height_m / _THICKEST_LAYER_M) + 1).tolist():
            offsets = np.unique([0.0, track.second_track_m]) / track.sleeper_length_m
            train = track.train_load_kpa * uniform_strip_factor(offsets, depth / track.sleeper_length_m).sum()
            own = own_kpa * uniform_strip_factor(track.second_track_m / 2 / own_width_m, depth / own_width_m)
            above = points[-1] if points else None
            points.append(self._point(above, depth, float(own), train, particles_kn_m3 * (1 + moisture)))
            self._write(sheet, points[-1], len(points))
        return points

    def _point(
        self, above: FillPoint | None, depth_m: float, track_kpa: float, train_kpa: float, solid_kn_m3: float
    ) -> FillPoint:
        """The weight of the layer above depends on the answer, so it is found by substitution."""
        soil, weight = 0.0, above.unit_weight_kn_m3 if above else 0.0
        for _ in range(_MOST_TRIALS):
            if above:
                soil = above.soil_kpa + (depth_m - above.depth_m) * (above.unit_weight_kn_m3 + weight) / 2
            voids = self.void_ratio(track_kpa + soil, track_kpa + soil + train_kpa, depth_m)
            trial, weight = weight, solid_kn_m3 / (1 + voids)
            if abs(weight - trial) < 1e-6:
                break
        return FillPoint(depth_m, soil, track_kpa + soil, track_kpa + soil + train_kpa, voids, weight)

    def _write(self, sheet: Calculation, point: FillPoint, number: int) -> None:
        at = f"at {point.depth_m:.1f} m"
        if point.permanent_kpa < self.stress_kpa[0] or point.total_kpa > self.stress_kpa[-1]:
            raise RefusalError(
                f"the stresses {at} depth are {point.permanent_kpa:.0f} to {point.total_kpa:.0f} kPa, but "
                f"stress_kpa covers {self.stress_kpa[0]:g} to {self.stress_kpa[-1]:g}. Extend the curve."
            )

        def name(template: str) -> str:
            return phrase(template, depth=point.depth_m)

        words = "the track, spread as in an elastic half-space, and the fill above"
        sheet.step(name("Permanent stress at {depth:.1f} m"), point.permanent_kpa, "kPa", words, symbol="σ_a")
        sheet.step(
            name("Total stress at {depth:.1f} m"), point.total_kpa, "kPa", "with the train", symbol="σ_c"
        )
        for symbol, stress in (("a", point.permanent_kpa), ("c", point.total_kpa)):
            for title, branch, curve in (
                ("Void ratio on loading", "L", self.loading_void_ratio),
                ("Void ratio on unloading", "U", self.unloading_void_ratio),
            ):
                voids = float(np.interp(stress, self.stress_kpa, curve))
                sheet.step(title, voids, "", "from the oedometer curve", symbol=f"e_{branch},{symbol}")
        share = float(np.interp(point.depth_m, *_REPETITION_BY_DEPTH))
        sheet.step("Share of the repetition factor", share, "", "by the depth", symbol="k_z")
        voids_formula = "e = e_L,a − k_z K_e ((e_L,a − e_U,a) − (e_L,c − e_U,c))"
        sheet.derive(name("Void ratio at {depth:.1f} m"), voids_formula, value=point.void_ratio)
        weight = f"γ_req,{number} = γ_s (1 + W)/(1 + e)"
        sheet.derive(name("Required unit weight at {depth:.1f} m"), weight, "kN/m³")
        sheet.derive(name("Required dry density at {depth:.1f} m"), "ρ_d = 10³ γ_s/(9.81 (1 + e))", "kg/m³")


def required_symbols(points: list[FillPoint]) -> list[str]:
    return [f"γ_req,{number}" for number in range(1, len(points) + 1)]


def check_density(sheet: Calculation, points: list[FillPoint], key: str) -> None:
    sheet.require("fill density", f"max({', '.join(required_symbols(points))}) ≤ γ", "kN/m³", key=key)


class FillDensity(Compaction, Check):
    could_govern: ClassVar[tuple[str, ...]] = ("fill density",)

    height_m: Length
    track: Track
    particle_unit_weight_kn_m3: SinkingWeight
    moisture: Moisture
    unit_weight_kn_m3: SoilWeight | None = None

    def calculate(self) -> Calculation:
        sheet = self.start(Calculation())
        particles = self.particle_unit_weight_kn_m3
        points = self.required_weights(sheet, self.track, self.height_m, particles, self.moisture)
        check_density(sheet, points, "unit_weight_kn_m3")
        return sheet
