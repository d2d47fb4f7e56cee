import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from loadatlas.stats.surfaces.network import Network
from loadatlas.stats.surfaces.places import Places
from loadatlas.stats.zoning.characteristic import Candidates, DesignRule, rounded_up


def rule(design_by="site", minimum=np.nan, sign=1, step=np.nan):
    return DesignRule(design_by, minimum, sign, step, -300, 1500, 100)


def test_values_are_rounded_up_to_two_figures():
    values = np.array([0, 0.07, 0.291, 28.01, 991, 1100, 1100.01, 2850, -23.4])
    assert rounded_up(values).tolist() == [0, 0.07, 0.3, 29, 1000, 1100, 1200, 2900, -23]


def test_cold_is_rounded_down_and_a_water_level_to_its_step():
    assert rule(sign=-1).rounded(np.array([-23.4, 5.17])).tolist() == [-24, 5.1]
    assert rule(step=0.1).rounded(np.array([123.41, 123.4])).tolist() == [123.5, 123.4]


@given(st.floats(1e-6, 1e9))
def test_rounding_adds_under_a_tenth_and_never_takes_away(value):
    (rounded,) = rounded_up(np.array([value]))
    assert value * (1 - 1e-9) <= rounded <= 1.1 * value
    assert float(f"{rounded:.2g}") == rounded


@pytest.mark.parametrize(
    ("chosen", "code_zone_value", "expected"),
    [
        (rule(), 1500, (1300, "site")),
        (rule("zone"), 1500, (2000, "zone")),
        (rule("estimate"), 1500, (1000, "estimate")),
        (rule("code_zone"), 1500, (1500, "code_zone")),
        (rule("code_zone"), 900, (1300, "site")),
        (rule("code_zone"), np.nan, (np.nan, "site study needed")),
        (rule(minimum=1400), 1500, (1400, "minimum")),
    ],
)
def test_each_basis_takes_its_own_number(chosen, code_zone_value, expected):
    found = Candidates(*np.array([[1000], [1234], [2000], [code_zone_value]], dtype=float))
    value, basis = chosen.characteristic(found, np.array([False]))
    assert (value[0], basis[0]) == (pytest.approx(expected[0], nan_ok=True), expected[1])


def test_a_network_supports_heights_a_fifth_of_its_span_beyond_its_own():
    network = Network(Places(np.linspace(40, 41, 11), np.zeros(11), np.linspace(1000, 3000, 11)))
    limits = DesignRule.of(network, "site", np.nan, 1, np.nan)
    assert (limits.lowest_m, limits.highest_m, limits.farthest_km) == (600, 3400, 50)
    beyond = limits.is_beyond(np.array([599, 3400, 3401, 2000]), np.array([1, 1, 1, 51]))
    assert beyond.tolist() == [True, False, True, True]
