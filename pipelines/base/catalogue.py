"""The quantities that the ``load`` column of a table can name."""

from dataclasses import dataclass

CHARACTERISTIC_YEARS = 50.0


@dataclass(frozen=True)
class Quantity:
    title: str
    unit: str
    family: str = ""
    """The ``[loads.*]`` table that governs it."""
    is_minimum: bool = False
    """Lower values are the severe ones."""
    is_positive: bool = True
    """It cannot be negative, so it is mapped on a log scale."""


QUANTITIES = {
    "snow": Quantity("Ground snow load", "Pa", "snow"),
    "wind": Quantity("Wind pressure", "Pa", "wind"),
    "wind_speed": Quantity("10-minute mean wind speed", "m/s", "wind"),
    "wind_gust": Quantity("Gust speed", "m/s", "wind"),
    "ice": Quantity("Ice wall thickness", "mm", "ice"),
    "ice_weight": Quantity("Ice weight on a 10 mm wire", "N/m", "ice"),
    "ice_surface": Quantity("Ice load on a surface at 10 m", "Pa", "ice"),
    "ice_wind": Quantity("Wind pressure during icing", "Pa", "ice"),
    "temperature_warm": Quantity("Warmest daily mean temperature", "°C", "temperature", is_positive=False),
    "temperature_cold": Quantity(
        "Coldest daily mean temperature", "°C", "temperature", is_minimum=True, is_positive=False
    ),
    "temperature_max": Quantity("Highest shade air temperature", "°C", "temperature", is_positive=False),
    "temperature_min": Quantity(
        "Lowest shade air temperature", "°C", "temperature", is_minimum=True, is_positive=False
    ),
    "temperature_change_warm": Quantity(
        "Warm-season temperature change", "°C", "temperature", is_positive=False
    ),
    "temperature_change_cold": Quantity(
        "Cold-season temperature change", "°C", "temperature", is_minimum=True, is_positive=False
    ),
    "flood_level": Quantity("Flood level", "m", is_positive=False),
    "frost_depth": Quantity("Frost depth", "m"),
    "snow_targeted": Quantity("Reliability-targeted snow load", "Pa"),
    "snow_reliability_index": Quantity(
        "Reliability index under the 50-year snow load", "1", is_minimum=True, is_positive=False
    ),
    "wind_targeted": Quantity("Reliability-targeted wind pressure", "Pa"),
    "wind_reliability_index": Quantity(
        "Reliability index under the 50-year wind pressure", "1", is_minimum=True, is_positive=False
    ),
    "vortex_cycles": Quantity("Yearly vortex cycles of the reference tower", "1/year"),
}
