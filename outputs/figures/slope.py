"""A cross-section of a slope with its critical slip circles."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from loadatlas.outputs.figures.canvas import BLUE, GREEN, GREY, INK, ORANGE, RED, literal, new_figure, to_png

Floats = NDArray[np.float64]

_SOIL_COLOURS = ("#e9dcc0", "#cdbb9a", "#ddd3c4", "#bfa984", "#d6cbb0")
_WIDTH_IN = 9.0


@dataclass(frozen=True)
class Arc:
    label: str
    centre_x_m: float
    centre_y_m: float
    radius_m: float
    lower_x_m: float
    upper_x_m: float

    def points(self) -> tuple[Floats, Floats]:
        ends = (np.array([self.lower_x_m, self.upper_x_m]) - self.centre_x_m) / self.radius_m
        first, last = np.arcsin(np.clip(ends, -1, 1))
        angles = np.linspace(first, last, 200)
        return self.centre_x_m + self.radius_m * np.sin(angles), self.centre_y_m - self.radius_m * np.cos(
            angles
        )


def draw_slope(
    title: str,
    surface: Floats,
    layers: Sequence[tuple[str, float]],
    water_lines: Mapping[str, Floats],
    river_level_m: float | None,
    loads: Sequence[tuple[float, float, float]],
    arcs: Sequence[Arc],
    say: Callable[[str], str] = str,
) -> bytes:
    """A PNG, to scale. A line is a row of x over a row of levels.

    A layer is its label and the level of its bottom; a load is its two ends and its pressure in kPa.
    The first arc is the critical one. ``say`` translates the figure's own words.
    """
    left, right, low, high = _window(surface, arcs)
    height_in = float(np.clip(_WIDTH_IN * (high - low) / (right - left), 1.5, 6)) + 1.7
    figure, (axes,) = new_figure(size_in=(_WIDTH_IN, height_in))
    x = np.union1d(np.linspace(left, right, 1500), surface[0])
    top = np.interp(x, *surface)
    _draw_layers(axes, x, top, layers, low, say("firm ground"))
    axes.plot(x, top, color=INK, linewidth=1.3)
    for (label, line), style in zip(reversed(list(water_lines.items())), ("-", ":"), strict=False):
        axes.plot(x, np.minimum(np.interp(x, *line), top), style, color=BLUE, linewidth=1.2, label=label)
    if river_level_m is not None:
        axes.fill_between(
            x, top, np.maximum(top, river_level_m), color=BLUE, alpha=0.2, linewidth=0, label=say("river")
        )
    for start, end, pressure in loads:
        under, thickness = (x >= start) & (x <= end), 0.035 * (high - low)
        axes.fill_between(
            x[under], top[under], top[under] + thickness, color=GREY, label=say(f"{pressure:.4g} kPa")
        )
    for arc, colour in zip(arcs, (RED, GREEN, ORANGE), strict=False):
        _draw_arc(axes, arc, surface, colour, is_critical=arc is arcs[0])
    axes.set(xlim=(left, right), ylim=(low, high), aspect="equal", xlabel=say("x, m"), ylabel=say("level, m"))
    axes.set_title(literal(title), loc="left", color=INK, fontsize=11)
    figure.legend(loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    return to_png(figure)


def _window(surface: Floats, arcs: Sequence[Arc]) -> tuple[float, float, float, float]:
    """The slope and the arcs, and the critical centre unless it lies far off."""
    x, y = np.hstack([surface, *(np.array(arc.points()) for arc in arcs)])
    size, critical = max(np.ptp(x), np.ptp(y)), arcs[0]
    if critical.radius_m < 2 * size:
        x, y = np.append(x, critical.centre_x_m), np.append(y, critical.centre_y_m)
    return x.min() - 0.15 * size, x.max() + 0.15 * size, y.min() - 0.06 * size, y.max() + 0.06 * size


def _draw_layers(
    axes: Axes, x: Floats, top: Floats, layers: Sequence[tuple[str, float]], low: float, firm: str
) -> None:
    for number, (label, bottom_m) in enumerate(layers):
        bottom = np.minimum(top, max(bottom_m, low))
        colour = _SOIL_COLOURS[number % len(_SOIL_COLOURS)]
        axes.fill_between(x, bottom, top, color=colour, linewidth=0, label=literal(label))
        top = bottom
    if top.max() > low:
        axes.fill_between(
            x, low, top, facecolor="#c5cbd2", edgecolor=GREY, hatch="//", linewidth=0, label=firm
        )


def _draw_arc(axes: Axes, arc: Arc, surface: Floats, colour: str, *, is_critical: bool) -> None:
    x, y = arc.points()
    axes.plot(
        x, y, "-" if is_critical else "--", color=colour, linewidth=2 if is_critical else 1.3, label=arc.label
    )
    if is_critical:
        axes.fill_between(x, y, np.maximum(np.interp(x, *surface), y), color=colour, alpha=0.12, linewidth=0)
        radii = ([x[0], arc.centre_x_m, x[-1]], [y[0], arc.centre_y_m, y[-1]])
        axes.plot(*radii, color=colour, linewidth=0.6, marker="+", markevery=[1])
