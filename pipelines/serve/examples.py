"""A request for each route that the served run answers with numbers, for the page at ``/docs``."""

from typing import Any
from urllib.parse import urlencode

import pandas as pd

from loadatlas.datasets.errors import InputError
from loadatlas.datasets.geography.towns import town_label
from loadatlas.outputs.report.api_page import Example
from loadatlas.pipelines.maps.site import site_values
from loadatlas.pipelines.maps.towns import map_towns, town_site
from loadatlas.pipelines.serve.files import maps_of
from loadatlas.pipelines.serve.shelf import NotFoundError, ServedRun

_MOST_TRIED = 20
_HALL = {
    "name": "Hall",
    "code": "eurocode",
    "site": {"snow_pa": 650, "wind_speed_mps": 26, "terrain": "III", "elevation_m": 120},
    "building": {
        "length_m": 60,
        "width_m": 32,
        "height_m": 8,
        "roof": "gable",
        "pitch_deg": 6,
        "frame_spacing_m": 6,
        "layers": [{"weight_pa": 300}],
    },
}


def examples_of(run: ServedRun) -> dict[str, list[Example]]:
    """By the route's path. A route that the run cannot answer has none."""
    stored = run.stored
    found = {path: [Example(path)] for path in ("/", "/runs", "/files", "/tables.xlsx")}
    found["/structures"] = [Example("/structures", _HALL)]
    if stored.has("station_values") and len(values := run.table("station_values").dropna(subset="value")):
        found["/stations"] = [_get("/stations", station_id=values["station_id"].iloc[0])]
    tables = sorted(stored.table_names, key=lambda name: name != "station_values")
    found["/tables/{name}"] = [Example(f"/tables/{name}.csv") for name in tables[:1]]
    found["/maps/{name}"] = [Example(f"/maps/{name}") for name in list(maps_of(run))[:1]]
    try:
        return found | _on_the_map(run)
    except (InputError, NotFoundError):
        return found


def _on_the_map(run: ServedRun) -> dict[str, list[Example]]:
    atlas, by_town = run.atlas, []
    (first,) = atlas.maps_of(atlas.loads[:1])
    towns = map_towns(atlas).head(_MOST_TRIED)
    places = pd.concat([towns, first.stations.head(_MOST_TRIED)], ignore_index=True)
    sites = site_values(atlas, places, [first.load]).dropna(subset="characteristic").head(1)
    for site in sites.to_dict("records"):
        point = {
            name: site[name] for name in ("latitude", "longitude", "elevation_m") if pd.notna(site[name])
        }
        if site["point"] < len(towns):
            by_town = [_get("/site", town=_findable(run, towns.iloc[site["point"]]), load=first.load)]
        query = {
            {"latitude": "lat", "longitude": "lon"}.get(name, name): f"{each:g}"
            for name, each in point.items()
        }
        return {
            "/site": [_get("/site", **query), *by_town],
            "/sites": [Example("/sites", {"points": [point]})],
            "/zones": [_get("/zones", load=first.load)],
        }
    return {}


def _findable(run: ServedRun, town: pd.Series) -> str:
    try:
        town_site(run.atlas, town["name"])
    except InputError:
        return town_label(town)
    return str(town["name"])


def _get(path: str, **query: Any) -> Example:
    return Example(f"{path}?{urlencode(query)}")
