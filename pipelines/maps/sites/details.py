"""All that ``loadatlas site`` says of a site: its loads, their design values and the nearest stations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import conversions
from loadatlas.outputs.store.reading import RunTables, StoredRun
from loadatlas.pipelines.loads.codes import design_rows
from loadatlas.pipelines.maps.atlas import Atlas, open_atlas, places_of
from loadatlas.pipelines.maps.site import nearest_stations, site_values
from loadatlas.pipelines.project.settings.loads import LoadsSettings
from loadatlas.stats.zoning.characteristic import DesignBy

_NEAREST = 3
_RETURN_PERIODS = (50, 100)


@dataclass(frozen=True)
class SiteDetails:
    """Three tables, each with the columns ``point`` and ``load``."""

    values: pd.DataFrame
    design_values: pd.DataFrame
    """By each code, from the characteristic value. A site that has none has no rows."""
    nearest_stations: pd.DataFrame


def site_details(
    run: Atlas | RunTables | Path | str,
    points: pd.DataFrame,
    loads: Sequence[str] | None = None,
    design_by: DesignBy | None = None,
) -> SiteDetails:
    """``site_values``, with the design values that follow and the three nearest stations of each map."""
    atlas = open_atlas(run)
    values = site_values(atlas, points, loads, design_by)
    places = places_of(values.drop_duplicates("point"))
    nearest = pd.concat(
        nearest_stations(stored, places, _NEAREST).assign(load=stored.load) for stored in atlas.maps_of(loads)
    )
    names = atlas.run.table("stations").drop_duplicates("station_id").set_index("station_id")["name"]
    nearest = nearest.assign(name=nearest["station_id"].map(names)).sort_values("point", kind="stable")
    columns = ["point", "load", "station_id", "name", "distance_km", "elevation_m", "value"]
    design = design_values_of(atlas, values, atlas.run.manifest if isinstance(atlas.run, StoredRun) else {})
    return SiteDetails(values, design, nearest[columns].reset_index(drop=True))


def design_values_of(atlas: Atlas, values: pd.DataFrame, manifest: Mapping[str, Any]) -> pd.DataFrame:
    """The design values that follow from rows of ``site_values``, with the factors that the run sets.

    ``quantity`` is the mapped ``load``, or follows from it as a wind speed does from a pressure.
    """
    usable = values.dropna(subset="characteristic")
    given = usable.assign(station_id=usable["point"], value=usable["characteristic"], variation=np.nan)
    frames, sources = [given], {}
    for source, load, formula in conversions():
        if load not in atlas.loads and len(rows := given[given["load"] == source]):
            frames.append(rows.assign(load=load, value=formula(rows["value"].to_numpy())))
            sources[load] = source
    stored = manifest.get("settings", {}).get("loads", {})
    design = design_rows(pd.concat(frames), LoadsSettings.model_validate(stored), _RETURN_PERIODS)
    design = design.drop(columns="own_factor").rename(columns={"station_id": "point", "load": "quantity"})
    design.insert(1, "load", design["quantity"].replace(sources))
    return design.astype({"point": int})
