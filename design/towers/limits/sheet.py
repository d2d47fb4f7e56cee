"""The calculation sheet of a tower: its inputs, the steps to its loads and cycles, and its limit states."""

import math
from collections.abc import Container, Iterator
from dataclasses import MISSING, fields, is_dataclass
from typing import Any

from loadatlas.design.calculation import Calculation
from loadatlas.design.loads.en1991 import wind
from loadatlas.design.phrases import fixed, phrase
from loadatlas.design.slips import likely_slip
from loadatlas.design.terms import as_written, numbered, term_of, unit_of
from loadatlas.design.towers import annex_k
from loadatlas.design.towers.assessment import Assessment
from loadatlas.design.towers.cycles import COUNT_TITLES, lock_in_band
from loadatlas.design.towers.en1991 import vortex
from loadatlas.design.towers.response import ModeResponse
from loadatlas.design.towers.shedding import Shedding
from loadatlas.design.towers.structure.slices import Forces
from loadatlas.design.towers.tower import Tower

_EN, _DBN = "EN 1991-1-4", "DBN V.1.2-2 Annex K"


def write_sheet(assessment: Assessment) -> Calculation:
    sheet = Calculation()
    unwritten = {"name", "is_approach_chosen", *(() if assessment.tower.shape == "polygonal" else ("sides",))}
    for owner, key, number, value, is_default in _inputs(assessment.tower):
        if key not in unwritten and (value or not is_default):
            symbol, name = term_of(owner, key.rpartition(".")[-1])
            symbol, source = numbered(symbol, number) if number else symbol, "default" if is_default else ""
            sheet.given(name, symbol, as_written(value), unit_of(key), source, key)
    if (anemometer := assessment.anemometer) is not None:
        record = phrase(
            "{source}, {years:.3g} years at {height:g} m",
            source=anemometer.source,
            years=anemometer.climate.observed_years,
            height=anemometer.height_m,
        )
        sheet.given("Wind record", "", record, key="wind")
    _write_drag(sheet, assessment)
    for position, mode in enumerate(assessment.response.modes):
        _write_mode(sheet, assessment, mode, position)
    limits = assessment.limits.fork()
    limits.inputs, limits.lines = sheet.inputs, sheet.lines + limits.lines
    return limits


def slips(tower: Tower, derived: Container[str]) -> list[str]:
    """Warnings of unlikely inputs, but for the ``derived`` keys, which the user did not write."""
    doubts = (likely_slip(key, value) for _, key, _, value, _ in _inputs(tower) if key not in derived)
    return [doubt for doubt in doubts if doubt]


def _inputs(part: Any, prefix: str = "", number: int = 0) -> Iterator[tuple[type, str, int, object, bool]]:
    """Each with its class, its dotted key, its number in a list, and whether it is the default."""
    for field in sorted(fields(part), key=lambda field: field.kw_only is True):
        value = getattr(part, field.name)
        if is_dataclass(value):
            yield from _inputs(value, "" if field.name == "body" else f"{field.name}.")
        elif isinstance(value, tuple) and value and is_dataclass(value[0]):
            for place, each in enumerate(value, 1):
                yield from _inputs(each, f"{field.name}[{place}].", place)
        elif value is not None:
            is_default = field.default is not MISSING and value == field.default
            is_default &= not (field.name == "approach" and part.is_approach_chosen)
            yield type(part), prefix + field.name, number, value, is_default


def _write_profile(sheet: Calculation, tower: Tower, height_m: float, name: str) -> None:
    """The mean wind v_m at a height, which is z from then on."""
    roughness = wind.ROUGHNESS_M[tower.terrain]
    sheet.step("Roughness length", roughness, "m", clause=f"{_EN} Table 4.1", symbol="z_0")
    height = max(height_m, wind.minimum_height_m(roughness))
    sheet.step(name, height, "m", "not under the least height of the terrain", symbol="z")
    sheet.derive("Mean wind there", "v_m = 0.19 (z_0/0.05)^0.07 ln(z/z_0) v_b", "m/s", f"{_EN} (4.3)")


