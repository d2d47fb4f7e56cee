"""Which variable of a NetCDF file holds what, by its CF standard name or its name in CMIP and ERA5."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.readings import DAY_S, GUST_S, Element
from loadatlas.datasets.records.spec import VariableSpec, how_to_set
from loadatlas.datasets.records.vocabulary import meaning_of
from loadatlas.datasets.series import VARIABLE_UNITS

if TYPE_CHECKING:
    import xarray as xr

_STANDARD_NAMES = {
    "surface_snow_amount": "snow_water_equivalent",
    "lwe_thickness_of_surface_snow_amount": "snow_water_equivalent",
    "surface_snow_thickness": "snow_depth",
    "wind_speed": "wind_speed",
    "wind_speed_of_gust": "wind_gust",
    "wind_from_direction": "wind_direction",
    "air_temperature": "temperature",
}
# These outrank a standard name, which files have wrong at times: sfcWindmax is a mean wind, not a gust.
_NAMES = {
    "snw": "snow_water_equivalent",
    "snd": "snow_depth",
    "sde": "snow_depth",
    "sfcWind": "wind_speed",
    "sfcWindmax": "wind_speed",
    "si10": "wind_speed",
    "sfcWindfromdir": "wind_direction",
    **dict.fromkeys(("wsgsmax", "fg10", "i10fg"), "wind_gust"),
    **dict.fromkeys(("tas", "tasmin", "tasmax", "t2m", "mn2t", "mx2t"), "temperature"),
}
_COMPONENTS = (("u10", "v10"), ("uas", "vas"))
_WATER = re.compile(r" of water equivalent$| w\.?e\.?$")
_STATISTIC = re.compile(r"(?:time|t): (min|max|mean)|^\w+ \w*(min|max)\b|^\w+ (mn|mx)2t")


@dataclass(frozen=True)
class Field:
    element: Element
    names: tuple[str, ...]
    """One variable of the file, or the two components of a wind."""


def candidates(
    dataset: "xr.Dataset", wanted: Sequence[VariableSpec], source: str
) -> list[tuple[VariableSpec, tuple[str, ...]]]:
    """Each variable of ours, with the variables of the file that give it. Temperatures are not yet parted."""
    names = [str(name) for name in dataset.data_vars]
    known = [(VariableSpec(variable), (name,)) for name in names if (variable := _variable(dataset[name]))]
    found: list[tuple[VariableSpec, tuple[str, ...]]] = list(known)
    if all(each.variable != "wind_speed" for each, _ in found):
        found += [(VariableSpec("wind_speed"), pair) for pair in _COMPONENTS if {*pair} <= {*names}][:1]
    if not wanted:
        return found
    chosen = []
    for each in wanted:
        if (
            each.column
            and each.column not in names
            and all(each.column != " and ".join(own) for _, own in found)
        ):
            raise InputError.at(
                source, f'there is no variable "{each.column}". {suggestion(each.column, names)}'
            )
        fitting = [
            own
            for spec, own in found
            if each.variable.startswith(spec.variable) and each.column in (None, " and ".join(own))
        ]
        chosen += [(each, own) for own in fitting or ([(each.column,)] if each.column else [])]
    return chosen


def _variable(values: "xr.DataArray") -> str | None:
    name, standard = str(values.name), str(values.attrs.get("standard_name", ""))
    if _WATER.search(str(values.attrs.get("units"))) and name == "sd":
        return "snow_water_equivalent"
    if known := _NAMES.get(name) or _STANDARD_NAMES.get(standard):
        return known
    if standard not in ("", "unknown") or (meaning := meaning_of(name)) is None:
        return None
    return "temperature" if meaning.variable.startswith("temperature") else meaning.variable


def field_of(
    dataset: "xr.Dataset",
    wanted: VariableSpec,
    names: tuple[str, ...],
    step_s: float,
    *,
    is_set: bool,
    source: str,
) -> Field | None:
    """None if the variable's statistic is not the wanted one, or of no use."""
    values, label = dataset[names[0]], " and ".join(names)
    said = _STATISTIC.search(str(values.attrs.get("cell_methods", ""))) or _STATISTIC.search(f"x {names[0]}")
    statistic = next(filter(None, said.groups())).replace("mn", "min").replace("mx", "max") if said else None
    variable, is_daily = wanted.variable, step_s >= DAY_S
    if variable.startswith("temperature") and not wanted.column:
        by_day = f"temperature_{statistic or 'mean'}"
        variable = by_day if is_daily or statistic in ("min", "max") else "temperature"
        if is_set and variable != wanted.variable:
            return None
    unit = wanted.unit or _WATER.sub("", str(values.attrs.get("units", ""))).strip()
    try:
        VariableSpec(variable, unit=unit)
    except InputError:
        cause = (
            f'"{label}" is in "{unit}", which is no unit of {variable}.'
            if unit
            else f'"{label}" states no unit.'
        )
        raise InputError.at(source, f"{cause} {how_to_set(variable, label)}") from None
    if variable == "wind_gust":
        return Field(Element(label, variable, unit, GUST_S, is_daily), names)
    if variable != "wind_speed":
        return Field(Element(label, variable, unit), names)
    averaging_s = step_s if statistic == "mean" else None
    return (
        None
        if statistic == "min"
        else Field(Element(label, variable, unit, averaging_s, statistic == "max"), names)
    )


def preferred(fields: list[Field], only: Collection[str] | None) -> list[Field]:
    """One for each variable, so that no more is read than is used. Of winds, the peak comes first."""
    best: dict[str, Field] = {}
    for each in sorted(fields, key=lambda field: not field.element.is_daily_peak):
        if only is None or each.element.variable in only:
            best.setdefault(each.element.variable, each)
    return sorted(best.values(), key=lambda field: list(VARIABLE_UNITS).index(field.element.variable))
