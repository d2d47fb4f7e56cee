"""From a file of tests to a table of values."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.tables import Table, read_table
from loadatlas.datasets.tables.frames import frame_table
from loadatlas.outputs.schema import TableSchema, to_pandas
from loadatlas.outputs.tables.assessments.materials import (
    FATIGUE_LINES,
    MATERIAL_VALUES,
    REGRESSIONS,
    SHEAR_STRENGTH,
)
from loadatlas.pipelines.base.toml_file import validated
from loadatlas.pipelines.materials.findings import Finding
from loadatlas.pipelines.materials.properties import PropertyTests
from loadatlas.pipelines.project.settings.materials import MaterialSettings
from loadatlas.stats.errors import RefusalError

if TYPE_CHECKING:
    from loadatlas.pipelines.materials.paired import FatigueTests, RegressionTests, ShearTests

_SCHEMAS = {"shear": SHEAR_STRENGTH, "fatigue": FATIGUE_LINES, "regression": REGRESSIONS}


class _FrameSettings(MaterialSettings):
    """Tests in memory have no file."""

    path: Path = Path()


@dataclass(frozen=True)
class Assessment:
    material: str
    schema: TableSchema
    findings: list[Finding]

    @property
    def frame(self) -> pd.DataFrame:
        rows = [
            {"group": each.group, "warnings": " ".join(each.warnings), "status": each.status}
            | each.shared
            | row
            for each in self.findings
            for row in each.rows
        ]
        frame = pd.DataFrame(rows).assign(material=self.material).reindex(columns=self.schema.names)
        return to_pandas(self.schema.to_arrow(frame))

    def title(self, finding: Finding) -> str:
        return f"{self.material}, {finding.group}" if finding.group else self.material

    @property
    def warnings(self) -> list[str]:
        """The refusals first, so that they survive a list being cut short."""
        refusals = [(each, each.status) for each in self.findings if each.status != "ok"]
        others = [(each, text) for each in self.findings for text in each.warnings]
        return [f"{self.title(each)}: {text}" for each, text in refusals + others]


def assess_material(path: "Path | str | pd.DataFrame | pd.Series", **keys: Any) -> pd.DataFrame:
    """Characteristic and design values of the tests in a file, DataFrame or Series, one row for each group.

    The keys are those of ``[[materials]]``, such as ``column``, ``standard`` and ``group_by``. A group
    without values has the reason in ``status``; if no group has any, the reason is raised.
    """
    if isinstance(path, pd.DataFrame | pd.Series):
        return _assess_frame(path, keys).frame
    return assess_file(path, **keys).frame


def _assess_frame(data: "pd.DataFrame | pd.Series", keys: dict[str, Any]) -> Assessment:
    table = frame_table(data)
    defaults = {"name": "tests"} | ({"column": table.names[-1]} if isinstance(data, pd.Series) else {})
    settings = validated(defaults | keys, _FrameSettings, table.path)
    return _with_values(assess(settings, replace(table, options=settings.table_options())), table.path)


def assess_file(path: Path | str, **keys: Any) -> Assessment:
    path = Path(path)
    if not path.is_file():
        raise InputError.at(path, "there is no such file. Check the path.")
    settings = validated({"name": path.stem, "path": path.name} | keys, MaterialSettings, path)
    return _with_values(assess(settings), path)


def _with_values(assessment: Assessment, path: Path) -> Assessment:
    """The assessment, unless no group of it has values."""
    first = assessment.findings[0]
    if all(finding.status != "ok" for finding in assessment.findings):
        group = f'no group has values; "{first.group}": ' if first.group else ""
        raise InputError.at(
            path, "\n".join([group + first.status, *(f"note: {each}" for each in first.warnings)])
        )
    return assessment


def assess(settings: MaterialSettings, table: Table | None = None) -> Assessment:
    """Assess every group. One that a rule refuses keeps the reason as its status."""
    if table is None:
        table = read_table(settings.path, settings.table_options())
    tests, findings = _tests(settings, table), []
    for specimens in tests.groups:
        findings.append(finding := Finding(specimens.group, list(specimens.notes)))
        try:
            tests.assess(specimens, finding)
        except RefusalError as error:
            finding.status = str(error)
    return Assessment(settings.name, _SCHEMAS.get(settings.kind, MATERIAL_VALUES), findings)


def _tests(
    settings: MaterialSettings, table: Table
) -> "PropertyTests | ShearTests | FatigueTests | RegressionTests":
    if settings.kind not in _SCHEMAS:
        return PropertyTests(settings, table)
    from loadatlas.pipelines.materials import paired

    if settings.kind == "shear":
        return paired.ShearTests(settings, table)
    return (paired.FatigueTests if settings.kind == "fatigue" else paired.RegressionTests)(settings, table)
