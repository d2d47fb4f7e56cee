"""Putting each station's suspect values to its neighbours."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from loadatlas.datasets.quality.findings import Flag, Suspect
from loadatlas.datasets.quality.neighbours import Witness, nearest, reach_km, verdicts
from loadatlas.datasets.quality.screening import as_witness
from loadatlas.pipelines.records.network.batches import Steps, results
from loadatlas.pipelines.records.network.station import Station
from loadatlas.pipelines.workspace.cache import Cache
from loadatlas.pipelines.workspace.workspace import Workspace

_SECONDS_PER_NEIGHBOUR = 0.0003
_SECONDS_PER_VALUE = 1.5e-8


@dataclass(frozen=True)
class _Hearing:
    """The suspects of one station and variable."""

    key: str
    station_id: str
    variable: str
    suspects: tuple[Suspect, ...]
    neighbours: tuple[Station, ...]

    @property
    def seconds(self) -> float:
        values = sum(neighbour.count([self.variable]) for neighbour in self.neighbours)
        return _SECONDS_PER_NEIGHBOUR * len(self.neighbours) + _SECONDS_PER_VALUE * values

    def steps(self, cache: Cache) -> Steps[list[Flag]]:
        def witness(neighbour: Station) -> Witness:
            series, _ = neighbour.read(frozenset([self.variable]), cache)
            return as_witness(series[self.variable], neighbour.rulings)

        yield  # A hearing has only one step, but a job must be a generator.
        return verdicts(self.suspects, map(witness, self.neighbours))


def review(
    workspace: Workspace,
    stations: Mapping[str, Station],
    suspects: Mapping[str, Sequence[Suspect]],
    places: pd.DataFrame,
) -> dict[str, list[Flag]]:
    """The flags that stand, for each station with suspects. ``places`` is the stations table."""
    hearings = []
    is_recorded = np.array([name in stations for name in places["station_id"].tolist()], bool)
    placed = places[is_recorded & (places["latitude"].abs() <= 90)]
    if "neighbours" in workspace.project.quality.skip:
        placed = placed.iloc[:0]
    for variable in sorted({suspect.variable for each in suspects.values() for suspect in each}):
        network = placed.loc[[stations[name].count([variable]) > 0 for name in placed["station_id"]]]
        asking = {name: [s for s in each if s.variable == variable] for name, each in suspects.items()}
        asking = {name: each for name, each in asking.items() if each}
        for name, near in _neighbours(network, list(asking), reach_km(variable)):
            neighbours = tuple(stations[other] for other in near)
            key = workspace.cache.key("hearing", stations[name].key, variable, [n.key for n in neighbours])
            hearings.append(_Hearing(key, name, variable, tuple(asking[name]), neighbours))
    flags: dict[str, list[Flag]] = {}
    for hearing, found in zip(hearings, results(workspace, hearings, "neighbours"), strict=True):
        flags.setdefault(hearing.station_id, []).extend(found)
    return flags


def _neighbours(
    network: pd.DataFrame, asking: list[str], within_km: float
) -> Iterator[tuple[str, list[str]]]:
    names = network["station_id"].tolist()
    position = {name: k for k, name in enumerate(names)}
    latitude, longitude = (network[column].to_numpy(np.float64) for column in ("latitude", "longitude"))
    for name in asking:
        near = nearest(latitude, longitude, position[name], within_km) if name in position else ()
        yield name, [names[k] for k in near]
