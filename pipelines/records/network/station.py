"""One station's way from its files to the rows of the loads' tables."""

import functools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from loadatlas.datasets.quality.findings import Check, Flag, Suspect
from loadatlas.datasets.quality.joining import join
from loadatlas.datasets.quality.screening import COMPANIONS, Ruling, Screened, screen, without
from loadatlas.datasets.series import Series
from loadatlas.design.loads.catalogue import families_given_by, family_of, main_loads
from loadatlas.outputs.tables.loads import STATION_LOADS
from loadatlas.pipelines.loads.families.common import refused
from loadatlas.pipelines.loads.reduce import needed_variables, reduce_station
from loadatlas.pipelines.loads.rows import Rows
from loadatlas.pipelines.project.settings.loads import LoadsSettings
from loadatlas.pipelines.project.settings.records import Overrule
from loadatlas.pipelines.records.network.batches import Steps
from loadatlas.pipelines.records.network.files import Holding, Inventory
from loadatlas.pipelines.workspace.cache import Cache
from loadatlas.pipelines.workspace.watching import is_set
from loadatlas.pipelines.workspace.workspace import Workspace

_SECONDS_PER_STATION = 0.001
_SECONDS_PER_VALUE = 1.4e-7


@dataclass(frozen=True)
class Station:
    """Where a station's records are and how they are screened. Small enough to send to a worker."""

    station_id: str
    key: str
    """A hash of the records and of the settings that screen them."""
    holdings: tuple[Holding, ...]
    rulings: tuple[Ruling, ...]
    skip: tuple[Check, ...]
    expected: tuple[str, ...]
    """The families of the variables that ``[[records]]`` names for its files."""

    def count(self, variables: Iterable[str]) -> int:
        return sum(share.counts.get(variable, 0) for variable in variables for _, share in self.holdings)

    def read(self, variables: frozenset[str], cache: Cache) -> tuple[dict[str, Series], list[Series]]:
        """The series as they were read, and the winds of other kinds that are left out."""
        holding = ((file, share) for file, share in self.holdings if not variables.isdisjoint(share.counts))
        return join(series for file, share in holding for series in file.series(share, variables, cache))

    def screen(
        self, variables: frozenset[str], verdicts: Iterable[Flag], cache: Cache
    ) -> tuple[Screened, list[Series]]:
        """As ``read``, but without what the checks and the neighbours' ``verdicts`` set aside."""
        companions = (COMPANIONS.get(variable, ()) for variable in variables)
        series, left_out = self.read(variables.union(*companions), cache)
        screened = screen(series, self.rulings, self.skip)
        screened.series = {
            name: without(each, verdicts) for name, each in screened.series.items() if name in variables
        }
        return screened, left_out


@dataclass(frozen=True)
class Reduced:
    rows: list[Rows]
    flags: list[Flag]
    suspects: list[Suspect]
    left_out: list[tuple[str, float | None]]
    """The variable and the averaging time of each wind series that was not used."""


@dataclass(frozen=True)
class Reduction:
    key: str
    station: Station
    variables: frozenset[str]
    loads: LoadsSettings
    verdicts: tuple[Flag, ...] = ()

    @property
    def seconds(self) -> float:
        return _SECONDS_PER_STATION + _SECONDS_PER_VALUE * self.station.count(self.variables)

    def steps(self, cache: Cache) -> Steps[Reduced]:
        screened, left_out = self.station.screen(self.variables, self.verdicts, cache)
        yield
        series = {name: each for name, each in screened.series.items() if len(each.value)}
        unused = [(each.variable, each.averaging_s) for each in left_out]
        rows = reduce_station(series, self.loads)
        return Reduced(rows + self._refusals(rows, screened), screened.flags, screened.suspects, unused)

    def _refusals(self, rows: list[Rows], screened: Screened) -> list[Rows]:
        """The rows that say why a station has nothing to show for a load."""
        emptied = families_of(name for name, each in screened.series.items() if not len(each.value))
        expected = self.station.expected or (() if rows else self.loads.named)
        reasons = dict.fromkeys(expected, "its files hold no values for this load")
        reasons |= dict.fromkeys(sorted(emptied), "every value was set aside; see quality_flags")
        answered = {family_of(each.columns["load"]) for each in rows if each.table == STATION_LOADS.name}
        return [
            refused(load, reason)
            for family, reason in reasons.items()
            if family not in answered and family in self.loads.families
            for load in main_loads(family)
        ]


def families_of(variables: Iterable[str]) -> set[str]:
    """The families of loads that these variables give."""
    return {family for variable in variables for family in families_given_by(variable)}


@dataclass(frozen=True)
class Method:
    """How a project screens and reduces its stations."""

    key: str
    variables: frozenset[str]
    loads: LoadsSettings
    rulings: dict[str, tuple[Ruling, ...]]
    skip: tuple[Check, ...]

    def station(self, station_id: str, held: Sequence[Holding], cache: Cache) -> Station:
        rulings = self.rulings.get(station_id, ())
        expected = _expected(frozenset(each.variable for file, _ in held for each in file.spec.variables))
        key = cache.key("station", station_id, [share.key for _, share in held], rulings, self.skip, expected)
        return Station(station_id, key, tuple(held), rulings, self.skip, expected)

    def reduction(self, station: Station, cache: Cache) -> Reduction:
        return Reduction(cache.key("reduced", station.key, self.key), station, self.variables, self.loads)


@functools.cache
def _expected(variables: frozenset[str]) -> tuple[str, ...]:
    return tuple(sorted(families_of(variables)))


def method_of(workspace: Workspace) -> Method:
    project = workspace.project
    rulings: dict[str, tuple[Ruling, ...]] = defaultdict(tuple)
    for overrule in project.quality.overrule:
        rulings[overrule.station] += (ruling(overrule),)
    for_towers = ("wind_speed", "wind_gust", "wind_direction") if is_set(project, "towers") else ()
    variables = needed_variables(project.loads).union(for_towers)
    key = workspace.cache.key(project.loads.model_dump(mode="json"), sorted(variables))
    return Method(key, variables, project.loads, dict(rulings), project.quality.skip)


def recorded_stations(workspace: Workspace, inventory: Inventory) -> dict[str, Station]:
    """Every station of ``[[records]]``, in order of id."""
    method = method_of(workspace)
    return {name: method.station(name, held, workspace.cache) for name, held in inventory.holdings.items()}


def ruling(overrule: Overrule) -> Ruling:
    start, end = np.datetime64(overrule.time, "s"), np.datetime64(overrule.until, "s")
    return Ruling(overrule.action, start, end, overrule.reason, overrule.variable, overrule.value)
