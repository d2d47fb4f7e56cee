"""Tests that give pairs of numbers: shear tests, fatigue tests and one property against another."""

import math
import re
from dataclasses import asdict, dataclass, replace
from functools import cached_property, partial

import numpy as np

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.samples.specimens import Specimens, outcome_column, read_groups, run_outs
from loadatlas.datasets.tables import Table
from loadatlas.datasets.units import convert
from loadatlas.design.materials import dstu_b_v_2_1_5 as soil
from loadatlas.design.materials.fatigue import fatigue_line
from loadatlas.pipelines.materials import plots
from loadatlas.pipelines.materials.findings import Finding
from loadatlas.pipelines.materials.screening import outlier_note, screen_outliers
from loadatlas.pipelines.project.settings.materials import MaterialSettings
from loadatlas.pipelines.references.requirements import require_positive
from loadatlas.stats.arrays import BoolArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.samples.description import as_sample
from loadatlas.stats.samples.regression import FORMS, fit_curve
from loadatlas.stats.samples.screening import outliers

_CYCLE_UNITS = {"cycles": 1.0, "kilocycles": 1e3, "megacycles": 1e6}


@dataclass(frozen=True)
class _Pairs:
    settings: MaterialSettings
    table: Table

    @cached_property
    def columns(self) -> tuple[str, str]:
        """The result, and what it stands against."""
        result, against = (
            self.table.column(name or "") for name in (self.settings.column[0], self.settings.against)
        )
        if result == against:
            raise InputError.at(
                self.table.source, f'"{result}" cannot stand against itself. Name two columns.'
            )
        return result, against

    @cached_property
    def groups(self) -> list[Specimens]:
        keys, is_fatigue = self.settings, self.settings.kind == "fatigue"
        return read_groups(
            self.table,
            [self.columns],
            keys.group_by,
            keys.where,
            unit=keys.unit if keys.kind == "shear" else None,
            in_unit={"shear": (0, 1), "fatigue": (1,)}.get(keys.kind, (0,)),
            outcome=outcome_column(self.table, keys.outcome) if is_fatigue else None,
        )


class ShearTests(_Pairs):
    @cached_property
    def _to_kpa(self) -> list[float]:
        units = self.groups[0].units
        if not all(units):
            raise InputError.at(
                self.table.source, 'the stresses have no unit. Give it, as unit = "kPa" (--unit).'
            )
        return [float(convert(1.0, unit, "kPa")) for unit in units]

    def assess(self, specimens: Specimens, finding: Finding) -> None:
        specimens, test = replace(specimens, values=specimens.values * self._to_kpa), self.settings.test
        finding.shared.update(method="pooled" if test is None else "by_test")
        found = self._pooled(specimens, finding) if test is None else self._by_test(specimens, test, finding)
        finding.shared.update(
            n=found.n,
            cohesion_kpa=found.cohesion,
            friction_deg=math.degrees(math.atan(found.tan_friction)),
            design_cohesion_kpa=found.design_cohesion,
            design_friction_deg=math.degrees(math.atan(found.design_tan_friction)),
            cohesion_std_kpa=found.cohesion_std,
            tan_friction_std=found.tan_friction_std,
            correlation=found.correlation,
            clause=found.clause,
        )
        finding.warnings += found.notes
        finding.draw = partial(plots.shear_plot, specimens.values[:, 1], specimens.values[:, 0], found)
        finding.caption = "shear tests, with the mean and design envelopes."

    def _pooled(self, specimens: Specimens, finding: Finding) -> soil.ShearStrength:
        shear, normal = specimens.values.T
        cohesion, friction = soil.envelope(normal, as_sample(shear, soil.FEWEST, soil.STANDARD))
        residuals = np.round(shear - cohesion - friction * normal, 9)
        kept, notes = screen_outliers(specimens, residuals, self.settings.drop_outliers)
        finding.warnings += notes
        shear, normal = kept.values.T
        return soil.shear_pooled(
            normal, shear, self.settings.confidence or 0.95, self.settings.stress_range_kpa
        )

    def _by_test(self, specimens: Specimens, column: str, finding: Finding) -> soil.ShearStrength:
        labels = self.table.text(column)[specimens.rows]
        if len(unnamed := np.flatnonzero(labels == "")):
            raise RefusalError(
                f'"{column}" is empty ({specimens.lines(unnamed)}). Name the test in every row.'
            )
        tests, envelopes = list(dict.fromkeys(labels)), []
        for test in tests:
            shear, normal = specimens.values[labels == test].T
            try:
                envelopes.append(soil.envelope(normal, shear))
            except RefusalError as error:
                raise RefusalError(f'test "{test}": {error}') from None
        if odd := sorted({k for values in np.array(envelopes).T for k in outliers(values)}):
            named = ", ".join(f'"{tests[k]}"' for k in odd)
            finding.warnings.append(outlier_note(f"c or tan φ of test {named}", self.settings.drop_outliers))
        kept = [each for k, each in enumerate(envelopes) if not (self.settings.drop_outliers and k in odd)]
        return soil.shear_by_test(kept, self.settings.confidence or 0.95)


