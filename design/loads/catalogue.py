"""The definition of every quantity that the ``load`` column of a table can name.

The project file, the readers, the fits, the maps and the report all go by ``QUANTITIES``. What a code
derives from a load is in ``loadatlas.design.codes``.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from loadatlas.constants import GRAVITY_MPS2
from loadatlas.design.loads.dbn2006 import ice, snow, wind
from loadatlas.design.loads.density import PA_PER_MM
from loadatlas.stats.arrays import FloatArray

CHARACTERISTIC_YEARS = 50.0

Formula = Callable[[FloatArray], FloatArray]


@dataclass(frozen=True)
class Altitude:
    """How a quantity is expected to change with height before any station is seen."""

    lapse_per_km: float = 0.0
    """The usual change, for a quantity that can be negative."""
    lapse_spread_per_km: float | None = None
    """How far a region's own change may differ from that, as a standard deviation."""
    growth_per_km: float = 0.0
    """The usual change of the logarithm, for a quantity that cannot be negative."""
    altitude_gain_per_km: float = 0.0
    """The growth of a code's altitude factor above 0.5 km."""


@dataclass(frozen=True)
class Measure:
    """Another kind of quantity that can stand for a load, as a depth of water does for snow."""

    unit: str
    formula: Formula
    """From values in ``unit`` to the load. It keeps the sign, so that a code for "missing" stays negative."""


@dataclass(frozen=True)
class Source:
    """The load from which another follows. The formula rises, so return levels and bounds carry over."""

    load: str
    formula: Formula
    for_design_only: bool = False
    """The result has design values, but no station values and no map."""


@dataclass(frozen=True)
class Quantity:
    title: str
    unit: str
    family: str = ""
    """The ``[loads.*]`` table that it shares with others. Without one, its table has its own name."""
    is_minimum: bool = False
    """Lower values are the severe ones."""
    is_positive: bool = True
    """It cannot be negative, so it is mapped on a log scale."""

    variables: tuple[str, ...] = ()
    """The recorded variables that give it, the best first. With none, it comes only ready-made."""
    also_reads: tuple[str, ...] = ()
    """Variables that its own rule uses, but that do not give it by themselves."""
    has_own_rule: bool = False
    """Its family's module reduces the records. Otherwise it is the yearly extreme of a variable."""
    is_main: bool = False
    """It stands for its family where a station has nothing to show, and takes the table's threshold."""
    season: Literal["winter", "year"] = "year"
    """Whether a ready-made extreme with a date belongs to a winter or to a calendar year."""
    checked_as: str = ""
    """The variable whose range and outlier rule ready-made extremes must meet; by default its first."""
    measure: Measure | None = None
    source: Source | None = None
    has_maxima: bool = True
    """Its yearly extremes can be given and fitted."""
    is_return_level: bool = True
    """Its station values are those of a return period."""

    rounding_step: float | None = None
    """The step to which a characteristic value is rounded, where two figures would be too coarse."""

    altitude: Altitude = Altitude()
    repeats_map_of: str = ""
    """Its map would repeat this load's, so it is drawn only on request or if that one is absent."""
    colours: Literal["blues", "greens", "purples", "reds"] = "reds"

    @property
    def sign(self) -> int:
        """The factor that makes the severe values the high ones."""
        return -1 if self.is_minimum else 1

    @property
    def is_designed_with(self) -> bool:
        """It is a load, unlike an index or a count, so a code could give it in zones."""
        return not self.unit.startswith("1")

    @property
    def checked_variable(self) -> str:
        return self.checked_as or next(iter(self.variables), "")


_OF_WATER = Measure("mm", lambda water_mm: water_mm * PA_PER_MM)
_OF_SPEED = Measure("m/s", lambda speed_mps: np.sign(speed_mps) * wind.pressure_pa(speed_mps))
_OF_MASS = Measure("kg/m", lambda mass_kg_m: mass_kg_m * GRAVITY_MPS2)

# DBN's altitude factor on snow is 2.4 at 1.5 km, and ln 2.4 / 1.5 ≈ 0.6.
_AS_SNOW = Altitude(growth_per_km=0.6, altitude_gain_per_km=snow.ALTITUDE_GAIN_PER_KM)
_AS_WIND = Altitude(altitude_gain_per_km=wind.ALTITUDE_GAIN_PER_KM)
_AS_AIR = Altitude(lapse_per_km=-6.0, lapse_spread_per_km=2.0)
# A change of temperature is the difference of two that fall alike with height.
_AS_DIFFERENCE = Altitude(lapse_spread_per_km=2.0)

_WINDS = ("wind_speed", "wind_gust")
_TEMPERATURES = ("temperature_mean", "temperature", "temperature_min", "temperature_max")

