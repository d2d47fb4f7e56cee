"""What the user of ``loadatlas fit`` is warned of."""

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS
from loadatlas.pipelines.fits.samples import Samples
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.extremes.fitting import fit_maxima
from loadatlas.stats.extremes.goodness import p_without_rounding
from loadatlas.stats.extremes.intervals.levels import return_levels
from loadatlas.stats.extremes.models import Fits
from loadatlas.stats.trends.ranks import change_over_time

_REJECTED, _PASSED = 0.01, 0.05
_TRIES = 21
_FAR_BEYOND_THE_RECORD = 10
_LIKELY_CODES = (-1, -9, -9.9, -99, -99.9)


def doubts_about(
    samples: Samples, fits: Fits, note: str, goodness: pd.DataFrame, return_period: float
) -> list[str]:
    """The fit's own note, and what else speaks against the level."""
    doubts = (
        [f"{each}." for each in note.split("; ") if each]
        + doubts_about_signs(samples)
        + _seasons(samples, fits)
    )
    if (chance := goodness["anderson_darling_p"].iloc[0]) < _REJECTED:
        undone = p_without_rounding(fits, np.array([chance]), repeats=_TRIES)[0]
        advice = "--compare shows others."
        if undone >= _PASSED:
            advice = f"The coarse rounding of the values is why: once that is allowed for, p = {undone:.2g}."
        doubts.append(f"the Anderson–Darling test rejects this model (p = {chance:.2g}). {advice}")
    if return_period > _FAR_BEYOND_THE_RECORD * (years := samples.observed_years[0]):
        doubts.append(
            f"{return_period:g} years is far beyond a record of {years:.0f}; the model alone sets the level."
        )
    if zeros := fits.n[0] - fits.n_fitted[0]:
        doubts.append(
            f"{zeros} of {fits.n[0]} values are zero, and are a point mass. --keep-zeros fits them too."
        )
    return doubts


def unasked_trend(samples: Samples) -> list[str]:
    """A warning if dated extremes plainly change over time."""
    annual = samples.annual()
    try:
        found = change_over_time(annual.years[0], annual.values[0])
    except RefusalError:
        return []
    if found.trend_p >= _REJECTED:
        return []
    change = (
        f"the values {'rise' if found.kendall_tau > 0 else 'fall'} over the years (p = {found.trend_p:.2g})"
    )
    return [f"{change}, but the fit takes them as steady. --trends shows by how much."]


def _seasons(samples: Samples, fits: Fits) -> list[str]:
    """Months are fitted as one population, which strong seasons spoil. The annual extremes show it."""
    if samples.blocks_per_year[0] == 1:
        return []
    annual = fit_maxima(samples.annual().values, zero_mass=samples.is_positive, minima=samples.is_minimum)
    own, check = fits.return_level(CHARACTERISTIC_YEARS)[0], return_levels(annual, CHARACTERISTIC_YEARS)
    if not annual.ok[0] or check.lower[0, 0] <= own <= check.upper[0, 0]:
        return []
    return [
        f"the annual extremes give a 50-year level of {check.value[0, 0]:.4g}, not {own:.4g}. The months are "
        "hardly one population, so fit one extreme a year."
    ]


def doubts_about_signs(samples: Samples) -> list[str]:
    """A warning of values that seem to be minima, or codes for no value."""
    if samples.is_minimum or np.isnan(samples.values).all():
        return []
    if np.nanmax(samples.values) < 0:
        return ["all values are negative, and are fitted as maxima. For low extremes, add --minima."]
    negative = np.unique(samples.values[samples.values < 0])
    if len(negative) == 1 and negative[0] in _LIKELY_CODES and samples.unit != "°C":
        return [f"{negative[0]:g} is fitted as a value. If it means no value, add --missing={negative[0]:g}."]
    return []
