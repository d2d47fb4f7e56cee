import math
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from loadatlas.stats.errors import RefusalError

FLAT = {"roof": "flat", "pitch_deg": None}
VAULT = {"roof": "vault", "pitch_deg": None, "rise_m": 3}
CRANE = {"capacity_kn": 200, "bridge_kn": 240, "trolley_kn": 60, "span_m": 16.5, "approach_m": 1.1}
CRANE |= {"rail_height_m": 6, "wheel_base_m": 4.4, "side_force_kn": 10}
FLOOR = {"use": "office", "level_m": 3, "weight_pa": 3000, "load_factor": 1.1}
OWN_ROOF_WIND = {
    f"wind_{key}": -0.5 for key in ("vault_windward", "vault_crown", "vault_leeward", "roof_along")
}


def strips(loads, title):
    """Start, end and μ at both, of each strip of a snow case, in one flat list."""
    (case,) = (case for case in loads.cases if case.title == title)
    return [
        each for z in case.zones for each in (*(z.second_m if z.along_second else z.first_m), *z.coefficients)
    ]


@pytest.mark.parametrize(
    ("code", "building", "title", "expected"),
    [
        ("dbn", {"pitch_deg": 42.5, "height_m": 14}, "Even snow", [0, 18, 0.5, 0.5]),
        ("dbn", {}, "Snow only on the left", [0, 9, 1, 1]),
        (
            "dbn",
            {"ridge_walkway": True},
            "Snow held by the ridge walkway",
            [0, 4.5, 0.6, 0.6, 4.5, 13.5, 1.4, 1.4, 13.5, 18, 0.6, 0.6],
        ),
        ("dbn", VAULT, "Even snow", [0, 18, 0.75, 0.75]),
        ("dbn", VAULT, "Uneven snow, heavier on the right", [0, 9, 1, 0, 9, 18, 0, 2]),
        ("dbn", VAULT | {"rise_m": 9}, "Even snow", [9 - 6.8944, 9 + 6.8944, 0.4, 0.4]),
        (
            "dbn",
            {"spans": 2},
            "Drifts in the valleys",
            [0, 4.5, 0.6, 0.6, 4.5, 13.5, 1.4, 1.4, 13.5, 18, 0.6, 0.6],
        ),
        (
            "dbn",
            VAULT | {"spans": 2},
            "Drifts in the valleys",
            [0, 4.5, 1, 0, 4.5, 9, 0, 2, 9, 13.5, 2, 0, 13.5, 18, 0, 1],
        ),
        (
            "dbn",
            FLAT | {"parapet_m": 1.67},
            "Drifts at the side parapets",
            [0, 3.34, 2, 1, 3.34, 14.66, 1, 1, 14.66, 18, 1, 2],
        ),
        # 1 + (0.5·6 + 0.5·18)/6 = 3, which the step's height does not cut.
        (
            "dbn",
            FLAT | {"steps": [{"side": "left", "height_m": 6, "upper_length_m": 6}]},
            "Drift at the left step",
            [0, 12, 3, 0, 12, 18, 0, 0],
        ),
        # 2h/S0 = 2 cuts it, and the drift lengthens to 5h.
        (
            "dbn",
            FLAT | {"steps": [{"side": "right", "height_m": 1.67, "upper_length_m": 30}]},
            "Drift at the right step",
            [0, 9.65, 0, 0, 9.65, 18, 0, 2],
        ),
        ("eurocode", {"pitch_deg": 45, "snow_fence": True}, "Even snow", [0, 18, 0.8, 0.8]),
        (
            "eurocode",
            {"spans": 2, "pitch_deg": 15},
            "Drifts in the valleys",
            [0, 4.5, 0.8, 0.8, 4.5, 9, 0.8, 1.2, 9, 13.5, 1.2, 0.8, 13.5, 18, 0.8, 0.8],
        ),
        (
            "eurocode",
            VAULT | {"rise_m": 1.8},
            "Uneven snow, heavier on the right",
            [0, 4.5, 0, 0.6, 4.5, 9, 0.6, 0, 9, 13.5, 0, 1.2, 13.5, 18, 1.2, 0],
        ),
        (
            "eurocode",
            FLAT | {"parapet_m": 1.2525},
            "Drifts at the end parapets",
            [0, 5, 1.5, 0.8, 5, 43, 0.8, 0.8, 43, 48, 0.8, 1.5],
        ),
        # μ_w = (6 + 18)/8 = 3, and sliding adds 0.8·6/8.
        (
            "eurocode",
            FLAT | {"steps": [{"side": "left", "height_m": 4, "upper_length_m": 6, "upper_pitch_deg": 30}]},
            "Drift at the left step",
            [0, 8, 3.6, 0.8, 8, 18, 0.8, 0.8],
        ),
    ],
)
def test_snow_lies_as_the_code_draws_it(load, assert_follows, code, building, title, expected):
    loads = load(code, top={"leave_out": ["wind"]}, **building)
    assert strips(loads, title) == pytest.approx(expected, abs=1e-3)
    assert assert_follows(loads.calculation) >= 6


