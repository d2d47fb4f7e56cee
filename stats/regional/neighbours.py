"""Which stations a station is pooled with, and with what weights."""

import numpy as np
from scipy import sparse, spatial

from loadatlas.stats.arrays import FloatArray, IntArray
from loadatlas.stats.regional.positions import on_sphere


def neighbour_weights(latitude: FloatArray, longitude: FloatArray, neighbours: int) -> sparse.csr_array:
    """Each row weights a station and its nearest neighbours, less and less with their rank in distance."""
    points = on_sphere(latitude, longitude)
    count = min(neighbours + 1, len(points))
    nearest = np.reshape(spatial.KDTree(points).query(points, count)[1], -1)
    weight = np.tile(1 - (np.arange(count) / (neighbours + 1)) ** 2, len(points))
    row = np.repeat(np.arange(len(points)), count)
    return sparse.csr_array((weight, (row, nearest)), shape=(len(points), len(points)))


def region_weights(region: IntArray) -> sparse.csr_array:
    """Each row weights all stations of the same region alike."""
    member = sparse.csr_array((np.ones(len(region)), (np.arange(len(region)), region)))
    return sparse.csr_array(member @ member.T)


def compact_regions(latitude: FloatArray, longitude: FloatArray, largest: int) -> IntArray:
    """A region number for each station: the network is cut across its long axis until the parts are small."""
    points = on_sphere(latitude, longitude)
    region = np.zeros(len(points), dtype=np.intp)

    def divide(members: IntArray, first: int, parts: int) -> None:
        if parts == 1:
            region[members] = first
            return
        centred = points[members] - points[members].mean(axis=0)
        axis = np.linalg.eigh(centred.T @ centred)[1][:, -1]
        ordered = members[np.argsort(centred @ (axis * np.sign(axis[np.abs(axis).argmax()])), kind="stable")]
        cut = len(members) * (parts // 2) // parts
        divide(ordered[:cut], first, parts // 2)
        divide(ordered[cut:], first + parts // 2, parts - parts // 2)

    divide(np.arange(len(points)), 0, max(-(-len(points) // largest), 1))
    return region
