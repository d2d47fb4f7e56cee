"""A DBN hall in Sumy, and the appendices of "Single-Storey Steel Buildings, Part 3: Actions"."""

import pytest


def limits(loads, name):
    (case,) = (case for case in loads.cases if case.name == name)
    return [(zone, zone.values_pa[0] * case.factors.limit) for zone in case.zones]


@pytest.fixture(scope="module")
def sumy(load):
    return load()


def test_sumy_snow(sumy):
    assert sumy.summary.roof_snow_limit_pa == pytest.approx(1736.8)
    assert sumy.summary.roof_snow_serviceability_pa == pytest.approx(818.3)
    assert sumy.calculation["S_p"] == pytest.approx(508)
    assert [pa for _, pa in limits(sumy, "S2")] == pytest.approx([1302.6, 2171.0])
    assert [pa for _, pa in limits(sumy, "S3")] == pytest.approx([2171.0, 1302.6])


def test_sumy_wind(sumy):
    assert sumy.summary.wind_limit_pa == pytest.approx(269.9, abs=0.05)
    # Of a wall's bands, the highest is kept.
    across = {(zone.surface, zone.label): pa for zone, pa in limits(sumy, "W1")}
    assert across["left wall", "windward"] == pytest.approx(169.7, abs=0.1)
    assert across["right wall", "leeward"] == pytest.approx(-106.1, abs=0.1)
    assert across["roof", "windward"] == pytest.approx(-59.4, abs=0.1)
    assert across["roof", "leeward"] == pytest.approx(-108.0, abs=0.1)
    assert [pa for zone, pa in limits(sumy, "W3") if zone.surface == "roof"] == pytest.approx(
        [-188.9], abs=0.1
    )


def test_sumy_weight_and_its_sum_with_snow(sumy):
    summary = sumy.summary
    assert (summary.roof_dead_characteristic_pa, summary.roof_dead_design_pa) == pytest.approx((540, 627))
    assert sumy.calculation["S_G"] == pytest.approx(33.1, abs=0.05)
    assert summary.layers_factor == pytest.approx(0.954, abs=5e-4)
    assert sumy.calculation["q"] == pytest.approx(2989.6, abs=0.1)
    factors = next(each.factors for each in sumy.combinations if each.factors.keys() == {"G0", "G1", "S2"})
    on_plan = factors["G1"] * 540 / sumy.structure.building.cos_pitch + factors["S2"] * 1.25 * 1670
    assert on_plan == pytest.approx(2989.6, abs=0.1)


def test_eurocode_snow_below_a_higher_hall(load):
    step = {
        "side": "front",
        "height_m": 3,
        "eaves_height_m": 4.25,
        "upper_length_m": 10,
        "upper_pitch_deg": 8.5,
    }
    loads = load("eurocode", snow=650, length_m=40, width_m=25, height_m=6, pitch_deg=5.7, steps=[step])
    even, uneven, _, drift = (case for case in loads.cases if case.family == "snow")
    assert even.zones[0].values_pa == pytest.approx((520, 520))
    assert [zone.values_pa[0] for zone in uneven.zones] == pytest.approx([260, 520])
    lines = loads.calculation.lines
    assert [line.value for line in lines if line.symbol == "μ_0"] == pytest.approx([8.33, 5.88], abs=0.005)
    assert [line.value for line in lines if line.symbol == "l_s"] == pytest.approx([6.0, 8.5])
    assert drift.zones[0].values_pa == pytest.approx((2600, 520))
    assert drift.zones[0].second_m == (0, 8.5)


def test_eurocode_wind_on_the_gable_of_a_hall(load):
    loads = load("eurocode", length_m=60, width_m=32, height_m=8, pitch_deg=5.7)
    sheet = loads.calculation
    assert [sheet[each] for each in ("q_b", "k_r", "c_r", "q_p", "e")] == pytest.approx(
        [422.5, 0.2154, 0.7072, 661.8, 16], rel=2e-4
    )
    case = next(case for case in loads.cases if case.wind_from == "front")
    walls = {zone.label: zone for zone in case.zones if zone.surface.endswith("wall")}
    outer = [walls[label].coefficients[0] * walls[label].base_pa for label in "ABCDE"]
    assert outer == pytest.approx([-794, -529, -331, 463, -199], abs=0.5)
    assert [walls[label].first_m[1] - walls[label].first_m[0] for label in "ABC"] == pytest.approx(
        [3.2, 12.8, 44]
    )
    assert walls["D"].values_pa[0] == pytest.approx((0.7 - 0.2) * 661.8, abs=0.1)
