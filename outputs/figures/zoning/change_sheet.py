"""The sheet of the change against a present code, place by place."""

from functools import partial
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from numpy.typing import NDArray

from loadatlas.outputs.figures.canvas import GREY, INK
from loadatlas.outputs.figures.zoning.content import MapContent
from loadatlas.outputs.figures.zoning.projection import Projection, outline_path
from loadatlas.outputs.figures.zoning.sheet import Panels, print_map

Floats = NDArray[np.float64]

_CLASSES = (
    ("#2166ac", "v"),
    ("#92c5de", "v"),
    ("#f7f7f7", "o"),
    ("#fddbc7", "^"),
    ("#f4a582", "^"),
    ("#d6604d", "^"),
    ("#8e0f25", "^"),
)
"""The shape repeats what the colour says, for a print in grey."""
_EDGES_PERCENT = (-25, -10, 10, 25, 50, 100)
_EDGES_IN_UNITS = (-3, -1, 1, 2, 4, 6)
_ROW_IN = 0.2
_MANY_PLACES = 150


def print_change_map(content: MapContent, change: Floats, is_relative: bool) -> tuple[bytes, bytes]:
    """The content's stations are the code's places. ``change`` is a share, or else a difference.

    It is positive where the new value is the more severe, and NaN where there is none.
    """
    edges, unit = (_EDGES_PERCENT, "%") if is_relative else (_EDGES_IN_UNITS, content.unit)
    kind = np.where(np.isnan(change), -1, np.searchsorted(edges, change * (100 if is_relative else 1)))
    numbers = [f"{edge:+g}".replace("-", "−") for edge in edges]
    between = (f"{low} to {high}" for low, high in pairwise(numbers))
    labels = [f"below {numbers[0]}", *between, f"above {numbers[-1]}"]
    panels = Panels(
        legend=partial(_draw_legend, kind=kind, labels=labels, unit=unit),
        on_map=partial(_draw_places, content=content, kind=kind),
    )
    return print_map(content, panels)


def _mark(axes: Axes, xy: Floats, kind: int, size: float) -> None:
    colour, marker = _CLASSES[kind] if kind >= 0 else (GREY, "x")
    axes.plot(
        *xy.T,
        marker=marker,
        ms=size,
        mfc=colour,
        mec=INK,
        mew=0.35,
        ls="",
        zorder=7.5,
        scalex=False,
        scaley=False,
    )


def _draw_places(axes: Axes, projection: Projection, content: MapContent, kind: NDArray[np.intp]) -> None:
    axes.add_artist(PathPatch(outline_path(projection.shape(content.region)), fc="white", lw=0))
    xy = projection.xy(content.station_longitude, content.station_latitude)
    size = 7 * float(np.clip(np.sqrt(_MANY_PLACES / len(xy)), 0.4, 1))
    for each in np.unique(kind).tolist():
        _mark(axes, xy[kind == each], each, size)


def _draw_legend(
    axes: Axes, content: MapContent, height_in: float, kind: NDArray[np.intp], labels: list[str], unit: str
) -> None:
    axes.set(xlim=(0, 1), ylim=(height_in / _ROW_IN, 0))
    axes.set_axis_off()
    axes.text(0, 0.5, f"Change, {unit}", weight="bold", va="center", size=7.5, color=INK)
    axes.text(1, 0.5, "No.", weight="bold", ha="right", va="center", size=7.5, color=INK)
    axes.plot([0, 1], [1, 1], color=INK, lw=0.5)
    rows = [*reversed(list(enumerate(labels))), *([(-1, "no value")] if (kind < 0).any() else [])]
    for row, (each, label) in enumerate(rows, 1):
        _mark(axes, np.array([[0.06, row + 0.8]]), each, 7)
        axes.text(0.16, row + 0.8, label, va="center", size=7.5, color=INK)
        axes.text(1, row + 0.8, str((kind == each).sum()), ha="right", va="center", size=7.5, color=GREY)
