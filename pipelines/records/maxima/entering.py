"""Screening ready-made maxima and entering them into the tables of a run."""

from collections.abc import Collection, Iterator

import numpy as np
import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.quality.basic import PHYSICAL_RANGE
from loadatlas.datasets.quality.findings import Action, Check, Flag
from loadatlas.datasets.quality.outliers import fence
from loadatlas.datasets.series import VARIABLE_UNITS
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.tables.loads import DROPPED_BLOCKS, MAXIMA, STATION_LOADS
from loadatlas.pipelines.loads.cautions import record_cautions
from loadatlas.pipelines.loads.rows import Rows
from loadatlas.pipelines.loads.units import in_load_unit
from loadatlas.pipelines.project.settings.loads import LoadsSettings
from loadatlas.pipelines.workspace.workspace import Workspace

_LEAST_DISTINCT = 3
_SHARE_IMPOSSIBLE = 0.1
_NO_PEAKS = "peaks over a threshold need [[records]]; for yearly maxima, choose gumbel or gev"


def add_maxima(workspace: Workspace, rows: pd.DataFrame) -> list[tuple[str, Flag]]:
    """Add what ``read_maxima`` gave to the tables, and return the flags with their stations."""
    if rows.empty:
        return []
    skip = workspace.project.quality.skip
    rows = rows.assign(month=None).sort_values(["station_id", "load", "year"], ignore_index=True)
    impossible = _is_impossible(rows) & ("physical_range" not in skip)
    _account_for(workspace, rows[impossible], rows["source"].value_counts())
    is_used = rows["value"].notna() & ~impossible
    used = rows[is_used]
    units = used["load"].map({load: quantity.unit for load, quantity in QUANTITIES.items()})
    workspace.add(MAXIMA, used.assign(time=None, unit=units, report_spacing_h=None)[MAXIMA.names])
    reasons = np.where(impossible, "its value is physically impossible", "no value is given")
    workspace.add(DROPPED_BLOCKS, rows.assign(reason=reasons).loc[~is_used, DROPPED_BLOCKS.names])
    workspace.add(STATION_LOADS, listed := _station_loads(rows, is_used, workspace.project.loads))
    for message in record_cautions(used, None, listed):
        workspace.warn(message)
    return [
        *_flags(rows[impossible], "physical_range", "set_aside", "is physically impossible"),
        *_flags(_outliers(used, skip), "outlier", "doubted", "lies far beyond the station's others"),
    ]


def _station_loads(rows: pd.DataFrame, is_used: "pd.Series[bool]", loads: LoadsSettings) -> pd.DataFrame:
    years = is_used.astype(float).groupby([rows["station_id"], rows["load"]]).sum()
    table = years.rename("observed_years").reset_index()
    by_peaks = [load for load in table["load"].unique() if loads.fit_settings(load).uses_peaks]
    status = np.select(
        [table["load"].isin(by_peaks), years == 0], [_NO_PEAKS, "no usable value is given"], "ok"
    )
    return table.assign(blocks_per_year=1, status=status)


def beside_records(rows: pd.DataFrame, reduced: dict[str, list[Rows]]) -> dict[str, list[Rows]]:
    """The rows made from records, less those which only say that a ready-made load has no records."""
    given = rows.drop_duplicates(["station_id", "load"])
    for station_id, load, source in given[["station_id", "load", "source"]].itertuples(index=False):
        own = [each for each in reduced.get(station_id, []) if np.all(each.columns.get("load") == load)]
        if any(each.table == MAXIMA.name and each.size for each in own):
            cause = f"[[records]] also gives {load} at {station_id}, and the two are not mixed."
            raise InputError.at(source, f"{cause} Leave the station out of one of them.")
        if own:
            reduced[station_id] = [each for each in reduced[station_id] if not any(each is o for o in own)]
    return reduced


def _is_impossible(rows: pd.DataFrame) -> "pd.Series[bool]":
    bounds = {load: np.array([0 if q.is_positive else -np.inf, np.inf]) for load, q in QUANTITIES.items()}
    bounds |= {
        load: in_load_unit(np.array(PHYSICAL_RANGE[variable]), VARIABLE_UNITS[variable], load)
        for load in rows["load"].unique()
        if (variable := QUANTITIES[load].checked_variable)
    }
    low, high = (rows["load"].map({load: ends[k] for load, ends in bounds.items()}) for k in (0, 1))
    return (rows["value"] < low) | (rows["value"] > high)


def _account_for(workspace: Workspace, impossible: pd.DataFrame, sizes: "pd.Series[int]") -> None:
    """A few impossible values, or one code many times, are left out. More mean that the unit is wrong."""
    for source, values in impossible.groupby("source")["value"]:
        if values.nunique() >= _LEAST_DISTINCT and len(values) > _SHARE_IMPOSSIBLE * sizes[str(source)]:
            cause = f"{len(values):,} of its {sizes[str(source)]:,} values are physically impossible."
            raise InputError.at(str(source), f"{cause} Check unit and column under [[maxima]].")
        workspace.warn(f"{source}: physically impossible values are left out, {len(values):,} in all.")


def _outliers(rows: pd.DataFrame, skip: Collection[str]) -> pd.DataFrame:
    far = np.zeros(len(rows), dtype=bool)
    values, loads = rows["value"].to_numpy(), rows["load"].tolist()
    for at in rows.groupby(["station_id", "load"]).indices.values() if "outlier" not in skip else ():
        quantity = QUANTITIES[loads[at[0]]]
        peaks = quantity.sign * values[at]
        if quantity.measure and quantity.measure.unit == "m/s":  # The check is made for speeds.
            peaks = np.sqrt(np.abs(peaks))
        far[at] = peaks > fence(np.sort(peaks), quantity.checked_variable)
    return rows[far]


def _flags(rows: pd.DataFrame, check: Check, action: Action, why: str) -> Iterator[tuple[str, Flag]]:
    no_time = np.array(["NaT"], "datetime64[s]")
    for station_id, load, year, value in rows[["station_id", "load", "year", "value"]].itertuples(
        index=False
    ):
        which = "this extreme" if pd.isna(year) else f"the extreme of {year}"
        yield station_id, Flag(load, check, action, f"{which} {why}", no_time, np.array([value]))
