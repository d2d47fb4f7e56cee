"""The curves that go on the plots of material tests. matplotlib is loaded only when one is drawn."""

from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import ndtr, ndtri

from loadatlas.design.materials.values import Values
from loadatlas.stats.arrays import BoolArray, FloatArray
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.reliability.families import Family, law_by_moments
from loadatlas.stats.samples.description import bin_count, pearson_chi_square

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from loadatlas.design.materials.dstu_b_v_2_1_5 import ShearStrength
    from loadatlas.design.materials.fatigue import FatigueLine
    from loadatlas.stats.samples.regression import Curve


def _by_moments(sample: FloatArray, distribution: str) -> Family:
    name = "normal" if distribution == "nonparametric" else distribution
    return law_by_moments(name, float(sample.mean()), float(sample.std(ddof=1)))


def sample_caption(sample: FloatArray, distribution: str) -> str:
    caption = f"histogram and probability plot of {len(sample)} results."
    with suppress(RefusalError):
        test = pearson_chi_square(sample, _by_moments(sample, distribution))
        caption += f" Pearson's χ² is {test.statistic:.3g}; the 5 % limit is {test.critical:.3g}."
    return caption


def sample_plot(sample: FloatArray, distribution: str, values: Values, name: str, unit: str) -> "Figure":
    from loadatlas.outputs.figures.materials import sample_figure

    law, standard = _by_moments(sample, distribution), np.linspace(-3.4, 3.4, 200)
    curve = law.from_standard(standard)
    ranks = ndtri((np.arange(len(sample)) + 0.625) / (len(sample) + 0.25))
    marks = {"characteristic": values.characteristic, "design": values.design}
    label = name if not unit or unit.casefold() in name.casefold() else f"{name}, {unit}"
    fitted = (f"{type(law).__name__.lower()} law", curve, standard, np.gradient(ndtr(standard), curve))
    return sample_figure(np.sort(sample), ranks, bin_count(len(sample)), fitted, marks, label)


def shear_plot(normal: FloatArray, shear: FloatArray, found: "ShearStrength") -> "Figure":
    from loadatlas.outputs.figures.materials import pairs_figure

    ends = np.array([0.0, normal.max()])
    lines = {
        "mean": (ends, found.cohesion + found.tan_friction * ends),
        "design": (ends, found.design_cohesion + found.design_tan_friction * ends),
    }
    return pairs_figure(normal, shear, lines, ("Normal stress, kPa", "Shear strength, kPa"))


def fatigue_plot(
    stress: FloatArray, cycles: FloatArray, run_out: BoolArray, line: "FatigueLine", name: str
) -> "Figure":
    from loadatlas.outputs.figures.materials import pairs_figure

    lives = np.array([cycles.min(), max(cycles.max(), line.reference_cycles)])
    lines = {
        f"median, m = {line.slope:.3g}": (lives, 10 ** ((line.intercept - np.log10(lives)) / line.slope))
    }
    if np.isfinite(line.characteristic_strength):
        lines["95 % survival"] = (np.array([line.reference_cycles]), np.array([line.characteristic_strength]))
    return pairs_figure(cycles, stress, lines, ("Cycles", name), run_out)


def regression_plot(x: FloatArray, y: FloatArray, curve: "Curve", x_name: str, y_name: str) -> "Figure":
    from loadatlas.outputs.figures.materials import pairs_figure

    grid = np.linspace(x.min(), x.max(), 200)
    band = ("95 % of further tests", grid, *curve.prediction_band(grid))
    return pairs_figure(x, y, {curve.formula: (grid, curve.predict(grid))}, (x_name, y_name), band=band)
