"""From a file of tests to a table of values."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.tables import read_table
from loadatlas.outputs.schema import TableSchema, to_pandas
from loadatlas.outputs.tables.materials import FATIGUE_LINES, MATERIAL_VALUES, REGRESSIONS, SHEAR_STRENGTH
from loadatlas.pipelines.base.toml_file import validated
from loadatlas.pipelines.materials.findings import Finding
from loadatlas.pipelines.materials.properties import PropertyTests
from loadatlas.pipelines.project.settings.materials import MaterialSettings
from loadatlas.stats.errors import RefusalError

if TYPE_CHECKING:
    from loadatlas.pipelines.materials.paired import FatigueTests, RegressionTests, ShearTests

_SCHEMAS = {"shear": SHEAR_STRENGTH, "fatigue": FATIGUE_LINES, "regression": REGRESSIONS}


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


def assess_material(path: Path | str, **keys: Any) -> pd.DataFrame:
    """Characteristic and design values of the tests in a file, one row for each group.

    The keys are those of ``[[materials]]``, such as ``column``, ``standard`` and ``group_by``. A group
    without values has the reason in ``status``; if no group has any, the reason is raised.
    """
    return assess_file(path, **keys).frame


def assess_file(path: Path | str, **keys: Any) -> Assessment:
    path = Path(path)
    if not path.is_file():
        raise InputError.at(path, "there is no such file. Check the path.")
    assessment = assess(validated({"name": path.stem, "path": path.name} | keys, MaterialSettings, path))
    first = assessment.findings[0]
    if all(finding.status != "ok" for finding in assessment.findings):
        group = f'no group has values; "{first.group}": ' if first.group else ""
        raise InputError.at(
            path, "\n".join([group + first.status, *(f"note: {each}" for each in first.warnings)])
        )
    return assessment


def assess(settings: MaterialSettings) -> Assessment:
    """Assess every group. One that a rule refuses keeps the reason as its status."""
    tests, findings = _tests(settings), []
    for specimens in tests.groups:
        findings.append(finding := Finding(specimens.group, list(specimens.notes)))
        try:
            tests.assess(specimens, finding)
        except RefusalError as error:
            finding.status = str(error)
    return Assessment(settings.name, _SCHEMAS.get(settings.kind, MATERIAL_VALUES), findings)


def _tests(settings: MaterialSettings) -> "PropertyTests | ShearTests | FatigueTests | RegressionTests":
    table = read_table(settings.path, settings.table_options())
    if settings.kind not in _SCHEMAS:
        return PropertyTests(settings, table)
    from loadatlas.pipelines.materials import paired

    if settings.kind == "shear":
        return paired.ShearTests(settings, table)
    return (paired.FatigueTests if settings.kind == "fatigue" else paired.RegressionTests)(settings, table)
