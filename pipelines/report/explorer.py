"""The data behind the interactive map and the list of stations."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from loadatlas.datasets.geography.names import FIRST_LETTERS, PLAIN_LETTERS
from loadatlas.outputs.figures.zone_colours import zone_colours
from loadatlas.outputs.report.document import Explorer
from loadatlas.outputs.report.packing import as_shown, pack
from loadatlas.outputs.tables.committee import CODE_ZONES
from loadatlas.outputs.tables.fits import STATION_VALUES
from loadatlas.outputs.tables.loads import MAXIMA
from loadatlas.outputs.tables.maps import GRID, MAP_LAYERS, MAP_VALIDATION, ZONES
from loadatlas.pipelines.report.contents import METHOD_TITLES, Contents
from loadatlas.pipelines.report.stations import CURVE_PERIODS, station_tables
from loadatlas.pipelines.workspace.grids import coarse_grid

MOST_GRID_ROWS = 600_000
"""Cells times quantities. A finer grid is thinned, which keeps the page small."""

_SPELLING = {"letters": PLAIN_LETTERS, "first_letters": FIRST_LETTERS}
"""With these the page compares names as ``name_key`` does."""
_RAMP_STOPS = 7
_SHOWN = frozenset({"value", "lower", "upper", "code_value", "characteristic", "change"})


def explorer_of(contents: Contents, manifest: Mapping[str, Any]) -> Explorer:
    frames: dict[str, pd.DataFrame] = {}
    places: dict[str, Any] = {}
    layout, site, has_stations, is_located = None, None, not contents.characteristic.empty, False
    if has_stations:
        frames = station_tables(contents)
        is_located = frames["stations"][["latitude", "longitude"]].dropna().drop_duplicates().shape[0] > 1
    if contents.tables.has(GRID.name):
        # Their libraries are slow to load.
        from loadatlas.pipelines.report.places import place_data, place_tables
        from loadatlas.pipelines.report.site.maps import site_data

        layout, surfaces = _grid(contents)
        frames |= surfaces | place_tables(contents)
        site, places = site_data(contents, manifest), place_data(contents)
    data = {
        "simulated": bool(manifest.get("simulated")),
        "name": manifest.get("name", ""),
        "run_id": manifest.get("run_id", ""),
        "site": site,
        "spelling": _SPELLING,
        **places,
        "loads": _loads(contents),
        "grid": layout,
        "curve_periods": CURVE_PERIODS,
        "tables": {name: pack(_rounded(frame)) for name, frame in frames.items() if len(frame)},
    }
    return Explorer(data, is_located or layout is not None, has_stations, _facts(contents), site is not None)


def _facts(contents: Contents) -> tuple[str, ...]:
    counts = {
        "station": contents.characteristic["station_id"].nunique(),
        "map": int((contents[MAP_LAYERS]["status"] == "ok").sum()),
    }
    facts = [f"{count:,} {noun}{'s' * (count > 1)}" for noun, count in counts.items() if count]
    if len(years := contents[MAXIMA]["year"].dropna()):
        facts.append(f"records from {years.min():.0f} to {years.max():.0f}")
    return tuple(facts)


def _rounded(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.assign(
        **{name: as_shown(frame[name].to_numpy(float)) for name in frame.columns if name in _SHOWN}
    )


def _grid(contents: Contents) -> tuple[dict[str, float], dict[str, pd.DataFrame]]:
    """The layout of the grid, its cells, and each quantity's values in the order of the cells."""
    (grid, stride), layers = coarse_grid(contents.tables, MOST_GRID_ROWS), contents[MAP_LAYERS]
    layer = layers[layers["status"] == "ok"].iloc[0]
    layout = {
        **{name: float(layer[name]) for name in ("south", "west")},
        **{name: float(layer[name]) * stride for name in ("latitude_step", "longitude_step")},
        **{name: math.ceil(layer[name] / stride) for name in ("n_rows", "n_columns")},
    }
    surfaces = grid[["value", "upper", "extrapolated"]].groupby(grid["load"], sort=False)
    frames = {f"grid/{load}": surface for load, surface in surfaces}
    cells = grid.loc[next(iter(frames.values())).index, ["row", "column", "elevation_m"]]
    frames["cells"] = cells.assign(row=cells["row"] // stride, column=cells["column"] // stride)
    return layout, frames


def _loads(contents: Contents) -> list[dict[str, Any]]:
    layers = {layer["load"]: layer for layer in contents[MAP_LAYERS].to_dict("records")}
    with_period, with_stations = (
        set(each["load"].unique()) for each in (contents[STATION_VALUES], contents.characteristic)
    )
    loads = []
    for name, quantity in contents.quantities.items():
        status = layers[name]["status"] if name in layers else ""
        loads.append(
            {
                "name": name,
                "title": quantity.title,
                "unit": quantity.unit,
                "is_minimum": quantity.is_minimum,
                "is_designed_with": quantity.is_designed_with,
                "is_return_level": quantity.is_return_level,
                "has_period": name in with_period,
                "has_stations": name in with_stations,
                "ramp": zone_colours(quantity.colours, _RAMP_STOPS),
                "map": _map(contents, name, layers[name]) if status == "ok" else None,
                "no_map": "" if status == "ok" else status,
            }
        )
    return loads


def _map(contents: Contents, load: str, layer: dict[Any, Any]) -> dict[str, Any]:
    zones, ramp = contents[ZONES], contents.quantities[load].colours
    zones = zones[zones["load"] == load].sort_values("zone")
    zones = zones.assign(
        colour=zone_colours(ramp, len(zones)), area_share=zones["area_km2"] / zones["area_km2"].sum()
    ).rename(columns={"zone_value": "value"})
    return {
        "method": METHOD_TITLES.get(layer["method"], layer["method"]),
        "probability": layer["probability"],
        "n_stations": int(layer["n_stations"]),
        "zones": zones[["zone", "value", "colour", "area_share", "n_stations"]].to_dict("records"),
        "code_zones": _code_zones(contents, load),
        **_scores(contents, load),
    }


def _code_zones(contents: Contents, load: str) -> list[dict[Any, Any]]:
    zones = contents[CODE_ZONES]
    zones = zones.loc[zones["load"] == load].sort_values("code_zone")[["code_zone", "formula"]]
    colours = zone_colours(contents.quantities[load].colours, len(zones)) if len(zones) else []
    return zones.assign(colour=colours).to_dict("records")


def _scores(contents: Contents, load: str) -> dict[str, float]:
    """The published map's cross-validation, if it has one."""
    scores = contents[MAP_VALIDATION]
    scores = scores.loc[(scores["load"] == load) & scores["adopted"], ["mae", "coverage"]].dropna()
    if scores.empty:
        return {}
    mae, coverage = scores.iloc[0]
    return {"mae": float(f"{mae:.3g}"), "coverage": round(float(coverage), 2)}
