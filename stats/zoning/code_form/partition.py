"""Dividing a grid into a few large zones, each served by one curve.

Zones are split one at a time. After each split the curves are refitted and every cell goes to the curve
that serves its surroundings best, as in k-means. Pieces that are small, or that save little, then join
a neighbour.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from loadatlas.stats.arrays import IntArray
from loadatlas.stats.zoning.code_form.formula import Curve
from loadatlas.stats.zoning.code_form.sites import Sites

SMALLEST_SHARE = 0.005
"""No piece of a zone, but for an island, is a smaller share of the region."""
_MOST_PIECES = 20
_ROUNDS = 3
_LAST_ROUNDS = 8
_WORTH_A_ZONE = 0.015
_IDLE_SPLITS = 3
_WORTH_A_PIECE = 0.005
"""Savings of the mean loss, in units of 1 / steepness."""


@dataclass(frozen=True)
class Partition:
    zone: IntArray
    """A raster of indices into ``curves``."""
    curves: list[Curve]
    loss: float


def partition(sites: Sites, most_zones: int) -> Partition:
    """The zones, from the mildest on average to the most severe."""
    best = latest = _fitted(sites, np.zeros(sites.area.shape, dtype=np.intp))
    idle = 0
    for _ in range(most_zones - 1):
        latest = _settled(sites, _split(sites, latest), _ROUNDS)
        tidy = _fitted(sites, _without_small_pieces(sites, latest))
        if tidy.loss < best.loss - _WORTH_A_ZONE * max(len(tidy.curves) - len(best.curves), 0):
            best, idle = tidy, 0
        elif (idle := idle + 1) == _IDLE_SPLITS:
            break
    polished = _fitted(sites, _without_small_pieces(sites, _settled(sites, best.zone, _LAST_ROUNDS)))
    best = min(best, polished, key=lambda each: each.loss)
    order = np.argsort([curve.at(sites.height_m) @ sites.weight for curve in best.curves], kind="stable")
    return Partition(np.argsort(order)[best.zone], [best.curves[k] for k in order], best.loss)


def by_districts(sites: Sites, free: Partition, districts: Sequence[IntArray]) -> tuple[Partition, IntArray]:
    """The same zones with each district wholly in one, and each district's zone. A district is its cells."""
    zone, curves = free.zone.copy(), free.curves
    for _ in range(2):
        losses = np.array([sites.blurred(sites.losses(curve)).ravel() for curve in curves])
        chosen = np.array([losses[:, cells].sum(axis=1).argmin() for cells in districts])
        for cells, k in sorted(zip(districts, chosen, strict=True), key=lambda each: -len(each[0])):
            zone.flat[cells] = k
        # A town's district may be smaller than a cell, which it then shares with the district around it.
        served = np.zeros((len(curves), zone.size), dtype=bool)
        served[zone.ravel(), np.arange(zone.size)] = True
        for cells, k in zip(districts, chosen, strict=True):
            served[k, cells] = True
        curves = [
            sites.curve(own[sites.cell]) if own[sites.cell].any() else curve
            for own, curve in zip(served, curves, strict=True)
        ]
    return Partition(zone, curves, np.nan), chosen


def _curves(sites: Sites, zone: IntArray) -> tuple[IntArray, list[Curve]]:
    """The zones that have sites, and their curves."""
    of_site = zone.ravel()[sites.cell]
    used = np.flatnonzero(np.bincount(of_site))
    return used, [sites.curve(of_site == k) for k in used]


def _fitted(sites: Sites, zone: IntArray) -> Partition:
    """A zone that has lost all its sites is dropped."""
    used, curves = _curves(sites, zone)
    zone = np.minimum(np.searchsorted(used, zone), len(used) - 1)
    total = sum(sites.losses(curve)[zone == k].sum() for k, curve in enumerate(curves))
    return Partition(zone, curves, float(total))


def _split(sites: Sites, whole: Partition) -> IntArray:
    """Halve the zone whose curve misses its parts by most, into the part it overrates and the rest."""
    weight, options = sites.blurred(sites.by_cell(np.ones(len(sites.cell)))), []
    for k, curve in enumerate(whole.curves):
        excess = sites.blurred(sites.by_cell(curve.at(sites.height_m) - sites.level)) / weight
        own = weight * (whole.zone == k) * (sites.area > 0) + 1e-300
        excess -= np.average(excess, weights=own)
        options.append((float((own * excess**2).sum()), (whole.zone == k) & (excess > 0)))
    return np.where(max(options, key=lambda option: option[0])[1], len(whole.curves), whole.zone)


def _settled(sites: Sites, zone: IntArray, rounds: int) -> Partition:
    for _ in range(rounds):
        curves = _curves(sites, zone)[1]
        zone = np.argmin([sites.blurred(sites.losses(curve)) for curve in curves], axis=0)
    return _fitted(sites, zone)


def _without_small_pieces(sites: Sites, found: Partition) -> IntArray:
    """Give pieces to the neighbour that serves them best, for as long as one is small or saves little."""
    piece, zone = _pieces(found.zone)
    area = np.bincount(piece.ravel(), sites.area.ravel())
    losses = np.array([np.bincount(piece.ravel(), sites.losses(curve).ravel()) for curve in found.curves]).T
    touches = np.zeros((len(zone), len(zone)), dtype=bool)
    for one, other in ((piece[1:], piece[:-1]), (piece[:, 1:], piece[:, :-1])):
        touches[one, other] = touches[other, one] = True
    # The piece that each has become part of, and the pieces that are left.
    joined, left = np.arange(len(zone)), np.arange(len(zone))
    while len(left) > 1:
        is_zone = zone[left, None] == np.arange(len(found.curves))
        is_open = (touches[np.ix_(left, left)].astype(np.float32) @ is_zone > 0) & ~is_zone
        extra = np.where(is_open, losses[left] - losses[left, zone[left]][:, None], np.inf)
        least = extra.min(axis=1)
        goes = (area[left] < SMALLEST_SHARE) | (least < _WORTH_A_PIECE) | (len(left) > _MOST_PIECES)
        if not goes.any():
            break
        row = np.flatnonzero(goes)[least[goes].argmin()]
        chosen, zone[left[row]] = left[row], extra[row].argmin()
        group = left[(touches[chosen, left] | (left == chosen)) & (zone[left] == zone[chosen])]
        area[chosen], losses[chosen] = area[group].sum(), losses[group].sum(axis=0)
        touches[chosen] = touches[:, chosen] = touches[group].any(axis=0)
        joined[np.isin(joined, group)] = chosen
        left = np.unique(joined)
    return np.asarray(zone[joined][piece])


def _pieces(zone: IntArray) -> tuple[IntArray, IntArray]:
    """A raster of the connected pieces' numbers, and the zone of each piece."""
    piece, zone_of_piece = np.zeros_like(zone), list[int]()
    for k in range(zone.max() + 1):
        labels, count = ndimage.label(zone == k)
        piece = np.where(labels > 0, labels + len(zone_of_piece) - 1, piece)
        zone_of_piece += [k] * count
    return piece, np.array(zone_of_piece)
