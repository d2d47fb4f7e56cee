"""The grid of a run's maps as CF NetCDF, which needs the optional netCDF4."""

from collections.abc import Callable, Iterable, Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Batches = Callable[[], Iterable[pa.RecordBatch]]

_LAYERS = {
    "value": ("", "best estimate"),
    "upper": ("_upper", "bound on the severe side"),
    "zone_value": ("_zone_value", "value of the zone"),
}
_UDUNITS = {"°C": "degC", "m/s": "m s-1", "N/m": "N m-1"}
_WGS_84 = {
    "grid_mapping_name": "latitude_longitude",
    "semi_major_axis": 6378137.0,
    "inverse_flattening": 298.257223563,
    "longitude_of_prime_meridian": 0.0,
}


def can_write_netcdf() -> bool:
    return find_spec("netCDF4") is not None


def write_grid(path: Path, batches: Batches, titles: Mapping[str, str], about: Mapping[str, str]) -> None:
    """Write the table ``grid`` with four variables for each load of ``titles``, one load in memory at a time.

    ``about`` are the file's own attributes.
    """
    from netCDF4 import Dataset

    (first_row, latitude), (first_column, longitude) = (
        _axis(batches, "row", "latitude"),
        _axis(batches, "column", "longitude"),
    )
    with Dataset(path, "w", format="NETCDF4") as file:
        file.setncatts({"Conventions": "CF-1.8", **about})
        for name, values, side in (("latitude", latitude, "north"), ("longitude", longitude, "east")):
            file.createDimension(name, len(values))
            axis = file.createVariable(name, "f8", (name,))
            axis.setncatts({"standard_name": name, "units": f"degrees_{side}", "axis": "YX"[side == "east"]})
            axis[:] = values
        file.createVariable("crs", "i4").setncatts(_WGS_84)
        shape, corner = (len(latitude), len(longitude)), (first_row, first_column)
        elevation = np.full(shape, np.nan, np.float32)
        for load, title in titles.items():
            unit, layers = _layers(batches, load, shape, corner)
            elevation = np.fmax(elevation, layers["elevation_m"])
            for column, (ending, meaning) in _LAYERS.items():
                said = {"long_name": f"{title}: {meaning}", "units": _UDUNITS.get(unit, unit)}
                _add(file, load + ending, layers[column], said)
            flags = {
                "flag_values": np.array([0, 1], np.float32),
                "flag_meanings": "within_network extrapolated",
            }
            _add(
                file,
                f"{load}_extrapolated",
                layers["extrapolated"],
                {"long_name": f"{title}: extrapolated", **flags},
            )
        if not np.isnan(elevation).all():
            _add(file, "elevation", elevation, {"standard_name": "surface_altitude", "units": "m"})


def _axis(batches: Batches, index: str, degrees: str) -> tuple[int, NDArray[np.float64]]:
    """The first row or column, and the even steps from there to the last, even if some hold no cell."""
    ends: dict[int, float] = {}
    for batch in (each for each in batches() if len(each)):
        numbers, values = batch[index].to_numpy(), batch[degrees].to_numpy()
        ends |= {int(numbers[k]): float(values[k]) for k in (numbers.argmin(), numbers.argmax())}
    first, last = min(ends), max(ends)
    # Across the 180th meridian the axis runs on past 180.
    return first, np.linspace(ends[first], ends[last] + 360 * (ends[last] < ends[first]), last - first + 1)


def _layers(
    batches: Batches, load: str, shape: tuple[int, int], corner: tuple[int, int]
) -> tuple[str, dict[str, NDArray[np.float32]]]:
    unit = ""
    layers = {name: np.full(shape, np.nan, np.float32) for name in (*_LAYERS, "extrapolated", "elevation_m")}
    for batch in batches():
        if len(own := batch.filter(pc.equal(batch["load"].cast(pa.string()), load))):
            unit, at = (
                own["unit"][0].as_py(),
                (own["row"].to_numpy() - corner[0], own["column"].to_numpy() - corner[1]),
            )
            for name, layer in layers.items():
                layer[at] = own[name].cast(pa.float64()).to_numpy(zero_copy_only=False)
    return unit, layers


def _add(file: Any, name: str, values: NDArray[np.float32], attributes: Mapping[str, object]) -> None:
    variable = file.createVariable(name, "f4", ("latitude", "longitude"), zlib=True, fill_value=np.nan)
    variable.setncatts({**attributes, "grid_mapping": "crs"})
    variable[:] = values
