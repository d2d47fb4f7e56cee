"""The cross-wind modes of a tower, from its summary values or from its segments."""

import math
from dataclasses import dataclass, replace

import numpy as np

from loadatlas.constants import GRAVITY_MPS2
from loadatlas.design.towers.structure.beam import Cantilever, Column, gravity_softening
from loadatlas.design.towers.structure.parts import PointMass, Segment, Shaft, Summary
from loadatlas.design.towers.structure.sections import Shape
from loadatlas.design.towers.structure.slices import Forces, Slices, cut
from loadatlas.stats.arrays import FloatArray
from loadatlas.stats.errors import RefusalError

STEEL_MODULUS_PA = 210e9
STEEL_DENSITY_KG_M3 = 7850.0
_MODES = 3
_CANTILEVER_SHAPE_FACTOR = 0.13
"""K for Φ = (z/h)², as EN 1991-1-4 Table E.5 rounds it."""


@dataclass(frozen=True, eq=False)
class ModeShape:
    """Φ, scaled to 1 where the shaft moves most."""

    slices: Slices
    at_slices: FloatArray
    antinodes_m: tuple[float, ...]
    """The heights of the peaks of |Φ|, the largest first."""
    factor: float
    """K = ∫|Φ| dz / (4π ∫Φ² dz)."""
    moving_mass: Forces
    """Mass times Φ: the inertia forces at an acceleration of 1 m/s². NaN where the mass is not known."""

    def span_m(self, antinode_m: float, length_m: float) -> tuple[float, float]:
        """A length centred on an antinode, moved as far as needed to stay on the shaft."""
        top = min(max(antinode_m + length_m / 2, length_m), self.slices.height_m)
        return max(top - length_m, 0.0), top

    def share_within(self, length_m: float) -> float:
        """The share of ∫|Φ| dz that lies within the given length at every antinode."""
        swept = np.append(0.0, np.cumsum(np.abs(self.at_slices) * self.slices.length_m))
        spans = np.array(sorted(self.span_m(antinode, length_m) for antinode in self.antinodes_m))
        ends = np.interp(np.maximum.accumulate(spans.ravel()), self.slices.edges_m, swept)
        return float((ends[1::2] - ends[::2]).sum() / swept[-1])


@dataclass(frozen=True, eq=False)
class Mode:
    number: int
    frequency_hz: float
    width_m: float
    depth_m: float
    equivalent_mass_kg_per_m: float
    """NaN where it is not known."""
    shape: ModeShape | None
    """None where the height is not known."""
    is_estimated: bool = False
    """A higher mode of a tower that is known by its first."""


@dataclass(frozen=True, eq=False)
class Structure:
    modes: tuple[Mode, ...]
    slices: Slices | None
    along_frequency_hz: float
    known_sections_m: FloatArray
    """The heights at which stresses can be found: none, or the foot of every slice."""
    softening: float = 0.0
    columns: tuple[Column, Column] | None = None
    """The shaft under its weight, along the wind and across it. None where the wall is not known."""
    tube_frequency_hz: float = math.nan
    """What the tube of a summary would have on a rigid foundation."""


def build_structure(body: Summary | Shaft, shape: Shape, sides: int, *, has_sign: bool = False) -> Structure:
    if isinstance(body, Shaft):
        structure = _modelled(body, shape, sides)
        if structure.softening >= 1:
            raise RefusalError(
                "the shaft buckles under its own weight and masses. Check the sizes and units."
            )
        return structure
    structure = _summarised(body, shape, sides)
    return _with_tube(structure, body, has_sign=has_sign) if body.wall_mm else structure


def _with_tube(structure: Structure, body: Summary, *, has_sign: bool) -> Structure:
    """Add the higher modes and the weight of a beam model whose first frequency is brought to the given one.

    An equivalent mass beyond the steel's is spread along the shaft, or under a sign put on its top.
    """
    if (slices := structure.slices) is None:
        return structure
    steel = STEEL_DENSITY_KG_M3 * slices.sections(slices.middle_m).area_m2
    if body.total_mass_kg is not None:
        on_top = body.top_mass_kg
        added = max((body.total_mass_kg - on_top) / slices.height_m - float(steel.mean()), 0.0)
    else:
        own = float(np.average(steel, weights=slices.middle_m**4))
        excess = max((body.equivalent_mass_kg_per_m or 0.0) - own, 0.0)
        on_top, added = (excess * slices.height_m / 4, 0.0) if has_sign else (0.0, excess)
    tube = replace(slices.segments[0], added_mass_kg_per_m=added)
    model = _modelled(Shaft((tube,), (PointMass(slices.height_m, on_top),)), slices.shape, slices.sides)
    ratio = body.frequency_hz / model.modes[0].frequency_hz
    higher = (
        replace(mode, frequency_hz=ratio * mode.frequency_hz, is_estimated=True) for mode in model.modes[1:]
    )
    along, across = (
        Column(replace(each.beam, rigidity_nm2=min(ratio**2, 1) * each.beam.rigidity_nm2), each.weights)
        for each in model.columns or ()
    )
    return replace(
        structure,
        modes=(structure.modes[0], *higher),
        known_sections_m=model.known_sections_m,
        columns=(along, across),
        tube_frequency_hz=model.modes[0].frequency_hz,
    )


