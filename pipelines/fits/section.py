"""The report's summary of the fits and their tests."""

import pandas as pd

from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.sections import Grid, Section
from loadatlas.outputs.store.reading import RunTables
from loadatlas.stats.extremes.names import OK

_REJECTED = "Rejected: Anderson–Darling p < 0.05, which one sound fit in twenty reaches by chance."
_TRENDS = "Trends and breaks are counted at a false discovery rate of 5 %."
_NO_TRENDS = "The fits assume a steady climate; trends = true in a load's table tests that."
_OTHER_MODELS = (
    'There, compare = true tries other models, and pooling = "shape" lets a GEV borrow from neighbours.'
)


def fits_section(tables: RunTables) -> Section:
    """One row per load: its model, and how many stations were fitted, rejected or found to change."""
    fitted = tables.table("fit_parameters")
    loads = fitted.groupby("load")
    first = loads.first()
    columns = {
        "Load": first.index.to_series().map(lambda load: QUANTITIES[load].title),
        "Model": first["distribution"] + " by " + first["method"],
        "Interval": first["interval"],
        "Stations fitted": _count(fitted["status"] == OK, fitted) + " of " + loads.size().astype(str),
    }
    caption = []
    if tables.has("goodness_of_fit"):
        caption.append(_REJECTED)
        tests = tables.table("goodness_of_fit")
        columns["Rejected"] = _count(tests["anderson_darling_p"] < 0.05, tests)
    if tables.has("trends"):
        trends = tables.table("trends")
        columns |= {
            "With a trend": _count(trends["has_trend"], trends),
            "With a break": _count(trends["has_break"], trends),
        }
    caption += [_TRENDS] if tables.has("trends") else [_NO_TRENDS, _OTHER_MODELS]
    rows = pd.DataFrame(columns).fillna("").itertuples(index=False, name=None)
    return Section("Fitted models", (Grid(tuple(columns), tuple(rows), " ".join(caption)),))


def _count(marked: "pd.Series[bool]", rows: pd.DataFrame) -> "pd.Series[str]":
    return marked.groupby(rows["load"]).sum().astype(str)
