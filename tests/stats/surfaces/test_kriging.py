from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import multivariate_normal

from loadatlas.stats.surfaces.covariance import Covariance
from loadatlas.stats.surfaces.kriging import Kriging, Sample
from loadatlas.stats.surfaces.likelihood import Block, fit_covariance
from loadatlas.stats.surfaces.patches import Patches

KNOWN = Covariance(0.3, 40, 0.8, 0.5, 250, 2.0, 0.2, 0.1, 1.0, 0.7)


def points_of(places):
    return np.column_stack([places.xyz_km, places.elevation_m / 1000 - 0.9])


def full_matrix(sample, covariance=KNOWN):
    return covariance.between(sample.points, sample.points) + np.diag(
        covariance.nugget_at(sample.points) ** 2 + sample.own_variance
    )


@pytest.fixture(scope="module")
def drawn(hills):
    def draw(count):
        rng = np.random.default_rng(count)
        empty = Sample(points_of(hills.places(count)), np.zeros(count), rng.uniform(0, 0.004, count))
        return replace(empty, residual=np.linalg.cholesky(full_matrix(empty)) @ rng.normal(size=count))

    return draw


def test_the_covariance_of_two_points_follows_its_formula():
    first, second = np.array([[0, 0, 0, 0.5]]), np.array([[18, 24, 0, -0.3]])
    local, regional = np.sqrt(3) * np.hypot([30 / 40, 30 / 250], [0.8 / 0.8, 0.8 / 2])
    expected = (
        0.09 * (1 + local) * np.exp(-local)
        + (0.25 - 0.04 * 0.15) * (1 + regional) * np.exp(-regional)
        + (1 - 0.49 * 0.15)
    )
    assert KNOWN.between(first, second).item() == pytest.approx(expected)


def test_the_likelihood_is_scipys_multivariate_normal(drawn):
    sample = drawn(40)
    expected = -multivariate_normal(cov=full_matrix(sample)).logpdf(sample.residual) - 20 * np.log(2 * np.pi)
    assert Block(sample).cost(KNOWN)[0] == pytest.approx(expected)


def with_predictors(sample):
    extra = np.random.default_rng(0).normal(size=(len(sample), 2))
    covariance = replace(
        KNOWN, drift=(0.1, 0.2), effect=(0.3, 0.05), local_gain=(1.2, 0.9), nugget_gain=(0.8, 1.3)
    )
    return replace(sample, points=np.hstack([sample.points, extra])), covariance


def test_the_gradient_matches_finite_differences(drawn):
    sample, covariance = with_predictors(drawn(40))
    block, steps = Block(sample), 1e-5 * np.eye(16)
    up, down = (
        [block.cost(covariance.with_logs(covariance.logs + step))[0] for step in way]
        for way in (steps, -steps)
    )
    assert block.cost(covariance)[1] == pytest.approx((np.array(up) - down) / 2e-5, rel=1e-5, abs=1e-6)


def test_fitting_and_prediction_see_the_same_covariance_with_predictors(drawn):
    sample, covariance = with_predictors(drawn(40))
    law = multivariate_normal(cov=full_matrix(sample, covariance))
    assert Block(sample).cost(covariance)[0] == pytest.approx(
        -law.logpdf(sample.residual) - 20 * np.log(2 * np.pi)
    )
    between = covariance.between(sample.points, sample.points)
    assert covariance.variance(sample.points) == pytest.approx(between.diagonal())


def test_the_fit_recovers_the_parameters_of_a_simulated_field(drawn):
    found = fit_covariance(drawn(400), gap_km=15, slope_spread=1)
    assert (found.local, found.local_km, found.nugget) == pytest.approx((0.3, 40, 0.1), rel=0.25)


def test_prediction_is_the_conditional_normal(drawn, hills):
    sample, points = drawn(60), points_of(hills.places(900, seed=5))
    cross = KNOWN.between(points, sample.points)
    weights = np.linalg.solve(full_matrix(sample), cross.T).T
    mean, variance = Kriging(sample, KNOWN).predict(points)
    assert mean == pytest.approx(weights @ sample.residual)
    assert variance == pytest.approx(
        KNOWN.between(points, points).diagonal() - (weights * cross).sum(axis=1) + 0.01
    )


def test_leave_one_out_equals_solving_without_the_station(drawn):
    sample = drawn(30)
    without = Kriging(sample[np.arange(1, 30)], KNOWN).predict(sample.points[:1])
    assert np.array(Kriging(sample, KNOWN).leave_one_out())[:, :1] == pytest.approx(np.array(without))


def test_patches_stay_within_a_fifth_of_a_deviation_of_the_exact_answer(drawn, hills):
    sample, points = drawn(900), points_of(hills.places(500, seed=5))
    exact, patches = Kriging(sample, KNOWN), Patches(sample, KNOWN)
    for (mean, variance), (near_mean, near_variance) in (
        (exact.predict(points), patches.predict(points)),
        (exact.leave_one_out(), patches.leave_one_out()),
    ):
        assert np.abs((near_mean - mean) / np.sqrt(variance)).max() < 0.2
        assert near_variance == pytest.approx(variance, rel=0.02)


def test_patches_leave_no_seam(drawn):
    sample = drawn(900)
    line = np.linspace(*sample.points[[sample.points[:, 0].argmin(), sample.points[:, 0].argmax()]], 6000)
    gap = Patches(sample, KNOWN).predict(line)[0] - Kriging(sample, KNOWN).predict(line)[0]
    assert np.abs(np.diff(gap)).max() < 0.05 * np.abs(gap).max()


def test_single_precision_changes_the_covariance_and_the_likelihood_by_rounding_alone():
    rng = np.random.default_rng(0)
    points = rng.normal([4000, 3000, 4000, 0], [80, 80, 80, 0.4], (120, 4))
    covariance = Covariance(0.2, 20, 1, 0.4, 200, 2, 0.2, 0.1, 1.5, 0.6)
    assert covariance.precision(is_hurried=True) is np.float32
    in_chunks = np.vstack(list(covariance.in_chunks(points, points, 50, is_hurried=True)))
    assert in_chunks == pytest.approx(covariance.between(points, points), abs=1e-6)
    sample = Sample(points, rng.normal(0, 0.2, 120), np.zeros(120))
    for hurried, exact in zip(
        Block(sample, True).cost(covariance), Block(sample).cost(covariance), strict=True
    ):
        assert hurried == pytest.approx(exact, abs=0.01)
