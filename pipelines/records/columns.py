"""A column of ready-made values of a load, read by the rules that all tables share."""

from loadatlas.datasets.series import VARIABLE_UNITS
from loadatlas.datasets.tables import Table
from loadatlas.datasets.values import Measured, measured
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.pipelines.workspace.workspace import Workspace


def load_column(table: Table, column: str, unit: str | None, load: str, workspace: Workspace) -> Measured:
    """``load`` may also be a variable, such as snow_depth. What the reader has to say becomes warnings."""
    variable = load if load in VARIABLE_UNITS else QUANTITIES[load].checked_as
    found = measured(table, column, unit, variable or None)
    for note in (*table.notes, *found.notes):
        workspace.warn(note)
    return found
