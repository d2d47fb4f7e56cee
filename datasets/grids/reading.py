"""A user's grid in any of its forms."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from loadatlas.datasets.coordinates import check_on_earth, degrees
from loadatlas.datasets.errors import InputError
from loadatlas.datasets.grids.codes import without_codes
from loadatlas.datasets.grids.geotiff import from_geotiff, is_geotiff
from loadatlas.datasets.grids.netcdf import from_netcdf, is_netcdf
from loadatlas.datasets.grids.points import from_points
from loadatlas.datasets.grids.raster import Floats, Raster
from loadatlas.datasets.stations import position_columns
from loadatlas.datasets.tables import Table, TableOptions, read_table
from loadatlas.datasets.values import measured

_MOST_NAMED = 3


def read_grid(
    path: Path,
    latitude: Floats,
    longitude: Floats,
    *,
    variable: str | None = None,
    band: int = 1,
    options: TableOptions | None = None,
) -> Raster:
    """The grid at these places. ``variable`` names a NetCDF variable or a table's column."""
    listed = []
    for text in options.missing if options else ():
        with suppress(ValueError):
            listed.append(float(text))
    if is_geotiff(path):
        raster = from_geotiff(path, latitude, longitude, band, is_averaged=False)
        # An average would mix a code into the values along the edge of each gap.
        if np.array_equal(without_codes(raster.values, listed), raster.values, equal_nan=True):
            raster = from_geotiff(path, latitude, longitude, band)
    elif is_netcdf(path):
        raster = from_netcdf(path, latitude, longitude, variable)
    else:
        raster = _from_table(read_table(path, options), latitude, longitude, variable)
    values = without_codes(raster.values, listed)
    codes = np.unique(raster.values[np.isnan(values) & np.isfinite(raster.values)])[:_MOST_NAMED]
    notes = (f"{path} is taken for no value where it holds the code {code:g}." for code in codes)
    return replace(raster, values=values, notes=(*raster.notes, *notes))


def _from_table(table: Table, latitude: Floats, longitude: Floats, column: str | None) -> Raster:
    if not (positions := position_columns(table)[:2]):
        remedy = 'Give its positions in degrees, in the columns "lat" and "lon".'
        raise InputError.at(
            table.source, f"it has no coordinate system, so it misses 100% of the map. {remedy}"
        )
    if column is None:
        others = [name for name in table.names if name not in positions and table.holds_numbers(name)]
        if len(others) != 1:
            found = f"it has the columns {', '.join(others)}" if others else "it has no column of numbers"
            raise InputError.at(table.source, f'{found}. Name one with variable = "…".')
        column = others[0]
    north, east = degrees(table, positions[0], "latitude"), degrees(table, positions[1], "longitude")
    if (lacking := np.isnan(north + east)).any():
        raise table.error(int(np.argmax(lacking)), "the point has no latitude or longitude. Fill it in.")
    check_on_earth(table, positions[0], north, "latitude")
    check_on_earth(table, positions[1], east, "longitude")
    found_values = measured(table, column)
    if np.isfinite(values := found_values.values).sum() < 2:
        raise InputError.at(
            table.source, f'the column "{column}" holds no values. Name another with variable.'
        )
    raster = from_points(north, east, values, latitude, longitude)
    return replace(raster, notes=(*table.notes, *found_values.notes))
