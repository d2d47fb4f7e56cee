"""Ties and columns against the textbook's examples. Where its print is wrong, the recomputed value stands."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadatlas.design.timber.buckling import buckling_factor
from loadatlas.design.timber.members.axial import Column, Tie
from loadatlas.design.timber.members.box_column import BoxColumn
from loadatlas.stats.errors import RefusalError


def member(kind, strength_class, k_mod, size=(None, None), **keys):
    timber = {"strength_class": strength_class, "service_class": 2, "load_duration": "medium", "k_mod": k_mod}
    return kind(**timber, width_mm=size[0], depth_mm=size[1], **keys).calculate()


def test_e2_1_tie_with_one_hole():
    sheet = member(Tie, "C35", 0.55, (125, 125), force_kn=90, holes=[{"diameter_mm": 20}])
    assert sheet.value("Net area") == 13125
    assert sheet.state("tension").demand == pytest.approx(6.86, abs=0.005)
    assert sheet.state("tension").capacity == pytest.approx(8.88, abs=0.005)


def test_e2_2_section_of_a_tie():
    sheet = member(Tie, "C40", 0.8, (100, None), force_kn=156.2)
    assert sheet.section_mm == (100, 125)
    assert sheet.utilisation * 125 == pytest.approx(105.82, rel=1e-3)


def test_with_a_free_width_a_board_is_lighter_than_the_printed_tie():
    assert math.prod(member(Tie, "C40", 0.8, force_kn=156.2).section_mm) == 75 * 150


@pytest.mark.parametrize(("apart_mm", "area_mm2", "capacity_kn"), [(140, 16500, 213.2), (151, 19500, 252.0)])
def test_e2_3_holes_count_together_within_150_mm(apart_mm, area_mm2, capacity_kn):
    holes = [{"diameter_mm": 20}, {"diameter_mm": 20, "along_mm": apart_mm}]
    sheet = member(Tie, "C35", 0.8, (150, 150), force_kn=165, holes=holes)
    assert sheet.value("Net area") == area_mm2
    assert sheet.value("Tensile capacity") == pytest.approx(capacity_kn, abs=0.05)


def test_e2_4_column_holds_crushing_but_buckles():
    sheet = member(
        Column, "C30", 0.6, (125, 175), force_kn=176, length_m=2.5, holes=[{"diameter_mm": 16}] * 2
    )
    assert sheet.value("Net area") == 17875
    assert (sheet.state("crushing").demand, sheet.state("crushing").capacity) == pytest.approx(
        (9.8, 10.61), rel=0.01
    )
    assert sheet.value("Relative slenderness about z") == pytest.approx(1.178, rel=0.01)
    assert sheet.state("buckling").demand == pytest.approx(14.45, rel=0.01)
    assert not sheet.passes


def test_e2_5_column():
    sheet = member(Column, "C45", 0.7, (150, 175), force_kn=195, length_m=3.2)
    assert sheet.value("Slenderness about z") == pytest.approx(73.9, abs=0.05)
    assert sheet.value("k_c about z") == pytest.approx(0.530, abs=0.002)
    assert (sheet.state("buckling").demand, sheet.state("buckling").capacity) == pytest.approx(
        (14.01, 14.54), rel=0.003
    )


def test_e2_6_log_carries_less_than_printed():
    sheet = member(Column, "C22", 0.7, force_kn=100, length_m=4, log_diameter_mm=150)
    assert sheet.value("Diameter at mid-length") == 166
    assert sheet.value("Relative slenderness about y") == pytest.approx(1.841, abs=0.001)
    assert sheet.value("Buckling capacity") == pytest.approx(73.5, abs=0.1)


def test_e2_13_tension_with_bending():
    sheet = member(Tie, "C27", 0.8, (150, 150), force_kn=100, length_m=3, midspan_load_kn=4)
    assert sheet.value("Moment") == 3.0
    assert (sheet.utilisation, sheet.passes) == (pytest.approx(0.77, abs=0.005), True)


def test_e2_14_compression_with_bending_fails_about_the_weak_axis():
    sheet = member(Column, "C27", 0.9, (150, 200), force_kn=108, length_m=4.8, line_load_kn_per_m=1.6)
    assert (sheet.value("k_c about y"), sheet.value("k_c about z")) == pytest.approx(
        (0.418, 0.250), abs=0.002
    )
    assert sheet.state("compression with bending about y").demand == pytest.approx(0.81, abs=0.005)
    assert sheet.utilisation == pytest.approx(1.12, abs=0.005)


BOX = {
    "strength_class": "C30", "product": "glulam", "service_class": 2, "load_duration": "short",
    "force_kn": 68.57, "moment_knm": 60.23, "shear_kn": 5.85, "length_m": 9, "ends": "fixed-free",
    "lateral_buckling_length_m": 4.5, "depth_mm": 600, "flange_width_mm": 136, "flange_depth_mm": 90,
    "web_mm": 12, "web_modulus_mpa": 4000, "web_tensile_strength_mpa": 29, "web_shear_strength_mpa": 2.2,
}  # fmt: skip


def test_e2_15_box_column():
    sheet = BoxColumn(**BOX).calculate()
    assert (sheet.value("Area"), sheet.value("Section modulus")) == pytest.approx((28800, 5397e3), rel=0.01)
    assert (sheet.value("Slenderness about y"), sheet.value("Slenderness about z")) == pytest.approx(
        (84, 99), rel=0.02
    )
    assert sheet.state("compression with bending about y").demand == pytest.approx(0.84, abs=0.01)
    assert sheet.utilisation == pytest.approx(0.95, abs=0.01)


def test_e2_15_and_e3_6_webs_with_the_recomputed_inertia():
    sheet = BoxColumn(**BOX).calculate()
    printed_over_recomputed = 358074 / 579310
    assert sheet.value("Inertia with the webs") / 0.3 == pytest.approx(579310e4, rel=1e-4)
    assert sheet.state("web shear").demand == pytest.approx(0.78 * printed_over_recomputed, rel=0.01)
    assert (sheet.state("web shear").capacity, sheet.state("web tension").capacity) == pytest.approx(
        (1.65, 21.75)
    )
    # The print's 0.085 has the modular ratio without creep, 1/3 for 0.3.
    assert sheet.state("glue line").demand == pytest.approx(0.085 * printed_over_recomputed / 0.9, rel=0.01)


def test_a_stocky_column_squares_its_axial_share():
    sheet = member(Column, "C24", 0.65, (200, 200), force_kn=210, length_m=0.5, moment_knm=8)
    assert sheet.utilisation == pytest.approx(0.5**2 + 0.5)


def test_a_hole_near_the_edge_takes_more_of_the_bending_strength():
    hole = {"diameter_mm": 20, "offset_mm": 70}
    sheet = member(Tie, "C24", 0.8, (100, 200), force_kn=10, moment_knm=5, holes=[hole])
    inertia = 100 * (200**3 / 12 - 20**3 / 12 - 20 * 70**2)
    assert sheet.value("Bending stress about y") == pytest.approx(5e6 * 100 / inertia)


def test_slenderness_governs_only_when_it_is_too_great():
    names = [
        member(Column, "C24", 0.8, (100, 100), force_kn=1, length_m=length).governing.name
        for length in (3.4, 3.6)
    ]
    assert names == ["buckling", "slenderness"]


@given(st.floats(0.31, 20), st.sampled_from([0.1, 0.2]))
def test_buckling_factor_lies_under_euler_and_solves_perrys_equation(slenderness, straightness):
    k_c = buckling_factor(slenderness, straightness)
    assert k_c < min(1, 1 / slenderness**2)
    assert (1 - k_c) * (1 - k_c * slenderness**2) == pytest.approx(straightness * (slenderness - 0.3) * k_c)


def test_impossible_members_are_refused_by_name():
    with pytest.raises(RefusalError, match="remove 60%"):
        member(Tie, "C24", 0.8, (100, 100), force_kn=1, holes=[{"diameter_mm": 30}] * 2)
    with pytest.raises(RefusalError, match="web_mm"):
        BoxColumn(**BOX | {"web_mm": 8}).calculate()
