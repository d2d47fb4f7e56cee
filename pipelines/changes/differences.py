"""Which values differ between two runs, at the stations and over the maps."""

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from loadatlas.constants import EARTH_RADIUS_KM
from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.workspace.grids import coarse_batches, grid_stride
from loadatlas.stats.arrays import BoolArray, FloatArray

CELSIUS = "°C"
KEYS = ["station_id", "load"]
_ROUNDING = 1e-9
# Any change at one station moves a whole surface a little; smaller changes than these add no area.
_NOTABLE_SHARE = 0.01
_NOTABLE_CELSIUS = 0.1
_MOST_GRID_ROWS = 1_500_000
"""The areas of a larger grid are estimated from an even sample of its cells."""
_CELL_COLUMNS = ["latitude", "longitude", "area_km2", "value", "zone_value"]


def differ(before: pd.Series, now: pd.Series, *, share: float = _ROUNDING, amount: float = 0.0) -> BoolArray:
    """Where two columns of numbers differ. A value that came or went differs."""
    old, new = before.to_numpy(float), now.to_numpy(float)
    return ~np.isclose(new, old, rtol=share, atol=amount, equal_nan=True)


def notably_differ(before: pd.Series, now: pd.Series, units: pd.Series | str) -> BoolArray:
    """Where values differ by over 1 %, or temperatures by over 0.1 °C."""
    in_degrees = differ(before, now, share=0, amount=_NOTABLE_CELSIUS)
    return np.where(units == CELSIUS, in_degrees, differ(before, now, share=_NOTABLE_SHARE))


def station_changes(old: RunTables, new: RunTables) -> pd.DataFrame:
    before = values_at_stations(old).rename(columns=lambda name: name if name in KEYS else f"previous_{name}")
    both = values_at_stations(new).merge(before, on=KEYS, how="outer")
    both["unit"] = both["unit"].fillna(both.pop("previous_unit"))
    rezoned = differ(both["previous_zone_value"], both["zone_value"])
    return both[differ(both["previous_value"], both["value"]) | rezoned].assign(kind="station")


def values_at_stations(run: RunTables) -> pd.DataFrame:
    types = {"station_id": "str", "load": "str", "value": "float64", "unit": "str"}
    parts = [pd.DataFrame(columns=list(types)).astype(types)]
    if run.has("station_values"):
        values = run.table("station_values")
        parts.append(values.loc[values["return_period_years"] == CHARACTERISTIC_YEARS, list(types)])
    if run.has("station_layers"):
        parts.append(run.table("station_layers")[list(types)])
    values = pd.concat(parts, ignore_index=True).drop_duplicates(KEYS, keep="last")
    if not run.has("station_zones"):
        return values.assign(zone_value=np.nan)
    return values.merge(run.table("station_zones")[[*KEYS, "zone_value"]], on=KEYS, how="left")


def area_changes(old: RunTables, new: RunTables) -> pd.DataFrame:
    """One row for each load whose map differs, came or went."""
    # One stride for both, or two grids of nearly one size would be compared at different cells.
    stride = max((grid_stride(run, _MOST_GRID_ROWS) for run in (old, new) if run.has("grid")), default=1)
    (before, old_units), (now, new_units) = _grids(old, stride), _grids(new, stride)
    units = old_units | new_units
    rows = [_area_change(load, units[load], before.get(load), now.get(load)) for load in now | before]
    changed = [row for row in rows if row["changed_area_km2"] or row["rezoned_area_km2"]]
    return pd.DataFrame(changed).assign(kind="area")


def _grids(run: RunTables, stride: int) -> tuple[dict[str, pd.DataFrame], dict[str, str]]:
    """The cells and the unit of each load."""
    parts: dict[str, list[pd.DataFrame]] = {}
    units: dict[str, str] = {}
    for batch in coarse_batches(run, stride) if run.has("grid") else ():
        for load in batch["load"].unique().to_pylist():
            own = batch.filter(pc.equal(batch["load"], load))
            parts.setdefault(load, []).append(own.select(_CELL_COLUMNS).to_pandas())
            units[load] = own["unit"][0].as_py()
    return {load: pd.concat(parts.pop(load), ignore_index=True) for load in sorted(parts)}, units


def _area_change(
    load: str, unit: str, before: pd.DataFrame | None, now: pd.DataFrame | None
) -> dict[str, object]:
    cells = _paired_cells(before, now)
    area = cells["area_km2"]
    moved = notably_differ(cells["previous_value"], cells["value"], unit)
    rezoned = differ(cells["previous_zone_value"], cells["zone_value"])
    most = cells.iloc[int((cells["value"] - cells["previous_value"]).abs().fillna(-1).argmax())]
    return {
        "load": load,
        "unit": unit,
        "previous_value": most["previous_value"],
        "value": most["value"],
        "changed_area_km2": area[moved].sum(),
        "rezoned_area_km2": area[rezoned].sum(),
        "rezoned_area_percent": 100 * area[rezoned].sum() / area.sum(),
    }


def _paired_cells(before: pd.DataFrame | None, now: pd.DataFrame | None) -> pd.DataFrame:
    """Every cell that either run mapped, with its values then and now."""
    if before is None:
        assert now is not None
        return now.assign(previous_value=np.nan, previous_zone_value=np.nan)
    gone = before.assign(
        previous_value=before["value"],
        previous_zone_value=before["zone_value"],
        value=np.nan,
        zone_value=np.nan,
    )
    if now is None:
        return gone
    matched = _at_the_same_places(before, now)
    paired = now.assign(previous_value=matched["value"], previous_zone_value=matched["zone_value"])
    is_gone = _at_the_same_places(now, before)["latitude"].isna()
    return pd.concat([paired, gone[is_gone]], ignore_index=True) if is_gone.any() else paired


def _at_the_same_places(grid: pd.DataFrame, places: pd.DataFrame) -> pd.DataFrame:
    """The cell of ``grid`` under each of ``places``; an empty row where it has none."""
    if grid[["latitude", "longitude"]].equals(places[["latitude", "longitude"]]):
        return grid
    from scipy.spatial import KDTree

    reach_km = float(np.sqrt(grid["area_km2"].max()))
    _, nearest = KDTree(in_space(grid)).query(in_space(places), distance_upper_bound=reach_km)
    return grid.reindex(np.atleast_1d(nearest)).reset_index(drop=True)


def in_space(cells: pd.DataFrame) -> FloatArray:
    """Latitudes and longitudes as points in space, in km."""
    north, east = np.radians(cells[["latitude", "longitude"]].to_numpy(float)).T
    axes = (np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north))
    return np.column_stack([EARTH_RADIUS_KM * axis for axis in axes])
