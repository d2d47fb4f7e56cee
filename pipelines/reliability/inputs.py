"""From a variable as it is written to its law over the service life."""

import re
from dataclasses import dataclass, field

from loadatlas.datasets.units import convert
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.project.settings.references import MaterialRef, SiteRef, StationRef
from loadatlas.pipelines.project.settings.variables import Variable
from loadatlas.pipelines.references.materials import material_strength
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.reliability.families import law_by_moments
from loadatlas.stats.reliability.laws import Fixed, Law, Maximum, Scaled

_FEW_TESTS = 10
_WEATHER = re.compile(
    r"(snow|wind|ice|flood|сніг|вітер|ожеледь)([ _](load|pressure|speed|level))?", re.IGNORECASE
)


@dataclass(frozen=True)
class Input:
    """A variable as it enters the calculation. A variable load is its maximum over the life."""

    name: str
    source: str
    mean: float
    std: float
    unit: str = ""
    influence: float | None = None
    design_point: float | None = None
    """Limit states: its value at the most likely failure."""
    importance: float | None = None
    """Limit states: its share of the variance of the margin there."""


@dataclass
class Resolver:
    """Turns variables into laws, and keeps account of them."""

    tables: RunTables | None
    life_years: float | None = None
    inputs: list[Input] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def law(self, variable: Variable, unnamed: str, influence: float | None = None) -> Law:
        name = variable.name or variable.load or unnamed
        try:
            law, source, unit = self._written(variable)
        except RefusalError as error:
            raise RefusalError(f"{name}: {error}") from None
        if variable.is_maximum and self.life_years is not None:
            law = Maximum(law, self.life_years / (variable.block_years or 1.0))
            source = f"{self.life_years:g}-year maximum of {source}"
        self._check_period(variable, name)
        moments = law.moments()
        self.inputs.append(Input(name, source, moments.mean, moments.std, unit, influence))
        return law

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
        law = (
            law_by_moments(variable.distribution, found.mean, found.std)
            if variable.distribution
            else found.law()
        )
        if found.n < _FEW_TESTS:
            self.warnings.append(
                f"{found.source}: so few leave the mean and scatter, taken as exact, uncertain."
            )
        return law, f"{type(law).__name__.lower()}, {found.source}", found.unit

    def _of_place(self, variable: Variable, place: StationRef | SiteRef) -> tuple[Law, str, str]:
        from loadatlas.pipelines.references.maxima import annual_maximum

        found = annual_maximum(self.tables, place, variable.load or variable.name or "")
        self.warnings += [found.warning] * bool(found.warning)
        if variable.unit is None:
            return found.law, found.source, found.unit
        zero, one = convert([0.0, 1.0], found.unit, variable.unit)
        if zero:
            raise RefusalError(f"temperatures stay in {found.unit}. Leave out the unit.")
        return Scaled(found.law, float(one)), found.source, variable.unit
