"""The columns of one export, set against its service's description."""

import re
from collections import Counter
from dataclasses import dataclass

from loadatlas.datasets.native.columns import placed
from loadatlas.datasets.readings import Site, modelled
from loadatlas.datasets.services.description import NEXT_COLUMN, Column, Service, words


@dataclass(frozen=True)
class Heading:
    """What the header and the legend say of one column."""

    position: int
    name: str
    """Distinct from all others, even where the file repeats a name."""
    words: str
    station: str = ""
    about: str = ""
    legend_unit: str = ""

    def fits(self, column: Column) -> bool:
        return bool(re.fullmatch(column.pattern, self.words) and re.search(column.about, self.about))


def headings(service: Service, names: tuple[str, ...], preamble: str) -> list[Heading]:
    """The second column of a name has the second line of that name in the legend."""
    legend: dict[str, list[dict[str, str]]] = {}
    for line in re.finditer(service.legend, preamble, re.M | re.I) if service.legend else ():
        legend.setdefault(line["name"], []).append(line.groupdict())
    seen: Counter[str] = Counter()
    result = []
    for k, name in enumerate(names):
        parts = re.fullmatch(service.station_in_name, name) if service.station_in_name else None
        said = next(iter(legend.get(name, [])[seen[name] :]), {})
        seen[name] += 1
        result.append(
            Heading(
                k,
                name if seen[name] == 1 else f"{name} #{seen[name]}",
                words(parts["name"] if parts else name),
                parts["station"] if parts else "",
                said.get("about", ""),
                said.get("unit", ""),
            )
        )
    return result


def first(found: list[Heading], pattern: str, station: str = "") -> Heading | None:
    fitting = (each for each in found if each.station == station and re.fullmatch(pattern, each.words))
    return next(fitting, None) if pattern else None


def quality_of(service: Service, found: list[Heading], values: Heading) -> Heading | None:
    if service.quality == NEXT_COLUMN:
        return next(iter(found[values.position + 1 :]), None)
    return first(found, service.quality.format(re.escape(values.words)), values.station)


def sites_above(service: Service, preamble: str) -> dict[str, Site]:
    """The stations that the lines above the header describe. One without an id is under ``""``."""
    facts: dict[str, dict[str, str]] = {}
    own: dict[str, str] = {}
    for pattern in service.preamble:
        for found in re.finditer(pattern, preamble, re.M | re.I):
            said = {key: text for key, text in found.groupdict().items() if text}
            (facts.setdefault(said["station"], {}) if {"station", "latitude"} <= {*said} else own).update(
                said
            )
    if own:
        facts[own.get("station", "")] = own
    sites = {station: _site(station, said) for station, said in facts.items()}
    return {station: modelled(site) if service.is_modelled else site for station, site in sites.items()}


def _site(station: str, said: dict[str, str]) -> Site:
    position = (
        float(said.get(key, "nan").replace(",", ".")) for key in ("latitude", "longitude", "elevation")
    )
    return placed(station, said.get("name", "").strip(), *position)
