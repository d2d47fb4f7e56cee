"""Loads as a workbook in the Structural Analysis Format, version 2.2.0.

A file of loads alone has no members to point at, so every load is a free one, in global directions.
It is written with a general library, since other programs' readers expect what Excel itself writes.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO
from itertools import chain

Point = tuple[float, float, float]
Row = Sequence[str | float | None]

_CATEGORIES = {True: "ULS (Ultimate Limit State)", False: "SLS (Serviceability Limit State)"}
_COORDINATES = ("Coordinate X [m]", "Coordinate Y [m]", "Coordinate Z [m]")
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class Group:
    name: str
    load_type: str = ""
    """Such as Snow. It is empty for the permanent loads."""
    is_exclusive: bool = True


@dataclass(frozen=True)
class SurfaceLoad:
    corners: Sequence[Point]
    values_kpa: tuple[float, float]
    """At the first corner and at the second, which differ in X or else in Y."""
    direction: Point
    is_on_plan: bool


@dataclass(frozen=True)
class Case:
    name: str
    description: str
    group: Group
    load_type: str
    surface_loads: Sequence[SurfaceLoad] = ()
    point_loads: Sequence[tuple[Point, Point]] = ()
    """Each is a place, and a force in kN."""


@dataclass(frozen=True)
class Combination:
    name: str
    description: str
    is_ultimate: bool
    factors: Mapping[str, float]


def saf_workbook(
    name: str, description: str, cases: Sequence[Case], combinations: Sequence[Combination]
) -> bytes:
    import xlsxwriter

    sheets = {
        "Model": _model(name, description),
        "StructuralLoadGroup": _groups(cases),
        "StructuralLoadCase": _cases(cases),
        "StructuralLoadCombination": _combinations(combinations),
        "StructuralSurfaceActionFree": _surface_loads(cases),
        "StructuralPointActionFree": _point_loads(cases),
    }
    buffer = BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(buffer, options) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # Equal loads give equal bytes.
        for title, rows in sheets.items():
            if len(rows) > 1:
                sheet = book.add_worksheet(title)
                sheet.set_column(0, len(rows[0]) - 1, 24)
                for position, row in enumerate(rows):
                    for column, cell in enumerate(row):
                        if isinstance(cell, str):
                            sheet.write_string(position, column, cell)
                        elif cell is not None:
                            sheet.write_number(position, column, cell)
    return buffer.getvalue()


def _model(name: str, description: str) -> list[Row]:
    """SAF needs a national code and lists no Ukrainian one. Written-out combinations do not depend on it."""
    return [
        ("Name", name),
        ("Description", description),
        ("Source application", "loadatlas"),
        ("SAF Version", "2.2.0"),
        ("Global coordinate system", "Z vertical"),
        ("LCS of cross-section", "ZYX"),
        ("System of units", "Metric"),
        ("National code", "EC-Standard-EN"),
    ]


def _groups(cases: Sequence[Case]) -> list[Row]:
    rows: list[Row] = [("Name", "Load group type", "Relation", "Load type")]
    for group in dict.fromkeys(case.group for case in cases):
        if group.load_type:
            rows.append(
                (group.name, "Variable", "Exclusive" if group.is_exclusive else "Standard", group.load_type)
            )
        else:
            rows.append((group.name, "Permanent", "Standard", None))
    return rows


def _cases(cases: Sequence[Case]) -> list[Row]:
    rows: list[Row] = [("Name", "Description", "Action type", "Load group", "Load type", "Duration")]
    for case in cases:
        action, duration = ("Variable", "Short") if case.group.load_type else ("Permanent", None)
        rows.append((case.name, case.description, action, case.group.name, case.load_type, duration))
    return rows


def _combinations(combinations: Sequence[Combination]) -> list[Row]:
    """The whole factor stands as the load factor, so that a reader which skips multipliers loses nothing."""
    most = max(len(each.factors) for each in combinations)
    numbered = (
        f"{name} {k}" for k in range(1, most + 1) for name in ("Load factor", "Multiplier", "Load case name")
    )
    rows: list[Row] = [("Name", "Description", "Category", "Type", *numbered)]
    for each in combinations:
        terms: list[Row] = [(factor, 1.0, case) for case, factor in each.factors.items()]
        rows.append((each.name, each.description, _CATEGORIES[each.is_ultimate], "Linear", *chain(*terms)))
    return rows


def _text(number: float) -> str:
    return f"{round(number, 6) + 0.0:.6f}".rstrip("0").rstrip(".")


def _surface_loads(cases: Sequence[Case]) -> list[Row]:
    header = ("Name", "Direction", "Type", "Distribution", "q [kN/m2]", "Load case", *_COORDINATES, "Edges")
    rows: list[Row] = [(*header, "Coordinate system", "Location")]
    for case in cases:
        kind = case.load_type if case.load_type in ("Snow", "Wind") else "Standard"
        for load in case.surface_loads:
            outline = ["; ".join(map(_text, axis)) for axis in zip(*load.corners, strict=True)]
            placing = (*outline, "; ".join(["Line"] * len(load.corners)), "Global")
            for axis, share in zip("XYZ", load.direction, strict=True):
                first, second = (round(share * value, 9) for value in load.values_kpa)
                if max(abs(first), abs(second)) > _NEGLIGIBLE:
                    along = "DirectionY" if load.corners[0][0] == load.corners[1][0] else "DirectionX"
                    spread: Row = (along, f"C1:{_text(first)}; C2:{_text(second)}")
                    spread = ("Uniform", first) if first == second else spread
                    location = "Projection" if load.is_on_plan else "Length"
                    rows.append((f"SF{len(rows)}", axis, kind, *spread, case.name, *placing, location))
    return rows


def _point_loads(cases: Sequence[Case]) -> list[Row]:
    rows: list[Row] = [
        ("Name", "Type", "Direction", "Value [kN]", "Load case", *_COORDINATES, "Coordinate system")
    ]
    for case in cases:
        for place, force in case.point_loads:
            for axis, value in zip("XYZ", force, strict=True):
                if value:
                    rows.append((f"PF{len(rows)}", "Standard", axis, value, case.name, *place, "Global"))
    return rows
