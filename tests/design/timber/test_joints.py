"""Bearing, notches, nails and bolts against the textbook's examples and the mechanics of a dowel."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadatlas.design.calculation import Calculation
from loadatlas.design.timber.joints.bearing import Bearing, ShearPlane
from loadatlas.design.timber.joints.column_base import ColumnBase
from loadatlas.design.timber.joints.fasteners import EFFECTIVE_BOLTS, Bolts
from loadatlas.design.timber.joints.nails import Nails, NailWithdrawal, PurlinSplice
from loadatlas.design.timber.joints.notch import Notch
from loadatlas.design.timber.joints.yield_modes import SINGLE_SHEAR
from loadatlas.stats.errors import RefusalError

DRY = {"strength_class": "C35", "service_class": 2, "load_duration": "medium"}
DAMP = DRY | {"service_class": 3}
PINE = {"density_kg_m3": 500, "service_class": 3, "load_duration": "medium"}
HEEL = DAMP | {
    "force_kn": 48,
    "angle_deg": 30,
    "width_mm": 175,
    "depth_mm": 200,
    "notch_depth_mm": 60,
    "shear_length_mm": 600,
}
NAILS = PINE | {
    "diameter_mm": 5,
    "length_mm": 130,
    "thickness_mm": 60,
    "second_thickness_mm": 60,
    "spacing_mm": 35,
}
SPLICE = NAILS | {"span_m": 6, "design_load_kn_per_m": 3.34, "lever_m": 1.11}
BASE = {
    "strength_class": "C30", "product": "glulam", "service_class": 2, "load_duration": "short",
    "force_kn": 25.5, "moment_knm": 67.11, "width_mm": 160, "depth_mm": 600, "anchor_inset_mm": 90,
    "anchors": {"diameter_mm": 30, "count": 2},
}  # fmt: skip


@pytest.mark.parametrize(
    ("strength_class", "strength_mpa", "passes"), [("C35", 4.11, False), ("D60", 11.52, True)]
)
def test_e2_16_bearing_at_an_angle(strength_class, strength_mpa, passes):
    sheet = Bearing(
        **DRY | {"strength_class": strength_class}, angle_deg=36, force_kn=260, width_mm=175, length_mm=225
    ).calculate()
    assert (sheet.governing.demand, sheet.governing.capacity) == pytest.approx(
        (6.60, strength_mpa), rel=0.005
    )
    assert sheet.passes is passes


def test_e2_17_bearing_length():
    sheet = Bearing(**DRY, force_kn=85, width_mm=225).calculate()
    assert sheet.state("bearing length").demand == pytest.approx(219, abs=0.5)
    assert sheet.passes is None


def test_shear_plane():
    assert ShearPlane(
        **DAMP, force_kn=20, width_mm=100, length_mm=250
    ).calculate().utilisation == pytest.approx(0.8)


def test_e3_1_notched_heel_and_its_pad():
    sheet = Notch(**HEEL).calculate()
    assert sheet.value("Design strength f_c,α,d") == pytest.approx(4.19, abs=0.005)
    assert sheet.state("crushing").capacity == pytest.approx(50.8, abs=0.05)
    assert (sheet.state("shear").demand, sheet.state("shear").capacity) == pytest.approx(
        (41.57, 42.0), abs=0.005
    )
    pad = Bearing(**DAMP, force_kn=37, width_mm=175, length_mm=175).calculate().governing
    assert (pad.demand, pad.capacity) == pytest.approx((1.21, 1.4), abs=0.005)


@pytest.mark.parametrize(("force_kn", "bolt_kn"), [(115, 63.71), (48, 26.6)])
def test_e3_7_safety_bolt(force_kn, bolt_kn):
    sheet = Notch(
        **HEEL | {"force_kn": force_kn}, safety_bolt={"diameter_mm": 24, "bolt_class": 5.6}
    ).calculate()
    assert sheet.value("Force in the safety bolt") == pytest.approx(bolt_kn, rel=0.001)
    assert (sheet.state("safety bolt").demand, sheet.state("safety bolt").capacity) == pytest.approx(
        (bolt_kn / 0.225, 353), rel=0.001
    )


def test_e3_2_nailed_splice_as_the_textbook_factors_it():
    sheet = PurlinSplice(**SPLICE, factored="strengths").calculate()
    steps = {
        "Moment": 10.02, "Force on the nails": 3.32, "Embedment strength": 25.3, "Yield moment": 11247,
        "Mode a": 3.80, "Mode c": 1.57, "Mode f": 1.37, "Number in a row": 4,
    }  # fmt: skip
    assert {name: sheet.value(name) for name in steps} == pytest.approx(steps, rel=0.003)


def test_e3_2_by_default_a_nail_has_its_eurocode_capacity():
    assert PurlinSplice(**SPLICE).calculate().value("Capacity of one shear plane") == pytest.approx(
        0.99, abs=0.005
    )


def test_e3_2_withdrawal_strength_squares_the_density():
    nail = {"diameter_mm": 5, "head_diameter_mm": 10, "thickness_mm": 30, "penetration_mm": 60}
    sheet = NailWithdrawal(**PINE, **nail, force_kn=0.5).calculate()
    assert sheet.value("f_ax,k") == pytest.approx(5.0)
    assert [state.capacity for state in sheet.limit_states] == pytest.approx([0.75, 0.5 * (0.75 + 1.75)])


def test_e3_3_anchors_with_the_printed_compressed_length():
    sheet = ColumnBase(**BASE, buckling_length_m=0, compressed_length_mm=486).calculate()
    assert sheet.value("Lever arm") == 348
    assert sheet.value("Anchor force") == pytest.approx(184.9, rel=0.02)
    assert (sheet.state("anchors").demand, sheet.state("anchors").capacity) == pytest.approx(
        (514, 561), rel=0.02
    )


def test_the_anchor_force_holds_the_second_order_moment_in_equilibrium():
    sheet = ColumnBase(**BASE, buckling_length_m=13.2).calculate()
    xi = 1 - (13200 * math.sqrt(12) / 600) ** 2 * 25500 / (3000 * 96000 * 16.56 * 0.96)
    anchor, length = sheet.value("Anchor force"), sheet.value("Compressed length") / 1e3
    assert anchor * 0.21 + (anchor + 25.5) * (0.3 - length / 3) == pytest.approx(67.11 / xi)


def test_e3_3_bolts_between_thin_plates():
    timber = {"density_kg_m3": 500, "service_class": 2, "load_duration": "short", "gamma_m": 1.25}
    joint = {
        "layout": "outer_plates",
        "plate_mm": 10,
        "thickness_mm": 160,
        "diameter_mm": 20,
        "spacing_mm": 140,
    }
    sheet = Bolts(**timber, **joint, bolt_class="6.6", force_kn=184.9, factored="strengths").calculate()
    assert sheet.value("Yield moment") == pytest.approx(413462, rel=0.001)
    assert sheet.value("Capacity of one shear plane") == pytest.approx(22.73, abs=0.01)
    assert sheet.evaluate(EFFECTIVE_BOLTS, {"n": 6.64}) == pytest.approx(4.7, abs=0.02)


def test_a_bolt_across_the_grain_embeds_by_k90():
    joint = {
        "layout": "central_plate",
        "thickness_mm": 80,
        "diameter_mm": 16,
        "spacing_mm": 112,
        "bolt_class": "8.8",
    }
    sheet = Bolts(**PINE, **joint, force_kn=10, angle_deg=90).calculate()
    assert sheet.value("Embedment strength") == pytest.approx(0.082 * 0.84 * 500 / 1.59)


woods = st.tuples(st.floats(15, 200), st.floats(10, 50))


def single_shear(diameter_mm, moment_nmm, first, second):
    known = {"d": diameter_mm, "M_y": moment_nmm, "r": second[0] / first[0], "β": second[1] / first[1]}
    known |= dict(zip(("t_e,1", "f_h,1", "t_e,2", "f_h,2"), first + second, strict=True))
    return {name: Calculation().evaluate(mode.formula, known) for name, mode in SINGLE_SHEAR.items()}


@given(woods, woods, st.floats(3, 24))
def test_single_shear_is_the_same_from_either_side(first, second, diameter_mm):
    dowel = (diameter_mm, 180 * diameter_mm**2.6)
    one, other = single_shear(*dowel, first, second), single_shear(*dowel, second, first)
    assert list(one.values()) == pytest.approx([other[mode] for mode in "bacedf"])


def test_a_rigid_dowel_between_equal_timbers_turns_at_johansens_share():
    modes = single_shear(10, 1e9, (50, 20), (50, 20))
    assert min(modes.values()) == pytest.approx((math.sqrt(2) - 1) * 20 * 50 * 10)


def test_a_plate_between_thin_and_thick_is_interpolated():
    joint = {
        "layout": "plate",
        "thickness_mm": 200,
        "diameter_mm": 20,
        "spacing_mm": 140,
        "bolt_class": "5.6",
    }
    thin, middle, thick = (
        Bolts(**PINE, **joint, force_kn=5, plate_mm=each).calculate()["F_v"] for each in (10, 15, 20)
    )
    assert thick == pytest.approx(0.5e-3 * 2.3 * math.sqrt(150 * 20**2.6 * 0.082 * 0.8 * 500 * 20))
    assert (thin, middle) == pytest.approx((thick / math.sqrt(2), (thin + thick) / 2))


def test_a_nail_that_is_too_short_fails_its_rule():
    sheet = Nails(**NAILS | {"length_mm": 100}, layout="single", force_kn=0.5).calculate()
    assert (sheet.governing.name, sheet.governing.capacity, sheet.passes) == ("penetration", 30.5, False)


@pytest.mark.parametrize(
    ("joint", "message"),
    [
        (Notch(**HEEL | {"notch_depth_mm": 70}), "notch_depth_mm is 70"),
        (Notch(**HEEL | {"shear_length_mm": 250}), "shear_length_mm is 250"),
        (Notch(**HEEL | {"angle_deg": 50}), "angle_deg is 50"),
        (Notch(**HEEL, safety_bolt={"diameter_mm": 16}), "net_area_mm2 is missing"),
        (PurlinSplice(**SPLICE | {"spacing_mm": 25}), "7 diameters"),
        (PurlinSplice(**SPLICE | {"length_mm": 80}), "Raise length_mm"),
    ],
)
def test_joints_outside_the_formulas_are_refused(joint, message):
    with pytest.raises(RefusalError, match=message):
        joint.calculate()
