"""The sheet of zones in a code's form: the map, and under it each zone's formula as words and as a curve."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from loadatlas.outputs.figures.canvas import GREY, INK
from loadatlas.outputs.figures.zoning.content import MapContent
from loadatlas.outputs.figures.zoning.legend import draw_legend
from loadatlas.outputs.figures.zoning.projection import Projection, outline_path
from loadatlas.outputs.figures.zoning.sheet import Panels, print_map

_ROW_IN = 0.2
_LEAST_CHART_ROWS = 9
_CHART = (0.71, 0.1, 0.29, 0.9)


@dataclass(frozen=True)
class PrintedFormula:
    text: str
    """Empty for a constant zone."""
    from_m: float
    highest_m: float
    elevation_m: NDArray[np.float64]
    values: NDArray[np.float64]
    """Its curve."""


@dataclass(frozen=True)
class Limits:
    """Where the formulas do not hold, apart from their own heights."""

    words: str
    """Such as "below 2200 m"; empty if there is no such land."""
    is_beyond: NDArray[np.float64]
    """A raster of 1 and 0 on the content's grid."""


def print_code_map(
    content: MapContent, formulas: Sequence[PrintedFormula], limits: Limits, districts: Sequence[BaseGeometry]
) -> tuple[bytes, bytes]:
    """The sheet as PNG and SVG. There is a formula for each of the content's zones."""
    has_chart = any(formula.text for formula in formulas)
    rows = max(len(formulas) + 3 + bool(limits.words), _LEAST_CHART_ROWS * has_chart)
    panels = Panels(
        legend=partial(draw_legend, heading="Base" if has_chart else ""),
        on_map=partial(_draw_on_map, content=content, limits=limits, districts=districts),
        below=partial(_draw_formulas, content=content, formulas=formulas, limits=limits, rows=rows),
        below_in=0.35 + _ROW_IN * rows,
    )
    return print_map(content, panels)


def _draw_on_map(
    axes: Axes, projection: Projection, content: MapContent, limits: Limits, districts: Sequence[BaseGeometry]
) -> None:
    if limits.is_beyond.any():
        latitudes = content.grid_latitudes.clip(-90, 90)[:, None]
        x, y = np.moveaxis(projection.xy(content.grid_longitudes, latitudes), -1, 0)
        veil = axes.contourf(x, y, limits.is_beyond, levels=[0.5, 2], colors="white", alpha=0.7, zorder=3.9)
        veil.set_clip_path(outline_path(projection.shape(content.region)), axes.transData)
    for shape in districts:
        path = outline_path(projection.shape(shape))
        axes.add_artist(PathPatch(path, fc="none", ec=(0.1, 0.15, 0.2, 0.5), lw=0.25, zorder=4))


def _draw_formulas(
    axes: Axes, content: MapContent, formulas: Sequence[PrintedFormula], limits: Limits, rows: int
) -> None:
    axes.set(xlim=(0, 1), ylim=(rows, 0))
    axes.set_axis_off()

    def write(row: float, cells: Sequence[str], **style: Any) -> None:
        places = ((0, "left"), (0.16, "right"), (0.25, "right"), (0.275, "left"), (0.625, "right"))
        for (x, align), text in zip(places, cells, strict=True):
            axes.text(x, row + 0.5, text, ha=align, va="center", size=7.5, color=INK, **style)

    write(
        0,
        ["Zone", f"Base, {content.unit}", "up to", f"Above that, {content.unit}", "Holds up to"],
        weight="bold",
    )
    axes.plot([0, 0.625], [1, 1], color=INK, lw=0.5)
    for row, (zone, formula) in enumerate(zip(content.zones, formulas, strict=True), 1):
        start = _metres(formula.from_m if formula.text else np.nan)
        write(
            row + 0.2,
            [str(zone.number), zone.label, start, formula.text or "constant", _metres(formula.highest_m)],
        )
        axes.add_patch(Rectangle((0.025, row + 0.3), 0.025, 0.8, fc=zone.colour, ec=INK, lw=0.3))
    note = "A is the site’s altitude in metres. Higher than a zone holds, a site study is needed."
    note += f"\nThe faded land needs one too: it lies {limits.words}." if limits.words else ""
    axes.text(0, len(formulas) + 1.7, note, va="top", size=6.5, color=INK, linespacing=1.45)
    if any(formula.text for formula in formulas):
        _draw_curves(axes.inset_axes(_CHART), content, formulas)


def _metres(height_m: float) -> str:
    return "–" if np.isnan(height_m) else f"{height_m:g} m".replace("-", "−")


def _draw_curves(axes: Axes, content: MapContent, formulas: Sequence[PrintedFormula]) -> None:
    for zone, formula in zip(content.zones, formulas, strict=True):
        edge = [withStroke(linewidth=1.9, foreground=GREY)]
        axes.plot(formula.elevation_m, formula.values, color=zone.colour, lw=1.4, path_effects=edge)
    values = np.concatenate([formula.values for formula in formulas])
    if 0 < 6 * values.min() < values.max():
        axes.set_yscale("log")
        axes.yaxis.set(
            major_locator=LogLocator(subs=(1, 2, 5)),
            major_formatter=FuncFormatter(lambda value, _: f"{value:g}"),
            minor_formatter=NullFormatter(),
        )
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[:].set(linewidth=0.6, color=INK)
    axes.grid(color="#e4e7eb", linewidth=0.5)
    axes.tick_params(which="both", labelsize=6.5, length=2, width=0.5, colors=INK, pad=2)
    axes.set_xlabel("A, m", size=6.5, color=INK, labelpad=1)
    axes.set_ylabel(content.unit, size=6.5, color=INK, labelpad=1)
