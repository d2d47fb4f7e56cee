import numpy as np
import pytest

from loadatlas.stats.degenerate import inverse_if_definite, solve_each
from loadatlas.stats.samples.description import describe
from loadatlas.stats.samples.screening import outliers

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.mark.parametrize(
    "bad",
    [[[1, 1], [1, 1]], [[1, 1], [1, 1 + 1e-15]], [[1, 2], [2, 1]], [[0, 0], [0, 1]], [[np.nan, 0], [0, 1]]],
)
def test_a_matrix_without_a_sound_inverse_spares_the_batch(bad):
    inverse = inverse_if_definite(np.array([[[2e-20, 0], [0, 4e20]], bad], dtype=float))
    assert inverse[0] == pytest.approx(np.diag([5e19, 2.5e-21]))
    assert np.isnan(inverse[1]).all()


def test_a_singular_system_spares_the_batch():
    solved = solve_each(np.array([np.zeros((2, 2)), 2 * np.eye(2)]), np.ones((2, 2)))
    np.testing.assert_equal(solved, [[np.nan, np.nan], [0.5, 0.5]])


def test_rounding_makes_neither_an_outlier_nor_a_skewness():
    sample = np.array([0.3] * 9 + [0.1 + 0.2])
    assert outliers(sample) == []
    assert np.isnan(describe(sample).skewness)
