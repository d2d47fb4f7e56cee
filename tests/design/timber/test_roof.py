"""Roof members against the textbook's examples, and their failure probability against simulation."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from loadatlas.design.timber.members.roof import Batten, Deck, Purlin, Rafter
from loadatlas.design.timber.sections import STANDARD_SIZES_MM
from loadatlas.stats.reliability import estimated
from loadatlas.stats.reliability.families import Gumbel, Lognormal

RIVNE = {
    "service_class": 3,
    "pitch_deg": 35,
    "snow_pa": 1320,
    "shape_coefficient": 1,
    "service_life_years": 60,
}
BATTEN = RIVNE | {"strength_class": "C27", "span_m": 1.4, "spacing_m": 0.3, "dead_load_kn_per_m": 0.165}
RAFTER = RIVNE | {"strength_class": "C22", "span_m": 4, "spacing_m": 1.4, "dead_load_kn_per_m": 1.027}
SECTION = {"width_mm": 100, "depth_mm": 175}


def values(sheet, expected):
    return {name: sheet.value(name) for name in expected}


def test_e2_8_batten():
    sheet = Batten(**BATTEN, width_mm=60, depth_mm=60).calculate()
    steps = {
        "Snow load": 0.324, "Service load": 0.324, "Design load": 0.522, "Moment": 0.128,
        "Moment under a worker": 0.373,
        "σ_y in bending under a worker": 8.4, "σ_z in bending under a worker": 5.9,
    }  # fmt: skip
    assert values(sheet, steps) == pytest.approx(steps, rel=0.011)
    assert sheet.state("bending under a worker").utilisation == pytest.approx(0.94, abs=0.005)
    assert sheet.passes
    assert sheet.state("bending under a worker, across").utilisation == pytest.approx(0.88, abs=0.005)
    assert (sheet.state("deflection").demand, sheet.state("deflection").capacity) == pytest.approx(
        (0.56, 9.3), rel=0.01
    )


@pytest.mark.parametrize(("width_mm", "depth_mm", "utilisation"), [(50, 60, 1.20), (60, 50, 1.27)])
def test_e2_8_the_batten_of_the_statement_fails(width_mm, depth_mm, utilisation):
    assert Batten(**BATTEN, width_mm=width_mm, depth_mm=depth_mm).calculate().utilisation == pytest.approx(
        utilisation, abs=0.01
    )


def test_e2_9_deck():
    loads = {"pitch_deg": 0, "snow_pa": 1260, "dead_load_kn_per_m": 1.045, "dead_load_factor": 1.326 / 1.045}
    sheet = Deck(
        **loads, strength_class="C22", service_class=2, service_life_years=60, span_m=1.6, depth_mm=22
    ).calculate()
    steps = {
        "Service load": 1.65,
        "Design load": 2.636,
        "Moment": 0.844,
        "Moment under a worker": 1.032,
        "Section modulus": 80.7e3,
    }
    assert values(sheet, steps) == pytest.approx(steps, rel=0.01)
    assert sheet.state("bending under a worker").demand == pytest.approx(12.8, abs=0.05)
    assert sheet.passes
    assert 1600 / sheet.state("deflection").demand == pytest.approx(237, rel=0.01)


def test_e2_10_purlin():
    roof = {
        "pitch_deg": math.degrees(math.atan(1 / 3)),
        "snow_pa": 1790,
        "roofing_pa": 200,
        "service_life_years": 60,
    }
    size = {"span_m": 2.9, "spacing_m": 0.775, "width_mm": 100, "depth_mm": 150}
    sheet = Purlin(**roof, **size, strength_class="C20", service_class=3).calculate()
    steps = {"Design load": 1.62, "Moment": 1.71, "σ_y in bending": 4.32, "σ_z in bending": 2.16}
    assert sheet.passes
    assert values(sheet, steps) == pytest.approx(steps, rel=0.005)
    assert [sheet.state(name).utilisation for name in ("bending", "bending, across")] == pytest.approx(
        [0.58, 0.52], abs=0.005
    )
    assert (sheet.state("deflection").demand, sheet.state("deflection").capacity) == pytest.approx(
        (3.6, 14.5), abs=0.06
    )


def test_e2_11_rafter_fails_where_the_print_passes_it():
    sheet = Rafter(**RAFTER, **SECTION).calculate()
    steps = {"Snow load": 1.848, "Design load": 3.05, "Moment": 6.10}
    assert values(sheet, steps) == pytest.approx(steps, abs=0.005)
    assert sheet.state("bending").utilisation == pytest.approx(1.09, abs=0.005)
    assert not sheet.passes
    assert 200 / sheet.state("deflection").utilisation == pytest.approx(227, abs=0.5)
    assert [sheet.state(name).reconstructed for name in ("bending", "deflection")] == [False, True]


def test_roofing_per_square_metre_of_slope_is_spread_over_the_plan():
    sheet = Rafter(**RAFTER | {"dead_load_kn_per_m": None}, **SECTION, roofing_pa=538).calculate()
    assert sheet.value("Dead load") == pytest.approx(
        (0.538 * 1.4 + 5 * 0.1 * 0.175) / math.cos(math.radians(35))
    )


def test_the_codes_shape_coefficient_applies_unless_one_is_given():
    sheet = Rafter(**RAFTER | {"shape_coefficient": None}, **SECTION).calculate()
    assert sheet.value("Snow load") == pytest.approx(1.848 * 25 / 35)


def test_a_heavy_roof_with_little_snow_is_checked_at_the_permanent_k_mod():
    sheet = Rafter(**RAFTER | {"snow_pa": 100, "dead_load_kn_per_m": 2}, **SECTION).calculate()
    stress = 2.2 * 4**2 / 8 * 1e6 / (100 * 175**2 / 6)
    assert sheet.state("bending").utilisation == pytest.approx(stress / (0.5 * 22 / 1.3))


@settings(max_examples=8)
@given(st.floats(1.5, 6), st.floats(400, 2500))
def test_no_lighter_standard_section_passes_than_the_chosen_one(span_m, snow_pa):
    rafter = RAFTER | {"span_m": span_m, "snow_pa": snow_pa}
    chosen = Rafter(**rafter).calculate()
    lighter = [(w, d) for w, d in STANDARD_SIZES_MM if w * d < math.prod(chosen.section_mm) and d <= 4 * w]
    assert chosen.passes
    assert not any(Rafter(**rafter, width_mm=w, depth_mm=d).calculate().passes for w, d in lighter)


def test_when_no_section_passes_the_nearest_is_a_result():
    sheet = Rafter(**RAFTER | {"span_m": 12}).calculate()
    assert (sheet.passes, sheet.section_mm) == (False, (225, 275))
    assert sheet.notes[0].startswith("No section passes")


def test_failure_probability_agrees_with_simulation():
    rng, count = np.random.default_rng(1), 1_000_000
    spread = math.sqrt(math.log(1 + 0.2**2))
    strength = 0.65 * 22 * np.exp(spread * (1.6449 + rng.standard_normal(count)))
    unit = stats.gumbel_r(1 - 0.6 * np.euler_gamma * 6**0.5 / math.pi, 0.6 * 6**0.5 / math.pi)
    snow_kpa = 1.32 * unit.ppf(rng.random(count) ** (1 / 60)) / unit.ppf(0.98)
    stress = (rng.normal(1.027, 0.1027, count) + 1.4 * snow_kpa) * 4**2 / 8 * 1e6 / (100 * 175**2 / 6)
    sheet = Rafter(**RAFTER, **SECTION, snow_variation=0.6).calculate()
    assert sheet.failure_probability == pytest.approx(np.mean(strength < stress), rel=0.02)


def test_few_tests_and_an_uncertain_snow_enter_as_in_a_simulation_that_draws_their_errors_once():
    rng, count = np.random.default_rng(2), 500_000
    spread = math.sqrt(math.log(1 + 0.2**2))
    strength = 0.65 * 36 * np.exp(spread * math.sqrt(1 + 1 / 8) * rng.standard_t(7, count) - spread**2 / 2)
    yearly = stats.gumbel_r(500 - 250 * np.euler_gamma * 6**0.5 / math.pi, 250 * 6**0.5 / math.pi)
    snow_kpa = yearly.ppf(rng.random(count) ** (1 / 60)) * np.exp(0.25 * rng.standard_normal(count)) / 1e3
    stress = (rng.normal(1.027, 0.1027, count) + 1.4 * snow_kpa) * 4**2 / 8 * 1e6 / (100 * 175**2 / 6)
    laws = {
        "tested_strength": estimated.Tested(Lognormal(36, 7.2), 8),
        "annual_snow": estimated.Fitted(Gumbel(500, 250), np.array([50.0]), np.array([0.25])),
    }
    sheet = Rafter(**RAFTER, **SECTION, **laws).calculate()
    assert sheet.failure_probability == pytest.approx(np.mean(strength < stress), rel=0.03)
