"""Every combination of a building's cases."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

from loadatlas.design.buildings.cases import Factors, LoadCase, Situation
from loadatlas.design.buildings.rules import Rules
from loadatlas.stats.errors import RefusalError

_MOST = 50_000
_PREFIXES = {"ultimate": "U", "service": "E", "frequent": "F", "quasi-permanent": "P"}


@dataclass(frozen=True)
class CaseCombination:
    name: str
    situation: Situation
    shares: Mapping[str, float]
    """ψ of each variable family in it."""
    weight_relieves: bool
    importance_factor: float
    factors: Mapping[str, float]
    """On each case's characteristic loads: the load factor, ψ and the importance factor together."""


def combine(
    cases: Sequence[LoadCase], rules: Rules, importance: Mapping[Situation, float]
) -> list[CaseCombination]:
    weights = [case for case in cases if case.family == "weight"]
    families: dict[str, list[LoadCase]] = {}
    for case in cases:
        if case.family != "weight":
            families.setdefault(case.family, []).append(case)
    found: list[CaseCombination] = []
    for situation, factor in importance.items():
        first, every = len(found), _shares(families, rules, situation)
        for relieves, shares in product((False, True) if situation == "ultimate" else (False,), every):
            relief = factor if rules.relieved_by_importance else 1.0
            dead = {
                case.name: relief * case.factors.favourable
                if relieves
                else factor * case.factors.of(situation)
                for case in weights
            }
            for chosen in _choices(families, shares):
                live = {
                    case.name: factor * shares[case.family] * case.factors.of(situation) for case in chosen
                }
                factors = {name: round(each, 9) for name, each in (dead | live).items() if each}
                name = f"{_PREFIXES[situation]}{len(found) - first + 1}"
                found.append(CaseCombination(name, situation, shares, relieves, factor, factors))
            if len(found) > _MOST:
                raise RefusalError(
                    f"the cases make over {_MOST:,} combinations. Take one crane at a time, state the "
                    "openings, or set combine_temperature = false or partial_snow = false."
                )
    return found


def _shares(
    families: Mapping[str, list[LoadCase]], rules: Rules, situation: Situation
) -> list[dict[str, float]]:
    """Each pattern of ψ once, the shortest first."""
    loads = {name: _highest([case.factors for case in cases]) for name, cases in families.items()}
    patterns = (
        tuple((name, shares[name]) for name in families if shares.get(name))
        for shares in rules.shares(situation, loads)
        if not any(pair <= shares.keys() for pair in rules.apart)
    )
    return [dict(each) for each in sorted(dict.fromkeys(patterns), key=len)]


def _highest(factors: Sequence[Factors]) -> Factors:
    """Floors of different uses act as one load, with the highest of their ψ."""
    names = ("combination", "frequent", "lasting")
    return replace(factors[0], **{name: max(getattr(each, name) for each in factors) for name in names})


def _choices(families: Mapping[str, list[LoadCase]], shares: Mapping[str, float]) -> Iterator[list[LoadCase]]:
    """One case of each family, but all the floors; and no snow with the warming of summer."""
    options = [
        [families[name]] if name == "floors" else [[case] for case in families[name]] for name in shares
    ]
    for chosen in product(*options):
        cases = [case for group in chosen for case in group]
        if not ("snow" in shares and any((case.temperature_change_c or 0) > 0 for case in cases)):
            yield cases
