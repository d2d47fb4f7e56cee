"""A map's surface in the form that the page's script ``site/surface.js`` evaluates.

The page works the surface out at the typed place itself. A table of its values would be larger than the
rest of the page, and would still miss a summit between its nodes.
"""

from dataclasses import asdict
from typing import Any

import numpy as np

from loadatlas.outputs.report.packing import exact_array
from loadatlas.stats.predictors.fields import Field
from loadatlas.stats.surfaces.places import Places
from loadatlas.stats.surfaces.process import GaussianProcess
from loadatlas.stats.surfaces.smoothing import Smoothing
from loadatlas.stats.surfaces.surface import Surface

_TOLERANCE = 1e-5
_PATCHED_TOLERANCE = 1e-3
"""How far the page may differ, relative to the value. Patches are solved here in single precision."""
_CHECK_OFFSET_DEG = 0.03


def surface_data(surface: Surface) -> dict[str, Any]:
    places, network = surface.stations.places, surface.network
    lowest_m, highest_m = network.supported_range_m
    data = {
        "parameters": {name: value for name, value in surface.parameters.items() if "." not in name},
        "stations": exact_array(np.column_stack([places.latitude, places.longitude, places.elevation_m])),
        "guess_error_m": network.guess_error_m if network.has_elevations else None,
        "lowest_m": lowest_m,
        "highest_m": highest_m,
        "reach_km": network.reach_km,
        "tolerance": _TOLERANCE,
        "checks": _checks(surface),
    }
    if isinstance(surface, GaussianProcess):
        return data | _process(surface)
    if isinstance(surface, Smoothing):
        return data | {"kind": "smoothing", "reduced": exact_array(surface.reduced_values())}
    return data | {"kind": type(surface).__name__}


def raster_data(field: Field) -> dict[str, Any]:
    return {**asdict(field.lattice), "values": exact_array(field.values.astype(np.float32))}


def _process(surface: GaussianProcess) -> dict[str, Any]:
    found = surface.workings()
    sample = found.sample
    return {
        "kind": "process",
        "sample": exact_array(np.column_stack([sample.residual, sample.own_variance, sample.points[:, 3:]])),
        "scalings": [{"name": each.name, **asdict(scaling)} for each, scaling in found.scalings],
        "patches": [
            {"centre": centre.tolist(), "members": exact_array(members), "covariance": asdict(covariance)}
            for centre, members, covariance in found.patches
        ],
        "least_weight": found.least_weight,
        "anchors": found.anchors.tolist(),
        "tolerance": _PATCHED_TOLERANCE if len(found.patches) > 1 else _TOLERANCE,
    }


def _checks(surface: Surface) -> list[list[float]]:
    """Places with their estimate and bound. A page that does not find the same gives no number."""
    places = surface.stations.places
    heights_m = np.nan_to_num(places.elevation_m)
    near = places[np.repeat([heights_m.argmin(), heights_m.argmax()], 2)]
    probes = Places(
        near.latitude - np.copysign(_CHECK_OFFSET_DEG, near.latitude),
        near.longitude + _CHECK_OFFSET_DEG,
        np.nan_to_num(near.elevation_m) + np.array([np.nan, 100, -200, 250]),
    )
    found = surface.predict(probes)
    columns = (probes.latitude, probes.longitude, probes.elevation_m, found.value, found.upper)
    return [list(map(float, row)) for row in zip(*columns, strict=True)]
