"""How well fitted models describe their samples."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.extremes.fitting import fit_maxima, fit_peaks
from loadatlas.stats.extremes.laws import standard_exceedance, standard_log_density
from loadatlas.stats.extremes.models import Fits
from loadatlas.stats.extremes.names import PEAK_LAWS, SHAPED_LAWS, parameter_count
from loadatlas.stats.extremes.simulation import is_pivotal, simulations

_PIVOTAL_SAMPLES, _OTHER_SAMPLES = 4_000, 1_000
_EXPECTED_PER_BIN = 5
_SMALLEST = 1e-15


@dataclass(frozen=True, eq=False)
class Goodness:
    """One entry per series. All of it concerns the continuous part, not a point mass at zero."""

    log_likelihood: FloatArray
    aicc: FloatArray
    """Akaike's criterion, corrected for sample size; lower is better."""
    anderson_darling: FloatArray
    anderson_darling_p: FloatArray
    """From samples of the fitted law that were fitted again, so it allows for the estimation."""
    chi_square: FloatArray
    chi_square_dof: FloatArray
    chi_square_p: FloatArray
    """NaN for a sample too short to leave a degree of freedom."""


def goodness_of_fit(fits: Fits, seed: int = 0) -> Goodness:
    """Likelihood, Anderson–Darling and Pearson χ² of each fit."""
    log_likelihood, distance, distance_p, chi_square, dof = np.full((5, len(fits)), np.nan)
    parameters = parameter_count(fits.distribution)
    for rows, sample in fits.groups():
        group = fits.take(rows)
        standard = group.standardised(sample)
        density = standard_log_density(fits.distribution, standard, group.shape[:, None])
        density -= np.log(group.scale)[:, None] + (np.log(sample) if fits.distribution == "lognormal" else 0)
        log_likelihood[rows] = density.sum(axis=1)
        exceedance = standard_exceedance(fits.distribution, standard, group.shape[:, None])
        distance[rows] = anderson_darling(exceedance)
        chi_square[rows], dof[rows] = _pearson(exceedance, parameters)
    samples = _PIVOTAL_SAMPLES if is_pivotal(fits) else _OTHER_SAMPLES
    for each in simulations(fits, samples, seed, coarse=fits.distribution in SHAPED_LAWS):
        exceedance = standard_exceedance(fits.distribution, each.standardised, each.fitted_shape[:, None])
        by_chance = np.sort(
            anderson_darling(exceedance)[np.abs(each.fitted_shape) < 1]
        )  # Others are refused.
        distance_p[each.rows] = 1 - np.searchsorted(by_chance, distance[each.rows]) / (len(by_chance) + 1)
    penalty = 2 * parameters * fits.n_fitted / np.maximum(fits.n_fitted - parameters - 1, 1)
    chi_square_p = np.asarray(special.chdtrc(dof, chi_square), dtype=float)
    return Goodness(
        log_likelihood, penalty - 2 * log_likelihood, distance, distance_p, chi_square, dof, chi_square_p
    )


def p_without_rounding(fits: Fits, p_values: FloatArray, seed: int = 0, repeats: int = 1) -> FloatArray:
    """The Anderson–Darling p-values once rounding is undone; as given for a series without equal values.

    Equal values are scattered over the step to their nearest other value, and the series is fitted again.
    The result is the median of ``repeats`` such tries.
    """
    tied = np.flatnonzero(fits.ok & (fits.sample[:, 1:] == fits.sample[:, :-1]).any(axis=1))
    if not len(tied):
        return p_values
    step = np.zeros((len(tied), fits.sample.shape[1]))
    for row, (sample, n) in enumerate(zip(fits.sample[tied], fits.n_fitted[tied], strict=True)):
        distinct, counts = np.unique(sample[:n], return_counts=True)
        floor = {"lognormal": 0, **dict.fromkeys(PEAK_LAWS, fits.location[tied[row]])}.get(
            fits.distribution, -np.inf
        )
        gaps = np.diff(distinct, prepend=2 * floor - distinct[0], append=np.inf)
        step[row, :n] = np.repeat(np.minimum(gaps[:-1], gaps[1:]) * (counts > 1), counts)
    tries = fits.take(np.repeat(tied, repeats))
    noise = np.random.default_rng(seed).uniform(-0.5, 0.5, tries.sample.shape)
    values = tries.sample + np.repeat(step, repeats, axis=0) * noise
    if fits.distribution in PEAK_LAWS:
        again = fit_peaks(values, tries.location, 1, fits.distribution, fits.method, min_count=0)
    else:
        again = fit_maxima(values, fits.distribution, fits.method, min_count=0)
    found = np.nan_to_num(goodness_of_fit(again, seed).anderson_darling_p).reshape(-1, repeats)
    undone = p_values.copy()
    undone[tied] = np.median(found, axis=1)
    return undone


def anderson_darling(exceedance: FloatArray) -> FloatArray:
    """A² of ascending samples, from each value's probability of being exceeded."""
    n = exceedance.shape[1]
    held = np.clip(exceedance, _SMALLEST, 1 - _SMALLEST)
    weight = (2 * np.arange(n) + 1) / n
    return np.asarray(-n - np.vecdot(np.log1p(-held), weight) - np.vecdot(np.log(held), 2 - weight))


def _pearson(exceedance: FloatArray, parameters: int) -> tuple[FloatArray | float, float]:
    """χ² and its degrees of freedom, on up to 2 n^0.4 equally likely bins that each expect five values."""
    n = exceedance.shape[1]
    bins = min(n // _EXPECTED_PER_BIN, int(np.ceil(2 * n**0.4)))
    if bins < parameters + 2:
        return np.nan, np.nan
    place = (
        np.minimum(exceedance * bins, bins - 1).astype(np.intp) + bins * np.arange(len(exceedance))[:, None]
    )
    counts = np.bincount(place.ravel(), minlength=bins * len(exceedance)).reshape(-1, bins)
    return np.asarray(((counts - n / bins) ** 2).sum(axis=1) * bins / n), bins - parameters - 1
