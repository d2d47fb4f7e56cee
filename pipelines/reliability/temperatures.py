"""A station's screened temperatures, from whichever variables it records."""

import numpy as np

from loadatlas.datasets.errors import InputError
from loadatlas.design.reliability.outdoor import Times, daily_means, monthly_laws
from loadatlas.pipelines.project.settings.references import StationRef
from loadatlas.pipelines.references.places import find_station
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.reliability.laws import Moments

_VARIABLES = ("temperature_mean", "temperature", "temperature_min", "temperature_max")


def station_temperatures(
    workspace: Workspace, station: str, *, extremes: bool = False
) -> tuple[Times, FloatArray]:
    """Daily means; with ``extremes``, each day's lowest and highest, or every observation."""
    from loadatlas.pipelines.records.cleaned import station_series

    station_id = find_station(workspace, StationRef(station=station))["station_id"]
    series = station_series(workspace, station_id, _VARIABLES)
    choices = [(series[name].time, series[name].value) for name in _VARIABLES[extremes:2] if name in series]
    if "temperature_min" in series and "temperature_max" in series:
        low, high = series["temperature_min"], series["temperature_max"]
        days, of_low, of_high = np.intersect1d(
            low.time.astype("datetime64[D]"), high.time.astype("datetime64[D]"), return_indices=True
        )
        choices.append(
            (np.repeat(days, 2), np.column_stack([low.value[of_low], high.value[of_high]]).ravel())
        )
    if not any(len(time) for time, _ in choices):
        needed = "lowest and highest temperatures" if extremes else "temperatures"
        raise InputError(f'station "{station}" has no {needed}. Add them under [[records]].')
    # A mean that was observed is better than one made from the extremes, unless its record is far shorter.
    lengths = [len(np.unique(time.astype("datetime64[D]"))) for time, _ in choices]
    time, value = next(
        each for each, length in zip(choices, lengths, strict=True) if 2 * length >= max(lengths)
    )
    return (time, value) if extremes else daily_means(time, value)


def station_months(workspace: Workspace, station: str) -> list[Moments]:
    return monthly_laws(*station_temperatures(workspace, station))
