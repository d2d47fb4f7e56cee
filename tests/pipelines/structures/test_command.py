import re

import openpyxl
import pandas as pd
import pytest

from loadatlas import structure_loads
from loadatlas.datasets.worked import worked_path

TOWN = 'town = "Суми"'
RECOMPUTED = (0.976, 0.954, 0.968, 0.941, 0.923, 0.960, 0.975, 0.985)


def test_a_town_s_name_gives_the_summary_without_the_importance_factor(cli, hall):
    found = cli("structure", hall(('"CC2"', '"СС3"')), "--json").json
    expected = {
        "roof_snow_limit_pa": 1736.8,
        "roof_snow_serviceability_pa": 818.3,
        "wind_limit_pa": 269.9,
        "roof_dead_design_pa": 627,
        "layers_factor": 0.954,
    }
    assert {key: found["summary"][key] for key in expected} == pytest.approx(expected, rel=5e-4)
    assert found["combinations"][0]["factors"]["G1"] == pytest.approx(1.2 * 627 / 540)
    uneven = [row["limit_start_pa"] for row in found["loads"] if row["case"] == "S2"]
    assert uneven == pytest.approx([1302.6, 2171.0])


def test_the_terminal_lists_each_case_and_marks_the_unchecked(cli, hall):
    out = cli("structure", hall()).out
    assert re.search(r"S2 +Uneven snow, heavier on the right \* +1303 to 2171", out)
    assert "Ultimate combinations: 100, with an importance factor of 1.05" in out


@pytest.mark.parametrize("number", range(8))
def test_the_eight_published_roofs_give_their_factors(cli, hall, number):
    roof = pd.read_csv(worked_path("roofs")).iloc[number]
    weight = roof["characteristic_pa"]
    path = hall(
        ('roof = "gable"', 'roof = "flat"'), ("pitch_deg = 22", ""), (TOWN, 'town = "Луцьк"\nsnow_pa = 1400')
    )
    factor, variation = roof["design_pa"] / weight, roof["std_pa"] / weight
    layer = f"weight_pa = {weight}, load_factor = {factor}, variation = {variation}"
    path.write_text(path.read_text("utf-8").partition("layers =")[0] + f"layers = [{{ {layer} }}]", "utf-8")
    summary = cli("structure", path, "--json").json["summary"]
    assert summary["layers_factor"] == pytest.approx(RECOMPUTED[number], abs=6e-4)
    assert summary["roof_dead_design_pa"] == pytest.approx(roof["design_pa"])
    assert 0.918 <= summary["roof_with_snow_factor"] <= 0.997
    if number == 2:
        assert summary["roof_with_snow_factor"] == pytest.approx(0.977, abs=0.002)


@pytest.mark.parametrize("wind", ["wind_pa = 422.5", "wind_speed_mps = 26"])
def test_the_eurocode_takes_a_given_speed_or_its_own_basic_pressure(examples, tmp_path, wind):
    text = (examples / "eurocode-hall.toml").read_text("utf-8").replace("wind_speed_mps = 26", wind)
    (tmp_path / "hall.toml").write_text(text, "utf-8")
    summary = structure_loads(tmp_path / "hall.toml").summary
    assert (summary.wind_serviceability_pa, summary.wind_limit_pa) == pytest.approx((661.8, 992.7), abs=0.05)


def test_a_mountain_city_s_values_are_raised_by_either_code(hall):
    site = (TOWN, 'town = "Яремче"\nelevation_m = 900')
    dbn = structure_loads(hall(site))
    assert dbn.summary.roof_snow_limit_pa == pytest.approx(1.04 * 1530 * 1.56)
    assert dbn.calculation.warnings == []
    eurocode = structure_loads(hall(site, ('"dbn"', '"eurocode"'), ('openings = "sealed"', "")))
    assert eurocode.summary.roof_snow_serviceability_pa == pytest.approx(0.8 * 1530 * 1.56)
    assert eurocode.calculation["v_b"] == pytest.approx((470 * 1.8 / 0.61) ** 0.5)
    assert "з коефіцієнтом географічної висоти за ДБН 1,56" in eurocode.sheet_html("uk")


@pytest.mark.parametrize("terrain", ['"ІІІ"', '"iii"', "3"])
def test_the_terrain_may_be_typed_on_a_ukrainian_keyboard(hall, terrain):
    assert structure_loads(hall(('"III"', terrain))).summary.wind_limit_pa == pytest.approx(269.9, abs=0.05)


