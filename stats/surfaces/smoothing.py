"""The textbook's surface: exponential smoothing of values reduced to lowland, raised by their scatter."""

from typing import Self

import numpy as np
from scipy.special import ndtri

from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.surfaces.network import nearest, nearest_others
from loadatlas.stats.surfaces.places import Places
from loadatlas.stats.surfaces.surface import Prediction, Stations, Surface, Traits

_NEIGHBOURS = 32
_LOWLAND_KM = 0.5
_RADII_IN_GAPS = np.geomspace(0.125, 8, 19)
_CHUNK = 20_000


def altitude_factor(height_km: FloatArray, gain_per_km: float) -> FloatArray:
    """C_alt of DBN V.1.2-2: 1.4 H + 0.3 for snow (gain 1.4), 2 H for wind (gain 2), and 1 below 0.5 km."""
    return np.asarray(1 + gain_per_km * np.maximum(height_km - _LOWLAND_KM, 0))


def exponential_mean(values: FloatArray, distance_km: FloatArray, radius_km: float) -> FloatArray:
    """The mean of each row under the weights exp(−distance / radius). Rows start with their nearest."""
    weights = np.exp((distance_km[:, :1] - distance_km) / radius_km)
    return np.asarray((weights * values).sum(axis=1) / weights.sum(axis=1))


class Smoothing(Surface):
    @classmethod
    def fit(cls, stations: Stations, traits: Traits, probability: float) -> Self:
        """Take the radius that best predicts each station from the others, and the scatter that remains."""
        surface = cls(
            stations,
            {
                "altitude_gain_per_km": traits.altitude_gain_per_km,
                "lapse_per_km": traits.lapse_per_km,
                "is_positive": float(traits.is_positive),
            },
        )
        reduced = surface.reduced_values()
        distance_km, index = nearest_others(surface.network.tree, _NEIGHBOURS)
        radii_km = _RADII_IN_GAPS * surface.network.gap_km
        misses = [reduced - exponential_mean(reduced[index], distance_km, radius) for radius in radii_km]
        scatters = np.sqrt(np.mean(np.square(misses), axis=1))
        surface.parameters["radius_km"] = float(radii_km[scatters.argmin()])
        scatter = float(scatters.min())
        if (shared := surface.stations.shared_error) is not None:
            factor, _ = surface._altitude_terms(surface.stations.places)
            scatter = float(np.hypot(scatter, np.mean(np.nan_to_num(shared) / factor)))
        surface.parameters["scatter"] = scatter
        surface.parameters["margin"] = float(traits.sign * ndtri(probability) * scatter)
        return surface

    def error(self, places: Places) -> FloatArray:
        # A run of format 1 holds the margin alone, which is taken to be that of the usual 90 % bound.
        scatter = self.parameters.get("scatter", abs(self.parameters["margin"]) / float(ndtri(0.9)))
        error = scatter * self._altitude_terms(places)[0]
        if not self.parameters["is_positive"]:
            return error
        return np.asarray(np.log1p(error / np.maximum(self.predict(places).value, np.maximum(error, 1e-12))))

    def _weights(self, place: Places) -> FloatArray:
        distance_km, index = (each[0] for each in nearest(self.network.tree, place.xyz_km, _NEIGHBOURS))
        weights = np.zeros(len(self.stations))
        weights[index] = np.exp((distance_km[0] - distance_km) / self.parameters["radius_km"])
        return np.asarray(weights / weights.sum())

    def _altitude_terms(self, places: Places) -> tuple[FloatArray, FloatArray]:
        height_km, _ = self.network.heights_km(places)
        factor = altitude_factor(height_km, self.parameters["altitude_gain_per_km"])
        return factor, self.parameters["lapse_per_km"] * height_km

    def reduced_values(self) -> FloatArray:
        factor, shift = self._altitude_terms(self.stations.places)
        return np.asarray((self.stations.value - shift) / factor)

    def _predict(self, places: Places) -> Prediction:
        reduced, smooth = self.reduced_values(), np.empty(len(places))
        for start in range(0, len(places), _CHUNK):
            chunk = slice(start, start + _CHUNK)
            distance_km, index = nearest(self.network.tree, places.xyz_km[chunk], _NEIGHBOURS)
            smooth[chunk] = exponential_mean(reduced[index], distance_km, self.parameters["radius_km"])
        factor, shift = self._altitude_terms(places)
        upper = (smooth + self.parameters["margin"]) * factor + shift
        return Prediction(
            smooth * factor + shift, np.maximum(upper, 0) if self.parameters["is_positive"] else upper
        )
