"""Assessments as the rows of the tower tables."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from loadatlas.design.calculation import Calculation
from loadatlas.design.towers.assessment import Assessment
from loadatlas.design.towers.cautions import cautions, counting_cautions, cycle_gaps, response_gaps
from loadatlas.design.towers.fatigue.damage import Damage
from loadatlas.design.towers.response import ModeResponse
from loadatlas.design.towers.structure.slices import Forces
from loadatlas.design.towers.verdict import Verdict, judge
from loadatlas.outputs.schema import TableSchema, to_pandas
from loadatlas.outputs.tables.assessments import towers as schemas

Row = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Outcome:
    assessment: Assessment
    verdict: Verdict
    notes: tuple[str, ...]

    @property
    def calculation(self) -> Calculation:
        """The tower's sheet, with its notes."""
        return replace(self.assessment.sheet, notes=list(self.notes))

    @classmethod
    def of(cls, assessment: Assessment, notes: Sequence[str]) -> "Outcome":
        """``notes`` are those of the reading; the assessment adds its own."""
        response = assessment.response
        gaps = (*response_gaps(response), *cycle_gaps(assessment, assessment.columns[0]))
        return cls(
            assessment,
            judge(assessment),
            (*notes, *cautions(response), *counting_cautions(assessment), *gaps),
        )


def tables_of(outcomes: Sequence[Outcome]) -> dict[TableSchema, pd.DataFrame]:
    assessments = [outcome.assessment for outcome in outcomes]
    frames = {
        schemas.TOWER_RESPONSE: pd.DataFrame([row for each in assessments for row in response_rows(each)]),
        schemas.VORTEX_CYCLES: pd.DataFrame([row for each in assessments for row in cycle_rows(each)]),
        schemas.VORTEX_CYCLE_TOTALS: _totals(assessments),
        schemas.FATIGUE: pd.DataFrame(
            [_fatigue_row(a.tower.name, d) for a in assessments for d in a.damages]
        ),
        schemas.TOWER_VERDICTS: pd.DataFrame([_verdict_row(outcome) for outcome in outcomes]),
    }
    return {schema: to_pandas(schema.to_arrow(frame)) for schema, frame in frames.items()}


def refused_rows(tower: str, reason: str) -> dict[TableSchema, pd.DataFrame]:
    """The rows that a tower keeps in a run although nothing of it can be computed."""
    row = pd.DataFrame([{"tower": tower, "mode": 1, "status": reason, "verdict": f"Not assessed: {reason}"}])
    return {
        each: row.reindex(columns=each.names) for each in (schemas.TOWER_RESPONSE, schemas.TOWER_VERDICTS)
    }


def _finite(value: float) -> float:
    return value if math.isfinite(value) else math.nan


def _moment_knm(forces: Forces | None) -> float:
    return math.nan if forces is None else forces.base_moment_knm


def response_rows(assessment: Assessment) -> Iterator[Row]:
    response, drag = assessment.response, assessment.response.drag
    shared = {
        "tower": assessment.tower.name,
        "structural_factor": drag.factor.value if drag else math.nan,
        "along_wind_moment_knm": _moment_knm(drag.forces if drag else None),
        "status": " ".join(response_gaps(response)) or "ok",
    }
    return (shared | _mode_values(mode) for mode in response.modes)


def _mode_values(response: ModeResponse) -> Row:
    shedding, dbn, stresses = response.shedding, response.dbn, response.stresses
    mode, correlated = shedding.mode, shedding.correlated
    return {
        "mode": mode.number,
        "frequency_hz": mode.frequency_hz,
        "width_m": mode.width_m,
        "equivalent_mass_kg_per_m": mode.equivalent_mass_kg_per_m,
        "strouhal": shedding.strouhal,
        "critical_speed_mps": shedding.critical_speed_mps,
        "shedding_height_m": correlated.height_m,
        "mean_speed_mps": shedding.mean_speed_mps,
        "is_reached": shedding.is_reached,
        "reynolds": shedding.reynolds,
        "scruton": shedding.scruton,
        "lateral_force_coefficient": correlated.lateral_force_coefficient,
        "correlation_length_m": correlated.length_m,
        "correlation_factor": correlated.factor,
        "mode_shape_factor": mode.shape.factor if mode.shape else math.nan,
        "amplitude_m": correlated.amplitude_m,
        "inertia_load_n_per_m": mode.equivalent_mass_kg_per_m
        * shedding.acceleration_mps2(correlated.amplitude_m),
        "base_moment_knm": _moment_knm(shedding.inertia(correlated.amplitude_m)),
        "spectral_amplitude_m": shedding.spectral_amplitude_m,
        "spectral_base_moment_knm": _moment_knm(shedding.inertia(shedding.spectral_amplitude_m)),
        "dbn_critical_speed_mps": dbn.critical_speed_mps,
        "dbn_highest_speed_mps": dbn.highest_speed_mps,
        "dbn_is_reached": dbn.is_reached,
        "dbn_load_n_per_m": dbn.peak_load_n_per_m,
        "dbn_base_moment_knm": _moment_knm(dbn.forces),
        "cross_wind_stress_mpa": stresses.across_mpa,
        "along_wind_stress_mpa": stresses.along_mpa,
        "combined_stress_mpa": stresses.combined_mpa,
        "dbn_combined_stress_mpa": stresses.dbn_reduced_mpa,
        "dbn_full_combined_stress_mpa": stresses.dbn_full_mpa,
    }


