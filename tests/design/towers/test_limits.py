"""Strength, buckling and instabilities against closed forms, and what more load does to them."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadatlas.design.towers.assessment import assess
from loadatlas.design.towers.response import respond
from loadatlas.design.towers.structure.beam import Cantilever, Column
from loadatlas.design.towers.structure.parts import PointMass, Segment, Shaft, Sign, Summary
from loadatlas.design.towers.structure.slices import Forces
from loadatlas.design.towers.tower import Bolts, Tower

STOUT = Tower("stout", Shaft((Segment(8, 0.53, 10),)), 0.05, basic_speed_mps=25, wind_pressure_pa=381)
BEAM = Cantilever(np.linspace(0, 10, 121), np.full(120, 1e7))
EULER_N = math.pi**2 * 1e7 / 400


def assessed(tower=STOUT, **changes):
    return assess([respond(replace(tower, **changes))], None)[0]


def test_a_column_buckles_at_the_loads_of_euler_and_greenhill():
    on_top = Forces(np.array([10.0]), np.array([EULER_N]))
    spread = Forces((np.arange(120) + 0.5) / 12, np.full(120, 7.837 * 1e7 / 100 / 120))
    assert [Column(BEAM, each).critical_factor for each in (on_top, spread)] == pytest.approx(
        [1, 1], rel=1e-3
    )


def test_the_second_order_moment_is_that_of_the_tangent_formula():
    column, push = (
        Column(BEAM, Forces(np.array([10.0]), np.array([EULER_N]))),
        Forces(np.array([10.0]), np.ones(1)),
    )
    turn = math.pi / 2 * math.sqrt(0.6)
    assert 10 + column.sway_moment_nm([push], 0.6, np.zeros(1))[0, 0] == pytest.approx(
        10 * math.tan(turn) / turn, rel=1e-3
    )


def test_a_stout_tube_passes_with_no_further_keys():
    sheet = assessed().limits
    assert (sheet.passes, sheet.gaps) == (True, [])
    assert {"buckling of the wall", "galloping"} <= {each.name for each in sheet.exemptions}


def test_the_factors_can_be_set():
    unfactored = assessed(wind_factor=1, weight_factor=1)
    stress = unfactored.response.modes[0].stresses.combined_mpa + 7850 * 9.80665 * 8 / 1e6
    assert unfactored.strength_utilisation == pytest.approx(stress / 235, rel=0.003)


def test_a_tank_by_its_summary_has_the_strength_of_its_segments():
    signs = (Sign(4, 12, 0.7),)
    shaft = assessed(body=Shaft((Segment(12, 0.53, 6),), (PointMass(12, 60000),)), signs=signs)
    frequency = shaft.response.modes[0].shedding.mode.frequency_hz
    summary = Summary(frequency, 0.53, 12, wall_mm=6, total_mass_kg=60930, top_mass_kg=60000)
    assert assessed(body=summary, signs=signs).strength_utilisation == pytest.approx(1.97, rel=0.02)


def test_a_shaft_that_buckles_only_under_its_factored_weight_fails():
    found = assessed(body=Shaft((Segment(12, 0.53, 6),), (PointMass(12, 105000),)))
    assert (found.passes, found.limits.governing.name) == (False, "buckling under the weight")


def test_a_thin_flat_wall_buckles_by_winters_formula():
    sheet = assessed(body=Shaft((Segment(8, 0.6, 4),)), shape="rectangular").limits
    slenderness = 592 / 4 / 56.8
    assert sheet.state("buckling of the wall").capacity == pytest.approx(
        235 * (1 - 0.22 / slenderness) / slenderness
    )


def test_a_shell_that_can_oval_has_no_verdict_until_it_has_rings():
    stack = {"body": Shaft((Segment(20, 3, 8),)), "log_decrement": 0.3}
    sheet = assessed(**stack).limits
    ring_hz = (
        6 / math.sqrt(5) * 0.008 / math.sqrt(12) / 1.5**2 * math.sqrt(210e9 / 7850 / 0.91) / (2 * math.pi)
    )
    assert sheet.value("v_o") == pytest.approx(3 * ring_hz / 0.36, rel=0.005)
    assert (sheet.passes, sheet.gaps[0].keys) == (None, ("stiffening_rings",))
    assert assessed(**stack, stiffening_rings=True).passes


def test_a_rectangle_is_checked_with_the_wind_on_its_wide_face():
    post = {"shape": "rectangular", "log_decrement": 0.3, "standards": ("en1993",)}
    found = assessed(body=Shaft((Segment(9, 0.1, 6, depth_m=0.2),)), **post)
    assert found.strength_utilisation < 0.6
    assert (found.passes, found.limits.governing.name) == (False, "wind on the other face")


def test_weak_bolts_fail_a_sound_shaft():
    found = assessed(signs=(Sign(6, 8),), bolts=Bolts(4, 20, 0.65))
    assert found.strength_utilisation < 1 < found.limits.state("anchorage by the bolts").utilisation


@settings(max_examples=25)
@given(
    st.fixed_dictionaries(
        {
            "height": st.floats(6, 16),
            "wall": st.floats(3, 10),
            "area": st.floats(2, 12),
            "mass": st.floats(100, 8000),
            "speed": st.floats(20, 32),
        }
    ),
    st.sampled_from(["height", "wall", "area", "speed"]),
    st.floats(1.02, 1.4),
)
def test_more_load_or_height_or_less_wall_never_relieves_a_pylon(sizes, key, factor):
    """Mass is not walked: it damps the vortices, so more of it can rightly help."""

    def pylon(height, wall, area, mass, speed):
        body = Shaft((Segment(height, 0.53, wall),), (PointMass(height, mass),))
        return assessed(body=body, signs=(Sign(area, height),), basic_speed_mps=speed, standards=("en1993",))

    before, after = (
        pylon(**sizes),
        pylon(**sizes | {key: sizes[key] * factor ** (-1 if key == "wall" else 1)}),
    )
    assert not (before.passes is False and after.passes)
    assert after.strength_utilisation > before.strength_utilisation


def test_a_cylinder_gallops_beside_a_close_neighbour():
    pole = {"body": Summary(1.0, 0.5, 20, equivalent_mass_kg_per_m=125, wall_mm=10), "log_decrement": 0.1}
    state = assessed(**pole, spacing_m=1.0).limits.state("galloping beside a neighbour")
    # Sc = 2 × 0.1 × 125/(1.25 × 0.5²) = 80
    assert (state.passes, state.capacity) == (False, pytest.approx(3.5 * 0.5 * math.sqrt(2 * 80 / 3)))
    apart = assessed(**pole, spacing_m=1.6).limits
    assert "galloping beside a neighbour" in [each.name for each in apart.exemptions]


def test_no_moment_to_anchor_is_named_without_the_sites_wind():
    assert [state.name for state in assessed().limits.needs] == ["anchorage"]
    assert not assessed(basic_speed_mps=None, wind_pressure_pa=None).limits.needs
