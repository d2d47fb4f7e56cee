import shutil

import pytest

from loadatlas import assess_reliability_file, open_run, run_project
from loadatlas.pipelines.base.toml_file import load_toml
from loadatlas.pipelines.project.settings.reliability import ReliabilityFile
from loadatlas.pipelines.reliability.report import calculation

STEEL = 'resistance = { distribution = "normal", mean = 341, std = 43.1 }\n'
DEAD = 'loads = [{ name = "dead", distribution = "normal", mean = 150, std = 20 }]\n'


@pytest.fixture(scope="module")
def cases(repository):
    return repository / "tests" / "cases" / "reliability"


@pytest.fixture(scope="module")
def few_tests(cases, tmp_path_factory):
    out = tmp_path_factory.mktemp("few") / "results"
    return open_run(run_project(cases / "few-tests-index" / "project.toml", out, direct=True).folder)


@pytest.fixture
def assessed(tmp_path):
    def assess(text):
        (tmp_path / "problem.toml").write_text(text, encoding="utf-8")
        return assess_reliability_file(tmp_path / "problem.toml")

    return assess


def test_twelve_tests_miss_the_target_that_their_moments_would_meet(few_tests):
    (row,) = few_tests.table("reliability").itertuples()
    assert row.failure_probability == pytest.approx(1.61e-3, rel=0.02)
    assert (row.reliability_index, row.index_without_estimation_error) == pytest.approx((2.95, 3.9), abs=0.01)
    assert not row.meets_target
    assert "without it the index would be 3.90" in (few_tests.folder / "report.html").read_text("utf-8")


def test_the_error_of_tests_reaches_limit_states_and_systems(few_tests, assessed):
    run = f'run = "{few_tests.folder.as_posix()}"\n'
    formula = assessed(run + 'limit_state = "f - 183"\nvariables = [{ name = "f", material = "steel" }]')
    assert formula.reliability_index == pytest.approx(2.95, abs=0.02)
    ties = (
        'system = "parallel"\nmembers = [{ count = 3, resistance = { material = "steel" } }]\nloads = [183]'
    )
    parallel = assessed(run + ties)
    assert parallel.reliability_index == pytest.approx(2.95, abs=0.02)
    assert "share the error of its tests" in parallel.warnings[0]


@pytest.mark.slow
def test_a_site_carries_the_error_of_its_map(cases, tmp_path):
    folder = shutil.copytree(cases / "site-ignores-map-error", tmp_path / "case")
    (row,) = (
        open_run(run_project(folder / "project.toml", direct=True).folder).table("reliability").itertuples()
    )
    assert 2.5 <= row.reliability_index <= 2.8
    assert row.index_without_estimation_error == pytest.approx(3.87, abs=0.1)
    assert not row.meets_target


@pytest.mark.parametrize("name", ["beam", "beam_scaled"])
def test_form_points_at_the_mode_that_governs(cases, name):
    found = assess_reliability_file(cases / "form-misses-governing-mode" / f"{name}.toml")
    assert found.failure_probability == pytest.approx(7.98e-4, rel=0.02)
    assert found.estimates[1].reliability_index == pytest.approx(3.146, abs=0.002)
    assert [each.importance for each in found.inputs] == pytest.approx([0.43, 0.03, 0.54, 0], abs=0.01)
    assert not found.warnings


def test_a_variation_given_as_a_standard_deviation_is_named(cases, cli):
    outcome = cli("reliability", cases / "slip-variation-as-std" / "purlin.toml")
    assert outcome.code == 0
    assert "write variation = 0.126" in outcome.err


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        (STEEL.replace("std = 43.1", "variation = 12.6") + DEAD, "write variation = 0.126"),
        (STEEL + DEAD.replace("std = 20", "std = 0.14"), "write variation = 0.14"),
        (STEEL + DEAD + "target_index = 5e-5", "write target_probability = 5e-05"),
        (STEEL + DEAD + "life_years = 50\nresistance_loss_per_year = 0.003", "write 1.02"),
        (STEEL + DEAD + "life_years = 50\nresistance_loss_per_year = 34.1", "gone after 10 years"),
    ],
)
def test_other_slips_are_named(assessed, text, remedy):
    assert remedy in " ".join(assessed(text).warnings)


def test_the_year_in_which_ageing_crosses_the_target_follows_the_closed_form(assessed):
    found = assessed(STEEL + DEAD + "life_years = 50\ntarget_index = 3.5\nresistance_loss_per_year = 2")
    # (191 − 2 t)/47.51 falls under 3.5 at t = 12.35.
    assert (found.target_crossed_year, found.meets_target, found.warnings) == (13, False, ())
    assert [each.year for each in found.by_year] == list(range(1, 51))
    assert found.reliability_index == pytest.approx(91 / 47.514, abs=1e-3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (STEEL + DEAD + "resistance_loss_per_year = 1", '"life_years" is missing'),
        ("members = [{ failure_probability = 0.01 }]\nresistance_loss_per_year = 1", "does not go with"),
    ],
)
def test_ageing_is_refused_where_it_cannot_be_computed(assessed, text, words):
    with pytest.raises(ValueError, match=words):
        assessed(text)


def test_the_printed_steps_of_every_example_give_its_results(repository, assert_follows):
    paths = [path for path in repository.glob("examples/reliability/*.toml") if path.stem != "project"]
    assert len(paths) >= 4
    for path in paths:
        result = assess_reliability_file(path)
        sheet = calculation(load_toml(path, ReliabilityFile), result)
        assert_follows(sheet)
        assert (sheet["P"], sheet.passes) == (result.failure_probability, result.meets_target)
        for by_hand in (each for each in result.estimates if each.method in ("normal", "linearised")):
            assert sheet["P_N"] == pytest.approx(by_hand.failure_probability)
