"""The sheet of a printed map: its layout, the map itself, and the export."""

import textwrap
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from io import BytesIO
from typing import Any

import contourpy
import numpy as np
import shapely
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from shapely.geometry.base import BaseGeometry

from loadatlas.outputs.figures.canvas import INK, RED, literal, to_png
from loadatlas.outputs.figures.zoning.content import MapContent, Zone
from loadatlas.outputs.figures.zoning.legend import HATCH, STATION, UNSAFE_STATION, draw_legend
from loadatlas.outputs.figures.zoning.projection import Projection, draw_scale_bar, outline_path
from loadatlas.outputs.figures.zoning.towns import draw_towns

# In inches. The sheet is as wide as an A4 page.
_WIDTH, _LEFT, _MAP_WIDTH, _LEGEND_WIDTH, _GUTTER, _HEAD, _FOOT = 8.27, 0.55, 5.95, 1.35, 0.2, 0.85, 0.95
_MAP_HEIGHTS = (3.4, 7.5)
_ABOVE_PANEL = 0.35
_PRINT_DPI = 300
_LABEL_RADIUS_IN = 0.12
_LABELS_PER_ZONE = 3
_MANY_STATIONS = 400
_MARKED_TOWNS = 40
_LONG_OUTLINE_IN = 60
"""A longer one is full of fjords and islands, which a heavy line would blot out."""


@dataclass(frozen=True)
class Panels:
    """What sets one kind of sheet apart from another."""

    legend: Callable[[Axes, MapContent, float], None] = draw_legend
    on_map: Callable[[Axes, Projection], None] | None = None
    below: Callable[[Axes], None] | None = None
    below_in: float = 0.0


