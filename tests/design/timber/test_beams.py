"""Floor, tapered and built-up beams against the textbook's examples."""

import pytest

from loadatlas.design.timber.members.beam import Beam
from loadatlas.design.timber.members.built_up import BuiltUpBeam
from loadatlas.design.timber.members.tapered import TaperedBeam
from loadatlas.stats.errors import RefusalError

C27 = {"strength_class": "C27", "service_class": 2, "load_duration": "medium"}
FLOOR = C27 | {
    "width_mm": 100,
    "design_load_kn_per_m": 2.5,
    "service_load_kn_per_m": 2.0,
    "shear_deflection": False,
}
TAPERED = C27 | {
    "span_m": 11.75, "width_mm": 170, "bearing_length_mm": 250, "brace_spacing_m": 1.5,
    "design_load_kn_per_m": 15, "service_load_kn_per_m": 11.3,
}  # fmt: skip
BUILT_UP = {
    "strength_class": "C24", "service_class": 3, "load_duration": "medium", "unit_weight_kn_m3": 6,
    "span_m": 7, "width_mm": 150, "layer_depth_mm": 175, "slot_depth_mm": 30,
    "roof": {
        "spacing_m": 3, "pitch_deg": 0, "snow_pa": 820, "service_life_years": 10,
        "roofing_pa": 300, "dead_load_factor": (60 * 1.3 + 240 * 1.1) / 300,
    },
}  # fmt: skip


@pytest.mark.parametrize(
    ("span_m", "depth_mm", "moment_knm", "span_over_sag"),
    [(5, 175, 7.81, 158), (5, 200, 7.81, 235), (6, 200, 11.25, 136)],
)
def test_e2_7_floor_beam(span_m, depth_mm, moment_knm, span_over_sag):
    sheet = Beam(**FLOOR, span_m=span_m, depth_mm=depth_mm).calculate()
    assert sheet.value("Moment") == pytest.approx(moment_knm, abs=0.005)
    assert sheet.state("bending").capacity == pytest.approx(16.6, abs=0.05)
    assert 1e3 * span_m / sheet.state("deflection").demand == pytest.approx(span_over_sag, abs=0.6)


@pytest.mark.parametrize(("limit", "depth_mm"), [(200, 200), (250, 225)])
def test_e2_7_chosen_depth_follows_the_deflection_limit(limit, depth_mm):
    assert Beam(**FLOOR, span_m=5, deflection_limit=limit).calculate().section_mm == (100, depth_mm)


@pytest.mark.parametrize(
    ("state", "allowed_kn_per_m"), [("bending", 4.99), ("shear", 8.32), ("deflection", 3.74)]
)
def test_e2_12_allowed_load(state, allowed_kn_per_m):
    loads = {"design_load_kn_per_m": 1.15, "service_load_kn_per_m": 1}
    sheet = Beam(**C27, **loads, k_mod=0.7, span_m=4.5, width_mm=150, depth_mm=200).calculate()
    assert 1 / sheet.state(state).utilisation == pytest.approx(allowed_kn_per_m, abs=0.01)


def test_bearing_over_the_middle_of_two_spans_takes_five_eighths_of_both():
    sheet = Beam(**FLOOR, span_m=4, depth_mm=200, scheme="two_spans", bearing_length_mm=100).calculate()
    assert sheet.state("bearing").demand == pytest.approx(5 / 8 * 2 * 4 * 2500 / 100**2)


def test_a_thin_joist_has_no_verdict_until_its_bracing_is_given():
    joist = FLOOR | {"span_m": 3, "width_mm": 40, "depth_mm": 200}
    sheet = Beam(**joist).calculate()
    assert (sheet.passes, sheet.gaps[0].keys) == (None, ("brace_spacing_m",))
    assert [Beam(**joist, brace_spacing_m=each).calculate().passes for each in (0.6, 3)] == [True, False]


def test_the_spliced_scheme_asks_for_its_deflection_coefficient():
    with pytest.raises(RefusalError, match="deflection_coefficient is missing"):
        Beam(**FLOOR, span_m=5, scheme="spliced").calculate()


def test_e3_4_double_tapered_beam():
    sheet = TaperedBeam(**TAPERED, support_depth_mm=714, slope=0.05).calculate()
    steps = {
        "Depth at the apex": 1010,
        "Critical section": 4.15,
        "Moment there": 236.55,
        "k_vol": 0.57,
        "k_c,90": 1.71,
    }
    assert {name: sheet.value(name) for name in steps} == pytest.approx(steps, rel=0.01)
    printed = {
        "bending": (9.8, 14.69),
        "bending at the apex": (9.7, 14.69),
        "tension at the apex": (0.089, 0.17),
        "shear": (1.1, 1.28),
        "bearing": (2.1, 1.71 * 0.8 * 2.6 / 1.25),
        "deflection": (25.2, 11750 / 300),
    }
    for name, pair in printed.items():
        assert (sheet.state(name).demand, sheet.state(name).capacity) == pytest.approx(pair, rel=0.02), name
    assert sheet.passes


def test_e3_5_reinforced_tapered_beam():
    sheet = TaperedBeam(**TAPERED, support_depth_mm=476, slope=0.075, reinforcement_ratio=0.015).calculate()
    demands = {"bending": 8.6, "shear": 1.27, "deflection": 25.5, "tension at the apex": 0.163}
    assert {name: sheet.state(name).demand for name in demands} == pytest.approx(demands, rel=0.01)
    assert sheet.value("k_vol") == pytest.approx(0.59, abs=0.005)
    assert sheet.passes
    # The print keeps the factor 1.084 of the flatter beam.
    true_factor = 1 + 1.4 * 0.075 + 5.4 * 0.075**2
    assert sheet.state("bending at the apex").demand == pytest.approx(7.19 / 1.084 * true_factor, rel=0.01)


def test_e3_8_beam_on_plate_dowels():
    sheet = BuiltUpBeam(**BUILT_UP, dowel_thickness_mm=12, k_j=0.75).calculate()
    steps = {
        "Service load": 2.41,
        "Design load": 3.063,
        "Moment": 18.76,
        "k_w": 0.9,
        "Capacity of a plate dowel": 7.31,
    }
    assert {name: sheet.value(name) for name in steps} == pytest.approx(steps, rel=0.005)
    demands = {"bending": 6.81, "connectors": 16.5}
    assert {name: sheet.state(name).demand for name in demands} == pytest.approx(demands, rel=0.005)
    assert sheet.state("connectors").capacity == 17
    assert sheet.passes
    assert sheet.state("deflection").demand == pytest.approx(17, abs=0.5)


def test_a_key_carries_the_least_of_its_three_capacities():
    key = {
        "grain": "along",
        "length_mm": 200,
        "gap_mm": 200,
        "design_bearing_strength_mpa": 12,
        "design_shear_strength_mpa": 2,
    }
    assert BuiltUpBeam(**BUILT_UP, key=key).calculate().value("Capacity of a key") == pytest.approx(
        0.7 * 200 * 150 * 1.0 / 1e3
    )


def test_slip_factors_are_not_extrapolated():
    with pytest.raises(RefusalError, match="starts at 4 m"):
        BuiltUpBeam(**BUILT_UP | {"span_m": 3}, dowel_thickness_mm=12).calculate()
