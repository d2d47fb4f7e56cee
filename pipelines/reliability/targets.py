"""Reliability-targeted loads at every station that has a fitted law."""

from typing import Any

import numpy as np
import pandas as pd

from loadatlas.design.loads.catalogue import CHARACTERISTIC_YEARS
from loadatlas.design.reliability.targeted import ReferenceMember, index_curves
from loadatlas.pipelines.project.settings.reliability import TargetSettings
from loadatlas.stats.extremes.models import Fits

_STATIONS_AT_ONCE = 2000
# Wind acts across a member, where its weight plays no part.
_DEFAULTS: dict[str, dict[str, Any]] = {
    "snow": {},
    "wind": {"dead_load_pa": 0.0, "shape_factor": 1.0, "conversion": "lognormal"},
}


def reference_member(settings: TargetSettings) -> ReferenceMember:
    keys = settings.model_dump(exclude={"load", "target_index", "life_years"}, exclude_none=True)
    return ReferenceMember(**_DEFAULTS[settings.load] | keys)


def targeted_loads(models: Fits, settings: TargetSettings) -> pd.DataFrame:
    """One row for each model, in order. The models are of loads in Pa."""
    starts = range(0, len(models), _STATIONS_AT_ONCE)
    parts = (models.take(np.arange(start, min(start + _STATIONS_AT_ONCE, len(models)))) for start in starts)
    return pd.concat([_targeted(part, settings) for part in parts], ignore_index=True)


def _targeted(models: Fits, settings: TargetSettings) -> pd.DataFrame:
    curves = index_curves(
        lambda x: np.nan_to_num(models.cdf(x)), reference_member(settings), settings.life_years
    )
    value = np.where(models.ok, curves.design_load_pa(settings.target_index), np.nan)
    characteristic = models.return_level(CHARACTERISTIC_YEARS)
    exceedance = 1 - models.cdf(value[:, None])[:, 0]
    unreached = (
        "no design load up to 1000 kPa reaches the target: the load's tail or the resistance is too wide"
    )
    return pd.DataFrame(
        {
            "load": settings.load,
            "target_index": settings.target_index,
            "life_years": settings.life_years,
            "value": value,
            "return_period_years": 1 / np.where(exceedance > 1e-12, exceedance, np.nan),
            "characteristic": characteristic,
            "characteristic_index": curves.index_at(characteristic),
            "unit": "Pa",
            "status": np.where(models.ok & np.isnan(value), unreached, models.status),
        }
    )
