"""The calculation sheet of a tower: inputs, formulas, clauses and result."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from loadatlas.design.towers import annex_k
from loadatlas.design.towers.assessment import Assessment
from loadatlas.design.towers.cycles import COUNT_TITLES, lock_in_band
from loadatlas.design.towers.response import ModeResponse
from loadatlas.design.towers.structure.parts import Shaft
from loadatlas.design.towers.tower import Tower
from loadatlas.design.towers.verdict import STANDARD_TITLES
from loadatlas.outputs.sections import Block, Section, Sheet, Step, Text
from loadatlas.outputs.tables.towers import FATIGUE, TOWER_RESPONSE, VORTEX_CYCLES
from loadatlas.pipelines.towers.overview import overview
from loadatlas.pipelines.towers.rows import Outcome, Row, cycle_rows, response_rows, tables_of
from loadatlas.wording import number

_MOST_SHEETS = 40
_EN = "EN 1991-1-4"
_DBN = "DBN V.1.2-2 Annex K"

# column of tower_response or vortex_cycles -> quantity, unit, formula, clause
_REACH = {
    "frequency_hz": ("Natural frequency n", "Hz", "", ""),
    "width_m": ("Width b", "m", "", ""),
    "strouhal": ("Strouhal number St", "", "", f"{_EN} E.1.3.2"),
    "critical_speed_mps": ("Critical speed v_cr", "m/s", "b n / St", f"{_EN} (E.2)"),
    "shedding_height_m": ("Height of shedding z", "m", "the middle of L", f"{_EN} Figure E.3"),
    "mean_speed_mps": ("Mean wind there v_m", "m/s", "c_r(z) v_b", f"{_EN} (4.3)"),
    "is_reached": ("Within the wind's reach", "", "v_cr < 1.25 v_m", f"{_EN} (E.1)"),
}
_CROSS_WIND = {
    "equivalent_mass_kg_per_m": ("Equivalent mass m_e", "kg/m", "∫m Φ² dz / ∫Φ² dz", f"{_EN} F.4"),
    "scruton": ("Scruton number Sc", "", "2 δ m_e / (ρ b²)", f"{_EN} (E.4)"),
    "reynolds": ("Reynolds number Re", "", "b v_cr / ν", f"{_EN} (E.5)"),
    "lateral_force_coefficient": ("Lateral force coefficient c_lat", "", "", f"{_EN} E.1.5.2.2"),
    "correlation_length_m": (
        "Correlation length L",
        "m",
        "4.8 b + 12 y, from 6 b to 12 b",
        f"{_EN} Table E.4",
    ),
    "correlation_factor": ("Correlation factor K_w", "", "∫_L |Φ| dz / ∫|Φ| dz ≤ 0.6", f"{_EN} (E.8)"),
    "mode_shape_factor": ("Mode shape factor K", "", "∫|Φ| dz / (4π ∫Φ² dz)", f"{_EN} (E.9)"),
    "amplitude_m": ("Amplitude y, approach 1", "m", "b K K_w c_lat / (St² Sc)", f"{_EN} (E.7)"),
    "base_moment_knm": ("Base moment, approach 1", "kN·m", "∫m (2π n)² Φ y z dz", f"{_EN} (E.6)"),
    "spectral_amplitude_m": ("Amplitude y, approach 2", "m", "k_p b √(c₁ + √(c₁² + c₂))", f"{_EN} E.1.5.3"),
    "spectral_base_moment_knm": ("Base moment, approach 2", "kN·m", "∫m (2π n)² Φ y z dz", f"{_EN} (E.6)"),
    "cross_wind_stress_mpa": ("Cross-wind bending stress σ_y", "MPa", "M / W", ""),
    "combined_stress_mpa": ("Stress with the full along-wind load", "MPa", "{combination}", ""),
}
_ANNEX_K = {
    "dbn_critical_speed_mps": ("Critical speed V_cr", "m/s", "b n / St", _DBN),
    "dbn_highest_speed_mps": ("Highest speed V_max", "m/s", "1.28 √(C_h W₀)", _DBN),
    "dbn_load_n_per_m": ("Peak cross-wind load F", "N/m", "{annex_k} V_cr² c b / δ", _DBN),
    "dbn_base_moment_knm": ("Base moment", "kN·m", "∫F Φ z dz", _DBN),
    "dbn_combined_stress_mpa": (
        "Stress with the reduced along-wind load",
        "MPa",
        "{combination}, with σ_x times (V_cr/V_max)²",
        _DBN,
    ),
    "dbn_full_combined_stress_mpa": ("Stress with the full along-wind load", "MPa", "{combination}", ""),
}
_CYCLES = {
    "exceedance_cycles_per_year": ("Cycles above the critical speed", "1/year", "n × time with v ≥ v_cr", ""),
    "lock_in_cycles_per_year": (
        "Cycles in the lock-in band",
        "1/year",
        "n × time with v(z) in {band} v_cr",
        "",
    ),
    "weibull_cycles_per_year": (
        "Cycles by the fitted Weibull law",
        "1/year",
        "T n ε₀ k (v_cr/A)ᵏ exp(−(v_cr/A)ᵏ)",
        f"{_EN} (E.10)",
    ),
    "eurocode_cycles_per_year": (
        "Cycles with v₀ = 0.2 v_m",
        "1/year",
        "2 T n ε₀ (v_cr/v₀)² exp(−(v_cr/v₀)²)",
        f"{_EN} (E.10)",
    ),
    "lifetime_cycles": ("Cycles in the service life", "", "by the {count} count", ""),
    "lifetime_lower_cycles": ("Lower end of their 95 % interval", "", "N − t s √(life + life²/years)", ""),
    "lifetime_upper_cycles": ("Upper end of their 95 % interval", "", "N + t s √(life + life²/years)", ""),
}


def towers_section(outcomes: Sequence[Outcome]) -> Section:
    tables = tables_of(outcomes[:_MOST_SHEETS])
    blocks: list[Block] = [
        Text(
            "Vortex shedding, along-wind action and fatigue under characteristic loads. Buckling and the "
            "strength of connections are not checked. The DBN's formulas and tables are unchecked against "
            "the official text. Each tower's calculation sheet follows the tables."
        ),
        *overview(tables[TOWER_RESPONSE], tables[VORTEX_CYCLES], tables[FATIGUE]),
        *map(tower_sheet, outcomes[:_MOST_SHEETS]),
    ]
    if len(outcomes) > _MOST_SHEETS:
        blocks.append(
            Text(f"The other {len(outcomes) - _MOST_SHEETS} towers are in the table tower_verdicts.")
        )
    return Section("Towers", tuple(blocks))


def tower_sheet(outcome: Outcome) -> Sheet:
    assessment = outcome.assessment
    steps = [*_part("Inputs", _inputs(assessment)), *_part("Along the wind", _along_wind(assessment))]
    modes = zip(assessment.response.modes, response_rows(assessment), cycle_rows(assessment), strict=True)
    for mode, response, cycles in modes:
        steps += _mode(assessment.tower, mode, response | cycles)
    steps += _part("Fatigue damage, by vortices + by gusts; a detail fails above 1", _fatigue(assessment))
    return Sheet(
        assessment.tower.name, tuple(steps), outcome.verdict.text, outcome.verdict.passes, outcome.notes
    )


def _part(title: str, steps: Iterable[Step]) -> list[Step]:
    listed = list(steps)
    return [Step(title, ""), *listed] if listed else []


def _inputs(assessment: Assessment) -> Iterator[Step]:
    tower, body, anemometer = assessment.tower, assessment.tower.body, assessment.anemometer
    yield Step("Section", tower.shape)
    if isinstance(body, Shaft):
        for position, part in enumerate(body.segments, 1):
            width = " to ".join(dict.fromkeys(f"{each:g}" for each in part.widths_m))
            yield Step(
                f"Segment {position}", f"{part.length_m:g} m long, {width} m wide, wall {part.wall_mm:g} mm"
            )
        yield from (Step(f"Mass at {each.height_m:g} m", each.mass_kg, "kg") for each in body.masses)
    yield from (Step(f"Sign at {each.height_m:.3g} m", each.area_m2, "m²") for each in tower.signs)
    yield from (Step(f"Flag at {each.height_m:g} m", each.hoist_m * each.fly_m, "m²") for each in tower.flags)
    if bolts := tower.bolts:
        yield Step(
            "Anchor bolts", f"{bolts.count} × M{bolts.diameter_mm:g} on a circle of {bolts.circle_m:g} m"
        )
    slices = assessment.response.structure.slices
    for quantity, value, unit in (
        ("Height of the shaft h", slices.height_m if slices else None, "m"),
        ("Width at the foot", None if isinstance(body, Shaft) else body.base_width_m, "m"),
        ("Wall at the foot", None if isinstance(body, Shaft) else body.wall_mm, "mm"),
        ("Logarithmic decrement δ", tower.log_decrement, ""),
        ("Yield stress", tower.yield_mpa, "MPa"),
        ("Partial factor for fatigue γ_Mf", tower.gamma_mf if assessment.damages else None, ""),
        ("Service life", tower.service_life_years, "years"),
        ("Terrain category", tower.terrain, ""),
        ("Basic wind speed v_b", tower.basic_speed_mps, "m/s"),
        ("Characteristic wind pressure W₀", tower.wind_pressure_pa, "Pa"),
    ):
        if value is not None:
            yield Step(quantity, value, unit)
    if anemometer is not None:
        years = anemometer.climate.observed_years
        yield Step("Wind record", f"{anemometer.source}, {years:.3g} years at {anemometer.height_m:g} m")


def _along_wind(assessment: Assessment) -> Iterator[Step]:
    if (drag := assessment.response.drag) is None:
        return
    factor, annex = drag.factor, f"{_EN} B.2"
    yield Step(
        "Peak pressure at the top q_p", drag.top_pressure_pa, "Pa", "(1 + 7 I_v) ρ v_m² / 2", f"{_EN} (4.8)"
    )
    yield Step(
        "Force coefficient of the shaft c_f", drag.force_coefficient, "", "at 0.6 h", f"{_EN} section 7"
    )
    yield Step("Background response B²", factor.background, "", "1 / (1 + 0.9 ((b + h)/L)^0.63)", annex)
    yield Step(
        "Resonant response R²", factor.resonance, "", f"π² S R_h R_b / (2 × {drag.log_decrement:.3g})", annex
    )
    yield Step("Peak factor k_p", factor.peak_factor, "", "√(2 ln 600ν) + 0.6/√(2 ln 600ν)", annex)
    formula = "(1 + 2 k_p I_v √(B² + R²)) / (1 + 7 I_v)"
    yield Step("Structural factor c_s c_d", factor.value, "", formula, f"{_EN} (6.1)")
    yield Step(
        "Along-wind base moment", drag.forces.base_moment_knm, "kN·m", "c_s c_d Σ c_f q_p A z", f"{_EN} (5.4)"
    )
    if not math.isnan(stress := assessment.response.modes[0].stresses.along_mpa):
        yield Step("Along-wind bending stress σ_x", stress, "MPa", "M / W")


def _mode(tower: Tower, mode: ModeResponse, row: Row) -> Iterator[Step]:
    """A mode that the wind reaches by neither code ends with that finding."""
    wording = {
        "annex_k": f"{tower.annex_k_factor or annex_k.LOAD_FACTOR:.3g}",
        "band": "{:g} to {:g}".format(*lock_in_band(tower, mode.shedding)),
        "combination": "σ_x + σ_y" if tower.shape == "rectangular" else "√(σ_x² + σ_y²)",
        "count": COUNT_TITLES.get(row["cycle_count"], ""),
    }
    parts = {"vortex shedding by the Eurocode": _REACH}
    if mode.shedding.is_reached is not False or mode.dbn.is_reached is not False:
        parts = {
            "vortex shedding by the Eurocode": _REACH | _CROSS_WIND,
            "resonance by the DBN": _ANNEX_K,
            "cycles": _CYCLES,
        }
    for title, columns in parts.items():
        yield from _part(f"Mode {row['mode']}: {title}", _steps(columns, row, wording))


def _steps(columns: Mapping[str, tuple[str, ...]], row: Row, wording: Mapping[str, str]) -> Iterator[Step]:
    for column, (quantity, unit, formula, clause) in columns.items():
        value = row[column]
        if isinstance(value, bool):
            value = "yes" if value else "no"
        elif value is None or math.isnan(value):
            continue
        yield Step(quantity, value, unit, formula.format(**wording), clause)


def _fatigue(assessment: Assessment) -> Iterator[Step]:
    for damage in assessment.damages:
        symbol = "σ" if damage.standard == "dbn" else "Δσ"
        gusts = "" if math.isnan(damage.gust_damage) else f" + {number(round(damage.gust_damage, 3))}"
        yield Step(
            f"{damage.detail}, {damage.category}",
            damage.total if math.isfinite(damage.total) else "beyond the curve",
            formula=f"{symbol} = {damage.stress_mpa:.3g} MPa, limit {damage.limit_mpa:.3g} MPa; "
            f"Σ n/N = {number(round(damage.vortex_damage, 3))}{gusts}",
            clause=STANDARD_TITLES[damage.standard],
        )
