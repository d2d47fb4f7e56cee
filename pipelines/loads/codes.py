"""The table of design values by each code, for stations or for one site."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, QUANTITIES, conversions
from loadatlas.design.loads.provisions import Provision, Sites, apply, provisions
from loadatlas.outputs.tables.design import DESIGN_VALUES
from loadatlas.pipelines.project.settings.loads import (
    TIME_SHARE,
    DesignSettings,
    LoadsSettings,
)
from loadatlas.stats.arrays import FloatArray

_KEY = ["station_id", "load"]
_SITE_COLUMNS = [name for name in DESIGN_VALUES.names if name not in ("station_id", "own_factor")]


def site_design_values(
    values: Mapping[str, float],
    elevation_m: float | None = None,
    return_periods: Sequence[float] = (50, 100),
    loads: LoadsSettings | None = None,
) -> pd.DataFrame:
    """The design values that follow from 50-year values, given by load, at one site.

    The values are taken to hold the site's altitude already. A row that a code's tables do not cover
    has no value, and the reason in ``status``.
    """
    known = {load: float(value) for load, value in values.items() if np.isfinite(value)}
    for source, load, formula in conversions(for_design=True):
        if source in known:
            known.setdefault(load, float(formula(np.array(known[source]))))
    site = pd.DataFrame({"load": list(known), "value": list(known.values())})
    site = site.assign(station_id="", elevation_m=elevation_m, variation=np.nan, status="ok")
    return design_rows(site, loads or LoadsSettings(), return_periods)[_SITE_COLUMNS]


def design_rows(
    characteristic: pd.DataFrame, loads: LoadsSettings, return_periods: Sequence[float] | None = None
) -> pd.DataFrame:
    """The rows of ``design_values``, with ``own_factor`` empty.

    ``characteristic`` has station_id, load, value, status, elevation_m and variation.
    """
    parts: list[dict[str, np.ndarray]] = []
    for name, rows in characteristic.groupby("load", sort=False):
        load = str(name)
        sites = Sites(*(rows[column].to_numpy(float) for column in ("value", "elevation_m", "variation")))
        ids, status = rows["station_id"].to_numpy(object), rows["status"].to_numpy(object)
        for provision in _provisions(load, loads, return_periods):
            cells = _cells(provision, load, sites, status) | {
                "station_id": ids,
                "own_factor": np.array(np.nan),
            }
            parts.append({column: np.broadcast_to(cell, len(rows)) for column, cell in cells.items()})
    columns = {
        name: np.concatenate([part[name] for part in parts] or [np.empty(0)]) for name in DESIGN_VALUES.names
    }
    return pd.DataFrame(columns).sort_values(["station_id", "code"], kind="stable", ignore_index=True)


def own_factors(rows: pd.DataFrame, values: pd.DataFrame, process: pd.DataFrame | None) -> pd.Series:
    """For each design row, the station's own counterpart over its 50-year value.

    That is the fitted level for a return period, and the process model's value otherwise.
    """
    levels = values.drop_duplicates([*_KEY, "return_period_years"]).set_index([*_KEY, "return_period_years"])
    keys = rows[_KEY].assign(years=rows["return_period_years"])
    own = _looked_up(levels["value"], keys)
    if process is not None:
        lasting = process[process["kind"] != "limit"].set_index([*_KEY, "kind"])["value"]
        own = np.where(np.isnan(own), _looked_up(lasting, rows[[*_KEY, "kind"]]), own)
    characteristic = _looked_up(levels["value"], keys.assign(years=CHARACTERISTIC_YEARS))
    return pd.Series(own / np.where(characteristic == 0, np.nan, characteristic), rows.index)


def _looked_up(values: pd.Series, keys: pd.DataFrame) -> FloatArray:
    return values.reindex(pd.MultiIndex.from_frame(keys)).to_numpy(float)


def _provisions(load: str, loads: LoadsSettings, return_periods: Sequence[float] | None) -> list[Provision]:
    settings = loads.fit_settings(load)
    periods = return_periods or settings.return_periods
    if not isinstance(settings, DesignSettings):
        return provisions(load, periods, TIME_SHARE)
    return provisions(load, periods, settings.time_share, settings.code_factors)


def _cells(provision: Provision, load: str, sites: Sites, status: np.ndarray) -> dict[str, np.ndarray]:
    applied = apply(provision, sites)
    return {
        "code": _text(provision.code),
        "load": _text(load),
        "kind": _text(provision.kind),
        "return_period_years": np.array(provision.return_period_years, dtype=float),
        "time_share": np.array(provision.time_share),
        "value": np.where(status == "ok", applied.value, np.nan),
        "unit": _text(QUANTITIES[load].unit),
        "code_factor": applied.factor,
        "clause": _text(provision.clause),
        "note": applied.note,
        "status": np.where((status == "ok") & np.isnan(applied.factor), _text(applied.gap), status),
    }


def _text(text: str) -> np.ndarray:
    return np.array(text, dtype=object)
