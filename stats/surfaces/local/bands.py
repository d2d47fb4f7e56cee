"""A cross-validation, taken apart by height and by distance."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from loadatlas.stats.arrays import BoolArray
from loadatlas.stats.surfaces.surface import Stations, Traits
from loadatlas.stats.surfaces.validation import Validation

_SPLITS = {"elevation_m": (500.0, 1500.0, 2500.0), "nearest_km": (2.0, 10.0, 30.0, 100.0)}


@dataclass(frozen=True)
class Score:
    band: str
    low: float
    high: float
    """NaN for an open end."""
    n_stations: int
    mae: float
    bias: float
    squared_log_error: float
    coverage: float


def scores(found: Validation, stations: Stations, traits: Traits) -> Iterator[Score]:
    """The score of all stations, and then of each band that has any."""
    estimate, value = found.held_out.value, stations.value

    def score(band: str, low: float, high: float, chosen: BoolArray) -> Score:
        miss = (estimate - value)[chosen]
        has_log = chosen & (estimate > 0) & (value > 0) & traits.is_positive
        of_log = np.mean(np.log(estimate[has_log] / value[has_log]) ** 2) if has_log.any() else np.nan
        figures = (np.abs(miss).mean(), miss.mean(), of_log, found.is_covered[chosen].mean())
        return Score(band, low, high, len(miss), *map(float, figures))

    yield score("all", np.nan, np.nan, np.ones(len(stations), dtype=bool))
    for band, measure in (("elevation_m", stations.places.elevation_m), ("nearest_km", found.nearest_km)):
        for low, high in pairwise((np.nan, *_SPLITS[band], np.nan)):
            if (chosen := np.isfinite(measure) & ~(measure < low) & ~(measure >= high)).any():
                yield score(band, low, high, chosen)
