"""Invented inputs that once passed wrongly, with values that were worked out apart from the product."""

from pathlib import Path

import pytest

from loadatlas.design.terms import term_of
from loadatlas.pipelines.checks.checking import check_file
from loadatlas.pipelines.project.settings.checks.kinds import KINDS, model_of

CASES = Path(__file__).parents[2] / "cases/verdicts"
EXAMPLES = Path(__file__).parents[3] / "examples"


@pytest.fixture
def checked(tmp_path):
    def calculate(case, more="", replaced=("", "")):
        (tmp_path / "case.toml").write_text((CASES / case).read_text().replace(*replaced) + more)
        return check_file(tmp_path / "case.toml").worst.calculation

    return calculate


def test_a_wet_beam_under_a_permanent_load_creeps(checked):
    sheet = checked("beam-creep/beam.toml")
    assert (sheet.governing.demand, sheet.utilisation) == pytest.approx((43.7, 2.19), rel=0.005)


def test_a_slender_beam_has_no_verdict_until_its_bracing_is_stated(cli, checked):
    case = "beam-lateral-buckling/beam.toml"
    result = cli("check", CASES / case, "--json").json
    assert (result["passes"], result["not_checked"][0]["keys"]) == (None, ["brace_spacing_m"])
    assert checked(case, "brace_spacing_m = 5").utilisation == pytest.approx(2.38, rel=0.02)
    assert checked(case, "brace_spacing_m = 0.6").passes


def test_a_gable_takes_more_snow_on_its_lee_side(checked):
    for case in ("rafter", "leeward"):
        assert checked(f"rafter-gable-snow/{case}.toml").utilisation == pytest.approx(1.16, abs=0.005)
    single = checked("rafter-gable-snow/rafter.toml", 'roof_shape = "monopitch"')
    assert single.state("bending").utilisation == pytest.approx(0.97, abs=0.005)


def test_a_steep_rafter_gets_no_section_without_its_wind(cli):
    result = cli("check", CASES / "rafter-steep-no-wind/rafter.toml", "--json").json
    assert (result["passes"], result["width_mm"], result["depth_mm"]) == (None, None, None)
    assert "wind_pa" in result["verdict"]


def test_the_wind_breaks_the_steep_rafter_that_snow_would_allow(checked):
    case, size = "rafter-steep-no-wind/rafter.toml", "width_mm = 25\ndepth_mm = 100\n"
    eurocode = checked(case, f"{size}wind_speed_mps = 25\nheight_m = 6\npressure_coefficient = 0.7")
    assert eurocode.state("bending with wind").utilisation == pytest.approx(3.2, rel=0.02)
    assert eurocode.state("deflection with wind").demand >= 109
    dbn = checked(case, f"{size}wind_pa = 460\nheight_m = 10\npressure_coefficient = 0.8")
    assert dbn.state("bending with wind").utilisation == pytest.approx(1.4, rel=0.02)
    assert checked(case, f"{size}wind_pa = 460\nheight_m = 10")["c_p"] == pytest.approx(0.8 + 0.2)


@pytest.mark.parametrize(
    ("case", "slip"),
    [
        ("slip-kgf-snow/rafter.toml", "If it is in kgf/m², give 1290."),
        ("slip-slope-ratio/degrees_as_ratio.toml", "If it is in degrees"),
        ("slip-slope-ratio/ratio_as_degrees.toml", "If it is the ratio 1:2"),
    ],
)
def test_a_likely_slip_is_named_and_not_refused(cli, case, slip):
    outcome = cli("check", CASES / case)
    assert outcome.code == 0
    assert slip in outcome.err


def test_the_snow_that_was_meant_fails_the_rafter(checked):
    sheet = checked("slip-kgf-snow/rafter.toml", replaced=("132", "1320"))
    shares = [sheet.state(name).utilisation for name in ("bending", "deflection")]
    assert (shares, sheet.warnings) == (pytest.approx([1.18, 1.20], rel=0.02), [])


def test_a_soils_variation_given_as_its_deviation_is_named(checked):
    change = ("cohesion_kpa = 3,", "cohesion_kpa = 30, cohesion_std_kpa = 0.2,")
    warnings = checked("slip-slope-ratio/ratio_as_degrees.toml", replaced=change).warnings
    assert "coefficient of variation, give 6." in " ".join(warnings)


def test_a_member_without_a_verdict_withholds_that_of_its_file(tmp_path):
    members = "[[members]]\nspan_m = 5\n[[members]]\nspan_m = 5.2\nbrace_spacing_m = 0.3\n"
    (tmp_path / "two.toml").write_text((CASES / "beam-lateral-buckling/beam.toml").read_text() + members)
    result = check_file(tmp_path / "two.toml")
    assert ([each.calculation.passes for each in result.members], result.passes) == ([None, True], None)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("[te][im]*/*.toml")), ids=lambda path: path.stem)
def test_every_printed_step_of_the_examples_gives_its_result(path, assert_follows):
    for member in check_file(path).members:
        sheet = member.calculation
        assert assert_follows(sheet) >= len(sheet.limit_states)
        assert all(state.operands for state in sheet.limit_states)
        defined = {line.symbol for line in (*sheet.inputs, *sheet.lines)}
        left_out = {word for state in sheet.needs for word in state.formula.split(" ≤ ")[-1].split()}
        assert sheet.used_symbols() <= defined | left_out
        assert all(line.quantity != line.key.rpartition(".")[-1] for line in sheet.inputs)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_lists_its_limit_states_and_names_its_keys(kind):
    model = model_of(kind)
    unnamed = [key for key in model.model_fields if term_of(model, key)[1] == key]
    tables = ("roof", "key", "holes", "anchors", "safety_bolt", "soil", "drawdown", "track", "flood", "fill")
    laws = ("annual_snow", "tested_strength")
    assert model.could_govern
    assert set(unnamed) <= {*tables, *laws, "foundation", "slabs", "filter", "strips", "pipe"}
