"""Calculation sheets and drawings of checks, for the report and the terminal."""

from collections.abc import Callable
from dataclasses import astuple
from typing import Any

import numpy as np

from loadatlas.design.embankment.slope.stability import SlopeCalculation, soil_name
from loadatlas.design.phrases import fixed, phrase
from loadatlas.outputs.sections import Block, Grid, Picture, Section, Text
from loadatlas.pipelines.base.sheets.blocks import VERDICTS, sheet_blocks
from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.checks.results import CheckResult, MemberResult
from loadatlas.wording import some

_MOST_SHEETS = 40


def _cell(value: Any) -> str:
    return shown(float(value)) if isinstance(value, int | float) else shown(value)


def title_of(member: MemberResult) -> str:
    return f"{member.name} ({member.kind})"


def summary_grid(result: CheckResult) -> Grid:
    """One row for each member, without the columns that none of them fills."""
    rows = [
        {
            "check": member.name,
            "kind": member.kind,
            "section, mm": " × ".join(map(_cell, member.calculation.section_mm or ())),
            "utilisation": _cell(member.calculation.utilisation),
            "governed by": member.summary()["governing"] or "",
            "safety factor": _cell(member.safety_factor),
            "failure probability": _cell(member.calculation.failure_probability),
            "verdict": VERDICTS[member.calculation.passes] if member.status == "ok" else member.verdict,
        }
        for member in result.members
    ]
    header = tuple(name for name in rows[0] if any(row[name] for row in rows))
    return Grid(header, tuple(tuple(row[name] for name in header) for row in rows))


def drawing(member: MemberResult, say: Callable[[str], str] = str) -> bytes | None:
    """The section with its critical circles as a PNG, if the member is a slope. ``say`` translates."""
    sheet = member.calculation
    if not isinstance(sheet, SlopeCalculation) or sheet.ground is None:
        return None
    from loadatlas.outputs.figures.slope import Arc, draw_slope

    ground, water = sheet.ground, sheet.ground.water
    lines = {
        "capillary fringe": water.saturated_below if water.softens else None,
        "phreatic line": water.buoyant_below if water.softens else water.piezometric,
    }
    river = None if water.softens or water.buoyant_below is None else float(water.buoyant_below.y[0])
    soil = "{name}: c {c:.3g} kPa, φ {φ:.3g}°"
    return draw_slope(
        member.name,
        np.array([ground.surface.x, ground.surface.y]),
        [
            (
                say(
                    phrase(
                        soil,
                        name=soil_name(s.name),
                        c=s.cohesion_kpa,
                        φ=np.degrees(np.arctan(s.tan_friction)),
                    )
                ),
                s.bottom_m,
            )
            for s in ground.strata
        ],
        {say(name): np.array([line.x, line.y]) for name, line in lines.items() if line},
        river,
        [(load.from_m, load.to_m, load.pressure_kpa) for load in ground.loads],
        [
            Arc(
                say(phrase("{title}: {factor:.3f}", title=fixed(title), factor=slip.factor)),
                *astuple(slip.circle),
            )
            for title, slip in sorted(sheet.slips.items(), key=lambda item: item[1].factor)
        ],
        say,
    )


def section_of(result: CheckResult) -> Section:
    blocks: list[Block] = [summary_grid(result)]
    members = [member for member in result.members if member.status == "ok"]
    if len(members) > _MOST_SHEETS:
        members = sorted(members, key=lambda member: member.severity, reverse=True)[:_MOST_SHEETS]
        blocks.append(
            Text(f"Sheets follow for the {_MOST_SHEETS} most utilised. The table design_checks has all.")
        )
    for member in members:
        blocks += sheet_blocks(title_of(member), member.calculation, member.verdict)
        if png := drawing(member):
            blocks.append(Picture(png, f"The critical circle of {member.name}"))
    return Section("Design checks", tuple(blocks))


def warnings_of(result: CheckResult) -> list[str]:
    """Each warning once, with the members that it concerns."""
    names: dict[str, list[str]] = {}
    for member in result.members:
        for warning in member.calculation.warnings if member.status == "ok" else [member.verdict]:
            names.setdefault(warning, []).append(member.name)
    return [f"{some(each, 1)}: {warning}" for warning, each in names.items()]
