"""The stages that assess ``[[towers]]`` and count the reference tower's cycles at every station."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.design.towers.cycles import Anemometer, Resonances, count_cycles
from loadatlas.design.towers.response import Response, respond
from loadatlas.design.towers.tower import CycleCount
from loadatlas.outputs.tables.maps import STATION_LAYERS
from loadatlas.pipelines.loads.wind import standard_speed
from loadatlas.pipelines.project.settings.loads import WindSettings
from loadatlas.pipelines.project.settings.references import StationRef
from loadatlas.pipelines.project.settings.towers import TowerSettings, TowerWind
from loadatlas.pipelines.records.cleaned import ScreenedStation, screened_stations
from loadatlas.pipelines.references.places import characteristic_value, find_station
from loadatlas.pipelines.towers.batch import SiteWind, assess_listed, listed_towers
from loadatlas.pipelines.towers.reading.entries import entry
from loadatlas.pipelines.towers.reading.winds import (
    WIND_VARIABLES,
    anemometer_of_files,
    climate_of_series,
    mean_speeds,
)
from loadatlas.pipelines.towers.rows import refused_rows, tables_of
from loadatlas.pipelines.towers.sheet import towers_section
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.wind.climate import WindClimate

_LAYER = "vortex_cycles"
_STATIONS_PER_BATCH = 24


def count_reference_cycles(workspace: Workspace) -> None:
    """This comes before the maps, which draw the cycles. The towers come after them, for their wind."""
    references = [each for each in _towers(workspace)[0] if each.is_reference]
    if len(references) > 1:
        cause = f"{len(references)} towers have is_reference = true, but there is one map of cycles."
        raise InputError.at(workspace.project_file, f"{cause} Keep it on one tower.")
    for keys in references:
        try:
            response = respond(entry(keys).tower)
        except RefusalError:
            continue  # The towers' own stage gives the reason.
        _map_reference(_Winds(workspace), response)


def assess_towers(workspace: Workspace) -> None:
    towers, warnings = _towers(workspace)
    outcomes, refusals = assess_listed(towers, _Winds(workspace).find)
    for schema, frame in tables_of(outcomes).items():
        workspace.add(schema, frame)
    workspace.add_section(towers_section(outcomes))
    for warning in warnings:
        workspace.warn(warning)
    for name, reason in refusals.items():
        workspace.warn(f'Tower "{name}" is not assessed: {reason}')
        for schema, row in refused_rows(name, reason).items():
            workspace.add(schema, row)


def _towers(workspace: Workspace) -> tuple[list[TowerSettings], list[str]]:
    for each in workspace.project.towers:
        if each.path is not None:
            workspace.track(each.path)
    return listed_towers(workspace.project.towers)


@dataclass(frozen=True)
class _Winds:
    workspace: Workspace

    @cached_property
    def stations(self) -> dict[str, ScreenedStation]:
        return screened_stations(self.workspace) if self.workspace.project.records else {}

    @property
    def settings(self) -> WindSettings:
        return self.workspace.project.loads.wind or WindSettings()

    def find(self, keys: TowerWind) -> SiteWind:
        site = SiteWind()
        if keys.path is not None:
            site = SiteWind(anemometer_of_files(self.workspace.files(keys.path), keys, keys.record_spec()))
        elif keys.station is not None:
            site = self._at_station(StationRef(station=keys.station), keys.speed_step_mps)
        if keys.site is not None:
            try:
                site = site.at_site(self.workspace, keys.site)
            except InputError as error:
                site = replace(
                    site, pressure=None, notes=(*site.notes, f"No 50-year wind comes from the map: {error}")
                )
        for note in site.notes:
            self.workspace.warn(f"Towers: {note}")
        for note in site.anemometer.notes if site.anemometer else ():
            self.workspace.warn(f"Towers at {site.anemometer and site.anemometer.source}: {note}")
        return site

    def _at_station(self, place: StationRef, step_mps: float | None) -> SiteWind:
        """A station that lacks a record or a 50-year wind leaves those results empty; the run goes on."""
        try:
            station_id = str(find_station(self.workspace, place)["station_id"])
        except InputError as error:
            raise InputError.at(self.workspace.project_file, f"towers: {error}") from None
        notes, anemometer, pressure = [], None, None
        try:
            climate = _station_climate(self.stations.get(station_id), self.settings, step_mps, WIND_VARIABLES)
            anemometer = Anemometer(climate, source=f"station {station_id}")
        except RefusalError as error:
            notes.append(f"No cycles are counted at station {station_id}: {error}")
        try:
            pressure = characteristic_value(self.workspace, place, "wind")
            notes += filter(None, [pressure.warning])
        except InputError as error:
            notes.append(f"No 50-year wind comes from the station: {error}")
        return SiteWind(anemometer, pressure, tuple(notes))


def _station_climate(
    station: ScreenedStation | None, settings: WindSettings, step_mps: float | None, variables: Sequence[str]
) -> WindClimate:
    """At 10 m over open terrain. The factors for averaging time are left out: they are for extremes."""
    series = station.load(variables) if station else {}
    speed = mean_speeds(series)
    unit = replace(speed, value=np.ones(len(speed.value)), averaging_s=600.0)
    correction = standard_speed({"wind_speed": unit}, settings).value
    return climate_of_series(series, step_mps, None if np.all(correction == 1) else correction)


@dataclass(frozen=True)
class _Batch:
    stations: dict[str, ScreenedStation]
    settings: WindSettings
    mode: Resonances
    count: CycleCount


def count_at_stations(batch: _Batch) -> dict[str, float | str]:
    """The yearly cycles at each station, or the reason for having none."""
    found: dict[str, float | str] = {}
    for station_id, station in batch.stations.items():
        try:
            climate = _station_climate(station, batch.settings, None, ["wind_speed"])
        except RefusalError as error:
            found[station_id] = str(error)
            continue
        cycles = count_cycles(batch.mode, Anemometer(climate)).per_year(0)[batch.count]
        is_sound = not climate.shortfalls and np.isfinite(cycles)
        found[station_id] = (
            cycles if is_sound else "the record misses a season or part of the day, or is too short."
        )
    return found


def _map_reference(winds: _Winds, response: Response) -> None:
    workspace, tower, shedding = winds.workspace, response.tower, response.modes[0].shedding
    count: CycleCount = "weibull" if tower.cycle_count == "eurocode" else tower.cycle_count
    mode = Resonances.of([(tower, shedding)])
    stations = [(name, each) for name, each in winds.stations.items() if each.station.count(["wind_speed"])]
    batches = [
        _Batch(dict(stations[start : start + _STATIONS_PER_BATCH]), winds.settings, mode, count)
        for start in range(0, len(stations), _STATIONS_PER_BATCH)
    ]
    cycles, left_out = {}, defaultdict(list)
    for found in workspace.map(count_at_stations, batches, "vortex cycles"):
        for station_id, result in found.items():
            if isinstance(result, str):
                left_out[result].append(station_id)
            else:
                cycles[station_id] = result
    for reason, ids in left_out.items():
        workspace.warn(
            f"{len(ids)} stations, such as {ids[0]}, are left off the map of vortex cycles: {reason}"
        )
    if not stations:
        workspace.warn("There is no map of vortex cycles: no station has a record of wind speeds.")
    if cycles:
        layer = {"station_id": list(cycles), "load": _LAYER, "value": list(cycles.values())}
        workspace.add(STATION_LAYERS, pd.DataFrame(layer | {"unit": QUANTITIES[_LAYER].unit}))
