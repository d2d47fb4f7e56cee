import math

import pytest
from scipy.integrate import quad

from loadatlas.design.towers.cycles import Lifetime
from loadatlas.design.towers.fatigue.damage import fatigue_damage
from loadatlas.design.towers.response import respond
from loadatlas.design.towers.structure.parts import Segment, Shaft
from loadatlas.design.towers.tower import Bolts, Detail


def damages(tower, cycles):
    response = respond(tower)
    cycles = [*cycles, 0.0, 0.0][: len(response.modes)]
    found = fatigue_damage(response, [Lifetime("lock_in", each) for each in cycles])
    return response, {(each.detail, each.standard): each for each in found}


def stressed_to(stack, stress_mpa, **keys):
    factor = stress_mpa / respond(stack()).modes[0].stresses.across_mpa
    return stack(details=(Detail("weld", 0.0, 71, "1", factor, **keys),))


def test_five_per_cent_over_the_dbn_limit_lasts_about_a_year(stack):
    found = damages(stressed_to(stack, 1.05 * 64.95), [50 * 4e6])[1]["weld", "dbn"]
    assert found.life_years == pytest.approx((270e3 / math.log(1.05) - 440e3) / 4e6)


def test_a_dbn_curve_can_be_replaced(stack):
    found = damages(stressed_to(stack, 60, dbn_curve=(50, 300, 400)), [1e6])[1]["weld", "dbn"]
    assert found.allowed_cycles == pytest.approx(300e3 / math.log(1.2) - 400e3)


def test_the_eurocode_takes_the_full_range_and_the_partial_factor(stack):
    found = damages(stressed_to(stack, 40), [1e6])[1]["weld", "en1993"]
    assert found.total == pytest.approx(1e6 / (2e6 * (71 / 1.15 / 80) ** 3))


def test_a_stress_beyond_the_curves_is_infinite_damage(stack):
    found = damages(stressed_to(stack, 200), [1e6])[1]
    assert [each.total for each in found.values()] == [math.inf, math.inf]


@pytest.mark.parametrize(("grouted", "ranges"), [(False, 2), (True, 1)])
def test_anchor_bolts_take_four_m_over_n_d_and_a_stress_ratio_of_zero(stack, grouted, ranges):
    response, found = damages(stack(bolts=Bolts(20, 36, 1.2, grouted=grouted)), [1e6])
    shedding = response.modes[0].shedding
    stress = 4 * shedding.inertia(shedding.design_amplitude_m).base_moment_knm / (20 * 1.2) / 0.8167
    assert found["anchor bolts", "dbn"].stress_mpa == pytest.approx(ranges * stress, rel=1e-3)
    assert found["anchor bolts", "dbn"].limit_mpa == pytest.approx(115.98, abs=0.01)
    assert found["anchor bolts", "en1993"].stress_mpa == pytest.approx(ranges * stress, rel=1e-3)


def test_gust_damage_is_the_integral_over_the_standards_spectrum(stack):
    response, found = damages(stack(basic_speed_mps=32), [0.0])
    peak, knee = response.modes[0].stresses.along_mpa, 0.7368 * 40 / 1.15

    def density(x):
        stress = peak * (0.7 * x**2 - 17.4 * x + 100) / 100
        allowed = 5e6 * (knee / stress) ** (3 if stress > knee else 5)
        return math.log(10) * 10**x / allowed * (stress > 0.5493 * knee)

    assert found["base weld", "en1993"].gust_damage == pytest.approx(
        quad(density, 0, 8, limit=200)[0], rel=0.03
    )


def test_a_step_is_checked_in_its_weaker_tube_and_modes_add_up(stack):
    tower = stack(body=Shaft((Segment(5, 0.8, 14), Segment(20, 0.4, 6))), log_decrement=0.05)
    response, both = damages(tower, [1e7, 1e5, 0])
    first, second = (damages(tower, cycles)[1] for cycles in ([1e7, 0, 0], [0, 1e5, 0]))
    key = "joint at 5 m", "en1993"
    assert first[key].stress_mpa == pytest.approx(2 * response.modes[0].stresses.across_mpa)
    assert both["shaft", "en1993"].height_m == 5
    assert 0 < second[key].total < math.inf
    assert both[key].total == pytest.approx(first[key].total + second[key].total)


def test_a_reached_mode_has_at_least_ten_thousand_cycles(stack):
    assert damages(stack(basic_speed_mps=25), [0.0])[1]["base weld", "en1993"].cycles == 1e4


def test_an_undamaged_detail_shows_the_highest_stress_of_any_mode(stack):
    response, found = damages(stack(body=Shaft((Segment(25, 0.5, 10),)), log_decrement=0.5), [1e6] * 3)
    stresses = [mode.stresses.across_mpa for mode in response.modes]
    assert found["shaft", "dbn"].total == 0
    assert found["shaft", "dbn"].stress_mpa == pytest.approx(max(stresses))
    assert max(stresses) > 2 * stresses[0]
