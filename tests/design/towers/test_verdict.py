import math

import numpy as np
import pytest

from loadatlas.design.towers.assessment import assess
from loadatlas.design.towers.cautions import cautions
from loadatlas.design.towers.cycles import Anemometer
from loadatlas.design.towers.response import respond
from loadatlas.design.towers.structure.parts import PointMass, Segment, Shaft, Sign, Summary
from loadatlas.design.towers.verdict import judge
from loadatlas.stats.errors import RefusalError
from loadatlas.stats.wind.reports import climate_of_reports


@pytest.fixture
def verdict(stack, weibull_anemometer):
    return lambda **changes: judge(assess([respond(stack(**changes))], weibull_anemometer)[0])


def test_a_failing_tower_names_its_detail_and_the_least_damping_that_cures_it(verdict):
    failing = verdict()
    assert failing.passes is False
    assert "base weld (EN 1993-1-9, category 40)" in failing.text
    assert f"decrement of {failing.curing_decrement:g}" in failing.text
    assert verdict(log_decrement=failing.curing_decrement).passes is None
    assert verdict(log_decrement=failing.curing_decrement - 0.001).passes is False


def test_damping_does_not_cure_an_overloaded_shaft(verdict):
    found = verdict(basic_speed_mps=30, signs=(Sign(40, 30),))
    assert (found.passes, math.isnan(found.curing_decrement)) == (False, True)
    assert " in strength" in found.text
    assert "No damping" in found.text


def test_a_pass_that_rests_on_approach_one_alone_needs_that_choice(verdict):
    body = Summary(0.9, 1.0, 30, equivalent_mass_kg_per_m=250, base_width_m=2.2, wall_mm=20)
    site = {"basic_speed_mps": 22, "wind_pressure_pa": 295, "standards": ("en1993",)}
    assert verdict(body=body, **site).passes is None
    found = verdict(body=body, **site, is_approach_chosen=True)
    assert (found.passes, found.approaches_disagree) == (True, True)
    assert "By approach 2 the tower fails" in found.text
    assert verdict(body=body, approach=2).passes is False


@pytest.mark.parametrize(
    ("body", "lacking"),
    [
        (Summary(0.9, 1.0, 30, equivalent_mass_kg_per_m=250), "Give wall_mm and basic_speed_mps."),
        (Summary(0.9, 1.0), "Give shaft_height_m, equivalent_mass_kg_per_m, wall_mm and basic_speed_mps."),
    ],
)
def test_without_stresses_there_is_no_pass_and_the_missing_inputs_are_named(verdict, body, lacking):
    found = verdict(body=body)
    assert found.passes is None
    assert lacking in found.text


def test_a_failure_by_one_standard_is_set_beside_the_other(verdict):
    assert "By DBN V.2.6-198 it fails too: base weld lasts" in verdict(log_decrement=0.01).text
    assert "By DBN V.2.6-198 every detail passes." in verdict(log_decrement=0.04).text
    assert "DBN" not in verdict(standards=("en1993",)).text


def test_yielding_across_the_wind_fails_a_tower_without_any_wind_data(stack):
    found = judge(assess([respond(stack(log_decrement=0.002))], None)[0])
    assert found.passes is False
    assert " in strength" in found.text


def test_yielding_under_the_dbn_load_fails_a_tower_that_the_eurocode_does_not_excite(verdict):
    # The critical speed is 40 m/s by the Eurocode and 36 m/s by the DBN; their winds reach 35 and 39 m/s.
    body = Summary(3.6, 2.0, 30, equivalent_mass_kg_per_m=300, wall_mm=6)
    site = {"body": body, "basic_speed_mps": 24, "wind_pressure_pa": 500, "log_decrement": 0.012}
    site |= {"stiffening_rings": True}
    assert verdict(**site, standards=("en1993",)).passes is True
    assert "in strength in resonance by the DBN" in verdict(**site).text


def test_without_the_sites_wind_nothing_passes(verdict):
    found = verdict(log_decrement=0.2)
    assert found.passes is None
    assert "Give basic_speed_mps." in found.text


def test_a_calm_week_does_not_earn_a_pass(stack):
    time = np.arange(np.datetime64("2020-07-01T00"), np.datetime64("2020-07-08T00"))
    week = Anemometer(climate_of_reports(time, np.full(len(time), 1.0)))
    found = judge(assess([respond(stack(basic_speed_mps=18))], week)[0])
    assert found.passes is None
    assert "does not cover a whole year" in found.text


def test_a_thin_finial_does_not_hide_the_shedding_of_the_shaft(verdict):
    found = verdict(body=Shaft((Segment(24, 0.8, 8), Segment(0.5, 0.06, 8))), basic_speed_mps=22)
    assert found.passes is None
    assert "fails if the vortices shed where the shaft is 0.8 m wide" in found.text


def test_a_tube_with_the_strouhal_number_of_sharp_edges_takes_their_loads(stack):
    tube, square = (respond(stack(strouhal=0.11, shape=shape)).modes[0] for shape in ("round", "rectangular"))
    speed = 0.9 / 0.11
    assert tube.dbn.peak_load_n_per_m == pytest.approx(0.75 * math.pi * speed**2 * 1.1 / 0.02)
    assert tube.shedding.correlated.lateral_force_coefficient == 1.1
    assert tube.shedding.spectral_amplitude_m == square.shedding.spectral_amplitude_m


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"body": Summary(5, 2.0, 10)}, "5 times the width"),
        ({"body": Summary(1, 0.05, 5)}, "Reynolds number of 926"),
        ({"body": Summary(1, 0.1, 9, depth_m=1.2), "shape": "rectangular"}, "depth is 12 times"),
        ({"log_decrement": 0.001}, "exceeds the width"),
        ({"log_decrement": 0.5}, "log_decrement = 0.5"),
        ({"body": Summary(1, 0.4, 20, base_width_m=0.8, wall_mm=8)}, "that at the foot"),
        ({"shape": "rectangular", "spacing_m": 3}, "spacing_m is not used"),
        ({"yield_mpa": 300}, "yield_mpa = 300"),
        ({"body": Shaft((Segment(20, 0.8, 8), Segment(2, 0.3, 8)))}, "width_m = 0.8"),
        ({"body": Shaft((Segment(20, 0.3, 6),), (PointMass(20, 3000),))}, "lowers the first frequency"),
        ({"body": Summary(5.7, 1.0, 30, wall_mm=10)}, "If it is in rad/s, give 0.907"),
    ],
)
def test_a_parameter_outside_a_formulas_range_is_named(stack, changes, named):
    assert named in " ".join(cautions(respond(stack(**changes))))


def test_an_ordinary_tower_raises_no_caution(stack):
    assert list(cautions(respond(stack()))) == []


def test_an_unknown_fatigue_code_is_refused_with_the_known_ones(verdict):
    with pytest.raises(RefusalError, match=r'"aisc" is not known.*"dbn".*"en1993"'):
        verdict(standards=("aisc",))
