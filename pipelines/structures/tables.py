"""A building's loads as the rows of its tables."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import pandas as pd

from loadatlas.design.buildings.cases import Zone
from loadatlas.design.buildings.loading.building import BuildingLoads
from loadatlas.design.buildings.record import is_unchecked
from loadatlas.design.buildings.shape import Shape
from loadatlas.outputs.schema import TableSchema
from loadatlas.outputs.tables.assessments import structures as schemas

Rows = Iterator[tuple[Any, ...]]
Pair = tuple[float | None, float | None]


def tables_of(name: str, loads: BuildingLoads) -> dict[TableSchema, pd.DataFrame]:
    makers = {
        schemas.STRUCTURES: _summary,
        schemas.STRUCTURE_CASES: _cases,
        schemas.STRUCTURE_LOADS: _zones,
        schemas.STRUCTURE_POINT_LOADS: _points,
        schemas.STRUCTURE_LINE_LOADS: _lines,
        schemas.STRUCTURE_COMBINATIONS: _combinations,
    }
    return {
        schema: pd.DataFrame([(name, *map(_cell, row)) for row in rows(loads)], columns=schema.names)
        for schema, rows in makers.items()
    }


def _cell(value: Any) -> Any:
    """Without the last digits, which only show the rounding of products."""
    if isinstance(value, float):
        return round(value, 9) + 0.0
    return str(value) if isinstance(value, str) else value


def _summary(loads: BuildingLoads) -> Rows:
    yield (loads.structure.code, *asdict(loads.summary).values(), "ok")


def _cases(loads: BuildingLoads) -> Rows:
    for case in loads.cases:
        about = (case.name, case.family, case.title, case.clause, is_unchecked(case.clause))
        factors = (case.factors.limit, case.factors.service, case.factors.lasting)
        yield (*about, *factors, *case.resultant_kn(loads.structure.building), case.temperature_change_c)


def _box(zone: Zone, shape: Shape) -> tuple[Pair, Pair, Pair]:
    """The zone's extent in X, Y and Z. That of the roof has no Z."""
    if not zone.side:
        level = None if zone.surface == "roof" else zone.level_m
        return zone.first_m, zone.second_m, (level, level)
    plane = {"right": shape.width_m, "back": shape.length_m}.get(zone.side, 0.0)
    if zone.side in ("left", "right"):
        return (plane, plane), zone.first_m, zone.second_m
    return zone.first_m, (plane, plane), zone.second_m


def _zones(loads: BuildingLoads) -> Rows:
    for case in loads.cases:
        for zone in case.zones:
            x, y, z = _box(zone, loads.structure.building)
            along = "" if len(set(zone.coefficients)) == 1 else "y" if zone.along_second else "x"
            values = (
                f * each for f in (1.0, case.factors.limit, case.factors.service) for each in zone.values_pa
            )
            making = (*zone.coefficients, zone.base_pa, zone.internal_pa)
            yield (case.name, zone.surface, zone.label, *x, *y, *z, zone.action, along, *making, *values)


def _points(loads: BuildingLoads) -> Rows:
    return ((case.name, *point.at_m, *point.force_kn) for case in loads.cases for point in case.points)


def _lines(loads: BuildingLoads) -> Rows:
    limits = {case.name: case.factors.limit for case in loads.cases}
    for row in loads.frames:
        for load in row.loads:
            values = (factor * each for factor in (1.0, limits[row.case]) for each in load.values_kn_m)
            yield (row.case, row.first, row.last, load.member, *load.extent_m, load.action, *values)


def _combinations(loads: BuildingLoads) -> Rows:
    for each in loads.combinations:
        for case, factor in each.factors.items():
            yield (each.name, each.situation, case, factor, each.importance_factor)
