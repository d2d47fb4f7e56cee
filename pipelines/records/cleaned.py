"""Screened series for the later stages of a run."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from loadatlas.datasets.quality.findings import Flag
from loadatlas.datasets.series import Series
from loadatlas.pipelines.records.network.ahead import read_files
from loadatlas.pipelines.records.network.station import Station, recorded_stations
from loadatlas.pipelines.workspace.cache import Cache
from loadatlas.pipelines.workspace.workspace import Workspace


@dataclass(frozen=True)
class ScreenedStation:
    """A station's screened records, yet to be loaded. Small enough to send to a worker."""

    station: Station
    verdicts: tuple[Flag, ...]
    cache: Cache

    def load(self, variables: Iterable[str]) -> dict[str, Series]:
        """Those of the variables that the station has values of."""
        screened, _ = self.station.screen(frozenset(variables), self.verdicts, self.cache)
        return {name: series for name, series in screened.series.items() if len(series.value)}


def screened_stations(workspace: Workspace, variable: str | None = None) -> dict[str, ScreenedStation]:
    """The stations of ``[[records]]`` in order of id: all, or those with one variable."""
    verdicts = defaultdict(list)
    if workspace.has("quality_flags"):
        flags = workspace.table("quality_flags")
        condemned = flags[(flags["check"] == "neighbours") & (flags["action"] == "set_aside")]
        for (station_id, name), rows in condemned.groupby(["station_id", "variable"]):
            time, value = rows["time"].to_numpy("datetime64[s]"), rows["value"].to_numpy()
            verdicts[station_id].append(Flag(str(name), "neighbours", "set_aside", "", time, value))
    inventory, _ = read_files(workspace)
    return {
        station_id: ScreenedStation(station, tuple(verdicts[station_id]), workspace.cache)
        for station_id, station in recorded_stations(workspace, inventory).items()
        if variable is None or station.count([variable])
    }


def station_series(workspace: Workspace, station_id: str, variables: Iterable[str]) -> dict[str, Series]:
    """One station's screened series; empty if it has none. For many stations, use ``screened_stations``."""
    station = screened_stations(workspace).get(station_id)
    return station.load(variables) if station else {}
