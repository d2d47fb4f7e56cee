"""Each load's design values as functions of its characteristic value, so that the page knows no code.

Most are a factor. The rest are tabulated on a ladder of values, between which the page interpolates.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.pipelines.maps.atlas import Atlas
from loadatlas.pipelines.maps.sites.details import design_values_of
from loadatlas.stats.arrays import BoolArray, FloatArray

_RUNGS = (1, 1.2, 1.4, 1.6, 1.8, 2, 2.4, 2.8, 3.2, 3.6, 4, 4.5, 5, 6, 7, 8, 9)
_LOADS = np.append(0, np.outer(10.0 ** np.arange(-1, 6), _RUNGS).round(6))
_TEMPERATURES = np.sort(np.append(np.arange(-100.0, 101, 20), [-1e-3, -0.01, 0.01, 1e-3]))
_HEIGHTS_M = np.arange(-500.0, 9001, 100)
"""A code's factor may change above any of these."""
_LABELS = ["code", "kind", "return_period_years", "time_share", "unit", "clause"]


def design_data(atlas: Atlas, manifest: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """By load: its ladder, the tops of its bands of height, and the rows of each band.

    The last band is that of an unknown height.
    """
    ladders = {load: _LOADS if QUANTITIES[load].is_positive else _TEMPERATURES for load in atlas.loads}
    by_height = _design(atlas, manifest, {load: each[-1:] for load, each in ladders.items()}, _HEIGHTS_M)
    tops_m = np.append(_HEIGHTS_M[:-1][_changes(by_height)], _HEIGHTS_M[-1])
    design = _design(atlas, manifest, ladders, np.append(tops_m, np.nan))
    return {
        str(load): {
            "ladder": ladders[str(load)].tolist(),
            "tops_m": tops_m.tolist(),
            "rows": [_row(rows, ladders[str(load)]) for _, rows in of_load.groupby("row")],
        }
        for load, of_load in design.groupby("load")
    }


def _design(
    atlas: Atlas, manifest: Mapping[str, Any], values: Mapping[str, FloatArray], heights_m: FloatArray
) -> pd.DataFrame:
    """Of every value at every height, by height first. ``row`` numbers a site's design values."""
    sites = pd.concat(
        pd.DataFrame(
            {
                "point": np.arange(len(each) * len(heights_m)),
                "load": load,
                "characteristic": np.tile(each, len(heights_m)),
                "elevation_m": np.repeat(heights_m, len(each)),
                "status": "ok",
            }
        )
        for load, each in values.items()
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        design = design_values_of(atlas, sites, manifest)
    return design.assign(row=design.groupby(["load", "point"]).cumcount())


def _changes(by_height: pd.DataFrame) -> BoolArray:
    """Whether anything differs between each height and the next."""
    said = by_height[["value", "note", "status"]].fillna({"value": np.inf}).to_numpy()
    said = said.reshape(len(_HEIGHTS_M), said.size // len(_HEIGHTS_M))
    return np.asarray((said[1:] != said[:-1]).any(axis=1))


def _row(rows: pd.DataFrame, ladder: FloatArray) -> dict[str, Any]:
    values, notes, statuses = (
        rows[name].to_numpy().reshape(-1, len(ladder)) for name in ("value", "note", "status")
    )
    first = rows.iloc[0]
    return {
        "quantity": first["quantity"],
        "title": QUANTITIES[first["quantity"]].title,
        **{name: first[name] for name in _LABELS},
        "bands": [
            {"note": note[-1], "gap": next((each for each in status if each != "ok"), "")}
            | _function(value.astype(float), ladder)
            for value, note, status in zip(values, notes, statuses, strict=True)
        ],
    }


def _function(values: FloatArray, ladder: FloatArray) -> dict[str, Any]:
    factor = values[-1] / ladder[-1]
    is_proportional = np.allclose(values, factor * ladder, rtol=1e-12, atol=0, equal_nan=True)
    return {"factor": factor} if is_proportional else {"values": values.tolist()}
