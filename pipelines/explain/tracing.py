"""From the design value at a site or a station back to the stations behind it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from loadatlas.datasets.errors import InputError, suggestion
from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.store.reading import open_run
from loadatlas.pipelines.base.wording import shown
from loadatlas.pipelines.explain.station import station_steps
from loadatlas.pipelines.explain.steps import Step, Tables
from loadatlas.pipelines.maps.atlas import Atlas, open_atlas, places_of
from loadatlas.pipelines.maps.sites.details import site_details
from loadatlas.pipelines.maps.sites.wording import BASES
from loadatlas.pipelines.project.settings.references import StationRef
from loadatlas.pipelines.references.places import characteristic_value, find_station

_WEIGHTS_SHOWN = 8
_STATIONS_TRACED = 3
_OF_A_SITE = [
    *("characteristic", "unit", "characteristic_basis", "value", "upper", "zone_value", "code_zone_value"),
    *("elevation_m", "extrapolated"),
]


@dataclass(frozen=True)
class Explanation:
    """How the numbers at one place came about. For each load, the steps lead from design back to files."""

    run_id: str
    simulated: bool
    place: str
    steps: tuple[Step, ...]
    not_recorded: tuple[str, ...]
    """What a run of an earlier release did not store, and so cannot tell."""
    held: tuple[str, ...] = ()
    """Why the run is not published, if it waits for approval."""


def explain_value(
    folder: Path | str,
    load: str | None = None,
    *,
    station: str | None = None,
    latitude: float | None = None,
    longitude: float | None = None,
    elevation_m: float | None = None,
    run_id: str | None = None,
) -> Explanation:
    """Trace a load, or every load, at a station (by its id or name) or at a site on the run's maps."""
    is_site = (latitude, longitude, elevation_m) != (None, None, None)
    if is_site == (station is not None) or (is_site and None in (latitude, longitude)):
        raise InputError("which place? Give either a --station, or --lat and --lon.")
    if load is not None and load not in QUANTITIES:
        raise InputError(f'"{load}" is not a load. {suggestion(load, QUANTITIES)}')
    tables = Tables(run := open_run(folder, run_id))
    if station is not None:
        found = find_station(run, StationRef(station=station))
        name = "" if found["name"] == found["station_id"] else f" ({found['name']})"
        place, steps = f"station {found['station_id']}{name}", _at_station(tables, found["station_id"], load)
    else:
        point = pd.DataFrame({"latitude": [latitude], "longitude": [longitude], "elevation_m": [elevation_m]})
        place, steps = f"site {latitude:g}, {longitude:g}", _at_site(tables, point, load)
    taken, held = tuple(steps), tuple(run.manifest["held"] if run.is_held else ())
    is_simulated = bool(run.manifest["simulated"])
    return Explanation(run.run_id, is_simulated, place, taken, tuple(tables.not_recorded), held)


def _at_station(tables: Tables, station_id: str, wanted: str | None) -> Iterator[Step]:
    names = ("station_values", "station_layers", "design_values")
    found = (tables.rows(name, station_id=station_id) for name in names)
    loads = list(dict.fromkeys(load for rows in found if len(rows) for load in rows["load"]))
    if not loads or (wanted and wanted not in loads):
        raise InputError(
            f'station "{station_id}" has no {wanted or "load"}. {suggestion(wanted or "", loads)}'
        )
    for load in [wanted] if wanted else loads:
        trail = list(station_steps(tables, station_id, load))
        first = list(_characteristic(tables, station_id, load))
        if len(design := tables.rows("design_values", station_id=station_id, load=load)):
            title = "Design values from the station's own estimate"
            trail.insert(0, Step("design_values", load, station_id, title, design))
        if first and trail[0].name in ("design_values", "station_layers"):
            trail[0] = replace(trail[0], notes=_not_for_design(first[0].rows.iloc[0]))
        yield from first
        yield from (step for step in trail if len(step.rows) or step.notes)


def _not_for_design(found: pd.Series) -> tuple[str, ...]:
    if found["characteristic_basis"] == "station":
        return ()
    own, taken = (f"{shown(found[name])} {found['unit']}" for name in ("value", "characteristic"))
    return (
        f"Do not design with these numbers. The station's own value is {own}, but the characteristic value "
        f'here is {taken}. "loadatlas site" at the station\'s position and height gives the design values.',
    )


