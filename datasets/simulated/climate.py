"""The simulated climate: the law of each variable at any place, and its true 50-year values."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from scipy.special import ndtri, owens_t

from loadatlas.constants import GRAVITY_MPS2
from loadatlas.datasets.simulated.geography import Floats, elevation_m, hill, scattered_points
from loadatlas.datasets.worked import worked_path

PA_PER_MM = GRAVITY_MPS2
WIND_SHAPE = 1.6
WIND_MEMORY = 0.8
"""The correlation of the normal scores of successive three-hourly winds."""
REPORTS_PER_DAY = 8
TEMPERATURE_MEMORY = 0.75
ICING_DAYS_PER_WINTER = 8.0

_YEAR_DAYS = 365.25
_RATE_50 = -np.log(1 - 1 / 50)
_DAYS_OF_YEAR = np.arange(0, _YEAR_DAYS, _YEAR_DAYS / 73)


def winterness(day_of_year: Floats) -> Floats:
    """1 in mid-January, −1 in mid-July."""
    return np.asarray(np.cos(2 * np.pi * (day_of_year - 17) / _YEAR_DAYS))


def wind_season(day_of_year: Floats) -> Floats:
    return 1 + 0.07 * winterness(day_of_year)


@dataclass(frozen=True)
class Climate:
    """The parameters at a set of places, one entry each."""

    snow_mean_pa: Floats
    snow_std_pa: Floats
    wind_scale_mps: Floats
    ice_mean_mm: Floats
    january_c: Floats
    july_c: Floats

    def temperature_law(self, day_of_year: Floats) -> tuple[Floats, Floats]:
        """The mean by place and day, and the standard deviation by day."""
        share = (1 + winterness(day_of_year)) / 2
        return self.july_c[:, None] + (self.january_c - self.july_c)[:, None] * share, 2.9 + 2.9 * share**2

    def snow_quantile_pa(self, probability: Floats) -> Floats:
        """Winter maxima by place and winter: Gumbel, with what falls below zero taken as no snow."""
        reduced = (-np.log(-np.log(probability)) - np.euler_gamma) * np.sqrt(6) / np.pi
        return np.asarray(np.maximum(self.snow_mean_pa[:, None] + self.snow_std_pa[:, None] * reduced, 0))

    def true_values(self) -> dict[str, Floats]:
        """The 50-year values, by the load names of ``station_values``."""
        mean, std = self.temperature_law(_DAYS_OF_YEAR)
        return {
            "snow": self.snow_quantile_pa(np.array([[0.98]]))[:, 0],
            "wind": 0.61 * (self.wind_scale_mps * _unit_wind_50()) ** 2,
            "ice": self.ice_mean_mm * np.log(ICING_DAYS_PER_WINTER / _RATE_50),
            "temperature_warm": _level_50(lambda x: (x - mean) / std, self.july_c, TEMPERATURE_MEMORY, 1),
            "temperature_cold": -_level_50(
                lambda x: (x + mean) / std, -self.january_c, TEMPERATURE_MEMORY, 1
            ),
        }


def climate_at(longitude: Floats, latitude: Floats) -> Climate:
    height_km = elevation_m(longitude, latitude) / 1000
    mean, std = _snow_statistics(_snowiness(longitude, latitude))
    south = 1 / (1 + np.exp((latitude - 48.3) * 1.1))
    west = hill(longitude, latitude, (25.0, 50.0), (220, 160))
    wind_50_pa = 370 + 130 * south + 110 * west + 90 * hill(longitude, latitude, (37.5, 47.2), (200, 130))
    ice_50_mm = 13 + 6 * south + 12 * hill(longitude, latitude, (38.3, 48.0), (190, 130)) + 9 * height_km
    return Climate(
        snow_mean_pa=mean,
        snow_std_pa=std,
        wind_scale_mps=np.sqrt((wind_50_pa + 90 * height_km) / 0.61) / _unit_wind_50(),
        ice_mean_mm=ice_50_mm / np.log(ICING_DAYS_PER_WINTER / _RATE_50),
        january_c=-3.4 - 0.75 * (latitude - 48.5) - 0.22 * (longitude - 31) - 5 * height_km,
        july_c=21.9 - 0.55 * (latitude - 48.5) + 0.12 * (longitude - 31) - 6 * height_km,
    )


def _snowiness(longitude: Floats, latitude: Floats) -> Floats:
    """An index that grows to the north, to the east and with height, as Ukraine's snow does."""
    north_east = 1.3 * hill(longitude, latitude, (33.5, 51.5), (330, 220))
    return latitude + 0.11 * longitude + north_east + 0.0036 * elevation_m(longitude, latitude)


@cache
def _zone_table() -> tuple[Floats, pd.DataFrame]:
    """The snowiness in the middle of each zone, when zones take their printed share of the stations."""
    zones = pd.read_csv(worked_path("snow_zones"))
    counts = zones["stations"].to_numpy(dtype=float)
    everywhere = _snowiness(*scattered_points(4000, np.random.default_rng(0)))
    return np.quantile(everywhere, (counts.cumsum() - counts / 2) / counts.sum()), zones


def _snow_statistics(snowiness: Floats) -> tuple[Floats, Floats]:
    middles, zones = _zone_table()
    return np.interp(snowiness, middles, zones["mean_pa"]), np.interp(snowiness, middles, zones["std_pa"])


@cache
def _unit_wind_50() -> float:
    """The 50-year speed where the Weibull scale is 1."""

    def score(speed: Floats) -> Floats:
        return np.asarray(-ndtri(np.exp(-((speed / wind_season(_DAYS_OF_YEAR)) ** WIND_SHAPE))))

    return float(_level_50(score, np.array([1.0]), WIND_MEMORY, REPORTS_PER_DAY)[0])


def _level_50(score: Callable[[Floats], Floats], low: Floats, memory: float, steps_per_day: int) -> Floats:
    """The level that a Gaussian AR(1) sequence starts to exceed in one year of 50, by bisection.

    A step crosses the normal score u upwards with probability 2 T(u, √((1 − r)/(1 + r))), T being
    Owen's function. Counting a second crossing in one spell as new errs by less than 1 % in the level.
    """
    high = low + 40
    for _ in range(24):
        middle = (low + high) / 2
        per_step = 2 * owens_t(score(middle[:, None]), np.sqrt((1 - memory) / (1 + memory)))
        too_low = per_step.mean(axis=1) * _YEAR_DAYS * steps_per_day > _RATE_50
        low, high = np.where(too_low, middle, low), np.where(too_low, high, middle)
    return (low + high) / 2
