"""A grid in a NetCDF file, placed by the CF conventions."""

from pathlib import Path
from typing import Any

import numpy as np

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.grids.points import from_points
from loadatlas.datasets.grids.raster import OFF_RASTER, Floats, Raster
from loadatlas.datasets.netcdf.axes import coordinate
from loadatlas.datasets.netcdf.opening import opened
from loadatlas.datasets.sources import NETCDF_MARKS

_X_NAMES = ("x", "rlon", "grid_longitude", "projection_x_coordinate", "easting")


def is_netcdf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(8).startswith(NETCDF_MARKS)


def from_netcdf(path: Path, latitude: Floats, longitude: Floats, variable: str | None) -> Raster:
    """By its axes of latitude and longitude, else by its grid mapping, else by each cell's own position."""
    with opened(path) as file:
        north, east = _coordinate(file, "latitude", "north"), _coordinate(file, "longitude", "east")
        field = _field(path, file, variable, {each.name for each in (north, east) if each is not None})
        is_placed = north is not None and east is not None and {*north.dims, *east.dims} == set(field.dims)
        if is_placed and north.ndim == east.ndim == 1:
            return _on_axes(field, north, east, latitude, _around(longitude, east))
        if (crs := _mapping(path, file, field)) is not None and set(field.dims) <= set(file.variables):
            return _projected(field, crs, latitude, longitude)
        if is_placed:
            north, east, values = (
                each.broadcast_like(field).transpose(*field.dims).to_numpy().astype(np.float64).ravel()
                for each in (north, east, field)
            )
            known = np.isfinite(north + east)
            return from_points(north[known], east[known], values[known], latitude, longitude)
    remedy = "Give it latitudes and longitudes, or a CF grid_mapping."
    raise InputError.at(
        path, f'"{field.name}" has no coordinate system, so it misses 100% of the map. {remedy}'
    )


def _coordinate(file: Any, name: str, side: str) -> Any:
    found = coordinate(file, name, side)
    return next((file[key].squeeze(drop=True) for key, each in file.variables.items() if each is found), None)


def _field(path: Path, file: Any, variable: str | None, coordinates: set[str]) -> Any:
    bounds = {each.attrs.get("bounds") for each in file.variables.values()}
    names = [
        str(name)
        for name, each in file.data_vars.items()
        if each.squeeze().ndim >= 2 and each.dtype.kind in "fiu" and name not in bounds | coordinates
    ]
    if variable is None and len(names) != 1:
        found = f"it has the grids {', '.join(names)}" if names else "it has no grid of numbers"
        raise InputError.at(path, f'{found}. Name one with variable = "…".')
    if variable is not None and variable not in names:
        raise InputError.at(path, f'there is no grid "{variable}". {suggestion(variable, names)}')
    field = file[variable or names[0]].squeeze(drop=True)
    if field.ndim > 2:
        sizes = " × ".join(f"{size} {name}" for name, size in field.sizes.items())
        raise InputError.at(path, f'"{field.name}" has {sizes}. Reduce it to one map, as with cdo timmean.')
    return field


def _mapping(path: Path, file: Any, field: Any) -> Any:
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    if (name := field.attrs.get("grid_mapping", field.encoding.get("grid_mapping"))) not in file.variables:
        return None
    try:
        return CRS.from_cf(dict(file[name].attrs))
    except (CRSError, KeyError, ValueError):
        raise InputError.at(
            path, f'the grid mapping "{name}" is not one of CF\'s, or is incomplete.'
        ) from None


def _projected(field: Any, crs: Any, latitude: Floats, longitude: Floats) -> Raster:
    from pyproj import Transformer

    up, across = (field[name] for name in field.dims)
    if up.attrs.get("axis") == "X" or {str(up.name).lower(), up.attrs.get("standard_name")} & set(_X_NAMES):
        up, across = across, up
    x, y = Transformer.from_crs(4326, crs, always_xy=True).transform(longitude, latitude)
    if crs.is_geographic:
        return _on_axes(field, up, across, y, _around(x, across))
    per_metre = 1e-3 if str(across.attrs.get("units", "")).lower().startswith(("km", "kilomet")) else 1.0
    return _on_axes(field, up, across, y * per_metre, x * per_metre)


def _around(longitude: Floats, axis: Any) -> Floats:
    """The same meridians, numbered as the axis numbers them."""
    ends = np.unwrap(axis.to_numpy().astype(np.float64), period=360)[[0, -1]]
    return np.asarray(longitude - 360 * np.round((longitude - ends.mean()) / 360))


def _on_axes(field: Any, up: Any, across: Any, y: Floats, x: Floats) -> Raster:
    along = across.to_numpy().astype(np.float64)
    if "degree" in str(across.attrs.get("units", "")) or str(across.name).lower() in ("lon", "longitude"):
        along = np.unwrap(along, period=360)
    rows, columns = _position(up.to_numpy().astype(np.float64), y), _position(along, x)
    is_on = (rows != OFF_RASTER) & (columns != OFF_RASTER)
    if not is_on.any():
        return Raster(np.full((1, 1), np.nan), np.zeros(len(y)), np.zeros(len(y)))
    # Only the part that holds the places is read.
    spans = [slice(int(each[is_on].min()), int(each[is_on].max()) + 2) for each in (rows, columns)]
    values = field.transpose(up.dims[0], across.dims[0])[tuple(spans)].to_numpy().astype(np.float64)
    return Raster(values, np.where(is_on, rows - spans[0].start, OFF_RASTER), columns - spans[1].start)


def _position(axis: Floats, wanted: Floats) -> Floats:
    """Fractional indices along an axis that may fall, or be uneven. The outer cells reach half a step on."""
    order = np.argsort(axis)
    rising = axis[order]
    is_on = (wanted >= 1.5 * rising[0] - 0.5 * rising[1]) & (wanted <= 1.5 * rising[-1] - 0.5 * rising[-2])
    return np.where(is_on, np.interp(wanted, rising, order), OFF_RASTER)
