"""The report's summary of the fits and their tests."""

import pandas as pd

from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.sections import Grid, Section
from loadatlas.outputs.store.reading import RunTables
from loadatlas.stats.extremes import rare
from loadatlas.stats.extremes.names import OK

_REJECTED = "Rejected: Anderson–Darling p < 0.05, which one sound fit in twenty reaches by chance."
_TRENDS = "Trends and breaks are counted at a false discovery rate of 5 %."
_CHECKS = "Each check judges all the stations of a load together, and allows for the storms that they share."
_CHOICE = "The gain is the mean log score of a held-out value, less Gumbel's. Higher is better."


def fits_section(tables: RunTables) -> Section:
    """One row per load: its model, and how many stations were fitted, rejected or found to change.

    The choice of model and the checks of the network follow.
    """
    fitted = tables.table("fit_parameters")
    loads = fitted.groupby("load")
    first = fitted.sort_values("method", key=lambda method: method == rare.METHOD).groupby("load").first()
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
        caption.append(_TRENDS)
    if (years := first["reference_year"]).notna().any():
        columns["Climate"] = years.map(lambda year: "steady" if pd.isna(year) else f"of {year:.0f}")
    rows = pd.DataFrame(columns).fillna("").itertuples(index=False, name=None)
    grids = [Grid(tuple(columns), tuple(rows), " ".join(caption))]
    if tables.has("model_choice"):
        grids.append(_choices(tables.table("model_choice")))
    if tables.has("network_checks"):
        grids.append(_checks(tables.table("network_checks")))
    return Section("Fitted models", tuple(grids))


def _choices(choices: pd.DataFrame) -> Grid:
    rows = tuple(
        (
            QUANTITIES[row["load"]].title,
            f"{row['distribution']} by {row['method']}",
            "" if pd.isna(row["gain"]) else f"{row['gain']:+.3f} ± {row['gain_se']:.3f}",
            f"{'Chosen' if row['is_chosen'] else 'Not chosen'}: {row['reason']}.",
        )
        for row in choices.to_dict("records")
    )
    return Grid(("Load", "Candidate", "Gain", "Outcome"), rows, _CHOICE)


def _checks(checks: pd.DataFrame) -> Grid:
    rows = tuple(
        (QUANTITIES[load].title, "warning" if is_finding else "none", summary[0].upper() + summary[1:])
        for load, is_finding, summary in checks[["load", "is_finding", "summary"]].itertuples(index=False)
    )
    return Grid(("Load", "Finding", "Check of the network"), rows, _CHECKS)


def _count(marked: "pd.Series[bool]", rows: pd.DataFrame) -> "pd.Series[str]":
    return marked.groupby(rows["load"]).sum().astype(str)
