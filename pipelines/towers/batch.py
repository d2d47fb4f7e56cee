"""Assessing many towers, so that each wind record is read and counted once."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from loadatlas.design.towers.assessment import assess
from loadatlas.design.towers.cycles import Anemometer
from loadatlas.design.towers.response import respond
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.project.settings.references import SiteRef
from loadatlas.pipelines.project.settings.towers import TowerSettings, TowerWind
from loadatlas.pipelines.references.places import Characteristic, characteristic_value
from loadatlas.pipelines.towers.reading.entries import entry, named
from loadatlas.pipelines.towers.reading.tower_table import towers_of_table
from loadatlas.pipelines.towers.rows import Outcome
from loadatlas.stats.errors import RefusalError


@dataclass(frozen=True, eq=False)
class SiteWind:
    anemometer: Anemometer | None = None
    pressure: Characteristic | None = None
    """The characteristic wind pressure of a station or a site."""
    notes: tuple[str, ...] = ()

    def at_site(self, run: RunTables, site: SiteRef) -> "SiteWind":
        """The same record, with the wind pressure of a site on the run's map."""
        found = characteristic_value(run, site, "wind")
        return SiteWind(self.anemometer, found, (*self.notes, *filter(None, [found.warning])))


def listed_towers(entries: Iterable[TowerSettings]) -> tuple[list[TowerSettings], list[str]]:
    """The towers with each table replaced by its rows, and the warnings of reading them."""
    towers, warnings = [], []
    for each in entries:
        rows, unused = (
            ([each], []) if each.path is None else towers_of_table(each.path, each.table_options(), each)
        )
        towers += rows
        warnings += unused
    return named(towers), warnings


def assess_listed(
    towers: Sequence[TowerSettings], find_wind: Callable[[TowerWind], SiteWind]
) -> tuple[list[Outcome], dict[str, str]]:
    """Outcomes in the order of the towers, and by name the reasons of those that the methods refuse."""
    by_wind = defaultdict(list)
    for keys in towers:
        by_wind[keys.wind and keys.wind.model_dump_json()].append(keys)
    outcomes, refusals = {}, {}
    for group in by_wind.values():
        site = SiteWind() if group[0].wind is None else find_wind(group[0].wind)
        responses, notes = [], {}
        for keys in group:
            try:
                each = entry(keys, site.pressure)
                notes[each.tower.name] = (*each.assumptions, *site.notes)
                responses.append(respond(each.tower))
            except RefusalError as error:
                refusals[str(keys.name)] = str(error)
        for assessment in assess(responses, site.anemometer) if responses else ():
            outcomes[assessment.tower.name] = Outcome.of(assessment, notes[assessment.tower.name])
    return [outcomes[keys.name] for keys in towers if keys.name in outcomes], refusals