def _write_drag(sheet: Calculation, assessment: Assessment) -> None:
    response, annex = assessment.response, f"{_EN} B.2"
    if (drag := response.drag) is None or (slices := response.structure.slices) is None:
        return
    sheet.part, factor = "Along the wind", drag.factor
    sheet.step("Height of the shaft", slices.height_m, "m", symbol="h")
    _write_profile(sheet, assessment.tower, 0.6 * slices.height_m, "Reference height")
    sheet.derive("Turbulence intensity", "I_v = 1/ln(z/z_0)", "", f"{_EN} (4.7)")
    sheet.derive("Peak pressure there", "q_p = (1 + 7 I_v) × 1.25 v_m²/2", "Pa", f"{_EN} (4.8)")
    sheet.step("Peak pressure at the top", drag.top_pressure_pa, "Pa", "in the same way", symbol="q_p,top")
    sheet.step("Width there", drag.width_m, "m", symbol="b")
    sheet.step(
        "Force coefficient of the shaft", drag.force_coefficient, "", clause=f"{_EN} section 7", symbol="c_f"
    )
    sheet.step("Frequency along the wind", response.structure.along_frequency_hz, "Hz", symbol="n_x")
    sheet.step("Decrement along the wind", drag.log_decrement, symbol="δ_x")
    sheet.derive("Length scale of turbulence", "L = 300 (z/200)^(0.67 + 0.05 ln(z_0))", "m", f"{_EN} (B.1)")
    sheet.derive("Reduced frequency", "f_L = n_x L/v_m", "", f"{_EN} B.1")
    sheet.derive("Spectral density", "S_L = 6.8 f_L/(1 + 10.2 f_L)^(5/3)", "", f"{_EN} (B.2)")
    for size, reduced, admittance in (
        ("h", "Reduced height", "Admittance over the height"),
        ("b", "Reduced width", "Admittance over the width"),
    ):
        eta = f"η_{size}"
        sheet.derive(reduced, f"{eta} = 4.6 {size} f_L/L", "", annex)
        sheet.derive(admittance, f"R_{size} = 1/{eta} − (1 − exp(−2 {eta}))/(2 {eta}²)", "", annex)
    background = "B2 = 1/(1 + 0.9 ((b + h)/L)^0.63)"
    sheet.derive("Background response", background, "", annex, value=factor.background)
    sheet.derive("Resonant response", "R2 = π² S_L R_h R_b/(2 δ_x)", "", annex, value=factor.resonance)
    sheet.derive("Rate of up-crossings", "ν = max(n_x √(R2/(B2 + R2)), 0.08)", "Hz", annex)
    peak = "k_p = max(√(2 ln(600 ν)) + 0.6/√(2 ln(600 ν)), 3)"
    sheet.derive("Peak factor", peak, "", annex, value=factor.peak_factor)
    structural = "c_sd = (1 + 2 k_p I_v √(B2 + R2))/(1 + 7 I_v)"
    sheet.derive("Structural factor", structural, "", f"{_EN} (6.1)", value=factor.value)
    moment, words = drag.forces.base_moment_knm, "Σ c_f q_p A z over the shaft, signs and flags"
    sheet.step("Moment of the peak pressures", moment / factor.value, "kN·m", words, symbol="M_p")
    sheet.derive("Along-wind base moment", "M_x = c_sd M_p", "kN·m", f"{_EN} (5.4)", value=moment)


