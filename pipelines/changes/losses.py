"""What an earlier run had that a later one lacks: loads, maps, stations, records and years."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import QUANTITIES, family_of
from loadatlas.outputs.store.reading import RunTables
from loadatlas.outputs.tables.changes import LOSSES
from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.changes.causes import Provenance
from loadatlas.pipelines.changes.differences import KEYS, in_space, notably_differ, values_at_stations
from loadatlas.wording import some

WHOLE = ("load", "map")
"""The kinds of loss that keep a run from being published, whatever the limits."""

Loss = tuple[str, str | None, str | None, str]

_INPUTS = ("records", "maxima", "station_values")
_BLOCK = [*KEYS, "year", "month"]
_MOVED_KM = 1
_RAISED_M = 50
# Publishers withdraw a few values now and then.
_SHARE_WITHDRAWN = 0.01


def losses_between(old: RunTables, new: RunTables, provenance: Provenance) -> pd.DataFrame:
    before, now = values_at_stations(old).dropna(subset="value"), values_at_stations(new)
    valued = now.dropna(subset="value")
    gone = set(before["load"]) - set(valued["load"])
    dropped = {load for load in gone if _is_dropped(load, provenance, is_tried=load in set(now["load"]))}
    rows: list[Loss] = [
        ("load", None, load, f"No station has a {load} value any more.") for load in sorted(gone - dropped)
    ]
    rows += _maps(old, new, provenance, gone)
    left = before[~before["load"].isin(gone)].merge(valued[KEYS], how="left", indicator=True)
    left = left[left["_merge"] == "left_only"]
    rows += [
        ("station", station_id, load, f"it had {_quantity(value, unit)}, and has no value now")
        for station_id, load, value, unit in left[[*KEYS, "value", "unit"]].itertuples(index=False)
    ]
    rows += _positions(old, new)
    # Where a station's files are as they were, its other years come from settings or software.
    if provenance.inputs and (touched := _with_other_files(old, new, provenance)):
        rows += _records(old, new, touched)
        rows += _blocks(old, new, valued.loc[valued["station_id"].isin(touched), KEYS])
    return pd.DataFrame(rows, columns=LOSSES.names, dtype="str")


def _quantity(value: float, unit: str) -> str:
    return f"{shown(value)} {unit}".removesuffix(" 1")


def _is_dropped(load: str, provenance: Provenance, *, is_tried: bool) -> bool:
    """Whether a change of the project file explains why no station has the load."""
    family = family_of(load)
    own = (f"loads.{family}",) if family else ("loads", "materials", "targeted_loads", "towers")
    if is_tried:
        return provenance.has_setting_under(*own, *_INPUTS, "quality", or_path=True)
    return provenance.has_setting_under(*own, *_INPUTS, "loads", or_path=True)


def _maps(old: RunTables, new: RunTables, provenance: Provenance, gone: set[str]) -> Iterator[Loss]:
    if not old.has("map_layers"):
        return
    layers = new.table("map_layers") if new.has("map_layers") else pd.DataFrame(columns=["load", "status"])
    statuses = dict(zip(layers["load"], layers["status"], strict=True))
    is_reset = provenance.has_setting_under("map")
    for load in old.table("map_layers").query("status == 'ok'")["load"]:
        status = statuses.get(load)
        if status == "ok":
            if not is_reset and _are_apart(_mapped_stations(old, load), _mapped_stations(new, load)):
                cause = "its stations now lie in another region. Check their latitudes and longitudes."
                yield "map", None, load, f"The {load} map is lost: {cause}"
        elif load in gone:
            continue  # The load's own row says so, unless the settings dropped it.
        elif status is not None:
            yield "map", None, load, f"The {load} map is lost: {status}"
        elif not provenance.has_setting_under("map", "loads", *_INPUTS):
            yield "map", None, load, f"The {load} map is lost."


def _mapped_stations(run: RunTables, load: str) -> pd.DataFrame:
    zones = run.table("station_zones")
    return run.table("stations").merge(zones.loc[zones["load"] == load, ["station_id"]])


def _are_apart(one: pd.DataFrame, other: pd.DataFrame) -> bool:
    """Whether the boxes around two sets of stations have nothing in common."""
    a, b = (each[["latitude", "longitude"]] for each in (one, other))
    return bool(((a.min() > b.max()) | (b.min() > a.max())).any())


def _positions(old: RunTables, new: RunTables) -> Iterator[Loss]:
    if not (old.has("stations") and new.has("stations")):
        return
    before = old.table("stations").dropna(subset=["latitude", "longitude"]).set_index("station_id")
    now = new.table("stations").set_index("station_id")
    before = before[before.index.isin(now.index)]
    now = now.loc[before.index]
    moved_km = np.linalg.norm(in_space(now) - in_space(before), axis=1)
    heights = zip(before["elevation_m"], now["elevation_m"], strict=True)
    for station_id, km, (was_m, is_m) in zip(before.index, moved_km, heights, strict=True):
        if np.isnan(km):
            yield "position", station_id, None, "it has no position now"
        elif km > _MOVED_KM:
            yield "position", station_id, None, f"it has moved by about {km:,.0f} km"
        elif not np.isnan(was_m) and not abs(is_m - was_m) <= _RAISED_M:
            now_m = "not known" if np.isnan(is_m) else f"{is_m:.0f} m"
            yield "position", station_id, None, f"its elevation was {was_m:.0f} m and is {now_m}"


def _with_other_files(old: RunTables, new: RunTables, provenance: Provenance) -> set[str]:
    """The stations that have or had values in a file that is new, changed or gone."""
    tables = [run.table("station_files") for run in (old, new) if run.has("station_files")]
    return {name for files in tables for name in files["station_id"][files["path"].isin(provenance.inputs)]}


def _records(old: RunTables, new: RunTables, stations: set[str]) -> Iterator[Loss]:
    """The series that end earlier than they did, or have clearly fewer values."""
    if not (old.has("station_files") and new.has("station_files")):
        return
    before, now = (
        files[files["station_id"].isin(stations)]
        .groupby(["station_id", "variable"], as_index=False)
        .agg(count=("n_values", "sum"), end=("last_time", "max"))
        for files in (old.table("station_files"), new.table("station_files"))
    )
    before = before[before["station_id"].isin(now["station_id"])]
    both = before.merge(now, on=["station_id", "variable"], how="left").fillna({"count_y": 0})
    ends_earlier = both["end_y"] < both["end_x"]
    shorter = both[ends_earlier | (both["count_y"] < (1 - _SHARE_WITHDRAWN) * both["count_x"])]
    for station_id, variable, had, ended, has, ends in shorter.itertuples(index=False):
        end = f", and ends on {ends:%Y-%m-%d}, not {ended:%Y-%m-%d}" if ends < ended else ""
        yield "record", station_id, variable, f"it has {has:,.0f} values where it had {had:,}{end}"


def _blocks(old: RunTables, new: RunTables, fitted: pd.DataFrame) -> Iterator[Loss]:
    """The maxima that are gone or have other values, for these stations and loads."""
    if not (old.has("maxima") and new.has("maxima")):
        return
    before, now = (
        run.table("maxima").merge(fitted).dropna(subset="year").drop_duplicates(_BLOCK) for run in (old, new)
    )
    both = before.merge(now[[*_BLOCK, "time", "value"]], on=_BLOCK, how="left", suffixes=("", "_now"))
    for (station_id, load), rows in both[both["value_now"].isna()].groupby(KEYS):
        yield "years", str(station_id), str(load), f"no maximum any more for {_years(rows)}"
    # The newest block may have counted before it was over, and have met a greater extreme since.
    is_newest = ~both.sort_values(_BLOCK).duplicated(KEYS, keep="last").sort_index()
    went_on = is_newest & (both["time_now"] > both["time"]) & _is_more_extreme(both)
    is_other = both["value_now"].notna() & notably_differ(both["value"], both["value_now"], both["unit"])
    for (station_id, load), rows in both[is_other & ~went_on].groupby(KEYS):
        most = rows.iloc[int((rows["value_now"] - rows["value"]).abs().argmax())]
        was, now_is = shown(most["value"]), shown(most["value_now"])
        change = f"{most['year']} went from {was} to {now_is} {most['unit']}"
        yield "history", str(station_id), str(load), f"other maxima for {_years(rows)}; that of {change}"


def _is_more_extreme(both: pd.DataFrame) -> "pd.Series[bool]":
    signs = both["load"].map({load: quantity.sign for load, quantity in QUANTITIES.items()}).astype(float)
    return signs * (both["value_now"] - both["value"]) > 0


def _years(rows: pd.DataFrame) -> str:
    years = sorted(set(rows["year"].astype(int)))
    return some(years) if len(years) <= 3 else f"{len(years)} years from {years[0]} to {years[-1]}"
