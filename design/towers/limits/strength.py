"""Factored strength of the shaft and its bolts, and buckling of the shaft and of its wall."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from loadatlas.design.calculation import Calculation
from loadatlas.design.loads.dbn2006.wind import limit_factor
from loadatlas.design.phrases import fixed, phrase
from loadatlas.design.towers.fatigue.details import bolt_stress_area_m2
from loadatlas.design.towers.limits.second_order import DesignForces, dbn_loads, design_forces, eurocode_loads
from loadatlas.design.towers.response import Response
from loadatlas.design.towers.tower import Tower
from loadatlas.stats.arrays import FloatArray

_WallCheck = Callable[[Calculation, Tower, float, float], float]

STRENGTH = "strength"
_WALL = "buckling of the wall"
_QUALITY = {"A": 40, "B": 25, "C": 16}
_MOST_FLAT_SIDES = 12
_SHORTEST_TABLED_LIFE_YEARS = 5
_SHELL, _PLATE = "EN 1993-1-6 D.1.2", "EN 1993-1-5 4.4"


def check_strength(sheet: Calculation, response: Response) -> None:
    tower, columns = response.tower, response.structure.columns
    assert columns is not None
    for symbol, value in (("f_y", tower.yield_mpa), ("γ_Q", tower.wind_factor), ("γ_G", tower.weight_factor)):
        sheet.let(symbol, value)
    if _check_column(sheet, response) <= tower.weight_factor:
        return
    forces = design_forces(response, columns, eurocode_loads(response), tower.wind_factor)
    _check_shaft(sheet, tower, forces)
    if not (loads := dbn_loads(response)):
        return
    factor = float(limit_factor(max(tower.service_life_years, _SHORTEST_TABLED_LIFE_YEARS)))
    resonant = design_forces(response, columns, loads, factor)
    if (resonant.stress_mpa <= forces.stress_mpa).all():
        sheet.rule_out(
            "resonance by the DBN", "Its factored stresses are lower than the Eurocode's everywhere."
        )
        return
    own = Calculation(symbols=dict(sheet.symbols), part="Strength")
    own.step("Limit factor of wind", factor, clause=limit_factor.clause, symbol="γ_Q")
    _check_shaft(own, tower, resonant)

    def by_dbn(name: str) -> str:
        return phrase("{name} in resonance by the DBN", name=fixed(name))

    sheet.lines += [replace(line, part=by_dbn(line.part)) for line in own.lines]
    sheet.limit_states += [replace(state, name=by_dbn(state.name)) for state in own.limit_states]


def _check_shaft(sheet: Calculation, tower: Tower, forces: DesignForces) -> None:
    sheet.part = "Strength"
    _write_stress(sheet, forces, int(forces.stress_mpa.argmax()))
    sheet.require(STRENGTH, "σ ≤ f_y", "MPa", "EN 1993-1-1 6.2.1")
    _check_wall(sheet, tower, forces)
    # Without the site's wind the moment to anchor is not known, though given bolts can fail already.
    if tower.bolts or tower.basic_speed_mps is not None:
        _check_anchorage(sheet, tower, forces)


def _check_column(sheet: Calculation, response: Response) -> float:
    """Under the weight alone, with the imperfections of a welded tube. Returns α_cr."""
    slices, columns = response.structure.slices, response.structure.columns
    assert slices is not None
    assert columns is not None
    sheet.part = "Buckling under the weight"
    feet = slices.edges_m[:-1]
    stress = float((columns[0].weight_above_n(feet) / slices.sections(feet).area_m2).max()) / 1e6
    sheet.step("Greatest stress from the weight", stress, "MPa", "along the shaft", symbol="σ_G")
    critical = min(column.critical_factor for column in columns)
    sheet.step("Factor on the weight at which it buckles", critical, "", "by the beam model", symbol="α_cr")
    sheet.derive("Relative slenderness", "λ = max(√(f_y/(α_cr σ_G)), 0.2)", "", "EN 1993-1-1 (6.50)")
    sheet.derive("Instability factor", "k = 0.5 (1 + 0.49 (λ − 0.2) + λ²)", "", "EN 1993-1-1 (6.49)")
    sheet.derive("Buckling factor", "χ = 1/(k + √(k² − λ²))", "", "EN 1993-1-1 (6.49)")
    sheet.require("buckling under the weight", "γ_G σ_G ≤ χ f_y", "MPa", "EN 1993-1-1 6.3.1")
    return critical


def _write_forces(sheet: Calculation, forces: DesignForces, at: int) -> None:
    sheet.step("Height of the section", round(forces.height_m[at], 3), "m", "the worst", symbol="z")
    sheet.step("Weight above it", forces.weight_n[at] / 1e3, "kN", symbol="N")
    for axis, wind, sway, names in zip("xy", forces.wind_nm, forces.sway_nm, _MOMENTS, strict=True):
        sheet.step(names[0], wind[at] / 1e3, "kN·m", "in the worst mode", symbol=f"M_{axis}")
        words = "of the factored weight on the swayed shaft"
        sheet.step(names[1], sway[at] / 1e3, "kN·m", words, "EN 1993-1-1 5.2", symbol=f"ΔM_{axis}")
        sheet.derive(names[2], f"M_{axis},d = γ_Q M_{axis} + ΔM_{axis}", "kN·m", "EN 1990 (6.10)")


_MOMENTS = (
    ("Moment along the wind", "Second-order moment along the wind", "Design moment along the wind"),
    ("Moment across the wind", "Second-order moment across the wind", "Design moment across the wind"),
)


def _write_stress(sheet: Calculation, forces: DesignForces, at: int) -> None:
    _write_forces(sheet, forces, at)
    sections, words = forces.sections, "of the tube there"
    sheet.step("Area", 1e6 * sections.area_m2[at], "mm²", words, symbol="A")
    sheet.step("Section modulus", 1e9 * sections.modulus_along_m3[at], "mm³", words, symbol="W_x")
    bending = "10⁶ √(M_x,d² + M_y,d²)/W_x"
    if forces.slices.shape == "rectangular":
        across = 1e9 * sections.modulus_across_m3[at]
        sheet.step("Section modulus across the wind", across, "mm³", words, symbol="W_y")
        bending = "10⁶ (abs(M_x,d)/W_x + abs(M_y,d)/W_y)"
    sheet.derive("Bending stress", f"σ_M = {bending}", "MPa", value=forces.bending_mpa[at])
    sheet.derive("Design stress", "σ = σ_M + 10³ γ_G N/A", "MPa", value=forces.stress_mpa[at])


def _check_wall(sheet: Calculation, tower: Tower, forces: DesignForces) -> None:
    """A round wall buckles as a shell and a flat one as a plate. One of many narrow flats can do either."""
    slices, height = forces.slices, forces.height_m
    wall, width = 1e3 * slices.wall_m(height), 1e3 * slices.width_m(height)
    strain = math.sqrt(235 / tower.yield_mpa)
    flat = (width - 2 * wall) * math.tan(math.pi / tower.sides)
    if tower.shape == "rectangular":
        flat = np.maximum(width, 1e3 * slices.depth_m(height)) - 2 * wall
    is_shell = tower.shape == "round" or (tower.shape == "polygonal" and tower.sides > _MOST_FLAT_SIDES)
    sheet.let("l", slices.height_m)
    thin: list[tuple[int, _WallCheck, FloatArray]] = []
    if is_shell:
        thin += [(at, _shell, width) for at in np.flatnonzero(width > 90 * strain**2 * wall).tolist()]
    if tower.shape != "round":
        thin += [(at, _plate, flat) for at in np.flatnonzero(flat > 42 * strain * wall).tolist()]
    if not thin:
        sheet.rule_out(_WALL, "The wall is of class 3 or thicker.", "EN 1993-1-1 Table 5.2")
        return
    # Of the places with one section, only the most stressed can govern.
    thin.sort(key=lambda each: forces.stress_mpa[each[0]])
    places = {(check, round(size[at] / wall[at])): (at, check, size) for at, check, size in thin}.values()

    def utilisation(place: int) -> float:
        at, check, size = list(places)[place]
        known = {"σ": forces.stress_mpa[at], "σ_M": forces.bending_mpa[at]}
        return check(Calculation(symbols=sheet.symbols | known), tower, size[at], wall[at])

    at, check, size = list(places)[max(range(len(places)), key=utilisation)]
    sheet.part = "Buckling of the wall"
    if forces.stress_mpa[at] != sheet["σ"]:
        _write_stress(sheet, forces, int(at))
    check(sheet, tower, size[at], wall[at])


def _shell(sheet: Calculation, tower: Tower, width_mm: float, wall_mm: float) -> float:
    """A cylinder as long as the shaft, free at its top. Returns the utilisation."""
    sheet.step("Wall", wall_mm, "mm", symbol="t")
    ratio = sheet.step("Radius of the mid-surface", (width_mm - wall_mm) / 2, "mm", symbol="r") / wall_mm
    length = sheet.derive("Relative length", "ω = 10³ l/√(r t)", "", _SHELL)
    long = "C_x = min(max(1 + 0.2 (1 − 2 ω t/r), 0.6), 1)"
    sheet.derive("Factor of a long cylinder", long, "", _SHELL, unchecked=True)
    if ratio <= 150 and length <= 6 * ratio and 210 <= tower.yield_mpa <= 420:
        bent = "C_x = C_x + (1 − C_x) σ_M/σ"
        sheet.derive("Factor of a long cylinder in bending", bent, "", _SHELL, unchecked=True)
    sheet.derive("Critical stress", "σ_cr = 0.605 × 210000 C_x t/r", "MPa", _SHELL)
    sheet.step(
        "Parameter of fabrication quality", _QUALITY[tower.fabrication_quality], clause=_SHELL, symbol="Q"
    )
    sheet.derive("Imperfection factor", "α = 0.62/(1 + 1.91 (√(r/t)/Q)^1.44)", "", _SHELL)
    slenderness = sheet.derive("Relative slenderness", "λ = √(f_y/σ_cr)", "", "EN 1993-1-6 8.5.2")
    plastic = sheet.derive("Plastic limit of slenderness", "λ_p = √(α/0.4)", "", "EN 1993-1-6 8.5.2")
    factor = "α/λ²" if slenderness >= plastic else "min(1 − 0.6 (λ − 0.2)/(λ_p − 0.2), 1)"
    sheet.derive("Buckling factor", f"χ = {factor}", "", "EN 1993-1-6 8.5.2")
    return sheet.require(_WALL, "σ ≤ χ f_y/1.1", "MPa", "EN 1993-1-6 8.5.2").utilisation or 0.0


def _plate(sheet: Calculation, tower: Tower, flat_mm: float, wall_mm: float) -> float:
    """The widest flat, as if the greatest stress acted on all of it. Returns the utilisation."""
    sheet.step("Wall", wall_mm, "mm", symbol="t")
    sheet.step("Clear width of a flat", flat_mm, "mm", symbol="c")
    sheet.derive("Relative slenderness", "λ = (c/t)/(56.8 √(235/f_y))", "", _PLATE, unchecked=True)
    sheet.derive("Buckling factor", "χ = min((λ − 0.22)/λ², 1)", "", _PLATE, unchecked=True)
    return sheet.require(_WALL, "σ ≤ χ f_y", "MPa", "EN 1993-1-5 10").utilisation or 0.0


def _check_anchorage(sheet: Calculation, tower: Tower, forces: DesignForces) -> None:
    sheet.part = "Anchorage"
    design = np.hypot(*(sheet["γ_Q"] * forces.wind_nm[:, 0] + forces.sway_nm[:, 0])) / 1e3
    sheet.step("Design moment at the foot", design, "kN·m", "along and across the wind", symbol="M_0")
    if (bolts := tower.bolts) is None:
        sheet.require("anchorage", "M_0", "kN·m")
        return
    sheet.step("Weight at the foot", forces.weight_n[0] / 1e3, "kN", symbol="N_0")
    area = 1e6 * bolt_stress_area_m2(bolts.diameter_mm)
    sheet.step("Stress area of a bolt", area, "mm²", clause="ISO 898-1", symbol="A_s")
    force = "4 M_0/D_b" if bolts.grouted else "(4 M_0/D_b + γ_G N_0)"
    own = {"D_b": bolts.circle_m, "n_b": bolts.count, "f_y,b": bolts.yield_mpa}
    sheet.require("anchorage by the bolts", f"10³ × {force}/(n_b A_s) ≤ f_y,b", "MPa", where=own)
