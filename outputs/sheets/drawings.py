"""Drawings of snow and wind cases, as SVG."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from loadatlas.outputs.sheets.language import Language, Maths

Pair = tuple[float, float]

_WIDTH = 620
_SNOW, _PRESSURE, _SUCTION = "#8fb8de", "#d6604d", "#4393c3"
_LETTER_WIDTH, _NARROWEST = 6.6, 15


@dataclass(frozen=True)
class SnowDrawing:
    """A section through the building, under the diagram of μ."""

    axis: str
    outline: Sequence[Pair]
    """The roof from end to end, as distance and height in m."""
    strips: Sequence[tuple[Pair, Pair]]
    """Each has its two ends in m, and μ at them."""
    raised: Pair = (0.0, 0.0)
    """How far a parapet or a higher building stands above each end."""


@dataclass(frozen=True)
class WindPatch:
    side: str
    """Of a wall; empty on the roof."""
    first_m: Pair
    second_m: Pair
    """X by Y on the roof, and the distance along a wall by its height."""
    value_pa: float
    letter: str = ""


@dataclass(frozen=True)
class WindDrawing:
    """The plan of the roof with the four walls folded out, each zone with its pressure."""

    width_m: float
    length_m: float
    wind_from: str
    patches: Sequence[WindPatch]
    ridges_m: Sequence[float] = ()


def svg(drawing: SnowDrawing | WindDrawing, language: Language) -> Markup:
    height, parts = _snow(drawing, language) if isinstance(drawing, SnowDrawing) else _wind(drawing, language)
    label = language("The snow on a section" if isinstance(drawing, SnowDrawing) else "The wind on each zone")
    frame = Markup('<svg viewBox="0 0 {} {:.0f}" role="img" aria-label="{}" text-anchor="middle">{}</svg>')
    return frame.format(_WIDTH, height, label, Markup().join(parts))


def _shape(points: Iterable[Pair], fill: str = "none", opacity: float = 1, dash: str = "none") -> Markup:
    tag = "polyline" if fill == "none" else "polygon"
    element = Markup('<{} points="{}" fill="{}" fill-opacity="{:.2f}" stroke="#222" stroke-dasharray="{}"/>')
    return element.format(tag, " ".join(f"{x:.1f},{y:.1f}" for x, y in points), fill, opacity, dash)


def _words(x: float, y: float, text: str, anchor: str = "middle", *, upright: bool = False) -> Markup:
    element = Markup('<text transform="translate({:.1f} {:.1f}) rotate({})" y="4" text-anchor="{}">{}</text>')
    return element.format(x, y, -90 if upright else 0, anchor, text)


def _snow(drawing: SnowDrawing, language: Language) -> tuple[float, list[Markup]]:
    extent = drawing.outline[-1][0]
    left, scale, base = 70.0, 480 / extent, 66.0
    lowest = min(z for _, z in drawing.outline)
    ends = [
        z + more
        for (_, z), more in zip((drawing.outline[0], drawing.outline[-1]), drawing.raised, strict=True)
    ]
    rise = max(*(z for _, z in drawing.outline), *ends) - lowest
    upright = min(scale, 60 / rise) if rise else scale
    ground = base + 8 + rise * upright + 20
    roof = [(left + at * scale, ground - 20 - (z - lowest) * upright) for at, z in drawing.outline]
    parts = [
        _shape([(left, ground), *roof, (roof[-1][0], ground)], "#eee"),
        _words(left - 30, base - 12, "μ"),
    ]
    for (x, y), more, outwards in zip((roof[0], roof[-1]), drawing.raised, (-8, 8), strict=True):
        top = y - more * upright
        parts += [_shape([(x, ground), (x, top), (x + outwards, top), (x + outwards, ground)], "#999")] * (
            more > 0
        )
    per_mu = 46 / max(1.5, *(mu for _, values in drawing.strips for mu in values))
    labels: list[tuple[float, float]] = []
    for extent_m, (first, last) in drawing.strips:
        start, end = (left + at * scale for at in extent_m)
        corners = [(start, base), (start, base - first * per_mu), (end, base - last * per_mu), (end, base)]
        parts.append(_shape(corners, _SNOW))
        labels += [((start + end) / 2, first)] if first == last else [(start, first), (end, last)]
    taken: list[float] = []
    for x, mu in sorted(labels, key=lambda label: -label[1]):
        if all(abs(x - other) > 30 for other in taken):
            taken.append(x)
            parts.append(_words(x, base - mu * per_mu - 9, language(Maths(f"{mu:.3g}"))))
    taken = []
    for at in (0.0, extent, *(edge for extent_m, _ in drawing.strips for edge in extent_m)):
        if all(abs(at - other) * scale > 30 for other in taken):
            taken.append(at)
            x = left + at * scale
            parts += [
                _shape([(x, ground), (x, ground + 5)]),
                _words(x, ground + 13, language(Maths(f"{at:.4g}"))),
            ]
    parts.append(_words(_WIDTH - 48, ground + 13, f"{drawing.axis}, {language('m')}", "start"))
    return ground + 22, parts


def _wind(drawing: WindDrawing, language: Language) -> tuple[float, list[Markup]]:
    """Y runs to the right and X down, as seen from above. It is not to scale."""
    wall, across, along = 44.0, min(max(380 * drawing.width_m / drawing.length_m, 100), 150), 380.0
    left, top = (_WIDTH - along) / 2, wall + 24
    on_roof = [patch for patch in drawing.patches if not patch.side]
    ends, sides = (
        [p for p in drawing.patches if p.side in pair] for pair in (("front", "back"), ("left", "right"))
    )
    to_x = _stretched([p.first_m for p in (*on_roof, *ends)], across)
    to_y = _stretched([*(p.second_m for p in on_roof), *(p.first_m for p in sides)], along)
    to_z = _stretched([p.second_m for p in (*ends, *sides)], wall)
    strongest = max(abs(patch.value_pa) for patch in drawing.patches) or 1.0
    parts, labels = [], []
    for patch in drawing.patches:
        heights = [to_z(z) for z in patch.second_m]
        in_x, in_y = [top + to_x(at) for at in patch.first_m], [left + to_y(at) for at in patch.first_m]
        (x0, x1), (y0, y1) = {
            "": ([left + to_y(at) for at in patch.second_m], in_x),
            "left": (in_y, [top - 3 - wall + z for z in heights]),
            "right": (in_y, [top + across + 3 + wall - z for z in heights]),
            "front": ([left - 3 - wall + z for z in heights], in_x),
            "back": ([left + along + 3 + wall - z for z in heights], in_x),
        }[patch.side]
        colour, depth = _PRESSURE if patch.value_pa > 0 else _SUCTION, abs(patch.value_pa) / strongest
        parts.append(_shape([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], colour, 0.1 + 0.55 * depth))
        wide, high, value = abs(x1 - x0), abs(y1 - y0), f"{round(patch.value_pa):+d}".replace("-", "−")
        for text in (f"{patch.letter} {value}".strip(), patch.letter):
            size = _LETTER_WIDTH * len(text)
            if text and min(wide, high) >= 9 and max(wide, high) >= size:
                labels.append(_words((x0 + x1) / 2, (y0 + y1) / 2, text, upright=wide < size))
                break
    ridges = (top + to_x(x) for x in drawing.ridges_m)
    parts += [_shape([(left, y), (left + along, y)], dash="8 4") for y in ridges]
    height = top + across + wall + 24
    places = {
        "left": (_WIDTH / 2, 11.0, 0, 1),
        "right": (_WIDTH / 2, height - 11, 0, -1),
        "front": (left - wall - 14, top + across / 2, 1, 0),
        "back": (left + along + wall + 14, top + across / 2, -1, 0),
    }
    for side, (x, y, dx, dy) in places.items():
        labels.append(_words(x, y, language(f"{side} wall"), upright=bool(dx)))
        if side == drawing.wind_from:
            labels += [
                _arrow(x - 16 * dx + aside * dy, y + 8 * dy + aside * dx / 3, dx, dy) for aside in (-90, 90)
            ]
    return height, parts + labels


def _stretched(extents: Sequence[Pair], size: float) -> Callable[[float], float]:
    """From metres to the drawing, with the narrow zones widened so that their letters fit."""
    edges = np.unique(np.round([0.0, *(edge for extent in extents for edge in extent)], 3))
    widths = np.maximum(np.diff(edges) / edges[-1] * size, _NARROWEST)
    places = np.append(0, np.cumsum(widths)) * size / widths.sum()
    return lambda at: float(np.interp(at, edges, places))


def _arrow(x: float, y: float, dx: int, dy: int) -> Markup:
    """Its tip is at x, y."""
    outline = ((0, 0), (9, 7), (9, 2), (18, 2), (18, -2), (9, -2), (9, -7))
    return _shape(
        ((x - back * dx + aside * dy, y - back * dy + aside * dx) for back, aside in outline), "#222"
    )
