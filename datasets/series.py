"""One variable at one station: what every reader returns and every check takes."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

VARIABLE_UNITS = {
    "snow_water_equivalent": "mm",
    "snow_depth": "mm",
    "wind_speed": "m/s",
    "wind_gust": "m/s",
    "wind_direction": "deg",
    "temperature": "°C",
    "temperature_mean": "°C",
    "temperature_min": "°C",
    "temperature_max": "°C",
    "ice_thickness": "mm",
}
_BY_VALUE = ("time", "value", "flag", "each_averaging_s", "report_step_s")


@dataclass(frozen=True, eq=False)
class Series:
    """Observations in the variable's fixed unit, in order of time. Missing values are left out."""

    station_id: str
    variable: str
    time: NDArray[np.datetime64]
    """``datetime64[s]``, ascending; midnight for daily values. Repeats are left to quality control."""
    value: NDArray[np.float64]
    flag: NDArray[np.str_] | None = None
    """The publisher's flag where it rejects or doubts a value, else ``""``. None: nothing is flagged."""
    averaging_s: float | None = None
    """Wind only: 600 for 10-minute means, 86400 for daily means, 3 for gusts. None: not known."""
    is_daily_peak: bool = False
    """Wind only: each value is the day's highest, not a sample of the wind at that time."""
    source: str = ""
    """The file that the values came from, for messages."""
    element: str = ""
    """The column or the publisher's code that the values came from, for messages."""
    each_averaging_s: NDArray[np.float64] | None = None
    """Wind only: each value's own averaging time, where they differ. ``averaging_s`` is the usual one."""
    report_step_s: NDArray[np.float64] | None = None
    """Wind only: each value is no true peak, but the highest of a day's reports that lie this far apart."""

    @property
    def unit(self) -> str:
        return VARIABLE_UNITS[self.variable]

    def take(self, keep: NDArray[np.bool_] | NDArray[np.intp]) -> "Series":
        """The observations picked by a mask or by positions."""
        arrays = {name: each[keep] for name in _BY_VALUE if (each := getattr(self, name)) is not None}
        return replace(self, **arrays)