def test_low_parapets_and_steps_gather_no_dbn_drift(load):
    loads = load(**FLAT, parapet_m=0.8, steps=[{"side": "back", "height_m": 0.8, "upper_length_m": 20}])
    assert not [case for case in loads.cases if "Drift" in case.title]


@st.composite
def shapes(draw):
    code, roof = (
        draw(st.sampled_from(["dbn", "eurocode"])),
        draw(st.sampled_from(["flat", "monopitch", "gable", "vault"])),
    )
    width, pitch = draw(st.floats(8, 30)), draw(st.floats(0, 50)) if roof in ("monopitch", "gable") else None
    spans = draw(st.integers(1, 3)) if code == "dbn" and roof in ("gable", "vault") else 1
    rise = draw(st.floats(0.11, 0.49)) * width / spans if roof == "vault" else None
    above = rise or width / spans * math.tan(math.radians(pitch or 0)) / (2 if roof == "gable" else 1)
    height = above + draw(st.floats(2, 14))
    sizes = {"length_m": draw(st.floats(12, 60)), "width_m": width, "height_m": height}
    own = OWN_ROOF_WIND if (code, roof) == ("eurocode", "vault") else {}
    keys = {"roof": roof, "pitch_deg": pitch, "rise_m": rise, "spans": spans, "dynamic_factor": 1}
    return code, own, sizes | keys | {"frame_spacing_m": draw(st.floats(3, 9))}


@given(shapes())
@settings(max_examples=30, deadline=None, derandomize=True)
def test_wind_zones_close_the_building_and_frames_carry_all_of_the_snow(load, shape):
    code, own, building = shape
    loads = load(code, top={"coefficients": own}, **building)
    building = loads.structure.building
    plan = building.length_m * building.width_m
    for case in (case for case in loads.cases[::2] if case.family == "wind"):
        # One pressure on a closed surface leaves only the force on its plan.
        panels = case.panels(building)
        closed = [sum(panel.area_m2 * panel.direction[axis] for panel in panels) for axis in range(3)]
        assert closed == pytest.approx([0, 0, -plan], abs=1e-3)
    for case in (case for case in loads.cases if case.family == "snow"):
        carried = sum(
            row.size_kn * (row.last - row.first + 1) for row in loads.frames if row.case == case.name
        )
        assert carried == pytest.approx(-case.resultant_kn(building)[2], rel=1e-4, abs=1e-3)


def test_the_weight_of_a_sloping_roof_is_counted_on_its_slope(load):
    loads = load(frame_spacing_m=6)
    assert loads.cases[1].resultant_kn(loads.structure.building) == pytest.approx(
        (0, 0, -0.54 * 48 * 18 / 0.927184)
    )
    rows = [(row.first, row.last, row.loads[0].values_kn_m[0]) for row in loads.frames if row.case == "G1"]
    assert rows == [(1, 1, 1.62), (2, 8, 3.24), (9, 9, 1.62)]


def test_wind_pushes_a_building_downwind(load):
    loads = load()
    forces = {c.wind_from: c.resultant_kn(loads.structure.building) for c in loads.cases if c.wind_from}
    assert forces["left"][0] == pytest.approx(-forces["right"][0])
    assert forces["front"][1] == pytest.approx(-forces["back"][1])
    # Two bands of wall with 0.8 + 0.5, and slopes that rise 3.636 m with 0.4 − 0.22.
    assert forces["left"][0] == pytest.approx(
        48e-3 * (1.3 * (168 * 5 + 205.02 * 2.204) + 0.1798 * 260.82 * 3.636), rel=1e-3
    )


