"""Characteristic and design values of one property, by the rule that the settings name."""

import re
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from functools import cached_property, partial

import numpy as np

from loadatlas.datasets.samples.specimens import Specimens, read_groups, unit_of
from loadatlas.datasets.tables import Table
from loadatlas.datasets.units import canonical, kind_of
from loadatlas.design.actions.dead import surveyed_load
from loadatlas.design.materials.dbn_v_1_2_14 import dbn_values
from loadatlas.design.materials.dstu_b_v_2_1_5 import soil_values
from loadatlas.design.materials.en1990 import en1990_values
from loadatlas.design.materials.en14358 import en14358_values, stiffness_values
from loadatlas.design.materials.values import Spread, Values
from loadatlas.pipelines.materials import plots, screening
from loadatlas.pipelines.materials.findings import Finding
from loadatlas.pipelines.project.settings.materials import MaterialSettings
from loadatlas.pipelines.references.requirements import require_positive
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.degenerate import is_constant
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.samples.description import as_sample, describe
from loadatlas.stats.samples.factors import tolerance_factor
from loadatlas.stats.samples.tolerance import batch_bound, pooled_scatter, tolerance_bound

_STANDARDS: dict[str, Callable[..., Values]] = {
    "dbn": dbn_values,
    "en1990": en1990_values,
    "en14358": en14358_values,
    "soil": soil_values,
}
_RULE_KEYS = (
    "design_probability",
    "known_variation",
    "minimum_variation",
    "partial_factor",
    "conversion_factor",
    "confidence",
)
_DENSITY = re.compile(r"density|густина|щільність|плотность", re.IGNORECASE)
_MODULUS = re.compile(r"modulus|stiffness|модуль|^(moe|e)(?![a-z])", re.IGNORECASE)


@dataclass(frozen=True)
class PropertyTests:
    settings: MaterialSettings
    table: Table

    @cached_property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(self.table.value_column(name) for name in self.settings.column or [None]))

    @cached_property
    def groups(self) -> list[Specimens]:
        keys = self.settings
        groups = read_groups(
            self.table, [[name] for name in self.columns], keys.group_by, keys.where, unit=keys.unit
        )
        return [replace(group, values=group.values + keys.added) for group in groups]

    @cached_property
    def unit(self) -> str:
        return unit_of(self.groups[0], self.settings.unit)

    @cached_property
    def _is_density(self) -> bool:
        if canonical(self.unit):
            return kind_of(self.unit) == "density"
        return bool(_DENSITY.search(self.columns[0]))

    @cached_property
    def distribution(self) -> str:
        usual = "lognormal" if self.settings.rule == "en14358" and not self._is_density else "normal"
        return self.settings.distribution or usual

    @cached_property
    def _batches(self) -> tuple[str, np.ndarray] | None:
        name = screening.batch_column(self.table, self.settings.batch)
        return None if name is None else (name, self.table.text(name))

    @cached_property
    def _pooled(self) -> tuple[float, int]:
        samples = [self._screened(group)[0].values[:, 0] for group in self.groups if len(group.rows)]
        if len(samples) < 2:
            raise RefusalError("pooling needs results in two or more groups.")
        return pooled_scatter(samples, is_relative=self.settings.pool == "variation")

    def assess(self, specimens: Specimens, finding: Finding) -> None:
        rule, name = self.settings.rule, ", ".join(self.columns)
        standard = {"stiffness": "en14358", "dead_load": "dbn"}.get(rule, rule)
        finding.shared.update(
            property=name, unit=self.unit, standard=standard, distribution=self.distribution
        )
        finding.shared.update(n=len(specimens.rows))
        if not len(specimens.rows):
            raise RefusalError("too few results: there are none.")
        specimens, notes = self._screened(specimens)
        sample = specimens.values[:, 0]
        finding.shared.update(asdict(describe(sample)))
        finding.warnings += notes
        values = self._values(specimens)
        finding.shared.update(asdict(values), partial_factor=values.partial_factor)
        finding.warnings += finding.shared.pop("notes")
        if rule == "en14358" and _MODULUS.search(name):
            finding.warnings.append(
                f'"{name}" is treated as a strength. For a modulus, take the mean: kind = "stiffness".'
            )
        if not is_constant(sample):
            finding.warnings += screening.law_notes(sample, self.distribution)
            finding.draw = partial(plots.sample_plot, sample, self.distribution, values, name, self.unit)
            finding.caption = plots.sample_caption(sample, self.distribution)
        if self._batches is not None:
            finding.warnings += screening.batch_notes(
                screening.batches(specimens, self._batches[1]), self._batches[0]
            )

    def _screened(self, specimens: Specimens) -> tuple[Specimens, list[str]]:
        scores, notes = specimens.values[:, 0], []
        if self.distribution in ("lognormal", "weibull"):
            require_positive(specimens, f"a {self.distribution} law")
        elif len(wrong := np.flatnonzero(scores <= 0)):
            notes = [f"results of zero or less are counted ({specimens.lines(wrong)}). Empty untested cells."]
        if self.distribution == "lognormal":
            scores = np.log(scores)
        kept, flagged = screening.screen_outliers(specimens, scores, self.settings.drop_outliers)
        return kept, notes + flagged

    def _values(self, specimens: Specimens) -> Values:
        keys, sample = self.settings, specimens.values[:, 0]
        if keys.rule == "stiffness":
            return stiffness_values(sample)
        if keys.rule == "dead_load":
            return surveyed_load(sample, keys.area_m)
        if keys.rule == "tolerance":
            return self._bound(specimens)
        if len(sample) > 1:
            as_sample(sample, 2, "any standard")
        given = keys.given(*_RULE_KEYS)
        if keys.rule == "en14358" and self._is_density:
            if keys.given("partial_factor", "conversion_factor"):
                raise RefusalError("a density has no design value. Leave out the factors.")
            given["is_density"] = True
        return _STANDARDS[keys.rule](sample, self.distribution, upper=keys.upper, **given)

    def _bound(self, specimens: Specimens) -> Values:
        keys, sample = self.settings, specimens.values[:, 0]
        fractile, confidence = keys.fractile or (0.95 if keys.upper else 0.05), keys.confidence or 0.95
        clause = f"Tolerance bound, {100 * fractile:g} % fractile at {100 * confidence:g} % confidence"
        if keys.pool is not None:
            bound, clause = self._pooled_bound(sample, fractile, confidence), f"{clause}, {keys.pool} pooled"
        elif keys.batch is not None and self._batches is not None and self.distribution == "normal":
            bound = batch_bound(screening.batches(specimens, self._batches[1]), fractile, confidence)
            clause += ", random batches (CMH-17-1G)"
        else:
            bound = tolerance_bound(sample, fractile, confidence, self.distribution)
        factor = keys.partial_factor or np.nan
        return Values(clause, bound, bound * factor if fractile > 0.5 else bound / factor)

    def _pooled_bound(self, sample: FloatArray, fractile: float, confidence: float) -> float:
        scatter, freedom = self._pooled
        mean = float(sample.mean())
        spread = Spread(
            mean, scatter * (mean if self.settings.pool == "variation" else 1), False, fractile > 0.5
        )
        return spread.beyond(tolerance_factor(len(sample), min(fractile, 1 - fractile), confidence, freedom))
