"""The stage that works through ``[[structures]]``."""

import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.outputs.sections import Block, Grid, Section, Text
from loadatlas.outputs.tables.assessments.structures import STRUCTURES
from loadatlas.pipelines.base.sheets.blocks import sheet_blocks
from loadatlas.pipelines.base.toml_file import load_toml
from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.project.settings.structures import StructureFile, StructureKeys, StructurePath
from loadatlas.pipelines.references.requirements import require_distinct
from loadatlas.pipelines.structures.results import StructureLoads, loads_of
from loadatlas.pipelines.workspace.workspace import Workspace
from loadatlas.stats.errors import RefusalError


def load_structures(workspace: Workspace) -> None:
    """Places are looked up in this run, whatever ``run`` a building's own file names."""
    entries = [_entry(workspace, each, k) for k, each in enumerate(workspace.project.structures, 1)]
    require_distinct(workspace.project_file, "[[structures]]", (name for name, _ in entries))
    blocks: list[Block] = []
    for number, (name, keys) in enumerate(entries, 1):
        try:
            result = loads_of(name, keys, workspace, simulated=workspace.project.simulated)
        except (InputError, RefusalError) as error:
            row = {"structure": [name], "code": [keys.code], "status": [str(error)]}
            workspace.add(STRUCTURES, pd.DataFrame(row).reindex(columns=STRUCTURES.names))
            workspace.warn(f"structure {name} has no loads: {error}")
            blocks.append(Text(f"{name} has no loads: {error}", is_warning=True))
        else:
            blocks += _publish(workspace, result, f"structures/{number}")
    workspace.add_section(Section("Loads on buildings", tuple(blocks)))


def _entry(
    workspace: Workspace, settings: StructureKeys | StructurePath, number: int
) -> tuple[str, StructureKeys]:
    if isinstance(settings, StructureKeys):
        return settings.name or f"building {number}", settings
    keys = load_toml(workspace.track(settings.path), StructureFile)
    return settings.name or keys.name or settings.path.stem, keys


def _publish(workspace: Workspace, result: StructureLoads, stem: str) -> list[Block]:
    for schema, frame in result.tables.items():
        if len(frame):
            workspace.add(schema, frame)
    for language in ("en", "uk"):
        workspace.add_file(f"{stem}_{language}.html", result.sheet_html(language).encode())
    workspace.add_file(f"{stem}_saf.xlsx", result.saf_workbook())
    for warning in result.calculation.warnings:
        workspace.warn(f"structure {result.name}: {warning}")
    columns = ["case", "title", "limit_factor", "resultant_x_kn", "resultant_y_kn", "resultant_z_kn"]
    rows = tuple(tuple(map(shown, row)) for row in result.cases[columns].round(3).itertuples(index=False))
    header = ("case", "load", "limit factor", "sum along X, kN", "sum along Y, kN", "sum along Z, kN")
    files = (
        f"The run's folder holds the sheet of {result.name}, with a drawing of each case, as {stem}_en.html "
        f"and {stem}_uk.html, and its loads for a design program as {stem}_saf.xlsx."
    )
    return [
        Text(files),
        Grid(header, rows, f"Load cases of {result.name}"),
        *sheet_blocks(result.name, result.calculation),
    ]
