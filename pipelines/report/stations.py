"""What the page holds of each station: its values, its record, its fit and its flags."""

import numpy as np
import pandas as pd

from loadatlas.outputs.tables.fits import FIT_PARAMETERS, GOODNESS_OF_FIT, STATION_VALUES
from loadatlas.outputs.tables.loads import DROPPED_BLOCKS, MAXIMA
from loadatlas.outputs.tables.records import QUALITY_FLAGS, STATIONS
from loadatlas.pipelines.loads.families.common import HOLDS_THE_RECORD
from loadatlas.pipelines.report.contents import Contents

CURVE_PERIODS = (1.02, 1.1, 1.25, 1.5, 2, 3, 5, 10, 20, 50, 100, 250)
"""The return periods at which a fitted law is drawn."""

_MOST_FLAGS = 40
_REJECTED = 0.05
_KEY = ["station_id", "load"]


def station_tables(contents: Contents) -> dict[str, pd.DataFrame]:
    flags = contents[QUALITY_FLAGS]
    stations = contents[STATIONS].drop_duplicates("station_id")
    stations = stations.merge(contents.characteristic[["station_id"]].drop_duplicates(), how="outer")
    n_flags = stations["station_id"].map(flags["station_id"].value_counts())
    return {
        "stations": stations.assign(n_flags=n_flags.astype(float).fillna(0)),
        "characteristic": _with_doubts(contents),
        "station_values": contents[STATION_VALUES][[*_KEY, "return_period_years", "value", "lower", "upper"]],
        "maxima": contents[MAXIMA][[*_KEY, "year", "month", "value", "derived"]],
        "dropped_blocks": contents[DROPPED_BLOCKS],
        "fits": _fits(contents),
        "quality_flags": _notable(flags).drop(columns="check"),
    }


def _with_doubts(contents: Contents) -> pd.DataFrame:
    """Each station's value, with the test of its fit and the blocks that the fit has not seen."""
    dropped = contents[DROPPED_BLOCKS]
    lost = dropped[_KEY].assign(n_dropped=1.0, lost_record=dropped["reason"].str.endswith(HOLDS_THE_RECORD))
    lost = lost.astype({"lost_record": float}).groupby(_KEY, as_index=False).sum()
    tests = contents[GOODNESS_OF_FIT][[*_KEY, "anderson_darling_p"]].drop_duplicates(_KEY)
    values = contents.characteristic.drop(columns="unit").merge(lost, how="left").merge(tests, how="left")
    values = values.assign(rejected_p=(p := values.pop("anderson_darling_p")).where(p < _REJECTED))
    return values.fillna({"n_dropped": 0.0, "lost_record": 0.0})


def _notable(flags: pd.DataFrame) -> pd.DataFrame:
    """Each station's flags, or where it has many, a share of those of every check."""
    rank = flags.groupby(["station_id", "variable", "check"]).cumcount()
    rank = rank[rank < _MOST_FLAGS].sort_values(kind="stable")
    return flags.loc[rank.index].groupby("station_id").head(_MOST_FLAGS).sort_index()


def _fits(contents: Contents) -> pd.DataFrame:
    """Each model with its levels at ``CURVE_PERIODS``, so that the page needs to know no distribution."""
    fits = contents[FIT_PARAMETERS]
    levels = np.full((len(fits), len(CURVE_PERIODS)), np.nan)
    for load in fits["load"].unique():
        from loadatlas.pipelines.fits.models import stored_fits

        models = stored_fits(contents.tables, load).models
        levels[fits["load"] == load] = models.return_level(np.array(CURVE_PERIODS))
    curves = {f"level_{k}": column for k, column in enumerate(levels.T)}
    return fits[[*_KEY, "distribution", "method", "n_blocks", "note"]].assign(**curves)
