"""Whether a load's model suits its network: the rows of ``network_checks``."""

from dataclasses import dataclass, replace

import numpy as np

from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS, family_of
from loadatlas.pipelines.fits.estimation import record_status
from loadatlas.pipelines.fits.samples import Samples
from loadatlas.pipelines.project.settings.fits import FitSettings
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.extremes.goodness import p_without_rounding
from loadatlas.stats.extremes.models import Fits
from loadatlas.stats.extremes.names import NORMAL_BOUND, OK, SHAPED_LAWS
from loadatlas.stats.regional.checks import (
    REJECTED,
    Tail,
    chance_of_rejections,
    judge_tail,
    with_shared_shape,
)
from loadatlas.stats.trends.pooled import PooledTrend, pooled_trend

BEYOND_CHANCE = 0.02
# A light tail takes more proof. It is the harmless side, and years without a great storm look too certain.
_HEAVIER, _LIGHTER = 0.03, 0.005
FEWEST_STATIONS = 3
RARE_YEARS = 700.0

# A large network can prove a difference that is too small to matter.
_LEAST_SKEWNESS = 0.03
_LEAST_REJECTED_SHARE = 0.1
_SHAPE_THAT_MATTERS = 0.15
_LEAST_CHANGE, _LEAST_RELATIVE_CHANGE = 0.5, 0.05


@dataclass(frozen=True)
class Check:
    check: str
    n_stations: int
    found: float
    expected: float
    p_value: float
    is_finding: bool
    summary: str
    is_in_doubt: bool = False
    """No finding, but the records are too few to rule out one that matters."""


def check_law(
    samples: Samples, fits: Fits, rejection_p: FloatArray | None, settings: FitSettings, seed: int
) -> list[Check]:
    """The checks of the tail and of the rejected fits. ``rejection_p`` is each fit's Anderson–Darling p."""
    if fits.ok.sum() < FEWEST_STATIONS or rejection_p is None:
        return []
    ok, fits = fits.ok, fits.take(fits.ok)
    has_shape = fits.distribution in SHAPED_LAWS
    # A law with a shape fits its own tail. The simpler law still tells how far the stations err together.
    simpler, method = ("exponential", "mle") if settings.uses_peaks else ("gumbel", "moments")
    plain = replace(fits, distribution=simpler, method=method, shape=0 * fits.shape) if has_shape else fits
    tail = judge_tail(plain, samples.values[ok], samples.storm_years[ok], seed)
    remedy = _remedy(samples.load, settings)
    rejections = _rejections(fits, rejection_p[ok], tail.correlation, remedy, seed)
    return [rejections] if has_shape else [_tail(samples, fits, tail, remedy), rejections]


def _remedy(load: str, settings: FitSettings) -> str:
    if settings.distribution == "auto":
        return "No other candidate predicts held-out years better (see model_choice), so check the records."
    if settings.distribution == "gpd":
        return f"Try a lower peaks_per_year under {table_of(load)}, and see threshold_diagnostics."
    if settings.uses_peaks:
        return f'Set distribution = "gpd" under {table_of(load)}.'
    return (
        f'Set distribution = "auto" under {table_of(load)}{" in place of method" * bool(settings.method)}, '
        "which also tries pooling a GEV over the stations."
    )


def table_of(load: str) -> str:
    return f"[loads.{family_of(load)}]"


def _tail(samples: Samples, fits: Fits, tail: Tail, remedy: str) -> Check:
    excess = tail.l_skewness - tail.expected
    is_finding = tail.p_value < (_HEAVIER if excess > 0 else _LIGHTER) and abs(excess) >= _LEAST_SKEWNESS
    summary = (
        f"the tail of the {len(fits)} stations is not clearly unlike that of the {fits.distribution} law."
    )
    if is_finding:
        periods, other = (CHARACTERISTIC_YEARS, RARE_YEARS), with_shared_shape(fits, tail)
        usual, rare = (_shift(samples, fits.return_level(each), other.return_level(each)) for each in periods)
        verdict = "and targeted loads are too mild" if excess > 0 else "err on the safe side"
        summary = (
            f"the tail of the {len(fits)} stations is {'heavier' if excess > 0 else 'lighter'} than the "
            f"{fits.distribution} law's ({chance(tail.p_value)}), so rare values {verdict}. Their common "
            f"shape, {other.shape[0]:.2f}, would change the typical 50-year value by {usual} and the "
            f"{RARE_YEARS:g}-year value by {rare}. {remedy}"
        )
    doubt = "" if is_finding or excess <= 0 else _doubt(samples, fits, tail)
    return Check(
        "tail",
        len(fits),
        tail.l_skewness,
        tail.expected,
        tail.p_value,
        is_finding,
        summary + doubt,
        bool(doubt),
    )


