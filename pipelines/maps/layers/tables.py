"""The rows that one map adds to the tables of a run."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.outputs.gis.outlines import areas_km2, to_vertices
from loadatlas.pipelines.maps.atlas import ZONE_VALUE_PARAMETER, places_of
from loadatlas.pipelines.maps.layers.drafts import Draft
from loadatlas.pipelines.maps.layers.inputs import LayerInput
from loadatlas.stats.surfaces.validation import stand_out


def layer_tables(layer: LayerInput, drafts: Sequence[Draft]) -> dict[str, pd.DataFrame]:
    """The tables by name, but for the grid. The first draft is the adopted one."""
    adopted = drafts[0]
    stations = _station_zones(layer, adopted)
    with_unit = {
        "zones": _zones(adopted),
        "map_validation": pd.DataFrame([_validation(layer, draft, draft is adopted) for draft in drafts]),
        "station_zones": stations,
        "zone_outliers": _outliers(stations, adopted),
    }
    tables = {name: frame.assign(unit=QUANTITIES[layer.load].unit) for name, frame in with_unit.items()}
    tables["zone_outlines"] = to_vertices({index + 1: shape for index, shape in adopted.zones.shapes.items()})
    tables["map_parameters"] = _parameters(adopted)
    return {name: frame.assign(load=layer.load) for name, frame in tables.items()}


def _zones(draft: Draft) -> pd.DataFrame:
    index = np.array(list(draft.zones.shapes))
    return pd.DataFrame(
        {
            "zone": index + 1,
            "zone_value": np.array(draft.zones.scale.values)[index],
            "area_km2": areas_km2(list(draft.zones.shapes.values())),
            "n_stations": (draft.standings.zone == index[:, None]).sum(axis=1),
        }
    )


def _validation(layer: LayerInput, draft: Draft, is_adopted: bool) -> dict[str, object]:
    return {
        "method": draft.method,
        "adopted": is_adopted,
        "n_stations": len(layer.stations),
        "probability": layer.probability,
        **{name: getattr(draft.validation, name) for name in ("mae", "rmse", "bias", "coverage")},
        **draft.standings.shares(),
    }


def _station_zones(layer: LayerInput, draft: Draft) -> pd.DataFrame:
    places = layer.stations.places
    return pd.DataFrame(
        {
            "station_id": layer.station_ids,
            "latitude": places.latitude,
            "longitude": places.longitude,
            "elevation_m": places.elevation_m,
            "value": layer.stations.value,
            "standard_error": layer.stations.standard_error,
            "held_out_value": draft.validation.held_out.value,
            "held_out_upper": draft.validation.held_out.upper,
            "zone_value": draft.standings.zone_value,
            "standing": draft.standings.word,
        }
    )


def _outliers(stations: pd.DataFrame, draft: Draft) -> pd.DataFrame:
    """A surface bends towards a faulty station and may hide it, so its held-out error is judged too."""
    value, held_out = stations["value"].to_numpy(), stations["held_out_value"].to_numpy()
    own = draft.standings.site_zone_value
    scale = draft.zones.scale.extended_over(np.append(value, own[np.isfinite(own)]))
    zones_beyond = np.where(np.isfinite(own), scale.index(value) - scale.index(own), 0)
    misses = draft.surface.misses(value, held_out)
    is_surprising = stand_out(places_of(stations), misses) & (scale.index(value) != scale.index(held_out))
    reason = np.select(
        [zones_beyond >= 2, is_surprising & (misses > 0), is_surprising],
        [
            "two or more zones beyond its own",
            "far above what its neighbours suggest",
            "far below what its neighbours suggest",
        ],
        "",
    )
    judged = stations[["station_id", "value", "held_out_value", "zone_value"]].assign(reason=reason)
    return judged[judged["reason"] != ""]


def _parameters(draft: Draft) -> pd.DataFrame:
    named = [
        *draft.surface.parameters.items(),
        *((ZONE_VALUE_PARAMETER, value) for value in draft.zones.scale.values),
    ]
    return pd.DataFrame(named, columns=["name", "value"])
