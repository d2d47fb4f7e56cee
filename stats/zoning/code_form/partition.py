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
_ROUNDS = 4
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
        latest = _settled(sites, _split(sites, latest))
        tidy = _fitted(sites, _without_small_pieces(sites, latest))
        if tidy.loss < best.loss - _WORTH_A_ZONE * max(len(tidy.curves) - len(best.curves), 0):
            best, idle = tidy, 0
        elif (idle := idle + 1) == _IDLE_SPLITS:
            break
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


def _fitted(sites: Sites, zone: IntArray) -> Partition:
    """A zone that has lost all its sites is dropped."""
    used, of_site = np.unique(zone.ravel()[sites.cell], return_inverse=True)
    curves = [sites.curve(of_site == k) for k in range(len(used))]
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


def _settled(sites: Sites, zone: IntArray) -> Partition:
    for _ in range(_ROUNDS):
        curves = _fitted(sites, zone).curves
        zone = np.argmin([sites.blurred(sites.losses(curve)) for curve in curves], axis=0)
    return _fitted(sites, zone)


def _without_small_pieces(sites: Sites, found: Partition) -> IntArray:
    """Give pieces to the neighbour that serves them best, for as long as one is small or saves little."""
    losses, zone = [sites.losses(curve).ravel() for curve in found.curves], found.zone
    while True:
        piece, zone_of_piece = _pieces(zone)
        area = np.bincount(piece.ravel(), sites.area.ravel())
        extra = np.array([np.bincount(piece.ravel(), each) for each in losses]).T
        extra -= extra[np.arange(len(area)), zone_of_piece][:, None]
        touches = np.zeros(extra.shape, dtype=bool)
        for one, other in ((piece[1:], piece[:-1]), (piece[:, 1:], piece[:, :-1])):
            touches[one, zone_of_piece[other]] = touches[other, zone_of_piece[one]] = True
        touches[np.arange(len(area)), zone_of_piece] = False
        extra[~touches] = np.inf
        least = extra.min(axis=1)
        goes = (area < SMALLEST_SHARE) | (least < _WORTH_A_PIECE) | (len(area) > _MOST_PIECES)
        if len(area) == 1 or not goes.any():
            return zone
        chosen = np.flatnonzero(goes)[least[goes].argmin()]
        zone = np.where(piece == chosen, extra[chosen].argmin(), zone)


def _pieces(zone: IntArray) -> tuple[IntArray, IntArray]:
    """A raster of the connected pieces' numbers, and the zone of each piece."""
    piece, zone_of_piece = np.zeros_like(zone), list[int]()
    for k in range(zone.max() + 1):
        labels, count = ndimage.label(zone == k)
        piece = np.where(labels > 0, labels + len(zone_of_piece) - 1, piece)
        zone_of_piece += [k] * count
    return piece, np.array(zone_of_piece)
