import pickle

import pytest

from loadatlas.design.calculation import Calculation


@pytest.fixture
def sheet():
    sheet = Calculation(could_govern=("bending", "shear"))
    sheet.given("Span", "l", 4, "m")
    sheet.derive("Moment", "M = q l² cos(α)/8", "kN·m", where={"q": 3, "α": 60})
    return sheet


def test_a_step_is_worked_out_from_the_formula_that_it_prints(sheet, assert_follows):
    assert (sheet["M"], sheet.lines[0].numbers) == (pytest.approx(3), "3 × 4² × cos(60°)/8")
    assert assert_follows(sheet) == 1


def test_a_step_whose_numbers_do_not_give_its_value_is_found(sheet, assert_follows):
    sheet.derive("Shear force", "V = 4 M/l", value=3.1)
    with pytest.raises(AssertionError):
        assert_follows(sheet)


def test_numbers_get_as_many_digits_as_their_difference_needs(sheet):
    sheet.derive("Depth", "d = A − B", where={"A": 198.5123, "B": 198.0})
    assert sheet.lines[-1].numbers == "198.5123 − 198"


def test_a_limit_state_that_nothing_settles_withholds_the_pass(sheet):
    sheet.require("bending", "M ≤ 4")
    assert (sheet.passes, [gap.name for gap in sheet.gaps]) == (None, ["shear"])
    sheet.rule_out("shear", "It is slender.")
    assert (sheet.passes, sheet.verdict) == (True, "Passes: utilisation 0.75 in bending.")


def test_a_failure_stands_whatever_is_missing(sheet):
    sheet.require("bending", "M ≤ 2.9999")
    sheet.withhold("shear", "Give shear_kn.", "shear_kn")
    assert sheet.passes is False
    assert sheet.verdict.startswith("Fails: utilisation 1.00003 in bending. Not checked: shear.")


def test_a_worst_case_that_fails_names_the_key_and_fails_nothing(sheet):
    sheet.require("bending", "M ≤ 4")
    sheet.cover("shear", "M ≤ 2", "", "", "It would be {share}. Give {key}.", "shear_kn")
    assert (sheet.passes, sheet.gaps[0].keys) == (None, ("shear_kn",))
    assert sheet.verdict.endswith("Not checked: shear. It would be 1.50. Give shear_kn.")


def test_a_phrase_keeps_its_template_between_processes(sheet):
    sheet.require("bending", "M ≤ 4")
    finding = pickle.loads(pickle.dumps(sheet.verdict)).values["text0"]
    assert finding.template.format(**finding.values) == finding
    assert "0.75" not in finding.template
