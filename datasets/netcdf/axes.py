"""The times and the places of a NetCDF file."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.readings import DAY_S, Site
from loadatlas.datasets.tables.times import Floats, Times, compose
from loadatlas.datasets.units import canonical, convert, kind_of

if TYPE_CHECKING:
    import xarray as xr

Box = tuple[float, float, float, float]
_REAL_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")
_HEIGHTS = ("surface_altitude", "altitude", "height_above_mean_sea_level", "orog", "elevation", "alt", "elev")
_NAMES = ("station_name", "platform_name", "name", "stationname")


@dataclass(frozen=True)
class Steps:
    dimension: str
    time: Times
    """NaT for a model's day that the real calendar lacks."""
    step_s: float
    notes: tuple[str, ...]


def steps_of(dataset: "xr.Dataset", values: "xr.DataArray", source: str) -> Steps:
    """Daily values stand at the midnight that starts their day, wherever in it the file has them."""
    import cftime

    axes = [
        each
        for each in dataset.variables.values()
        if each.ndim == 1 and each.dims[0] in values.dims and " since " in str(each.attrs.get("units"))
    ]
    if not axes:
        remedy = 'Records need a time in CF units, such as "days since 1990-01-01".'
        raise InputError.at(source, f'"{values.name}" has no axis of time. {remedy}')
    axis = axes[0]
    calendar = str(axis.attrs.get("calendar", "standard")).lower()
    numbers = np.asarray(axis.values, dtype=np.float64)
    if (bounds := dataset.variables.get(axis.attrs.get("bounds"))) is not None and bounds.shape == (
        len(numbers),
        2,
    ):
        middles = np.asarray(bounds.values, dtype=np.float64).mean(axis=1)
    else:
        middles = numbers
    try:
        dates = cftime.num2date(numbers, axis.attrs["units"], calendar)
        step_s = _step_s(dates)
        if step_s >= DAY_S and middles is not numbers:
            dates = cftime.num2date(middles, axis.attrs["units"], calendar)
        parts = np.array([each.timetuple()[:6] for each in dates]).reshape(-1, 6).T
    except (ValueError, OverflowError, AttributeError, TypeError):
        cause = f'the times, in "{axis.attrs["units"]}" on the calendar "{calendar}", cannot be read.'
        raise InputError.at(source, f"{cause} Give them as days or hours since a date.") from None
    if step_s >= DAY_S:
        parts[3:] = 0
    time = _from_360_days(parts) if calendar == "360_day" else compose(*parts)
    if np.isnat(time).mean() > 0.01 if len(time) else True:
        raise InputError.at(source, "it has no times between the years 1600 and 2400. Check its time units.")
    notes = (f'{source}: its days, on the calendar "{calendar}", are set on the nearest real dates.',)
    return Steps(str(axis.dims[0]), time, step_s, () if calendar in _REAL_CALENDARS else notes)


def _step_s(dates: NDArray[np.object_]) -> float:
    steps = [abs(each.total_seconds()) for each in np.diff(dates[:200])]
    return float(np.round(np.median(steps))) if steps else DAY_S


def _from_360_days(parts: NDArray[np.int64]) -> Times:
    """Twelve months of thirty days are spread evenly over the real year."""
    year, month, day, *clock = parts
    days = ((month - 1) * 30 + day - 0.5) * 365 / 360
    return np.asarray(compose(year, 1, 1, *clock) + days.astype("timedelta64[D]"))


@dataclass(frozen=True)
class Places:
    dimensions: tuple[str, ...]
    window: dict[str, slice]
    """The part of each dimension that holds the chosen places."""
    inside: NDArray[np.intp]
    """Their positions in that part, row by row."""
    sites: list[Site]


