"""What withholds the pass of a slope, and what more height, load or steepness does to its verdict."""

from hypothesis import given, settings
from hypothesis import strategies as st

from loadatlas.design.embankment.slope.plain import Slope

STRONG = {"cohesion_kpa": 25, "friction_deg": 28, "unit_weight_kn_m3": 20}


def test_a_fill_that_would_slide_if_it_drained_slowly_waits_for_that_to_be_said(slope):
    def drawn_down(**own):
        water = {"flood_level_m": 10, "gradient": 0.01, "capillary_rise_m": 0} | own
        return slope(1, 35, {"saturated_unit_weight_kn_m3": 21}, slope_ratio=2.6, drawdown=water)

    assert drawn_down().gaps[0].keys == ("drawdown.drains_freely",)
    assert [drawn_down(drains_freely=each).passes for each in (None, True, False)] == [None, True, False]


def test_a_thin_weak_seam_withholds_a_narrow_pass():
    seam = {"cohesion_kpa": 2, "friction_deg": 10, "unit_weight_kn_m3": 20, "thickness_m": 0.5}
    sheet = Slope(height_m=10, slope_ratio=1.5, soil=[STRONG | {"thickness_m": 10}, seam, STRONG]).calculate()
    assert (sheet.passes, [gap.name for gap in sheet.gaps]) == (None, ["weak seam"])


def test_soil_that_ends_above_the_toe_withholds_the_pass(slope):
    assert slope(25, 28, {"thickness_m": 4}).passes is None


@settings(max_examples=6)
@given(
    st.sampled_from(["height_m", "surcharge_kpa", "slope_angle_deg"]), st.floats(1.05, 1.5), st.floats(4, 12)
)
def test_a_higher_steeper_or_more_loaded_slope_is_no_safer(slope, key, factor, cohesion_kpa):
    keys = {"height_m": 10, "surcharge_kpa": 15, "slope_angle_deg": 28}
    before, after = (slope(cohesion_kpa, 22, **keys | {key: keys[key] * each}) for each in (1, factor))
    assert after.utilisation > before.utilisation
    assert not (before.passes is False and after.passes)
