import json
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from loadatlas.stats.errors import RefusalError
from loadatlas.stats.reliability.expression import parse_limit_state
from loadatlas.stats.reliability.families import Gumbel, Lognormal, Normal, law_by_moments
from loadatlas.stats.reliability.general import solve_limit_state
from loadatlas.stats.reliability.laws import Maximum

STANDARD = [Normal(0, 1)] * 2


def solved(text, laws=STANDARD, correlation=None, samples=100_000):
    return solve_limit_state(parse_limit_state(text, "xyz"[: len(laws)]), laws, correlation, samples=samples)


def reference(real_data, problem):
    folder = real_data / "reference/reliability"
    variables = pd.read_csv(folder / "variables.csv").query("problem == @problem")
    text = pd.read_csv(folder / "limit_states.csv", index_col="problem")["g"][problem]
    names, correlation = list(variables["variable"]), np.eye(len(variables))
    for _, a, b, value in pd.read_csv(folder / "correlations.csv").query("problem == @problem").to_numpy():
        correlation[names.index(a), names.index(b)] = correlation[names.index(b), names.index(a)] = value
    laws = [law_by_moments(*row) for row in variables[["family", "mean", "std"]].to_numpy()]
    found = solve_limit_state(parse_limit_state(text, names), laws, correlation)
    return found, json.loads((folder / "expected.json").read_text())


@pytest.mark.parametrize(
    "problem", ["r_minus_s", "axial_beam", "rp8", "rp14", "rp22", "rp107", "four_branch"]
)
def test_the_benchmark_problems_are_reproduced(real_data, problem):
    found, expected = reference(real_data, problem)
    assert found.failure_probability == pytest.approx(expected["recomputed"][problem]["pf"], rel=0.01)
    assert found.form_index == pytest.approx(expected["recomputed"][problem]["form_beta"], abs=1e-4)


def test_pystras_correlated_problem_is_reproduced(real_data):
    found, expected = reference(real_data, "pystra_correlated")
    published = expected["published"]["pystra_correlated"]
    assert found.form_index == pytest.approx(published["form_beta"], abs=2e-4)
    assert found.sorm_index == pytest.approx(published["sorm_breitung_beta"], abs=2e-4)


def test_sampling_agrees_with_exact_integration_on_the_purlin():
    found = solved(
        "x - 0.112 * (y + z)", [Normal(341, 43.1), Normal(577, 81.1), Maximum(Gumbel(247, 178), 50)]
    )
    assert found.failure_probability == pytest.approx(1.644e-4, rel=3 * found.sampling_error)
    assert found.design_point[0] == pytest.approx(0.112 * sum(found.design_point[1:]), rel=1e-5)


@pytest.mark.parametrize(
    ("text", "exact"),
    [
        ("min(3.5 - abs(x), 3.5 - abs(y))", 1 - (1 - 2 * stats.norm.sf(3.5)) ** 2),
        ("25 - x^2 - y^2", math.exp(-12.5)),
        ("max(2.5 - x, 2.5 - y)", stats.norm.sf(2.5) ** 2),
        ("-2 + x + y", stats.norm.cdf(math.sqrt(2))),
        ("x + y", 0.5),
    ],
)
def test_shapes_that_mislead_form_are_sampled_correctly(text, exact):
    assert solved(text).failure_probability == pytest.approx(exact, rel=0.04)


def test_correlated_lognormals_match_their_closed_form():
    r, s = Lognormal(300, 60), Lognormal(100, 40)
    covariance = math.log1p(0.5 * 0.2 * 0.4)
    index = (r.log_mean - s.log_mean) / math.sqrt(r.log_std**2 + s.log_std**2 - 2 * covariance)
    assert solved("x - y", [r, s], [[1, 0.5], [0.5, 1]], 20_000).form_index == pytest.approx(index, abs=1e-5)


def test_importance_is_each_variables_share_of_the_variance():
    assert solved("15 - 3*x - 4*y", samples=20_000).importance == pytest.approx((0.36, 0.64))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1 + x^2 + y^2", "did not converge"),
        ("exp(x) + exp(y)", "did not converge"),
        ("sqrt(x + 4) + 1 - y", "no value for some"),
        ("log(x - 1) + y", "no value at"),
        ("x - q", 'uses "q"'),
        ("3 - x", "does not use y"),
        ("x < y", "cannot stand"),
        ("x.real + y", "cannot stand"),
        ("open('f') + x + y", "cannot stand"),
        ("sqrt(x, y)", "cannot stand"),
        ("x - (y", "not a formula"),
        ("9^9^9^9 + x + y", "no value at"),
    ],
)
def test_a_limit_state_without_an_answer_is_refused(text, reason):
    with pytest.raises(RefusalError, match=reason):
        solved(text)


def test_contradictory_correlations_are_refused():
    with pytest.raises(RefusalError, match="contradict"):
        solved("x + y + z", [Normal(3, 1)] * 3, [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]])


@pytest.mark.parametrize("scale", [1e-9, 1e-4, 1, 1e4, 1e9])
@pytest.mark.parametrize("other_mean", [10, 13])
def test_form_finds_the_governing_mode_whatever_the_scales_of_the_modes(scale, other_mean):
    def margin(x):
        return np.minimum(scale * (x[:, 0] - x[:, 1]), 20 - x[:, 2])

    found = solve_limit_state(margin, [Normal(25, 4), Normal(10, 3), Normal(other_mean, 2)])
    assert found.form_index == pytest.approx(3, abs=2e-3)
    assert found.importance == pytest.approx([0.64, 0.36, 0], abs=5e-3)
    both = 1 - stats.norm.cdf(3) * stats.norm.cdf((20 - other_mean) / 2)
    assert found.failure_probability == pytest.approx(both, rel=0.02)
