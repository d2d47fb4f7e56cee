"""How well the published surface predicts: by band, with blocks held out, and without each covariate."""

from collections.abc import Iterator
from dataclasses import asdict, replace

import pandas as pd

from loadatlas.design.loads.catalogue import QUANTITIES
from loadatlas.pipelines.maps.atlas import SURFACES
from loadatlas.pipelines.maps.layers.inputs import LayerInput, traits_of
from loadatlas.pipelines.maps.predictors.stored import COVARIATE
from loadatlas.stats.surfaces.local.bands import scores
from loadatlas.stats.surfaces.scaling import FEWEST_STATIONS
from loadatlas.stats.surfaces.surface import Surface
from loadatlas.stats.surfaces.validation import Validation, block_folds, cross_validate

_FEWEST_FOR_BLOCKS = 20


def score_table(layer: LayerInput, surface: Surface, usual: Validation) -> pd.DataFrame:
    method, stations, traits = SURFACES[layer.method], layer.stations, traits_of(layer.load)
    trials = {("stations", ""): usual}
    if len(surface.stations) >= _FEWEST_FOR_BLOCKS:
        folds = block_folds(stations.places)
        trials["blocks", ""] = cross_validate(method, stations, traits, layer.probability, folds)
    for name in surface.predictor_names:
        if name.startswith(COVARIATE):
            others = replace(stations, predictors=tuple(p for p in stations.predictors if p.name != name))
            key = "stations", name.removeprefix(COVARIATE)
            trials[key] = cross_validate(method, others, traits, layer.probability)
    rows = [
        {"load": layer.load, "held_out": held_out, "without": without, **asdict(score)}
        for (held_out, without), found in trials.items()
        for score in scores(found, stations, traits)
    ]
    return pd.DataFrame(rows).assign(unit=QUANTITIES[layer.load].unit)


def idle_covariates(layer: LayerInput, surface: Surface) -> Iterator[str]:
    """A warning for each covariate that was given and is not used."""
    cause = (
        'only method = "gaussian_process" takes covariates'
        if layer.method != "gaussian_process"
        else f"it must be known at {FEWEST_STATIONS} stations or more, and differ between them"
    )
    for name in (each.name for each in layer.stations.predictors):
        if name.startswith(COVARIATE) and name not in surface.predictor_names:
            label = name.removeprefix(COVARIATE)
            yield f'The {layer.load} map does not use the covariate "{label}": {cause}.'
