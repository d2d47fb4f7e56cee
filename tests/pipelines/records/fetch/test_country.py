import pytest

from loadatlas.outputs.store.reading import open_run
from loadatlas.pipelines.project.settings.records import read_fetch_tables
from loadatlas.pipelines.project.template import init_project


@pytest.mark.slow
def test_a_project_from_a_countrys_name_goes_from_fetch_to_maps(noaa, enough_to_map, cli, tmp_path):
    noaa.files = noaa.files | enough_to_map
    assert cli("init", tmp_path, "--country", "Ukraine").code == 0
    text = (project := tmp_path / "project.toml").read_text(encoding="utf-8")
    text = text.replace("\nsource =", f'\nbase_url = "{noaa.url}"\nsource =')
    project.write_text(text + 'resolution_km = 40\nloads = ["snow"]\n', encoding="utf-8")
    assert {table.base_url for table in read_fetch_tables(project)} == {noaa.url}
    assert cli("fetch", project).code == 0
    result = cli("run", project, "--direct")
    assert result.code == 0, result.err
    run = open_run(tmp_path / "results")
    assert {"snow", "wind", "temperature_cold"} <= set(run.table("station_values")["load"])
    assert {"Kyiv", "Sevastopol"} <= set(run.table("towns")["name"])


def test_a_small_country_takes_its_neighbours_stations_too(tmp_path):
    west, south, east, north = read_fetch_tables(init_project(tmp_path, country="LU"))[0].box
    assert west < 5.0 < 7.5 < east
    assert south < 48.8 < 50.8 < north


def test_an_unknown_country_writes_nothing(cli, tmp_path):
    result = cli("init", tmp_path / "new", "--country", "Germny")
    assert (result.code, (tmp_path / "new").exists()) == (2, False)
    assert "Germany (DE)" in result.err


def test_fetch_takes_a_countrys_name_for_noaas_code(fetch, tmp_path):
    assert fetch('country = "Ukraine"').code == 0
    assert {path.name[:2] for path in tmp_path.glob("noaa/ghcn-daily/records/*")} == {"UP"}
