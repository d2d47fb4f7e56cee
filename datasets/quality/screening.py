"""Running the checks on one station, in order, under the user's rulings."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.quality.basic import (
    displaced,
    duplicate_time,
    physical_range,
    publisher_flag,
    stuck_value,
)
from loadatlas.datasets.quality.findings import Action, Check, Finding, Flag, Suspect
from loadatlas.datasets.quality.neighbours import Witness
from loadatlas.datasets.quality.outliers import mean_beyond_records, outlier
from loadatlas.datasets.quality.snowpack import false_echo, water_above_depth
from loadatlas.datasets.quality.spikes import spike
from loadatlas.datasets.series import Series

COMPANIONS = {
    "snow_water_equivalent": ("snow_depth",),
    "temperature_mean": ("temperature_min", "temperature_max"),
}
"""The variables that another is checked against."""

_Checker = Callable[[Series], Iterator[Finding]]


@dataclass(frozen=True)
class Ruling:
    """A user's decision on the values from ``start`` to ``end``, both included."""

    action: Literal["keep", "set_aside"]
    start: np.datetime64
    end: np.datetime64
    reason: str
    variable: str | None = None
    value: float | None = None

    def covers(
        self, variable: str, time: NDArray[np.datetime64], value: NDArray[np.float64]
    ) -> NDArray[np.bool_]:
        covered = (time >= self.start) & (time <= self.end) & (self.variable in (None, variable))
        return np.asarray(covered if self.value is None else covered & np.isclose(value, self.value))


@dataclass
class Screened:
    """A station's series without the values set aside, each with one value per time."""

    series: dict[str, Series] = field(default_factory=dict)
    flags: list[Flag] = field(default_factory=list)
    suspects: list[Suspect] = field(default_factory=list)
    """Still in the series, until the neighbours are heard."""


def screen(
    station: Mapping[str, Series], rulings: Sequence[Ruling] = (), skip: Collection[Check] = ()
) -> Screened:
    """Run every check that needs no other station on one station's series, by variable."""
    result = Screened()
    for variable in sorted(station, key=lambda name: (name in COMPANIONS, name)):
        sieve = _Sieve(station[variable], rulings, skip)
        sieve.obey_user()
        for check in (publisher_flag, physical_range, duplicate_time):
            sieve.apply(check)
        sieve.merge_repeats()
        for judgement in _judgements(variable, result.series):
            sieve.apply(judgement)
        result.series[variable] = replace(sieve.series, flag=None)
        result.flags += sieve.flags
        result.suspects += sieve.suspects.values()
    return result


def _judgements(variable: str, screened: Mapping[str, Series]) -> Iterator[_Checker]:
    """The checks that weigh a series against the weather, and against its screened companions."""
    yield stuck_value
    if variable == "snow_depth":
        yield false_echo
    yield spike
    if variable == "snow_water_equivalent" and "snow_depth" in screened:
        yield partial(water_above_depth, depth=screened["snow_depth"])
    yield outlier
    for name, sign in (("temperature_min", -1), ("temperature_max", 1)):
        if variable == "temperature_mean" and name in screened:
            yield partial(mean_beyond_records, extremes=screened[name], sign=sign)


def as_witness(series: Series, rulings: Sequence[Ruling] = ()) -> Witness:
    """A neighbour's series. Its own spikes stay: at worst they clear a suspect, and never condemn one."""
    sieve = _Sieve(series, rulings, ())
    sieve.obey_user()
    sieve.apply(publisher_flag)
    sieve.apply(physical_range)
    return Witness(sieve.series)


def without(series: Series, flags: Iterable[Flag]) -> Series:
    """A screened series less the values that these flags set aside."""
    times = [flag.time for flag in flags if (flag.variable, flag.action) == (series.variable, "set_aside")]
    return series.take(~np.isin(series.time, np.concatenate(times))) if times else series


@dataclass
class _Sieve:
    series: Series
    rulings: Sequence[Ruling]
    skip: Collection[Check]
    flags: list[Flag] = field(default_factory=list)
    suspects: dict[np.datetime64, Suspect] = field(default_factory=dict)

    def obey_user(self) -> None:
        for ruling in self.rulings:
            if ruling.action == "set_aside" and len(at := self._covered(ruling, self._all())):
                self._flag("user", "set_aside", ruling.reason, at)
                self._drop([at])

    def apply(self, check: _Checker) -> None:
        findings = [self._unless_kept(found) for found in check(self.series) if found.check not in self.skip]
        if not findings:
            return
        witness, decided = Witness(self.series), [each for each in findings if not each.asks_neighbours]
        for finding in findings:
            for suspect in witness.suspects(finding) if finding.asks_neighbours else ():
                self.suspects.setdefault(suspect.time, suspect)
        for finding in decided:
            self._flag(finding.check, finding.action, finding.reason, finding.at)
        self._drop([finding.at for finding in decided if finding.action == "set_aside"])

    def merge_repeats(self) -> None:
        self._drop([displaced(self.series)[0]])

    def _all(self) -> NDArray[np.intp]:
        return np.arange(len(self.series.time))

    def _covered(self, ruling: Ruling, at: NDArray[np.intp]) -> NDArray[np.intp]:
        return at[ruling.covers(self.series.variable, self.series.time[at], self.series.value[at])]

    def _unless_kept(self, finding: Finding) -> Finding:
        # Two values cannot both stand for one time; a user chooses by setting the other aside.
        for ruling in self.rulings if finding.check != "duplicate_time" else ():
            if ruling.action == "keep" and len(kept := self._covered(ruling, finding.at)):
                self._flag(finding.check, "kept", f"{finding.reason}; overruled: {ruling.reason}", kept)
                finding = replace(finding, at=np.setdiff1d(finding.at, kept))
        return finding

    def _flag(
        self, check: Check | Literal["user"], action: Action, reason: str, at: NDArray[np.intp]
    ) -> None:
        series = self.series
        if len(at):
            self.flags.append(Flag(series.variable, check, action, reason, series.time[at], series.value[at]))

    def _drop(self, positions: Sequence[NDArray[np.intp]]) -> None:
        if any(len(at) for at in positions):
            keep = np.ones(len(self.series.time), dtype=bool)
            keep[np.concatenate(positions)] = False
            for time in self.series.time[~keep] if self.suspects else ():
                self.suspects.pop(time, None)
            self.series = self.series.take(keep)
