"""How well models of a network predict years that they were not fitted to."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from loadatlas.stats.arrays import BoolArray, FloatArray
from loadatlas.stats.extremes.laws import standard_exceedance, standard_log_density
from loadatlas.stats.extremes.models import Fits

_FOLDS = 5
_WORST_SCORE = -12.0
"""A value that a model all but rules out costs this much, so that one faulty value cannot decide."""


@dataclass(frozen=True, eq=False)
class Scores:
    """One entry for each model."""

    gain: FloatArray
    """The mean logarithmic score of a held-out value, less that of the first model. Higher is better."""
    gain_se: FloatArray
    passed_share: FloatArray
    """The share of the held-out years above the level of the given return period."""
    n_values: int


def held_out_scores(
    values: FloatArray, years: FloatArray, fit: Callable[[BoolArray], list[Fits]], period: float
) -> Scores:
    """Score the models that ``fit`` gives when it is told which values to hold out.

    Every fifth year is held out at all stations at once, so that no neighbour has seen a storm that is
    scored. Only the upper half of each record is scored by its size: of a milder value it counts only that
    it was mild. Values are scored where every model has a fit.
    """
    known = np.isfinite(values)
    place = np.broadcast_to(np.arange(values.shape[1]), values.shape)
    year = np.where(np.isfinite(years), np.floor(np.nan_to_num(years) + 1e-6), place).astype(np.intp)
    year = np.unique(year, return_inverse=True)[1].reshape(values.shape)
    scores, passed, scored_years, n_years = [], [], [], 0.0
    for fold in range(_FOLDS):
        held = known & (year % _FOLDS == fold)
        models = fit(held)
        first = models[0]
        held &= np.all([each.ok for each in models], axis=0)[:, None]
        n_years += float(held.sum(axis=1) @ (1 / first.blocks_per_year))
        signed = first.sign * values
        passed.append([(held & (signed > each.sign * each.return_level([period]))).sum() for each in models])
        held &= (values != 0) | (first.zero_share[:, None] == 0)
        scores.append([_score(each, first, signed)[held] for each in models])
        scored_years.append(year[held])
    gains = np.concatenate(scores, axis=1)
    gains, count = gains - gains[0], max(gains.shape[1], 1)
    mean = gains.sum(axis=1) / count
    by_year = [np.bincount(np.concatenate(scored_years), each) for each in gains - mean[:, None]]
    error = np.linalg.norm(by_year, axis=1) / count
    return Scores(mean, error, np.sum(passed, axis=0) / max(n_years, 1), gains.shape[1])


def _score(model: Fits, first: Fits, signed: FloatArray) -> FloatArray:
    """The likelihood, censored below the first model's median and with its scale as the unit."""
    law, shape = model.distribution, model.shape[:, None]
    median = (first.location - first.scale * np.log(np.log(2)))[:, None]
    with np.errstate(all="ignore"):
        density = standard_log_density(law, model.standardised(signed), shape)
        density += np.log(first.scale / model.scale)[:, None] - (np.log(signed) if law == "lognormal" else 0)
        mild = np.log1p(-standard_exceedance(law, model.standardised(median), shape))
    return np.asarray(np.fmax(np.where(signed > median, density, mild), _WORST_SCORE))