def _summarised(body: Summary, shape: Shape, sides: int) -> Structure:
    """One mode with Φ = (z/h)², EN 1991-1-4 F.3."""
    height, depth = body.shaft_height_m, body.depth_m or body.width_m
    if height is None:
        mass = body.equivalent_mass_kg_per_m or math.nan
        mode = Mode(1, body.frequency_hz, body.width_m, depth, mass, None)
        return Structure((mode,), None, body.frequency_hz, np.empty(0))
    base = body.base_width_m or body.width_m
    outline = Segment(
        height, base, body.wall_mm or math.nan, body.width_m, depth * base / body.width_m, depth
    )
    slices = cut((outline,), shape, sides)
    if body.equivalent_mass_kg_per_m is not None:
        per_metre, on_top = body.equivalent_mass_kg_per_m, 0.0
    else:
        per_metre, on_top = ((body.total_mass_kg or math.nan) - body.top_mass_kg) / height, body.top_mass_kg
    phi = (slices.middle_m / height) ** 2
    moving = Forces(np.append(slices.middle_m, height), np.append(per_metre * slices.length_m * phi, on_top))
    mode_shape = ModeShape(slices, phi, (height,), _CANTILEVER_SHAPE_FACTOR, moving)
    mode = Mode(1, body.frequency_hz, body.width_m, depth, per_metre + 5 * on_top / height, mode_shape)
    return Structure((mode,), slices, body.frequency_hz, np.empty(0))


def _modelled(body: Shaft, shape: Shape, sides: int) -> Structure:
    slices = cut(body.segments, shape, sides)
    middle, edges = slices.middle_m, slices.edges_m
    sections = slices.sections(middle)
    added = slices.along_segments([(each.added_mass_kg_per_m,) * 2 for each in body.segments], middle)
    stiffer = slices.along_segments([(each.stiffness_factor,) * 2 for each in body.segments], middle)
    height_m = np.append(middle, [point.height_m for point in body.masses])
    mass_kg = np.append(
        (STEEL_DENSITY_KG_M3 * sections.area_m2 + added) * slices.length_m,
        [point.mass_kg for point in body.masses],
    )

    spring, weights = (
        1000 * (body.base_stiffness_knm_per_rad or np.inf),
        Forces(height_m, GRAVITY_MPS2 * mass_kg),
    )

    def column(inertia_m4: FloatArray) -> Column:
        return Column(Cantilever(edges, STEEL_MODULUS_PA * stiffer * inertia_m4, spring), weights)

    def vibrate(own: Column) -> tuple[FloatArray, FloatArray]:
        return own.beam.vibrate(height_m, mass_kg, np.append(edges, height_m), _MODES)

    across = column(sections.inertia_across_m4)
    along = column(sections.inertia_along_m4) if shape == "rectangular" else across
    frequencies, shapes = vibrate(across)
    along_hz = frequencies[0] if along is across else vibrate(along)[0][0]
    softening = gravity_softening(frequencies[0], edges, shapes[0, : len(edges)], height_m, mass_kg)
    modes = (
        _beam_mode(k + 1, float(frequencies[k]), shapes[k], slices, Forces(height_m, mass_kg), body.width_m)
        for k in range(_MODES)
    )
    return Structure(tuple(modes), slices, float(along_hz), edges[:-1], softening, (along, across))


def _beam_mode(
    number: int, frequency_hz: float, shape: FloatArray, slices: Slices, masses: Forces, width_m: float | None
) -> Mode:
    """``shape`` holds the motion of the edges and then of the masses. m_e is that of EN 1991-1-4 (F.14)."""
    at_edges, at_masses = np.split(shape, [len(slices.edges_m)])
    size = np.abs(at_edges)
    peaks = np.flatnonzero((size > np.append(np.inf, size[:-1])) & (size >= np.append(size[1:], 0)))
    peaks = peaks[np.argsort(-size[peaks])]
    at_masses = at_masses / at_edges[peaks[0]]
    phi = at_masses[: len(slices.middle_m)]
    squared = float(phi**2 @ slices.length_m)
    mode_shape = ModeShape(
        slices,
        phi,
        tuple(slices.edges_m[peaks].tolist()),
        float(np.abs(phi) @ slices.length_m) / (4 * math.pi * squared),
        Forces(masses.height_m, masses.force_n * at_masses),
    )
    peak_m = slices.edges_m[peaks[:1]]
    own_width, own_depth = float(slices.width_m(peak_m)[0]), float(slices.depth_m(peak_m)[0])
    width = width_m or own_width
    mass = float(masses.force_n @ at_masses**2) / squared
    return Mode(number, frequency_hz, width, own_depth * width / own_width, mass, mode_shape)
