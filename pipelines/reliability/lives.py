"""The γ-percent lives of one entry of ``[[service_life]]``."""

from dataclasses import dataclass

import numpy as np

from loadatlas.datasets.samples.specimens import outcome_column, read_groups, run_outs
from loadatlas.datasets.tables import Table, read_table
from loadatlas.design.reliability import service_life
from loadatlas.design.reliability.outdoor import freeze_thaw_cycles
from loadatlas.pipelines.project.settings.reliability import ServiceLifeSettings
from loadatlas.pipelines.project.settings.variables import Resistance
from loadatlas.pipelines.references.requirements import require_positive
from loadatlas.pipelines.reliability.inputs import Resolver
from loadatlas.pipelines.reliability.temperatures import station_temperatures
from loadatlas.pipelines.workspace.workspace import Workspace


@dataclass(frozen=True)
class Lives:
    lives: list[float]
    basis: str
    unit: str = "years"
    n: int | None = None
    cycles_per_year: float | None = None
    warnings: tuple[str, ...] = ()


def service_lives(workspace: Workspace, settings: ServiceLifeSettings) -> Lives:
    if settings.resistance is not None:
        return _from_frost(workspace, settings, settings.resistance)
    assert settings.path is not None, "the settings of tests and of wear have a path"
    table = read_table(workspace.track(settings.path), settings.table_options())
    return _from_tests(table, settings) if settings.kind == "tests" else _from_wear(table, settings)


def _from_tests(table: Table, settings: ServiceLifeSettings) -> Lives:
    column, law = table.value_column(settings.column), settings.distribution or "weibull"
    (items,) = read_groups(
        table, [[column]], unit=settings.unit, outcome=outcome_column(table, settings.outcome)
    )
    require_positive(items, "a service life")
    working = run_outs(table, settings.outcome)[items.rows]
    lives = service_life.lives_from_tests(items.values[:, 0], settings.gamma_percent, law, working)
    basis = f"{law} law of {len(working)} lives, {working.sum()} of them unfinished"
    return Lives(lives, basis, settings.unit or items.units[0] or column, len(working), warnings=items.notes)


def _from_wear(table: Table, settings: ServiceLifeSettings) -> Lives:
    column, age, allowed = (
        table.value_column(settings.column),
        settings.age_years,
        settings.allowed_depth or 0.0,
    )
    (items,) = read_groups(table, [[column, age] if isinstance(age, str) else [column]])
    depths = items.values[:, 0]
    if isinstance(age, str):
        require_positive(items, "wear at several ages")
        lives = service_life.lives_from_wear_history(
            depths, items.values[:, 1], allowed, settings.gamma_percent
        )
        basis = f"wear growing as a power of age, up to {allowed:g}"
    else:
        law = settings.distribution or "normal"
        lives = service_life.lives_from_wear(depths, age or 0.0, allowed, settings.gamma_percent, law)
        basis = f"steady wear at a {law} rate, up to {allowed:g}"
    return Lives(lives, basis, n=len(depths), warnings=items.notes)


def _from_frost(workspace: Workspace, settings: ServiceLifeSettings, resistance: Resistance) -> Lives:
    resolver = Resolver(workspace)
    law = resolver.law(resistance, "resistance")
    mean, std, years, where = settings.cycles_per_year or 0.0, 0.0, None, ""
    if settings.station is not None:
        temperatures = station_temperatures(workspace, settings.station, extremes=settings.daily_extremes)
        cycles = freeze_thaw_cycles(*temperatures, settings.freeze_below_c, settings.thaw_above_c)
        mean, std, years = float(np.mean(cycles)), float(np.std(cycles, ddof=1)), len(cycles)
        counted = "daily extremes" if settings.daily_extremes else "daily means"
        where = f' in {years} years of {counted} at station "{settings.station}"'
    lives = service_life.lives_from_frost(law, mean, settings.gamma_percent, std)
    basis = (
        f"{mean:.1f} freeze–thaw cycles a year{where}, against a mean of {law.moments().mean:.4g} withstood"
    )
    return Lives(lives, basis, n=years, cycles_per_year=mean, warnings=tuple(resolver.warnings))
