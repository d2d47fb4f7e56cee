"""A column of ready-made values of a load, read by the rules that all tables share."""

from loadatlas.datasets.series import VARIABLE_UNITS
from loadatlas.datasets.tables import Table
from loadatlas.datasets.values import Measured, measured
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.pipelines.workspace.workspace import Workspace


def load_column(table: Table, column: str, unit: str | None, load: str, workspace: Workspace) -> Measured:
    """``load`` may also be a variable, such as snow_depth. What the reader has to say becomes warnings."""
    variable = load if load in VARIABLE_UNITS else _same_in_kind(load)
    found = measured(table, column, unit, variable)
    for note in (*table.notes, *found.notes):
        workspace.warn(note)
    return found


def _same_in_kind(load: str) -> str | None:
    """The variable whose units serve for a load. Snow water is a load, but a wind's speed is no pressure."""
    quantity = QUANTITIES[load]
    variable = next(iter(quantity.variables), None)
    is_same = variable == "snow_water_equivalent" or VARIABLE_UNITS.get(variable or "") == quantity.unit
    return variable if is_same else None