@pytest.mark.parametrize(
    ("code", "keys", "expected"),
    [
        ("dbn", {"openings": "small"}, [0.2, -0.2]),
        ("dbn", {"openings": None}, [0, 0.2, -0.2]),
        ("dbn", {"open_side": "left"}, [0, 0.8]),
        ("dbn", {"open_side": "right"}, [0, -0.5]),
        ("eurocode", {"open_side": "front"}, [0.2, -0.3, -0.9 * 1.2]),
    ],
)
def test_each_internal_pressure_makes_a_case(load, code, keys, expected):
    roofs = [case.zones[0] for case in load(code, **keys).cases if case.wind_from == "left"]
    assert [zone.internal_pa / zone.base_pa for zone in roofs[: len(expected)]] == pytest.approx(expected)


def test_a_tall_windward_wall_takes_the_eurocode_s_reference_heights(load):
    loads = load("eurocode", **FLAT, length_m=10, width_m=20, height_m=40, dynamic_factor=0.9)
    zones = next(case for case in loads.cases if case.wind_from == "left").zones
    bands = [(zone.second_m, zone.level_m) for zone in zones if zone.label == "D"]
    assert bands == [(band, band[1]) for band in pairwise((0, 10, 20, 30, 40))]
    assert zones[0].base_pa / zones[0].internal_pa == pytest.approx(0.9 / 0.2)


@pytest.mark.parametrize(
    ("side", "expected"),
    [
        ("left", {"F": -0.9, "G": -0.8, "H": -0.3}),
        ("right", {"F": -2.5, "G": -1.3, "H": -0.9}),
        ("front", {"F_low": -1.6, "G": -1.9, "F_up": -2.4, "H": -0.8, "I": -0.7}),
        ("back", {"F_low": -1.6, "G": -1.9, "F_up": -2.4, "H": -0.8, "I": -0.7}),
    ],
)
def test_a_mono_pitch_roof_takes_table_7_3_with_its_low_eaves_on_the_left(load, side, expected):
    loads = load("eurocode", roof="monopitch", pitch_deg=15)
    case = next(case for case in loads.cases if case.wind_from == side)
    roof = {zone.label: zone for zone in case.zones if zone.surface == "roof"}
    assert {label: zone.coefficients[0] for label, zone in roof.items()} == pytest.approx(expected)
    # e is 21.68 m across the building and 18 m along it.
    edge = {"left": (0, 2.168), "right": (15.832, 18)}.get(side, (13.5, 18))
    assert roof["F" if "F" in roof else "F_up"].first_m == pytest.approx(edge)


def test_a_small_area_takes_the_local_coefficients(load):
    zones = next(
        case for case in load("eurocode", **FLAT, wind_area_m2=10**0.5).cases if case.wind_from
    ).zones
    assert zones[0].coefficients[0] == pytest.approx((-1.8 - 2.5) / 2)


def test_a_mountain_site_raises_dbn_snow_and_wind(load, assert_follows):
    high = load(elevation=1000)
    assert (high.summary.roof_snow_limit_pa, high.summary.wind_limit_pa) == pytest.approx(
        (1.7 * 1736.8, 539.9), abs=0.1
    )
    assert_follows(high.calculation)


def test_the_altitude_factor_raises_a_drift_as_it_does_even_snow(load):
    loads = load(**FLAT, parapet_m=1.67, elevation=1000)
    (drift,) = (case for case in loads.cases if case.title == "Drifts at the side parapets")
    assert drift.zones[0].values_pa[0] == pytest.approx(2 * 1670 * 1.7)


def test_the_walls_of_a_mono_pitch_building_take_the_suction_of_its_high_eaves(load):
    loads = load(roof="monopitch", width_m=10, height_m=10, pitch_deg=30)
    zones = next(case for case in loads.cases if case.wind_from == "right").zones
    assert {zone.coefficients[0] for zone in zones if zone.label == "leeward"} == {-0.6}


