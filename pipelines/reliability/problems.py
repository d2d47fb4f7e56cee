"""Solving one problem of reliability: a member, a system, a limit state or a wall."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import ndtri

from loadatlas.datasets.errors import InputError
from loadatlas.design.reliability import thermal
from loadatlas.design.reliability.member import Estimate, Year, ageing_member, member_estimates
from loadatlas.design.reliability.sheet import Input
from loadatlas.design.reliability.slips import loss_slips, target_slips
from loadatlas.outputs.store.reading import RunTables, open_run
from loadatlas.pipelines.base.toml_file import load_toml
from loadatlas.pipelines.project.settings.reliability import (
    ReliabilityFile,
    ReliabilitySettings,
    WallSettings,
)
from loadatlas.pipelines.project.settings.variables import Resistance
from loadatlas.pipelines.reliability.inputs import Resolved, Resolver
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.reliability.exact import (
    HIGHEST_INDEX,
    failure_probability,
    law_of_sum,
    reliability_index,
)
from loadatlas.stats.reliability.laws import Moments
from loadatlas.stats.reliability.systems import Member, independent_system, system_resistance

MonthlyLaws = Callable[[str], list[Moments]]
"""From a station to the laws of its daily mean temperature in each month."""

WITHOUT_ERROR = "without_estimation_error"

_FORM_AGREEMENT = 1.25
_CLEARLY_BELOW = 1e-3


@dataclass(frozen=True)
class Reliability:
    name: str
    kind: str
    life_years: float | None
    method: str
    failure_probability: float
    reliability_index: float
    target_index: float | None
    meets_target: bool | None
    estimates: tuple[Estimate, ...]
    """The reported one first, then approximations and bounds."""
    inputs: tuple[Input, ...]
    warnings: tuple[str, ...]
    sampling_error: float | None = None
    discomfort_share: float | None = None
    condensation_share: float | None = None
    index_without_estimation_error: float | None = None
    """With tests, fits and maps taken as exact; None if the result has no such error."""
    by_year: tuple[Year, ...] = ()
    """Given where the resistance falls with age."""
    target_crossed_year: float | None = None
    """The first of those years by whose end the index is under its target."""


def assess_reliability_file(path: Path | str) -> Reliability:
    """The failure probability and reliability index of the problem that a TOML file describes."""
    settings = load_toml(path, ReliabilityFile)
    tables = None if settings.run is None else open_run(settings.run)
    try:
        return solve(settings, settings.name or Path(path).stem, tables, settings.seed)
    except (InputError, RefusalError) as error:
        raise InputError.at(path, str(error)) from None


def solve(
    settings: ReliabilitySettings,
    name: str,
    tables: RunTables | None,
    seed: int,
    months: MonthlyLaws | None = None,
) -> Reliability:
    """With the errors of the estimates that it rests on, and beside that without them."""
    result = _solved(
        settings, name, Resolver(tables, settings.life_years, settings.estimation_error), seed, months
    )
    if not any(each.estimation_error for each in result.inputs):
        return result
    try:
        bare = _solved(settings, name, Resolver(tables, settings.life_years, with_error=False), seed, months)
    except RefusalError:  # Without the errors, failure can lie beyond the reach of a search.
        return result
    beside = replace(bare.estimates[0], method=WITHOUT_ERROR)
    return replace(
        result,
        estimates=(result.estimates[0], beside, *result.estimates[1:]),
        index_without_estimation_error=bare.reliability_index,
    )


def _solved(
    settings: ReliabilitySettings, name: str, resolver: Resolver, seed: int, months: MonthlyLaws | None
) -> Reliability:
    extras: dict[str, Any] = {}
    years: list[Year] = []
    if settings.wall is not None:
        estimates, extras = _wall(settings.wall, resolver, months)
    elif settings.limit_state is not None:
        estimates, extras = _limit_state(settings.limit_state, settings, resolver, seed)
    elif settings.resistance is not None:
        estimates, years = _member(settings.resistance, settings, resolver)
    else:
        estimates = _system(settings, resolver)
    best = estimates[0]
    if abs(best.reliability_index) == HIGHEST_INDEX:
        side = "above" if best.reliability_index > 0 else "below"
        resolver.warnings.append(
            f"the index is {side} {best.reliability_index:g}, which is given as a bound."
        )
    if best.failure_probability > 0.5 and settings.loads:
        resolver.warnings.append("failure is more likely than not. Check the units and the influences.")
    target = (
        -float(ndtri(settings.target_probability)) if settings.target_probability else settings.target_index
    )
    resolver.warnings += target_slips(settings.target_index) if settings.target_index else ()
    missed = (each.year for each in years if target is not None and each.reliability_index < target)
    return Reliability(
        name,
        settings.kind,
        settings.life_years,
        best.method,
        best.failure_probability,
        best.reliability_index,
        target,
        None if target is None else best.reliability_index >= target,
        tuple(estimates),
        tuple(resolver.inputs),
        tuple(dict.fromkeys(resolver.warnings)),
        by_year=tuple(years),
        target_crossed_year=next(missed, None),
        **extras,
    )


def _resistance(variable: Resistance, resolver: Resolver, unnamed: str = "resistance") -> Resolved:
    found = resolver.resolved(variable, unnamed)
    if found.as_exact.to_standard(np.zeros(1))[0] > -4:
        resolver.warnings.append(
            f"{unnamed}: its law gives negative strengths a real chance. Consider a lognormal."
        )
    return found


def _loads(settings: ReliabilitySettings, resolver: Resolver) -> list[tuple[float, Resolved]]:
    numbered = enumerate(settings.loads, 1)
    return [(load.influence, resolver.resolved(load, f"load {k}", load.influence)) for k, load in numbered]


def _member(
    variable: Resistance, settings: ReliabilitySettings, resolver: Resolver
) -> tuple[list[Estimate], list[Year]]:
    resistance, loads = _resistance(variable, resolver), _loads(settings, resolver)
    if (loss := settings.resistance_loss_per_year) is None:
        with_error = resistance.over_life, [(a, each.over_life) for a, each in loads]
        return member_estimates(
            resistance.as_exact, [(a, each.as_exact) for a, each in loads], with_error
        ), []
    life = settings.life_years or 1.0
    resolver.warnings += loss_slips(loss, life, resistance.as_exact.moments().mean)
    lasting = [(a, each.over_life) for a, each in loads if each.blocks_per_year is None]
    recurring = [(a, each.law, each.blocks_per_year) for a, each in loads if each.blocks_per_year is not None]
    years = ageing_member(resistance.over_life, lasting, recurring, loss, life)
    estimates = [Estimate("exact", years[-1].failure_probability, years[-1].reliability_index)]
    if loss and (recurring or any(each.std for each in resolver.inputs)):
        unaged = reliability_index(resistance.over_life, [(a, each.over_life) for a, each in loads])
        estimates.append(Estimate.of_index("without_ageing", unaged))
    return estimates, years


def _without_shared_error(
    members: list[Member], settings: ReliabilitySettings, resolver: Resolver
) -> list[Member]:
    """The members of a parallel system that count: of those of one tested material, only the least loaded.

    The error of the tests is common to them, so they are far likelier to fail together than independent ones.
    """
    sources = [each.resistance.reference if each.resistance else None for each in settings.members]
    kept = [member for member, source in zip(members, sources, strict=True) if source is None]
    for source in dict.fromkeys(filter(None, sources)):
        alike = [member for member, own in zip(members, sources, strict=True) if own == source]
        kept.append(replace(min(alike, key=lambda member: member.influence), count=1))
    if sum(member.count for member in kept) < sum(member.count for member in members):
        resolver.warnings.append(
            "parallel members of one tested material share the error of its tests, so only the least loaded "
            "of them is counted. That is on the safe side."
        )
    return kept


def _system(settings: ReliabilitySettings, resolver: Resolver) -> list[Estimate]:
    parallel, counts = settings.system == "parallel", [member.count for member in settings.members]
    members = [
        Member(
            _resistance(each.resistance, resolver, each.name or f"member {k}").over_life,
            each.influence,
            each.count,
        )
        for k, each in enumerate(settings.members, 1)
        if each.resistance is not None
    ]
    exact, each_alone = [], [member.failure_probability or 0.0 for member in settings.members]
    if members:
        loads = [(a, each.over_life) for a, each in _loads(settings, resolver)]
        counted = (
            _without_shared_error(members, settings, resolver)
            if parallel and resolver.with_error
            else members
        )
        effect = law_of_sum(loads) if any(law.moments().std != 0 for _, law in loads) else None
        terms = loads if effect is None else [(1.0, effect)]
        exact = [
            Estimate.of_index(
                "exact", reliability_index(system_resistance(counted, parallel=parallel), terms)
            )
        ]
        each_alone = [
            failure_probability(m.resistance, [(m.influence * a, law) for a, law in terms]) for m in members
        ]
    governing = ("strongest_member", min(each_alone)) if parallel else ("weakest_member", max(each_alone))
    independent = independent_system(each_alone, counts, parallel=parallel)
    index = float(np.clip(-ndtri(independent), -HIGHEST_INDEX, HIGHEST_INDEX))
    return [*exact, Estimate("independent", independent, index), Estimate.of_probability(*governing)]


def _limit_state(
    text: str, settings: ReliabilitySettings, resolver: Resolver, seed: int
) -> tuple[list[Estimate], dict[str, float]]:
    from loadatlas.stats.reliability.expression import parse_limit_state
    from loadatlas.stats.reliability.general import solve_limit_state

    names = [each.name or "" for each in settings.variables]
    correlation = np.eye(len(names))
    for each in settings.correlations:
        i, j = map(names.index, each.between)
        correlation[i, j] = correlation[j, i] = each.value
    laws = [resolver.law(each, "") for each in settings.variables]
    if all(each.std == 0 for each in resolver.inputs):
        raise RefusalError("zero scatter: every variable is fixed, so there is no probability.")
    found = solve_limit_state(parse_limit_state(text, names), laws, correlation, seed=seed)
    resolver.inputs = [
        replace(each, design_point=point, importance=share)
        for each, point, share in zip(resolver.inputs, found.design_point, found.importance, strict=True)
    ]
    for variable, law, point in zip(settings.variables, laws, found.design_point, strict=True):
        if variable.is_maximum and found.form_index * law.to_standard(np.array(point)) < -_CLEARLY_BELOW:
            resolver.warnings.append(
                f"{variable.name}: it relieves the member, yet enters at its maximum over the life, "
                "which cannot be counted on. Leave it out, or check its sign."
            )
    if abs(math.log(ratio := found.form_probability / found.failure_probability)) > math.log(_FORM_AGREEMENT):
        cause = f"has {found.modes} failure modes" if found.modes > 1 else "is curved"
        resolver.warnings.append(
            f"FORM gives {ratio:.2f} of the sampled probability: the limit state {cause}."
        )
    estimates = [
        Estimate("importance_sampling", found.failure_probability, found.reliability_index),
        Estimate.of_index("form", found.form_index),
        *[Estimate.of_index("sorm", found.sorm_index)] * math.isfinite(found.sorm_index),
    ]
    return estimates, {"sampling_error": found.sampling_error}


def wall_of(settings: WallSettings) -> thermal.Wall:
    layers = [thermal.WallLayer(**each.model_dump(exclude={"name"})) for each in settings.layers]
    return thermal.Wall(layers, settings.inside_w_m2k, settings.outside_w_m2k)


def _wall(
    settings: WallSettings, resolver: Resolver, monthly_laws: MonthlyLaws | None
) -> tuple[list[Estimate], dict[str, float]]:
    wall = wall_of(settings)
    first_order = wall.linearised()
    resolver.inputs.append(
        Input("thermal resistance", "layers, linearised", first_order.mean, first_order.std, "m²K/W")
    )
    estimates = thermal.wall_estimates(wall, settings.minimum_resistance_m2k_w)
    months = [
        Moments(*each, 0.0) for each in zip(settings.monthly_mean_c, settings.monthly_std_c, strict=True)
    ]
    if settings.station is not None:
        if monthly_laws is None:
            raise InputError(
                "a stored run keeps no temperature records. Put this wall under [[reliability]] "
                "in the project file, or give monthly_mean_c and monthly_std_c."
            )
        months = monthly_laws(settings.station)
    limits = {
        "discomfort_share": settings.indoor_c - settings.comfort_drop_c,
        "condensation_share": thermal.dew_point_c(settings.indoor_c, settings.relative_humidity),
    }
    shares = {
        key: thermal.cold_surface_share(wall, settings.indoor_c, limits[key], months)
        for key in limits
        if months
    }
    return estimates, shares