def places_of(
    dataset: "xr.Dataset", values: "xr.DataArray", time: str, box: Box | None, stem: str, source: str
) -> Places:
    latitude, longitude = coordinate(dataset, "latitude", "north"), coordinate(dataset, "longitude", "east")
    if (
        latitude is None
        or longitude is None
        or not {*latitude.dims, *longitude.dims} <= {*values.dims} - {time}
    ):
        if box or any(size > 1 for name, size in values.sizes.items() if name != time):
            remedy = "Add variables of latitude and longitude, with one value for each station or cell."
            raise InputError.at(source, f'"{values.name}" has no fixed positions. {remedy}')
        return Places((), {}, np.zeros(1, np.intp), [Site(stem)])
    dimensions = tuple(str(each) for each in values.dims if each in (*latitude.dims, *longitude.dims))
    sizes = {name: values.sizes[name] for name in dimensions}
    north, east = (_spread(each, sizes) for each in (latitude, longitude))
    east = (east + 180) % 360 - 180
    chosen = np.isfinite(north + east) & (True if box is None else _in_box(north, east, box))
    if not chosen.any():
        extent = f"{np.nanmin(east):g}, {np.nanmin(north):g}, {np.nanmax(east):g}, {np.nanmax(north):g}"
        raise InputError.at(source, f"nothing lies in the box. Its places span {extent}.")
    spans = tuple(slice(at.min(), at.max() + 1) for at in np.nonzero(chosen)) if dimensions else ()
    inside = np.flatnonzero(chosen[spans])
    north, east, height = (
        np.ravel(each[spans])[inside] for each in (north, east, _heights_m(dataset, sizes))
    )
    ids, names = _labels(dataset, dimensions, stem)
    sites = []
    for k, at in enumerate(inside + (spans[0].start if len(spans) == 1 else 0)):
        station_id = ids[at] if ids else _cell_id(north[k], east[k])
        position = (round(float(each[k]), 5) for each in (north, east, height))
        sites.append(Site(station_id, names[at] if names else "", *position))
    return Places(dimensions, dict(zip(dimensions, spans, strict=True)), inside, sites)


def _spread(variable: Any, sizes: dict[str, int]) -> Floats:
    """A value for each place, from a variable along some of the places' dimensions."""
    return np.asarray(variable.set_dims(sizes).values, dtype=np.float64)


def _in_box(north: Floats, east: Floats, box: Box) -> NDArray[np.bool_]:
    """A box whose west lies east of its east crosses the 180th meridian."""
    west, south, far_east, far_north = box
    width = 360 if far_east - west >= 360 else (far_east - west) % 360
    return (north >= south) & (north <= far_north) & ((east - west) % 360 <= width)


def _cell_id(north: float, east: float) -> str:
    return f"{abs(north):.3f}{'NS'[int(north < 0)]}_{abs(east):.3f}{'EW'[int(east < 0)]}"


def coordinate(dataset: "xr.Dataset", name: str, side: str) -> "xr.Variable | None":
    """By its standard name, its unit or its name. The axes of a rotated grid have none of these."""
    fitting = [
        each
        for key, each in dataset.variables.items()
        if not re.search("bnds|bounds|vertices", str(key))
        and (
            each.attrs.get("standard_name") == name
            or re.fullmatch(f"degrees?_?({side}|{side[0]})", str(each.attrs.get("units")), re.I)
            or str(key).lower() in (name, name[:3])
        )
    ]
    return fitting[0] if fitting else None


def _heights_m(dataset: "xr.Dataset", sizes: dict[str, int]) -> Floats:
    for key, each in dataset.variables.items():
        unit = canonical(str(each.attrs.get("units", "")))
        is_named = each.attrs.get("standard_name") in _HEIGHTS or str(key).lower() in _HEIGHTS
        if is_named and {*each.dims} == {*sizes} and unit and kind_of(unit) == "length":
            return convert(_spread(each, sizes), unit, "m")
    return np.full(tuple(sizes.values()), np.nan)


def _labels(dataset: "xr.Dataset", dimensions: tuple[str, ...], stem: str) -> tuple[list[str], list[str]]:
    """The ids and the names of stations; none for the cells of a grid."""
    if len(dimensions) > 1:
        return [], []
    own = {str(key): each for key, each in dataset.variables.items() if each.dims == dimensions}
    keys = [key for key, each in own.items() if each.attrs.get("cf_role") == "timeseries_id"]
    keys += [
        key
        for key in ("station_id", "station", *dimensions, *_NAMES)
        if key in own and own[key].dtype.kind != "f"
    ]
    texts = {key: [_text(each) for each in np.ravel(own[key].values).tolist()] for key in keys}
    ids = next((each for each in texts.values() if len({*each}) == len(each) and all(each)), [])
    return ids or ([] if dimensions else [stem]), next((texts[key] for key in _NAMES if key in texts), [])


def _text(label: object) -> str:
    if isinstance(label, bytes):
        return label.decode(errors="replace").strip()
    return f"{label:.0f}" if isinstance(label, float) else str(label).strip()
