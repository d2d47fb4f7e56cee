"""The report's sections on the process model and on the codes' factors: medians over the network."""

import numpy as np
import pandas as pd

from loadatlas.design.codes import LOAD_CODES
from loadatlas.outputs.sections import Grid, Section, Text
from loadatlas.pipelines.loads.values.process import FALLS_SHORT


def process_section(process: pd.DataFrame) -> Section:
    rows = process[process["status"] == "ok"]
    groups = rows.assign(difference=rows["value"] - rows["empirical"]).groupby(
        ["load", "kind", "unit"], sort=False
    )
    summary = groups[["value", "empirical", "difference"]].median().assign(stations=groups.size())
    header = ("Load", "Value", "Unit", "Process model", "From the record", "Difference", "Stations")
    text = (
        "The process model uses every observation, not only the maxima. Its 50-year limit value is a "
        "cross-check; the characteristic value is the one fitted to the extremes."
    )
    for load, short in rows[rows["note"].str.startswith(FALLS_SHORT)].groupby("load"):
        total = ((rows["load"] == load) & (rows["kind"] == "limit")).sum()
        text += f" For {load} it is {FALLS_SHORT} at {len(short)} of {total} stations."
    grid = Grid(header, _cells(summary), "Medians over the stations. Each station is in process_values.")
    return Section("Loads as random processes", (Text(text), grid))


def design_section(design: pd.DataFrame) -> Section:
    """Factors only: a median of the loads themselves would be taken for some site's load."""
    keys = ["load", "code", "kind", "return_period_years", "clause"]
    groups = design[design["status"] == "ok"].groupby(keys, sort=False, dropna=False)
    summary = groups[["code_factor", "own_factor"]].median()
    header = ("Load", "Code", "Value", "Years", "Clause", "Code's factor", "Own factor")
    text = (
        "These are factors on the 50-year value, not the loads of any site. The own factor is the same "
        "ratio from a station's record: where it is the higher, the code gives less than the record."
    )
    used = set(design["code"].unique())
    editions = " ".join(
        f"{code.title}: {code.edition}." for code in LOAD_CODES.values() if code.title in used
    )
    grid = Grid(
        header, _cells(summary), "Medians over the stations. Each station's values are in design_values."
    )
    return Section("The codes' factors beside the records", (Text(text), grid, Text(f"Editions. {editions}")))


def _cells(summary: pd.DataFrame) -> tuple[tuple[str, ...], ...]:
    rows = summary.reset_index().sort_values("load", kind="stable").itertuples(index=False)
    return tuple(tuple(map(_shown, row)) for row in rows)


def _shown(cell: object) -> str:
    if not isinstance(cell, float):
        return str(cell).replace("_", " ")
    if np.isnan(cell):
        return ""
    return f"{cell:.0f}" if abs(cell) >= 100 else f"{round(cell, 2) + 0.0:.3g}"