class FatigueTests(_Pairs):
    @cached_property
    def _run_outs(self) -> BoolArray:
        return run_outs(self.table, self.settings.outcome)

    @cached_property
    def _cycles_per_unit(self) -> float:
        heading = self.columns[0].casefold()
        named = next((unit for unit in ("kilocycles", "megacycles") if unit in heading), None)
        is_scaled = re.search(r"\b[km]_?cyc|thousand|million|тис|млн|10\^?[36³⁶]|1e[36]|1000", heading)
        unit = self.settings.unit or named or ("" if is_scaled else "cycles")
        if unit not in _CYCLE_UNITS:
            raise InputError.at(
                self.table.source, f"set the unit of the lives (--unit): {', '.join(_CYCLE_UNITS)}."
            )
        return _CYCLE_UNITS[unit]

    def assess(self, specimens: Specimens, finding: Finding) -> None:
        survived = self._run_outs[specimens.rows]
        cycles, stress = specimens.values[:, 0] * self._cycles_per_unit, specimens.values[:, 1]
        finding.shared.update(n=len(stress), unit=specimens.units[1])
        require_positive(specimens, "an S–N line")
        line = fatigue_line(stress, cycles, survived, **self.settings.given("slope", "reference_cycles"))
        finding.shared.update(asdict(line))
        finding.warnings += finding.shared.pop("notes")
        if not survived.any() and (cycles == cycles.max()).sum() > 1:
            finding.warnings.append(
                "several tests end at the longest life. If they are run-outs, set outcome."
            )
        finding.draw = partial(plots.fatigue_plot, stress, cycles, survived, line, self.columns[1])
        finding.caption = "fatigue tests and their median S–N line."


class RegressionTests(_Pairs):
    def assess(self, specimens: Specimens, finding: Finding) -> None:
        y, x = specimens.values.T
        finding.shared.update(n=len(y))
        curves, refused = [], {}
        for form in [self.settings.form] if self.settings.form else FORMS:
            try:
                curves.append(fit_curve(x, y, form))
            except RefusalError as error:
                refused[form] = error
        if not curves:
            raise next(iter(refused.values()))
        curves.sort(key=lambda curve: curve.residual_std)
        finding.rows = [
            vars(curve)
            | dict(zip("abcd", curve.coefficients, strict=False))
            | {f"{name}_se": error for name, error in zip("abcd", curve.standard_errors, strict=False)}
            for curve in curves
        ]
        finding.rows += [{"form": form, "status": str(error)} for form, error in refused.items()]
        finding.draw = partial(plots.regression_plot, x, y, curves[0], self.columns[1], self.columns[0])
        finding.caption = "the tests, the curve with the least scatter, and its 95 % prediction band."
