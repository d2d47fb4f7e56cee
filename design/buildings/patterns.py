"""How snow and wind lie on a building, as coefficients: what both codes' rules are built from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from loadatlas.design.buildings.shape import Shape, Side, is_across
from loadatlas.design.phrases import fixed, phrase

TINY_M = 1e-6


@dataclass(frozen=True)
class Strip:
    """A band of the roof over which μ changes linearly."""

    start_m: float
    end_m: float
    start: float
    end: float


@dataclass(frozen=True)
class SnowPattern:
    name: str
    clause: str
    strips: tuple[Strip, ...]
    along_ridge: bool = False
    """The strips follow one another along Y, not along X."""


@dataclass(frozen=True)
class WindZone:
    """A rectangle with one external coefficient, positive towards the surface.

    On the roof it spans X by Y. On a wall or a parapet it spans the distance along the wall by Z.
    """

    surface: str
    label: str
    first_m: tuple[float, float]
    second_m: tuple[float, float]
    coefficient: float
    height_m: float
    """At which the wind's pressure is taken."""


@dataclass(frozen=True)
class WindPattern:
    side: Side
    """That the wind comes from."""
    variant: str
    clause: str
    zones: tuple[WindZone, ...]
    internal: tuple[float, ...]
    """The internal coefficients, each of which makes a case."""


def through(*points: tuple[float, float]) -> tuple[Strip, ...]:
    """The strips between points (distance, μ). Two points at one distance make a jump."""
    return tuple(Strip(a, b, first, last) for (a, first), (b, last) in pairwise(points) if b - a > TINY_M)


def level(edges: Sequence[float], values: Sequence[float]) -> tuple[Strip, ...]:
    """Strips of constant μ between the edges."""
    return tuple(
        Strip(a, b, mu, mu) for (a, b), mu in zip(pairwise(edges), values, strict=True) if b - a > TINY_M
    )


def mirrored(strips: Iterable[Strip], extent_m: float) -> tuple[Strip, ...]:
    return tuple(Strip(extent_m - s.end_m, extent_m - s.start_m, s.end, s.start) for s in strips)[::-1]


def either_way(name: str, clause: str, strips: tuple[Strip, ...], shape: Shape) -> list[SnowPattern]:
    """A pattern that is heavier on the right, and its mirror image. ``name`` has a place for the side."""
    return [
        SnowPattern(phrase(name, side=fixed("on the right")), clause, strips),
        SnowPattern(phrase(name, side=fixed("on the left")), clause, mirrored(strips, shape.width_m)),
    ]


def _wedge(peak: float, rest: float, length_m: float, extent_m: float) -> tuple[Strip, ...]:
    """A drift that falls away from distance 0. A roof shorter than the drift cuts it off."""
    reach = min(length_m, extent_m)
    return through((0, peak), (reach, peak + (rest - peak) * reach / length_m), (extent_m, rest))


def step_drift(
    shape: Shape, side: Side, clause: str, peak: float, rest: float, reach_m: float
) -> SnowPattern:
    strips = _wedge(peak, rest, reach_m, shape.depth_m(side))
    if side in ("right", "back"):
        strips = mirrored(strips, shape.depth_m(side))
    return SnowPattern(f"Drift at the {side} step", clause, strips, not is_across(side))


def parapet_drifts(shape: Shape, clause: str, peak: float, rest: float, reach_m: float) -> list[SnowPattern]:
    """Against two facing parapets at once; the drifts meet in the middle of a narrow roof."""
    if shape.roof == "monopitch":
        return [SnowPattern("Drift at the parapet", clause, _wedge(peak, rest, reach_m, shape.width_m))]
    patterns = []
    for side, name in (("left", "Drifts at the side parapets"), ("front", "Drifts at the end parapets")):
        if side in shape.parapet_sides:
            extent = shape.width_m if side == "left" else shape.length_m
            half = _wedge(peak, rest, reach_m, extent / 2)
            between = level((half[0].end_m, extent - half[0].end_m), (rest,))
            strips = (half[0], *between, *mirrored(half[:1], extent))
            patterns.append(SnowPattern(name, clause, strips, side == "front"))
    return patterns


def roof_zone(
    shape: Shape,
    side: Side,
    label: str,
    coefficient: float,
    downwind_m: tuple[float, float],
    sideways_m: tuple[float, float] | None = None,
) -> list[WindZone]:
    """A zone measured from the windward edge and cut off at the far one. Empty if none of it is left."""
    near, far = (min(each, shape.depth_m(side)) for each in downwind_m)
    sideways_m = sideways_m or (0.0, shape.breadth_m(side))
    if min(far - near, sideways_m[1] - sideways_m[0]) < TINY_M:
        return []
    along = from_windward(shape, side, near, far)
    first, second = (along, sideways_m) if is_across(side) else (sideways_m, along)
    return [WindZone("roof", label, first, second, coefficient, shape.top_m)]


def from_windward(shape: Shape, side: Side, near_m: float, far_m: float) -> tuple[float, float]:
    """Distances from the windward side, as coordinates."""
    depth = shape.depth_m(side)
    return (near_m, far_m) if side in ("left", "front") else (depth - far_m, depth - near_m)


def parapet_zone(shape: Shape, side: Side, label: str, along_m: tuple[float, float], net: float) -> WindZone:
    top = shape.eaves_m + shape.parapet_m
    return WindZone(f"{side} parapet", label, along_m, (shape.eaves_m, top), net, top)


def flanks(side: Side) -> tuple[Side, Side]:
    """The walls that the wind blows along."""
    return ("front", "back") if is_across(side) else ("left", "right")
