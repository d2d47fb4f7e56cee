"""Invented towers that once passed wrongly, with values that were worked out apart from the product."""

from pathlib import Path

import pytest

from loadatlas.pipelines.towers.results import assess_tower_file

CASES = Path(__file__).parents[2] / "cases/verdicts"
EXAMPLES = Path(__file__).parents[3] / "examples/towers"


def sheet_of(path):
    return assess_tower_file(path).outcomes[0].calculation


@pytest.mark.parametrize(
    ("case", "utilisation"),
    [
        ("tower-load-factor/pylon.toml", 1.38),
        ("tower-axial/tank.toml", 1.97),
        ("tower-pressure-ignored/pressure_only.toml", 1.05),
        ("slip-kgf-wind/pa.toml", 2.33),
    ],
)
def test_factored_strength_with_the_weight_on_the_swayed_shaft(cli, case, utilisation):
    (record,) = cli("tower", CASES / case, "--json").json
    assert (record["passes"], record["strength_utilisation"]) == (
        False,
        pytest.approx(utilisation, abs=0.005),
    )


def test_a_thin_stack_buckles_as_a_long_shell():
    sheet = sheet_of(CASES / "tower-shell-buckling/stack.toml")
    assert (sheet.value("C_x"), sheet.value("α")) == pytest.approx((0.62, 0.29), abs=0.005)
    assert 131 / sheet.state("buckling of the wall").capacity == pytest.approx(1.88, rel=0.02)
    assert sheet.passes is False


def test_a_square_post_gallops():
    state = sheet_of(CASES / "tower-galloping/post.toml").governing
    assert (state.name, state.passes) == ("galloping", False)
    assert (state.demand, state.capacity) == pytest.approx((34.5, 24.9), abs=0.05)


@pytest.mark.parametrize("case", ["summary", "segments"])
def test_the_second_mode_cracks_a_pole_however_it_is_given(case):
    (record,) = assess_tower_file(CASES / f"tower-second-mode/{case}.toml").records()
    second = record["higher_modes"][0]
    assert (second["frequency_hz"], second["critical_speed_mps"]) == pytest.approx((6.64, 10.1), rel=0.005)
    assert (record["passes"], record["life_years"]) == (False, pytest.approx(176 / 365.25, rel=0.02))


def test_a_speed_and_a_pressure_that_contradict_each_other_are_refused(cli):
    outcome = cli("tower", CASES / "tower-pressure-ignored/both.toml")
    assert outcome.code == 2
    assert "contradict each other: that pressure is a speed of 31.4 m/s" in outcome.err


def test_a_speed_on_the_command_line_overrules_the_pressure_of_the_file(cli):
    path = CASES / "tower-pressure-ignored/pressure_only.toml"
    (record,) = cli("tower", path, "--basic-speed", 25, "--json").json
    assert (record["passes"], record["along_wind_moment_knm"]) == (True, pytest.approx(102, abs=0.5))


def test_a_pressure_in_kgf_is_named_once(cli):
    outcome = cli("tower", CASES / "slip-kgf-wind/kgf.toml")
    assert (outcome.code, outcome.err.count("If it is in kgf/m², give 392.")) == (0, 1)


SHEETS = [*EXAMPLES.glob("*.toml"), *(path for path in CASES.glob("tower-*/*.toml") if path.stem != "both")]


@pytest.mark.parametrize("path", sorted(SHEETS), ids=lambda path: path.stem)
def test_every_printed_step_gives_its_result(path, assert_follows):
    sheet = sheet_of(path)
    assert assert_follows(sheet) > 50
    assert all(line.quantity != line.key.rpartition(".")[-1] for line in sheet.inputs)


def test_each_critical_speed_shows_its_own_strouhal_number():
    lines = sheet_of(EXAMPLES / "chimney.toml").lines
    speeds = [line.numbers for line in lines if line.quantity == "Critical speed"]
    assert speeds[:2] == ["1.2 × 0.85/0.18", "1.2 × 0.85/0.2"]


def test_a_table_can_give_the_key_that_withholds_its_pass(tmp_path):
    header = (
        "frequency_hz,width_m,shaft_height_m,wall_mm,equivalent_mass_kg_per_m,log_decrement,basic_speed_mps"
    )
    row = "7.5,3,20,8,590,0.3,25"
    (tmp_path / "t.csv").write_text(f"{header},stiffening_rings\n{row},\n{row},true\n")
    records = assess_tower_file(tmp_path / "t.csv").records()
    assert [(each["passes"], each["missing_keys"]) for each in records] == [
        (None, "stiffening_rings"),
        (True, ""),
    ]


STACK = """
basic_speed_mps = 24
standards = ["dbn"]
yield_mpa = 355
segments = [{ length_m = 45, width_m = 2.2, wall_mm = 16 }]
details = [{ name = "foot", category_mpa = 90, dbn_group = "1" }]
"""


def test_each_remedy_for_a_stack_that_only_approach_one_passes_works(cli, tmp_path):
    def record(keys):
        (path := tmp_path / "stack.toml").write_text(keys + STACK, encoding="utf-8")
        return cli("tower", path, "--json").json[0]

    undecided = record("log_decrement = 0.02")
    assert (undecided["passes"], undecided["missing_keys"]) == (None, "approach")
    assert [record(f"log_decrement = 0.02\napproach = {each}")["passes"] for each in (1, 2)] == [True, False]
    cure = record("log_decrement = 0.008")["curing_log_decrement"]
    assert record(f"log_decrement = {cure}")["passes"] is True


def test_a_table_can_choose_the_approach(tmp_path):
    rows = "frequency_hz,width_m,log_decrement,approach\n1,1,0.02,1\n1,1,0.02,2\n1,1,0.02,\n"
    (path := tmp_path / "towers.csv").write_text(rows, encoding="utf-8")
    towers = [each.assessment.tower for each in assess_tower_file(path).outcomes]
    assert [(each.approach, each.is_approach_chosen) for each in towers] == [(1, True), (2, True), (1, False)]


def test_an_average_wind_in_place_of_the_basic_speed_is_doubted(cli, tmp_path):
    (path := tmp_path / "stack.toml").write_text("log_decrement = 0.05" + STACK.replace("= 24", "= 6"))
    assert "basic_speed_mps = 6 is no storm" in cli("tower", path).err
