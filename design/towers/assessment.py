"""Towers assessed in one wind climate: response, cycles, fatigue and the damping that would cure it."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from loadatlas.design.calculation import Calculation
from loadatlas.design.towers.cycles import Anemometer, Counts, Lifetime, Resonances, count_cycles, lifetime
from loadatlas.design.towers.fatigue.damage import Damage, fatigue_damage
from loadatlas.design.towers.limits.settling import all_limits
from loadatlas.design.towers.limits.strength import STRENGTH
from loadatlas.design.towers.response import Response, respond
from loadatlas.design.towers.tower import Tower

HIGHEST_DECREMENT = 1.0
"""The most that the search for a cure tries: about 16 % of critical damping."""


@dataclass(frozen=True, eq=False)
class Assessment:
    response: Response
    anemometer: Anemometer | None
    counts: Counts
    columns: range
    """This tower's modes among the ``counts``."""
    lifetimes: tuple[Lifetime, ...]
    damages: tuple[Damage, ...]

    @property
    def tower(self) -> Tower:
        return self.response.tower

    @property
    def governing(self) -> Damage | None:
        return max(self.damages, key=lambda damage: damage.severity, default=None)

    @cached_property
    def limits(self) -> Calculation:
        """The limit states, with the steps that lead to them from the loads."""
        return all_limits(self)

    @cached_property
    def sheet(self) -> Calculation:
        """The whole calculation, from the inputs on."""
        from loadatlas.design.towers.limits.sheet import write_sheet

        return write_sheet(self)

    @property
    def passes(self) -> bool | None:
        """None where a limit state that could govern is not checked."""
        return self.limits.passes

    @property
    def strength_utilisation(self) -> float:
        """NaN where it is not known, or where the shaft cannot stand under its factored weight."""
        state = next((state for state in self.limits.limit_states if state.name == STRENGTH), None)
        is_known = state is not None and (self.response.drag is not None or not state.passes)
        return (state.utilisation or 0.0) if state and is_known else math.nan

    def redone(self, tower: Tower) -> "Assessment":
        """A changed tower in the same wind. The modes are found again only if its body differs."""
        structure = self.response.structure if tower.body is self.tower.body else None
        return assess([respond(tower, structure)], self.anemometer)[0]

    def curing_decrement(self) -> float:
        """The least logarithmic decrement, in thousandths, at which nothing fails. NaN: there is none.

        It also settles every doubt that damping can, so that it does not lead from a failure to no verdict.
        """
        thousandths = range(math.ceil(1000 * self.tower.log_decrement), round(1000 * HIGHEST_DECREMENT) + 1)

        def gaps_at(thousandth: int) -> set[str] | None:
            """None where it fails."""
            trial = self.redone(replace(self.tower, log_decrement=thousandth / 1000))
            # Fatigue is at hand, and spares the rest where it fails.
            if (trial.governing and trial.governing.total > 1) or trial.passes is False:
                return None
            return {gap.name for gap in trial.limits.gaps}

        if not thousandths or (incurable := gaps_at(thousandths[-1])) is None:
            return math.nan

        def stands(thousandth: int) -> bool:
            return (gaps := gaps_at(thousandth)) is not None and gaps <= incurable

        return thousandths[bisect_left(thousandths, True, key=stands)] / 1000


def assess(responses: Sequence[Response], anemometer: Anemometer | None) -> list[Assessment]:
    """The cycles of all the towers are counted in one pass."""
    modes = [(response.tower, mode.shedding) for response in responses for mode in response.modes]
    counts = count_cycles(Resonances.of(modes), anemometer)
    assessments, start = [], 0
    for response in responses:
        columns = range(start, start + len(response.modes))
        start = columns.stop
        lifetimes = tuple(lifetime(counts, column, response.tower) for column in columns)
        damages = fatigue_damage(response, lifetimes)
        assessments.append(Assessment(response, anemometer, counts, columns, lifetimes, damages))
    return assessments
