"""Predictors in the tables of a run. A fit and a later look-up build them alike, so they agree."""

from collections.abc import Iterable
from dataclasses import fields

import numpy as np

from loadatlas.outputs.store.reading import RunTables
from loadatlas.outputs.tables.surfaces import MAP_PREDICTOR_GRIDS, MAP_PREDICTORS
from loadatlas.stats.predictors.fields import Field
from loadatlas.stats.predictors.relief import relief_predictors
from loadatlas.stats.surfaces.surface import Predictor
from loadatlas.stats.zoning.lattice import Lattice

TERRAIN = "terrain"
COVARIATE = "covariate."
"""Before the user's name for it, so that it cannot be taken for a measure of the terrain."""


def predictors_of(grids: Iterable[Field]) -> tuple[Predictor, ...]:
    return tuple(
        each for grid in grids for each in (relief_predictors(grid) if grid.name == TERRAIN else [grid])
    )


def stored_grids(run: RunTables) -> list[Field]:
    """All that the run has; none in format 1. Each surface takes the predictors that its parameters name."""
    if not run.has(MAP_PREDICTOR_GRIDS.name):
        return []
    nodes, grids = run.table(MAP_PREDICTORS.name), []
    for layout in run.table(MAP_PREDICTOR_GRIDS.name).to_dict("records"):
        lattice = Lattice(*(layout[field.name] for field in fields(Lattice)))
        own = nodes[nodes["predictor"] == layout["predictor"]]
        rows, columns = (own[name].to_numpy(np.intp) for name in ("row", "column"))
        grids.append(
            Field(layout["predictor"], lattice, lattice.spread(rows, columns, own["value"].to_numpy()))
        )
    return grids
