"""The main towns on a printed map."""

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patheffects import withStroke
from matplotlib.textpath import text_to_path
from shapely import affinity

from loadatlas.outputs.figures.canvas import INK, literal
from loadatlas.outputs.figures.zoning.projection import Projection

_MOST_TOWNS = 24
_SIZE_PT = 6.0
_OFFSET_PT = 3.5
_LARGEST, _LARGEST_APART_PT, _APART_PT = 8, 14.0, 40.0
_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1))


def draw_towns(axes: Axes, towns: pd.DataFrame, projection: Projection, km_per_in: float) -> None:
    """Mark the largest towns that stand apart. Call it last, as their names keep clear of other text."""
    km_per_pt = km_per_in / 72
    xy = projection.xy(towns["longitude"], towns["latitude"])
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    frame = shapely.box(left, bottom, right, top)
    taken = [
        _box(*text.get_position(), text.get_text(), float(text.get_fontsize()), km_per_pt)
        for text in axes.texts
        if text.get_transform() is axes.transData
    ]
    population = towns["population"].to_numpy()
    waiting, drawn = np.argsort(-population, kind="stable"), 0
    apart_km = np.full(len(towns), _APART_PT * km_per_pt)
    apart_km[waiting[:_LARGEST]] = _LARGEST_APART_PT * km_per_pt
    while len(waiting) and drawn < _MOST_TOWNS:
        (x, y), name = xy[waiting[0]], literal(towns["name"].iloc[waiting[0]])
        larger = xy[population > population[waiting[0]]]
        is_suburb = (np.hypot(*(larger - (x, y)).T) < _LARGEST_APART_PT * km_per_pt).any()
        is_on_text = drawn >= _LARGEST and shapely.dwithin(taken, shapely.Point(x, y), 2 * km_per_pt).any()
        if is_suburb or is_on_text:
            waiting = waiting[1:]  # A suburb must not stand in for its city, nor a mark hide a zone's number.
            continue
        waiting = waiting[np.hypot(*(xy[waiting] - (x, y)).T) > apart_km[waiting]]
        centred = _box(x, y, name, _SIZE_PT, km_per_pt)
        reach = np.subtract(centred.bounds[2:], (x, y)) + _OFFSET_PT * km_per_pt
        spots = [affinity.translate(centred, *(reach * side)) for side in _SIDES]
        if fitting := [spot for spot in spots if frame.contains(spot)]:
            spot = min(fitting, key=lambda each: sum(each.intersects(other) for other in taken))
            _mark(axes, x, y, name, spot.centroid)
            taken += [spot, shapely.Point(x, y).buffer(2 * km_per_pt)]
            drawn += 1


def _box(x: float, y: float, text: str, size_pt: float, km_per_pt: float) -> shapely.Polygon:
    """The room that a text takes when centred on a point."""
    width_pt = text_to_path.get_text_width_height_descent(text, FontProperties(size=size_pt), False)[0]
    half_width, half_height = width_pt * km_per_pt / 2, 0.55 * size_pt * km_per_pt
    return shapely.box(x - half_width, y - half_height, x + half_width, y + half_height)


def _mark(axes: Axes, x: float, y: float, name: str, centre: shapely.Point) -> None:
    axes.plot(x, y, marker="s", ms=3, mfc=INK, mec="white", mew=0.5, zorder=7, scalex=False, scaley=False)
    label = axes.text(centre.x, centre.y, name, size=_SIZE_PT, color=INK, ha="center", va="center", zorder=7)
    label.set_path_effects([withStroke(linewidth=1.5, foreground=(1, 1, 1, 0.9))])
