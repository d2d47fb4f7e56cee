"""Free vibration of a cantilever of varying section, from its flexibility.

A cantilever is statically determinate, so the deflection at z under a unit force at a is the integral of
(z − s)(a − s)/EI(s) up to the lower of the two. Unlike a stiffness matrix, this stays well conditioned
however short a segment is. Shear deformation and rotary inertia are neglected.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from loadatlas.constants import GRAVITY_MPS2
from loadatlas.design.towers.structure.slices import Forces
from loadatlas.stats.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class Cantilever:
    edges_m: FloatArray
    rigidity_nm2: FloatArray
    """EI of each slice between two edges. Above the last edge the cantilever is rigid."""
    base_stiffness_nm_per_rad: float = np.inf

    def flexibility_m_per_n(self, at_m: FloatArray, force_at_m: FloatArray) -> FloatArray:
        z, a = at_m[:, None], force_at_m[None, :]
        m0, m1, m2 = (
            np.minimum(self._moment(at_m, power)[:, None], self._moment(force_at_m, power))
            for power in (0, 1, 2)
        )
        return np.asarray(z * a * (m0 + 1 / self.base_stiffness_nm_per_rad) - (z + a) * m1 + m2)

    def _moment(self, height_m: FloatArray, power: int) -> FloatArray:
        """The integral of s^power/EI from the foot to each height."""
        edges = self.edges_m ** (power + 1) / (power + 1)
        whole = np.append(0.0, np.cumsum(np.diff(edges) / self.rigidity_nm2))
        return np.asarray(np.interp(height_m ** (power + 1) / (power + 1), edges, whole))

    def vibrate(
        self, height_m: FloatArray, mass_kg: FloatArray, at_m: FloatArray, count: int
    ) -> tuple[FloatArray, FloatArray]:
        """The lowest frequencies in Hz with the given masses, and the unscaled shapes ``[mode, at]``."""
        root = np.sqrt(mass_kg)
        values, vectors = np.linalg.eigh(root[:, None] * self.flexibility_m_per_n(height_m, height_m) * root)
        values, vectors = values[: -count - 1 : -1], vectors[:, : -count - 1 : -1]
        shapes = self.flexibility_m_per_n(at_m, height_m) @ (root[:, None] * vectors)
        return 1 / (2 * np.pi * np.sqrt(values)), shapes.T


@dataclass(frozen=True, eq=False)
class Column:
    """A cantilever under weights, as rigid links with a hinge at the foot and in the middle of each slice.

    A unit turn of the hinge at t gives, at s, the moment Σ P (z − max(s, t)) of the weights above both.
    """

    beam: Cantilever
    weights: Forces

    @cached_property
    def _hinges_m(self) -> FloatArray:
        return np.append(0.0, (self.beam.edges_m[:-1] + self.beam.edges_m[1:]) / 2)

    @cached_property
    def _turn_per_nm(self) -> FloatArray:
        beam = self.beam
        return np.append(1 / beam.base_stiffness_nm_per_rad, np.diff(beam.edges_m) / beam.rigidity_nm2)

    @cached_property
    def _at_hinges_nm(self) -> FloatArray:
        return self.weights.moment_nm(self._hinges_m)

    @cached_property
    def _overturning_nm(self) -> FloatArray:
        return np.asarray(np.minimum.outer(self._at_hinges_nm, self._at_hinges_nm))

    @cached_property
    def critical_factor(self) -> float:
        """α_cr, the factor on the weights at which it buckles."""
        root = np.sqrt(self._turn_per_nm)
        return 1 / float(np.linalg.eigvalsh(root[:, None] * self._overturning_nm * root)[-1])

    def weight_above_n(self, height_m: FloatArray) -> FloatArray:
        return np.asarray((self.weights.height_m >= height_m[:, None]) @ self.weights.force_n)

    def sway_moment_nm(self, loads: list[Forces], weight_factor: float, height_m: FloatArray) -> FloatArray:
        """What the weights add, in equilibrium on the swayed shaft, to the moments of each set of loads."""
        give = self._turn_per_nm[:, None]
        first = np.column_stack([forces.moment_nm(self._hinges_m) for forces in loads])
        turns = np.linalg.solve(np.eye(len(give)) - weight_factor * give * self._overturning_nm, give * first)
        overturning = np.minimum.outer(self.weights.moment_nm(height_m), self._at_hinges_nm)
        return np.asarray(weight_factor * overturning @ turns).T


def gravity_softening(
    frequency_hz: float, edges_m: FloatArray, at_edges: FloatArray, height_m: FloatArray, mass_kg: FloatArray
) -> float:
    """The share of the first mode's stiffness that the weight takes away, by Rayleigh's quotient."""
    slope = np.diff(at_edges) / np.diff(edges_m)
    arm_m = np.maximum(height_m - edges_m[-1], 0)
    drop = np.interp(height_m, edges_m, np.append(0.0, np.cumsum(slope**2 * np.diff(edges_m))))
    sway = np.interp(height_m, edges_m, at_edges) + slope[-1] * arm_m
    work = GRAVITY_MPS2 * mass_kg @ (drop + slope[-1] ** 2 * arm_m)
    return float(work / ((2 * np.pi * frequency_hz) ** 2 * mass_kg @ sway**2))
