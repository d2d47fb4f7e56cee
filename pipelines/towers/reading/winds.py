"""The wind that a tower stands in: from files, or from a station of the run."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.quality.joining import join
from loadatlas.datasets.quality.misreading import misreading
from loadatlas.datasets.quality.screening import screen
from loadatlas.datasets.records import RecordSpec, read_record_file
from loadatlas.datasets.samples.durations import holds_durations, read_durations
from loadatlas.datasets.series import Series
from loadatlas.datasets.tables import read_table
from loadatlas.design.loads.en1991.wind import ROUGHNESS_M
from loadatlas.design.towers.cycles import Anemometer
from loadatlas.pipelines.project.settings.towers import TowerWind
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.wind.climate import WindClimate
from loadatlas.stats.wind.durations import climate_of_durations
from loadatlas.stats.wind.reports import climate_of_reports
from loadatlas.stats.wind.rounding import LEAST_DISTINCT_SPEEDS
from loadatlas.wording import some

WIND_VARIABLES = ("wind_speed", "wind_gust", "wind_direction")

_SHORTEST_MEAN_S, _LONGEST_MEAN_S = 60, 3 * 3600
_LARGEST_DURATION_TABLE_BYTES = 300_000
_REMEDY = "Give 10-minute or hourly mean speeds, several a day."


def anemometer_of_files(paths: Sequence[Path], keys: TowerWind, spec: RecordSpec) -> Anemometer:
    """One station's reports in one or more files, or one table of durations."""
    source = some([path.name for path in paths], 1)
    notes: list[str] = []
    climate = _ready_climate(paths, keys, spec, notes)
    if climate is None:
        series, notes = _one_station(paths, keys.station, spec)
        try:
            climate = climate_of_series(series, keys.speed_step_mps)
        except RefusalError as error:
            raise InputError.at(paths[0], " ".join([str(error), *notes])) from None
    return Anemometer(climate, keys.height_m, ROUGHNESS_M[keys.terrain], source, tuple(notes))


def _ready_climate(
    paths: Sequence[Path], keys: TowerWind, spec: RecordSpec, notes: list[str]
) -> WindClimate | None:
    if paths[0].stat().st_size > _LARGEST_DURATION_TABLE_BYTES:
        return None
    try:
        table = read_table(paths[0], spec.table)
    except InputError:
        return None  # A publisher's format, or a fault that the reader of records will name.
    if not holds_durations(table):
        return None
    if len(paths) > 1:
        raise InputError.at(
            paths[0], "a table of durations stands alone. Put all years in it, with a year column."
        )
    read = read_durations(table)
    notes += read.notes
    step_mps = 0.0 if read.are_class_edges else keys.speed_step_mps
    return climate_of_durations(read.speed_mps, read.above_s, read.year, read.month, step_mps)


def _one_station(
    paths: Sequence[Path], station: str | None, spec: RecordSpec
) -> tuple[dict[str, Series], list[str]]:
    files = [read_record_file(path, spec, WIND_VARIABLES) for path in paths]
    pieces = [series for file in files for series in file.series]
    stations = sorted({series.station_id for series in pieces})
    if station is not None and station not in stations:
        raise InputError.at(
            paths[0], f'there is no wind of station "{station}". {suggestion(station, stations)}'
        )
    if station is None and len(stations) > 1:
        raise InputError.at(
            paths[0],
            f"the wind is that of {len(stations)} stations, such as {stations[0]} and {stations[1]}. "
            "Pick one with station (--station). If the files are all of one station, "
            "name it with station_id (--station-id).",
        )
    pieces = [series for series in pieces if station in (None, series.station_id)]
    if cause := next(filter(None, map(misreading, pieces)), None):
        raise InputError.at(paths[0], cause)
    series, notes = _screened(join(pieces)[0])
    return series, [*dict.fromkeys(note for file in files for note in file.notes), *notes]


def _screened(read: dict[str, Series]) -> tuple[dict[str, Series], list[str]]:
    speed = read.get("wind_speed")
    if speed is None:
        return read, []
    if speed.flag is None and len(np.unique(speed.value)) < LEAST_DISTINCT_SPEEDS:
        # Quality control would set a steady trial wind aside as a stuck anemometer.
        return read, ["The wind record has only a few different speeds, as no real one has."]
    series = {name: each for name, each in screen(read).series.items() if len(each.value)}
    reports = len(np.unique(speed.time))
    lost = reports - (len(series["wind_speed"].value) if "wind_speed" in series else 0)
    return series, [f"Quality control set aside {lost:,} of {reports:,} wind speeds."] if lost else []


def mean_speeds(series: Mapping[str, Series]) -> Series:
    """The speeds, if cycles can be counted from them."""
    speed = series.get("wind_speed")
    if speed is None and "wind_gust" not in series:
        raise RefusalError(f"there are no wind speeds to count cycles from. {_REMEDY}")
    if speed is None or (speed.averaging_s or _SHORTEST_MEAN_S) < _SHORTEST_MEAN_S:
        cause = "the speeds are gusts, which overstate the cycles: resonance takes a steady wind."
    elif speed.is_daily_peak:
        cause = "the speeds are daily peaks, which do not say how long the wind blew at each speed."
    elif (speed.averaging_s or 0) > _LONGEST_MEAN_S:
        cause = "the speeds are daily or other long means, which hide the hours spent at each speed."
    else:
        return speed
    raise RefusalError(f"{cause} {_REMEDY}")


def climate_of_series(
    series: Mapping[str, Series], step_mps: float | None, correction: FloatArray | None = None
) -> WindClimate:
    speed, direction = mean_speeds(series), series.get("wind_direction")
    direction_deg = None
    if direction is not None:
        at = np.minimum(np.searchsorted(direction.time, speed.time), len(direction.time) - 1)
        direction_deg = np.where(
            (direction.time[at] == speed.time) & (speed.value > 0), direction.value[at], np.nan
        )
    return climate_of_reports(speed.time, speed.value, direction_deg, step_mps, correction)
