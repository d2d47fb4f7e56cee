"""The characteristic values at a building's site: a city's, a map's, or the user's own."""

import math
from dataclasses import dataclass, field

import pandas as pd

from loadatlas.datasets.codes.cities import CLAUSE, find_city
from loadatlas.datasets.errors import InputError
from loadatlas.datasets.worked import worked_path
from loadatlas.design.buildings.inputs import Climate, SiteValue
from loadatlas.design.loads.dbn2006 import wind as dbn_wind
from loadatlas.design.loads.en1991.wind import AIR_DENSITY_KG_M3
from loadatlas.design.phrases import fixed, phrase
from loadatlas.design.timber.members.probability import gumbel_snow
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.project.settings.references import SiteRef, StationRef
from loadatlas.pipelines.project.settings.structures import SiteKeys, StructureKeys
from loadatlas.pipelines.structures.towns import altitude_factors, elevation_doubt, needs_elevation
from loadatlas.stats.reliability.families import Gumbel

_TEMPERATURES = {
    "dbn": ("temperature_warm", "temperature_cold"),
    "eurocode": ("temperature_max", "temperature_min"),
}
_LEAST_LIKELY_PA = {"snow": 250.0, "wind": 100.0}


@dataclass
class Site:
    title: str = ""
    elevation_m: float | None = None
    values: dict[str, SiteValue] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    is_city: bool = False


def site_of(keys: StructureKeys, tables: RunTables | None) -> tuple[Site, Climate]:
    own, (warm, cold) = keys.site, _TEMPERATURES[keys.code]
    given = _given(own, keys.code, warm, cold)
    site = Site(elevation_m=own.elevation_m)
    if own.needs_run:
        wanted = [load for load in ("snow", "wind", warm, cold) if load not in (*given, *keys.leave_out)]
        _read_maps(site, own, tables, wanted)
    elif own.town:
        _read_city(site, own.town, keys.code)
    site.values |= given
    snow, wind = site.values.get("snow"), site.values.get("wind")
    speed = wind and SiteValue(
        own.wind_speed_mps or float(dbn_wind.speed_mps(wind.value)), _of_speed(own, wind), wind.holds_altitude
    )
    site.warnings += _slips(own)
    found = (snow, wind, speed, site.values.get(warm), site.values.get(cold))
    return site, Climate(
        own.terrain, site.elevation_m, site.is_city, *found, *_winters(own, snow, site.is_city)
    )


def _given(own: SiteKeys, code: str, warm: str, cold: str) -> dict[str, SiteValue]:
    """Wind is held as the DBN's 0.61 v², whichever way it was given."""
    keys = {"snow": "snow_pa", "wind": "wind_pa", warm: "temperature_max_c", cold: "temperature_min_c"}
    given = {
        load: SiteValue(value, phrase("given as {key}", key=key))
        for load, key in keys.items()
        if (value := getattr(own, key)) is not None
    }
    speed = own.wind_speed_mps
    if own.wind_pa and code == "eurocode":
        speed = math.sqrt(2 * own.wind_pa / AIR_DENSITY_KG_M3)
    if speed:
        source = phrase("0.61 v² at the given {speed:g} m/s", speed=speed)
        given["wind"] = SiteValue(float(dbn_wind.pressure_pa(speed)), source)
    return given


def _of_speed(own: SiteKeys, wind: SiteValue) -> str:
    if own.wind_speed_mps:
        return phrase("given as {key}", key="wind_speed_mps")
    if own.wind_pa:
        return phrase("from the given q_b = {pressure:g} Pa", pressure=own.wind_pa)
    return phrase("from 0.61 v² = {pressure:g} Pa; {source}", pressure=wind.value, source=fixed(wind.source))


def _slips(own: SiteKeys) -> list[str]:
    warning = "{key} is only {value:g}. If that is in kgf/m², multiply it by 9.81."
    return [
        phrase(warning, key=f"{load}_pa", value=value)
        for load, least in _LEAST_LIKELY_PA.items()
        if (value := getattr(own, f"{load}_pa")) and value < least
    ]


