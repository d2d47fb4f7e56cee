import numpy as np
import pandas as pd
import pytest

from loadatlas.datasets.series import Series
from loadatlas.pipelines.loads.gathering import joined
from loadatlas.pipelines.loads.reduce import reduce_station
from loadatlas.pipelines.project.settings.loads import LoadsSettings


@pytest.fixture(scope="session")
def series():
    """``series("wind_speed", time, value, averaging_s=600)`` at station A; NaN is left out."""

    def make(variable, time, value, **keys):
        value = np.broadcast_to(value, len(time)).astype(float)
        known = ~np.isnan(value)
        return Series("A", variable, time.astype("datetime64[s]")[known], value[known], **keys)

    return make


@pytest.fixture(scope="session")
def reduced():
    """``reduced(series, …, wind={…})("maxima", "wind")``: one table of one station, or one load's rows."""

    def reduce(*records, **tables):
        parts = reduce_station(
            {each.variable: each for each in records}, LoadsSettings.model_validate(tables)
        )

        def table(name, load=None):
            found = [("A", rows) for rows in parts if rows.table == name]
            frame = joined(found) if found else pd.DataFrame(columns=["load"])
            return frame if load is None else frame[frame["load"] == load].reset_index(drop=True)

        return table

    return reduce
