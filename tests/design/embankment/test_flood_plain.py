"""Berm, slabs, track and the embankment as a whole."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadatlas.design.calculation import Calculation
from loadatlas.design.embankment.berm import Berm
from loadatlas.design.embankment.flood_plain import Embankment, standard_slopes
from loadatlas.design.embankment.slabs import Revetment
from loadatlas.design.embankment.track import Track
from loadatlas.stats.errors import RefusalError

WAVES = {"wave_height_m": 0.87, "wave_length_m": 10.43}
FLOOD = WAVES | {
    "flood_level_m": 104, "wind_speed_mps": 16, "wind_angle_deg": 30, "fetch_m": 2500, "roughness": 0.9,
    "setup_coefficient": 6e-6, "freeboard_m": 0.25,
}  # fmt: skip
SOIL = {
    "cohesion_kpa": 30,
    "friction_deg": 25,
    "unit_weight_kn_m3": 19.5,
    "particle_unit_weight_kn_m3": 26.8,
    "moisture": 0.2,
}
BANK = {
    "ground_level_m": 100, "shoulder_level_m": 112, "flood": FLOOD, "fill": SOIL, "foundation": SOIL,
    "track": {"tracks": 1, "category": "I", "sleepers": "concrete", "rail": "R65"},
    "drawdown": {"gradient": 0.05, "capillary_rise_m": 0.6},
}  # fmt: skip


@pytest.fixture(scope="module")
def bank():
    return Embankment(**BANK).calculate()


def test_berm_level():
    sheet = Berm(**FLOOD, ground_level_m=100, slope_ratio=2, berm_level_m=106).calculate()
    assert sheet.value("Wind set-up") == pytest.approx(0.0283, abs=1e-4)
    assert (sheet.value("Wave run-up"), sheet.value("Required berm level")) == pytest.approx(
        (1.632, 106.110), abs=5e-4
    )
    assert sheet.utilisation == pytest.approx(6.110 / 6, abs=1e-4)
    assert sheet.governing.reconstructed


def test_the_thinnest_allowed_slab_governs_under_small_waves():
    sheet = Revetment(**WAVES, slope_ratio=2).calculate()
    assert sheet.value("Slab thickness against waves") == pytest.approx(0.0941, abs=5e-5)
    assert sheet.state("slab thickness").demand == 0.12


def test_the_filter_formula_in_its_decimal_form():
    sizes = {"d10_mm": 5, "d30_mm": 14, "d50_mm": 20, "d60_mm": 27, "least_d30_mm": 10, "soil_d50_mm": 0.1}
    sheet = Revetment(**WAVES, slope_ratio=2, filter=sizes | {"psi": 0.25}).calculate()
    assert sheet["t_req"] == pytest.approx(10.94 * 0.02 * math.log10(50), rel=5e-4)


def test_a_poorly_graded_filter_fails_its_rule():
    sizes = {
        "d10_mm": 10,
        "d30_mm": 15,
        "d50_mm": 22,
        "d60_mm": 25,
        "least_d30_mm": 10,
        "soil_d50_mm": 0.1,
        "psi": 0.2,
    }
    sheet = Revetment(**WAVES, slope_ratio=2, filter=sizes).calculate()
    assert (sheet.governing.name, sheet.utilisation) == ("filter grading, lower limit", 2)


@pytest.mark.parametrize(
    ("granular", "tracks", "widths_m"),
    [
        (True, 1, (6.0, 5.8, 5.2, 5.0)),
        (True, 2, (10.1, 9.9, 9.3, 9.1)),
        (False, 1, (7.0, 6.5, 6.0, 5.5)),
        (False, 2, (11.1, 10.6, 10.1, 9.6)),
    ],
)
def test_formation_widths_follow_the_printed_table(granular, tracks, widths_m):
    lines = (
        Track(tracks=tracks, sleepers="timber", category=c, granular_soil=granular)
        for c in ("I", "II", "III", "IV")
    )
    assert [track.formation_m(Calculation()) for track in lines] == pytest.approx(widths_m)


@pytest.mark.parametrize(
    ("tracks", "sleepers", "pressures_kpa", "widths_m"),
    [
        (1, "timber", (14.9, 14.1, 14.0), (5.0, 4.7, 4.4)),
        (1, "concrete", (15.9, 15.1, 15.1), (5.0, 4.7, 4.4)),
        (1, "slab", (21.0, 21.0, 21.0), (4.3, 4.3, 4.3)),
        (2, "timber", (16.1, 15.4, 14.3), (9.1, 8.8, 8.5)),
        (2, "concrete", (17.1, 16.4, 15.8), (9.1, 8.8, 8.5)),
        (2, "slab", (21.0, 21.0, 20.8), (8.4, 8.4, 8.4)),
    ],
)
def test_track_loads_follow_the_printed_table(tracks, sleepers, pressures_kpa, widths_m):
    for rail, *printed in zip(("R75", "R65", "R50"), pressures_kpa, widths_m, strict=True):
        assert Track(tracks=tracks, sleepers=sleepers, rail=rail).own_load(Calculation()) == pytest.approx(
            printed
        )


def test_train_and_track_as_a_column_of_fill(bank):
    assert bank.value("Equivalent column of fill") == pytest.approx(5.451, abs=5e-4)


def test_submerged_fill_has_the_buoyant_weight_of_its_particles(bank):
    voids = 26.8 * 1.2 / 19.5 - 1
    assert bank.value("Saturated unit weight of fill") - 9.81 == pytest.approx((26.8 - 9.81) / (1 + voids))


def test_the_section_has_its_berm_at_the_required_level(bank):
    shoulder = 2 * 6.110 + 6 + 1.5 * 5.890
    assert bank.ground.surface.x[:5] == pytest.approx([0, 12.22, 18.22, shoulder, shoulder + 7], abs=2e-3)
    assert bank.ground.surface.y[:5] == pytest.approx([100, 106.110, 106.110, 112, 112], abs=1e-3)


def test_the_lower_of_the_two_methods_governs(bank):
    assert bank.slips.keys() == {"Bishop", "Shakhunyants"}
    assert bank.utilisation == 1.2 / min(slip.factor for slip in bank.slips.values())


def test_a_wider_berm_helps_and_tested_soils_need_less(bank):
    tested = SOIL | {"tested": True}
    wider = Embankment(**BANK | {"fill": tested, "foundation": tested}, berm_width_m=12).calculate()
    assert wider.critical.factor > bank.critical.factor
    assert wider.value("Required safety factor") == 1.1


@pytest.mark.parametrize("height_m", [5, 3])
def test_waves_or_a_flood_over_the_shoulder_are_a_result(height_m):
    sheet = Embankment(**BANK | {"shoulder_level_m": 100 + height_m}).calculate()
    assert sheet.state("shoulder above the waves").utilisation == pytest.approx(6.110 / height_m, abs=1e-3)
    assert not sheet.passes


@pytest.mark.parametrize(
    ("height_m", "berm_depth_m", "upper", "lower"),
    [
        (14, 8, [(6, 1.5), (2, 1.75)], [(6, 2)]),
        (14.5, 8, [(6, 1.5), (2, 1.75)], [(6.5, 2)]),
        (15, 8, [(6, 1.5), (2, 1.75)], [(6, 2), (1, 2.25)]),
        (22, 15, [(6, 1.5), (6, 1.75), (3, 2)], [(3, 2), (4, 2.25)]),
    ],
)
def test_standard_slopes(height_m, berm_depth_m, upper, lower):
    assert standard_slopes(height_m, berm_depth_m) == (upper, lower)


@given(st.floats(1, 40), st.floats(0, 0.95))
def test_standard_slopes_reach_the_ground_and_are_flat_where_flooded(height_m, share):
    upper, lower = standard_slopes(height_m, share * height_m)
    assert sum(height for height, _ in upper + lower) == pytest.approx(height_m)
    assert min(ratio for _, ratio in lower) >= 2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"flood": FLOOD | {"flood_level_m": 4}}, "same datum"),
        ({"berm_level_m": 113}, "above shoulder_level_m"),
        ({"flood": FLOOD | {"wave_length_m": 3}}, "breaks"),
        ({"shoulder_level_m": 12}, "shoulder_level_m lies -88"),
        ({"fill": {"cohesion_kpa": 30, "friction_deg": 25, "unit_weight_kn_m3": 19}}, "saturated weight"),
        ({"fill": SOIL | {"unit_weight_kn_m3": 33}}, "no voids"),
    ],
)
def test_impossible_embankments_are_refused_by_name(change, message):
    with pytest.raises(RefusalError, match=message):
        Embankment(**BANK | change).calculate()
