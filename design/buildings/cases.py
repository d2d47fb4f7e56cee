"""Load cases: characteristic loads on rectangles of a building, and where those lie in space."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from loadatlas.design.buildings.patterns import TINY_M
from loadatlas.design.buildings.shape import Shape

Point = tuple[float, float, float]
Family = Literal["weight", "snow", "roof use", "wind", "floors", "crane 1", "crane 2", "temperature"]
Situation = Literal["ultimate", "service", "frequent", "quasi-permanent"]
Action = Literal["on plan", "on slope", "normal"]
"""Downwards on each square metre of plan or of slope, or square to the surface and towards it."""

DOWN: Point = (0.0, 0.0, -1.0)
_INWARDS: dict[str, Point] = {"left": (1, 0, 0), "right": (-1, 0, 0), "front": (0, 1, 0), "back": (0, -1, 0)}


@dataclass(frozen=True)
class Factors:
    """What a characteristic value is multiplied by. None of them holds γ_n."""

    limit: float
    service: float = 1.0
    lasting: float = 0.0
    """For the quasi-permanent value."""
    favourable: float = 0.0
    """For a weight that relieves."""
    combination: float = 1.0
    """ψ_0 of EN 1990."""
    frequent: float = 0.0
    """ψ_1 of EN 1990."""

    def of(self, situation: Situation) -> float:
        """The factor of the value that enters a combination, before its ψ."""
        return {"ultimate": self.limit, "quasi-permanent": self.lasting}.get(situation, self.service)


@dataclass(frozen=True)
class Zone:
    """A loaded rectangle: X by Y on a roof or floor, and the distance along a wall by Z on a wall."""

    surface: str
    label: str
    first_m: tuple[float, float]
    second_m: tuple[float, float]
    action: Action
    base_pa: float
    coefficients: tuple[float, float] = (1.0, 1.0)
    """At the start and the end, between which the load is linear."""
    along_second: bool = False
    """The load changes along ``second_m``, not ``first_m``."""
    internal_pa: float = 0.0
    level_m: float | None = None
    """Of a floor, or the height at which the wind's pressure is taken."""

    @property
    def values_pa(self) -> tuple[float, float]:
        start, end = (each * self.base_pa - self.internal_pa for each in self.coefficients)
        return start, end

    def value_pa(self, at_m: float) -> float:
        return float(np.interp(at_m, self.second_m if self.along_second else self.first_m, self.values_pa))

    @property
    def side(self) -> str:
        """Of a wall or parapet; empty for a roof or floor."""
        return first if (first := self.surface.split()[0]) in _INWARDS else ""


@dataclass(frozen=True)
class Panel:
    """A plane piece of a zone."""

    zone: Zone
    corners: tuple[Point, ...]
    values_pa: tuple[float, float]
    """At the first corner and at the second."""
    direction: Point
    """Of the force of a positive value."""

    @property
    def area_m2(self) -> float:
        """That the load is counted on: of plan for snow, and of the surface itself otherwise."""
        corners = np.array(self.corners)
        normal = np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0) / 2
        return float(abs(normal[2]) if self.zone.action == "on plan" else np.linalg.norm(normal))


@dataclass(frozen=True)
class PointLoad:
    at_m: Point
    force_kn: Point


@dataclass(frozen=True)
class LoadCase:
    name: str
    family: Family
    """The cases of a variable family are alternatives, but for floors, which act together."""
    title: str
    clause: str
    factors: Factors
    zones: tuple[Zone, ...] = ()
    points: tuple[PointLoad, ...] = ()
    temperature_change_c: float | None = None
    wind_from: str = ""

    def panels(self, shape: Shape) -> list[Panel]:
        return [each for zone in self.zones for each in (_on_wall if zone.side else _overhead)(zone, shape)]

    def resultant_kn(self, shape: Shape) -> Point:
        """The sum of the characteristic forces along X, Y and Z."""
        total = sum((np.array(point.force_kn) for point in self.points), np.zeros(3))
        for panel in self.panels(shape):
            total += np.array(panel.direction) * panel.area_m2 * sum(panel.values_pa) / 2000
        x, y, z = (total.round(9) + 0.0).tolist()
        return x, y, z


def _facets(shape: Shape, extent_m: tuple[float, float]) -> list[tuple[tuple[float, float], ...]]:
    """The straight pieces of the roof's profile between two values of x."""
    xs, zs = zip(*shape.profile, strict=True)
    start, end = extent_m
    cuts = [start, *(x for x in xs if start + TINY_M < x < end - TINY_M), end]
    return list(pairwise((x, float(np.interp(x, xs, zs))) for x in cuts))


def _overhead(zone: Zone, shape: Shape) -> list[Panel]:
    near, far = zone.second_m
    facets = _facets(shape, zone.first_m)
    if zone.surface != "roof":
        facets = [tuple((x, zone.level_m or 0.0) for x in zone.first_m)]
    panels = []
    for (x0, z0), (x1, z1) in facets:
        run = math.hypot(x1 - x0, z1 - z0)
        direction = ((z1 - z0) / run, 0.0, (x0 - x1) / run) if zone.action == "normal" else DOWN
        a, b, c, d = (x0, near, z0), (x1, near, z1), (x1, far, z1), (x0, far, z0)
        if zone.along_second:
            panels.append(Panel(zone, (d, a, b, c), zone.values_pa[::-1], direction))
        else:
            panels.append(Panel(zone, (a, b, c, d), (zone.value_pa(x0), zone.value_pa(x1)), direction))
    return panels


def _on_wall(zone: Zone, shape: Shape) -> list[Panel]:
    """An end wall is a rectangle up to the eaves, and follows the roof above them."""
    (start, end), (bottom, top), side = zone.first_m, zone.second_m, zone.side
    follows_roof = zone.surface in ("front wall", "back wall") and top > shape.eaves_m + TINY_M
    level = shape.eaves_m if follows_roof else top
    outlines = (
        [[(start, bottom), (end, bottom), (end, level), (start, level)]] if level > bottom + TINY_M else []
    )
    for first, last in _facets(shape, zone.first_m) if follows_roof else ():
        raised = [corner for corner in (last, first) if corner[1] > level + TINY_M]
        outlines += [[(first[0], level), (last[0], level), *raised]] if raised else []
    plane = {"right": shape.width_m, "back": shape.length_m}.get(side, 0.0)
    return [
        Panel(
            zone,
            tuple((plane, at, z) if side in ("left", "right") else (at, plane, z) for at, z in outline),
            zone.values_pa,
            _INWARDS[side],
        )
        for outline in outlines
    ]
