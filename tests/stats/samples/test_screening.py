import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from loadatlas.stats.samples import screening


@pytest.mark.parametrize(
    ("n", "limit"),
    list(
        zip(
            (6, 7, 8, 9, 10, 15, 20, 30, 50),
            (2.07, 2.18, 2.27, 2.35, 2.41, 2.64, 2.78, 2.96, 3.16),
            strict=True,
        )
    ),
)
def test_grubbs_limits_are_those_of_the_soil_standard(n, limit):
    assert screening.grubbs_limit(n) * math.sqrt(n / (n - 1)) == pytest.approx(limit, abs=0.006)


def test_outliers_are_found_one_at_a_time():
    sample = np.append(np.linspace(95, 105, 20), [130.0, 20.0])
    assert screening.outliers(sample) == [21, 20]


def test_clean_normal_samples_raise_each_alarm_about_one_time_in_twenty():
    samples = np.random.default_rng(1).normal(100, 10, (600, 25))
    assert np.mean([bool(screening.outliers(each)) for each in samples]) == pytest.approx(0.05, abs=0.025)
    rejected = [screening.anderson_darling(each, "normal").p_value < 0.05 for each in samples]
    assert np.mean(rejected) == pytest.approx(0.05, abs=0.025)


def test_batch_tests_match_scipy():
    rng = np.random.default_rng(2)
    batches = [rng.normal(mean, std, n) for mean, std, n in ((10, 1, 5), (11, 2, 8), (12, 1, 6))]
    assert screening.equal_means(batches).p_value == pytest.approx(stats.f_oneway(*batches).pvalue)
    assert screening.equal_scatter(batches).p_value == pytest.approx(stats.levene(*batches).pvalue)


def test_the_checks_match_the_cmh17_example(real_data):
    tests = pd.read_csv(real_data / "materials/cmh17-examples/example_8_3_11_1_1.csv")
    by_batch = {
        condition: [batch["strength"].to_numpy() for _, batch in rows.groupby("batch")]
        for condition, rows in tests.groupby("condition")
    }
    levels = [
        screening.anderson_darling(np.concatenate(by_batch["ETW"]), law).p_value
        for law in ("normal", "lognormal", "weibull")
    ]
    assert levels == pytest.approx([0.006051, 0.000307, 0.0219], rel=0.002)
    largest = [screening.normed_residuals(batch).max() for batch in by_batch["ETW"][1:]]
    assert largest == pytest.approx([2.008, 2.119], abs=0.001)
    levene = [screening.equal_scatter(by_batch[condition]).statistic for condition in ("CTD", "ETW2")]
    assert levene == pytest.approx([3.85, 0.123], rel=0.005)


def test_a_batch_of_one_counts_in_the_analysis_of_variance():
    batches = [np.array([1.0, 2, 4]), np.array([7.0]), np.array([3.0, 5])]
    assert screening.equal_means(batches).p_value == pytest.approx(stats.f_oneway(*batches).pvalue)


def test_batches_that_differ_only_by_rounding_have_one_mean():
    assert screening.equal_means([np.full(5, 0.3), np.full(5, 0.1 + 0.2)]).p_value == 1
