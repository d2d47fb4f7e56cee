"""Ready-made wind maxima under the corrections of ``[loads.wind]``, as records are."""

import numpy as np
import pandas as pd

from loadatlas.design.loads.dbn2006.wind import pressure_pa, speed_mps
from loadatlas.pipelines.loads.wind import CORRECTED, exposure_factors
from loadatlas.pipelines.project.settings.loads import WindSettings

_MEANS = ("wind", "wind_speed")


def standard_winds(rows: pd.DataFrame, settings: WindSettings) -> pd.DataFrame:
    """The rows of ``read_maxima``, with their winds as 10-minute means at 10 m over open terrain."""
    rows = _with_means_of_gusts(rows, settings)
    is_wind = rows["load"].isin([*_MEANS, "ice_wind"]).to_numpy()
    exposure = np.ones(len(rows))
    for station_id, own in rows[is_wind].groupby("station_id"):
        # A year goes by the anemometer of its middle, and a value without a year by the latest.
        middle = own["year"].fillna(9999).to_numpy(np.int64) * 12 + 6 - 1970 * 12
        time = middle.astype("datetime64[M]").astype("datetime64[s]")
        exposure[own.index] = exposure_factors(str(station_id), time, settings)
    averaging = np.where(is_wind & (rows["derived"] == ""), settings.averaging_factor or 1.0, 1.0)
    rows["value"] *= (averaging * exposure) ** np.where(rows["load"] == "wind_speed", 1, 2)
    rows.loc[averaging != 1, "derived"] = f"means times {settings.averaging_factor}"
    rows.loc[exposure != 1, "derived"] = (rows["derived"] + f"; {CORRECTED}").str.removeprefix("; ")
    if settings.fit_to == "speed":
        pressures = rows["load"] == "wind"
        rows.loc[pressures, "value"] = np.sign(rows["value"]) * speed_mps(rows["value"].abs())
        rows.loc[pressures, "load"] = "wind_speed"
    return rows


def _with_means_of_gusts(rows: pd.DataFrame, settings: WindSettings) -> pd.DataFrame:
    if not settings.gust_factor:
        return rows.copy()
    has_means = rows["station_id"].isin(rows.loc[rows["load"].isin(_MEANS), "station_id"])
    gusts = rows[(rows["load"] == "wind_gust") & ~has_means]
    means = gusts.assign(
        load="wind",
        value=np.sign(gusts["value"]) * pressure_pa(gusts["value"] / settings.gust_factor),
        derived=f"gusts divided by {settings.gust_factor:g}",
    )
    return pd.concat([rows, means], ignore_index=True)
