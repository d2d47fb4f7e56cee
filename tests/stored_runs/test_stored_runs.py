import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from loadatlas import site_values
from loadatlas.outputs.store.latest import switch_latest
from loadatlas.pipelines import open_run, query_run

FORMAT_1 = Path(__file__).with_name("format_1")
KEPT = sorted(FORMAT_1.parent.glob("format_*"))


@pytest.mark.parametrize("folder", KEPT, ids=lambda folder: folder.name)
def test_every_table_of_a_kept_run_opens_with_all_its_rows_and_columns(folder):
    run = open_run(folder)
    resources = json.loads((folder / "datapackage.json").read_text(encoding="utf-8"))["resources"]
    assert len(resources) == len(run.table_names) >= 23
    for resource in resources:
        table = run.table(resource["name"])
        assert len(table) == run.manifest["tables"][resource["name"]]
        assert {field["name"] for field in resource["schema"]["fields"]} <= set(table)


@pytest.mark.parametrize("folder", KEPT[1:], ids=lambda folder: folder.name)
def test_a_later_format_gives_the_numbers_that_it_gave_when_stored(folder):
    answers = json.loads((folder / "answers.json").read_text(encoding="utf-8"))
    expected = pd.DataFrame(answers["numbers"], dtype=float)
    found = site_values(folder, pd.DataFrame(answers["sites"]))[expected.columns]
    assert found.to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-7, nan_ok=True)


def test_format_1_answers_sql():
    values = query_run(FORMAT_1, "select value from station_values where station_id = 'SIM001'")
    assert values["value"].tolist() == [1262.4940763460686]


def test_format_1_gives_the_loads_at_a_site_that_it_gave_when_stored(cli):
    (site,) = cli("site", FORMAT_1, "--lat", 50.45, "--lon", 30.52, "--json").json
    assert [site["value"], site["upper"], site["zone_value"]] == pytest.approx([1103.955, 1652.701, 2400])
    assert (site["characteristic"], site["characteristic_basis"], site["code_zone"]) == (1700, "site", None)


def test_a_new_run_is_compared_with_a_latest_of_format_1(tmp_path, run_toml):
    old = open_run(FORMAT_1)
    shutil.copytree(FORMAT_1, tmp_path / "results" / "runs" / old.run_id)
    switch_latest(tmp_path / "results", old.run_id)
    (tmp_path / "values.csv").write_text("station_id,latitude,longitude,snow_pa\nSIM001,50,30,1500\n")
    project = 'name = "new"\n[[station_values]]\npath = "values.csv"\nload = "snow"\ncolumn = "snow_pa"\n'
    change = run_toml(tmp_path, project).table("changes").query("station_id == 'SIM001'")
    assert change["change"].item() == pytest.approx(1500 - 1262.494076)
