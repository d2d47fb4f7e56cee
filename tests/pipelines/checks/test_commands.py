import io
from pathlib import Path

import pandas as pd
import pytest

from loadatlas.pipelines.checks.checking import check_file
from loadatlas.pipelines.project.settings.checks.kinds import KINDS

RAFTER, SLOPE = "timber/rivne-rafter.toml", "embankment/simple-slope.toml"
EXAMPLES = Path(__file__).parents[3] / "examples"


def test_the_rivne_rafter_fails_at_1_09(cli):
    result = cli("check", EXAMPLES / RAFTER, "--json").json
    shares = {state["limit_state"]: state["utilisation"] for state in result["members"][0]["limit_states"]}
    assert shares["bending"] == pytest.approx(1.09, abs=0.005)
    assert result["utilisation"] == max(filter(None, shares.values()))
    assert (result["passes"], result["governing"], result["safety_factor"]) == (
        False,
        "final deflection",
        None,
    )
    bending = result["members"][0]["limit_states"][0]
    assert (bending["demand"], bending["capacity"]) == pytest.approx((6.10e6 / 510_417, 11), abs=0.005)


def test_the_simple_slope_has_a_factor_of_0_985(cli):
    result = cli("check", EXAMPLES / SLOPE, "--json").json
    assert result["safety_factor"] == pytest.approx(0.985, abs=0.001)
    assert result["passes"] is False
    assert result["members"][0]["circle"]["lower_x_m"] == pytest.approx(0, abs=0.1)


def test_the_examples_show_every_kind():
    files = [path for folder in ("timber", "embankment") for path in (EXAMPLES / folder).glob("*.toml")]
    members = [member for path in files for member in check_file(path).members]
    assert {member.kind for member in members} == set(KINDS)
    assert not [member.name for member in members if member.calculation.warnings]
    assert {m.name for m in members if not m.calculation.passes} == {"Rivne rafter", "Simple slope"}


@pytest.mark.parametrize("example", [RAFTER, SLOPE])
def test_the_keys_that_an_example_offers_in_comments_work(edited, example):
    lines = (EXAMPLES / example).read_text(encoding="utf-8").splitlines()
    offered = [line for line in lines if line.startswith("# ") and line.split()[2:3] == ["="]]
    changes = [text for line in offered for text in (line, line[2:])]
    if example == RAFTER:
        result = check_file(edited(example, *changes, "roofing_pa", "#"))
        assert result.worst.calculation.state("bending").utilisation == pytest.approx(1.087, abs=0.001)
    else:
        result = check_file(edited(example, *changes))
        assert result.safety_factor < 0.9 < result.failure_probability


def test_a_failing_member_is_a_result_with_its_sheet(cli):
    outcome = cli("check", EXAMPLES / RAFTER)
    assert (outcome.code, outcome.err) == (0, "")
    assert outcome.out.splitlines()[-1].startswith("Fails: utilisation 1.58 in final deflection.")
    assert "1.09 in bending" in outcome.out.splitlines()[-1]
    assert "q_m = γ_n (g_d + γ_fm s) = 1 × (1.129 + 1.04 × 1.848)" in outcome.out
    assert "reconstructed" in outcome.out


def test_a_narrow_failure_does_not_show_as_1_00(cli, edited):
    assert " 1.001 in bending" in cli("check", edited(RAFTER, "= 1320", "= 1154")).out


@pytest.mark.parametrize(
    ("example", "old", "new", "warning"),
    [
        (
            RAFTER,
            "span_m",
            "strength_variation = 0.3\nspan_m",
            "strength_variation has no effect without snow",
        ),
        (SLOPE, "# surcharge_kpa = 20", "surcharge_width_m = 5", "has no effect without surcharge_kpa"),
        (SLOPE, "# friction_std_deg = 2", "correlation = -0.5", "soil.correlation has no effect unless"),
        (SLOPE, "# friction_std_deg = 2", "mean_friction_deg = 22", "mean strengths have no effect"),
        ("timber/joints.toml", "length_mm = 100", "length_mm = 100\nplate_mm = 5", 'in the layout "single"'),
    ],
)
def test_a_key_that_changes_nothing_is_warned_of(cli, edited, example, old, new, warning):
    outcome = cli("check", edited(example, old, new))
    assert outcome.code == 0
    assert warning in outcome.err