QUANTITIES: dict[str, Quantity] = {
    "snow": Quantity(
        "Ground snow load",
        "Pa",
        "snow",
        variables=("snow_water_equivalent", "snow_depth"),
        has_own_rule=True,
        is_main=True,
        season="winter",
        measure=_OF_WATER,
        altitude=_AS_SNOW,
        colours="blues",
    ),
    "wind": Quantity(
        "Wind pressure",
        "Pa",
        "wind",
        variables=(*_WINDS, "wind_direction"),
        has_own_rule=True,
        is_main=True,
        measure=_OF_SPEED,
        source=Source("wind_speed", wind.pressure_pa),
        altitude=_AS_WIND,
        colours="greens",
    ),
    "wind_speed": Quantity(
        "10-minute mean wind speed",
        "m/s",
        "wind",
        variables=_WINDS,
        has_own_rule=True,
        source=Source("wind", wind.speed_mps),
        repeats_map_of="wind",
        colours="greens",
    ),
    "wind_gust": Quantity(
        "Gust speed", "m/s", "wind", variables=("wind_gust",), has_own_rule=True, colours="greens"
    ),
    "ice": Quantity(
        "Ice wall thickness",
        "mm",
        "ice",
        variables=("ice_thickness",),
        has_own_rule=True,
        is_main=True,
        season="winter",
        colours="purples",
    ),
    "ice_weight": Quantity(
        "Ice weight on a 10 mm wire",
        "N/m",
        "ice",
        season="winter",
        measure=_OF_MASS,
        source=Source("ice", ice.line_weight_n_m),
        repeats_map_of="ice",
        colours="purples",
    ),
    "ice_surface": Quantity(
        "Ice load on a surface at 10 m",
        "Pa",
        "ice",
        source=Source("ice", ice.surface_load_pa, for_design_only=True),
        has_maxima=False,
        colours="purples",
    ),
    "ice_wind": Quantity(
        "Wind pressure during icing",
        "Pa",
        "ice",
        variables=("ice_thickness",),
        also_reads=_WINDS,
        has_own_rule=True,
        season="winter",
        checked_as="wind_speed",
        measure=_OF_SPEED,
        colours="purples",
    ),
    "temperature_warm": Quantity(
        "Warmest daily mean temperature",
        "°C",
        "temperature",
        is_positive=False,
        variables=_TEMPERATURES,
        has_own_rule=True,
        is_main=True,
        altitude=_AS_AIR,
    ),
    "temperature_cold": Quantity(
        "Coldest daily mean temperature",
        "°C",
        "temperature",
        is_minimum=True,
        is_positive=False,
        variables=_TEMPERATURES,
        has_own_rule=True,
        is_main=True,
        season="winter",
        altitude=_AS_AIR,
        colours="purples",
    ),
    "temperature_max": Quantity(
        "Highest shade air temperature",
        "°C",
        "temperature",
        is_positive=False,
        variables=("temperature_max",),
        altitude=_AS_AIR,
    ),
    "temperature_min": Quantity(
        "Lowest shade air temperature",
        "°C",
        "temperature",
        is_minimum=True,
        is_positive=False,
        variables=("temperature_min",),
        season="winter",
        altitude=_AS_AIR,
        colours="purples",
    ),
    "temperature_change_warm": Quantity(
        "Warm-season temperature change",
        "°C",
        "temperature",
        is_positive=False,
        has_maxima=False,
        altitude=_AS_DIFFERENCE,
        repeats_map_of="temperature_warm",
    ),
    "temperature_change_cold": Quantity(
        "Cold-season temperature change",
        "°C",
        "temperature",
        is_minimum=True,
        is_positive=False,
        has_maxima=False,
        altitude=_AS_DIFFERENCE,
        colours="purples",
    ),
    "flood_level": Quantity("Flood level", "m", is_positive=False, rounding_step=0.1),
    "frost_depth": Quantity("Frost depth", "m", season="winter"),
    "snow_targeted": Quantity(
        "Reliability-targeted snow load",
        "Pa",
        has_maxima=False,
        is_return_level=False,
        altitude=_AS_SNOW,
        colours="blues",
    ),
    "snow_reliability_index": Quantity(
        "Reliability index under the 50-year snow load",
        "1",
        is_minimum=True,
        is_positive=False,
        has_maxima=False,
        is_return_level=False,
        colours="blues",
    ),
    "wind_targeted": Quantity(
        "Reliability-targeted wind pressure",
        "Pa",
        has_maxima=False,
        is_return_level=False,
        altitude=_AS_WIND,
        colours="greens",
    ),
    "wind_reliability_index": Quantity(
        "Reliability index under the 50-year wind pressure",
        "1",
        is_minimum=True,
        is_positive=False,
        has_maxima=False,
        is_return_level=False,
        colours="greens",
    ),
    "vortex_cycles": Quantity(
        "Yearly vortex cycles of the reference tower", "1/year", has_maxima=False, is_return_level=False
    ),
}


class Conversion(NamedTuple):
    source: str
    load: str
    formula: Formula


def conversions(*, for_design: bool = False) -> list[Conversion]:
    """Every load that follows from another, in the order of the sources."""
    found = [
        Conversion(source.load, load, source.formula)
        for load, quantity in QUANTITIES.items()
        if (source := quantity.source) and (for_design or not source.for_design_only)
    ]
    return sorted(found, key=lambda each: list(QUANTITIES).index(each.source))


def family_of(load: str) -> str:
    """The ``[loads.*]`` table that governs a load. Empty for one that is not fitted, or not known."""
    if (quantity := QUANTITIES.get(load)) is None:
        return ""
    return quantity.family or (load if quantity.has_maxima else "")


def families() -> dict[str, dict[str, Quantity]]:
    """The loads of each ``[loads.*]`` table."""
    found: dict[str, dict[str, Quantity]] = {}
    for load, quantity in QUANTITIES.items():
        if family := family_of(load):
            found.setdefault(family, {})[load] = quantity
    return found


def families_given_by(variable: str) -> set[str]:
    """The families for which a record of this variable is kept."""
    return {family_of(load) for load, quantity in QUANTITIES.items() if variable in quantity.variables}


def main_loads(family: str) -> list[str]:
    """The loads that stand for a family: those so marked, or else its first."""
    loads = families()[family]
    return [load for load, quantity in loads.items() if quantity.is_main] or list(loads)[:1]


def takes_threshold(load: str) -> bool:
    """A table's threshold is for its main load, in whichever form that is fitted. Others find their own."""
    main, source = main_loads(family_of(load)), QUANTITIES[load].source
    return load in main or (source is not None and source.load in main)
