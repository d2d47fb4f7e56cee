"""Reducing daily snow records to winter maxima and process statistics, against plain pandas."""

import numpy as np
import pandas as pd
from timing import best_seconds, report

from loadatlas.datasets.series import Series
from loadatlas.pipelines.loads.reduce import reduce_station
from loadatlas.pipelines.project.settings.loads import LoadsSettings
from loadatlas.stats.process.description import Seasons, describe
from loadatlas.stats.process.ordinates import snow_density
from loadatlas.stats.process.values import process_model

STATIONS, YEARS = 200, 60
DAYS = np.arange(round(365.25 * YEARS)) + np.datetime64("1960-08-01")


def simulated_water_mm(rng):
    peak = 365.25 * np.arange(YEARS) + rng.normal(205, 15, YEARS)
    corners = np.column_stack([peak - rng.uniform(40, 100, YEARS), peak, peak + 25]).ravel()
    heights = np.outer(rng.gamma(3, 25, YEARS), [0, 1, 0]).ravel()
    return np.interp(np.arange(len(DAYS)), corners, heights).round(1)


def with_pandas(series):
    """Maxima, day counts, monthly moments and a quantile: the same tables, without the winter rule."""
    values = pd.Series(series.value, pd.DatetimeIndex(series.time))
    values.resample("YS-AUG").agg(["max", "count"])
    values.groupby(values.index.month).agg(["mean", "std", "skew"])
    values.diff().std()
    values.quantile(0.98)


def main():
    rng, loads = np.random.default_rng(0), LoadsSettings(snow={})
    time = DAYS.astype("datetime64[s]")
    daily = [Series("A", "snow_water_equivalent", time, simulated_water_mm(rng)) for _ in range(STATIONS)]
    surveys = [each.take((each.value > 0) & (DAYS.astype(int) % 5 == 0)) for each in daily]

    def ms_each(function, network):
        return best_seconds(lambda: [function(each) for each in network]) / STATIONS * 1000

    def reduce(series):
        return reduce_station({series.variable: series}, loads)

    ours = ms_each(reduce, daily)
    report(f"ms per station, {YEARS} years of simulated daily snow", ours)
    report("ms per station, 5-day surveys made only under cover", ms_each(reduce, surveys))
    report("times as fast as pandas on the daily records", ms_each(with_pandas, daily) / ours)

    described = [describe(DAYS.astype(int), each.value) for each in daily]
    seasons = Seasons(*np.stack([list(vars(each).values()) for each, _ in described], axis=1))
    frequency = np.array([each for _, each in described])
    seconds = best_seconds(lambda: process_model(seasons, frequency, snow_density).limit(50))
    report("ms per station to solve the snow process model", seconds / STATIONS * 1000)


if __name__ == "__main__":
    main()
