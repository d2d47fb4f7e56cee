"""The stage that assesses each of ``[[materials]]``."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from loadatlas.outputs.figures.canvas import to_png
from loadatlas.outputs.sections import Block, Grid, Picture, Section, Text
from loadatlas.outputs.tables.assessments.materials import MATERIAL_VALUES, SHEAR_STRENGTH
from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.materials.assessment import Assessment, assess
from loadatlas.pipelines.materials.summary import main_columns
from loadatlas.pipelines.references.requirements import require_distinct
from loadatlas.pipelines.workspace.workspace import Workspace

_MOST_ROWS = 60
_MOST_PLOTS = 4
_MOST_WARNINGS = 8


def assess_materials(workspace: Workspace) -> None:
    materials = workspace.project.materials
    require_distinct(workspace.project_file, "[[materials]]", [each.name for each in materials])
    blocks: list[Block] = []
    for settings in materials:
        workspace.track(settings.path)
        assessment = assess(settings)
        frame = assessment.frame
        workspace.add(assessment.schema, frame)
        if assessment.schema is SHEAR_STRENGTH:
            workspace.add(MATERIAL_VALUES, _as_properties(frame))
        warnings = assessment.warnings
        if (more := len(warnings) - _MOST_WARNINGS) > 0:
            warnings[_MOST_WARNINGS:] = [
                f"{settings.name}: {more} more warnings are in {assessment.schema.name}."
            ]
        for warning in warnings:
            workspace.warn(warning)
        blocks += [_grid(assessment, frame), *(Text(each, is_warning=True) for each in warnings)]
        blocks += _pictures(assessment)
    workspace.add_section(Section("Material tests", tuple(blocks)))


def _as_properties(shear: pd.DataFrame) -> pd.DataFrame:
    """A soil's c and tan φ as rows of ``material_values``."""
    friction, design = (np.tan(np.radians(shear[name])) for name in ("friction_deg", "design_friction_deg"))
    rows = pd.concat(
        shear.assign(property=name, unit=unit, mean=mean, std=shear[std], characteristic=mean, design=low)
        for name, unit, mean, std, low in (
            ("cohesion", "kPa", shear["cohesion_kpa"], "cohesion_std_kpa", shear["design_cohesion_kpa"]),
            ("tan_friction", "1", friction, "tan_friction_std", design),
        )
    ).sort_index(kind="stable")
    return rows.assign(standard="soil", distribution="normal").reindex(columns=MATERIAL_VALUES.names)


def _grid(assessment: Assessment, frame: pd.DataFrame) -> Grid:
    table = main_columns(frame)
    caption = assessment.material
    if "clause" in frame and len(clauses := frame["clause"].dropna().unique()):
        caption += f": {'; '.join(clauses)}"
    if len(table) > _MOST_ROWS:
        caption += f". The first {_MOST_ROWS} of {len(table)} rows of {assessment.schema.name}"
    rows = tuple(tuple(map(shown, row)) for row in table.head(_MOST_ROWS).itertuples(index=False))
    return Grid(tuple(name.replace("_", " ") for name in table.columns), rows, caption)


def _pictures(assessment: Assessment) -> Iterator[Picture]:
    drawable = [(finding, finding.draw) for finding in assessment.findings if finding.draw is not None]
    for finding, draw in drawable[:_MOST_PLOTS]:
        yield Picture(to_png(draw()), f"{assessment.title(finding)}: {finding.caption}")
