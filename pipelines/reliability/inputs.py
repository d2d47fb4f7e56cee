"""From a variable as it is written to its law over the service life."""

import re
from dataclasses import dataclass, field

from loadatlas.datasets.units import convert
from loadatlas.design.reliability.sheet import Input
from loadatlas.design.reliability.slips import scatter_slips
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.project.settings.references import MaterialRef, SiteRef, StationRef
from loadatlas.pipelines.project.settings.variables import Load, Resistance, Variable
from loadatlas.pipelines.references.materials import material_strength
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.reliability.estimated import Exact, Fitted, Tested
from loadatlas.stats.reliability.families import law_by_moments
from loadatlas.stats.reliability.laws import Fixed, Law, Maximum, Scaled

_ROLES = {Resistance: "resistance", Load: "load"}
_WEATHER = re.compile(
    r"(snow|wind|ice|flood|сніг|вітер|ожеледь)([ _](load|pressure|speed|level))?", re.IGNORECASE
)


@dataclass(frozen=True)
class Resolved:
    law: Law
    """Of a variable load, that of one block's maximum."""
    blocks_per_year: float | None
    """None for a variable that is drawn once."""
    as_exact: Law
    """Over the life, with its estimate taken as exact."""
    over_life: Law


@dataclass
class Resolver:
    """Turns variables into laws, and keeps account of them."""

    tables: RunTables | None
    life_years: float | None = None
    with_error: bool = True
    inputs: list[Input] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def law(self, variable: Variable, unnamed: str, influence: float | None = None) -> Law:
        """Over the whole life, with the error of its estimate."""
        return self.resolved(variable, unnamed, influence).over_life

    def resolved(self, variable: Variable, unnamed: str, influence: float | None = None) -> Resolved:
        name = variable.name or variable.load or unnamed
        try:
            law, source, unit = self._written(variable)
        except RefusalError as refusal:
            raise RefusalError(f"{name}: {refusal}") from None
        blocks_per_year, count = None, 1.0
        if variable.is_maximum and self.life_years is not None:
            blocks_per_year = 1 / (variable.block_years or 1.0)
            count = self.life_years / (variable.block_years or 1.0)
            source = f"{self.life_years:g}-year maximum of {source}"
        self._check_period(variable, name)
        if variable.mean is not None:
            role = _ROLES.get(type(variable), "variable")
            slips = scatter_slips(role, variable.mean, variable.std, variable.variation)
            self.warnings += [f"{name}: {slip}" for slip in slips]
        if law.is_estimated and not self.with_error:
            self.warnings.append(
                "estimation_error = false takes estimates as exact, so the index is too high."
            )
        as_exact = Maximum(law, count) if blocks_per_year else law.law if isinstance(law, Tested) else law
        moments, error = as_exact.moments(), _error_text(law, unit) if self.with_error else ""
        self.inputs.append(
            Input(name, source, moments.mean, moments.std, unit, influence, estimation_error=error)
        )
        return Resolved(
            law if error or not law.is_estimated else Exact(law),
            blocks_per_year,
            as_exact,
            law.predictive(count) if error else as_exact,
        )

    def _check_period(self, variable: Variable, name: str) -> None:
        """Warn of the two ways in which a load's period can make the probability too low."""
        life, block = self.life_years, variable.block_years or 1.0
        if life is None:
            return
        if variable.is_maximum and life < block <= 1:
            self.warnings.append(
                f"{name}: a life of {life:g} years is taken to see only that share of a block's risk. "
                f"If it covers the load's season, set life_years = {block:g}."
            )
        if not variable.is_maximum and variable.mean is not None and life > 1 and _WEATHER.fullmatch(name):
            self.warnings.append(
                f"{name}: with no block_years its law is taken to cover all {life:g} years. "
                "For annual maxima, add block_years = 1."
            )

    def _written(self, variable: Variable) -> tuple[Law, str, str]:
        reference = variable.reference
        if isinstance(reference, MaterialRef):
            return self._of_material(variable, reference)
        if reference is not None:
            return self._of_place(variable, reference)
        if variable.mean is None or variable.distribution is None:
            return Fixed(variable.value or 0.0), "fixed", ""
        mean = variable.mean
        law = law_by_moments(
            variable.distribution, mean, variable.std or (variable.variation or 1.0) * abs(mean)
        )
        block = f" ({mean:g}, {law.std:g}) per {variable.block_years:g} yr" if variable.block_years else ""
        return law, variable.distribution + block, ""

    def _of_material(self, variable: Variable, reference: MaterialRef) -> tuple[Law, str, str]:
        found = material_strength(self.tables, reference, variable.unit)
        law = found.law(variable.distribution)
        return law, f"{type(law.law).__name__.lower()}, {found.source}", found.unit

    def _of_place(self, variable: Variable, place: StationRef | SiteRef) -> tuple[Law, str, str]:
        from loadatlas.pipelines.references.maxima import annual_maximum
        from loadatlas.pipelines.references.places import place_title

        found = annual_maximum(self.tables, place, variable.load or variable.name or "")
        if found.objection:
            raise RefusalError(
                f"{place_title(place)} gives no failure probability: {found.objection}. Give that load's "
                "law as numbers, or leave it out if it cannot occur."
            )
        self.warnings += [found.warning] * bool(found.warning)
        if variable.unit is None:
            return found.law, found.source, found.unit
        zero, one = convert([0.0, 1.0], found.unit, variable.unit)
        if zero:
            raise RefusalError(f"temperatures stay in {found.unit}. Leave out the unit.")
        return Scaled(found.law, float(one)), found.source, variable.unit


def _error_text(law: Law, unit: str) -> str:
    match law.law if isinstance(law, Scaled) else law:
        case Tested(n=n):
            return f"predictive law of {n} tests"
        case Fitted(is_relative=True) as fitted:
            return f"{100 * fitted.error:.0f} % in the 50-year value"
        case Fitted() as fitted:
            return f"{fitted.error:.2g} {unit} in the 50-year value"
    return ""
