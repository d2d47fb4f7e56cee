import math

import numpy as np
import pytest

from loadatlas.design.towers.en1991 import vortex


@pytest.mark.parametrize(("reynolds", "expected"), [(1e5, 0.7), (4.623e5, 0.2767), (2e6, 0.2), (2e7, 0.3)])
def test_lateral_coefficient_of_a_circle(reynolds, expected):
    assert vortex.basic_lateral_coefficient("round", reynolds) == pytest.approx(expected, abs=2e-4)


@pytest.mark.parametrize(("ratio", "expected"), [(0.5, 1), (0.83, 1), (1.0, 0.6), (1.25, 0), (2, 0)])
def test_lateral_coefficient_fades_with_the_reach_of_the_wind(ratio, expected):
    assert vortex.lateral_reduction(ratio) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("spacing", "strouhal", "factor"), [(1, 0.1, 1.5), (10, 0.18, 1.5), (12.5, 0.18, 1.25)]
)
def test_cylinders_in_a_row(spacing, strouhal, factor):
    assert vortex.strouhal_number("round", 1, spacing) == pytest.approx(strouhal)
    assert vortex.basic_lateral_coefficient("round", 1e5, spacing) == pytest.approx(0.7 * factor)


def test_cycle_formula_is_the_standards_at_shape_two():
    cycles = vortex.cycles_per_year(*np.array([0.8, 6.0, 0.3, 5.0]))
    assert cycles == pytest.approx(2 * 3.2e7 * 0.8 * 0.3 * 1.44 * math.exp(-1.44))
