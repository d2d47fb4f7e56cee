"""The interface that both surfaces share."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Protocol, Self

import numpy as np

from loadatlas.stats.arrays import BoolArray, FloatArray, IntArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.surfaces.network import Network
from loadatlas.stats.surfaces.places import Places

FEWEST_PLACES = 5
_CHUNK = 100_000


class Predictor(Protocol):
    """A quantity that is known at any place and may go with the load."""

    @property
    def name(self) -> str: ...

    @property
    def is_amount(self) -> bool:
        """It cannot be negative, and a load may be in proportion to it."""

    def at(self, places: Places) -> FloatArray:
        """NaN where it is not known."""


@dataclass(frozen=True)
class Stations:
    places: Places
    value: FloatArray
    standard_error: FloatArray
    """Of what is each station's own. NaN where it is not known."""
    shared_error: FloatArray | None = None
    """The standard error of what the stations have in common, such as a model of snow density."""
    predictors: tuple[Predictor, ...] = ()

    def __len__(self) -> int:
        return len(self.value)

    def __getitem__(self, chosen: IntArray | BoolArray) -> "Stations":
        return replace(
            self,
            places=self.places[chosen],
            value=self.value[chosen],
            standard_error=self.standard_error[chosen],
            shared_error=None if self.shared_error is None else self.shared_error[chosen],
        )

    @property
    def distinct(self) -> IntArray:
        """The rows that repeat no earlier one. A copy would pass for proof that neighbours agree exactly."""
        _, first = np.unique(np.column_stack([self.places.xyz_km, self.value]), axis=0, return_index=True)
        return np.sort(first)


@dataclass(frozen=True)
class Traits:
    """What is known of a quantity before any station is seen."""

    is_positive: bool = True
    is_minimum: bool = False
    """Low values are the severe ones, so the bound lies below the estimate."""
    lapse_per_km: float = 0.0
    """The usual change with height, for a quantity that can be negative."""
    lapse_spread_per_km: float | None = None
    """How far a region's own change with height may differ from that, as a standard deviation."""
    growth_per_km: float = 0.0
    """The usual change of the logarithm with height, for a quantity that cannot be negative."""
    altitude_gain_per_km: float = 0.0
    """The growth of a code's altitude factor above 0.5 km."""

    @property
    def sign(self) -> float:
        return -1.0 if self.is_minimum else 1.0


@dataclass(frozen=True)
class Prediction:
    value: FloatArray
    upper: FloatArray
    """The bound on the severe side for the value that a station here would give."""


def check_enough(places: Places) -> None:
    """Refuse a network too small to show both a surface and its error."""
    distinct = len(np.unique(places.xyz_km.round(2), axis=0))
    if distinct < FEWEST_PLACES:
        raise RefusalError(
            f"too few stations: a map needs values at {FEWEST_PLACES} places or more, not {distinct}."
        )


class Surface(ABC):
    """The stations, with their predictors, and the named parameters define a surface entirely."""

    def __init__(self, stations: Stations, parameters: Mapping[str, float]) -> None:
        self._count, self._distinct = len(stations), stations.distinct
        self.stations = stations[self._distinct]
        self.parameters = dict(parameters)
        self.network = Network(self.stations.places)

    @classmethod
    @abstractmethod
    def fit(cls, stations: Stations, traits: Traits, probability: float) -> Self:
        """The surface through the stations, with a bound that holds with the given probability."""

    @abstractmethod
    def _predict(self, places: Places) -> Prediction: ...

    def predict(self, places: Places) -> Prediction:
        """The estimate and the bound. Neither depends on which other places are asked for."""
        value, upper = np.empty(len(places)), np.empty(len(places))
        for start in range(0, len(places), _CHUNK):
            chunk = slice(start, start + _CHUNK)
            part = self._predict(places[chunk])
            value[chunk], upper[chunk] = part.value, part.upper
        return Prediction(value, upper)

    @abstractmethod
    def error(self, places: Places) -> FloatArray:
        """One standard deviation of the true value about the estimate: of its logarithm, for a load."""

    @abstractmethod
    def _weights(self, place: Places) -> FloatArray: ...

    def weights(self, place: Places) -> FloatArray:
        """What each of the stations given counts for in the estimate at one place. The sum is about 1."""
        weights = np.zeros(self._count)
        weights[self._distinct] = self._weights(place)
        return weights

    @property
    def predictor_names(self) -> list[str]:
        """Those of the stations' predictors that the surface uses."""
        return []

    def misses(self, observed: FloatArray, estimate: FloatArray) -> FloatArray:
        """Differences on the scale on which this surface takes them to scatter evenly."""
        return observed - estimate