def _read_city(site: Site, town: str, code: str) -> None:
    city = find_city(town)
    if city.high_m and site.elevation_m is None:
        raise InputError(f"{needs_elevation(city)} Give it as elevation_m under [site].")
    site.title, site.is_city = phrase("{name}", name=city.label), True
    source = phrase("{clause}: {name}", clause=fixed(CLAUSE), name=city.name)
    for load, factor in altitude_factors(site.elevation_m).items():
        site.values[load] = SiteValue(city.values[load], source)
        # The Eurocode's rules have no altitude factor: they expect the site's own value.
        if code == "eurocode" and factor > 1:
            raised = "{source}, times the DBN's altitude factor of {factor:.4g}"
            site.values[load] = SiteValue(
                factor * city.values[load], phrase(raised, source=fixed(source), factor=factor), True
            )
    if doubt := elevation_doubt(city, site.elevation_m):
        site.warnings.append(doubt)
    if city.caution:
        site.warnings.append(phrase("{name}: {caution}", name=city.label, caution=fixed(city.caution)))
    if code == "eurocode":
        site.warnings.append("The site's values are the DBN's. Ukraine's national annexes may give others.")


def _read_maps(site: Site, own: SiteKeys, tables: RunTables | None, loads: list[str]) -> None:
    from loadatlas.pipelines.maps.sites.wording import BASES
    from loadatlas.pipelines.references.places import characteristic_value

    if tables is None:
        raise InputError(
            'a place on a map needs a run. Name its folder at the top of the file: run = "results".'
        )
    place = _place(site, own, tables)
    for load in loads:
        try:
            found = characteristic_value(tables, place, load)
        except InputError as error:
            if load in ("snow", "wind"):
                remedy = f'Or give {load}_pa under [site], or set leave_out = ["{load}"].'
                raise InputError(f"{str(error).rstrip('.')}. {remedy}") from None
            continue  # The sheet shows where the temperatures came from instead.
        source = phrase("from the run: {basis}", basis=fixed(BASES[found.basis]))
        site.values[load] = SiteValue(found.value, source, holds_altitude=True)
        if site.elevation_m is None and math.isfinite(found.elevation_m):
            site.elevation_m = found.elevation_m
        if found.warning and found.warning not in site.warnings:
            site.warnings.append(found.warning)


def _place(site: Site, own: SiteKeys, tables: RunTables) -> SiteRef | StationRef:
    from loadatlas.pipelines.maps.towns import town_site

    if own.station is not None:
        site.title = phrase("station {name}", name=own.station)
        return StationRef(station=own.station)
    latitude, longitude, elevation = own.lat or 0.0, own.lon or 0.0, own.elevation_m
    site.title = phrase("latitude {lat:g}°, longitude {lon:g}°", lat=latitude, lon=longitude)
    if own.town:
        town = town_site(tables, own.town).iloc[0]
        latitude, longitude, site.title = (
            town["latitude"],
            town["longitude"],
            phrase("{name}", name=own.town),
        )
        if elevation is None and math.isfinite(town["elevation_m"]):
            elevation = town["elevation_m"]
    return SiteRef(lat=latitude, lon=longitude, elevation_m=elevation)


def _winters(own: SiteKeys, snow: SiteValue | None, is_city: bool) -> tuple[Gumbel | None, str]:
    """The law of winter maxima: from a given variation, or the published one of a city's snow zone."""
    if snow and own.snow_variation and isinstance(law := gumbel_snow(snow.value, own.snow_variation), Gumbel):
        return law, phrase("winter maxima with the given variation of {value:g}", value=own.snow_variation)
    if snow and is_city:
        for zone in pd.read_csv(worked_path("snow_zones")).to_dict("records"):
            if snow.value <= zone["characteristic_pa"]:
                source = "winter maxima of snow zone {zone}: mean {mean:g} Pa, standard deviation {std:g} Pa"
                mean, std = zone["mean_pa"], zone["std_pa"]
                return Gumbel(mean, std), phrase(source, zone=zone["zone"], mean=mean, std=std)
    return None, ""
