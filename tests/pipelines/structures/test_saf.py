"""The workbook, read back by another library and held against the SAF 2.2.0 specification (saf.guide)."""

import html
import re
from io import BytesIO

import numpy as np
import openpyxl
import pytest

from loadatlas import structure_loads

COORDINATES = [f"Coordinate {axis} [m]" for axis in "XYZ"]
VARIABLE_TYPES = {"Others", "Dynamic", "Static", "Temperature", "Wind", "Snow", "Maintenance", "Moving"}
# The required columns, with the values that they may hold.
REQUIRED = {
    "StructuralLoadGroup": {
        "Load group type": {"Permanent", "Variable", "Accidental", "Seismic", "Moving", "Tensioning", "Fire"},
        "Relation": {"Exclusive", "Standard", "Together"},
    },
    "StructuralLoadCase": {
        "Action type": {"Permanent", "Variable", "Accidental"},
        "Load group": None,
        "Load type": {"Self weight", "Prestress", *VARIABLE_TYPES},
    },
    "StructuralLoadCombination": {
        "Category": {"ULS (Ultimate Limit State)", "SLS (Serviceability Limit State)"},
        "Type": {"Linear"},
        **dict.fromkeys(("Load factor 1", "Multiplier 1", "Load case name 1")),
    },
    "StructuralSurfaceActionFree": {
        "Direction": set("XYZ"),
        "Distribution": {"Uniform", "DirectionX", "DirectionY", "DirectionXY"},
        "Coordinate system": {"Global", "Local"},
        "Location": {"Length", "Projection"},
        **dict.fromkeys(("q [kN/m2]", "Load case", "Edges", *COORDINATES)),
    },
    "StructuralPointActionFree": {
        "Direction": set("XYZ"),
        "Coordinate system": {"Global"},
        **dict.fromkeys(("Value [kN]", "Load case", *COORDINATES)),
    },
}
HALL = {"length_m": 30, "width_m": 18, "height_m": 9, "period_s": 0.2, "partial_snow": False}
HALL |= {"layers": [{"weight_pa": 500, "load_factor": 1.2}]}
CRANE = {"capacity_kn": 50, "bridge_kn": 90, "trolley_kn": 20, "span_m": 16.5, "approach_m": 1}
CRANE |= {"rail_height_m": 5, "wheel_base_m": 3, "side_force_kn": 4}
STEP = {"side": "back", "height_m": 3, "upper_length_m": 20, "upper_pitch_deg": 0}
BUILDINGS = {
    "crane hall": ("dbn", {"roof": "gable", "pitch_deg": 22, "cranes": [CRANE]}),
    "vaults": ("dbn", {"roof": "vault", "rise_m": 2, "spans": 2, "combine_temperature": True}),
    "annex": ("eurocode", {"roof": "flat", "parapet_m": 1, "steps": [STEP]}),
    "lean-to": (
        "eurocode",
        {"roof": "monopitch", "pitch_deg": 10, "floors": [{"use": "A", "level_m": 3, "weight_pa": 4000}]},
    ),
}


@pytest.fixture(scope="module", params=BUILDINGS)
def exported(request):
    code, keys = BUILDINGS[request.param]
    site = {"town": "Kharkiv", "terrain": "II"}
    result = structure_loads({"code": code, "life_years": 50, "site": site, "building": HALL | keys})
    book = openpyxl.load_workbook(BytesIO(result.saf_workbook()), read_only=True)
    sheets = {sheet.title: list(sheet.values) for sheet in book}
    model = dict(sheets.pop("Model"))
    return (
        result,
        model,
        {name: [dict(zip(rows[0], row, strict=False)) for row in rows[1:]] for name, rows in sheets.items()},
    )


def test_required_columns_values_and_references(exported):
    _, model, sheets = exported
    assert model.items() >= {
        ("SAF Version", "2.2.0"),
        ("Global coordinate system", "Z vertical"),
        ("LCS of cross-section", "ZYX"),
        ("System of units", "Metric"),
        ("National code", "EC-Standard-EN"),
    }
    assert sheets.keys() >= REQUIRED.keys() - {"StructuralPointActionFree"}
    for name, rows in sheets.items():
        assert len({row["Name"] for row in rows} - {None}) == len(rows)
        for column, allowed in REQUIRED[name].items():
            found = {row[column] for row in rows}
            assert found <= (allowed or found - {None, ""}), (name, column)
    groups = {row["Name"]: row for row in sheets["StructuralLoadGroup"]}
    for case in sheets["StructuralLoadCase"]:
        group = groups[case["Load group"]]
        assert group["Load group type"] == case["Action type"]
        if case["Action type"] == "Variable":
            assert case["Duration"] in {"Long", "Medium", "Short", "Instantaneous"}
            assert group["Load type"]
            assert group["Relation"] == ("Standard" if case["Name"][0] == "Q" else "Exclusive")
        else:
            assert case["Load type"] == ("Self weight" if case["Name"] == "G0" else "Others")
            assert group["Relation"] != "Exclusive"


def surface_force(row):
    corners = np.array([[float(each) for each in row[column].split("; ")] for column in COORDINATES]).T
    assert row["Edges"].split("; ") == ["Line"] * len(corners)
    normal = np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0) / 2
    assert (corners - corners[0]) @ normal / np.linalg.norm(normal) == pytest.approx(0, abs=1e-5)
    area = abs(normal[2]) if row["Location"] == "Projection" else np.linalg.norm(normal)
    if row["Distribution"] == "Uniform":
        return area * row["q [kN/m2]"]
    first, second = map(float, re.fullmatch(r"C1:(\S+); C2:(\S+)", row["q [kN/m2]"]).groups())
    along = corners[:, "XY".index(row["Distribution"][-1])]
    return area * (first + (second - first) * (along.mean() - along[0]) / (along[1] - along[0]))


def test_each_case_s_resultant_is_the_printed_sheet_s(exported):
    result, _, sheets = exported
    totals = {case["Name"]: dict.fromkeys("XYZ", 0.0) for case in sheets["StructuralLoadCase"]}
    for row in sheets["StructuralSurfaceActionFree"]:
        totals[row["Load case"]][row["Direction"]] += surface_force(row)
    for row in sheets.get("StructuralPointActionFree", ()):
        totals[row["Load case"]][row["Direction"]] += row["Value [kN]"]
    table = result.sheet_html().partition("ΣZ, kN")[2].partition("</table>")[0]
    rows = [re.findall("<td[^>]*>(.*?)</td>", html.unescape(row)) for row in table.split("<tr>")[1:]]
    printed = {row[0]: [float(each.replace("−", "-") or 0) for each in row[-3:]] for row in rows}
    assert printed.keys() == totals.keys()
    for name, forces in printed.items():
        assert list(totals[name].values()) == pytest.approx(forces, abs=0.051), name
    assert printed["S1"][2] == pytest.approx(
        -30 * 18 * result.calculation["S_m"] / 1e3 / result.calculation.symbols.get("γ_Q", 1), abs=0.051
    )


def test_the_combinations_are_written_out_with_their_own_factors(exported):
    result, _, sheets = exported
    written = {
        (row["Name"], row[f"Load case name {k}"]): row[f"Load factor {k}"] * row[f"Multiplier {k}"]
        for row in sheets["StructuralLoadCombination"]
        for k in range(1, 10)
        if row.get(f"Load case name {k}")
    }
    assert written == pytest.approx(
        result.combinations.set_index(["combination", "case"])["factor"].to_dict()
    )
    assert all(
        row["Category"].startswith("ULS") == (row["Name"][0] == "U")
        for row in sheets["StructuralLoadCombination"]
    )