def test_what_would_have_been_guessed_is_warned_of(load):
    warnings = " ".join(load(elevation=None).calculation.warnings)
    assert "consequence_class" in warnings
    assert "elevation_m" in warnings
    assert load(top={"consequence_class": "CC2"}).calculation.warnings == []


def largest(loads, effects, situation="ultimate"):
    sums = (
        sum(factor * effects.get(case, 0) for case, factor in each.factors.items())
        for each in loads.combinations
        if each.situation == situation
    )
    return max(sums)


def test_a_crane_hall_combines_by_rank_with_its_importance_factor(load, assert_follows):
    loads = load(cranes=[CRANE], partial_snow=False, top={"consequence_class": "CC3", "category": "А"})
    effects = {"G1": 12 * 540 / 627, "C1.1": 70 / 1.1, "W1": 40 / 1.035, "S2": 25 / 1.04}
    assert largest(loads, effects) == pytest.approx(1.25 * 135.5)
    crane = next(case for case in loads.cases if case.name == "C1.1")
    assert crane.resultant_kn(loads.structure.building) == pytest.approx((20, 0, -500))
    assert crane.points[0].force_kn[2] == pytest.approx(-181.33, abs=0.01)
    assert crane.points[0].at_m == (0.75, 24, 6)
    assert_follows(loads.calculation)


@pytest.mark.parametrize(
    ("use", "expected"), [("archive", 40 + 30 + 0.9 * 20), ("office", 40 + 0.9 * 30 + 0.7 * 20)]
)
def test_a_floor_load_that_lasts_in_full_is_long_term(load, use, expected):
    loads = load(floors=[FLOOR | {"use": use}])
    assert largest(loads, {"Q1": 40 / 1.2, "W1": 30 / 1.035, "S1": 20 / 1.04}) == pytest.approx(
        1.05 * expected
    )


def test_eurocode_combinations_let_each_load_lead_and_the_weight_relieve(load):
    loads = load("eurocode", floors=[FLOOR | {"use": "B"}], top={"consequence_class": "CC3"})
    effects = {"G1": 10, "S1": 20, "W1": 30, "Q1": 40}
    assert largest(loads, effects) == pytest.approx(1.1 * (13.5 + 1.5 * (0.5 * 20 + 30 + 0.7 * 40)))
    assert largest(loads, {"G1": -10, "W1": 30}) == pytest.approx(-10 + 1.1 * 45)
    assert largest(loads, effects, "service") == pytest.approx(10 + 0.5 * 20 + 30 + 0.7 * 40)
    assert largest(loads, effects, "frequent") == pytest.approx(10 + 0.5 * 40)
    assert largest(loads, effects, "quasi-permanent") == pytest.approx(10 + 0.3 * 40)
    assert loads.summary.roof_dead_design_pa == pytest.approx(1.35 * 540)
    assert "raised" in loads.calculation.warnings[0]


def test_alternatives_never_add_and_snow_never_meets_summer(load):
    loads = load(
        snow=400, combine_temperature=True, floors=[FLOOR, FLOOR | {"level_m": 6}], partial_snow=False
    )
    assert {"R1", "T1", "T2"} <= {case for each in loads.combinations for case in each.factors}
    for each in loads.combinations:
        letters = [case[0] for case in each.factors]
        assert max(letters.count("S") + letters.count("R"), letters.count("W"), letters.count("T")) <= 1
        assert letters.count("Q") in (0, 2)
        assert not ("S" in letters and "T1" in each.factors)
    assert [case.temperature_change_c for case in loads.cases[-2:]] == [28, -35]


def test_steel_in_the_sun_warms_further(load):
    changes = [case.temperature_change_c for case in load(absorptance=0.8).cases[-2:]]
    assert changes == pytest.approx([28 + 8 + 0.05 * 0.8 * 890 * 0.7, -20 - 4 - 15])


