"""Plots of material tests."""

from collections.abc import Mapping
from statistics import NormalDist

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter
from numpy.typing import NDArray

from loadatlas.outputs.figures.canvas import BLUE, GREY, INK, ORANGE, RED, literal, new_figure

Numbers = NDArray[np.float64]

_PERCENTS = (0.1, 1, 5, 20, 50, 80, 95, 99, 99.9)


def sample_figure(
    ordered: Numbers,
    standard_ranks: Numbers,
    bins: int,
    law: tuple[str, Numbers, Numbers, Numbers],
    marks: Mapping[str, float],
    label: str,
) -> Figure:
    """A histogram and a probability plot. ``law`` is a name, values, their standard scores and density."""
    figure, (left, right) = new_figure(2, size_in=(10.2, 3.6))
    name, values, standard, density = law
    left.hist(ordered, bins, color=BLUE, alpha=0.35, edgecolor="white")
    left.plot(values, density * len(ordered) * np.ptp(ordered) / bins, color=INK, linewidth=1.3)
    left.set_ylabel("Results")
    right.plot(ordered, standard_ranks, "o", color=BLUE, markersize=4, label="results")
    right.plot(values, standard, color=INK, linewidth=1.3, label=name)
    right.set_yticks([NormalDist().inv_cdf(percent / 100) for percent in _PERCENTS], map(str, _PERCENTS))
    right.set_ylabel("Not exceeded, %")
    for axes in (left, right):
        axes.set_xlabel(literal(label))
        for (mark, value), colour in zip(marks.items(), (ORANGE, RED), strict=True):
            if np.isfinite(value):
                axes.axvline(value, color=colour, linestyle="--", linewidth=1.2, label=f"{mark} {value:.4g}")
    right.legend(fontsize=8, loc="lower right")
    return figure


def pairs_figure(
    x: Numbers,
    y: Numbers,
    lines: Mapping[str, tuple[Numbers, Numbers]],
    labels: tuple[str, str],
    run_out: NDArray[np.bool_] | None = None,
    band: tuple[str, Numbers, Numbers, Numbers] | None = None,
) -> Figure:
    """Tests and lines through them. With ``run_out`` it is an S–N plot, on logarithmic axes.

    ``band`` is a name, values of x, and the lower and upper limits there.
    """
    figure, (axes,) = new_figure(size_in=(6.4, 3.9))
    ended = np.zeros(len(x), dtype=bool) if run_out is None else run_out
    axes.plot(x[~ended], y[~ended], "o", color=BLUE, markersize=4, alpha=0.6, label="tests")
    if ended.any():
        axes.plot(x[ended], y[ended], ">", color=GREY, markerfacecolor="white", label="run-outs")
    for (name, (along, height)), colour in zip(lines.items(), (INK, RED), strict=False):
        axes.plot(along, height, "-" if len(along) > 1 else "D", color=colour, linewidth=1.4, label=name)
    if band is not None:
        axes.fill_between(*band[1:], color=GREY, alpha=0.2, linewidth=0, label=band[0])
    if run_out is not None:
        axes.set(xscale="log", yscale="log")
        if y.min() >= 1:
            axes.yaxis.set_major_formatter(LogFormatter())
            axes.yaxis.set_minor_formatter(LogFormatter(minor_thresholds=(2, 0.6)))
    axes.set(xlabel=literal(labels[0]), ylabel=literal(labels[1]))
    axes.legend(fontsize=8)
    return figure
