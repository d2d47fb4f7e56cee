"""The few lines in which a run tells its results."""

import textwrap
from collections.abc import Iterator
from typing import Any

import pandas as pd

from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS
from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.wording import some

# The subject, its table, and the columns of the name and the verdict.
_VERDICTS = (
    ("reliability targets", "reliability", "name", "meets_target"),
    ("tower fatigue", "tower_verdicts", "tower", "passes"),
    ("design checks", "design_checks", "check", "passes"),
)


def headline(workspace: Workspace, manifest: dict[str, Any]) -> Iterator[str]:
    label = " (simulated data)" if manifest["simulated"] else ""
    yield f"{manifest['name']}: run {manifest['run_id']}{label}"
    for line in _results(workspace):
        yield from textwrap.wrap(line, width=100, initial_indent="  ", subsequent_indent="    ")


def _results(workspace: Workspace) -> Iterator[str]:
    if workspace.has("station_values"):
        yield from _loads(workspace.table("station_values"))
    if workspace.has("map_validation"):
        maps = workspace.table("map_validation").query("adopted")
        errors = (f"{row.load} {shown(row.mae)} {row.unit}".removesuffix(" 1") for row in maps.itertuples())
        if listed := ", ".join(errors):
            yield f"maps, with their mean error at held-out stations: {listed}"
    for subject, table, name, verdict in _VERDICTS:
        if workspace.has(table) and len(rows := workspace.table(table)):
            yield f"{subject}: {_tally(rows[name], rows[verdict])}"
    if workspace.has("structures"):
        loaded = workspace.table("structures")["status"] == "ok"
        yield f"buildings: loads on {loaded.sum()} of {len(loaded)}, with their sheets in structures/"


def _loads(values: pd.DataFrame) -> Iterator[str]:
    values = values[values["return_period_years"] == CHARACTERISTIC_YEARS]
    for load, rows in values.groupby("load", sort=False):
        known = rows["value"].dropna()
        ends = " to ".join(dict.fromkeys((shown(known.min()), shown(known.max()))))
        span = f", 50-year value {ends} {rows['unit'].iloc[0]}" if len(known) else ""
        yield f"{load}: {len(known)} of {len(rows)} stations{span}"


def _tally(names: pd.Series, passes: pd.Series) -> str:
    """A name may have several rows, and fails if any of them does."""
    worst = passes.astype("Float64").groupby(names, sort=False).min()
    failing = [f'"{name}"' for name in worst.index[worst.eq(0).fillna(False)]]
    counts = {
        f"failing ({some(failing, 3)})": len(failing),
        "passing": worst.eq(1).sum(),
        "without a verdict": worst.isna().sum(),
    }
    return ", ".join(f"{count} {what}" for what, count in counts.items() if count)