@pytest.mark.parametrize(
    "building",
    [
        {"ridge_walkway": True},
        VAULT | {"steps": [{"side": "left", "height_m": 1, "upper_length_m": 30}]},
        VAULT | {"spans": 2},
        {"spans": 3, "parapet_m": 2, "open_side": "left", "openings": "small"},
    ],
)
def test_every_unchecked_coefficient_is_marked_and_can_be_replaced(load, building):
    building = building | {"partial_snow": False}
    loads = load(**building)
    unchecked = [each for each in loads.coefficients if each.status == "unchecked"]
    assert {each.quantity for each in unchecked} <= {
        line.quantity for line in loads.calculation.lines if line.unchecked
    }
    assert len(unchecked) > 10
    # A limit or a threshold has an effect only once it passes the building's own value.
    passing = {"vault_least": 0.9, "vault_most": 0.5, "steepest_deg": 20, "parapet_most": 1.5, "use_pa": 2000}
    passing |= {"from_deg": 25, "to_deg": 21, "from_rise": 0.5, "from_m": 3, "step_most": 1, "longest_m": 2}
    for each in unchecked:
        # The step is full whatever share of the higher roof's snow reaches it.
        if each.key not in ("wind_edge_strip_m", "snow_left_step_upper"):
            value = next((v for end, v in passing.items() if each.key.endswith(end)), 0.9 * each.value)
            value = {"wind_relief": 1.1}.get(each.key, value)
            changed = load(top={"coefficients": {each.key: value}}, **building)
            assert [case.zones for case in changed.cases] != [case.zones for case in loads.cases], each.key


def test_a_threshold_that_leaves_a_case_out_is_shown_and_can_be_moved(load):
    usual = load(pitch_deg=18)
    assert not [case for case in usual.cases if "Uneven" in case.title]
    assert {each.key: each.status for each in usual.coefficients}["snow_uneven_from_deg"] == "unchecked"
    wider = load(pitch_deg=18, top={"coefficients": {"snow_uneven_from_deg": 15}})
    assert strips(wider, "Uneven snow, heavier on the right") == [0, 9, 0.75, 0.75, 9, 18, 1.25, 1.25]


@pytest.mark.parametrize(
    ("code", "keys", "reason"),
    [
        ("dbn", {"period_s": 0.3}, "C_d"),
        ("dbn", {"period_s": None}, "period_s is missing"),
        ("dbn", {"period_s": 2, "dynamic_factor": 1.3}, "dynamic analysis"),
        ("dbn", {"pitch_deg": 65, "height_m": 30}, "pitch in degrees is 65"),
        ("dbn", {"terrain": "0"}, "terrain"),
        ("dbn", {"layers": [{"weight_pa": 300}]}, "load_factor of layer 1"),
        ("dbn", VAULT | {"rise_m": 1}, "wind_vault_crown"),
        ("dbn", {"floors": [FLOOR | {"use": "garage"}]}, "garage"),
        ("dbn", {"top": {"coefficients": {"snow_leward": 1.3}}}, 'Did you mean "snow_leeward"'),
        ("dbn", {"top": {"coefficients": {"snow_even": -1}}}, "between 0 and 10"),
        ("eurocode", {"height_m": 16}, "c_s c_d"),
        ("eurocode", {"steps": [{"side": "left", "height_m": 3, "upper_length_m": 9}]}, "upper_pitch_deg"),
        ("eurocode", VAULT, "Figure 7.11"),
        ("eurocode", VAULT | {"spans": 2}, "several vaults"),
        ("eurocode", {"spans": 2}, "wind_later_spans"),
        ("eurocode", FLAT | {"width_m": 2}, "height over its depth"),
    ],
)
def test_what_the_rules_do_not_cover_is_refused_by_name(load, code, keys, reason):
    with pytest.raises(RefusalError, match=reason):
        load(code, **keys)


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"height_m": 3}, "rises 3.64 m"),
        ({"pitch_deg": None}, "needs pitch_deg"),
        ({"roof": "monopitch", "spans": 2}, "several spans"),
        ({"steps": [{"side": "front", "height_m": 3, "upper_length_m": 9}]}, "eaves_height_m"),
        ({"steps": [{"side": "left", "height_m": 3, "upper_length_m": 9, "upper_slope_m": 12}]}, "part of"),
        ({"cranes": [CRANE | {"span_m": 22.5}]}, "does not fit"),
        ({"top": {"category": "B"}}, "Б or В"),
    ],
)
def test_an_impossible_building_is_refused(load, keys, reason):
    with pytest.raises(ValidationError, match=reason):
        load(**keys)