def print_map(content: MapContent, panels: Panels | None = None) -> tuple[bytes, bytes]:
    """The sheet as PNG at 300 dpi, and as SVG."""
    # A fixed salt makes the SVG's ids repeatable. A script that the font lacks prints as boxes.
    with rc_context({"svg.hashsalt": "map", "hatch.linewidth": 0.35}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure, svg = map_figure(content, panels), BytesIO()
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
        return to_png(figure, _PRINT_DPI), svg.getvalue()


def map_figure(content: MapContent, panels: Panels | None = None) -> Figure:
    panels, projection = panels or Panels(), Projection(content.region)
    region = projection.shape(content.region)
    left, bottom, right, top = region.bounds
    width_km, height_km = 1.08 * (right - left), 1.16 * (top - bottom)
    map_height = float(np.clip(_MAP_WIDTH * height_km / width_km, *_MAP_HEIGHTS))
    km_per_in = max(width_km / _MAP_WIDTH, height_km / map_height)

    figure = Figure(figsize=(_WIDTH, _HEAD + map_height + panels.below_in + _FOOT))
    axes = _axes(figure, _LEFT, _MAP_WIDTH, map_height)
    x, y = (left + right) / 2, (bottom + top) / 2 - 0.03 * (top - bottom)
    half_width, half_height = _MAP_WIDTH * km_per_in / 2, map_height * km_per_in / 2
    axes.set(
        xlim=(x - half_width, x + half_width), ylim=(y - half_height, y + half_height), facecolor="#f5f6f7"
    )
    axes.spines[:].set(linewidth=0.6, color=INK)

    weight = 0.7 if region.length / km_per_in < _LONG_OUTLINE_IN else 0.25
    axes.add_artist(PathPatch(outline_path(region), fc="none", ec=INK, lw=weight, zorder=5))
    if content.zones:
        _draw_zones_and_stations(axes, content, projection, km_per_in)
    if panels.on_map:
        panels.on_map(axes, projection)
    projection.draw_graticule(axes)
    draw_scale_bar(axes)
    if content.towns is not None:
        draw_towns(axes, content.towns, projection, km_per_in)
    panels.legend(_axes(figure, _LEFT + _MAP_WIDTH + _GUTTER, _LEGEND_WIDTH, map_height), content, map_height)
    _write_margins(figure, content, projection.name)
    if panels.below:
        width = _MAP_WIDTH + _GUTTER + _LEGEND_WIDTH
        panels.below(_axes(figure, _LEFT, width, panels.below_in - _ABOVE_PANEL, map_height + _ABOVE_PANEL))
    if content.simulated:
        _stamp(axes)
    return figure


def _draw_zones_and_stations(
    axes: Axes, content: MapContent, projection: Projection, km_per_in: float
) -> None:
    stations = projection.xy(content.station_longitude, content.station_latitude)
    shapes = [projection.shape(zone.shape) for zone in content.zones]
    paths = [outline_path(shape) for shape in shapes]
    marks = stations[:_MANY_STATIONS]
    if content.towns is not None and len(largest := content.towns[:_MARKED_TOWNS]):
        marks = np.vstack([marks, projection.xy(largest["longitude"], largest["latitude"])])
    for zone, shape, path in zip(content.zones, shapes, paths, strict=True):
        axes.add_artist(PathPatch(path, fc=zone.colour, ec=(0.1, 0.15, 0.2, 0.45), lw=0.25))
        labels = _label_zone(axes, zone, shape, shapely.MultiPoint(marks), _LABEL_RADIUS_IN * km_per_in)
        marks = np.vstack([marks, *labels])
    _hatch_extrapolated(axes, content, projection, paths)
    shrink = float(np.clip(np.sqrt(_MANY_STATIONS / len(stations)), 0.3, 1))
    for chosen, style in ((~content.station_is_unsafe, STATION), (content.station_is_unsafe, UNSAFE_STATION)):
        axes.plot(
            *stations[chosen].T, **style | {key: style[key] * shrink for key in ("ms", "mew")}, zorder=6
        )


def _axes(figure: Figure, left: float, width: float, height: float, down: float = 0.0) -> Axes:
    tall = figure.get_figheight()
    return figure.add_axes(
        (left / _WIDTH, (tall - _HEAD - down - height) / tall, width / _WIDTH, height / tall)
    )


def _label_zone(
    axes: Axes, zone: Zone, shape: BaseGeometry, stations: shapely.MultiPoint, radius_km: float
) -> list[tuple[float, float]]:
    """Write the value in the zone's largest pieces, where there is most room. Returns points on the text."""
    covered: list[tuple[float, float]] = []
    pieces = sorted(shapely.get_parts(shape), key=lambda piece: -piece.area)
    radius_km *= 0.6 if zone.is_numbered else 1.0
    for piece in pieces[: _LABELS_PER_ZONE * (1 + zone.is_numbered)]:
        if piece.area < np.pi * radius_km**2:
            break
        room = piece.simplify(radius_km / 8).buffer(-0.8 * radius_km, quad_segs=2)
        if room.is_empty:
            continue
        spot = _clearest(room, stations)
        if not zone.is_numbered and spot.distance(stations) < 0.8 * radius_km:
            continue
        x, y = shapely.get_coordinates(spot)[0]
        colour = "white" if _is_dark(zone) else INK
        label, size = (str(zone.number), 10) if zone.is_numbered else (zone.label, 6)
        axes.text(x, y, label, size=size, weight="bold", color=colour, ha="center", va="center", zorder=7)
        covered += [(x + side * radius_km, y) for side in (-1, 0, 1)]
    return covered


def _clearest(room: BaseGeometry, stations: shapely.MultiPoint) -> BaseGeometry:
    left, bottom, right, top = room.bounds
    x, y = np.meshgrid(np.linspace(left, right, 30), np.linspace(bottom, top, 30))
    inside = shapely.contains_xy(room, x, y)
    options = np.append(np.asarray(shapely.points(x[inside], y[inside])), np.array([room.point_on_surface()]))
    clearance = np.minimum(shapely.distance(options, stations), 3 * shapely.distance(options, room.boundary))
    best: BaseGeometry = options[clearance.argmax()]
    return best


def _hatch_extrapolated(
    axes: Axes, content: MapContent, projection: Projection, paths: Sequence[Path]
) -> None:
    """Dark lines over the light zones, and light lines over the dark ones."""
    generator = contourpy.contour_generator(
        content.grid_longitudes, content.grid_latitudes, content.extrapolated, fill_type="OuterCode"
    )
    points, codes = generator.filled(0.5, 2)[:2]
    corners = content.region.bounds
    areas = [
        Path(projection.xy(*np.clip(np.asarray(xy), corners[:2], corners[2:]).T), np.asarray(code))
        for xy, code in zip(points, codes, strict=True)
    ]
    for is_dark, colour in ((False, HATCH["edgecolor"]), (True, (1, 1, 1, 0.7))):
        under = [path for zone, path in zip(content.zones, paths, strict=True) if _is_dark(zone) == is_dark]
        if areas and under:
            hatch = PathPatch(Path.make_compound_path(*areas), **HATCH | {"edgecolor": colour}, zorder=4)
            axes.add_artist(hatch).set_clip_path(Path.make_compound_path(*under), axes.transData)


def _is_dark(zone: Zone) -> bool:
    return bool(np.dot(to_rgb(zone.colour), (0.3, 0.59, 0.11)) < 0.55)


def _write_margins(figure: Figure, content: MapContent, projection: str) -> None:
    def write(height_in: float, text: str, **style: Any) -> None:
        figure.text(_LEFT, height_in, literal(text), transform=figure.dpi_scale_trans, va="top", **style)

    top = figure.get_figheight()
    write(top - 0.22, content.title, size=13, weight="bold", color=INK)
    write(top - 0.52, textwrap.shorten(content.subtitle, 115, placeholder=" …"), size=8.5, color=INK)
    credit = " Towns: GeoNames." * (content.towns is not None and len(content.towns) > 0)
    notes = f"{content.notes} {projection} projection, WGS 84.{credit} Made with loadatlas."
    write(_FOOT - 0.3, textwrap.fill(notes, 152), size=6.5, color="#52606d", linespacing=1.45)


def _stamp(axes: Axes) -> None:
    frame = {"boxstyle": "square,pad=0.45", "fc": "white", "ec": RED, "lw": 1.2}
    style: dict[str, Any] = {
        "size": 9,
        "weight": "bold",
        "color": RED,
        "ha": "right",
        "va": "top",
        "bbox": frame,
    }
    axes.text(0.98, 0.97, "SIMULATED DATA", transform=axes.transAxes, zorder=9, **style)
