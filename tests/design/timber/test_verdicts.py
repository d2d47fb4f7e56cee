"""Limit states that withhold a pass, and what more load, more span or less section does to a verdict."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadatlas.design.timber.joints.fasteners import Bolts
from loadatlas.design.timber.joints.nails import Nails
from loadatlas.design.timber.members.axial import Column, Tie
from loadatlas.design.timber.members.beam import Beam
from loadatlas.design.timber.members.built_up import BuiltUpBeam
from loadatlas.design.timber.members.roof import Batten, Deck, Purlin, Rafter
from loadatlas.design.timber.members.tapered import TaperedBeam
from loadatlas.design.timber.plastics.air import AirShell, AirTube
from loadatlas.design.timber.plastics.members import CorrugatedSheet, PlasticBar

C24 = {"strength_class": "C24", "service_class": 2, "load_duration": "medium"}
ROOF = {"pitch_deg": 25, "snow_pa": 1200, "roofing_pa": 400}
WIND = {"wind_pa": 500, "height_m": 8}
LIGHT = {"pitch_deg": 15, "snow_pa": 500, "roofing_pa": 110, "wind_speed_mps": 27, "height_m": 8}
JOIST = C24 | {
    "service_class": 1, "span_m": 4, "width_mm": 50, "depth_mm": 225, "brace_spacing_m": 0.6,
    "design_load_kn_per_m": 2.2, "service_load_kn_per_m": 1.6,
}  # fmt: skip
SLOPING = C24 | {"span_m": 3.5, "spacing_m": 0.9, "width_mm": 50, "depth_mm": 175}
POST = C24 | {"force_kn": 40, "length_m": 3.5, "width_mm": 100, "depth_mm": 200, "line_load_kn_per_m": 1.5}
LAP = C24 | {
    "layout": "double", "force_kn": 20, "diameter_mm": 12, "bolt_class": "5.6", "thickness_mm": 50,
    "second_thickness_mm": 100, "spacing_mm": 84, "per_row": 3,
}  # fmt: skip
MEMBERS = [
    (Beam, JOIST),
    (Beam, JOIST | {"brace_spacing_m": 4, "tilt_deg": 3}),
    (Rafter, SLOPING | ROOF),
    (Rafter, SLOPING | ROOF | WIND | {"pitch_deg": 50, "span_m": 2.8, "snow_variation": None}),
    (Rafter, SLOPING | LIGHT | {"underside_brace_spacing_m": 1.2}),
    (Purlin, SLOPING | ROOF | WIND | {"width_mm": 100, "depth_mm": 150, "bearing_length_mm": 50}),
    (Purlin, SLOPING | LIGHT | {"width_mm": 75}),
    (Batten, SLOPING | ROOF | WIND | {"span_m": 1.2, "spacing_m": 0.35, "depth_mm": 60}),
    (Deck, C24 | ROOF | WIND | {"span_m": 1.3, "depth_mm": 19}),
    (Column, POST),
    (Tie, POST | {"force_kn": 120, "holes": [{"diameter_mm": 16, "offset_mm": 30}]}),
    (Bolts, LAP | {"withdrawal_kn": 3}),
    (Bolts, LAP | {"layout": "outer_plates", "plate_mm": 8, "angle_deg": 60, "loaded_edge_mm": 150}),
    (BuiltUpBeam, C24 | {
        "span_m": 6, "width_mm": 150, "layer_depth_mm": 150, "slot_depth_mm": 30, "dowel_thickness_mm": 12,
        "roof": LIGHT | {"spacing_m": 3},
    }),
    (TaperedBeam, C24 | {
        "span_m": 12, "width_mm": 140, "support_depth_mm": 500, "slope": 0.06, "bearing_length_mm": 200,
        "brace_spacing_m": 1.5, "reinforcement_ratio": 0.01, "roof": LIGHT | {"spacing_m": 4},
    }),
]  # fmt: skip
OTHERS = [
    (Nails, C24 | {
        "layout": "single", "force_kn": 4, "diameter_mm": 4, "length_mm": 120, "thickness_mm": 40,
        "second_thickness_mm": 60, "spacing_mm": 60, "rows": 2, "per_row": 3,
    }),
    (PlasticBar, {
        "plastic": "SVAM", "width_mm": 30, "depth_mm": 60, "compression_kn": 25, "moment_knm": 1,
        "shear_kn": 2, "buckling_length_m": 1,
    }),
    (CorrugatedSheet, {
        "plastic": "polyester", "wave_height_mm": 54, "wave_pitch_mm": 200, "thickness_mm": 2.5, "span_m": 1,
        "roof": ROOF | WIND,
    }),
    (AirTube, {
        "radius_m": 0.25, "inner_pressure_pa": 40000, "moment_knm": 0.6, "compression_kn": 1,
        "buckling_length_m": 4, "weft_stiffness_kn_per_m": 600, "design_warp_strength_kn_per_m": 20,
        "design_weft_strength_kn_per_m": 14,
    }),
]  # fmt: skip
MORE = (
    "span_m", "length_m", "spacing_m", "snow_pa", "roofing_pa", "wind_pa", "wind_speed_mps", "force_kn",
    "design_load_kn_per_m", "line_load_kn_per_m", "brace_spacing_m", "compression_kn", "moment_knm",
    "buckling_length_m",
)  # fmt: skip
LESS = ("width_mm", "depth_mm", "thickness_mm", "layer_depth_mm", "support_depth_mm")


@pytest.mark.parametrize(("kind", "keys"), MEMBERS)
def test_the_printed_steps_give_the_printed_results(kind, keys, assert_follows):
    assert assert_follows(kind(**keys).calculate()) > 10


@pytest.mark.parametrize(("kind", "keys"), MEMBERS + OTHERS)
@settings(max_examples=12)
@given(st.data())
def test_more_load_or_span_or_less_section_never_turns_a_failure_into_a_pass(kind, keys, data):
    """One key is walked from far on the safe side to far on the other, with another one set at random."""
    own = [key for key in (*MORE, *LESS) if key in keys]
    walked, other = data.draw(st.permutations(own))[:2]
    keys = keys | {other: keys[other] * data.draw(st.floats(0.85, 1.25))}
    factors = sorted(data.draw(st.lists(st.floats(0.7, 1.7), min_size=5, max_size=5)), reverse=walked in LESS)
    verdicts = [kind(**keys | {walked: keys[walked] * factor}).calculate().passes for factor in factors]
    assert False not in verdicts or True not in verdicts[verdicts.index(False) :]


def test_an_ordinary_braced_joist_passes_with_no_further_keys():
    assert Beam(**JOIST).calculate().passes


def test_a_stated_lasting_load_replaces_the_usual_share():
    sheet = Beam(**JOIST, lasting_load_kn_per_m=1.6).calculate()
    assert sheet.state("deflection with creep").demand == pytest.approx(
        1.6 * sheet.state("deflection").demand
    )


def test_swapped_loads_are_refused():
    with pytest.raises(ValueError, match="swapped"):
        Beam(**JOIST | {"design_load_kn_per_m": 1.6, "service_load_kn_per_m": 2.2})


@pytest.mark.parametrize(
    ("change", "gap"),
    [({"pitch_deg": 40}, "wind on a steep roof"), ({"roofing_pa": 150}, "wind on a light roof")],
)
def test_a_stout_rafter_of_a_steep_or_light_roof_waits_for_its_wind(change, gap):
    keys = SLOPING | ROOF | {"span_m": 2} | change
    sheet = Rafter(**keys).calculate()
    assert (sheet.passes, [each.name for each in sheet.gaps]) == (None, [gap])
    assert Rafter(**keys, **WIND).calculate().passes


def test_uplift_bends_a_rafter_and_pulls_on_its_supports():
    wind = {"wind_pa": 600, "height_factor": 1.5, "suction_coefficient": -1.2, "hold_down_kn": 1}
    loads = {"pitch_deg": 20, "snow_pa": 400, "dead_load_kn_per_m": 0.2}
    sheet, cos = Rafter(**SLOPING, **loads, **wind).calculate(), math.cos(math.radians(20))
    square = 0.6 * 1.5 * 1.2 * 0.9 - 0.9 * 0.2 * cos**2
    state = sheet.state("bending under uplift")
    assert state.demand == pytest.approx(square * (3.5 / cos) ** 2 / 8 * 1e6 / (50 * 175**2 / 6))
    assert state.capacity == pytest.approx(0.9 * 24 / 1.3)
    assert sheet.state("hold-down").passes is False


def test_wind_bends_a_purlin_about_its_strong_axis_alone():
    keys = SLOPING | {"width_mm": 100, "pitch_deg": 60, "snow_pa": 800, "dead_load_kn_per_m": 0.3}
    sheet = Purlin(**keys, wind_pa=500, height_factor=1, pressure_coefficient=0.8).calculate()
    about_y, about_z = (1e6 * 3.5**2 / 8 * load for load in (0.33 / 2 + 0.36, 0.33 * math.sqrt(3) / 2))
    stress = about_y / (100 * 175**2 / 6) + 0.7 * about_z / (175 * 100**2 / 6)
    assert sheet.state("bending with wind").demand == pytest.approx(stress)


def test_a_deep_column_in_bending_tips_over():
    keys = POST | {"width_mm": 75, "depth_mm": 400, "force_kn": 5, "length_m": 6, "slenderness_limit": 300}
    sheet = Column(**keys | {"line_load_kn_per_m": 4}).calculate()
    assert sheet.state("compression with bending about z").passes
    assert (sheet.passes, sheet.governing.name) == (False, "lateral buckling")


def test_bolts_across_the_grain_wait_for_their_loaded_edge():
    across = LAP | {"second_angle_deg": 90, "force_kn": 12}
    assert Bolts(**across).calculate().gaps[0].keys == ("loaded_edge_mm", "depth_mm")
    sheet = Bolts(**across, loaded_edge_mm=60, depth_mm=200).calculate()
    least = sheet.state("splitting").demand
    assert 14 * 100 * math.sqrt(least / (1 - least / 200)) * 0.8 / 1.3 == pytest.approx(12e3)
    assert sheet.passes is False


def test_bolts_too_close_together_fail():
    assert Bolts(**LAP | {"spacing_mm": 40, "force_kn": 5}).calculate().governing.name == "spacing"


def test_snow_heavier_than_the_inner_pressure_fails_an_air_shell():
    shell = {
        "shape": "cylinder",
        "span_m": 15,
        "rise_m": 4,
        "snow_pa": 1600,
        "wind_pa": 400,
        "height_factor": 1,
    }
    strengths = {"design_warp_strength_kn_per_m": 50, "design_weft_strength_kn_per_m": 50}
    sheet = AirShell(**shell, **strengths, service_life_years=50, inner_pressure_pa=400).calculate()
    assert (sheet.governing.name, sheet.utilisation) == (
        "snow on the crown",
        pytest.approx(1600 * 15 / 32 / 400),
    )


def test_a_deep_plastic_bar_in_bending_waits_for_its_length():
    bar = {"plastic": "SVAM", "width_mm": 10, "depth_mm": 100, "moment_knm": 2, "shear_kn": 2}
    assert PlasticBar(**bar).calculate().passes is None
    assert PlasticBar(**bar, buckling_length_m=3).calculate().passes is False


LOW_PITCH = SLOPING | {"span_m": 4, "spacing_m": 1, "pitch_deg": 10, "snow_pa": 500, "roofing_pa": 260}


@pytest.mark.parametrize(
    "known",
    [
        {"height_m": 40, "terrain": "I"},
        {"height_factor": 2.5},
        {"suction_coefficient": -3},
        {"hold_down_kn": 0.1},
    ],
)
def test_the_trial_wind_meets_the_roof_as_it_is_described(known):
    assert Rafter(**LOW_PITCH).calculate().passes
    rafter = Rafter(**LOW_PITCH | {"hold_down_kn": 0.6} | known)
    assert (rafter.calculate().passes, rafter.idle_keys().keys() & known.keys()) == (None, set())
    assert Rafter(**LOW_PITCH, hold_down_kn=0.6).calculate().state("hold-down").passes


@pytest.mark.parametrize("span_m", [3.7, 3.75, 3.8, 3.85, 3.9, 3.95])
def test_leaving_the_wind_out_gives_no_pass_that_the_highest_zone_would_not(span_m):
    keys = SLOPING | ROOF | {"pitch_deg": 35, "roofing_pa": 250, "span_m": span_m, "deflection_limit": 300}
    is_held = Rafter(**keys, wind_pa=600, height_m=10).calculate().passes
    assert bool(Rafter(**keys).calculate().passes) == is_held


def test_the_quasi_permanent_snow_of_the_dbn_creeps():
    keys = SLOPING | {"service_class": 3, "pitch_deg": 0, "snow_pa": 1800, "dead_load_kn_per_m": 0.3}
    per_load = 5 / 384 * 3500**4 / (11000 * 50 * 175**3 / 12)
    finals = [
        Rafter(**keys | own).calculate().state("final deflection") for own in ({}, {"lasting_snow_share": 0})
    ]
    loads = [3 * (0.3 + 0.9 * (0.4 * 1.8 - 0.16)), 3 * 0.3 + 0.49 * 0.9 * 1.8]
    assert [each.demand / per_load for each in finals] == pytest.approx(loads)


@pytest.mark.parametrize("service_class", [1, 2, 3])
def test_a_beam_that_holds_with_the_assumed_lasting_load_keeps_its_final_limit_under_any(service_class):
    keys = JOIST | {"service_class": service_class}
    assumed = Beam(**keys).calculate().state("deflection with creep")
    worst = Beam(**keys, lasting_load_kn_per_m=1.6).calculate().state("final deflection")
    assert worst.utilisation <= assumed.utilisation


@pytest.mark.parametrize(("diameter_mm", "along_mm", "across_mm"), [(4, 20, 28), (5, 25, 50)])
def test_nails_keep_further_from_an_edge_that_they_pull_towards(diameter_mm, along_mm, across_mm):
    keys = C24 | {"layout": "single", "force_kn": 2, "diameter_mm": diameter_mm, "length_mm": 120}
    keys |= {"thickness_mm": 50, "second_thickness_mm": 80, "spacing_mm": 70}
    sheets = [Nails(**keys | own).calculate() for own in ({}, {"loaded_edge_mm": 120})]
    assert [sheet.state("edge distance").demand for sheet in sheets] == [along_mm, across_mm]
