"""The loads on one building, and the files that can be made of them."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.design.buildings.loading.building import BuildingLoads, Summary, building_loads
from loadatlas.design.calculation import Calculation
from loadatlas.design.phrases import phrase
from loadatlas.outputs.errors import StoreError
from loadatlas.outputs.schema import TableSchema
from loadatlas.outputs.store.reading import RunTables, open_run
from loadatlas.outputs.tables.assessments import structures as schemas
from loadatlas.outputs.workbook import workbook
from loadatlas.pipelines.base.sheets.printable import language_named, sheet_page
from loadatlas.pipelines.base.toml_file import load_toml, validated
from loadatlas.pipelines.base.wording import plain
from loadatlas.pipelines.project.settings.structures import StructureFile, StructureKeys
from loadatlas.pipelines.structures.saf import saf_of
from loadatlas.pipelines.structures.sheet import building_blocks
from loadatlas.pipelines.structures.sites import site_of
from loadatlas.pipelines.structures.tables import tables_of
from loadatlas.stats.errors import RefusalError


@dataclass(frozen=True)
class StructureLoads:
    """The tables are those that a run writes, and docs/tables.md describes their columns."""

    name: str
    place: str
    _loads: BuildingLoads
    simulated: bool = False

    @property
    def summary(self) -> Summary:
        return self._loads.summary

    @property
    def calculation(self) -> Calculation:
        """The inputs, steps, notes and warnings."""
        return self._loads.calculation

    @cached_property
    def tables(self) -> dict[TableSchema, pd.DataFrame]:
        return tables_of(self.name, self._loads)

    @property
    def cases(self) -> pd.DataFrame:
        return self.tables[schemas.STRUCTURE_CASES]

    @property
    def loads(self) -> pd.DataFrame:
        return self.tables[schemas.STRUCTURE_LOADS]

    @property
    def point_loads(self) -> pd.DataFrame:
        return self.tables[schemas.STRUCTURE_POINT_LOADS]

    @property
    def line_loads(self) -> pd.DataFrame:
        return self.tables[schemas.STRUCTURE_LINE_LOADS]

    @property
    def combinations(self) -> pd.DataFrame:
        return self.tables[schemas.STRUCTURE_COMBINATIONS]

    def as_json(self) -> dict[str, Any]:
        names = ("cases", "loads", "point_loads", "line_loads")
        combinations = [
            {key: getattr(each, key) for key in ("name", "situation", "importance_factor", "factors")}
            for each in self._loads.combinations
        ]
        found: dict[str, Any] = plain(
            {
                "name": self.name,
                "code": self._loads.structure.code,
                "site": self.place,
                "simulated": self.simulated,
                "summary": asdict(self.summary),
                **{name: getattr(self, name).drop(columns="structure") for name in names},
                "combinations": combinations,
                "coefficients": [vars(each) for each in self._loads.coefficients],
                "notes": self.calculation.notes,
                "warnings": self.calculation.warnings,
            }
        )
        return found

    def sheet_html(self, language: str = "en") -> str:
        """The printable calculation sheet, in "en" or "uk"."""
        title, blocks = (
            phrase("Loads: {name}", name=self.name),
            list(building_blocks(self._loads, self.place)),
        )
        return sheet_page(title, blocks, language_named(language), simulated=self.simulated)

    def saf_workbook(self) -> bytes:
        """An .xlsx file in the Structural Analysis Format."""
        return saf_of(self.name, self._loads, simulated=self.simulated)

    def plain_workbook(self) -> bytes:
        """An .xlsx file with a sheet for each table that has rows, and one for the notes and warnings."""
        import pyarrow as pa

        sheets = {schema.name: schema.to_arrow(rows) for schema, rows in self.tables.items() if len(rows)}
        simulated = ["The site's data are simulated. Do not design with them."] * self.simulated
        notes = [*simulated, *self.calculation.warnings, *self.calculation.notes]
        return workbook(sheets | {"notes": pa.table({"note": list(map(str, notes))})})


def structure_loads(source: Path | str | Mapping[str, Any]) -> StructureLoads:
    """The load cases and combinations of the building in a TOML file, or in a dict with the same keys."""
    if isinstance(source, Mapping):
        path = Path("structure")
        file = validated(dict(source), StructureFile, path)
    else:
        file = load_toml(path := Path(source), StructureFile)
    if file.run and not file.site.needs_run:
        remedy = "For the town's values on that run's maps, set on_map = true under [site]."
        raise InputError.at(
            path, f"run has no effect, as the site is not on a map. {remedy * bool(file.site.town)}".strip()
        )
    try:
        run = open_run(file.run) if file.run else None
        return loads_of(
            file.name or path.stem, file, run, simulated=bool(run and run.manifest.get("simulated"))
        )
    except (InputError, RefusalError, StoreError) as error:
        raise InputError.at(path, str(error)) from None


def loads_of(name: str, keys: StructureKeys, tables: RunTables | None, *, simulated: bool) -> StructureLoads:
    """``simulated`` is said of the run, and matters only to a site on its maps."""
    site, climate = site_of(keys, tables)
    loads = building_loads(keys, climate)
    loads.calculation.warnings[:0] = site.warnings
    return StructureLoads(name, site.title, loads, simulated and keys.site.needs_run)
