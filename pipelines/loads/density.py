"""Snow loads from depth, calibrated on the winters in which the network measured the water too."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from loadatlas.design.loads.density import REGIONAL_ERROR, STATION_ERROR
from loadatlas.outputs.tables.loads import MAXIMA, PAIRED_WINTERS, PEAKS
from loadatlas.outputs.tables.process import MONTHLY_STATISTICS, PROCESS_STATISTICS
from loadatlas.pipelines.project.settings.loads import SnowSettings
from loadatlas.stats.regional.positions import points_km
from loadatlas.stats.regional.ratios import calibrate

Frames = dict[str, pd.DataFrame]

_PROCESS_LOADS = {
    MONTHLY_STATISTICS.name: ["mean", "std"],
    PROCESS_STATISTICS.name: ["high_quantile", "creep_equivalent"],
}


def density_calibration(
    frames: Frames, ready_made: pd.DataFrame, places: pd.DataFrame, settings: SnowSettings
) -> pd.DataFrame:
    """Rows of ``density_calibration``; none if no load comes from depth. ``places`` is the stations table."""
    columns = ["station_id", "value", "derived"]
    parts = (frames.get(MAXIMA.name, ready_made[:0]), ready_made)
    if all((each["derived"] == "").all() for each in parts):
        return pd.DataFrame()
    snow = pd.concat(each.loc[each["load"] == "snow", columns] for each in parts)
    load = snow["value"].to_numpy(float, na_value=0).clip(0)
    if not (derived := load * (snow["derived"] != "").to_numpy(bool)).any():
        return pd.DataFrame()
    ids = pd.Index(places["station_id"])
    station = ids.get_indexer(pd.Index(snow["station_id"]))
    share = np.bincount(station, derived, len(ids)) / np.bincount(station, load, len(ids)).clip(1e-300)

    pairs = frames.get(PAIRED_WINTERS.name, pd.DataFrame(columns=PAIRED_WINTERS.names))
    pairs = pairs if settings.calibrates else pairs[:0]
    found = calibrate(
        ids.get_indexer(pd.Index(pairs["station_id"])),
        pairs["measured"].to_numpy(float),
        pairs["from_depth"].to_numpy(float),
        points_km(*places[["latitude", "longitude", "elevation_m"]].to_numpy(float).T),
        REGIONAL_ERROR,
        STATION_ERROR,
    )
    errors = np.array([found.own_error, found.shared_error])
    if settings.density_error is not None:
        errors *= settings.density_error / np.hypot(*errors)
    rows = pd.DataFrame(
        {
            "station_id": ids,
            "load": "snow",
            "n_paired_winters": found.n_pairs,
            "own_ratio": found.own_ratio,
            "n_calibrating_stations": found.n_stations,
            "factor": found.factor.round(3),
            "derived_share": share,
            "own_error": share * errors[0],
            "shared_error": share * errors[1],
        }
    )
    return rows.iloc[np.flatnonzero((share > 0) | (found.n_pairs > 0))]


def calibrated_maxima(maxima: pd.DataFrame, calibration: pd.DataFrame) -> pd.DataFrame:
    """The maxima, with each station's factor on its snow loads from depth."""
    if calibration.empty or maxima.empty:
        return maxima
    is_derived = (maxima["load"] == "snow") & (maxima["derived"] != "") & (maxima["value"] > 0)
    factor = _of_station(maxima, calibration, "factor").where(is_derived, 1.0).fillna(1.0)
    return maxima.assign(
        value=maxima["value"] * factor, correction_factor=maxima["correction_factor"] * factor
    )


def calibrated_tables(frames: Frames, calibration: pd.DataFrame) -> Frames:
    """The tables made from records, with the factors on all that comes from depth."""
    if calibration.empty or MAXIMA.name not in frames or (calibration["factor"] == 1).all():
        return frames
    frames = frames | {MAXIMA.name: calibrated_maxima(frames[MAXIMA.name], calibration)}
    whole = calibration.assign(factor=1 + (calibration["factor"] - 1) * calibration["derived_share"])
    for name in _PROCESS_LOADS.keys() & frames.keys():
        rows = frames[name]
        factor = _of_station(rows, whole, "factor").where(rows["process"] == "snow").fillna(1.0)
        frames[name] = rows.assign(**{column: rows[column] * factor for column in _PROCESS_LOADS[name]})
    if PEAKS.name in frames:
        frames[PEAKS.name] = _calibrated_peaks(frames[PEAKS.name], frames[MAXIMA.name])
    return frames


def _calibrated_peaks(peaks: pd.DataFrame, maxima: pd.DataFrame) -> pd.DataFrame:
    """A peak takes its winter's factor. The threshold moves to where no winter lacks a peak beyond it."""
    keys = ["station_id", "load"]
    winters = maxima[(maxima["load"] == "snow") & (maxima["value"] > 0)]
    dated = [
        each.assign(time=each["time"].astype("datetime64[s]")).astype(dict.fromkeys(keys, str))
        for each in (peaks[[*keys, "time"]].reset_index(), winters[[*keys, "time", "correction_factor"]])
    ]
    matched = pd.merge_asof(
        dated[0].sort_values("time"), dated[1].sort_values("time"), on="time", by=keys, direction="nearest"
    )
    factor = matched.set_index("index")["correction_factor"].reindex(peaks.index).fillna(1.0)
    greatest = peaks["station_id"].map(winters.groupby("station_id")["correction_factor"].max())
    moved = peaks.assign(
        value=peaks["value"] * factor,
        threshold=peaks["threshold"] * greatest.where(peaks["load"] == "snow").fillna(1.0),
    )
    return moved[moved["value"] > moved["threshold"]]


def _of_station(rows: pd.DataFrame, calibration: pd.DataFrame, column: str) -> "pd.Series[float]":
    return rows["station_id"].map(calibration.set_index("station_id")[column])


def density_cautions(calibration: pd.DataFrame, settings: SnowSettings) -> Iterator[str]:
    """What the calibration did, or that there was none, and the error that the intervals hold for it."""
    if calibration.empty:
        return
    used = calibration[calibration["derived_share"] > 0]
    error = np.median(np.hypot(used["own_error"], used["shared_error"]) / used["derived_share"])
    held = f"The intervals and the map's bound allow for an error of {100 * error:.0f} % in those loads."
    if not used["n_calibrating_stations"].any():
        cause = "too few winters have both depth and water equivalent. Add a [[records]] table that has both"
        cause = cause if settings.calibrates else "calibrate_density = true would do it"
        yield f"Snow loads from depth are not calibrated on this network: {cause}. {held}"
        return
    low, high = (f"{each:.2f}" for each in used["factor"].agg(["min", "max"]))
    yield (
        f"Snow loads from depth are multiplied by {low if low == high else f'{low} to {high}'}, to match "
        f"{calibration['n_paired_winters'].sum():,} winters with a measured water equivalent (see "
        f"density_calibration; calibrate_density = false turns this off). {held}"
    )