def _characteristic(tables: Tables, station_id: str, load: str) -> Iterator[Step]:
    """The number that checks design with at a station. On a map, it is the map's."""
    if not QUANTITIES[load].is_designed_with:
        return
    try:
        found = characteristic_value(tables.run, StationRef(station=station_id), load)
    except InputError:
        return  # The station's own rows say why it has none.
    row = {"characteristic": found.value, "unit": found.unit, "characteristic_basis": found.basis}
    rows, notes = pd.DataFrame([row | {"value": found.estimate}]), [f"{found.source}.", found.warning]
    if not np.isnan(found.overruled):
        of_map = f"{shown(found.overruled)} {found.unit}"
        notes.append(f'It is more severe than the {of_map} that "loadatlas site" gives here, so it is taken.')
    title = "The characteristic value, beside the station's own value"
    yield Step("characteristic", load, station_id, title, rows, tuple(filter(None, notes)))
    if found.basis != "station":
        atlas = open_atlas(tables.run)
        mapped = atlas.mapped_load(load)
        yield _weights(
            tables, atlas, mapped, tables.rows("station_zones", station_id=station_id, load=mapped)
        )


def _at_site(tables: Tables, point: pd.DataFrame, wanted: str | None) -> Iterator[Step]:
    atlas = open_atlas(tables.run)
    details = site_details(atlas, point, [atlas.mapped_load(wanted)] if wanted else None)
    values, design = details.values, details.design_values
    if (values["status"] != "ok").all():
        remedy = values["warning"].iloc[0] or "Check the latitude and the longitude."
        raise InputError(f"the site is {values['status'].iloc[0]}. {remedy}")
    for load, site in values[values["status"] == "ok"].groupby("load", sort=False):
        load, (basis, warning) = str(load), site[["characteristic_basis", "warning"]].iloc[0]
        if len(own := design[design["load"] == load].drop(columns=["point", "load"])):
            title = "Design values: the characteristic value times each code's factor"
            yield Step("design_values", load, "", title, own.reset_index(drop=True))
        notes = (f"Its basis is {basis}: {BASES[basis]}.", *filter(None, [warning]))
        title = "The characteristic value, with the map's best estimate and bound"
        yield Step("characteristic", load, "", title, site[_OF_A_SITE].reset_index(drop=True), notes)
        yield (weights := _weights(tables, atlas, load, site))
        for station_id in weights.rows["station_id"][:_STATIONS_TRACED]:
            yield from station_steps(tables, station_id, load)


def _weights(tables: Tables, atlas: Atlas, load: str, point: pd.DataFrame) -> Step:
    (stored,), place = atlas.maps_of([load]), places_of(point.head(1))
    names = tables.rows("stations").drop_duplicates("station_id").set_index("station_id")["name"]
    rows = stored.stations.assign(
        name=stored.stations["station_id"].map(names),
        weight=stored.surface.weights(place),
        distance_km=np.linalg.norm(places_of(stored.stations).xyz_km - place.xyz_km, axis=1),
    )
    columns = [
        "station_id",
        "name",
        "weight",
        "distance_km",
        "elevation_m",
        "value",
        "standard_error",
        "unit",
    ]
    rows = rows.sort_values("weight", key=abs, ascending=False, ignore_index=True)[columns].head(
        _WEIGHTS_SHOWN
    )
    notes = [
        f"These {len(rows)} of the map's {len(stored.stations):,} stations carry {rows['weight'].sum():.0%} "
        "of the weight. The surface allows for height too, so the estimate is no plain mean of their values."
    ]
    for row in tables.rows("map_validation", load=load).to_dict("records"):
        if row["adopted"]:
            notes.append(
                f"At held-out stations the surface ({row['method']}) misses by {shown(row['mae'])} "
                f"{row['unit']} on average, and its {row['probability']:.0%} bound holds "
                f"at {row['coverage']:.0%}."
            )
    if tables.is_first_format:
        tables.lacks("a characteristic value or code zones; the value here follows today's rule on its map")
    return Step("weights", load, "", "The stations that weigh most in the estimate", rows, tuple(notes))
