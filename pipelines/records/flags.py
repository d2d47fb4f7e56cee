"""The ``quality_flags`` table, and what the summary and the report say about it."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from loadatlas.datasets.quality.findings import Flag
from loadatlas.datasets.series import VARIABLE_UNITS
from loadatlas.design.loads.catalogue import QUANTITIES, families, family_of
from loadatlas.outputs.sections import Block, Grid, Section, Text
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.wording import some

_ACTIONS = {"set_aside": "set aside", "doubted": "doubted, but used", "kept": "kept by the user"}
_JUDGED = ("spike", "neighbours", "outlier")
_MOST_ROWS_SHOWN = 30


def flag_table(flags: Mapping[str, Sequence[Flag]]) -> pd.DataFrame:
    """One row per value, by station, variable and time."""
    found = [(station_id, flag) for station_id, each in flags.items() for flag in each]
    labels = pd.DataFrame(
        [(name, f.variable, _unit(f.variable), f.check, f.action, f.reason) for name, f in found],
        columns=["station_id", "variable", "unit", "check", "action", "reason"],
        dtype=str,
    )
    table = labels.take(np.repeat(np.arange(len(found)), [len(flag.time) for _, flag in found])).assign(
        time=np.concatenate([np.array([], "datetime64[s]"), *(flag.time for _, flag in found)]),
        value=np.concatenate([[], *(flag.value for _, flag in found)]),
    )
    return table.sort_values(["station_id", "variable", "time"], kind="stable", ignore_index=True)


def _unit(variable: str) -> str:
    return VARIABLE_UNITS.get(variable) or QUANTITIES[variable].unit


def report_flags(workspace: Workspace, table: pd.DataFrame) -> None:
    """Warn of the doubts that reach a fit, and add the report's section."""
    if table.empty:
        return
    fitted = _doubted_maxima(workspace, table)
    if len(fitted):
        workspace.warn(
            f"Doubted values stand as maxima in the fits, {len(fitted):,} in all, at "
            f"{some(fitted['station_id'].unique().tolist())}. Look them up in the quality_flags table."
        )
    judged = table[table["check"].isin(_JUDGED) & (table["action"] == "set_aside")]
    blocks: list[Block] = [
        Text("The quality_flags table lists each value. [[quality.overrule]] changes a decision."),
        _tally(table),
        *_listing(fitted, "Doubted values that stand as maxima"),
        *_listing(judged, "Values set aside as spikes or against their neighbours"),
    ]
    workspace.add_section(Section("Quality control", tuple(blocks)))


def _doubted_maxima(workspace: Workspace, table: pd.DataFrame) -> pd.DataFrame:
    doubted = table[table["action"] == "doubted"]
    if doubted.empty or not workspace.has("maxima"):
        return doubted.iloc[:0]
    maxima = workspace.table("maxima").dropna(subset="time")
    maxima = maxima[maxima["station_id"].isin(doubted["station_id"].unique())]
    given_by = {
        family: sorted({name for each in loads.values() for name in each.variables})
        for family, loads in families().items()
    }
    variables = maxima["load"].map(family_of).map(given_by)
    maxima = maxima.assign(variable=variables, time=maxima["time"].astype("M8[s]")).explode("variable")
    keys = ["station_id", "variable", "time"]
    is_maximum = pd.MultiIndex.from_frame(doubted[keys]).isin(pd.MultiIndex.from_frame(maxima[keys]))
    return doubted[is_maximum | doubted["time"].isna()]


def _tally(table: pd.DataFrame) -> Grid:
    groups = table.groupby(["variable", "check", "action"], as_index=False)
    counts = groups.agg(count=("value", "size"), stations=("station_id", "nunique"))
    rows = tuple(
        (variable, check, _ACTIONS[action], f"{count:,}", f"{stations:,}")
        for variable, check, action, count, stations in counts.itertuples(index=False)
    )
    return Grid(("variable", "check", "outcome", "values", "stations"), rows, "Flagged values")


def _listing(flags: pd.DataFrame, caption: str) -> list[Grid]:
    if flags.empty:
        return []
    shown = flags.head(_MOST_ROWS_SHOWN)
    times = shown["time"].dt.strftime("%Y-%m-%d %H:%M").fillna("").str.removesuffix(" 00:00")
    values = [f"{value:.4g} {unit}" for value, unit in zip(shown["value"], shown["unit"], strict=True)]
    rows = tuple(zip(shown["station_id"], shown["variable"], times, values, shown["reason"], strict=True))
    if len(flags) > len(shown):
        caption += f": the first {len(shown)} of {len(flags):,}"
    return [Grid(("station", "variable", "time", "value", "reason"), rows, caption)]
