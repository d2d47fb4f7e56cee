"""What sparse wind reports lose, and what is left after the correction: dense records are thinned.

    python benchmarks/spacing.py

Each figure is the 50-year pressure of the thinned record over that of the dense one, as a mean over every
starting time. The real records need LOADATLAS_REAL_DATA. They are short, so their months are fitted.
"""

import os
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.special import ndtr

from loadatlas.datasets.series import Series
from loadatlas.pipelines.loads.families.wind import reduce_wind
from loadatlas.pipelines.project.settings.loads import WindSettings
from loadatlas.stats import fit_maxima

YEARS = 150
STEPS_H = (3, 6)


def simulated(memory_h, shape, *, is_smooth=False):
    """Hourly Weibull wind. A smooth one has rounded storms, with a little noise on top."""
    noise = np.random.default_rng(memory_h).standard_normal((2, YEARS * 8766))
    score = noise[0]
    for _ in range(1 + is_smooth):
        score = lfilter([1], [1, -np.exp(-1 / memory_h)], score)
    score = score / score.std() + 0.15 * is_smooth * noise[1]
    speed = 6 * (-np.log(ndtr(-score / score.std()))) ** (1 / shape)
    return pd.Series(speed, pd.date_range("1870", periods=len(speed), freq="h"))


def real(name, step):
    path = Path(os.environ["LOADATLAS_REAL_DATA"], "weather/wind-storm-peaks", name)
    speed = pd.read_csv(path, index_col=0, parse_dates=True).iloc[:, 0]
    return speed[~speed.index.duplicated()].asfreq(step)


def pressure(speed, block, correction):
    speed = speed.dropna()
    record = Series("A", "wind_speed", speed.index.to_numpy("datetime64[s]"), speed.to_numpy(), None, 600)
    rows = reduce_wind({"wind_speed": record}, WindSettings(block=block, spacing_correction=correction))
    maxima = rows[0].columns["value"]
    return fit_maxima(maxima, blocks_per_year=12 if block == "month" else 1).return_level(50)[0]


def shares(speed, block, correction="hourly", per_hour=1):
    """At each step, the share without the correction and with it."""
    return [
        np.mean([pressure(speed[first :: step * per_hour], block, each) for first in range(step * per_hour)])
        / pressure(speed, block, each)
        for step in STEPS_H
        for each in ("none", correction)
    ]


def main():
    found = {}
    if "LOADATLAS_REAL_DATA" in os.environ:
        mast = real("mast_40m.csv.gz", "10min")
        found["London, hourly"] = shares(real("london_hourly.csv.gz", "h"), "month")
        found["mast, hourly"] = np.mean([shares(mast[first::6], "month") for first in range(6)], axis=0)
        found["mast, 10 minutes"] = shares(mast, "month", per_hour=6)
        found["mast, 10 minutes, continuous"] = shares(mast, "month", "continuous", per_hour=6)
    for memory_h, shape, is_smooth in ((8, 1.6, 0), (14, 2, 0), (30, 2.2, 0), (6, 2, 1), (14, 2, 1)):
        name = f"simulated, memory {memory_h} h, shape {shape}{', smooth' * is_smooth}"
        found[name] = shares(simulated(memory_h, shape, is_smooth=is_smooth), "year")
    columns = [f"{step} h{words}" for step in STEPS_H for words in ("", ", corrected")]
    print(pd.DataFrame(found, columns).T.round(3).to_string())


if __name__ == "__main__":
    main()
