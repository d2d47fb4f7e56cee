"""Looking up a material of a run."""

import math
from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.project.settings.references import MaterialRef
from loadatlas.stats.reliability.estimated import Tested
from loadatlas.stats.reliability.families import law_by_moments


@dataclass(frozen=True)
class MaterialStrength:
    source: str
    """Where the values come from, for a calculation sheet."""
    unit: str
    standard: str
    distribution: str
    n: int
    mean: float
    std: float
    characteristic: float
    design: float
    """NaN where the rule gives no design value."""

    def law(self, distribution: str | None = None) -> Tested:
        """The law with the tests' mean and scatter: the one named, else the one assumed, else normal."""
        assumed = self.distribution if self.distribution in ("lognormal", "weibull") else "normal"
        return Tested(law_by_moments(distribution or assumed, self.mean, self.std), self.n)


@dataclass(frozen=True)
class SoilStrength:
    source: str
    n: int
    cohesion_kpa: float
    friction_deg: float
    design_cohesion_kpa: float
    design_friction_deg: float
    cohesion_std_kpa: float
    """Both scatters are from test to test, not of the mean."""
    tan_friction_std: float
    correlation: float
    """Of the cohesion with tan φ."""

    @property
    def tan_friction(self) -> float:
        return math.tan(math.radians(self.friction_deg))


def material_strength(
    tables: RunTables | None, reference: MaterialRef, unit: str | None = None
) -> MaterialStrength:
    """A material's statistics and values, converted to ``unit`` if one is given."""
    rows = _rows(tables, "material_values", reference, "[[materials]]")
    if len(rows) > 1:
        raise InputError(f'material "{reference.material}" holds shear tests, not one property.')
    row = rows.iloc[0]
    own_unit = "" if pd.isna(row["unit"]) else str(row["unit"])
    values = row[["mean", "std", "characteristic", "design"]].to_numpy(dtype=float)
    if unit is not None and unit != own_unit:
        values = _converted(reference, own_unit, unit) * values
    source = f"{_title(reference)}, {row['n']} tests"
    return MaterialStrength(
        source, unit or own_unit, row["standard"], row["distribution"], int(row["n"]), *map(float, values)
    )


def soil_strength(tables: RunTables | None, reference: MaterialRef) -> SoilStrength:
    """A soil's cohesion and friction, with their scatter."""
    row = _rows(tables, "shear_strength", reference, '[[materials]] with kind = "shear"').iloc[0]
    numbers = (float(row[field.name]) for field in fields(SoilStrength)[2:])
    return SoilStrength(_title(reference), int(row["n"]), *numbers)


def _title(reference: MaterialRef) -> str:
    return f'material "{reference.material}"' + (f', group "{reference.group}"' if reference.group else "")


def _converted(reference: MaterialRef, own_unit: str, unit: str) -> float:
    from loadatlas.datasets.units import convert

    if not own_unit:
        raise InputError(f'{_title(reference)} has no unit. Add unit = "…" to it under [[materials]].')
    try:
        return float(convert(np.ones(1), own_unit, unit)[0])
    except InputError as error:
        raise InputError(f"{_title(reference)}: {error}") from None


def _rows(tables: RunTables | None, table: str, reference: MaterialRef, entered_by: str) -> pd.DataFrame:
    title = _title(reference)
    if tables is None:
        raise InputError(f'{title} needs a run. Name its folder at the top of the file: run = "results".')
    if not tables.has(table):
        raise InputError(f"{title} is not in the run. Add it to the project under {entered_by}.")
    everything = tables.table(table).fillna({"group": ""})
    rows = everything[everything["material"] == reference.material]
    if rows.empty:
        known = suggestion(reference.material, everything["material"])
        raise InputError(f"{title} is not among the run's {entered_by}. {known}")
    groups = list(rows["group"].unique())
    if reference.group is not None or len(groups) > 1:
        rows = rows[rows["group"] == reference.group]
    if rows.empty and groups == [""]:
        raise InputError(f'{title}: its tests are not grouped. Leave out "group".')
    if rows.empty:
        raise InputError(
            f'{title}: set "group" to one of its groups. {suggestion(reference.group or "", groups)}'
        )
    if (status := rows["status"].iloc[0]) != "ok":
        raise InputError(f"{title} has no values: {status}")
    return rows