def _doubt(samples: Samples, fits: Fits, tail: Tail) -> str:
    """What a tail that leans to the heavy side might still be worth; empty if little."""
    if fits.distribution != "gumbel":
        return ""
    # Expecting less of a record raises the shape that its L-skewness stands for.
    heaviest = with_shared_shape(fits, replace(tail, expected=tail.expected - NORMAL_BOUND * tail.error))
    if heaviest.shape[0] < _SHAPE_THAT_MATTERS:
        return ""
    rare = _shift(samples, fits.return_level(RARE_YEARS), heaviest.return_level(RARE_YEARS))
    return (
        f" But they saw too few separate storms to rule out a shape of {heaviest.shape[0]:.2f}, which would "
        f"change the typical {RARE_YEARS:g}-year value by {rare}. To carry that doubt in the intervals, set "
        f'distribution = "gev", pooling = "shape" and unbiased_shape = true under {table_of(samples.load)}.'
    )


def _shift(samples: Samples, level: FloatArray, other: FloatArray) -> str:
    known = np.isfinite(level + other) & ((level > 0) | (not samples.is_positive))
    if samples.is_positive and known.any():
        return f"{100 * (np.median(other[known] / level[known]) - 1):+.0f} %"
    return f"{np.median((other - level)[known]) if known.any() else 0:+.1f} {samples.unit}"


def _rejections(fits: Fits, p_values: FloatArray, correlation: float, remedy: str, seed: int) -> Check:
    def is_too_many(count: int) -> bool:
        is_unlikely = chance_of_rejections(count, len(fits), correlation) < BEYOND_CHANCE
        return is_unlikely and count >= _LEAST_REJECTED_SHARE * len(fits)

    count, expected = int((p_values < REJECTED).sum()), REJECTED * len(fits)
    p_value = chance_of_rejections(count, len(fits), correlation)
    summary = (
        f"the Anderson–Darling test rejects the {fits.distribution} law at {count} of {len(fits)} stations, "
        f"where chance would reject {round(expected, 1):g}"
    )
    if not is_too_many(count):
        return Check("rejected_fits", len(fits), count, expected, p_value, False, f"{summary}.")
    left = int((p_without_rounding(fits, p_values, seed) < REJECTED).sum())
    if left < count and not is_too_many(left):
        summary += f". Once the rounding of the values is allowed for it rejects {left}, so the law can stay."
        return Check("rejected_fits", len(fits), count, expected, p_value, False, summary)
    summary += f" ({chance(p_value)}; see goodness_of_fit). {remedy}"
    return Check("rejected_fits", len(fits), count, expected, p_value, True, summary)


def network_trend(samples: Samples, settings: FitSettings) -> PooledTrend:
    """The trend of the stations whose records count. Raises a RefusalError if they cannot show one."""
    counts = record_status(samples, settings) == OK
    return pooled_trend(samples.values[counts], samples.years[counts], is_relative=samples.is_positive)


def check_trend(samples: Samples, settings: FitSettings) -> list[Check]:
    """The check of a shared trend in the block extremes as they were observed."""
    try:
        trend = network_trend(samples, settings)
    except RefusalError:
        return []
    change = trend.slope * (trend.last_year - trend.first_year)
    least = _LEAST_RELATIVE_CHANGE if trend.is_relative else _LEAST_CHANGE
    is_plain = trend.p_value < BEYOND_CHANCE and abs(change) >= least
    stations = f"{trend.n_stations} stations" if trend.n_stations > 1 else "one station"
    summary = f"the extremes of the {stations} show no clear trend."
    if is_plain:
        summary = (
            f"the extremes of the {stations} {'rise' if change > 0 else 'fall'} by "
            f"{change_in_words(trend, change, samples.unit)} from {trend.first_year} to "
            f"{trend.last_year} ({chance(trend.p_value)})"
        ) + _trend_advice(samples, trend, settings)
    is_finding = is_plain and settings.reference_year is None
    return [Check("trend", trend.n_stations, trend.slope, 0.0, trend.p_value, is_finding, summary)]


def _trend_advice(samples: Samples, trend: PooledTrend, settings: FitSettings) -> str:
    if settings.reference_year is not None:
        return f". The values are those of {settings.reference_year}."
    is_worsening = (trend.slope > 0) != samples.is_minimum
    of_maxima = ", with a distribution of maxima," * settings.uses_peaks
    verdict = "is unsafe" if is_worsening else "errs on the safe side"
    return (
        f", but the fits take them as steady, which {verdict} "
        f"if the change lasts. If the climate changed and not the instruments, set reference_year = "
        f"{trend.last_year} under {table_of(samples.load)}{of_maxima} for that year's values; trends = true "
        "tests each station."
    )


def change_in_words(trend: PooledTrend, change: float, unit: str) -> str:
    """The size of a change on the trend's scale."""
    return f"{100 * abs(np.expm1(change)):.0f} %" if trend.is_relative else f"{abs(change):.1f} {unit}"


def chance(p_value: float) -> str:
    return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"
