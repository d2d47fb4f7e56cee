"""Code zones against stations that the map never saw. It needs LOADATLAS_REAL_DATA."""

import json
import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from timing import report

from loadatlas.datasets.geography.towns import towns_in
from loadatlas.datasets.geography.world import world_heights_m
from loadatlas.pipelines.maps.atlas import places_of, rule_of
from loadatlas.pipelines.maps.committee.code_form import coarse_land
from loadatlas.pipelines.maps.ground import Ground, add_world_terrain
from loadatlas.pipelines.maps.layers.inputs import traits_of
from loadatlas.pipelines.project.settings.maps import MapSettings
from loadatlas.stats.predictors import relief
from loadatlas.stats.predictors.fields import Field
from loadatlas.stats.surfaces.process import GaussianProcess
from loadatlas.stats.surfaces.surface import Stations
from loadatlas.stats.zoning.code_form.zones import code_zones
from loadatlas.stats.zoning.lattice import Lattice

FOLDS = 5
LEAST_PA = 500
MARGIN_KM = 10


def regions(weather):
    """Each with its outline and stations, and whether it has a target."""
    features = json.loads((weather / "boundaries/us_states.geojson").read_bytes())["features"]
    outlines = {each["properties"]["postal"]: shapely.geometry.shape(each["geometry"]) for each in features}
    national = pd.read_csv(weather / "us-nine-states-50yr/loads.csv")
    utah = pd.read_csv(weather / "us-published-snow-loads/ut2017.csv").rename(columns={"yr50": "EVENT50"})
    for states in ("CO", "MT", "WA OR", "UT", "NY", "VT NH ME MA"):
        rows = utah if states == "UT" else national[national["STATE"].isin(states.split())]
        frame = rows.rename(columns=str.lower).rename(columns={"elevation": "elevation_m"})
        region = shapely.union_all([outlines[state] for state in states.split()])
        yield states, region, frame, states in ("CO", "MT", "WA OR")


def folds(region, frame):
    """The land, and for each fold the surface without it and its stations. All is as a run's defaults."""
    ground, _ = add_world_terrain(Ground.over(region, 5.0), frame)
    lattice = Lattice.covering(region.buffer(1.5).bounds, relief.STEP_KM)
    heights_m = world_heights_m(*lattice.centres(*np.indices(lattice.shape).reshape(2, -1)))
    predictors = relief.relief_predictors(Field("terrain", lattice, heights_m.reshape(lattice.shape)))
    loads_pa, fold = 1000 * frame["event50"].to_numpy(), np.arange(len(frame)) % FOLDS
    stations = Stations(places_of(frame), loads_pa, np.full(len(frame), np.nan), predictors=predictors)
    return coarse_land(replace(ground, towns=towns_in(region, MARGIN_KM))), [
        (GaussianProcess.fit(stations[fold != k], traits_of("snow"), 0.9), stations[fold == k])
        for k in range(FOLDS)
    ]


def held_out(land, fitted):
    rows = []
    for surface, unseen in fitted:
        rule = rule_of("snow", surface, "site", None)
        zones = code_zones(surface, rule, land, True, MapSettings().most_code_zones)
        zone = zones.zones_at(unseen.places)
        found = {
            "load": unseen.value,
            "code": zones.values(zone, unseen.places.elevation_m),
            "bound": surface.predict(unseen.places).upper,
            "zones": len(zones.shapes),
        }
        rows.append(pd.DataFrame(found)[(zone >= 0) & (unseen.value >= LEAST_PA)])
    return pd.concat(rows)


def in_mountains(weather):
    for name, region, frame, has_target in regions(weather):
        rows = held_out(*folds(region, frame))
        ratio, bound = (rows["code"] / rows["load"]).dropna(), rows["bound"] / rows["load"]
        print(f"{name}: {len(rows)} stations, {len(rows) - len(ratio)} above their zone's heights; ", end="")
        print(f"{rows['zones'].min()} to {rows['zones'].max()} zones")
        report("  mean of code zone over load", ratio.mean(), at_most=1.7 if has_target else None)
        report("  geometric mean", np.exp(np.log(ratio).mean()))
        report("  share under-designed", (ratio < 1).mean(), at_most=0.13 if has_target else None)
        print(f"  the site's own bound: mean {bound.mean():.3f}, under-designed {(bound < 1).mean():.3f}")


if __name__ == "__main__":
    in_mountains(Path(os.environ["LOADATLAS_REAL_DATA"]) / "weather")
