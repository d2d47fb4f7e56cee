"""Calibrating a model of a load on the stations that measured the load too.

Errors are standard deviations of the logarithm of the 50-year value.
"""

from dataclasses import dataclass

import numpy as np

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray

FEWEST_PAIRS = 10

_GUMBEL_50 = 2.592
"""Standard deviations from the mean of Gumbel maxima to their 50-year value."""
_NEAREST = 20
_WILD_RATIO = 3.0
_WILD_DEVIATIONS = 3.0
_PRIOR_STATIONS = 2
_HALF_TRUSTED_PAIRS = 15
_ROWS_AT_ONCE = 500


@dataclass(frozen=True, eq=False)
class Calibration:
    """One entry for each station."""

    n_pairs: IntArray
    own_ratio: FloatArray
    """The measured over the modelled 50-year value of its paired years; NaN if they are too few."""
    n_stations: IntArray
    """How many stations its factor rests on."""
    factor: FloatArray
    own_error: FloatArray
    shared_error: FloatArray


def calibrate(
    station: IntArray,
    measured: FloatArray,
    modelled: FloatArray,
    points_km: FloatArray,
    shared_error: float,
    own_error: float,
) -> Calibration:
    """The factor on each station's modelled maxima, from pairs of maxima above zero.

    ``points_km`` has a row of coordinates for each station, NaN where they are not known. The two errors
    are the model's before any pair is seen: that of a whole region, and that of a station within it.

    The 50-year values are compared, not the single years. A model misses the scatter between years, so one
    that is right on average gives too low a rare value.
    """
    count = len(points_km)
    sound = _is_sound(measured, modelled)
    station, measured, modelled = station[sound], measured[sound], modelled[sound]
    n_pairs = np.bincount(station, minlength=count)
    is_long = n_pairs >= FEWEST_PAIRS
    own = np.where(is_long, _log_ratios(station, measured, modelled, count), np.nan)
    if is_long.any():
        own = _tamed(own, own_error)
    ratios, n_stations = _nearby(own, points_km), min(int(is_long.sum()), _NEAREST)
    if n_stations <= _PRIOR_STATIONS and (short := ~is_long[station]).sum() >= FEWEST_PAIRS:
        # Short records stand together for one more station.
        together = _log_ratios(np.zeros(short.sum(), dtype=np.intp), measured[short], modelled[short], 1)
        ratios = np.column_stack([ratios, np.repeat(together, count)])
        n_stations += len(np.unique(station[short]))

    units = ratios.shape[1]
    mean = ratios.sum(axis=1) / max(units, 1)
    squares = ((ratios - mean[:, None]) ** 2).sum(axis=1)
    scatter = (squares + _PRIOR_STATIONS * own_error**2) / (max(units - 1, 0) + _PRIOR_STATIONS)
    variance = 1 / (units / scatter + 1 / shared_error**2)
    regional = mean * units / scatter * variance
    trust = np.where(is_long, n_pairs / (n_pairs + _HALF_TRUSTED_PAIRS), 0)
    return Calibration(
        n_pairs=n_pairs,
        own_ratio=np.exp(own),
        n_stations=np.full(count, n_stations),
        factor=np.exp(regional + trust * np.nan_to_num(own - regional)),
        own_error=np.sqrt((1 - trust) * scatter),
        shared_error=(1 - trust) * np.sqrt(variance),
    )


def _is_sound(measured: FloatArray, modelled: FloatArray) -> BoolArray:
    """A pair that is far out of proportion holds a fault, and says nothing of the model."""
    return np.asarray(np.abs(np.log(measured / modelled)) < np.log(_WILD_RATIO))


def _log_ratios(station: IntArray, measured: FloatArray, modelled: FloatArray, count: int) -> FloatArray:
    n = np.bincount(station, minlength=count)

    def level(values: FloatArray) -> FloatArray:
        mean = np.bincount(station, values, count) / n
        variance = np.bincount(station, (values - mean[station]) ** 2, count) / (n - 1)
        return np.asarray(mean + _GUMBEL_50 * np.sqrt(variance))

    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(np.log(level(measured) / level(modelled)))


def _tamed(ratios: FloatArray, least_deviation: float) -> FloatArray:
    middle = np.nanmedian(ratios)
    reach = _WILD_DEVIATIONS * max(1.483 * np.nanmedian(np.abs(ratios - middle)), least_deviation)
    return np.asarray(ratios.clip(middle - reach, middle + reach))


def _nearby(ratios: FloatArray, points_km: FloatArray) -> FloatArray:
    """For each station, the ratios of the nearest stations that have one.

    A station with no position gets an even spread of all the ratios.
    """
    known = np.flatnonzero(np.isfinite(ratios))
    if len(known) <= _NEAREST:
        return np.broadcast_to(ratios[known], (len(ratios), len(known)))
    spread = np.quantile(ratios[known], (np.arange(_NEAREST) + 0.5) / _NEAREST)
    found = np.tile(spread, (len(ratios), 1))
    placed = np.flatnonzero(np.isfinite(points_km).all(axis=1))
    if len(known := np.intersect1d(known, placed)) > _NEAREST:
        others = points_km[known]
        for start in range(0, len(placed), _ROWS_AT_ONCE):
            rows = placed[start : start + _ROWS_AT_ONCE]
            remoteness = (others**2).sum(axis=1) - 2 * points_km[rows] @ others.T
            found[rows] = ratios[known[np.argpartition(remoteness, _NEAREST, axis=1)[:, :_NEAREST]]]
    return found
