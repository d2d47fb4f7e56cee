"""Line loads on frames that cross the building at an even spacing. Each takes half a bay on either side."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from loadatlas.design.buildings.cases import Action, LoadCase, Zone
from loadatlas.design.buildings.patterns import TINY_M


@dataclass(frozen=True)
class LineLoad:
    member: str
    extent_m: tuple[float, float]
    """In X on the roof and on floors, and in Z on a wall."""
    action: Action
    values_kn_m: tuple[float, float]
    """Characteristic, at the start and the end."""


@dataclass(frozen=True)
class FrameLoads:
    """The loads of one case on a row of frames that all take the same."""

    case: str
    first: int
    last: int
    """Frames are counted from 1 at the front wall."""
    loads: tuple[LineLoad, ...]

    @property
    def size_kn(self) -> float:
        return sum(
            (each.extent_m[1] - each.extent_m[0]) * sum(map(abs, each.values_kn_m)) / 2 for each in self.loads
        )


def frame_loads(cases: Sequence[LoadCase], length_m: float, spacing_m: float) -> list[FrameLoads]:
    """The last bay is shorter if the spacing does not divide the length. End walls load no frame."""
    places = [*(k * spacing_m for k in range(math.ceil(length_m / spacing_m - 1e-3))), length_m]
    widths = list(pairwise([0.0, *((a + b) / 2 for a, b in pairwise(places)), length_m]))
    found = []
    for case in cases:
        zones = [zone for zone in case.zones if zone.side not in ("front", "back")]
        each_frame = [tuple(_on_frame(zones, width)) for width in widths] if zones else []
        for loads, same in groupby(enumerate(each_frame, 1), key=lambda frame: frame[1]):
            numbers = [number for number, _ in same]
            found.append(FrameLoads(case.name, numbers[0], numbers[-1], loads))
    return found


def _on_frame(zones: Sequence[Zone], width_m: tuple[float, float]) -> Iterator[LineLoad]:
    members: dict[str, list[tuple[Zone, tuple[float, float], float, float]]] = {}
    for zone in zones:
        along, in_y = (zone.second_m, zone.first_m) if zone.side else (zone.first_m, zone.second_m)
        near, far = max(in_y[0], width_m[0]), min(in_y[1], width_m[1])
        if far - near > TINY_M:
            members.setdefault(zone.surface, []).append((zone, along, (near + far) / 2, far - near))
    for member, parts in members.items():
        for start, end in pairwise(sorted({round(edge, 6) for _, along, _, _ in parts for edge in along})):
            here = [(zone, y, width) for zone, (a, b), y, width in parts if a < (start + end) / 2 < b]
            first, last = (
                round(
                    sum(zone.value_pa(y if zone.along_second else at) * width for zone, y, width in here)
                    / 1e3,
                    6,
                )
                for at in (start, end)
            )
            if first or last:
                yield LineLoad(member, (start, end), here[0][0].action, (first, last))
