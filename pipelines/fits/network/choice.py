"""``distribution = "auto"``: the model of a load that best predicts years it was not fitted to."""

from dataclasses import replace

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS
from loadatlas.pipelines.fits.estimation import fit_samples
from loadatlas.pipelines.fits.network.checks import FEWEST_STATIONS, Check, check_law
from loadatlas.pipelines.fits.pooling import pooled_estimates
from loadatlas.pipelines.fits.samples import Samples
from loadatlas.pipelines.project.settings.fits import FitSettings
from loadatlas.stats.arrays import BoolArray, FloatArray
from loadatlas.stats.extremes.goodness import goodness_of_fit
from loadatlas.stats.extremes.models import Fits
from loadatlas.stats.regional.holdout import held_out_scores

_CANDIDATES = (("gumbel", "none"), ("lognormal", "none"), ("gev", "shape"), ("gev", "regional"))
_NEED_A_TRUE_ZERO = (("lognormal", "none"), ("gev", "regional"))
_LEAST_SHARE_FITTED = 0.9


def choose_model(
    samples: Samples, settings: FitSettings, position: FloatArray, seed: int
) -> tuple[FitSettings, pd.DataFrame]:
    """The settings of the chosen model, and the rows of ``model_choice``.

    Gumbel stays unless a check of the network speaks against it. A shape that a few shared storms have
    set by chance predicts the held-out years about as well, and yet errs far more at rare levels.
    """
    candidates = [
        settings.model_copy(
            update={"distribution": distribution, "pooling": pooling, "unbiased_shape": pooling != "none"}
        )
        for distribution, pooling in _CANDIDATES
        if samples.is_positive or (distribution, pooling) not in _NEED_A_TRUE_ZERO
    ]
    whole = [_fit(samples, each, position, seed) for each in candidates]
    counts = np.array([each.ok.sum() for each in whole])
    able = np.flatnonzero(counts >= _LEAST_SHARE_FITTED * counts[0])

    def without(held: BoolArray) -> list[Fits]:
        rest = replace(samples, values=np.where(held, np.nan, samples.values))
        return [_fit(rest, candidates[k], position, seed, is_part=True) for k in able]

    scores = held_out_scores(samples.values, samples.years, without, CHARACTERISTIC_YEARS)
    found = np.full((3, len(candidates)), np.nan)
    if scores.n_values:
        found[:, able] = scores.gain, scores.gain_se, scores.passed_share
    checks = check_law(samples, whole[0], goodness_of_fit(whole[0], seed).anderson_darling_p, settings, seed)
    best = int(able[scores.gain.argmax()])
    chosen = best if any(each.is_finding for each in checks) else 0

    reasons = np.full(len(candidates), "it can fit too few of the stations", dtype=object)
    reasons[able] = "another predicts the held-out years better"
    reasons[found[0] > found[0, chosen]] = "it predicts better, but no check speaks against gumbel"
    reasons[chosen] = _why(checks, chosen, best)
    rows = {
        "load": samples.load,
        "distribution": [each.distribution for each in whole],
        "method": [each.method for each in whole],
        "n_stations": counts,
        **dict(zip(("gain", "gain_se", "passed_share"), found, strict=True)),
        "is_chosen": np.arange(len(candidates)) == chosen,
        "reason": reasons,
    }
    return candidates[chosen], pd.DataFrame(rows)


def _fit(
    samples: Samples, settings: FitSettings, position: FloatArray, seed: int, *, is_part: bool = False
) -> Fits:
    if is_part:
        # The shortest records that count must still be fitted without a fifth of their years.
        settings = settings.model_copy(update={"min_years": min(settings.min_years, 7)})
    if settings.pooling == "none":
        return fit_samples(samples, settings, settings.distribution, settings.estimator)
    return pooled_estimates(samples, settings, position, seed)


def _why(checks: list[Check], chosen: int, best: int) -> str:
    if not checks:
        return f"a choice needs {FEWEST_STATIONS} fitted stations or more"
    if chosen != best:
        return "no check of the network speaks against it"
    doubts = {
        "tail": "the network's tail is unlike gumbel's",
        "rejected_fits": "gumbel is rejected too often",
    }
    against = [doubts[each.check] for each in checks if each.is_finding and chosen]
    return ", and ".join([*against[:1], "it predicts the held-out years best"])
