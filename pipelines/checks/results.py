"""The outcome of checking members."""

from dataclasses import asdict, dataclass, field
from typing import Any

import pandas as pd

from loadatlas.design.calculation import Calculation, Line
from loadatlas.design.embankment.slope.stability import SlopeCalculation
from loadatlas.design.phrases import joined, phrase
from loadatlas.outputs.tables.assessments.checks import DESIGN_CHECKS
from loadatlas.pipelines.base.sheets.blocks import limit_state_row


@dataclass(frozen=True)
class MemberResult:
    name: str
    kind: str
    inputs: tuple[Line, ...] = ()
    """Those of the calculation, each under its key."""
    calculation: Calculation = field(default_factory=Calculation)
    status: str = "ok"
    """Or the reason why it could not be checked."""

    @property
    def safety_factor(self) -> float | None:
        return self.calculation.critical.factor if isinstance(self.calculation, SlopeCalculation) else None

    @property
    def severity(self) -> tuple[int, float]:
        """A failure is worse than no verdict, and that is worse than a pass."""
        return (True, None, False).index(self.calculation.passes), self.calculation.utilisation or 0.0

    @property
    def verdict(self) -> str:
        if self.status != "ok":
            return phrase("Not checked: {reason}", reason=self.status)
        if self.safety_factor is None:
            return self.calculation.verdict
        return joined(
            [self.calculation.verdict, phrase("Safety factor {factor:.3f}.", factor=self.safety_factor)]
        )

    def summary(self) -> dict[str, Any]:
        sheet = self.calculation
        width, depth = sheet.section_mm or (None, None)
        return {
            "name": self.name,
            "kind": self.kind,
            "passes": sheet.passes,
            "utilisation": sheet.utilisation,
            "governing": sheet.governing and sheet.governing.name,
            "safety_factor": self.safety_factor,
            "failure_probability": sheet.failure_probability,
            "width_mm": width,
            "depth_mm": depth,
            "verdict": self.verdict,
            "not_checked": [asdict(gap) for gap in sheet.gaps],
        }

    def details(self) -> dict[str, Any]:
        sheet = self.calculation
        return {
            "circle": asdict(sheet.critical.circle) if isinstance(sheet, SlopeCalculation) else None,
            "limit_states": [limit_state_row(state) for state in sheet.limit_states],
            "not_applicable": [asdict(each) for each in sheet.exemptions],
            "inputs": {line.quantity: line.value for line in self.inputs},
            "steps": [_step_row(line) for line in sheet.lines],
            "notes": sheet.notes,
            "warnings": sheet.warnings,
        }


def _step_row(line: Line) -> dict[str, Any]:
    own = ("quantity", "value", "unit", "formula", "clause", "reconstructed", "symbol", "numbers", "part")
    return {name: getattr(line, name) for name in own}


@dataclass(frozen=True)
class CheckResult:
    """The members of one file. Its figures are those of the worst member."""

    members: tuple[MemberResult, ...]
    simulated: bool = False
    """The file names a run of simulated data."""

    @property
    def worst(self) -> MemberResult:
        return max(self.members, key=lambda member: member.severity)

    @property
    def utilisation(self) -> float | None:
        return self.worst.calculation.utilisation

    @property
    def passes(self) -> bool | None:
        return self.worst.calculation.passes

    @property
    def safety_factor(self) -> float | None:
        return min((m.safety_factor for m in self.members if m.safety_factor is not None), default=None)

    @property
    def failure_probability(self) -> float | None:
        probabilities = (member.calculation.failure_probability for member in self.members)
        return max((each for each in probabilities if each is not None), default=None)

    @property
    def table(self) -> pd.DataFrame:
        """The rows of ``design_checks``."""
        rows = []
        for member in self.members:
            shared = {"check": member.name, **member.summary(), "status": member.status}
            governing = member.calculation.governing
            own = [limit_state_row(s) | {"governs": s is governing} for s in member.calculation.limit_states]
            gaps = [gap.name for gap in member.calculation.gaps]
            open_ones = [name for name in gaps if all(row["limit_state"] != name for row in own)]
            own += [{"limit_state": name, "passes": None, "utilisation": None} for name in open_ones]
            rows += [shared | row for row in own or [{}]]
        return pd.DataFrame(rows, columns=DESIGN_CHECKS.names)

    def as_json(self) -> dict[str, Any]:
        figures = {"safety_factor": self.safety_factor, "failure_probability": self.failure_probability}
        members = [member.summary() | member.details() for member in self.members]
        return self.worst.summary() | figures | {"simulated": self.simulated, "members": members}