def test_the_rafter_example_follows_a_hand_calculation_when_its_numbers_change(edited):
    changes = ("= 4.0", "= 5.2", "= 1.4", "= 0.8", "= 35", "= 45", "= 175", "= 225", '"C22"', '"C30"')
    dead = (0.538 * 0.8 + 5 * 0.1 * 0.225) * 2**0.5
    stress = (1.1 * dead + 1.04 * 1.32 * 0.8) * 5.2**2 / 8 * 1e6 / (100 * 225**2 / 6)
    bending = check_file(edited(RAFTER, *changes)).worst.calculation.state("bending")
    assert bending.utilisation == pytest.approx(stress / (0.65 * 30 / 1.3))


def test_a_table_is_checked_in_one_go(cli):
    path = EXAMPLES / "timber/rafter-table.toml"
    table = pd.read_csv(io.StringIO(cli("check", path, "--csv").out))
    governing = table[table["governs"]].set_index("check")["utilisation"]
    assert list(governing.index) == ["R1", "R2", "R3", "R4"]
    assert cli("check", path, "--json").json["utilisation"] == pytest.approx(governing.max())
    assert "0 of 4 fail. The worst is R2." in cli("check", path).out


def test_a_table_from_a_ukrainian_spreadsheet(cli, edited, tmp_path):
    rows = "Name;Span (m);Snow, Pa\nКроква 1;4,0;\n007;4,0;660\nКроква 1;2,5;\n"
    (tmp_path / "rafters.csv").write_bytes(rows.encode("cp1251"))
    path = edited(RAFTER, "span_m = 4.0", 'members = "rafters.csv"\nencoding = "cp1251"')
    members = cli("check", path, "--json").json["members"]
    assert [member["name"] for member in members] == ["Кроква 1", "007", "Кроква 1 (2)"]
    expected = [1.087, 1.087 * (1.130 + 0.961) / 3.052, 1.087 * 2.5**2 / 16]
    assert [member["limit_states"][0]["utilisation"] for member in members] == pytest.approx(
        expected, abs=0.001
    )


def test_dotted_columns_reach_into_tables(edited, tmp_path):
    (tmp_path / "soils.csv").write_text("soil.cohesion_kpa,soil.friction_deg\n3,\n0,45\n")
    result = check_file(edited(SLOPE, "height_m", 'members = "soils.csv"\nheight_m'))
    assert [member.safety_factor for member in result.members] == pytest.approx([0.985, 2], abs=0.001)


def test_the_drawing_and_the_sheet_keep_a_name_as_text(cli, edited, tmp_path):
    path = edited(SLOPE, "Simple slope", "<script>$x^$</script>")
    assert cli("check", path, "--plot", tmp_path / "a.png", "--report", tmp_path / "a.html").code == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;$x^$" in page
    assert "<script>$x" not in page
    assert "Safety factor 0.985" in page


def test_only_a_slope_can_be_drawn_and_no_other_file_is_overwritten(cli, edited, tmp_path):
    path = edited(RAFTER)
    assert "no slope" in cli("check", path, "--plot", tmp_path / "a.png").err
    assert cli("check", path, "--report", path).code == 2
    assert check_file(path).passes is False


def test_inputs_of_one_name_say_which_table_they_belong_to(cli):
    text = cli("check", EXAMPLES / "embankment/flood-plain.toml").out
    assert "Cohesion (fill)" in text
    assert "Cohesion (foundation)" in text
