"""Plots of failure probabilities and of reliability-targeted loads."""

from collections.abc import Mapping
from statistics import NormalDist

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from loadatlas.outputs.figures.canvas import BLUE, GREEN, GREY, ORANGE, RED, new_figure

Numbers = NDArray[np.float64]


def life_figure(
    lives: Numbers, curves: Mapping[str, Numbers], life: float, target_index: float | None
) -> Figure:
    """The failure probability by each method, the exact one first, against the service life."""
    figure, (axes,) = new_figure(size_in=(6.4, 3.9))
    styles = ((BLUE, "-"), (ORANGE, "--"), (GREEN, "--"), (GREY, ":"))
    for (name, probability), (colour, style) in zip(curves.items(), styles, strict=False):
        axes.semilogy(lives, np.maximum(probability, 1e-24), style, color=colour, marker=".", label=name)
    if target_index is not None:
        axes.axhline(NormalDist().cdf(-target_index), color=RED, linewidth=1, label="target")
    axes.axvline(life, color=GREY, linewidth=0.8)
    axes.set(xlabel="Service life, years", ylabel="Failure probability", xlim=(0, None))
    axes.legend(fontsize=8)
    return figure


def targeted_figure(*columns: Numbers, target_index: float) -> Figure:
    """``columns`` are each station's 50-year load, its targeted load, and the index under the former."""
    characteristic, targeted, index = columns
    figure, (left, right) = new_figure(2, size_in=(10.2, 3.6))
    left.plot(characteristic, targeted, "o", color=BLUE, markersize=3.5, alpha=0.6)
    left.plot(*[[0, characteristic.max()]] * 2, color=GREY, linewidth=1, label="equal loads")
    left.set_ylabel("Targeted load, Pa")
    right.plot(characteristic, index, "o", color=BLUE, markersize=3.5, alpha=0.6)
    right.axhline(target_index, color=RED, linewidth=1, label="target")
    right.set_ylabel("Index under the 50-year load")
    for axes in (left, right):
        axes.set_xlabel("50-year load, Pa")
        axes.legend(fontsize=8)
    return figure
