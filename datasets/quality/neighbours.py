"""Asking nearby stations about a suspect value. One station that saw the same weather clears it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from loadatlas.constants import EARTH_RADIUS_KM
from loadatlas.datasets.quality.findings import Action, Check, Finding, Flag, Suspect
from loadatlas.datasets.quality.years import quantile, signs, yearly_peaks
from loadatlas.datasets.series import Series

_MOST_NEIGHBOURS = 8
_LEAST_WITNESSES = 2
_DAY = np.timedelta64(1, "D")
_BACKGROUND = 15 * _DAY
_LEAST_BACKGROUND_VALUES = 10
_TEMPERATURE_MARGIN_C = 10.0
_SHARE = 0.4


def reach_km(variable: str) -> float:
    """How far away a station still shares the weather that makes an extreme."""
    return 300.0 if variable.startswith("temperature") else 150.0


def nearest(
    latitude: NDArray[np.float64], longitude: NDArray[np.float64], origin: int, within_km: float
) -> NDArray[np.intp]:
    """The positions of the stations nearest to one of them, nearest first."""
    north, east = np.radians(latitude), np.radians(longitude)
    haversine = (
        np.sin((north - north[origin]) / 2) ** 2
        + np.cos(north) * np.cos(north[origin]) * np.sin((east - east[origin]) / 2) ** 2
    )
    near = np.flatnonzero(haversine <= np.sin(within_km / EARTH_RADIUS_KM / 2) ** 2)
    others: NDArray[np.intp] = near[near != origin]
    return others.take(np.argsort(haversine[others], kind="stable")[:_MOST_NEIGHBOURS])


@dataclass(frozen=True)
class Witness:
    """A station's series, on scales that stations of different height and exposure share."""

    series: Series

    @cached_property
    def _peaks(self) -> dict[int, NDArray[np.float64]]:
        time, value = self.series.time, self.series.value
        return {sign: yearly_peaks(time, sign * value) for sign in signs(self.series.variable)}

    def _around(self, time: np.datetime64, span: np.timedelta64) -> NDArray[np.float64]:
        times = self.series.time
        return self.series.value[times.searchsorted(time - span) : times.searchsorted(time + span, "right")]

    def beyond_usual(self, value: float, sign: int) -> float:
        """How far a value lies past the median yearly extreme: the high one, or for sign -1 the low."""
        return sign * value - quantile(self._peaks[sign], 0.5)

    def severity(self, check: Check, time: np.datetime64, value: float, sign: int) -> float:
        """For snow, wind and ice, the ratio to the upper quartile of yearly peaks. For temperature, the
        departure from the month around a spike, or from the usual extreme. NaN if there is no scale."""
        if not self.series.variable.startswith("temperature"):
            high_peak = quantile(self._peaks[1], 0.75)
            return value / high_peak if high_peak > 0 else np.nan
        if check == "outlier":
            return self.beyond_usual(value, sign)
        month = np.sort(self._around(time, _BACKGROUND))
        return sign * (value - quantile(month, 0.5)) if len(month) >= _LEAST_BACKGROUND_VALUES else np.nan

    def saw(self, suspect: Suspect) -> float:
        """The greatest severity at about the suspect's time and in its direction; NaN if not observed."""
        # Fronts take time to travel, stations end their days at different hours, and snow is surveyed.
        values = self._around(suspect.time, _DAY * (5 if suspect.variable.startswith("snow") else 1))
        if not len(values):
            return np.nan
        extreme = values.max() if suspect.sign > 0 else values.min()
        return self.severity(suspect.check, suspect.time, float(extreme), suspect.sign)

    def suspects(self, finding: Finding) -> Iterator[Suspect]:
        """This station's own values that a finding puts to the neighbours."""
        variable, sign = self.series.variable, finding.sign
        for time, value in zip(
            self.series.time[finding.at], self.series.value[finding.at].tolist(), strict=True
        ):
            # With nobody to ask, a strange value is worth a doubt only if it could move a fit.
            if_alone: Action | None = "doubted" if self.beyond_usual(value, sign) >= 0 else None
            severity = self.severity(finding.check, time, value, sign)
            yield Suspect(
                variable, finding.check, finding.reason, time, value, sign, severity, finding.action, if_alone
            )


def verdicts(suspects: Sequence[Suspect], witnesses: Iterable[Witness] = ()) -> list[Flag]:
    """The flags that stand once the neighbours are heard. Suspects and witnesses share one variable.

    No more witnesses are drawn once every suspect is cleared.
    """
    open_cases: dict[Suspect, list[str]] = {suspect: [] for suspect in suspects}
    for witness in witnesses:
        for suspect in [each for each in open_cases if np.isfinite(each.severity)]:
            seen = witness.saw(suspect)
            if _supports(suspect, seen):
                del open_cases[suspect]
            elif np.isfinite(seen):
                open_cases[suspect].append(witness.series.station_id)
        if not open_cases:
            break
    return [flag for suspect, heard in open_cases.items() if (flag := _verdict(suspect, heard))]


def _verdict(suspect: Suspect, heard: list[str]) -> Flag | None:
    time, value = np.array([suspect.time]), np.array([suspect.value])
    if len(heard) >= _LEAST_WITNESSES:
        reason = f"{suspect.reason}, with nothing like it at {', '.join(heard)}"
        return Flag(suspect.variable, "neighbours", suspect.if_contradicted, reason, time, value)
    if suspect.if_alone is None:
        return None
    return Flag(suspect.variable, suspect.check, suspect.if_alone, suspect.reason, time, value)


def _supports(suspect: Suspect, seen: float) -> bool:
    if not suspect.variable.startswith("temperature"):
        return seen >= _SHARE * suspect.severity
    return seen >= min(suspect.severity - _TEMPERATURE_MARGIN_C, suspect.severity / 2)
