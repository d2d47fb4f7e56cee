"""The towns that the maps of a run know."""

from pathlib import Path

import pandas as pd
import shapely

from loadatlas.datasets.geography.towns import find_town, town_label, towns_in
from loadatlas.outputs.store.reading import RunTables
from loadatlas.pipelines.maps.atlas import Atlas, open_atlas


def map_towns(run: Atlas | RunTables | Path | str) -> pd.DataFrame:
    """The run's ``towns`` table. A run stored without one gets the built-in towns of its region."""
    atlas = open_atlas(run)
    if atlas.run.has("towns"):
        return atlas.run.table("towns")
    (first,) = atlas.maps_of(atlas.loads[:1])
    return towns_in(shapely.union_all(list(first.zones.shapes.values())))


def town_site(run: Atlas | RunTables | Path | str, name: str) -> pd.DataFrame:
    """The centre of a town as a table of one site, for ``site_values``.

    The name may be in any usual spelling or script. Where places share it, add the province:
    "Springfield, Illinois".
    """
    town = find_town(map_towns(run), name)
    position = {column: [float(town[column])] for column in ("latitude", "longitude", "elevation_m")}
    return pd.DataFrame({"name": [town_label(town)]} | position)