def _write_mode(sheet: Calculation, assessment: Assessment, response: ModeResponse, position: int) -> None:
    """A mode that the wind reaches by neither code ends with that finding."""
    tower, shedding, mode = assessment.tower, response.shedding, response.shedding.mode
    sheet.part = phrase("Mode {number}: vortex shedding by the Eurocode", number=mode.number)
    words = "estimated from the first" if mode.is_estimated else ""
    sheet.step("Natural frequency", mode.frequency_hz, "Hz", words, symbol="n")
    sheet.step("Width that sheds", mode.width_m, "m", symbol="b")
    sheet.step("Strouhal number", shedding.strouhal, clause=f"{_EN} E.1.3.2", symbol="St")
    sheet.derive("Critical speed", "v_cr = b n/St", "m/s", f"{_EN} (E.2)", value=shedding.critical_speed_mps)
    if shedding.is_reached is not None:
        _write_profile(sheet, tower, shedding.correlated.height_m, "Height of shedding")
        sheet.remark("Within the wind's reach", "yes" if shedding.is_reached else "no", f"{_EN} (E.1)")
    if shedding.is_reached is not False:
        _write_amplitudes(sheet, tower, shedding)
    sheet.part = phrase("Mode {number}: resonance by the DBN", number=mode.number)
    _write_annex_k(sheet, tower, response)
    if shedding.is_reached is not False:
        sheet.part = phrase("Mode {number}: cycles", number=mode.number)
        _write_cycles(sheet, assessment, shedding, position)


def _write_amplitudes(sheet: Calculation, tower: Tower, shedding: Shedding) -> None:
    mode, one = shedding.mode, shedding.correlated
    sheet.derive("Reynolds number", "Re = b v_cr/(15 × 10⁻⁶)", "", f"{_EN} (E.5)", value=shedding.reynolds)
    if math.isnan(shedding.scruton):
        return
    mass, words = mode.equivalent_mass_kg_per_m, "∫m Φ² dz/∫Φ² dz"
    sheet.step("Equivalent mass", mass, "kg/m", words, f"{_EN} F.4", symbol="m_e")
    sheet.derive("Scruton number", "Sc = 2 δ m_e/(1.25 b²)", "", f"{_EN} (E.4)", value=shedding.scruton)
    if mode.shape is None:
        return
    sheet.step(
        "Lateral force coefficient", one.lateral_force_coefficient, clause=f"{_EN} E.1.5.2.2", symbol="c_lat"
    )
    sheet.step("Mode shape factor", mode.shape.factor, "", "∫|Φ| dz/(4π ∫Φ² dz)", f"{_EN} (E.9)", symbol="K")
    sheet.step("Correlation factor", one.factor, "", "∫_L |Φ| dz/∫|Φ| dz ≤ 0.6", f"{_EN} (E.8)", symbol="K_w")
    amplitude = "y_1 = b K K_w c_lat/(St² Sc)"
    sheet.derive("Amplitude, approach 1", amplitude, "m", f"{_EN} (E.7)", value=one.amplitude_m)
    length = "L = min(max(4.8 b + 12 y_1, 6 b), 12 b)"
    sheet.derive("Correlation length", length, "m", f"{_EN} Table E.4", value=one.length_m)
    moving = mode.shape.moving_mass
    sheet.step("Moment of the moving mass", 1e3 * moving.base_moment_knm, "kg·m", "∫m Φ z dz", symbol="S_m")
    _write_moment(sheet, "Base moment, approach 1", "1", shedding.inertia(one.amplitude_m))
    if math.isnan(spectral := shedding.spectral_amplitude_m):
        return
    annex = f"{_EN} E.1.5.3"
    constant, damping = vortex.spectral_constants(tower.outline, shedding.reynolds)
    sheet.step("Aerodynamic constant", constant, clause=f"{_EN} Table E.6", symbol="C_c")
    sheet.step("Aerodynamic damping parameter", damping, clause=f"{_EN} Table E.6", symbol="K_a")
    sheet.let("h", mode.shape.slices.height_m)
    sheet.derive("First constant", "c_1 = (0.4²/2) (1 − Sc/(4 π K_a))", "", annex)
    sheet.derive("Second constant", "c_2 = (1.25 b²/m_e) (0.4²/K_a) (C_c²/St⁴) (b/h)", "", annex)
    sheet.derive("Peak factor", "k_p = √(2) (1 + 1.2 (π/180) atan(0.75 (Sc/(4 π K_a))⁴))", "", annex)
    sheet.derive("Amplitude, approach 2", "y_2 = k_p b √(c_1 + √(c_1² + c_2))", "m", annex, value=spectral)
    _write_moment(sheet, "Base moment, approach 2", "2", shedding.inertia(spectral))


