"""Values for the stations that seldom or never have snow or ice."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.pipelines.fits.estimation import record_status
from loadatlas.pipelines.fits.samples import Samples
from loadatlas.pipelines.project.settings.fits import FitSettings
from loadatlas.stats.arrays import BoolArray, IntArray
from loadatlas.stats.extremes import rare
from loadatlas.stats.extremes.intervals.levels import Levels
from loadatlas.stats.extremes.models import Fits, TextArray
from loadatlas.stats.extremes.names import OK
from loadatlas.stats.regional.positions import points_km
from loadatlas.wording import some

_NEAR_KM = 150.0
_HIGHER_M = 150.0
_USUAL_SHARE = 0.9


@dataclass(frozen=True, eq=False)
class Filled:
    fits: Fits
    levels: Levels
    is_rare: BoolArray
    notes: TextArray
    """For the rare stations, in their order."""
    warnings: list[str]


def fill_rare(
    samples: Samples, settings: FitSettings, fits: Fits, levels: Levels, places: pd.DataFrame, seed: int
) -> Filled:
    """Give a value to each station that has no fit because most of its winters are bare.

    ``places`` has the latitude, longitude and elevation of the stations, in order.
    """
    found = rare.is_rare(fits) & (record_status(samples, settings) == OK)
    found &= QUANTITIES[samples.load].season == "winter"
    # Many archives write 0 where nothing was measured, and such a station must not pull a map down.
    witness = _nearest(found, fits.ok & (fits.zero_share <= 1 - _USUAL_SHARE), places)
    doubted, warnings = np.flatnonzero(witness >= 0), []
    if len(doubted):
        status = fits.status.copy()
        for row in doubted:
            status[row] += (
                f"; yet {samples.station_ids[witness[row]]} nearby has {samples.load} in most winters"
            )
        fits, found = replace(fits, status=status), found & (witness < 0)
        warnings.append(
            f"no value for {some(samples.station_ids[doubted].tolist())}: most of their winters are zero, "
            "though a station nearby and no higher has hardly any such winter. The zeros may stand for "
            "missing values; if so, leave them empty."
        )
    if not found.any():
        return Filled(fits, levels, found, np.array([], dtype=object), warnings)
    count, n = fits.n_fitted[found], fits.n[found]
    notes = [
        f"only {some_winters} of {all_winters} winters are above zero, so their spread is assumed"
        if some_winters
        else f"all {all_winters} winters are zero, and the record cannot show what a rarer winter brings"
        for some_winters, all_winters in zip(count, n, strict=True)
    ]
    if len(never := samples.station_ids[found][count == 0].tolist()):
        warnings.append(
            f"every winter is zero at {some(never)}, so their values are 0. Check that a zero there does "
            "not stand for a missing value."
        )
    if len(seldom := samples.station_ids[found][count > 0].tolist()):
        warnings.append(
            f"only a few winters are above zero at {some(seldom)}, so their values rest on an assumed "
            "spread and are uncertain."
        )
    # Zeros at the edge of the snow are less certain than those far from it, and the map should know.
    snowy = _nearest(found & (fits.n_fitted == 0), (fits.ok | found) & (fits.n_fitted > 0), places)
    mean = np.nansum(fits.sample, axis=1) / fits.n_fitted.clip(1)
    filled = rare.with_rare(fits, levels, found, np.where(snowy >= 0, mean[snowy], np.nan), seed)
    return Filled(*filled, found, np.array(notes, dtype=object), warnings)


def _nearest(asking: BoolArray, answering: BoolArray, places: pd.DataFrame) -> IntArray:
    """For each asking station, the nearest answering one that is near and hardly higher; otherwise −1."""
    nearest, others = np.full(len(asking), -1), np.flatnonzero(answering)
    if not asking.any() or not len(others):
        return nearest
    latitude, longitude, height_m = places.to_numpy(float).T
    points = points_km(latitude, longitude, height_m)[:, :3]
    for row in np.flatnonzero(asking):
        distance = np.nan_to_num(np.linalg.norm(points[others] - points[row], axis=1), nan=np.inf)
        distance[height_m[others] > height_m[row] + _HIGHER_M] = np.inf
        if distance.min() <= _NEAR_KM:
            nearest[row] = others[distance.argmin()]
    return nearest
