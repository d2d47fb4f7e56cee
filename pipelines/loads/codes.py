"""The table of design values by DBN V.1.2-2 and by Eurocode, for stations or for one site."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from loadatlas.design.loads.en1991.snow import HIGHEST_SITE_M
from loadatlas.design.loads.provisions import DBN, EUROCODE, Provision, Sites, provisions
from loadatlas.outputs.tables.design import DESIGN_VALUES
from loadatlas.pipelines.base.catalogue import CHARACTERISTIC_YEARS, QUANTITIES
from loadatlas.pipelines.loads.values.derived import DESIGN_CONVERSIONS
from loadatlas.pipelines.project.settings.loads import TIME_SHARE, LoadsSettings, SnowSettings, WindSettings
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError

_KEY = ["station_id", "load"]
_ABOVE_SCOPE = f"EN 1991-1-3 leaves sites above {HIGHEST_SITE_M:g} m to the national annex"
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
    for source, load, formula in DESIGN_CONVERSIONS:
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
    if not isinstance(settings, SnowSettings | WindSettings):
        return provisions(load, periods, TIME_SHARE)
    given = {str(key): factor for key, factor in settings.code_factors.items()}
    return [_overridden(each, given) for each in provisions(load, periods, settings.time_share)]


def _overridden(provision: Provision, given: Mapping[str, float]) -> Provision:
    key = f"{'dbn' if provision.code == DBN else 'eurocode'}_{provision.kind}"
    if key not in given:
        return provision
    return replace(provision, factor=lambda _: given[key], note="factor set in the project file")


def _cells(provision: Provision, load: str, sites: Sites, status: np.ndarray) -> dict[str, np.ndarray]:
    try:
        factor, gap = np.asarray(provision.factor(sites), dtype=float), provision.gap
    except RefusalError as refusal:
        factor, gap = np.array(np.nan), str(refusal)
    note = _text(provision.note)
    if provision.code == EUROCODE and load == "snow":
        above = _text("; ".join(filter(None, (_ABOVE_SCOPE, provision.note))))
        note = np.where(sites.elevation_m > HIGHEST_SITE_M, above, note)
    return {
        "code": _text(provision.code),
        "load": _text(load),
        "kind": _text(provision.kind),
        "return_period_years": np.array(provision.return_period_years, dtype=float),
        "time_share": np.array(provision.time_share),
        "value": np.where(status == "ok", sites.characteristic * provision.scale * factor, np.nan),
        "unit": _text(QUANTITIES[load].unit),
        "code_factor": factor,
        "clause": _text(provision.clause),
        "note": note,
        "status": np.where((status == "ok") & np.isnan(factor), _text(gap), status),
    }


def _text(text: str) -> np.ndarray:
    return np.array(text, dtype=object)