def test_a_wrong_layer_is_reported_once(cli, examples, tmp_path):
    text = (examples / "eurocode-hall.toml").read_text("utf-8").replace("weight_pa = 300", "weight_pa = 0.3")
    (tmp_path / "hall.toml").write_text(text, "utf-8")
    assert cli("structure", tmp_path / "hall.toml").err.count("building.layers") == 1


def test_the_saf_workbook_says_what_was_left_out(cli, hall, tmp_path):
    path = hall(("life_years = 60", 'life_years = 60\nleave_out = ["wind"]'))
    assert cli("structure", path, "--saf", tmp_path / "saf.xlsx").code == 0
    assert "Left out on request: wind" in openpyxl.load_workbook(tmp_path / "saf.xlsx")["Model"]["B2"].value


def test_a_value_in_kilograms_is_warned_of(cli, hall):
    assert "kgf/m²" in cli("structure", hall((TOWN, "snow_pa = 167\nwind_pa = 420"))).err


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ((TOWN, 'town = "Сумми"'), 'Did you mean "Суми, Сумська"'),
        ((TOWN, 'town = "Первомайськ"'), '"Первомайськ, Луганська"'),
        ((TOWN, 'town = "Яремче"'), "elevation_m"),
        ((TOWN, f"{TOWN}\nelevation_m = 3000"), "no site in Ukraine"),
        ((TOWN, "snow_pa = 1200"), "no wind"),
        ((TOWN, "snow_pa = 1.2\nwind_pa = 400"), "kPa"),
        ((TOWN, "lat = 50\nlon = 34"), 'run = "results"'),
        (('terrain = "III"', ""), "site.terrain is missing"),
        (("life_years = 60", ""), "life_years is missing"),
        (("life_years = 60", 'life_years = 60\nrun = "results"'), "on_map"),
        (("period_s = 0.2", "period_s = 0.4"), "C_d"),
        (('"gable"', '"dome"'), 'line 16: building.roof: "dome" is not known'),
        (("height_m = 10.84", "height_m = 250"), "height_m"),
        (("pitch_deg", "pitch"), 'Did you mean "pitch_deg"'),
    ],
)
def test_bad_input_is_refused_by_name_and_writes_nothing(cli, hall, tmp_path, change, reason):
    outcome = cli("structure", hall(change), "--report", tmp_path / "sheet.html")
    assert (outcome.code, outcome.out) == (2, "")
    assert "hall.toml" in outcome.err
    assert reason in outcome.err
    assert not (tmp_path / "sheet.html").exists()


@pytest.mark.parametrize(
    "flags", [("--language", "de"), ("--saf", "loads.csv"), ("--report", "no/sheet.html")]
)
def test_a_wrong_flag_is_refused(cli, hall, flags):
    assert cli("structure", hall(), *flags).code == 2


def test_a_name_stays_text_in_every_file(cli, hall, tmp_path):
    name = "=1+1 <script>{x}</script> a_b 1.5"
    files = [tmp_path / each for each in ("sheet.html", "saf.xlsx", "plain.xlsx")]
    flags = ("--language", "uk", "--report", files[0], "--saf", files[1], "--xlsx", files[2])
    assert cli("structure", hall(("Hall in Sumy", name)), *flags).code == 0
    page = files[0].read_text("utf-8")
    assert "<script>" not in page
    assert "<h1>Збір навантажень: =1+1 &lt;script&gt;{x}&lt;/script&gt; a_b 1.5</h1>" in page
    plain = openpyxl.load_workbook(files[2])
    for cell in (openpyxl.load_workbook(files[1])["Model"]["B1"], plain["structure_loads"]["A2"]):
        assert (cell.value, cell.data_type) == (name, "s")
    assert {"structure_cases", "structure_line_loads", "structure_combinations", "notes"} < set(
        plain.sheetnames
    )


@pytest.mark.parametrize("name", ["sumy-hall", "workshop", "eurocode-hall"])
def test_the_sheet_follows_from_its_numbers_and_draws_every_case(examples, assert_follows, name):
    result = structure_loads(examples / f"{name}.toml")
    assert assert_follows(result.calculation) > 10
    page = result.sheet_html()
    assert page.count("<svg") == result.cases["family"].isin(["snow", "wind"]).sum()
    assert "unchecked" in page
    assert "Checked by" in page