def _write_moment(sheet: Calculation, name: str, approach: str, forces: Forces | None) -> None:
    formula = f"M_{approach} = 10⁻³ (2 π n)² y_{approach} S_m"
    sheet.derive(name, formula, "kN·m", f"{_EN} (E.6)", value=forces.base_moment_knm if forces else None)


def _write_annex_k(sheet: Calculation, tower: Tower, response: ModeResponse) -> None:
    dbn = response.dbn
    sheet.step("Strouhal number of the DBN", dbn.strouhal, clause=_DBN, symbol="St_D", unchecked=True)
    sheet.derive("Critical speed", "V_cr = b n/St_D", "m/s", _DBN, value=dbn.critical_speed_mps)
    if dbn.is_reached is not None:
        words = "at 0.8 of the height"
        sheet.step("Height factor of the wind", dbn.height_factor, "", words, "DBN V.1.2-2 9.9", symbol="C_h")
        sheet.derive("Highest speed", "V_max = 1.28 √(C_h W_0)", "m/s", _DBN, value=dbn.highest_speed_mps)
        sheet.remark("Within the wind's reach", "yes" if dbn.is_reached else "no", _DBN)
    if dbn.is_reached is False:
        return
    coefficient = annex_k.force_coefficient(tower.outline, dbn.critical_speed_mps / dbn.highest_speed_mps)
    sheet.step("Lateral force coefficient", coefficient, clause=_DBN, symbol="C_cr", unchecked=True)
    load = f"F = {'k_K' if tower.annex_k_factor else '0.75 π'} V_cr² C_cr b/δ"
    sheet.derive("Peak cross-wind load", load, "N/m", _DBN, value=dbn.peak_load_n_per_m, unchecked=True)
    if dbn.forces is not None:
        moment = dbn.forces.base_moment_knm
        sheet.step("Moment of the mode shape", 1e3 * moment / sheet["F"], "m²", "∫Φ z dz", symbol="S_Φ")
        sheet.derive("Base moment", "M_D = 10⁻³ F S_Φ", "kN·m", _DBN, value=moment)


def _write_cycles(sheet: Calculation, assessment: Assessment, shedding: Shedding, position: int) -> None:
    counts, life = assessment.counts.per_year(assessment.columns[position]), assessment.lifetimes[position]
    low, high = lock_in_band(assessment.tower, shedding)
    band = phrase("in the record's time from {low:g} to {high:g} of the critical speed", low=low, high=high)
    for count, name, words in (
        ("exceedance", "Cycles above the critical speed", "in the record's time above it"),
        ("lock_in", "Cycles in the lock-in band", band),
        ("weibull", "Cycles by the fitted Weibull law", "with the law of the record in (E.10)"),
    ):
        cycles = next(value for key, value in counts.items() if key == count)
        if not math.isnan(cycles):
            sheet.step(name, cycles, "1/year", words, symbol=f"N_{count[0]}")
    if counts["eurocode"] > 0:
        sheet.step("Width of the lock-in band", high - low, clause=f"{_EN} E.1.5.2.6", symbol="ε_0")
        formula = "N_0 = 2 × 3.2 × 10⁷ n ε_0 (v_cr/(0.2 v_m))² exp(−(v_cr/(0.2 v_m))²)"
        sheet.derive(
            "Cycles by the Eurocode's default", formula, "1/year", f"{_EN} (E.10)", value=counts["eurocode"]
        )
    if life.count is None:
        return
    name = phrase("Cycles in the service life, by the {count} count", count=fixed(COUNT_TITLES[life.count]))
    symbol = "N_0" if life.count == "eurocode" else f"N_{life.count[0]}"
    sheet.derive(name, f"N_T = T {symbol}", where={symbol: counts[life.count]}, value=life.cycles)
    if not math.isnan(life.upper):
        words = "from the scatter of the years"
        sheet.step("Lower end of their 95 % interval", life.lower, formula=words)
        sheet.step("Upper end of their 95 % interval", life.upper, formula=words)
