"""The probability of sliding against closed forms, and against searching each soil of a sample afresh."""

import math

import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator
from scipy.stats import multivariate_normal, norm
from scipy.stats import t as student

from loadatlas.design.embankment.slope.plain import Slope


@pytest.mark.parametrize(("mean_kpa", "std_kpa"), [(80, 12), (80, 5), (45, 10)])
def test_a_cut_in_clay_fails_when_its_cohesion_is_under_taylors(slope, mean_kpa, std_kpa):
    sheet = slope(mean_kpa, 0, {"cohesion_std_kpa": std_kpa}, slope_ratio=0)
    assert norm.ppf(sheet.failure_probability) == pytest.approx((200 / 3.831 - mean_kpa) / std_kpa, abs=0.01)


def test_sand_fails_when_its_friction_is_under_its_slope(slope):
    mean, std = math.tan(math.radians(34)), math.radians(2.5) / math.cos(math.radians(34)) ** 2
    sheet = slope(0, 30, {"mean_friction_deg": 34, "friction_std_deg": 2.5})
    assert sheet.failure_probability == pytest.approx(norm.cdf(0.5, mean, std), rel=0.01)


@pytest.fixture(scope="module")
def cohesion_at_failure(slope):
    """By tan φ. Dividing both strengths by the searched factor puts any soil on this curve."""
    cohesions = np.array([0, *np.geomspace(0.02, 300, 25)])[::-1]
    factors = np.array([slope(cohesion, 25).critical.factor for cohesion in cohesions])
    return PchipInterpolator(math.tan(math.radians(25)) / factors, cohesions / factors)


@pytest.mark.parametrize(
    ("cohesion_kpa", "cohesion_std_kpa", "friction_deg", "friction_std_deg", "rho"),
    [
        (3, 1, 19.6, 2, 0),
        (7, 2.5, 24, 3, -0.4),
        (20, 8, 20, 4, -0.8),
        (15, 4, 24, 3, -0.7),
        (8, 5, 30, 3, 0.5),
    ],
)
def test_correlated_strengths_agree_with_the_integral_over_the_searched_limit(
    slope, cohesion_at_failure, cohesion_kpa, cohesion_std_kpa, friction_deg, friction_std_deg, rho
):
    angle = math.radians(friction_deg)
    mean, std = math.tan(angle), math.radians(friction_std_deg) / math.cos(angle) ** 2
    u = (np.linspace(*cohesion_at_failure.x[[0, -1]], 4000) - mean) / std
    given_friction = norm(cohesion_kpa + rho * cohesion_std_kpa * u, cohesion_std_kpa * math.sqrt(1 - rho**2))
    expected = np.trapezoid(given_friction.cdf(cohesion_at_failure(mean + std * u)) * norm.pdf(u), u)
    scatter = {"cohesion_std_kpa": cohesion_std_kpa, "friction_std_deg": friction_std_deg, "correlation": rho}
    assert slope(cohesion_kpa, friction_deg, scatter).failure_probability == pytest.approx(expected, rel=0.02)


def test_two_faces_that_fail_by_themselves_add_their_probabilities():
    """Two vertical cuts, 60 m apart, each in a clay of its own on much stronger ground."""
    clay = {
        "cohesion_kpa": 40,
        "cohesion_std_kpa": 5,
        "friction_deg": 0,
        "unit_weight_kn_m3": 20,
        "thickness_m": 5,
    }
    sheet = Slope(profile_m=[(0, 0), (0, 5), (60, 5), (60, 10)], soil=[clay, clay]).calculate()
    upper = Slope(height_m=5, slope_ratio=0, soil=clay).calculate()
    index = -norm.ppf(upper.failure_probability)
    assert sheet.failure_probability == pytest.approx(
        1 - multivariate_normal.cdf([index, index], cov=np.eye(2)), rel=0.1
    )


def test_a_cohesion_from_few_tests_follows_students_law(slope):
    sheet = slope(80, 0, {"cohesion_std_kpa": 8, "test_count": 8}, slope_ratio=0)
    expected = student.cdf((200 / 3.831 - 80) / (8 * math.sqrt(1 + 1 / 8)), 6)
    assert sheet.failure_probability == pytest.approx(expected, rel=0.03)
