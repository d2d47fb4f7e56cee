"""A table with one tower to a row."""

import math
from pathlib import Path
from typing import Any

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.datasets.tables import Table, TableOptions, read_table
from loadatlas.datasets.units import convert
from loadatlas.datasets.values import required
from loadatlas.datasets.values.row_units import unit_column
from loadatlas.pipelines.base.options import TableKeys
from loadatlas.pipelines.base.toml_file import validated
from loadatlas.pipelines.project.settings.towers import TowerSettings
from loadatlas.stats.arrays import FloatArray
from loadatlas.wording import some

# key -> its unit, and the names that stand for it when the header states a unit of that kind
_MEASURES = {
    "frequency_hz": ("Hz", "frequency", "natural_frequency", "f_n", "частота"),
    "width_m": ("m", "width", "diameter", "ширина", "діаметр"),
    "shaft_height_m": ("m", "shaft_height", "height", "висота"),
    "depth_m": ("m", "depth"),
    "base_width_m": ("m", "base_width", "base_diameter"),
    "spacing_m": ("m", "spacing"),
    "wall_mm": ("mm", "wall", "wall_thickness"),
    "equivalent_mass_kg_per_m": ("kg/m", "equivalent_mass", "m_eq"),
    "total_mass_kg": ("kg", "total_mass"),
    "top_mass_kg": ("kg", "top_mass"),
    "sign_area_m2": ("m²", "sign_area"),
    "basic_speed_mps": ("m/s", "basic_speed", "basic_wind_speed"),
    "wind_pressure_pa": ("Pa", "wind_pressure"),
    "yield_mpa": ("MPa", "yield"),
}
_NUMBERS = {
    "log_decrement": ("logarithmic_decrement", "decrement", "delta_s", "декремент"),
    "strouhal": ("strouhal_number",),
    "lateral_force_coefficient": ("c_lat",),
    "force_coefficient": ("c_f",),
    "galloping_factor": (),
    "wind_factor": (),
    "weight_factor": (),
    "approach": (),
    "sides": (),
    "service_life_years": (),
}
_TEXTS = {
    "name": ("structure", "tower", "id", "назва"),
    "shape": (),
    "terrain": (),
    "fabrication_quality": (),
    "stiffening_rings": (),
    "station": ("station_id",),
}


def towers_of_table(
    path: Path, options: TableOptions | None, defaults: TowerSettings | None = None
) -> tuple[list[TowerSettings], list[str]]:
    """The rows as towers, and a warning for each column that is not used."""
    table = read_table(path, options)
    notes = list(table.notes)
    columns, used = _columns(table, notes)
    given = defaults.model_fields_set - {"path", "name", *TableKeys.model_fields} if defaults else set()
    shared = {key: getattr(defaults, key) for key in given}
    for key in ("frequency_hz", "width_m", "log_decrement"):
        if key not in columns and key not in shared:
            raise InputError.at(table.source, _missing(table, key))
    if not len(table):
        raise InputError.at(table.source, "the table has no rows. Add one for each tower.")
    towers = []
    for row, cells in enumerate(zip(*columns.values(), strict=True)):
        own = {key: cell for key, cell in zip(columns, cells, strict=True) if cell == cell and cell != ""}
        if "station" in own:
            station = {"station": own.pop("station")}
            own["wind"] = shared["wind"].model_copy(update=station) if shared.get("wind") else station
        try:
            towers.append(validated(shared | own, TowerSettings, path))
        except InputError as error:
            raise table.error(row, str(error).replace(f"{path}: ", "")) from None
    known = [*_MEASURES, *_NUMBERS, *_TEXTS]
    unused = [name for name in table.names if name not in used]
    return towers, notes + [
        f'{table.source}: column "{name}" is not used. {suggestion(name, known)}' for name in unused
    ]


def _columns(table: Table, notes: list[str]) -> tuple[dict[str, list[Any]], set[str]]:
    columns: dict[str, list[Any]] = {}
    used: set[str] = set()
    for key, (unit, *stems) in _MEASURES.items():
        if name := table.find(key, *stems):
            columns[key] = _in_unit(table, name, key, unit, notes).tolist()
            used.update((name, unit_column(table.names, name) or name))
    for key, synonyms in (_NUMBERS | _TEXTS).items():
        if name := table.find(key, *synonyms):
            cells = table.text(name) if key in _TEXTS else _plain(table, name, notes)
            columns[key] = cells.tolist()
            used.add(name)
    if "log_decrement" not in columns and (name := table.find("damping_ratio")):
        share = 0.01 if table.unit(name) == "%" else 1.0
        columns["log_decrement"] = (2 * math.pi * share * _plain(table, name, notes)).tolist()
        used.add(name)
    if "frequency_hz" not in columns and (name := table.find("period_s")):
        columns["frequency_hz"] = [1 / each if each else 0.0 for each in _plain(table, name, notes).tolist()]
        used.add(name)
    return columns, used


def _plain(table: Table, name: str, notes: list[str]) -> FloatArray:
    """Numbers of which no column of units speaks."""
    return required(table.without(unit_column(table.names, name)), name, notes).values


def _in_unit(table: Table, name: str, key: str, unit: str, notes: list[str]) -> FloatArray:
    found = required(table, name, notes, unit if name == key else None, expected=unit)
    if (stated := found.unit) is None:
        raise InputError.at(
            table.source, f'column "{name}" states no unit. If it is in {unit}, name it {key}.'
        )
    try:
        return convert(found.values, stated, unit)
    except InputError as error:
        raise InputError.at(table.source, f'column "{name}": {error}') from None


def _missing(table: Table, key: str) -> str:
    if key == "log_decrement" and (name := table.find("damping")):
        return (
            f'"{name}" could be a logarithmic decrement or a ratio. Name it log_decrement or damping_ratio.'
        )
    needs = "A table of towers needs frequency_hz, width_m and log_decrement."
    return f'there is no column "{key}". {needs} Its columns are: {some(table.names, 20)}.'
