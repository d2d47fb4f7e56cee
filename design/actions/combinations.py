"""Load combinations by DBN V.1.2-2 and EN 1990, and the envelope of their effects on a section."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations, product
from typing import Literal, get_args

from loadatlas.stats.errors import RefusalError

Kind = Literal["permanent", "long", "short", "accidental"]
Edition = Literal["amendment-2", "before-amendment-2"]

_MOST_COMBINATIONS = 200_000
_MOST_RANKED = 1_000_000
_DBN_RANKS = {"long": (1.0, 0.95), "short": (1.0, 0.9, 0.7)}
_SUPERSEDED_FACTORS = {False: {"long": 0.95, "short": 0.90}, True: {"long": 0.95, "short": 0.80}}


@dataclass(frozen=True)
class Action:
    """One load case, with the effects of its characteristic value, such as ``{"M": 12.0, "N": 80.0}``."""

    name: str
    kind: Kind
    effects: Mapping[str, float]
    factor: float | None = None
    """The load factor. DBN needs it; EN 1990 takes 1.35 for permanent and 1.5 for variable loads."""
    favourable_factor: float | None = None
    """For a permanent load that relieves: 0.9 by DBN and 1.0 by EN 1990 unless given."""
    psi: tuple[float, ...] = ()
    """ψ_0, ψ_1 and ψ_2 of a variable load, for EN 1990; ψ_0 alone will do without accidental loads."""
    group: str | None = None
    """Cases of one group never act together, such as wind from either side."""
    needs: str | None = None
    """The case without which this one cannot act, such as the wheel load of a crane's side force.

    The two count as one load.
    """


@dataclass(frozen=True)
class Combination:
    factors: Mapping[str, float]
    effects: Mapping[str, float]


def dbn_factor(kind: Literal["long", "short"], rank: int) -> float:
    """ψ of the load that is ``rank``-th by effect, from 1, among those of its kind. DBN V.1.2-2 4.18."""
    ranks = _DBN_RANKS[kind]
    return ranks[min(rank, len(ranks)) - 1]


def dbn_combinations(actions: Sequence[Action], edition: Edition = "amendment-2") -> list[Combination]:
    """Basic and accidental combinations by DBN V.1.2-2 4.18.

    By rank of effect, long-term loads take 1, 0.95, 0.95 … and short-term ones 1, 0.9, 0.7, 0.7 … The rank
    differs from one effect to the next, so every order is listed. The superseded rule, for reading older
    designs, has 1 for a single variable load, else 0.95 and 0.90 (0.80 beside an accidental load).
    """
    if edition not in get_args(Edition):
        raise RefusalError(f'the edition "{edition}" is not one of: {", ".join(get_args(Edition))}.')
    if missing := [
        action.name for action in actions if action.factor is None and action.kind != "accidental"
    ]:
        raise RefusalError(f"DBN load factors depend on the load. Give a factor for: {', '.join(missing)}.")
    found = []
    for variable, accident in _situations(actions):
        loads = [action for action in variable if action.needs is None]
        for psi in _ranked(loads) if edition == "amendment-2" else [_superseded(loads, bool(accident))]:
            factors = {each.name: psi[each.needs or each.name] * (each.factor or 1.0) for each in variable}
            found += [{**dead, **factors, **accident} for dead in _permanent(actions, 1.0, 0.9)]
        if len(found) > _MOST_RANKED:
            raise RefusalError(
                f"over {_MOST_RANKED:,} combinations. Add up the cases that always act together."
            )
    return _combined(actions, found)


def _ranked(loads: Sequence[Action]) -> Iterator[dict[str, float]]:
    """ψ of each load, for every choice of the first long-term and the first two short-term loads."""
    choices = []
    for kind, (*first, rest) in _DBN_RANKS.items():
        names = [load.name for load in loads if load.kind == kind]
        orders = permutations(names, min(len(first), len(names)))
        choices.append([dict.fromkeys(names, rest) | dict(zip(each, first, strict=False)) for each in orders])
    return (long | short for long, short in product(*choices))


def _superseded(loads: Sequence[Action], is_accident: bool) -> dict[str, float]:
    is_alone = len(loads) == 1 and not is_accident
    return {load.name: 1.0 if is_alone else _SUPERSEDED_FACTORS[is_accident][load.kind] for load in loads}


def en1990_combinations(actions: Sequence[Action]) -> list[Combination]:
    """Expression 6.10, each variable load leading in turn, and 6.11b with each accidental load."""
    needed = 3 if any(action.kind == "accidental" for action in actions) else 1
    leaders = [action for action in actions if action.kind in ("long", "short") and action.needs is None]
    if missing := [action.name for action in leaders if len(action.psi) < needed]:
        raise RefusalError(
            f"give {'ψ_0' if needed == 1 else 'ψ_0, ψ_1 and ψ_2'} as psi for: {', '.join(missing)}."
        )
    psi = {action.name: action.psi for action in leaders}
    found = []
    for variable, accident in _situations(actions):
        nominal = [{action.name: 1.0 for action in actions if action.kind == "permanent"}]
        for leader in [action.name for action in variable if action.needs is None] or [""]:
            factors = {each.name: _en1990_factor(each, psi, leader, bool(accident)) for each in variable}
            states = nominal if accident else _permanent(actions, 1.35, 1.0)
            found += [{**dead, **factors, **accident} for dead in states]
    return _combined(actions, found)


def envelope(combinations: Sequence[Combination]) -> dict[str, Combination]:
    """The governing combinations, as ``"max M"``, ``"min M"`` and so on, each with its other effects.

    Where several reach an extreme, the extremes of another effect among them are added: ``"max N, min M"``.
    """
    found = {}
    names, picks = list(combinations[0].effects), {"max": max, "min": min}
    for name, (side, pick) in product(names, picks.items()):
        extreme = pick(each.effects[name] for each in combinations)
        tied = [each for each in combinations if math.isclose(each.effects[name], extreme, abs_tol=1e-12)]
        main = found[f"{side} {name}"] = max(tied, key=lambda each: sum(map(abs, each.effects.values())))
        for other, (other_side, other_pick) in product(names, picks.items()):
            _, position = other_pick((each.effects[other], k) for k, each in enumerate(tied))
            if not math.isclose(tied[position].effects[other], main.effects[other], abs_tol=1e-12):
                found[f"{side} {name}, {other_side} {other}"] = tied[position]
    return found


def _en1990_factor(
    action: Action, psi: Mapping[str, tuple[float, ...]], leader: str, is_accident: bool
) -> float:
    load = action.needs or action.name
    if is_accident:
        return psi[load][1 if load == leader else 2]
    return (action.factor or 1.5) * (1.0 if load == leader else psi[load][0])


def _permanent(actions: Sequence[Action], adverse: float, favourable: float) -> list[dict[str, float]]:
    """Each permanent load at its upper and at its lower design value."""
    dead = [action for action in actions if action.kind == "permanent"]
    choices = ((action.factor or adverse, action.favourable_factor or favourable) for action in dead)
    return [{action.name: f for action, f in zip(dead, chosen, strict=True)} for chosen in product(*choices)]


def _situations(actions: Sequence[Action]) -> Iterator[tuple[list[Action], dict[str, float]]]:
    """Every set of variable loads that can act together, alone and with each accidental load."""
    _check(actions)
    groups: dict[tuple[bool, str], list[Action | None]] = {}
    for action in actions:
        if action.kind in ("long", "short"):
            groups.setdefault((action.group is None, action.group or action.name), [None]).append(action)
    accidents = [{each.name: each.factor or 1.0} for each in actions if each.kind == "accidental"]
    states = 2 ** sum(action.kind == "permanent" for action in actions) * (1 + len(accidents))
    if states * math.prod(map(len, groups.values())) > _MOST_COMBINATIONS:
        raise RefusalError(
            f"over {_MOST_COMBINATIONS:,} combinations. Add up the cases that always act together."
        )
    for chosen in product(*groups.values()):
        present = [action for action in chosen if action is not None]
        if {action.needs for action in present} <= {None, *(action.name for action in present)}:
            yield from ((present, accident) for accident in ({}, *accidents))


def _check(actions: Sequence[Action]) -> None:
    if not actions or len({action.name for action in actions}) < len(actions):
        raise RefusalError("give one or more load cases, each with a name of its own.")
    leaders = {action.name for action in actions if action.kind in ("long", "short") and action.needs is None}
    for action in actions:
        if action.kind not in get_args(Kind):
            raise RefusalError(f'{action.name}: "{action.kind}" is not one of: {", ".join(get_args(Kind))}.')
        if any(factor is not None and not factor > 0 for factor in (action.factor, action.favourable_factor)):
            raise RefusalError(f"{action.name}: a load factor must be positive.")
        if action.kind in ("permanent", "accidental") and (action.group or action.needs):
            raise RefusalError(f"{action.name}: only variable loads take a group or need another case.")
        if action.needs is not None and action.needs not in leaders:
            raise RefusalError(
                f'{action.name}: it needs "{action.needs}", which is not a variable load of its own.'
            )


def _combined(actions: Sequence[Action], found: Sequence[Mapping[str, float]]) -> list[Combination]:
    effects = {action.name: action.effects for action in actions}
    names = list(dict.fromkeys(name for action in actions for name in action.effects))
    return [
        Combination(
            factors, {n: sum(f * effects[case].get(n, 0.0) for case, f in factors.items()) for n in names}
        )
        for factors in {tuple(each.items()): each for each in found}.values()
    ]
