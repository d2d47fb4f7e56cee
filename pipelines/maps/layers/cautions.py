"""Warnings of zones that say too little, or ask too much."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.pipelines.maps.layers.drafts import Draft
from loadatlas.pipelines.maps.layers.inputs import LayerInput
from loadatlas.stats.zoning.zone_map import OUTSIDE

_NEARLY_ALL = 0.9
_FAR_ABOVE = 1.5


def zone_cautions(layer: LayerInput, draft: Draft, zones: pd.DataFrame) -> Iterator[str]:
    quantity, largest = QUANTITIES[layer.load], zones.iloc[zones["area_km2"].argmax()]
    remedy = (
        f"Choose other values with zones.{layer.load}" if layer.zones else "The code zones may serve better"
    )
    if (share := largest["area_km2"] / zones["area_km2"].sum()) > _NEARLY_ALL:
        cause = f"{remedy}." if layer.zones else "The stations show little difference from place to place."
        yield (
            f"One zone, of {largest['zone_value']:g} {quantity.unit}, holds {share:.0%} of the "
            f"{layer.load} map. {cause}"
        )
    bound = draft.surface.predict(layer.stations.places).upper
    usable = (draft.standings.zone != OUTSIDE) & (bound > 0)
    if quantity.is_positive and usable.any():
        ratio = float(np.median(draft.standings.zone_value[usable] / bound[usable]))
        if ratio > _FAR_ABOVE:
            yield (
                f"The zones of the {layer.load} map lie far above its bound: typically {ratio:.1f} times, at "
                f"the stations. {remedy}."
            )