def cycle_rows(assessment: Assessment) -> Iterator[Row]:
    anemometer, law = assessment.anemometer, assessment.counts.law
    for number, (column, life) in enumerate(zip(assessment.columns, assessment.lifetimes, strict=True), 1):
        per_year = assessment.counts.per_year(column)
        gaps = [*cycle_gaps(assessment, column)]
        if math.isnan(per_year["eurocode"]):
            gaps.append("No default Eurocode count without the height and the basic wind speed.")
        yield {
            "tower": assessment.tower.name,
            "mode": number,
            "wind_source": anemometer.source if anemometer else None,
            "observed_years": anemometer.climate.observed_years if anemometer else math.nan,
            **{f"{count}_cycles_per_year": cycles for count, cycles in per_year.items()},
            "weibull_shape": law.shape if law else math.nan,
            "weibull_scale_mps": law.scale_mps if law else math.nan,
            "cycle_count": life.count,
            "yearly_std_cycles": life.yearly_std,
            "lifetime_cycles": life.cycles,
            "lifetime_lower_cycles": life.lower,
            "lifetime_upper_cycles": life.upper,
            "status": " ".join(gaps) or "ok",
        }


def _totals(assessments: Sequence[Assessment]) -> pd.DataFrame:
    modes = [
        (each.tower.name, number, each.anemometer.climate.groups, each.counts, column)
        for each in assessments
        if each.anemometer is not None
        for number, column in enumerate(each.columns, 1)
    ]
    if not modes:
        return pd.DataFrame()
    return pd.DataFrame(
        {
            "tower": [name for name, _, groups, *_ in modes for _ in groups],
            "mode": [number for _, number, groups, *_ in modes for _ in groups],
            "grouping": [grouping for _, _, groups, *_ in modes for grouping, _ in groups],
            "label": [label for _, _, groups, *_ in modes for _, label in groups],
            "exceedance_cycles_per_year": np.concatenate([c.exceedance[1:, k] for *_, c, k in modes]),
            "lock_in_cycles_per_year": np.concatenate([c.lock_in[1:, k] for *_, c, k in modes]),
        }
    )


def _fatigue_row(tower: str, damage: Damage) -> Row:
    is_off_curve = math.isinf(damage.total)
    same = ("detail", "standard", "category", "height_m", "stress_mpa", "limit_mpa", "cycles")
    return {
        "tower": tower,
        **{name: getattr(damage, name) for name in same},
        "allowed_cycles": _finite(damage.allowed_cycles),
        "vortex_damage": _finite(damage.vortex_damage),
        "gust_damage": _finite(damage.gust_damage),
        "damage": _finite(damage.total),
        "life_years": _life_years(damage),
        "passes": damage.total <= 1,
        "status": f"A stress is beyond the curve's end at {damage.highest_mpa:.0f} MPa."
        if is_off_curve
        else "ok",
    }


def _life_years(damage: Damage | None) -> float:
    return damage.life_years if damage and 0 < damage.total < math.inf else math.nan


def _verdict_row(outcome: Outcome) -> Row:
    verdict, governing = outcome.verdict, outcome.assessment.governing
    limits = outcome.assessment.limits
    return {
        "tower": outcome.assessment.tower.name,
        "passes": verdict.passes,
        "strength_utilisation": outcome.assessment.strength_utilisation,
        "governing_limit_state": limits.governing and limits.governing.name,
        "missing_keys": ", ".join(dict.fromkeys(key for gap in limits.gaps for key in gap.keys)),
        "governing_detail": governing.detail if governing else None,
        "governing_standard": governing.standard if governing else None,
        "life_years": _life_years(governing),
        "curing_log_decrement": verdict.curing_decrement,
        "approaches_disagree": verdict.approaches_disagree,
        "verdict": verdict.text,
        "notes": "\n".join(outcome.notes),
    }
