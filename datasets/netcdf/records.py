"""Records from a NetCDF file of stations or of a grid, whose cells become stations."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.netcdf.axes import Places, Steps, places_of, steps_of
from loadatlas.datasets.netcdf.opening import opened
from loadatlas.datasets.netcdf.variables import Field, candidates, field_of, preferred
from loadatlas.datasets.readings import DAY_S, MODELLED_NOTE, Readings, Site, Stations, modelled
from loadatlas.datasets.records.leftovers import unread_loads
from loadatlas.datasets.records.result.account import Account
from loadatlas.datasets.records.result.file import RecordFile, record_file
from loadatlas.datasets.records.spec import NETCDF, RecordSpec, how_to_name
from loadatlas.datasets.tables.times import Floats
from loadatlas.datasets.units import to_variable
from loadatlas.datasets.values.codes import is_amount
from loadatlas.wording import some

if TYPE_CHECKING:
    import xarray as xr

MOST_VALUES = 250_000_000
"""Of the chosen places and variables together: 2 GB. The file itself may be of any size."""
_CHUNK_VALUES = 4_000_000
_DEFAULT_FILL = 1e30
_NOISE_MM = 0.01
_OF_A_MODEL = re.compile("model|reanalys|simulat|cmip|cordex|era-?5|ecmwf|merra", re.I)


def read_netcdf(path: Path, spec: RecordSpec, only: frozenset[str] | None) -> RecordFile:
    source = str(path)
    with opened(path) as dataset:
        names = [str(name) for name in dataset.data_vars]
        fields, steps, notes = _fields(dataset, spec, source)
        fields = preferred(fields, only)
        places = [
            places_of(
                dataset, dataset[each.names[0]], steps[each.names].dimension, spec.box, path.stem, source
            )
            for each in fields
        ]
        _check_size(
            sum(len(at.sites) * len(steps[f.names].time) for f, at in zip(fields, places, strict=True)),
            source,
        )
        about = " ".join(
            str(dataset.attrs.get(key, "")) for key in ("source", "title", "product", "institution")
        )
        is_modelled = any(len(each.dimensions) > 1 for each in places) or bool(_OF_A_MODEL.search(about))
        notes += [f"{source}: {MODELLED_NOTE}"] * is_modelled
        notes += dict.fromkeys(note for each in fields for note in steps[each.names].notes)
        if not spec.variables and only is None:
            used = {name for each in fields for name in each.names}
            read = [each.element.variable for each in fields]
            notes += unread_loads(source, [name for name in names if name not in used], read, by_family=True)
        readings = (
            each
            for field, at in zip(fields, places, strict=True)
            for each in _readings(dataset, field, steps[field.names], at, source)
        )
        file = record_file(readings, [], notes, Account(source, NETCDF, columns=names), spec.variables)
    held = {each.station_id for each in file.series}
    sites: dict[str, Site] = {
        site.station_id: site for at in places for site in at.sites if site.station_id in held
    }
    file.sites.extend(map(modelled, sites.values()) if is_modelled else sites.values())
    return file


def _fields(
    dataset: "xr.Dataset", spec: RecordSpec, source: str
) -> tuple[list[Field], dict[tuple[str, ...], Steps], list[str]]:
    fields, steps, failures = [], {}, []
    by_dimensions: dict[object, Steps] = {}
    for wanted, names in candidates(dataset, spec.variables, source):
        values = dataset[names[0]]
        try:
            if values.dims not in by_dimensions:
                by_dimensions[values.dims] = steps_of(dataset, values, source)
            steps[names] = by_dimensions[values.dims]
            _check_step(steps[names], names[0], source)
            field = field_of(
                dataset, wanted, names, steps[names].step_s, is_set=bool(spec.variables), source=source
            )
        except InputError as error:
            failures.append(error)
        else:
            fields += [field] if field else []
    if failures and (spec.variables or not fields):
        raise failures[0]
    if not fields:
        names = tuple(map(str, dataset.data_vars)) or ("…",)
        cause = f"no variable is recognised among {some(names, 12)}."
        raise InputError.at(source, f"{cause} {how_to_name(names[-1])}")
    return fields, steps, [f"not read: {each}" for each in failures]


def _check_step(steps: Steps, name: str, source: str) -> None:
    if steps.step_s >= 28 * DAY_S:
        remedy = "Loads need daily or hourly values. Yearly maxima go in a table under [[maxima]]."
        raise InputError.at(source, f'"{name}" has one value in {steps.step_s / DAY_S:.0f} days. {remedy}')


def _check_size(count: int, source: str) -> None:
    if count > MOST_VALUES:
        remedy = "Choose fewer cells with box = [west, south, east, north] (--box), or fewer variables."
        raise InputError.at(
            source, f"{count:,} values are chosen, over the limit of {MOST_VALUES:,}. {remedy}"
        )


def _readings(
    dataset: "xr.Dataset", field: Field, steps: Steps, places: Places, source: str
) -> Iterator[Readings]:
    values = _values(dataset, field, steps, places, source)
    element, is_real = field.element, ~np.isnat(steps.time)
    time = steps.time if is_real.all() else steps.time[is_real]
    # Packing into integers leaves bare ground a little above or below zero.
    noise = max(
        _NOISE_MM / float(to_variable(1, element.unit, element.variable))
        if is_amount(element.variable)
        else 0,
        0.5 * abs(dataset[field.names[0]].encoding.get("scale_factor", 0))
        if is_amount(element.variable)
        else 0,
    )
    for site, own in zip(places.sites, values, strict=True):
        own[np.abs(own) < noise] = 0.0
        yield Readings(element, Stations([site.station_id]), time, own if is_real.all() else own[is_real])


def _values(dataset: "xr.Dataset", field: Field, steps: Steps, places: Places, source: str) -> Floats:
    """A row for each place. The file is read a stretch of time at a time, and only within the box."""
    arrays = [_plain(dataset[name], steps, places, source) for name in field.names]
    count = max(1, _CHUNK_VALUES // math.prod(arrays[0].shape[1:]))
    result = np.empty((len(places.sites), len(steps.time)))
    for start in range(0, len(steps.time), count):
        parts = [np.asarray(each[start : start + count].values, dtype=np.float64) for each in arrays]
        part = np.hypot(*parts) if parts[1:] else parts[0]
        part = part.reshape(len(part), -1)[:, places.inside]
        result[:, start : start + count] = np.where(np.abs(part) < _DEFAULT_FILL, part, np.nan).T
    return result


def _plain(values: "xr.DataArray", steps: Steps, places: Places, source: str) -> "xr.Variable":
    """With time first, then the places in the box, and no other dimension."""
    others = [str(name) for name in values.dims if name not in (steps.dimension, *places.dimensions)]
    if many := [name for name in others if values.sizes[name] > 1]:
        cause = (
            f'"{values.name}" has {values.sizes[many[0]]} values along "{many[0]}" for each place and time.'
        )
        raise InputError.at(source, f"{cause} Save one level or member as a file of its own.")
    chosen = values.variable.isel({**places.window, **dict.fromkeys(others, 0)})
    return chosen.transpose(steps.dimension, *places.dimensions)
