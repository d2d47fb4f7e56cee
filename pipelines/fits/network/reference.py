"""``reference_year``: a load's extremes, brought to the climate of one year."""

from dataclasses import dataclass, replace

import numpy as np

from loadatlas.pipelines.fits.network.checks import change_in_words, network_trend
from loadatlas.pipelines.fits.samples import Samples
from loadatlas.pipelines.project.settings.fits import FitSettings
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.extremes.names import NORMAL_BOUND, OK
from loadatlas.stats.trends.pooled import PooledTrend

_SHORTEST_SPAN = 20
_FURTHEST_YEARS = 30
_UNDATED = "reference_year needs the year of every value"


@dataclass(frozen=True, eq=False)
class Moved:
    samples: Samples
    trend: PooledTrend
    year: int
    years_moved: FloatArray
    """For each station, from the middle of its record to the reference year."""

    @property
    def errors(self) -> FloatArray:
        """Each station's own standard error and the shared one, on the trend's scale."""
        return np.outer([self.trend.scatter, self.trend.error], np.abs(self.years_moved))

    def account(self) -> str:
        """What was done to the typical station, in a sentence or two."""
        trend, unit, years = (
            self.trend,
            self.samples.unit,
            np.median(self.years_moved[self.samples.status == OK]),
        )
        change, reach = trend.slope * years, NORMAL_BOUND * trend.error * abs(years)
        size, doubt = (change_in_words(trend, each, unit) for each in (change, reach))
        words = (
            f"the values are those of the climate of {self.year}. The network's trend "
            f"{'raises' if change > 0 else 'lowers'} them by typically {size}, give or take {doubt}, which "
            "the intervals allow for."
        )
        if (change < 0) != self.samples.is_minimum:
            words += " They are milder than the record's, and rare extremes need not follow such a trend."
        return words


def without_trend(samples: Samples, settings: FitSettings) -> Samples:
    """The extremes in the climate of the record's last year. Undated ones stay as they are."""
    trend = network_trend(samples, settings)
    years = np.nan_to_num(samples.years, nan=trend.last_year)
    return replace(samples, values=trend.moved(samples.values, years, trend.last_year))


def moved_to_reference_year(samples: Samples, settings: FitSettings) -> Moved:
    """Raises a RefusalError if the record cannot speak for that year."""
    year, trend = settings.reference_year, network_trend(samples, settings)
    assert year is not None
    first, last = trend.first_year, trend.last_year
    if (span := last - first + 1) < _SHORTEST_SPAN:
        raise RefusalError(
            f"its record of {first} to {last} is too short: a trend needs {_SHORTEST_SPAN} years"
        )
    latest = last + min(span // 2, _FURTHEST_YEARS)
    if not first <= year <= latest:
        raise RefusalError(
            f"{year} is too far beyond its record of {first} to {last}, which speaks for {first} to {latest}"
        )
    known = np.isfinite(samples.values)
    is_undated = (known & np.isnan(samples.years)).any(axis=1) & (samples.status == OK)
    years = np.where(known & np.isfinite(samples.years), samples.years, year)
    middle = np.where(known, years - year, 0).sum(axis=1) / known.sum(axis=1).clip(1)
    status = np.where(is_undated, _UNDATED, samples.status)
    moved = replace(samples, values=trend.moved(samples.values, years, year), status=status)
    return Moved(moved, trend, year, -middle)
