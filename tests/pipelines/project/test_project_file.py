import re
import tomllib

import pytest

from loadatlas.pipelines import init_project
from loadatlas.pipelines.project.model import load_project


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("method =", "metod =", ['line 12: loads.snow: unknown key "metod"', 'Did you mean "method"?']),
        ("[stations]", "[station]", ["line 4", 'Did you mean "stations"?']),
        ("[loads.snow]", "[loads.snwo]", ["line 11", 'Did you mean "snow"?']),
        ('"moments"', '"momnets"', ["line 12", 'Did you mean "moments"?']),
        ('unit = "mm"', 'unit = "mmm"', ['"mmm"', "mm"]),
        ("variables.snow_water_equivalent", "variables.snow_water", ["records[1]", "snow_water_equivalent"]),
        ("simulated_stations.csv", "nowhere.csv", ["nowhere.csv", "relative"]),
        ("simulated_daily/*.csv", "daily/*.csv", ["no file matches", "daily"]),
        ('name = "small"', "", ['"name" is missing']),
        ('name = "small"', "name = small", ["not valid TOML", "line 1", "quotes"]),
        ("simulated = true", "seed = -1", ["line 2: seed"]),
    ],
)
def test_a_mistake_is_named_with_its_place_and_remedy(small_project, cli, old, new, expected):
    small_project.replace(old, new)
    outcome = cli("run", small_project.file, "--direct")
    assert (outcome.code, outcome.out) == (2, "")
    assert [part for part in expected if part not in outcome.err] == [], outcome.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_notepad_reads_the_same(small_project, encoding):
    small_project.replace('"small"', '"сніг"')
    plain = load_project(small_project.file)
    small_project.file.write_text(small_project.file.read_text(), encoding=encoding, newline="\r\n")
    assert load_project(small_project.file) == plain


def test_a_project_with_no_inputs_is_refused(tmp_path, cli):
    (tmp_path / "project.toml").write_text('name = "empty"')
    assert "nothing to compute" in cli("run", tmp_path / "project.toml").err


def test_init_names_the_project_after_its_folder_and_never_overwrites(tmp_path, cli):
    folder = tmp_path / "Київ 2030"
    assert cli("init", folder).code == 0
    assert tomllib.loads((folder / "project.toml").read_text(encoding="utf-8"))["name"] == "Київ 2030"
    (folder / "project.toml").write_text("mine")
    assert (cli("init", folder).code, (folder / "project.toml").read_text()) == (2, "mine")


def test_the_template_is_valid_with_all_its_examples_switched_on(tmp_path):
    path = init_project(tmp_path)
    text = re.sub(r"(?m)^# (?=\[|[\w.]+ = )", "", path.read_text(encoding="utf-8"))
    path.write_text(text, encoding="utf-8")
    for name in re.findall(r'"(\w+\.(?:csv|geojson|nc|toml|xlsx))"', text):
        (tmp_path / name).touch()
    project = load_project(path)
    assert all((project.records, project.maxima, project.map, project.materials, project.towers))


@pytest.mark.parametrize(
    "text",
    [
        "name = " + "[" * 5000 + "]" * 5000,
        "name = " + "{a = " * 5000 + "1" + "}" * 5000,
        "name" + ".a" * 1500 + " = 1",
    ],
    ids=["lists", "tables", "dotted keys"],
)
def test_deep_nesting_is_refused_plainly(cli, tmp_path, text):
    (path := tmp_path / "project.toml").write_text(text)
    outcome = cli("run", path, "--direct")
    assert (outcome.code, "nested more than" in outcome.err) == (2, True)
