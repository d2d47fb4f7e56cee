"""The default surface: a Gaussian process in position, height and predictors, on the log of a load.

The stored parameters say what a surface does. One of format 1 has no predictors, neighbourhoods, anchors
or limits among them, and so predicts as it did when it was stored.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import ndtri

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.surfaces.covariance import Covariance
from loadatlas.stats.surfaces.kriging import Kriging, Sample
from loadatlas.stats.surfaces.local.calibration import BoundFactors, calibrated
from loadatlas.stats.surfaces.local.calibration import bound_factor as bound_factor
from loadatlas.stats.surfaces.local.neighbourhoods import Neighbourhoods
from loadatlas.stats.surfaces.network import nearest_others
from loadatlas.stats.surfaces.patches import MOST_AT_ONCE, Patches
from loadatlas.stats.surfaces.places import Places
from loadatlas.stats.surfaces.scaling import Scaling, log_shift
from loadatlas.stats.surfaces.surface import Prediction, Predictor, Stations, Surface, Traits

_NOTHING = 1e-12
_NEIGHBOURS = 4
_FOLLOWED_BEYOND_KM = 0.5
"""What the stations say about height is followed for no more than this beyond the highest and the lowest."""
_HIGHEST_BOUND_IN_STATIONS = 3.0
"""Beyond this many times the highest load at a station, the bound no longer grows exponentially."""


@dataclass(frozen=True)
class _Located:
    """Places as the process sees them."""

    points: FloatArray
    expected: FloatArray
    """The level that the usual change with height gives, before any station is weighed."""
    doubt: FloatArray
    """The variance that a guessed or extrapolated height adds, or a predictor that is not known."""


@dataclass(frozen=True)
class Workings:
    """With the parameters, all that another program needs to predict as the process does.

    The report does so in its script ``site/surface.js``, which must follow any change to ``predict``.
    """

    sample: Sample
    scalings: list[tuple[Predictor, Scaling]]
    patches: list[tuple[FloatArray, IntArray, Covariance]]
    least_weight: float
    anchors: FloatArray


def _straightened(level: FloatArray, start: FloatArray | float) -> FloatArray:
    """The logarithm of a load that goes on from ``start`` in a straight line, not as an exponential."""
    excess = np.maximum(level - start, 0)
    return np.asarray(level + (np.log1p(excess) - excess))


class GaussianProcess(Surface):
    @classmethod
    def fit(cls, stations: Stations, traits: Traits, probability: float) -> Self:
        # Imported here, so that opening a stored surface does not load the optimiser.
        from loadatlas.stats.surfaces.likelihood import fit_covariance

        value = stations.value
        if traits.is_positive and value.min() < 0:
            raise RefusalError(f"the quantity cannot be negative, yet a station has {value.min():g}.")
        offset = log_shift(value) if traits.is_positive else 0.0
        surface = cls(stations, {"is_log": float(traits.is_positive), "offset": offset})
        surface.parameters |= surface._trend(
            traits.growth_per_km if traits.is_positive else traits.lapse_per_km
        )
        surface.parameters |= surface._fitted_scalings()
        sample, names = surface._sample, surface.predictor_names
        slope_spread = traits.lapse_spread_per_km or max(
            2 * sample.residual.std(), traits.growth_per_km, 1e-9
        )
        covariance = fit_covariance(sample, surface.network.gap_km, slope_spread)
        surface.parameters |= covariance.named(names)
        if len(sample) > MOST_AT_ONCE:
            surface.parameters |= Neighbourhoods.fit(sample, covariance).named(names)

        mean, variance = surface._solver.leave_one_out()
        deviation = surface._deviation(variance, surface._located(surface.stations.places))
        scores = (sample.residual - mean) / deviation
        surface.parameters |= calibrated(sample.points, scores, probability, traits.sign)
        # Neighbours see the same winters. The error that they share shows in no held-out station.
        usual_error = np.sqrt(surface.parameters["typical_variance"])
        surface.parameters["least_margin"] = float(ndtri(probability) * usual_error)
        surface.parameters["normal_factor"] = float(ndtri(probability))
        return surface

    def misses(self, observed: FloatArray, estimate: FloatArray) -> FloatArray:
        return self._transformed(observed) - self._transformed(estimate)

    def error(self, places: Places) -> FloatArray:
        _, deviation, factor = self._moments(places)
        # Near the median a quantile says nothing of the spread, and format 1 does not hold its probability.
        if (normal := self.parameters.get("normal_factor", 0.0)) > 1:
            deviation = deviation * np.abs(factor) / normal
        least = np.sqrt(self.parameters["typical_variance"])
        return np.asarray(np.hypot(np.maximum(deviation, least), self.parameters.get("shared_error", 0.0)))

    def workings(self) -> Workings:
        """A network that is solved at once counts as one patch."""
        solver, whole = self._solver, (np.zeros(3), np.arange(len(self.stations)), self._covariance)
        patches, least = (
            (solver.parts(), solver.least_weight) if isinstance(solver, Patches) else ([whole], 0.0)
        )
        return Workings(self._sample, self._scalings, patches, least, self._factors.anchors)

    def _weights(self, place: Places) -> FloatArray:
        return self._solver.weights(self._located(place).points)

    def _predict(self, places: Places) -> Prediction:
        mean, deviation, factor = self._moments(places)
        shared = self.parameters.get("shared_error", 0.0) * self.parameters.get("normal_factor", 0.0)
        margin = np.hypot(np.maximum(np.abs(factor) * deviation, self.parameters["least_margin"]), shared)
        straight_from = np.maximum(mean, self.parameters.get("highest_bound_level", np.inf))
        bound = _straightened(mean + np.copysign(margin, factor), straight_from)
        return Prediction(self._restored(mean), self._restored(bound))

    def _moments(self, places: Places) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The mean, the standard deviation, and how many of those the bound lies from the mean."""
        located = self._located(places)
        mean, variance = self._solver.predict(located.points)
        mean = _straightened(mean + located.expected, self.parameters.get("highest_level", np.inf))
        return mean, self._deviation(variance, located), self._factors.at(located.points)

    def _trend(self, lapse_per_km: float) -> dict[str, float]:
        """The line about which the process varies, and what an unknown height or a short record adds."""
        height_km, _ = self.network.heights_km(self.stations.places)
        rise_km, level = height_km - height_km.mean(), self._transformed(self.stations.value)
        # The added (0.1 km)² a station keeps the usual slope where all stations stand at one height.
        doubt = 0.01 * len(level)
        slope = (rise_km @ (level - level.mean()) + doubt * lapse_per_km) / (rise_km @ rise_km + doubt)
        # A station that never had snow has no error to speak of, and says nothing of the others'.
        counts = (self.stations.value > 0) | (not self.parameters["is_log"])
        errors = self._on_scale(self.stations.standard_error)[counts] ** 2
        limits = {"lowest_km": float(height_km.min()), "highest_km": float(height_km.max())}
        if self.parameters["is_log"]:
            limits["highest_level"] = float(level.max())
            limits["highest_bound_level"] = float(level.max() + np.log(_HIGHEST_BOUND_IN_STATIONS))
        if (shared := self.stations.shared_error) is not None and counts.any():
            limits["shared_error"] = float(np.nan_to_num(self._on_scale(shared))[counts].mean())
        return limits | {
            "mean": float(level.mean()),
            "mean_height_km": float(height_km.mean()),
            "lapse_per_km": lapse_per_km,
            "height_effect_per_km": float(abs(slope)),
            "typical_variance": float(np.nanmedian(errors)) if np.isfinite(errors).any() else 0.0,
        }

    def _transformed(self, value: FloatArray) -> FloatArray:
        return np.log(value + self.parameters["offset"]) if self.parameters["is_log"] else value

    def _restored(self, level: FloatArray) -> FloatArray:
        if not self.parameters["is_log"]:
            return level
        value = np.exp(level) - self.parameters["offset"]
        return np.where(value > _NOTHING, value, 0.0)

    def _on_scale(self, error: FloatArray) -> FloatArray:
        """The stations' errors on the scale of the process."""
        return (
            error / (self.stations.value + self.parameters["offset"]) if self.parameters["is_log"] else error
        )

    def _fitted_scalings(self) -> dict[str, float]:
        named: dict[str, float] = {}
        places = self.stations.places
        height_km, _ = self.network.heights_km(places)
        places = replace(
            places, elevation_m=1000 * height_km if self.network.has_elevations else height_km * np.nan
        )
        level, (_, near) = (
            self._transformed(self.stations.value),
            nearest_others(self.network.tree, _NEIGHBOURS),
        )
        for predictor in self.stations.predictors:
            is_log = predictor.is_amount and bool(self.parameters["is_log"])
            if scaling := Scaling.fit(predictor.at(places), near, level, is_log):
                named |= scaling.named(predictor.name)
        return named

    @cached_property
    def _scalings(self) -> list[tuple[Predictor, Scaling]]:
        found = ((each, Scaling.from_named(self.parameters, each.name)) for each in self.stations.predictors)
        return [(predictor, scaling) for predictor, scaling in found if scaling]

    @property
    def predictor_names(self) -> list[str]:
        return [predictor.name for predictor, _ in self._scalings]

    def _located(self, places: Places) -> _Located:
        named = self.parameters
        height_km, error_km = self.network.heights_km(places)
        expected = named["mean"] + named["lapse_per_km"] * (height_km - named["mean_height_km"])
        within_km = height_km.clip(named.get("lowest_km", -np.inf), named.get("highest_km", np.inf))
        followed_km = within_km + _FOLLOWED_BEYOND_KM * np.tanh((height_km - within_km) / _FOLLOWED_BEYOND_KM)
        doubt = (named["height_effect_per_km"] * error_km) ** 2
        if not named["is_log"]:
            # A temperature's bound can go on widening, as it does so in a straight line.
            doubt += (named.get("slope", 0.0) * (height_km - followed_km)) ** 2
        at_height, columns = replace(places, elevation_m=1000 * followed_km), []
        for predictor, scaling in self._scalings:
            values = scaling.applied(predictor.at(at_height))
            doubt += np.isnan(values) * scaling.unexplained**2
            columns.append(np.nan_to_num(values))
        points = np.column_stack([places.xyz_km, followed_km - named["mean_height_km"], *columns])
        return _Located(points, expected, doubt)

    def _deviation(self, variance: FloatArray, located: _Located) -> FloatArray:
        """The scatter about the estimate of a new station with a record of the usual length."""
        return np.sqrt(variance + self.parameters["typical_variance"] + located.doubt)

    @cached_property
    def _sample(self) -> Sample:
        located = self._located(self.stations.places)
        # The error that neighbours share counts too: following it would fit the winters, not the climate.
        variances = self._on_scale(self.stations.standard_error) ** 2
        own = np.nan_to_num(variances, nan=self.parameters["typical_variance"])
        residual = self._transformed(self.stations.value) - located.expected
        return Sample(located.points, residual, own + located.doubt)

    @cached_property
    def _covariance(self) -> Covariance:
        return Covariance.from_named(self.parameters, self.predictor_names)

    @cached_property
    def _solver(self) -> Kriging | Patches:
        if len(self.stations) <= MOST_AT_ONCE:
            return Kriging(self._sample, self._covariance)
        parts = Neighbourhoods.from_named(self.parameters, self.predictor_names)
        return Patches(self._sample, parts.at if parts else self._covariance)

    @cached_property
    def _factors(self) -> BoundFactors:
        return BoundFactors(self.parameters)
